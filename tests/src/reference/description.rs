//! An f-description.

use super::store::Leaf;
use crate::random::{Name, Relation};
use std::collections::{BTreeMap, HashMap};

pub type Variable = usize;

/// An instantiated designator. The steps of an inside-out path come first, from the inside.
#[derive(Clone)]
pub struct Term {
    pub start: Start,
    pub path: Vec<Move>,
}

#[derive(Clone, Copy)]
pub enum Start {
    Variable(Variable),
    Owner,
    Value,
}

/// An instantiated step of a path.
#[derive(Clone)]
pub enum Move {
    Attribute(Name),
    Named(Term),
    Uncertain { arcs: Vec<Arc>, repeats: bool },
}

#[derive(Clone)]
pub struct Arc {
    pub attribute: Name,
    pub outward: bool,
    pub off_path: Vec<Test>,
}

/// A defining schema.
#[derive(Clone)]
pub struct Equation {
    pub kind: Kind,
    pub sides: [Term; 2],
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    /// It only makes its path.
    Path,
    Equal,
    Member,
    Subsume,
    /// What each side leaves out.
    Restrict([Vec<Name>; 2]),
}

/// A constraint.
#[derive(Clone)]
pub enum Test {
    Relation(Term, Relation, Term),
    Exists(Term),
    /// Each member is one of these atoms.
    Within(Term, Vec<Name>),
    Not(Box<Test>),
    All(Vec<Test>),
    Any(Vec<Test>),
}

/// A use of a semantic form.
#[derive(Clone)]
pub struct Instance {
    pub name: Name,
    /// The atom that is its `FN`.
    pub function: Variable,
    pub thematic: Vec<Term>,
    pub nonthematic: Vec<Term>,
}

/// What a walk through the tree, from left to right, meets.
#[derive(Clone)]
pub enum Event {
    /// A daughter, with the controllers of which it is a root.
    Enter {
        controllers: Vec<Variable>,
        bounding: bool,
    },
    Exit,
    /// A controllee with its subscript, or a linking equation with none.
    Take(Variable, Option<Name>),
}

#[derive(Clone, Default)]
pub struct Description {
    pub variables: usize,
    /// The variables of the tree's categories, in preorder.
    pub nodes: Vec<Variable>,
    /// For each of them, the index of the first node that comes after all that it dominates.
    pub node_ends: Vec<usize>,
    /// The variables that stand for a written atom or form.
    pub leaves: BTreeMap<Variable, Leaf>,
    pub equations: Vec<Equation>,
    pub tests: Vec<Test>,
    pub forms: Vec<Instance>,
    pub marks: Vec<Name>,
    /// Each controller's subscript; a linking equation has none of its own.
    pub controllers: HashMap<Variable, Option<Name>>,
    pub events: Vec<Event>,
}

impl From<Variable> for Term {
    fn from(variable: Variable) -> Term {
        Term { start: Start::Variable(variable), path: Vec::new() }
    }
}

impl Test {
    /// Its designators, but for those of off-path constraints.
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Test::Relation(left, _, right) => vec![left, right],
            Test::Exists(term) | Test::Within(term, _) => vec![term],
            Test::Not(inner) => inner.terms(),
            Test::All(tests) | Test::Any(tests) => tests.iter().flat_map(Test::terms).collect(),
        }
    }
}
