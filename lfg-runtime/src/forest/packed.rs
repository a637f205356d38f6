//! The nodes and ways of a forest.

use crate::solver::visibility::Visibility;
use crate::steps::{Detail, Details, Step, Steps};
use crate::words::WordArc;
use crate::{Limits, Shortcuts};
use std::sync::{Arc, Mutex};

/// What a way is made of: a node of the forest or a vertex of the chart, an arc of the lattice, or nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Below(u32);

impl Below {
    pub const NOTHING: Below = Below(u32::MAX);
    const ARC: u32 = 1 << 31;

    #[inline]
    pub fn node(index: u32) -> Below {
        Below(index)
    }

    #[inline]
    pub fn arc(index: u32) -> Below {
        Below(Below::ARC | index)
    }

    #[inline]
    pub fn as_node(self) -> Option<usize> {
        (self.0 < Below::ARC).then_some(self.0 as usize)
    }

    #[inline]
    pub fn as_arc(self) -> Option<usize> {
        self.0.checked_sub(Below::ARC).filter(|_| self != Below::NOTHING).map(|index| index as usize)
    }

    /// The index of what is known to be a node.
    #[inline]
    pub fn index(self) -> u32 {
        debug_assert!(self.as_node().is_some());
        self.0
    }
}

/// One way to make a constituent or its first daughters: the earlier daughters, and the last.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    pub left: Below,
    pub right: Below,
    pub step: Step,
    pub detail: Detail,
}

/// A constituent, or its first daughters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Packed {
    /// Saturating.
    pub count: u128,
    pub ways: (u32, u32),
    pub end: u32,
}

/// Which analyses are being numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Among {
    Optimal,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    /// It needs a pass that is not reached.
    Withheld,
    Behind,
    Best,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Ranking {
    /// For each node, how many of its analyses are its best.
    pub optimal: Vec<u128>,
    pub standings: Vec<Standing>,
    /// The pass that has analyses, and the cost of the best at each rank.
    pub pass: u32,
    pub best: Vec<i64>,
    pub is_ungrammatical: bool,
}

/// What it takes to build an analysis of a forest that does not record all choices.
#[derive(Clone, Debug)]
pub(crate) struct Search {
    pub visibility: Arc<Visibility>,
    pub limits: Limits,
    /// Not even the choices of disjuncts are recorded. Those of uncertain paths never are.
    pub is_factored: bool,
    /// What choosing the paths of one analysis has worked out, for the next. Whoever uses it takes it out.
    pub kept: Arc<Mutex<Option<Box<Steps>>>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Forest {
    /// Each after those that it is made of. The last has a way to each root.
    pub nodes: Vec<Packed>,
    pub ways: Vec<Way>,
    pub details: Details,
    pub arcs: Vec<WordArc>,
    pub stems: Vec<String>,
    pub shortcuts: Shortcuts,
    pub search: Option<Search>,
    pub(super) ranking: Option<Box<Ranking>>,
}

/// Saturating, and quick for the counts that are common.
#[inline(always)]
pub(crate) fn product(one: u128, other: u128) -> u128 {
    match (u64::try_from(one), u64::try_from(other)) {
        (Ok(one), Ok(other)) => u128::from(one) * u128::from(other),
        _ => one.saturating_mul(other),
    }
}

impl Forest {
    #[inline]
    pub fn top(&self) -> Below {
        Below::node(self.nodes.len() as u32 - 1)
    }

    #[inline(always)]
    pub fn add(&mut self, ways: &[Way], count: u128, end: u32) -> Below {
        let start = self.ways.len() as u32;
        match ways {
            [only] => self.ways.push(*only),
            all => self.ways.extend_from_slice(all),
        }
        self.nodes.push(Packed { count, ways: (start, self.ways.len() as u32), end });
        self.top()
    }

    /// How many analyses a node has; a word or a missing daughter has one.
    #[inline]
    pub fn count(&self, below: Below, among: Among) -> u128 {
        match (below.as_node(), &self.ranking) {
            (None, _) => 1,
            (Some(node), Some(ranking)) if among == Among::Optimal => ranking.optimal[node],
            (Some(node), _) => self.nodes[node].count,
        }
    }

    /// The ways of the node that are part of any of these analyses.
    pub fn ways_of(&self, node: usize, among: Among) -> impl Iterator<Item = Way> {
        let is_allowed = move |&way: &usize| match self.ranking.as_ref().map(|ranking| ranking.standings[way])
        {
            None | Some(Standing::Best) => true,
            Some(standing) => standing == Standing::Behind && among == Among::All,
        };
        let (start, end) = self.nodes[node].ways;
        (start as usize..end as usize).filter(is_allowed).map(|way| self.ways[way])
    }

    #[inline]
    pub fn first_way(&self, node: Below) -> &Way {
        &self.ways[self.nodes[node.index() as usize].ways.0 as usize]
    }

    pub fn is_factored(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.is_factored)
    }

    /// The ways that some analysis uses, each with whether it ends a constituent.
    pub fn each_way(&self, mut visit: impl FnMut(Way, bool)) {
        // For each node, whether it is in use as a whole constituent, or as part of one.
        let mut roles: Vec<Option<bool>> = vec![None; self.nodes.len()];
        roles[self.top().index() as usize] = Some(false);
        for node in (0..self.nodes.len()).rev() {
            let Some(is_whole) = roles[node] else { continue };
            for way in self.ways_of(node, Among::All) {
                for (below, role) in [(way.left, false), (way.right, true)] {
                    below.as_node().into_iter().for_each(|below| roles[below] = Some(role));
                }
                if way.step != Step::ROOT {
                    visit(way, is_whole);
                }
            }
        }
    }
}
