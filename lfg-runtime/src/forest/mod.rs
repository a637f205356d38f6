//! The packed forest of a sentence's analyses.

mod export;
mod ranking;
pub(crate) mod replay;

use crate::chart::graph::ARC;
use crate::words::WordArc;
use ranking::Ranking;

#[derive(Clone, Debug, Default)]
pub(crate) struct Forest {
    /// Each after those that it is made of. The last has a way to each root.
    pub nodes: Vec<Packed>,
    pub ways: Vec<Way>,
    pub details: Vec<u32>,
    pub arcs: Vec<WordArc>,
    pub stems: Vec<String>,
    ranking: Option<Box<Ranking>>,
}

/// A constituent, or its first daughters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packed {
    /// Saturating.
    pub count: u128,
    pub ways: (u32, u32),
}

/// As a link of the chart, with nodes of the forest for vertices.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub left: u32,
    pub right: u32,
    pub step: u32,
    pub detail: u32,
}

/// Which analyses are being numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Among {
    Optimal,
    All,
}

impl Forest {
    pub fn top(&self) -> u32 {
        self.nodes.len() as u32 - 1
    }

    /// How many analyses a node has; a word or a missing daughter has one.
    pub fn count(&self, node: u32, among: Among) -> u128 {
        match &self.ranking {
            _ if node & ARC != 0 => 1,
            Some(ranking) if among == Among::Optimal => ranking.optimal[node as usize],
            _ => self.nodes[node as usize].count,
        }
    }

    /// Whether the way is part of any of these analyses of its node.
    pub fn allows(&self, way: u32, among: Among) -> bool {
        self.ranking.as_ref().is_none_or(|ranking| ranking.allows(way, among))
    }

    /// The way that analysis `index` of the node takes, and the index of the analysis among that way's.
    pub fn way(&self, node: u32, mut index: u128, among: Among) -> (u32, u128) {
        let (start, end) = self.nodes[node as usize].ways;
        for id in (start..end).rev().filter(|&id| self.allows(id, among)) {
            let way = &self.ways[id as usize];
            match index.checked_sub(self.count(way.left, among).saturating_mul(self.count(way.right, among)))
            {
                Some(rest) => index = rest,
                None => return (id, index),
            }
        }
        unreachable!("the index is less than the node's count")
    }

    /// The choices that were packed, those that were listed, and the ranked marks.
    pub fn detail(&self, way: &Way) -> (u32, &[u32], &[u32]) {
        if way.detail & 1 == 0 {
            return (way.detail >> 1, &[], &[]);
        }
        let record = &self.details[way.detail as usize >> 1..];
        let (choices, rest) = record[1..].split_at(record[0] as usize);
        (0, choices, &rest[1..=rest[0] as usize])
    }

    /// The entries and transitions that some analysis uses, each with whether it ends a constituent.
    pub fn each_step(&self, mut visit: impl FnMut(u32, bool)) {
        // For each node, whether it is in use as a whole constituent, or as part of one.
        let mut roles: Vec<Option<bool>> = vec![None; self.nodes.len()];
        roles[self.top() as usize] = Some(false);
        for (id, node) in self.nodes.iter().enumerate().rev() {
            let Some(is_whole) = roles[id] else { continue };
            for way in (node.ways.0..node.ways.1).filter(|&way| self.allows(way, Among::All)) {
                let Way { left, right, step, .. } = self.ways[way as usize];
                for (below, role) in
                    [(left, false), (right, true)].into_iter().filter(|below| below.0 & ARC == 0)
                {
                    roles[below as usize] = Some(role);
                }
                if id as u32 != self.top() {
                    visit(step, is_whole);
                }
            }
        }
    }
}
