//! Between byte offsets, the columns of messages, and an editor's positions.

use serde::{Deserialize, Serialize};
use std::ops;
use std::path::PathBuf;
use unicode_normalization::UnicodeNormalization;

/// A place between two characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Position {
    /// From 0.
    pub line: u32,
    /// In UTF-16 units, from 0.
    pub character: u32,
}

/// A stretch of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Range {
    /// Before its first character.
    pub start: Position,
    /// After its last.
    pub end: Position,
}

/// A stretch with its file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Place {
    /// The file.
    pub path: PathBuf,
    /// The stretch.
    pub range: Range,
}

/// A text that is not normalised, so that its positions are the editor's.
pub(super) struct Text {
    pub text: String,
    line_starts: Vec<usize>,
    /// Each offset after a character of several bytes, with how many more bytes than units lie before it.
    surplus: Vec<(usize, usize)>,
}

impl Text {
    pub fn new(text: &str) -> Text {
        // All three kinds of line end become one, and no column moves.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let wide = text.char_indices().filter(|(_, c)| !c.is_ascii());
        let surplus = wide.scan(0, |sum, (at, c)| {
            *sum += c.len_utf8() - c.len_utf16();
            Some((at + c.len_utf8(), *sum))
        });
        Text { line_starts, surplus: surplus.collect(), text }
    }

    fn units_before(&self, offset: usize) -> usize {
        let passed = self.surplus.partition_point(|&(end, _)| end <= offset);
        offset - passed.checked_sub(1).map_or(0, |last| self.surplus[last].1)
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let character = self.units_before(offset) - self.units_before(self.line_starts[line]);
        Position { line: line as u32, character: character as u32 }
    }

    pub fn range(&self, bytes: &ops::Range<usize>) -> Range {
        Range { start: self.position(bytes.start), end: self.position(bytes.end) }
    }

    /// The bytes of a line, from 0, without its end. Past the last line it is empty.
    pub fn line(&self, line: usize) -> ops::Range<usize> {
        let start = self.line_starts.get(line).copied().unwrap_or(self.text.len());
        start..self.line_starts.get(line.saturating_add(1)).map_or(self.text.len(), |next| next - 1)
    }

    /// A position past the end of its line means that end.
    pub fn offset(&self, position: Position) -> usize {
        let (line, mut units) = (self.line(position.line as usize), 0);
        let passed = self.text[line.clone()].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units > position.character as usize
        });
        passed.map_or(line.end, |(at, _)| line.start + at)
    }

    /// Where a line has had so many characters as the compiler counts them, which is in NFC.
    pub fn after_composed(&self, line: usize, characters: usize) -> usize {
        let line = self.line(line);
        let text = &self.text[line.clone()];
        if text.is_ascii() {
            return line.start + characters.min(text.len());
        }
        let ends: Vec<usize> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
        line.start + ends[ends.partition_point(|&end| composed(&text[..end]).count() <= characters) - 1]
    }
}

/// The characters as the compiler reads them.
pub(super) fn composed(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|&c| c != '\u{feff}').nfc()
}
