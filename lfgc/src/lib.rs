//! A compiler from Lexical Functional Grammar to Rust.
//!
//! [`Grammar`] loads a grammar at run time, and [`Build`] compiles one from a build script. Either way
//! the parser and its results are the types of [`runtime`]. The crate `lfg-macros` has the macro.
//!
//! ```
//! let grammar = lfgc::Grammar::from_text(
//!     "S → N: (↑ SUBJ)=↓;  V.
//!      dogs: N, (↑ PRED)='DOG' (↑ NUM)=PL.
//!      bark: V, (↑ PRED)='BARK<(↑ SUBJ)>' (↑ SUBJ NUM)=PL.",
//! )?;
//! let parses = grammar.parser().parse("dogs bark")?;
//! assert_eq!(parses.get(0).unwrap().tree().to_string(), "(S (N dogs) (V bark))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The default feature `cli` builds the `lfgc` command; a library user turns it off.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

// The command names the library as any other user does.
#[cfg(feature = "cli")]
extern crate self as lfgc;

mod build;
#[cfg(feature = "cli")]
mod cli;
mod diagnostic;
mod disk;
#[cfg(feature = "editor")]
#[doc(hidden)]
pub mod editor;
mod emit;
mod expand;
mod expanded;
mod grammar;
mod graph;
mod interpret;
mod limits;
mod lower;
mod show;
mod syntax;
mod textbook;
mod transducer;
mod visit;
mod workbench;

pub use build::{Build, BuildError};
#[cfg(feature = "cli")]
pub use cli::command;
pub use diagnostic::{Diagnostic, Error, Severity};
pub use grammar::{Grammar, Loader};
pub use lfg_runtime as runtime;
pub use limits::GrammarLimits;
#[cfg(feature = "read")]
pub use workbench::read;
pub use workbench::{render, solve, suite};
