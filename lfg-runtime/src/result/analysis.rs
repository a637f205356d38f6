//! One analysis of a sentence.

use super::{FStructure, Tree};

/// A c-structure with its f-structure.
#[derive(Clone, Debug)]
pub struct Analysis {
    pub(crate) sentence: String,
    pub(crate) tree: Tree,
    pub(crate) fstructure: FStructure,
    pub(crate) equations: Vec<Equation>,
    pub(crate) marks: Vec<String>,
    pub(crate) optimal: bool,
    pub(crate) ungrammatical: bool,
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
