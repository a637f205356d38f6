//! The built-in tokenizer: cuts punctuation and clitics off a chunk that the grammar does not know.

use super::bytes::{Bytes, slice};
use super::lookup::Lookup;
use super::spelling::{is_punctuation, straight};
use super::tokens::Tokens;
use super::typed::Typed;
use super::unspaced::{self, is_unspaced};
use super::vocabulary::Conventions;
use crate::LimitError;

/// The most punctuation marks that are tried as part of a word, on each side, or as one token.
const MARKS: usize = 4;

/// The most letters of a clitic.
const CLITIC: usize = 12;

struct Splitter<'a, 'l> {
    typed: &'a Typed,
    tokens: &'a mut Tokens,
    lookup: &'a mut Lookup<'l>,
    /// What has been cut off the end, the last first, and whether it is punctuation.
    ends: Vec<(Bytes, bool)>,
}

/// Appends the tokens of `chunk`.
pub(super) fn chunk(
    typed: &Typed,
    chunk: Bytes,
    tokens: &mut Tokens,
    lookup: &mut Lookup,
) -> Result<(), LimitError> {
    let mut splitter = Splitter { typed, tokens, lookup, ends: Vec::new() };
    let mut rest = Some(chunk);
    while let Some(bytes) = rest {
        rest = splitter.cut(bytes)?;
    }
    while let Some((bytes, punctuation)) = splitter.ends.pop() {
        if punctuation { splitter.push_marks(bytes)? } else { splitter.push(bytes)? }
    }
    Ok(())
}

impl<'a> Splitter<'a, '_> {
    /// Cuts off the outer punctuation and at most one clitic, and gives what is left to cut.
    fn cut(&mut self, (start, end): Bytes) -> Result<Option<Bytes>, LimitError> {
        let text = self.text((start, end));
        if text.chars().all(|c| c.is_alphanumeric() && straight(c) == c) || self.knows((start, end))? {
            return self.push_word((start, end)).map(|()| None);
        }
        let hyphens_stay = self.lookup.vocabulary.conventions == Conventions::Xle;
        let is_mark = |c| is_punctuation(c) && !(hyphens_stay && straight(c) == '-');
        let core_start = end - text.trim_start_matches(is_mark).len() as u32;
        if core_start == end {
            return self.push_marks((start, end)).map(|()| None);
        }
        let core = (core_start, start + text.trim_end_matches(is_mark).len() as u32);
        let known = self.known_around(core, (start, end))?;
        let word = known.unwrap_or(core);
        self.push_marks((start, word.0))?;
        if word.1 < end {
            self.ends.push(((word.1, end), true));
        }
        if known.is_none() && self.lookup.vocabulary.is_lenient() {
            if let Some(at) = self.enclitic(word)? {
                self.ends.push(((at, word.1), false));
                self.lookup.budget.tokens(self.ends.len())?;
                return Ok(Some((word.0, at)));
            }
            if let Some(at) = self.proclitic(word)? {
                self.push((word.0, at))?;
                return Ok(Some((at, word.1)));
            }
        }
        self.push_word(word).map(|()| None)
    }

    /// The known word that has `core` and the most of the marks around it: `e.g.` in `(e.g.),`.
    fn known_around(&mut self, core: Bytes, whole: Bytes) -> Result<Option<Bytes>, LimitError> {
        let (before, after) = (self.text((whole.0, core.0)), self.text((core.1, whole.1)));
        let left = |marks| before.chars().rev().take(marks).map(char::len_utf8).sum::<usize>() as u32;
        let right = |marks| after.chars().take(marks).map(char::len_utf8).sum::<usize>() as u32;
        let (most_left, most_right) = (before.chars().take(MARKS).count(), after.chars().take(MARKS).count());
        for marks in (0..=most_left + most_right).rev() {
            for on_right in (marks.saturating_sub(most_left)..=marks.min(most_right)).rev() {
                let word = (core.0 - left(marks - on_right), core.1 + right(on_right));
                if word != whole && self.knows(word)? {
                    return Ok(Some(word));
                }
            }
        }
        Ok(None)
    }

    /// Where a known ending starts that has an apostrophe (`'s`, `n't`) or begins with a hyphen (`-il`).
    /// The longest that leaves a known host is best, and otherwise the longest.
    fn enclitic(&mut self, (start, end): Bytes) -> Result<Option<u32>, LimitError> {
        let (mut best, mut apostrophe) = (None, false);
        for (at, c) in self.text((start, end)).char_indices().rev().take(CLITIC) {
            let at = start + at as u32;
            apostrophe |= straight(c) == '\'';
            if at > start && (apostrophe || straight(c) == '-') && self.knows((at, end))? {
                best = best.max(Some((self.knows((start, at))?, end - at)));
            }
        }
        Ok(best.map(|(_, length)| end - length))
    }

    /// Where the longest known beginning ends that closes with an apostrophe or a hyphen: `l'`, `ex-`.
    fn proclitic(&mut self, (start, end): Bytes) -> Result<Option<u32>, LimitError> {
        let mut best = None;
        for (at, c) in self.text((start, end)).char_indices().take(CLITIC) {
            let at = start + (at + c.len_utf8()) as u32;
            if at < end && matches!(straight(c), '\'' | '-') && self.knows((start, at))? {
                best = Some(at);
            }
        }
        Ok(best)
    }

    /// Appends a run of punctuation, each mark by itself unless the grammar knows several as one: `...`.
    fn push_marks(&mut self, (mut start, end): Bytes) -> Result<(), LimitError> {
        while start < end {
            let mut longest = start;
            for (at, c) in self.text((start, end)).char_indices().take(MARKS) {
                let stop = start + (at + c.len_utf8()) as u32;
                if at == 0 || self.knows((start, stop))? {
                    longest = stop;
                }
            }
            // These belong to the final mark, and are dropped like it.
            let is_dropped = matches!(self.text((start, longest)), "¿" | "¡")
                && self.lookup.vocabulary.conventions == Conventions::Native
                && !self.knows((start, longest))?;
            if !is_dropped {
                self.push((start, longest))?;
            }
            start = longest;
        }
        Ok(())
    }

    fn push_word(&mut self, bytes: Bytes) -> Result<(), LimitError> {
        let text = self.text(bytes);
        if text.is_ascii()
            || !text.contains(is_unspaced)
            || !self.lookup.vocabulary.is_lenient()
            || self.knows(bytes)?
        {
            return self.push(bytes);
        }
        unspaced::split(self.typed, bytes, self.tokens, self.lookup)?;
        self.lookup.budget.tokens(self.tokens.end as usize)
    }

    fn push(&mut self, bytes: Bytes) -> Result<(), LimitError> {
        self.tokens.push(self.typed, bytes);
        self.lookup.budget.tokens(self.tokens.end as usize)
    }

    fn text(&self, bytes: Bytes) -> &'a str {
        slice(&self.typed.text, bytes)
    }

    fn knows(&mut self, bytes: Bytes) -> Result<bool, LimitError> {
        self.lookup.knows(self.text(bytes))
    }
}
