//! F-structure.

use super::{Spellings, Value};
use crate::program::Symbol;
use crate::strings::Strings;
use std::fmt;

/// An f-structure. It may be re-entrant and cyclic.
///
/// It owns its values, and lends each as a [`Value`]. It is displayed as an attribute-value matrix in
/// which a shared value is written once and tagged `#1`, `#2`, … wherever it occurs.
#[derive(Clone)]
pub struct FStructure {
    /// The root is first. Values that only a tree node leads to are here too.
    pub(crate) slots: Vec<Slot>,
    pub(crate) links: Vec<Link>,
    pub(crate) names: Spellings,
    /// The governable functions, by which a form's arguments are named, where no grammar says.
    pub(crate) governable: Vec<String>,
}

/// A value as it is stored. Its links stand together, from `start` on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Slot {
    Atom(Symbol),
    Form { name: Symbol, start: u32, thematic: u16, others: u16, instance: u32 },
    Structure { start: u32, attributes: u32, members: u32 },
}

/// An attribute with its value, a member, or an argument.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub name: Symbol,
    pub value: u32,
}

impl Link {
    /// An argument has no name, so that field says whether it is there at all.
    #[inline]
    pub fn argument(value: Option<u32>) -> Link {
        Link { name: Symbol::from(value.is_some()), value: value.unwrap_or(0) }
    }

    pub fn as_argument(self) -> Option<usize> {
        (self.name != 0).then_some(self.value as usize)
    }
}

/// A value in the form in which it is edited.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ValueData {
    /// An instantiated symbol keeps its final `_`.
    Atom(String),
    Form(FormData),
    /// With no attributes and no members, a placeholder that nothing filled. A projection is an
    /// attribute whose name ends in `::`. Attributes that a set distributes stand on its members only.
    Structure {
        attributes: Vec<(String, usize)>,
        members: Vec<usize>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FormData {
    pub name: String,
    /// `None` is a suppressed argument.
    pub thematic: Vec<Option<usize>>,
    pub nonthematic: Vec<Option<usize>>,
    /// Distinct for each form of an analysis, and rising with the position of its word.
    pub instance: usize,
}

impl FStructure {
    /// The outermost structure.
    pub fn root(&self) -> Value<'_> {
        Value::new(self, 0)
    }

    /// The value with this [`Value::id`].
    pub fn value(&self, id: usize) -> Option<Value<'_>> {
        (id < self.slots.len()).then(|| Value::new(self, id))
    }

    /// Every value, the root first, including those of nodes that no schema connects to the root.
    pub fn values(&self) -> impl ExactSizeIterator<Item = Value<'_>> {
        (0..self.slots.len()).map(|id| Value::new(self, id))
    }

    /// [`Value::get`] at the root.
    pub fn get(&self, attribute: impl AsRef<str>) -> Option<Value<'_>> {
        self.root().get(attribute)
    }

    /// [`Value::path`] from the root.
    pub fn path(&self, attributes: impl IntoIterator<Item: AsRef<str>>) -> Option<Value<'_>> {
        self.root().path(attributes)
    }

    /// Replaces the root, to which nothing may lead, by another value. The rest keep their numbers.
    #[doc(hidden)]
    pub fn with_root(self, id: usize) -> FStructure {
        let (mut values, governable) = self.to_data();
        values[0] = ValueData::Structure { attributes: Vec::new(), members: Vec::new() };
        values.swap(0, id);
        values
            .iter_mut()
            .flat_map(ValueData::links_mut)
            .filter(|link| **link == id)
            .for_each(|link| *link = 0);
        FStructure::from_data(values, governable)
    }

    pub(crate) fn is_governable(&self, attribute: &str) -> bool {
        self.names.is_governable(attribute) || self.governable.iter().any(|known| known == attribute)
    }

    /// Those of its attributes that are governable functions.
    pub(crate) fn functions(&self) -> Vec<String> {
        let mut names: Vec<&str> = self.values().flat_map(Value::attributes).map(|pair| pair.0).collect();
        names.sort_unstable();
        names.dedup();
        names.into_iter().filter(|name| self.is_governable(name)).map(str::to_owned).collect()
    }

    /// The values, the root first, and the governable functions.
    pub(crate) fn to_data(&self) -> (Vec<ValueData>, Vec<String>) {
        (self.values().map(Value::data).collect(), self.functions())
    }

    pub(crate) fn from_data(values: Vec<ValueData>, governable: Vec<String>) -> FStructure {
        let (mut names, mut links) = (Strings::default(), Vec::new());
        let mut slot = |value: ValueData| match (links.len() as u32, value) {
            (_, ValueData::Atom(name)) => Slot::Atom(names.intern(&name)),
            (start, ValueData::Form(form)) => {
                links.extend(form.slots().map(|slot| Link::argument(slot.map(|id| id as u32))));
                let [thematic, others] = [&form.thematic, &form.nonthematic].map(|slots| slots.len() as u16);
                Slot::Form {
                    name: names.intern(&form.name),
                    start,
                    thematic,
                    others,
                    instance: form.instance as u32,
                }
            }
            (start, ValueData::Structure { attributes, members }) => {
                links.extend(
                    attributes.iter().map(|(name, id)| Link { name: names.intern(name), value: *id as u32 }),
                );
                links.extend(members.iter().map(|&id| Link { name: 0, value: id as u32 }));
                Slot::Structure { start, attributes: attributes.len() as u32, members: members.len() as u32 }
            }
        };
        let slots = values.into_iter().map(&mut slot).collect();
        FStructure { slots, links, names: Spellings::own(names), governable }
    }
}

impl fmt::Debug for FStructure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (values, governable) = self.to_data();
        f.debug_struct("FStructure").field("values", &values).field("governable", &governable).finish()
    }
}

impl ValueData {
    /// The values that this one leads to: those of its attributes, its members and its arguments.
    pub(crate) fn links_mut(&mut self) -> Vec<&mut usize> {
        match self {
            ValueData::Atom(_) => Vec::new(),
            ValueData::Form(form) => {
                form.thematic.iter_mut().chain(&mut form.nonthematic).flatten().collect()
            }
            ValueData::Structure { attributes, members } => {
                attributes.iter_mut().map(|(_, value)| value).chain(members).collect()
            }
        }
    }

    /// Whether this is a semantic form or an instantiated symbol, which no other instance equals.
    pub(crate) fn is_instance(&self) -> bool {
        match self {
            ValueData::Atom(name) => name.len() > 1 && name.ends_with('_'),
            ValueData::Form(_) => true,
            ValueData::Structure { .. } => false,
        }
    }
}

impl FormData {
    pub(crate) fn slots(&self) -> impl Iterator<Item = Option<usize>> {
        self.thematic.iter().chain(&self.nonthematic).copied()
    }

    /// Whether the two have the same name, and their arguments in the same places.
    pub(crate) fn is_like(&self, other: &FormData) -> bool {
        self.name == other.name
            && self.thematic.len() == other.thematic.len()
            && self.slots().map(|slot| slot.is_some()).eq(other.slots().map(|slot| slot.is_some()))
    }
}
