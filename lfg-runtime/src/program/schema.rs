//! Schemata as the solver runs them.

use super::{CategoryId, Symbol};
use crate::wire::wire;

/// An index into [`Program::paths`](super::Program::paths); 0 is the empty path.
pub type PathId = u32;

/// A local name's symbol, doubled; odd when the name belongs to one annotation only.
pub type Local = u32;

/// Where something is written. Line 0 stands for the daughter or entry that it belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    pub file: u32,
    pub line: u32,
}
wire!(struct Origin { file, line });

#[derive(Clone, Debug)]
pub struct Schema {
    pub kind: SchemaKind,
    pub origin: Origin,
}
wire!(struct Schema { kind, origin });

#[derive(Clone, Debug)]
pub enum SchemaKind {
    Define(Designator, Designator),
    Member(Designator, Designator),
    Subsume(Designator, Designator),
    /// The sides agree in all attributes but those of the path.
    Restrict(Designator, Designator, PathId),
    Concat(Vec<Designator>, Designator),
    Require(Test),
    Choose(Vec<Vec<Schema>>),
    /// `⇑=⇓`, with the label of its roots.
    Link(Option<CategoryId>),
    /// An index into [`Program::marks`](super::Program::marks).
    Mark(u32),
}
wire!(enum SchemaKind {
    0 Define(a, b), 1 Member(a, b), 2 Subsume(a, b), 3 Restrict(a, b, c), 4 Concat(a, b), 5 Require(a),
    6 Choose(a), 7 Link(a), 8 Mark(a),
});

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Designator {
    pub base: Base,
    pub path: PathId,
}
wire!(struct Designator { base, path });

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Base {
    Up,
    Down,
    /// The tree nodes `M*` and `*`.
    Mother,
    Node,
    Local(Local),
    Atom(Symbol),
    Instance(Symbol),
    Stem,
    Form(Box<Form>),
    /// With its subscript and the label of its roots.
    Controller(Symbol, Option<CategoryId>),
    Controllee(Symbol),
    /// The value, in the first, of the attribute that the second names.
    Named(Box<Designator>, Box<Designator>),
    /// Where the route with this index leads from the designator.
    Route(Box<Designator>, u32),
    /// `<-`, `->` and an index into [`Route::captures`], in off-path constraints.
    Source,
    Target,
    Captured(u32),
}
wire!(enum Base {
    0 Up, 1 Down, 2 Mother, 3 Node, 4 Local(a), 5 Atom(a), 6 Instance(a), 7 Stem, 8 Form(a),
    9 Controller(a, b), 10 Controllee(a), 11 Named(a, b), 12 Route(a, b), 13 Source, 14 Target,
    15 Captured(a),
});

/// A semantic form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    pub name: Designator,
    pub thematic: Vec<Option<Designator>>,
    pub nonthematic: Vec<Option<Designator>>,
    /// Whether it is the `PRED` of the very structure that its arguments start from.
    pub local: bool,
    /// Whether completeness and coherence count its arguments.
    pub demands: bool,
}
wire!(struct Form { name, thematic, nonthematic, local, demands });

/// Visits the names of the semantic forms that equations assign.
pub fn each_form_name(schemata: &mut [Schema], visit: &mut dyn FnMut(&mut Base)) {
    for schema in schemata {
        match &mut schema.kind {
            SchemaKind::Choose(disjuncts) => {
                disjuncts.iter_mut().for_each(|disjunct| crate::deep(|| each_form_name(disjunct, visit)));
            }
            SchemaKind::Define(left, right) => {
                for side in [left, right] {
                    if let Base::Form(form) = &mut side.base {
                        visit(&mut form.name.base);
                    }
                }
            }
            _ => {}
        }
    }
}

/// A constraint, with negation pushed down to the literals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// The predicate must have this truth value. Only [`Predicate::Exists`] has no second designator.
    Literal(bool, Predicate, Designator, Option<Designator>),
    All(Vec<Test>),
    Any(Vec<Test>),
}
wire!(enum Test { 0 Literal(a, b, c, d), 1 All(a), 2 Any(a) });

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Predicate {
    Exists,
    Equal,
    WeaklyEqual,
    /// Of two semantic forms, by the order of their words.
    Precedes,
}
wire!(enum Predicate { 0 Exists, 1 Equal, 2 WeaklyEqual, 3 Precedes });

/// An uncertain path, as a deterministic automaton that starts in state 0.
#[derive(Clone, Debug)]
pub struct Route {
    pub states: Vec<RouteState>,
    /// What its off-path constraints mention of the annotation around it.
    pub captures: Vec<Designator>,
    pub inside_out: bool,
    pub text: String,
}
wire!(struct Route { states, captures, inside_out, text });

#[derive(Clone, Debug)]
pub struct RouteState {
    pub accepts: bool,
    pub steps: Vec<RouteStep>,
}
wire!(struct RouteState { accepts, steps });

impl RouteState {
    /// Whether a path can only stop here.
    pub fn is_last(&self) -> bool {
        self.accepts && self.steps.is_empty()
    }
}

#[derive(Clone, Debug)]
pub struct RouteStep {
    pub way: Way,
    /// Inside a loop, where a step follows only what is there anyway.
    pub repeats: bool,
    pub off_path: Option<Test>,
    pub target: u32,
}
wire!(struct RouteStep { way, repeats, off_path, target });

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Way {
    Attribute(Symbol),
    /// To one of the set's members.
    Member,
    /// The `$` that ends a designator in a defining equation, and so adds a member.
    NewMember,
    /// To a structure that has this attribute, or to a set with this member.
    Outward(Symbol),
}
wire!(enum Way { 0 Attribute(a), 1 Member, 2 NewMember, 3 Outward(a) });
