//! The schemata that the shortcut takes.

use super::{DEEPEST, Plain};
use crate::expanded::Relation;
use crate::syntax::ast::{Anchor, Argument, Call, Form, Fragment, Schema, SchemaKind, Term, TermKind};

impl Plain<'_> {
    pub(super) fn schemata(&mut self, depth: u64) -> Option<Vec<Schema>> {
        let mut schemata = Vec::new();
        while !matches!(self.peek(), None | Some(b';' | b'|' | b'}')) {
            let start = self.at;
            let mut negations = usize::from(self.eat("¬") || self.eat("~"));
            let kind = match self.peek()? {
                b'@' => SchemaKind::Call(self.call()?),
                b'{' if depth < DEEPEST => SchemaKind::Or(self.branches(depth + 1)?),
                _ => self.relation(&mut negations)?,
            };
            let span = self.since(start);
            let negate = |schema, _| Schema { kind: SchemaKind::Not(Box::new(schema)), span };
            schemata.push((0..negations).fold(Schema { kind, span }, negate));
        }
        Some(schemata)
    }

    fn branches(&mut self, depth: u64) -> Option<Vec<Vec<Schema>>> {
        let mut branches = Vec::with_capacity(2);
        while self.eat(if branches.is_empty() { "{" } else { "|" }) {
            branches.push(self.schemata(depth)?);
        }
        branches.resize_with(branches.len().max(2), Vec::new);
        self.eat("}").then_some(branches)
    }

    fn call(&mut self) -> Option<Box<Call>> {
        let start = self.at;
        self.advance(1);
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
                let sign = matches!(self.text.as_bytes()[start..], [b'+' | b'-', b' ' | b')', ..]);
                Argument::Symbol(self.name(usize::from(sign))?, self.since(start))
            });
        }
        Some(Box::new(Call { name, arguments, span: self.since(start) }))
    }

    fn relation(&mut self, negations: &mut usize) -> Option<SchemaKind> {
        let left = self.designator()?;
        let relation = if self.eat("=c ") {
            Relation::Constrain
        } else if self.eat("=") {
            Relation::Define
        } else if self.eat("≠") || self.eat("~=") {
            *negations += 1;
            Relation::Define
        } else if self.eat("∈") || self.eat("$") {
            return Some(SchemaKind::Relation(Relation::Member, left, self.designator()?));
        } else {
            return Some(SchemaKind::Exists(left));
        };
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
        Some(SchemaKind::Relation(relation, left, Term { kind, span: self.since(start) }))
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
