//! Unification, and the paths that defining equations create.

use super::state::{Outcome, Pair, Solver};
use super::store::{Datum, Edge, EdgeFlags, Flags, Value};
use super::trace::Flaw;
use super::visibility::SetKind;
use crate::program::{MEMBER, Symbol, attribute};

/// The nodes that are no plain structure.
const SPECIAL: Flags = Flags::SEALED.union(Flags::SYMBOL).union(Flags::FORM).union(Flags::CLASH);

/// The guards that a new attribute may breach.
const NARROW: Flags = Flags::PARTIAL.union(Flags::CLOSED);

impl Solver {
    /// The value of an attribute, which is created if need be.
    #[inline]
    pub fn follow(&mut self, holder: Value, attribute: Symbol, governed: bool) -> Outcome<Value> {
        self.follow_as(holder, attribute, if governed { EdgeFlags::GOVERNED } else { EdgeFlags::empty() })
    }

    pub(super) fn follow_as(&mut self, holder: Value, attribute: Symbol, flags: EdgeFlags) -> Outcome<Value> {
        let holder = self.store.find(holder);
        match self.place(holder, attribute, 0)? {
            Some(Ok(index)) => {
                let old = self.reinforce(index, flags);
                Ok(self.store.find(old))
            }
            Some(Err(place)) => {
                let value = self.fresh(Flags::empty());
                self.attach(holder, place, Edge::new(attribute, flags, value));
                Ok(value)
            }
            None if self.store.is_wild(holder) => Ok(holder),
            None => Ok(self.fresh(Flags::empty())),
        }
    }

    /// Makes an edge again, and gives its value.
    #[inline]
    fn reinforce(&mut self, index: usize, flags: EdgeFlags) -> Value {
        let old = self.store.edges[index];
        self.store.edges[index] = old.with(flags);
        self.store.version += u64::from(old.with(flags) != old);
        old.value
    }

    /// `(holder attribute) = value`.
    #[inline]
    pub fn set(&mut self, holder: Value, attribute: Symbol, value: Value) -> Outcome {
        let value = self.anchor(value);
        self.put(holder, attribute, value)
    }

    /// As [`Solver::set`], but a set does not make its members share the value.
    pub(super) fn put(&mut self, holder: Value, attribute: Symbol, value: Value) -> Outcome {
        let mut holder = self.store.find(holder);
        self.put_next(&mut holder, &mut 0, attribute, value)
    }

    /// The same for a found holder, which it keeps found. Writers list attributes in much the same order
    /// everywhere, so the search starts after the `passed` edges if it can.
    #[inline(always)]
    pub(super) fn put_next(
        &mut self,
        holder: &mut Value,
        passed: &mut usize,
        attribute: Symbol,
        value: Value,
    ) -> Outcome {
        match self.place(*holder, attribute, *passed)? {
            Some(Ok(index)) => {
                *passed = index + 1 - self.store[*holder].start as usize;
                let left = self.reinforce(index, EdgeFlags::empty());
                if left != value {
                    self.unify_pair(Pair { left, right: value, place: Some((*holder, attribute)) })?;
                    *holder = self.store.find(*holder);
                }
            }
            Some(Err(place)) => {
                *passed = place + 1;
                self.attach(*holder, place, Edge::new(attribute, EdgeFlags::empty(), value));
            }
            None => {}
        }
        Ok(())
    }

    /// Where the attribute is or belongs; `None` if the holder may hide it, or cannot have it.
    #[inline(always)]
    fn place(
        &mut self,
        holder: Value,
        attribute: Symbol,
        passed: usize,
    ) -> Outcome<Option<Result<usize, usize>>> {
        self.budget.work += 1;
        if !holder.is_atom() && !self.store.has(holder, SPECIAL | NARROW) {
            return Ok(Some(self.store.locate_from(holder, attribute, passed)));
        }
        self.place_in_other(holder, attribute)
    }

    #[inline(never)]
    fn place_in_other(&mut self, holder: Value, attribute: Symbol) -> Outcome<Option<Result<usize, usize>>> {
        if self.breach(holder, Flags::SEALED) {
            return Ok(None);
        } else if self.store.has(holder, NARROW) {
            let place = self.store.locate(holder, attribute);
            return Ok((place.is_ok() || !self.breach_attribute(holder, NARROW, attribute)).then_some(place));
        } else if self.store.has(holder, Flags::FORM) && self.is_part(holder, attribute) {
            return Ok(Some(self.store.locate(holder, attribute)));
        } else if !self.store.is_wild(holder) && !self.program.is(attribute, attribute::INTERNAL) {
            let structure = self.fresh(Flags::DEFINED);
            self.fault(Flaw::Clash(None, holder, structure))?;
        }
        Ok(None)
    }

    fn is_part(&self, form: Value, attribute: Symbol) -> bool {
        self.store.locate(form, attribute).is_ok() || self.program.is(attribute, attribute::PROJECTION)
    }

