//! Unification, and the paths that defining equations create.

use super::store::{Edge, Value, flag};
use super::trace::Flaw;
use super::{Outcome, Solver};
use crate::program::{MEMBER, Symbol, attribute};

/// Two values to unify, and the attribute whose values they are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    left: Value,
    right: Value,
    place: Option<(Value, Symbol)>,
}

impl Solver {
    /// A new node. While faults are traced, it remembers the schema that made it.
    #[inline]
    pub(super) fn fresh(&mut self, flags: u32) -> Value {
        let node = self.store.add(flags);
        self.store[node].payload[1] = self.event;
        node
    }

    /// The value of an attribute, which is created if need be.
    pub(super) fn follow(&mut self, holder: Value, attribute: Symbol, edge_flags: u32) -> Outcome<Value> {
        let holder = self.store.find(holder);
        let Some(place) = self.place(holder, attribute)? else {
            return Ok(if self.store.is_wild(holder) { holder } else { self.fresh(0) });
        };
        match place {
            Ok(index) => {
                self.store.version += u64::from(self.store.edges[index].key & edge_flags != edge_flags);
                self.store.edges[index].key |= edge_flags;
                Ok(self.store.find(self.store.edges[index].value))
            }
            Err(place) => {
                let value = self.fresh(0);
                self.attach(holder, place, Edge { key: attribute << 2 | edge_flags, value });
                Ok(value)
            }
        }
    }

    /// `(holder attribute) = value`.
    #[inline]
    pub fn set(&mut self, holder: Value, attribute: Symbol, value: Value) -> Outcome {
        let (holder, value) = (self.store.find(holder), self.anchor(value));
        match self.place(holder, attribute)? {
            Some(Ok(index)) if self.store.edges[index].value == value => Ok(()),
            Some(Ok(index)) => {
                let left = self.store.edges[index].value;
                self.unify_pair(Pair { left, right: value, place: Some((holder, attribute)) })
            }
            Some(Err(place)) => {
                self.give_holder(value);
                self.attach(holder, place, Edge::new(attribute, value));
                Ok(())
            }
            None => Ok(()),
        }
    }

    /// Where the attribute is or belongs; `None` if the holder is sealed, or cannot have it.
    #[inline]
    fn place(&mut self, holder: Value, attribute: Symbol) -> Outcome<Option<Result<usize, usize>>> {
        self.budget.work += 1;
        if !holder.is_atom()
            && !self
                .store
                .has(holder, flag::SEALED | flag::SYMBOL | flag::FORM | flag::CLASH | flag::ABRIDGED)
        {
            return Ok(Some(self.store.locate(holder, attribute)));
        }
        self.place_in_other(holder, attribute)
    }

    #[cold]
    fn place_in_other(&mut self, holder: Value, attribute: Symbol) -> Outcome<Option<Result<usize, usize>>> {
        if self.store.has(holder, flag::SEALED) {
            self.touch(holder);
        } else if self.store.has(holder, flag::ABRIDGED) {
            let place = self.store.locate(holder, attribute);
            return Ok((place.is_ok() || !self.may_hide(holder, attribute)).then_some(place));
        } else if self.store.has(holder, flag::FORM) && self.store.locate(holder, attribute).is_ok() {
            return Ok(Some(self.store.locate(holder, attribute)));
        } else if !self.store.is_wild(holder) && !self.program.is(attribute, attribute::INTERNAL) {
            let structure = self.fresh(flag::DEFINED);
            self.fault(Flaw::Clash(None, holder, structure))?;
        }
        Ok(None)
    }

    #[inline]
    fn attach(&mut self, holder: Value, place: usize, edge: Edge) {
        self.store.insert(holder, place, edge);
        if !self.store.is_defined(holder) && !self.program.is(edge.attribute(), attribute::PROJECTION) {
            self.store[holder].flags |= flag::DEFINED;
        }
        if let Some(trace) = &mut self.trace {
            trace.attributes.push((holder, edge.attribute(), self.event));
        }
    }

