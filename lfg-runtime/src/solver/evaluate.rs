//! Decides constraints as early as they can be decided.
//!
//! A constraint is true, false or still open. What an open one says of final structures is worked out
//! and dropped, so that it mentions only those that go into the summary.

use super::formula::{Formula, Hop, Literal, Position, Term};
use super::frame::Constraint;
use super::interpret::OffPath;
use super::pending::Pending;
use super::store::{Value, flag};
use super::trace::Flaw;
use super::{Outcome, Solver};
use crate::program::{MEMBER, Predicate, Symbol, Way, attribute};

/// Where a term leads.
#[derive(Clone, Copy, PartialEq)]
enum End {
    Defined(Value),
    Undefined,
    NotYet,
    /// To a set that distributes the hop with this index, or to the start of an uncertain path.
    Fork(Value, usize),
}

impl Solver {
    /// Adds a constraint, and fails at once if it is already false.
    pub fn require(&mut self, mut formula: Formula) -> Outcome {
        if !formula.names().is_empty() {
            self.wait(Pending::Constraint(formula));
            return Ok(());
        }
        match self.decide(&mut formula)? {
            Some(true) => {}
            Some(false) => self.fault(Flaw::Unmet)?,
            None => {
                self.frame.open.constraints.push(Constraint { formula, assumed: false, event: self.event })
            }
        }
        Ok(())
    }

    pub(super) fn check_constraints(&mut self) -> Outcome {
        let mut constraints = std::mem::take(&mut self.frame.open.constraints);
        let mut kept = 0;
        for index in 0..constraints.len() {
            let constraint = &mut constraints[index];
            (self.assumed, self.event) = (constraint.assumed, constraint.event);
            match self.decide(&mut constraint.formula)? {
                Some(true) => {}
                Some(false) if self.assumed => self.doubt(Flaw::Unmet),
                Some(false) => self.fault(Flaw::Unmet)?,
                None => {
                    constraint.assumed = self.assumed;
                    constraints.swap(kept, index);
                    kept += 1;
                }
            }
        }
        constraints.truncate(kept);
        self.frame.open.constraints = constraints;
        Ok(())
    }

    /// Whether nothing can change the node any more, short of reaching into a sealed structure.
    #[inline]
    pub(super) fn is_final(&self, node: Value) -> bool {
        self.closing && !self.store.has(node, flag::VISIBLE)
    }

    pub(super) fn decide(&mut self, formula: &mut Formula) -> Outcome<Option<bool>> {
        self.spend(2)?;
        let (parts, decisive) = match formula {
            Formula::All(parts) => (parts, false),
            Formula::Any(parts) => (parts, true),
            Formula::Literal(literal) => {
                let ends = [self.reach(&mut literal.terms[0]), self.reach(&mut literal.terms[1])];
                if ends.contains(&End::Undefined) {
                    return Ok(Some((literal.predicate == Predicate::WeaklyEqual) == literal.truth));
                }
                let forks = (0..2).filter(|&side| matches!(ends[side], End::Fork(..)));
                let side = forks.max_by_key(|&side| self.is_final(literal.terms[side].start));
                return match (side.map(|side| (side, ends[side])), ends) {
                    (Some((side, End::Fork(node, hop))), _) => {
                        crate::deep(|| self.fork(formula, side, node, hop))
                    }
                    (_, [End::Defined(left), End::Defined(right)]) => Ok(self.compare(literal, left, right)),
                    _ => Ok(None),
                };
            }
        };
        let mut open = Vec::new();
        for mut part in std::mem::take(parts) {
            match crate::deep(|| self.decide(&mut part))? {
                Some(truth) if truth == decisive => return Ok(Some(decisive)),
                Some(_) => {}
                None => open.push(part),
            }
        }
        if open.len() == 1 {
            *formula = open.remove(0);
            return Ok(None);
        }
        *parts = open;
        Ok(parts.is_empty().then_some(!decisive))
    }

