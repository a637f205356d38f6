//! Completeness, coherence and the other checks that need a structure to be final.

use super::store::{Edge, Value, flag};
use super::trace::Flaw;
use super::{Outcome, Solver};
use crate::program::attribute;

impl Solver {
    /// Checks all that is not visible. What depends on a visible node is left with that node.
    pub(super) fn check_final(&mut self) -> Outcome {
        self.drop_stalled()?;
        if !self.frame.open.constraints.is_empty() {
            self.check_constraints()?;
        }
        if !self.program.devices.forms {
            return Ok(());
        }
        for node in (0..self.store.nodes.len()).map(Value::node) {
            if self.store[node].forward != node || self.store.is_pattern(node) {
                continue;
            } else if !self.store.has(node, flag::VISIBLE) {
                self.check_needs(node);
                self.check_coherence(node);
            } else if self.store.has(node, flag::GOVERNOR) && self.touched.is_empty() {
                // What a touched structure left out may be the very argument that governs.
                self.check_coherence_early(node)?;
            }
        }
        Ok(())
    }

    /// Drops the waiting schemata that nothing can set going any more.
    fn drop_stalled(&mut self) -> Outcome {
        for (mut pending, event) in std::mem::take(&mut self.frame.open.pending) {
            self.event = event;
            if self.may_resume(&mut pending)? {
                self.wait(pending);
            } else if pending.must_finish() {
                self.doubt(Flaw::Unmet);
            }
        }
        Ok(())
    }

    fn check_needs(&mut self, node: Value) {
        let (flags, is_defined) = (self.store[node].flags, self.store.is_defined(node));
        if flags & flag::NEEDS_VALUE != 0 && !is_defined
            || flags & flag::NEEDS_PRED != 0 && !self.demand_pred(node)
        {
            self.doubt(Flaw::Incomplete(node));
        }
        if flags & flag::NEEDS_NOTHING != 0 && is_defined {
            self.doubt(Flaw::Unmet);
        }
    }

    /// Whether a final node, or each of its members, has a `PRED` or may yet get one.
    fn demand_pred(&mut self, node: Value) -> bool {
        if self.has_own_pred(node) {
            return true;
        }
        let (mut all, mut next) = (vec![node], 0);
        while let Some(&value) = all.get(next) {
            next += 1;
            if self.has_own_pred(value) {
                continue;
            } else if value.is_atom() {
                return false;
            } else if self.store.has(value, flag::VISIBLE) {
                self.store.raise(value, flag::NEEDS_PRED);
                continue;
            } else if self.store.has(value, flag::MAY_HIDE_PRED) {
                self.touch(value);
            }
            let pred = self.store.get(value, self.program.known.pred);
            if let Some(pred) = pred.filter(|&pred| self.store.has(pred, flag::VISIBLE)) {
                self.store.raise(pred, flag::NEEDS_VALUE);
            } else if self.store.has(value, flag::SET) {
                let mut members = self.store.members(value);
                self.budget.work += (members.len() * all.len() / 8) as u64;
                members.retain(|member| !all.contains(member));
                all.append(&mut members);
            } else {
                return false;
            }
        }
        true
    }

    /// A form counts as having a `PRED`, since complex predicates take forms as arguments.
    pub(super) fn has_own_pred(&mut self, value: Value) -> bool {
        if value.is_atom() || self.store.has(value, flag::HIDES_PRED | flag::FORM | flag::CLASH) {
            return !value.is_atom() || value == Value::WILD;
        }
        self.store.get(value, self.program.known.pred).is_some_and(|pred| self.store.is_defined(pred))
    }

    /// The value of the node's edge, if that is a governable function which nothing governs.
    fn stray(&mut self, node: Value, edge: Edge, kind: u8) -> Option<Value> {
        let is_stray = edge.key & Edge::GOVERNED == 0
            && self.program.is(edge.attribute(), kind)
            && !self.distributes(node, edge.attribute())
            && !self.store.has(node, flag::FORM);
        let value = is_stray.then(|| self.store.find(edge.value))?;
        (!self.program.devices.complex_predicates || !self.is_inner_argument(node, value)).then_some(value)
    }

    /// In a complex predicate, a function is also governed by the forms among the arguments of `PRED`.
    fn is_inner_argument(&mut self, node: Value, value: Value) -> bool {
        let mut forms: Vec<Value> = self.store.get(node, self.program.known.pred).into_iter().collect();
        let mut next = 0;
        while let Some(&form) = forms.get(next) {
            next += 1;
            if self.store.has(form, flag::HIDES_FORM) {
                self.touch(form);
            }
            for index in if self.store.has(form, flag::FORM) { self.store.range(form) } else { 0..0 } {
                let argument = self.store.find(self.store.edges[index].value);
                if next > 1 && argument == value && !value.is_atom() {
                    return true;
                } else if !forms.contains(&argument) {
                    forms.push(argument);
                }
            }
        }
        false
    }

    fn check_coherence(&mut self, node: Value) {
        for index in self.store.range(node) {
            let edge = self.store.edges[index];
            self.check_function(node, edge);
        }
    }

    /// Checks that nothing needed to govern an edge that is final.
    pub(super) fn check_function(&mut self, node: Value, edge: Edge) {
        match self.stray(node, edge, attribute::GOVERNABLE) {
            Some(value) if self.store.is_defined(value) => {
                self.doubt(Flaw::Incoherent(node, edge.attribute()))
            }
            Some(value) if self.store.has(value, flag::VISIBLE) => {
                self.store.raise(value, flag::NEEDS_NOTHING)
            }
            _ => {}
        }
    }

    /// Fails as soon as a semantic form meets a function that nothing else could govern.
    fn check_coherence_early(&mut self, node: Value) -> Outcome {
        for index in self.store.range(node) {
            let edge = self.store.edges[index];
            if self
                .stray(node, edge, attribute::LOCALLY_GOVERNED)
                .is_some_and(|value| self.store.is_defined(value))
            {
                self.fault(Flaw::Incoherent(node, edge.attribute()))?;
                // Where the fault is tolerated, it must count once.
                self.store.edges[index].key |= Edge::GOVERNED;
            }
        }
        Ok(())
    }
}
