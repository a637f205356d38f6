//! Annotated daughters as the labels of automata.

use super::automaton::Arc;
use crate::diagnostic::Span;
use crate::expanded::{Base, Designator, Relation, Schema, SchemaKind, Symbol};
use crate::visit;
use lfg_runtime::words::Conventions;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

#[derive(Clone, Debug)]
pub(super) struct Label<'g> {
    pub symbol: Symbol,
    pub bounding: bool,
    pub schemata: Cow<'g, [Schema]>,
    pub span: Span,
}

/// What makes two annotated daughters the same: the symbol, the box, a leading `↑=↓`, the rest and its origin.
type Identity<'g> = (Symbol, bool, bool, Cow<'g, [Schema]>, Option<Origin>);

/// Where an annotation comes from. To XLE, two that are written apart differ even if they say the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    Daughter(*const Schema),
    /// The classes of the two sides of an intersection.
    Conjoined(u32, u32),
}

pub(super) struct Labels<'g> {
    pub all: Vec<Label<'g>>,
    classes: FxHashMap<Identity<'g>, u32>,
    origins_count: bool,
}

impl<'g> Labels<'g> {
    pub fn new(conventions: Conventions) -> Self {
        Labels {
            all: Vec::new(),
            classes: FxHashMap::default(),
            origins_count: conventions == Conventions::Xle,
        }
    }

    pub fn arc(&mut self, label: Label<'g>, target: u32) -> Arc {
        self.arc_from(Origin::Daughter(label.schemata.as_ptr()), label, target)
    }

    fn arc_from(&mut self, origin: Origin, label: Label<'g>, target: u32) -> Arc {
        let origin = (self.origins_count && !label.schemata.is_empty()).then_some(origin);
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
            ((label.symbol, label.bounding, has_head || label.is_head(), rest, origin), self.classes.len());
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
        let label = Label { schemata, bounding: first.bounding || second.bounding, ..*first };
        self.arc_from(Origin::Conjoined(one.class, other.class), label, 0)
    }
}

impl Label<'_> {
    /// Whether it gets the default `↑=↓`.
    pub fn is_head(&self) -> bool {
        matches!(self.symbol, Symbol::Category(_))
            && !visit::mentions(&self.schemata, |one| one.base == Base::Down)
    }
}
