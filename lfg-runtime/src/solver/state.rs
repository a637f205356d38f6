//! The solver's state, and how it meets faults and breaches.

use super::budget::Budget;
use super::choices::{Odometer, Reader};
use super::formula::{Cell, Constraints, HopLists};
use super::frame::{Event, Frame, Metavariable};
use super::sealing::Sealing;
use super::store::{Flags, Store, Value};
use super::task::{Site, Task};
use super::trace::{Flaw, Trace};
use super::visibility::{Aspect, Context, Reason, Visibility};
use crate::Shortcuts;
use crate::program::{Block, BlockId, MEMBER, Program, Symbol, attribute};
use crate::strings::Strings;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The f-description has no solution, or a limit was reached.
#[derive(Clone, Copy, Debug)]
pub struct Failure;

pub type Outcome<T = ()> = Result<T, Failure>;

/// A compiled block.
pub type Annotation = fn(&mut Solver) -> Outcome;

/// The schemata of a step.
#[derive(Clone, Copy)]
pub(crate) enum Schemata<'a> {
    Compiled(Annotation),
    Interpreted(&'a Arc<Block>),
}

/// Which analyses count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Those whose faults weigh no more than this; 0 for the real ones.
    Tolerate(u8),
    /// Trees alone.
    IgnoreSchemata,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Summaries, with each disjunct tried at once.
    Summarise,
    /// Summaries, with disjunctions put off.
    Factor,
    /// One analysis in full, with its faults noted and tolerated.
    Build,
    /// One analysis that is known to be well formed.
    BuildUnchecked,
}

/// What a summary is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Goal {
    /// With the context in which its `↑` is seen.
    Constituent(Context),
    /// A whole analysis, of which nothing more can be seen.
    Root,
}

impl Goal {
    /// A constituent that shows all of its `↑`.
    pub const OPEN: Goal = Goal::Constituent(Context::ROOT);
}

/// The f-description so far, as far as it is solved.
#[derive(Clone, Debug)]
pub(crate) struct Description {
    store: Store,
    frame: Frame,
    constraints: Constraints,
    tasks: Vec<(Task, Event)>,
    faults: (u8, u8),
    marks: Vec<u32>,
}

/// Two values to unify, and the attribute whose values they are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub left: Value,
    pub right: Value,
    pub place: Option<(Value, Symbol)>,
}

/// Buffers that are kept only to save allocating them.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    pub unifications: Vec<Pair>,
    pub registers: Vec<Value>,
    pub operands: Vec<Value>,
    pub arguments: Vec<Option<Value>>,
    pub cells: Vec<Cell>,
    pub constraints: Constraints,
    pub numbers: Vec<u32>,
    pub order: Vec<Value>,
    pub branches: Vec<Vec<Cell>>,
}

#[derive(Debug)]
pub struct Solver {
    pub(crate) program: Arc<Program>,
    pub(crate) mode: Mode,
    pub(crate) purpose: Purpose,
    pub(crate) shortcuts: Shortcuts,
    pub(crate) budget: Budget,
    pub(crate) visibility: Visibility,
    pub(crate) trace: Option<Box<Trace>>,

    // What summaries refer to by number.
    /// Atoms that the grammar does not spell out, numbered after its own.
    pub(crate) new_symbols: Strings,
    pub(super) hops: HopLists,
    pub(super) sites: Vec<Site>,
    pub(super) site_index: FxHashMap<(usize, usize, Symbol, Symbol), u32>,

    // The description.
    pub(crate) store: Store,
    /// The mother so far, and the daughter that joins it.
    pub(crate) frame: Frame,
    pub(crate) daughter: Frame,
    pub(super) constraints: Constraints,
    pub(super) tasks: Vec<(Task, Event)>,
    /// The weight of the faults that were tolerated.
    pub(crate) faults: u8,
    /// The weight of the faults that stand only as long as no guard is breached.
    pub(crate) doubts: u8,
    pub(crate) marks: Vec<u32>,

    // The step.
    pub(crate) odometer: Odometer,
    pub(crate) recorded: Reader,
    /// What the step needed and the summaries had left out. If there is any, its result cannot be trusted.
    pub(crate) breaches: Vec<Reason>,
    /// The word, the name that it gives its forms, and the name of the mother's category.
    pub(crate) stem: Symbol,
    pub(crate) own_name: Symbol,
    pub(super) category: Symbol,
    pub(super) event: Event,
    /// `↓` and `*`, once there are such things.
    pub(super) down: Option<Value>,
    pub(crate) node: Option<Value>,
    /// The controller whose only root is the daughter.
    pub(super) own_controller: Option<Metavariable>,
    pub(super) sealing: Sealing,
    pub(super) scratch: Scratch,
}

