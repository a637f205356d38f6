//! Ends a step. The tasks with alternatives that are due are decided first, one fork at a time, and
//! the summary is made again after each, so that alternatives which come to the same are packed at once.

use super::state::{Goal, Outcome, Solver};
use super::task::{Move, Skipping, Task};
use crate::Shortcuts;
use std::cmp::Reverse;

impl Solver {
    /// Seals the frame, and says whether that is the end. If not, a fork is due.
    pub(crate) fn conclude(&mut self, goal: Goal) -> Outcome<bool> {
        loop {
            self.settle()?;
            self.show_frame(goal)?;
            if self.sealing.due.is_empty() || self.is_breached() {
                return self.seal().map(|()| true);
            } else if !self.advance_walks(goal)? {
                self.show_due()?;
                return self.seal().map(|()| false);
            }
        }
    }

    /// No move may be made then: some are missing, and the failure of the others would lose the breach.
    fn is_breached(&self) -> bool {
        self.is_exact() && !self.breaches.is_empty()
    }

    fn skipping(&self, goal: Goal) -> Skipping {
        match goal {
            _ if !self.shortcuts.contains(Shortcuts::SKIPPING) || !self.is_exact() => Skipping::Nothing,
            Goal::Root if self.tasks.is_empty() => Skipping::Last,
            _ => Skipping::Expected,
        }
    }

    /// Moves the walks that are due as far as they have no alternatives, and says whether any moved.
    fn advance_walks(&mut self, goal: Goal) -> Outcome<bool> {
        // A disjunction may yet give them something to follow.
        if self.has_due_choice() {
            return Ok(false);
        }
        let (mut has_moved, mut order) = (false, self.sealing.due.clone());
        // From the last, so that taking one out leaves the indices of the others.
        while let Some(index) = order.pop() {
            let (Task::Walk(mut walk), event) = self.tasks.remove(index) else {
                unreachable!("only walks are left")
            };
            let mut is_done = false;
            while !is_done
                && !self.should_wait(&walk)
                && let [only] = self.moves(&mut walk, self.skipping(goal))?[..]
                && !self.is_breached()
                && !self.finds_anothers_end(only)
            {
                (is_done, has_moved) = (self.make_move(&mut walk, only)?, true);
            }
            if !is_done {
                self.tasks.insert(index, (Task::Walk(walk), event));
            } else if !self.store.sets.is_empty() {
                // The next walk must find what this one has given to the members of sets.
                self.distribute()?;
            }
        }
        Ok(has_moved)
    }

    /// Takes one alternative, by the odometer, of the first task that is due.
    pub(crate) fn fork(&mut self, goal: Goal) -> Outcome {
        self.show_frame(goal)?;
        let (mut tasks, due) = (std::mem::take(&mut self.tasks), std::mem::take(&mut self.sealing.due));
        // Going on with the walk that is furthest along keeps the others alike.
        let first = due.iter().copied().min_by_key(|&index| match &tasks[index].0 {
            Task::Choice { site, roots } => (false, Reverse(0), self.novelty(*site, roots)),
            Task::Walk(walk) => (true, Reverse(walk.visited.len() + usize::from(walk.state > 0)), 0),
            _ => unreachable!("the others have no alternatives"),
        });
        self.budget.work += due.len() as u64;
        let first = first.map(|index| tasks.remove(index).0);
        self.tasks = tasks;
        match first {
            Some(Task::Choice { site, roots }) => {
                let index = self.choose(self.sites[site as usize].disjunction().ends.len() as u32);
                self.take_disjunct(site, &roots, index)
            }
            Some(Task::Walk(mut walk)) => {
                self.budget.route = Some(walk.route);
                let mut moves = self.moves(&mut walk, self.skipping(goal))?;
                if self.is_breached() {
                    moves.clear();
                }
                let index = self.choose(moves.len() as u32) as usize;
                if !moves.get(index).map_or(Ok(false), |&chosen| self.make_move(&mut walk, chosen))? {
                    self.wait(Task::Walk(walk));
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn has_walks(&self) -> bool {
        self.tasks.iter().any(|(task, _)| matches!(task, Task::Walk(_)))
    }

    /// The first walk that has moves, with all of them, in the order in which analyses take them.
    pub(crate) fn next_fork(&mut self) -> Outcome<Option<(usize, Vec<Move>)>> {
        self.settle()?;
        for index in 0..self.tasks.len() {
            if let Task::Walk(walk) = &self.tasks[index].0 {
                let moves = self.moves(&mut walk.clone(), Skipping::Nothing)?;
                if !moves.is_empty() {
                    return Ok(Some((index, moves)));
                }
            }
        }
        Ok(None)
    }

    pub(crate) fn take_fork(&mut self, index: usize, chosen: Move) -> Outcome {
        if let (Task::Walk(mut walk), event) = self.tasks.remove(index) {
            self.event = event;
            if !self.make_move(&mut walk, chosen)? {
                self.tasks.insert(index, (Task::Walk(walk), event));
            }
        }
        Ok(())
    }
}
