//! Functional uncertainty in defining schemata. A walk forks only on the steps that are there to take,
//! and has one more alternative for all those that may yet come.

use super::formula::{Cell, Hop, Hops, Term, formulas};
use super::state::{Outcome, Solver};
use super::store::{EdgeFlags, Flags, Store, Value};
use super::task::{Move, Skipping, Task, Walk};
use super::trace::Flaw;
use super::visibility::{Aspect, Context};
use crate::Shortcuts;
use crate::program::{MEMBER, Predicate, Program, RouteState, RouteStep, Symbol, Way, attribute};

/// The index of a step, and the member or holder that it leads to.
type Offer = (u32, Option<Value>);

enum Presence {
    Defined,
    NotYet,
    Never,
}

fn is_loose(store: &Store, value: Value) -> bool {
    !value.is_atom() && !store.has(value, Flags::ANCHORED)
}

fn state<'p>(program: &'p Program, walk: &Walk) -> &'p RouteState {
    &program.routes[walk.route as usize].states[walk.state as usize]
}

impl Solver {
    /// The end of an uncertain path.
    pub fn walk(&mut self, from: Value, route: u32, captured: &[Value], governed: bool) -> Value {
        let (at, target, captured) = (Term::new(from), self.fresh(Flags::empty()), captured.to_vec());
        let walk = Walk {
            route,
            state: 0,
            at,
            target,
            captured,
            governed,
            declined: None,
            visited: Vec::new(),
            assumed: false,
        };
        self.wait(Task::Walk(Box::new(walk)));
        target
    }

    /// Whether the walk has any move.
    pub(super) fn is_active(&mut self, walk: &Walk) -> Outcome<bool> {
        Ok(walk.declined.is_none() || !self.offers(walk)?.0.is_empty())
    }

    /// Whether the walk does better to wait for the rest of the sentence.
    pub(super) fn should_wait(&mut self, walk: &Walk) -> bool {
        let (start, state) = (self.store.find(walk.at.start), state(&self.program, walk));
        let is_certain = match &state.steps[..] {
            [] => true,
            [only] => {
                !state.accepts && !only.repeats && matches!(only.way, Way::Attribute(_) | Way::NewMember)
            }
            _ => false,
        };
        let climbs = self.program.routes[walk.route as usize].inside_out;
        let may_grow = |context| {
            context == Context::ROOT || climbs && self.visibility.shows_aspect(context, Aspect::NEW_HOLDERS)
        };
        !is_certain && self.sealing.context(start).is_some_and(may_grow)
    }

    /// Whether something visible can offer a step to a walk that has none.
    pub(super) fn may_get_offer(&mut self, walk: &Walk) -> Outcome<bool> {
        let start = self.store.find(walk.at.start);
        Ok(match self.program.routes[walk.route as usize].inside_out {
            true => self.sealing.is_visible(start),
            false => self.leads_to_visible(start) && self.offers(walk)?.1,
        })
    }

    /// The moves of a walk that is not among the tasks. Each solution starts with exactly one of them.
    pub(super) fn moves(&mut self, walk: &mut Walk, skipping: Skipping) -> Outcome<Vec<Move>> {
        let (program, may_skip) = (self.program.clone(), skipping != Skipping::Nothing);
        let (state, (offers, may_grow)) = (state(&program, walk), self.offers(walk)?);
        let mut moves = Vec::new();
        if walk.declined.is_some() && offers.is_empty() {
            return Ok(moves);
        } else if state.accepts && walk.declined.is_none() {
            let is_hopeless = may_skip && self.is_hopeless(walk, walk.at)?;
            walk.assumed |= is_hopeless;
            moves.extend((!is_hopeless).then_some(Move::Stop));
        }
        let stops = moves.len();
        for (index, neighbour) in offers {
            let step = &state.steps[index as usize];
            let last = neighbour.filter(|_| {
                may_skip && program.routes[walk.route as usize].states[step.target as usize].is_last()
            });
            if last.map_or(Ok(false), |last| self.is_hopeless(walk, Term::new(last)))? {
                walk.assumed = true;
            } else if self.is_possible(walk, step, neighbour)? {
                moves.push(Move::Step(index, neighbour));
            }
        }
        if may_grow && !(may_skip && program.routes[walk.route as usize].inside_out && self.pass(walk)) {
            moves.push(Move::Wait);
        } else if moves.is_empty() || walk.assumed && moves.len() == stops && skipping == Skipping::Expected {
            moves.push(Move::GiveUp);
        }
        Ok(moves)
    }

