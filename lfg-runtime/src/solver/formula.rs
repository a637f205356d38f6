//! Constraints on particular structures.

use super::store::Value;
use crate::program::{Predicate, Symbol};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Formula {
    Literal(Literal),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    /// The truth value that the predicate must have.
    pub(super) truth: bool,
    pub(super) predicate: Predicate,
    pub(super) terms: [Term; 2],
}

/// A path from a value. It is looked up afresh each time, and creates nothing.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    pub(super) start: Value,
    pub(super) hops: Vec<Hop>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Hop {
    Attribute(Symbol),
    /// Becomes an attribute before the formula is evaluated.
    Named(Value),
    Route(Box<Position>),
}

/// A place on an uncertain path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position {
    pub route: u32,
    pub state: u32,
    pub captured: Vec<Value>,
}

impl Formula {
    pub fn literal(truth: bool, predicate: Predicate, left: Term, right: Option<Term>) -> Formula {
        let right = right.unwrap_or(Term::new(Value::atom(0)));
        Formula::Literal(Literal { truth, predicate, terms: [left, right] })
    }

    pub(super) fn negated(self) -> Formula {
        let each = |parts: Vec<Formula>| parts.into_iter().map(Formula::negated).collect();
        match self {
            Formula::Literal(literal) => Formula::Literal(Literal { truth: !literal.truth, ..literal }),
            Formula::All(parts) => Formula::Any(each(parts)),
            Formula::Any(parts) => Formula::All(each(parts)),
        }
    }

    pub(super) fn each_term(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        match self {
            Formula::Literal(literal) => literal.terms.iter_mut().for_each(visit),
            Formula::All(parts) | Formula::Any(parts) => {
                crate::deep(|| parts.iter_mut().for_each(|part| part.each_term(visit)));
            }
        }
    }

    pub(super) fn each_value(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        self.each_term(&mut |term| term.each_value(visit));
    }

    /// The values that are to name attributes.
    pub(super) fn names(&mut self) -> Vec<Value> {
        let mut names = Vec::new();
        self.each_term(&mut |term| {
            names.extend(
                term.hops
                    .iter()
                    .filter_map(|hop| if let Hop::Named(name) = hop { Some(*name) } else { None }),
            );
        });
        names
    }
}

impl Term {
    pub fn new(start: Value) -> Term {
        Term { start, hops: Vec::new() }
    }

    #[must_use]
    pub fn path(mut self, path: &[Symbol]) -> Term {
        self.hops.extend(path.iter().map(|&attribute| Hop::Attribute(attribute)));
        self
    }

    #[must_use]
    pub fn named(mut self, name: Value) -> Term {
        self.hops.push(Hop::Named(name));
        self
    }

    #[must_use]
    pub fn route(mut self, route: u32, captured: &[Value]) -> Term {
        self.hops.push(Hop::Route(Box::new(Position { route, state: 0, captured: captured.to_vec() })));
        self
    }

    pub(super) fn each_value(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        visit(&mut self.start);
        for hop in &mut self.hops {
            match hop {
                Hop::Attribute(_) => {}
                Hop::Named(name) => visit(name),
                Hop::Route(position) => position.captured.iter_mut().for_each(&mut *visit),
            }
        }
    }
}
