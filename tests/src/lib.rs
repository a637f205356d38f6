//! Support for the tests and benchmarks.

pub mod canonical;
pub mod random;
pub mod reference;
