//! A compiler from Lexical Functional Grammar to Rust.

#![forbid(unsafe_code)]

mod check;
mod diagnostic;
mod expand;
mod expanded;
mod limits;
pub mod render;
pub mod solve;
pub mod suite;
mod syntax;
mod transducer;

pub use diagnostic::{Diagnostic, Error, Severity};
pub use lfg_runtime as runtime;
pub use limits::GrammarLimits;