impl Solver {
    pub(crate) fn new(program: Arc<Program>, mode: Mode, purpose: Purpose, shortcuts: Shortcuts) -> Solver {
        Solver {
            program,
            mode,
            purpose,
            shortcuts,
            budget: Budget::unlimited(),
            visibility: Visibility::default(),
            trace: None,
            new_symbols: Strings::default(),
            hops: HopLists::default(),
            sites: Vec::new(),
            site_index: FxHashMap::default(),
            store: Store::default(),
            frame: Frame::default(),
            daughter: Frame::default(),
            constraints: Constraints::default(),
            tasks: Vec::new(),
            faults: 0,
            doubts: 0,
            marks: Vec::new(),
            odometer: Odometer::default(),
            recorded: Reader::default(),
            breaches: Vec::new(),
            stem: 0,
            own_name: 0,
            category: 0,
            event: 0,
            down: None,
            node: None,
            own_controller: None,
            sealing: Sealing::default(),
            scratch: Scratch::default(),
        }
    }

    /// Gets ready for a new attempt at a step.
    #[inline]
    pub(crate) fn reset(&mut self) {
        self.store.clear();
        self.frame.clear();
        self.daughter.clear();
        self.constraints.clear();
        self.tasks.clear();
        (self.faults, self.doubts) = (0, 0);
        self.marks.clear();
        self.breaches.clear();
        self.scratch.unifications.clear();
    }

    pub(crate) fn save(&self) -> Description {
        Description {
            store: self.store.clone(),
            frame: self.frame.clone(),
            constraints: self.constraints.clone(),
            tasks: self.tasks.clone(),
            faults: (self.faults, self.doubts),
            marks: self.marks.clone(),
        }
    }

    pub(crate) fn restore(&mut self, saved: &Description) {
        self.reset();
        let Description { store, frame, constraints, tasks, faults, marks } = saved.clone();
        (self.store, self.frame, self.constraints, self.tasks, self.marks) =
            (store, frame, constraints, tasks, marks);
        (self.faults, self.doubts) = faults;
    }

    /// The bytes of what summaries refer to.
    pub(crate) fn lasting_bytes(&self) -> usize {
        self.hops.bytes() + self.visibility.bytes() + self.sites.len() * 256
    }

    /// Numbers paths and new atoms as the other does, so that its summaries mean the same here.
    pub(crate) fn number_like(&mut self, other: &Solver) {
        self.hops.clone_from(&other.hops);
        self.new_symbols.clone_from(&other.new_symbols);
    }

    /// Call it only when no summary is left.
    pub(crate) fn forget(&mut self) {
        self.visibility.forget_extensions();
        (self.new_symbols, self.hops, self.sites, self.site_index, self.store) = Default::default();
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

    /// The compiled code of a block, if there is any and it will do; or else its instructions.
    #[inline]
    pub(crate) fn schemata<'p>(
        &self,
        program: &'p Program,
        code: Option<Annotation>,
        block: BlockId,
    ) -> Schemata<'p> {
        match code {
            Some(code) if self.purpose != Purpose::Factor => Schemata::Compiled(code),
            _ => Schemata::Interpreted(program.block(block)),
        }
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Outcome {
        self.budget.work += work as u64;
        let within = self.budget.work < self.budget.review_at || self.budget.review(self.store.bytes());
        if within { Ok(()) } else { Err(Failure) }
    }

    /// Whether the sentence has taken enough work for the shortcuts that cost something themselves.
    #[inline]
    pub(crate) fn is_costly(&self) -> bool {
        const PATIENT_WORK: u64 = 1 << 14;
        self.budget.work > PATIENT_WORK || !self.shortcuts.contains(Shortcuts::PATIENCE)
    }

    #[inline]
    pub(crate) fn tolerance(&self) -> u8 {
        match self.mode {
            Mode::Tolerate(weight) => weight,
            Mode::IgnoreSchemata => 0,
        }
    }

    /// The goal of a step to a state or category with this outlook.
    #[inline]
    pub(crate) fn goal(&self, outlook: Option<u32>) -> Goal {
        let is_used = self.is_exact() && self.shortcuts.contains(Shortcuts::OUTLOOKS | Shortcuts::SEALING);
        outlook.filter(|_| is_used).map_or(Goal::OPEN, |outlook| Goal::Constituent(Context::outlook(outlook)))
    }

    /// A search for near misses takes all guesses as true: it is quicker, and building finds the true faults.
    pub(crate) fn is_exact(&self) -> bool {
        self.mode == Mode::Tolerate(0)
    }

    #[inline]
    pub(crate) fn is_building(&self) -> bool {
        matches!(self.purpose, Purpose::Build | Purpose::BuildUnchecked)
    }

    #[inline]
    pub(crate) fn distributes(&self, holder: Value, attribute: Symbol) -> bool {
        self.store.has(holder, Flags::SET) && !self.program.is(attribute, attribute::NONDISTRIBUTIVE)
    }

    /// A new node. While faults are traced, it remembers the schema that made it.
    #[inline]
    pub(super) fn fresh(&mut self, flags: Flags) -> Value {
        let node = self.store.add(flags);
        if let Some(trace) = &mut self.trace {
            trace.note_maker(node, self.event);
        }
        node
    }

    pub(super) fn wait(&mut self, task: Task) {
        self.tasks.push((task, self.event));
    }