    /// A new holder changes what inside-out paths find, which a sealed structure took as final.
    #[inline]
    fn give_holder(&mut self, value: Value) {
        if self.program.devices.inside_out && self.store.has(value, flag::SEALED) {
            self.touch(value);
        }
    }

    #[inline]
    pub fn anchor(&mut self, value: Value) -> Value {
        let value = self.store.find(value);
        if !value.is_atom() {
            self.store.raise(value, flag::ANCHORED);
        }
        value
    }

    /// `member ∈ set`.
    pub fn add_member(&mut self, member: Value, set: Value) -> Outcome {
        let (member, set) = (self.anchor(member), self.store.find(set));
        let Some(place) = self.place(set, MEMBER)? else { return Ok(()) };
        let end = self.store.range(set).end;
        let mut present = place.unwrap_or(end)..end;
        self.spend(present.len())?;
        if !present.any(|index| self.store.find(self.store.edges[index].value) == member) {
            self.give_holder(member);
            self.store.insert(set, self.store[set].len as usize, Edge::new(MEMBER, member));
            if !self.store.has(set, flag::SET) {
                self.store.sets.push(set);
            }
            self.store[set].flags |= flag::SET | flag::DEFINED;
        }
        Ok(())
    }

    /// `left = right`.
    pub fn equate(&mut self, left: Value, right: Value) -> Outcome {
        let right = self.anchor(right);
        self.unify(left, right)
    }

    pub(super) fn unify(&mut self, left: Value, right: Value) -> Outcome {
        self.unify_pair(Pair { left, right, place: None })
    }

    fn unify_pair(&mut self, pair: Pair) -> Outcome {
        self.merge(pair)?;
        while let Some(pair) = self.scratch.unifications.pop() {
            self.merge(pair)?;
        }
        Ok(())
    }

    fn merge(&mut self, pair: Pair) -> Outcome {
        self.budget.work += 1;
        let (left, right) = (self.store.find(pair.left), self.store.find(pair.right));
        let pair = Pair { left, right, ..pair };
        let is_blank = |value: Value| {
            !value.is_atom()
                && !self.store.has(value, flag::DEFINED | flag::SEALED)
                && self.store[value].len == 0
        };
        const SPECIAL: u32 = flag::SEALED | flag::SYMBOL | flag::FORM | flag::CLASH;
        if left == right {
            Ok(())
        } else if is_blank(right) {
            self.absorb(left, right)
        } else if is_blank(left) {
            self.absorb(right, left)
        } else if left.is_atom()
            || right.is_atom()
            || (self.store[left].flags | self.store[right].flags) & SPECIAL != 0
        {
            self.merge_special(pair)
        } else {
            self.merge_edges(left, right)
        }
    }

    /// Makes `kept` stand for the node `gone`, whose edges are dropped.
    #[inline]
    fn absorb(&mut self, kept: Value, gone: Value) -> Outcome {
        let flags = self.store[gone].flags;
        self.store[gone].forward = kept;
        self.store.version += 1;
        if !kept.is_atom() {
            self.give_holder(kept);
            self.store[kept].flags |= flags;
        } else if flags & (flag::NEEDS_PRED | flag::NEEDS_NOTHING) != 0 && kept != Value::WILD {
            if flags & flag::NEEDS_PRED != 0 {
                return self.fault(Flaw::Incomplete(gone));
            }
            self.doubt(Flaw::Unmet);
        }
        Ok(())
    }

    /// Unifies two values of which neither is blank and one is no plain structure.
    fn merge_special(&mut self, pair: Pair) -> Outcome {
        let Pair { left, right, .. } = pair;
        if self.store.is_wild(left) || self.store.is_wild(right) {
            return Ok(());
        }
        for (one, other) in [(left, right), (right, left)] {
            if self.store.has(one, flag::SEALED) {
                let is_structure =
                    self.store[one].flags & (flag::DEFINED | flag::HIDES_ATOM) == flag::DEFINED;
                if is_structure && self.store.symbol(other).is_some() {
                    return self.clash(pair);
                }
                self.touch(one);
                if self.store.has(other, flag::SEALED) {
                    self.touch(other);
                }
                return Ok(());
            }
        }
        for (one, other) in [(left, right), (right, left)] {
            if let Some(symbol) = self.store.symbol(one) {
                let agrees = self.store.symbol(other) == Some(symbol) || !self.store.is_defined(other);
                if agrees && !other.is_atom() && !self.store.has(other, flag::INSTANCE) {
                    return self.absorb(one, other);
                } else if agrees && other.is_atom() {
                    return Ok(());
                }
            } else if self.store.has(one, flag::FORM) && self.describes_form(other, one) {
                return self.merge_edges(one, other);
            }
        }
        self.clash(pair)
    }

