//! Lists the strings of a forest, each once, by length and then by the alphabet. An item's strings are made
//! only as they are asked for (Huang and Chiang 2005). Every cycle adds a leaf, so a string waits only for
//! shorter ones.

use super::budget::Budget;
use super::cover::{Forest, Link};
use super::leaves::{Leaves, Role};
use super::table::NONE;
use crate::LimitError;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const ENDLESS: u64 = u64::MAX;

/// A string, as a range of [`Shortest::text`].
#[derive(Clone, Copy, Default)]
struct Phrase {
    length: u64,
    start: usize,
    end: usize,
}

/// A string that a link makes of these strings of its two parts.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    length: u64,
    text: Vec<u32>,
    link: u32,
    parts: [usize; 2],
}

/// An item's strings after the first.
#[derive(Default)]
struct Later {
    found: Vec<Phrase>,
    candidates: BinaryHeap<Reverse<Candidate>>,
    /// The last one taken, whose successors are not among the candidates yet.
    taken: Option<(u32, [usize; 2])>,
}

pub(super) struct Shortest {
    pub links: Vec<Link>,
    /// The latest link of each item, and the one before each link.
    latest: Vec<u32>,
    earlier: Vec<u32>,
    lengths: Vec<u64>,
    first: Vec<Option<Phrase>>,
    later: FxHashMap<u32, Later>,
    /// The leaves in alphabetical order, and for each leaf its place there and its length.
    alphabet: Vec<u32>,
    letters: Vec<(u32, u64)>,
    text: Vec<u32>,
}

impl Shortest {
    pub fn new(forest: Forest, leaves: &Leaves, budget: &mut Budget) -> Result<Shortest, LimitError> {
        let Forest { items, links, .. } = forest;
        let mut alphabet: Vec<u32> = (0..leaves.all.all.len() as u32).collect();
        alphabet.sort_unstable_by_key(|&leaf| (leaves.text(leaf), leaves.all[leaf].role));
        let mut letters = vec![(0, 0); alphabet.len()];
        for (place, &leaf) in (0..).zip(&alphabet) {
            letters[leaf as usize] =
                (place, if leaves.all[leaf].role == Role::Any { ENDLESS } else { leaves.length(leaf) });
        }
        let mut latest = vec![NONE; items];
        let earlier = (0..)
            .zip(&links)
            .map(|(number, link)| std::mem::replace(&mut latest[link.target as usize], number))
            .collect();
        let (lengths, first, text) = (vec![ENDLESS; items], vec![None; items], Vec::with_capacity(128));
        let mut shortest = Shortest {
            links,
            latest,
            earlier,
            lengths,
            first,
            later: FxHashMap::default(),
            alphabet,
            letters,
            text,
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            budget.spend(shortest.links.len())?;
            for link in &shortest.links {
                let length = shortest.least(link);
                changed |= length < shortest.lengths[link.target as usize];
                shortest.lengths[link.target as usize] = length.min(shortest.lengths[link.target as usize]);
            }
        }
        Ok(shortest)
    }

    fn least(&self, link: &Link) -> u64 {
        let part = |item: u32| self.lengths.get(item as usize).copied().unwrap_or(0);
        let leaf = self.letters.get(link.leaf as usize).map_or(0, |letter| letter.1);
        part(link.left).saturating_add(part(link.right)).saturating_add(leaf)
    }

    /// Whether some string of the item has a leaf that stands for any word, and so is left out.
    pub fn has_any_word(&self, item: u32) -> bool {
        let is_any = |leaf: u32| self.letters.get(leaf as usize).is_some_and(|letter| letter.1 == ENDLESS);
        if self.letters.iter().all(|letter| letter.1 != ENDLESS) {
            return false;
        }
        let (mut pending, mut seen) = (vec![item], vec![false; self.latest.len()]);
        while let Some(item) = pending.pop() {
            let mut number = self.latest[item as usize];
            while let Some(link) = self.links.get(number as usize) {
                if is_any(link.leaf) {
                    return true;
                }
                let parts = [link.left, link.right].into_iter().filter(|&part| part != NONE);
                pending.extend(parts.filter(|&part| !std::mem::replace(&mut seen[part as usize], true)));
                number = self.earlier[number as usize];
            }
        }
        false
    }

