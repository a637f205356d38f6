//! Unfolds an f-structure's graph into the nested cells that every format draws.
//!
//! Each value is written out once, at its shallowest place, and is a tag elsewhere, so the output grows
//! with the graph and not with its paths. Nesting is bounded, so a format may recurse over the cells.

use super::{FStructure, Form, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::collections::hash_map::Entry;

/// A structure nested deeper than this is tagged, and continued in a matrix of its own.
pub const MAX_DEPTH: usize = 16;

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
    pub thematic: Vec<Argument<'a>>,
    pub nonthematic: Vec<Argument<'a>>,
}

/// How a semantic form mentions an argument.
pub enum Argument<'a> {
    /// A path from the structure that holds the form, an atom, or `NULL`.
    Name(String),
    Tag(usize),
    /// A part of a complex predicate, with its tag if it is mentioned again.
    Form(Option<usize>, FormCell<'a>),
}

/// A stretch of a semantic form as it is printed.
pub enum Token<'a> {
    Name(&'a str),
    Tag(usize),
    /// Around the whole, and around each form inside it.
    OpenQuote,
    CloseQuote,
    /// Around the thematic arguments.
    OpenAngle,
    CloseAngle,
    Comma,
}

impl FormCell<'_> {
    /// The form from left to right, with those inside it.
    pub fn tokens(&self) -> Vec<Token<'_>> {
        let mut tokens = vec![Token::OpenQuote, Token::Name(self.name)];
        if !self.thematic.is_empty() || !self.nonthematic.is_empty() {
            for (angle, arguments) in
                [(Token::OpenAngle, &self.thematic), (Token::CloseAngle, &self.nonthematic)]
            {
                tokens.push(angle);
                for (place, argument) in arguments.iter().enumerate() {
                    tokens.extend((place > 0).then_some(Token::Comma));
                    match argument {
                        Argument::Name(name) => tokens.push(Token::Name(name)),
                        Argument::Tag(tag) => tokens.push(Token::Tag(*tag)),
                        Argument::Form(tag, form) => {
                            tokens.extend(tag.map(Token::Tag).into_iter().chain(form.tokens()))
                        }
                    }
                }
            }
        }
        tokens.push(Token::CloseQuote);
        tokens
    }
}

/// How much of an f-structure is unfolded, and how.
#[derive(Clone, Copy)]
pub struct Unfolding<'u> {
    /// Whether an attribute with this value gets a row.
    pub shows: &'u dyn Fn(&str, Value) -> bool,
    /// Whether a complex predicate is one form with the others inside it.
    pub nests_forms: bool,
    /// Whether the structures from which restriction took those forms are shown as well.
    pub shows_sources: bool,
    /// At most [`MAX_DEPTH`].
    pub depth: usize,
}

impl Unfolding<'static> {
    /// For a reader.
    pub const PICTURE: Self =
        Unfolding { shows: &|_, _| true, nests_forms: true, shows_sources: false, depth: MAX_DEPTH };
    /// For a program: every value has a cell.
    const DATA: Self = Unfolding { nests_forms: false, shows_sources: true, ..Self::PICTURE };
}

impl Unfolding<'_> {
    /// The root's matrix, then those that continue it, then those that are not connected to it.
    pub fn fstructure(self, fstructure: &FStructure) -> Vec<Cell<'_>> {
        let mut plan = Plan::new(self);
        plan.place(fstructure.root());
        for value in unconnected(fstructure) {
            let is_shown = value.attributes().any(|(name, part)| (self.shows)(name, part)) || value.is_set();
            if is_shown && (self.shows_sources || !plan.is_source(value)) {
                plan.place(value);
            }
        }
        plan.cells()
    }

    /// The value's matrix, then those that continue it.
    pub fn value(self, value: Value<'_>) -> Vec<Cell<'_>> {
        let mut plan = Plan::new(self);
        plan.place(value);
        plan.cells()
    }
}

/// All of an f-structure, for a program.
pub fn of_fstructure(fstructure: &FStructure) -> Vec<Cell<'_>> {
    Unfolding::DATA.fstructure(fstructure)
}

/// All of a value, for a program.
pub fn of_value(value: Value<'_>) -> Vec<Cell<'_>> {
    Unfolding::DATA.value(value)
}

/// Structures from which all can be reached that the root does not lead to.
fn unconnected(fstructure: &FStructure) -> Vec<Value<'_>> {
    let contained: FxHashSet<Value> = fstructure.values().flat_map(parts).collect();
    let structures = || fstructure.values().filter(|value| value.attributes().len() > 0 || value.is_set());
    // What only a cycle contains is left for the second round.
    let candidates = structures().filter(|value| !contained.contains(value)).chain(structures());
    let (mut reached, mut tops) = (FxHashSet::default(), Vec::new());
    for top in [fstructure.root()].into_iter().chain(candidates) {
        tops.extend((!reached.contains(&top) && top != fstructure.root()).then_some(top));
        let mut pending = vec![top];
        while let Some(value) = pending.pop() {
            if reached.insert(value) {
                pending.extend(parts(value).chain(value.form().into_iter().flat_map(arguments)));
            }
        }
    }
    tops
}

fn parts(value: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    value.attributes().map(|(_, part)| part).chain(value.members())
}

