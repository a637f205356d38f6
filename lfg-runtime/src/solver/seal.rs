//! Checks what is not visible as final, and puts guards in its place.

use super::state::{Failure, Outcome, Solver};
use super::store::{Datum, Edge, Flags, Value};
use super::task::Task;
use super::visibility::Context;
use crate::Shortcuts;
use crate::program::{MEMBER, Symbol};

impl Solver {
    /// Leaves in the description only what has been shown.
    pub(super) fn seal(&mut self) -> Outcome {
        if self.is_light() {
            self.constraints.clear();
        }
        self.check_final()?;
        if self.program.devices.inside_out {
            self.seal_holders();
        }
        let sets = self.shown_members();
        let mut is_guarded = false;
        for index in 0..self.sealing.shown.len() {
            is_guarded |= self.seal_values(self.sealing.shown[index]);
        }
        self.frame.each_value(|value| {
            is_guarded |= !value.is_atom() && !self.sealing.is_visible(self.store.find(value))
        });
        if !self.tasks.is_empty() || !self.constraints.list.is_empty() {
            is_guarded |= self.seal_mentions();
        }
        let room = self.tolerance().saturating_sub(self.faults);
        if self.doubts > room && (!self.is_exact() || !is_guarded && self.breaches.is_empty()) {
            return Err(Failure);
        }
        self.doubts = self.doubts.min(room.saturating_add(1));
        if self.is_light() {
            self.constraints.clear();
            self.sealing.shown.iter().for_each(|&node| self.store[node].flags -= Flags::NEEDS);
        }
        if !sets.is_empty() {
            self.merge_members(sets);
        }
        self.spend(4 + self.store.nodes.len() + self.store.edges.len() / 4)
    }

    /// Whether the step is doomed, and so its result need only show what later steps would reach.
    #[inline]
    pub(crate) fn is_light(&self) -> bool {
        self.doubts > 0
            && self.is_exact()
            && self.shortcuts.contains(Shortcuts::LIGHT_WITNESSES)
            // Until then it is cheaper to share the summaries of analyses.
            && self.is_costly()
            // Constraints keep a path from stopping everywhere.
            && !self.has_walks()
    }

    fn seal_holders(&mut self) {
        for node in (0..self.store.nodes.len()).map(Value::node) {
            if self.store[node].forward != node
                || self.sealing.is_visible(node)
                || self.store.is_pattern(node)
            {
                continue;
            }
            for index in self.store.range(node) {
                let (attribute, value) =
                    (self.store.edges[index].attribute(), self.store.find(self.store.edges[index].value));
                if self.sealing.is_visible(value)
                    && self.is_climbed(attribute)
                    && (attribute == MEMBER || !self.distributes(node, attribute))
                {
                    self.store[value].flags |= Flags::SEALED_HOLDERS;
                }
            }
        }
    }

    /// Leaves out the members of a visible node and its values that are not visible, and says whether
    /// it has any guard.
    fn seal_values(&mut self, node: Value) -> bool {
        let (range, context) = (self.store.range(node), self.sealing.context(node).unwrap_or_default());
        let is_all_shown = !self.sealing.has_stopped && self.tasks.is_empty();
        debug_assert!(
            !is_all_shown
                || range.clone().all(|index| {
                    let value = self.store.find(self.store.edges[index].value);
                    self.is_shown(value, self.sealing.is_open(index))
                })
        );
        let first = if is_all_shown { range.end } else { range.start };
        let (mut kept, mut has_seals, mut narrow) = (first, false, None);
        for index in first..range.end {
            let mut edge = self.store.edges[index];
            let (attribute, is_open) = (edge.attribute(), self.sealing.is_open(index));
            if attribute == MEMBER {
                break;
            }
            edge.value = self.store.find(edge.value);
            if !self.is_shown(edge.value, is_open) {
                has_seals = true;
                if !is_open && self.leave_out(node, edge, &mut narrow) {
                    continue;
                } else if !is_open {
                    edge.value = self.put_seal(edge.value, context, Some(attribute));
                } else if !self.store.has(edge.value, Flags::SEALED) {
                    let inner = self.visibility.of_value(attribute);
                    self.put_seal(edge.value, inner, None);
                }
            }
            self.store.edges[kept] = edge;
            kept += 1;
        }
        self.store[node].len = (kept - range.start) as u32;
        if narrow.is_none() && self.store.has(node, Flags::PARTIAL) && self.store[node].context != context {
            // The context that it came through must not keep it apart from its like.
            self.narrow_context(node)
                .into_iter()
                .for_each(|context| self.guard(node, Flags::PARTIAL, context));
        }
        has_seals || self.store.has(node, Flags::GUARDS)
    }

