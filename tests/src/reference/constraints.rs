//! Constraints. One that goes through sets must hold whichever member stands in for each of them.

use super::Skip;
use super::description::{Arc, Move, Start, Term, Test};
use super::solution::Solution;
use super::store::Id;
use crate::random::{Name, Relation};

/// What a constraint is read against.
#[derive(Clone, Copy)]
struct Reading<'a> {
    solution: &'a Solution<'a>,
    /// Each set so far, with the member that stands in for it.
    members: &'a [(Id, Id)],
    /// `<-` and `->`.
    ends: Option<(Id, Id)>,
}

/// Why a reading gives no verdict.
enum Pause {
    /// No member stands in for this set yet.
    Set(Id),
    /// The members that stand in lead round in a circle, and so to nothing that could be tested.
    Circle,
    Skip(Skip),
}

impl From<Skip> for Pause {
    fn from(skip: Skip) -> Self {
        Pause::Skip(skip)
    }
}

impl Solution<'_> {
    pub fn meets_its_constraints(&self) -> Result<bool, Skip> {
        let reading = Reading { solution: self, members: &[], ends: None };
        for test in &self.description.tests {
            for step in test.terms().into_iter().flat_map(|term| &term.path) {
                if matches!(step, Move::Named(_)) && self.attribute(step)?.is_none() {
                    return Ok(false);
                }
            }
            if !reading.holds_of_each(test)? {
                return Ok(false);
            }
        }
        for crossing in &self.crossings {
            for test in &crossing.arc.off_path {
                if !(Reading { ends: Some((crossing.owner, crossing.value)), ..reading })
                    .holds_of_each(test)?
                {
                    return Ok(false);
                }
            }
        }
        for &(owner, attribute) in &self.absent {
            let values = self.values(owner, &[Move::Attribute(attribute)])?.each;
            if values.into_iter().any(|value| self.defined(value).is_some()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn negates_a_group_over_a_set(&self) -> bool {
        let reading = Reading { solution: self, members: &[], ends: None };
        self.description.tests.iter().any(|test| {
            matches!(test, Test::Not(inner) if matches!(&**inner, Test::All(group) if group.len() > 1))
                && matches!(reading.holds(test), Err(Pause::Set(_)))
        })
    }
}

impl Reading<'_> {
    fn holds_of_each(self, test: &Test) -> Result<bool, Skip> {
        match self.holds(test) {
            Ok(verdict) => Ok(verdict),
            Err(Pause::Circle) => Ok(true),
            Err(Pause::Skip(skip)) => Err(skip),
            Err(Pause::Set(_)) if self.members.len() > 6 => Err(Skip::TooMany),
            Err(Pause::Set(set)) => {
                for member in self.solution.store.members(set) {
                    let members = &[self.members, &[(set, member)]].concat();
                    if !(Reading { members, ..self }).holds_of_each(test)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
        }
    }

    fn holds(self, test: &Test) -> Result<bool, Pause> {
        let each = |tests: &[Test]| tests.iter().map(|test| self.holds(test)).collect::<Result<Vec<_>, _>>();
        Ok(match test {
            Test::All(tests) => !each(tests)?.contains(&false),
            Test::Any(tests) => each(tests)?.contains(&true),
            Test::Not(inner) => !self.holds(inner)?,
            Test::Exists(term) => {
                self.values(term)?.into_iter().any(|value| self.solution.defined(value).is_some())
            }
            Test::Within(term, atoms) => {
                let store = &self.solution.store;
                let mut members = self.values(term)?.into_iter().flatten().flat_map(|set| store.members(set));
                members.all(|member| store.atom(member).is_some_and(|atom| atoms.contains(&atom)))
            }
            Test::Relation(left, relation, right) => {
                let (lefts, rights) = (self.values(left)?, self.values(right)?);
                lefts.iter().any(|&left| rights.iter().any(|&right| self.relates(left, *relation, right)))
            }
        })
    }

    fn relates(self, left: Option<Id>, relation: Relation, right: Option<Id>) -> bool {
        let store = &self.solution.store;
        let members = |set: Option<Id>| set.map(|set| store.members(set)).unwrap_or_default();
        let has = |set, value| members(set).into_iter().any(|member| store.are_same(value, member));
        match (relation, self.solution.defined(left).zip(self.solution.defined(right))) {
            (Relation::Subset, _) => members(left).into_iter().all(|member| has(right, member)),
            (Relation::Member, Some((left, _))) => has(right, left),
            (Relation::Precede, sides) => sides.is_none_or(|(left, right)| self.precedes(left, right)),
            (_, Some((left, right))) => store.are_same(left, right),
            (_, None) => relation == Relation::Weak,
        }
    }

    fn precedes(self, first: Id, second: Id) -> bool {
        let (description, store) = (self.solution.description, &self.solution.store);
        let nodes = |value| {
            (0..description.nodes.len()).filter(move |&node| store.find(description.nodes[node]) == value)
        };
        nodes(first).all(|left| nodes(second).all(|right| description.node_ends[left] <= right))
    }

    /// The value of `term` on each of its paths.
    fn values(self, term: &Term) -> Result<Vec<Option<Id>>, Pause> {
        let mut values = vec![match term.start {
            Start::Variable(_) => Some(self.solution.start(term)),
            Start::Owner => self.ends.map(|ends| ends.0),
            Start::Value => self.ends.map(|ends| ends.1),
        }];
        for step in &term.path {
            let mut next = Vec::new();
            for value in values {
                match (value, step) {
                    (None, _) => next.push(None),
                    (Some(from), Move::Uncertain { arcs, repeats: false }) => {
                        next.extend(self.across(from, arcs)?)
                    }
                    (Some(from), Move::Uncertain { arcs, repeats: true }) => {
                        next.extend(self.around(from, arcs)?.into_iter().map(Some))
                    }
                    (Some(from), _) => {
                        let attribute = self.solution.attribute(step)?.expect("all names have arrived");
                        next.push(self.solution.part(self.bearer(from, attribute)?, attribute));
                    }
                }
            }
            values = next;
        }
        Ok(values)
    }

    /// The set itself, or the member that stands in for it.
    fn bearer(self, mut value: Id, attribute: Name) -> Result<Id, Pause> {
        self.solution.store.bearers(value, attribute)?;
        for _ in 0..=self.members.len() {
            if !self.solution.store.distributes(value, attribute) {
                return Ok(value);
            }
            value = self.members.iter().find(|pair| pair.0 == value).ok_or(Pause::Set(value))?.1;
        }
        Err(Pause::Circle)
    }

    fn across(self, from: Id, arcs: &[Arc]) -> Result<Vec<Option<Id>>, Pause> {
        let mut values = Vec::new();
        for arc in arcs {
            let (from, reached) = if arc.picks() {
                (from, self.solution.neighbours(from, arc)?.into_iter().map(Some).collect())
            } else {
                let bearer = self.bearer(from, arc.attribute)?;
                (bearer, vec![self.solution.part(bearer, arc.attribute)])
            };
            for value in reached {
                if value.map_or(Ok(true), |to| self.may_cross(arc, arc.ends(from, to)))? {
                    values.push(value);
                }
            }
        }
        Ok(values)
    }

    fn may_cross(self, arc: &Arc, ends: (Id, Id)) -> Result<bool, Pause> {
        let reading = Reading { ends: Some(ends), members: &[], ..self };
        arc.off_path.iter().try_fold(true, |all, test| match reading.holds(test) {
            Err(Pause::Set(_)) => {
                Err(Skip::Unsettled("an off-path constraint on a set, inside a constraint").into())
            }
            verdict => Ok(all & verdict?),
        })
    }

    /// Where the loop can be left.
    fn around(self, from: Id, arcs: &[Arc]) -> Result<Vec<Id>, Pause> {
        let (mut reached, mut index) = (vec![from], 0);
        while let Some(&from) = reached.get(index) {
            for value in self.across(from, arcs)?.into_iter().filter_map(|value| self.solution.defined(value))
            {
                if !reached.contains(&value) {
                    reached.push(value);
                }
            }
            index += 1;
        }
        Ok(reached)
    }
}
