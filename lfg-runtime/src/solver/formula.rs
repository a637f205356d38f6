//! Constraints on particular structures, as flat runs of cells.

use super::frame::Event;
use super::store::Value;
use crate::program::{PathId, Predicate, Program, Symbol};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A path from a value. It is looked up afresh each time, and creates nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term {
    pub start: Value,
    pub hops: Hops,
}

impl Term {
    pub const NONE: Term = Term::new(Value::atom(0));

    pub const fn new(start: Value) -> Term {
        Term { start, hops: Hops::NONE }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Hop {
    Attribute(Symbol),
    /// An attribute that a loop of an uncertain path has followed.
    Looping(Symbol),
    /// From a set to each of its members, and from anything else nowhere.
    Conjunct,
    /// The attribute that is named by the constraint's captured value with this index.
    Named(u32),
    /// A place on an uncertain path. `captures` lists, as `Named`, the values that the route captures.
    Route {
        route: u32,
        state: u32,
        captures: Hops,
    },
}

impl Hop {
    pub fn attribute(self) -> Option<Symbol> {
        match self {
            Hop::Attribute(attribute) | Hop::Looping(attribute) => Some(attribute),
            _ => None,
        }
    }
}

/// A list in [`HopLists`]. Equal lists have one number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Hops(u32);

impl Hops {
    pub const NONE: Hops = Hops(0);
}

#[derive(Clone, Debug, Default)]
pub(crate) struct HopLists {
    links: Vec<(Hop, Hops)>,
    index: FxHashMap<(Hop, Hops), Hops>,
    of_paths: Vec<Hops>,
}

impl HopLists {
    pub fn bytes(&self) -> usize {
        self.links.capacity() * 48
    }

    #[inline]
    pub fn split(&self, hops: Hops) -> Option<(Hop, Hops)> {
        self.links.get((hops.0 as usize).wrapping_sub(1)).copied()
    }

    pub fn iter(&self, mut hops: Hops) -> impl Iterator<Item = Hop> {
        std::iter::from_fn(move || self.split(hops).map(|(hop, rest)| (hop, hops = rest).0))
    }

    pub fn prepend(&mut self, first: Hop, rest: Hops) -> Hops {
        *self.index.entry((first, rest)).or_insert_with(|| {
            self.links.push((first, rest));
            Hops(self.links.len() as u32)
        })
    }

    #[inline]
    pub fn join(&mut self, first: Hops, rest: Hops) -> Hops {
        match (first, rest) {
            (Hops::NONE, only) | (only, Hops::NONE) => only,
            _ if let Some((only, Hops::NONE)) = self.split(first) => self.prepend(only, rest),
            _ => {
                let first: Vec<Hop> = self.iter(first).collect();
                first.into_iter().rfold(rest, |rest, hop| self.prepend(hop, rest))
            }
        }
    }

    pub fn extended(&mut self, term: Term, hop: Hop) -> Term {
        let last = self.prepend(hop, Hops::NONE);
        Term { hops: self.join(term.hops, last), ..term }
    }

    #[inline]
    pub fn of_path(&mut self, program: &Program, path: PathId) -> Hops {
        match self.of_paths.get(path as usize) {
            Some(&hops) if hops != Hops::NONE || path == 0 => hops,
            _ => self.add_path(program, path),
        }
    }

    #[cold]
    fn add_path(&mut self, program: &Program, path: PathId) -> Hops {
        let hops = program
            .path(path)
            .iter()
            .rfold(Hops::NONE, |rest, &step| self.prepend(Hop::Attribute(step), rest));
        self.of_paths.resize(self.of_paths.len().max(path as usize + 1), Hops::NONE);
        self.of_paths[path as usize] = hops;
        hops
    }
}

/// What a literal says of its terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Claim {
    Written(Predicate),
    /// The first term is a structure in its own right, and no pattern.
    Holds,
    /// It is also no set, which would pass the attribute on.
    HoldsAlone,
}

/// A group counts the cells that follow it and belong to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    /// The claim must have this truth value.
    Literal(bool, Claim),
    All(u32),
    Any(u32),
    /// A value that hops mention. These come first in a constraint.
    Captured,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell {
    pub kind: Kind,
    pub terms: [Term; 2],
}

const CLAIMS: [Claim; 6] = [
    Claim::Written(Predicate::Exists),
    Claim::Written(Predicate::Equal),
    Claim::Written(Predicate::WeaklyEqual),
    Claim::Written(Predicate::Precedes),
    Claim::Holds,
    Claim::HoldsAlone,
];

impl Cell {
    pub const WORDS: usize = 5;

