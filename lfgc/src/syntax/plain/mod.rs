//! A shortcut past pest for what large grammars are made of: entries, and rules that are a sequence of
//! daughters, with everyday schemata. It gives up at anything else, errors included, and must build
//! just what [`Builder::statement`] would.

mod schemata;

use super::Kind;
use super::ast::{Category, Edit, Entry, Right, RightKind, Rule, Statement, Subentry};
use super::build::Builder;
use super::spelling;
use crate::diagnostic::Span;
use crate::expanded::Name;
use lfg_runtime::strings::Strings;

/// How deep disjunctions may go here. What the shortcut takes is then well within any usual nesting limit.
const DEEPEST: u64 = 4;

pub(super) fn statement(builder: &mut Builder<'_>, kind: Kind) -> Option<Statement> {
    (builder.limits.nesting > 2 * DEEPEST).then_some(())?;
    let mut plain = Plain { text: builder.text, origin: builder.origin, names: builder.names, at: 0, end: 0 };
    match kind {
        Kind::Rule => plain.rule().map(Statement::Rule),
        Kind::Entry => plain.entry(builder.xle).map(Statement::Entry),
        _ => None,
    }
}

const IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 128 {
        table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
        byte += 1;
    }
    table
};

struct Plain<'r> {
    text: &'r str,
    origin: Span,
    names: &'r mut Strings,
    /// The start of the next token.
    at: usize,
    /// The end of the last token.
    end: usize,
}

impl<'r> Plain<'r> {
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    #[inline]
    fn advance(&mut self, length: usize) {
        self.at += length;
        self.end = self.at;
        while matches!(self.peek(), Some(b' ' | b'\n' | b'\t')) {
            self.at += 1;
        }
    }

    #[inline]
    fn eat(&mut self, token: &str) -> bool {
        let found = self.text.as_bytes()[self.at..].starts_with(token.as_bytes());
        if found {
            self.advance(token.len());
        }
        found
    }

    fn since(&self, start: usize) -> Span {
        self.origin.part(start..self.end)
    }

    /// Letters, digits and inner hyphens after a `prefix` of so many bytes, up to a sure end of a name.
    #[inline]
    fn word(&mut self, prefix: usize) -> Option<&'r str> {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        let mut end = start + prefix;
        loop {
            match bytes.get(end) {
                Some(&byte) if IN_NAME[byte as usize] => end += 1,
                None | Some(b' ' | b'\n' | b'\t' | b'(' | b')' | b'}' | b'|') => break,
                Some(b',' | b';' | b':' | b'<' | b'\'' | b'=') => break,
                Some(b'-')
                    if end > start + prefix && bytes.get(end + 1).is_some_and(u8::is_ascii_alphanumeric) =>
                {
                    end += 1
                }
                _ => {
                    end += self.text[end..]
                        .chars()
                        .next()
                        .filter(|&c| c.is_alphanumeric() && c != 'ˆ')?
                        .len_utf8()
                }
            }
        }
        self.advance(end - start);
        (end > start).then(|| &self.text[start..end])
    }

    #[inline]
    fn name(&mut self, prefix: usize) -> Option<Name> {
        let word = self.word(prefix)?;
        Some(self.names.intern(word))
    }

    fn quoted(&mut self) -> Option<Name> {
        let rest = &self.text[self.at..];
        let close = 1 + rest.bytes().skip(1).position(|byte| matches!(byte, b'"' | b'\\' | b'\n'))?;
        (rest.as_bytes()[close] == b'"').then(|| self.advance(close + 1))?;
        let word = spelling::word(&rest[..=close]);
        (!word.trim().is_empty()).then(|| self.names.intern(&word))
    }

    fn category(&mut self) -> Option<Category> {
        let start = self.at;
        Some(Category { name: self.name(0)?, parameters: Vec::new(), span: self.since(start) })
    }

    fn rule(&mut self) -> Option<Rule> {
        let category = self.category()?;
        (self.eat("→") || self.eat("-->")).then_some(())?;
        let (start, mut items) = (self.at, Vec::new());
        while items.is_empty() || self.peek().is_some() {
            let start = self.at;
            let kind = match self.peek()? {
                b'"' => RightKind::Literal(self.quoted()?),
                _ => RightKind::Category(self.category()?),
            };
            let mut item = Right { kind, span: self.since(start) };
            if self.eat(":") {
                item = Right {
                    kind: RightKind::Annotated(Box::new(item), self.schemata(0)?),
                    span: self.since(start),
                };
            }
            items.push(item);
            self.eat(";");
        }
        let span = self.since(start).through(items.last()?.span);
        let right =
            if items.len() == 1 { items.pop()? } else { Right { kind: RightKind::Sequence(items), span } };
        Some(Rule { category, right, span: self.origin })
    }

    fn entry(&mut self, xle: bool) -> Option<Entry> {
        let headword = if !xle && self.peek() == Some(b'"') { self.quoted()? } else { self.name(0)? };
        (if xle { self.at > self.end } else { self.eat(":") }).then_some(())?;
        let mut subentries = Vec::with_capacity(1);
        loop {
            let start = if subentries.is_empty() { 0 } else { self.at };
            if xle && start > 0 && &self.text[start..] == "ETC" {
                return Some(Entry { headword, subentries, keeps_others: Some(true) });
            }
            let edits = [("+", Edit::Add), ("!", Edit::Replace)];
            let edit = edits.into_iter().find(|(sign, _)| xle && self.eat(sign)).map(|(_, edit)| edit);
            let category = self.category()?;
            let analysed =
                xle && !self.eat("*") && self.word(0).filter(|&code| code == "XLE").map(|_| true)?;
            _ = xle || self.eat(",");
            let schemata = self.schemata(0)?;
            subentries.push(Subentry { edit, category, analysed, schemata, span: self.since(start) });
            if !self.eat(";") {
                return self.peek().is_none().then_some(Entry { headword, subentries, keeps_others: None });
            }
        }
    }
}
