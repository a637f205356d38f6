//! Solves an f-description: equations go in, and the minimal solution or the clash comes out.
//!
//! ```
//! let equations = "(f1 SUBJ)=f2  (f2 NUM)=SG  (f1 SUBJ PERS)=3";
//! let outcome = lfgc::solve::solve("example", equations, Default::default(), Default::default())?;
//! let subject = outcome.solutions()[0].variable("f2").unwrap();
//! assert_eq!(subject.get("PERS").unwrap().atom(), Some("3"));
//! # Ok::<(), lfgc::solve::SolveError>(())
//! ```
//!
//! The equations become the only entry of a tiny grammar, so they mean just what they mean to the parser.

mod description;
mod outcome;
mod solution;
mod variables;

pub use outcome::Outcome;
pub use solution::Solution;

use crate::{Error, GrammarLimits};
use description::{Description, WORD};
use lfg_runtime::{Explanation, LimitError, Limits};
use std::fmt;

/// How many solutions of one description are built. All are counted.
pub(crate) const MAX_SOLUTIONS: usize = 100;

/// Why a description could not be solved. Having no solution is an [`Outcome`], not an error.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum SolveError {
    /// The text is not an f-description.
    Invalid(Error),
    /// Solving it passed a limit.
    Limit(LimitError),
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SolveError::Invalid(error) => error.fmt(f),
            SolveError::Limit(error) => {
                f.write_str(&error.to_string().replace("the sentence", "the description"))
            }
        }
    }
}

impl std::error::Error for SolveError {}

/// Solves the schemata in `text`, which messages call `name`.
///
/// They are in the native notation, with variables such as `f1` and `x2` in place of `↑` and `↓`. A period
/// alone on a line ends one description and starts another. Constraints are checked. Completeness and
/// coherence are not, for they are conditions on a solution and no part of finding it.
///
/// # Errors
/// When the text has no meaning, needs a tree, or passes a limit.
pub fn solve(
    name: &str,
    text: &str,
    grammar_limits: GrammarLimits,
    limits: Limits,
) -> Result<Outcome, SolveError> {
    let mut outcome = Outcome::new(name);
    for (lines_before, text) in description::split(text) {
        let read = |text: &str| Description::read(name, text, &grammar_limits);
        // Only errors need the lines before, and to give them to every description would be quadratic.
        let description = read(&text).or_else(|_| read(&("\n".repeat(lines_before) + &text)));
        let Description { grammar, variables } = description.map_err(SolveError::Invalid)?;
        let mut parser = grammar.parser();
        parser.set_limits(limits);
        let parses = parser.parse(WORD).map_err(SolveError::Limit)?;
        if parses.count() > 0 {
            let solutions =
                parses.iter().take(MAX_SOLUTIONS).map(|one| Solution::new(one.fstructure(), &variables));
            outcome.solved(solutions, parses.count(), parses.is_saturated());
        } else if let Explanation::NoFStructure(mut misses) = parser.explain(WORD) {
            misses.truncate(1);
            outcome.failed(misses.pop().map(|miss| miss.faults).unwrap_or_default(), lines_before);
        } else {
            outcome.failed(Vec::new(), lines_before);
        }
    }
    Ok(outcome)
}
