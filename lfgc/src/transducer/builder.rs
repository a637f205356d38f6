//! Collects the states, symbols and arcs that a reader finds.

use crate::GrammarLimits;
use crate::limits::passed;
use lfg_runtime::strings::Strings;
use lfg_runtime::words::transducer::{Arc, EPSILON, Flag, IDENTITY, NAMED, Symbol, Transducer, symbol};
use rustc_hash::FxHashMap;

/// One side of an arc.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Label {
    Symbol(Symbol),
    Flag(Flag),
}

pub(super) const NOTHING: Label = Label::Symbol(EPSILON);

pub(super) struct Builder {
    most_states: u64,
    /// The states by their numbers in the file.
    states: FxHashMap<u64, u32>,
    finals: Vec<bool>,
    arcs: Vec<(u32, Arc)>,
    names: Strings,
    /// The features and values of flag diacritics.
    flag_names: Strings,
    alphabet: Vec<Symbol>,
}

impl Builder {
    pub fn new(limits: &GrammarLimits) -> Self {
        let mut flag_names = Strings::default();
        flag_names.intern("");
        Builder {
            most_states: limits.states,
            states: FxHashMap::default(),
            finals: Vec::new(),
            arcs: Vec::new(),
            names: Strings::default(),
            flag_names,
            alphabet: Vec::new(),
        }
    }

    /// The first state that is made is the start.
    pub fn new_state(&mut self) -> Result<u32, String> {
        if self.finals.len() as u64 >= self.most_states {
            return Err(passed("the transducer", "states", self.most_states));
        }
        self.finals.push(false);
        Ok(self.finals.len() as u32 - 1)
    }

    /// The state that the file calls `number`.
    pub fn state(&mut self, number: &str) -> Result<u32, String> {
        let number = number.trim();
        let number =
            number.parse().map_err(|_| format!("a state must be a number, and `{number}` is none"))?;
        if let Some(&state) = self.states.get(&number) {
            return Ok(state);
        }
        let state = self.new_state()?;
        self.states.insert(number, state);
        Ok(state)
    }

    pub fn set_final(&mut self, state: u32) {
        self.finals[state as usize] = true;
    }

    pub fn has_final_state(&self) -> bool {
        self.finals.contains(&true)
    }

    /// The character, named symbol or flag diacritic that is spelt `name`.
    pub fn label(&mut self, name: &str) -> Result<Label, String> {
        let mut chars = name.chars();
        Ok(match (chars.next(), chars.next()) {
            (None, _) => return Err("a symbol is empty".to_owned()),
            (Some(c), None) => Label::Symbol(symbol(c)),
            _ => match self.flag(name)? {
                Some(flag) => Label::Flag(flag),
                None => Label::Symbol(NAMED + self.names.intern(name)),
            },
        })
    }

    fn flag(&mut self, name: &str) -> Result<Option<Flag>, String> {
        let inside = name.strip_prefix('@').and_then(|name| name.strip_suffix('@'));
        let Some((operator, rest)) = inside.and_then(|inside| inside.split_once('.')) else {
            return Ok(None);
        };
        let (feature, value) = rest.split_once('.').unwrap_or((rest, ""));
        let (feature, value) = (self.flag_names.intern(feature), self.flag_names.intern(value));
        Ok(Some(match (operator, feature, value) {
            ("P", 1.., 1..) | ("C", 1.., 0) => Flag::Set(feature, value),
            ("N", 1.., 1..) => Flag::SetNot(feature, value),
            ("R", 1.., _) => Flag::Require(feature, value),
            ("D", 1.., _) => Flag::Disallow(feature, value),
            ("U", 1.., 1..) => Flag::Unify(feature, value),
            ("E", 1.., 1..) => Flag::Equal(feature, value),
            ("P" | "N" | "U" | "E", ..) => {
                return Err(format!(
                    "the flag diacritic `{name}` must have the form @{operator}.FEATURE.VALUE@"
                ));
            }
            ("C" | "R" | "D", ..) => {
                return Err(format!("the flag diacritic `{name}` must have the form @{operator}.FEATURE@"));
            }
            _ => return Ok(None),
        }))
    }

    /// Puts a symbol that may stand on no arc into the alphabet, so that `?` does not match it.
    pub fn declare(&mut self, label: Label) {
        if let Label::Symbol(symbol) = label {
            self.alphabet.push(symbol);
        }
    }

    pub fn arc(&mut self, from: u32, to: u32, upper: Label, lower: Label) -> Result<(), String> {
        let identity = Label::Symbol(IDENTITY);
        if (upper == identity) != (lower == identity) {
            return Err("the identity symbol must stand on both sides of its arc".to_owned());
        }
        let (output, input, flag) = match (upper, lower) {
            (Label::Symbol(output), Label::Symbol(input)) => (output, input, None),
            (Label::Symbol(output), Label::Flag(flag)) => (output, EPSILON, Some(flag)),
            (Label::Flag(flag), Label::Symbol(input)) => (EPSILON, input, Some(flag)),
            (Label::Flag(flag), Label::Flag(same)) if flag == same => (EPSILON, EPSILON, Some(flag)),
            (Label::Flag(_), Label::Flag(_)) => {
                let between = self.new_state()?;
                self.arc(from, between, NOTHING, lower)?;
                return self.arc(between, to, upper, NOTHING);
            }
        };
        self.arcs.push((from, Arc { input, output, to, flag }));
        Ok(())
    }

    /// Swaps the sides of an analyser that has its tags on the lower one, as HFST's mostly do.
    /// One that copies unknown symbols may be a filter that reads tags, and is left alone.
    pub fn turn_tags_up(&mut self) {
        let is_tag =
            |symbol| symbol >= NAMED && !self.names.get(symbol - NAMED).chars().all(char::is_lowercase);
        let arcs = || self.arcs.iter().map(|(_, arc)| arc);
        if arcs().any(|arc| is_tag(arc.input))
            && !arcs().any(|arc| is_tag(arc.output) || arc.input == IDENTITY)
        {
            self.arcs.iter_mut().for_each(|(_, arc)| std::mem::swap(&mut arc.input, &mut arc.output));
        }
    }

    pub fn finish(mut self) -> Transducer {
        if self.finals.is_empty() {
            self.finals.push(false);
        }
        Transducer::new(self.names, self.alphabet, self.arcs, self.finals)
    }
}
