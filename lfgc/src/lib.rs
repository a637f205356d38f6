//! A compiler from Lexical Functional Grammar to Rust.

#![forbid(unsafe_code)]

mod build;
mod check;
mod diagnostic;
mod emit;
mod expand;
mod expanded;
mod grammar;
mod interpret;
mod limits;
mod lower;
pub mod render;
mod show;
pub mod solve;
pub mod suite;
mod syntax;
mod transducer;
mod visit;

pub use build::{Build, BuildError};
pub use diagnostic::{Diagnostic, Error, Severity};
pub use grammar::{Grammar, Loader};
pub use lfg_runtime as runtime;
pub use limits::GrammarLimits;
