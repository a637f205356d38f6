//! How far into an f-structure the rest of a sentence is expected to reach.
//!
//! The first guess is that a value is reached only along the paths that the grammar writes. A step that
//! reaches further spoils the parse, widens the guess and has the sentence parsed again, so the guess
//! decides how well analyses pack, and never what they are.

use crate::program::{Program, Symbol};
use rustc_hash::FxHashSet;

/// In a [`Reason`], all attributes at once.
pub(crate) const ANY: Symbol = u32::MAX;

/// In a [`Reason`], which attributes a structure has, though not their values.
pub(crate) const NAMES: Symbol = u32::MAX - 1;

/// Why something was left out: it was the value of `attribute` in a value of `context`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Reason {
    pub context: Symbol,
    pub attribute: Symbol,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Visibility {
    open: FxHashSet<Reason>,
    /// The last resort, for something that no attribute led to: nothing is left out.
    pub is_total: bool,
    pub is_widened: bool,
}

impl Visibility {
    pub fn new(program: &Program) -> Visibility {
        let mut visibility = Visibility::default();
        program
            .followed
            .iter()
            .for_each(|&(context, attribute)| visibility.widen(Reason { context, attribute }));
        visibility.is_widened = false;
        visibility
    }

    pub fn widen(&mut self, reason: Reason) {
        self.open.extend([reason, Reason { attribute: ANY, ..reason }]);
        self.is_total |= reason.context == ANY;
        self.is_widened = true;
    }

    #[inline]
    pub fn shows(&self, context: Symbol, attribute: Symbol) -> bool {
        self.is_total || self.open.contains(&Reason { context, attribute })
    }
}
