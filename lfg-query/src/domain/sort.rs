//! Domain types. `type` is a keyword in Rust, so the code calls them sorts.

use lfg_runtime::Value;
use std::fmt;

/// The type whose members are numbers. The question grammar declares it.
const QUANTITY: &str = "quantity";

/// A type with all the types above it, the most general first. Empty when nothing is known.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Sort {
    /// Each name is followed by a space, so that a prefix of the text is a supertype.
    path: String,
}

impl Sort {
    /// Reads a value of `TYPE`. That of a coordination is a set, and gives what its members share.
    pub fn of(value: Option<Value<'_>>) -> Sort {
        let Some(value) = value else { return Sort::default() };
        let members = value.members().filter(|member| !member.is_set());
        if let Some(shared) = members.map(|member| Sort::of(Some(member))).reduce(|a, b| a.shared(&b)) {
            return shared;
        }
        let (mut path, mut name) = (String::with_capacity(48), "type");
        for _ in 0..value.attributes().len() {
            let Some(subtype) = value.get(name).and_then(Value::atom) else { break };
            path.extend([subtype, " "]);
            name = subtype;
        }
        Sort { path }
    }

    /// The type of a number of which nothing more is known.
    pub fn quantity() -> Sort {
        Sort { path: format!("thing {QUANTITY} ") }
    }

    pub fn is_quantity(&self) -> bool {
        self.names().nth(1) == Some(QUANTITY)
    }

    /// The most specific type's name.
    pub fn name(&self) -> &str {
        self.names().next_back().unwrap_or("thing")
    }

    pub fn names(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.path.split_terminator(' ')
    }

    pub fn depth(&self) -> usize {
        self.names().count()
    }

    /// This type and each above it.
    pub fn lineage(&self) -> impl Iterator<Item = Sort> {
        self.path.rmatch_indices(' ').map(|(at, _)| Sort { path: self.path[..=at].to_owned() })
    }

    /// Whether this is `other` or lies below it.
    pub fn is_a(&self, other: &Sort) -> bool {
        self.path.starts_with(&other.path)
    }

    /// Whether one thing can have both types.
    pub fn meets(&self, other: &Sort) -> bool {
        self.is_a(other) || other.is_a(self)
    }

    /// The most specific type that both are.
    pub fn shared(&self, other: &Sort) -> Sort {
        self.lineage().find(|sort| other.is_a(sort)).unwrap_or_default()
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().fmt(f)
    }
}
