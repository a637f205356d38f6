//! The quick way to read a sentence in which each word has one reading: one scan, one lookup a word,
//! and no allocation. It gives up at the first word that needs more, and never differs from the long way.

use super::arc::WordArc;
use super::short::Short;
use super::vocabulary::{Conventions, Vocabulary};
use crate::{Limit, LimitError, Limits};
use std::iter::Peekable;
use std::ops::Range;

pub(super) struct Plain<'a> {
    pub vocabulary: &'a Vocabulary,
    pub limits: &'a Limits,
    /// One for each word so far.
    pub arcs: &'a mut Vec<WordArc>,
}

impl Plain<'_> {
    /// Says whether it has read the sentence.
    pub fn read(&mut self, sentence: &str) -> Result<bool, LimitError> {
        let (bytes, mut start) = (sentence.as_bytes(), 0);
        while start < bytes.len() {
            if let Some(word) = Short::at(bytes, start)
                && let Some(&headword) = self.vocabulary.short.get(&word)
            {
                self.push(headword, start..start + word.len())?;
                start += word.len() + 1;
                continue;
            }
            let mut end = start;
            while end < bytes.len() && bytes[end] != b' ' {
                end += 1;
            }
            if end > start {
                match self.vocabulary.plain(&sentence[start..end]) {
                    Some(headword) => self.push(headword, start..end)?,
                    None if self.read_dressed(sentence, start..end)? => {}
                    None => return Ok(false),
                }
            }
            start = end + 1;
        }
        Ok(true)
    }

    /// Reads the plain tokens at the front, and says whether that is all of them.
    pub fn read_tokens<'s>(
        &mut self,
        sentence: &'s str,
        tokens: &mut Peekable<impl Iterator<Item = &'s str>>,
    ) -> Result<bool, LimitError> {
        while let Some(&token) = tokens.peek() {
            let Some(headword) = self.vocabulary.plain(token) else { return Ok(false) };
            let start = token.as_ptr() as usize - sentence.as_ptr() as usize;
            self.push(headword, start..start + token.len())?;
            tokens.next();
        }
        Ok(true)
    }

    /// Reads a plain word that has capitals or the final stop, and says whether `chunk` is one.
    #[inline(never)]
    fn read_dressed(&mut self, sentence: &str, chunk: Range<usize>) -> Result<bool, LimitError> {
        let letters = sentence[chunk.clone()].bytes().take_while(u8::is_ascii_alphabetic).count();
        let (word, stop) = (chunk.start..chunk.start + letters, chunk.start + letters..chunk.end);
        let mark = &sentence[stop.clone()];
        let is_final = chunk.end == sentence.len() && matches!(mark, "." | "?" | "!");
        if !(mark.is_empty() || is_final && self.vocabulary.stops_stand_alone) {
            return Ok(false);
        }
        let Some(headword) = self.vocabulary.plain_in_any_case(&sentence[word.clone()]) else {
            return Ok(false);
        };
        self.push(headword, word)?;
        if mark.is_empty()
            || self.vocabulary.conventions == Conventions::Native && self.vocabulary.exact(mark).is_none()
        {
            return Ok(true);
        }
        let Some(headword) = self.vocabulary.plain(mark) else { return Ok(false) };
        self.push(headword, stop).map(|()| true)
    }

    #[inline]
    fn push(&mut self, headword: u32, bytes: Range<usize>) -> Result<(), LimitError> {
        let from = self.arcs.len() as u32;
        let (to, source) = (from + 1, (bytes.start as u32, bytes.end as u32));
        if u64::from(to) > self.limits.words {
            return Err(self.limits.passed(Limit::Words));
        }
        self.arcs.push(WordArc { from, to, headword, analysed: false, stem: None, source });
        Ok(())
    }
}
