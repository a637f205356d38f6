//! A lowered grammar: what the compiler hands to the runtime, directly or as bytes in generated code.

mod block;
mod flatten;
mod lexicon;
mod rules;
mod schema;
pub(crate) mod show;

pub use block::*;
pub use lexicon::*;
pub use rules::*;
pub use schema::*;

use crate::Location;
use crate::strings::Strings;
use crate::wire::{Wire, wire};
use crate::words::Vocabulary;
use std::sync::{Arc, OnceLock};

/// An attribute or atom: an index into [`Program::symbols`].
pub type Symbol = u32;

/// The attribute that leads from a set to each of its members. It sorts after all others.
pub const MEMBER: Symbol = (1 << 30) - 1;

#[derive(Debug, Default)]
pub struct Program {
    pub symbols: Arc<Strings>,
    /// The [`attribute`] flags of each symbol.
    pub attributes: Vec<u8>,
    pub known: Known,
    pub paths: Vec<Vec<Symbol>>,
    pub routes: Vec<Route>,
    /// The attributes that some schema follows one after the other.
    pub followed: Vec<(Symbol, Symbol)>,
    /// Each the attributes of `↑`, in order, that the rest of a sentence is expected to reach from some place.
    pub outlooks: Vec<Vec<Symbol>>,
    /// Some of the functions that are [locally governed](attribute::LOCALLY_GOVERNED), in order.
    pub functions: Vec<Symbol>,
    pub marks: Vec<Mark>,
    /// The same marks, as the ranking for generation has them.
    pub generation_marks: Vec<Mark>,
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
    /// Constraints that are not written as they are lowered, with the writer's words.
    pub wordings: Vec<(Test, String)>,
    pub blocks: Blocks,
}
wire!(struct Program {
    symbols, attributes, known, paths, routes, followed, outlooks, functions, marks, generation_marks, devices,
    crossing, empty_phrases, start, fallback, categories, states, transitions, annotations, lexicon, vocabulary,
    files, wordings, blocks,
});

/// An index into [`Program::annotations`], or the number of annotations plus that of a frame.
pub type BlockId = u32;

/// The instructions of the annotations and frames that have been needed so far.
#[derive(Debug, Default)]
pub struct Blocks(OnceLock<Vec<OnceLock<Arc<Block>>>>);

impl Wire for Blocks {
    fn put(&self, _: &mut Vec<u8>) {}

    fn take(_: &mut &[u8]) -> Blocks {
        Blocks::default()
    }
}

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
    /// As an atom, it is somewhere written as an instantiated symbol.
    pub const INSTANTIATED: u8 = 64;
    /// As an atom, some schema may compare the name of a semantic form with it.
    pub const COMPARED: u8 = 128;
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
    /// Some schema looks at a form's arguments; at its name; and at the name not just to compare it with an atom.
    pub form_parts: bool,
    pub form_names: bool,
    pub any_form_name: bool,
    pub instances: bool,
    /// Restriction is used, and some schema may put a form among the arguments of another.
    pub complex_predicates: bool,
    pub sets: bool,
    pub gaps: bool,
    pub tree_nodes: bool,
    pub inside_out: bool,
    pub inside_out_of_sets: bool,
    /// Some constraint compares the places of words.
    pub order: bool,
    /// Some defining schema has an uncertain path.
    pub walks: bool,
    /// Some schema is a disjunction, or some word has two entries for one category.
    pub choices: bool,
    pub ranking: bool,
}
wire!(struct Devices {
    forms, form_parts, form_names, any_form_name, instances, complex_predicates, sets, gaps, tree_nodes, inside_out,
    inside_out_of_sets, order, walks, choices, ranking,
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

    /// The attribute's bit, if it is one of [`Program::functions`].
    #[inline]
    pub fn function(&self, attribute: Symbol) -> Functions {
        let index =
            self.is(attribute, attribute::LOCALLY_GOVERNED).then(|| self.functions.binary_search(&attribute));
        index.and_then(Result::ok).map_or(0, |index| 1 << index)
    }

    /// The name that stands for all those of semantic forms which no schema can tell from this one.
    #[inline]
    pub fn likeness(&self, name: Symbol) -> Symbol {
        if self.devices.any_form_name || self.is(name, attribute::COMPARED) { name } else { OWN_NAME }
    }

    #[inline]
    pub fn path(&self, path: PathId) -> &[Symbol] {
        &self.paths[path as usize]
    }

    pub fn schemata(&self, annotation: u32) -> Vec<Schema> {
        self.annotations[annotation as usize].clone()
    }

    /// The schemata of an entry, with its own name in its semantic forms.
    pub fn entry_schemata(&self, entry: u32) -> Vec<Schema> {
        let entry = &self.lexicon.entries[entry as usize];
        let mut schemata = self.lexicon.frame(entry.frame);
        each_form_name(&mut schemata, &mut |name| {
            if *name == Base::Atom(OWN_NAME) {
                *name = Base::Atom(entry.name);
            }
        });
        schemata
    }

    #[inline]
    pub fn frame_block(&self, frame: u32) -> BlockId {
        self.annotations.len() as BlockId + frame
    }

    #[inline]
    pub fn block(&self, id: BlockId) -> &Arc<Block> {
        let all = || vec![OnceLock::new(); self.annotations.len() + self.lexicon.frames.len()];
        self.blocks.0.get_or_init(all)[id as usize].get_or_init(|| {
            Arc::new(match self.annotations.get(id as usize) {
                Some(schemata) => Block::new(self, schemata),
                None => Block::new(self, &self.lexicon.frame(id - self.frame_block(0))),
            })
        })
    }

    /// A bit for each category, one for literals and one for `e`.
    pub fn lookahead_bits(&self) -> usize {
        self.categories.len() + 2
    }

    pub fn location(&self, origin: Origin) -> Location {
        Location {
            file: self.files.get(origin.file as usize).cloned().unwrap_or_default(),
            line: origin.line,
        }
    }

    pub fn category_name(&self, category: CategoryId) -> &str {
        self.symbols.get(self.categories[category as usize].name)
    }

    pub fn transitions(&self, state: StateId) -> &[Transition] {
        let (start, end) = self.states[state as usize].transitions;
        &self.transitions[start as usize..end as usize]
    }
}
