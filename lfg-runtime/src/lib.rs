//! The runtime that parsers compiled by `lfgc` link against.
//!
//! A [`Grammar`] comes from a generated module, or from `lfgc` at run time. It makes a [`Parser`], which
//! gives the [`Parses`] of a sentence; each [`Analysis`] has a [`Tree`] and an [`FStructure`].
//!
//! ```
//! use lfg_runtime::{LimitError, Parser};
//!
//! /// The name of the main predicate in each of the first ten analyses.
//! fn predicates(parser: &mut Parser, sentence: &str) -> Result<Vec<String>, LimitError> {
//!     let name = |analysis: lfg_runtime::Analysis| Some(analysis.fstructure().root().pred()?.name().to_owned());
//!     Ok(parser.parse(sentence)?.iter().take(10).filter_map(name).collect())
//! }
//! # let grammar = lfgc::Grammar::from_text("S → V.  rain: V, (↑ PRED)='RAIN'.").unwrap();
//! assert_eq!(predicates(&mut grammar.parser(), "rain")?, ["RAIN"]);
//! # Ok::<(), LimitError>(())
//! ```
//!
//! The feature `serde` makes the results serialisable.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[allow(missing_docs, reason = "only `codegen` exports from it")]
mod chart;
#[doc(hidden)]
pub mod codegen;
mod explain;
mod forest;
pub mod generate;
mod grammar;
mod limits;
mod names;
mod parser;
mod parses;
#[doc(hidden)]
pub mod program;
mod result;
mod shortcuts;
#[allow(missing_docs, reason = "only `codegen` exports from it")]
mod solver;
mod stats;
#[allow(missing_docs, reason = "only `codegen` exports from it")]
mod steps;
#[doc(hidden)]
pub mod strings;
#[doc(hidden)]
pub mod wire;
#[doc(hidden)]
pub mod words;

pub use generate::Generator;
pub use grammar::Grammar;
pub use limits::{Limit, LimitError, Limits};
pub use names::{Attribute, Category};
pub use parser::{Parser, UnknownName};
pub use parses::{Analyses, Parses, Usage};
pub use result::*;
#[doc(hidden)]
pub use shortcuts::Shortcuts;
pub use stats::Stats;

/// Runs one level of a recursion whose depth the input decides, on a new stack segment if need be.
#[doc(hidden)]
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    // `with_stack` is not generic, so that each use adds little code to compile.
    let (mut level, mut result) = (Some(level), None);
    with_stack(&mut || result = level.take().map(|level| level()));
    result.expect("`with_stack` runs its argument")
}

fn with_stack(level: &mut dyn FnMut()) {
    stacker::maybe_grow(256 << 10, 4 << 20, level);
}
