//! Completeness, coherence and the other checks that need a structure to be final.

use super::state::{Outcome, Solver};
use super::store::{Edge, EdgeFlags, Few, Flags, Value};
use super::trace::Flaw;
use crate::Shortcuts;
use crate::program::attribute;

impl Solver {
    /// Checks all that is not visible. What depends on a visible node is left with that node.
    pub(super) fn check_final(&mut self) -> Outcome {
        while let Some(index) = self.sealing.stalled.pop() {
            let (task, event) = self.tasks.remove(index);
            if task.must_finish() {
                self.event = event;
                self.doubt(Flaw::Unmet);
            }
        }
        // What a breached structure left out may be the very argument that governs.
        if self.program.devices.forms && self.breaches.is_empty() {
            for index in 0..self.sealing.shown.len() {
                let node = self.sealing.shown[index];
                if self.store.has(node, Flags::GOVERNOR) && !self.store.is_pattern(node) {
                    self.check_coherence_early(node)?;
                }
            }
        }
        if !self.constraints.list.is_empty() {
            self.check_constraints()?;
        }
        if !self.program.devices.forms {
            return Ok(());
        }
        for node in (0..self.store.nodes.len()).map(Value::node) {
            if self.store[node].forward == node
                && !self.sealing.is_visible(node)
                && !self.store.is_pattern(node)
            {
                if self.store.has(node, Flags::NEEDS) {
                    self.check_needs(node);
                }
                self.check_coherence(node);
            }
        }
        Ok(())
    }

    fn check_needs(&mut self, node: Value) {
        let (flags, is_defined) = (self.store[node].flags, self.store.is_defined(node));
        if flags.contains(Flags::NEEDS_VALUE) && !is_defined
            || flags.contains(Flags::NEEDS_PRED) && !self.demand_pred(node)
        {
            self.doubt(Flaw::Incomplete(node));
        }
        if flags.contains(Flags::NEEDS_NOTHING) && is_defined {
            self.doubt(Flaw::Unmet);
        }
    }

    /// Whether a final node, or each of its members, has a `PRED` or may yet get one.
    fn demand_pred(&mut self, node: Value) -> bool {
        if self.has_own_pred(node) {
            return true;
        }
        let (mut all, mut next) = (Few::from_slice(&[node]), 0);
        while let Some(&value) = all.get(next) {
            next += 1;
            if self.has_own_pred(value) {
                continue;
            } else if value.is_atom() {
                return false;
            } else if self.sealing.is_visible(value) {
                self.store.raise(value, Flags::NEEDS_PRED);
                continue;
            } else if self.store.has(value, Flags::MAY_HIDE_PRED) {
                self.breach(value, Flags::SEALED | Flags::SEALED_MEMBERS);
            }
            let pred = self.store.get(value, self.program.known.pred);
            if let Some(pred) = pred.filter(|&pred| self.sealing.is_visible(pred)) {
                self.store.raise(pred, Flags::NEEDS_VALUE);
            } else if self.store.has(value, Flags::SET) {
                let mut members = self.store.members(value);
                self.budget.work += (members.len() * all.len() / 8) as u64;
                members.retain(|member| !all.contains(member));
                all.extend(members);
            } else {
                return false;
            }
        }
        true
    }

    /// Whether the value has a `PRED` for good, itself or in all its members.
    pub(super) fn surely_has_pred(&mut self, value: Value) -> bool {
        /// How deep in nested sets to look before leaving the question open.
        const NESTING: u32 = 4;
        self.has_pred_within(value, NESTING)
    }

    fn has_pred_within(&mut self, value: Value, nesting: u32) -> bool {
        self.has_own_pred(value)
            || nesting > 0
                && self.store.has(value, Flags::SET)
                && !self.store.has(value, Flags::MAY_HIDE_PRED)
                && self
                    .store
                    .members(value)
                    .into_iter()
                    .all(|member| self.has_pred_within(member, nesting - 1))
    }

    /// A form counts as having a `PRED`, since complex predicates take forms as arguments.
    pub(super) fn has_own_pred(&mut self, value: Value) -> bool {
        if value.is_atom() || self.store.has(value, Flags::HIDES_PRED | Flags::FORM | Flags::CLASH) {
            return !value.is_atom() || value == Value::WILD;
        }
        self.store.get(value, self.program.known.pred).is_some_and(|pred| self.store.is_defined(pred))
    }

    /// The value of the node's edge, if that is a governable function which nothing governs.
    #[inline(always)]
    fn stray(&mut self, node: Value, edge: Edge, kind: u8) -> Option<Value> {
        let is_stray = !edge.flags().contains(EdgeFlags::GOVERNED)
            && self.program.is(edge.attribute(), kind)
            && !self.distributes(node, edge.attribute())
            && !self.store.has(node, Flags::FORM);
        let value = is_stray.then(|| self.store.find(edge.value))?;
        (!self.program.devices.complex_predicates || !self.is_inner_argument(node, value)).then_some(value)
    }

    /// In a complex predicate, a function is also governed by the forms among the arguments of `PRED`.
    fn is_inner_argument(&mut self, node: Value, value: Value) -> bool {
        let mut forms: Vec<Value> = self.store.get(node, self.program.known.pred).into_iter().collect();
        let mut next = 0;
        while let Some(&form) = forms.get(next) {
            next += 1;
            if self.store.has(form, Flags::HIDES_FORM) {
                self.breach(form, Flags::SEALED);
            }
            for index in if self.store.has(form, Flags::FORM) { self.store.range(form) } else { 0..0 } {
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
            Some(value) if self.sealing.is_visible(value) => self.store.raise(value, Flags::NEEDS_NOTHING),
            _ => {}
        }
    }

    /// Fails as soon as a semantic form meets a function that nothing else could govern.
    fn check_coherence_early(&mut self, node: Value) -> Outcome {
        for index in self.store.range(node) {
            let edge = self.store.edges[index];
            let Some(value) = self.stray(node, edge, attribute::LOCALLY_GOVERNED) else { continue };
            if self.store.is_defined(value) {
                self.fault(Flaw::Incoherent(node, edge.attribute()))?;
                // Where the fault is tolerated, it must count once.
                self.store.edges[index] = edge.with(edge.flags() | EdgeFlags::GOVERNED);
            } else if self.is_exact() && self.shortcuts.contains(Shortcuts::DEAD_ENDS) {
                self.store[value].flags |= Flags::BARRED;
            }
        }
        Ok(())
    }
}
