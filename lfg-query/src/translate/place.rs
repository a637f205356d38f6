//! What the surroundings of a noun phrase tell its translation.

use crate::domain::Sort;
use crate::logic::{Formula, Function, Var};

/// Where a noun phrase stands.
#[derive(Clone)]
pub(super) struct Place {
    pub role: Role,
    /// What is said to have it.
    pub owner: Option<Var>,
    /// What a number here is a value of.
    pub measure: Option<Measure>,
    /// The type of what "that of" stands for here, if it is no number.
    pub elided: Option<Sort>,
    /// Whether it follows a preposition, after which "and" may only list names.
    pub is_prepositional: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Argument,
    /// Its referents are the answer.
    Answer,
    /// If it has several referents, there is an answer for each (Simpkins 1988, section 8.1).
    Index(Spread),
    /// Its referents are taken together, as for a total.
    Collective,
    /// What something is compared with; "any" is universal here.
    Standard,
    /// The subject of a yes/no question; a definite plural is universal here.
    Claimed,
    /// What a yes/no question says to exist.
    Pivot,
    /// The object of a preposition, whose universal outscopes the noun that is modified.
    Distributed,
}

/// Which phrases count as having several referents.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Spread {
    Lists,
    Definites,
    Plurals,
}

impl Place {
    pub fn new(role: Role) -> Place {
        Place { role, owner: None, measure: None, elided: None, is_prepositional: false }
    }
}

/// An attribute, or the total or average of one.
#[derive(Clone)]
pub(super) struct Measure {
    pub predicate: String,
    /// The type of what has the attribute.
    pub bearer: Sort,
    pub aggregate: Option<Function>,
    /// A thing's name, which is answered by the thing itself.
    pub is_identity: bool,
    /// A variable for the bearer, and what it must meet to count: "revenue in 2022".
    pub filter: Option<(Var, Formula)>,
}

impl Measure {
    pub fn new(predicate: &str, bearer: &Sort) -> Measure {
        Measure {
            predicate: predicate.to_owned(),
            bearer: bearer.clone(),
            aggregate: None,
            is_identity: false,
            filter: None,
        }
    }
}
