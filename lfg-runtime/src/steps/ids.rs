//! Numbers that carry a tag, each with a type of its own.

use crate::program::{CategoryId, StateId};

const TAG: u32 = 1 << 31;

/// What a summary is of: the first daughters of a rule, up to a state, or a whole constituent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Label(u32);

impl Label {
    #[inline]
    pub fn part(state: StateId) -> Label {
        Label(state)
    }

    #[inline]
    pub fn whole(category: CategoryId) -> Label {
        Label(TAG | category)
    }

    #[inline]
    pub fn is_whole(self) -> bool {
        self.0 & TAG != 0
    }

    #[inline]
    pub fn state(self) -> StateId {
        debug_assert!(!self.is_whole());
        self.0
    }

    #[inline]
    pub fn category(self) -> CategoryId {
        debug_assert!(self.is_whole());
        self.0 - TAG
    }
}

/// A summary with a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item(pub u32);

/// What joins a part: a whole constituent, a literal word or an `e`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Joiner(u32);

impl Joiner {
    pub const EMPTY: Joiner = Joiner(u32::MAX);

    #[inline]
    pub fn constituent(item: Item) -> Joiner {
        Joiner(item.0)
    }

    #[inline]
    pub fn literal(headword: u32) -> Joiner {
        Joiner(TAG | headword)
    }

    pub fn item(self) -> Option<Item> {
        (self.0 & TAG == 0).then_some(Item(self.0))
    }

    pub fn headword(self) -> Option<u32> {
        self.0.checked_sub(TAG).filter(|_| self != Joiner::EMPTY)
    }

    /// The key of the step that joins it to the part.
    #[inline]
    pub fn key(self, part: Item) -> u64 {
        u64::from(part.0) << 32 | u64::from(self.0)
    }
}

/// What led to a summary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step(u32);

impl Step {
    /// A step that leaves a fault behind a guard. It gives no analysis, but its result is parsed on,
    /// since only that can show whether something breaches the guard and mends the fault.
    pub const DOOMED: Step = Step(u32::MAX);
    /// Taking a constituent as the root.
    pub const ROOT: Step = Step(u32::MAX - 1);

    #[inline]
    pub fn daughter(transition: u32) -> Step {
        Step(transition)
    }

    /// Reading a word as the category.
    pub fn word(category: CategoryId) -> Step {
        Step(TAG | category)
    }

    #[inline]
    pub fn transition(self) -> Option<usize> {
        (self.0 & TAG == 0).then_some(self.0 as usize)
    }

    /// The category of a word.
    #[inline]
    pub fn category(self) -> CategoryId {
        debug_assert!((TAG..Step::ROOT.0).contains(&self.0));
        self.0 - TAG
    }
}
