//! Coherence at a glance. Most steps that fail give a `PRED` a function that it does not govern.

use crate::program::{Daughter, Functions, Program, StateId, Transition};
use crate::solver::Solver;
use crate::solver::store::{EdgeFlags, Flags};
use crate::solver::summary::{Summaries, Summary};

/// What a summary's `↑` says of the program's [functions](Program::functions).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Valency {
    /// Those that its `PRED` rules out.
    excluded: Functions,
    /// Those that are defined, and still need a `PRED` that governs them.
    ungoverned: Functions,
}

impl Valency {
    pub const ANY: Valency = Valency { excluded: 0, ungoverned: 0 };

    pub fn of(summary: Summary, summaries: &Summaries, solver: &Solver) -> Valency {
        let program = &solver.program;
        let Some((flags, context, edges)) = summaries.up(summary).filter(|up| !up.0.contains(Flags::SET))
        else {
            return Valency::ANY;
        };
        let (mut present, mut governed, mut ungoverned) = (0, 0, 0);
        for edge in edges {
            let function = program.function(edge.attribute());
            present |= function;
            if edge.flags().contains(EdgeFlags::GOVERNED) {
                governed |= function;
            } else if function != 0 && summaries.is_defined(summary, edge.value) {
                ungoverned |= function;
            }
        }
        if !flags.contains(Flags::GOVERNOR) {
            return Valency { excluded: 0, ungoverned };
        } else if flags.contains(Flags::PARTIAL) {
            // What it has left out may be governed.
            let hidden = (0..).zip(&program.functions).filter(|(_, one)| solver.hides(context, **one));
            governed |= hidden.fold(0, |all, (bit, _): (u32, _)| all | 1 << bit) & !present;
        }
        Valency { excluded: !governed, ungoverned }
    }

    /// Whether a part with this valency can take any daughter by the transition.
    #[inline]
    pub fn allows(self, transition: &Transition) -> bool {
        transition.functions == 0 || transition.functions & !self.excluded != 0
    }

    /// Whether it can take this one.
    #[inline]
    pub fn admits(self, transition: &Transition, daughter: Valency) -> bool {
        let misfits = self.excluded & daughter.ungoverned | self.ungoverned & daughter.excluded;
        self.allows(transition) && (!transition.is_head || misfits == 0)
    }

    /// The folded lookahead bits of the daughters that a part in this state can take.
    pub fn needs(self, program: &Program, state: StateId) -> u64 {
        let (own, literal) = (&program.states[state as usize], program.categories.len());
        let bit = |index: usize| 1 << (index % 64);
        if self.excluded == 0 {
            let others = (u64::from(!own.literals.is_empty()) * bit(literal))
                | (u64::from(own.empty) * bit(literal + 1));
            return own.wanted.iter().fold(others, |all, wanted| all | bit(wanted.category as usize));
        }
        let allowed = program.transitions(state).iter().filter(|transition| self.allows(transition));
        allowed.fold(0, |all, transition| {
            all | bit(match transition.daughter {
                Daughter::Category(id) => id as usize,
                Daughter::Literal(_) => literal,
                Daughter::Empty => literal + 1,
            })
        })
    }
}
