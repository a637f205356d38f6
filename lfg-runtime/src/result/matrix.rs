//! Unfolds an f-structure's graph into the nested cells that every format draws.
//!
//! Each value is written out once, at its shallowest place, and is a tag elsewhere, so the output grows
//! with the graph and not with its paths. Nesting is bounded, so a format may recurse over the cells.

use super::{FStructure, Form, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::collections::hash_map::Entry;

/// A structure nested deeper than this is tagged, and continued in a matrix of its own.
const MAX_DEPTH: usize = 16;

/// One occurrence of a value.
pub struct Cell<'a> {
    pub value: Value<'a>,
    /// From 1, in reading order, for a value that is mentioned more than once.
    pub tag: Option<usize>,
    pub content: Content<'a>,
}

pub enum Content<'a> {
    Atom(&'a str),
    Form(FormCell<'a>),
    /// The value is written out at another cell with the same tag.
    Elsewhere,
    Structure {
        rows: Vec<(&'a str, Cell<'a>)>,
        members: Vec<Cell<'a>>,
    },
}

pub struct FormCell<'a> {
    pub name: &'a str,
    pub thematic: Vec<Argument>,
    pub nonthematic: Vec<Argument>,
}

/// How a semantic form mentions an argument.
pub enum Argument {
    /// A path from the structure that holds the form, an atom, or `NULL`.
    Name(String),
    Tag(usize),
}

/// The root's matrix, then those that continue it, then those that are not connected to it.
pub fn of_fstructure(fstructure: &FStructure) -> Vec<Cell<'_>> {
    let mut plan = Plan::default();
    plan.place(fstructure.root());
    let parts = |value| rows(value).into_iter().map(|(_, part)| part).chain(Value::members(value));
    let contained: FxHashSet<Value> = fstructure.values().flat_map(parts).collect();
    let structures = || fstructure.values().filter(|value| value.attributes().len() > 0 || value.is_set());
    // What only a cycle contains is left for the second round.
    for value in structures().filter(|value| !contained.contains(value)).chain(structures()) {
        plan.place(value);
    }
    plan.cells()
}

