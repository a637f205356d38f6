//! What every part of expansion shares: parameters, limits and errors.

use super::atom_sets::AtomSets;
use super::categories::Instance;
use super::conventions::{Paths, Spellings};
use super::definitions::Definitions;
use super::sharing::Sharing;
use super::types::Types;
use crate::diagnostic::{Problem, Span, quote};
use crate::expanded::{Designator, Name, Relation};
use crate::limits::{deepest, passed, too_deep};
use crate::syntax::Reader;
use crate::syntax::ast::{Argument, Definition, Fragment};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;

/// So many steps that take time but no memory count as one schema against the expansion limit.
const STEPS_PER_SCHEMA: u64 = 8;

/// The values of the parameters, in a call or in an instance of a complex category.
pub(super) struct Scope<'s> {
    pub parameters: &'s [Name],
    pub arguments: &'s [Argument],
    /// Where the arguments were written.
    pub caller: Option<&'s Scope<'s>>,
    pub call: Option<(&'s Definition, Span)>,
    /// The outermost of the calls that led here, as in [`Span::call`].
    pub outermost: u32,
    /// Set when a parameter has stood for schemata.
    pub spliced: Option<&'s Cell<bool>>,
}

/// What a symbol stands for.
pub(super) enum Meaning<'s> {
    Symbol(Name),
    Text(&'s Fragment, &'s Scope<'s>),
}

impl<'s> Scope<'s> {
    pub const TOP: Scope<'s> =
        Scope { parameters: &[], arguments: &[], caller: None, call: None, outermost: 0, spliced: None };

    #[inline]
    pub fn meaning(&'s self, mut name: Name) -> Meaning<'s> {
        let mut scope = self;
        while let Some(index) = scope.parameters.iter().position(|&parameter| parameter == name) {
            match (scope.arguments.get(index), scope.caller) {
                (Some(Argument::Symbol(symbol, _)), None) => return Meaning::Symbol(*symbol),
                (Some(Argument::Symbol(symbol, _)), Some(caller)) => (name, scope) = (*symbol, caller),
                (Some(Argument::Text(fragment)), Some(caller)) => return Meaning::Text(fragment, caller),
                _ => break,
            }
        }
        Meaning::Symbol(name)
    }

    /// A place in the text that is read in this scope, with the call that led to it.
    #[inline]
    pub fn place(&self, span: Span) -> Span {
        Span { call: self.outermost, ..span }
    }

    /// The calls that led here, the innermost first.
    pub fn calls(&self) -> impl Iterator<Item = (&'s Definition, Span)> {
        std::iter::successors(Some(self), |scope| scope.caller).filter_map(|scope| scope.call)
    }
}

/// Where the schemata being expanded stand.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub in_rule: bool,
    pub in_entry: bool,
    pub off_path: bool,
    pub negated: bool,
}

/// Each method gives `None` after it has reported an error.
pub(super) struct Expander<'e, 'r> {
    pub reader: &'e mut Reader<'r>,
    pub definitions: &'e Definitions,
    pub types: Types,
    /// `None` unless the grammar follows the textbook conventions.
    pub textbook: Option<Spellings>,
    pub paths: Paths<'e>,
    pub atom_sets: AtomSets,
    pub sharing: Sharing,
    /// The structure whose `PRED` the semantic form being expanded is, unless that is `↑`.
    pub holder: Option<Designator>,
    pub epsilon: Name,
    pub metarule: Option<&'e Definition>,
    /// Every complex category that has been named.
    pub instances: FxHashMap<Name, Instance>,
    pub place: Place,
    /// Whether the current annotation has mentioned `↓`, if only in a part that was then dropped.
    pub saw_down: bool,
    /// Where an XLE grammar equates a designator with atoms in braces, and how.
    pub braces: FxHashMap<Span, Relation>,
    /// The "did you mean" of each undefined name that has been called.
    pub hints: FxHashMap<Name, String>,
    /// How many schemata have been left out for an error, be it one that is reported already.
    pub faults: u64,
    /// The steps so far, the most for the grammar, and the most until the current statement ends.
    produced: u64,
    allowed: u64,
    ceiling: u64,
    depth: u64,
    reported: FxHashSet<(Span, String)>,
}

impl<'e, 'r> Expander<'e, 'r> {
    pub fn new(reader: &'e mut Reader<'r>, definitions: &'e Definitions) -> Self {
        let epsilon = reader.names.intern("e");
        let (types, instances, place, hints, reported) = Default::default();
        let allowed = reader.limits.expansion.saturating_mul(STEPS_PER_SCHEMA);
        Expander {
            reader,
            definitions,
            types,
            textbook: None,
            paths: Paths::default(),
            atom_sets: AtomSets::default(),
            sharing: Sharing::default(),
            holder: None,
            epsilon,
            metarule: None,
            instances,
            place,
            hints,
            braces: FxHashMap::default(),
            saw_down: false,
            faults: 0,
            produced: 0,
            allowed,
            ceiling: allowed,
            depth: 0,
            reported,
        }
    }

