//! Merges the paths of a lattice that spell the same, and numbers its positions from left to right.

use super::arc::WordArc;
use super::budget::Budget;
use super::order::{leading_to, left_to_right};
use crate::{Limit, LimitError};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

fn label(arc: &WordArc) -> (u32, bool, Option<u32>) {
    (arc.headword, arc.analysed, arc.stem)
}

/// Sets of the old positions, numbered in order of arrival: the new positions.
struct Subsets {
    members: Vec<u32>,
    /// Where each starts in `members`, and where the last ends.
    starts: Vec<u32>,
    /// Nearly all have one member, and those are found by it.
    singles: Vec<Option<u32>>,
    others: HashTable<u32>,
}

impl Subsets {
    fn len(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    fn get(&self, number: u32) -> &[u32] {
        subset(&self.members, &self.starts, number)
    }

    fn number(&mut self, positions: impl Iterator<Item = u32>) -> u32 {
        let (start, new) = (self.members.len(), self.len());
        self.members.extend(positions);
        let number = match &self.members[start..] {
            &[only] => *self.singles[only as usize].get_or_insert(new),
            several => {
                let get = |&number: &u32| subset(&self.members, &self.starts, number);
                let (hash, rehash) =
                    (FxBuildHasher.hash_one(several), |it: &u32| FxBuildHasher.hash_one(get(it)));
                *self.others.entry(hash, |other| get(other) == several, rehash).or_insert(new).get()
            }
        };
        if number == new {
            self.starts.push(self.members.len() as u32);
        } else {
            self.members.truncate(start);
        }
        number
    }
}

fn subset<'m>(members: &'m [u32], starts: &[u32], number: u32) -> &'m [u32] {
    &members[starts[number as usize] as usize..starts[number as usize + 1] as usize]
}

/// Replaces `arcs`, which are ordered by `from` and have a path to `end`, and gives the new end.
pub(super) fn determinise(
    arcs: &mut Vec<WordArc>,
    end: u32,
    positions: u32,
    budget: &mut Budget,
) -> Result<u32, LimitError> {
    let live = leading_to(arcs.iter().map(|arc| (arc.from, arc.to)), [end], positions);
    arcs.retain(|arc| live[arc.to as usize]);
    let mut firsts = vec![arcs.len(); positions as usize];
    arcs.iter().enumerate().rev().for_each(|(index, arc)| firsts[arc.from as usize] = index);
    let (members, singles) = (Vec::with_capacity(positions as usize), vec![None; positions as usize]);
    let mut subsets = Subsets { members, starts: vec![0], singles, others: HashTable::new() };
    let [_, new_end] = [0, end].map(|position| subsets.number([position].into_iter()));
    let (mut merged, mut next, mut from) = (Vec::with_capacity(arcs.len()), Vec::<WordArc>::new(), 0);
    while from < subsets.len() {
        next.clear();
        for &at in subsets.get(from) {
            next.extend(arcs[firsts[at as usize]..].iter().take_while(|arc| arc.from == at));
        }
        budget.spend(next.len(), 2 * size_of_val(&next[..]))?;
        // A path that ends and one that goes on part here, since there is only one last position.
        let group = |arc: &WordArc| (label(arc), arc.to != end);
        next.sort_unstable_by_key(|arc| (group(arc), arc.to));
        next.dedup_by_key(|arc| (label(arc), arc.to));
        for same in next.chunk_by(|left, right| group(left) == group(right)) {
            budget.entry()?;
            merged.push(WordArc { from, to: subsets.number(same.iter().map(|arc| arc.to)), ..same[0] });
        }
        from += 1;
    }
    let order =
        left_to_right(merged.iter().map(|arc| (arc.from, arc.to)), from).ok_or(budget.passed(Limit::Work))?;
    // The arcs of one position stand together, so each run is moved to its place as a whole.
    let mut runs = vec![&merged[..0]; from as usize];
    merged
        .chunk_by(|left, right| left.from == right.from)
        .for_each(|run| runs[order[run[0].from as usize] as usize] = run);
    let renumbered =
        |arc: &WordArc| WordArc { from: order[arc.from as usize], to: order[arc.to as usize], ..*arc };
    arcs.clear();
    arcs.extend(runs.into_iter().flatten().map(renumbered));
    Ok(order[new_end as usize])
}
