//! Makes one deterministic automaton of each category's rules.

use super::Lowering;
use super::automaton::{Automaton, TooLarge};
use super::labels::{Label, Labels};
use super::nullable::Nullable;
use super::right::Builder;
use crate::expanded::Symbol;
use crate::graph::Graph;
use crate::visit;
use lfg_runtime::program::{
    self, Base, CategoryId, Daughter, Designator, Origin, Schema, SchemaKind, Transition,
};
use lfg_runtime::wire::Wire;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// The annotations so far, by their bytes.
type Annotations = FxHashMap<Vec<u8>, u32>;

impl<'a> Lowering<'a> {
    pub(super) fn rules(&mut self) {
        let (grammar, nullable, alphabet) = (self.grammar, Nullable::new(self.grammar), self.alphabet());
        let mut rules: Vec<(CategoryId, u32)> =
            grammar.rules.iter().map(|rule| self.category(rule.category)).zip(0..).collect();
        rules.sort_unstable();
        let mut annotations = Annotations::default();
        for rules in rules.chunk_by(|one, other| one.0 == other.0) {
            let (id, first, mut labels) =
                (rules[0].0, &grammar.rules[rules[0].1 as usize], Labels::new(grammar.conventions));
            let mut builder = Builder {
                labels: &mut labels,
                nullable: &nullable,
                room: &mut self.room,
                alphabet: Cow::Borrowed(&alphabet),
            };
            let mut automaton = Automaton::new();
            let built = rules.iter().try_for_each(|&(_, index)| {
                let end = builder.add(&mut automaton, 0, &grammar.rules[index as usize].right)?;
                automaton[end].accepts.push(index);
                Ok(())
            });
            self.span = first.span;
            match built.and_then(|()| automaton.determinise(&mut self.room)) {
                Ok(mut automaton) => {
                    // The chart takes a state that nothing leaves to be final.
                    automaton.trim();
                    self.add_states(id, &automaton, &labels.all, &mut annotations);
                }
                Err(TooLarge) => {
                    return self.refuse_size(&format!(
                        "the automaton of `{}`",
                        self.program.symbols.get(first.category)
                    ));
                }
            }
            self.program.categories[id as usize].nullable = nullable.symbol(Symbol::Category(first.category));
        }
        self.find_live_locals();
    }

    /// The daughters that `?` can stand for.
    fn alphabet(&self) -> Vec<Symbol> {
        let (mut has_any, mut literals) = (false, Vec::new());
        for rule in &self.grammar.rules {
            visit::daughters(&rule.right, &mut |daughter| match daughter.symbol {
                Symbol::Any(_) => has_any = true,
                Symbol::Literal(_) => literals.push(daughter.symbol),
                _ => {}
            });
        }
        let defined = self
            .grammar
            .rules
            .iter()
            .map(|rule| rule.category)
            .chain(self.grammar.entries.iter().map(|entry| entry.category));
        let mut seen = FxHashSet::default();
        defined
            .map(Symbol::Category)
            .chain(literals)
            .take_while(|_| has_any)
            .filter(|&symbol| seen.insert(symbol))
            .collect()
    }

    fn add_states(
        &mut self,
        category: CategoryId,
        automaton: &Automaton,
        labels: &[Label],
        annotations: &mut Annotations,
    ) {
        let (first, rule) = (self.program.states.len() as u32, self.span);
        self.program.categories[category as usize].start = Some(first);
        let mut lowered: Vec<Option<Transition>> = vec![None; labels.len()];
        let empty_rules = if self.grammar.empty_phrases { automaton[0].accepts.clone() } else { Vec::new() };
        for (index, state) in automaton.states.iter().enumerate() {
            let mut transitions: Vec<Transition> = Vec::new();
            for arc in &state.arcs {
                let label = &labels[arc.label as usize];
                let transition =
                    *lowered[arc.label as usize].get_or_insert_with(|| self.transition(label, annotations));
                transitions.push(Transition {
                    covers: arc.covers,
                    written: arc.label,
                    target: first + arc.target,
                    ..transition
                });
            }
            // A constituent ends on a step, so a right side with no daughters gets an `e`.
            if index == 0 && !empty_rules.is_empty() {
                let label = Label {
                    symbol: Symbol::Empty,
                    bounding: false,
                    schemata: Cow::Borrowed(&[]),
                    span: rule,
                };
                let target = first + automaton.states.len() as u32;
                transitions.push(Transition {
                    written: labels.len() as u32,
                    target,
                    ..self.transition(&label, annotations)
                });
            }
            self.add_state(
                category,
                transitions,
                if index == 0 { Vec::new() } else { state.accepts.clone() },
            );
        }
        if !empty_rules.is_empty() {
            self.add_state(category, Vec::new(), empty_rules);
        }
    }

