//! Kaplan and Bresnan's procedure, by generate and test: list the trees, instantiate each
//! f-description, and solve it. It is slow and plain, and shares no code with the compiler or the runtime.

mod conditions;
mod constraints;
mod copying;
mod description;
mod instantiate;
mod pairing;
mod ranking;
mod report;
mod solution;
mod solve;
mod store;
mod trees;
mod walks;

pub use ranking::{Standing, standings};

use crate::canonical::Graph;
use crate::random::{Grammar, Name};

/// Why the reference has no answer for a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    /// There are too many candidates to list.
    TooMany,
    /// The notation does not say what this means.
    Unsettled(&'static str),
}

/// One analysis.
#[derive(Clone)]
pub struct Analysis {
    /// The bracketing of the c-structure.
    pub tree: String,
    pub fstructure: Graph,
    pub marks: Vec<Name>,
    /// The devices that it exercises.
    pub devices: Vec<&'static str>,
}

/// Whether the rules give the sentence a tree, with all schemata ignored.
pub fn has_tree(grammar: &Grammar, words: &[Name], most: usize) -> Result<bool, Skip> {
    Ok(!trees::list(grammar, words, most)?.is_empty())
}

/// All the analyses of a sentence, whatever their marks, unless it has more than `most` candidates.
pub fn analyses(grammar: &Grammar, words: &[Name], most: usize) -> Result<Vec<Analysis>, Skip> {
    let trees = trees::list(grammar, words, most)?;
    let governable = conditions::governable(grammar);
    let (mut analyses, mut candidates) = (Vec::new(), 0);
    if trees.iter().map(|tree| instantiate::count(tree)).fold(0, usize::saturating_add) > most {
        return Err(Skip::TooMany);
    }
    for tree in trees {
        for description in instantiate::each(&tree) {
            for pairs in pairing::each(&description, grammar.crossing) {
                for solution in solve::solutions(grammar, &description, &pairs)? {
                    candidates += 1;
                    if candidates > 4 * most {
                        return Err(Skip::TooMany);
                    }
                    if solution.meets_its_constraints()?
                        && solution.is_complete()?
                        && solution.is_coherent(&governable)?
                        && solution.is_linked(&grammar.discourse)
                    {
                        let devices = [tree.devices(), solution.devices()].concat();
                        analyses.push(Analysis {
                            tree: tree.to_string(),
                            fstructure: solution.graph(),
                            marks: description.marks.clone(),
                            devices,
                        });
                    }
                }
            }
        }
    }
    Ok(analyses)
}
