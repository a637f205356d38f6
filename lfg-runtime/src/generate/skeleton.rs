//! The grammar, specialised to one input. It is context-free, and each step says which facts it supplies.

use super::claims::{Claim, Slot};
use super::input::Val;
use super::leaves::Position;
use crate::program::CategoryId;
use std::ops::Range;

/// A way to make a vertex: the vertex `left`, then the vertex `right` or a leaf. Each may be `NONE`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub target: u32,
    pub left: u32,
    pub right: u32,
    pub leaf: u32,
    pub effect: u32,
    pub source: Source,
}

/// The part of the grammar that a step stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Source {
    /// A transition of a rule.
    Daughter(u32),
    /// An entry of this headword.
    Entry(u32),
    /// An entry for any of the members that are alike.
    Twin,
    Root,
}

#[derive(Clone, Debug)]
pub(super) struct Effect {
    /// A range of [`Skeleton::facts`].
    pub facts: Range<u32>,
    /// The number of its optimality marks' cost.
    pub cost: u32,
}

/// Where a step that is an entry stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Setting {
    pub category: CategoryId,
    pub up: Val,
    pub span: [Position; 2],
    pub controllers: (u32, u64),
    pub context: u32,
}

#[derive(Default)]
pub(super) struct Skeleton {
    pub vertices: usize,
    pub roots: Vec<u32>,
    pub steps: Vec<Step>,
    pub effects: Vec<Effect>,
    pub facts: Vec<u32>,
    /// The facts after the input's own.
    pub claims: Vec<(Slot, Claim)>,
    pub entries: Vec<(u32, Setting)>,
    /// The forms whose names mattered to something other than their own entries.
    pub singled_out: Vec<u32>,
}

impl Skeleton {
    pub fn facts(&self, effect: u32) -> &[u32] {
        let facts = &self.effects[effect as usize].facts;
        &self.facts[facts.start as usize..facts.end as usize]
    }
}
