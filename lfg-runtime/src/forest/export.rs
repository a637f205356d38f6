//! Turns a replay into an owned analysis.

use super::packed::Among;
use super::replay::Replay;
use crate::program::show::{Names, Shown};
use crate::program::{Base, MEMBER, Program, Symbol, attribute};
use crate::result::{Link, Slot, Spellings};
use crate::solver::store::{Few, Flags, Node};
use crate::solver::trace::{Trace, Use};
use crate::solver::{Solver, Value};
use crate::{Analysis, Equation, FStructure, Tree};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The values of an f-structure, numbered as they are met.
pub(crate) struct Numbering {
    /// For each node of the store, from 1.
    numbers: Vec<u32>,
    slots: Vec<Slot>,
    links: Vec<Link>,
    /// The values whose slots are still to be filled, with their numbers, and how many of them are done.
    queue: Vec<(Value, u32)>,
    done: usize,
}

impl Numbering {
    fn new(nodes: usize) -> Numbering {
        let (slots, links) = (Vec::with_capacity(2 * nodes), Vec::with_capacity(3 * nodes));
        Numbering { numbers: vec![0; nodes], slots, links, queue: Vec::with_capacity(nodes), done: 0 }
    }

    #[inline(always)]
    fn number(&mut self, solver: &mut Solver, value: Value) -> u32 {
        let (value, next) = (solver.store.find(value), self.slots.len() as u32);
        if !value.is_atom() {
            // Atoms are never shared, but for instantiated symbols: each use is a value of its own.
            let is_atom = || solver.store[value].flags & (Flags::SYMBOL | Flags::INSTANCE) == Flags::SYMBOL;
            match &mut self.numbers[value.index()] {
                unnumbered @ 0 => *unnumbered = next + 1,
                known if !is_atom() => return *known - 1,
                _ => {}
            }
        }
        self.add(value);
        next
    }

    #[inline(always)]
    fn add(&mut self, value: Value) {
        if !value.is_atom() || value == Value::WILD {
            self.queue.push((value, self.slots.len() as u32));
        }
        self.slots.push(Slot::Atom(value.index() as Symbol));
    }

    /// Fills the slots of all the values so far, and of those that they lead to.
    fn fill(&mut self, solver: &mut Solver, program: &Program) {
        while let Some(&(value, number)) = self.queue.get(self.done) {
            self.done += 1;
            self.slots[number as usize] = self.slot(solver, program, value);
        }
    }

    #[inline(always)]
    fn slot(&mut self, solver: &mut Solver, program: &Program, value: Value) -> Slot {
        let start = self.links.len() as u32;
        if value.is_atom() || solver.store.has(value, Flags::SYMBOL | Flags::CLASH) {
            let text = solver.describe(value);
            return Slot::Atom(solver.intern(&text));
        }
        let node: Node = solver.store[value];
        if node.flags.contains(Flags::FORM) {
            let ((thematic, others), known) = (node.arity(), &program.known);
            for &part in known.thematic[..thematic].iter().chain(&known.nonthematic[..others]) {
                let argument = solver.store.get(value, part).map(|found| self.number(solver, found));
                self.links.push(Link::argument(argument));
            }
            let name = solver.store.get(value, known.name).and_then(|name| solver.store.symbol(name));
            let name = name.unwrap_or_else(|| solver.intern("_"));
            return Slot::Form { name, start, thematic: thematic as u16, others: others as u16, instance: 0 };
        }
        let is_set = node.flags.contains(Flags::SET);
        let pred = solver.store.locate(value, program.known.pred).ok();
        for index in pred.into_iter().chain(solver.store.range(value).filter(|&index| Some(index) != pred)) {
            let (attribute, inner) = (solver.store.edges[index].attribute(), solver.store.edges[index].value);
            if !program.is(attribute, attribute::INTERNAL)
                && !(is_set && (attribute == MEMBER || solver.distributes(value, attribute)))
            {
                let value = self.number(solver, inner);
                self.links.push(Link { name: attribute, value });
            }
        }
        let attributes = self.links.len() as u32 - start;
        for member in if is_set { solver.store.members(value) } else { Few::new() } {
            let value = self.number(solver, member);
            self.links.push(Link { name: MEMBER, value });
        }
        Slot::Structure { start, attributes, members: self.links.len() as u32 - start - attributes }
    }

    pub fn get(&self, node: Value) -> Option<usize> {
        (*self.numbers.get(node.index()).filter(|_| !node.is_atom())? as usize).checked_sub(1)
    }
}

