//! Copies the part of the chart that belongs to analyses into a forest, and counts them on the way.

use super::Chart;
use super::graph::{ARC, Link, NONE};
use crate::forest::{Forest, Packed, Way};

/// How deep the copying may recurse between two checks of the stack.
const UNCHECKED: u32 = 64;

#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// The number in the forest of each vertex of the chart.
    numbers: Vec<u32>,
    /// The ways of the vertices that are being copied.
    stack: Vec<Way>,
    forest: Forest,
}

impl Chart {
    /// The forest of the analyses with the least faults.
    pub(super) fn extract(&mut self) -> Option<Forest> {
        let least = self.roots.iter().map(|root| root.1).min()?;
        self.graph.gather_links();
        let Scratch { numbers, forest, .. } = &mut self.extraction;
        numbers.clear();
        numbers.resize(self.graph.vertices.len(), NONE);
        forest.nodes.clear();
        forest.ways.clear();
        forest.details.clear();
        let mut count: u128 = 0;
        for index in 0..self.roots.len() {
            if self.roots[index].1 == least {
                let (right, more) = self.copy(self.roots[index].0, 1);
                self.extraction.stack.extend((more > 0).then_some(Way {
                    left: NONE,
                    right,
                    step: NONE,
                    detail: 0,
                }));
                count = count.saturating_add(more);
            }
        }
        if count == 0 {
            return None;
        }
        self.close(0, count);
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

    /// The number in the forest of a vertex or arc, and how many analyses it has.
    #[inline(always)]
    fn copy(&mut self, vertex: u32, depth: u32) -> (u32, u128) {
        if vertex & ARC != 0 {
            return (vertex, 1);
        }
        let mut number = self.extraction.numbers[vertex as usize];
        if number == NONE {
            number = self.copy_ways(vertex, depth);
        }
        (number, self.extraction.forest.nodes[number as usize].count)
    }

    fn copy_ways(&mut self, vertex: u32, depth: u32) -> u32 {
        if depth == UNCHECKED {
            return self.copy_deeper(vertex);
        }
        let (floor, mut count) = (self.extraction.stack.len(), 0_u128);
        let mut link = self.graph.vertices[vertex as usize].links;
        while link != NONE {
            let Link { left, right, step, detail, next } = self.graph.links[link as usize];
            let ((left, lefts), (right, rights)) = (self.copy(left, depth + 1), self.copy(right, depth + 1));
            let ways = match (u64::try_from(lefts), u64::try_from(rights)) {
                (Ok(lefts), Ok(rights)) => u128::from(lefts) * u128::from(rights),
                _ => lefts.saturating_mul(rights),
            };
            if ways > 0 {
                let detail = if detail & 1 == 0 { detail } else { self.copy_detail(detail) };
                self.extraction.stack.push(Way { left, right, step, detail });
            }
            (count, link) = (count.saturating_add(ways), next);
        }
        let number = self.close(floor, count);
        self.extraction.numbers[vertex as usize] = number;
        number
    }

    #[cold]
    fn copy_deeper(&mut self, vertex: u32) -> u32 {
        crate::deep(|| self.copy_ways(vertex, 0))
    }

    #[cold]
    fn copy_detail(&mut self, detail: u32) -> u32 {
        let (record, details) =
            (&self.steps.details[detail as usize >> 1..], &mut self.extraction.forest.details);
        let (marks_at, copy) = (1 + record[0] as usize, (details.len() as u32) << 1 | 1);
        details.extend_from_slice(&record[..=marks_at + record[marks_at] as usize]);
        copy
    }

    /// Makes a node of the ways above `floor` on the stack.
    #[inline(always)]
    fn close(&mut self, floor: usize, count: u128) -> u32 {
        let Scratch { stack, forest, .. } = &mut self.extraction;
        let start = forest.ways.len() as u32;
        match stack[floor..] {
            [only] => forest.ways.push(only),
            ref all => forest.ways.extend_from_slice(all),
        }
        stack.truncate(floor);
        forest.nodes.push(Packed { count, ways: (start, forest.ways.len() as u32) });
        forest.nodes.len() as u32 - 1
    }
}
