//! From goals to one SQL statement with bound parameters.
//!
//! What Warren's planner did for Chat-80 is shared with SQLite: here the independent sub-goals are set
//! apart as tests ([`split`]), and SQLite orders the joins that remain.

mod aggregate;
mod scope;
mod select;
mod split;
mod statement;
mod writer;

pub(crate) use statement::{Statement, write};