    /// Whether `value` is a structure that names nothing but parts of the form.
    fn describes_form(&self, value: Value, form: Value) -> bool {
        if value.is_atom() || self.store.has(value, flag::FORM | flag::SYMBOL | flag::SET) {
            return false;
        }
        let mut parts = self.store.edges_of(value).iter().map(|edge| edge.attribute());
        let is_part =
            |part| self.store.locate(form, part).is_ok() || self.program.is(part, attribute::PROJECTION);
        (self.store[value].len > 0 || self.store.has(value, flag::ABRIDGED)) && parts.all(is_part)
    }

    /// Touches `node` for whatever `other` has that it may have left out.
    fn meet_abridged(&mut self, node: Value, other: Value) {
        if self.store.has(other, flag::ABRIDGED | flag::SET | flag::FORM) {
            return self.touch(node);
        }
        for index in self.store.range(other) {
            let attribute = self.store.edges[index].attribute();
            if self.store.locate(node, attribute).is_err() {
                self.may_hide(node, attribute);
            }
        }
    }

    fn merge_edges(&mut self, kept: Value, gone: Value) -> Outcome {
        for (node, other) in [(kept, gone), (gone, kept)] {
            if self.store.has(node, flag::ABRIDGED) {
                self.meet_abridged(node, other);
            }
        }
        let (mut ours, mut theirs) = (self.store.range(kept), self.store.range(gone));
        self.spend(1 + (ours.len() + theirs.len()) / 4)?;
        let edges = &mut self.store.edges;
        let start = edges.len();
        while !ours.is_empty() && !theirs.is_empty() {
            let (left, right) = (edges[ours.start], edges[theirs.start]);
            let attribute = left.attribute();
            if attribute > right.attribute() {
                edges.push(right);
                theirs.start += 1;
                continue;
            }
            ours.start += 1;
            if attribute < right.attribute() || attribute == MEMBER {
                edges.push(left);
                continue;
            }
            theirs.start += 1;
            edges.push(Edge { key: left.key | right.key, value: left.value });
            if left.value != right.value {
                let place = Some((kept, attribute));
                self.scratch.unifications.push(Pair { left: left.value, right: right.value, place });
            }
        }
        edges.extend_from_within(ours);
        edges.extend_from_within(theirs);
        let len = (edges.len() - start) as u32;
        if self.store.has(gone, flag::SEALED_MEMBERS | flag::ABRIDGED) {
            self.store[kept].payload = self.store[gone].payload;
        }
        let node = &mut self.store[kept];
        (node.start, node.len, node.room) = (start as u32, len, len);
        self.absorb(kept, gone)
    }

    /// If the clash is tolerated, it leaves a value that causes no second one.
    #[cold]
    fn clash(&mut self, Pair { left, right, place }: Pair) -> Outcome {
        self.fault(Flaw::Clash(place.map(|place| place.1), left, right))?;
        let mut wild = Value::WILD;
        if self.trace.is_some() {
            wild = self.store.add(flag::CLASH | flag::DEFINED);
            self.store[wild].payload = [left.0, right.0];
            for value in [left, right] {
                if self.store.has(value, flag::SYMBOL | flag::FORM) {
                    self.store[value].forward = wild;
                }
            }
        }
        if let Some((holder, attribute)) = place {
            let holder = self.store.find(holder);
            if let Some(Ok(index)) = (!holder.is_atom()).then(|| self.store.locate(holder, attribute)) {
                self.store.edges[index].value = wild;
            }
        }
        Ok(())
    }
}
