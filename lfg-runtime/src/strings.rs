//! Interned strings, numbered in order of arrival.

use crate::wire::Wire;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

#[derive(Clone, Debug, Default)]
pub struct Strings {
    text: String,
    spans: Vec<(u32, u32)>,
    index: HashTable<u32>,
}

#[inline]
fn slice<'a>(text: &'a str, spans: &[(u32, u32)], id: u32) -> &'a [u8] {
    let (start, end) = spans[id as usize];
    &text.as_bytes()[start as usize..end as usize]
}

impl Strings {
    pub fn len(&self) -> usize {
        self.spans.len()
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    pub fn get(&self, id: u32) -> &str {
        let (start, end) = self.spans[id as usize];
        &self.text[start as usize..end as usize]
    }

    #[inline]
    pub fn find(&self, string: &str) -> Option<u32> {
        let bytes = string.as_bytes();
        let same = |&id: &u32| slice(&self.text, &self.spans, id) == bytes;
        self.index.find(FxBuildHasher.hash_one(bytes), same).copied()
    }

    pub fn intern(&mut self, string: &str) -> u32 {
        if let Some(id) = self.find(string) {
            return id;
        }
        let (id, start) = (self.spans.len() as u32, self.text.len() as u32);
        self.text.push_str(string);
        self.spans.push((start, self.text.len() as u32));
        let hash = |&id: &u32| FxBuildHasher.hash_one(slice(&self.text, &self.spans, id));
        self.index.insert_unique(hash(&id), id, hash);
        id
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len() as u32).map(|id| self.get(id))
    }
}

impl Wire for Strings {
    fn put(&self, out: &mut Vec<u8>) {
        self.text.put(out);
        let lengths: Vec<u32> = self.spans.iter().map(|(start, end)| end - start).collect();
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
