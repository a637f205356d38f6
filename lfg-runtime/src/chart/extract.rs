//! Copies the part of the chart that belongs to analyses into a forest, and counts them on the way.

use super::Chart;
use super::graph::{Link, NONE, Vertex};
use crate::forest::{Below, Forest, Way, product};

/// How deep the copying may recurse between two checks of the stack.
const UNCHECKED: u32 = 64;

#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// The node in the forest of each vertex of the chart.
    numbers: Vec<Below>,
    /// The ways of the vertices that are being copied.
    stack: Vec<Way>,
    forest: Forest,
}

impl Chart {
    /// The forest of the analyses, or of the near misses.
    pub(super) fn extract(&mut self) -> Option<Forest> {
        self.roots.first()?;
        self.graph.gather_links();
        let Scratch { numbers, forest, .. } = &mut self.extraction;
        numbers.clear();
        numbers.resize(self.graph.vertices.len(), Below::NOTHING);
        forest.nodes.clear();
        forest.ways.clear();
        forest.details.clear();
        let mut count: u128 = 0;
        for index in 0..self.roots.len() {
            count = count.saturating_add(self.stack_way(self.roots[index], 0));
        }
        if count == 0 {
            return None;
        }
        self.close(0, count, self.lattice.end);
        let scratch = &mut self.extraction.forest;
        // A small forest is copied so as to keep the buffers; a large one is handed over.
        let mut forest = if scratch.ways.len() < 1 << 14 { scratch.clone() } else { std::mem::take(scratch) };
        forest.arcs.clone_from(&self.lattice.arcs);
        forest.stems.clone_from(&self.lattice.stems);
        if self.program.devices.ranking {
            forest.rank(&self.program);
        }
        Some(forest)
    }

    /// Puts the way on the stack, if it has any analyses, and says how many.
    #[inline(always)]
    fn stack_way(&mut self, way: Way, depth: u32) -> u128 {
        let (way, count) = self.copy_way(way, depth);
        self.extraction.stack.extend((count > 0).then_some(way));
        count
    }

    #[inline(always)]
    fn copy_way(&mut self, way: Way, depth: u32) -> (Way, u128) {
        let ((left, lefts), (right, rights)) =
            (self.copy(way.left, depth + 1), self.copy(way.right, depth + 1));
        let (mut count, mut detail) = (product(lefts, rights), way.detail);
        if !detail.is_plain() && count > 0 {
            let details = &self.steps.endings.details;
            (count, detail) =
                (product(count, details.ways(detail)), self.extraction.forest.details.copy(details, detail));
        }
        (Way { left, right, detail, ..way }, count)
    }

    /// The node in the forest of a vertex, and how many analyses it has.
    #[inline(always)]
    fn copy(&mut self, below: Below, depth: u32) -> (Below, u128) {
        let Some(vertex) = below.as_node() else { return (below, 1) };
        let mut node = self.extraction.numbers[vertex];
        if node == Below::NOTHING {
            node = self.copy_ways(vertex, depth);
        }
        (node, self.extraction.forest.nodes[node.index() as usize].count)
    }

    fn copy_ways(&mut self, vertex: usize, depth: u32) -> Below {
        if depth == UNCHECKED {
            return self.copy_deeper(vertex);
        }
        let Vertex { links, end, .. } = self.graph.vertices[vertex];
        let node = match self.graph.links.get(links as usize) {
            Some(&Link { way, next: NONE }) => match self.copy_way(way, depth) {
                (_, 0) => self.extraction.forest.add(&[], 0, end),
                (way, count) => self.extraction.forest.add(&[way], count, end),
            },
            _ => self.copy_list(links, end, depth),
        };
        self.extraction.numbers[vertex] = node;
        node
    }

    #[inline(never)]
    fn copy_list(&mut self, mut link: u32, end: u32, depth: u32) -> Below {
        let (floor, mut count) = (self.extraction.stack.len(), 0_u128);
        while link != NONE {
            let Link { way, next } = self.graph.links[link as usize];
            (count, link) = (count.saturating_add(self.stack_way(way, depth)), next);
        }
        self.close(floor, count, end)
    }

    #[cold]
    fn copy_deeper(&mut self, vertex: usize) -> Below {
        crate::deep(|| self.copy_ways(vertex, 0))
    }

    /// Makes a node of the ways above `floor` on the stack.
    #[inline(always)]
    fn close(&mut self, floor: usize, count: u128, end: u32) -> Below {
        let Scratch { stack, forest, .. } = &mut self.extraction;
        let node = forest.add(&stack[floor..], count, end);
        stack.truncate(floor);
        node
    }
}
