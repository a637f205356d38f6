//! Draws what follows from distribution, and from the tasks that have no alternatives.

use super::state::{Outcome, Solver};
use super::store::Flags;
use super::task::Task;
use super::trace::Flaw;
use crate::program::Symbol;
use rustc_hash::FxHashMap;

impl Solver {
    #[inline]
    pub(crate) fn settle(&mut self) -> Outcome {
        if self.store.sets.is_empty() && self.tasks.is_empty() { Ok(()) } else { self.settle_all() }
    }

    fn settle_all(&mut self) -> Outcome {
        loop {
            let (version, faults) = (self.store.version, self.faults);
            self.distribute()?;
            let (mut tasks, mut kept) = (std::mem::take(&mut self.tasks), 0);
            self.spend(tasks.len() / 4)?;
            for index in 0..tasks.len() {
                self.event = tasks[index].1;
                if !self.resume(&tasks[index].0)? {
                    tasks.swap(kept, index);
                    kept += 1;
                }
            }
            tasks.truncate(kept);
            self.tasks = tasks;
            // A guard or a fault in the way would be met again in every round.
            if self.store.version == version || !self.breaches.is_empty() || self.faults != faults {
                return Ok(());
            }
        }
    }

    /// Carries on with a task, and says whether it is done.
    fn resume(&mut self, task: &Task) -> Outcome<bool> {
        let mut symbols: Vec<Symbol> = Vec::new();
        for &value in task.awaited() {
            let value = self.store.find(value);
            match self.store.symbol(value) {
                Some(symbol) => symbols.push(symbol),
                None if self.breach(value, Flags::SEALED) => return Ok(false),
                None if self.store.is_wild(value) => return Ok(true),
                None if self.store.is_defined(value) => return self.fault(Flaw::Unmet).map(|()| true),
                None => return Ok(false),
            }
        }
        match *task {
            Task::Named { holder, target, governed, .. } => {
                let value = self.follow(holder, symbols[0], governed)?;
                self.unify(value, target)?;
            }
            Task::Name { .. } => {}
            Task::Concat { target, .. } => {
                let joined: String = symbols.iter().map(|&symbol| self.name(symbol)).collect();
                self.spend(joined.len())?;
                let symbol = self.intern(&joined);
                let atom = self.atom(symbol);
                self.unify(target, atom)?;
            }
            Task::Subsume { general, specific } => self.copy(general, specific, &mut FxHashMap::default())?,
            Task::Restrict { left, right, except } => {
                self.share_all_but(left, right, except)?;
                self.share_all_but(right, left, except)?;
            }
            Task::Walk(_) | Task::Choice { .. } => return Ok(false),
        }
        Ok(task.must_finish())
    }
}
