//! A grammar as plain data.

pub type Name = &'static str;

/// The root category of every grammar.
pub const START: Name = "S";

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub rules: Vec<(Name, Right)>,
    pub entries: Vec<Entry>,
    pub governable: Option<Vec<Name>>,
    pub nondistributives: Vec<Name>,
    pub crossing: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub word: Name,
    pub category: Name,
    pub schemata: Vec<Schema>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Right {
    Daughter(Daughter),
    Sequence(Vec<Right>),
    Union(Vec<Right>),
    /// From so many copies to so many. Without a maximum, the minimum is 0 or 1.
    Repeat(Box<Right>, usize, Option<usize>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Daughter {
    pub symbol: Symbol,
    pub bounding: bool,
    pub schemata: Vec<Schema>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Category(Name),
    Literal(Name),
    Empty,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Schema {
    Relation(Designator, Relation, Designator),
    Exists(Designator),
    Not(Vec<Schema>),
    /// Only the last of two disjuncts may be empty.
    Or(Vec<Vec<Schema>>),
    /// `⇑=⇓`, with the category after `in`.
    Link(Option<Name>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Define,
    Member,
    Constrain,
    Weak,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Designator {
    pub base: Base,
    pub path: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Base {
    Up,
    Down,
    Local(Name),
    Atom(Name),
    Form(Form),
    /// The subscript, and the category after `in`.
    Controller(Name, Option<Name>),
    Controllee(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub name: Name,
    pub thematic: Vec<Designator>,
    pub nonthematic: Vec<Designator>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Attribute(Name),
    Named(Designator),
    /// `{A | B}`.
    Either(Vec<Name>),
    /// `{A | B}*`. It is the first step, and others follow it.
    Loop(Vec<Name>),
    /// The inside-out step `(A ↑)`. It is the first step, and stands in constraints only.
    Outward(Name),
    /// `A $`, to some member of the set. It is the first step, and stands in constraints only.
    Into(Name),
    /// `(A $ ↑)`, the way back. It is the first step, and stands in constraints only.
    OutOf(Name),
}

impl Base {
    /// The designator that follows `attributes` from here.
    pub fn at(self, attributes: &[Name]) -> Designator {
        Designator { base: self, path: attributes.iter().copied().map(Step::Attribute).collect() }
    }
}

impl Designator {
    fn visit<'a>(&'a self, each: &mut impl FnMut(&'a Designator)) {
        each(self);
        if let Base::Form(form) = &self.base {
            form.thematic.iter().chain(&form.nonthematic).for_each(|argument| argument.visit(each));
        }
        for step in &self.path {
            if let Step::Named(name) = step {
                name.visit(each);
            }
        }
    }
}

/// Every designator in `schemata`, however deep.
pub fn designators(schemata: &[Schema]) -> Vec<&Designator> {
    let mut all = Vec::new();
    for schema in schemata {
        match schema {
            Schema::Relation(left, _, right) => {
                [left, right].iter().for_each(|side| side.visit(&mut |d| all.push(d)))
            }
            Schema::Exists(designator) => designator.visit(&mut |d| all.push(d)),
            Schema::Not(inner) => all.extend(designators(inner)),
            Schema::Or(disjuncts) => all.extend(disjuncts.iter().flat_map(|disjunct| designators(disjunct))),
            Schema::Link(_) => {}
        }
    }
    all
}

impl Right {
    pub fn daughters(&self) -> Vec<&Daughter> {
        match self {
            Right::Daughter(daughter) => vec![daughter],
            Right::Sequence(parts) | Right::Union(parts) => parts.iter().flat_map(Right::daughters).collect(),
            Right::Repeat(inner, ..) => inner.daughters(),
        }
    }
}

impl Grammar {
    /// The schemata of each daughter and each entry.
    pub fn annotations(&self) -> impl Iterator<Item = &[Schema]> {
        let daughters = self.rules.iter().flat_map(|(_, right)| right.daughters());
        daughters
            .map(|daughter| &daughter.schemata[..])
            .chain(self.entries.iter().map(|entry| &entry.schemata[..]))
    }
}
