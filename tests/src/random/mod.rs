//! Seeded random grammars and sentences. The build script uses this module too, so it needs nothing else.

mod constructions;
mod grammar;
mod print;
mod rules;
mod schemata;
mod sentences;
mod smaller;

pub use grammar::*;
pub use rules::grammar;
pub use sentences::sentences;

/// How many grammars, from seed 0 on, are compiled to Rust as well as interpreted.
pub const COMPILED: u64 = 24;
