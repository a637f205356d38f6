//! A description joined with its database and its grammar.

mod build;
mod meaning;
mod names;
mod prepare;
mod sort;
mod spellings;

pub(crate) use build::{NAME, SEPARATOR, is_aggregate};
pub(crate) use meaning::{Definition, Domain, POSSESSION, Relation, WHEN, summed};
pub(crate) use names::Names;
pub(crate) use prepare::Need;
pub(crate) use sort::Sort;
