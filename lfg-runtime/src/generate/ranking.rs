//! The costs of optimality marks under the ranking for generation.

use super::table::Table;
use crate::program::Program;
use std::cmp::Ordering;

/// A sum is not followed past this, so that a loop of marks makes only so many costs.
const MOST: i32 = 64;

/// Costs by number. Each is the last pass that it needs, and a sum for each rank; 0 is no cost.
pub(super) struct Costs(Table<Vec<i32>>);

impl Costs {
    pub fn new() -> Costs {
        let mut table = Table::default();
        table.insert(Vec::new());
        Costs(table)
    }

    /// `None` if one of the marks is never to be generated.
    pub fn of_marks(&mut self, program: &Program, marks: impl Iterator<Item = u32>) -> Option<u32> {
        let mut cost = Vec::new();
        for mark in marks.filter_map(|mark| program.generation_marks.get(mark as usize)) {
            if mark.nogood {
                return None;
            }
            let rank = mark.rank.map_or(0, |rank| rank as usize + 1);
            cost.resize(cost.len().max(rank + 1), 0);
            cost[rank] += if rank == 0 {
                0
            } else if mark.preferred {
                -1
            } else {
                1
            };
            cost[0] = cost[0].max(mark.pass as i32);
        }
        Some(self.number(cost))
    }

    fn number(&mut self, mut cost: Vec<i32>) -> u32 {
        cost.iter_mut().for_each(|sum| *sum = (*sum).clamp(-MOST, MOST));
        while cost.pop_if(|last| *last == 0).is_some() {}
        if cost.is_empty() { 0 } else { self.0.number(cost) }
    }

    #[inline]
    pub fn add(&mut self, one: u32, other: u32) -> u32 {
        if one == 0 || other == 0 {
            return one | other;
        }
        let (one, other) = (&self.0[one], &self.0[other]);
        let sum = |rank| {
            let [one, other] = [one, other].map(|cost| cost.get(rank).copied().unwrap_or(0));
            if rank == 0 { one.max(other) } else { one + other }
        };
        let cost = (0..one.len().max(other.len())).map(sum).collect();
        self.number(cost)
    }

    pub fn sums(&self, cost: u32) -> &[i32] {
        &self.0[cost]
    }

    pub fn compare(&self, one: u32, other: u32) -> Ordering {
        compare(self.sums(one), self.sums(other))
    }
}

/// The better cost is the lesser.
pub(super) fn compare(one: &[i32], other: &[i32]) -> Ordering {
    let sums = |rank| [one, other].map(|cost| cost.get(rank).copied().unwrap_or(0));
    (0..one.len().max(other.len()))
        .map(sums)
        .map(|[one, other]| one.cmp(&other))
        .fold(Ordering::Equal, Ordering::then)
}