    /// Whether the found value of an edge stays as it is.
    #[inline(always)]
    fn is_shown(&self, value: Value, is_open: bool) -> bool {
        match value.is_atom() {
            true => is_open || value == Value::WILD,
            false => self.sealing.is_visible(value) || self.is_bare_form(value),
        }
    }

    /// Drops a closed edge without a trace, if the node's context allows that.
    #[inline]
    fn leave_out(&mut self, node: Value, edge: Edge, narrow: &mut Option<Option<Context>>) -> bool {
        let context = *narrow.get_or_insert_with(|| self.narrow_context(node));
        let Some(context) = context.filter(|&context| self.hides(context, edge.attribute())) else {
            return false;
        };
        self.check_function(node, edge);
        self.guard(node, Flags::PARTIAL, context);
        true
    }

    /// A form without its parts tells nothing apart, so there is no gain in sealing it.
    #[inline]
    fn is_bare_form(&self, node: Value) -> bool {
        self.store.has(node, Flags::FORM) && self.store[node].len == 0
    }

    /// Seals the values that constraints and tasks mention but that are not shown, and says whether there are any.
    fn seal_mentions(&mut self) -> bool {
        let (mut tasks, constraints) =
            (std::mem::take(&mut self.tasks), std::mem::take(&mut self.constraints));
        let mut has_seals = false;
        for (task, _) in &mut tasks {
            if let Task::Walk(walk) = task {
                // It cannot come to these again without breaching a guard.
                let mut is_shown =
                    |value: Value| value.is_atom() || self.sealing.is_visible(self.store.find(value));
                walk.visited.retain(|(_, term)| is_shown(term.start));
                walk.declined
                    .iter_mut()
                    .for_each(|declined| declined.retain(|offer| offer.1.is_none_or(&mut is_shown)));
            }
            task.each_mention(&mut |value| has_seals |= self.seal_mention(*value));
        }
        for constraint in &constraints.list {
            for cell in constraints.cells_of(constraint) {
                has_seals |= self.seal_mention(cell.terms[0].start) | self.seal_mention(cell.terms[1].start);
            }
        }
        (self.tasks, self.constraints) = (tasks, constraints);
        has_seals
    }

    #[inline]
    fn seal_mention(&mut self, value: Value) -> bool {
        let value = self.store.find(value);
        if value.is_atom() || self.sealing.is_visible(value) || self.is_bare_form(value) {
            return false;
        } else if !self.store.has(value, Flags::SEALED) {
            self.put_seal(value, Context::UNREACHED, None);
        }
        true
    }

    fn put_seal(&mut self, value: Value, context: Context, attribute: Option<Symbol>) -> Value {
        const ATOM: Flags = Flags::DEFINED.union(Flags::ANCHORED).union(Flags::HIDES_ATOM);
        let (node, mut flags) = match value.is_atom() {
            true => (self.store.add(ATOM), ATOM),
            false if self.store.has(value, Flags::SYMBOL) => (value, ATOM),
            false if self.store.has(value, Flags::FORM) => {
                (value, Flags::DEFINED | Flags::ANCHORED | Flags::HIDES_FORM)
            }
            false => {
                let lasting = ATOM | Flags::PATTERN | Flags::MAY_HIDE_PRED | Flags::HIDES_FORM | Flags::HELD;
                (value, self.store[value].flags & lasting)
            }
        };
        if self.program.devices.forms && !flags.contains(Flags::HIDES_ATOM) {
            if self.surely_has_pred(node) {
                flags = (flags - Flags::MAY_HIDE_PRED) | Flags::HIDES_PRED;
            } else if self.store.has(node, Flags::SET)
                || self.store.locate(node, self.program.known.pred).is_ok()
            {
                flags |= Flags::MAY_HIDE_PRED;
            }
        }
        let sealed = &mut self.store[node];
        (sealed.flags, sealed.len) = (flags | Flags::SEALED, 0);
        (sealed.context, sealed.datum) = (self.visibility.base(context), Datum::hidden(attribute));
        node
    }
}
