//! Decoding a stream line by line, in constant memory.

use super::encoding::{self, Legacy, Wide};
use super::{TextError, normalise};
use std::io::{self, Read};

const CHUNK: usize = 64 << 10;

/// The lines of a stream, decoded as [`decode`](super::decode) would. It never waits for input
/// beyond the line that it returns, so it serves a terminal too.
///
/// ```
/// let mut lines = lfg_text::Lines::new(&b"one\r\ntwo"[..]);
/// assert_eq!(lines.next_line().unwrap(), Some("one"));
/// assert_eq!(lines.next_line().unwrap(), Some("two"));
/// assert_eq!(lines.next_line().unwrap(), None);
/// ```
#[derive(Debug)]
pub struct Lines<R> {
    input: R,
    chunk: Vec<u8>,
    /// Bytes not yet narrowed: the stream's start, or half a wide character.
    raw: Vec<u8>,
    /// `None` until the start has been seen.
    wide: Option<Option<Wide>>,
    buffer: Vec<u8>,
    start: usize,
    /// `buffer[start..scanned]` has no line end.
    scanned: usize,
    after_cr: bool,
    /// The rest of a line that was too long is being dropped.
    skipping: bool,
    ended: bool,
    line: String,
    number: u64,
    bytes_read: u64,
    limit: u64,
    legacy: Legacy,
}

impl<R: Read> Lines<R> {
    /// Reads from `input`, which needs no buffer of its own. A line may have 16 MiB.
    pub fn new(input: R) -> Self {
        Lines {
            input,
            chunk: vec![0; CHUNK],
            raw: Vec::new(),
            wide: None,
            buffer: Vec::new(),
            start: 0,
            scanned: 0,
            after_cr: false,
            skipping: false,
            ended: false,
            line: String::new(),
            number: 0,
            bytes_read: 0,
            limit: 16,
            legacy: Legacy::default(),
        }
    }

    /// Sets the length of the longest line, in MiB.
    pub fn with_limit(mut self, mebibytes: u64) -> Self {
        self.limit = mebibytes;
        self
    }

    /// The number of the line last returned or refused, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// How many bytes have been taken from the input.
    pub fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    /// Which legacy encoding has been assumed so far, if one has.
    pub fn note(&self) -> Option<&str> {
        self.legacy.note.as_deref()
    }

    /// Whether [`Lines::next_line`] can answer without waiting for input.
    pub fn is_ready(&mut self) -> bool {
        self.line_end().is_some() || self.ended
    }

    /// The next line, without its end. After [`TextError::LineTooLong`] reading may go on.
    pub fn next_line(&mut self) -> Result<Option<&str>, TextError> {
        let most = self.limit.saturating_mul(1 << 20);
        let end = loop {
            match self.line_end() {
                Some(end) => break end,
                None if self.ended && self.start == self.buffer.len() => return Ok(None),
                None if self.ended => break self.buffer.len(),
                None if (self.buffer.len() - self.start) as u64 > most => {
                    self.skipping = true;
                    break self.buffer.len();
                }
                None => self.fill()?,
            }
        };
        let bytes = &self.buffer[self.start..end];
        self.after_cr = self.buffer.get(end) == Some(&b'\r');
        self.start = self.buffer.len().min(end + 1);
        self.scanned = self.start;
        self.number += 1;
        if bytes.contains(&0) {
            return Err(TextError::Binary { line: self.number });
        }
        if bytes.len() as u64 > most {
            return Err(TextError::LineTooLong { line: self.number, limit: self.limit });
        }
        self.line.clear();
        self.legacy.decode_line(bytes, self.number, &mut self.line)?;
        normalise(&mut self.line);
        // A lone byte-order mark or end mark is no line.
        Ok((!self.line.is_empty() || end < self.buffer.len()).then_some(&self.line))
    }

    fn line_end(&mut self) -> Option<usize> {
        loop {
            if self.after_cr && self.start < self.buffer.len() {
                self.after_cr = false;
                self.start += usize::from(self.buffer[self.start] == b'\n');
                self.scanned = self.start;
            }
            let found = self.buffer[self.scanned..].iter().position(|&byte| byte == b'\n' || byte == b'\r');
            self.scanned = found.map_or(self.buffer.len(), |offset| self.scanned + offset);
            if !self.skipping {
                return found.map(|_| self.scanned);
            }
            self.start = self.scanned;
            found?;
            self.skipping = false;
            self.after_cr = self.buffer[self.scanned] == b'\r';
            self.start += 1;
            self.scanned += 1;
        }
    }

    fn fill(&mut self) -> Result<(), TextError> {
        self.buffer.drain(..self.start);
        self.scanned -= self.start;
        self.start = 0;
        let count = loop {
            match self.input.read(&mut self.chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.bytes_read += count as u64;
        self.ended = count == 0;
        self.raw.extend_from_slice(&self.chunk[..count]);
        if self.wide.is_none() {
            if self.raw.len() < 16 && !self.ended && !self.raw.contains(&b'\n') {
                return Ok(());
            }
            encoding::refuse_documents(&self.raw)?;
            self.wide = Some(Wide::detect(&self.raw));
        }
        match self.wide.flatten() {
            Some(wide) => drop(self.raw.drain(..wide.narrow(&self.raw, self.ended, &mut self.buffer))),
            None => self.buffer.append(&mut self.raw),
        }
        Ok(())
    }
}
