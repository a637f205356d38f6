//! All the analyses of a sentence.

use crate::forest::replay::Replay;
use crate::forest::{Among, Forest};
use crate::solver::choices::Reader;
use crate::{Analysis, Grammar, LimitError};
use rustc_hash::FxHashSet;
use std::fmt;

/// All the analyses of a sentence, packed: counting them is instant, and each is built when asked for.
#[derive(Clone)]
pub struct Parses {
    pub(crate) grammar: Grammar,
    pub(crate) sentence: String,
    pub(crate) forest: Option<Forest>,
    pub(crate) unknown: Vec<(u32, u32)>,
    pub(crate) with_equations: bool,
}

/// The rules and entries that some analysis has used.
#[derive(Clone, Debug, Default)]
pub struct Usage {
    pub(crate) rules: FxHashSet<u32>,
    pub(crate) entries: FxHashSet<u32>,
}

impl Parses {
    /// The sentence that was parsed.
    pub fn sentence(&self) -> &str {
        &self.sentence
    }

    /// The number of analyses, without those that optimality marks put behind. It stops at
    /// `u128::MAX`; see [`Parses::is_saturated`].
    #[inline]
    pub fn count(&self) -> u128 {
        self.total(Among::Optimal)
    }

    /// The number of analyses that optimality marks put behind.
    pub fn dispreferred(&self) -> u128 {
        self.total(Among::All) - self.count()
    }

    /// Whether there are too many analyses to count, so that the counts are not exact.
    pub fn is_saturated(&self) -> bool {
        self.total(Among::All) == u128::MAX
    }

    /// Whether the best analyses all bear an optimality mark of ungrammaticality.
    pub fn is_ungrammatical(&self) -> bool {
        self.forest.as_ref().is_some_and(Forest::is_ungrammatical)
    }

    /// The words that the grammar lacks. If there are any, there is no analysis.
    pub fn unknown_words(&self) -> impl Iterator<Item = &str> {
        self.unknown.iter().map(|&(start, end)| &self.sentence[start as usize..end as usize])
    }

    /// Makes each analysis carry its f-description, which takes time to write.
    #[must_use]
    pub fn with_equations(self) -> Parses {
        Parses { with_equations: true, ..self }
    }

    /// The analysis with this index, from 0 up to [`Parses::count`]. All cost the same to build, and their
    /// order depends only on the grammar and the sentence.
    ///
    /// It is also `None` where [`Parses::try_get`] gives an error.
    pub fn get(&self, index: u128) -> Option<Analysis> {
        self.try_get(index).ok()?
    }

    /// As [`Parses::get`].
    ///
    /// # Errors
    /// Choosing the uncertain paths of one analysis is a search, which has the limits that the sentence had.
    pub fn try_get(&self, index: u128) -> Result<Option<Analysis>, LimitError> {
        self.build(index, Among::Optimal)
    }

    /// The analyses, one at a time.
    pub fn iter(&self) -> Analyses<'_> {
        Analyses { parses: self, next: 0 }
    }

    /// The analyses, and then those that optimality marks put behind.
    pub fn iter_all(&self) -> impl Iterator<Item = Analysis> {
        let all = if self.dispreferred() > 0 { self.total(Among::All) } else { 0 };
        let behind = (0..all).map_while(|index| self.build(index, Among::All).ok()?);
        self.iter().chain(behind.filter(|analysis| !analysis.is_optimal()))
    }

    /// Adds the rules and entries that the analyses use.
    pub fn record(&self, usage: &mut Usage) {
        let (Some(forest), program) = (&self.forest, &self.grammar.program) else { return };
        forest.each_way(|way, is_last| match (way.step.transition(), way.right.as_arc()) {
            (Some(transition), _) => {
                let state = &program.states[program.transitions[transition].target as usize];
                usage.rules.extend(state.completes.iter().filter(|_| is_last));
            }
            (None, arc) => {
                let (Some(arc), lexicon) = (arc.map(|arc| forest.arcs[arc]), &program.lexicon) else {
                    return;
                };
                let (mut choices, category) = (Reader::default(), way.step.category());
                choices.load(forest.details.choices(way.detail).0, &[]);
                usage.entries.insert(
                    lexicon.choose(arc.headword, arc.analysed, category, |count| choices.read(count)),
                );
                // A factored forest does not tell a word's entries apart, so none is called unused.
                usage.entries.extend(
                    lexicon.homographs(arc.headword, arc.analysed, category).filter(|_| forest.is_factored()),
                );
            }
        });
    }

    #[inline]
    fn total(&self, among: Among) -> u128 {
        self.forest.as_ref().map_or(0, |forest| forest.count(forest.top(), among))
    }

    #[inline]
    fn build(&self, index: u128, among: Among) -> Result<Option<Analysis>, LimitError> {
        let Some(forest) = self.forest.as_ref().filter(|_| index < self.total(among)) else {
            return Ok(None);
        };
        let mut replay = Replay::new(&self.grammar, forest, &self.sentence);
        if self.with_equations {
            replay.trace();
        }
        replay.run(among, index)?;
        Ok(Some(replay.export().0))
    }
}

impl fmt::Debug for Parses {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parses")
            .field("sentence", &self.sentence)
            .field("count", &self.count())
            .finish_non_exhaustive()
    }
}

/// The iterator of [`Parses::iter`]. Skipping analyses with `nth` or `skip` does not build them.
#[derive(Clone, Debug)]
pub struct Analyses<'a> {
    parses: &'a Parses,
    next: u128,
}

impl Iterator for Analyses<'_> {
    type Item = Analysis;

    fn next(&mut self) -> Option<Analysis> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Analysis> {
        let index = self.next.saturating_add(skipped as u128);
        self.next = index.saturating_add(1);
        self.parses.get(index)
    }
}

impl<'a> IntoIterator for &'a Parses {
    type Item = Analysis;
    type IntoIter = Analyses<'a>;

    fn into_iter(self) -> Analyses<'a> {
        self.iter()
    }
}

impl Usage {
    /// Adds what another record holds, as when each thread has kept its own.
    pub fn merge(&mut self, other: Usage) {
        self.rules.extend(other.rules);
        self.entries.extend(other.entries);
    }
}
