//! Interned strings, numbered in order of arrival.

use crate::wire::Wire;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::ops::Range;

#[derive(Clone, Debug, Default)]
pub struct Strings {
    text: String,
    /// Where each string ends in `text`, and the next starts.
    ends: Vec<u32>,
    index: HashTable<u32>,
}

#[inline]
fn range(ends: &[u32], id: u32) -> Range<usize> {
    let start = ends.get((id as usize).wrapping_sub(1)).map_or(0, |&end| end);
    start as usize..ends[id as usize] as usize
}

impl Strings {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    #[inline]
    pub fn get(&self, id: u32) -> &str {
        &self.text[range(&self.ends, id)]
    }

    #[inline]
    pub fn find(&self, string: &str) -> Option<u32> {
        let bytes = string.as_bytes();
        let same = |&id: &u32| &self.text.as_bytes()[range(&self.ends, id)] == bytes;
        self.index.find(FxBuildHasher.hash_one(bytes), same).copied()
    }

    pub fn intern(&mut self, string: &str) -> u32 {
        self.find(string).unwrap_or_else(|| self.add(string))
    }

    fn add(&mut self, string: &str) -> u32 {
        let (id, is_full) = (self.ends.len() as u32, self.index.len() == self.index.capacity());
        self.text.push_str(string);
        self.ends.push(self.text.len() as u32);
        // A full index is made anew: that reads the text in order, and never holds two of them.
        if is_full {
            self.index = HashTable::new();
            self.index = HashTable::with_capacity(self.ends.len());
        }
        let hash = |&id: &u32| FxBuildHasher.hash_one(&self.text.as_bytes()[range(&self.ends, id)]);
        for id in if is_full { 0 } else { id }..=id {
            self.index.insert_unique(hash(&id), id, hash);
        }
        id
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len() as u32).map(|id| self.get(id))
    }
}

impl Wire for Strings {
    fn put(&self, out: &mut Vec<u8>) {
        self.text.put(out);
        let lengths: Vec<u32> = self.iter().map(|string| string.len() as u32).collect();
        lengths.put(out);
    }

    fn take(input: &mut &[u8]) -> Self {
        let (text, lengths) = <(String, Vec<u32>)>::take(input);
        let (mut strings, mut rest) = (Strings::default(), text.as_str());
        for length in lengths {
            let (string, after) = rest.split_at(length as usize);
            strings.intern(string);
            rest = after;
        }
        strings
    }
}
