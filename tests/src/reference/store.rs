//! F-structures under construction.
//!
//! A set keeps the distributive attributes that were given to it, since it may have got them before
//! it got a member. They only ever repeat what the members have, and nothing that is read looks at them.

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
    Atom(Name),
    Form(usize),
}

#[derive(Clone, Default)]
struct Cell {
    merged_into: Option<Id>,
    leaf: Option<Leaf>,
    attributes: BTreeMap<Name, Id>,
    members: Vec<Id>,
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
    pub fn new(variables: usize, leaves: impl Iterator<Item = Leaf>, nondistributives: &'a [Name]) -> Self {
        let mut cells = vec![Cell::default(); variables];
        cells.extend(leaves.map(|leaf| Cell { leaf: Some(leaf), ..Cell::default() }));
        Store { cells, nondistributives, changes: 0 }
    }

    pub fn find(&self, id: Id) -> Id {
        self.cells[id].merged_into.map_or(id, |other| self.find(other))
    }

    fn cell(&self, id: Id) -> &Cell {
        &self.cells[self.find(id)]
    }

    /// The one value that is this atom or form.
    pub fn value_of(&self, leaf: Leaf) -> Id {
        self.find(
            self.cells.iter().position(|cell| cell.leaf == Some(leaf)).expect("all leaves are made first"),
        )
    }

    pub fn leaf(&self, id: Id) -> Option<Leaf> {
        self.cell(id).leaf
    }

    pub fn is_defined(&self, id: Id) -> bool {
        let cell = self.cell(id);
        cell.leaf.is_some() || !cell.attributes.is_empty() || !cell.members.is_empty()
    }

    pub fn members(&self, id: Id) -> BTreeSet<Id> {
        self.cell(id).members.iter().map(|&member| self.find(member)).collect()
    }

    /// Whether `id` is a set that hands `attribute` on to its members.
    pub fn distributes(&self, id: Id, attribute: Name) -> bool {
        !self.cell(id).members.is_empty() && !self.nondistributives.contains(&attribute)
    }

    /// Whether any set has been given this distributive attribute, or any at all for `None`.
    pub fn has_distributed(&self, attribute: Option<Name>) -> bool {
        let given = |id: Id| {
            self.cells[id].attributes.keys().filter(|&&name| attribute.is_none_or(|wanted| wanted == name))
        };
        (0..self.cells.len()).any(|id| given(id).any(|name| self.distributes(id, name)))
    }

    /// The attributes that belong to `id` itself.
    pub fn attributes(&self, id: Id) -> impl Iterator<Item = (Name, Id)> {
        let all = self.cell(id).attributes.iter().map(|(&name, &value)| (name, self.find(value)));
        all.filter(move |&(name, _)| !self.distributes(id, name))
    }

    pub fn get(&self, id: Id, attribute: Name) -> Option<Id> {
        self.cell(id).attributes.get(attribute).map(|&value| self.find(value))
    }

    /// `id`, and all the members and members of members to which it hands `attribute`.
    pub fn reach(&self, id: Id, attribute: Name) -> Vec<Id> {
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
        if !self.members(set).contains(&self.find(member)) {
            self.grow(set)?.members.push(member);
        }
        Ok(())
    }

    fn grow(&mut self, id: Id) -> Result<&mut Cell, Stop> {
        let id = self.find(id);
        self.changes += 1;
        Some(&mut self.cells[id]).filter(|cell| cell.leaf.is_none()).ok_or(Stop::Clash)
    }

    pub fn unify(&mut self, one: Id, other: Id) -> Result<(), Stop> {
        let (one, other) = (self.find(one), self.find(other));
        if one == other {
            return Ok(());
        }
        let (from, into) = if self.leaf(one).is_some() { (other, one) } else { (one, other) };
        if self.leaf(into).is_some() && self.is_defined(from) {
            return Err(Stop::Clash);
        }
        self.changes += 1;
        let cell =
            std::mem::replace(&mut self.cells[from], Cell { merged_into: Some(into), ..Cell::default() });
        self.cells[into].members.extend(cell.members);
        for (attribute, value) in cell.attributes {
            let into = self.find(into);
            let there = *self.cells[into].attributes.entry(attribute).or_insert(value);
            self.unify(value, there)?;
        }
        Ok(())
    }
}
