//! Runs a step for each combination of its choices, and then decides the forks that are due.

use super::detail::{Detail, Details};
use crate::Limit;
use crate::Shortcuts;
use crate::program::{CategoryId, Program};
use crate::solver::summary::{Summaries, Summary};
use crate::solver::visibility::Reason;
use crate::solver::{Goal, Outcome, Solver, choices};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// One result of a step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ending {
    pub summary: Summary,
    pub detail: Detail,
    pub is_doomed: bool,
}

/// A step that needs nothing but a summary, and records no choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sequel {
    Fork(Goal),
    End(CategoryId),
    Accept,
}

#[derive(Debug)]
pub(crate) struct Endings {
    pub solver: Solver,
    pub summaries: Summaries,
    pub details: Details,
    /// The guesses that this sentence has shown to be wrong.
    pub breaches: Vec<Reason>,
    /// Counts the results that lack something because of a breach.
    pub incomplete: u64,
    /// How many more attempts the step may make before it counts as crowded, and whether one did.
    pub room: usize,
    pub is_crowded: bool,
    pub attempts: u64,
    /// The bytes of the other caches.
    pub other_bytes: usize,
    pub(super) known: Vec<Ending>,
    /// A range of `known`, and whether it is incomplete.
    sequels: FxHashMap<(Summary, Sequel), (Range<usize>, bool)>,
    choices: Vec<u32>,
}

