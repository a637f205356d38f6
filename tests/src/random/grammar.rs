//! A grammar as plain data.

pub type Name = &'static str;

/// The root category of every grammar.
pub const START: Name = "S";

/// The step from a set to some member.
pub const MEMBER: Name = "$";

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    pub rules: Vec<(Name, Right)>,
    pub entries: Vec<Entry>,
    pub governable: Option<Vec<Name>>,
    pub nondistributives: Vec<Name>,
    pub discourse: Vec<Name>,
    /// `conventions textbook.`
    pub is_textbook: bool,
    pub crossing: usize,
    pub ranking: Vec<Rank>,
}

/// An item of the ranking of optimality marks.
#[derive(Clone, Debug, PartialEq)]
pub enum Rank {
    /// Marks of equal rank.
    Dispreferred(Vec<Name>),
    Preferred(Name),
    Ungrammatical(Name),
    Neutral,
    NoGood,
    StopPoint,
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
    /// A test, and what is asserted where it holds.
    Conditional(Box<Schema>, Box<Schema>),
    /// `⇑=⇓`, with the category after `in`.
    Link(Option<Name>),
    /// Each side has the attributes that it leaves out.
    Restriction([(Designator, Vec<Name>); 2]),
    /// An optimality mark.
    Mark(Name),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Relation {
    Define,
    Member,
    Constrain,
    Weak,
    Subsume,
    Subset,
    /// F-precedence.
    Precede,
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
    /// An instantiated symbol, without its `_`.
    Instance(Name),
    /// A set of atoms. It stands on the right, and the left side is certain.
    Atoms(Vec<Name>),
    Form(Form),
    /// The subscript, and the category after `in`.
    Controller(Name, Option<Name>),
    Controllee(Name),
    /// Inside-out: a structure from which the path leads to the designator.
    Outer(Vec<Step>, Box<Designator>),
    /// `<-`, in an off-path constraint.
    Owner,
    /// `->`, in an off-path constraint.
    Value,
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
    /// `{A | B}`, or a single step that is `$` or has an off-path constraint.
    Either(Vec<Arc>),
    /// `{A | B}*`. A path has at most one loop.
    Star(Vec<Arc>),
    Plus(Vec<Arc>),
}

/// One way to take an uncertain step. Those of one step have different attributes.
#[derive(Clone, Debug, PartialEq)]
pub struct Arc {
    pub attribute: Name,
    pub off_path: Vec<Schema>,
}

impl Step {
    pub fn arcs(&self) -> &[Arc] {
        match self {
            Step::Either(arcs) | Step::Star(arcs) | Step::Plus(arcs) => arcs,
            Step::Attribute(_) | Step::Named(_) => &[],
        }
    }
}

impl Base {
    /// The designator that follows `attributes` from here.
    pub fn at(self, attributes: &[Name]) -> Designator {
        Designator { base: self, path: attributes.iter().copied().map(Step::Attribute).collect() }
    }
}

impl Designator {
    /// The designator that goes on by `step`.
    pub fn then(mut self, step: Step) -> Designator {
        self.path.push(step);
        self
    }

    /// Itself and the designators inside it.
    fn all(&self) -> Vec<&Designator> {
        let (mut all, mut steps) = (vec![self], Vec::from_iter(&self.path));
        match &self.base {
            Base::Form(form) => all.extend(form.thematic.iter().chain(&form.nonthematic).flat_map(Self::all)),
            Base::Outer(path, inner) => {
                all.extend(inner.all());
                steps.extend(path);
            }
            _ => {}
        }
        for step in steps {
            all.extend(step.arcs().iter().flat_map(|arc| designators(&arc.off_path)));
            if let Step::Named(name) = step {
                all.extend(name.all());
            }
        }
        all
    }
}

/// Every designator in `schemata`, however deep.
pub fn designators(schemata: &[Schema]) -> Vec<&Designator> {
    let mut all = Vec::new();
    for schema in schemata {
        match schema {
            Schema::Relation(left, _, right) | Schema::Restriction([(left, _), (right, _)]) => {
                all.extend([left, right].into_iter().flat_map(Designator::all))
            }
            Schema::Exists(designator) => all.extend(designator.all()),
            Schema::Not(inner) => all.extend(designators(inner)),
            Schema::Or(disjuncts) => all.extend(disjuncts.iter().flat_map(|disjunct| designators(disjunct))),
            Schema::Conditional(test, then) => {
                all.extend([test, then].into_iter().flat_map(|side| designators(std::slice::from_ref(side))))
            }
            Schema::Link(_) | Schema::Mark(_) => {}
        }
    }
    all
}

pub fn define(left: Designator, right: Designator) -> Schema {
    Schema::Relation(left, Relation::Define, right)
}

impl Daughter {
    pub fn new(symbol: Symbol, schemata: Vec<Schema>) -> Daughter {
        Daughter { symbol, bounding: false, schemata }
    }

    /// The same daughter, with its default `↑=↓` written out.
    pub fn explicit(&self) -> Daughter {
        let mut daughter = self.clone();
        let mentions_down =
            designators(&self.schemata).iter().any(|designator| designator.base == Base::Down);
        if matches!(self.symbol, Symbol::Category(_)) && !mentions_down {
            daughter.schemata.insert(0, define(Base::Up.at(&[]), Base::Down.at(&[])));
        }
        daughter
    }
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
