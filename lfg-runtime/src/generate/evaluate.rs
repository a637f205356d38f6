//! Runs an annotation or an entry against the input, and gives each way in which it can hold there.
//!
//! The schemata whose variables are bound run first, and bind others. What is then still open is guessed.

use super::budget::Budget;
use super::claims::Claim;
use super::constraints::{Bindings, End, OffPath, Tester};
use super::input::Val;
use super::outside::{Fail, Frame, Kind, Try};
use super::paths::{Found, Paths};
use super::schemata::{adds_member, each_designator, is_bare};
use crate::LimitError;
use crate::program::{
    Base, CategoryId, Designator, Form, MEMBER, PathId, RouteStep, Schema, SchemaKind, Symbol, Test, Way,
    attribute,
};

/// A controller, or what a controllee asks of one. `None` fits anything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Controller {
    pub subscript: Option<Symbol>,
    pub value: Option<Val>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Control {
    /// With the label of its roots.
    Controller(Controller, Option<CategoryId>),
    Controllee(Controller),
    Link(Option<CategoryId>),
}

/// Where schemata are run.
#[derive(Clone, Copy, Default)]
pub(super) struct Site {
    pub has_daughter: bool,
    pub is_entry: bool,
    /// A controller is open, through which the daughter may come to share its f-structure.
    pub in_domain: bool,
    /// A controller is open here.
    pub is_controlled: bool,
    /// All that ties the daughter to the rest is that a part of it is a member.
    pub is_tied_by_member: bool,
}

