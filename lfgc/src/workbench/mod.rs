//! What serves a grammar writer and is no pass of the compiler.

pub(crate) mod check;
#[cfg(feature = "read")]
pub mod read;
pub mod render;
pub mod solve;
pub mod suite;
