//! Subsumption and restriction.

use super::Skip;
use super::solution::{Copy, Solution};
use super::store::{Id, Stop};
use crate::random::Name;
use std::collections::BTreeMap;

impl Solution<'_> {
    /// Gives each target all that `source` has so far.
    pub fn subsume(&mut self, source: Id, targets: &[Id]) -> Result<(), Stop> {
        let (mut images, mut pending) = (BTreeMap::<Id, Vec<Id>>::new(), vec![(source, targets.to_vec())]);
        while let Some((from, targets)) = pending.pop() {
            if images.len() > 60 {
                return Err(Skip::Unsettled("subsumption without end").into());
            }
            if let Some(earlier) = images.get(&self.store.find(from)) {
                // Two paths that meet in the source meet in the target.
                let (&[one], &[other]) = (&earlier[..], &targets[..]) else {
                    return Err(Skip::Unsettled("sharing that is passed on to the members of a set").into());
                };
                self.store.unify(one, other)?;
                continue;
            }
            images.insert(self.store.find(from), targets.clone());
            if self.store.has_distributed(from) && self.store.is_cyclic(from) {
                return Err(
                    Skip::Unsettled("a set that distributes, is a part of itself, and subsumes").into()
                );
            }
            for &to in &targets {
                if self.store.leaf(from).is_some() {
                    self.store.copy_leaf(from, to)?;
                }
                self.copy_members(from, to)?;
                if self.store.has_distributed(from) && self.store.members(from) != self.store.members(to) {
                    return Err(Skip::Unsettled("a set that distributes, and subsumes a larger one").into());
                }
            }
            for (attribute, value) in Vec::from_iter(self.store.attributes(from)) {
                let mut below = Vec::new();
                for &target in &targets {
                    for to in self.store.distribute(target, attribute)? {
                        below.push(self.store.make(to, attribute)?);
                        self.copies.push(Copy { attribute, from: self.store.find(from), to });
                    }
                }
                pending.push((value, below));
            }
        }
        Ok(())
    }

    /// Makes the two share each value that neither leaves out, and their members.
    pub fn restrict(&mut self, sides: [Id; 2], without: &[Vec<Name>; 2]) -> Result<(), Stop> {
        for (side, other) in [(0, 1), (1, 0)] {
            let (from, to) = (self.store.find(sides[side]), self.store.find(sides[other]));
            if self.store.leaf(from).is_some() || self.store.leaf(to).is_some() {
                return Err(Skip::Unsettled("the restriction of an atom or a form").into());
            }
            self.copy_members(from, to)?;
            let forbidden = without[other].iter().filter(|attribute| !without[side].contains(attribute));
            self.absent.extend(forbidden.map(|&attribute| (from, attribute)));
            for (attribute, value) in Vec::from_iter(self.store.attributes(from)) {
                if !without.iter().any(|list| list.contains(&attribute)) {
                    let there = self.store.make(to, attribute)?;
                    self.store.unify(value, there)?;
                    self.copies.push(Copy { attribute, from, to });
                }
            }
        }
        Ok(())
    }

    fn copy_members(&mut self, from: Id, to: Id) -> Result<(), Stop> {
        self.store.members(from).into_iter().try_for_each(|member| self.store.insert(member, to))
    }
}
