//! Words added to a parser at run time, such as the names in a database.

use super::spelling::{Multiwords, fold_name, hash, widen};
use hashbrown::HashTable;
use std::iter::successors;

/// How many of a spelling's latest readings a new one is compared with. A repeat that lies further
/// back is stored again, and dropped at lookup.
const RECENT: usize = 8;

/// Words added to a parser at run time. They match in any letter case, with spaces or underscores.
#[derive(Clone, Debug, Default)]
pub struct AddedWords {
    /// Each reading's spelling, and then its stem if that differs.
    text: String,
    readings: Vec<Reading>,
    /// The latest reading of each folded spelling.
    latest: HashTable<u32>,
    pub(super) multiwords: Multiwords,
    key: String,
    other_key: String,
}

#[derive(Clone, Copy, Debug)]
struct Reading {
    start: usize,
    spelling_end: usize,
    hash: u32,
    model: u32,
    /// The previous reading of the same folded spelling; the first names itself.
    earlier: u32,
    own_stem: bool,
}

impl AddedWords {
    /// `spelling` gets the entries of the headword `model`, with `stem` for `%stem`.
    pub fn add(&mut self, spelling: &str, model: u32, stem: &str) {
        let (mut key, mut other_key) = (std::mem::take(&mut self.key), std::mem::take(&mut self.other_key));
        fold_name(spelling, &mut key);
        let latest = self.find(&key, &mut other_key);
        if !key.is_empty() && !self.chain(latest).take(RECENT).any(|reading| reading == (model, stem)) {
            let (id, hash) = (self.readings.len() as u32, hash(&key));
            let (start, own_stem) = (self.text.len(), stem != spelling);
            self.text.push_str(spelling);
            let (spelling_end, earlier) = (self.text.len(), latest.unwrap_or(id));
            self.text.push_str(if own_stem { stem } else { "" });
            self.readings.push(Reading { start, spelling_end, hash, model, earlier, own_stem });
            let rehash = |&id: &u32| widen(self.readings[id as usize].hash);
            self.latest.entry(widen(hash), |&other| Some(other) == latest, rehash).insert(id);
            self.multiwords.note(&key);
        }
        (self.key, self.other_key) = (key, other_key);
    }

    /// Whether no word has been added.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.readings.is_empty()
    }

    /// The models and stems of the spellings that fold to `key`, the latest first.
    pub(super) fn readings(
        &self,
        key: &str,
        scratch: &mut String,
    ) -> impl Iterator<Item = (u32, &str)> + use<'_> {
        self.chain(self.find(key, scratch))
    }

    /// Every reading: its spelling, its model and its stem.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, u32, &str)> {
        (0..).zip(&self.readings).map(|(id, reading)| (self.spelling(id), reading.model, self.stem(id)))
    }

    /// One spelling for each key.
    pub(super) fn spellings(&self) -> impl Iterator<Item = &str> {
        (0..self.readings.len() as u32)
            .filter(|&id| self.readings[id as usize].earlier == id)
            .map(|id| self.spelling(id))
    }

    fn find(&self, key: &str, scratch: &mut String) -> Option<u32> {
        let hash = hash(key);
        let same = |&id: &u32| {
            self.readings[id as usize].hash == hash && {
                fold_name(self.spelling(id), scratch);
                scratch == key
            }
        };
        self.latest.find(widen(hash), same).copied()
    }

    fn chain(&self, latest: Option<u32>) -> impl Iterator<Item = (u32, &str)> {
        let earlier = |&id: &u32| Some(self.readings[id as usize].earlier).filter(|&earlier| earlier != id);
        successors(latest, earlier).map(|id| (self.readings[id as usize].model, self.stem(id)))
    }

    fn spelling(&self, id: u32) -> &str {
        let reading = &self.readings[id as usize];
        &self.text[reading.start..reading.spelling_end]
    }

    fn stem(&self, id: u32) -> &str {
        let reading = &self.readings[id as usize];
        if !reading.own_stem {
            return self.spelling(id);
        }
        let end = self.readings.get(id as usize + 1).map_or(self.text.len(), |next| next.start);
        &self.text[reading.spelling_end..end]
    }
}
