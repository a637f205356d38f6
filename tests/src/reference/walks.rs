//! The designators of defining equations. An uncertain one is settled a step at a time.

use super::Skip;
use super::description::{Arc, Move, Term};
use super::solution::{Crossing, Solution, Values};
use super::store::{Id, Stop};
use crate::random::Name;

/// What is done at an uncertain step.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    /// The arc with this index, and the structure that it picks.
    Take(usize, Option<Id>),
    LeaveLoop,
}

/// A decision, with the ways that were turned down before it. One without a way is still open.
#[derive(Clone, Default)]
pub struct Decision {
    pub way: Option<Way>,
    pub declined: Vec<Way>,
}

/// How far a walk gets.
pub enum Walked {
    To(Values<Id>),
    /// It needs something that is not there yet.
    Waiting,
    /// It needs a decision, and these ways are there and have not been turned down.
    Undecided(Vec<Way>),
}

/// Where a walk stands. A set on its path gives it a place for each member.
#[derive(Clone)]
struct Place {
    value: Id,
    /// What it has passed in the present loop, and what before.
    in_loop: Vec<Id>,
    earlier: Vec<Id>,
}

impl Place {
    fn step(mut self, owner: Id, value: Id, in_loop: bool) -> Result<Place, Stop> {
        self.in_loop.push(self.value);
        self.earlier.push(owner);
        if !in_loop {
            self.earlier.append(&mut self.in_loop);
        } else if self.in_loop.contains(&value) {
            return Err(Stop::Clash);
        } else if self.earlier.contains(&value) {
            return Err(Skip::Unsettled("a loop that returns to what came before it").into());
        }
        Ok(Place { value, ..self })
    }
}

impl<'a> Solution<'a> {
    /// Follows `term` as far as `decisions` go, and makes what it may make on the way.
    pub fn walk(&mut self, term: &'a Term, decisions: &[Decision]) -> Result<Walked, Stop> {
        // Most designators are plain, and need none of the bookkeeping below.
        if let Some(value) = self.plain(term)? {
            return Ok(Walked::To(Values { each: vec![value], distributed: false }));
        }
        let start = Place { value: self.start(term), in_loop: Vec::new(), earlier: Vec::new() };
        let (mut places, mut decisions) =
            (Values { each: vec![start], distributed: false }, decisions.iter());
        for step in &term.path {
            let Move::Uncertain { arcs, repeats } = step else {
                if let Move::Named(name) = step {
                    self.walk(name, &[])?;
                }
                let Some(attribute) = self.attribute(step)? else { return Ok(Walked::Waiting) };
                self.descend(&mut places, attribute, false)?;
                continue;
            };
            loop {
                let Decision { way, declined } = decisions.next().cloned().unwrap_or_default();
                let ways = self.ways(&places, arcs, *repeats)?;
                let is_declined = |way: Way| declined.iter().any(|&other| self.current(other) == way);
                let Some(way) = way.map(|way| self.current(way)) else {
                    return Ok(Walked::Undecided(
                        ways.into_iter().filter(|&way| !is_declined(way)).collect(),
                    ));
                };
                if is_declined(way) {
                    return Err(Skip::Unsettled("two choices of an uncertain step that become one").into());
                }
                // Members that arrive later can take a way away again.
                if !ways.contains(&way) {
                    return Ok(Walked::Waiting);
                }
                let Way::Take(index, picked) = way else { break };
                self.cross(&mut places, &arcs[index], picked, *repeats)?;
                if !repeats {
                    break;
                }
            }
        }
        let each = places.each.into_iter().map(|place| place.value).collect();
        Ok(Walked::To(Values { each, distributed: places.distributed }))
    }

    /// The value of a path of attributes that meets no set.
    fn plain(&mut self, term: &Term) -> Result<Option<Id>, Stop> {
        let mut value = self.start(term);
        for step in &term.path {
            match step {
                Move::Attribute(name) if !self.store.distributes(value, name) => {
                    value = self.store.make(value, name)?
                }
                _ => return Ok(None),
            }
        }
        Ok(Some(value))
    }

    fn current(&self, way: Way) -> Way {
        match way {
            Way::Take(index, picked) => Way::Take(index, picked.map(|id| self.store.find(id))),
            Way::LeaveLoop => way,
        }
    }

    fn ways(&self, places: &Values<Place>, arcs: &[Arc], in_loop: bool) -> Result<Vec<Way>, Skip> {
        let mut ways = Vec::from_iter(in_loop.then_some(Way::LeaveLoop));
        for (index, arc) in arcs.iter().enumerate() {
            let mut is_everywhere = true;
            for place in &places.each {
                if arc.picks() {
                    let neighbours = self.neighbours(place.value, arc)?;
                    if places.distributed && !neighbours.is_empty() {
                        return Err(Skip::Unsettled("a structure that is picked for each member of a set"));
                    }
                    ways.extend(neighbours.into_iter().map(|picked| Way::Take(index, Some(picked))));
                } else if in_loop {
                    let values = self.values(place.value, &[Move::Attribute(arc.attribute)])?.each;
                    is_everywhere &= values.into_iter().all(|value| self.defined(value).is_some());
                }
            }
            ways.extend((!arc.picks() && is_everywhere).then_some(Way::Take(index, None)));
        }
        Ok(ways)
    }

    fn cross(
        &mut self,
        places: &mut Values<Place>,
        arc: &'a Arc,
        picked: Option<Id>,
        in_loop: bool,
    ) -> Result<(), Stop> {
        let ends = match picked {
            Some(picked) => {
                let (place, from) = (places.each[0].clone(), places.each[0].value);
                places.each = vec![place.step(from, picked, in_loop)?];
                vec![arc.ends(from, picked)]
            }
            None => self.descend(places, arc.attribute, in_loop)?,
        };
        self.crossings.extend(ends.into_iter().map(|(owner, value)| Crossing { arc, in_loop, owner, value }));
        Ok(())
    }

    /// Moves each place to the value of `attribute`, and gives each owner with its value.
    fn descend(
        &mut self,
        places: &mut Values<Place>,
        attribute: Name,
        in_loop: bool,
    ) -> Result<Vec<(Id, Id)>, Stop> {
        let mut ends = Vec::new();
        for place in std::mem::take(&mut places.each) {
            places.distributed |= self.store.distributes(place.value, attribute);
            for owner in self.store.distribute(place.value, attribute)? {
                let value = self.store.make(owner, attribute)?;
                places.each.push(place.clone().step(owner, value, in_loop)?);
                ends.push((owner, value));
            }
        }
        Ok(ends)
    }
}
