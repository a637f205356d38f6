//! Following and setting attributes, against the input. Nothing is built: each step either finds its fact
//! there and notes it, or fails. Where the input leaves a choice, the step is run once for each answer.

use super::claims::{Claim, Slot};
use super::index::Index;
use super::input::{Input, Val};
use super::options::Options;
use super::outside::{Fail, Hidden, Kind, Store, Try};
use super::table::Table;
use crate::program::{MEMBER, Program, Symbol, attribute};

/// How deep added structures are told apart.
const ADDED_DEPTH: usize = 4;

/// Where an attribute leads.
pub(super) enum Found {
    Edge(u32),
    Value(Val),
    Slot(Slot),
    /// The holder is a set, and these values have the attribute in its place.
    Spread(Vec<Val>),
    /// To some value outside the input, of this kind.
    Unknown(Val),
    /// To a value that is not made yet. It can be kept if the holder is this structure of the store.
    Open(Val, Option<u32>),
    Missing,
}

/// The input, and all that schemata have been found to say beyond it.
pub(super) struct Paths<'a> {
    pub program: &'a Program,
    pub index: &'a Index,
    pub input: &'a mut Input,
    options: &'a Options,
    pub claims: Table<(Slot, Claim)>,
    pub lists: Table<Vec<Val>>,
    pub added: Table<Slot>,
    pub store: Store,
    /// The facts that the run in hand supplies, and its claims.
    pub facts: Vec<u32>,
    /// The forms whose names mattered to something other than their own entries.
    pub singled_out: Vec<u32>,
    /// A path has passed through a set.
    pub has_spread: bool,
    pub hidden: Hidden,
    pub work: usize,
    /// Each choice of the run in hand, with the number of its alternatives.
    choices: Vec<(usize, usize)>,
    next_choice: usize,
}

impl<'a> Paths<'a> {
    pub fn new(
        program: &'a Program,
        index: &'a Index,
        input: &'a mut Input,
        options: &'a Options,
        hidden: Hidden,
    ) -> Self {
        Paths {
            program,
            index,
            input,
            options,
            claims: Table::default(),
            lists: Table::default(),
            added: Table::default(),
            store: Store::default(),
            facts: Vec::with_capacity(32),
            singled_out: Vec::new(),
            has_spread: false,
            hidden,
            work: 0,
            choices: Vec::new(),
            next_choice: 0,
        }
    }

    pub fn choose(&mut self, alternatives: usize) -> Try<usize> {
        if alternatives <= 1 {
            return if alternatives == 1 { Ok(0) } else { Err(Fail) };
        } else if self.next_choice == self.choices.len() {
            self.choices.push((0, alternatives));
        }
        self.next_choice += 1;
        Ok(self.choices[self.next_choice - 1].0)
    }

    pub fn pick<T: Copy>(&mut self, alternatives: &[T]) -> Try<T> {
        self.work += alternatives.len();
        Ok(alternatives[self.choose(alternatives.len())?])
    }

    /// Moves on to the next combination of choices, if there is one.
    pub fn choose_again(&mut self) -> bool {
        self.next_choice = 0;
        while let Some((taken, alternatives)) = self.choices.pop() {
            if taken + 1 < alternatives {
                self.choices.push((taken + 1, alternatives));
                return true;
            }
        }
        false
    }

    pub fn adds(&self, attribute: Symbol) -> bool {
        !self.options.adds_nothing() && self.options.adds(self.input.name(self.program, attribute))
    }

    pub fn adds_nothing(&self) -> bool {
        self.options.adds_nothing()
    }

    /// Some value inside an added attribute.
    pub fn unnamed(&self) -> Val {
        if self.adds(self.program.known.pred) { Val::Void } else { Val::Unnamed }
    }

    /// Some value inside an outside one, of which nothing else is known.
    pub fn part_of(&mut self, outside: Val) -> Val {
        match outside {
            Val::Added(_) => self.unnamed(),
            Val::Void | Val::Unnamed | Val::Empty => outside,
            _ => self.store.add(Kind::Blank, self.store.get(outside).is_some_and(|outer| outer.is_isolated)),
        }
    }

