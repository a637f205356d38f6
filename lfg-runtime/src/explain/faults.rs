//! Puts the flaws that a replay noted into the grammar writer's terms.

use super::choice::{Blamed, Miss};
use crate::forest::replay::Replay;
use crate::program::show::{Names, Shown};
use crate::program::{Base, Designator, SchemaKind, Symbol, Test, attribute};
use crate::result::{Annotated, NodeData};
use crate::solver::Value;
use crate::solver::frame::{Event, Metavariable};
use crate::solver::store::Flags;
use crate::solver::trace::{Flaw, Noted, Site, Trace, Use};
use crate::{Culprit, Fault, FaultKind, Found, NearMiss};

/// The most values that are given for one constraint.
const MAX_FOUND: usize = 6;

pub(super) fn describe(replay: &mut Replay, mut weight: u8) -> Miss {
    let (analysis, numbering) = replay.export();
    replay.nodes.clone_from(&analysis.tree.nodes);
    let trace = replay.solver.trace.clone().unwrap_or_default();
    let mut inquest = Inquest { replay, trace: &trace };
    let mut faults: Vec<(Option<usize>, Fault)> = Vec::new();
    for noted in &trace.flaws {
        let (kind, mut events, value) = inquest.kind(noted);
        let word = inquest.word(noted, &events);
        events.retain(|&event| trace.get(event).is_some());
        let found = if kind == FaultKind::Unmet { inquest.found(&mut events) } else { Vec::new() };
        let has_phrase = match noted.flaw {
            Flaw::Incomplete(value) => inquest.replay.solver.store.is_defined(value),
            flaw => matches!(flaw, Flaw::Incoherent(..)),
        };
        let fault = Fault {
            kind,
            word: word.map_or_else(String::new, |word| inquest.spelling(word)),
            schemata: events.into_iter().filter_map(|event| inquest.culprit(event)).collect(),
            value: value.and_then(|value| numbering.get(inquest.replay.solver.store.find(value))),
            phrase: value.filter(|_| has_phrase).and_then(|value| inquest.phrase(value)),
            found,
        };
        if !faults.iter().any(|other| other.1 == fault) {
            faults.push((word, fault));
        }
    }
    let all = faults.clone();
    faults.retain(|(word, fault)| !all.iter().any(|(at, cause)| at == word && follows(fault, cause)));
    weight = weight.saturating_sub(u8::try_from(all.len() - faults.len()).unwrap_or(u8::MAX));
    faults.sort_by_key(|fault| fault.0);
    let blame = |word: usize| match replay.nodes[word] {
        NodeData { span: (start, _), annotated: Annotated::Entry(entry), .. } => {
            Blamed { start, entry: Some(entry) }
        }
        NodeData { span: (start, _), .. } => Blamed { start, entry: None },
    };
    let annotation = |node: &NodeData| match node.annotated {
        Annotated::Daughter(transition) => replay.program.transitions[transition as usize].annotation,
        _ => 0,
    };
    let (blamed, faults) =
        faults.into_iter().map(|(word, fault)| (word.map(blame).unwrap_or_default(), fault)).unzip();
    Miss {
        near: NearMiss { analysis, faults },
        weight,
        annotations: replay.nodes.iter().map(annotation).collect(),
        blamed,
    }
}

/// Whether a fault only follows from a missing function, or from a path of its own entry that led nowhere.
fn follows(fault: &Fault, cause: &Fault) -> bool {
    let finds_nothing = !fault.found.is_empty() && fault.found.iter().all(|found| found.value.is_none());
    let site = |fault: &Fault| fault.schemata.first().map(|culprit| culprit.site.clone());
    match &cause.kind {
        FaultKind::Incomplete { function, .. } if cause.phrase.is_none() => {
            finds_nothing
                && fault.found.iter().all(|found| found.designator.starts_with(&format!("(↑ {function} ")))
        }
        FaultKind::Unmet if cause.found.is_empty() && site(fault) == site(cause) => {
            finds_nothing || matches!(fault.kind, FaultKind::Incoherent { predicate: None, .. })
        }
        _ => false,
    }
}

