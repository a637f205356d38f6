//! A grammar with its files, templates, macros, complex categories and lexical rules expanded.
//! Both notations end here, and lowering starts here.

use crate::diagnostic::Span;
use lfg_runtime::strings::Strings;
use lfg_runtime::words::{Conventions, Morphology};
use std::borrow::Cow;
use std::sync::Arc;

/// An index into [`Grammar::names`].
pub(crate) type Name = u32;

#[derive(Clone, Debug, Default)]
pub(crate) struct Grammar {
    /// Categories, attributes, atoms, headwords and the rest, in NFC.
    pub names: Strings,
    pub start: Name,
    /// Where `start` is declared, if it is.
    pub start_span: Option<Span>,
    /// The root that is tried when `start` gives nothing.
    pub fallback: Option<Name>,
    /// With patterns matched against `names`. `None`: every attribute in a semantic form's arguments.
    pub governable: Option<Vec<Name>>,
    pub nondistributives: Vec<Name>,
    pub crossing: u32,
    /// Whether it has the statement `conventions textbook.`, which expansion has then carried out.
    pub is_textbook: bool,
    /// Whether a phrase may cover no words; in XLE it may not.
    pub empty_phrases: bool,
    /// The most significant first; marks that have no effect are left out.
    pub ranking: Vec<Rank>,
    /// Marks that disable their construction.
    pub nogood: Vec<Name>,
    pub conventions: Conventions,
    pub morphology: Morphology,
    /// Several rules for one category are alternatives.
    pub rules: Vec<Rule>,
    pub entries: Vec<Entry>,
}

/// Optimality marks of equal rank.
#[derive(Clone, Debug)]
pub(crate) struct Rank {
    pub marks: Vec<RankedMark>,
    /// How many `STOPPOINT`s stand to the right: the pass, from 0, that first allows these marks.
    pub pass: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RankedMark {
    pub name: Name,
    /// `+Mark`.
    pub preferred: bool,
    /// `*Mark`.
    pub ungrammatical: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub category: Name,
    pub right: Right,
    pub span: Span,
}

/// One subentry.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub headword: Name,
    /// With `_BASE` already added when `analysed`.
    pub category: Name,
    /// For a stem or tag from the analyser, not for a token.
    pub analysed: bool,
    /// Shared by the headwords that inherit a subentry of `-unknown`, and by entries that are `like` another.
    pub schemata: Arc<[Schema]>,
    pub like: Option<Like>,
    pub span: Span,
}

/// How an entry uses schemata that others share, since they differ at most in their predicate's name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Like {
    /// The index of the first entry to use them, perhaps this one. The schemata have that entry's spans,
    /// and those that are on its line stand for ones on this entry's line.
    pub model: u32,
    /// The atom that each [`Base::Stem`] in them stands for, always as the name of a semantic form that is a side
    /// of a relation. For `None`, they are as they were written.
    pub predicate: Option<Name>,
}

/// A regular language of annotated daughters.
#[derive(Clone, Debug)]
pub(crate) enum Right {
    Daughter(Daughter),
    Sequence(Vec<Right>),
    Union(Vec<Right>),
    /// From so many copies to so many. Without a maximum, each copy must cover a word.
    Repeat(Box<Right>, u32, Option<u32>),
    Shuffle(Vec<Right>),
    /// The first with any number of the second anywhere.
    Ignore(Box<Right>, Box<Right>),
    /// Daughters match by category, and their schemata are conjoined.
    Intersection(Box<Right>, Box<Right>),
    /// Daughters match by category. `~E` is `?* - E`, and `A < B` is `?* - [?* B ?* A ?*]`.
    Difference(Box<Right>, Box<Right>),
}

#[derive(Clone, Debug)]
pub(crate) struct Daughter {
    pub symbol: Symbol,
    pub bounding: bool,
    /// Without the default `↑=↓`, which lowering adds.
    pub schemata: Vec<Schema>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Symbol {
    Category(Name),
    Literal(Name),
    Empty,
    /// `?`, or `\A` with the one category left out.
    Any(Option<Name>),
}

/// Schemata are equal when they say the same, wherever they are written.
#[derive(Clone, Debug, Eq)]
pub(crate) struct Schema {
    pub kind: SchemaKind,
    /// Inside the template's definition, if it came from one.
    pub span: Span,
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

impl Grammar {
    pub fn has_analyser(&self) -> bool {
        self.morphology.parsing.has_analysers()
    }
}

impl Entry {
    /// Its schemata, with the name of its own predicate.
    pub fn written(&self) -> Cow<'_, [Schema]> {
        let Some(predicate) = self.like.and_then(|like| like.predicate) else {
            return Cow::Borrowed(&self.schemata);
        };
        let mut schemata = self.schemata.to_vec();
        let mut open: Vec<&mut Schema> = schemata.iter_mut().collect();
        while let Some(schema) = open.pop() {
            match &mut schema.kind {
                SchemaKind::Not(inner) => open.extend(inner),
                SchemaKind::Or(branches) => open.extend(branches.iter_mut().flatten()),
                SchemaKind::Relation(_, left, right) => {
                    for side in [left, right] {
                        if let Base::Form(form) = &mut side.base
                            && form.name == Base::Stem
                        {
                            form.name = Base::Atom(predicate);
                        }
                    }
                }
                _ => {}
            }
        }
        schemata.into()
    }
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
