//! The items so far: summaries with their labels, each once.

use super::ids::{Item, Label};
use super::valency::Valency;
use crate::solver::summary::Summary;
use rustc_hash::FxHashMap;

/// What an [`Item`] stands for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Labelled {
    pub label: Label,
    pub summary: Summary,
    pub valency: Valency,
    /// Folded lookahead bits, as a successor has them.
    pub needs: u64,
}

#[derive(Debug, Default)]
pub(super) struct Items {
    all: Vec<Labelled>,
    /// By summary, its first item; most have no other, and so need no hashing.
    first: Vec<Option<Item>>,
    others: FxHashMap<(Label, Summary), Item>,
}

impl std::ops::Index<Item> for Items {
    type Output = Labelled;

    #[inline]
    fn index(&self, item: Item) -> &Labelled {
        &self.all[item.0 as usize]
    }
}

impl Items {
    pub fn bytes(&self) -> usize {
        self.all.capacity() * size_of::<Labelled>() + self.first.capacity() * 8 + self.others.capacity() * 16
    }

    pub fn iter(&self) -> impl Iterator<Item = &Labelled> {
        self.all.iter()
    }

    #[inline]
    pub fn intern(&mut self, label: Label, summary: Summary, make: impl FnOnce() -> Labelled) -> Item {
        self.first.resize(self.first.len().max(summary.index() + 1), None);
        let new = Item(self.all.len() as u32);
        let first = *self.first[summary.index()].get_or_insert(new);
        let item = match first == new || self[first].label == label {
            true => first,
            false => *self.others.entry((label, summary)).or_insert(new),
        };
        if item == new {
            self.all.push(make());
        }
        item
    }
}