    /// Fails, unless a fault of this weight can still be tolerated.
    pub(super) fn fault(&mut self, flaw: Flaw) -> Outcome {
        self.faults = self.faults.saturating_add(flaw.weight());
        if let Some(trace) = &mut self.trace {
            trace.note(flaw, self.event);
        }
        if self.faults <= self.tolerance() || self.is_building() { Ok(()) } else { Err(Failure) }
    }

    /// Notes a fault that the breach of a guard might yet mend. The step goes on, because only a later
    /// step can show that there is one.
    pub(super) fn doubt(&mut self, flaw: Flaw) {
        self.doubts = self.doubts.saturating_add(flaw.weight());
        if let Some(trace) = &mut self.trace {
            trace.note(flaw, self.event);
        }
    }

    /// Notes that the step needs what these guards of the value stand for, and says whether it has any.
    #[inline]
    pub(super) fn breach(&mut self, value: Value, guards: Flags) -> bool {
        self.store.has(value, guards) && (self.note_breaches(value, guards), true).1
    }

    #[cold]
    fn note_breaches(&mut self, value: Value, guards: Flags) {
        let (node, guards) = (self.store[value], self.store[value].flags & guards);
        debug_assert!(Flags::GUARDS.contains(guards) && !self.is_building());
        if guards.contains(Flags::SEALED) {
            return self.breaches.push(node.reason());
        }
        let members = guards.intersects(Flags::OF_MEMBERS).then(|| self.visibility.of_members(node.kind()));
        for (guard, context, aspect) in [
            (Flags::PARTIAL | Flags::CLOSED, Some(node.context), Aspect::NAMES),
            (Flags::PASSED, Some(node.context), Aspect::NEW_HOLDERS),
            (Flags::SEALED_MEMBERS, members, Aspect::STRUCTURE),
            (Flags::MERGED_MEMBERS, members, Aspect::IDENTITY),
            (Flags::SINGLE_MEMBERS, members, Aspect::PLURALITY),
        ] {
            self.breaches
                .extend(context.filter(|_| guards.intersects(guard)).map(|at| Reason::Aspect(at, aspect)));
        }
    }

    /// Breaches a node that has one of the guards, if it lacks an attribute that its context does not show.
    #[inline]
    pub(super) fn breach_attribute(&mut self, node: Value, guards: Flags, attribute: Symbol) -> bool {
        if !self.store.has(node, guards) {
            return false;
        } else if attribute == MEMBER {
            // Members would need all the attributes.
            return self.breach(node, guards);
        }
        let context = self.store[node].context;
        let is_breached = match guards.contains(Flags::CLOSED) {
            true => self.closes(context, attribute),
            false => self.hides(context, attribute),
        };
        self.breaches.extend(is_breached.then_some(Reason::Attribute(context, attribute)));
        is_breached
    }

    /// The same for a constraint. That it tests the members of a set is no sign that anything will add to them.
    #[inline]
    pub(super) fn breach_by_reading(&mut self, node: Value, attribute: Symbol, is_in_set: bool) -> bool {
        let is_breached = self.breach_attribute(node, Flags::PARTIAL, attribute);
        if let Some(last) =
            self.breaches.last_mut().filter(|_| is_breached && is_in_set && attribute != MEMBER)
        {
            *last = Reason::Reading(last.context(), attribute);
        }
        is_breached
    }

    /// Whether a structure in the context is taken never to get the attribute.
    #[inline]
    pub(super) fn closes(&self, context: Context, attribute: Symbol) -> bool {
        attribute != self.program.known.pred && !self.visibility.opens(context, attribute)
    }

    /// `PRED` is never left out, since completeness asks for it everywhere.
    #[inline]
    pub(crate) fn hides(&self, context: Context, attribute: Symbol) -> bool {
        attribute != self.program.known.pred && !self.visibility.shows(context, attribute)
    }

    /// The context in which a new guard of the node is set. Its older guards must still hold in it.
    pub(super) fn guard_context(&self, node: Value) -> Context {
        let (wanted, old) = (self.sealing.context(node).unwrap_or(Context::PASSED), self.store[node].context);
        let may_change = !self.store.has(node, Flags::IN_CONTEXT)
            || wanted == old
            || !self.store.has(node, Flags::PASSED) && self.visibility.covers(old, wanted);
        if may_change || wanted == Context::ROOT { wanted } else { old }
    }

    /// The context in which the node need not even name the attributes that it does not show.
    pub(super) fn narrow_context(&self, node: Value) -> Option<Context> {
        let is_plain = self.store.is_defined(node)
            && !self.store.has(node, Flags::SET | Flags::FORM)
            && !self.store.is_pattern(node);
        is_plain
            .then(|| self.guard_context(node))
            .filter(|&context| !self.visibility.shows_aspect(context, Aspect::NAMES))
    }

    /// The context in which the node can be taken to get no more holders.
    pub(super) fn passing_context(&self, node: Value) -> Option<Context> {
        Some(self.guard_context(node)).filter(|&context| {
            !self.store.has(node, Flags::SEALED)
                && !self.visibility.shows_aspect(context, Aspect::NEW_HOLDERS)
        })
    }

    pub(super) fn guard(&mut self, node: Value, guard: Flags, context: Context) {
        self.store[node].flags |= guard;
        self.store[node].context = context;
    }
}
