//! One sentence of a suite, with what is demanded of it.

use super::Expected;
use super::has::Constraints;
use std::sync::Arc;

/// A sentence of a suite, with what is demanded of it.
#[derive(Clone, Debug)]
pub struct Item {
    pub(super) file: Arc<str>,
    pub(super) line: u64,
    /// The line that has or would get the count; in XLE that is the item's last.
    pub(super) count_line: u64,
    pub(super) notation: Notation,
    pub(super) sentence: String,
    pub(super) expected: Expected,
    pub(super) checks: Vec<Check>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Notation {
    Native,
    Xle,
}

/// An indented line: something that must hold of some analysis.
#[derive(Clone, Debug)]
pub(super) struct Check {
    pub line: u64,
    /// As written, without the keyword.
    pub text: String,
    pub kind: CheckKind,
}

#[derive(Clone, Debug)]
pub(super) enum CheckKind {
    Tree,
    Has(Constraints),
}

impl Item {
    /// The name of the suite's file.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line on which the sentence starts, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The sentence, with any `NP:` before it that selects another start category.
    pub fn sentence(&self) -> &str {
        &self.sentence
    }

    /// How many analyses the sentence should have.
    pub fn expected(&self) -> Expected {
        self.expected
    }
}
