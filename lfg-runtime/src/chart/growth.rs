//! Where the chart has grown: for changing strategy, for statistics, and for naming the cause of a limit.

use super::Chart;
use super::graph::NONE;
use crate::program::CategoryId;
use crate::steps::Step;
use rustc_hash::FxHashMap;

/// How many doomed summaries crowd a cell as much as one that has analyses.
const DOOMED_PER_SUMMARY: usize = 16;

impl Chart {
    /// Whether one stretch of words has too many summaries under one label. Factoring does little for doomed ones.
    fn is_crowded(&self) -> bool {
        let phrases = self.graph.vertices.iter().filter(|vertex| vertex.memo != NONE);
        let mut sizes = vec![0; self.graph.memos.len()];
        phrases.clone().for_each(|vertex| sizes[vertex.memo as usize] += 1);
        let mut cells: FxHashMap<_, usize> = FxHashMap::default();
        for vertex in phrases.filter(|vertex| sizes[vertex.memo as usize] > self.crowd) {
            *cells.entry((vertex.memo, vertex.end, vertex.label)).or_default() +=
                if vertex.links == NONE { 1 } else { DOOMED_PER_SUMMARY };
        }
        cells.into_values().any(|weight| weight / DOOMED_PER_SUMMARY > self.crowd)
    }

    /// Gives up the pass if a cell is crowded. It looks each time that the chart has doubled.
    pub(super) fn check_crowding(&mut self) {
        if self.graph.vertices.len() >= self.next_check {
            self.next_check = 2 * self.graph.vertices.len();
            if self.is_crowded() {
                self.steps.endings.crowd();
            }
        }
    }

    fn category_of(&self, vertex: usize) -> CategoryId {
        match self.graph.vertices[vertex].label {
            label if label.is_whole() => label.category(),
            label => self.program.states[label.state() as usize].category,
        }
    }

    /// Each category with its distinct summaries in the chart and its vertices, from the most summaries.
    pub(crate) fn largest_categories(&self) -> Vec<(CategoryId, usize, usize)> {
        let mut items: Vec<_> = self
            .graph
            .vertices
            .iter()
            .enumerate()
            .map(|(id, vertex)| (self.category_of(id), vertex.item))
            .collect();
        items.sort_unstable();
        let tally = |own: &[(CategoryId, _)]| (own[0].0, own.chunk_by(PartialEq::eq).count(), own.len());
        let mut categories: Vec<_> = items.chunk_by(|one, other| one.0 == other.0).map(tally).collect();
        categories.sort_by_key(|&(_, summaries, vertices)| std::cmp::Reverse((summaries, vertices)));
        categories
    }

    /// The category that grew most, and its rule or uncertain path, in words.
    pub(super) fn culprit(&self, start: CategoryId) -> String {
        let (program, (work, step, route)) = (&self.program, self.steps.costliest);
        let (category, step, route) = match (step, self.largest_categories().first()) {
            (_, Some(&(category, ..))) if work < self.work() / 4 => {
                let last = (0..self.graph.vertices.len())
                    .rfind(|&id| self.category_of(id) == category && self.graph.vertices[id].links != NONE);
                let last = last.map(|id| &self.graph.vertices[id]);
                let route = last
                    .and_then(|vertex| self.steps.endings.summaries.route(self.steps.summary(vertex.item)));
                (category, last.map(|vertex| self.graph.links[vertex.links as usize].way.step), route)
            }
            (Some(Step::ROOT) | None, _) => (start, None, route),
            (Some(step), _) => {
                let mother = |id: usize| program.states[program.transitions[id].target as usize].category;
                (step.transition().map_or_else(|| step.category(), mother), Some(step), route)
            }
        };
        let cause = match (route, step.map(Step::transition)) {
            (Some(route), _) => format!(", by the path {}", program.routes[route as usize].text),
            (_, Some(Some(transition))) => {
                format!(", by its rule at {}", program.location(program.transitions[transition].origin))
            }
            (_, Some(None)) => ", by the disjunctions of an entry".to_owned(),
            _ => String::new(),
        };
        format!("{} grew most{cause}", program.category_name(category))
    }
}
