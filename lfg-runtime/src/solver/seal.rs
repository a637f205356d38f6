//! Decides what a summary shows, checks the rest as final, and puts seals in its place.

use super::store::{Edge, Value, flag};
use super::visibility::{ANY, NAMES};
use super::{Failure, Outcome, Solver};
use crate::program::{MEMBER, Symbol, attribute};

/// The contexts of a node that schemata can name, and of one that only inside-out paths reach.
const ROOT: Symbol = NAMES - 1;
const HOLDER: Symbol = NAMES - 2;

/// How deep in nested sets to look for `PRED`s before leaving the question open.
const NESTING: u32 = 4;

impl Solver {
    /// Leaves in the frame only what the rest of the sentence is expected to reach.
    pub(crate) fn seal(&mut self) -> Outcome {
        self.closing = true;
        self.mark_visible()?;
        self.check_final()?;
        let mut has_seals = false;
        for index in 0..self.scratch.shown.len() {
            has_seals |= self.seal_values(self.scratch.shown[index]);
        }
        if !self.frame.open.is_empty() {
            let mut open = std::mem::take(&mut self.frame.open);
            open.each_value(&mut |value| has_seals |= self.seal_root(*value));
            self.frame.open = open;
        }
        has_seals |= self.seal_root(self.frame.up);
        for index in 0..self.frame.locals.len() {
            has_seals |= self.seal_root(self.frame.locals[index].1);
        }
        let room = self.tolerance() - self.frame.faults;
        if self.frame.doubts > room && (!self.is_exact() || !has_seals && self.touched.is_empty()) {
            return Err(Failure);
        }
        self.frame.doubts = self.frame.doubts.min(room.saturating_add(1));
        self.spend(4 + self.store.nodes.len() + self.store.edges.len() / 4)
    }

    fn mark_visible(&mut self) -> Outcome {
        let (frame, to_show) = (&mut self.frame, &mut self.scratch.to_show);
        self.scratch.shown.clear();
        to_show.clear();
        let mut root = |value: &mut Value| to_show.push((*value, ROOT));
        match self.visibility.is_total {
            true => frame.open.each_value(&mut root),
            false => frame.open.each_metavariable_value(&mut root),
        }
        frame.locals.iter_mut().map(|local| &mut local.1).chain([&mut frame.up]).for_each(root);
        self.show_all();
        let mut pending = std::mem::take(&mut self.frame.open.pending);
        let mut idle: Vec<_> = pending.iter_mut().map(|(pending, _)| pending).collect();
        let mut shown = 0;
        while shown != self.scratch.shown.len() && (!idle.is_empty() || self.program.devices.inside_out) {
            shown = self.scratch.shown.len();
            for waiting in std::mem::take(&mut idle) {
                match self.may_resume(waiting)? {
                    true => waiting.each_value(&mut |value| self.scratch.to_show.push((*value, ROOT))),
                    false => idle.push(waiting),
                }
            }
            self.show_holders()?;
            self.show_all();
        }
        self.frame.open.pending = pending;
        Ok(())
    }

    fn show_all(&mut self) {
        self.scratch.contexts.resize(self.store.nodes.len(), ROOT);
        while let Some((value, context)) = self.scratch.to_show.pop() {
            let node = self.store.find(value);
            if node.is_atom() || self.store.has(node, flag::SEALED) {
                continue;
            }
            let has_attributes =
                self.store.edges_of(node).first().is_some_and(|edge| edge.attribute() != MEMBER);
            let is_plain = (has_attributes || context == MEMBER || self.store.has(node, flag::ABRIDGED))
                && !self.store.has(node, flag::FORM);
            if is_plain && context < HOLDER && !self.visibility.shows(context, ANY) {
                continue;
            }
            if !self.store.has(node, flag::VISIBLE) {
                self.store[node].flags |= flag::VISIBLE;
                self.scratch.shown.push(node);
                self.scratch.contexts[node.index()] = context;
            } else if context == ROOT {
                self.scratch.contexts[node.index()] = ROOT;
            }
            let range = self.store.range(node);
            for edge in &mut self.store.edges[range] {
                if edge.key & Edge::OPEN == 0
                    && (context == ROOT || self.visibility.shows(context, edge.attribute()))
                {
                    edge.key |= Edge::OPEN;
                    if !edge.value.is_atom() {
                        self.scratch.to_show.push((edge.value, edge.attribute()));
                    }
                }
            }
        }
    }

    /// An inside-out path from a visible node must still find what holds it.
    fn show_holders(&mut self) -> Outcome {
        if !self.program.devices.inside_out {
            return Ok(());
        }
        for node in (0..self.store.nodes.len()).map(Value::node) {
            if self.store[node].forward != node || self.store.has(node, flag::VISIBLE) {
                continue;
            }
            for index in self.store.range(node) {
                let edge = self.store.edges[index];
                let is_followed = match edge.attribute() {
                    MEMBER => self.program.devices.inside_out_of_sets,
                    other => self.program.is(other, attribute::INSIDE_OUT),
                };
                let value = self.store.find(edge.value);
                if is_followed && self.store.has(value, flag::VISIBLE) {
                    self.scratch.to_show.push((node, HOLDER));
                }
            }
        }
        self.spend(self.store.edges.len() / 4)
    }

