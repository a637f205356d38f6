//! One quick pass that blanks comments and finds where each statement ends.
//!
//! Blanking keeps every offset, so the parser needs to know neither notation's comments. Full-width
//! punctuation and `=_c` are respelt in the same way.

use super::head::headword_length;
use super::spelling::{closes_string, is_blank, is_quote, narrow, opens_string};
use crate::diagnostic::{Problem, Span};
use std::ops::Range;

/// A statement without its period.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub span: Span,
    /// Whether it has its period.
    pub closed: bool,
}

pub(super) struct Scanner<'t> {
    pub text: &'t str,
    pub at: usize,
    pub file: u32,
    pub xle: bool,
    pub problems: Vec<Problem>,
    /// Each `_{name}`, which the textbook conventions read as a subscript.
    pub subscripts: Vec<Span>,
    /// What is to be replaced, and the text that comes before the spaces in its place.
    pub blanks: Vec<(Range<u32>, &'static str)>,
}

/// How far the end of a semantic form's name is looked for.
const LONGEST_NAME: usize = 1_000;

/// The bytes at which [`Scanner::statement`] has to look closer.
const NOTABLE: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = matches!(
            byte as u8,
            b'.' | b':' | b'_' | b'"' | b'\'' | b'`' | b'/' | b'\n' | b'\r' | 0x0b | 0x0c | 0xc2 | 0xe1
                ..=0xe3 | 0xef
        );
        byte += 1;
    }
    table
};

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, file: u32, xle: bool) -> Self {
        Scanner { text, at: 0, file, xle, problems: Vec::new(), subscripts: Vec::new(), blanks: Vec::new() }
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    pub fn blank(&mut self, length: usize) {
        self.respell(length, "");
    }

    fn respell(&mut self, length: usize, spelling: &'static str) {
        self.blanks.push((self.at as u32..(self.at + length) as u32, spelling));
        self.at += length;
    }

    /// Moves to the next thing that is neither space nor comment, and says whether there is one.
    pub fn skip_space(&mut self) -> bool {
        while self.space() || self.comment() {}
        self.at < self.text.len()
    }

    pub fn space(&mut self) -> bool {
        match self.rest().chars().next() {
            Some(' ' | '\n' | '\t') => self.at += 1,
            Some(c) if is_blank(c) && !self.is_inside_word() => self.blank(c.len_utf8()),
            _ => return false,
        }
        true
    }

    pub fn comment(&mut self) -> bool {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else { return false };
        let width = first.len_utf8();
        let length = if self.xle && opens_string(first) {
            let mut after = rest[width..].char_indices();
            after.find(|&(_, c)| closes_string(first, c)).map(|(at, c)| width + at + c.len_utf8())
        } else if !self.xle && rest.starts_with("//") {
            Some(rest.find('\n').unwrap_or(rest.len()))
        } else if !self.xle && rest.starts_with("/*") {
            rest[2..].find("*/").map(|at| at + 4)
        } else {
            return false;
        };
        if length.is_none() {
            let message =
                format!("this comment never ends; close it with `{}`", if self.xle { "\"" } else { "*/" });
            self.problems.push(Problem::error(Span::new(self.file, self.at..self.at + width), message));
        }
        self.blank(length.unwrap_or(rest.len()));
        true
    }

    /// Between the sections of an XLE file, native comments are comments too.
    pub fn native_comment(&mut self) -> bool {
        let xle = std::mem::replace(&mut self.xle, false);
        let found = self.comment();
        self.xle = xle;
        found
    }

    /// Moves past the period of the statement that began at `start`.
    pub fn statement(&mut self, start: usize) -> Piece {
        let bytes = self.text.as_bytes();
        let mut in_form = false;
        loop {
            let Some(skipped) = bytes[self.at..].iter().position(|&byte| NOTABLE[byte as usize]) else {
                self.at = bytes.len();
                return self.piece(start, false);
            };
            self.at += skipped;
            // Arrows are most of what a large grammar has beyond ASCII.
            if bytes[self.at] == 0xe2 && bytes[self.at + 1] > 0x81 {
                self.at += 3;
                continue;
            }
            let c = self.rest().chars().next().unwrap_or(' ');
            match c {
                '.' if !self.period_is_inside(start) => {
                    let piece = self.piece(start, true);
                    self.at += 1;
                    return piece;
                }
                '\n' if self.xle && self.rest()[1..].trim_start_matches([' ', '\t']).starts_with("----") => {
                    return self.piece(start, false);
                }
                '。' | '．' | '｡' if self.is_punctuation(start) => {
                    let piece = self.piece(start, true);
                    self.at += c.len_utf8();
                    return piece;
                }
                '、' | '！'..='～' if !is_quote(c) && self.is_punctuation(start) => self.full_width(c),
                '_' if !self.xle => self.subscript(start),
                '`' => self.escape(),
                ':' if self.xle && self.rest().starts_with(":$") => self.meaning(),
                _ if self.comment() || self.space() => {}
                _ if opens_string(c) => self.string(c),
                _ if is_quote(c) => in_form = self.quote(c, in_form, start),
                _ => self.at += c.len_utf8(),
            }
        }
    }

    pub fn piece(&self, start: usize, closed: bool) -> Piece {
        Piece { span: Span::new(self.file, start..self.at), closed }
    }

    pub fn escape(&mut self) {
        self.at += self.rest().chars().take(2).map(char::len_utf8).sum::<usize>();
    }

    /// Moves past the meaning of a Glue premise, whose periods and quotes are plain text: `[/x_e.P(x)]`.
    /// A period at the end of a line shows that the formula is missing.
    fn meaning(&mut self) {
        self.at += 2;
        while let Some(c) = self.rest().chars().next() {
            let after = &self.rest()[c.len_utf8()..];
            match c {
                ':' => return,
                '.' if after.trim_start_matches([' ', '\t']).starts_with('\n') => return,
                '`' => self.escape(),
                _ if self.comment() || self.space() => {}
                _ => self.at += c.len_utf8(),
            }
        }
    }

    /// Whether a zero-width space stands here inside a word. To XLE that is a letter like any other.
    pub fn is_inside_word(&self) -> bool {
        let is_letter = |c: char| c.is_alphanumeric() || !c.is_ascii() && !is_blank(c) && !is_quote(c);
        let after = self.rest().strip_prefix('\u{200b}');
        self.xle
            && after.is_some_and(|after| after.starts_with(is_letter))
            && self.text[..self.at].ends_with(is_letter)
    }

    /// Whether a full-width sign here is native syntax, and no part of the statement's headword.
    fn is_punctuation(&self, start: usize) -> bool {
        !self.xle && self.at >= start + headword_length(&self.text[start..])
    }

    fn full_width(&mut self, sign: char) {
        let is_atom = sign == '－' && !self.text[..self.at].ends_with(char::is_alphanumeric);
        match narrow(self.rest()).or(is_atom.then_some("  -")) {
            Some(spelling) => self.respell(spelling.len(), spelling),
            None => self.at += sign.len_utf8(),
        }
    }

    /// Moves past an underscore. It is dropped from `=_c` before a value, unless `_c` is a parameter.
    fn subscript(&mut self, start: usize) {
        let (before, rest) = (&self.text[start..self.at], self.rest());
        let in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '-');
        let is_parameter = || {
            let head = before.split(['=', '＝', '→', '>', ':']).next().unwrap_or(before);
            head.split(|c| !in_name(c)).any(|word| word == "_c")
        };
        if before.ends_with(['=', '＝', '∈', '$'])
            && let Some(after) = rest.strip_prefix("_c").or(rest.strip_prefix("_{c}"))
            && !after.starts_with(in_name)
            && after.trim_start().starts_with(|c| !".;,|)]}[@¬~/".contains(c))
            && !is_parameter()
        {
            return self.respell(rest.len() - after.len(), "c");
        }
        if let Some(inside) = rest.strip_prefix("_{")
            && let after = inside.trim_start_matches(in_name)
            && after.len() < inside.len()
            && after.starts_with('}')
        {
            self.subscripts.push(Span::new(self.file, self.at..self.at + rest.len() - after.len() + 1));
        }
        self.at += 1;
    }

    /// A period is part of a number, or of an argument such as `@(GLOSS e.g)`.
    fn period_is_inside(&self, start: usize) -> bool {
        let (before, after) = (&self.text[start..self.at], &self.rest()[1..]);
        let between = |test: fn(char) -> bool| before.ends_with(test) && after.starts_with(test);
        let bracket = || before.bytes().rev().take(200).find(|byte| matches!(byte, b'(' | b')'));
        between(|c| c.is_ascii_digit()) || between(char::is_alphanumeric) && bracket() == Some(b'(')
    }

    /// Moves past a quoted word, or only past its quote if the line does not close it.
    fn string(&mut self, open: char) {
        self.at += open.len_utf8();
        let (mut chars, mut end) = (self.rest().char_indices().peekable(), 0);
        while let Some((at, c)) = chars.next().filter(|&(_, c)| c != '\n') {
            if c == '\\' && open == '"' {
                // The last quote of a line closes the word even after a backslash.
                if let Some((at, '"')) = chars.next_if(|&(_, next)| matches!(next, '\\' | '"')) {
                    end = at + 1;
                }
            } else if closes_string(open, c) {
                end = at + c.len_utf8();
                break;
            }
        }
        self.at += end;
    }

    /// Moves past a prime, or past a quote and the name of the form that it opens.
    /// Says whether the form's arguments come next.
    fn quote(&mut self, quote: char, in_form: bool, start: usize) -> bool {
        let before = &self.text[start..self.at];
        let before =
            before.strip_suffix(['c', 'C', 'w']).filter(|rest| rest.ends_with('=')).unwrap_or(before);
        let is_prime = before.is_empty()
            || before.ends_with(|c: char| c.is_alphanumeric() || matches!(c, '_' | '-') || is_quote(c));
        self.at += quote.len_utf8();
        if in_form || is_prime {
            return false;
        }
        let rest = self.rest();
        let mut chars = rest.char_indices().take(LONGEST_NAME);
        while let Some((at, c)) = chars.next() {
            let after = &rest[at + c.len_utf8()..];
            match c {
                '`' => _ = chars.next(),
                '\n' => break,
                '<' | '⟨' | '\u{3008}' | '‹' | '＜' | '(' | '"' | '“' => {
                    self.at += at;
                    return true;
                }
                _ if is_quote(c) && !after.starts_with(char::is_alphanumeric) => {
                    self.at += at + c.len_utf8();
                    return false;
                }
                _ => {}
            }
        }
        true
    }
}

/// The statements of a native file.
pub(super) fn native(scanner: &mut Scanner<'_>) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while scanner.skip_space() {
        pieces.push(scanner.statement(scanner.at));
    }
    pieces
}
