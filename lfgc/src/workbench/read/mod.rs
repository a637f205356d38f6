//! Reads f-structures: as our JSON, as XLE's Prolog, or as the equations that [`solve`](crate::solve) reads.
//!
//! ```
//! let grammar = lfgc::Grammar::from_text("S → V.  rain: V, (↑ PRED)='RAIN'.")?;
//! for text in ["(f1 PRED)='RAIN'", r#"{"PRED": "RAIN"}"#] {
//!     let inputs = lfgc::read::Reader::new("example", grammar.runtime()).read(text)?;
//!     assert_eq!(grammar.runtime().generate(inputs[0].fstructure()).up_to(5).sentences, ["rain"]);
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod json;
mod prolog;
mod term;

use crate::GrammarLimits;
use crate::solve::{MAX_SOLUTIONS, SolveError, solve};
use lfg_runtime::generate::Options;
use lfg_runtime::program::attribute;
use lfg_runtime::{FStructure, Grammar, Limits, codegen};
use std::fmt;

/// An f-structure that has been read.
#[derive(Clone, Debug)]
pub struct Input {
    fstructure: FStructure,
    line: usize,
    format: Format,
}

impl Input {
    /// The f-structure.
    pub fn fstructure(&self) -> &FStructure {
        &self.fstructure
    }

    /// The line on which its text starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The options to generate from it with. JSON and Prolog do not tell whether two instantiated symbols
    /// are one, so there it must not matter.
    pub fn options(&self, options: &Options) -> Options {
        if self.format == Format::Equations { options.clone() } else { options.clone().untold_instances() }
    }
}