    /// Decides whether a blank value is a node of the input, and which.
    #[inline]
    pub fn decide(&mut self, value: Val) -> Try<Val> {
        self.decide_holder(value, None)
    }

    /// The same for a value that is to have an attribute.
    #[inline]
    pub fn decide_holder(&mut self, value: Val, attribute: Option<Symbol>) -> Try<Val> {
        let value = self.store.find(value);
        let Val::Outer(node) = value else { return Ok(value) };
        if self.store.0[node as usize].kind == Kind::Blank {
            let guess = match attribute {
                _ if self.store.0[node as usize].is_isolated => value,
                None => self.guess(value)?,
                Some(attribute) => {
                    let values: Vec<Val> = [value].into_iter().chain(self.having(attribute)).collect();
                    self.pick(&values)?
                }
            };
            self.store.0[node as usize].kind = if guess == value { Kind::Apart } else { Kind::Merged(guess) };
        }
        Ok(self.store.find(value))
    }

    #[inline]
    pub fn lookup(&mut self, holder: Val, attribute: Symbol) -> Found {
        self.work += 1;
        if let Val::Node(node) = holder
            && let Some(edge) = self.input.find(node, attribute)
            && !self.distributes(node, attribute)
        {
            return Found::Edge(edge);
        }
        self.lookup_other(holder, attribute)
    }

    /// The nodes of the input that a path may leave by this attribute.
    pub fn having(&mut self, attribute: Symbol) -> impl Iterator<Item = Val> {
        (0..self.input.nodes.len() as u32).map(Val::Node).filter(move |&node| self.may_have(node, attribute))
    }

    pub fn may_have(&mut self, holder: Val, attribute: Symbol) -> bool {
        match self.lookup(holder, attribute) {
            Found::Spread(holders) => holders.into_iter().all(|holder| self.may_have(holder, attribute)),
            found => !matches!(found, Found::Missing),
        }
    }

    pub fn distributes(&self, node: u32, attribute: Symbol) -> bool {
        self.input.node(node).is_set() && !self.program.is(attribute, attribute::NONDISTRIBUTIVE)
    }

    fn lookup_other(&mut self, holder: Val, attribute: Symbol) -> Found {
        let (program, slot) = (self.program, Found::Slot(Slot { holder, attribute }));
        let may_add = attribute != program.known.pred || self.adds(attribute);
        match holder {
            _ if program.is(attribute, attribute::INTERNAL) => Found::Unknown(Val::Void),
            Val::Node(node) if self.input.node(node).form.is_some() => self.part_of_form(node, attribute),
            Val::Node(node) if self.distributes(node, attribute) => Found::Spread(self.conjuncts(node)),
            Val::Node(_) if self.adds(attribute) => slot,
            Val::Each(list) => Found::Spread(self.lists[list].clone()),
            Val::Added(_) if may_add => slot,
            Val::Outer(node) => {
                let outer = &self.store.0[node as usize];
                match (outer.kind, &outer.base) {
                    (Kind::Merged(value), _) => self.lookup(self.store.find(value), attribute),
                    (Kind::Blank | Kind::Form, _) => Found::Open(holder, None),
                    (_, Some((base, except)))
                        if !except.contains(&attribute) || self.distributes(*base, attribute) =>
                    {
                        self.lookup(Val::Node(*base), attribute)
                    }
                    _ => match outer.edges.iter().find(|edge| edge.0 == attribute) {
                        Some(edge) => Found::Value(self.store.find(edge.1)),
                        None => Found::Open(holder, Some(node)),
                    },
                }
            }
            Val::Void => Found::Unknown(holder),
            Val::Unnamed if may_add => Found::Unknown(holder),
            Val::Empty if program.is(attribute, attribute::PROJECTION) => Found::Unknown(Val::Void),
            _ => Found::Missing,
        }
    }

    /// The value of an attribute that is [`Found::Open`].
    fn open(&mut self, holder: Val, node: Option<u32>, attribute: Symbol) -> Val {
        match node {
            Some(node) => self.store.edge(node, attribute),
            None => self.part_of(holder),
        }
    }

