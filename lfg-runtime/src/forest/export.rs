//! Turns a replay into an owned analysis.

use super::replay::Replay;
use crate::program::show::{Names, Shown};
use crate::program::{Base, MEMBER, Origin, Symbol, attribute};
use crate::result::{FormData, ValueData};
use crate::solver::store::flag;
use crate::solver::trace::Use;
use crate::solver::{Solver, Value};
use crate::{Analysis, Equation, FStructure, Location, Tree};
use rustc_hash::FxHashMap;

/// The values of an f-structure, numbered as they are met.
#[derive(Default)]
pub(crate) struct Numbering {
    pub numbers: FxHashMap<Value, usize>,
    queue: Vec<Value>,
    /// The governable functions met.
    governable: Vec<String>,
}

impl Numbering {
    fn number(&mut self, solver: &mut Solver, value: Value) -> usize {
        let (value, next) = (solver.store.find(value), self.queue.len());
        // Atoms are never shared: each use is a value of its own.
        let number = if value.is_atom() { next } else { *self.numbers.entry(value).or_insert(next) };
        if number == next {
            self.queue.push(value);
        }
        number
    }
}

impl Replay<'_> {
    pub fn export(&mut self) -> (Analysis, Numbering) {
        let (mut numbering, mut values) = (Numbering::default(), Vec::new());
        let mut nodes = self.nodes.clone();
        for (index, node) in nodes.iter_mut().enumerate() {
            node.value = self.values[index].map(|value| numbering.number(&mut self.solver, value));
            while let Some(&value) = numbering.queue.get(values.len()) {
                values.push(self.value(value, &mut numbering));
            }
        }
        let mut forms: Vec<&mut FormData> = values
            .iter_mut()
            .filter_map(|value| if let ValueData::Form(form) = value { Some(form) } else { None })
            .collect();
        forms.sort_by_key(|form| form.instance);
        forms.into_iter().zip(1..).for_each(|(form, instance)| form.instance = instance);
        let marks = self.solver.marks.iter().map(|&mark| &self.program.marks[mark as usize]);
        let analysis = Analysis {
            sentence: self.sentence.to_owned(),
            tree: Tree { nodes },
            fstructure: FStructure { values, governable: std::mem::take(&mut numbering.governable) },
            ungrammatical: marks.clone().any(|mark| mark.ungrammatical),
            marks: marks.map(|mark| self.program.symbols.get(mark.name).to_owned()).collect(),
            optimal: self.is_optimal,
            equations: self.equations(),
        };
        (analysis, numbering)
    }

    fn value(&mut self, value: Value, numbering: &mut Numbering) -> ValueData {
        let (solver, program) = (&mut self.solver, self.program);
        if value.is_atom() || solver.store.has(value, flag::SYMBOL | flag::CLASH) {
            return ValueData::Atom(solver.describe(value));
        } else if solver.store.has(value, flag::FORM) {
            let arities = solver.store[value].payload[0] as usize;
            let name = solver.form_name(value);
            let mut arguments = |parts: &[Symbol]| {
                let argument =
                    |&part| solver.store.get(value, part).map(|found| numbering.number(solver, found));
                parts.iter().map(argument).collect()
            };
            let thematic = arguments(&program.known.thematic[..arities >> 16]);
            let nonthematic = arguments(&program.known.nonthematic[..arities & 0xffff]);
            return ValueData::Form(FormData { name, thematic, nonthematic, instance: value.index() });
        }
        let mut edges = solver.store.edges_of(value).to_vec();
        edges.retain(|edge| {
            let attribute = edge.attribute();
            attribute != MEMBER
                && !program.is(attribute, attribute::INTERNAL)
                && !solver.distributes(value, attribute)
        });
        edges.sort_by_key(|edge| edge.attribute() != program.known.pred);
        for edge in edges.iter().filter(|edge| program.is(edge.attribute(), attribute::GOVERNABLE)) {
            let name = solver.name(edge.attribute());
            if !numbering.governable.iter().any(|known| known == name) {
                numbering.governable.push(name.to_owned());
            }
        }
        let attributes = edges
            .iter()
            .map(|edge| (solver.name(edge.attribute()).to_owned(), numbering.number(solver, edge.value)));
        let attributes = attributes.collect();
        let members = solver.store.members(value).into_iter().map(|member| numbering.number(solver, member));
        ValueData::Structure { attributes, members: members.collect() }
    }

    pub fn location(&self, origin: Origin) -> Location {
        Location {
            file: self.program.files.get(origin.file as usize).cloned().unwrap_or_default(),
            line: origin.line,
        }
    }

    /// The f-description. Variables that the solution identifies get one name.
    fn equations(&mut self) -> Vec<Equation> {
        let Some(trace) = self.solver.trace.take() else { return Vec::new() };
        let mut categories = 0;
        let count = |value: &Option<Value>| value.map(|_| (categories += 1, categories).1);
        let numbers: Vec<Option<usize>> = self.values.iter().map(count).collect();
        let mut variables: FxHashMap<Value, usize> = FxHashMap::default();
        let mut uses: Vec<&Use> =
            trace.uses.iter().filter(|used| Shown::is_equation(self.program, &used.schema)).collect();
        uses.sort_by_key(|used| used.site.mother);
        let equation = |used: &Use| {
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
            let stem = used.site.daughter.map_or("", |word| &self.nodes[word].label);
            let text = Shown::new(self.program, stem, Names::Variables(&mut name)).schema(&used.schema);
            Equation { text, location: self.location(used.origin), node: used.site.mother }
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
            let instance = if self.store.has(value, flag::INSTANCE) { "_" } else { "" };
            format!("{}{instance}", self.name(symbol))
        } else if value == Value::WILD {
            "≠".to_owned()
        } else if self.store.has(value, flag::CLASH) {
            let [left, right] = self.store[value].payload.map(Value);
            format!("{}≠{}", self.describe(left), self.describe(right))
        } else if self.store.has(value, flag::FORM) {
            format!("'{}'", self.form_name(value))
        } else {
            (if self.store.has(value, flag::SET) { "{…}" } else { "[…]" }).to_owned()
        }
    }

    pub(crate) fn form_name(&mut self, form: Value) -> String {
        let name = self.store.get(form, self.program.known.name).and_then(|name| self.store.symbol(name));
        name.map_or("_", |name| self.name(name)).to_owned()
    }
}
