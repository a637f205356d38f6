//! Test suites: sentences with the analyses that they should have.
//!
//! A suite runs against any [`Parser`], so one file tests a grammar both as loaded at run time and as
//! compiled to Rust. Native suites and XLE test files are told apart by their content.
//!
//! ```
//! use lfgc::{Grammar, suite::Suite};
//!
//! let grammar = Grammar::from_text("S → N V.  dogs: N.  bark: V, (↑ TENSE)=PRES.")?;
//! let suite = Suite::from_text("1: dogs bark\n   has (↑ TENSE)=PRES\n*bark dogs\nbark\n")?;
//! let failures = suite.run(&mut grammar.parser());
//! assert_eq!(failures.len(), 1);
//! assert_eq!((failures[0].line(), failures[0].sentence()), (4, "bark"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod count;
mod error;
mod has;
mod item;
mod native;
mod read;
mod record;
mod run;
#[cfg(test)]
mod tests;
mod xle;

pub use count::{Count, Expected};
pub use error::SuiteError;
pub use item::Item;
pub use read::Reader;
#[doc(hidden)]
pub use record::{Recount, record};
pub use run::Failure;
#[doc(hidden)]
pub use run::{RunOptions, split_category};

use lfg_runtime::{Generator, Parser};
use std::path::Path;

/// A whole suite in memory. [`Reader`] gives the items one by one instead.
#[derive(Clone, Debug)]
pub struct Suite {
    items: Vec<Item>,
}

impl Suite {
    /// Reads a suite from a file. The error is that of the first malformed line.
    pub fn load(path: impl AsRef<Path>) -> Result<Suite, SuiteError> {
        Ok(Suite { items: Reader::open(path)?.collect::<Result<_, _>>()? })
    }

    /// Reads a suite from its text.
    pub fn from_text(text: &str) -> Result<Suite, SuiteError> {
        Ok(Suite { items: Reader::new("<suite>", text.as_bytes()).collect::<Result<_, _>>()? })
    }

    /// The sentences with their demands, in the file's order.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// Runs every item, and returns those that failed.
    #[must_use]
    pub fn run(&self, parser: &mut Parser) -> Vec<Failure> {
        self.items.iter().filter_map(|item| item.run(parser).err()).collect()
    }

    /// Runs the suite as a Rust test.
    ///
    /// # Panics
    /// With every failure in the message, if there is one; and if the suite is empty.
    #[track_caller]
    pub fn assert_passes(&self, parser: &mut Parser) {
        assert!(!self.items.is_empty(), "the suite has no sentences");
        let failures: Vec<String> = self.run(parser).iter().map(Failure::to_string).collect();
        let (failed, all) = (failures.len(), self.items.len());
        assert!(failed == 0, "{failed} of {all} sentences failed\n\n{}", failures.join("\n\n"));
    }
}

impl Item {
    /// Whether the sentence parses, but is not generated from its own f-structures within the limits.
    #[must_use]
    pub fn is_lost(&self, generator: &mut Generator) -> bool {
        let parser = generator.parser_mut();
        let usual = parser.start().to_owned();
        let split = split_category(parser, &self.sentence, self.notation == item::Notation::Xle);
        let (start, words) = split.unwrap_or((&usual, &self.sentence));
        let parses = parser.set_start(start).ok().and_then(|()| parser.parse(words).ok());
        let is_lost =
            parses.is_some_and(|parses| parses.count() > 0 && generator.comes_back(&parses) != Ok(true));
        generator.parser_mut().set_start(&usual).is_ok() && is_lost
    }
}