    #[inline]
    pub fn text(&self, name: Name) -> &str {
        self.reader.names.get(name)
    }

    pub fn quoted(&self, name: Name) -> String {
        quote(self.text(name))
    }

    pub fn error<T>(&mut self, span: Span, scope: &Scope<'_>, message: impl Into<String>) -> Option<T> {
        self.report(Problem::error(span, message), scope);
        None
    }

    /// Reports a problem once for each outermost call, with the first calls between that and it.
    pub fn report(&mut self, mut problem: Problem, scope: &Scope<'_>) {
        if self.sharing.is_trial && !problem.is_limit() {
            self.faults += 1;
            return;
        }
        problem.span = scope.place(problem.span);
        if !self.reported.insert((problem.span, problem.message.clone())) {
            return;
        }
        let calls: Vec<_> = scope.calls().collect();
        for (definition, call) in calls.iter().take(calls.len().saturating_sub(1).min(3)) {
            problem = problem.note(*call, format!("in this call of {}", self.quoted(definition.name.name)));
        }
        self.reader.problems.push(problem);
    }

    /// Counts `amount` schemata or daughters against the expansion limit.
    #[inline]
    pub fn spend(&mut self, amount: usize, span: Span, scope: &Scope<'_>) -> Option<()> {
        self.spend_time(amount.saturating_mul(STEPS_PER_SCHEMA as usize), span, scope)
    }

    /// Counts steps that leave nothing new in memory: a call, or a schema that is shared.
    #[inline]
    pub fn spend_time(&mut self, steps: usize, span: Span, scope: &Scope<'_>) -> Option<()> {
        let was_exhausted = self.exhausted();
        self.produced = self.produced.saturating_add(steps as u64);
        if self.exhausted() && !was_exhausted {
            let what = match self.ceiling < self.allowed {
                true => "a rule or entry may fill an eighth of the grammar, so this one, once written out,",
                false => "the grammar, once written out,",
            };
            return self.error(span, scope, passed(what, "expansion", self.reader.limits.expansion));
        }
        (!self.exhausted()).then_some(())
    }

    /// Expands a rule or subentry. As much as its own text could hold is not counted against the
    /// limit afterwards, for a lexicon is not to be refused for its mere length.
    pub fn statement<T>(&mut self, span: Span, expand: impl FnOnce(&mut Self) -> T) -> T {
        let (before, free) = (self.produced, span.range().len() as u64 * STEPS_PER_SCHEMA);
        // A runaway expansion is nearly always in one statement, and is best stopped early.
        self.ceiling = self.ceiling.min(before.saturating_add(free + self.allowed / 8));
        let result = expand(self);
        if !self.exhausted() {
            (self.produced, self.ceiling) = (self.produced.saturating_sub(free).max(before), self.allowed);
        }
        result
    }

    pub fn steps(&self) -> u64 {
        self.produced
    }

    #[inline]
    pub fn exhausted(&self) -> bool {
        self.produced > self.ceiling
    }

    /// Goes one level into a bracket or an argument.
    pub fn nested<T>(
        &mut self,
        span: Span,
        scope: &Scope<'_>,
        inner: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        self.spend(1, span, scope)?;
        self.deeper(span, scope, inner)
    }

    /// As [`Expander::nested`], for a caller that has counted the cost itself.
    pub fn deeper<T>(
        &mut self,
        span: Span,
        scope: &Scope<'_>,
        inner: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        // One bracket can hold an operator or two, each a level here, and the reader has counted brackets.
        if self.depth >= deepest(&self.reader.limits) * if scope.call.is_some() { 1 } else { 4 } {
            return self.error(span, scope, too_deep(&self.reader.limits));
        }
        self.depth += 1;
        let result = lfg_runtime::deep(|| inner(self));
        self.depth -= 1;
        result
    }

    /// Reads an argument for the use of a parameter at `span`, which an error then shows too.
    pub fn reading<T>(&mut self, span: Span, read: impl FnOnce(&mut Reader<'r>) -> Option<T>) -> Option<T> {
        let before = self.reader.problems.len();
        let result = read(self.reader);
        for problem in &mut self.reader.problems[before..] {
            problem.notes.push((span, "it is used here".into()));
        }
        result
    }
}
