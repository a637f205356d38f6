//! From text to statements, for the native notation and for XLE's.
//!
//! A scanner blanks the comments and cuts the text into statements. Each is then parsed alone, so
//! that one error hides no other.

pub(crate) mod ast;
mod blanks;
mod build;
mod errors;
mod head;
mod plain;
mod rewording;
mod scan;
mod sections;
pub(crate) mod spelling;
#[cfg(test)]
mod tests;

pub(crate) use errors::stray_name;
pub(crate) use head::{KEYWORDS, Kind};
pub(crate) use scan::Piece;
pub(crate) use sections::{Section, SectionKind, is_xle};

use crate::GrammarLimits;
use crate::diagnostic::{Problem, Sources, Span};
use crate::expanded::Name;
use ast::{Fragment, Right, Schema, Statement, Term};
use blanks::Overwritten;
use build::Builder;
use lfg_runtime::strings::Strings;
use rustc_hash::{FxHashMap, FxHashSet};
use scan::Scanner;

/// Parses the files of one grammar.
pub(crate) struct Reader<'a> {
    pub names: Strings,
    pub limits: GrammarLimits,
    pub sources: &'a mut Sources,
    pub problems: &'a mut Vec<Problem>,
    pub xle: bool,
    /// Definitions with a syntax error, whose calls need no error of their own.
    pub broken: FxHashSet<Name>,
    /// The comments of each file, which its text in `sources` lacks until [`Reader::finish`].
    overwritten: FxHashMap<u32, Overwritten>,
    /// Each `_{name}` so far; `None` once they are read as subscripts.
    subscripts: Option<Vec<Span>>,
}

impl<'a> Reader<'a> {
    pub fn new(limits: &GrammarLimits, sources: &'a mut Sources, problems: &'a mut Vec<Problem>) -> Self {
        let (names, broken, overwritten) = Default::default();
        Reader {
            names,
            limits: *limits,
            sources,
            problems,
            xle: false,
            broken,
            overwritten,
            subscripts: Some(Vec::new()),
        }
    }

    /// The statements of a native file.
    pub fn pieces(&mut self, file: u32) -> Vec<Piece> {
        self.scan(file, scan::native)
    }

    /// The sections of an XLE file.
    pub fn sections(&mut self, file: u32) -> Vec<Section> {
        self.scan(file, sections::sections)
    }

    fn scan<T>(&mut self, file: u32, cut: impl FnOnce(&mut Scanner<'_>) -> T) -> T {
        let source = &mut self.sources.files[file as usize];
        let overwritten = self.overwritten.entry(file).or_default();
        // A file may be named twice.
        std::mem::take(overwritten).restore(&mut source.text);
        let mut scanner = Scanner::new(&source.text, file, self.xle);
        let result = cut(&mut scanner);
        self.subscripts.iter_mut().for_each(|all| all.append(&mut scanner.subscripts));
        self.problems.append(&mut scanner.problems);
        for (range, spelling) in scanner.blanks {
            overwritten.replace(&mut source.text, range, spelling);
        }
        source.has_statements = true;
        result
    }

    /// Gives the sources their comments back.
    pub fn finish(self) -> Strings {
        for (file, overwritten) in self.overwritten {
            overwritten.restore(&mut self.sources.files[file as usize].text);
        }
        self.names
    }

    /// Reads subscripts as in print from now on, in all the files so far: `OBL_{goal}` and `(↑ SUBJ)σ`.
    pub fn read_subscripts(&mut self) {
        for span in self.subscripts.take().unwrap_or_default() {
            let text = &mut self.sources.files[span.file as usize].text;
            let spelling = format!("_{}", &text[span.start as usize + 2..span.end as usize - 1]);
            self.overwritten.entry(span.file).or_default().replace(text, span.start..span.end, &spelling);
        }
    }

    /// The text at `span`, without comments.
    #[inline]
    pub fn text(&self, span: Span) -> &str {
        &self.sources.files[span.file as usize].text[span.range()]
    }

    /// Whether a line break comes before `span`, and then nothing, not even a comment.
    pub fn starts_line(&self, span: Span) -> bool {
        let before = self.text(Span { start: 0, end: span.start, ..span }).trim_end_matches([' ', '\t']);
        before.ends_with('\n') && !self.overwritten[&span.file].touches(before.len() as u32..span.start)
    }

    /// What a statement in a section, or in a native file, seems to be from its first words.
    pub fn kind(&self, piece: Piece, section: Option<SectionKind>) -> Kind {
        head::kind(self.text(piece.span), section)
    }

    /// The first word of a declaration.
    pub fn keyword(&self, piece: Piece) -> &str {
        head::first_word(self.text(piece.span))
    }

    /// Parses a statement, or reports its errors.
    pub fn statement(&mut self, piece: Piece, section: Option<SectionKind>) -> Option<Statement> {
        match self.attempt(piece.span, section) {
            Ok(statement) => {
                if !piece.closed {
                    self.missing_period(piece.span);
                }
                Some(statement)
            }
            Err(problem) => {
                self.recover(piece.span, section, problem);
                None
            }
        }
    }

    fn attempt(&mut self, span: Span, section: Option<SectionKind>) -> Result<Statement, Problem> {
        self.build(span, |builder| {
            let kind = head::kind(builder.text, section);
            plain::statement(builder, kind).map_or_else(|| builder.statement(kind, section), Ok)
        })
    }

    fn build<T>(&mut self, span: Span, read: impl FnOnce(&mut Builder<'_>) -> T) -> T {
        let text = self.sources.files[span.file as usize].text[span.range()].trim_ascii_end();
        let mut builder = Builder::new(text, span, &mut self.names, &self.limits, self.xle);
        builder.has_subscripts = self.subscripts.is_none();
        read(&mut builder)
    }

    fn reported<T>(
        &mut self,
        span: Span,
        read: impl FnOnce(&mut Builder<'_>) -> Result<T, Problem>,
    ) -> Option<T> {
        self.build(span, read).map_err(|problem| self.problems.push(problem)).ok()
    }

    pub fn right<'f>(&mut self, fragment: &'f Fragment) -> Option<&'f Right> {
        fragment.right.get_or_init(|| self.reported(fragment.span, |builder| builder.as_right())).as_ref()
    }

    pub fn schemata<'f>(&mut self, fragment: &'f Fragment) -> Option<&'f [Schema]> {
        fragment
            .schemata
            .get_or_init(|| self.reported(fragment.span, |builder| builder.as_schemata()))
            .as_deref()
    }

    pub fn value<'f>(&mut self, fragment: &'f Fragment) -> Option<&'f Term> {
        fragment.value.get_or_init(|| self.reported(fragment.span, |builder| builder.as_value())).as_ref()
    }

    /// A designator is also a path of one step, so this reading is the one to try first.
    pub fn path<'f>(&mut self, fragment: &'f Fragment) -> Option<&'f [Term]> {
        fragment.path.get_or_init(|| self.reported(fragment.span, |builder| builder.as_path())).as_deref()
    }
}
