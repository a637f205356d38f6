//! Functional uncertainty in defining schemata. Each step is chosen at once, and then waits until the
//! structure that it needs is there.

use super::formula::{Formula, Hop, Position, Term};
use super::interpret::OffPath;
use super::pending::Pending;
use super::store::{Edge, Value, flag};
use super::{Outcome, Solver};
use crate::program::{Predicate, Program, RouteStep, Way};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Walk {
    position: Position,
    /// The path so far. It is created only at the end, since it may lead through the members of a set.
    at: Term,
    /// The step that has been chosen and not yet taken.
    step: Option<u32>,
    /// The members or holders that this step has declined in favour of one to come.
    declined: Vec<Value>,
    /// Where the walk has been, and in which state; it must not come round again.
    visited: Vec<(u32, Term)>,
    target: Value,
    governed: bool,
}

impl Walk {
    pub fn each_value(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        let values = self.position.captured.iter_mut().chain(&mut self.declined).chain([&mut self.target]);
        values.for_each(&mut *visit);
        self.at.each_value(visit);
        self.visited.iter_mut().for_each(|(_, term)| term.each_value(visit));
    }

    fn chosen<'p>(&self, program: &'p Program) -> Option<&'p RouteStep> {
        let state = &program.routes[self.position.route as usize].states[self.position.state as usize];
        state.steps.get(self.step? as usize)
    }
}

impl Solver {
    /// The end of an uncertain path.
    pub fn walk(&mut self, from: Value, route: u32, captured: &[Value], governed: bool) -> Value {
        let (position, target) = (Position { route, state: 0, captured: captured.to_vec() }, self.fresh(0));
        let (declined, visited) = (Vec::new(), Vec::new());
        let walk = Walk { position, at: Term::new(from), step: None, declined, visited, target, governed };
        self.wait(Pending::Walk(Box::new(walk)));
        target
    }

    /// Goes as far as possible, and says whether that is the end.
    pub(super) fn resume_walk(&mut self, walk: &mut Walk) -> Outcome<bool> {
        let program = self.program.clone();
        loop {
            self.spend(4 + walk.at.hops.len() * (1 + walk.visited.len()))?;
            let state = &program.routes[walk.position.route as usize].states[walk.position.state as usize];
            if walk.step.is_none() {
                let choice = self.choose(state.steps.len() as u32 + u32::from(state.accepts));
                walk.step = choice.checked_sub(u32::from(state.accepts));
            }
            let Some(step) = walk.chosen(&program) else {
                let end = self.create(walk)?;
                return self.unify(end, walk.target).map(|()| true);
            };
            let Some(next) = self.take(walk, step)? else { return Ok(false) };
            if let Some(test) = &step.off_path {
                let scope = OffPath { source: &walk.at, target: &next, captured: &walk.position.captured };
                let formula = self.formula(&program, test, Some(&scope))?;
                self.require(formula)?;
            }
            if step.repeats {
                walk.visited.push((walk.position.state, walk.at.clone()));
                let faults = self.frame.faults;
                for (_, earlier) in walk.visited.iter().filter(|(state, _)| *state == step.target) {
                    self.require(Formula::literal(
                        false,
                        Predicate::Equal,
                        earlier.clone(),
                        Some(next.clone()),
                    ))?;
                }
                if self.frame.faults != faults {
                    return Ok(true);
                }
            }
            (walk.at, walk.step, walk.position.state) = (next, None, step.target);
            walk.declined.clear();
        }
    }

    /// Where the step leads, if it can be taken yet.
    fn take(&mut self, walk: &mut Walk, step: &RouteStep) -> Outcome<Option<Term>> {
        if let Way::Attribute(attribute) = step.way {
            let next = walk.at.clone().path(&[attribute]);
            let ready = !step.repeats || self.is_defined_now(next.start, &next.hops)?;
            return Ok(ready.then_some(next));
        }
        let node = self.create(walk)?;
        if step.way == Way::NewMember {
            let member = self.fresh(0);
            return self.add_member(member, node).map(|()| Some(Term::new(member)));
        } else if self.store.has(node, flag::SEALED) {
            self.touch(node);
        }
        let mut offered = if node.is_atom() { Vec::new() } else { self.neighbours(node, step.way) };
        walk.declined.iter_mut().for_each(|value| *value = self.store.find(*value));
        offered.retain(|value| !walk.declined.contains(value));
        let choice = self.choose(offered.len() as u32 + 1) as usize;
        walk.declined.extend(&offered[..choice]);
        let Some(&taken) = offered.get(choice) else { return Ok(None) };
        // Two that turn out to be one must give one analysis.
        for &other in &walk.declined {
            self.require(Formula::literal(
                false,
                Predicate::Equal,
                Term::new(other),
                Some(Term::new(taken)),
            ))?;
        }
        Ok(Some(Term::new(taken)))
    }

    fn create(&mut self, walk: &Walk) -> Outcome<Value> {
        let flags = if walk.governed { Edge::GOVERNED } else { 0 };
        let start = self.store.find(walk.at.start);
        walk.at.hops.iter().try_fold(start, |holder, hop| match hop {
            Hop::Attribute(attribute) => self.follow(holder, *attribute, flags),
            _ => Ok(holder),
        })
    }

    /// Whether a path is defined, in each present member where it passes through a set.
    fn is_defined_now(&mut self, start: Value, hops: &[Hop]) -> Outcome<bool> {
        let mut values = vec![self.store.find(start)];
        for hop in hops {
            let &Hop::Attribute(attribute) = hop else { continue };
            let (mut holders, mut next) = (std::mem::take(&mut values), 0);
            while let Some(&holder) = holders.get(next) {
                next += 1;
                self.spend(1)?;
                if self.store.has(holder, flag::SEALED) {
                    self.touch(holder);
                }
                if holder.is_atom() {
                    return Ok(false);
                } else if self.distributes(holder, attribute) {
                    let mut members = self.neighbours(holder, Way::Member);
                    // Of sealed members nothing is known, and a loop that took them to agree would never end.
                    if self.store.has(holder, flag::SEALED_MEMBERS) {
                        return Ok(false);
                    }
                    self.spend(members.len() * holders.len() / 8)?;
                    members.retain(|member| !holders.contains(member));
                    holders.append(&mut members);
                } else {
                    let Some(value) = self.store.get(holder, attribute) else {
                        self.may_hide(holder, attribute);
                        return Ok(false);
                    };
                    values.push(value);
                }
            }
            values.sort_unstable();
            values.dedup();
        }
        Ok(!values.is_empty() && values.into_iter().all(|value| self.store.is_defined(value)))
    }

    pub(super) fn may_resume_walk(&mut self, walk: &Walk) -> Outcome<bool> {
        if let Some(Way::Attribute(attribute)) = walk.chosen(&self.program).map(|step| step.way) {
            let mut defined =
                Formula::literal(true, Predicate::Exists, walk.at.clone().path(&[attribute]), None);
            return Ok(self.decide(&mut defined)? != Some(false));
        }
        let node = self.create(walk)?;
        Ok(self.store.has(node, flag::VISIBLE))
    }
}
