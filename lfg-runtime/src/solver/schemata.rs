//! The values and operations that instructions name. Generated code calls them directly.

use super::frame::OWN_NODE;
use super::state::{Outcome, Solver};
use super::store::{Datum, Edge, EdgeFlags, Flags, Value};
use super::task::Task;
use super::trace::{Argument, Flaw};
use crate::Shortcuts;
use crate::program::{Feature, Local, PathId, Symbol, attribute};

impl Solver {
    #[inline]
    pub fn up(&self) -> Value {
        self.frame.up
    }

    #[inline]
    pub fn down(&mut self) -> Value {
        *self.down.get_or_insert_with(|| self.store.add(Flags::ANCHORED))
    }

    /// The tree node `M*`.
    pub fn mother(&mut self) -> Value {
        self.local(OWN_NODE)
    }

    /// The tree node `*`.
    pub fn node(&mut self) -> Value {
        *self.node.get_or_insert_with(|| self.store.add(Flags::ANCHORED | Flags::DEFINED))
    }

    #[inline]
    pub fn local(&mut self, name: Local) -> Value {
        self.frame.local(name).unwrap_or_else(|| {
            let value = self.fresh(Flags::ANCHORED);
            self.frame.locals.push((name, value));
            value
        })
    }

    /// An atom. It is a node if it may meet an instance of itself, which two paths must then share, and
    /// while faults are traced, so that it remembers the schema that gave it.
    #[inline(always)]
    pub fn atom(&mut self, symbol: Symbol) -> Value {
        let may_be_instance =
            self.program.devices.instances && self.program.is(symbol, attribute::INSTANTIATED);
        if may_be_instance || self.trace.is_some() {
            self.symbol_node(symbol, Flags::empty())
        } else {
            Value::atom(symbol)
        }
    }

    pub fn stem(&mut self) -> Value {
        self.atom(self.stem)
    }

    #[inline]
    pub fn own_name(&self) -> Value {
        Value::atom(self.own_name)
    }

    pub fn instance(&mut self, symbol: Symbol) -> Value {
        self.symbol_node(symbol, Flags::INSTANCE | Flags::ANCHORED)
    }

    #[inline(never)]
    fn symbol_node(&mut self, symbol: Symbol, flags: Flags) -> Value {
        let node = self.fresh(flags | Flags::SYMBOL | Flags::DEFINED);
        self.store[node].datum = Datum::symbol(symbol);
        node
    }

    /// Several equations about one structure.
    pub fn features(&mut self, holder: Value, features: &[Feature]) -> Outcome {
        let (mut holder, mut passed) = (self.store.find(holder), 0);
        for &feature in features {
            let (attribute, value) = match feature {
                Feature::Atom(attribute, atom) => (attribute, self.atom(atom)),
                Feature::Local(attribute, name) => {
                    let value = self.local(name);
                    (attribute, self.anchor(value))
                }
            };
            self.put_next(&mut holder, &mut passed, attribute, value)?;
        }
        Ok(())
    }

    /// A new instance of a semantic form, of whose arguments so many are thematic; `None` is suppressed.
    pub fn form(
        &mut self,
        name: Value,
        arguments: &[Option<Value>],
        thematic: usize,
        demands: bool,
    ) -> Value {
        let form = self.fresh(Flags::FORM | Flags::DEFINED | Flags::ANCHORED);
        self.store[form].datum = Datum::arity(thematic, arguments.len() - thematic);
        let devices = self.program.devices;
        if self.is_building() {
            self.add_part(form, self.program.known.name, name);
        } else if devices.form_names {
            let name = self.store.find(name);
            let is_kept = devices.any_form_name || !self.shortcuts.contains(Shortcuts::CLASSES);
            let like = self
                .store
                .symbol(name)
                .filter(|_| !is_kept)
                .map(|name| Value::atom(self.program.likeness(name)));
            self.add_part(form, self.program.known.name, like.unwrap_or(name));
        }
        for (position, &argument) in arguments.iter().enumerate() {
            let Some(value) = argument.map(|value| self.store.find(value)) else { continue };
            let known = &self.program.known;
            let (part, need) = match position.checked_sub(thematic) {
                None => (known.thematic[position], Flags::NEEDS_PRED),
                Some(position) => (known.nonthematic[position], Flags::NEEDS_VALUE),
            };
            if self.is_building() || devices.form_parts {
                self.add_part(form, part, value);
            }
            // A bare description is solved without the test of completeness.
            if !demands || !devices.forms {
                continue;
            } else if let Some(trace) = &mut self.trace {
                trace.arguments.push(Argument { form, value, position, event: self.event });
            }
            if !value.is_atom() {
                self.store.raise(value, need);
            } else if need == Flags::NEEDS_PRED && value != Value::WILD {
                self.doubt(Flaw::Incomplete(value));
            }
        }
        form
    }

    #[inline]
    fn add_part(&mut self, form: Value, part: Symbol, value: Value) {
        self.store.append(form, Edge::new(part, EdgeFlags::empty(), value));
    }

    /// `(holder PRED) = form`, where all the form's arguments start from `holder`.
    pub fn predicate(&mut self, holder: Value, form: Value) -> Outcome {
        let holder = self.store.find(holder);
        if !holder.is_atom() {
            self.store.raise(holder, Flags::GOVERNOR);
        }
        self.put(holder, self.program.known.pred, form)
    }

    /// The value of the attribute that `name` names, now or later.
    pub fn named(&mut self, holder: Value, name: Value, governed: bool) -> Value {
        let (name, target) = (self.anchor(name), self.fresh(Flags::empty()));
        self.wait(Task::Named { holder, name, target, governed });
        target
    }

    pub fn subsume(&mut self, general: Value, specific: Value) {
        self.wait(Task::Subsume { general, specific });
    }

    pub fn restrict(&mut self, left: Value, right: Value, except: PathId) {
        self.wait(Task::Restrict { left, right, except });
    }

    pub fn concat(&mut self, parts: &[Value], target: Value) {
        let parts = parts.iter().map(|&part| self.anchor(part)).collect();
        self.wait(Task::Concat { parts, target });
    }

    /// Which of so many disjuncts to take this time.
    #[inline]
    pub fn choose(&mut self, alternatives: u32) -> u32 {
        if self.is_building() { self.recorded.read(alternatives) } else { self.odometer.choose(alternatives) }
    }

    pub fn mark(&mut self, index: u32) -> Outcome {
        self.marks.push(index);
        let mark = &self.program.marks[index as usize];
        if mark.nogood { self.fault(Flaw::NoGood(mark.name)) } else { Ok(()) }
    }
}
