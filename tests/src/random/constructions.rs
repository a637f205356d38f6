//! Rules and entries that have to fit together, and that chance alone would seldom bring.

use super::dice::*;
use super::grammar::*;
use super::rules::Maker;

const SUBSCRIPTS: [Name; 3] = ["np", "np", "+wh"];

impl Maker<'_> {
    /// Adds a rule whose left recursion lies behind a daughter that may be empty.
    pub fn hidden_recursion(&mut self, grammar: &mut Grammar) {
        let (mother, empty) = (self.dice.pick(self.phrasal), self.dice.pick(self.lexical));
        grammar.rules.push((empty, Right::Daughter(self.annotated(Symbol::Empty))));
        let symbols =
            [Symbol::Category(empty), Symbol::Category(mother), Symbol::Literal(self.dice.pick(&WORDS))];
        grammar.rules.push((
            mother,
            Right::Sequence(symbols.map(|symbol| Right::Daughter(self.annotated(symbol))).into()),
        ));
    }

    /// Adds a rule with a head and its functions, and an entry that governs them.
    pub fn valence(&mut self, grammar: &mut Grammar) {
        let (head, first) = (self.dice.pick(self.lexical), self.dice.pick(&[0, 1]));
        let functions = &FUNCTIONS[first..first + self.dice.pick(&[1, 1, 2])];
        let mut parts = vec![Right::Daughter(Daughter::new(Symbol::Category(head), Vec::new()))];
        let mut form = Form { name: "P", thematic: Vec::new(), nonthematic: Vec::new() };
        for &function in functions {
            let path = if self.dice.chance(15) { vec![function, "OBJ"] } else { vec![function] };
            let mut schemata = vec![define(Base::Up.at(&path), Base::Down.at(&[]))];
            schemata.extend(self.schemata(true, self.density / 2));
            let mut part = Right::Daughter(Daughter::new(Symbol::Category(self.category()), schemata));
            if self.dice.chance(30) {
                part = Right::Repeat(Box::new(part), 0, Some(1));
            }
            parts.insert(self.dice.pick(&[0, parts.len()]), part);
            if self.dice.chance(75) { &mut form.thematic } else { &mut form.nonthematic }
                .push(Base::Up.at(&path));
        }
        let mother = if self.dice.chance(50) { START } else { self.dice.pick(self.phrasal) };
        grammar.rules.push((mother, Right::Sequence(parts)));
        let mut schemata = vec![define(Base::Up.at(&["PRED"]), Base::Form(form).at(&[]))];
        if let (&[controller, complement], true) = (functions, self.dice.uses(Device::Sharing, 50)) {
            schemata.push(define(Base::Up.at(&[complement, "SUBJ"]), Base::Up.at(&[controller])));
        }
        grammar.entries.push(Entry { word: self.dice.pick(&WORDS), category: head, schemata });
    }

    pub fn coordination(&mut self) -> (Name, Right) {
        let (mother, conjunct) = (self.dice.pick(self.phrasal), self.category());
        let mut conjunct = || {
            let mut schemata = vec![Schema::Relation(Base::Down.at(&[]), Relation::Member, Base::Up.at(&[]))];
            schemata.extend(self.schemata(true, self.density / 2));
            Right::Daughter(Daughter::new(Symbol::Category(conjunct), schemata))
        };
        let (first, last) = (conjunct(), conjunct());
        let first = if self.dice.chance(30) { Right::Repeat(Box::new(first), 1, None) } else { first };
        (mother, Right::Sequence(vec![first, last]))
    }

    /// Adds a rule with a controller, a place for its controllee, and perhaps a rule that links them.
    pub fn dependency(&mut self, grammar: &mut Grammar) {
        let (subscript, root) = (self.dice.pick(&SUBSCRIPTS), self.dice.pick(self.phrasal));
        let (mut filler, mut roots) = (self.daughter(), self.roots(root));
        let label = (roots.len() > 1 || self.dice.chance(70)).then_some(root);
        let bearer = if label.is_some() { &mut filler } else { &mut roots[0] };
        self.dice.has_down = matches!(bearer.symbol, Symbol::Category(_));
        let is_filler = self.dice.has_down && self.dice.chance(60);
        let controlled = if is_filler { Base::Down.at(&[]) } else { self.dice.structure() };
        bearer.schemata.push(self.perhaps(define(controlled, Base::Controller(subscript, label).at(&[]))));
        roots.insert(if self.dice.chance(80) { 0 } else { roots.len() }, filler);
        let mother = if self.dice.chance(60) { START } else { self.dice.pick(self.phrasal) };
        grammar.rules.push((mother, Right::Sequence(roots.into_iter().map(Right::Daughter).collect())));

        self.dice.has_down = false;
        let gap = if self.dice.chance(60) { Base::Up.at(&[]) } else { self.dice.structure() };
        let taking = vec![self.perhaps(define(gap, Base::Controllee(subscript).at(&[])))];
        let category = if self.dice.chance(40) { root } else { self.category() };
        match self.dice.pick(&[0, 0, 1, 2]) {
            0 => grammar.rules.push((category, Right::Daughter(Daughter::new(Symbol::Empty, taking)))),
            1 => grammar.entries.push(Entry { word: self.dice.pick(&WORDS), category, schemata: taking }),
            _ => {
                let mut bearer = self.daughter();
                bearer.schemata.extend(taking);
                grammar.rules.push((category, Right::Daughter(bearer)));
            }
        }

        if self.dice.chance(45) {
            let linked = self.dice.pick(self.phrasal);
            let mut roots = self.roots(linked);
            let label = (roots.len() > 1 || self.dice.chance(30)).then_some(linked);
            roots[0].schemata.push(self.perhaps(Schema::Link(label)));
            roots.insert(0, self.annotated(Symbol::Literal(WORDS[0])));
            grammar.rules.push((root, Right::Sequence(roots.into_iter().map(Right::Daughter).collect())));
        }
    }

    fn roots(&mut self, category: Name) -> Vec<Daughter> {
        let count = self.dice.pick(&[1, 1, 1, 2]);
        let root =
            |_| Daughter { bounding: self.dice.chance(35), ..self.annotated(Symbol::Category(category)) };
        (0..count).map(root).collect()
    }

    fn perhaps(&mut self, schema: Schema) -> Schema {
        if self.dice.uses(Device::Disjunction, 15) {
            Schema::Or(vec![vec![schema], Vec::new()])
        } else {
            schema
        }
    }
}
