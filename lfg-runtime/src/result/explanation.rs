//! Why a sentence has no analysis.

use super::{Analysis, Location};
use crate::LimitError;
use std::ops::Range;

/// Why a sentence has no analysis.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(tag = "reason", content = "details", rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Explanation {
    /// There is nothing to explain: the sentence has an analysis.
    Grammatical,
    /// The grammar lacks these words.
    UnknownWords(Vec<UnknownWord>),
    /// The rules give no tree, even with all schemata ignored.
    NoTree(NoTree),
    /// There are trees, but none has a well-formed f-structure. The nearest miss is first.
    #[cfg_attr(feature = "serde", serde(rename = "no_fstructure"))]
    NoFStructure(Vec<NearMiss>),
    /// The search for a reason used up its budget.
    OverBudget(LimitError),
}

/// A word that the grammar lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct UnknownWord {
    /// The word as typed.
    pub word: String,
    /// Its bytes in the sentence.
    pub span: Range<usize>,
    /// The nearest known spellings, best first.
    pub suggestions: Vec<String>,
    /// The files of the analysers that the grammar names and that could not be read.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub left_out: Vec<String>,
}

/// How far the rules got.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct NoTree {
    /// The part of the sentence that was read.
    pub read: String,
    /// The word that could not be read; `None` when the sentence ended too soon.
    pub stuck_at: Option<String>,
    /// The lexical categories, and the literals in quotes, that could have come next.
    pub expected: Vec<String>,
    /// The largest constituents, from left to right, each as its category and its words.
    pub constituents: Vec<(String, String)>,
}

/// An analysis that would stand but for its faults.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct NearMiss {
    /// The tree, and the f-structure as far as it can be built. A clash shows as an atom `SG≠PL`.
    pub analysis: Analysis,
    /// What is wrong, from left to right.
    pub faults: Vec<Fault>,
}

/// One reason why an analysis fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Fault {
    /// What is wrong.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub kind: FaultKind,
    /// The word at which the analysis failed.
    pub word: String,
    /// The schemata involved.
    pub schemata: Vec<Culprit>,
    /// The number of the value at fault in the near miss's f-structure.
    pub value: Option<usize>,
    /// The words of the phrase that has the function, if that is ungoverned or has no `PRED`.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub phrase: Option<String>,
    /// What an unmet constraint found at each path that it tests.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    pub found: Vec<Found>,
}

/// What a constraint found at the end of a path.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Found {
    /// The path, with `↑` and `↓`.
    pub designator: String,
    /// An atom, a semantic form in quotes, or a structure's words in brackets; `None` if there is no value.
    pub value: Option<String>,
    /// The schema that gave the value, as an index into [`Fault::schemata`].
    pub source: Option<usize>,
}

/// A schema that takes part in a fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Culprit {
    /// The schema, with `↑` and `↓`.
    pub schema: String,
    /// The word whose entry holds it; `None` when a rule does.
    pub word: Option<String>,
    /// The category of that entry or rule.
    pub category: String,
    /// Where it is written.
    pub location: Location,
    /// Where that entry, or that daughter of the rule, starts: another place if a template holds the schema.
    pub site: Location,
}

/// The conditions that an analysis can fail.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[cfg_attr(feature = "serde", serde(tag = "kind", rename_all = "snake_case"))]
#[non_exhaustive]
pub enum FaultKind {
    /// Uniqueness. The fault's first two schemata gave the two values.
    Clash {
        /// The attribute with two values.
        attribute: String,
        /// The values.
        values: [String; 2],
    },
    /// Completeness.
    Incomplete {
        /// The name of the semantic form.
        predicate: String,
        /// The function that is missing, or that has no `PRED`.
        function: String,
    },
    /// Coherence.
    Incoherent {
        /// The name of the local semantic form, if there is one.
        predicate: Option<String>,
        /// The function that nothing governs.
        function: String,
    },
    /// The first schema is a constraint that does not hold, or waits for a value that never comes.
    Unmet,
    /// A controllee and its controller are parted by a bounding node.
    Island {
        /// The controller's subscript.
        subscript: String,
        /// The bounding node's category.
        bounding_node: String,
    },
    /// A controller finds no controllee in its domain, or has no domain root to itself.
    NoControllee {
        /// The controller's subscript.
        subscript: String,
    },
    /// A controllee has no controller.
    NoController {
        /// The controllee's subscript.
        subscript: String,
    },
    /// More dependencies cross than the crossing limit allows.
    Crossing {
        /// The subscript that they share.
        subscript: String,
    },
    /// An optimality mark that the ranking forbids.
    NoGood {
        /// The mark.
        mark: String,
    },
}
