//! What a question is translated into.

use crate::Value;
use crate::domain::Sort;
use crate::logic::{Formula, Logic, Pole, Var};

pub(crate) struct Translation {
    pub logic: Logic,
    /// Set when things of different types are said to be the same, which is a last resort.
    pub absurdity: Option<String>,
    pub layout: Layout,
    pub checks: Vec<Check>,
}

/// How to take what the words leave open. The data decide, by way of a [`Check`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    /// "And" between names lists them, and does not demand both.
    pub lists: bool,
    /// A name is said of all the things that bear it.
    pub all_namesakes: bool,
}

/// What is done to the rows of the logic before they are shown.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Layout {
    /// The column to sort by, and which end of it comes first.
    pub order: Option<(usize, Pole)>,
    /// Whether that column is the last, and is there only to sort by.
    pub hides_last: bool,
    /// A column, and what to multiply it by for the unit that is asked for.
    pub conversion: Option<(usize, f64)>,
}

/// What a question takes for granted, and only the data can confirm.
pub(crate) enum Check {
    /// The things `var` that meet `things` are as many as is `stated`: "the 50 states".
    Number { var: Var, things: Formula, stated: Value },
    /// One thing has the name.
    Name { var: Var, name: Value },
    /// Something can be so of all the names that "and" joins. If not and it `may_list`, any of them is meant.
    Conjunction { possible: Formula, may_list: bool },
    /// Nothing is left out because it lacks an `attribute` that is one of several columns, or that it is sorted by.
    Complete { var: Var, lacking: Formula, attribute: String },
    /// Each thing has one row for the number that a verb or a total takes from it.
    Amount { predicate: String, bearer: Sort },
    /// A verb is taken for the total of its rows.
    Summed { predicate: String },
}
