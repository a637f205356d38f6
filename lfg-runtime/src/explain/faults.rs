//! Puts the flaws that a replay noted into the grammar writer's terms.

use crate::forest::replay::Replay;
use crate::program::show::{Names, Shown};
use crate::program::{Base, Designator, SchemaKind, Symbol, Test};
use crate::solver::Value;
use crate::solver::frame::{Event, Metavariable};
use crate::solver::store::Flags;
use crate::solver::trace::{Flaw, Noted, Site, Trace};
use crate::{Culprit, Fault, FaultKind, NearMiss};

pub(super) fn describe(replay: &mut Replay) -> NearMiss {
    let (analysis, numbering) = replay.export();
    replay.nodes.clone_from(&analysis.tree.nodes);
    let trace = replay.solver.trace.clone().unwrap_or_default();
    let mut inquest = Inquest { replay, trace: &trace };
    let mut faults: Vec<(Option<usize>, Fault)> = Vec::new();
    for noted in &trace.flaws {
        let (kind, events, value) = inquest.kind(noted);
        let word = inquest.word(noted, &events);
        let fault = Fault {
            kind,
            word: word.map_or_else(String::new, |word| inquest.spelling(word)),
            schemata: events.into_iter().filter_map(|event| inquest.culprit(event)).collect(),
            value: value.and_then(|value| numbering.get(inquest.replay.solver.store.find(value))),
        };
        if !faults.iter().any(|other| other.1 == fault) {
            faults.push((word, fault));
        }
    }
    faults.sort_by_key(|fault| fault.0);
    NearMiss { analysis, faults: faults.into_iter().map(|fault| fault.1).collect() }
}

struct Inquest<'a, 'r> {
    replay: &'a mut Replay<'r>,
    trace: &'a Trace,
}

/// A fault's kind, the uses of schemata behind it, and the value at fault.
type Finding = (FaultKind, Vec<Event>, Option<Value>);

impl Inquest<'_, '_> {
    fn kind(&mut self, noted: &Noted) -> Finding {
        match noted.flaw {
            Flaw::Clash(attribute, left, right) => self.clash(attribute, [left, right], noted.event),
            Flaw::Incomplete(value) => self.incomplete(value, noted.event),
            Flaw::Incoherent(holder, function) => self.incoherent(holder, function),
            Flaw::Unmet => {
                (FaultKind::Unmet, [vec![noted.event], self.contradictions(noted.event)].concat(), None)
            }
            Flaw::Island(gap, node) => {
                let controller =
                    self.trace.pairs.iter().find(|pair| pair.0.value == gap.value).map(|pair| pair.1.event);
                let bounding_node = self.replay.program.category_name(node).to_owned();
                let kind = FaultKind::Island { subscript: self.subscript(gap), bounding_node };
                (kind, controller.into_iter().chain([gap.event]).collect(), Some(gap.value))
            }
            Flaw::NoControllee(at) => {
                (FaultKind::NoControllee { subscript: self.subscript(at) }, vec![at.event], None)
            }
            Flaw::NoController(at) => {
                (FaultKind::NoController { subscript: self.subscript(at) }, vec![at.event], None)
            }
            Flaw::Crossing(at) => {
                (FaultKind::Crossing { subscript: self.subscript(at) }, vec![at.event], None)
            }
            Flaw::NoGood(mark) => (FaultKind::NoGood { mark: self.name(mark) }, vec![noted.event], None),
        }
    }

    fn clash(&mut self, attribute: Option<Symbol>, mut values: [Value; 2], current: Event) -> Finding {
        let made = |value: Value| self.trace.maker(value);
        values.sort_by_key(|&value| made(value));
        let mut events: Vec<Event> = values.iter().map(|&value| made(value)).collect();
        let attribute = attribute.or_else(|| events.iter().find_map(|&event| self.assigned(event)));
        if !events.contains(&current) {
            events.push(current);
        }
        let attribute = attribute.map_or_else(|| "a value".to_owned(), |attribute| self.name(attribute));
        (
            FaultKind::Clash { attribute, values: values.map(|value| self.replay.solver.describe(value)) },
            events,
            Some(values[0]),
        )
    }

    /// The last attribute on the left of an equation.
    fn assigned(&self, event: Event) -> Option<Symbol> {
        let SchemaKind::Define(left, _) = &self.trace.get(event)?.schema else { return None };
        self.replay.program.path(left.path).last().copied()
    }