    /// Seals the values of a visible node that are not visible, and says whether there are any.
    fn seal_values(&mut self, node: Value) -> bool {
        let (range, context) = (self.store.range(node), self.scratch.contexts[node.index()]);
        let (mut kept, mut has_seals, mut may_abridge) = (range.start, false, None);
        for index in range.clone() {
            let mut edge = self.store.edges[index];
            let is_open = edge.key & Edge::OPEN != 0;
            edge = Edge { key: edge.key & !Edge::OPEN, value: self.store.find(edge.value) };
            let is_shown = match edge.value.is_atom() {
                true => is_open || edge.value == Value::WILD,
                false => self.store.has(edge.value, flag::VISIBLE) || self.is_bare_form(edge.value),
            };
            if !is_shown {
                has_seals = true;
                let was_sealed = self.store.has(edge.value, flag::SEALED);
                let reason = match is_open {
                    false => [context, edge.attribute()],
                    true if was_sealed => self.store[edge.value].payload,
                    true => [edge.attribute(), ANY],
                };
                if edge.attribute() == MEMBER {
                    let unsure = self.program.devices.forms && !self.surely_has_pred(edge.value, NESTING);
                    self.store[node].flags |=
                        flag::SEALED_MEMBERS | if unsure { flag::MAY_HIDE_PRED } else { 0 };
                    self.store[node].payload = reason;
                    continue;
                }
                if !is_open
                    && edge.attribute() != self.program.known.pred
                    && *may_abridge.get_or_insert_with(|| self.may_abridge(node, context))
                {
                    self.check_function(node, edge);
                    self.store[node].flags |= flag::TO_ABRIDGE;
                    continue;
                }
                edge.value = self.put_seal(edge.value, reason);
            } else if edge.attribute() == MEMBER
                && self.store.edges[range.start..kept]
                    .iter()
                    .any(|old| (old.key, old.value) == (edge.key, edge.value))
            {
                continue;
            }
            self.store.edges[kept] = edge;
            kept += 1;
        }
        self.store[node].len = (kept - range.start) as u32;
        if self.store.has(node, flag::TO_ABRIDGE) {
            self.store[node].flags = self.store[node].flags & !flag::TO_ABRIDGE | flag::ABRIDGED;
            self.store[node].payload = [context, NAMES];
        }
        has_seals || self.store.has(node, flag::SEALED_MEMBERS | flag::ABRIDGED)
    }

    /// Whether the node need not even name the attributes that the context does not show.
    fn may_abridge(&self, node: Value, context: Symbol) -> bool {
        self.store.is_defined(node)
            && !self.store.has(node, flag::SET | flag::FORM)
            && !self.store.is_pattern(node)
            && (!self.store.has(node, flag::ABRIDGED) || self.store[node].payload[0] == context)
            && !self.visibility.shows(context, NAMES)
    }

    /// Whether a visible node can be made to lack the attribute for good, by abridging it.
    pub(super) fn close_attribute(&mut self, node: Value, attribute: Symbol) -> bool {
        let closes =
            self.closing && self.store.has(node, flag::VISIBLE) && attribute != self.program.known.pred && {
                let context = self.scratch.contexts[node.index()];
                context != ROOT
                    && !self.visibility.shows(context, attribute)
                    && self.may_abridge(node, context)
            };
        if closes {
            self.store[node].flags |= flag::TO_ABRIDGE;
        }
        closes
    }

    /// A form without its parts tells nothing apart, so there is no gain in sealing it.
    fn is_bare_form(&self, node: Value) -> bool {
        self.store.has(node, flag::FORM) && self.store[node].len == 0
    }

    /// Seals a value that the frame names but does not show, and says whether it is one.
    fn seal_root(&mut self, value: Value) -> bool {
        let value = self.store.find(value);
        if value.is_atom() || self.store.has(value, flag::VISIBLE) || self.is_bare_form(value) {
            return false;
        } else if !self.store.has(value, flag::SEALED) {
            self.put_seal(value, [ANY, ANY]);
        }
        true
    }

    fn put_seal(&mut self, value: Value, reason: [Symbol; 2]) -> Value {
        const ATOM: u32 = flag::DEFINED | flag::ANCHORED | flag::HIDES_ATOM;
        let (node, mut flags) = match value.is_atom() {
            true => (self.store.add(0), ATOM),
            false if self.store.has(value, flag::SYMBOL) => (value, ATOM),
            false if self.store.has(value, flag::FORM) => {
                (value, flag::DEFINED | flag::ANCHORED | flag::HIDES_FORM)
            }
            false => (
                value,
                self.store[value].flags & (ATOM | flag::PATTERN | flag::MAY_HIDE_PRED | flag::HIDES_FORM),
            ),
        };
        if self.program.devices.forms && flags & flag::HIDES_ATOM == 0 {
            if self.surely_has_pred(node, NESTING) {
                flags = flags & !flag::MAY_HIDE_PRED | flag::HIDES_PRED;
            } else if self.store.has(node, flag::SET)
                || self.store.locate(node, self.program.known.pred).is_ok()
            {
                flags |= flag::MAY_HIDE_PRED;
            }
        }
        let sealed = &mut self.store[node];
        (sealed.flags, sealed.len, sealed.payload) = (flags | flag::SEALED, 0, reason);
        node
    }

    fn surely_has_pred(&mut self, value: Value, nesting: u32) -> bool {
        self.has_own_pred(value)
            || nesting > 0
                && self.store.has(value, flag::SET)
                && !self.store.has(value, flag::MAY_HIDE_PRED)
                && self
                    .store
                    .members(value)
                    .into_iter()
                    .all(|member| self.surely_has_pred(member, nesting - 1))
    }
}
