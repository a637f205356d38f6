//! The minimal solutions of the defining equations: all are applied, over and over, until none adds anything.
//! Only then is an uncertain step decided, in each of the ways that are there.

use super::Skip;
use super::description::{Description, Equation, Kind, Start, Term, Variable};
use super::solution::{Solution, Values};
use super::store::{Id, Stop, Store};
use super::walks::{Decision, Walked, Way};
use crate::random::Grammar;

/// The decisions on each side of each equation.
type Decisions = Vec<[Vec<Decision>; 2]>;

/// One solution for each choice of paths that has one.
pub fn solutions<'a>(
    grammar: &'a Grammar,
    description: &'a Description,
    pairs: &[(Variable, Variable)],
) -> Result<Vec<Solution<'a>>, Skip> {
    let mut store = Store::new(description.variables, &description.leaves, &grammar.nondistributives);
    assert!(pairs.iter().all(|&(one, other)| store.unify(one, other).is_ok()), "controllers start empty");
    let decisions: Decisions = vec![Default::default(); description.equations.len()];
    let (mut solutions, mut pending) = (Vec::new(), vec![(store, decisions)]);
    for _ in 0..1_000 {
        let Some((store, decisions)) = pending.pop() else { return Ok(solutions) };
        let mut solution = Solution::new(description, store);
        match solution.close(&decisions) {
            Ok(None) => solutions.push(solution),
            Ok(Some(fork)) => {
                pending.extend(fork.branches(&decisions).map(|decisions| (solution.store.clone(), decisions)))
            }
            Err(Stop::Clash) => {}
            Err(Stop::Skip(skip)) => return Err(skip),
        }
    }
    Err(Skip::TooMany)
}

/// An uncertain step that can be decided now.
struct Fork {
    equation: usize,
    side: usize,
    ways: Vec<Way>,
}

impl Fork {
    /// One for each way, and one that turns them all down, since another equation may yet open more.
    fn branches(self, decisions: &Decisions) -> impl Iterator<Item = Decisions> {
        (0..=self.ways.len()).map(move |index| {
            let mut decisions = decisions.clone();
            let made = &mut decisions[self.equation][self.side];
            let mut declined = made.pop_if(|last| last.way.is_none()).unwrap_or_default().declined;
            declined.extend(&self.ways[..index]);
            made.push(Decision { way: self.ways.get(index).copied(), declined });
            decisions
        })
    }
}

impl Solution<'_> {
    /// Gives the next fork, or none if all is solved.
    fn close(&mut self, decisions: &Decisions) -> Result<Option<Fork>, Stop> {
        let description = self.description;
        loop {
            let (before, mut is_solved, mut fork) = (self.store.changes, true, None);
            (self.crossings, self.copies, self.absent) = Default::default();
            // A well-formed solution has these anyway; making them early lets a loop follow their first steps.
            for form in &description.forms {
                for argument in form.thematic.iter().chain(&form.nonthematic) {
                    self.walk(argument, &[])?;
                }
            }
            for (index, equation) in description.equations.iter().enumerate() {
                let mut sides = Vec::new();
                for (side, term) in equation.sides.iter().enumerate() {
                    match self.walk(term, &decisions[index][side])? {
                        Walked::To(values) => sides.push(values),
                        Walked::Undecided(ways) if !ways.is_empty() => {
                            fork.get_or_insert(Fork { equation: index, side, ways });
                        }
                        _ => {}
                    }
                }
                match &sides[..] {
                    [left, right] => self.apply(equation, left, right)?,
                    _ => is_solved = false,
                }
            }
            if self.store.changes > 1_000 {
                return Err(Skip::Unsettled("distribution without end").into());
            }
            if self.store.changes == before {
                return if is_solved || fork.is_some() { Ok(fork) } else { Err(Stop::Clash) };
            }
        }
    }

    fn apply(&mut self, equation: &Equation, left: &Values<Id>, right: &Values<Id>) -> Result<(), Stop> {
        let pairs = || left.each.iter().flat_map(|&left| right.each.iter().map(move |&right| (left, right)));
        match &equation.kind {
            Kind::Path => Ok(()),
            Kind::Equal if self.is_written_leaf(&equation.sides[1]) => {
                pairs().try_for_each(|(left, right)| self.store.copy_leaf(right, left))
            }
            Kind::Equal => pairs().try_for_each(|(left, right)| self.store.unify(left, right)),
            Kind::Member if !left.distributed => {
                pairs().try_for_each(|(left, right)| self.store.insert(left, right))
            }
            Kind::Subsume if !left.distributed => self.subsume(left.each[0], &right.each),
            Kind::Restrict(without) if !left.distributed && !right.distributed => {
                self.restrict([left.each[0], right.each[0]], without)
            }
            _ => Err(Skip::Unsettled("a single structure that is reached through a set").into()),
        }
    }

    fn is_written_leaf(&self, term: &Term) -> bool {
        matches!(term.start, Start::Variable(variable) if self.description.leaves.contains_key(&variable))
    }
}
