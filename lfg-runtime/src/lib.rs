//! The runtime that parsers compiled by `lfgc` link against.

#![forbid(unsafe_code)]

mod limits;
#[doc(hidden)]
pub mod program;
mod result;
mod solver;
#[doc(hidden)]
pub mod strings;
#[cfg(feature = "text")]
#[doc(hidden)]
pub mod text;
#[doc(hidden)]
pub mod wire;
#[doc(hidden)]
pub mod words;

pub use limits::{Limit, LimitError, Limits};
pub use result::*;

/// Runs one level of a recursion whose depth the input decides, on a new stack segment if need be.
#[doc(hidden)]
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, level)
}
