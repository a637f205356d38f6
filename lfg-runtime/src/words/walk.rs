//! The quick way through a transducer: one string, and its paths one by one. It gives up where there are
//! very many or they loop, which a [`Graph`](super::graph::Graph) copes with.

use super::flags::Setting;
use super::symbol::{Symbol, SymbolKind};
use super::transducer::Transducer;
use std::ops::Range;

/// The most arcs that are followed for one string, and the most on one path.
const STEPS: usize = 20_000;
const DEPTH: usize = 200;

/// Strings of symbols.
#[derive(Clone, Debug, Default)]
pub(super) struct Paths {
    symbols: Vec<Symbol>,
    ends: Vec<usize>,
}

impl Paths {
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn clear(&mut self) {
        self.symbols.clear();
        self.ends.clear();
    }

    pub fn push(&mut self, path: impl IntoIterator<Item = Symbol>) {
        self.symbols.extend(path);
        self.ends.push(self.symbols.len());
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Symbol]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.symbols[std::mem::replace(start, end)..end]))
    }

    /// How many symbols they have in all.
    pub fn size(&self) -> usize {
        self.symbols.len()
    }
}

/// What a path must have come to once it has read the string.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Goal {
    #[default]
    FinalState,
    /// The string is only a beginning.
    AnyState,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Walk {
    /// The string, each symbol with the labels that read it.
    input: Vec<(Symbol, Range<u32>)>,
    output: Vec<Symbol>,
    settings: Vec<Setting>,
    goal: Goal,
    /// How many arcs have been followed since this was last reset.
    pub steps: usize,
}

impl Walk {
    /// Appends what `transducer` writes for `input`, or gives up.
    pub fn through(
        &mut self,
        transducer: &Transducer,
        input: &[Symbol],
        goal: Goal,
        found: &mut Paths,
    ) -> Option<()> {
        self.input.clear();
        self.input.extend(input.iter().map(|&symbol| (symbol, transducer.matching(symbol))));
        self.output.clear();
        self.settings.clear();
        self.settings.resize(transducer.features as usize, Setting::Unset);
        self.goal = goal;
        self.from(transducer, 0, 0, 0, found)
    }

    fn from(
        &mut self,
        transducer: &Transducer,
        state: u32,
        at: usize,
        depth: usize,
        found: &mut Paths,
    ) -> Option<()> {
        self.steps += 1;
        if self.steps > STEPS || depth > DEPTH {
            return None;
        }
        let written = self.output.len();
        match self.input.get(at).cloned() {
            Some((symbol, labels)) => {
                for (label, to) in transducer.arcs(state, labels) {
                    self.write(label.output.written(symbol));
                    self.from(transducer, to, at + 1, depth + 1, found)?;
                    self.output.truncate(written);
                }
            }
            None if self.goal == Goal::AnyState => {
                found.push(self.output.iter().copied());
                return Some(());
            }
            None if transducer.is_final(state) => found.push(self.output.iter().copied()),
            None => {}
        }
        for (label, to) in transducer.arcs(state, transducer.silent()) {
            let mut earlier = None;
            if let SymbolKind::Flag(flag) = label.input.kind() {
                let Some((feature, setting)) = transducer.flags[flag as usize].apply(&self.settings) else {
                    continue;
                };
                earlier = Some((feature, std::mem::replace(&mut self.settings[feature], setting)));
            }
            self.write(label.output.written(Symbol::EPSILON));
            self.from(transducer, to, at, depth + 1, found)?;
            self.output.truncate(written);
            if let Some((feature, setting)) = earlier {
                self.settings[feature] = setting;
            }
        }
        Some(())
    }

    #[inline]
    fn write(&mut self, symbol: Symbol) {
        if symbol != Symbol::EPSILON {
            self.output.push(symbol);
        }
    }
}
