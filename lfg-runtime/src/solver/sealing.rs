//! Which nodes and edges go into the summary that is being made.

use super::store::{Flags, Store, Value};
use super::visibility::Context;
use crate::program::Symbol;

#[derive(Debug, Default)]
pub(crate) struct Sealing {
    /// For each node, the context in which it is visible.
    contexts: Vec<Option<Context>>,
    /// For each edge, whether a context of its holder shows it.
    open: Vec<bool>,
    /// The visible nodes.
    pub shown: Vec<Value>,
    /// Whether showing has ever stopped short of an edge or its value, or met a set.
    pub has_stopped: bool,
    /// What is still to be shown.
    pub agenda: Vec<(Value, Context)>,
    /// The nested sets whose members are shown in their place.
    pub dissolved: Vec<Value>,
    /// The attributes that the disjunctions which are due need to see.
    pub footprints: Vec<(Value, Symbol)>,
    /// The guards that wait until all constraints are tried: in a narrower context, the next would breach.
    pub guards: Vec<(Value, Flags, Context)>,
    /// By their indices: the tasks that must be decided before anything is left out, and those that
    /// nothing visible can set going again.
    pub due: Vec<usize>,
    pub stalled: Vec<usize>,
}

impl Sealing {
    /// Starts again, with nothing visible.
    #[inline]
    pub fn begin(&mut self, store: &Store) {
        // A step that failed half way may have left some.
        self.agenda.clear();
        self.contexts.clear();
        self.contexts.resize(store.nodes.len(), None);
        self.open.clear();
        self.open.resize(store.edges.len(), false);
        self.shown.clear();
        self.has_stopped = false;
        self.dissolved.clear();
        self.footprints.clear();
        self.due.clear();
        self.stalled.clear();
    }

    /// `None` for an atom, and for a node that is not visible.
    #[inline]
    pub fn context(&self, value: Value) -> Option<Context> {
        *self.contexts.get(value.index()).filter(|_| !value.is_atom())?
    }

    #[inline]
    pub fn is_visible(&self, value: Value) -> bool {
        self.context(value).is_some()
    }

    /// A node keeps the first context in which it is seen, unless it is seen as a root.
    #[inline]
    pub fn see(&mut self, node: Value, context: Context) {
        let known = &mut self.contexts[node.index()];
        if known.is_none() {
            self.shown.push(node);
        }
        if known.is_none() || context == Context::ROOT {
            *known = Some(context);
        }
    }

    pub fn set_context(&mut self, node: Value, context: Context) {
        debug_assert!(self.is_visible(node));
        self.contexts[node.index()] = Some(context);
    }

    #[inline]
    pub fn is_open(&self, edge: usize) -> bool {
        self.open[edge]
    }

    /// Says whether the edge was closed until now.
    #[inline]
    pub fn open(&mut self, edge: usize) -> bool {
        !std::mem::replace(&mut self.open[edge], true)
    }
}
