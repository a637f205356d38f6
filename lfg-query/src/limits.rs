//! Bounds on the work that one question may cause.

use std::fmt;

/// Bounds on one question, beyond those that its parser has.
///
/// ```
/// let mut limits = lfg_query::Limits::default();
/// limits.seconds = 60;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most analyses that are ranked.
    pub readings: u64,
    /// The most parts of a reading's logic. Coordination and superlatives copy parts.
    pub goals: u64,
    /// The most seconds for one SQL statement.
    pub seconds: u64,
    /// The most rows in an answer.
    pub rows: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { readings: 2_000, goals: 1_000, seconds: 8, rows: 2_000_000 }
    }
}

/// Which of the [`Limits`] was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::readings`].
    Readings,
    /// [`Limits::goals`].
    Goals,
    /// [`Limits::seconds`].
    Seconds,
    /// [`Limits::rows`].
    Rows,
}

impl Limit {
    /// The name of the field in [`Limits`]; the flag is `--max-` and this name.
    pub fn name(self) -> &'static str {
        match self {
            Limit::Readings => "readings",
            Limit::Goals => "goals",
            Limit::Seconds => "seconds",
            Limit::Rows => "rows",
        }
    }
}

/// A question passed one of the [`Limits`]. Nothing is known about its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LimitError {
    /// The limit that was passed.
    pub limit: Limit,
    /// Its value at the time.
    pub value: u64,
}

impl fmt::Display for LimitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, value) = (self.limit.name(), self.value);
        write!(
            f,
            "the query passes the {name} limit of {value}; raise it with --max-{name} or Limits::{name}"
        )
    }
}

impl std::error::Error for LimitError {}