    /// The steps that it can take and has not declined, and whether there may be more later.
    fn offers(&mut self, walk: &Walk) -> Outcome<(Vec<Offer>, bool)> {
        let (program, mut offers, mut may_grow) = (self.program.clone(), Vec::new(), false);
        let declined: Vec<Offer> = walk
            .declined
            .iter()
            .flatten()
            .map(|&(index, value)| (index, value.map(|value| self.store.find(value))))
            .collect();
        for (index, step) in (0..).zip(&state(&program, walk).steps) {
            self.spend(2)?;
            match step.way {
                _ if declined.contains(&(index, None)) => {}
                Way::Attribute(attribute) if step.repeats => match self.presence(walk.at, attribute)? {
                    Presence::Defined => offers.push((index, None)),
                    Presence::NotYet => may_grow = true,
                    Presence::Never => {}
                },
                Way::Attribute(_) | Way::NewMember => offers.push((index, None)),
                Way::Member | Way::Outward(_) => {
                    let node = self.look_up(walk.at);
                    if node.is_some_and(|node| node.is_atom() || self.store.has(node, Flags::SYMBOL)) {
                        continue;
                    }
                    let neighbours =
                        node.map(|node| self.found_neighbours(walk, node, step.way)).unwrap_or_default();
                    offers.extend(
                        neighbours
                            .into_iter()
                            .map(|value| (index, Some(value)))
                            .filter(|offer| !declined.contains(offer)),
                    );
                    may_grow = true;
                }
            }
        }
        Ok((offers, may_grow))
    }

    /// A path finds a structure and never builds one, so not those that only its own end has made.
    fn found_neighbours(&mut self, walk: &Walk, node: Value, way: Way) -> Vec<Value> {
        let mut neighbours = self.neighbours(node, way).into_vec();
        if neighbours.iter().any(|&one| is_loose(&self.store, one)) {
            let made = self.made_by(vec![walk.target]);
            made.iter().for_each(|&value| _ = self.breach(value, Flags::SEALED | Flags::PARTIAL));
            neighbours.retain(|one| !made.contains(one));
        }
        neighbours
    }

    /// The structures that are there only as the ends of walks, and the paths from those.
    fn made_by(&mut self, mut ends: Vec<Value>) -> Vec<Value> {
        let mut made = Vec::new();
        while let Some(value) = ends.pop().map(|value| self.store.find(value)) {
            if is_loose(&self.store, value) && !made.contains(&value) {
                ends.extend(self.store.edges_of(value).iter().map(|edge| edge.value));
                made.push(value);
            }
        }
        made
    }

    /// Such a move is left to a fork, which finishes one walk first. Else two could each find the other's end.
    pub(super) fn finds_anothers_end(&mut self, chosen: Move) -> bool {
        let Move::Step(_, Some(next)) = chosen else { return false };
        let end = |(task, _): &(Task, _)| if let Task::Walk(walk) = task { Some(walk.target) } else { None };
        is_loose(&self.store, next)
            && self.made_by(self.tasks.iter().filter_map(end).collect()).contains(&next)
    }

    fn look_up(&mut self, term: Term) -> Option<Value> {
        let (mut value, mut hops) = (self.store.find(term.start), term.hops);
        while !self.breach(value, Flags::SEALED) {
            let Some((hop, later)) = self.hops.split(hops) else { return Some(value) };
            let attribute = hop.attribute().filter(|_| !value.is_atom())?;
            let Some(next) = self.store.get(value, attribute) else {
                self.breach_attribute(value, Flags::PARTIAL, attribute);
                break;
            };
            (value, hops) = (next, later);
        }
        None
    }

