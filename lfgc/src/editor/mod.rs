//! What an editor asks about grammars and suites. The language server and the playground share it.
//!
//! Positions count lines and UTF-16 units from 0, in the text as the editor has it, and the results
//! serialise as the Language Server Protocol has them.

mod complete;
mod document;
mod hover;
mod mains;
mod navigate;
mod position;
mod project;
#[cfg(test)]
mod tests;
mod tokens;
mod verdict;
mod workspace;

pub use complete::Completions;
pub use navigate::Symbol;
pub use position::{Place, Position, Range};
pub use project::Finding;
pub use tokens::Role;
pub use verdict::{Verdict, verdicts};
pub use workspace::Workspace;
