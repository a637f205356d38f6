//! What a chart without an analysis says of how far the rules got.

use super::Chart;
use super::descent::MANY;
use super::graph::NONE;
use super::steps::WHOLE;
use crate::program::{CategoryId, StateId};

impl Chart {
    /// The last position that was reached, and the states of the edges that end there.
    pub(crate) fn frontier(&self) -> (u32, Vec<StateId>) {
        let vertices = &self.graph.vertices;
        let end = vertices.iter().map(|vertex| vertex.end).max().unwrap_or(0);
        let edges = vertices.iter().filter(|vertex| vertex.end == end && vertex.label & WHOLE == 0);
        (end, edges.map(|vertex| vertex.label).collect())
    }

    /// The longest constituent from `start`, and where it ends. Of several, the lowest in the tree.
    pub(crate) fn longest(&mut self, start: u32) -> Option<(CategoryId, u32)> {
        let mut best = None;
        for category in 0..self.program.categories.len() as u32 {
            let memo = self.call(category, start, MANY, (self.code.function)(category));
            let mut found = self.graph.memos[memo as usize].found;
            while found != NONE {
                let vertex = &self.graph.vertices[found as usize];
                best = best.max((vertex.end > start).then_some((
                    vertex.end,
                    std::cmp::Reverse(found),
                    category,
                )));
                found = vertex.next;
            }
        }
        best.map(|(end, _, category)| (category, end))
    }
}
