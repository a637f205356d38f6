//! Why a database cannot be opened, and why a question has no answer.

use crate::{Limit, LimitError};
use lfg_runtime::{Explanation, Fault, FaultKind};
use std::fmt;
use std::path::{Path, PathBuf};

/// The description or the database is at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpenError {
    /// The file or folder.
    pub path: PathBuf,
    /// The line, from 1, if the fault has one.
    pub line: Option<u64>,
    /// What is wrong.
    pub message: String,
}

impl OpenError {
    pub(crate) fn new(path: &Path, line: Option<u64>, message: impl fmt::Display) -> Self {
        OpenError { path: path.to_owned(), line, message: message.to_string() }
    }
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.path.display(), self.message),
            None => write!(f, "{}: {}", self.path.display(), self.message),
        }
    }
}

impl std::error::Error for OpenError {}

/// Why a question has no answer. No part of such a question is answered.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Refusal {
    /// The grammar gives it no analysis: a word is unknown, the rules do not fit, or types clash.
    NotParsed(Explanation),
    /// No analysis can be translated whole. The reason is that of the best ranked.
    NotTranslated(String),
    /// It passed a limit of the parser.
    SentenceLimit(lfg_runtime::LimitError),
    /// It passed one of the [`Limits`](crate::Limits).
    Limit(LimitError),
    /// The database failed, with this message.
    Database(String),
}

impl Refusal {
    pub(crate) fn because(reason: impl Into<String>) -> Self {
        Refusal::NotTranslated(reason.into())
    }

    pub(crate) fn passed(limit: Limit, value: u64) -> Self {
        Refusal::Limit(LimitError { limit, value })
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            // Whoever asks cares about the words. The rules behind them are in the explanation itself.
            Refusal::NotParsed(Explanation::NoTree(no_tree)) => match (&no_tree.stuck_at, &*no_tree.read) {
                (Some(word), "") => write!(f, "no question begins with \"{word}\""),
                (Some(word), read) => write!(f, "\"{word}\" cannot follow \"{read}\""),
                (None, "") => f.write_str("the question is empty"),
                (None, read) => write!(f, "the question ends too soon, after \"{read}\""),
            },
            Refusal::NotParsed(Explanation::NoFStructure(misses)) => match misses.first() {
                Some(miss) => {
                    let mut faults: Vec<String> = miss.faults.iter().map(fault).collect();
                    faults.dedup();
                    write!(f, "the words do not fit together: {}", faults.join("; "))
                }
                None => f.write_str("the words do not fit together"),
            },
            Refusal::NotParsed(explanation) => explanation.fmt(f),
            Refusal::NotTranslated(reason) => f.write_str(reason),
            Refusal::SentenceLimit(error) => error.fmt(f),
            Refusal::Limit(error) => error.fmt(f),
            Refusal::Database(message)
                if ["too large", "too many", "at most"].iter().any(|words| message.contains(words)) =>
            {
                write!(f, "the query passes a fixed limit of SQLite: {message}; ask a shorter question")
            }
            Refusal::Database(message) => write!(f, "the database failed: {message}"),
        }
    }
}

impl std::error::Error for Refusal {}

/// A fault with no word of the grammar's workings. Two types clash in an attribute named for their parent, which is in lower case as no feature is.
fn fault(fault: &Fault) -> String {
    let word = &fault.word;
    match (&fault.kind, &fault.schemata[..]) {
        (FaultKind::Clash { attribute, values: [one, other] }, [first, second, ..])
            if attribute.contains(char::is_lowercase) =>
        {
            let [first, second] = [first, second].map(|schema| schema.word.as_ref().unwrap_or(word));
            format!("the type {one} of \"{first}\" clashes with the type {other} of \"{second}\"")
        }
        (FaultKind::Clash { attribute, .. }, _) if ["NUM", "AGR"].contains(&attribute.as_str()) => {
            format!("\"{word}\" is singular where a plural is needed, or the reverse")
        }
        (FaultKind::Incomplete { predicate, .. }, _) => {
            format!("something that `{predicate}` needs is missing")
        }
        _ => format!("\"{word}\" is not understood where it stands"),
    }
}
