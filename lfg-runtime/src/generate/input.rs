//! The f-structure to generate from, in the grammar's symbols and with a number for each fact.

use super::index::Index;
use super::options::Options;
use super::table::NONE;
use crate::program::{MEMBER, Program, Symbol, attribute};
use crate::strings::Strings;
use crate::{FStructure, Value};
use std::ops::Range;

/// What a designator stands for. All but the first two are values that the input does not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Val {
    Atom(Symbol),
    /// A structure or semantic form of the input.
    Node(u32),
    /// The different values that an attribute has in the members of a set.
    Each(u32),
    /// The value of an attribute that the grammar may add.
    Added(u32),
    /// A value outside the input of which something is kept, by its number in a store.
    Outer(u32),
    /// Some value that has nothing to do with the input, and of which nothing is kept.
    Void,
    /// As `Void`, but inside an added attribute, where there may be no `PRED`.
    Unnamed,
    /// The value of a function that nothing can govern, which must stay empty.
    Empty,
}

impl Val {
    pub fn is_outside(self) -> bool {
        !matches!(self, Val::Atom(_) | Val::Node(_) | Val::Each(_))
    }
}

/// An attribute or a member. Its number is that of the fact that it is there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub holder: u32,
    pub attribute: Symbol,
    pub value: Val,
    /// For an instantiated symbol, the resource that only one schema may use, and the instance.
    pub instance: Option<(u32, usize)>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Node {
    /// The attributes, and from `first_member` on the members.
    pub edges: Range<u32>,
    pub first_member: u32,
    pub form: Option<Form>,
    /// For a form or a member, the resource that only one schema may use.
    pub resource: Option<u32>,
    pub is_defined: bool,
    /// How many edges lead to it; the root has one more.
    pub holders: u32,
    /// Only the arguments of forms lead to it from the root.
    pub is_orphan: bool,
    /// Its [`Value::id`].
    pub id: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Form {
    pub name: Symbol,
    pub thematic: usize,
    pub arguments: Vec<Option<Val>>,
}

pub(super) struct Input {
    pub root: Val,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The edges and the resources.
    pub facts: u32,
    /// Some node leads to itself. It is looked for only if the grammar copies.
    pub is_cyclic: bool,
    /// The names that the grammar lacks, numbered after its symbols.
    names: Strings,
}

impl Node {
    pub fn members(&self) -> Range<u32> {
        self.first_member..self.edges.end
    }

    pub fn is_set(&self) -> bool {
        self.first_member < self.edges.end
    }
}

impl Input {
    pub fn new(program: &Program, index: &Index, fstructure: &FStructure, options: &Options) -> Input {
        let size = fstructure.values().len();
        let (nodes, edges) = (Vec::with_capacity(size / 2), Vec::with_capacity(size + 8));
        let input =
            Input { root: Val::Void, nodes, edges, facts: 0, is_cyclic: false, names: Strings::default() };
        let mut reader = Reader { program, index, input, numbers: vec![NONE; size], is_orphan: false };
        reader.input.root = reader.value(fstructure.root()).0;
        // The arguments are read late, so that what only they lead to is known.
        let (mut next, mut next_form) = (0, 0);
        while let Some(node) = reader.input.nodes.get(next).or(reader.input.nodes.get(next_form)) {
            let Some(value) = fstructure.value(node.id) else { break };
            if next < reader.input.nodes.len() {
                reader.structure(next, value, options);
                next += 1;
            } else {
                reader.is_orphan = true;
                reader.form(next_form, value);
                next_form += 1;
            }
        }
        reader.input.number_resources();
        reader.input.is_cyclic = index.copies && reader.input.has_cycle();
        reader.input
    }

    fn has_cycle(&self) -> bool {
        let parts = |node: usize| {
            let node = &self.nodes[node];
            let arguments = node.form.iter().flat_map(|form| form.arguments.iter().flatten().copied());
            let values = node.edges.clone().map(|edge| self.edge(edge).value).chain(arguments);
            values.filter_map(|value| if let Val::Node(part) = value { Some(part as usize) } else { None })
        };
        let mut holders = vec![0; self.nodes.len()];
        (0..self.nodes.len()).flat_map(parts).for_each(|part| holders[part] += 1);
        let mut free: Vec<usize> = (0..self.nodes.len()).filter(|&node| holders[node] == 0).collect();
        while let Some(node) = free.pop() {
            for part in parts(node) {
                holders[part] -= 1;
                free.extend((holders[part] == 0).then_some(part));
            }
        }
        holders.iter().any(|&left| left > 0)
    }

    fn number_resources(&mut self) {
        let mut next = self.edges.len() as u32;
        let mut fact = || (next += 1, next - 1).1;
        if let Val::Node(root) = self.root {
            self.nodes[root as usize].holders += 1;
        }
        for edge in &mut self.edges {
            edge.instance.iter_mut().for_each(|instance| instance.0 = fact());
            if let Val::Node(node) = edge.value {
                let node = &mut self.nodes[node as usize];
                node.holders += 1;
                if edge.attribute == MEMBER && node.form.is_none() && node.resource.is_none() {
                    node.resource = Some(fact());
                }
            }
        }
        self.nodes
            .iter_mut()
            .filter(|node| node.form.is_some())
            .for_each(|node| node.resource = Some(fact()));
        self.facts = next;
    }

    pub fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    pub fn edge(&self, edge: u32) -> &Edge {
        &self.edges[edge as usize]
    }

    pub fn form(&self, value: Val) -> Option<&Form> {
        let Val::Node(node) = value else { return None };
        self.node(node).form.as_ref()
    }

    #[inline]
    pub fn find(&self, node: u32, attribute: Symbol) -> Option<u32> {
        let node = self.node(node);
        (node.edges.start..node.first_member).find(|&edge| self.edge(edge).attribute == attribute)
    }

    /// The facts that a sentence must supply.
    pub fn required(&self) -> impl Iterator<Item = u32> {
        // An argument that is reached through a set is a copy of what the members were given.
        let has_sets = self.nodes.iter().any(Node::is_set);
        let structures = self.nodes.iter().filter(move |node| !(node.is_orphan && has_sets));
        let forms = self.nodes.iter().filter(|node| node.form.is_some()).filter_map(|node| node.resource);
        structures.flat_map(|node| node.edges.clone()).chain(forms)
    }

    /// The facts that no two schemata may supply.
    pub fn resources(&self) -> Range<u32> {
        self.edges.len() as u32..self.facts
    }

    pub fn symbol(&mut self, program: &Program, name: &str) -> Symbol {
        program.symbols.find(name).unwrap_or_else(|| program.symbols.len() as u32 + self.names.intern(name))
    }

    pub fn name<'a>(&'a self, program: &'a Program, symbol: Symbol) -> &'a str {
        match symbol.checked_sub(program.symbols.len() as u32) {
            _ if symbol == MEMBER => "$",
            Some(own) => self.names.get(own),
            None => program.symbols.get(symbol),
        }
    }
}

struct Reader<'a> {
    program: &'a Program,
    index: &'a Index,
    input: Input,
    numbers: Vec<u32>,
    is_orphan: bool,
}

