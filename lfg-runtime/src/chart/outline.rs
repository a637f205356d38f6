//! The outline of a sentence: the places in which a daughter belongs to some whole tree. Solving is far
//! dearer than finding trees, so a sentence that needs much of it is first parsed without its schemata.

use super::Chart;
use super::graph::{Graph, NONE};
use super::words::{Sight, Words};
use crate::forest::Below;
use crate::program::{CategoryId, StateId};
use crate::solver::Mode;
use crate::steps::Label;
use crate::{Limits, Shortcuts};
use rustc_hash::FxHashSet;

/// With fewer steps to solve, or with a smaller share of them, an outline would not pay.
const LEAST_MISSES: u64 = 4;
const STEPS_PER_MISS: u64 = 64;

/// The work that finding the trees may take, besides half of what the sentence has taken.
const LEAST_WORK: u64 = 1 << 14;

/// A state; where its rule starts, and the daughter starts and ends; and the daughter, if it is a category.
pub(super) type Place = (StateId, [u32; 3], Option<Label>);

#[derive(Debug, Default)]
pub(super) struct Outline {
    chart: Option<Box<Chart>>,
    places: FxHashSet<Place>,
    pub is_known: bool,
    /// The root, and the work at which to try; `None` for never.
    plan: Option<(CategoryId, Limits, u64)>,
}

impl Outline {
    pub fn begin(&mut self, start: CategoryId, limits: Option<&Limits>) {
        (self.is_known, self.plan) = (false, limits.map(|&limits| (start, limits, 0)));
    }

    pub fn bytes(&self) -> usize {
        self.places.capacity() * size_of::<Place>()
            + self.chart.as_ref().map_or(0, |chart| chart.graph.bytes())
    }

    #[inline(never)]
    pub fn allows(&self, place: &Place) -> bool {
        self.places.contains(place)
    }
}

impl Graph {
    pub fn place(&self, state: StateId, memo: u32, [split, end]: [u32; 2], daughter: Below) -> Place {
        (
            state,
            [self.memos[memo as usize].start, split, end],
            daughter.as_node().map(|node| self.vertices[node].label),
        )
    }
}

impl Chart {
    /// Finds the outline, once the sentence has shown that it needs one.
    pub(super) fn consider_outline(&mut self) {
        let (work, misses) = (self.work(), self.steps.misses);
        let Some((start, limits, from)) = self.outline.plan else { return };
        if work < from || misses < LEAST_MISSES || misses * STEPS_PER_MISS < self.joins {
            return;
        }
        let mut chart = self.outline.chart.take().unwrap_or_else(|| {
            let mut chart = Chart::new(
                &self.program,
                self.code,
                Mode::IgnoreSchemata,
                self.shortcuts() - Shortcuts::OUTLINE,
            );
            chart.words = Words::new(&self.program, Sight::Everything);
            Box::new(chart)
        });
        chart.lattice.arcs.clone_from(&self.lattice.arcs);
        chart.lattice.stems.clone_from(&self.lattice.stems);
        chart.lattice.end = self.lattice.end;
        chart.tidy(&limits);
        self.outline.is_known = chart.fill(start, &Limits { work: LEAST_WORK + work / 2, ..limits }).is_ok();
        self.outline.plan = (!self.outline.is_known).then_some((start, limits, 4 * work + 4 * LEAST_WORK));
        match self.outline.is_known {
            true => chart.list_places(&mut self.outline.places),
            false => chart.words.forget(&chart.steps, &[]),
        }
        self.outline.chart = Some(chart);
    }

    fn list_places(&self, places: &mut FxHashSet<Place>) {
        places.clear();
        let (graph, mut seen) = (&self.graph, vec![false; self.graph.vertices.len()]);
        let mut stack: Vec<usize> = self.roots.iter().filter_map(|root| root.right.as_node()).collect();
        while let Some(id) = stack.pop() {
            let vertex = &graph.vertices[id];
            let mut link = if vertex.memo == NONE || std::mem::replace(&mut seen[id], true) {
                NONE
            } else {
                vertex.links
            };
            while link != NONE {
                let (way, memo) = (graph.links[link as usize].way, &graph.memos[vertex.memo as usize]);
                let (state, split) = match way.left.as_node().map(|left| &graph.vertices[left]) {
                    Some(left) => (left.label.state(), left.end),
                    None => (
                        self.program.categories[memo.category as usize].start.unwrap_or_default(),
                        memo.start,
                    ),
                };
                places.insert(graph.place(state, vertex.memo, [split, vertex.end], way.right));
                stack.extend([way.left, way.right].into_iter().filter_map(Below::as_node));
                link = graph.links[link as usize].next;
            }
        }
    }
}