/// The designators of a constraint that have a path.
fn tested<'t>(test: &'t Test, designators: &mut Vec<&'t Designator>) {
    match test {
        Test::Literal(_, _, left, right) => {
            for side in [left].into_iter().chain(right) {
                designators.extend((side.path != 0 && !designators.contains(&side)).then_some(side));
            }
        }
        Test::All(tests) | Test::Any(tests) => {
            tests.iter().for_each(|test| crate::deep(|| tested(test, designators)))
        }
    }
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
            Flaw::Unmet => (FaultKind::Unmet, vec![noted.event], None),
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

    /// The values that the constraint of the first event tests. The events that gave them are added.
    fn found(&mut self, events: &mut Vec<Event>) -> Vec<Found> {
        let (program, trace, mut designators, mut all) =
            (self.replay.program, self.trace, Vec::new(), Vec::new());
        let Some(used @ Use { schema: SchemaKind::Require(test), .. }) =
            events.first().and_then(|&event| trace.get(event))
        else {
            return all;
        };
        tested(test, &mut designators);
        designators
            .retain(|one| !program.path(one.path).iter().any(|&step| program.is(step, attribute::INTERNAL)));
        for designator in designators {
            for end in self.ends(used, designator) {
                let store = &self.replay.solver.store;
                let is_simple = |end: &Value| !end.is_atom() && store.has(*end, Flags::SYMBOL | Flags::FORM);
                let maker = end
                    .filter(is_simple)
                    .map(|end| trace.maker(end))
                    .filter(|&event| trace.get(event).is_some());
                let value = end.map(|end| match self.phrase(end) {
                    Some(words) => format!("[{words}]"),
                    None => self.replay.solver.describe(end),
                });
                let designator = Shown::new(program, "", Names::AsWritten).designator(designator);
                if all.len() < MAX_FOUND
                    && !all
                        .iter()
                        .any(|known: &Found| (&known.designator, &known.value) == (&designator, &value))
                {
                    events.extend(maker.filter(|event| !events.contains(event)));
                    let source = maker.and_then(|maker| events.iter().position(|&event| event == maker));
                    all.push(Found { designator, value, source });
                }
            }
        }
        all
    }

    /// The value of a plain path, or in a set that of each member; `None` where it is not defined.
    fn ends(&mut self, used: &Use, designator: &Designator) -> Vec<Option<Value>> {
        let start = match designator.base {
            Base::Up => self.replay.values[used.site.mother],
            Base::Down => used.site.daughter.and_then(|node| self.replay.values[node]),
            ref base => used.bindings.iter().find(|binding| binding.0 == *base).map(|binding| binding.1),
        };
        let (solver, path) = (&mut self.replay.solver, self.replay.program.path(designator.path));
        let (mut pending, mut seen, mut ends) =
            (Vec::from_iter(start.map(|start| (start, 0))), Vec::new(), Vec::new());
        while let Some((value, done)) = pending.pop() {
            let value = solver.store.find(value);
            if seen.contains(&(value, done)) {
                continue;
            }
            seen.push((value, done));
            match path.get(done) {
                None => {
                    ends.push(Some(value).filter(|&value| value.is_atom() || solver.store.is_defined(value)))
                }
                Some(_) if value.is_atom() => ends.push(None),
                Some(&step) if solver.distributes(value, step) => {
                    pending
                        .extend(solver.store.members(value).into_iter().rev().map(|member| (member, done)));
                }
                Some(&step) => match solver.store.get(value, step) {
                    Some(next) => pending.push((next, done + 1)),
                    None => ends.push(None),
                },
            }
        }
        ends
    }

    /// The words of the highest node that maps to the value.
    fn phrase(&mut self, value: Value) -> Option<String> {
        let Replay { solver, values, nodes, .. } = &mut *self.replay;
        let value = solver.store.find(value);
        let mut maps = |node: usize| values[node].is_some_and(|own| solver.store.find(own) == value);
        let node = (0..nodes.len()).find(|&node| nodes[node].span.0 < nodes[node].span.1 && maps(node))?;
        Some(self.spelling(node))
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
