//! Copies the part of the chart that belongs to analyses into a forest, and counts them on the way.

use super::Chart;
use super::graph::{ARC, Link, NONE};
use crate::forest::{Forest, Packed, Way};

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
    #[inline]
    fn copy(&mut self, vertex: u32, depth: u32) -> (u32, u128) {
        if vertex & ARC != 0 {
            return (vertex, 1);
        }
        let number = match self.extraction.numbers[vertex as usize] {
            NONE if depth.is_multiple_of(64) => crate::deep(|| self.copy_ways(vertex, depth)),
            NONE => self.copy_ways(vertex, depth),
            number => number,
        };
        (number, self.extraction.forest.nodes[number as usize].count)
    }

    fn copy_ways(&mut self, vertex: u32, depth: u32) -> u32 {
        let (floor, mut count) = (self.extraction.stack.len(), 0_u128);
        let mut link = self.graph.vertices[vertex as usize].links;
        while link != NONE {
            let Link { left, right, step, mut detail, next } = self.graph.links[link as usize];
            let ((left, lefts), (right, rights)) = (self.copy(left, depth + 1), self.copy(right, depth + 1));
            link = next;
            if lefts == 0 || rights == 0 {
                continue;
            } else if detail & 1 != 0 {
                let (record, details) =
                    (&self.steps.details[detail as usize >> 1..], &mut self.extraction.forest.details);
                let marks_at = 1 + record[0] as usize;
                detail = (details.len() as u32) << 1 | 1;
                details.extend_from_slice(&record[..=marks_at + record[marks_at] as usize]);
            }
            self.extraction.stack.push(Way { left, right, step, detail });
            count = count.saturating_add(lefts.saturating_mul(rights));
        }
        let number = self.close(floor, count);
        self.extraction.numbers[vertex as usize] = number;
        number
    }

    /// Makes a node of the ways above `floor` on the stack.
    #[inline]
    fn close(&mut self, floor: usize, count: u128) -> u32 {
        let Scratch { stack, forest, .. } = &mut self.extraction;
        let start = forest.ways.len() as u32;
        forest.ways.extend(stack.drain(floor..));
        forest.nodes.push(Packed { count, ways: (start, forest.ways.len() as u32) });
        forest.nodes.len() as u32 - 1
    }
}
