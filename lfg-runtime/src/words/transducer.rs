//! Finite-state transducers, indexed by what they read.

use super::flags::Flag;
use super::inputs::Inputs;
use super::symbol::Symbol;
use crate::strings::Strings;
use crate::wire::wire;
use std::ops::Range;

/// What an arc reads and writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label {
    /// The side of the text; in a file, the lower one.
    pub input: Symbol,
    /// The side of the tokens or analyses; in a file, the upper one.
    pub output: Symbol,
}
wire!(struct Label { input, output });

/// An arc, without the state that it leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Transition {
    /// An index into the labels.
    pub label: u32,
    /// The state that it leads to.
    pub to: u32,
}
wire!(struct Transition { label, to });

/// A transducer as its file gives it, in no order. State 0 is the start.
#[derive(Clone, Debug, Default)]
pub struct Network {
    /// The labels that the arcs have.
    pub labels: Vec<Label>,
    /// Each after the state that it leaves.
    pub arcs: Vec<(u32, Transition)>,
    /// For each state, whether it is final.
    pub finals: Vec<bool>,
    /// The alphabet. It need only have the symbols that are in no label.
    pub alphabet: Vec<Symbol>,
    /// The flag diacritics that symbols name.
    pub flags: Vec<Flag>,
    /// How many features those have.
    pub features: u32,
}

/// A transducer that is ready to be applied.
#[derive(Clone, Debug)]
pub struct Transducer {
    /// In order, and so those that read nothing first.
    pub(super) labels: Vec<Label>,
    /// How many labels read nothing.
    silent: u32,
    /// Ordered by state and label.
    arcs: Vec<Transition>,
    /// Where each state's arcs start, and where the last end.
    starts: Vec<u32>,
    finals: Vec<bool>,
    /// In order.
    alphabet: Vec<Symbol>,
    pub(super) flags: Vec<Flag>,
    pub(super) features: u32,
    pub(super) inputs: Inputs,
}
wire!(struct Transducer { labels, silent, arcs, starts, finals, alphabet, flags, features, inputs });

impl Transducer {
    /// Indexes a network, whose named symbols are in `names`.
    pub fn new(network: Network, names: &Strings) -> Self {
        let Network { labels: unordered, arcs: loose, finals, mut alphabet, flags, features } = network;
        let mut labels = unordered.clone();
        labels.sort_unstable();
        labels.dedup();
        let numbers: Vec<_> =
            unordered.iter().map(|it| labels.partition_point(|other| other < it) as u32).collect();
        // Each state's arcs are placed from its end backwards, which leaves `starts` at their starts.
        let (mut starts, mut arcs) = (vec![0; finals.len() + 1], vec![Transition::default(); loose.len()]);
        loose.iter().for_each(|&(from, _)| starts[from as usize] += 1);
        (1..starts.len()).for_each(|state| starts[state] += starts[state - 1]);
        for (from, Transition { label, to }) in loose {
            starts[from as usize] -= 1;
            arcs[starts[from as usize] as usize] = Transition { label: numbers[label as usize], to };
        }
        starts.windows(2).for_each(|state| arcs[state[0] as usize..state[1] as usize].sort_unstable());
        alphabet.extend(labels.iter().flat_map(|label| [label.input, label.output]));
        alphabet.sort_unstable();
        alphabet.dedup();
        let silent = labels.partition_point(|label| label.input.is_silent()) as u32;
        let inputs = Inputs::new(labels.chunk_by(|a, b| a.input == b.input).map(|same| same[0].input), names);
        Transducer { labels, silent, arcs, starts, finals, alphabet, flags, features, inputs }.depth_first()
    }

    /// Numbers the states depth first, so that the rest of a word lies in one stretch of memory.
    fn depth_first(self) -> Self {
        let (mut numbers, mut pending) = (vec![None; self.finals.len()], vec![0]);
        let mut arcs = Vec::with_capacity(self.arcs.len());
        let (mut starts, mut finals) =
            (Vec::with_capacity(self.starts.len()), Vec::with_capacity(self.finals.len()));
        while let Some(state) = pending.pop() {
            if numbers[state as usize].is_none() {
                numbers[state as usize] = Some(finals.len() as u32);
                finals.push(self.is_final(state));
                starts.push(arcs.len() as u32);
                arcs.extend_from_slice(self.leaving(state));
                pending.extend(self.leaving(state).iter().rev().map(|arc| arc.to));
            }
        }
        starts.push(arcs.len() as u32);
        arcs.iter_mut()
            .for_each(|arc| arc.to = numbers[arc.to as usize].expect("each target has been reached"));
        Transducer { arcs, starts, finals, ..self }
    }

    /// The transducer that reads what this one writes.
    pub fn inverse(&self, names: &Strings) -> Self {
        let states = 0..self.finals.len() as u32;
        let network = Network {
            labels: self.labels.iter().map(|it| Label { input: it.output, output: it.input }).collect(),
            arcs: states.flat_map(|state| self.leaving(state).iter().map(move |&arc| (state, arc))).collect(),
            finals: self.finals.clone(),
            alphabet: self.alphabet.clone(),
            flags: self.flags.clone(),
            features: self.features,
        };
        Transducer::new(network, names)
    }

    /// The labels of its arcs, each once.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// Whether `symbol` is ever written where it was not read.
    pub fn inserts(&self, symbol: Symbol) -> bool {
        self.labels.iter().any(|label| label.output == symbol && label.input != symbol)
    }

    #[inline]
    pub(super) fn has(&self, symbol: Symbol) -> bool {
        self.alphabet.binary_search(&symbol).is_ok()
    }

    #[inline]
    pub(super) fn is_final(&self, state: u32) -> bool {
        self.finals[state as usize]
    }

    /// The labels that read nothing.
    #[inline]
    pub(super) fn silent(&self) -> Range<u32> {
        0..self.silent
    }

    /// The labels that read `symbol`, be it as an unknown one.
    #[inline]
    pub(super) fn matching(&self, symbol: Symbol) -> Range<u32> {
        let between = |first, last| {
            let start = self.labels.partition_point(|label| label.input < first);
            let length = self.labels[start..].iter().take_while(|label| label.input <= last).count();
            start as u32..(start + length) as u32
        };
        match between(symbol, symbol) {
            none if none.is_empty() && !self.has(symbol) => between(Symbol::IDENTITY, Symbol::UNKNOWN),
            own => own,
        }
    }

    #[inline]
    fn leaving(&self, state: u32) -> &[Transition] {
        &self.arcs[self.starts[state as usize] as usize..self.starts[state as usize + 1] as usize]
    }

    /// The arcs from `state` that have one of `labels`: each label, and the state that it leads to.
    #[inline]
    pub(super) fn arcs(&self, state: u32, labels: Range<u32>) -> impl Iterator<Item = (Label, u32)> {
        let arcs = self.leaving(state);
        let first = if labels.start == 0 { 0 } else { arcs.partition_point(|arc| arc.label < labels.start) };
        let wanted = arcs[first..].iter().take_while(move |arc| arc.label < labels.end);
        wanted.map(|arc| (self.labels[arc.label as usize], arc.to))
    }
}
