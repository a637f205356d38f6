//! Guessing a value, when no pending schema can run without one.

use super::claims::{Claim, Slot};
use super::evaluate::{Evaluator, Pending, Place};
use super::input::Val;
use super::outside::{Kind, Try};
use super::paths::Found;
use super::schemata::each_designator;
use crate::program::{Base, SchemaKind};

impl<'a> Evaluator<'a> {
    pub fn guess(&mut self) -> Try {
        // A restriction says where the attributes of a new structure are, so it goes first.
        self.pending.sort_by_key(|pending| !matches!(pending, Pending::Schema(SchemaKind::Restrict(..))));
        if self.bindings.down.is_none() && self.pending.iter().any(|&pending| self.mentions(pending).0) {
            return self.guess_down();
        }
        let awaited = self.pending.iter().find_map(|pending| match pending {
            Pending::Schema(schema) => {
                self.awaited(schema).map(|variable| (variable, self.first_step(schema, variable)))
            }
            Pending::Equation(..) => None,
        });
        if let Some((variable, next)) = awaited {
            return self.resolve_holder(Place::Variable(variable), next).map(drop);
        }
        match self.pending.remove(0) {
            Pending::Equation(left, right) => self.guess_equation(left, right),
            Pending::Schema(schema @ SchemaKind::Concat(parts, whole)) => {
                self.concat(schema, parts, whole, true)
            }
            pending => self.attempt(pending),
        }
    }

    /// Whether it mentions `↓`, and whether it mentions any other structure.
    fn mentions(&self, pending: Pending<'a>) -> (bool, bool) {
        let (mut down, mut other) = (false, false);
        match pending {
            Pending::Schema(schema) => {
                each_designator(self.paths.program, schema, &mut |part| match part.base {
                    Base::Down => down = true,
                    Base::Up
                    | Base::Local(_)
                    | Base::Controller(..)
                    | Base::Controllee(_)
                    | Base::Node
                    | Base::Mother => other = true,
                    _ => {}
                })
            }
            Pending::Equation(left, right) => {
                down = [left, right].iter().any(|side| matches!(side, Place::Variable(Base::Down)));
                other = true;
            }
        }
        (down, other)
    }

    /// The slots that a place stands for, or else the outside value that it has.
    fn open(&mut self, place: Place<'a>) -> (Vec<Slot>, Option<Val>) {
        match place {
            Place::Member(set) => (Vec::new(), Some(self.paths.part_of(set))),
            Place::Attribute(holder, attribute) => match self.paths.lookup(holder, attribute) {
                Found::Slot(slot) => (vec![slot], None),
                Found::Unknown(outside) => (Vec::new(), Some(outside)),
                Found::Spread(holders) => {
                    let slots = holders
                        .into_iter()
                        .flat_map(|holder| self.open(Place::Attribute(holder, attribute)).0);
                    (slots.collect(), None)
                }
                _ => (Vec::new(), None),
            },
            _ => (Vec::new(), None),
        }
    }

    pub fn guess_down(&mut self) -> Try {
        let is_shared = self.links + self.memberships > 1 || self.may_be_shared();
        let attachment = self.pending.iter().enumerate().find_map(|(index, pending)| match *pending {
            Pending::Equation(
                Place::Variable(Base::Down),
                place @ (Place::Attribute(..) | Place::Member(_)),
            )
            | Pending::Equation(
                place @ (Place::Attribute(..) | Place::Member(_)),
                Place::Variable(Base::Down),
            ) => Some((index, place)),
            _ => None,
        });
        let (slots, outside) = attachment.map_or((Vec::new(), None), |(_, place)| self.open(place));
        let is_linked = self.site.in_domain
            || !self.controls.is_empty()
            || self.paths.index.defines_nodes
            || self.pending.iter().any(|&pending| self.mentions(pending) == (true, true));
        let is_named = |pending: &Pending| matches!(pending, Pending::Schema(SchemaKind::Define(left, right)) if [left, right].iter().any(|side| matches!(side.base, Base::Named(..))));
        let is_void =
            matches!(self.bindings.up, Val::Void | Val::Unnamed | Val::Empty) && !self.site.in_domain;
        let down = if let (Some(&slot), Some((index, _))) = (slots.first(), attachment) {
            let mut values = self.paths.aliases(slot, is_shared);
            values.push(if slots.len() == 1 { self.paths.added_value(slot) } else { self.paths.unnamed() });
            let down = self.paths.pick(&values)?;
            if !is_shared && matches!(down, Val::Node(node) if self.paths.input.node(node).holders > 0) {
                // Some other schema must be what makes the two one.
                self.pending.remove(index);
                slots.iter().try_for_each(|&slot| self.paths.claim(slot, Claim::Wants(down)))?;
            }
            down
        } else if let Some(outside @ (Val::Void | Val::Unnamed | Val::Empty)) = outside {
            if is_shared && !is_void { self.paths.guess(outside)? } else { outside }
        } else if is_void {
            Val::Void
        } else if !self.paths.adds_nothing()
            && matches!(self.bindings.up, Val::Node(_))
            && self.pending.iter().any(is_named)
        {
            // The attribute that it is the value of may be an added one.
            self.paths.guess(self.paths.unnamed())?
        } else if !is_linked || self.is_isolated() && !self.site.in_domain {
            self.paths.store.add(Kind::Apart, true)
        } else {
            let may_be_shown = self.links + self.memberships > 0 || self.may_be_shared();
            self.paths.store.add(if may_be_shown { Kind::Blank } else { Kind::Apart }, false)
        };
        self.paths.decide(down).map(|down| self.bindings.down = Some(down))
    }

    /// An equation of which neither side is known.
    fn guess_equation(&mut self, left: Place<'a>, right: Place<'a>) -> Try {
        let (left, right) = if matches!(left, Place::Form(_)) { (right, left) } else { (left, right) };
        let ((slots, outside), (more, other)) = (self.open(left), self.open(right));
        if let (Some(slot), false) = (slots.first(), more.is_empty())
            && let Some(atoms) = self.paths.index.domain(slot.attribute)
        {
            let atom = atoms.get(self.paths.choose(atoms.len() + 1)?);
            let claim = atom.map_or(Claim::RefusesAny, |&atom| Claim::Gives(Val::Atom(atom)));
            return slots.iter().chain(&more).try_for_each(|&slot| self.paths.claim(slot, claim));
        }
        let is_form = matches!(right, Place::Form(_));
        let is_meta = |place| matches!(place, Place::Variable(Base::Controller(..) | Base::Controllee(_)));
        let value = match (slots.first(), outside.or(other)) {
            (Some(slot), _) if is_form && !self.paths.index.is_aliased(slot.attribute) => Val::Void,
            (_, Some(outside)) if !is_meta(left) && !is_meta(right) => outside,
            _ => self.blank(),
        };
        self.write(right, value, false)?;
        self.write(left, value, is_form && !slots.is_empty() && self.paths.store.find(value).is_outside())
    }
}
