//! Collects the states, symbols and arcs that a reader finds.

use crate::GrammarLimits;
use crate::limits::passed;
use lfg_runtime::strings::Strings;
use lfg_runtime::words::{Flag, Label, Network, Symbol, Transducer, Transition};
use rustc_hash::FxHashMap;

/// A transducer may have this many times the states of a rule, since it is never multiplied with another.
const STATES_FACTOR: u64 = 100;

pub(super) struct Builder<'n> {
    network: Network,
    states_limit: u64,
    /// The states by their numbers in the file: those that come about in order, and any others.
    states: Vec<Option<u32>>,
    far_states: FxHashMap<u64, u32>,
    labels: FxHashMap<Label, u32>,
    names: &'n mut Strings,
    /// The spellings of the flag diacritics, and their features and values.
    flags: Strings,
    features: Strings,
    values: Strings,
}

impl<'n> Builder<'n> {
    pub fn new(names: &'n mut Strings, limits: &GrammarLimits) -> Self {
        let (network, states, far_states, labels, flags, features, values) = Default::default();
        Builder {
            network,
            states_limit: limits.states,
            states,
            far_states,
            labels,
            names,
            flags,
            features,
            values,
        }
    }

    /// The first state that is made is the start.
    #[inline]
    pub fn new_state(&mut self) -> Result<u32, String> {
        let finals = &mut self.network.finals;
        if finals.len() as u64 >= self.states_limit.saturating_mul(STATES_FACTOR) {
            let what =
                format!("a transducer may have {STATES_FACTOR} times the states of a rule, and this one");
            return Err(passed(&what, "states", self.states_limit));
        }
        finals.push(false);
        Ok(finals.len() as u32 - 1)
    }

    /// The state that the file calls `number`.
    pub fn state(&mut self, number: &str) -> Result<u32, String> {
        let number = number.trim();
        self.numbered_state(
            number.parse().map_err(|_| format!("a state must be a number, and `{number}` is none"))?,
        )
    }

    #[inline]
    pub fn numbered_state(&mut self, number: u64) -> Result<u32, String> {
        let near = usize::try_from(number).ok().and_then(|number| self.states.get(number).copied()?);
        if let Some(state) = near.or_else(|| self.far_states.get(&number).copied()) {
            return Ok(state);
        }
        let state = self.new_state()?;
        if number <= self.states.len() as u64 + 64 {
            self.states.resize(self.states.len().max(number as usize + 1), None);
            self.states[number as usize] = Some(state);
        } else {
            self.far_states.insert(number, state);
        }
        Ok(state)
    }

    /// Lets the file use its numbers again, for other states.
    pub fn forget_numbers(&mut self) {
        self.states.clear();
        self.far_states = FxHashMap::default();
    }

    pub fn set_final(&mut self, state: u32) {
        self.network.finals[state as usize] = true;
    }

    pub fn is_final(&self, state: u32) -> bool {
        self.network.finals[state as usize]
    }

    pub fn has_final_state(&self) -> bool {
        self.network.finals.contains(&true)
    }

    /// The character, named symbol or flag diacritic that is spelt `name`.
    pub fn symbol(&mut self, name: &str) -> Result<Symbol, String> {
        let mut chars = name.chars();
        Ok(match (chars.next(), chars.next()) {
            (None, _) => return Err("a symbol is empty".to_owned()),
            (Some(c), None) => Symbol::character(c),
            _ if let Some(flag) = self.flags.find(name) => Symbol::flag(flag),
            _ => match self.flag(name)? {
                Some(flag) => {
                    self.network.flags.push(flag);
                    Symbol::flag(self.flags.intern(name))
                }
                None => Symbol::named(self.names.intern(name)),
            },
        })
    }

    fn flag(&mut self, name: &str) -> Result<Option<Flag>, String> {
        let inside = name.strip_prefix('@').and_then(|name| name.strip_suffix('@'));
        let Some((operator, rest)) = inside.and_then(|inside| inside.split_once('.')) else {
            return Ok(None);
        };
        let (feature, second) = rest.split_once('.').unwrap_or((rest, ""));
        let feature = (!feature.is_empty()).then(|| self.features.intern(feature));
        let table = if operator == "E" { &mut self.features } else { &mut self.values };
        let second = (!second.is_empty()).then(|| table.intern(second));
        Ok(Some(match (operator, feature, second) {
            ("P", Some(feature), Some(value)) => Flag::Set(feature, value),
            ("N", Some(feature), Some(value)) => Flag::SetNot(feature, value),
            ("C", Some(feature), None) => Flag::Clear(feature),
            ("R", Some(feature), value) => Flag::Require(feature, value),
            ("D", Some(feature), value) => Flag::Disallow(feature, value),
            ("U", Some(feature), Some(value)) => Flag::Unify(feature, value),
            ("E", Some(feature), Some(other)) => Flag::Equal(feature, other),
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
    pub fn declare(&mut self, symbol: Symbol) {
        self.network.alphabet.push(symbol);
    }

    /// The number of a pair of symbols.
    #[inline]
    pub fn label(&mut self, upper: Symbol, lower: Symbol) -> Result<u32, String> {
        if (upper == Symbol::IDENTITY) != (lower == Symbol::IDENTITY) {
            return Err("the identity symbol must stand on both sides of its arc".to_owned());
        }
        let labels = &mut self.network.labels;
        Ok(*self.labels.entry(Label { input: lower, output: upper }).or_insert_with_key(|&label| {
            labels.push(label);
            labels.len() as u32 - 1
        }))
    }

    pub fn arc(&mut self, from: u32, to: u32, upper: Symbol, lower: Symbol) -> Result<(), String> {
        self.label(upper, lower).map(|label| self.labelled_arc(from, to, label))
    }

    #[inline]
    pub fn labelled_arc(&mut self, from: u32, to: u32, label: u32) {
        self.network.arcs.push((from, Transition { label, to }));
    }

    pub fn finish(mut self) -> Transducer {
        if self.network.finals.is_empty() {
            self.network.finals.push(false);
        }
        self.network.features = self.features.len() as u32;
        Transducer::new(self.network, self.names)
    }
}
