//! Random schemata.

use super::dice::*;
use super::grammar::*;

/// The features of independent choices.
const OPTIONS: [Name; 4] = ["F", "G", "H", "NUM"];

const RESTRICTED: [Name; 4] = ["NUM", "CASE", "SUBJ", "PRED"];

impl Dice {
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
            define(self.loose(&FUNCTIONS), down)
        } else if self.uses(Device::Subsumption, 25) {
            let other = Base::Up.at(&FUNCTIONS[..self.pick(&[0, 1, 1])]);
            let (general, specific) = if self.chance(70) { (down, other) } else { (other, down) };
            Schema::Relation(general, Relation::Subsume, specific)
        } else if self.uses(Device::Restriction, 25) {
            self.restriction(Base::Up.at(&[]), down, &RESTRICTED)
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
        } else if depth < 2 && self.uses(Device::Conditionals, 30) {
            Schema::Conditional(Box::new(self.constraint(1)), Box::new(self.schema(2)))
        } else if self.uses(Device::AtomSets, 45) {
            let owner = self.structure();
            self.persons(owner)
        } else if self.uses(Device::Precedence, 30) {
            let sides = (self.structure(), self.ending(&FUNCTIONS));
            self.precedence(sides.0, sides.1)
        } else if self.uses(Device::Constraints, 45) {
            self.constraint(0)
        } else if self.uses(Device::Marks, 35) {
            self.marked()
        } else if self.uses(Device::Subsumption, 20) {
            // A structure that subsumes a part of itself has no end, so the two mostly lie side by side.
            let (general, specific) = self.pick(&[("SUBJ", "OBJ"), ("SUBJ", "COMP"), ("OBJ", "COMP")]);
            Schema::Relation(self.base().at(&[general]), Relation::Subsume, self.base().at(&[specific]))
        } else if self.uses(Device::Restriction, 20) {
            let sides = (self.structure(), self.ending(&FUNCTIONS));
            self.restriction(sides.0, sides.1, &RESTRICTED)
        } else if self.uses(Device::Forms, 8) {
            let owner = self.structure();
            self.predicate(owner)
        } else if self.uses(Device::Sharing, 45) {
            self.sharing()
        } else {
            let feature = self.loose(&FEATURES);
            self.assignment(feature)
        }
    }

    pub fn assignment(&mut self, feature: Designator) -> Schema {
        let atom = self.atom(&feature);
        define(feature, atom)
    }

    pub fn restriction(&mut self, left: Designator, right: Designator, attributes: &[Name]) -> Schema {
        let without = self.several(attributes, 25);
        let other = if self.chance(35) { self.several(attributes, 25) } else { without.clone() };
        Schema::Restriction([(left, without), (right, other)])
    }

    /// Something about the set of atoms that is the `PERS` of `owner`.
    pub fn persons(&mut self, owner: Designator) -> Schema {
        let set = owner.then(Step::Attribute("PERS"));
        let atoms = Base::Atoms(["A", "B"].into_iter().filter(|_| self.chance(55)).collect()).at(&[]);
        match self.pick(&[0, 0, 0, 1, 1, 2, 3, 4, 5, 6]) {
            0 => define(set, atoms),
            1 => Schema::Relation(Base::Atom(self.pick(&["A", "B"])).at(&[]), Relation::Member, set),
            2 => Schema::Relation(set, Relation::Constrain, atoms),
            3 => Schema::Not(vec![define(set, atoms)]),
            4 => Schema::Relation(set, Relation::Subset, atoms),
            5 => Schema::Relation(set, Relation::Subset, self.ending(&["PERS"])),
            _ => Schema::Not(vec![Schema::Relation(set, Relation::Subset, self.ending(&["PERS"]))]),
        }
    }

    pub fn precedence(&mut self, one: Designator, other: Designator) -> Schema {
        let (first, second) = if self.chance(60) { (one, other) } else { (other, one) };
        let precedence = Schema::Relation(first, Relation::Precede, second);
        if self.chance(25) { Schema::Not(vec![precedence]) } else { precedence }
    }

    /// An optimality mark, which is mostly one of two choices.
    pub fn marked(&mut self) -> Schema {
        let mark = Schema::Mark(self.pick(&MARKS));
        match self.pick(&[0, 1, 1, 2]) {
            0 => mark,
            1 => Schema::Or(vec![vec![mark], vec![Schema::Mark(self.pick(&MARKS))]]),
            _ => Schema::Or(vec![vec![mark, self.assignment(Base::Up.at(&["NUM"]))], Vec::new()]),
        }
    }

    /// Disjunctions about different features of `owner`, or something that depends on some of them.
    pub fn choices(&mut self, owner: &Designator) -> Vec<Schema> {
        let feature = |name| owner.clone().then(Step::Attribute(name));
        let value = |name, atom| define(feature(name), Base::Atom(atom).at(&[]));
        let (one, other) = (self.pick(&OPTIONS), self.pick(&OPTIONS));
        vec![match self.pick(&[0, 0, 0, 0, 0, 0, 1, 2, 3, 4]) {
            1 => Schema::Relation(
                feature(one),
                self.pick(&[Relation::Constrain, Relation::Weak]),
                Base::Atom("SG").at(&[]),
            ),
            2 => Schema::Not(vec![value(one, "SG"), value(other, "PL")]),
            3 => define(feature(one), feature(other)),
            4 => Schema::Or(vec![vec![value(one, "SG"), value(other, "SG")], vec![value(one, "PL")]]),
            _ => {
                let choice = |name| Schema::Or(vec![vec![value(name, "SG")], vec![value(name, "PL")]]);
                return self.several(&OPTIONS, 30).into_iter().map(choice).collect();
            }
        }]
    }

    /// A demand on the features of `target`.
    pub fn agreement(&mut self, target: Designator) -> Schema {
        let [number, case] = FEATURES.map(|name| target.clone().then(Step::Attribute(name)));
        let feature = if self.chance(60) { number.clone() } else { case.clone() };
        let atom = self.atom(&feature);
        if self.uses(Device::Conditionals, 40) {
            Schema::Conditional(Box::new(self.assignment(number)), Box::new(self.assignment(case)))
        } else if self.uses(Device::Constraints, 65) {
            match self.pick(&[0, 1, 2, 3, 3, 3, 3, 3, 4]) {
                0 => Schema::Relation(feature, Relation::Constrain, atom),
                1 => Schema::Not(vec![define(feature, atom)]),
                2 => Schema::Exists(feature),
                3 => {
                    let (first, second) = (self.assignment(number), self.assignment(case));
                    Schema::Not(vec![first, if self.chance(35) { Schema::Not(vec![second]) } else { second }])
                }
                _ => Schema::Not(vec![self.named_predicate(target, Relation::Define)]),
            }
        } else if self.uses(Device::Disjunction, 50) {
            Schema::Or(vec![vec![self.assignment(number)], vec![self.assignment(case)]])
        } else {
            define(feature, atom)
        }
    }

    /// A test of the name of `owner`'s predicate.
    fn named_predicate(&mut self, owner: Designator, relation: Relation) -> Schema {
        let (pred, name) = (owner.then(Step::Attribute("PRED")), self.pick(&["P", "Q"]));
        if relation != Relation::Weak && self.chance(30) {
            let form = Form { name, thematic: Vec::new(), nonthematic: Vec::new() };
            Schema::Relation(pred, relation, Base::Form(form).at(&[]))
        } else {
            Schema::Relation(pred.then(Step::Attribute("FN")), relation, Base::Atom(name).at(&[]))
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
        let left = self.loose(kind);
        if self.chance(70) { define(left, right) } else { define(right, left) }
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
            let owner = self.structure();
            return self.named_predicate(owner, relation);
        }
        let kind = self.kind();
        match self.pick(&[0, 0, 1, 1, 1, 2]) {
            0 => Schema::Exists(self.loose(kind)),
            1 => {
                let feature = self.loose(&FEATURES);
                let atom = self.atom(&feature);
                // A weak constraint holds on any path that is undefined, which these nearly always have.
                let is_open = matches!(feature.base, Base::Outer(..))
                    || feature.path.iter().any(|step| !step.arcs().is_empty());
                Schema::Relation(feature, if is_open { strict } else { relation }, atom)
            }
            _ => {
                let right = if kind == FUNCTIONS { self.structure() } else { self.ending(kind) };
                Schema::Relation(self.ending(kind), relation, right)
            }
        }
    }
}
