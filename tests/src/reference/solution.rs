//! A solution of the defining equations, and how to read it.

use super::Skip;
use super::description::{Arc, Description, Move, Start, Term};
use super::store::{Id, Leaf, Store};
use crate::random::{MEMBER, Name};
use std::collections::BTreeSet;

/// All but the store is noted anew in each round of solving, and so is true of the finished store.
pub struct Solution<'a> {
    pub description: &'a Description,
    pub store: Store<'a>,
    pub crossings: Vec<Crossing<'a>>,
    pub copies: Vec<Copy>,
    /// The attributes that restrictions forbid.
    pub absent: Vec<(Id, Name)>,
}

/// An uncertain step that a defining equation has taken.
pub struct Crossing<'a> {
    pub arc: &'a Arc,
    pub in_loop: bool,
    pub owner: Id,
    pub value: Id,
}

/// An attribute that subsumption or restriction passes from one structure to another.
pub struct Copy {
    pub attribute: Name,
    pub from: Id,
    pub to: Id,
}

pub struct Values<T> {
    pub each: Vec<T>,
    /// Whether the path went through a set to its members.
    pub distributed: bool,
}

impl<'a> Solution<'a> {
    pub fn new(description: &'a Description, store: Store<'a>) -> Self {
        Solution { description, store, crossings: Vec::new(), copies: Vec::new(), absent: Vec::new() }
    }

    pub fn start(&self, term: &Term) -> Id {
        let Start::Variable(variable) = term.start else { unreachable!("the term is not off the path") };
        self.store.find(variable)
    }

    pub fn defined(&self, value: Option<Id>) -> Option<Id> {
        value.filter(|&value| self.store.is_defined(value))
    }

    /// The attribute of a certain step; none if it waits for the value that names it.
    pub fn attribute(&self, step: &Move) -> Result<Option<Name>, Skip> {
        match step {
            Move::Attribute(name) => Ok(Some(name)),
            Move::Named(term) => {
                let values = self.values(self.start(term), &term.path)?;
                if values.distributed {
                    return Err(Skip::Unsettled("an attribute named through a set"));
                }
                Ok(values.each[0].and_then(|value| self.store.atom(value)))
            }
            Move::Uncertain { .. } => unreachable!("the step is certain"),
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
                let bearers = self.store.bearers(value, attribute)?;
                values.each.extend(bearers.into_iter().map(|bearer| self.part(bearer, attribute)));
            }
        }
        Ok(values)
    }

    pub fn part(&self, of: Id, attribute: Name) -> Option<Id> {
        match (self.store.leaf(of), attribute) {
            (Some(Leaf::Form(form)), "FN") => Some(self.description.forms[form].function),
            _ => self.store.get(of, attribute),
        }
    }

    /// Where an arc that picks among structures leads: to a member, or from the inside out.
    pub fn neighbours(&self, from: Id, arc: &Arc) -> Result<Vec<Id>, Skip> {
        if !arc.outward {
            return Ok(self.store.members(from).into_iter().collect());
        }
        if self.store.leaf(from).is_some() {
            return Err(Skip::Unsettled("an inside-out path from an atom or a form"));
        }
        let from = self.store.find(from);
        let has_it = |&outer: &Id| match arc.attribute {
            MEMBER => self.store.members(outer).contains(&from),
            attribute => self.store.attributes(outer).any(|item| item == (attribute, from)),
        };
        Ok(self.all().into_iter().filter(has_it).collect())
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
}

impl Arc {
    /// Whether it may lead to several structures, of which an analysis picks one.
    pub fn picks(&self) -> bool {
        self.outward || self.attribute == MEMBER
    }

    /// What `<-` and `->` are when it leads from one structure to the other.
    pub fn ends(&self, from: Id, to: Id) -> (Id, Id) {
        if self.outward { (to, from) } else { (from, to) }
    }
}