    fn incomplete(&mut self, value: Value, current: Event) -> Finding {
        let store = &mut self.replay.solver.store;
        let value = store.find(value);
        let arguments = self.trace.arguments.iter();
        let thematic =
            |argument: &&crate::solver::trace::Argument| argument.position < store[argument.form].arity().0;
        let (first, second): (Vec<_>, Vec<_>) = arguments.partition(thematic);
        let mut arguments = first.into_iter().chain(second);
        // A member of a set has what the set's argument demands, and is not itself among the arguments.
        let direct = arguments.clone().find(|argument| store.find(argument.value) == value);
        let Some(argument) = direct.or_else(|| arguments.find(|argument| store.is_pattern(argument.value)))
        else {
            return (FaultKind::Unmet, vec![current], Some(value));
        };
        let written = self.trace.get(argument.event).and_then(|used| match &used.schema {
            SchemaKind::Define(Designator { base: Base::Form(form), .. }, _)
            | SchemaKind::Define(_, Designator { base: Base::Form(form), .. }) => {
                form.thematic.iter().chain(&form.nonthematic).nth(argument.position)?.as_ref()
            }
            _ => None,
        });
        let function = written.map_or_else(String::new, |designator| {
            let (start, steps) = Shown::new(self.replay.program, "", Names::AsWritten).parts(designator);
            if steps.is_empty() { start } else { steps.join(" ") }
        });
        let predicate = self.replay.solver.form_name(argument.form);
        (FaultKind::Incomplete { predicate, function }, vec![argument.event], Some(value))
    }

    fn incoherent(&mut self, holder: Value, function: Symbol) -> Finding {
        let solver = &mut self.replay.solver;
        let holder = solver.store.find(holder);
        let form = solver
            .store
            .get(holder, solver.program.known.pred)
            .filter(|&form| solver.store.has(form, Flags::FORM));
        let (value, predicate) =
            (solver.store.get(holder, function), form.map(|form| solver.form_name(form)));
        let mut added = self.trace.attributes.iter().filter(|added| added.1 == function);
        let source = added.find(|added| solver.store.find(added.0) == holder).map(|added| added.2);
        let events = source.into_iter().chain(form.map(|form| self.trace.maker(form))).collect();
        (FaultKind::Incoherent { predicate, function: self.name(function) }, events, value)
    }

    /// The schemata that gave the values which a failed constraint is about.
    fn contradictions(&mut self, event: Event) -> Vec<Event> {
        let Some(used) = self.trace.get(event) else { return Vec::new() };
        let SchemaKind::Require(Test::Literal(_, _, left, right)) = &used.schema else { return Vec::new() };
        let source = |designator: &Designator| {
            let node = match designator.base {
                Base::Up => used.site.mother,
                Base::Down => used.site.daughter?,
                _ => return None,
            };
            let (store, path) = (&mut self.replay.solver.store, self.replay.program.path(designator.path));
            let start = store.find(self.replay.values[node]?);
            let end =
                path.iter().try_fold(
                    start,
                    |value, &step| if value.is_atom() { None } else { store.get(value, step) },
                )?;
            store.has(end, Flags::SYMBOL | Flags::FORM).then(|| self.trace.maker(end))
        };
        [left].into_iter().chain(right).filter_map(source).collect()
    }

    /// The word to blame: the later of two that clash, a form's own, or the one that a schema stands on.
    fn word(&self, noted: &Noted, events: &[Event]) -> Option<usize> {
        let mut sites = events.iter().filter_map(|&event| self.trace.get(event)).map(|used| used.site);
        let first_word = |site: Site| {
            let daughter =
                site.daughter.filter(|&node| self.replay.nodes[node].span.0 < self.replay.nodes[node].span.1);
            daughter
                .and_then(|node| (node..).find(|&node| self.replay.values[node].is_none()))
                .or(site.last_word)
        };
        let word = match noted.flaw {
            Flaw::Clash(..) => sites.take(2).filter_map(first_word).max(),
            Flaw::Incoherent(..) | Flaw::Island(..) => sites.next_back().and_then(first_word),
            _ => sites.next().and_then(first_word),
        };
        word.or(noted.site.last_word).or_else(|| self.replay.values.iter().position(Option::is_none))
    }

    fn culprit(&self, event: Event) -> Option<Culprit> {
        let used = self.trace.get(event)?;
        let stem = if used.site.is_entry { self.replay.solver.name(used.site.stem) } else { "" };
        Some(Culprit {
            schema: Shown::new(self.replay.program, stem, Names::AsWritten).schema(&used.schema),
            word: used.site.daughter.filter(|_| used.site.is_entry).map(|word| self.spelling(word)),
            category: self.replay.label(used.site.mother).to_owned(),
            location: self.replay.program.location(used.origin),
            site: self.replay.program.location(used.site.origin),
        })
    }

    fn spelling(&self, word: usize) -> String {
        let (start, end) = self.replay.nodes[word].span;
        self.replay
            .sentence
            .get(start as usize..end as usize)
            .filter(|typed| !typed.is_empty())
            .unwrap_or(self.replay.label(word))
            .to_owned()
    }

    fn subscript(&mut self, variable: Metavariable) -> String {
        let subscript = self.replay.solver.store.find(variable.subscript);
        self.replay
            .solver
            .store
            .symbol(subscript)
            .map_or_else(|| "any".to_owned(), |symbol| self.name(symbol))
    }

    fn name(&self, symbol: Symbol) -> String {
        self.replay.solver.name(symbol).to_owned()
    }
}
