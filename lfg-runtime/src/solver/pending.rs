//! Defining schemata that wait for a value, or that keep two structures in step.

use super::formula::{Formula, Hop};
use super::store::{Edge, Value, flag};
use super::trace::Flaw;
use super::uncertainty::Walk;
use super::{Outcome, Solver};
use crate::program::{PathId, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pending {
    Named {
        holder: Value,
        name: Value,
        target: Value,
        governed: bool,
    },
    /// A constraint whose paths have attributes named by values.
    Constraint(Formula),
    Concat {
        parts: Vec<Value>,
        target: Value,
    },
    Walk(Box<Walk>),
    Subsume {
        general: Value,
        specific: Value,
    },
    Restrict {
        left: Value,
        right: Value,
        except: PathId,
    },
}

impl Pending {
    pub fn each_value(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        match self {
            Pending::Named { holder, name, target, .. } => [holder, name, target].into_iter().for_each(visit),
            Pending::Constraint(formula) => formula.each_value(visit),
            Pending::Concat { parts, target } => parts.iter_mut().chain([target]).for_each(visit),
            Pending::Walk(walk) => walk.each_value(visit),
            Pending::Subsume { general: left, specific: right } | Pending::Restrict { left, right, .. } => {
                [left, right].into_iter().for_each(visit);
            }
        }
    }

    /// Whether an analysis fails if this is still waiting at the end.
    pub fn must_finish(&self) -> bool {
        !matches!(self, Pending::Subsume { .. } | Pending::Restrict { .. })
    }

    /// The values that must become atoms first.
    fn awaited(&mut self) -> Vec<Value> {
        match self {
            Pending::Named { name, .. } => vec![*name],
            Pending::Constraint(formula) => formula.names(),
            Pending::Concat { parts, .. } => parts.clone(),
            _ => Vec::new(),
        }
    }
}

impl Solver {
    pub(super) fn wait(&mut self, pending: Pending) {
        self.frame.open.pending.push((pending, self.event));
    }

    /// Draws all that follows from distribution and from the waiting schemata.
    pub(crate) fn settle(&mut self) -> Outcome {
        while !self.store.sets.is_empty() || !self.frame.open.pending.is_empty() {
            let (version, faults) = (self.store.version, self.frame.faults);
            self.distribute()?;
            for (mut pending, event) in std::mem::take(&mut self.frame.open.pending) {
                self.event = event;
                self.spend(4)?;
                if !self.resume(&mut pending)? {
                    self.wait(pending);
                }
            }
            // A seal or a fault in the way would be met again in every round.
            let is_stuck = !self.touched.is_empty() || self.frame.faults != faults;
            if self.store.version == version || is_stuck {
                break;
            }
        }
        Ok(())
    }

    /// Carries on with a waiting schema, and says whether it is done.
    fn resume(&mut self, pending: &mut Pending) -> Outcome<bool> {
        let mut symbols: Vec<Symbol> = Vec::new();
        for value in pending.awaited() {
            let value = self.store.find(value);
            if self.store.has(value, flag::SEALED) {
                self.touch(value);
                return Ok(false);
            }
            match self.store.symbol(value) {
                Some(symbol) => symbols.push(symbol),
                None if self.store.is_wild(value) => return Ok(true),
                None if self.store.is_defined(value) => return self.fault(Flaw::Unmet).map(|()| true),
                None => return Ok(false),
            }
        }
        match pending {
            Pending::Named { holder, target, governed, .. } => {
                let value = self.follow(*holder, symbols[0], if *governed { Edge::GOVERNED } else { 0 })?;
                self.unify(value, *target)?;
            }
            Pending::Constraint(formula) => {
                let mut symbols = symbols.into_iter();
                formula.each_term(&mut |term| {
                    let named = term.hops.iter_mut().filter(|hop| matches!(hop, Hop::Named(_)));
                    named.zip(&mut symbols).for_each(|(hop, symbol)| *hop = Hop::Attribute(symbol));
                });
                self.require(formula.clone())?;
            }
            Pending::Concat { target, .. } => {
                let joined: String = symbols.iter().map(|&symbol| self.name(symbol)).collect();
                self.spend(joined.len())?;
                let symbol = self.intern(&joined);
                let atom = self.atom(symbol);
                self.unify(*target, atom)?;
            }
            Pending::Walk(walk) => return self.resume_walk(walk),
            Pending::Subsume { general, specific } => {
                self.copy(*general, *specific, &mut FxHashMap::default())?;
                return Ok(false);
            }
            Pending::Restrict { left, right, except } => {
                self.share_all_but(*left, *right, *except)?;
                self.share_all_but(*right, *left, *except)?;
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether something that is still visible can set the schema going again.
    pub(super) fn may_resume(&mut self, pending: &mut Pending) -> Outcome<bool> {
        let sides = match pending {
            Pending::Walk(walk) => return self.may_resume_walk(walk),
            Pending::Subsume { general, .. } => return Ok(self.leads_to_visible(*general)),
            Pending::Restrict { left, right, .. } => vec![*left, *right],
            _ => pending.awaited(),
        };
        Ok(sides.into_iter().any(|value| {
            let value = self.store.find(value);
            self.store.has(value, flag::VISIBLE)
        }))
    }

    fn leads_to_visible(&mut self, start: Value) -> bool {
        let (mut stack, mut seen) = (vec![start], FxHashSet::default());
        while let Some(value) = stack.pop() {
            let value = self.store.find(value);
            if !value.is_atom() && seen.insert(value) {
                if self.store[value].flags & (flag::VISIBLE | flag::FORM) == flag::VISIBLE {
                    return true;
                }
                self.budget.work += 1;
                stack.extend(self.store.edges_of(value).iter().map(|edge| edge.value));
            }
        }
        false
    }
}
