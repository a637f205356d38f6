//! F-structures under construction.
//!
//! A structure that becomes a set keeps the distributive attributes that it has got so far. The equations
//! that gave them are applied again, to the members, and nothing reads them any more.

use super::Skip;
use crate::random::Name;
use std::collections::{BTreeMap, BTreeSet};

pub type Id = usize;

/// Why solving stopped.
pub enum Stop {
    Clash,
    Skip(Skip),
}

impl From<Skip> for Stop {
    fn from(skip: Skip) -> Self {
        Stop::Skip(skip)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Leaf {
    /// With a number for each use of an instantiated symbol.
    Atom(Name, Option<usize>),
    /// An index into the description's forms.
    Form(usize),
}

#[derive(Clone, Default)]
struct Cell {
    merged_into: Option<Id>,
    leaf: Option<Leaf>,
    attributes: BTreeMap<Name, Id>,
    members: Vec<Id>,
    /// Whether an equation has gone through it to its members.
    has_distributed: bool,
}

#[derive(Clone)]
pub struct Store<'a> {
    cells: Vec<Cell>,
    nondistributives: &'a [Name],
    /// How often anything has been added.
    pub changes: usize,
}

impl<'a> Store<'a> {
    /// The variables are the first values.
    pub fn new(variables: usize, leaves: &BTreeMap<Id, Leaf>, nondistributives: &'a [Name]) -> Self {
        let cell = |id| Cell { leaf: leaves.get(&id).copied(), ..Cell::default() };
        Store { cells: (0..variables).map(cell).collect(), nondistributives, changes: 0 }
    }

    pub fn find(&self, id: Id) -> Id {
        self.cells[id].merged_into.map_or(id, |other| self.find(other))
    }

    fn cell(&self, id: Id) -> &Cell {
        &self.cells[self.find(id)]
    }

    pub fn leaf(&self, id: Id) -> Option<Leaf> {
        self.cell(id).leaf
    }

    pub fn atom(&self, id: Id) -> Option<Name> {
        match self.leaf(id)? {
            Leaf::Atom(name, _) => Some(name),
            Leaf::Form(_) => None,
        }
    }

    /// Whether they are one structure or form, or atoms of one name.
    pub fn are_same(&self, one: Id, other: Id) -> bool {
        self.find(one) == self.find(other)
            || self.atom(one).is_some_and(|name| self.atom(other) == Some(name))
    }

    pub fn is_defined(&self, id: Id) -> bool {
        let cell = self.cell(id);
        cell.leaf.is_some() || !cell.attributes.is_empty() || !cell.members.is_empty()
    }

    pub fn members(&self, id: Id) -> BTreeSet<Id> {
        let all = &self.cell(id).members;
        let first = |member: Id| *all.iter().find(|&&other| self.are_same(member, other)).unwrap_or(&member);
        all.iter().map(|&member| self.find(first(member))).collect()
    }

    /// Whether `id` is a set that hands `attribute` on to its members.
    pub fn distributes(&self, id: Id, attribute: Name) -> bool {
        !self.cell(id).members.is_empty() && !self.nondistributives.contains(&attribute)
    }

    pub fn has_distributed(&self, id: Id) -> bool {
        self.cell(id).has_distributed
    }

    /// The attributes that belong to `id` itself.
    pub fn attributes(&self, id: Id) -> impl Iterator<Item = (Name, Id)> {
        let all = self.cell(id).attributes.iter().map(|(&name, &value)| (name, self.find(value)));
        all.filter(move |&(name, _)| !self.distributes(id, name))
    }

    /// Whether some path leads from `id` back to it.
    pub fn is_cyclic(&self, id: Id) -> bool {
        let parts = |id| self.attributes(id).map(|pair| pair.1).chain(self.members(id));
        let (mut reached, mut index) = (Vec::from_iter(parts(id)), 0);
        while let Some(&next) = reached.get(index) {
            let new: Vec<Id> = parts(next).filter(|part| !reached.contains(part)).collect();
            reached.extend(new);
            index += 1;
        }
        reached.contains(&self.find(id))
    }