/// Why a text gives no f-structure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// It is malformed. The message names the place.
    Malformed(String),
    /// It is well formed, but describes none: equations that clash, or a sentence with no analysis.
    Empty(String),
    /// Equations that have no meaning, or that pass a limit.
    Equations(SolveError),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadError::Malformed(message) | ReadError::Empty(message) => f.write_str(message),
            ReadError::Equations(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for ReadError {}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Format {
    Json,
    Prolog,
    Equations,
}

/// Reads a text line by line, and gives each record as soon as it ends. The content tells the format.
///
/// A record is a JSON object, a Prolog term, or equations up to a period alone on a line. It has several
/// f-structures if it holds several analyses, choices or solutions.
#[derive(Clone, Debug)]
pub struct Reader {
    name: String,
    /// The grammar's nondistributive attributes, as equations declare them.
    declaration: String,
    limits: (GrammarLimits, Limits),
    format: Option<Format>,
    record: String,
    /// The lines before the record, and all so far.
    lines: (usize, usize),
    depth: usize,
    quote: Option<char>,
}

/// The f-structures of one record.
pub type Record = Result<Vec<Input>, ReadError>;

impl Reader {
    /// A reader of f-structures for this grammar. Messages call the text `name`.
    pub fn new(name: &str, grammar: &Grammar) -> Reader {
        let program = codegen::program(grammar);
        let own = (0..program.attributes.len() as u32)
            .filter(|&symbol| program.is(symbol, attribute::NONDISTRIBUTIVE));
        let names: Vec<&str> =
            own.map(|symbol| program.symbols.get(symbol)).filter(|name| !name.contains('.')).collect();
        let (name, declaration) = (name.to_owned(), format!("nondistributive {}.\n", names.join(" ")));
        let (limits, record, lines) = Default::default();
        Reader { name, declaration, limits, format: None, record, lines, depth: 0, quote: None }
    }

    /// Sets the limits on solving equations. The memory limit bounds the text of a record too.
    #[must_use]
    pub fn limits(self, grammar: GrammarLimits, sentence: Limits) -> Reader {
        Reader { limits: (grammar, sentence), ..self }
    }

    /// All the f-structures of a text.
    ///
    /// # Errors
    /// With the first record that gives none.
    pub fn read(mut self, text: &str) -> Record {
        let mut records: Vec<Record> =
            text.trim_start_matches('\u{feff}').lines().flat_map(|line| self.line(line)).collect();
        records.extend(self.finish());
        records.into_iter().try_fold(Vec::new(), |all, record| Ok([all, record?].concat()))
    }

    /// Takes the next line, and gives the records that end in it.
    pub fn line(&mut self, line: &str) -> Vec<Record> {
        let start = line.trim_start();
        let is_comment = start.starts_with("//")
            || start.starts_with('%') && !start[1..].starts_with(char::is_alphanumeric);
        if self.record.is_empty() {
            self.lines.0 = self.lines.1;
        }
        self.lines.1 += 1;
        if self.record.is_empty() && (start.is_empty() || is_comment) {
            return Vec::new();
        }
        let (mut records, first) =
            (Vec::new(), self.format.is_none().then(|| format!("{}{start}", self.record)));
        self.format = self.format.or_else(|| format(&first?));
        if self.format == Some(Format::Equations) && start.trim_end() == "." {
            return Vec::from_iter(self.take());
        }
        let (mut rest, is_prolog) = (line, self.format == Some(Format::Prolog));
        while self.format != Some(Format::Equations)
            && let Some(end) = self.end_of_record(rest, is_prolog)
        {
            self.record.push_str(&rest[..end]);
            records.extend(self.take());
            rest = rest[end..].trim_start();
        }
        if !(self.record.is_empty() && (rest.is_empty() || is_prolog && rest.starts_with('%'))) {
            self.record.extend([rest, "\n"]);
        }
        if self.record.len() as u64 >> 20 >= self.limits.1.memory.div_ceil(16) {
            let (place, limit) = (self.place(0), self.limits.1.memory);
            (self.record, self.depth, self.quote) = Default::default();
            let message = format!(
                "{place}: the f-structure passes the memory limit of {limit} MiB; raise it with --max-memory"
            );
            records.push(Err(ReadError::Malformed(message)));
        }
        records
    }

    /// Gives the record that the end of the text ends.
    pub fn finish(mut self) -> Option<Record> {
        self.take()
    }

    /// Follows brackets and quotes, and says where in the line the record ends.
    fn end_of_record(&mut self, line: &str, is_prolog: bool) -> Option<usize> {
        let mut characters = line.char_indices();
        while let Some((at, c)) = characters.next() {
            match (self.quote, c) {
                (Some(_), '\\') => drop(characters.next()),
                (Some(quote), _) => self.quote = (c != quote).then_some(quote),
                (None, '"') => self.quote = Some(c),
                (None, '\'') if is_prolog => self.quote = Some(c),
                (None, '%') if is_prolog => break,
                (None, '.') if is_prolog && self.depth == 0 => return Some(at + 1),
                (None, '{' | '[' | '(') => self.depth += 1,
                (None, '}' | ']' | ')') => {
                    self.depth = self.depth.saturating_sub(1);
                    if self.depth == 0 && !is_prolog {
                        return Some(at + 1);
                    }
                }
                _ => {}
            }
        }
        // A JSON string ends with its line, so a record with a quote too few does not swallow the rest.
        (!is_prolog && self.quote.is_some()).then_some(line.len())
    }

    fn place(&self, line_in_record: usize) -> String {
        format!("{}:{}", self.name, self.lines.0 + line_in_record.max(1))
    }

    fn take(&mut self) -> Option<Record> {
        let text = std::mem::take(&mut self.record);
        (self.depth, self.quote) = (0, None);
        if text.trim().is_empty() {
            return None;
        }
        let (format, line) = (self.format.unwrap_or(Format::Json), self.lines.0 + 1);
        let malformed = |(line, message)| ReadError::Malformed(format!("{}: {message}", self.place(line)));
        let fstructures = match format {
            Format::Json => json::read(&text).map_err(malformed),
            Format::Prolog => prolog::read(&text).map_err(malformed),
            Format::Equations => self.solve(&text),
        };
        let record = fstructures.and_then(|all| match all.is_empty() {
            true => {
                Err(ReadError::Empty(format!("{}: there is no analysis to generate from", self.place(0))))
            }
            false => Ok(all.into_iter().map(|fstructure| Input { fstructure, line, format }).collect()),
        });
        self.lines.0 = self.lines.1 - 1;
        Some(record)
    }

    fn solve(&self, text: &str) -> Result<Vec<FStructure>, ReadError> {
        let solve = |lines| {
            solve(
                &self.name,
                &["\n".repeat(lines), text.to_owned(), self.declaration.clone()].concat(),
                self.limits.0,
                self.limits.1,
            )
        };
        // Only messages need the lines before, and to give them to every record would be quadratic.
        let outcome =
            solve(0).ok().filter(|outcome| outcome.is_solved()).map_or_else(|| solve(self.lines.0), Ok);
        let outcome = outcome.map_err(ReadError::Equations)?;
        match outcome.solutions() {
            [] => Err(ReadError::Empty(format!("{}: the equations have {outcome}", self.place(0)))),
            all if all.len() >= MAX_SOLUTIONS => Err(ReadError::Malformed(format!(
                "{}: the equations must have fewer than {MAX_SOLUTIONS} solutions",
                self.place(0)
            ))),
            all => Ok(all.iter().map(|solution| solution.fstructure().clone()).collect()),
        }
    }
}

/// The format of a text that starts so; `None` after a lone bracket, which may open JSON or a disjunction.
fn format(start: &str) -> Option<Format> {
    let inside = start.trim_start_matches(|c: char| matches!(c, '{' | '[') || c.is_whitespace());
    match inside.chars().next()? {
        '"' | '}' | ']' if inside.len() < start.len() => Some(Format::Json),
        _ if start.strip_prefix("fstructure").is_some_and(|rest| rest.trim_start().starts_with('(')) => {
            Some(Format::Prolog)
        }
        _ => Some(Format::Equations),
    }
}
