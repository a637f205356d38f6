//! Problems joined with their source lines, as the user sees them.

use super::{Problem, Severity, Sources, Span, quote};
use annotate_snippets::{Annotation, AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;
use std::ops::Range;

/// A file with more errors than this is no grammar, and a longer list would not help.
const MOST_ERRORS: usize = 1_000;

/// How many of the calls that lead to one problem are shown.
const MOST_CALLS: usize = 10;

/// How many bytes of a line are kept on each side of the place.
const MARGIN: usize = 400;

/// An error or warning about a grammar. `Display` shows it with its source lines.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    place: Excerpt,
    notes: Vec<(Excerpt, String)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    file: String,
    line: usize,
    column: usize,
    /// `None` when the file is empty or could not be read.
    text: Option<String>,
    marked: Range<usize>,
    /// Whether `text` starts where the line does.
    whole: bool,
}

impl Sources {
    /// Joins problems with their source lines, in the order of the files, each once.
    pub(crate) fn report(&self, problems: Vec<Problem>) -> Vec<Diagnostic> {
        let mut problems = self.with_calls(problems);
        problems.sort_by_key(|problem| (problem.span.file, problem.span.start));
        let mut errors =
            problems.iter().enumerate().filter(|(_, problem)| problem.severity == Severity::Error);
        if let Some((at, first)) = errors.nth(MOST_ERRORS) {
            let more = Problem::error(
                first.span,
                format!("{} more errors, from here on, are not shown", 1 + errors.count()),
            );
            problems.splice(at.., [more]);
        }
        let join = |Problem { severity, message, span, notes }| Diagnostic {
            severity,
            message,
            place: self.excerpt(span),
            notes: notes.into_iter().map(|(span, label)| (self.excerpt(span), label)).collect(),
        };
        problems.into_iter().map(join).collect()
    }

    /// Makes one of the problems that differ only in the call that led to them, and points at each call.
    fn with_calls(&self, problems: Vec<Problem>) -> Vec<Problem> {
        let (mut index, mut seen) = (FxHashMap::default(), FxHashSet::default());
        let mut distinct: Vec<(Problem, Vec<_>)> = Vec::new();
        for mut problem in problems {
            let call = self.call(std::mem::take(&mut problem.span.call));
            let at = *index.entry((problem.span, problem.message.clone())).or_insert_with(|| {
                distinct.push((problem, Vec::new()));
                distinct.len() - 1
            });
            distinct[at].1.extend(call.filter(|call| seen.insert((at, call.span))));
        }
        for (problem, calls) in &mut distinct {
            calls.sort_by_key(|call| call.span);
            for (index, call) in calls.iter().enumerate().take(MOST_CALLS) {
                let mut label = format!("in this call of {}", quote(self.text(call.name)));
                if index + 1 == MOST_CALLS && calls.len() > MOST_CALLS {
                    label += &format!(", and in {} more calls", calls.len() - MOST_CALLS);
                }
                problem.notes.push((call.span, label));
            }
        }
        distinct.into_iter().map(|(problem, _)| problem).collect()
    }

    fn excerpt(&self, span: Span) -> Excerpt {
        let source = &self.files[span.file as usize];
        let (text, line) = (source.text.as_str(), self.line(span) as usize);
        let line_start = source.line_starts[line - 1] as usize;
        let line_end = source.line_starts.get(line).map_or(text.len(), |&next| next as usize - 1);
        let start = text.floor_char_boundary(span.start as usize);
        let end = text.floor_char_boundary((span.end as usize).min(start + MARGIN).clamp(start, line_end));
        let from = text.floor_char_boundary(start.saturating_sub(MARGIN).max(line_start));
        let to = text.floor_char_boundary((end + MARGIN).min(line_end));
        Excerpt {
            file: source.path.as_ref().map_or_else(|| source.name.clone(), |path| path.display().to_string()),
            line,
            column: text[line_start..start].chars().count() + 1,
            text: (!text.is_empty()).then(|| text[from..to].to_owned()),
            marked: start - from..end - from,
            whole: from == line_start,
        }
    }
}

impl Excerpt {
    /// The file, the line and the marked characters, counted from 0.
    #[cfg(feature = "editor")]
    pub fn columns(&self) -> (&str, usize, Range<usize>) {
        let length = self.text.as_ref().map_or(0, |text| text[self.marked.clone()].chars().count());
        (&self.file, self.line - 1, self.column - 1..self.column - 1 + length)
    }

    fn shares_line(&self, other: &Excerpt) -> bool {
        (&self.file, self.line, &self.text) == (&other.file, other.line, &other.text)
    }

    fn elements<'a>(&'a self, marks: Vec<Annotation<'a>>) -> Vec<Element<'a>> {
        let Some(text) = &self.text else { return vec![Origin::path(&self.file).into()] };
        let snippet = Snippet::source(text).line_start(self.line).annotations(marks);
        if self.whole {
            return vec![snippet.path(&self.file).into()];
        }
        vec![Origin::path(&self.file).line(self.line).char_column(self.column).into(), snippet.into()]
    }
}

impl Diagnostic {
    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    pub(super) fn append(&mut self, text: &str) {
        self.message.push_str(text);
    }

    /// The file that it is in.
    pub fn file(&self) -> &str {
        &self.place.file
    }

    /// Its line, from 1.
    pub fn line(&self) -> usize {
        self.place.line
    }

    /// Its column, in characters from 1.
    pub fn column(&self) -> usize {
        self.place.column
    }

    /// As `Display` shows it, but with a terminal's colours.
    pub fn coloured(&self) -> String {
        self.render(&Renderer::styled())
    }

    #[cfg(feature = "editor")]
    pub(crate) fn excerpts(&self) -> (&Excerpt, &[(Excerpt, String)]) {
        (&self.place, &self.notes)
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut lines = vec![(&self.place, vec![AnnotationKind::Primary.span(self.place.marked.clone())])];
        for (place, label) in &self.notes {
            let mark = AnnotationKind::Context.span(place.marked.clone()).label(label);
            match lines.iter_mut().find(|(line, _)| line.shares_line(place)) {
                Some((_, marks)) => marks.push(mark),
                None => lines.push((place, vec![mark])),
            }
        }
        let elements = lines.into_iter().flat_map(|(line, marks)| line.elements(marks));
        let group = Group::with_title(level.primary_title(&self.message)).elements(elements);
        renderer.render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

/// All the errors in a grammar. `Display` shows each with its source lines.
#[derive(Clone)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    pub(crate) fn new(diagnostics: Vec<Diagnostic>) -> Self {
        Error { diagnostics }
    }

    /// The errors and any warnings found with them, in the order of the files.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// As `Display` shows it, but with a terminal's colours.
    pub fn coloured(&self) -> String {
        self.diagnostics.iter().map(Diagnostic::coloured).collect::<Vec<_>>().join("\n\n")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, diagnostic) in self.diagnostics.iter().enumerate() {
            write!(f, "{}{diagnostic}", if index > 0 { "\n\n" } else { "" })?;
        }
        Ok(())
    }
}

/// `unwrap`, and `?` in a build script, print this form, so it is the readable one too.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