    pub fn literal(truth: bool, predicate: Predicate, left: Term, right: Term) -> Cell {
        Cell { kind: Kind::Literal(truth, Claim::Written(predicate)), terms: [left, right] }
    }

    pub fn group(kind: Kind) -> Cell {
        Cell { kind, terms: [Term::NONE; 2] }
    }

    pub fn captured(value: Value) -> Cell {
        Cell { kind: Kind::Captured, terms: [Term::new(value), Term::NONE] }
    }

    /// How many cells the formula that starts with this one has.
    #[inline]
    pub fn extent(&self) -> usize {
        match self.kind {
            Kind::All(len) | Kind::Any(len) => 1 + len as usize,
            Kind::Literal(..) | Kind::Captured => 1,
        }
    }

    #[inline]
    pub fn to_words(self) -> [u32; Cell::WORDS] {
        let (tag, rest) = match self.kind {
            Kind::Literal(truth, Claim::Written(predicate)) => (u32::from(truth), predicate as u32),
            Kind::Literal(truth, Claim::Holds) => (u32::from(truth), 4),
            Kind::Literal(truth, Claim::HoldsAlone) => (u32::from(truth), 5),
            Kind::All(len) => (2, len),
            Kind::Any(len) => (3, len),
            Kind::Captured => (4, 0),
        };
        let [left, right] = self.terms;
        [rest << 3 | tag, left.start.to_word(), left.hops.0, right.start.to_word(), right.hops.0]
    }

    #[inline]
    pub fn from_words(words: [u32; Cell::WORDS], offset: usize) -> Cell {
        let rest = words[0] >> 3;
        let kind = match words[0] & 7 {
            tag @ (0 | 1) => Kind::Literal(tag == 1, CLAIMS[rest as usize]),
            2 => Kind::All(rest),
            3 => Kind::Any(rest),
            _ => Kind::Captured,
        };
        let term = |at: usize| Term { start: Value::from_word(words[at], offset), hops: Hops(words[at + 1]) };
        Cell { kind, terms: [term(1), term(3)] }
    }
}

/// The formulas that stand one after the other in the cells.
#[inline]
pub(crate) fn formulas(mut cells: &[Cell]) -> impl Iterator<Item = &[Cell]> {
    std::iter::from_fn(move || {
        let formula;
        (formula, cells) = cells.split_at(cells.first()?.extent());
        Some(formula)
    })
}

/// A constraint's captured values, and its formula.
#[inline]
pub(crate) fn split_captured(cells: &[Cell]) -> (Vec<Value>, &[Cell]) {
    let (captured, formula) =
        cells.split_at(cells.iter().take_while(|cell| cell.kind == Kind::Captured).count());
    (captured.iter().map(|cell| cell.terms[0].start).collect(), formula)
}

/// Makes a group of the cells after `head`, which was pushed to keep its place.
pub(crate) fn close_group(cells: &mut [Cell], head: usize, kind: fn(u32) -> Kind) {
    cells[head] = Cell::group(kind((cells.len() - head - 1) as u32));
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Constraint {
    pub start: u32,
    pub end: u32,
    /// It rests on a guess, so its failure is only a doubt.
    pub assumed: bool,
    pub event: Event,
}

impl Constraint {
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The constraints that wait.
#[derive(Clone, Debug, Default)]
pub(crate) struct Constraints {
    pub list: Vec<Constraint>,
    pub cells: Vec<Cell>,
}

impl Constraints {
    pub fn clear(&mut self) {
        self.list.clear();
        self.cells.clear();
    }

    #[inline]
    pub fn cells_of(&self, constraint: &Constraint) -> &[Cell] {
        &self.cells[constraint.range()]
    }
}