    #[inline(always)]
    fn attach(&mut self, holder: Value, place: usize, edge: Edge) {
        self.store.insert(holder, place, edge);
        if !self.store.is_defined(holder) && !self.program.is(edge.attribute(), attribute::PROJECTION) {
            self.store[holder].flags |= Flags::DEFINED;
        }
        if self.program.devices.inside_out && self.is_climbed(edge.attribute()) {
            self.hold(edge.value);
        }
        if let Some(trace) = &mut self.trace {
            trace.attributes.push((holder, edge.attribute(), self.event));
        }
    }

    /// Whether some inside-out path follows the attribute.
    pub(super) fn is_climbed(&self, attribute: Symbol) -> bool {
        match attribute {
            MEMBER => self.program.devices.inside_out_of_sets,
            _ => self.program.is(attribute, attribute::INSIDE_OUT),
        }
    }

    /// A new holder changes what inside-out paths find.
    fn hold(&mut self, value: Value) {
        if !value.is_atom() {
            self.breach(value, Flags::SEALED | Flags::PASSED);
            self.store[value].flags |= Flags::HELD;
        }
    }

    #[inline]
    pub(super) fn anchor(&mut self, value: Value) -> Value {
        let value = self.store.find(value);
        if !value.is_atom() {
            self.store.raise(value, Flags::ANCHORED);
        }
        value
    }

    /// `member ∈ set`, where the set is the value of the attribute, if any.
    pub fn member(&mut self, member: Value, set: Value, attribute: Option<Symbol>) -> Outcome {
        self.add_member(member, set, SetKind::new(attribute, self.category))
    }

    pub(super) fn add_member(&mut self, member: Value, set: Value, kind: SetKind) -> Outcome {
        let (member, set) = (self.anchor(member), self.store.find(set));
        let Some(place) = self.place(set, MEMBER, 0)? else { return Ok(()) };
        let end = self.store.range(set).end;
        let mut present = place.unwrap_or(end)..end;
        self.spend(present.len())?;
        if !present.any(|index| self.store.find(self.store.edges[index].value) == member) {
            self.attach(set, self.store[set].len as usize, Edge::new(MEMBER, EdgeFlags::empty(), member));
            if !self.store.has(set, Flags::SET) {
                self.store.sets.push(set);
                self.store[set].flags |= Flags::SET;
                self.store[set].datum = Datum::kind(kind);
            }
        }
        Ok(())
    }

    /// `left = right`.
    #[inline]
    pub fn equate(&mut self, left: Value, right: Value) -> Outcome {
        let right = self.anchor(right);
        if left == right { Ok(()) } else { self.unify(left, right) }
    }

    pub(super) fn unify(&mut self, left: Value, right: Value) -> Outcome {
        self.unify_pair(Pair { left, right, place: None })
    }

    fn unify_pair(&mut self, mut pair: Pair) -> Outcome {
        loop {
            self.merge(pair)?;
            let Some(next) = self.scratch.unifications.pop() else { return Ok(()) };
            pair = next;
        }
    }

    #[inline(always)]
    fn merge(&mut self, pair: Pair) -> Outcome {
        self.budget.work += 1;
        let (left, right) = (self.store.find(pair.left), self.store.find(pair.right));
        let is_blank = |value: Value| {
            !value.is_atom()
                && !self.store.has(value, Flags::DEFINED | Flags::SEALED)
                && self.store[value].len == 0
        };
        if left == right {
            Ok(())
        } else if is_blank(right) {
            self.absorb(left, right)
        } else if is_blank(left) {
            self.absorb(right, left)
        } else if left.is_atom()
            || right.is_atom()
            || (self.store[left].flags | self.store[right].flags).intersects(SPECIAL)
        {
            self.merge_special(Pair { left, right, ..pair })
        } else {
            self.merge_edges(left, right)
        }
    }

    /// Makes `kept` stand for the node `gone`, whose edges are dropped.
    #[inline]
    fn absorb(&mut self, kept: Value, gone: Value) -> Outcome {
        let flags = self.store[gone].flags;
        self.store.version += 1;
        if !kept.is_atom() {
            if (flags | self.store[kept].flags).intersects(Flags::GUARDS | Flags::SET) {
                self.join_guards(kept, gone);
            }
            self.store[kept].flags |= flags;
            self.store[kept].age = self.store[kept].age.min(self.store[gone].age);
        } else if flags.intersects(Flags::NEEDS | Flags::PASSED) && kept != Value::WILD {
            self.breach(gone, Flags::PASSED);
            if flags.contains(Flags::NEEDS_PRED) {
                self.fault(Flaw::Incomplete(gone))?;
            } else if flags.contains(Flags::NEEDS_NOTHING) {
                self.doubt(Flaw::Unmet);
            }
        }
        self.store[gone].forward = kept;
        Ok(())
    }

