//! What serves a grammar writer and is no pass of the compiler.

pub(crate) mod check;
pub mod render;
pub mod solve;
pub mod suite;