    fn part_of_form(&mut self, node: u32, attribute: Symbol) -> Found {
        let (known, Some(form)) = (&self.program.known, &self.input.node(node).form) else {
            return Found::Missing;
        };
        if attribute == known.name {
            self.singled_out.extend((!self.singled_out.contains(&node)).then_some(node));
            return Found::Value(Val::Atom(form.name));
        } else if self.program.is(attribute, attribute::PROJECTION) {
            return Found::Open(Val::Node(node), None);
        }
        let (thematic, others) = form.arguments.split_at(form.thematic);
        let mut parts = known.thematic.iter().zip(thematic).chain(known.nonthematic.iter().zip(others));
        parts.find(|part| *part.0 == attribute).and_then(|part| *part.1).map_or(Found::Missing, Found::Value)
    }

    /// The members of a set, with those of the sets among them in their place.
    fn conjuncts(&mut self, set: u32) -> Vec<Val> {
        let (mut sets, mut next, mut found) = (vec![set], 0, Vec::new());
        while let Some(&set) = sets.get(next) {
            next += 1;
            for edge in self.input.node(set).members() {
                self.work += 1 + sets.len() / 8;
                match self.input.edge(edge).value {
                    Val::Node(node) if self.input.node(node).is_set() => {
                        sets.extend((!sets.contains(&node)).then_some(node));
                    }
                    member => found.push(member),
                }
            }
        }
        found
    }

    /// The value of an attribute, if it is settled.
    pub fn peek(&mut self, holder: Val, attribute: Symbol) -> Try<Option<Val>> {
        Ok(match self.lookup(holder, attribute) {
            Found::Edge(edge) => Some(self.input.edge(edge).value),
            Found::Value(value) => Some(value),
            Found::Slot(slot) => self.settled(slot),
            Found::Spread(holders) => {
                self.has_spread = true;
                let mut values = holders.into_iter().map(|holder| self.peek(holder, attribute).transpose());
                return values.find_map(|value| value).transpose();
            }
            Found::Open(holder, node) => Some(self.open(holder, node, attribute)),
            Found::Unknown(_) => None,
            Found::Missing => return Err(Fail),
        })
    }

    /// Goes through an attribute on a defining path.
    pub fn follow(&mut self, holder: Val, attribute: Symbol) -> Try<Val> {
        match self.lookup(holder, attribute) {
            Found::Edge(edge) => {
                self.facts.push(edge);
                Ok(self.input.edge(edge).value)
            }
            Found::Value(value) => Ok(value),
            Found::Slot(slot) => {
                if let Some(value) = self.settled(slot) {
                    return Ok(value);
                }
                let mut values = self.aliases(slot, false);
                values.push(self.added_value(slot));
                let value = self.pick(&values)?;
                self.claim(slot, if value.is_outside() { Claim::Enters } else { Claim::Wants(value) })?;
                Ok(value)
            }
            Found::Spread(holders) => {
                self.has_spread = true;
                let mut values = Vec::new();
                for holder in holders {
                    match self.follow(holder, attribute)? {
                        Val::Each(list) => values.extend(&self.lists[list]),
                        value => values.push(value),
                    }
                }
                values.sort_unstable();
                values.dedup();
                Ok(match values[..] {
                    [] => self.part_of(holder),
                    [value] => value,
                    _ => Val::Each(self.lists.number(values)),
                })
            }
            Found::Open(holder, node) => Ok(self.open(holder, node, attribute)),
            Found::Unknown(value) => Ok(value),
            Found::Missing => Err(Fail),
        }
    }

    /// Any node of the input, or else `outside`.
    pub fn guess(&mut self, outside: Val) -> Try<Val> {
        let choice = self.choose(self.input.nodes.len() + 1)?;
        Ok(choice.checked_sub(1).map_or(outside, |node| Val::Node(node as u32)))
    }

    /// `(holder attribute) = value`.
    pub fn assign(&mut self, holder: Val, attribute: Symbol, value: Val, is_instance: bool) -> Try {
        match self.lookup(holder, attribute) {
            Found::Edge(edge) => self.supply(edge, value, is_instance),
            Found::Value(known) => self.store.unify(known, value),
            Found::Slot(slot) => {
                let value = self.store.find(value);
                if is_instance {
                    self.claim(slot, Claim::Instantiates)?;
                }
                if value != Val::Empty && !self.may_hold(slot, value) {
                    return Err(Fail);
                }
                self.claim(slot, if value.is_outside() { Claim::MayGive } else { Claim::Gives(value) })
            }
            Found::Spread(holders) => {
                self.has_spread = true;
                holders.into_iter().try_for_each(|holder| self.assign(holder, attribute, value, is_instance))
            }
            Found::Open(holder, node) => {
                let known = self.open(holder, node, attribute);
                self.store.unify(known, value)
            }
            Found::Unknown(_) => Ok(()),
            Found::Missing => Err(Fail),
        }
    }

