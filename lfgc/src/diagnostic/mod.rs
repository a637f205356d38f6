//! Errors and warnings, with the source that they point at.

mod fold;
mod report;
mod sources;

pub(crate) use fold::fold;
#[cfg(feature = "editor")]
pub(crate) use report::Excerpt;
pub use report::{Diagnostic, Error};
pub(crate) use sources::{Sources, Span};

/// Whether a [`Diagnostic`] stops the grammar from running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The grammar has no meaning.
    Error,
    /// The grammar runs, but probably not as meant.
    Warning,
}

/// A problem found by a pass, before it is joined with its source lines.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub severity: Severity,
    pub message: String,
    pub span: Span,
    /// Other places that bear on it, each with a label.
    pub notes: Vec<(Span, String)>,
}

impl Problem {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Problem { severity: Severity::Error, message: message.into(), span, notes: Vec::new() }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Problem { severity: Severity::Warning, ..Problem::error(span, message) }
    }

    /// Whether it is a refusal to go past one of the grammar's limits, which nothing may soften.
    pub fn is_limit(&self) -> bool {
        self.severity == Severity::Error
            && self.message.split('`').step_by(2).any(|unquoted| unquoted.contains(" limit"))
    }

    pub fn note(mut self, span: Span, label: impl Into<String>) -> Self {
        self.notes.push((span, label.into()));
        self
    }
}

/// The end of a message that names the candidate nearest to a misspelt name, or nothing.
pub(crate) fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let length = name.chars().count();
    if length > 100 {
        return String::new();
    }
    let (folded, allowed) = (name.to_lowercase(), (length / 3).clamp(usize::from(length > 1), 3));
    let nearest = candidates
        .into_iter()
        .filter(|&other| other != name && other.chars().count().abs_diff(length) <= allowed)
        .map(|other| (strsim::osa_distance(&folded, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= allowed)
        .min();
    nearest.map_or_else(String::new, |(_, other)| format!("; did you mean `{other}`?"))
}

/// A name as a message quotes it: on one line, and not too long to read.
pub(crate) fn quote(text: &str) -> String {
    let text = text.trim();
    let shown: String = text.chars().take_while(|&c| c != '\n').take(80).collect();
    format!("`{shown}{}`", if shown.len() < text.len() { "…" } else { "" })
}
