//! A daughter that stands in several places of a rule, as an adjunct does, is solved once for all of them.

use super::endings::Ending;
use crate::Shortcuts;
use crate::program::{CategoryId, Daughter, Program, Transition};
use crate::solver::summary::Summary;
use crate::solver::{Goal, Purpose, Solver};
use rustc_hash::FxHashMap;

/// All that the results of adding a daughter depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Problem {
    summaries: (Summary, Option<Summary>),
    daughter: Daughter,
    annotation: u32,
    mother: CategoryId,
    goal: Goal,
    manner: [bool; 3],
}

impl Problem {
    /// `None` where later daughters share local names, since each place keeps others.
    pub fn new(
        program: &Program,
        solver: &Solver,
        transition: &Transition,
        summaries: (Summary, Option<Summary>),
    ) -> Option<Problem> {
        let state = &program.states[transition.target as usize];
        state.live.is_empty().then(|| Problem {
            summaries,
            daughter: transition.daughter,
            annotation: transition.annotation,
            mother: state.category,
            goal: solver.goal(state.outlook),
            manner: [transition.bounding, transition.awaits_controller, solver.purpose == Purpose::Factor],
        })
    }
}

#[derive(Debug, Default)]
pub(super) struct Repeats {
    ranges: FxHashMap<Problem, (u32, u32)>,
    endings: Vec<Ending>,
}

impl Repeats {
    #[inline]
    pub fn pay(solver: &Solver) -> bool {
        solver.shortcuts.contains(Shortcuts::REPEATS) && solver.is_costly()
    }

    pub fn bytes(&self) -> usize {
        self.ranges.capacity() * (size_of::<Problem>() + 9) + self.endings.capacity() * size_of::<Ending>()
    }

    #[inline]
    pub fn clear(&mut self) {
        if !self.ranges.is_empty() {
            *self = Repeats::default();
        }
    }

    pub fn get(&self, problem: &Problem) -> Option<&[Ending]> {
        self.ranges.get(problem).map(|&(start, end)| &self.endings[start as usize..end as usize])
    }

    pub fn insert(&mut self, problem: Problem, endings: &[Ending]) {
        let start = self.endings.len() as u32;
        self.endings.extend_from_slice(endings);
        self.ranges.insert(problem, (start, self.endings.len() as u32));
    }
}
