//! A tangle of random rules and entries. There are so few categories that recursion of every kind comes by itself.

use super::dice::*;
use super::grammar::*;

const PHRASAL: [Name; 3] = [START, "T", "U"];
const LEXICAL: [Name; 3] = ["X", "Y", "Z"];

pub fn grammar(dice: &mut Dice) -> Grammar {
    let (phrasal, lexical) = (&PHRASAL[..dice.pick(&[1, 2, 2, 3, 3])], &LEXICAL[..dice.pick(&[1, 2, 2, 3])]);
    let density = dice.pick(&[10, 25, 25, 45]);
    Maker { dice, phrasal, lexical, density }.grammar()
}

pub(super) struct Maker<'a> {
    pub dice: &'a mut Dice,
    pub phrasal: &'static [Name],
    pub lexical: &'static [Name],
    /// The odds, in percent, of each further schema on a daughter.
    pub density: u32,
}

/// A star over this never has a pass, and the compiler takes no governable functions from such a form.
fn is_empty_with_form(right: &Right) -> bool {
    let has_form = |schemata| designators(schemata).iter().any(|d| matches!(d.base, Base::Form(_)));
    right.daughters().iter().any(|daughter| daughter.symbol == Symbol::Empty && has_form(&daughter.schemata))
}

impl Maker<'_> {
    fn grammar(mut self) -> Grammar {
        let mut grammar = Grammar::default();
        for &category in self.phrasal {
            let symbol = Symbol::Category(self.dice.pick(self.lexical));
            let ground = match self.dice.chance(60) {
                true => Daughter::new(symbol, Vec::new()),
                false => self.annotated(symbol),
            };
            grammar.rules.push((category, Right::Daughter(ground)));
            for _ in 0..self.dice.pick(&[1, 1, 2]) {
                let right = self.right(&grammar);
                grammar.rules.push((category, right));
            }
        }
        if self.dice.uses(Device::Coordination, 70) {
            grammar.rules.push(self.coordination());
        }
        if self.dice.uses(Device::Empty, 35) {
            self.hidden_recursion(&mut grammar);
        }
        if self.dice.has(Device::Controllers) {
            grammar.crossing = self.dice.pick(&[0, 0, 1, 2]);
            for _ in 0..self.dice.pick(&[1, 2, 2]) {
                self.dependency(&mut grammar);
            }
        }
        for index in 0..self.dice.pick(&[4, 5, 6, 7]) {
            let entry = self.entry(index, &grammar);
            grammar.entries.push(entry);
        }
        if self.dice.has(Device::Forms) {
            for _ in 0..self.dice.pick(&[1, 2, 2]) {
                self.valence(&mut grammar);
            }
        }
        if self.dice.uses(Device::Forms, 60) || self.dice.chance(3) {
            grammar.governable = Some(FUNCTIONS.into_iter().filter(|_| self.dice.chance(35)).collect());
        }
        grammar
    }

    pub fn category(&mut self) -> Name {
        let categories = if self.dice.chance(60) { self.phrasal } else { self.lexical };
        self.dice.pick(categories)
    }

    pub fn schemata(&mut self, has_down: bool, odds: u32) -> Vec<Schema> {
        self.dice.has_down = has_down;
        let mut schemata = Vec::new();
        for _ in 0..2 {
            if self.dice.chance(odds) {
                schemata.push(self.dice.schema(0));
            }
        }
        schemata
    }

    pub fn annotated(&mut self, symbol: Symbol) -> Daughter {
        let is_category = matches!(symbol, Symbol::Category(_));
        let mut schemata = self.schemata(is_category, self.density);
        if is_category {
            let mut attachment = self.dice.attachment();
            if self.dice.uses(Device::Disjunction, 15) {
                let both = attachment.clone().zip(self.dice.attachment());
                attachment = both.map(|(one, other)| Schema::Or(vec![vec![one], vec![other]])).or(attachment);
            }
            let at = if self.dice.chance(70) { 0 } else { schemata.len() };
            schemata.splice(at..at, attachment);
        }
        Daughter { symbol, bounding: is_category && self.dice.uses(Device::Controllers, 10), schemata }
    }

    pub fn daughter(&mut self) -> Daughter {
        let symbol = if self.dice.uses(Device::Empty, 15) {
            Symbol::Empty
        } else if self.dice.chance(12) {
            Symbol::Literal(self.dice.pick(&WORDS))
        } else {
            Symbol::Category(self.category())
        };
        self.annotated(symbol)
    }

    fn right(&mut self, grammar: &Grammar) -> Right {
        // Daughters that were used before give two routes to one string, within a rule and across rules.
        let mut earlier: Vec<Daughter> =
            grammar.rules.iter().flat_map(|rule| rule.1.daughters()).cloned().collect();
        if self.dice.uses(Device::Empty, 25) {
            return Right::Daughter(self.annotated(Symbol::Empty));
        }
        Right::Sequence(
            (0..self.dice.pick(&[1, 2, 2, 2, 2, 3])).map(|_| self.part(&mut earlier, 0)).collect(),
        )
    }

    fn part(&mut self, earlier: &mut Vec<Daughter>, depth: u32) -> Right {
        if depth < 2 && self.dice.uses(Device::Regular, 35) {
            let mut part = |maker: &mut Self| maker.part(earlier, depth + 1);
            return match self.dice.pick(&[0, 0, 1, 2, 2, 2, 2]) {
                0 => Right::Union(vec![part(self), part(self)]),
                1 => Right::Sequence(vec![part(self), part(self)]),
                _ => {
                    let (optional, star) = ((0, Some(1)), (0, None));
                    let counts =
                        [optional, optional, optional, star, star, (1, None), (0, Some(2)), (2, Some(2))];
                    let (least, most) = self.dice.pick(&counts);
                    let inner = part(self);
                    let most = most.or(is_empty_with_form(&inner).then_some(1));
                    Right::Repeat(Box::new(inner), least, most)
                }
            };
        }
        if self.dice.uses(Device::Regular, 20) {
            let back = self.dice.pick(&[1, 1, 2, 3]).min(earlier.len());
            return Right::Daughter(earlier[earlier.len() - back].clone());
        }
        earlier.push(self.daughter());
        Right::Daughter(earlier[earlier.len() - 1].clone())
    }

    fn entry(&mut self, index: usize, grammar: &Grammar) -> Entry {
        if let Some(last) = grammar.entries.last().filter(|_| index >= WORDS.len() && self.dice.chance(10)) {
            return last.clone();
        }
        let word = WORDS.get(index).copied().unwrap_or_else(|| self.dice.pick(&WORDS));
        let categories = if self.dice.chance(10) { self.phrasal } else { self.lexical };
        let category = self.lexical.get(index).copied().unwrap_or_else(|| self.dice.pick(categories));
        let mut schemata = self.schemata(false, self.density + 25);
        if self.dice.uses(Device::Names, 60) {
            schemata
                .push(define(Base::Up.at(&["CASE"]), Base::Atom(self.dice.pick(&["OBJ", "COMP"])).at(&[])));
        }
        if self.dice.uses(Device::Forms, 80) {
            schemata.push(self.dice.predicate(Base::Up.at(&[])));
        }
        if self.dice.uses(Device::Subsumption, 15) {
            let [one, other] = FEATURES.map(|feature| Base::Up.at(&["SUBJ", feature]));
            schemata.extend(self.dice.chance(40).then(|| define(Base::Up.at(&["COMP", "NUM"]), one.clone())));
            schemata.push(define(one, other));
            schemata.push(Schema::Relation(
                Base::Up.at(&["SUBJ"]),
                Relation::Subsume,
                Base::Up.at(&["COMP"]),
            ));
        }
        if self.dice.uses(Device::Choices, 50) {
            schemata.extend(self.dice.choices(&Base::Up.at(&[])));
        }
        Entry { word, category, schemata }
    }
}
