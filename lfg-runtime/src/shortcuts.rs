//! Switches for the engine's shortcuts. None changes the analyses or their order, and tests hold them to it.

bitflags::bitflags! {
    /// The shortcuts that a parser takes. docs/architecture.md explains each.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Shortcuts: u32 {
        /// Leave out of a summary what the rest of the sentence is not expected to reach.
        const SEALING = 1;
        /// Remember the result of each step.
        const CACHE = 1 << 1;
        /// Keep what is remembered for the next sentence.
        const LASTING_CACHE = 1 << 2;
        /// Rule daughters out by their atoms, before unifying.
        const SCREEN = 1 << 3;
        /// Call and end only the categories that the next word allows.
        const LOOKAHEAD = 1 << 4;
        /// Look for gaps only where a controller may be open.
        const GAP_PRUNING = 1 << 5;
        /// Work out once the readings of words that differ only in their predicate's name.
        const CLASSES = 1 << 6;
        /// Flatten nested sets, and keep one of the members that look alike.
        const MERGING = 1 << 7;
        /// Put off disjunctions when they crowd the chart.
        const FACTORING = 1 << 8;
        /// Try without factoring, light witnesses and repeats first.
        const PATIENCE = 1 << 9;
        /// Let an uncertain path pass the structures at which it is not expected to stop.
        const SKIPPING = 1 << 10;
        /// Reuse a summary that a step cannot change.
        const RELABELLING = 1 << 11;
        /// Build an analysis without testing its constraints again.
        const UNCHECKED_BUILDING = 1 << 12;
        /// Solve only the steps that belong to some whole tree.
        const OUTLINE = 1 << 13;
        /// Leave out also those attributes of `↑` that no later schema is expected to reach.
        const OUTLOOKS = 1 << 14;
        /// Drop the demands of what is doomed, since it is parsed on only to see what it would reach.
        const LIGHT_WITNESSES = 1 << 15;
        /// Let nothing wait for a function that would be incoherent.
        const DEAD_ENDS = 1 << 16;
        /// Try no daughter whose function would be incoherent.
        const VALENCY = 1 << 17;
        /// Solve a daughter once for all the places that it has in a rule.
        const REPEATS = 1 << 18;
    }
}

impl Default for Shortcuts {
    fn default() -> Shortcuts {
        Shortcuts::all()
    }
}

impl Shortcuts {
    /// The name of each shortcut, with all the others.
    pub fn each_off() -> impl Iterator<Item = (String, Shortcuts)> {
        let all = Shortcuts::all();
        all.iter_names().map(move |(name, one)| (name.to_lowercase().replace('_', "-"), all - one))
    }
}