    /// The length and the leaves of the item's string with this index.
    pub fn string(
        &mut self,
        item: u32,
        index: usize,
        budget: &mut Budget,
    ) -> Result<Option<(u64, Vec<u32>)>, LimitError> {
        let Some(phrase) = self.get(item, index, budget)? else { return Ok(None) };
        let leaves = self.text[phrase.start..phrase.end].iter().map(|&place| self.alphabet[place as usize]);
        Ok(Some((phrase.length, leaves.collect())))
    }

    fn get(&mut self, item: u32, index: usize, budget: &mut Budget) -> Result<Option<Phrase>, LimitError> {
        match (item, index) {
            (NONE, _) => Ok((index == 0).then(Phrase::default)),
            _ if self.lengths[item as usize] == ENDLESS => Ok(None),
            (_, 0) if let Some(first) = self.first[item as usize] => Ok(Some(first)),
            (_, 0) => crate::deep(|| self.find_first(item, budget)),
            _ => crate::deep(|| self.find_later(item, index, budget)),
        }
    }

    /// Writes the string that a link makes at the end of the text.
    fn write(
        &mut self,
        link: u32,
        parts: [usize; 2],
        budget: &mut Budget,
    ) -> Result<Option<Phrase>, LimitError> {
        let link = self.links[link as usize];
        let Some(left) = self.get(link.left, parts[0], budget)? else { return Ok(None) };
        let Some(right) = self.get(link.right, parts[1], budget)? else { return Ok(None) };
        let (start, letter) = (self.text.len(), self.letters.get(link.leaf as usize));
        self.text.extend_from_within(left.start..left.end);
        self.text.extend_from_within(right.start..right.end);
        self.text.extend(letter.map(|letter| letter.0));
        budget.spend(4 + (self.text.len() - start) / 4)?;
        let length = (left.length + right.length).saturating_add(letter.map_or(0, |letter| letter.1));
        Ok(Some(Phrase { length, start, end: self.text.len() }))
    }

    fn find_first(&mut self, item: u32, budget: &mut Budget) -> Result<Option<Phrase>, LimitError> {
        let (mut number, mut best) = (self.latest[item as usize], None::<Phrase>);
        while let Some(link) = self.links.get(number as usize) {
            if self.least(link) == self.lengths[item as usize]
                && let Some(next) = self.write(number, [0, 0], budget)?
            {
                match best.is_some_and(|best| self.text[best.start..best.end] <= self.text[next.start..]) {
                    true => self.text.truncate(next.start),
                    false => best = Some(next),
                }
                budget.keep(4 * (self.text.len() - next.start))?;
            }
            number = self.earlier[number as usize];
        }
        self.first[item as usize] = best;
        Ok(best)
    }

    fn offer(
        &mut self,
        item: u32,
        link: u32,
        parts: [usize; 2],
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        if self.least(&self.links[link as usize]) != ENDLESS
            && let Some(Phrase { length, start, .. }) = self.write(link, parts, budget)?
        {
            let text = self.text.split_off(start);
            budget.keep(size_of::<Candidate>() + 4 * text.len())?;
            self.later.entry(item).or_default().candidates.push(Reverse(Candidate {
                length,
                text,
                link,
                parts,
            }));
        }
        Ok(())
    }

    fn find_later(
        &mut self,
        item: u32,
        index: usize,
        budget: &mut Budget,
    ) -> Result<Option<Phrase>, LimitError> {
        let Some(first) = self.get(item, 0, budget)? else { return Ok(None) };
        let mut number = if self.later.contains_key(&item) { NONE } else { self.latest[item as usize] };
        while number != NONE {
            self.offer(item, number, [0, 0], budget)?;
            number = self.earlier[number as usize];
        }
        loop {
            let later = self.later.entry(item).or_default();
            if let Some(&found) = later.found.get(index - 1) {
                return Ok(Some(found));
            } else if let Some((link, [left, right])) = later.taken.take() {
                self.offer(item, link, [left, right + 1], budget)?;
                if right == 0 {
                    self.offer(item, link, [left + 1, 0], budget)?;
                }
                continue;
            }
            let Some(Reverse(next)) = later.candidates.pop() else { return Ok(None) };
            later.taken = Some((next.link, next.parts));
            let last = later.found.last().unwrap_or(&first);
            if self.text[last.start..last.end] != next.text {
                later.found.push(Phrase {
                    length: next.length,
                    start: self.text.len(),
                    end: self.text.len() + next.text.len(),
                });
                self.text.extend(next.text);
            }
        }
    }
}
