//! The minimal solutions of the defining equations: all are applied, over and over, until none adds anything.

use super::Skip;
use super::description::{Description, Equation, Move, Start, Term, Test, Variable};
use super::store::{Id, Leaf, Stop, Store};
use crate::random::{Grammar, Name, Relation};

pub struct Solution<'a> {
    pub description: &'a Description,
    pub store: Store<'a>,
    /// Whether some loop of an uncertain path was taken.
    pub looped: bool,
}

/// An equation whose left side is being settled, step by step, on one of its paths.
#[derive(Clone)]
struct Candidate {
    /// The steps that have been taken inside the loop. They follow only what is there already.
    followed: Vec<Name>,
    equation: Equation,
}

fn atoms(term: &Term, found: &mut Vec<Name>) {
    if let Start::Atom(name) = term.start {
        found.push(name);
    }
}

fn tested_atoms(test: &Test, found: &mut Vec<Name>) {
    match test {
        Test::Relation(_, Equation(left, _, right)) => {
            [left, right].iter().for_each(|term| atoms(term, found))
        }
        Test::Exists(_, term) => atoms(term, found),
        Test::All(tests) | Test::Any(tests) => tests.iter().for_each(|test| tested_atoms(test, found)),
    }
}

/// One solution for each choice of paths that has one.
pub fn solutions<'a>(
    grammar: &'a Grammar,
    description: &'a Description,
    pairs: &[(Variable, Variable)],
) -> Result<Vec<Solution<'a>>, Skip> {
    let mut names: Vec<_> = description.forms.iter().map(|form| form.name).collect();
    description
        .equations
        .iter()
        .flat_map(|equation| [&equation.0, &equation.2])
        .for_each(|term| atoms(term, &mut names));
    description.tests.iter().for_each(|test| tested_atoms(test, &mut names));
    names.sort_unstable();
    names.dedup();
    let leaves = names.into_iter().map(Leaf::Atom).chain((0..description.forms.len()).map(Leaf::Form));
    let store = Store::new(description.variables, leaves, &grammar.nondistributives);

    let bare = |variable| Term { start: Start::Variable(variable), path: Vec::new() };
    let paired = pairs.iter().map(|&(one, other)| Equation(bare(one), Relation::Define, bare(other)));
    let equations = paired.chain(description.equations.iter().cloned());
    let candidates: Vec<_> = equations.map(|equation| Candidate { followed: Vec::new(), equation }).collect();
    let (mut solutions, mut pending) = (Vec::new(), vec![(store, candidates)]);
    for _ in 0..500 {
        let Some((store, candidates)) = pending.pop() else { return Ok(solutions) };
        let looped = candidates.iter().any(|candidate| !candidate.followed.is_empty());
        let mut solution = Solution { description, store, looped };
        match solution.close(&candidates) {
            Ok(Closed::Solved) => solutions.push(solution),
            Ok(Closed::Choice(index)) => {
                for choice in candidates[index].choices() {
                    let mut candidates = candidates.clone();
                    candidates[index] = choice;
                    pending.push((solution.store.clone(), candidates));
                }
            }
            Err(Stop::Clash) => {}
            Err(Stop::Skip(skip)) => return Err(skip),
        }
    }
    Err(Skip::TooMany)
}

enum Closed {
    Solved,
    /// This equation's next step is still to be chosen.
    Choice(usize),
}

impl Candidate {
    fn steps(&self) -> Vec<Move> {
        self.followed.iter().copied().map(Move::Attribute).collect()
    }

    fn is_certain(&self) -> bool {
        !matches!(self.equation.0.path.first(), Some(Move::Either(_) | Move::Loop(_)))
    }

    fn choices(&self) -> Vec<Candidate> {
        let replacing_first = |step: Option<Move>| {
            let mut candidate = self.clone();
            candidate.equation.0.path.splice(..1, step);
            candidate
        };
        match &self.equation.0.path[0] {
            Move::Either(names) => {
                names.iter().map(|name| replacing_first(Some(Move::Attribute(name)))).collect()
            }
            Move::Loop(names) => {
                let further =
                    |&name| Candidate { followed: [&self.followed[..], &[name]].concat(), ..self.clone() };
                names.iter().map(further).chain([replacing_first(None)]).collect()
            }
            _ => unreachable!("the path is uncertain"),
        }
    }
}

