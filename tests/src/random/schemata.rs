//! Random schemata.

use super::grammar::*;
use fastrand::Rng;

pub(super) const FUNCTIONS: [Name; 3] = ["SUBJ", "OBJ", "COMP"];
pub(super) const FEATURES: [Name; 2] = ["NUM", "CASE"];
const SETS: [Name; 2] = ["ADJ", "MOD"];

/// The devices that a grammar may use. Each grammar gets a few: one that has them all has few
/// grammatical sentences, and gives the compiler nothing to leave out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Device {
    Regular,
    Empty,
    Disjunction,
    Constraints,
    Forms,
    Sharing,
    Names,
    Sets,
    Coordination,
    Controllers,
    Uncertainty,
    /// Atoms, forms, sets and structures turn up in one another's places.
    Misuse,
}

pub(super) struct Dice {
    pub rng: Rng,
    devices: Vec<Device>,
    /// Whether the schemata being made may mention `↓`.
    pub has_down: bool,
}

pub(super) fn define(left: Designator, right: Designator) -> Schema {
    Schema::Relation(left, Relation::Define, right)
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        use Device::*;
        let mut rng = Rng::with_seed(seed);
        let odds = [
            (Regular, 50),
            (Empty, 35),
            (Disjunction, 50),
            (Constraints, 60),
            (Forms, 40),
            (Sharing, 45),
            (Names, 15),
            (Sets, 55),
            (Coordination, 20),
            (Controllers, 30),
            (Uncertainty, 20),
            (Misuse, 15),
        ];
        let devices = odds.iter().filter(|odds| rng.u32(..100) < odds.1).map(|odds| odds.0).collect();
        Dice { rng, devices, has_down: false }
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    pub fn has(&self, device: Device) -> bool {
        self.devices.contains(&device)
    }

    /// Whether to use `device` here.
    pub fn uses(&mut self, device: Device, percent: u32) -> bool {
        self.has(device) && self.chance(percent)
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.u32(..items.len() as u32) as usize]
    }

    pub fn some<T>(&mut self, counts: &[usize], mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.pick(counts)).map(|_| make(self)).collect()
    }

    fn attribute(&mut self, kind: &[Name]) -> Step {
        let any = ["SUBJ", "OBJ", "NUM", "ADJ", "PRED"];
        Step::Attribute(if self.uses(Device::Misuse, 15) { self.pick(&any) } else { self.pick(kind) })
    }

    fn base(&mut self) -> Base {
        if self.uses(Device::Sharing, 15) {
            Base::Local(self.pick(&["x", "x", "y"]))
        } else if self.has_down && self.chance(50) {
            Base::Down
        } else {
            Base::Up
        }
    }

    /// A designator for an f-structure.
    pub fn structure(&mut self) -> Designator {
        Designator {
            base: self.base(),
            path: self.some(&[0, 0, 0, 0, 1, 1, 1, 2], |dice| dice.attribute(&FUNCTIONS)),
        }
    }

    fn under(&mut self, mut structure: Designator, kind: &[Name]) -> Designator {
        structure.path.push(self.attribute(kind));
        structure
    }

    /// A designator that ends in an attribute of this kind.
    fn ending(&mut self, kind: &[Name]) -> Designator {
        let structure = self.structure();
        self.under(structure, kind)
    }

    /// A designator that may be uncertain, or have a step that a value names.
    fn loose(&mut self, kind: &[Name], is_test: bool) -> Designator {
        let first = if self.uses(Device::Uncertainty, 35) {
            match self.pick(&[0, 0, 1, 2, 3, 3, 4, 4, 5]) {
                0 => Step::Loop(vec![self.pick(&FUNCTIONS)]),
                1 => Step::Loop(vec!["COMP", "OBJ"]),
                3 if is_test => Step::Outward(self.pick(&FUNCTIONS)),
                4 if is_test && self.has(Device::Sets) => Step::Into(self.pick(&SETS)),
                5 if is_test && self.has(Device::Sets) => Step::OutOf(self.pick(&SETS)),
                2 | 3 => Step::Either(vec!["SUBJ", "OBJ"]),
                _ => Step::Loop(vec!["SUBJ"]),
            }
        } else if self.uses(Device::Names, 15) {
            Step::Named(self.base().at(&["CASE"]))
        } else if self.uses(Device::Coordination, 10) {
            Step::Attribute(self.pick(&SETS))
        } else {
            return self.ending(kind);
        };
        let start = Designator { base: self.base(), path: vec![first] };
        self.under(start, kind)
    }

    /// Two of the atoms are functions too, for the steps that a value names.
    fn atom(&mut self, feature: &Designator) -> Designator {
        let is_case = feature.path.last() == Some(&Step::Attribute("CASE"));
        Base::Atom(self.pick(if is_case { &["OBJ", "OBJ", "COMP"] } else { &["SG", "SG", "PL"] })).at(&[])
    }

    /// How a daughter hangs on its mother; nothing, for the default.
    pub fn attachment(&mut self) -> Option<Schema> {
        let down = Base::Down.at(&[]);
        Some(if self.uses(Device::Sets, 35) {
            let set = if self.chance(85) { self.under(Base::Up.at(&[]), &SETS) } else { self.ending(&SETS) };
            Schema::Relation(down, Relation::Member, set)
        } else if self.uses(Device::Coordination, 15) {
            Schema::Relation(down, Relation::Member, Base::Up.at(&[]))
        } else if self.uses(Device::Names, 20) {
            define(Designator { base: Base::Up, path: vec![Step::Named(Base::Down.at(&["CASE"]))] }, down)
        } else if self.uses(Device::Uncertainty, 15) {
            define(self.loose(&FUNCTIONS, false), down)
        } else if self.uses(Device::Sharing, 10) {
            define(self.structure(), down)
        } else {
            match self.pick(&[0, 0, 0, 0, 0, 1, 1, 2, 3, 3]) {
                0 => define(self.under(Base::Up.at(&[]), &FUNCTIONS), down),
                1 => define(Base::Up.at(&[]), down),
                2 => define(down.clone(), down),
                _ => return None,
            }
        })
    }

    /// An equation that gives `owner` a semantic form.
    pub fn predicate(&mut self, owner: Designator) -> Schema {
        let mut argument = |dice: &mut Self| {
            let from = if dice.chance(93) { owner.clone() } else { dice.structure() };
            let argument = dice.under(from, &FUNCTIONS);
            if dice.chance(10) { dice.under(argument, &FUNCTIONS) } else { argument }
        };
        let thematic = self.some(&[0, 0, 0, 0, 0, 0, 0, 0, 1, 1], &mut argument);
        let nonthematic = self.some(&[0, 0, 0, 0, 0, 0, 0, 0, 0, 1], &mut argument);
        let form = Form { name: self.pick(&["P", "Q"]), thematic, nonthematic };
        define(self.under(owner, &["PRED"]), Base::Form(form).at(&[]))
    }

    pub fn schema(&mut self, depth: u32) -> Schema {
        if depth < 2 && self.uses(Device::Disjunction, 25) {
            let conjunction = |dice: &mut Self| dice.some(&[1, 1, 2], |dice| dice.schema(depth + 1));
            let mut disjuncts = self.some(&[1, 2, 2, 2, 3], conjunction);
            disjuncts.resize(disjuncts.len().max(2), Vec::new());
            Schema::Or(disjuncts)
        } else if self.uses(Device::Constraints, 45) {
            self.constraint(0)
        } else if self.uses(Device::Forms, 8) {
            let owner = self.structure();
            self.predicate(owner)
        } else if self.uses(Device::Sharing, 45) {
            self.sharing()
        } else {
            let feature = self.loose(&FEATURES, false);
            let atom = self.atom(&feature);
            define(feature, atom)
        }
    }

    fn sharing(&mut self) -> Schema {
        if self.uses(Device::Sets, 25) {
            let member =
                if self.uses(Device::Misuse, 30) { Base::Atom("SG").at(&[]) } else { self.structure() };
            return Schema::Relation(member, Relation::Member, self.ending(&SETS));
        }
        let kind = self.kind();
        let right = if kind == FUNCTIONS { self.structure() } else { self.ending(kind) };
        define(self.loose(kind, false), right)
    }

    fn kind(&mut self) -> &'static [Name] {
        if self.uses(Device::Sets, 15) {
            &SETS
        } else if self.uses(Device::Forms, 15) {
            &["PRED"]
        } else {
            self.pick(&[&FUNCTIONS[..], &FEATURES])
        }
    }

    fn constraint(&mut self, depth: u32) -> Schema {
        // An equation below a negation is a test.
        let strict = if depth > 0 { Relation::Define } else { Relation::Constrain };
        let relation = self.pick(&[strict, strict, Relation::Weak]);
        if depth < 2 && self.chance(if depth == 0 { 45 } else { 10 }) {
            return Schema::Not(self.some(&[1, 1, 1, 2], |dice| dice.constraint(depth + 1)));
        }
        if depth == 1 && self.uses(Device::Disjunction, 15) {
            return Schema::Or(self.some(&[2], |dice| vec![dice.constraint(2)]));
        }
        if depth > 0 && self.uses(Device::Sets, 8) {
            return Schema::Relation(self.structure(), Relation::Member, self.ending(&SETS));
        }
        if self.uses(Device::Forms, 15) {
            let (mut pred, name) = (self.ending(&["PRED"]), self.pick(&["P", "Q"]));
            pred.path.push(Step::Attribute("FN"));
            return Schema::Relation(pred, relation, Base::Atom(name).at(&[]));
        }
        let kind = self.kind();
        match self.pick(&[0, 0, 1, 1, 1, 2]) {
            0 => Schema::Exists(self.loose(kind, true)),
            1 => {
                let feature = self.loose(&FEATURES, true);
                let atom = self.atom(&feature);
                // A weak constraint holds on any path that is undefined, which these nearly always have.
                let is_open =
                    !matches!(feature.path[0], Step::Attribute(_) | Step::Named(_) | Step::Either(_));
                Schema::Relation(feature, if is_open { strict } else { relation }, atom)
            }
            _ => {
                let right = if kind == FUNCTIONS { self.structure() } else { self.ending(kind) };
                Schema::Relation(self.ending(kind), relation, right)
            }
        }
    }
}
