//! The rules of each category, as one deterministic automaton over annotated daughters.

use super::{Local, Origin, Symbol};
use crate::wire::wire;

pub type CategoryId = u32;
pub type StateId = u32;

/// A set of [`Program::functions`](super::Program::functions), with a bit for each.
pub type Functions = u32;

#[derive(Clone, Debug, Default)]
pub struct Category {
    pub name: Symbol,
    /// `None` without rules. No transition leads back to it, and it is not final.
    pub start: Option<StateId>,
    pub has_entries: bool,
    pub nullable: bool,
    /// Where it covers no words, it has a controllee that needs a controller from outside.
    pub is_gap: bool,
    pub left_recursive: bool,
    /// Shared by the categories that can dominate each other over the same words.
    pub cycle: Option<u32>,
    /// The attribute that marks its f-structures, if `CAT` asks for it.
    pub tag: Option<Symbol>,
    pub neighbours: Neighbours,
    /// The categories that can end it.
    pub right_corners: Vec<CategoryId>,
    /// An index into [`Program::outlooks`](super::Program::outlooks); `None` if all of `↑` may matter.
    pub outlook: Option<u32>,
}
wire!(struct Category {
    name, start, has_entries, nullable, is_gap, left_recursive, cycle, tag, neighbours, right_corners,
    outlook,
});

/// Where a category or literal can stand, empty daughters aside.
#[derive(Clone, Debug, Default)]
pub struct Neighbours {
    /// The categories that it can begin.
    pub begins: Vec<CategoryId>,
    /// The sisters that it can come right after.
    pub follows: Vec<CategoryId>,
}
wire!(struct Neighbours { begins, follows });

#[derive(Clone, Debug, Default)]
pub struct State {
    pub category: CategoryId,
    /// A range of [`Program::transitions`](super::Program::transitions), ordered by daughter.
    pub transitions: (u32, u32),
    /// The categories, the literals in order, and whether an `e`, among those transitions.
    pub wanted: Vec<Wanted>,
    pub literals: Vec<u32>,
    pub empty: bool,
    /// The rules that may end here, by their number in the grammar.
    pub completes: Vec<u32>,
    /// The local names that later daughters mention.
    pub live: Vec<Local>,
    /// As [`Category::outlook`].
    pub outlook: Option<u32>,
}
wire!(struct State { category, transitions, wanted, literals, empty, completes, live, outlook });

/// A category that may come next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wanted {
    pub category: CategoryId,
    pub controllers: Controllers,
    /// It may stand first and lead back to the mother, so it must not simply be called.
    pub left_recursive: bool,
}
wire!(struct Wanted { category, controllers, left_recursive });

/// How many controllers may be open inside a daughter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Controllers {
    /// The daughter never holds a controllee.
    Irrelevant,
    /// A bounding node.
    None,
    /// A bounding node that may be a domain root.
    One,
    /// A bounding node that only a linking equation can make a root.
    Linked,
    /// As many as in the mother.
    Same,
    /// It may be a domain root.
    OneMore,
}
wire!(enum Controllers { 0 Irrelevant, 1 None, 2 One, 3 Same, 4 OneMore, 5 Linked });

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Daughter {
    Category(CategoryId),
    /// A headword.
    Literal(u32),
    Empty,
}
wire!(enum Daughter { 0 Category(a), 1 Literal(a), 2 Empty });

#[derive(Clone, Copy, Debug)]
pub struct Transition {
    pub daughter: Daughter,
    /// Whether it is only for a daughter that covers words, or only for one that covers none.
    pub covers: Option<bool>,
    pub annotation: u32,
    pub bounding: bool,
    /// A later daughter's controller may name this one as its domain root.
    pub awaits_controller: bool,
    /// It is a category, and `↑=↓` is among its schemata.
    pub is_head: bool,
    /// It is sure to define one of these functions of `↑`, if there are any.
    pub functions: Functions,
    /// Its place among the annotated daughters of the category's rules, as they are written.
    pub written: u32,
    pub target: StateId,
    pub origin: Origin,
}
wire!(struct Transition {
    daughter, covers, annotation, bounding, awaits_controller, is_head, functions, written, target, origin,
});
