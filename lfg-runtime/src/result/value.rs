//! Handles to the parts of an f-structure.

use super::{FStructure, FormData, Link, Slot, ValueData};
use std::fmt;
use std::hash::{Hash, Hasher};

/// An atom, a semantic form, a structure or a set inside an [`FStructure`].
///
/// Two handles are equal when they are the very same value, so `==` tests for sharing. To compare atoms,
/// compare what [`Value::atom`] returns.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    owner: &'a FStructure,
    id: usize,
}

impl<'a> Value<'a> {
    pub(crate) fn new(owner: &'a FStructure, id: usize) -> Self {
        Value { owner, id }
    }

    #[inline]
    fn slot(self) -> Slot {
        self.owner.slots[self.id]
    }

    /// Its attributes, and its members.
    #[inline]
    fn links(self) -> (&'a [Link], &'a [Link]) {
        let Slot::Structure { start, attributes, members } = self.slot() else { return (&[], &[]) };
        self.owner.links[start as usize..][..(attributes + members) as usize].split_at(attributes as usize)
    }

    pub(crate) fn data(self) -> ValueData {
        match (self.atom(), self.form()) {
            (Some(name), _) => ValueData::Atom(name.to_owned()),
            (_, Some(form)) => ValueData::Form(form.data()),
            _ => ValueData::Structure {
                attributes: self.attributes().map(|(name, value)| (name.to_owned(), value.id)).collect(),
                members: self.members().map(Value::id).collect(),
            },
        }
    }

    /// The value's number in its f-structure, from 0 at the root.
    pub fn id(self) -> usize {
        self.id
    }

    /// The value of an attribute. What a set distributes is found on its members, not on the set.
    pub fn get(self, attribute: impl AsRef<str>) -> Option<Value<'a>> {
        let attribute = attribute.as_ref();
        self.attributes().find(|&(name, _)| name == attribute).map(|(_, value)| value)
    }

    /// The value at the end of a path, such as `["SUBJ", "NUM"]`.
    pub fn path(self, attributes: impl IntoIterator<Item: AsRef<str>>) -> Option<Value<'a>> {
        attributes.into_iter().try_fold(self, Value::get)
    }

    /// The atom's name, if this is an atom. An instantiated symbol keeps its final `_`.
    pub fn atom(self) -> Option<&'a str> {
        if let Slot::Atom(name) = self.slot() { Some(self.owner.names.get(name)) } else { None }
    }

    /// The semantic form, if this is one.
    pub fn form(self) -> Option<Form<'a>> {
        let Slot::Form { name, start, thematic, others, instance } = self.slot() else { return None };
        let (links, thematic) = (&self.owner.links[start as usize..], usize::from(thematic));
        Some(Form {
            owner: self.owner,
            name,
            links: &links[..thematic + usize::from(others)],
            thematic,
            instance,
        })
    }

    /// The semantic form that is this structure's `PRED`.
    pub fn pred(self) -> Option<Form<'a>> {
        self.get("PRED")?.form()
    }

    /// The attributes with their values. A projection is an attribute whose name ends in `::`.
    pub fn attributes(self) -> impl ExactSizeIterator<Item = (&'a str, Value<'a>)> {
        self.links()
            .0
            .iter()
            .map(move |link| (self.owner.names.get(link.name), Value { id: link.value as usize, ..self }))
    }

    /// The members, if this is a set.
    pub fn members(self) -> impl ExactSizeIterator<Item = Value<'a>> {
        self.links().1.iter().map(move |link| Value { id: link.value as usize, ..self })
    }

    /// Whether this has members. A set may have attributes too, as a coordination has its `CONJ`.
    pub fn is_set(self) -> bool {
        self.members().len() > 0
    }

    /// False for a placeholder that nothing filled, as after `(↑ A)=(↑ B)` alone.
    pub fn is_defined(self) -> bool {
        !matches!(self.slot(), Slot::Structure { attributes: 0, members: 0, .. })
    }

    /// A copy of this value and of all that it leads to.
    pub fn to_fstructure(self) -> FStructure {
        let values = super::unify::collect(self.id, |id| id, |id| Value { id, ..self }.data());
        FStructure::from_data(values, self.owner.functions())
    }

    /// The governable function that leads to `argument`, or the two in a row, as in `ON OBJ`.
    #[doc(hidden)]
    pub fn function_of(self, argument: Value<'a>) -> Option<String> {
        let is_function = |(name, _): &(&str, Value)| self.owner.is_governable(name);
        let last = |holder: Value<'a>| {
            holder.attributes().filter(is_function).find(|&(_, part)| part == argument).map(|(name, _)| name)
        };
        let mut inner = self.attributes().filter(is_function);
        let nested = || inner.find_map(|(name, part)| Some(format!("{name} {}", last(part)?)));
        last(self).map(String::from).or_else(nested)
    }
}

impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.owner, other.owner) && self.id == other.id
    }
}

impl Eq for Value<'_> {}

impl Hash for Value<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Value").field(&self.id).field(&self.data()).finish()
    }
}

/// A semantic form, such as `'SEEM<(↑ VCOMP)>(↑ SUBJ)'`.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    owner: &'a FStructure,
    name: u32,
    links: &'a [Link],
    thematic: usize,
    instance: u32,
}

impl<'a> Form<'a> {
    /// The predicate's name: `SEEM`.
    pub fn name(self) -> &'a str {
        self.owner.names.get(self.name)
    }

    /// The thematic arguments, which are written inside `< >`. A suppressed one is `None`.
    pub fn arguments(self) -> impl ExactSizeIterator<Item = Option<Value<'a>>> {
        self.values(&self.links[..self.thematic])
    }

    /// The arguments that are written after `>`.
    pub fn nonthematic(self) -> impl ExactSizeIterator<Item = Option<Value<'a>>> {
        self.values(&self.links[self.thematic..])
    }

    /// A number that no other form of the analysis has, and that rises with the position of the word.
    pub fn instance(self) -> usize {
        self.instance as usize
    }

    fn values(self, links: &'a [Link]) -> impl ExactSizeIterator<Item = Option<Value<'a>>> {
        links.iter().map(move |link| link.as_argument().map(|id| Value::new(self.owner, id)))
    }

    fn data(self) -> FormData {
        let mut thematic: Vec<Option<usize>> = self.links.iter().map(|link| link.as_argument()).collect();
        let nonthematic = thematic.split_off(self.thematic);
        FormData { name: self.name().to_owned(), thematic, nonthematic, instance: self.instance() }
    }
}

impl fmt::Debug for Form<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.data().fmt(f)
    }
}
