//! Passing attributes from one structure to another: distribution, subsumption and restriction.
//! Each can be run again at any time, and then adds only what is new.

use super::state::{Outcome, Solver};
use super::store::{Edge, EdgeFlags, Flags, Value};
use super::visibility::SetKind;
use crate::program::{MEMBER, PathId, attribute};
use rustc_hash::FxHashMap;

/// The guards that keep a structure from being copied.
const INEXACT: Flags =
    Flags::SEALED.union(Flags::PARTIAL).union(Flags::SEALED_MEMBERS).union(Flags::MERGED_MEMBERS);

impl Solver {
    /// Gives the distributive attributes of each set to its members.
    pub(super) fn distribute(&mut self) -> Outcome {
        self.spend(self.store.sets.len() / 4)?;
        for index in 0..self.store.sets.len() {
            let set = self.store.find(self.store.sets[index]);
            let is_distributive =
                |edge: &Edge| edge.attribute() != MEMBER && self.distributes(set, edge.attribute());
            if !self.store.has(set, Flags::SET) || !self.store.edges_of(set).iter().any(is_distributive) {
                continue;
            }
            let edges: Vec<Edge> = self.store.edges_of(set).iter().copied().filter(is_distributive).collect();
            self.breach(set, Flags::SEALED_MEMBERS);
            for member in self.store.members(set) {
                edges.iter().try_for_each(|&edge| self.impose(set, edge, member))?;
            }
        }
        Ok(())
    }

    /// A copy of a structure's edges, which may move while they are used.
    fn edges(&self, value: Value) -> Vec<Edge> {
        if value.is_atom() { Vec::new() } else { self.store.edges_of(value).to_vec() }
    }

    /// Gives `holder` an edge of the set, or of a pattern on it. `(s A B)=v` says that each member's `A`
    /// has `B`, not that they share `A`.
    fn impose(&mut self, set: Value, edge: Edge, holder: Value) -> Outcome {
        self.spend(2)?;
        let (value, holder, attribute) =
            (self.store.find(edge.value), self.store.find(holder), edge.attribute());
        if attribute == MEMBER {
            return self.add_member(value, holder, SetKind::of(MEMBER));
        }
        let is_looping = edge.flags().contains(EdgeFlags::LOOPING);
        if is_looping && !self.distributes(holder, attribute) && !self.has_defined(holder, attribute) {
            return Ok(());
        }
        let target = self.follow_as(holder, attribute, edge.flags())?;
        if value == target {
            return Ok(());
        } else if self.store.is_shared(value) {
            if !value.is_atom()
                && self.store.has(set, Flags::SINGLE_MEMBERS)
                && self.is_individual(holder, target)
            {
                self.breach(set, Flags::SINGLE_MEMBERS);
            }
            return if is_looping { self.unify(target, value) } else { self.set(holder, attribute, value) };
        } else if self.store.has(value, Flags::SYMBOL) {
            let copy = self.duplicate(value, target);
            return self.put(holder, attribute, copy);
        }
        self.store[value].flags |= Flags::PATTERN;
        if !self.breach(value, INEXACT) && !target.is_atom() {
            self.store.raise(target, self.store[value].flags & Flags::NEEDS);
        }
        crate::deep(|| self.edges(value).into_iter().try_for_each(|inner| self.impose(set, inner, target)))
    }

    /// The kind of a set that gets the members of this value.
    fn kind_of(&self, value: Value) -> SetKind {
        if self.store.has(value, Flags::SET) { self.store[value].kind() } else { SetKind::of(MEMBER) }
    }

    fn has_defined(&mut self, holder: Value, attribute: u32) -> bool {
        if holder.is_atom() || self.breach(holder, Flags::SEALED) {
            return false;
        }
        match self.store.get(holder, attribute) {
            Some(value) => self.store.is_defined(value),
            None => self.breach_attribute(holder, Flags::PARTIAL, attribute),
        }
    }

    /// Whether two copies of a member's value might fail to unify with each other.
    fn is_individual(&mut self, holder: Value, value: Value) -> bool {
        let unique = Flags::FORM | Flags::INSTANCE | Flags::SET | Flags::GUARDS;
        let is_bare = value.is_atom() || self.store[value].len == 0 && !self.store.has(value, unique);
        self.store.has(holder, Flags::SET)
            || !is_bare && self.store.leads_to(&[value], |store, node| store.has(node, unique))
    }

    /// The same atom with an identity of its own, for `target`; or `target`, if it is that atom already.
    fn duplicate(&mut self, symbol: Value, target: Value) -> Value {
        if self.store.symbol(target) == self.store.symbol(symbol) {
            return target;
        }
        let copy = self.store.add(Flags::SYMBOL | Flags::DEFINED);
        self.store[copy].datum = self.store[symbol].datum;
        if let Some(trace) = &mut self.trace {
            trace.note_maker(copy, trace.maker(symbol));
        }
        copy
    }

    /// Gives `specific` all that `general` has. What is shared in one is shared in the other, also where
    /// the two have a part in common.
    pub(super) fn copy(
        &mut self,
        general: Value,
        specific: Value,
        copies: &mut FxHashMap<Value, Value>,
    ) -> Outcome {
        self.spend(4)?;
        let (general, specific) = (self.store.find(general), self.store.find(specific));
        if self.breach(general, INEXACT) {
            return Ok(());
        } else if general.is_atom() || self.store.has(general, Flags::INSTANCE | Flags::FORM | Flags::CLASH) {
            return self.unify(specific, general);
        } else if let Some(&earlier) = copies.get(&general) {
            return self.equate(earlier, specific);
        }
        copies.insert(general, specific);
        if self.store.has(general, Flags::SYMBOL) {
            let copy = self.duplicate(general, specific);
            return self.unify(specific, copy);
        }
        let kind = self.kind_of(general);
        for edge in self.edges(general) {
            if edge.attribute() == MEMBER {
                self.add_member(edge.value, specific, kind)?;
            } else if !self.program.is(edge.attribute(), attribute::PROJECTION) {
                let target = self.follow_as(specific, edge.attribute(), edge.flags())?;
                crate::deep(|| self.copy(edge.value, target, copies))?;
            }
        }
        Ok(())
    }

    pub(super) fn share_all_but(&mut self, from: Value, to: Value, except: PathId) -> Outcome {
        let from = self.store.find(from);
        self.breach(from, INEXACT);
        let kind = self.kind_of(from);
        for edge in self.edges(from) {
            let attribute = edge.attribute();
            self.spend(2)?;
            if attribute == MEMBER {
                self.add_member(edge.value, to, kind)?;
            } else if !self.program.path(except).contains(&attribute)
                && !self.program.is(attribute, attribute::INTERNAL)
            {
                self.put(to, attribute, edge.value)?;
                self.follow_as(to, attribute, edge.flags())?;
            }
        }
        Ok(())
    }
}
