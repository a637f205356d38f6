//! A reusable parser.

use crate::chart::Chart;
use crate::program::CategoryId;
use crate::solver::Mode;
use crate::words::AddedWords;
use crate::{Explanation, Grammar, LimitError, Limits, Parses, Shortcuts, Stats};
use std::fmt;

/// A parser with its own settings and caches. Keep one for many sentences: it remembers, within a
/// fixed amount of memory, what joining two constituents gave before.
pub struct Parser {
    pub(crate) grammar: Grammar,
    pub(crate) chart: Box<Chart>,
    pub(crate) added: AddedWords,
    pub(crate) limits: Limits,
    pub(crate) start: CategoryId,
}

/// The grammar has no such category or headword.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownName {
    /// The name that was asked for.
    pub name: String,
    /// The nearest name that the grammar has, if any is near.
    pub suggestion: Option<String>,
    kind: &'static str,
}

impl Parser {
    pub(crate) fn new(grammar: Grammar) -> Parser {
        let chart =
            Box::new(Chart::new(&grammar.program, grammar.code, Mode::Tolerate(0), Shortcuts::default()));
        Parser {
            start: grammar.program.start,
            grammar,
            chart,
            added: AddedWords::default(),
            limits: Limits::default(),
        }
    }

    /// All the analyses of a sentence, packed. An ungrammatical sentence is no error: it has none.
    ///
    /// # Errors
    /// When the sentence passes one of the [`Limits`].
    pub fn parse(&mut self, sentence: &str) -> Result<Parses, LimitError> {
        self.chart.lattice.read(&self.grammar.program.vocabulary, &self.added, sentence, &self.limits)?;
        self.parse_lattice(sentence.to_owned())
    }

    /// As [`Parser::parse`], for tokens that are looked up as they are and never split.
    ///
    /// # Errors
    /// When the sentence passes one of the [`Limits`].
    pub fn parse_tokens(&mut self, tokens: &[impl AsRef<str>]) -> Result<Parses, LimitError> {
        let sentence = tokens.iter().map(AsRef::as_ref).collect::<Vec<&str>>().join(" ");
        let mut start = 0;
        let mut slices = tokens.iter().map(|token| {
            let slice = &sentence[start..start + token.as_ref().len()];
            start += slice.len() + 1;
            slice
        });
        let vocabulary = &self.grammar.program.vocabulary;
        self.chart.lattice.read_tokens(vocabulary, &self.added, &sentence, &mut slices, &self.limits)?;
        self.parse_lattice(sentence)
    }

    fn parse_lattice(&mut self, sentence: String) -> Result<Parses, LimitError> {
        let (program, unknown) = (&self.grammar.program, self.chart.lattice.unknown.clone());
        let mut forest = None;
        self.chart.begin_sentence();
        if unknown.is_empty() {
            forest = self.chart.parse(self.start, &self.limits)?;
            if let Some(fallback) =
                program.fallback.filter(|_| forest.is_none() && self.start == program.start)
            {
                forest = self.chart.parse(fallback, &self.limits)?;
            }
        }
        Ok(Parses { grammar: self.grammar.clone(), sentence, forest, unknown, with_equations: false })
    }

    /// Why the sentence has no analysis. The search has a budget of its own, a part of the work limit.
    pub fn explain(&mut self, sentence: &str) -> Explanation {
        crate::explain::explain(self, sentence).unwrap_or_else(Explanation::OverBudget)
    }

    /// The grammar that it parses with.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The limits on each sentence.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Sets the limits on each sentence.
    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    /// The category that must span the sentence.
    pub fn start(&self) -> &str {
        self.grammar.program.category_name(self.start)
    }

    /// Sets the category that must span the sentence.
    ///
    /// # Errors
    /// When the grammar has no such category.
    pub fn set_start(&mut self, category: impl AsRef<str>) -> Result<(), UnknownName> {
        let (program, name) = (&self.grammar.program, composed(category.as_ref()));
        let found = (0..program.categories.len() as u32).find(|&id| program.category_name(id) == name);
        self.start = found.ok_or_else(|| UnknownName::new("category", name, self.grammar.categories()))?;
        Ok(())
    }

    /// Adds a word to this parser: `spelling`, in any letter case, gets the entries of the headword
    /// `model`, with `stem` for their `%stem`.
    ///
    /// # Errors
    /// When the grammar has no such headword.
    pub fn add_word(
        &mut self,
        spelling: &str,
        model: impl AsRef<str>,
        stem: &str,
    ) -> Result<(), UnknownName> {
        let (headwords, model) = (&self.grammar.program.vocabulary.headwords, model.as_ref());
        let found = headwords.find(model).or_else(|| headwords.find(&composed(model)));
        let model = found.ok_or_else(|| UnknownName::new("headword", model.to_owned(), headwords.iter()))?;
        self.added.add(spelling, model, stem);
        Ok(())
    }

    /// Removes all the words that [`Parser::add_word`] added.
    pub fn remove_added_words(&mut self) {
        self.added = AddedWords::default();
    }

    /// Forgets what earlier sentences taught, so that the next is parsed as the first was.
    pub fn clear_caches(&mut self) {
        self.set_shortcuts(self.chart.shortcuts());
    }

    /// What parsing the latest sentence took.
    pub fn stats(&self) -> Stats {
        self.chart.stats()
    }

    /// Takes only these shortcuts from now on, and clears the caches.
    #[doc(hidden)]
    pub fn set_shortcuts(&mut self, shortcuts: Shortcuts) {
        *self.chart = Chart::new(&self.grammar.program, self.grammar.code, Mode::Tolerate(0), shortcuts);
    }
}

fn composed(name: &str) -> String {
    unicode_normalization::UnicodeNormalization::nfc(name).collect()
}

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser")
            .field("start", &self.start())
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}

impl UnknownName {
    fn new<'a>(kind: &'static str, name: String, known: impl Iterator<Item = &'a str>) -> UnknownName {
        let (wanted, most) = (name.to_lowercase(), 1 + name.chars().count() / 4);
        let near = known.filter(|other| other.len().abs_diff(name.len()) <= 4 * most);
        let distances = near.map(|other| (strsim::osa_distance(&wanted, &other.to_lowercase()), other));
        let suggestion = distances.filter(|pair| pair.0 <= most).min().map(|pair| pair.1.to_owned());
        UnknownName { name, suggestion, kind }
    }
}

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the grammar has no {} `{}`", self.kind, self.name)?;
        self.suggestion.iter().try_for_each(|suggestion| write!(f, "; did you mean `{suggestion}`?"))
    }
}

impl std::error::Error for UnknownName {}
