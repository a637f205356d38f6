//! The lexicon. Its schemata stay bytes until a sentence needs them.

use super::{CategoryId, Neighbours, Origin, Schema, Symbol};
use crate::wire::{Wire, wire};
use std::ops::Range;

#[derive(Debug, Default)]
pub struct Lexicon {
    /// Where each headword's entries start in `entries`, and where the last one's end.
    pub starts: Vec<u32>,
    pub entries: Vec<Entry>,
    pub schemata: Vec<u8>,
    /// The headwords that are literals in rules, in order.
    pub literals: Vec<(u32, Neighbours)>,
    /// Headwords, in order, with their attributes that entries only ever assign and rules never mention.
    pub idle: Vec<(u32, Symbol)>,
}
wire!(struct Lexicon { starts, entries, schemata, literals, idle });

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub category: CategoryId,
    pub analysed: bool,
    pub origin: Origin,
    /// Into [`Lexicon::schemata`].
    pub offset: u32,
}
wire!(struct Entry { category, analysed, origin, offset });

impl Lexicon {
    pub fn entries_of(&self, headword: u32) -> Range<u32> {
        self.starts[headword as usize]..self.starts[headword as usize + 1]
    }

    pub fn schemata_of(&self, entry: &Entry) -> Vec<Schema> {
        Wire::take(&mut &self.schemata[entry.offset as usize..])
    }

    pub fn literal(&self, headword: u32) -> Option<&Neighbours> {
        let index = self.literals.binary_search_by_key(&headword, |literal| literal.0).ok()?;
        Some(&self.literals[index].1)
    }

    pub fn idle_attributes(&self, headword: u32) -> impl Iterator<Item = Symbol> {
        let start = self.idle.partition_point(|&(word, _)| word < headword);
        self.idle[start..].iter().take_while(move |&&(word, _)| word == headword).map(|pair| pair.1)
    }
}
