//! The logic that a question is translated into.

mod formula;
mod show;

pub(crate) use formula::{Formula, Function, Logic, Pole, Quantifier, Rank, Relation, Term, Var, Variable};