    pub fn get(&self, id: Id, attribute: Name) -> Option<Id> {
        self.cell(id).attributes.get(attribute).map(|&value| self.find(value))
    }

    /// `id`, and all the members and members of members to which it hands `attribute`.
    fn reach(&self, id: Id, attribute: Name) -> Vec<Id> {
        let (mut reached, mut index) = (vec![self.find(id)], 0);
        while let Some(&set) = reached.get(index) {
            if self.distributes(set, attribute) {
                let new: Vec<_> =
                    self.members(set).into_iter().filter(|member| !reached.contains(member)).collect();
                reached.extend(new);
            }
            index += 1;
        }
        reached
    }

    /// The structures on which `attribute` of `id` stands in the end.
    pub fn bearers(&self, id: Id, attribute: Name) -> Result<Vec<Id>, Skip> {
        let mut bearers = self.reach(id, attribute);
        bearers.retain(|&bearer| !self.distributes(bearer, attribute));
        if bearers.is_empty() {
            Err(Skip::Unsettled("a set with only itself to distribute to"))
        } else {
            Ok(bearers)
        }
    }

    /// The same, for an equation that is about to define the attribute.
    pub fn distribute(&mut self, id: Id, attribute: Name) -> Result<Vec<Id>, Skip> {
        for set in self.reach(id, attribute) {
            self.cells[set].has_distributed |= self.distributes(set, attribute);
        }
        self.bearers(id, attribute)
    }

    /// The value of `attribute` on `id` itself, made if need be.
    pub fn make(&mut self, id: Id, attribute: Name) -> Result<Id, Stop> {
        if let Some(value) = self.get(id, attribute) {
            return Ok(value);
        }
        let value = self.cells.len();
        self.cells.push(Cell::default());
        self.grow(id)?.attributes.insert(attribute, value);
        Ok(value)
    }

    pub fn insert(&mut self, member: Id, set: Id) -> Result<(), Stop> {
        if !self.cell(set).members.iter().any(|&other| self.are_same(member, other)) {
            self.grow(set)?.members.push(member);
        }
        Ok(())
    }

    fn grow(&mut self, id: Id) -> Result<&mut Cell, Stop> {
        let id = self.find(id);
        self.changes += 1;
        Some(&mut self.cells[id]).filter(|cell| cell.leaf.is_none()).ok_or(Stop::Clash)
    }

    /// Gives `id` the atom or form of `from`. Two places that get one atom in this way stay two.
    pub fn copy_leaf(&mut self, from: Id, id: Id) -> Result<(), Stop> {
        let leaf = match (self.leaf(from), self.leaf(id)) {
            (Some(Leaf::Form(_)), _) => return self.unify(from, id),
            (Some(leaf), None) if !self.is_defined(id) => leaf,
            (Some(Leaf::Atom(name, instance)), Some(Leaf::Atom(other, other_instance)))
                if name == other && instance.zip(other_instance).is_none_or(|(one, other)| one == other) =>
            {
                Leaf::Atom(name, instance.or(other_instance))
            }
            _ => return Err(Stop::Clash),
        };
        let id = self.find(id);
        self.changes += usize::from(self.cells[id].leaf.replace(leaf) != Some(leaf));
        Ok(())
    }

    pub fn unify(&mut self, one: Id, other: Id) -> Result<(), Stop> {
        let (one, other) = (self.find(one), self.find(other));
        if one == other {
            return Ok(());
        }
        let (from, into) = if self.leaf(one).is_some() { (other, one) } else { (one, other) };
        if self.atom(from).is_some() {
            self.copy_leaf(from, into)?;
        } else if self.leaf(into).is_some() && self.is_defined(from) {
            return Err(Stop::Clash);
        }
        self.changes += 1;
        let cell =
            std::mem::replace(&mut self.cells[from], Cell { merged_into: Some(into), ..Cell::default() });
        self.cells[into].has_distributed |= cell.has_distributed;
        self.cells[into].members.extend(cell.members);
        for (attribute, value) in cell.attributes {
            let into = self.find(into);
            let there = *self.cells[into].attributes.entry(attribute).or_insert(value);
            self.unify(value, there)?;
        }
        Ok(())
    }
}
