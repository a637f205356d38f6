//! Support for the tests and benchmarks.

pub mod canonical;
pub mod random;
pub mod reference;

/// The Rust examples of the manual run as tests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/api.md")]
struct Api;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/generation.md")]
struct Generation;

#[cfg(doctest)]
#[doc = include_str!("../released/api.md")]
struct Released;
pub mod shortcuts;
