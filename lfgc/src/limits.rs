//! Bounds on what a grammar may ask of the compiler.

/// Bounds on a grammar. Each has a flag, `--max-` and the field's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GrammarLimits {
    /// How deep brackets, template calls and included files may nest; 2,000 at most.
    pub nesting: u64,
    /// The largest count in a repetition such as `A#2#5`.
    pub repetition: u64,
    /// How many schemata and daughters templates, macros, lexical rules and alternative paths may produce.
    /// One rule or entry may have an eighth of them.
    pub expansion: u64,
    /// How many states the automaton of one category or path may have. A transducer may have 100 times as many.
    pub states: u64,
}

impl Default for GrammarLimits {
    fn default() -> Self {
        GrammarLimits { nesting: 100, repetition: 1_000, expansion: 7_500_000, states: 200_000 }
    }
}

/// The message for something that passes the limit `name`.
pub(crate) fn passed(what: &str, name: &str, value: u64) -> String {
    format!("{what} passes the {name} limit of {value}; raise it with --max-{name} or GrammarLimits::{name}")
}

/// How deep anything may nest, however far the limit is raised: deeper data could overflow the stack.
const DEEPEST: u64 = 2_000;

/// The nesting limit that is in force.
pub(crate) fn deepest(limits: &GrammarLimits) -> u64 {
    limits.nesting.min(DEEPEST)
}

/// Runs `work` on a stack that holds the derived `Clone`, `Eq` and `Hash` of the deepest grammar allowed.
pub(crate) fn with_stack<T>(limits: &GrammarLimits, work: impl FnOnce() -> T) -> T {
    let size = (1 << 20) + deepest(limits) as usize * (32 << 10);
    stacker::maybe_grow(size, size, work)
}

/// The message for something that nests deeper than [`deepest`].
pub(crate) fn too_deep(limits: &GrammarLimits) -> String {
    if limits.nesting < DEEPEST {
        return passed("the depth of brackets, operators and calls here", "nesting", limits.nesting);
    }
    format!("the depth of brackets, operators and calls here passes the highest nesting limit, {DEEPEST}")
}
