//! Warnings about a grammar that runs, but probably not as its writer means.

use crate::diagnostic::Problem;
use crate::expanded::Grammar;

pub(crate) fn warnings(_grammar: &Grammar) -> Vec<Problem> {
    Vec::new()
}
