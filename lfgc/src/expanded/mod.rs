//! A grammar with its files, templates, macros, complex categories and lexical rules expanded.
//! Both notations end here, and lowering starts here.

mod lexicon;
mod packing;
mod schemata;

pub(crate) use lexicon::{Entry, Model, Models};
pub(crate) use schemata::{Base, Designator, Form, Name, Relation, Schema, SchemaKind, Step};

use crate::diagnostic::Span;
use lfg_runtime::strings::Strings;
use lfg_runtime::words::{Conventions, Morphology};
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(crate) struct Grammar {
    /// Categories, attributes, atoms, headwords and the rest, in NFC. Lowering adds its own, and shares them
    /// with the program.
    pub names: Arc<Strings>,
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
    /// The same two for generation.
    pub generation: (Vec<Rank>, Vec<Name>),
    pub conventions: Conventions,
    pub morphology: Morphology,
    /// Several rules for one category are alternatives.
    pub rules: Vec<Rule>,
    pub entries: Vec<Entry>,
    pub models: Models,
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

impl Grammar {
    pub fn has_analyser(&self) -> bool {
        self.morphology.parsing.has_analysers()
    }
}
