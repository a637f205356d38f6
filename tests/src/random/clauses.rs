//! Random grammars of clauses. Their sentences are deeper and more often grammatical than a tangle's, so
//! that coordination, control and long paths meet.

use super::dice::*;
use super::grammar::*;

fn up(attributes: &[Name]) -> Designator {
    Base::Up.at(attributes)
}

fn down() -> Designator {
    Base::Down.at(&[])
}

fn optional(right: Right) -> Right {
    Right::Repeat(Box::new(right), 0, Some(1))
}

/// A subject, an object and a complement clause each have their own category of verb.
pub fn grammar(dice: &mut Dice) -> Grammar {
    let mut clauses = Clauses { dice, grammar: Grammar::default() };
    clauses.rules();
    clauses.entries();
    clauses.grammar
}

struct Clauses<'a> {
    dice: &'a mut Dice,
    grammar: Grammar,
}

impl Clauses<'_> {
    fn rule(&mut self, mother: Name, daughters: Vec<Right>) {
        self.grammar.rules.push((mother, Right::Sequence(daughters)));
    }

    /// A daughter with these schemata, and now and then another.
    fn daughter(&mut self, category: Name, mut schemata: Vec<Schema>) -> Right {
        self.dice.has_down = !schemata.is_empty();
        schemata.extend(self.dice.chance(4).then(|| self.dice.schema(0)));
        Right::Daughter(Daughter::new(Symbol::Category(category), schemata))
    }

    fn function(&mut self, category: Name, function: Name) -> Right {
        let mut schemata = vec![define(up(&[function]), down())];
        if category == "NP" && self.dice.chance(30) {
            let case = Base::Atom(if function == "OBJ" { "OBJ" } else { "COMP" });
            schemata.push(define(Base::Down.at(&["CASE"]), case.at(&[])));
        }
        self.daughter(category, schemata)
    }

    fn rules(&mut self) {
        let clause = vec![self.function("NP", "SUBJ"), self.daughter("VP", vec![])];
        self.rule(START, clause);
        let mut noun = vec![self.daughter("N", vec![])];
        if self.dice.has(Device::Sets) {
            let adjunct = Schema::Relation(down(), Relation::Member, up(&["ADJ"]));
            let adjunct = optional(self.daughter("A", vec![adjunct]));
            noun.push(adjunct);
        }
        self.rule("NP", noun);
        let (has_gaps, object) = (self.dice.has(Device::Uncertainty), self.function("NP", "OBJ"));
        for (verb, complement) in [
            ("V", None),
            ("VT", Some(if has_gaps { optional(object) } else { object })),
            ("VC", Some(self.function(START, "COMP"))),
            ("VX", Some(self.function("VP", "COMP"))),
        ] {
            let head = self.daughter(verb, vec![]);
            self.rule("VP", [head].into_iter().chain(complement).collect());
        }
        if has_gaps {
            self.extraction();
        }
        if self.dice.has(Device::Restriction) {
            let auxiliary = self.daughter("AUX", vec![]);
            let restriction = self.dice.restriction(up(&[]), down(), &FEATURES);
            let verb = self.daughter("VP", vec![restriction]);
            self.rule("VP", vec![auxiliary, verb]);
        }
        if self.dice.has(Device::Coordination) {
            for category in self.dice.several(&[START, "VT", "VP", "NP"], 45) {
                self.coordination(category);
            }
        }
    }

    fn extraction(&mut self) {
        let steps = [Step::Star(self.dice.arcs(&["COMP"])), Step::Either(self.dice.arcs(&["SUBJ", "OBJ"]))];
        let gap = Designator { base: Base::Up, path: steps.into() };
        let schemata = match self.dice.pick(&[0, 1, 2]) {
            _ if self.dice.has(Device::Discourse) => {
                self.grammar.discourse.push("TOPIC");
                vec![define(up(&["TOPIC"]), down()), Schema::Or(vec![vec![define(gap, down())], Vec::new()])]
            }
            0 => vec![define(gap, down())],
            1 => vec![define(up(&["TOPIC"]), down()), define(gap, down())],
            _ => vec![define(up(&["TOPIC"]), down()), define(up(&["TOPIC"]), gap)],
        };
        let mother = self.dice.pick(&[START, START, "VP"]);
        let mut daughters = vec![self.daughter("NP", schemata), self.daughter(mother, vec![])];
        if self.dice.chance(30) {
            daughters.reverse();
        }
        self.rule(mother, daughters);
    }

    /// A flat or a nesting rule, with or without a conjunction.
    fn coordination(&mut self, category: Name) {
        let mut member = vec![Schema::Relation(down(), Relation::Member, up(&[]))];
        if category == "NP" && self.dice.has(Device::AtomSets) {
            member.push(Schema::Relation(Base::Down.at(&["PERS"]), Relation::Subset, up(&["PERS"])));
            self.grammar.nondistributives.push("PERS");
        }
        let conjunct = if category == "NP" && self.dice.chance(30) { "N" } else { category };
        // What the first conjunct says of the set has to wait for the members that follow.
        let mut early = member.clone();
        if self.dice.uses(Device::Uncertainty, 25) {
            let path = up(&[]).then(Step::Star(self.dice.arcs(&["SUBJ", "COMP"])));
            early.push(self.dice.assignment(path.then(Step::Attribute("F"))));
        } else if self.dice.chance(15) {
            early.push(self.dice.agreement(up(if category == "NP" { &[] } else { &["SUBJ"] })));
        }
        let first = self.daughter(conjunct, early);
        let mut daughters =
            vec![if self.dice.chance(40) { Right::Repeat(Box::new(first), 1, None) } else { first }];
        let is_plural = category == "NP" && self.dice.chance(50);
        let number = Vec::from_iter(is_plural.then(|| define(up(&["NUM"]), Base::Atom("PL").at(&[]))));
        let symbol = if self.dice.chance(35) { Symbol::Literal("and") } else { Symbol::Empty };
        daughters.push(Right::Daughter(Daughter::new(symbol, number)));
        daughters.push(self.daughter(conjunct, member));
        self.rule(category, daughters);
        if is_plural && self.dice.chance(90) {
            self.grammar.nondistributives.push("NUM");
        }
    }

    fn entries(&mut self) {
        let words: [(Name, Name, &[Name]); 9] = [
            ("n", "N", &[]),
            ("m", "N", &[]),
            ("o", "N", &[]),
            ("v", "V", &["SUBJ"]),
            ("w", "V", &["SUBJ"]),
            ("t", "VT", &["SUBJ", "OBJ"]),
            ("c", "VC", &["SUBJ", "COMP"]),
            ("x", "VX", &["SUBJ", "COMP"]),
            ("a", "A", &[]),
        ];
        for (word, category, functions) in words {
            let thematic = functions.iter().map(|function| up(&[function])).collect();
            let form = Form { name: self.dice.pick(&["P", "Q"]), thematic, nonthematic: Vec::new() };
            let mut schemata = vec![define(up(&["PRED"]), Base::Form(form).at(&[]))];
            if category == "VX" {
                let is_copied = self.dice.has(Device::Subsumption);
                let relation = if is_copied { Relation::Subsume } else { Relation::Define };
                schemata.push(Schema::Relation(up(&["SUBJ"]), relation, up(&["COMP", "SUBJ"])));
            }
            schemata.extend(self.features(functions));
            self.grammar.entries.push(Entry { word, category, schemata });
        }
        if self.dice.has(Device::Restriction) {
            let schemata = self.features(&[]);
            self.grammar.entries.push(Entry { word: "u", category: "AUX", schemata });
        }
    }

    /// What a word says of itself, of its functions and of what is around it.
    fn features(&mut self, functions: &[Name]) -> Vec<Schema> {
        let dice = &mut *self.dice;
        dice.has_down = false;
        let mut schemata = Vec::new();
        for feature in FEATURES {
            if dice.chance(if functions.is_empty() { 50 } else { 20 }) {
                schemata.push(dice.assignment(up(&[feature])));
            }
        }
        if !functions.is_empty() && dice.chance(55) {
            let function = dice.pick(functions);
            schemata.push(dice.agreement(up(&[function])));
        }
        if dice.uses(Device::InsideOut, if functions.is_empty() { 35 } else { 8 }) {
            let outer = dice.inside_out(Base::Up);
            schemata.push(match dice.pick(&[0, 0, 1, 2]) {
                0 => dice.agreement(outer),
                1 => Schema::Exists(outer),
                _ => define(up(&["ANTECEDENT"]), outer.then(Step::Attribute("SUBJ"))),
            });
        }
        if dice.uses(Device::AtomSets, 50) {
            schemata.push(dice.persons(up(&functions[..functions.len().min(1)])));
        }
        if let (&[one, other], true) = (functions, dice.uses(Device::Precedence, 70)) {
            schemata.push(dice.precedence(up(&[one]), up(&[other])));
        }
        if dice.uses(Device::Choices, 35) {
            let owner = up(&functions[..functions.len().min(dice.pick(&[0, 1]))]);
            schemata.extend(dice.choices(&owner));
        }
        if functions.is_empty() && dice.uses(Device::Subsumption, 40) {
            schemata.push(define(up(&["F"]), up(&[dice.pick(&["G", "NUM"])])));
        }
        schemata.extend(dice.uses(Device::Marks, 40).then(|| dice.marked()));
        schemata.extend(dice.chance(8).then(|| dice.schema(0)));
        schemata
    }
}
