//! A sentence cleaned of what does not show, with the way back to its bytes as typed.

use super::budget::Budget;
use super::bytes::{Bytes, slice};
use super::spelling::{is_invisible, is_space, starts_letter};
use crate::LimitError;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Debug, Default)]
pub(super) struct Typed {
    /// In NFC, with one space after each chunk.
    pub text: String,
    pub chunks: Vec<Bytes>,
    /// For each byte of `text`, where its letter starts in the sentence; for the space after a
    /// chunk, where the chunk ends.
    origins: Vec<u32>,
}

impl Typed {
    /// Replaces the text with `chunks`, which are slices of `sentence`.
    pub fn read<'s>(
        &mut self,
        sentence: &'s str,
        chunks: impl Iterator<Item = &'s str>,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        self.text.clear();
        self.chunks.clear();
        self.origins.clear();
        for chunk in chunks {
            budget.spend(chunk.len() + 1, 16 * chunk.len())?;
            let chunk = chunk.trim_matches(|c| is_space(c) || is_invisible(c));
            if chunk.is_empty() {
                continue;
            }
            let origin = (chunk.as_ptr() as usize - sentence.as_ptr() as usize) as u32;
            let start = self.text.len() as u32;
            self.push(chunk, origin);
            self.chunks.push((start, self.text.len() as u32));
            self.text.push(' ');
            self.origins.push(origin + chunk.len() as u32);
            budget.tokens(self.chunks.len())?;
        }
        Ok(())
    }

    fn push(&mut self, chunk: &str, origin: u32) {
        if chunk.is_ascii() {
            self.text.push_str(chunk);
            self.origins.extend(origin..origin + chunk.len() as u32);
            return;
        }
        let mut start = 0;
        let starts = chunk.char_indices().skip(1).filter(|&(_, c)| starts_letter(c)).map(|(at, _)| at);
        for end in starts.chain([chunk.len()]) {
            self.text.extend(chunk[start..end].chars().filter(|&c| !is_invisible(c)).nfc());
            self.origins.resize(self.text.len(), origin + start as u32);
            start = end;
        }
    }

    /// The bytes of the sentence from which these bytes of the text came.
    pub fn source(&self, (start, end): Bytes) -> Bytes {
        (self.origins[start as usize], self.origins[end as usize])
    }

    /// `bytes` without the spaces at its ends or, if nothing else is there, the chunk that it touches:
    /// a token that a tokenizer wrote without reading anything still needs a place in the sentence.
    pub fn visible(&self, bytes: Bytes) -> Bytes {
        let text = slice(&self.text, bytes);
        let start = bytes.1 - text.trim_start_matches(' ').len() as u32;
        let end = bytes.0 + text.trim_end_matches(' ').len() as u32;
        if start < end {
            return (start, end);
        }
        self.chunks[self.chunks.partition_point(|chunk| chunk.0 <= bytes.0).saturating_sub(1)]
    }
}
