//! One analysis of a sentence.

use super::{FStructure, Node, Tree, Value};
use std::fmt;

/// A c-structure with its f-structure.
#[derive(Clone, Debug)]
pub struct Analysis {
    pub(crate) sentence: String,
    pub(crate) tree: Tree,
    pub(crate) fstructure: FStructure,
    /// The nodes that have projections, in order; the first values are theirs.
    pub(crate) projections: Option<Box<(Vec<u32>, FStructure)>>,
    pub(crate) equations: Vec<Equation>,
    pub(crate) marks: Vec<String>,
    pub(crate) optimal: bool,
    pub(crate) ungrammatical: bool,
}

impl Analysis {
    /// The sentence, into which the spans of the tree's nodes point.
    pub fn sentence(&self) -> &str {
        &self.sentence
    }

    /// The c-structure.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// The f-structure.
    pub fn fstructure(&self) -> &FStructure {
        &self.fstructure
    }

    /// The f-structure, without the rest.
    pub fn into_fstructure(self) -> FStructure {
        self.fstructure
    }

    /// The f-structure of a node of this analysis's tree; `None` for a word.
    pub fn phi(&self, node: Node<'_>) -> Option<Value<'_>> {
        self.fstructure.value(node.data().value? as usize)
    }

    /// The projections of a node itself, such as `m::*`, as the attributes of one structure. It is no part of
    /// [`Analysis::fstructure`], and has copies of what it shares with that.
    pub fn projections(&self, node: Node<'_>) -> Option<Value<'_>> {
        let (nodes, values) = self.projections.as_deref()?;
        values.value(nodes.binary_search(&(node.id() as u32)).ok()?)
    }

    /// The f-description. It is empty unless `Parses::with_equations` asked for it.
    pub fn equations(&self) -> &[Equation] {
        &self.equations
    }

    /// The optimality marks, each as often as it was given.
    pub fn marks(&self) -> impl ExactSizeIterator<Item = &str> {
        self.marks.iter().map(String::as_str)
    }

    /// Whether no other analysis beats this one in the ranking of optimality marks.
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }

    /// Whether it bears a mark that the ranking calls ungrammatical, as in `*Mark`.
    pub fn is_ungrammatical(&self) -> bool {
        self.ungrammatical
    }
}

/// The tree's bracketing, and the matrix below it.
impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.tree, self.fstructure)
    }
}

/// A place in a grammar's source.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Location {
    /// The file's path, relative to the folder of the grammar's main file.
    pub file: String,
    /// The line, from 1.
    pub line: u32,
}

/// `file:line`, or `line 3` for a grammar that came from no file.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.file.as_str() {
            "" => write!(f, "line {}", self.line),
            file => write!(f, "{file}:{}", self.line),
        }
    }
}

/// One schema of an analysis, instantiated: a line of its f-description.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Equation {
    /// In the native notation, with `f1`, `f2`, … for the tree's categories in preorder, `x1`, `x2`, …
    /// for local names and bounded metavariables, and only the chosen disjuncts: `(f1 SUBJ)=f2`.
    pub text: String,
    /// Where the schema is written.
    pub location: Location,
    /// The number, in preorder with the words, of the tree node that `↑` stood for.
    pub node: usize,
}
