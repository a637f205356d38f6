//! Solves the f-description, one daughter at a time.
//!
//! The chart runs each step on summaries that leave out what the rest of the sentence is not expected
//! to reach; replaying an analysis runs the same steps on whole structures.

pub(crate) mod budget;
mod choices;
mod control;
mod distribute;
mod evaluate;
mod formula;
pub(crate) mod frame;
mod interpret;
mod pending;
mod schemata;
mod seal;
mod step;
pub(crate) mod store;
pub(crate) mod summary;
pub(crate) mod trace;
mod uncertainty;
mod unify;
pub(crate) mod visibility;
mod wellformed;

pub(crate) use choices::Choices;
pub use formula::{Formula, Term};
pub use schemata::Feature;
pub use store::Value;

use crate::program::{Program, Symbol};
use crate::strings::Strings;
use budget::Budget;
use frame::{Event, Frame, Metavariable};
use std::sync::Arc;
use store::Store;
use trace::{Flaw, Trace};
use visibility::{Reason, Visibility};

/// The f-description has no solution, or a limit was reached.
#[derive(Clone, Copy, Debug)]
pub struct Failure;

pub type Outcome<T = ()> = Result<T, Failure>;

/// A compiled annotation.
pub type Annotation = fn(&mut Solver) -> Outcome;

/// What the solver is run for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Analyses whose faults weigh no more than this; 0 for the real ones.
    Tolerate(u8),
    /// Trees alone.
    IgnoreSchemata,
}

#[derive(Debug)]
pub struct Solver {
    pub(crate) program: Arc<Program>,
    pub(crate) mode: Mode,
    /// Building one analysis in full, not summaries.
    pub(crate) replaying: bool,
    pub(crate) budget: Budget,
    pub(crate) visibility: Visibility,
    pub(crate) store: Store,
    /// The mother so far, and the daughter that joins it.
    pub(crate) frame: Frame,
    pub(crate) daughter: Frame,
    pub(crate) choices: Choices,
    pub(crate) marks: Vec<u32>,
    pub(crate) stem: Symbol,
    /// Atoms that the grammar does not spell out, numbered after its own.
    pub(crate) new_symbols: Strings,
    /// Why the sealed structures that this step reached into were sealed.
    pub(crate) touched: Vec<Reason>,
    pub(crate) trace: Option<Box<Trace>>,
    pub(crate) event: Event,
    /// `↓` and `*`, once there are such things.
    down: Option<Value>,
    node: Option<Value>,
    /// The controller whose only root is the daughter.
    own_controller: Option<Metavariable>,
    /// Whether nodes that are not visible count as final, and whether that has decided anything.
    closing: bool,
    assumed: bool,
    scratch: Scratch,
}

/// Buffers that are kept only to save allocating them.
#[derive(Debug, Default)]
struct Scratch {
    unifications: Vec<unify::Pair>,
    unfolding: Vec<(Value, u32, u32)>,
    to_show: Vec<(Value, Symbol)>,
    shown: Vec<Value>,
    /// For each visible node, the attribute that first led to it.
    contexts: Vec<Symbol>,
    numbers: Vec<u32>,
    order: Vec<Value>,
}

impl Solver {
    pub(crate) fn new(program: Arc<Program>, mode: Mode) -> Solver {
        Solver {
            program,
            mode,
            replaying: false,
            budget: Budget::unlimited(),
            visibility: Visibility::default(),
            store: Store::default(),
            frame: Frame::default(),
            daughter: Frame::default(),
            choices: Choices::default(),
            marks: Vec::new(),
            stem: 0,
            new_symbols: Strings::default(),
            touched: Vec::new(),
            trace: None,
            event: 0,
            down: None,
            node: None,
            own_controller: None,
            closing: false,
            assumed: false,
            scratch: Scratch::default(),
        }
    }

    /// Gets ready for a new attempt at a step.
    pub(crate) fn reset(&mut self) {
        self.clear_structures();
        self.marks.clear();
        self.touched.clear();
        self.scratch.unifications.clear();
        self.scratch.unfolding.clear();
    }

    pub(crate) fn clear_structures(&mut self) {
        self.store.clear();
        self.frame.clear();
        self.daughter.clear();
        self.closing = false;
    }

    pub(crate) fn intern(&mut self, name: &str) -> Symbol {
        let symbols = &self.program.symbols;
        symbols.find(name).unwrap_or_else(|| symbols.len() as u32 + self.new_symbols.intern(name))
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        match symbol.checked_sub(self.program.symbols.len() as u32) {
            Some(new) => self.new_symbols.get(new),
            None => self.program.symbols.get(symbol),
        }
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Outcome {
        self.budget.work += work as u64;
        let within = self.budget.work <= self.budget.review_at || self.budget.review(self.store.bytes());
        if within { Ok(()) } else { Err(Failure) }
    }

    #[inline]
    pub(crate) fn tolerance(&self) -> u8 {
        match self.mode {
            Mode::Tolerate(weight) => weight,
            Mode::IgnoreSchemata => 0,
        }
    }

    /// A search for near misses takes all seals as final: it is quicker, and a replay finds the true faults.
    pub(crate) fn is_exact(&self) -> bool {
        self.mode == Mode::Tolerate(0)
    }

    /// Fails, unless a fault of this weight can still be tolerated.
    fn fault(&mut self, flaw: Flaw) -> Outcome {
        self.frame.faults = self.frame.faults.saturating_add(flaw.weight());
        if let Some(trace) = &mut self.trace {
            trace.note(flaw, self.event);
        }
        if self.frame.faults <= self.tolerance() || self.replaying { Ok(()) } else { Err(Failure) }
    }

    /// Notes a fault that reaching into a sealed structure might yet mend. The step goes on, because
    /// only a later step can show that something does reach in.
    fn doubt(&mut self, flaw: Flaw) {
        self.frame.doubts = self.frame.doubts.saturating_add(flaw.weight());
        if let Some(trace) = &mut self.trace {
            trace.note(flaw, self.event);
        }
    }

    /// Whether the node, which shows no such attribute, may have left it out; that touches it.
    #[inline]
    fn may_hide(&mut self, node: Value, attribute: Symbol) -> bool {
        self.store.has(node, store::flag::ABRIDGED) && self.touch_if_closed(node, attribute)
    }

    fn touch_if_closed(&mut self, node: Value, attribute: Symbol) -> bool {
        let context = self.store[node].payload[0];
        // Members would need all the attributes, and `PRED` is never left out.
        let attribute = if attribute == crate::program::MEMBER { visibility::NAMES } else { attribute };
        let is_closed = attribute != self.program.known.pred && !self.visibility.shows(context, attribute);
        self.touched.extend(is_closed.then_some(Reason { context, attribute }));
        is_closed
    }

    /// Notes that the step needs what `node` leaves out, so its result cannot be trusted.
    fn touch(&mut self, node: Value) {
        let [context, attribute] = self.store[node].payload;
        self.touched.push(Reason { context, attribute });
    }
}
