//! Values numbered in order of arrival.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};
use std::ops::Index;

/// Stands for no number.
pub(super) const NONE: u32 = u32::MAX;

pub(super) struct Table<T> {
    pub all: Vec<T>,
    index: HashTable<u32>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Table::with_capacity(0)
    }
}

impl<T> Table<T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Table { all: Vec::with_capacity(capacity), index: HashTable::with_capacity(capacity) }
    }
}

impl<T: Eq + Hash> Table<T> {
    /// The value's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, value: T) -> (u32, bool) {
        let (hash, id) = (FxBuildHasher.hash_one(&value), self.all.len() as u32);
        if let Some(&known) = self.index.find(hash, |&id| self.all[id as usize] == value) {
            return (known, false);
        }
        self.all.push(value);
        self.index.insert_unique(hash, id, |&id| FxBuildHasher.hash_one(&self.all[id as usize]));
        (id, true)
    }

    pub fn number(&mut self, value: T) -> u32 {
        self.insert(value).0
    }
}

impl<T> Index<u32> for Table<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: u32) -> &T {
        &self.all[id as usize]
    }
}
