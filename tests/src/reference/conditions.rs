//! What a minimal solution must meet: its constraints, completeness and coherence.

use super::Skip;
use super::description::{Equation, Move, Term, Test};
use super::solve::{Solution, Values};
use super::store::{Id, Leaf};
use crate::random::{Base, Grammar, Name, Relation, Step, designators};
use std::collections::BTreeSet;

pub fn governable(grammar: &Grammar) -> Vec<Name> {
    grammar.governable.clone().unwrap_or_else(|| {
        let mut attributes = Vec::new();
        for designator in grammar.annotations().flat_map(designators) {
            let Base::Form(form) = &designator.base else { continue };
            for step in form.thematic.iter().chain(&form.nonthematic).flat_map(|argument| &argument.path) {
                if let Step::Attribute(name) = step {
                    attributes.push(*name);
                }
            }
        }
        attributes
    })
}

impl Solution<'_> {
    pub fn is_well_formed(&self, governable: &[Name]) -> Result<bool, Skip> {
        for test in &self.description.tests {
            if !self.has_its_names(test)? || !self.holds(test)? {
                return Ok(false);
            }
        }
        Ok(self.is_complete()? && self.is_coherent(governable)?)
    }

    fn has_its_names(&self, test: &Test) -> Result<bool, Skip> {
        let mut arrived = true;
        match test {
            Test::Relation(_, Equation(term, ..)) | Test::Exists(_, term) => {
                if let Some(Move::Named(name)) = term.path.first() {
                    arrived = self.name(name)?.is_some();
                }
            }
            Test::All(tests) | Test::Any(tests) => {
                for test in tests {
                    arrived &= self.has_its_names(test)?;
                }
            }
        }
        Ok(arrived)
    }

    fn holds(&self, test: &Test) -> Result<bool, Skip> {
        let each = |tests: &[Test]| tests.iter().map(|test| self.holds(test)).collect::<Result<Vec<_>, _>>();
        match test {
            Test::All(tests) => Ok(!each(tests)?.contains(&false)),
            Test::Any(tests) => Ok(each(tests)?.contains(&true)),
            _ => self.literal(test),
        }
    }

    /// A positive literal must hold on some path and a negative one on all, each time for every member.
    fn literal(&self, test: &Test) -> Result<bool, Skip> {
        let (positive, left, right) = match test {
            Test::Relation(positive, Equation(left, relation, right)) => {
                (*positive, left, Some((*relation, self.values(self.start(right), &right.path)?)))
            }
            Test::Exists(positive, term) => (*positive, term, None),
            _ => unreachable!("the test is a literal"),
        };
        let (paths, mut successes) = (self.paths(left)?, 0);
        for lefts in &paths {
            let truths: Vec<bool> = match &right {
                None => lefts.each.iter().map(|&value| self.defined(value).is_some()).collect(),

                Some((relation, rights)) => {
                    let pairs = lefts
                        .each
                        .iter()
                        .flat_map(|&left| rights.each.iter().map(move |&right| (left, right)));
                    pairs.map(|(left, right)| self.relates(left, *relation, right)).collect()
                }
            };
            successes += usize::from(truths.iter().all(|&truth| truth == positive));
        }
        Ok(if positive { successes > 0 } else { successes == paths.len() })
    }

    fn defined(&self, value: Option<Id>) -> Option<Id> {
        value.filter(|&value| self.store.is_defined(value))
    }

    fn relates(&self, left: Option<Id>, relation: Relation, right: Option<Id>) -> bool {
        match (relation, self.defined(left).zip(self.defined(right))) {
            (Relation::Member, Some((member, set))) => self.store.members(set).contains(&member),
            (_, Some((left, right))) => left == right,
            (_, None) => relation == Relation::Weak,
        }
    }

    /// The values of `term` on each of its paths.
    fn paths(&self, term: &Term) -> Result<Vec<Values<Option<Id>>>, Skip> {
        let start = self.start(term);
        let from_each =
            |starts: Vec<Id>| starts.into_iter().map(|from| self.values(from, &term.path[1..])).collect();
        let members =
            |owner, name| self.store.get(owner, name).map(|set| self.store.members(set)).unwrap_or_default();
        match term.path.first() {
            Some(Move::Either(names)) => {
                let by =
                    |name: &Name| self.values(start, &[&[Move::Attribute(name)], &term.path[1..]].concat());
                names.iter().map(by).collect()
            }
            Some(Move::Loop(names)) => from_each(self.loop_ends(vec![start], names)?),
            Some(Move::Outward(name) | Move::Into(name) | Move::OutOf(name))
                if self.store.has_distributed(Some(name)) =>
            {
                Err(Skip::Unsettled("an uncertain step that a set distributes"))
            }
            Some(Move::Into(name)) if self.store.distributes(start, name) => {
                Err(Skip::Unsettled("an uncertain step that a set distributes"))
            }
            Some(Move::Into(name)) => from_each(members(start, name).into_iter().collect()),
            Some(Move::OutOf(name)) => from_each(
                self.all().into_iter().filter(|&outer| members(outer, name).contains(&start)).collect(),
            ),
            Some(Move::Outward(name)) => from_each(
                self.all().into_iter().filter(|&outer| self.store.get(outer, name) == Some(start)).collect(),
            ),
            _ => Ok(vec![self.values(start, &term.path)?]),
        }
    }

    fn loop_ends(&self, passed: Vec<Id>, attributes: &[Name]) -> Result<Vec<Id>, Skip> {
        let mut ends = vec![passed[passed.len() - 1]];
        for attribute in attributes {
            if self.store.distributes(ends[0], attribute) {
                return Err(Skip::Unsettled("a constraint that loops through a set"));
            }
            if let Some(next) =
                self.defined(self.store.get(ends[0], attribute)).filter(|next| !passed.contains(next))
            {
                ends.extend(self.loop_ends([&passed[..], &[next]].concat(), attributes)?);
            }
        }
        Ok(ends)
    }

    /// Every value of the analysis, connected to the root or not.
    pub fn all(&self) -> BTreeSet<Id> {
        let (mut all, mut pending) = (BTreeSet::new(), Vec::from_iter(0..self.description.variables));
        while let Some(value) = pending.pop() {
            if all.insert(self.store.find(value)) {
                pending.extend(
                    self.store.attributes(value).map(|(_, value)| value).chain(self.store.members(value)),
                );
            }
        }
        all
    }

    fn is_complete(&self) -> Result<bool, Skip> {
        let mut complete = true;
        for form in &self.description.forms {
            let thematic = form.thematic.iter().map(|argument| (argument, Some(Move::Attribute("PRED"))));
            for (argument, last) in thematic.chain(form.nonthematic.iter().map(|argument| (argument, None))) {
                let values = self.values(self.start(argument), &argument.path)?.each;
                if last.is_some()
                    && values
                        .into_iter()
                        .flatten()
                        .flat_map(|value| self.store.reach(value, "PRED"))
                        .any(|value| matches!(self.store.leaf(value), Some(Leaf::Form(_))))
                {
                    return Err(Skip::Unsettled("a semantic form as an argument, as in a complex predicate"));
                }
                let path: Vec<_> = argument.path.iter().cloned().chain(last).collect();
                complete &= self
                    .values(self.start(argument), &path)?
                    .each
                    .iter()
                    .all(|&value| self.defined(value).is_some());
            }
        }
        Ok(complete)
    }

    fn is_coherent(&self, governable: &[Name]) -> Result<bool, Skip> {
        let mut governed = BTreeSet::new();
        for argument in
            self.description.forms.iter().flat_map(|form| form.thematic.iter().chain(&form.nonthematic))
        {
            for (index, step) in argument.path.iter().enumerate() {
                let Move::Attribute(attribute) = *step else { unreachable!("arguments have plain paths") };
                for owner in
                    self.values(self.start(argument), &argument.path[..index])?.each.into_iter().flatten()
                {
                    governed.extend(
                        self.store.bearers(owner, attribute)?.into_iter().map(|bearer| (bearer, attribute)),
                    );
                }
            }
        }
        let is_stray = |owner, (attribute, value)| {
            governable.contains(&attribute)
                && self.store.is_defined(value)
                && !governed.contains(&(owner, attribute))
        };
        Ok(self
            .all()
            .into_iter()
            .all(|owner| !self.store.attributes(owner).any(|item| is_stray(owner, item))))
    }
}
