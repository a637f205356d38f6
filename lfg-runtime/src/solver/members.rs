//! The members of sets in a summary. Distribution is associative and idempotent, so from outside a set is
//! its distinct members, however they nest and however many there are of each kind.

use super::formula::Cell;
use super::state::Solver;
use super::store::{Edge, EdgeFlags, Few, Flags, Value};
use super::visibility::Aspect;
use crate::Shortcuts;
use crate::program::MEMBER;

/// Which members lead to a node.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Nobody,
    /// Only the member at this index of the store's edges.
    Member(usize),
    Shared,
}

/// The words that describe a member, each with the shared node that it stands for, if any.
type Signature = Vec<(u32, Option<Value>)>;

impl Solver {
    fn merges(&mut self, set: Value) -> bool {
        let context = self.visibility.of_members(self.store[set].kind());
        self.shortcuts.contains(Shortcuts::MERGING)
            && !self.program.devices.order
            && self.visibility.shows_aspect(context, Aspect::STRUCTURE)
            && !self.visibility.shows_aspect(context, Aspect::IDENTITY)
    }

    /// Shows the members of a visible set, and in place of a nested set, its members.
    pub(super) fn show_members(&mut self, set: Value) {
        let context = self.visibility.of_members(self.store[set].kind());
        if !self.visibility.shows_aspect(context, Aspect::STRUCTURE) {
            return;
        }
        let (merges, mut members) = (self.merges(set), self.store.members(set));
        while let Some(member) = members.pop() {
            if !merges || member == set || !self.may_dissolve(member) {
                self.sealing.agenda.push((member, context));
            } else if !self.sealing.dissolved.contains(&member) {
                self.sealing.dissolved.push(member);
                members.extend(self.store.members(member));
            }
        }
    }

    /// Whether a member is a set that has passed on all that it will ever have to.
    fn may_dissolve(&mut self, member: Value) -> bool {
        let pred = self.program.known.pred;
        self.store.has(member, Flags::SET)
            && !self.store.has(member, Flags::SEALED_MEMBERS)
            && (self.distributes(member, pred) || self.store.locate(member, pred).is_err())
            && !(self.program.devices.walks && self.has_looping(member))
    }

    fn has_looping(&mut self, set: Value) -> bool {
        let is_looping = |edge: &Edge| edge.flags().contains(EdgeFlags::LOOPING);
        self.store.leads_to(&[set], |store, node| store.edges_of(node).iter().any(is_looping))
    }

    /// Each visible set that keeps members, with those. The sets get the guards for what they lose.
    pub(super) fn shown_members(&mut self) -> Vec<(Value, Few<Value>)> {
        let mut sets = Vec::new();
        for index in 0..if self.store.sets.is_empty() { 0 } else { self.sealing.shown.len() } {
            let set = self.sealing.shown[index];
            if self.store.has(set, Flags::SET) {
                sets.extend(Some((set, self.members_in_sight(set))).filter(|pair| !pair.1.is_empty()));
            }
        }
        sets
    }

    fn members_in_sight(&mut self, set: Value) -> Few<Value> {
        let context = self.visibility.of_members(self.store[set].kind());
        let (shows_atoms, merges) =
            (self.visibility.shows_aspect(context, Aspect::STRUCTURE), self.merges(set));
        if merges {
            let is_single = !self.visibility.shows_aspect(context, Aspect::PLURALITY);
            self.store[set].flags |=
                Flags::MERGED_MEMBERS | if is_single { Flags::SINGLE_MEMBERS } else { Flags::empty() };
        }
        let (mut kept, mut sets, mut next) = (Few::new(), Vec::new(), 0);
        let mut range = self.store.member_range(set);
        loop {
            for index in range {
                let member = self.store.find(self.store.edges[index].value);
                if self.sealing.is_visible(member) || member.is_atom() && shows_atoms {
                    if !kept.contains(&member) {
                        kept.push(member);
                    }
                } else if merges && self.sealing.dissolved.contains(&member) {
                    sets.extend((!sets.contains(&member)).then_some(member));
                } else {
                    let is_unsure = self.program.devices.forms && !self.surely_has_pred(member);
                    self.store[set].flags |=
                        Flags::SEALED_MEMBERS | if is_unsure { Flags::MAY_HIDE_PRED } else { Flags::empty() };
                }
            }
            let Some(&nested) = sets.get(next) else { return kept };
            self.join_kinds(set, nested);
            let guards = self.store[nested].flags & Flags::OF_MEMBERS;
            self.store[set].flags |= guards;
            (range, next) = (self.store.member_range(nested), next + 1);
        }
    }

