//! Errors and warnings, with the source that they point at.

/// A stretch of one source file, in bytes of its decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Span {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

/// The files of a grammar, the main one first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    pub files: Vec<Source>,
}

#[derive(Clone, Debug)]
pub(crate) struct Source {
    /// `None` for text that came from no file.
    pub path: Option<std::path::PathBuf>,
    /// The path relative to the main file's folder, which is the same on every machine.
    pub name: String,
    pub text: String,
    pub line_starts: Vec<u32>,
}

impl Sources {
    /// The line on which `span` starts, from 1.
    pub fn line(&self, span: Span) -> u32 {
        self.files[span.file as usize].line_starts.partition_point(|&start| start <= span.start) as u32
    }
}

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
}

impl Problem {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Problem { severity: Severity::Error, message: message.into(), span }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Problem { severity: Severity::Warning, message: message.into(), span }
    }
}

/// An error or warning about a grammar.
#[derive(Clone, Debug)]
pub struct Diagnostic {}

/// All the errors in a grammar.
#[derive(Clone, Debug)]
pub struct Error {}
