//! Decides what a summary shows, and which tasks can wait.

use super::state::{Goal, Outcome, Solver};
use super::store::{Few, Flags, Value};
use super::task::Task;
use super::visibility::{Aspect, Context};
use crate::program::MEMBER;

impl Solver {
    /// Shows what the rest of the sentence is expected to reach.
    pub(super) fn show_frame(&mut self, goal: Goal) -> Outcome {
        self.sealing.begin(&self.store);
        if let Goal::Constituent(context) = goal {
            self.frame.each_value(|value| self.sealing.agenda.push((value, Context::ROOT)));
            // No outlook foresees what a set passes on, or what a task that waits will need.
            let up = self.store.find(self.frame.up);
            if !self.store.has(up, Flags::SET | Flags::FORM)
                && self.tasks.iter().all(|(task, _)| matches!(task, Task::Choice { .. }))
                && let Some(last) = self.sealing.agenda.last_mut()
            {
                last.1 = context;
            }
            self.show_mentions();
        }
        self.show_all();
        if self.tasks.is_empty() && !self.program.devices.inside_out {
            return Ok(());
        }
        self.sealing.stalled.extend(0..self.tasks.len());
        self.show_waiting(None)?;
        let tasks = std::mem::take(&mut self.tasks);
        for index in std::mem::take(&mut self.sealing.stalled) {
            let is_due = match &tasks[index].0 {
                Task::Walk(walk) => self.is_active(walk)?,
                task => matches!(task, Task::Choice { .. }),
            };
            if is_due { &mut self.sealing.due } else { &mut self.sealing.stalled }.push(index);
        }
        self.tasks = tasks;
        Ok(())
    }

    /// Without sealing, even what is only compared stays in sight.
    fn show_mentions(&mut self) {
        if self.visibility.is_total {
            let cells =
                self.constraints.list.iter().flat_map(|constraint| self.constraints.cells_of(constraint));
            self.sealing
                .agenda
                .extend(cells.flat_map(|cell| cell.terms).map(|term| (term.start, Context::WALKED)));
            for (task, _) in &mut self.tasks {
                task.each_mention(&mut |value| self.sealing.agenda.push((*value, Context::WALKED)));
            }
        }
    }

    pub(super) fn has_due_choice(&self) -> bool {
        self.sealing.due.iter().any(|&index| matches!(self.tasks[index].0, Task::Choice { .. }))
    }

    /// Shows also what the tasks that are due can reach.
    pub(super) fn show_due(&mut self) -> Outcome {
        // While disjunctions are decided, a walk must not keep all their attributes in sight.
        let (walked, mut tasks) = (
            if self.has_due_choice() { Context::WALKED } else { Context::ROOT },
            std::mem::take(&mut self.tasks),
        );
        for index in self.sealing.due.clone() {
            match &mut tasks[index].0 {
                Task::Choice { site, roots } => self.show_footprint(*site, roots),
                task => self.show_task(task, walked),
            }
        }
        self.tasks = tasks;
        self.show_mentions();
        self.show_all();
        self.show_waiting(Some(walked))?;
        let mut footprints = std::mem::take(&mut self.sealing.footprints);
        footprints.sort_unstable();
        for own in footprints.chunk_by(|one, other| one.0 == other.0) {
            if let Some(context) = self.sealing.context(own[0].0) {
                let wider = self.visibility.extended(context, own.iter().map(|pair| pair.1).collect());
                self.sealing.set_context(own[0].0, wider);
            }
        }
        self.spend(footprints.len())
    }

    /// Shows the values of each task that something visible may set going, until there are no more.
    /// While a fork is due, all that a walk may climb to is shown too, in the context `climbed`.
    fn show_waiting(&mut self, climbed: Option<Context>) -> Outcome {
        let (mut tasks, mut stalled) =
            (std::mem::take(&mut self.tasks), std::mem::take(&mut self.sealing.stalled));
        loop {
            let before = (self.sealing.shown.len(), stalled.len());
            self.spend(stalled.len())?;
            for index in std::mem::take(&mut stalled) {
                match self.may_wait(&tasks[index].0)? {
                    true => self.show_task(&mut tasks[index].0, Context::WALKED),
                    false => stalled.push(index),
                }
            }
            if self.program.devices.inside_out {
                self.show_holders(climbed)?;
            }
            self.show_all();
            if before == (self.sealing.shown.len(), stalled.len()) {
                (self.tasks, self.sealing.stalled) = (tasks, stalled);
                return Ok(());
            }
        }
    }

    fn may_wait(&mut self, task: &Task) -> Outcome<bool> {
        Ok(match *task {
            Task::Walk(ref walk) if self.is_active(walk)? => self.should_wait(walk),
            Task::Walk(ref walk) => self.may_get_offer(walk)?,
            Task::Choice { site, ref roots } => self.any_is_visible(roots) && self.is_in_sight(site, roots),
            Task::Subsume { general, .. } => self.leads_to_visible(general),
            Task::Restrict { left, right, .. } => self.any_is_visible(&[left, right]),
            _ => self.any_is_visible(task.awaited()),
        })
    }

    fn any_is_visible(&mut self, values: &[Value]) -> bool {
        values.iter().any(|&value| self.sealing.is_visible(self.store.find(value)))
    }

