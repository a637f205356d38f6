//! F-structure.

/// An f-structure. It may be re-entrant and cyclic.
#[derive(Clone, Debug)]
pub struct FStructure {
    /// The root is first. Values that only a tree node leads to are here too.
    pub(crate) values: Vec<ValueData>,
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