impl Replay<'_> {
    /// Takes the tree, and leaves the solver as it is.
    pub fn export(&mut self) -> (Analysis, Numbering) {
        let (mut numbering, mut forms) = (Numbering::new(self.solver.store.nodes.len()), 0);
        for (node, value) in self.nodes.iter_mut().zip(&self.values) {
            let Some(value) = *value else { continue };
            node.value = Some(numbering.number(&mut self.solver, value));
            if numbering.done < numbering.queue.len() {
                numbering.fill(&mut self.solver, self.program);
            }
        }
        let (mut slots, links) = (std::mem::take(&mut numbering.slots), std::mem::take(&mut numbering.links));
        // Forms arose in the order of their words.
        for (node, &number) in self.solver.store.nodes.iter().zip(&numbering.numbers) {
            if node.flags.contains(Flags::FORM)
                && let Some(Slot::Form { instance, .. }) = slots.get_mut((number as usize).wrapping_sub(1))
            {
                forms += 1;
                *instance = forms;
            }
        }
        let projections = self.projections();
        let (program, equations, own) = (self.program, self.equations(), &self.solver.new_symbols);
        let names =
            Spellings::new(self.grammar.program.clone(), (!own.is_empty()).then(|| Arc::new(own.clone())));
        let marks = self.solver.marks.iter().map(|&mark| &program.marks[mark as usize]);
        let analysis = Analysis {
            sentence: self.sentence.to_owned(),
            tree: Tree {
                nodes: std::mem::take(&mut self.nodes),
                daughters: std::mem::take(&mut self.daughters),
                names: names.clone(),
            },
            projections: projections.map(|(nodes, slots, links)| {
                Box::new((nodes, FStructure { slots, links, names: names.clone(), governable: Vec::new() }))
            }),
            fstructure: FStructure { slots, links, names, governable: Vec::new() },
            ungrammatical: marks.clone().any(|mark| mark.ungrammatical),
            marks: marks.map(|mark| program.symbols.get(mark.name).to_owned()).collect(),
            optimal: self.is_optimal(),
            equations,
        };
        (analysis, numbering)
    }

    /// The nodes that have projections, and the values of these: first one structure for each node.
    fn projections(&mut self) -> Option<(Vec<u32>, Vec<Slot>, Vec<Link>)> {
        let (program, store) = (self.program, &mut self.solver.store);
        self.tree_nodes.retain(|&(_, node)| {
            let node = store.find(node);
            let mut attributes = store.range(node).map(|edge| store.edges[edge].attribute());
            attributes
                .any(|one| program.is(one, attribute::PROJECTION) && !program.is(one, attribute::INTERNAL))
        });
        if self.tree_nodes.is_empty() {
            return None;
        }
        let mut numbering = Numbering::new(store.nodes.len());
        self.tree_nodes.iter().for_each(|&(_, node)| numbering.add(store.find(node)));
        numbering.fill(&mut self.solver, program);
        Some((self.tree_nodes.iter().map(|node| node.0).collect(), numbering.slots, numbering.links))
    }

    pub fn is_optimal(&self) -> bool {
        self.forest.admits(self.program, &self.solver.marks, Among::Optimal)
    }

    /// The f-description. Variables that the solution identifies get one name.
    #[inline]
    fn equations(&mut self) -> Vec<Equation> {
        self.solver.trace.take().map_or_else(Vec::new, |trace| self.traced_equations(trace))
    }

    fn traced_equations(&mut self, trace: Box<Trace>) -> Vec<Equation> {
        let mut categories = 0;
        let count = |value: &Option<Value>| value.map(|_| (categories += 1, categories).1);
        let numbers: Vec<Option<usize>> = self.values.iter().map(count).collect();
        let mut variables: FxHashMap<Value, usize> = FxHashMap::default();
        let mut uses: Vec<&Use> =
            trace.uses.iter().filter(|used| Shown::is_equation(self.program, &used.schema)).collect();
        uses.sort_by_key(|used| used.site.mother);
        let equation = |used: &Use| {
            let stem = used.site.daughter.map_or("", |word| self.label(word)).to_owned();
            let mut name = |base: &Base| {
                let node = match base {
                    Base::Up => Some(used.site.mother),
                    Base::Down => used.site.daughter,
                    _ => None,
                };
                if let Some(number) = node.and_then(|node| numbers[node]) {
                    return format!("f{number}");
                }
                let value = used
                    .bindings
                    .iter()
                    .find(|binding| binding.0 == *base)
                    .map_or(Value::WILD, |binding| binding.1);
                let next = variables.len() + 1;
                format!("x{}", variables.entry(self.solver.store.find(value)).or_insert(next))
            };
            let text = Shown::new(self.program, &stem, Names::Variables(&mut name)).schema(&used.schema);
            Equation { text, location: self.program.location(used.origin), node: used.site.mother }
        };
        let equations = uses.into_iter().map(equation).collect();
        self.solver.trace = Some(trace);
        equations
    }
}

impl Solver {
    /// A value in a word or two.
    pub(crate) fn describe(&mut self, value: Value) -> String {
        if let Some(symbol) = self.store.symbol(value) {
            let instance = if self.store.has(value, Flags::INSTANCE) { "_" } else { "" };
            format!("{}{instance}", self.name(symbol))
        } else if value == Value::WILD {
            "≠".to_owned()
        } else if let Some(trace) = self.trace.as_ref().filter(|_| self.store.has(value, Flags::CLASH)) {
            let [left, right] = trace.clashes[self.store[value].symbol() as usize];
            format!("{}≠{}", self.describe(left), self.describe(right))
        } else if self.store.has(value, Flags::FORM) {
            format!("'{}'", self.form_name(value))
        } else {
            (if self.store.has(value, Flags::SET) { "{…}" } else { "[…]" }).to_owned()
        }
    }

    pub(crate) fn form_name(&mut self, form: Value) -> String {
        let name = self.store.get(form, self.program.known.name).and_then(|name| self.store.symbol(name));
        name.map_or("_", |name| self.name(name)).to_owned()
    }
}
