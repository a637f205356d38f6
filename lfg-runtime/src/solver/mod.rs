//! Solves the f-description, one daughter at a time.
//!
//! The chart runs each step on summaries that leave out what the rest of the sentence is not expected
//! to reach; building an analysis runs the same steps on whole structures. docs/architecture.md has the
//! invariants and a glossary.

// The data.
pub(crate) mod budget;
pub(crate) mod choices;
pub(crate) mod formula;
pub(crate) mod frame;
mod sealing;
mod state;
pub(crate) mod store;
mod task;
pub(crate) mod trace;
pub(crate) mod visibility;

// What the solver does with it. These import the data, and never each other.
mod constrain;
mod control;
mod defer;
mod distribute;
mod evaluate;
mod interpret;
mod members;
mod resolve;
mod schemata;
mod seal;
mod settle;
mod show;
mod step;
pub(crate) mod summary;
mod uncertainty;
mod unify;
mod wellformed;

pub use state::{Annotation, Failure, Outcome, Solver};
pub(crate) use state::{Goal, Mode, Purpose, Schemata};
pub use store::Value;