    /// Follows a term, and moves its start past the final structures at its beginning.
    fn reach(&mut self, term: &mut Term) -> End {
        let mut value = self.store.find(term.start);
        term.start = value;
        let (mut index, mut passed) = (0, 0);
        let end = loop {
            let Some(hop) = term.hops.get(index).filter(|_| !self.store.is_wild(value)) else {
                break if self.store.is_defined(value) { End::Defined(value) } else { self.absent(value) };
            };
            let &Hop::Attribute(attribute) = hop else { break End::Fork(value, index) };
            if self.store.has(value, flag::SEALED) {
                self.touch(value);
                break End::NotYet;
            } else if self.store.symbol(value).is_some() {
                break End::Undefined;
            }
            let next = self.store.get(value, attribute);
            if self.distributes(value, attribute) && !next.is_some_and(|next| self.is_shared(next)) {
                break End::Fork(value, index);
            }
            let Some(next) = next else {
                if self.may_hide(value, attribute) {
                    break End::NotYet;
                } else if self.close_attribute(value, attribute) {
                    self.assumed = true;
                    break End::Undefined;
                }
                break if self.store.has(value, flag::FORM) { End::Undefined } else { self.absent(value) };
            };
            if passed == index && self.is_final(value) {
                (term.start, passed) = (next, index + 1);
            }
            (value, index) = (next, index + 1);
        };
        self.budget.work += index as u64;
        term.hops.drain(..passed);
        match end {
            End::Fork(node, index) => End::Fork(node, index - passed),
            end => end,
        }
    }

    fn absent(&mut self, holder: Value) -> End {
        self.assumed |= self.is_final(holder);
        if self.is_final(holder) { End::Undefined } else { End::NotYet }
    }

    #[inline]
    pub(crate) fn distributes(&self, holder: Value, attribute: Symbol) -> bool {
        self.store.has(holder, flag::SET) && !self.program.is(attribute, attribute::NONDISTRIBUTIVE)
    }

    /// Whether all the members of a set get this very value of its attribute.
    pub(super) fn is_shared(&self, value: Value) -> bool {
        value.is_atom() || self.store.has(value, flag::ANCHORED | flag::CLASH)
    }

    fn compare(&mut self, literal: &Literal, left: Value, right: Value) -> Option<bool> {
        if self.store.is_wild(left) || self.store.is_wild(right) {
            return Some(true);
        }
        let holds = match literal.predicate {
            Predicate::Exists => true,
            Predicate::Precedes => left.index() < right.index() && !left.is_atom() && !right.is_atom(),
            Predicate::Equal | Predicate::WeaklyEqual => self.are_same(left, right)?,
        };
        Some(holds == literal.truth)
    }

    fn are_same(&mut self, left: Value, right: Value) -> Option<bool> {
        if left == right {
            return Some(true);
        }
        if let Some(sealed) = [left, right].into_iter().find(|&value| self.store.has(value, flag::HIDES_ATOM))
        {
            self.touch(sealed);
            return None;
        }
        let symbols = (self.store.symbol(left), self.store.symbol(right));
        if symbols != (None, None) {
            return Some(symbols.0 == symbols.1);
        } else if self.store.has(left, flag::FORM) && self.store.has(right, flag::FORM) {
            return Some(false);
        }
        let stay_apart = self.is_final(left) || self.is_final(right);
        self.assumed |= stay_apart;
        stay_apart.then_some(false)
    }

