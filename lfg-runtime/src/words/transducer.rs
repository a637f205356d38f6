//! Finite-state transducers, turned so that they read text and write tokens or analyses.

use crate::strings::Strings;
use crate::wire::wire;

/// What one side of an arc reads or writes: a character, a symbol of several, or a constant below.
pub type Symbol = u32;

/// Nothing.
pub const EPSILON: Symbol = 0;
/// On both sides of an arc: any symbol outside the alphabet, copied.
pub const IDENTITY: Symbol = 1;
/// Any symbol outside the alphabet. It is written as `?`.
pub const UNKNOWN: Symbol = 2;
/// Parts two stems of an analysis.
pub const BREAK: Symbol = 3;
const CHARACTERS: Symbol = 4;
/// The first of the symbols with several characters.
pub const NAMED: Symbol = CHARACTERS + char::MAX as Symbol + 1;

/// The symbol for `c`.
pub fn symbol(c: char) -> Symbol {
    CHARACTERS + c as Symbol
}

pub(super) fn character(symbol: Symbol) -> Option<char> {
    char::from_u32(symbol.checked_sub(CHARACTERS)?)
}

/// A flag diacritic. Features and values are numbers, and the value 0 is "none given".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Flag {
    /// `@P.F.V@`, and `@C.F@` with the value 0.
    Set(u32, u32),
    /// `@N.F.V@`.
    SetNot(u32, u32),
    /// `@R.F.V@` or `@R.F@`.
    Require(u32, u32),
    /// `@D.F.V@` or `@D.F@`.
    Disallow(u32, u32),
    /// `@U.F.V@`.
    Unify(u32, u32),
    /// `@E.F.G@`: the two features have the same setting.
    Equal(u32, u32),
}
wire!(enum Flag { 0 Set(f, v), 1 SetNot(f, v), 2 Require(f, v), 3 Disallow(f, v), 4 Unify(f, v), 5 Equal(f, g) });

/// The features that are set, in order, each with its value; a negative one is "anything but".
pub(super) type Settings = Vec<(u32, i64)>;

impl Flag {
    /// The settings after the flag, or `None` if it blocks the path.
    pub(super) fn apply(self, settings: &Settings) -> Option<Settings> {
        let get = |feature| settings.iter().find(|item| item.0 == feature).map_or(0, |item| item.1);
        let keep = |passes: bool| passes.then(|| settings.clone());
        let set = |feature, value: i64| {
            let others = settings.iter().copied().filter(|item| item.0 != feature);
            let mut settings: Settings = others.chain((value != 0).then_some((feature, value))).collect();
            settings.sort_unstable();
            Some(settings)
        };
        let admits = |feature, value: u32| {
            let (setting, value) = (get(feature), i64::from(value));
            setting == value || setting < 0 && setting != -value
        };
        match self {
            Flag::Set(feature, value) => set(feature, value.into()),
            Flag::SetNot(feature, value) => set(feature, -i64::from(value)),
            Flag::Require(feature, 0) => keep(get(feature) != 0),
            Flag::Require(feature, value) => keep(get(feature) == value.into()),
            Flag::Disallow(feature, 0) => keep(get(feature) == 0),
            Flag::Disallow(feature, value) => keep(!admits(feature, value)),
            Flag::Unify(feature, value) if get(feature) == 0 || admits(feature, value) => {
                set(feature, value.into())
            }
            Flag::Unify(..) => None,
            Flag::Equal(feature, other) => keep(get(feature) == get(other)),
        }
    }
}

/// An arc of a transducer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Arc {
    /// What it reads: the lower, or surface, side.
    pub input: Symbol,
    /// What it writes: the upper side.
    pub output: Symbol,
    /// The state that it leads to.
    pub to: u32,
    /// The flag diacritic that it must pass.
    pub flag: Option<Flag>,
}
wire!(struct Arc { input, output, to, flag });

/// A transducer whose first state is 0.
#[derive(Clone, Debug, Default)]
pub struct Transducer {
    /// The symbols from [`NAMED`] on.
    pub(super) names: Strings,
    /// In order.
    alphabet: Vec<Symbol>,
    /// The symbols that some arc writes without reading them, in order.
    inserted: Vec<Symbol>,
    /// The named symbols that some arc reads, the longest first.
    pub(super) named_inputs: Vec<Symbol>,
    /// Ordered by state and input.
    arcs: Vec<Arc>,
    /// Where each state's arcs start, and where the last end.
    starts: Vec<u32>,
    finals: Vec<bool>,
}
wire!(struct Transducer { names, alphabet, inserted, named_inputs, arcs, starts, finals });

impl Transducer {
    /// A transducer with a state for each item of `finals`. Each arc comes after the state that it
    /// leaves; `alphabet` need only have the symbols that stand on no arc.
    pub fn new(
        names: Strings,
        mut alphabet: Vec<Symbol>,
        mut arcs: Vec<(u32, Arc)>,
        finals: Vec<bool>,
    ) -> Self {
        arcs.sort_unstable();
        arcs.dedup();
        let starts =
            (0..=finals.len() as u32).map(|state| arcs.partition_point(|arc| arc.0 < state) as u32).collect();
        let arcs: Vec<Arc> = arcs.into_iter().map(|(_, arc)| arc).collect();
        alphabet.extend(arcs.iter().flat_map(|arc| [arc.input, arc.output]));
        alphabet.sort_unstable();
        alphabet.dedup();
        let mut inserted: Vec<_> =
            arcs.iter().filter(|arc| arc.input != arc.output).map(|arc| arc.output).collect();
        inserted.sort_unstable();
        inserted.dedup();
        let mut named_inputs: Vec<_> =
            arcs.iter().map(|arc| arc.input).filter(|&input| input >= NAMED).collect();
        named_inputs.sort_unstable_by_key(|&input| (usize::MAX - names.get(input - NAMED).len(), input));
        named_inputs.dedup();
        Transducer { names, alphabet, inserted, named_inputs, arcs, starts, finals }
    }

    pub(super) fn has(&self, symbol: Symbol) -> bool {
        self.alphabet.binary_search(&symbol).is_ok()
    }

    /// Whether `c` is ever written where it was not read.
    pub(super) fn inserts(&self, c: char) -> bool {
        self.inserted.binary_search(&symbol(c)).is_ok()
    }

    pub(super) fn is_final(&self, state: u32) -> bool {
        self.finals[state as usize]
    }

    /// The arcs from `state` that read a symbol from `first` to `last`.
    pub(super) fn reading(&self, state: u32, first: Symbol, last: Symbol) -> &[Arc] {
        let arcs = &self.arcs[self.starts[state as usize] as usize..self.starts[state as usize + 1] as usize];
        &arcs[arcs.partition_point(|arc| arc.input < first)..arcs.partition_point(|arc| arc.input <= last)]
    }
}
