//! A shortcut past pest for the statements that large grammars are made of: entries, and rules that
//! are a sequence of categories, with plain equations and calls. It gives up at anything else, and
//! must build just what [`Builder::statement`] would.

use super::Kind;
use super::ast::{
    Anchor, Argument, Call, Category, Edit, Entry, Form, Fragment, Right, RightKind, Rule, Schema,
    SchemaKind, Statement, Subentry, Term, TermKind,
};
use super::build::Builder;
use crate::diagnostic::Span;
use crate::expanded::{Name, Relation};
use lfg_runtime::strings::Strings;

pub(super) fn statement(builder: &mut Builder<'_>, kind: Kind) -> Option<Statement> {
    let mut plain = Plain { text: builder.text, origin: builder.origin, names: builder.names, at: 0, end: 0 };
    match kind {
        Kind::Rule => plain.rule().map(Statement::Rule),
        Kind::Entry => plain.entry(builder.xle).map(Statement::Entry),
        _ => None,
    }
}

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
                Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') => end += 1,
                Some(b'-')
                    if end > start + prefix && bytes.get(end + 1).is_some_and(u8::is_ascii_alphanumeric) =>
                {
                    end += 1
                }
                Some(0x80..) => match self.text[end..].chars().next() {
                    Some(c) if c.is_alphanumeric() && c != 'ˆ' => end += c.len_utf8(),
                    _ => return None,
                },
                None | Some(b' ' | b'\n' | b'\t' | b')' | b',' | b';' | b':' | b'<' | b'\'' | b'=') => break,
                _ => return None,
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

    fn category(&mut self) -> Option<Category> {
        let start = self.at;
        Some(Category { name: self.name(0)?, parameters: Vec::new(), span: self.since(start) })
    }

    fn rule(&mut self) -> Option<Rule> {
        let category = self.category()?;
        (self.eat("→") || self.eat("-->")).then_some(())?;
        let (start, mut items) = (self.at, Vec::new());
        while items.is_empty() || self.peek().is_some() {
            let (start, category) = (self.at, self.category()?);
            let mut item = Right { span: category.span, kind: RightKind::Category(category) };
            if self.eat(":") {
                item = Right {
                    kind: RightKind::Annotated(Box::new(item), self.schemata()?),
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
        let headword = if !xle && self.peek() == Some(b'"') {
            let length = self.text[1..]
                .find(|c| matches!(c, '"' | '\\' | ..=' ' | '\u{80}'..='\u{a0}' | '\u{1680}'..))?;
            (length > 0 && self.text.as_bytes()[length + 1] == b'"').then(|| self.advance(length + 2))?;
            self.names.intern(&self.text[1..=length])
        } else {
            self.name(0)?
        };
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
            let schemata = self.schemata()?;
            subentries.push(Subentry { edit, category, analysed, schemata, span: self.since(start) });
            if !self.eat(";") {
                return Some(Entry { headword, subentries, keeps_others: None });
            }
        }
    }

    /// Schemata up to a semicolon or the end.
    fn schemata(&mut self) -> Option<Vec<Schema>> {
        let mut schemata = Vec::new();
        while !matches!(self.peek(), None | Some(b';')) {
            let start = self.at;
            let kind = if self.eat("@") { SchemaKind::Call(self.call(start)?) } else { self.equation()? };
            schemata.push(Schema { kind, span: self.since(start) });
        }
        Some(schemata)
    }

    fn call(&mut self, start: usize) -> Option<Box<Call>> {
        let (bracketed, name, mut arguments) = (self.eat("("), self.category()?, Vec::new());
        while bracketed && !self.eat(")") {
            let start = self.at;
            arguments.push(if self.peek() == Some(b'%') {
                let value = Term { kind: self.local()?, span: self.since(start) };
                Argument::Text(Box::new(Fragment {
                    span: value.span,
                    value: Some(value).into(),
                    ..Fragment::default()
                }))
            } else {
                Argument::Symbol(self.name(0)?, self.since(start))
            });
        }
        Some(Box::new(Call { name, arguments, span: self.since(start) }))
    }

    fn equation(&mut self) -> Option<SchemaKind> {
        let left = self.designator()?;
        self.eat("=").then_some(())?;
        let start = self.at;
        let kind = match self.peek()? {
            b'\'' => TermKind::Form(self.form()?),
            b'%' => self.local()?,
            b'+' | b'-' => TermKind::Symbol(self.name(1)?),
            b'(' | b'^' | b'!' | 0xe2 => self.designator()?.kind,
            _ => {
                let word = self.word(0)?;
                let may_be_operator =
                    matches!(word.as_bytes(), [b'c' | b'C' | b'w'] | [b'c' | b'C' | b'w', b'-', ..]);
                TermKind::Symbol((!may_be_operator).then(|| self.names.intern(word))?)
            }
        };
        Some(SchemaKind::Relation(Relation::Define, left, Term { kind, span: self.since(start) }))
    }

    fn local(&mut self) -> Option<TermKind> {
        let local = self.word(1).filter(|local| local.len() > 1)?;
        Some(TermKind::Local(self.names.intern(local)))
    }

    fn form(&mut self) -> Option<Box<Form>> {
        self.advance(1);
        let start = self.at;
        let kind = if self.peek()? == b'%' { self.local()? } else { TermKind::Symbol(self.name(0)?) };
        let name = Term { kind, span: self.since(start) };
        let mut form = Form { name, thematic: Vec::new(), nonthematic: Vec::new() };
        if self.eat("<") {
            while !self.eat(">") {
                form.thematic.push(self.designator()?);
            }
        }
        while !self.eat("'") {
            form.nonthematic
                .push(self.designator().filter(|term| matches!(term.kind, TermKind::Parentheses(_)))?);
        }
        Some(Box::new(form))
    }

    fn designator(&mut self) -> Option<Term> {
        let start = self.at;
        if !self.eat("(") {
            return self.anchor();
        }
        let mut parts = Vec::with_capacity(3);
        parts.push(self.anchor()?);
        while !self.eat(")") {
            let start = self.at;
            parts.push(Term { kind: TermKind::Symbol(self.name(0)?), span: self.since(start) });
        }
        Some(Term { kind: TermKind::Parentheses(parts), span: self.since(start) })
    }

    #[inline]
    fn anchor(&mut self) -> Option<Term> {
        let start = self.at;
        let up = self.eat("↑") || self.eat("^");
        (up || self.eat("↓") || self.eat("!")).then_some(())?;
        // `^^` and `!!` are other symbols.
        (self.at > self.end || !matches!(self.peek(), Some(b'^' | b'!'))).then_some(())?;
        Some(Term {
            kind: TermKind::Anchor(if up { Anchor::Up } else { Anchor::Down }),
            span: self.since(start),
        })
    }
}