    fn supply(&mut self, number: u32, value: Val, is_instance: bool) -> Try {
        let edge = self.input.edge(number);
        self.store.unify(edge.value, value)?;
        self.facts.extend(edge.instance.filter(|_| is_instance).map(|instance| instance.0));
        self.facts.push(number);
        Ok(())
    }

    /// The structure of the input that an outside one is a restriction of.
    fn base(&self, value: Val) -> Option<Val> {
        self.store.get(value)?.base.as_ref().map(|base| Val::Node(base.0))
    }

    /// The members of a set of the input; `None` for a value outside it.
    pub fn members(&self, set: Val) -> Option<Vec<Val>> {
        match self.store.find(set) {
            Val::Node(node) => {
                Some(self.input.node(node).members().map(|edge| self.input.edge(edge).value).collect())
            }
            Val::Each(list) => self.lists[list].iter().find_map(|&set| self.members(set)),
            Val::Outer(_) => self.members(self.base(set)?),
            Val::Atom(_) | Val::Empty => Some(Vec::new()),
            _ => None,
        }
    }

    /// `member ∈ set`.
    pub fn add_member(&mut self, member: Val, set: Val) -> Try {
        let member = self.store.find(member);
        match self.store.find(set) {
            Val::Node(node) => {
                let mut edges = self.input.node(node).members();
                self.work += edges.len();
                let edge = match member.is_outside() {
                    true => edges.start + self.choose(edges.len())? as u32,
                    false => edges.find(|&edge| self.input.edge(edge).value == member).ok_or(Fail)?,
                };
                self.supply(edge, member, false)
            }
            Val::Each(list) => {
                self.lists[list].clone().into_iter().try_for_each(|set| self.add_member(member, set))
            }
            Val::Outer(_) if let Some(base) = self.base(set) => self.add_member(member, base),
            // The set hands its attributes to the member.
            Val::Outer(_) => {
                let member = self.decide(member)?;
                if !member.is_outside() {
                    self.hidden.add(MEMBER);
                }
                self.supply_all(member);
                Ok(())
            }
            Val::Atom(_) | Val::Empty => Err(Fail),
            _ => Ok(()),
        }
    }

    /// The structures of the input that have this value under the attribute.
    pub fn holders(&mut self, value: Val, attribute: Symbol) -> Vec<Val> {
        self.work += self.input.edges.len() / 4;
        let edges = self.input.edges.iter().filter(|edge| edge.attribute == attribute && edge.value == value);
        let mut holders: Vec<Val> = edges.map(|edge| Val::Node(edge.holder)).collect();
        if let Val::Added(added) = value {
            holders.extend(
                Some(self.added[added]).filter(|slot| slot.attribute == attribute).map(|slot| slot.holder),
            );
        }
        holders
    }

    /// Whether a structure that the input does not show may have this value under the attribute.
    pub fn may_be_held_unseen(&mut self, value: Val, attribute: Symbol) -> bool {
        !matches!(value, Val::Node(_))
            || !self.adds_nothing()
            || Some(attribute) == self.program.known.phi
            || attribute != MEMBER && self.program.is(attribute, attribute::INTERNAL)
            || self.hidden.has(attribute)
    }

    /// Notes every edge that `value` leads to.
    pub fn supply_all(&mut self, value: Val) {
        let (mut pending, mut seen) = (vec![value], vec![false; self.input.nodes.len()]);
        let mut outers = Vec::new();
        while let Some(value) = pending.pop() {
            match self.store.find(value) {
                Val::Node(node) if !std::mem::replace(&mut seen[node as usize], true) => {
                    self.facts.extend(self.input.node(node).edges.clone());
                    pending
                        .extend(self.input.node(node).edges.clone().map(|edge| self.input.edge(edge).value));
                }
                Val::Each(list) => pending.extend(&self.lists[list]),
                Val::Outer(node) if !outers.contains(&node) => {
                    outers.push(node);
                    pending.extend(self.base(value));
                    pending.extend(self.store.0[node as usize].edges.iter().map(|edge| edge.1));
                }
                _ => {}
            }
            self.work += 1;
        }
    }

