//! F-structure.

use super::Value;

/// An f-structure. It may be re-entrant and cyclic.
///
/// It owns its values, and lends each as a [`Value`]. It is displayed as an attribute-value matrix in
/// which a shared value is written once and tagged `#1`, `#2`, … wherever it occurs.
#[derive(Clone, Debug)]
pub struct FStructure {
    /// The root is first. Values that only a tree node leads to are here too.
    pub(crate) values: Vec<ValueData>,
    /// Those of its attributes that are governable functions, by which a form's arguments are named.
    pub(crate) governable: Vec<String>,
}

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
        (id < self.values.len()).then(|| Value::new(self, id))
    }

    /// Every value, the root first, including those of nodes that no schema connects to the root.
    pub fn values(&self) -> impl ExactSizeIterator<Item = Value<'_>> {
        (0..self.values.len()).map(|id| Value::new(self, id))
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
    pub fn with_root(mut self, id: usize) -> FStructure {
        self.values[0] = ValueData::Structure { attributes: Vec::new(), members: Vec::new() };
        self.values.swap(0, id);
        let links = self.values.iter_mut().flat_map(ValueData::links_mut);
        links.filter(|link| **link == id).for_each(|link| *link = 0);
        self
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