/// A side of an equation, followed up to its last step.
#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    Value(Val),
    Instance(Symbol),
    Variable(&'a Base),
    Attribute(Val, Symbol),
    Member(Val),
    Form(&'a Form),
}

#[derive(Clone, Copy)]
pub(super) enum Pending<'a> {
    Schema(&'a SchemaKind),
    Equation(Place<'a>, Place<'a>),
}

pub(super) struct Evaluator<'a> {
    pub paths: Paths<'a>,
    pub bindings: Bindings,
    pub controls: Vec<Control>,
    pub marks: Vec<u32>,
    pub site: Site,
    pub pending: Vec<Pending<'a>>,
    tests: Vec<&'a Test>,
    /// How many equations have `↓` for one side, and how many schemata make it a member.
    pub links: u32,
    pub memberships: u32,
    part_as_member: Option<Val>,
    /// How many values of the store were there before the run.
    inherited: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(paths: Paths<'a>) -> Self {
        Evaluator {
            paths,
            bindings: Bindings { up: Val::Void, down: None, stem: None, locals: Vec::new() },
            controls: Vec::new(),
            marks: Vec::new(),
            site: Site::default(),
            pending: Vec::new(),
            tests: Vec::new(),
            links: 0,
            memberships: 0,
            part_as_member: None,
            inherited: 0,
        }
    }

    /// Calls `found` for each way to run the schemata, with the facts in order. It gives the bytes that it keeps.
    pub fn each_way(
        &mut self,
        schemata: &'a [Schema],
        (up, stem, frame): (Val, Option<Val>, &Frame),
        site: Site,
        budget: &mut Budget,
        found: &mut dyn FnMut(&mut Self) -> usize,
    ) -> Result<(), LimitError> {
        (self.site, self.inherited) = (site, frame.store.0.len());
        loop {
            (self.bindings.up, self.bindings.down, self.bindings.stem) = (frame.up.unwrap_or(up), None, stem);
            self.paths.store.0.clone_from(&frame.store.0);
            self.bindings.locals.clone_from(&frame.locals);
            (self.links, self.memberships, self.part_as_member) = (0, 0, None);
            self.paths.facts.clear();
            self.controls.clear();
            self.marks.clear();
            self.pending.clear();
            self.tests.clear();
            if self.run(schemata).and_then(|()| self.finish()).is_ok() {
                self.paths.facts.sort_unstable();
                self.paths.facts.dedup();
                self.paths.hidden.add_all(&self.paths.store, self.paths.index.copies);
                budget.keep(found(self))?;
            }
            budget.spend(8 + 2 * std::mem::take(&mut self.paths.work))?;
            if !self.paths.choose_again() {
                return Ok(());
            }
        }
    }

    fn run(&mut self, schemata: &'a [Schema]) -> Try {
        let program = self.paths.program;
        for schema in schemata {
            let is_down = |side| is_bare(side, &Base::Down);
            match &schema.kind {
                SchemaKind::Choose(disjuncts) => {
                    let chosen = &disjuncts[self.paths.choose(disjuncts.len())?];
                    crate::deep(|| self.run(chosen))?;
                    continue;
                }
                SchemaKind::Require(test) => {
                    self.require(&schema.kind, test)?;
                    continue;
                }
                SchemaKind::Define(left, right) if left == right && is_down(left) => continue,
                SchemaKind::Define(left, right) if is_down(left) || is_down(right) => {
                    let is_membership = adds_member(program, left) || adds_member(program, right);
                    *(if is_membership { &mut self.memberships } else { &mut self.links }) += 1;
                }
                SchemaKind::Member(member, _) if is_down(member) => self.memberships += 1,
                _ => {}
            }
            self.attempt(Pending::Schema(&schema.kind))?;
        }
        Ok(())
    }

    /// Tests what can be tested now, so that a wrong disjunct is not combined with the later ones.
    fn require(&mut self, schema: &'a SchemaKind, test: &'a Test) -> Try {
        let (program, mut is_ready) = (self.paths.program, self.paths.adds_nothing());
        each_designator(program, schema, &mut |designator| match designator.base {
            Base::Controller(..) | Base::Controllee(_) => self.control(&designator.base, None),
            ref base => is_ready &= !is_variable(base) || self.bindings.get(base).is_some(),
        });
        if is_ready {
            return self.test(test, None);
        }
        self.tests.push(test);
        Ok(())
    }

    fn test(&mut self, test: &Test, scope: Option<OffPath>) -> Try {
        let mut tester = Tester {
            paths: &mut self.paths,
            bindings: &self.bindings,
            is_disjunct: false,
            branches: 0,
            is_second: false,
        };
        if tester.may_be(true, test, scope)? { Ok(()) } else { Err(Fail) }
    }

    fn finish(&mut self) -> Try {
        while !self.pending.is_empty() {
            let before =
                (self.bindings.down, self.bindings.stem, self.bindings.locals.len(), self.paths.facts.len());
            self.paths.work += self.pending.len();
            for _ in 0..self.pending.len() {
                let pending = self.pending.remove(0);
                self.attempt(pending)?;
            }
            let after =
                (self.bindings.down, self.bindings.stem, self.bindings.locals.len(), self.paths.facts.len());
            if before == after && !self.pending.is_empty() {
                self.guess()?;
            }
        }
        if self.site.has_daughter && self.bindings.down.is_none() {
            self.guess_down()?;
        }
        self.bindings.down = self.bindings.down.map(|down| self.paths.decide(down)).transpose()?;
        while let Some(test) = self.tests.pop() {
            self.test(test, None)?;
        }
        // Nothing can make it one with the member that another daughter adds.
        let member = if self.memberships > 0 { self.bindings.down } else { self.part_as_member };
        if let Some(Val::Node(node)) = member
            && self.links == 0
            && !self.may_be_shared()
        {
            let member = self.paths.input.node(node);
            self.paths.facts.extend(member.resource.filter(|_| member.form.is_none()));
        }
        Ok(())
    }

    /// Whether the daughter itself may give its f-structure a second name.
    pub fn may_be_shared(&self) -> bool {
        self.site.in_domain
            || self.paths.index.aliases_up
            // It may be a part of itself, which a restriction then hands on.
            || self.paths.input.is_cyclic
            || self.paths.program.devices.gaps && !self.controls.is_empty()
            || self.paths.program.known.phi.is_some() && self.paths.index.defines_nodes
    }

    /// Runs a schema, or leaves it pending.
    pub fn attempt(&mut self, pending: Pending<'a>) -> Try {
        let schema = match pending {
            Pending::Equation(left, right) => return self.equate(left, right),
            Pending::Schema(schema) => schema,
        };
        while let Some(variable) = self.awaited(schema) {
            // A name for a structure that cannot be the input's need not wait for its value.
            let attribute = self.first_step(schema, variable).filter(|_| matches!(variable, Base::Local(_)));
            if !self.paths.adds_nothing()
                || attribute.is_none_or(|first| self.paths.having(first).next().is_some())
            {
                self.pending.push(pending);
                return Ok(());
            }
            self.resolve_holder(Place::Variable(variable), attribute)?;
        }
        match schema {
            SchemaKind::Define(left, right) => {
                let (left, right) = (self.place(left)?, self.place(right)?);
                return self.equate(left, right);
            }
            SchemaKind::Member(member, set) => {
                let is_sole = self.site.is_tied_by_member && member.base == Base::Down;
                let (member, set) = (self.place(member)?, self.value(set)?);
                self.equate(member, Place::Member(set))?;
                self.part_as_member = if is_sole { self.read(member)? } else { self.part_as_member };
            }
            SchemaKind::Subsume(general, specific) => {
                let (general, specific) = (self.value(general)?, self.value(specific)?);
                return self.subsume(general, specific, 0);
            }
            SchemaKind::Restrict(left, right, except) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                // The side that this run has made goes first, and gets the other for its base.
                let (left, right) = if left > right { (left, right) } else { (right, left) };
                let is_new = matches!(left, Val::Outer(node) if node as usize >= self.inherited && self.paths.store.0[node as usize].base.is_none());
                self.restrict(left, right, *except)?;
                if !is_new || right.is_outside() {
                    return self.restrict(right, left, *except);
                }
            }
            SchemaKind::Concat(parts, whole) => return self.concat(schema, parts, whole, false),
            SchemaKind::Link(roots) => self.controls.push(Control::Link(*roots)),
            SchemaKind::Mark(mark) if self.paths.program.marks[*mark as usize].nogood => return Err(Fail),
            SchemaKind::Mark(mark) => self.marks.push(*mark),
            SchemaKind::Require(_) | SchemaKind::Choose(_) => {}
        }
        Ok(())
    }

    /// A variable that must be bound before the schema can run.
    pub fn awaited(&self, schema: &'a SchemaKind) -> Option<&'a Base> {
        match schema {
            SchemaKind::Define(left, right) => self.start(left, false).or_else(|| self.start(right, false)),
            SchemaKind::Member(member, set) => self.start(member, false).or_else(|| self.start(set, true)),
            SchemaKind::Subsume(left, right) | SchemaKind::Restrict(left, right, _) => {
                self.start(left, true).or_else(|| self.start(right, true))
            }
            SchemaKind::Concat(parts, whole) => {
                parts.iter().chain([whole]).find_map(|part| self.start(part, false))
            }
            _ => None,
        }
    }

    /// The attribute by which a side of an equation leaves the variable.
    pub fn first_step(&self, schema: &SchemaKind, variable: &Base) -> Option<Symbol> {
        let (SchemaKind::Define(left, right) | SchemaKind::Member(left, right)) = schema else { return None };
        let sides = [left, right].into_iter().filter(|side| side.base == *variable);
        sides.filter_map(|side| self.paths.program.path(side.path).first().copied()).next()
    }

    /// The unbound variable that a designator starts from. One that stands alone counts only if `is_needed`.
    fn start(&self, designator: &'a Designator, is_needed: bool) -> Option<&'a Base> {
        match &designator.base {
            Base::Up | Base::Atom(_) => None,
            Base::Named(holder, name) => {
                crate::deep(|| self.start(holder, true).or_else(|| self.start(name, false)))
            }
            Base::Route(from, _) => crate::deep(|| self.start(from, true)),
            Base::Form(form) => {
                let mut parts = form.thematic.iter().chain(&form.nonthematic).flatten().chain([&form.name]);
                parts.find_map(|part| {
                    if part.base == Base::Up { None } else { crate::deep(|| self.start(part, false)) }
                })
            }
            base => Some(base).filter(|_| {
                (is_needed || designator.path != 0) && is_variable(base) && self.bindings.get(base).is_none()
            }),
        }
    }

    fn place(&mut self, designator: &'a Designator) -> Try<Place<'a>> {
        let mut place = match &designator.base {
            Base::Up => Place::Value(self.bindings.up),
            Base::Atom(atom) => Place::Value(Val::Atom(*atom)),
            Base::Instance(symbol) => Place::Instance(*symbol),
            Base::Form(form) => Place::Form(form),
            Base::Named(holder, name) => crate::deep(|| self.named(holder, name))?,
            Base::Route(from, route) => crate::deep(|| self.route(from, *route))?,
            Base::Mother | Base::Node if self.paths.program.known.phi.is_some() => Place::Value(self.blank()),
            Base::Mother | Base::Node => Place::Value(Val::Void),
            base => self.bindings.get(base).map_or(Place::Variable(base), Place::Value),
        };
        for &attribute in self.paths.program.path(designator.path) {
            place = Place::Attribute(self.resolve_holder(place, Some(attribute))?, attribute);
        }
        Ok(place)
    }

    fn value(&mut self, designator: &'a Designator) -> Try<Val> {
        let place = self.place(designator)?;
        self.resolve(place)
    }

    /// The value at a place, which is guessed if need be.
    pub fn resolve(&mut self, place: Place<'a>) -> Try<Val> {
        self.resolve_holder(place, None)
    }

    /// The same for a value that is to have the attribute `next`.
    pub fn resolve_holder(&mut self, place: Place<'a>, next: Option<Symbol>) -> Try<Val> {
        let value = match place {
            Place::Value(value) => return self.paths.decide_holder(value, next),
            Place::Instance(symbol) => return Ok(Val::Atom(symbol)),
            Place::Attribute(holder, attribute) => {
                let value = self.paths.follow(holder, attribute)?;
                return self.paths.decide_holder(value, next);
            }
            Place::Variable(base) if let Some(value) = self.bindings.get(base) => {
                return self.paths.decide_holder(value, next);
            }
            Place::Member(set) => self.some_member(set)?,
            Place::Variable(_) | Place::Form(_) => self.blank(),
        };
        let value = self.paths.decide_holder(value, next)?;
        self.write(place, value, false).map(|()| value)
    }

    /// A value that schemata at `↑` make, and may leave unattached.
    pub fn blank(&mut self) -> Val {
        match self.bindings.up {
            Val::Void | Val::Unnamed | Val::Empty => Val::Void,
            _ => self.paths.store.add(Kind::Blank, self.is_isolated()),
        }
    }

    pub fn is_isolated(&self) -> bool {
        !self.site.is_controlled && self.paths.store.get(self.bindings.up).is_some_and(|up| up.is_isolated)
    }

    fn some_member(&mut self, set: Val) -> Try<Val> {
        match self.paths.members(set) {
            Some(members) => self.paths.pick(&members),
            None => Ok(self.paths.part_of(set)),
        }
    }

    fn named(&mut self, holder: &'a Designator, name: &'a Designator) -> Try<Place<'a>> {
        let (path, holder, name) = (name.path, self.value(holder)?, self.place(name)?);
        let attribute = match self.read(name)? {
            Some(Val::Atom(attribute)) => attribute,
            Some(value) if !value.is_outside() => return Err(Fail),
            _ => {
                // It is one of the atoms that can stand there, or else an attribute of the input or none.
                let (program, input) = (self.paths.program, &*self.paths.input);
                let domain = program.path(path).last().and_then(|&last| self.paths.index.domain(last));
                let may_leave = domain.is_none() && holder.is_outside();
                let mut names =
                    domain.unwrap_or_else(|| input.edges.iter().map(|edge| edge.attribute).collect());
                names.sort_unstable();
                names.dedup();
                // A function can be added only for an argument that has none.
                let may_be_added = |name| {
                    !program.is(name, attribute::GOVERNABLE) || input.nodes.iter().any(|node| node.is_orphan)
                };
                let is_given = |name| input.edges.iter().any(|edge| edge.attribute == name);
                names.retain(|&name| {
                    name != MEMBER && (holder.is_outside() || is_given(name) || may_be_added(name))
                });
                let Some(&attribute) = names.get(self.paths.choose(names.len() + usize::from(may_leave))?)
                else {
                    self.write(name, Val::Void, false)?;
                    return Ok(Place::Value(self.paths.part_of(holder)));
                };
                attribute
            }
        };
        self.write(name, Val::Atom(attribute), false)?;
        Ok(Place::Attribute(holder, attribute))
    }

    fn route(&mut self, from: &'a Designator, route: u32) -> Try<Place<'a>> {
        let route = &self.paths.program.routes[route as usize];
        let mut captured = Vec::new();
        for capture in &route.captures {
            self.control(&capture.base, None);
            captured.push(self.bindings.get(&capture.base).map_or(End::Unknown, End::Value));
        }
        let (mut place, mut state, mut visited) = (Place::Value(self.value(from)?), 0, Vec::new());
        let (known, program) = (self.paths.store.0.len(), self.paths.program);
        let is_shown = |attribute| attribute == MEMBER || !program.is(attribute, attribute::INTERNAL);
        loop {
            let (steps, accepts) =
                (&route.states[state as usize].steps, route.states[state as usize].accepts);
            if accepts && (steps.is_empty() || self.paths.choose(2)? == 1) {
                return Ok(place);
            }
            let at = self.resolve(place)?;
            self.paths.work += 1 + visited.len() / 4;
            let key = (
                state,
                if matches!(at, Val::Outer(node) if node as usize >= known) { Val::Void } else { at },
            );
            if visited.contains(&key) {
                return Err(Fail);
            }
            visited.push(key);
            let step = self.next_step(at, steps)?;
            place = match step.way {
                // A loop outside the input is not followed: it may come out anywhere.
                Way::Attribute(attribute)
                    if step.repeats
                        && matches!(at, Val::Outer(_))
                        && matches!(self.paths.lookup(at, attribute), Found::Open(..) | Found::Value(_)) =>
                {
                    Place::Value(self.paths.part_of(at))
                }
                Way::Attribute(attribute) => Place::Attribute(at, attribute),
                Way::NewMember => Place::Member(at),
                Way::Member => Place::Value(self.some_member(at)?),
                Way::Outward(attribute) => {
                    let mut holders = self.paths.holders(at, attribute);
                    let unseen = self.paths.may_be_held_unseen(at, attribute);
                    match self.paths.choose(holders.len() + usize::from(unseen))? {
                        choice if choice < holders.len() => Place::Value(holders.swap_remove(choice)),
                        _ if self.paths.adds_nothing()
                            && (is_shown(attribute) && at != Val::Void || !at.is_outside()) =>
                        {
                            Place::Value(self.paths.store.add(Kind::Apart, false))
                        }
                        _ => Place::Value(self.blank()),
                    }
                }
            };
            if let Some(test) = &step.off_path {
                self.paths.has_spread = false;
                let target =
                    self.read(place)?.filter(|_| !self.paths.has_spread).map_or(End::Unknown, End::Value);
                let source = self.paths.bearer(at, step.way);
                self.test(test, Some(OffPath::along(step.way, source, target, &captured)))?;
                self.paths.has_spread = true;
            }
            state = step.target;
        }
    }

    /// Chooses among the steps that may lead somewhere, since each wrong choice costs a whole run.
    fn next_step(&mut self, at: Val, steps: &'a [RouteStep]) -> Try<&'a RouteStep> {
        let (paths, mut open) = (&mut self.paths, Vec::<&RouteStep>::new());
        let is_plain = |step: &RouteStep| matches!(step.way, Way::Outward(_)) && step.off_path.is_none();
        for step in steps {
            let is_open = match step.way {
                Way::Attribute(attribute) => paths.may_have(at, attribute),
                // Of the holders of an outside value nothing is known, so one way to them is as good as another.
                Way::Outward(_) if matches!(at, Val::Outer(_) | Val::Void) && is_plain(step) => {
                    !open.iter().any(|other| is_plain(other) && other.target == step.target)
                }
                Way::Outward(attribute) => {
                    paths.may_be_held_unseen(at, attribute) || !paths.holders(at, attribute).is_empty()
                }
                Way::Member | Way::NewMember => true,
            };
            open.extend(is_open.then_some(step));
        }
        paths.pick(&open)
    }

    #[inline]
    fn read(&mut self, place: Place<'a>) -> Try<Option<Val>> {
        Ok(match place {
            Place::Value(value) => Some(self.paths.store.find(value)),
            Place::Instance(symbol) => Some(Val::Atom(symbol)),
            Place::Variable(base) => self.bindings.get(base).map(|value| self.paths.store.find(value)),
            Place::Attribute(holder, attribute) => self.paths.peek(holder, attribute)?,
            Place::Member(_) | Place::Form(_) => None,
        })
    }

    pub fn write(&mut self, place: Place<'a>, value: Val, is_instance: bool) -> Try {
        match place {
            Place::Value(known) => return self.paths.store.unify(known, value),
            Place::Instance(symbol) => return self.paths.store.unify(Val::Atom(symbol), value),
            Place::Attribute(holder, attribute) => {
                return self.paths.assign(holder, attribute, value, is_instance);
            }
            Place::Member(set) => return self.paths.add_member(value, set),
            Place::Form(form) => return crate::deep(|| self.form(form, value)),
            Place::Variable(base) if let Some(known) = self.bindings.get(base) => {
                return self.paths.store.unify(known, value);
            }
            Place::Variable(Base::Down) => self.bindings.down = Some(value),
            Place::Variable(Base::Stem) if matches!(value, Val::Node(_) | Val::Each(_)) => return Err(Fail),
            Place::Variable(Base::Stem) => self.bindings.stem = Some(value),
            Place::Variable(&Base::Local(name)) => self.bindings.locals.push((name, value)),
            Place::Variable(base) => self.control(base, Some(value)),
        }
        Ok(())
    }

    fn control(&mut self, base: &Base, value: Option<Val>) {
        let value = value.and_then(|value| match self.paths.store.get(value) {
            Some(outer) => (outer.kind != Kind::Blank).then_some(Val::Void),
            None => Some(self.paths.store.find(value)),
        });
        let controller = |subscript| Controller { subscript: Some(subscript), value };
        match *base {
            Base::Controller(subscript, roots) => {
                self.controls.push(Control::Controller(controller(subscript), roots))
            }
            Base::Controllee(subscript) => self.controls.push(Control::Controllee(controller(subscript))),
            _ => {}
        }
    }

    fn equate(&mut self, left: Place<'a>, right: Place<'a>) -> Try {
        let known = match self.read(right)? {
            Some(value) if !value.is_outside() => Some(value),
            outside => self.read(left)?.or(outside),
        };
        let value = match (known, left, right) {
            (Some(value), ..) => value,
            (None, _, Place::Member(set)) | (None, Place::Member(set), _)
                if let Some(members) = self.paths.members(set) =>
            {
                self.paths.pick(&members)?
            }
            _ => {
                self.pending.push(Pending::Equation(left, right));
                return Ok(());
            }
        };
        self.write(left, value, matches!(right, Place::Instance(_)))?;
        self.write(right, value, matches!(left, Place::Instance(_)))
    }

    /// Makes the written form stand for `value`.
    fn form(&mut self, written: &'a Form, value: Val) -> Try {
        let arguments = written.thematic.iter().chain(&written.nonthematic);
        let value = self.paths.decide(value)?;
        let Val::Node(node) = value else {
            if !value.is_outside() || value == Val::Empty {
                return Err(Fail);
            }
            if let Val::Outer(node) = value
                && std::mem::replace(&mut self.paths.store.0[node as usize].kind, Kind::Form) == Kind::Form
            {
                return Err(Fail);
            }
            for argument in arguments.flatten().chain([&written.name]) {
                let place = self.place(argument)?;
                self.touch(place)?;
            }
            return Ok(());
        };
        let form = self.paths.input.form(value).ok_or(Fail)?;
        if (form.thematic, form.arguments.len()) != (written.thematic.len(), arguments.clone().count()) {
            return Err(Fail);
        }
        let (name, resource) = (form.name, self.paths.input.node(node).resource.ok_or(Fail)?);
        let place = self.place(&written.name)?;
        self.write(place, Val::Atom(name), false)?;
        if self.paths.facts.contains(&resource) {
            return Err(Fail);
        }
        self.paths.facts.push(resource);
        for (index, argument) in arguments.enumerate() {
            match (argument, self.paths.input.form(value).and_then(|form| form.arguments[index])) {
                (None, None) => {}
                (Some(argument), Some(value)) => {
                    self.paths.has_spread = false;
                    let place = self.place(argument)?;
                    self.read(place)?;
                    if self.paths.has_spread { self.touch(place)? } else { self.write(place, value, false)? }
                }
                _ => return Err(Fail),
            }
        }
        Ok(())
    }

    /// Makes a place, and says nothing of its value.
    pub fn touch(&mut self, place: Place<'a>) -> Try {
        match place {
            Place::Attribute(holder, attribute) => match self.paths.lookup(holder, attribute) {
                Found::Edge(edge) => self.paths.facts.push(edge),
                Found::Slot(slot) => self.paths.claim(slot, Claim::MayGive)?,
                Found::Spread(holders) => {
                    holders
                        .into_iter()
                        .try_for_each(|holder| self.touch(Place::Attribute(holder, attribute)))?;
                }
                Found::Missing => return Err(Fail),
                Found::Value(_) | Found::Unknown(_) | Found::Open(..) => {}
            },
            Place::Variable(Base::Down) => drop(self.resolve(place)?),
            Place::Variable(base) => self.control(base, None),
            Place::Form(_) | Place::Member(_) => drop(self.resolve(place)?),
            Place::Value(_) | Place::Instance(_) => {}
        }
        Ok(())
    }

    fn subsume(&mut self, general: Val, specific: Val, depth: usize) -> Try {
        let Val::Node(node) = general else {
            if general.is_outside() || matches!(general, Val::Each(_)) {
                self.paths.supply_all(specific);
                return Ok(());
            }
            return self.paths.store.unify(general, specific);
        };
        self.paths.work += 1;
        if general == specific {
            return Ok(());
        } else if specific.is_outside() {
            // What the outside structure gets, it may share with any part of the input.
            self.paths.supply_all(self.paths.input.root);
            return Ok(());
        } else if self.paths.input.form(general).is_some() {
            return Err(Fail);
        } else if depth > 3
            || !self.paths.adds_nothing()
            || self.paths.input.nodes.iter().any(|node| node.is_set())
        {
            self.paths.supply_all(specific);
            return Ok(());
        }
        for edge in self.paths.input.node(node).edges.clone() {
            let edge = *self.paths.input.edge(edge);
            if !self.paths.program.is(edge.attribute, attribute::PROJECTION) {
                let part = self.paths.follow(specific, edge.attribute)?;
                self.subsume(edge.value, part, depth + 1)?;
            }
        }
        Ok(())
    }

    /// Gives `to` all the attributes of `from` but some.
    fn restrict(&mut self, from: Val, to: Val, except: PathId) -> Try {
        let (input, except) = (&*self.paths.input, self.paths.program.path(except));
        let is_plain = |value| matches!(value, Val::Node(node) if !input.node(node).is_set());
        let is_new = |value| matches!(value, Val::Outer(node) if node as usize >= self.inherited);
        let edges = match (from, self.paths.store.get(from)) {
            _ if from == to => return Ok(()),
            (Val::Node(node), _) if is_plain(from) && is_plain(to) => input
                .node(node)
                .edges
                .clone()
                .map(|edge| (input.edge(edge).attribute, input.edge(edge).value))
                .collect(),
            // What is known of a value that this run has made is all that there is to it.
            (Val::Outer(node), Some(outer)) if is_new(from) && outer.base.is_none() => {
                let edges = outer.edges.clone();
                self.paths.store.0[node as usize].base = self.restricted(from, to, except)?;
                edges
            }

            (_, outer) => {
                let edges = outer.map_or(Vec::new(), |outer| outer.edges.clone());
                if !is_new(to) {
                    self.paths.supply_all(to);
                }
                edges
            }
        };
        let mut shared = edges.into_iter().filter(|edge| !except.contains(&edge.0));
        shared.try_for_each(|(attribute, value)| self.paths.assign(to, attribute, value, false))
    }

    /// The base that `part` gets from being a restriction of `whole`.
    fn restricted(&mut self, part: Val, whole: Val, except: &[Symbol]) -> Try<Option<(u32, Vec<Symbol>)>> {
        let (base, mut hidden) =
            match (whole, self.paths.store.get(whole).and_then(|outer| outer.base.clone())) {
                (Val::Node(node), _) => (node, Vec::new()),
                (_, Some(base)) => base,
                _ => return Ok(None),
            };
        for &attribute in hidden.iter().filter(|attribute| !except.contains(attribute)) {
            if let Some(value) = self.paths.peek(whole, attribute)? {
                self.paths.assign(part, attribute, value, false)?;
            }
        }
        hidden.extend(except);
        hidden.sort_unstable();
        hidden.dedup();
        Ok(Some((base, hidden)))
    }

    /// Joins the parts, or cuts the whole. If neither is known it waits, unless it `must` run.
    pub fn concat(
        &mut self,
        schema: &'a SchemaKind,
        parts: &'a [Designator],
        whole: &'a Designator,
        must: bool,
    ) -> Try {
        let (program, mut places) = (self.paths.program, Vec::new());
        let facts = self.paths.facts.len();
        for part in parts.iter().chain([whole]) {
            let place = self.place(part)?;
            let text = match self.read(place)? {
                Some(Val::Atom(atom)) => Some(self.paths.input.name(program, atom).to_owned()),
                _ => None,
            };
            places.push((place, text));
        }
        let Some((whole, text)) = places.pop() else { return Ok(()) };
        let joined: Option<String> = places.iter().map(|part| part.1.as_deref()).collect();
        let Some(text) = joined.or(text) else {
            if must {
                return places
                    .iter()
                    .map(|part| part.0)
                    .chain([whole])
                    .try_for_each(|place| self.touch(place));
            }
            self.paths.facts.truncate(facts);
            self.pending.push(Pending::Schema(schema));
            return Ok(());
        };
        self.paths.work += text.len();
        let mut rest = &text[..];
        for (index, (place, known)) in places.iter().enumerate() {
            let length = match known {
                Some(known) if rest.starts_with(known) => known.len(),
                Some(_) => return Err(Fail),
                None if index + 1 == places.len() => rest.len(),
                None => {
                    let cuts: Vec<usize> =
                        (0..=rest.len()).filter(|&cut| rest.is_char_boundary(cut)).collect();
                    self.paths.pick(&cuts)?
                }
            };
            let atom = Val::Atom(self.paths.input.symbol(program, &rest[..length]));
            self.write(*place, atom, false)?;
            rest = &rest[length..];
        }
        let atom = Val::Atom(self.paths.input.symbol(program, &text));
        if rest.is_empty() { self.write(whole, atom, false) } else { Err(Fail) }
    }
}

fn is_variable(base: &Base) -> bool {
    matches!(base, Base::Down | Base::Local(_) | Base::Stem)
}
