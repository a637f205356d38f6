//! Schemata, and the designators in them.

use crate::diagnostic::Span;
use lfg_runtime::deep;

/// An index into a grammar's names.
pub(crate) type Name = u32;

/// Schemata are equal when they say the same, wherever they are written.
#[derive(Clone, Debug, Eq)]
pub(crate) struct Schema {
    pub kind: SchemaKind,
    /// Inside the template's definition, if it came from one.
    pub span: Span,
}

impl Schema {
    /// Each of the schemata, with those in disjunctions and negations.
    pub fn each_mut(schemata: &mut [Schema], visit: &mut impl FnMut(&mut Schema)) {
        for schema in schemata {
            visit(schema);
            match &mut schema.kind {
                SchemaKind::Not(inner) => deep(|| Schema::each_mut(inner, visit)),
                SchemaKind::Or(branches) => {
                    deep(|| branches.iter_mut().for_each(|it| Schema::each_mut(it, visit)))
                }
                _ => {}
            }
        }
    }
}

impl PartialEq for Schema {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl std::hash::Hash for Schema {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.kind.hash(state);
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SchemaKind {
    /// `≠`, `~$` and `~<h` are [`SchemaKind::Not`] around this; `>>` and `>h` swap the sides.
    Relation(Relation, Designator, Designator),
    Exists(Designator),
    /// The negation of a conjunction.
    Not(Vec<Schema>),
    /// `{p}` has an empty second disjunct, and `d $ {a b}` is one equation for each atom.
    /// Groups are spliced into the conjunction around them.
    Or(Vec<Vec<Schema>>),
    /// `d $c {a b}`.
    Among(Designator, Vec<Name>),
    /// `⇑=⇓`, with the category after `in`.
    Link(Option<Name>),
    /// `Mark $ o::*`.
    Mark(Name),
    /// `@(CAT d {A B})`.
    Cat(Designator, Vec<Name>),
    /// `@(CONCAT a b result)`, when the parts are not all known before parsing.
    Concat(Vec<Designator>, Designator),
}

impl SchemaKind {
    /// The negation of a conjunction that is all written at `span`.
    pub fn not(kinds: impl IntoIterator<Item = SchemaKind>, span: Span) -> SchemaKind {
        SchemaKind::Not(kinds.into_iter().map(|kind| Schema { kind, span }).collect())
    }

    /// A negation that is shown as `caption`, since it is how expansion writes out another device. The caption
    /// is an atom whose existence is tested first, which always holds and which no grammar can write.
    pub fn captioned(caption: Name, kinds: impl IntoIterator<Item = SchemaKind>, span: Span) -> SchemaKind {
        SchemaKind::not([SchemaKind::Exists(Base::Atom(caption).into())].into_iter().chain(kinds), span)
    }

    pub fn caption(&self) -> Option<Name> {
        let SchemaKind::Not(inner) = self else { return None };
        match inner.first()?.kind {
            SchemaKind::Exists(Designator { base: Base::Atom(caption), .. }) => Some(caption),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Define,
    Constrain,
    Weak,
    Member,
    /// `$c`.
    IsMember,
    Subsumes,
    /// `<h`.
    Precedes,
    /// `>s`, which is recorded and not tested.
    Scopes,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Designator {
    pub base: Base,
    /// Nested designators are flattened: `((OBJ ↑) TENSE)` is `↑`, up `OBJ`, down `TENSE`.
    pub path: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Base {
    Up,
    Down,
    /// A local name shared by all the daughters of a rule, as in native files.
    Local(Name),
    /// A local name of one annotation or entry, as in XLE files.
    Private(Name),
    Atom(Name),
    /// An instantiated symbol, named without its `_`.
    Instance(Name),
    /// `%stem`, left for the runtime to fill in.
    Stem,
    Form(Box<Form>),
    /// `⇓[subscript in root]`.
    Controller(Name, Option<Name>),
    Controllee(Name),
    /// `*`. `LS*` is `(* LEFT_SISTER)`; `f::*` is [`Base::Down`].
    Node,
    /// `M*`.
    Mother,
    /// `<-` in an off-path constraint.
    PathSource,
    /// `->` in an off-path constraint.
    PathTarget,
    /// `d\A\B`. It has no path, and stands only as a side of a defining equation.
    Restricted(Box<Designator>, Vec<Name>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Form {
    /// An atom, `%stem` or a local name.
    pub name: Base,
    /// `None` is `NULL`.
    pub thematic: Vec<Option<Designator>>,
    pub nonthematic: Vec<Option<Designator>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    /// A projection is an attribute whose name ends in `::`.
    Attribute(Name),
    /// The attribute that a designator's value names.
    Named(Box<Designator>),
    /// `$`.
    Member,
    /// An inside-out step, to a structure that has this attribute; for `None`, to a set with this member.
    Outward(Option<Name>),
    /// A single step with its off-path constraints.
    OffPath(Box<Step>, Vec<Schema>),
    /// Alternative paths; `(A)` has an empty one.
    Union(Vec<Vec<Step>>),
    /// `A+` is `A A*`.
    Star(Vec<Step>),
}

impl Designator {
    /// The attribute whose value it is, if its last step is a plain one.
    pub fn attribute(&self) -> Option<Name> {
        if let Some(&Step::Attribute(name)) = self.path.last() { Some(name) } else { None }
    }

    /// Where some more steps lead from here.
    pub fn then(&self, steps: impl IntoIterator<Item = Step>) -> Designator {
        Designator { base: self.base.clone(), path: self.path.iter().cloned().chain(steps).collect() }
    }

    /// Whether its path leaves no choice.
    pub fn is_certain(&self) -> bool {
        self.path.iter().all(|step| matches!(step, Step::Attribute(_) | Step::Named(_)))
    }
}

impl From<Base> for Designator {
    fn from(base: Base) -> Self {
        Designator { base, path: Vec::new() }
    }
}

impl Base {
    /// Whether it is a value that can never be a structure.
    pub fn is_constant(&self) -> bool {
        matches!(self, Base::Atom(_) | Base::Instance(_) | Base::Stem | Base::Form(_))
    }
}

impl Form {
    /// The arguments of both kinds, but for `NULL`.
    pub fn arguments(&self) -> impl Iterator<Item = &Designator> {
        self.thematic.iter().chain(&self.nonthematic).flatten()
    }
}