    pub(super) fn leads_to_visible(&mut self, start: Value) -> bool {
        self.budget.work += 1 + self.store.nodes.len() as u64 / 8;
        let sealing = &self.sealing;
        self.store.leads_to(&[start], |store, node| sealing.is_visible(node) && !store.has(node, Flags::FORM))
    }

    fn show_task(&mut self, task: &mut Task, walked: Context) {
        let agenda = &mut self.sealing.agenda;
        match task {
            Task::Choice { .. } => {}
            Task::Walk(walk) => {
                agenda
                    .extend(walk.captured.iter().chain([&walk.target]).map(|&value| (value, Context::ROOT)));
                agenda.push((walk.at.start, walked));
            }
            _ => task.each_value(&mut |value| self.show_with_sets(*value)),
        }
    }

    /// What is added to a pattern must still reach the members of the sets that it is on.
    fn show_with_sets(&mut self, value: Value) {
        let (mut found, mut next) = (Few::from_slice(&[self.store.find(value)]), 0);
        while let Some(&value) = found.get(next) {
            next += 1;
            self.sealing.agenda.push((value, Context::ROOT));
            if value.is_atom() || !self.store.is_pattern(value) {
                continue;
            }
            self.budget.work += self.store.edges.len() as u64 / 4;
            for node in (0..self.store.nodes.len()).map(Value::node) {
                let mut edges = self.store.range(node);
                if self.store[node].forward == node
                    && !found.contains(&node)
                    && edges.any(|index| self.store.find(self.store.edges[index].value) == value)
                {
                    found.push(node);
                }
            }
        }
    }

    /// Whether all the paths of a disjunction are shown anyway.
    fn is_in_sight(&mut self, site: u32, roots: &[Value]) -> bool {
        self.sites[site as usize].paths().all(|(root, path)| {
            let mut value = self.store.find(roots[root]);
            for &attribute in self.program.path(path) {
                match self.sealing.context(value) {
                    Some(context) if self.visibility.shows(context, attribute) => {}
                    _ => return value.is_atom(),
                }
                let Some(next) = self.store.get(value, attribute) else { return true };
                value = next;
            }
            value.is_atom() || self.sealing.is_visible(value)
        })
    }

    fn show_footprint(&mut self, site: u32, roots: &[Value]) {
        'paths: for (root, path) in self.sites[site as usize].paths() {
            let (mut value, mut context) = (self.store.find(roots[root]), Context::ROOT);
            for &attribute in self.program.path(path) {
                if value.is_atom() || self.store.has(value, Flags::SEALED) {
                    continue 'paths;
                }
                // Seeing it at once keeps it from being passed over as a structure that no context enters.
                self.sealing.see(value, Context::DECIDED);
                self.sealing.agenda.push((value, Context::DECIDED));
                self.sealing.footprints.push((value, attribute));
                let Ok(index) = self.store.locate(value, attribute) else { continue 'paths };
                self.sealing.open(index);
                (value, context) =
                    (self.store.find(self.store.edges[index].value), self.visibility.of_value(attribute));
            }
            self.sealing.agenda.push((value, context));
        }
    }

    fn show_all(&mut self) {
        while let Some((value, context)) = self.sealing.agenda.pop() {
            let node = self.store.find(value);
            if node.is_atom() || self.store.has(node, Flags::SEALED) {
                self.sealing.has_stopped |= !node.is_atom();
                continue;
            }
            let has_attributes =
                self.store.edges_of(node).first().is_some_and(|edge| edge.attribute() != MEMBER);
            let is_plain = (has_attributes || self.store.has(node, Flags::PARTIAL))
                && !self.store.has(node, Flags::FORM);
            if is_plain && !self.visibility.shows_aspect(context, Aspect::STRUCTURE) {
                self.sealing.has_stopped = true;
                continue;
            }
            self.sealing.see(node, context);
            for index in self.store.range(node) {
                let edge = self.store.edges[index];
                if edge.attribute() == MEMBER {
                    if self.sealing.open(index) {
                        self.show_members(node);
                    }
                    self.sealing.has_stopped = true;
                    break;
                } else if !self.visibility.shows(context, edge.attribute()) {
                    self.sealing.has_stopped = true;
                } else if self.sealing.open(index) && !edge.value.is_atom() {
                    self.sealing.agenda.push((edge.value, self.visibility.of_value(edge.attribute())));
                }
            }
        }
    }

    /// An inside-out path from a visible node must still find what holds it, or know that it cannot.
    fn show_holders(&mut self, climbed: Option<Context>) -> Outcome {
        for node in (0..self.store.nodes.len()).map(Value::node) {
            if self.store[node].forward != node || self.sealing.is_visible(node) {
                continue;
            }
            for index in self.store.range(node) {
                let (attribute, value) =
                    (self.store.edges[index].attribute(), self.store.find(self.store.edges[index].value));
                if let Some(seen) = self.sealing.context(value).filter(|_| self.is_climbed(attribute)) {
                    let context = self.visibility.of_value(attribute);
                    let always =
                        self.visibility.shows_aspect(context, Aspect::HOLDERS).then_some(Context::WALKED);
                    self.sealing.agenda.extend(
                        climbed.filter(|&climbed| climbed == seen).or(always).map(|context| (node, context)),
                    );
                }
            }
        }
        self.spend(self.store.edges.len() / 4)
    }
}
