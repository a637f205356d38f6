//! The nearest known spellings of an unknown word.

use super::added::AddedWords;
use super::spelling::{fold_name, is_space};
use super::vocabulary::Vocabulary;

const SUGGESTIONS: usize = 5;

/// No slip is looked for in a word of more bytes than this.
const LONGEST: usize = 200;

/// The letters of a word as a set, in which letters that are 64 apart fall together.
fn letters(word: &str) -> u64 {
    word.chars().fold(0, |set, c| set | 1 << (c as u32 % 64))
}

struct Search {
    key: String,
    length: usize,
    letters: u64,
    /// The most edits that are still of interest.
    edits: usize,
    /// The spellings at that distance, each after its rank.
    nearest: Vec<((u32, bool), String)>,
}

impl Search {
    fn offer(&mut self, spelling: &str, key: &str) {
        if key.chars().count().abs_diff(self.length) > self.edits {
            return;
        }
        // An edit takes away at most one letter and brings at most one.
        let other_letters = (letters(key) ^ self.letters).count_ones();
        if other_letters as usize > 2 * self.edits {
            return;
        }
        let edits = strsim::osa_distance(&self.key, key);
        if edits < self.edits {
            self.edits = edits;
            self.nearest.clear();
        }
        if edits == self.edits {
            // Swapped and doubled letters are the likeliest slips, and a wrong first letter the least.
            let rank = (other_letters, key.chars().next() != self.key.chars().next());
            self.nearest.push((rank, spelling.to_owned()));
            self.nearest.sort();
            self.nearest.dedup();
            self.nearest.truncate(SUGGESTIONS);
        }
    }
}

impl Vocabulary {
    /// The known spellings nearest to `word`, best first. A slip in one word of a multiword gives
    /// that word, and a word that is right but lacks the others gives the whole.
    pub fn suggest(&self, added: &AddedWords, word: &str) -> Vec<String> {
        if word.len() > LONGEST {
            return Vec::new();
        }
        let mut key = String::new();
        fold_name(word, &mut key);
        let length = key.chars().count();
        let edits = match length {
            0 | 1 => 0,
            2..=4 => 1,
            5..=8 => 2,
            _ => 3,
        };
        let mut search =
            Search { letters: letters(&key), key: key.clone(), length, edits, nearest: Vec::new() };
        let tokens = (0..self.headwords.len() as u32).filter(|&id| self.uses[id as usize].token);
        let headwords = tokens.filter(|&id| !self.is_open(id)).map(|id| self.headwords.get(id));
        for spelling in headwords.chain(added.spellings()) {
            fold_name(spelling, &mut key);
            search.offer(spelling, &key);
            if !key.contains(' ') {
                continue;
            }
            for part in spelling.split(|c| is_space(c) || c == '_').filter(|part| !part.is_empty()) {
                fold_name(part, &mut key);
                search.offer(if key == search.key { spelling } else { part }, &key);
            }
        }
        search.nearest.into_iter().map(|(_, spelling)| spelling).collect()
    }
}
