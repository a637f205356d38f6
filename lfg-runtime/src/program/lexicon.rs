//! The lexicon. Its schemata stay bytes until a sentence needs them.

use super::{CategoryId, MEMBER, Neighbours, Origin, Schema, Symbol};
use crate::wire::{Wire, wire};
use std::ops::Range;

/// In a frame, the name of a semantic form that stands for [`Entry::name`].
pub const OWN_NAME: Symbol = MEMBER - 1;

#[derive(Debug, Default)]
pub struct Lexicon {
    /// Where each headword's entries start in `entries`, and where the last one's end.
    pub starts: Vec<u32>,
    pub entries: Vec<Entry>,
    /// The symbol of each headword.
    pub symbols: Vec<Symbol>,
    /// Where each frame starts in `schemata`. A frame is the schemata of all the entries that differ
    /// only in the name of their predicate.
    pub frames: Vec<u32>,
    pub schemata: Vec<u8>,
    /// The headwords that are literals in rules, in order.
    pub literals: Vec<(u32, Neighbours)>,
}
wire!(struct Lexicon { starts, entries, symbols, frames, schemata, literals });

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub category: CategoryId,
    pub analysed: bool,
    pub origin: Origin,
    /// An index into [`Lexicon::frames`].
    pub frame: u32,
    /// What [`OWN_NAME`] stands for in the frame.
    pub name: Symbol,
}
wire!(struct Entry { category, analysed, origin, frame, name });

impl Lexicon {
    pub fn entries_of(&self, headword: u32) -> Range<u32> {
        self.starts[headword as usize]..self.starts[headword as usize + 1]
    }

    /// The entries of a headword for one category, among which an analysis chooses as among disjuncts.
    pub fn homographs(
        &self,
        headword: u32,
        analysed: bool,
        category: CategoryId,
    ) -> impl Iterator<Item = u32> + Clone {
        self.entries_of(headword).filter(move |&index| {
            let entry = &self.entries[index as usize];
            (entry.category, entry.analysed) == (category, analysed)
        })
    }

    /// The one of those that `choose` picks, given how many there are.
    #[inline]
    pub fn choose(
        &self,
        headword: u32,
        analysed: bool,
        category: CategoryId,
        choose: impl FnOnce(u32) -> u32,
    ) -> u32 {
        let all = self.entries_of(headword);
        if all.len() == 1 {
            return all.start;
        }
        let mut homographs = self.homographs(headword, analysed, category);
        homographs.nth(choose(homographs.clone().count() as u32) as usize).unwrap_or(all.start)
    }

    pub fn frame(&self, frame: u32) -> Vec<Schema> {
        Wire::take(&mut &self.schemata[self.frames[frame as usize] as usize..])
    }

    pub fn literal(&self, headword: u32) -> Option<&Neighbours> {
        let index = self.literals.binary_search_by_key(&headword, |literal| literal.0).ok()?;
        Some(&self.literals[index].1)
    }
}
