//! The operations that schemata come down to. Generated code calls them directly.

use super::frame::OWN_NODE;
use super::pending::Pending;
use super::store::{Edge, Value, flag};
use super::trace::{Argument, Flaw};
use super::{Outcome, Solver};
use crate::program::{Local, PathId, Symbol};

/// An attribute with the atom or the local name that is its value.
#[derive(Clone, Copy, Debug)]
pub enum Feature {
    Atom(Symbol, Symbol),
    Local(Symbol, Local),
}

impl Solver {
    #[inline]
    pub fn up(&self) -> Value {
        self.frame.up
    }

    #[inline]
    pub fn down(&mut self) -> Value {
        *self.down.get_or_insert_with(|| self.store.add(flag::ANCHORED))
    }

    /// The tree node `M*`.
    pub fn mother(&mut self) -> Value {
        self.local(OWN_NODE)
    }

    /// The tree node `*`.
    pub fn node(&mut self) -> Value {
        *self.node.get_or_insert_with(|| self.store.add(flag::ANCHORED | flag::DEFINED))
    }

    #[inline]
    pub fn local(&mut self, name: Local) -> Value {
        self.frame.local(name).unwrap_or_else(|| {
            let value = self.fresh(flag::ANCHORED);
            self.frame.locals.push((name, value));
            value
        })
    }

    /// An atom. While faults are traced it is a node, which remembers the schema that gave it.
    #[inline]
    pub fn atom(&mut self, symbol: Symbol) -> Value {
        if self.trace.is_some() { self.symbol_node(symbol, 0) } else { Value::atom(symbol) }
    }

    pub fn stem(&mut self) -> Value {
        self.atom(self.stem)
    }

    pub fn instance(&mut self, symbol: Symbol) -> Value {
        self.symbol_node(symbol, flag::INSTANCE)
    }

    fn symbol_node(&mut self, symbol: Symbol, flags: u32) -> Value {
        let node = self.fresh(flags | flag::SYMBOL | flag::DEFINED | flag::ANCHORED);
        self.store[node].payload[0] = symbol;
        node
    }

    /// The end of a path, which is created if need be.
    pub fn path(&mut self, from: Value, path: &[Symbol]) -> Outcome<Value> {
        path.iter().try_fold(from, |holder, &attribute| self.follow(holder, attribute, 0))
    }

    /// As [`Solver::path`], for an argument of a semantic form.
    pub fn govern(&mut self, from: Value, path: &[Symbol]) -> Outcome<Value> {
        path.iter().try_fold(from, |holder, &attribute| self.follow(holder, attribute, Edge::GOVERNED))
    }

    /// Several equations about the structure at the end of one path.
    pub fn features(&mut self, from: Value, path: &[Symbol], features: &[Feature]) -> Outcome {
        let holder = self.path(from, path)?;
        features.iter().try_for_each(|&feature| match feature {
            Feature::Atom(attribute, atom) => self.set(holder, attribute, Value::atom(atom)),
            Feature::Local(attribute, name) => {
                let value = self.local(name);
                self.set(holder, attribute, value)
            }
        })
    }

    /// A new instance of a semantic form; `None` is a suppressed argument.
    pub fn form(&mut self, name: Value, thematic: &[Option<Value>], others: &[Option<Value>]) -> Value {
        let form = self.fresh(flag::FORM | flag::DEFINED | flag::ANCHORED);
        self.store[form].payload[0] = (thematic.len() as u32) << 16 | others.len() as u32;
        let keeps_parts = self.replaying || self.program.devices.form_parts;
        if keeps_parts {
            self.add_part(form, self.program.known.name, name);
        }
        for (position, &argument) in thematic.iter().chain(others).enumerate() {
            let Some(value) = argument.map(|value| self.store.find(value)) else { continue };
            let known = &self.program.known;
            let (part, need) = match position.checked_sub(thematic.len()) {
                None => (known.thematic[position], flag::NEEDS_PRED),
                Some(position) => (known.nonthematic[position], flag::NEEDS_VALUE),
            };
            if keeps_parts {
                self.add_part(form, part, value);
            }
            if let Some(trace) = &mut self.trace {
                trace.arguments.push(Argument { form, value, position, event: self.event });
            }
            if !self.program.devices.forms {
                // A bare description is solved without the test of completeness.
                continue;
            } else if !value.is_atom() {
                self.store.raise(value, need);
            } else if need == flag::NEEDS_PRED && value != Value::WILD {
                self.doubt(Flaw::Incomplete(value));
            }
        }
        form
    }

    fn add_part(&mut self, form: Value, part: Symbol, value: Value) {
        if let Err(place) = self.store.locate(form, part) {
            self.store.insert(form, place, Edge::new(part, value));
        }
    }

    /// `(holder PRED) = form`, where all the form's arguments start from `holder`.
    pub fn predicate(&mut self, holder: Value, form: Value) -> Outcome {
        let holder = self.store.find(holder);
        if !holder.is_atom() {
            self.store.raise(holder, flag::GOVERNOR);
        }
        self.set(holder, self.program.known.pred, form)
    }

    /// The value of the attribute that `name` names, now or later.
    pub fn named(&mut self, holder: Value, name: Value, governed: bool) -> Value {
        let (name, target) = (self.anchor(name), self.fresh(0));
        self.wait(Pending::Named { holder, name, target, governed });
        target
    }

    pub fn subsume(&mut self, general: Value, specific: Value) {
        self.wait(Pending::Subsume { general, specific });
    }

    pub fn restrict(&mut self, left: Value, right: Value, except: PathId) {
        self.wait(Pending::Restrict { left, right, except });
    }

    pub fn concat(&mut self, parts: &[Value], target: Value) {
        let parts = parts.iter().map(|&part| self.anchor(part)).collect();
        self.wait(Pending::Concat { parts, target });
    }

    /// Which of so many disjuncts to take this time.
    #[inline]
    pub fn choose(&mut self, alternatives: u32) -> u32 {
        self.choices.choose(alternatives)
    }

    pub fn mark(&mut self, index: u32) -> Outcome {
        self.marks.push(index);
        let mark = &self.program.marks[index as usize];
        if mark.nogood { self.fault(Flaw::NoGood(mark.name)) } else { Ok(()) }
    }
}
