//! What is known of one node of the tree, besides the contents of the store.

use super::store::Value;
use crate::program::{CategoryId, Local};

/// The local names under which a frame keeps its tree node and its latest daughter's.
pub(crate) const OWN_NODE: Local = u32::MAX - 1;
pub(crate) const LAST_DAUGHTER: Local = u32::MAX - 3;

/// A constituent, whole or in part.
#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    pub up: Value,
    /// How many daughters cover words: none, one, or two for more.
    pub covering: u8,
    pub locals: Vec<(Local, Value)>,
    /// The controllees without a controller, from left to right.
    pub gaps: Vec<Gap>,
    pub domains: Vec<Domain>,
    /// The categories of one cycle that cover the same words as this frame.
    pub same_span: Vec<CategoryId>,
}

/// The number of a schema's use in the trace; 0 when nothing is traced.
pub(crate) type Event = u32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    pub controllee: Metavariable,
    /// How many open controllers it has passed over.
    pub crossed: u32,
}

/// A controller or controllee.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Metavariable {
    /// A placeholder, for a linking equation that has yet to meet a controllee.
    pub subscript: Value,
    pub value: Value,
    pub event: Event,
}

/// What the daughters with one label are to a controller.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Domain {
    pub label: CategoryId,
    /// `None` once such a daughter has been taken to be no root.
    pub controller: Option<Metavariable>,
    /// The controller has been written, not just foreseen by a root to its left.
    pub written: bool,
    pub has_root: bool,
}

impl Frame {
    #[inline]
    pub fn clear(&mut self) {
        self.covering = 0;
        self.locals.clear();
        self.gaps.clear();
        self.domains.clear();
        self.same_span.clear();
    }

    #[inline]
    pub fn is_bare(&self) -> bool {
        self.locals.len() | self.gaps.len() | self.domains.len() | self.same_span.len() == 0
    }

    #[inline]
    pub fn local(&self, name: Local) -> Option<Value> {
        self.locals.iter().find(|local| local.0 == name).map(|local| local.1)
    }

    /// The values that later schemata can name, `↑` last.
    #[inline]
    pub fn each_value(&self, mut visit: impl FnMut(Value)) {
        let controllees = self.gaps.iter().map(|gap| &gap.controllee);
        for variable in controllees.chain(self.domains.iter().flat_map(|domain| &domain.controller)) {
            visit(variable.subscript);
            visit(variable.value);
        }
        self.locals.iter().for_each(|local| visit(local.1));
        visit(self.up);
    }
}
