//! Annotated daughters as the labels of automata.

use super::automaton::Arc;
use crate::diagnostic::Span;
use crate::expanded::{Base, Designator, Relation, Schema, SchemaKind, Symbol};
use crate::visit;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

#[derive(Clone, Debug)]
pub(super) struct Label<'g> {
    pub symbol: Symbol,
    pub bounding: bool,
    pub schemata: Cow<'g, [Schema]>,
    pub span: Span,
}

/// What makes two annotated daughters the same: the symbol, the box, a leading `↑=↓` and the rest.
type Identity<'g> = (Symbol, bool, bool, Cow<'g, [Schema]>);

#[derive(Default)]
pub(super) struct Labels<'g> {
    pub all: Vec<Label<'g>>,
    classes: FxHashMap<Identity<'g>, u32>,
}

impl<'g> Labels<'g> {
    pub fn arc(&mut self, label: Label<'g>, target: u32) -> Arc {
        let is_bare =
            |designator: &Designator, base: Base| designator.base == base && designator.path.is_empty();
        let has_head = label.schemata.first().is_some_and(|first| {
            matches!(&first.kind, SchemaKind::Relation(Relation::Define, up, down) if is_bare(up, Base::Up) && is_bare(down, Base::Down))
        });
        let rest = match &label.schemata {
            Cow::Borrowed(schemata) => Cow::Borrowed(&schemata[usize::from(has_head)..]),
            Cow::Owned(schemata) => Cow::Owned(schemata[usize::from(has_head)..].to_vec()),
        };
        let (identity, next) =
            ((label.symbol, label.bounding, has_head || label.is_head(), rest), self.classes.len());
        let class = *self.classes.entry(identity).or_insert(next as u32);
        self.all.push(label);
        Arc { class, label: self.all.len() as u32 - 1, covers: None, target }
    }

    pub fn symbol(&self, arc: &Arc) -> Symbol {
        self.all[arc.label as usize].symbol
    }

    /// One daughter with the schemata of both.
    pub fn conjoin(&mut self, one: &Arc, other: &Arc) -> Arc {
        let (first, second) = (&self.all[one.label as usize], &self.all[other.label as usize]);
        if second.schemata.is_empty() && !second.bounding {
            return *one;
        }
        let schemata = Cow::Owned([&first.schemata[..], &second.schemata].concat());
        self.arc(Label { schemata, bounding: first.bounding || second.bounding, ..*first }, 0)
    }
}

impl Label<'_> {
    /// Whether it gets the default `↑=↓`.
    pub fn is_head(&self) -> bool {
        matches!(self.symbol, Symbol::Category(_))
            && !visit::mentions(&self.schemata, |one| one.base == Base::Down)
    }
}