impl Reader<'_> {
    /// The value, and whether it is an instantiated symbol.
    fn value(&mut self, value: Value<'_>) -> (Val, bool) {
        if let Some(name) = value.atom() {
            let bare = name.strip_suffix('_').and_then(|bare| self.program.symbols.find(bare));
            return match bare.filter(|bare| self.index.instances.contains(bare)) {
                Some(symbol) => (Val::Atom(symbol), true),
                None => (Val::Atom(self.input.symbol(self.program, name)), false),
            };
        }
        if self.numbers[value.id()] == NONE {
            self.numbers[value.id()] = self.input.nodes.len() as u32;
            self.input.nodes.push(Node { id: value.id(), is_orphan: self.is_orphan, ..Node::default() });
        }
        (Val::Node(self.numbers[value.id()]), false)
    }

    fn edge(&mut self, holder: usize, attribute: Symbol, part: Value<'_>) {
        let (value, is_instance) = self.value(part);
        let instance = is_instance.then(|| (0, part.id()));
        self.input.edges.push(Edge { holder: holder as u32, attribute, value, instance });
    }

    fn structure(&mut self, node: usize, value: Value<'_>, options: &Options) {
        let (start, mut is_defined) =
            (self.input.edges.len() as u32, value.is_set() || value.form().is_some());
        for (name, part) in value.attributes().filter(|(name, _)| !options.drops(name)) {
            let symbol = self.input.symbol(self.program, name);
            is_defined |= !self.program.is(symbol, attribute::PROJECTION);
            self.edge(node, symbol, part);
        }
        let first_member = self.input.edges.len() as u32;
        value.members().for_each(|member| self.edge(node, MEMBER, member));
        let node = &mut self.input.nodes[node];
        (node.edges, node.first_member, node.is_defined) =
            (start..self.input.edges.len() as u32, first_member, is_defined);
    }

    fn form(&mut self, node: usize, value: Value<'_>) {
        let Some(form) = value.form() else { return };
        let arguments =
            form.arguments().chain(form.nonthematic()).map(|slot| slot.map(|one| self.value(one).0));
        let (arguments, name) = (arguments.collect(), self.input.symbol(self.program, form.name()));
        self.input.nodes[node].form = Some(Form { name, thematic: form.arguments().len(), arguments });
    }
}