impl Endings {
    pub fn new(solver: Solver) -> Endings {
        Endings {
            solver,
            summaries: Summaries::default(),
            details: Details::default(),
            breaches: Vec::new(),
            incomplete: 0,
            room: usize::MAX,
            is_crowded: false,
            attempts: 0,
            other_bytes: 0,
            known: Vec::new(),
            sequels: FxHashMap::default(),
            choices: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.summaries.bytes()
            + self.details.bytes()
            + self.solver.lasting_bytes()
            + self.known.capacity() * size_of::<Ending>()
            + self.sequels.capacity() * 40
            + self.other_bytes
    }

    pub fn forget_sequels(&mut self) {
        (self.known, self.sequels) = Default::default();
    }

    /// Gives up the pass, as at a limit.
    pub fn crowd(&mut self) {
        let budget = &mut self.solver.budget;
        self.is_crowded |= budget.passed.is_none();
        budget.passed.get_or_insert(Limit::Work);
        (budget.review_at, budget.chart_review_at) = (0, 0);
    }

    /// Adds the results of a step whose first choices are held fixed. `None` for a step that records none.
    pub fn run(
        &mut self,
        goal: Goal,
        fixed: Option<&[(u32, u32)]>,
        endings: &mut Vec<Ending>,
        mut step: impl FnMut(&mut Solver, &Summaries) -> Outcome,
    ) {
        let start = endings.len();
        self.solver.odometer.begin(fixed.unwrap_or_default());
        loop {
            self.solver.reset();
            if let Ok(is_finished) =
                step(&mut self.solver, &self.summaries).and_then(|()| self.solver.conclude(goal))
            {
                endings.extend(self.record((!is_finished).then_some(goal), fixed.is_some()));
            }
            (self.attempts, self.room) = (self.attempts + 1, self.room.saturating_sub(1));
            if self.room == 0 {
                self.crowd();
            }
            self.solver.budget.cache_bytes = self.bytes() + endings.capacity() * size_of::<Ending>();
            if self.solver.spend(12).is_err() || !self.solver.odometer.advance() {
                break;
            }
        }
        if endings[start..].iter().any(|ending| self.summaries.head(ending.summary).unfinished.is_some()) {
            let first_free = self.solver.odometer.first_free;
            for ending in endings.split_off(start) {
                match self.summaries.head(ending.summary).unfinished {
                    Some(goal) => self.follow(ending, Sequel::Fork(goal), |_, ending| endings.push(ending)),
                    None => endings.push(ending),
                }
            }
            self.solver.odometer.first_free = first_free;
        }
    }

    /// `None` if the step breached a guard, and so has no result to trust.
    fn record(&mut self, unfinished: Option<Goal>, has_choices: bool) -> Option<Ending> {
        let solver = &mut self.solver;
        if solver.is_exact() && !solver.breaches.is_empty() {
            self.breaches.append(&mut solver.breaches);
            self.incomplete += 1;
            return None;
        }
        let is_doomed = solver.is_exact() && solver.doubts > 0;
        if is_doomed && !solver.is_light() {
            solver.doubts = 0;
        }
        choices::record(if has_choices { solver.odometer.made() } else { &[] }, &mut self.choices);
        solver.marks.retain(|&mark| solver.program.marks[mark as usize].rank.is_some());
        solver.marks.sort_unstable();
        let detail =
            if is_doomed { Detail::default() } else { self.details.add(&self.choices, &solver.marks, 1) };
        Some(Ending { summary: solver.freeze(unfinished, &mut self.summaries), detail, is_doomed })
    }

    /// Visits the results of one step and then its sequel.
    pub(super) fn follow(
        &mut self,
        first: Ending,
        sequel: Sequel,
        mut visit: impl FnMut(&mut Endings, Ending),
    ) {
        if let Sequel::End(category) = sequel
            && self.is_whole(&self.solver.program, first.summary, category)
        {
            return visit(self, first);
        }
        let (range, is_incomplete) = match self.sequels.get(&(first.summary, sequel)) {
            Some(known) => known.clone(),
            None => crate::deep(|| self.work_out(first.summary, sequel)),
        };
        self.incomplete += u64::from(is_incomplete);
        self.solver.budget.work += range.len() as u64;
        for index in range {
            let second = self.known[index];
            let is_doomed = first.is_doomed || second.is_doomed;
            let detail =
                if is_doomed { Detail::default() } else { self.details.then(first.detail, second.detail) };
            visit(self, Ending { summary: second.summary, detail, is_doomed });
        }
    }

    /// Whether ending the constituent would leave its summary as it is.
    fn is_whole(&self, program: &Program, summary: Summary, category: CategoryId) -> bool {
        let (head, category) = (self.summaries.head(summary), &program.categories[category as usize]);
        self.solver.shortcuts.contains(Shortcuts::RELABELLING)
            && !head.is_partial()
            && (head.covering > 0 || program.empty_phrases)
            && (category.cycle, category.tag) == (None, None)
            && match self.solver.goal(category.outlook) {
                Goal::OPEN | Goal::Root => true,
                Goal::Constituent(context) => {
                    self.summaries.is_narrowed(summary, context, |one| self.solver.hides(context, one))
                }
            }
    }

    fn work_out(&mut self, summary: Summary, sequel: Sequel) -> (Range<usize>, bool) {
        let (program, incomplete, mut endings) = (self.solver.program.clone(), self.incomplete, Vec::new());
        let goal = match sequel {
            Sequel::Fork(goal) => goal,
            Sequel::End(category) => self.solver.goal(program.categories[category as usize].outlook),
            Sequel::Accept => Goal::Root,
        };
        self.run(goal, None, &mut endings, |solver, summaries| {
            solver.thaw(summaries, summary, false);
            match sequel {
                Sequel::Fork(goal) => solver.fork(goal),
                Sequel::End(category) => solver.end::<true>(&program, category),
                Sequel::Accept => solver.close_root(),
            }
        });
        let start = self.known.len();
        self.pack(endings);
        let found = (start..self.known.len(), self.incomplete > incomplete);
        if self.solver.budget.passed.is_none() {
            self.sequels.insert((summary, sequel), found.clone());
        }
        found
    }

    /// Keeps one ending for all that have the same summary and marks.
    fn pack(&mut self, mut endings: Vec<Ending>) {
        let details = &self.details;
        let key = |ending: &Ending| (ending.summary, ending.is_doomed, details.marks(ending.detail));
        endings.sort_unstable_by_key(key);
        let alike: Vec<&[Ending]> = endings.chunk_by(|one, other| key(one) == key(other)).collect();
        let mut last = None;
        for alike in alike {
            let mut ending = alike[0];
            if last.replace(ending.summary) == Some(ending.summary) && ending.is_doomed {
                continue;
            } else if alike.len() > 1 && !ending.is_doomed {
                let ways =
                    alike.iter().fold(0, |sum: u128, one| sum.saturating_add(self.details.ways(one.detail)));
                let marks = self.details.marks(ending.detail).to_vec();
                ending.detail = self.details.add(&[], &marks, ways);
            }
            self.known.push(ending);
        }
    }
}
