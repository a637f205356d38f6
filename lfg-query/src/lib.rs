//! Answers typed questions from a database, exactly and explainably.
//!
//! A question is parsed by an LFG grammar, and its f-structure becomes logic and then SQL, after
//! Simpkins (1988). The grammar is the compiler's built-in `"lfgc:questions"` with a lexicon of your own,
//! and a [`Description`] says what its words mean in the database. A [`Draft`] guesses both.
//!
//! ```
//! use lfg_query::{Asker, Description, Value};
//!
//! # std::env::set_current_dir("..")?;
//! // A module from `lfg_grammar!` gives a parser too.
//! let parser = lfgc::Grammar::load("grammars/world/world.lfg")?.parser();
//! let description = Description::load("grammars/world/world.toml")?;
//! let mut asker = Asker::open(parser, description, "grammars/world/db")?;
//!
//! let answer = asker.ask("What is the capital of Peru?")?;
//! assert_eq!(answer.rows, [[Value::Text("Lima".to_owned())]]);
//! assert!(asker.ask("What is the capital of the Nile?").is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A question that cannot be translated whole gets a [`Refusal`], never an answer to a part of it.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod asker;
mod checks;
mod database;
mod description;
mod domain;
mod draft;
mod english;
mod error;
mod limits;
mod logic;
mod rank;
mod reading;
mod session;
mod simplify;
mod spelling;
mod sql;
#[cfg(test)]
mod tests;
mod translate;
mod typed;
mod value;

pub use asker::Asker;
pub use database::dates::DateOrder;
pub use description::{Description, Settings};
pub use draft::Draft;
pub use error::{OpenError, Refusal};
pub use limits::{Limit, LimitError, Limits};
pub use reading::{Answer, Reading};
pub use value::Value;
