//! What is known of one node of the tree, besides the contents of the store.

use super::formula::Formula;
use super::pending::Pending;
use super::store::Value;
use crate::program::{CategoryId, Local};

/// The local names under which a frame keeps its tree node and its latest daughter's.
pub(crate) const OWN_NODE: Local = u32::MAX - 1;
pub(crate) const LAST_DAUGHTER: Local = u32::MAX - 3;

/// A constituent, whole or in part.
#[derive(Debug, Default)]
pub(crate) struct Frame {
    pub up: Value,
    pub locals: Vec<(Local, Value)>,
    /// How many daughters cover words: none, one, or two for more.
    pub covering: u8,
    /// The weight of the faults that were tolerated.
    pub faults: u8,
    /// The weight of the faults that stand only as long as nothing reaches into a sealed structure.
    pub doubts: u8,
    pub open: Unsettled,
}

/// What the rest of the sentence must still settle.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Unsettled {
    pub constraints: Vec<Constraint>,
    pub pending: Vec<(Pending, Event)>,
    /// The controllees without a controller, from left to right.
    pub gaps: Vec<Gap>,
    pub domains: Vec<Domain>,
    /// The categories of one cycle that cover the same words as this frame.
    pub same_span: Vec<CategoryId>,
}

/// The number of a schema's use in the trace; 0 when nothing is traced.
pub(crate) type Event = u32;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Constraint {
    pub formula: Formula,
    /// Part of it was decided by taking a sealed structure as final.
    pub assumed: bool,
    pub event: Event,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Gap {
    pub controllee: Metavariable,
    /// How many open controllers it has passed over.
    pub crossed: u32,
}

/// A controller or controllee.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Metavariable {
    /// A placeholder, for a linking equation that has yet to meet a controllee.
    pub subscript: Value,
    pub value: Value,
    pub event: Event,
}

/// What the daughters with one label are to a controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Domain {
    pub label: CategoryId,
    /// `None` once such a daughter has been taken to be no root.
    pub controller: Option<Metavariable>,
    /// The controller has been written, not just foreseen by a root to its left.
    pub written: bool,
    pub has_root: bool,
}

impl Frame {
    pub fn clear(&mut self) {
        self.locals.clear();
        (self.covering, self.faults, self.doubts) = (0, 0, 0);
        let Unsettled { constraints, pending, gaps, domains, same_span } = &mut self.open;
        constraints.clear();
        pending.clear();
        gaps.clear();
        domains.clear();
        same_span.clear();
    }

    #[inline]
    pub fn local(&self, name: Local) -> Option<Value> {
        self.locals.iter().find(|local| local.0 == name).map(|local| local.1)
    }
}

impl Unsettled {
    pub fn is_empty(&self) -> bool {
        self.constraints.is_empty()
            && self.pending.is_empty()
            && self.gaps.is_empty()
            && self.domains.is_empty()
            && self.same_span.is_empty()
    }

    pub fn each_metavariable_value(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        let controllees = self.gaps.iter_mut().map(|gap| &mut gap.controllee);
        for variable in controllees.chain(self.domains.iter_mut().flat_map(|domain| &mut domain.controller)) {
            visit(&mut variable.subscript);
            visit(&mut variable.value);
        }
    }

    pub fn each_value(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        self.each_metavariable_value(visit);
        self.pending.iter_mut().for_each(|(pending, _)| pending.each_value(visit));
        self.constraints.iter_mut().for_each(|constraint| constraint.formula.each_value(visit));
    }
}
