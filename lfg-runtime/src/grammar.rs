//! A grammar that is ready to parse.

use crate::Parser;
use crate::chart::Code;
use crate::program::Program;
use std::fmt;
use std::sync::Arc;

/// A grammar that is ready to parse, whether compiled or loaded. It is cheap to clone and to share
/// between threads; each thread makes its own [`Parser`].
#[derive(Clone)]
pub struct Grammar {
    pub(crate) program: Arc<Program>,
    pub(crate) code: Code,
}

impl Grammar {
    /// A new parser, with the default limits and the grammar's start category.
    pub fn parser(&self) -> Parser {
        Parser::new(self.clone())
    }

    /// The start category.
    pub fn start(&self) -> &str {
        self.program.category_name(self.program.start)
    }

    /// The categories that have a rule or an entry.
    pub fn categories(&self) -> impl Iterator<Item = &str> {
        let defined = self
            .program
            .categories
            .iter()
            .filter(|category| category.start.is_some() || category.has_entries);
        defined.map(|category| self.program.symbols.get(category.name))
    }

    /// The headwords of the lexicon and the literals of the rules.
    pub fn headwords(&self) -> impl Iterator<Item = &str> {
        self.program.vocabulary.headwords.iter()
    }

    /// Whether the word is known, as typed or in other letter case.
    pub fn knows(&self, word: &str) -> bool {
        self.program.vocabulary.knows(word)
    }

    /// The files of the analysers that the grammar names and goes without, since they could not be read.
    pub fn left_out(&self) -> &[String] {
        &self.program.vocabulary.morphology().parsing.left_out
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("start", &self.start()).finish_non_exhaustive()
    }
}