/// The value's matrix, then those that continue it.
pub fn of_value(value: Value<'_>) -> Vec<Cell<'_>> {
    let mut plan = Plan::default();
    plan.place(value);
    plan.cells()
}

/// The attributes in reading order: semantic forms, features, arguments in their form's order, the rest.
fn rows(value: Value<'_>) -> Vec<(&str, Value<'_>)> {
    let arguments: Vec<Value> = value.pred().into_iter().flat_map(arguments).collect();
    let mut rows: Vec<_> = value.attributes().collect();
    rows.sort_by_key(|&(name, part)| {
        let rank = match arguments.iter().position(|&argument| argument == part) {
            _ if name == "PRED" || part.form().is_some() => 0,
            _ if part.atom().is_some() => 1,
            Some(position) => 2 + position,
            None => usize::MAX,
        };
        (rank, name)
    });
    rows
}

fn arguments(form: Form<'_>) -> impl Iterator<Item = Value<'_>> {
    form.arguments().chain(form.nonthematic()).flatten()
}

/// A structure and one of its attributes, or with `None`, its members.
type Place<'a> = (Value<'a>, Option<&'a str>);

#[derive(Default)]
struct Plan<'a> {
    tops: Vec<Value<'a>>,
    /// Where each value is written out; `None` for the top of a matrix.
    homes: FxHashMap<Value<'a>, Option<Place<'a>>>,
    shared: FxHashSet<Value<'a>>,
    forms: Vec<(Value<'a>, Form<'a>)>,
    tags: FxHashMap<Value<'a>, usize>,
}

impl<'a> Plan<'a> {
    /// Finds a home for `top` and for all that it leads to.
    fn place(&mut self, top: Value<'a>) {
        let mut next_form = self.forms.len();
        self.place_parts(top);
        while let Some(&(_, form)) = self.forms.get(next_form) {
            arguments(form).filter(|value| value.atom().is_none()).for_each(|value| self.place_parts(value));
            next_form += 1;
        }
    }

    fn place_parts(&mut self, top: Value<'a>) {
        if self.homes.contains_key(&top) {
            return;
        }
        self.homes.insert(top, None);
        self.tops.push(top);
        let mut queue = VecDeque::from([(top, 0)]);
        while let Some((value, depth)) = queue.pop_front() {
            self.forms.extend(value.form().map(|form| (value, form)));
            let rows = rows(value).into_iter().map(|(name, part)| (Some(name), part));
            for (name, part) in rows.chain(value.members().map(|member| (None, member))) {
                if part.atom().is_some() {
                    continue;
                }
                match self.homes.entry(part) {
                    Entry::Occupied(_) => {
                        self.shared.insert(part);
                    }
                    Entry::Vacant(home) if depth < MAX_DEPTH || part.form().is_some() => {
                        home.insert(Some((value, name)));
                        queue.push_back((part, depth + 1));
                    }
                    Entry::Vacant(home) => {
                        home.insert(None);
                        self.shared.insert(part);
                        self.tops.push(part);
                        queue.push_back((part, 0));
                    }
                }
            }
        }
    }

    /// The path to `argument` from the structure that holds `form`: its function, or else its only path.
    fn path(&self, form: Value<'a>, argument: Value<'a>) -> Option<String> {
        let (holder, _) = self.homes[&form]?;
        if let Some(function) = holder.function_of(argument) {
            return Some(function);
        }
        let (mut steps, mut value) = (Vec::new(), argument);
        while value != holder || steps.is_empty() {
            let (parent, name) = self.homes[&value].filter(|_| !self.shared.contains(&value))?;
            steps.push(name?);
            value = parent;
        }
        steps.reverse();
        Some(steps.join(" "))
    }

    fn cells(mut self) -> Vec<Cell<'a>> {
        let all = self.forms.iter().flat_map(|&(value, form)| arguments(form).map(move |part| (value, part)));
        let pathless = all.filter(|&(form, part)| part.atom().is_none() && self.path(form, part).is_none());
        let pathless: Vec<Value> = pathless.map(|(_, part)| part).collect();
        self.shared.extend(pathless);
        std::mem::take(&mut self.tops).into_iter().map(|top| self.cell(top, None)).collect()
    }

    fn tag(&mut self, value: Value<'a>) -> usize {
        let next = self.tags.len() + 1;
        *self.tags.entry(value).or_insert(next)
    }

    fn cell(&mut self, value: Value<'a>, place: Option<Place<'a>>) -> Cell<'a> {
        let tag = self.shared.contains(&value).then(|| self.tag(value));
        let content = if let Some(atom) = value.atom() {
            Content::Atom(atom)
        } else if self.homes[&value] != place {
            Content::Elsewhere
        } else if let Some(form) = value.form() {
            let thematic = form.arguments().map(|slot| self.argument(value, slot)).collect();
            let nonthematic = form.nonthematic().map(|slot| self.argument(value, slot)).collect();
            Content::Form(FormCell { name: form.name(), thematic, nonthematic })
        } else {
            let row = |(name, part)| (name, self.cell(part, Some((value, Some(name)))));
            let rows = rows(value).into_iter().map(row).collect();
            let members = value.members().map(|member| self.cell(member, Some((value, None)))).collect();
            Content::Structure { rows, members }
        };
        Cell { value, tag, content }
    }

    fn argument(&mut self, form: Value<'a>, slot: Option<Value<'a>>) -> Argument {
        let Some(value) = slot else { return Argument::Name("NULL".into()) };
        match value.atom().map(String::from).or_else(|| self.path(form, value)) {
            Some(name) => Argument::Name(name),
            None => Argument::Tag(self.tag(value)),
        }
    }
}