impl Solution<'_> {
    pub fn start(&self, term: &Term) -> Id {
        match term.start {
            Start::Variable(variable) => self.store.find(variable),
            Start::Atom(name) => self.store.value_of(Leaf::Atom(name)),
            Start::Form(form) => self.store.value_of(Leaf::Form(form)),
        }
    }

    fn close(&mut self, candidates: &[Candidate]) -> Result<Closed, Stop> {
        loop {
            let (before, mut waiting, mut choice) = (self.store.changes, false, None);
            // A well-formed solution has these anyway; making them early lets a loop follow their first steps.
            for form in &self.description.forms {
                for argument in form.thematic.iter().chain(&form.nonthematic) {
                    self.make(self.start(argument), &argument.path)?;
                }
            }
            for (index, candidate) in candidates.iter().enumerate() {
                // The right side is there whichever path the left takes.
                let Equation(_, _, right) = &candidate.equation;
                self.make(self.start(right), &right.path)?;
                match self.has_followed(candidate)? {
                    false => waiting = true,
                    true if candidate.is_certain() => waiting |= !self.apply(candidate)?,
                    true => choice = choice.or(Some(index)),
                }
            }
            if self.store.changes > 2_000 {
                return Err(Skip::Unsettled("distribution without end").into());
            }
            if self.store.changes == before {
                return choice
                    .map(Closed::Choice)
                    .or((!waiting).then_some(Closed::Solved))
                    .ok_or(Stop::Clash);
            }
        }
    }

    /// Whether the steps inside the loop are all defined, in each member. They may pass no structure twice.
    fn has_followed(&self, candidate: &Candidate) -> Result<bool, Stop> {
        let (start, path) = (self.start(&candidate.equation.0), candidate.steps());
        let mut passed = vec![start];
        for length in 1..=path.len() {
            let values = self.values(start, &path[..length])?.each;
            let defined = values.iter().map(|value| value.filter(|&value| self.store.is_defined(value)));
            let Some(values) = defined.clone().collect::<Option<Vec<_>>>() else {
                // Whether the step is taken then depends on which members come first.
                let in_some = defined.flatten().next().is_some();
                return if in_some {
                    Err(Skip::Unsettled("a loop that only some members allow").into())
                } else {
                    Ok(false)
                };
            };
            if values.iter().any(|value| passed.contains(value)) {
                return Err(Stop::Clash);
            }
            passed.extend(values);
        }
        Ok(true)
    }

    /// The attribute that `term` names, once its value is an atom.
    pub fn name(&self, term: &Term) -> Result<Option<Name>, Skip> {
        let values = self.values(self.start(term), &term.path)?;
        if values.distributed {
            return Err(Skip::Unsettled("an attribute named through a set"));
        }
        Ok(match values.each[0].and_then(|value| self.store.leaf(value)) {
            Some(Leaf::Atom(name)) => Some(name),
            _ => None,
        })
    }

    /// Applies the equation, unless it waits for the name of an attribute.
    fn apply(&mut self, candidate: &Candidate) -> Result<bool, Stop> {
        let Equation(left, relation, right) = &candidate.equation;
        let path = [candidate.steps(), left.path.clone()].concat();
        let Some(lefts) = self.make(self.start(left), &path)? else { return Ok(false) };
        let Some(rights) = self.make(self.start(right), &right.path)? else { return Ok(false) };
        if lefts.distributed && *relation == Relation::Member {
            return Err(Skip::Unsettled("a member that is reached through a set").into());
        }
        for &left in &lefts.each {
            for &right in &rights.each {
                match relation {
                    Relation::Member => self.store.insert(left, right)?,
                    _ => self.store.unify(left, right)?,
                }
            }
        }
        Ok(true)
    }

    fn make(&mut self, from: Id, path: &[Move]) -> Result<Option<Values<Id>>, Stop> {
        let mut values = Values { each: vec![from], distributed: false };
        for step in path {
            if let Move::Named(name) = step {
                self.make(self.start(name), &name.path)?;
            }
            let Some(attribute) = self.attribute(step)? else { return Ok(None) };
            let mut bearers = Vec::new();
            for &value in &values.each {
                self.store.bearers(value, attribute)?;
                values.distributed |= self.store.distributes(value, attribute);
                bearers.extend(self.store.reach(value, attribute));
            }
            values.each = bearers
                .into_iter()
                .map(|bearer| self.store.make(bearer, attribute))
                .collect::<Result<_, _>>()?;
        }
        Ok(Some(values))
    }

    pub fn attribute(&self, step: &Move) -> Result<Option<Name>, Skip> {
        match step {
            Move::Attribute(name) => Ok(Some(name)),
            Move::Named(term) => self.name(term),
            _ => unreachable!("only the first step of a left side is uncertain"),
        }
    }

    /// What a certain path leads to, building nothing: for each member on the way, a value or none.
    pub fn values(&self, from: Id, path: &[Move]) -> Result<Values<Option<Id>>, Skip> {
        let mut values = Values { each: vec![Some(from)], distributed: false };
        for step in path {
            let attribute = self.attribute(step)?;
            for value in std::mem::take(&mut values.each) {
                let Some((value, attribute)) = value.zip(attribute) else {
                    values.each.push(None);
                    continue;
                };
                values.distributed |= self.store.distributes(value, attribute);
                values.each.extend(
                    self.store
                        .bearers(value, attribute)?
                        .into_iter()
                        .map(|bearer| self.part(bearer, attribute)),
                );
            }
        }
        Ok(values)
    }

    fn part(&self, of: Id, attribute: Name) -> Option<Id> {
        match (self.store.leaf(of), attribute) {
            (Some(Leaf::Form(form)), "FN") => {
                Some(self.store.value_of(Leaf::Atom(self.description.forms[form].name)))
            }
            _ => self.store.get(of, attribute),
        }
    }
}

pub struct Values<T> {
    pub each: Vec<T>,
    /// Whether the path went through a set to its members.
    pub distributed: bool,
}