    /// Whether the attribute is defined at the end of the term, in each present member of the sets on the way.
    fn presence(&mut self, term: Term, last: Symbol) -> Outcome<Presence> {
        let path: Vec<Symbol> = self.hops.iter(term.hops).filter_map(Hop::attribute).chain([last]).collect();
        let mut values = vec![self.store.find(term.start)];
        for attribute in path {
            let (mut holders, mut next) = (std::mem::take(&mut values), 0);
            while let Some(&holder) = holders.get(next) {
                next += 1;
                self.spend(1)?;
                if holder.is_atom() || self.breach(holder, Flags::SEALED) {
                    return Ok(Presence::NotYet);
                } else if self.distributes(holder, attribute) {
                    if self.breach(holder, Flags::SEALED_MEMBERS) {
                        return Ok(Presence::NotYet);
                    }
                    let mut members = self.store.members(holder);
                    self.spend(members.len() * holders.len() / 8)?;
                    members.retain(|member| !holders.contains(member));
                    holders.extend(members);
                } else if let Some(value) = self.store.get(holder, attribute) {
                    values.push(value);
                } else {
                    let is_never = !self.breach_attribute(holder, Flags::PARTIAL, attribute)
                        && self.would_be_incoherent(holder, attribute);
                    return Ok(if is_never { Presence::Never } else { Presence::NotYet });
                }
            }
            values.sort_unstable();
            values.dedup();
        }
        let is_defined = !values.is_empty() && values.into_iter().all(|value| self.store.is_defined(value));
        Ok(if is_defined { Presence::Defined } else { Presence::NotYet })
    }

    /// Whether a structure's `PRED` rules out a function that the structure lacks.
    fn would_be_incoherent(&self, holder: Value, attribute: Symbol) -> bool {
        self.store.has(holder, Flags::GOVERNOR)
            && self.program.is(attribute, attribute::LOCALLY_GOVERNED)
            && self.is_exact()
            && self.shortcuts.contains(Shortcuts::DEAD_ENDS)
    }

    /// Whether stopping at `end` is expected to fail a constraint on an end that nothing else can add to.
    fn is_hopeless(&mut self, walk: &Walk, end: Term) -> Outcome<bool> {
        let (target, here) = (self.store.find(walk.target), self.store.find(end.start));
        if end.hops != Hops::NONE
            || target.is_atom()
            || self.constraints.list.is_empty()
            || self.sealing.is_visible(target)
        {
            return Ok(false);
        }
        let (store, mut is_mentioned) = (&mut self.store, target == here);
        let mut note = |value: Value| is_mentioned |= store.find(value) == target;
        self.tasks.iter_mut().for_each(|(task, _)| task.each_value(&mut |value| note(*value)));
        self.frame.each_value(&mut note);
        is_mentioned |= (0..store.edges.len()).any(|index| store.find(store.edges[index].value) == target);
        self.spend((self.store.edges.len() + self.tasks.len()) / 8)?;
        Ok(!is_mentioned && self.would_fail(target, here)?)
    }

    /// Takes it that the structure where the walk stands gets no more holders, unless that was seen to be wrong.
    fn pass(&mut self, walk: &mut Walk) -> bool {
        let node = self.store.find(walk.at.start);
        let Some(context) = self.passing_context(node) else { return false };
        self.guard(node, Flags::PASSED, context);
        walk.assumed = true;
        true
    }

