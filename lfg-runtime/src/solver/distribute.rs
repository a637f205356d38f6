//! Passing attributes from one structure to another: distribution, subsumption and restriction.
//! Each can be run again at any time, and then adds only what is new.

use super::store::{Edge, Value, flag};
use super::{Outcome, Solver};
use crate::program::{MEMBER, PathId, Way, attribute};
use rustc_hash::FxHashMap;

impl Solver {
    /// Gives the distributive attributes of each set to its members.
    pub(super) fn distribute(&mut self) -> Outcome {
        let mut sets = Vec::new();
        for index in 0..self.store.sets.len() {
            let set = self.store.find(self.store.sets[index]);
            let first = self.store.has(set, flag::SET).then(|| self.store.edges_of(set).first());
            if first.flatten().is_some_and(|edge| edge.attribute() != MEMBER) {
                sets.push(set);
            }
        }
        self.spend(self.store.sets.len() / 4)?;
        sets.sort_unstable();
        sets.dedup();
        for set in sets {
            let set = self.store.find(set);
            let mut edges = self.edges(set);
            edges.retain(|edge| edge.attribute() != MEMBER && self.distributes(set, edge.attribute()));
            if !edges.is_empty() {
                for member in self.neighbours(set, Way::Member) {
                    edges.iter().try_for_each(|&edge| self.impose(edge, member))?;
                }
            }
        }
        Ok(())
    }

    /// A copy of a structure's edges, which may move while they are used.
    fn edges(&self, value: Value) -> Vec<Edge> {
        if value.is_atom() { Vec::new() } else { self.store.edges_of(value).to_vec() }
    }

    /// Gives `holder` the edge. `(s A B)=v` says that each member's `A` has `B`, not that they share `A`.
    fn impose(&mut self, edge: Edge, holder: Value) -> Outcome {
        self.spend(2)?;
        let value = self.store.find(edge.value);
        if edge.attribute() == MEMBER {
            return self.add_member(value, holder);
        }
        let target = self.follow(holder, edge.attribute(), edge.key & Edge::GOVERNED)?;
        if self.is_shared(value) {
            return self.set(holder, edge.attribute(), value);
        } else if value == target {
            return Ok(());
        }
        self.store[value].flags |= flag::PATTERN;
        if self.store.has(value, flag::SEALED | flag::SEALED_MEMBERS | flag::ABRIDGED) {
            self.touch(value);
        } else if !target.is_atom() {
            self.store.raise(target, self.store[value].flags & flag::NEEDS);
        }
        crate::deep(|| self.edges(value).into_iter().try_for_each(|inner| self.impose(inner, target)))
    }

    /// Gives `specific` all that `general` has. What is shared in one is shared in the other.
    pub(super) fn copy(
        &mut self,
        general: Value,
        specific: Value,
        copies: &mut FxHashMap<Value, Value>,
    ) -> Outcome {
        self.spend(4)?;
        let (general, specific) = (self.store.find(general), self.store.find(specific));
        if general == specific {
            return Ok(());
        } else if self.store.has(general, flag::SEALED | flag::SEALED_MEMBERS | flag::ABRIDGED) {
            self.touch(general);
            return Ok(());
        } else if general.is_atom() || self.store.has(general, flag::SYMBOL | flag::FORM | flag::CLASH) {
            return self.unify(specific, general);
        } else if let Some(&earlier) = copies.get(&general) {
            return self.equate(earlier, specific);
        }
        copies.insert(general, specific);
        for edge in self.edges(general) {
            if edge.attribute() == MEMBER {
                self.add_member(edge.value, specific)?;
            } else if !self.program.is(edge.attribute(), attribute::PROJECTION) {
                let target = self.follow(specific, edge.attribute(), edge.key & Edge::GOVERNED)?;
                crate::deep(|| self.copy(edge.value, target, copies))?;
            }
        }
        Ok(())
    }

    pub(super) fn share_all_but(&mut self, from: Value, to: Value, except: PathId) -> Outcome {
        let from = self.store.find(from);
        if self.store.has(from, flag::SEALED | flag::SEALED_MEMBERS | flag::ABRIDGED) {
            self.touch(from);
        }
        for edge in self.edges(from) {
            let attribute = edge.attribute();
            self.spend(2)?;
            if attribute == MEMBER {
                self.add_member(edge.value, to)?;
            } else if !self.program.path(except).contains(&attribute)
                && !self.program.is(attribute, attribute::INTERNAL)
            {
                self.set(to, attribute, edge.value)?;
                self.follow(to, attribute, edge.key & Edge::GOVERNED)?;
            }
        }
        Ok(())
    }
}
