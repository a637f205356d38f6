//! A grammar's tokenizers and analysers, and the analyses that they give a word.

use super::budget::Budget;
use super::graph::Graph;
use super::symbol::Symbol;
use super::transducer::Transducer;
use super::walk::{Goal, Paths, Walk};
use crate::LimitError;
use crate::strings::Strings;
use crate::wire::wire;
use std::sync::Arc;

/// Transducers, by their numbers, of which each reads what the one before it wrote.
pub type Cascade = Vec<u32>;

/// The grammar's tokenizers and analysers.
#[derive(Clone, Debug, Default)]
pub struct Morphology {
    /// The symbols of several characters, as their files spell them.
    pub names: Strings,
    /// Each is turned so that it reads text.
    pub transducers: Vec<Arc<Transducer>>,
    /// All but the `G!` transducers.
    pub parsing: Lines,
    /// All but the `P!` transducers.
    pub generation: Lines,
    /// The tag that follows a multiword headword.
    pub multiword_tag: Option<String>,
    /// Whether the analysers are offered runs of tokens too.
    pub analyses_multiwords: bool,
    /// The tag that follows the analysis of such a run.
    pub analysed_multiword_tag: Option<String>,
}
wire!(struct Morphology {
    names, transducers, parsing, generation, multiword_tag, analyses_multiwords, analysed_multiword_tag
});

/// The lines of a morphology that serve in one direction.
#[derive(Clone, Debug, Default)]
pub struct Lines {
    /// Each gives its own ways to cut the sentence. With none, the built-in tokenizer does.
    pub tokenizers: Vec<Cascade>,
    /// `USEFIRST`: the first of these that analyses a token is the only one that counts.
    pub first: Vec<Cascade>,
    /// `USEALL`: these always count.
    pub all: Vec<Cascade>,
    /// The grammar names a tokenizer that could not be read.
    pub tokenizer_missing: bool,
    /// The files of analysers that could not be read.
    pub left_out: Vec<String>,
}
wire!(struct Lines { tokenizers, first, all, tokenizer_missing, left_out });

impl Lines {
    /// Whether any line analyses words.
    pub fn has_analysers(&self) -> bool {
        !(self.first.is_empty() && self.all.is_empty())
    }

    /// The lines that analyse words.
    pub fn analysers(&self) -> impl Iterator<Item = &Cascade> {
        self.first.iter().chain(&self.all)
    }
}

/// The analyses of a word, and the room in which they are found.
#[derive(Clone, Debug, Default)]
pub(super) struct Analyses {
    /// The same may be there twice.
    pub found: Paths,
    word: Graph,
    walk: Walk,
    read: Paths,
    written: Paths,
}

impl Morphology {
    pub(super) fn cascade<'m>(
        &'m self,
        cascade: &'m Cascade,
    ) -> impl Iterator<Item = &'m Transducer> + Clone {
        cascade.iter().map(|&number| &*self.transducers[number as usize])
    }

    pub(super) fn has_transducers(&self) -> bool {
        self.parsing.has_analysers() || !self.parsing.tokenizers.is_empty()
    }

    /// Whether some transducer that parses knows `c`.
    pub(super) fn has(&self, c: char) -> bool {
        let mut lines = self.parsing.tokenizers.iter().chain(self.parsing.analysers());
        lines.any(|line| self.cascade(line).any(|transducer| transducer.has(Symbol::character(c))))
    }

    /// Replaces the analyses with those of `word`.
    pub(super) fn analyse(
        &self,
        word: &str,
        analyses: &mut Analyses,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        analyses.found.clear();
        for (index, line) in self.parsing.analysers().enumerate() {
            if index < self.parsing.first.len() && !analyses.found.is_empty() {
                continue;
            }
            if self.walk(line, word, Goal::FinalState, analyses, budget)? {
                analyses.read.iter().for_each(|path| analyses.found.push(path.iter().copied()));
            } else {
                let strings =
                    analyses.word.through_all(self.cascade(line), budget)?.strings(0, None, budget)?;
                strings.into_iter().for_each(|string| analyses.found.push(string.symbols));
            }
        }
        budget.spend(analyses.found.size(), 16 * analyses.found.size())
    }

    /// Whether an analyser may know a word that starts with `start`, which ends in a space.
    pub(super) fn may_go_on(
        &self,
        start: &str,
        analyses: &mut Analyses,
        budget: &mut Budget,
    ) -> Result<bool, LimitError> {
        // A guesser that copies spaces as unknown symbols knows no multiwords.
        let has_spaces = |line: &&Cascade| self.cascade(line).any(|it| it.has(Symbol::character(' ')));
        for line in self.parsing.analysers().filter(has_spaces) {
            if !self.walk(line, start, Goal::AnyState, analyses, budget)? || !analyses.read.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Spells `word` in `analyses.word`. If the quick way serves, it says so, with the results in `analyses.read`.
    fn walk(
        &self,
        line: &Cascade,
        word: &str,
        goal: Goal,
        analyses: &mut Analyses,
        budget: &mut Budget,
    ) -> Result<bool, LimitError> {
        let Analyses { word: graph, walk, read, written, .. } = analyses;
        read.clear();
        let Some(reader) = self.cascade(line).next() else { return Ok(true) };
        graph.start();
        graph.push_text(word, reader, budget)?;
        let Some(symbols) = graph.only_string() else { return Ok(false) };
        read.push(symbols);
        walk.steps = 0;
        let done = self.cascade(line).try_for_each(|transducer| {
            written.clear();
            read.iter().try_for_each(|path| walk.through(transducer, path, goal, written))?;
            std::mem::swap(read, written);
            Some(())
        });
        budget.spend(walk.steps, 0).map(|()| done.is_some())
    }

    /// What a tokenizer writes between tokens: `TB` as in XLE, `@` as in its older grammars, a line feed as
    /// for Xerox's `tokenize`, or else a space.
    pub(super) fn boundary(&self, line: &Cascade) -> Symbol {
        let named =
            self.names.find("TB").map(Symbol::named).filter(|&tb| self.cascade(line).any(|it| it.has(tb)));
        let is_written = |&symbol: &Symbol| self.cascade(line).any(|it| it.inserts(symbol));
        let character = || ['@', '\n'].map(Symbol::character).into_iter().find(is_written);
        named.or_else(character).unwrap_or(Symbol::character(' '))
    }
}