    fn add_state(&mut self, category: CategoryId, mut transitions: Vec<Transition>, completes: Vec<u32>) {
        transitions.sort_by_key(|transition| transition.daughter);
        let start = self.program.transitions.len() as u32;
        let mut state = program::State {
            category,
            completes,
            transitions: (start, start + transitions.len() as u32),
            ..Default::default()
        };
        for alike in transitions.chunk_by(|one, other| one.daughter == other.daughter) {
            match alike[0].daughter {
                Daughter::Literal(headword) => state.literals.push(headword),
                Daughter::Empty => state.empty = true,
                Daughter::Category(_) => {}
            }
        }
        self.program.transitions.append(&mut transitions);
        self.program.states.push(state);
    }

    fn transition(&mut self, label: &Label, annotations: &mut Annotations) -> Transition {
        let daughter = match label.symbol {
            Symbol::Category(name) => Daughter::Category(self.category(name)),
            Symbol::Literal(name) => Daughter::Literal(self.headword(name, false)),
            Symbol::Empty | Symbol::Any(_) => Daughter::Empty,
        };
        let origin = self.origin(label.span);
        let mut schemata = self.schemata(&label.schemata, origin);
        let [up, down] = [Base::Up, Base::Down].map(|base| Designator { base, path: 0 });
        let is_head = label.is_head()
            || matches!(daughter, Daughter::Category(_))
                && schemata.iter().any(|schema| matches!(&schema.kind, SchemaKind::Define(left, right) if (left, right) == (&up, &down)));
        if label.is_head() {
            schemata.insert(0, Schema { kind: SchemaKind::Define(up, down), origin: Origin::default() });
        }
        let (mut bytes, mentions) = (Vec::new(), std::mem::take(&mut self.mentions));
        schemata.put(&mut bytes);
        let annotation = *annotations.entry(bytes).or_insert_with(|| {
            self.annotations.push(mentions);
            self.program.annotations.push(schemata);
            self.annotations.len() as u32 - 1
        });
        Transition {
            daughter,
            covers: None,
            annotation,
            bounding: label.bounding,
            awaits_controller: false,
            is_head,
            functions: 0,
            written: 0,
            target: 0,
            origin,
        }
    }

    /// Each transition with the state that it leaves.
    pub(super) fn arcs(&self) -> impl Iterator<Item = (u32, &Transition)> {
        let states = 0..self.program.states.len() as u32;
        states.flat_map(|state| {
            self.program.transitions(state).iter().map(move |transition| (state, transition))
        })
    }

    /// For each state, the items of the annotations that can still follow.
    pub(super) fn ahead(&self, items: impl Fn(&super::Mentions) -> &[u32]) -> Vec<Vec<u32>> {
        let own = |transition: &Transition| items(&self.annotations[transition.annotation as usize]);
        let seeds: Vec<_> =
            self.arcs().flat_map(|(state, arc)| own(arc).iter().map(move |&item| (state, item))).collect();
        let backwards = self.arcs().take_while(|_| !seeds.is_empty()).map(|(state, arc)| (arc.target, state));
        Graph::new(self.program.states.len(), backwards).spread(seeds.iter().copied())
    }

    /// A local name that no later daughter mentions is forgotten, so that it keeps nothing visible.
    fn find_live_locals(&mut self) {
        let live = self.ahead(|mentions| &mentions.locals);
        self.program.states.iter_mut().zip(live).for_each(|(state, live)| state.live = live);
    }
}