    fn claims_of(&self, slot: Slot) -> impl Iterator<Item = Claim> {
        let claims = self.facts.iter().filter_map(|fact| fact.checked_sub(self.input.facts));
        claims.map(|claim| self.claims[claim]).filter(move |claim| claim.0 == slot).map(|claim| claim.1)
    }

    /// The value that the run in hand has taken the slot to have.
    pub fn settled(&self, slot: Slot) -> Option<Val> {
        self.claims_of(slot).find_map(|claim| match claim {
            Claim::Gives(value) | Claim::Wants(value) => Some(value),
            _ => None,
        })
    }

    pub fn claim(&mut self, slot: Slot, claim: Claim) -> Try {
        self.work += self.facts.len();
        if self.claims_of(slot).any(|earlier| earlier.excludes(claim)) {
            return Err(Fail);
        }
        // What reaches a slot by another name or by copying goes unseen, so there a want is not checked.
        let is_seen = !self.index.copies && (!self.program.devices.gaps || !slot.holder.is_outside());
        for claim in [claim].into_iter().chain((claim.is_want() && !is_seen).then_some(Claim::MayGive)) {
            self.facts.push(self.input.facts + self.claims.number((slot, claim)));
        }
        Ok(())
    }

    /// If only the holder's own `PRED` can govern the slot: those of its arguments that are no function yet.
    fn spare_arguments(&self, slot: Slot) -> Option<Vec<Val>> {
        let (program, input) = (self.program, &*self.input);
        if !program.is(slot.attribute, attribute::LOCALLY_GOVERNED) || !program.devices.forms {
            return None;
        }
        let pred = match slot.holder {
            Val::Node(holder) => input.find(holder, program.known.pred).map(|edge| (holder, edge)),
            _ => None,
        };
        let Some((holder, pred)) = pred else { return (!self.adds(program.known.pred)).then(Vec::new) };
        let mut spare: Vec<Val> =
            input.form(input.edge(pred).value)?.arguments.iter().flatten().copied().collect();
        for edge in input.node(holder).edges.clone().map(|edge| input.edge(edge)) {
            let place = spare.iter().position(|&argument| argument == edge.value);
            if let Some(place) = place
                .filter(|_| edge.attribute != MEMBER && program.is(edge.attribute, attribute::GOVERNABLE))
            {
                spare.remove(place);
            }
        }
        Some(spare)
    }

    fn may_hold(&self, slot: Slot, value: Val) -> bool {
        let is_defined = match value {
            Val::Node(node) => self.input.node(node).is_defined,
            _ => !value.is_outside(),
        };
        !is_defined || self.spare_arguments(slot).is_none_or(|spare| !spare.is_empty())
    }

    /// The nodes of the input that may be the slot's value. `is_shared` says that it has a second name.
    pub fn aliases(&mut self, slot: Slot, is_shared: bool) -> Vec<Val> {
        if let Some(spare) = self.spare_arguments(slot) {
            return spare;
        }
        let is_shared = is_shared || self.index.is_aliased(slot.attribute);
        let nodes =
            (0..).zip(&self.input.nodes).filter(|(_, node)| is_shared || node.is_orphan && node.holders == 0);
        nodes.map(|(node, _)| Val::Node(node)).collect()
    }

    /// The slot's value, where that is no node of the input.
    pub fn added_value(&mut self, slot: Slot) -> Val {
        let holder =
            |slot: &Slot| if let Val::Added(added) = slot.holder { Some(self.added[added]) } else { None };
        if self.spare_arguments(slot).is_some_and(|spare| spare.is_empty()) {
            Val::Empty
        } else if self.index.is_aliased(slot.attribute)
            || std::iter::successors(Some(slot), holder).count() > ADDED_DEPTH
        {
            self.unnamed()
        } else {
            Val::Added(self.added.number(slot))
        }
    }
}