/// The attributes in reading order: semantic forms, features, arguments in their form's order, the rest.
fn rows<'a>(value: Value<'a>, unfolding: Unfolding) -> Vec<(&'a str, Value<'a>)> {
    let arguments: Vec<Value> = value.pred().into_iter().flat_map(arguments).collect();
    let mut rows: Vec<_> = value.attributes().filter(|&(name, part)| (unfolding.shows)(name, part)).collect();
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

/// A structure and one of its attributes, or with `None`, its members or a form's arguments.
type Place<'a> = (Value<'a>, Option<&'a str>);

struct Plan<'a, 'u> {
    unfolding: Unfolding<'u>,
    tops: Vec<Value<'a>>,
    /// Where each value is written out; `None` for the top of a matrix.
    homes: FxHashMap<Value<'a>, Option<Place<'a>>>,
    shared: FxHashSet<Value<'a>>,
    forms: Vec<(Value<'a>, Form<'a>)>,
    /// The forms whose home is inside another, with the depth of that, until they are written.
    nested: FxHashMap<Value<'a>, usize>,
    tags: FxHashMap<Value<'a>, usize>,
}

impl<'a, 'u> Plan<'a, 'u> {
    fn new(unfolding: Unfolding<'u>) -> Self {
        let (tops, homes, shared, forms, nested, tags) = Default::default();
        Plan { unfolding, tops, homes, shared, forms, nested, tags }
    }

    /// Finds a home for `top` and for all that it leads to.
    fn place(&mut self, top: Value<'a>) {
        let mut next_form = self.forms.len();
        self.place_parts(top);
        while let Some(&(outer, form)) = self.forms.get(next_form) {
            let depth = self.nested.get(&outer).map_or(1, |depth| depth + 1);
            let nests = self.unfolding.nests_forms && depth < MAX_DEPTH;
            for value in arguments(form).filter(|value| value.atom().is_none()) {
                match value.form() {
                    _ if self.homes.contains_key(&value) => {}
                    Some(inner) if nests => {
                        self.homes.insert(value, Some((outer, None)));
                        self.nested.insert(value, depth);
                        self.forms.push((value, inner));
                    }
                    // A hidden function is still named.
                    _ if self.path(outer, value).is_some() => {}
                    _ => self.place_parts(value),
                }
            }
            next_form += 1;
        }
    }

    /// Whether the structure has a part of a complex predicate, and no structure that is not yet shown.
    fn is_source(&self, value: Value<'a>) -> bool {
        let is_known = |part: Value<'a>| part.atom().is_some() || self.homes.contains_key(&part);
        value.get("PRED").is_some_and(|form| self.nested.contains_key(&form))
            && rows(value, self.unfolding)
                .into_iter()
                .map(|(_, part)| part)
                .chain(value.members())
                .all(is_known)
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
            let rows = rows(value, self.unfolding).into_iter().map(|(name, part)| (Some(name), part));
            for (name, part) in rows.chain(value.members().map(|member| (None, member))) {
                if part.atom().is_some() {
                    continue;
                }
                match self.homes.entry(part) {
                    Entry::Occupied(_) => {
                        self.shared.insert(part);
                    }
                    Entry::Vacant(home) if depth < self.unfolding.depth || part.form().is_some() => {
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
        let mut holder = form;
        while holder.form().is_some() {
            (holder, _) = self.homes[&holder]?;
        }
        if let Some(function) = holder.function_of(argument) {
            return Some(function);
        }
        let (mut steps, mut value) = (Vec::new(), argument);
        while value != holder || steps.is_empty() {
            let (parent, name) = (*self.homes.get(&value)?).filter(|_| !self.shared.contains(&value))?;
            steps.push(name?);
            value = parent;
        }
        steps.reverse();
        Some(steps.join(" "))
    }

    fn cells(mut self) -> Vec<Cell<'a>> {
        let all = self.forms.iter().flat_map(|&(value, form)| arguments(form).map(move |part| (value, part)));
        let pathless = all.filter(|&(form, part)| part.atom().is_none() && self.path(form, part).is_none());
        // The first mention of a nested form is the form itself.
        let mut unmentioned = self.nested.clone();
        let pathless: Vec<Value> =
            pathless.map(|(_, part)| part).filter(|part| unmentioned.remove(part).is_none()).collect();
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
            Content::Form(self.form(value, form))
        } else {
            let rows = rows(value, self.unfolding);
            let row = |(name, part)| (name, self.cell(part, Some((value, Some(name)))));
            let rows = rows.into_iter().map(row).collect();
            let members = value.members().map(|member| self.cell(member, Some((value, None)))).collect();
            Content::Structure { rows, members }
        };
        Cell { value, tag, content }
    }

    fn form(&mut self, value: Value<'a>, form: Form<'a>) -> FormCell<'a> {
        let thematic = form.arguments().map(|slot| self.argument(value, slot)).collect();
        let nonthematic = form.nonthematic().map(|slot| self.argument(value, slot)).collect();
        FormCell { name: form.name(), thematic, nonthematic }
    }

    fn argument(&mut self, form: Value<'a>, slot: Option<Value<'a>>) -> Argument<'a> {
        let Some(value) = slot else { return Argument::Name("NULL".into()) };
        if let Some(inner) = value.form()
            && self.homes.get(&value) == Some(&Some((form, None)))
            && self.nested.remove(&value).is_some()
        {
            let tag = self.shared.contains(&value).then(|| self.tag(value));
            return Argument::Form(tag, self.form(value, inner));
        }
        match value.atom().map(String::from).or_else(|| self.path(form, value)) {
            Some(name) => Argument::Name(name),
            None => Argument::Tag(self.tag(value)),
        }
    }
}
