//! A lowered grammar: what the compiler hands to the runtime, directly or as bytes in generated code.

mod lexicon;
mod rules;
mod schema;
pub(crate) mod show;

pub use lexicon::*;
pub use rules::*;
pub use schema::*;

use crate::strings::Strings;
use crate::wire::wire;
use crate::words::Vocabulary;

/// An attribute or atom: an index into [`Program::symbols`].
pub type Symbol = u32;

/// The attribute that leads from a set to each of its members. It sorts after all others.
pub const MEMBER: Symbol = (1 << 30) - 1;

#[derive(Debug, Default)]
pub struct Program {
    pub symbols: Strings,
    /// The [`attribute`] flags of each symbol.
    pub attributes: Vec<u8>,
    pub known: Known,
    pub paths: Vec<Vec<Symbol>>,
    pub routes: Vec<Route>,
    /// The attributes that some schema follows one after the other.
    pub followed: Vec<(Symbol, Symbol)>,
    pub marks: Vec<Mark>,
    pub devices: Devices,
    pub crossing: u32,
    pub empty_phrases: bool,
    pub start: CategoryId,
    pub fallback: Option<CategoryId>,
    pub categories: Vec<Category>,
    pub states: Vec<State>,
    pub transitions: Vec<Transition>,
    pub annotations: Vec<Vec<Schema>>,
    pub lexicon: Lexicon,
    pub vocabulary: Vocabulary,
    pub files: Vec<String>,
}
wire!(struct Program {
    symbols, attributes, known, paths, routes, followed, marks, devices, crossing, empty_phrases, start,
    fallback, categories, states, transitions, annotations, lexicon, vocabulary, files,
});

/// What the grammar says of an attribute.
pub mod attribute {
    pub const GOVERNABLE: u8 = 1;
    pub const NONDISTRIBUTIVE: u8 = 2;
    /// Only a structure's own `PRED` ever governs it, so coherence need not wait.
    pub const LOCALLY_GOVERNED: u8 = 4;
    /// Some inside-out path follows it.
    pub const INSIDE_OUT: u8 = 8;
    /// It leads out of the f-structure, and so does not make its holder defined.
    pub const PROJECTION: u8 = 16;
    /// The compiler's own, never shown.
    pub const INTERNAL: u8 = 32;
}

/// The symbols that mean something to the solver.
#[derive(Debug, Default)]
pub struct Known {
    pub pred: Symbol,
    /// `FN`, then `ARG1`, … and `NOTARG1`, … as far as any form needs them.
    pub name: Symbol,
    pub thematic: Vec<Symbol>,
    pub nonthematic: Vec<Symbol>,
    /// The links between tree nodes, where the grammar mentions them.
    pub mother: Option<Symbol>,
    pub left_sister: Option<Symbol>,
    pub right_sister: Option<Symbol>,
    pub phi: Option<Symbol>,
}
wire!(struct Known { pred, name, thematic, nonthematic, mother, left_sister, right_sister, phi });

/// The devices that a grammar uses, so that it pays for no others.
#[derive(Clone, Copy, Debug, Default)]
pub struct Devices {
    pub forms: bool,
    /// Some schema looks at a form's name or arguments.
    pub form_parts: bool,
    /// Restriction is used, and some schema may put a form among the arguments of another.
    pub complex_predicates: bool,
    pub sets: bool,
    pub gaps: bool,
    pub tree_nodes: bool,
    pub inside_out: bool,
    pub inside_out_of_sets: bool,
    /// Some schema depends on the order in which structures arose.
    pub order: bool,
    pub ranking: bool,
}
wire!(struct Devices {
    forms, form_parts, complex_predicates, sets, gaps, tree_nodes, inside_out, inside_out_of_sets, order, ranking,
});

/// An optimality mark.
#[derive(Clone, Debug, Default)]
pub struct Mark {
    pub name: Symbol,
    /// From 0, the most significant; `None` when the mark has no effect on the ranking.
    pub rank: Option<u32>,
    pub preferred: bool,
    pub ungrammatical: bool,
    pub nogood: bool,
    /// The first pass that allows it.
    pub pass: u32,
}
wire!(struct Mark { name, rank, preferred, ungrammatical, nogood, pass });

impl Program {
    /// Whether the attribute has one of the [`attribute`] flags.
    #[inline]
    pub fn is(&self, attribute: Symbol, flags: u8) -> bool {
        self.attributes.get(attribute as usize).is_some_and(|&own| own & flags != 0)
    }

    #[inline]
    pub fn path(&self, path: PathId) -> &[Symbol] {
        &self.paths[path as usize]
    }

    /// A bit for each category, one for literals and one for `e`.
    pub fn lookahead_bits(&self) -> usize {
        self.categories.len() + 2
    }

    pub fn category_name(&self, category: CategoryId) -> &str {
        self.symbols.get(self.categories[category as usize].name)
    }

    pub fn transitions(&self, state: StateId) -> &[Transition] {
        let (start, end) = self.states[state as usize].transitions;
        &self.transitions[start as usize..end as usize]
    }
}
