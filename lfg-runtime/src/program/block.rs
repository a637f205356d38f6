//! Schemata as a flat list of instructions. The compiler prints this list as Rust, and the interpreter
//! runs it, so the two back ends cannot differ in what they do or in what order.

use super::{Base, CategoryId, Designator, Local, PathId, Schema, Symbol, Test};
use std::ops::Range;

/// The instructions of one annotation or entry.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub instructions: Vec<Instruction>,
    pub registers: u32,
    pub conditions: Vec<Condition>,
    /// `%stem` stands somewhere else than as the name of a semantic form.
    pub reads_stem: bool,
}

pub type Register = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Up,
    /// Only where identity cannot matter: in a constraint, and as a name.
    Atom(Symbol),
    Register(Register),
}

/// Each is the method of the same name of the solver.
#[derive(Clone, Debug)]
pub enum Instruction {
    Load(Register, Source),
    Follow {
        to: Register,
        holder: Operand,
        attribute: Symbol,
        governed: bool,
    },
    Form {
        to: Register,
        name: Operand,
        arguments: Vec<Option<Operand>>,
        thematic: u32,
        demands: bool,
    },
    Named {
        to: Register,
        holder: Operand,
        name: Operand,
        governed: bool,
    },
    Walk {
        to: Register,
        from: Operand,
        route: u32,
        captured: Vec<Operand>,
        governed: bool,
    },
    Features(Operand, Vec<Feature>),
    Set(Operand, Symbol, Operand),
    /// Gives a structure the form whose arguments all start from it.
    Predicate(Operand, Operand),
    Equate(Operand, Operand),
    /// The member, the set, and the attribute whose value the set is.
    Member(Operand, Operand, Option<Symbol>),
    Subsume(Operand, Operand),
    Restrict(Operand, Operand, PathId),
    Concat(Vec<Operand>, Operand),
    /// An index into [`Block::conditions`], and the values of the condition's operands.
    Require(u32, Vec<Operand>),
    Choose(Disjunction),
    Link(Option<CategoryId>),
    Mark(u32),
    /// The schema that the next instructions come from. Only a traced block has these.
    Note(Box<Schema>),
}

/// A value that no path leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    /// A base other than `↑` that holds no designator.
    Base(Base),
    /// The name that this word gives to the semantic forms of a frame that it shares.
    Name,
}

/// An attribute with the atom or the local name that is its value.
#[derive(Clone, Copy, Debug)]
pub enum Feature {
    Atom(Symbol, Symbol),
    Local(Symbol, Local),
}

/// A constraint, and the designators in it that instructions evaluate.
#[derive(Clone, Debug)]
pub struct Condition {
    pub test: Test,
    pub operands: Vec<Designator>,
    /// The operands that name attributes.
    pub names: Vec<u32>,
    /// Its paths mention operands on the way, not only at their start.
    pub has_captures: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Disjunction {
    /// The instructions of the disjuncts follow the `Choose`, one after the other; each ends here.
    pub ends: Vec<u32>,
    /// All the paths that the disjuncts mention, from `↑`, `↓` and local names. `None` if they do
    /// anything else, and so the choice cannot be put off.
    pub footprint: Option<Vec<Designator>>,
}

impl Disjunction {
    /// The instructions of a disjunct, where the `Choose` stands at `place`.
    pub fn disjunct(&self, place: usize, index: usize) -> Range<usize> {
        index.checked_sub(1).map_or(place + 1, |before| self.ends[before] as usize)..self.ends[index] as usize
    }

    pub fn end(&self) -> usize {
        self.ends.last().map_or(0, |&end| end as usize)
    }
}