    /// Gives each set its members back, in a canonical order, and without those that repeat another.
    pub(super) fn merge_members(&mut self, sets: Vec<(Value, Few<Value>)>) {
        for (set, members) in &sets {
            let members = members.iter().map(|&member| Edge::new(MEMBER, EdgeFlags::empty(), member));
            self.store.add_last(*set, members);
        }
        if !self.program.devices.inside_out && sets.iter().all(|(_, members)| members.len() == 1) {
            return;
        }
        let owners = self.owners();
        let (constraints, tied) = self.constraint_owners(&owners);
        let mut dropped = Vec::new();
        for (set, _) in sets.into_iter().filter(|(set, _)| owners[set.index()] == Owner::Shared) {
            let (range, merges) = (self.store.member_range(set), self.merges(set));
            let copies = if self.store.has(set, Flags::SINGLE_MEMBERS) { 1 } else { 2 };
            let mut members = Vec::new();
            for index in range.clone() {
                let (edge, owner) = (self.store.edges[index], Owner::Member(index));
                let is_private = merges
                    && !edge.value.is_atom()
                    && owners[edge.value.index()] == owner
                    && !tied.contains(&owner);
                if is_private && self.program.devices.inside_out {
                    let was_nested =
                        if self.is_climbed(MEMBER) { Flags::SEALED_HOLDERS } else { Flags::empty() };
                    self.store[edge.value].flags |= Flags::STANDS_IN | was_nested;
                }
                members.push((
                    self.signature(edge.value, owner, &owners, &constraints),
                    is_private,
                    edge,
                    owner,
                ));
            }
            let words = |signature: &Signature| signature.iter().map(|word| word.0).collect::<Vec<u32>>();
            members.sort_by_cached_key(|member| (words(&member.0), member.0.clone()));
            let mut kept = range.start;
            for alike in members.chunk_by(|one, other| one.1 && other.1 && one.0 == other.0) {
                for (_, _, edge, _) in alike.iter().take(copies) {
                    (self.store.edges[kept], kept) = (*edge, kept + 1);
                }
                dropped.extend(alike.iter().skip(copies).map(|member| member.3));
            }
            self.store[set].len -= (range.end - kept) as u32;
        }
        let mut constraints = constraints.iter();
        self.constraints.list.retain(|_| constraints.next().is_some_and(|owner| !dropped.contains(owner)));
        self.sealing.shown.retain(|node| !dropped.contains(&owners[node.index()]));
    }

    fn owners(&mut self) -> Vec<Owner> {
        let (mut owners, mut stack) = (vec![Owner::Nobody; self.store.nodes.len()], Vec::new());
        self.frame.each_value(|value| stack.push((value, Owner::Shared)));
        for (task, _) in &mut self.tasks {
            task.each_mention(&mut |value| stack.push((*value, Owner::Shared)));
        }
        // No path leads to the holders that are kept for inside-out paths.
        let mut holders = self.sealing.shown.iter();
        while let Some((value, owner)) = stack.pop().or_else(|| {
            holders.find(|node| owners[node.index()] == Owner::Nobody).map(|&node| (node, Owner::Shared))
        }) {
            let node = self.store.find(value);
            if node.is_atom() || [owner, Owner::Shared].contains(&owners[node.index()]) {
                continue;
            }
            let owner = if owners[node.index()] == Owner::Nobody { owner } else { Owner::Shared };
            owners[node.index()] = owner;
            stack.extend(self.store.range(node).map(|index| match self.store.edges[index] {
                edge if edge.attribute() == MEMBER && owner == Owner::Shared => {
                    (edge.value, Owner::Member(index))
                }
                edge => (edge.value, owner),
            }));
        }
        self.budget.work += owners.len() as u64;
        owners
    }

    /// The member that each constraint is about, and the members that a constraint ties to another.
    fn constraint_owners(&mut self, owners: &[Owner]) -> (Vec<Owner>, Vec<Owner>) {
        let (mut all, mut tied) = (Vec::new(), Vec::new());
        for constraint in &self.constraints.list {
            let mut found = Owner::Shared;
            for term in self.constraints.cells_of(constraint).iter().flat_map(|cell| &cell.terms) {
                let node = self.store.find(term.start);
                match owners.get(node.index()).filter(|_| !node.is_atom()) {
                    Some(&owner @ Owner::Member(_)) if found == Owner::Shared => found = owner,
                    Some(&owner @ Owner::Member(_)) if found != owner => tied.extend([found, owner]),
                    _ => {}
                }
            }
            all.push(found);
        }
        (all, tied)
    }

    /// Two members have one signature if they, what only they lead to, and the constraints on that, are alike.
    fn signature(
        &mut self,
        member: Value,
        owner: Owner,
        owners: &[Owner],
        constraints: &[Owner],
    ) -> Signature {
        if member.is_atom() {
            return vec![(member.to_word(), None)];
        }
        let (mut nodes, mut signature, mut next) = (vec![member], Signature::new(), 0);
        let describe =
            |value: Value, nodes: &mut Vec<Value>| match nodes.iter().position(|&node| node == value) {
                _ if value.is_atom() => (value.to_word(), None),
                None if owners[value.index()] != owner => (0, Some(value)),
                known => {
                    (Value::node(known.unwrap_or_else(|| (nodes.len(), nodes.push(value)).0)).to_word(), None)
                }
            };
        while let Some(&node) = nodes.get(next) {
            next += 1;
            signature.extend(self.node_words(node).map(|word| (word, None)));
            for index in self.store.range(node) {
                let (edge, value) = (self.store.edges[index], self.store.find(self.store.edges[index].value));
                signature.extend([(edge.key_word(), None), describe(value, &mut nodes)]);
            }
        }
        let mut own: Vec<Signature> = Vec::new();
        for (constraint, _) in self.constraints.list.iter().zip(constraints).filter(|pair| *pair.1 == owner) {
            let mut words =
                vec![(constraint.end - constraint.start, None), (u32::from(constraint.assumed), None)];
            for cell in self.constraints.cells_of(constraint) {
                let [kind, _, left, _, right] = Cell::to_words(*cell);
                words.extend([kind, left, right].map(|word| (word, None)));
                words.extend(cell.terms.map(|term| describe(self.store.find(term.start), &mut nodes)));
            }
            own.push(words);
        }
        own.sort_unstable();
        own.dedup();
        signature.extend(own.into_iter().flatten());
        self.budget.work += signature.len() as u64 / 2;
        signature
    }
}