    /// Decides a literal one of whose terms branches at `node`.
    fn fork(&mut self, formula: &mut Formula, side: usize, node: Value, hop: usize) -> Outcome<Option<bool>> {
        let Formula::Literal(literal) = &*formula else { return Ok(None) };
        let rest = &literal.terms[side].hops[hop..];
        let remaining = (rest.len() * 2 + side) as u32;
        let (key, is_universal) = match &rest[0] {
            Hop::Route(at) => ((node, at.route << 12 ^ remaining, at.state), !literal.truth),
            _ => ((node, remaining, u32::MAX), true),
        };
        self.spend(rest.len() + self.scratch.unfolding.len() / 8)?;
        if self.scratch.unfolding.contains(&key) {
            return Ok(Some(is_universal));
        } else if self.store.has(node, flag::SEALED) {
            self.touch(node);
            return Ok(None);
        }
        let from = |start: Value, hops: Vec<Hop>| {
            let mut branch = literal.clone();
            branch.terms[side] = Term { start, hops };
            Formula::Literal(branch)
        };
        let mut may_grow = true;
        let parts = match &rest[0] {
            Hop::Route(at) => {
                let branch = |start, first: Vec<Hop>| from(start, [&first, &rest[1..]].concat());
                self.unfold(at, node, literal.truth, &mut may_grow, &branch)?
            }
            _ => self
                .neighbours(node, Way::Member)
                .into_iter()
                .map(|member| from(member, rest.to_vec()))
                .collect(),
        };
        let mut branches = if is_universal { Formula::All(parts) } else { Formula::Any(parts) };
        let stays = !self.is_final(literal.terms[side].start);
        self.scratch.unfolding.push(key);
        let truth = self.decide(&mut branches)?;
        self.scratch.unfolding.pop();
        self.assumed |= may_grow && self.is_final(node) && truth != Some(!is_universal);
        if truth == Some(is_universal) && may_grow && !self.is_final(node) {
            return Ok(None);
        } else if truth.is_none() && !stays {
            *formula = branches;
        }
        Ok(truth)
    }

    /// The ways to go one step along an uncertain path from `node`, or to stop there.
    fn unfold(
        &mut self,
        at: &Position,
        node: Value,
        truth: bool,
        may_grow: &mut bool,
        branch: &dyn Fn(Value, Vec<Hop>) -> Formula,
    ) -> Outcome<Vec<Formula>> {
        let program = self.program.clone();
        let state = &program.routes[at.route as usize].states[at.state as usize];
        let mut parts: Vec<Formula> = state.accepts.then(|| branch(node, Vec::new())).into_iter().collect();
        *may_grow = false;
        for step in state.steps.iter().filter(|_| !node.is_atom()) {
            let targets = match step.way {
                Way::Attribute(attribute) => vec![Term::new(node).path(&[attribute])],
                way => {
                    *may_grow = true;
                    self.neighbours(node, way).into_iter().map(Term::new).collect()
                }
            };
            for target in targets {
                let onward = Hop::Route(Box::new(Position { state: step.target, ..at.clone() }));
                let literal = branch(target.start, [&target.hops[..], &[onward]].concat());
                let scope = OffPath { source: &Term::new(node), target: &target, captured: &at.captured };
                parts.push(
                    match step.off_path.as_ref().map(|test| self.formula(&program, test, Some(&scope))) {
                        Some(guard) if truth => Formula::All(vec![guard?, literal]),
                        Some(guard) => Formula::Any(vec![guard?.negated(), literal]),
                        None => literal,
                    },
                );
            }
        }
        Ok(parts)
    }

    /// The members of a node, or the structures that hold it.
    pub(super) fn neighbours(&mut self, node: Value, way: Way) -> Vec<Value> {
        let Way::Outward(attribute) = way else {
            if self.store.has(node, flag::SEALED_MEMBERS) {
                self.touch(node);
            }
            self.budget.work += u64::from(self.store[node].len);
            return self.store.members(node);
        };
        self.budget.work += self.store.edges.len() as u64 / 4;
        let mut holders = self.store.holders(attribute, node);
        // A set only passes a distributive attribute on to its members.
        holders.retain(|&holder| {
            !self.store.is_pattern(holder) && (attribute == MEMBER || !self.distributes(holder, attribute))
        });
        holders
    }
}