    /// Keeps the guards of both nodes in force in the one.
    fn join_guards(&mut self, kept: Value, gone: Value) {
        for (node, other) in [(kept, gone), (gone, kept)] {
            if self.store.has(other, Flags::HELD) {
                self.breach(node, Flags::SEALED | Flags::PASSED);
            }
        }
        let in_context = [kept, gone].map(|node| self.store.has(node, Flags::IN_CONTEXT | Flags::SEALED));
        if in_context == [false, true] {
            self.store[kept].context = self.store[gone].context;
        } else if in_context == [true; 2] && self.store[kept].context != self.store[gone].context {
            self.breach(kept, Flags::IN_CONTEXT);
            self.breach(gone, Flags::IN_CONTEXT);
        }
        if self.store.has(gone, Flags::SET) {
            self.join_kinds(kept, gone);
        }
    }

    /// Gives `kept` the kind of the set that guards its members more.
    pub(super) fn join_kinds(&mut self, kept: Value, other: Value) {
        let weight = |set: Value| {
            let guards = [Flags::SET, Flags::SEALED_MEMBERS, Flags::SINGLE_MEMBERS, Flags::MERGED_MEMBERS];
            (guards.map(|guard| self.store.has(set, guard)), self.store[set].datum.to_word())
        };
        if weight(other) > weight(kept) {
            self.store[kept].datum = self.store[other].datum;
        }
    }

    /// Unifies two values of which neither is blank and one is no plain structure.
    fn merge_special(&mut self, pair: Pair) -> Outcome {
        let Pair { left, right, .. } = pair;
        if self.store.is_wild(left) || self.store.is_wild(right) {
            return Ok(());
        }
        for (one, other) in [(left, right), (right, left)] {
            if self.store.has(one, Flags::SEALED) {
                let is_structure =
                    self.store[one].flags & (Flags::DEFINED | Flags::HIDES_ATOM) == Flags::DEFINED;
                if is_structure && self.store.symbol(other).is_some() {
                    return self.clash(pair);
                }
                self.breach(one, Flags::SEALED);
                self.breach(other, Flags::SEALED);
                return Ok(());
            }
        }
        for (one, other) in [(left, right), (right, left)] {
            if let Some(symbol) = self.store.symbol(one) {
                let is_internal = |edge: &Edge| self.program.is(edge.attribute(), attribute::INTERNAL);
                let agrees = self.store.symbol(other) == Some(symbol)
                    || !self.store.is_defined(other) && self.store.edges_of(other).iter().all(is_internal);
                if agrees && other.is_atom() {
                    return Ok(());
                } else if agrees && !self.store.has(other, Flags::INSTANCE) {
                    return self.absorb(one, other);
                }
            } else if self.store.has(one, Flags::FORM) && self.describes_form(other, one) {
                return self.merge_edges(one, other);
            }
        }
        self.clash(pair)
    }

    /// Whether `value` is a structure that names nothing but parts of the form.
    fn describes_form(&self, value: Value, form: Value) -> bool {
        !value.is_atom()
            && !self.store.has(value, Flags::FORM | Flags::SYMBOL | Flags::SET)
            && (self.store[value].len > 0 || self.store.has(value, Flags::PARTIAL))
            && self.store.edges_of(value).iter().all(|edge| self.is_part(form, edge.attribute()))
    }

    /// Breaches `node` for whatever `other` has that it may have left out, or was taken never to get.
    fn meet_narrow(&mut self, node: Value, other: Value) {
        if self.store.has(other, Flags::PARTIAL | Flags::SET | Flags::FORM) {
            self.breach(node, NARROW);
            return;
        }
        for index in self.store.range(other) {
            let attribute = self.store.edges[index].attribute();
            if self.store.locate(node, attribute).is_err() {
                self.breach_attribute(node, NARROW, attribute);
            }
        }
    }

    fn merge_edges(&mut self, kept: Value, gone: Value) -> Outcome {
        for (node, other) in [(kept, gone), (gone, kept)] {
            if self.store.has(node, NARROW) {
                self.meet_narrow(node, other);
            }
        }
        let (mut ours, mut theirs) = (self.store.range(kept), self.store.range(gone));
        self.spend(1 + (ours.len() + theirs.len()) / 4)?;
        let edges = &mut self.store.edges;
        let start = edges.len();
        edges.reserve(ours.len() + theirs.len());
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
            edges.push(left.with(right.flags()));
            if left.value != right.value {
                let place = Some((kept, attribute));
                self.scratch.unifications.push(Pair { left: left.value, right: right.value, place });
            }
        }
        ours.chain(theirs).for_each(|index| edges.push(edges[index]));
        let len = (edges.len() - start) as u32;
        let node = &mut self.store[kept];
        (node.start, node.len, node.room) = (start as u32, len, len);
        self.absorb(kept, gone)
    }

    /// If the clash is tolerated, it leaves a value that causes no second one.
    #[cold]
    fn clash(&mut self, Pair { left, right, place }: Pair) -> Outcome {
        self.fault(Flaw::Clash(place.map(|place| place.1), left, right))?;
        let mut wild = Value::WILD;
        if let Some(trace) = &mut self.trace {
            wild = self.store.add(Flags::CLASH | Flags::DEFINED);
            self.store[wild].datum = Datum::symbol(trace.clashes.len() as u32);
            trace.clashes.push([left, right]);
            for value in [left, right] {
                if self.store.has(value, Flags::SYMBOL | Flags::FORM) {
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