    /// Whether the step neither goes round a cycle nor fails its off-path constraint, as things stand.
    fn is_possible(&mut self, walk: &Walk, step: &RouteStep, neighbour: Option<Value>) -> Outcome<bool> {
        if let Some(holder) =
            neighbour.filter(|&holder| walk.assumed && self.store.has(holder, Flags::PASSED))
        {
            // The walk has forgotten what it passed. It may have come from there if there is a way down.
            let nodes = (0..self.store.nodes.len()).map(Value::node);
            let above: Vec<Value> = nodes
                .filter(|&node| self.store.has(node, Flags::SEALED_HOLDERS))
                .chain([walk.at.start])
                .collect();
            if self.store.leads_to(&above, |_, node| node == holder) {
                self.breach(holder, Flags::PASSED);
                return Ok(false);
            }
        }
        let Some(next) = self.next_term(walk, step, neighbour) else { return Ok(true) };
        let mut cells = self.differences(walk, step, next);
        if self.tolerance() == 0 {
            self.write_guard(walk, step, next, &mut cells);
        }
        for formula in formulas(&cells) {
            if self.decide(&walk.captured, formula, false, &mut Vec::new())?.0 == Some(false) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// `None` for a member that is yet to be made.
    fn next_term(&mut self, walk: &Walk, step: &RouteStep, neighbour: Option<Value>) -> Option<Term> {
        match step.way {
            Way::Attribute(attribute) if step.repeats => {
                Some(self.hops.extended(walk.at, Hop::Looping(attribute)))
            }
            Way::Attribute(attribute) => Some(self.hops.extended(walk.at, Hop::Attribute(attribute))),
            _ => neighbour.map(Term::new),
        }
    }

    /// The literals that keep a loop from coming round to where it has been in the same state.
    fn differences(&mut self, walk: &Walk, step: &RouteStep, next: Term) -> Vec<Cell> {
        let here = [(walk.state, walk.at)];
        let earlier =
            walk.visited.iter().chain(&here).filter(|(state, _)| step.repeats && *state == step.target);
        // A structure that was passed cannot become one with its holder unnoticed.
        let is_open = |term: &&Term| {
            let start = self.store.find(term.start);
            !(term.hops == Hops::NONE
                && self.store.has(start, Flags::PASSED)
                && start != next.start
                && matches!(step.way, Way::Outward(_)))
        };
        earlier
            .map(|pair| &pair.1)
            .filter(is_open)
            .map(|&term| Cell::literal(false, Predicate::Equal, term, next))
            .collect()
    }

    fn write_guard(&mut self, walk: &Walk, step: &RouteStep, next: Term, cells: &mut Vec<Cell>) {
        let slots = 0..if step.off_path.is_some() { walk.captured.len() as u32 } else { 0 };
        let captures = slots.rfold(Hops::NONE, |rest, slot| self.hops.prepend(Hop::Named(slot), rest));
        self.write_off_path(step, true, (walk.at, next, captures), &walk.captured, cells);
    }

    /// Makes one of the walk's moves, and says whether the walk is done.
    pub(super) fn make_move(&mut self, walk: &mut Walk, chosen: Move) -> Outcome<bool> {
        match chosen {
            Move::Stop => {
                let end = self.create(walk)?;
                self.unify(end, walk.target)?;
            }
            Move::GiveUp if walk.assumed => self.doubt(Flaw::Unmet),
            Move::GiveUp => self.fault(Flaw::Unmet)?,
            Move::Wait => {
                let offers = self.offers(walk)?.0;
                walk.declined.get_or_insert_default().extend(offers);
            }
            Move::Step(index, neighbour) => self.take_step(walk, index, neighbour)?,
        }
        Ok(matches!(chosen, Move::Stop | Move::GiveUp))
    }

    fn take_step(&mut self, walk: &mut Walk, index: u32, neighbour: Option<Value>) -> Outcome {
        let program = self.program.clone();
        let step = &state(&program, walk).steps[index as usize];
        let next = match self.next_term(walk, step, neighbour) {
            Some(next) => next,
            None => {
                let (set, member) = (self.create(walk)?, self.fresh(Flags::empty()));
                let kind = self.hops.iter(walk.at.hops).last().and_then(Hop::attribute).unwrap_or(MEMBER);
                self.member(member, set, Some(kind))?;
                Term::new(member)
            }
        };
        let mut cells = self.differences(walk, step, next);
        self.write_guard(walk, step, next, &mut cells);
        if let Some(taken) = neighbour {
            // Two that turn out to be one must give one analysis.
            let node = self.create(walk)?;
            let earlier =
                self.found_neighbours(walk, node, step.way).into_iter().take_while(|&other| other != taken);
            let declined =
                walk.declined.iter().flatten().filter(|offer| offer.0 == index).filter_map(|offer| offer.1);
            cells.extend(
                earlier
                    .chain(declined)
                    .map(|other| Cell::literal(false, Predicate::Equal, Term::new(other), next)),
            );
            cells.extend(self.holding(true, step.way, taken));
        } else if step.repeats && program.devices.sets {
            // A member that comes later must have the attribute too.
            cells.push(Cell::literal(true, Predicate::Exists, next, Term::NONE));
        }
        self.demand(&walk.captured, &cells, walk.assumed)?;
        let start = self.store.find(walk.at.start);
        if step.repeats && !(matches!(step.way, Way::Outward(_)) && self.store.has(start, Flags::PASSED)) {
            walk.visited.push((walk.state, walk.at));
        }
        (walk.at, walk.state, walk.declined) = (next, step.target, None);
        self.spend(4 + walk.visited.len() * walk.visited.len())
    }

    fn create(&mut self, walk: &Walk) -> Outcome<Value> {
        let governed = if walk.governed { EdgeFlags::GOVERNED } else { EdgeFlags::empty() };
        let (start, hops) =
            (self.store.find(walk.at.start), self.hops.iter(walk.at.hops).collect::<Vec<Hop>>());
        hops.into_iter().try_fold(start, |holder, hop| match hop {
            Hop::Looping(attribute) => self.follow_as(holder, attribute, governed | EdgeFlags::LOOPING),
            Hop::Attribute(attribute) => self.follow_as(holder, attribute, governed),
            _ => Ok(holder),
        })
    }
}
