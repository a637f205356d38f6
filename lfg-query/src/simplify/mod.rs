//! From quantifiers to goals over tables (Simpkins 1988, section 8.1).
//!
//! Existentials vanish, universals become double negations and counts become aggregates. Equations are
//! solved, and goals about one row of a table are merged, so that no table is joined with itself for nothing.

mod dates;
mod factor;
mod goal;
mod quantifiers;
mod simplifier;
mod tidy;
mod typing;

pub(crate) use goal::{Aggregate, Block, Goal, Query, Row, Shown, add};
pub(crate) use quantifiers::simplify;
