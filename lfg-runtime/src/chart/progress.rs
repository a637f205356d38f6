//! What a chart without an analysis says of how far the rules got.

use super::Chart;
use super::descent::MANY;
use super::graph::NONE;
use crate::program::{CategoryId, StateId};
use std::cmp::Reverse;

impl Chart {
    /// The last position that was reached, and the states of the edges that end there.
    pub(crate) fn frontier(&self) -> (u32, Vec<StateId>) {
        let vertices = self.graph.vertices.iter().filter(|vertex| vertex.memo != NONE);
        let end = vertices.clone().map(|vertex| vertex.end).max().unwrap_or(0);
        let edges = vertices.filter(|vertex| vertex.end == end && !vertex.label.is_whole());
        let called = self.graph.memos.iter().filter(|memo| memo.start == end);
        let starts = called.filter_map(|memo| self.program.categories[memo.category as usize].start);
        (end, edges.map(|vertex| vertex.label.state()).chain(starts).collect())
    }

    /// The longest constituent from `start`, and where it ends. Of several, the lowest in the tree.
    pub(crate) fn longest(&mut self, start: u32) -> Option<(CategoryId, u32)> {
        let mut best = None;
        for category in 0..self.program.categories.len() as u32 {
            self.each_constituent(category, start, MANY, |chart, vertex| {
                let end = chart.graph.vertices[vertex as usize].end;
                best = best.max((end > start).then_some((end, Reverse(vertex), category)));
            });
        }
        best.map(|(end, _, category)| (category, end))
    }
}
