//! The readings of a sentence, and the steps that find them.

use super::added::AddedWords;
use super::arc::WordArc;
use super::bytes::slice;
use super::determinise::determinise;
use super::lookup::{self, Lookup};
use super::plain::Plain;
use super::tokens::Tokens;
use super::typed::Typed;
use super::vocabulary::{Conventions, Vocabulary};
use super::{label, split, unknown};
use crate::{Limit, LimitError, Limits};

/// The readings of a sentence: paths from position 0 to position `end`. No two paths spell the same.
#[derive(Clone, Debug, Default)]
pub struct Lattice {
    /// Ordered by `from`.
    pub arcs: Vec<WordArc>,
    /// The last position.
    pub end: u32,
    /// The stems that are not headwords.
    pub stems: Vec<String>,
    /// The bytes of each word that has no reading. Empty when a whole path exists.
    pub unknown: Vec<(u32, u32)>,
    /// Boxed, since a lattice of plain words never needs them.
    buffers: Option<Box<Buffers>>,
}

#[derive(Clone, Debug, Default)]
struct Buffers {
    typed: Typed,
    tokens: Tokens,
    lookup: lookup::Buffers,
}

impl Lattice {
    /// Replaces the lattice with that of `sentence`, keeping its buffers.
    #[inline]
    pub fn read(
        &mut self,
        vocabulary: &Vocabulary,
        added: &AddedWords,
        sentence: &str,
        limits: &Limits,
    ) -> Result<(), LimitError> {
        self.start(sentence, limits)?;
        if added.is_empty() && (Plain { vocabulary, limits, arcs: &mut self.arcs }).read(sentence)? {
            self.end = self.arcs.len() as u32;
            return Ok(());
        }
        let mut chunks = sentence.split(|c| vocabulary.separates(c));
        self.read_chunks(vocabulary, added, sentence, &mut chunks, true, limits)
    }

    /// As [`Lattice::read`], for ready-made tokens, which are slices of `sentence` and are not split.
    pub fn read_tokens<'s>(
        &mut self,
        vocabulary: &Vocabulary,
        added: &AddedWords,
        sentence: &'s str,
        tokens: &mut dyn Iterator<Item = &'s str>,
        limits: &Limits,
    ) -> Result<(), LimitError> {
        self.start(sentence, limits)?;
        let mut tokens = tokens.peekable();
        if added.is_empty()
            && (Plain { vocabulary, limits, arcs: &mut self.arcs }).read_tokens(sentence, &mut tokens)?
        {
            self.end = self.arcs.len() as u32;
            return Ok(());
        }
        let read: Vec<_> = self.arcs.iter().map(|arc| slice(sentence, arc.source)).collect();
        self.read_chunks(vocabulary, added, sentence, &mut read.into_iter().chain(tokens), false, limits)
    }

    #[inline]
    fn start(&mut self, sentence: &str, limits: &Limits) -> Result<(), LimitError> {
        self.arcs.clear();
        self.stems.clear();
        self.unknown.clear();
        self.end = 0;
        if u32::try_from(sentence.len()).is_ok() { Ok(()) } else { Err(limits.passed(Limit::Memory)) }
    }

    fn read_chunks<'s>(
        &mut self,
        vocabulary: &Vocabulary,
        added: &AddedWords,
        sentence: &'s str,
        chunks: &mut dyn Iterator<Item = &'s str>,
        may_split: bool,
        limits: &Limits,
    ) -> Result<(), LimitError> {
        self.start(sentence, limits)?;
        let Buffers { typed, tokens, lookup } = &mut **self.buffers.get_or_insert_default();
        let mut lookup = Lookup::new(vocabulary, added, lookup, limits);
        typed.read(sentence, chunks, &mut lookup.budget)?;
        tokens.text.clear();
        tokens.list.clear();
        tokens.end = 0;
        if typed.chunks.is_empty() {
            return Ok(());
        }
        let tokenised = may_split && !vocabulary.morphology.parsing.tokenizers.is_empty();
        if tokenised {
            vocabulary.morphology.tokenise(typed, tokens, &mut lookup.budget)?;
            if tokens.list.is_empty() {
                self.end = 1;
                self.unknown.push(typed.source((0, typed.text.len() as u32 - 1)));
                return Ok(());
            }
        } else {
            tokens.text.push_str(&typed.text);
            for &chunk in &typed.chunks {
                match may_split {
                    true => split::chunk(typed, chunk, tokens, &mut lookup)?,
                    false => tokens.push(typed, chunk),
                }
            }
        }
        let end = match (vocabulary.conventions, tokenised) {
            (Conventions::Xle, _) => tokens.end,
            (Conventions::Native, false) => tokens.before_final_stops(&mut lookup)?,
            (Conventions::Native, true) => tokens.skip_final_stops(&mut lookup)?,
        };
        let has_one_path = !tokenised && tokens.list.len() == tokens.end as usize;
        lookup.budget.words(if has_one_path { end as usize } else { tokens.most_on_a_path() })?;
        let positions = lookup.arcs(tokens, end, &mut self.arcs)?;
        lookup.stems(&mut self.stems);
        if !unknown::has_path(&self.arcs, end, positions) {
            unknown::name(tokens, end, &self.arcs, &mut lookup, &mut self.unknown);
            label::join(sentence, &mut self.unknown);
            self.arcs.retain(|arc| arc.from < arc.to && arc.to <= end);
            self.end = end;
        } else if tokenised || positions > tokens.end + 1 {
            self.end = determinise(&mut self.arcs, end, positions, &mut lookup.budget)?;
        } else {
            self.end = end;
        }
        Ok(())
    }
}
