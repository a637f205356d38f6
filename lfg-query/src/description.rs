//! The description file, which says what the lexicon's types and predicates are in the database.

use crate::{DateOrder, OpenError};
use std::path::{Path, PathBuf};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// What the types and predicates of a domain lexicon are in a database. `docs/ask.md` gives the format.
///
/// ```
/// let text = "[types]\nriver = 'rivers(name)'\n[predicates]\nlength = 'rivers(name, km)'";
/// assert!(lfg_query::Description::from_text(text).is_ok());
///
/// let error = lfg_query::Description::from_text("[typos]\nriver = 'rivers(name)'").unwrap_err();
/// assert_eq!(error.line, Some(1));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Description {
    pub(crate) path: PathBuf,
    pub(crate) notes: Vec<String>,
    /// Tables that are computed when the database is opened.
    pub(crate) tables: Vec<Entry<Source>>,
    pub(crate) types: Vec<Entry<Source>>,
    pub(crate) names: Vec<Entry<Source>>,
    pub(crate) predicates: Vec<Entry<Source>>,
    pub(crate) units: Vec<Entry<f64>>,
    pub(crate) settings: Settings,
}

/// How the cells are written, where they themselves leave it in doubt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The decimal mark: a point or a comma.
    pub decimal: Option<char>,
    /// The order of day and month.
    pub dates: Option<DateOrder>,
}

/// `a.b.c = value`.
#[derive(Clone, Debug)]
pub(crate) struct Entry<T> {
    pub key: Vec<String>,
    pub value: T,
    pub line: u64,
}

/// Where some rows are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    Columns {
        table: String,
        columns: Vec<String>,
    },
    /// Pairs of columns, each starting where the one before ends.
    Chain(Vec<Source>),
    /// Each thing in the first column, with the total of the numbers in its rows.
    Sum(Box<Source>),
    Select(String),
    /// The same as this predicate.
    Alias(String),
}

impl Description {
    /// Reads a description file.
    pub fn load(path: impl AsRef<Path>) -> Result<Description, OpenError> {
        let path = path.as_ref();
        let decoded = lfg_text::read(path).map_err(|error| OpenError::new(path, None, error))?;
        let notes = decoded.note.iter().map(|note| format!("{}: {note}", path.display())).collect();
        Description { path: path.to_owned(), notes, ..Description::default() }.read(&decoded.text)
    }

    /// Reads the text of a description, as from `include_str!`.
    pub fn from_text(text: &str) -> Result<Description, OpenError> {
        Description { path: "description".into(), ..Description::default() }.read(text)
    }

    /// Overrides what the description says under `[csv]` with those of `settings` that are set.
    pub fn set(&mut self, settings: Settings) {
        self.settings.decimal = settings.decimal.or(self.settings.decimal);
        self.settings.dates = settings.dates.or(self.settings.dates);
    }

    pub(crate) fn error(&self, line: u64, message: impl std::fmt::Display) -> OpenError {
        OpenError::new(&self.path, Some(line), message)
    }

    pub(crate) fn sources(&self) -> impl Iterator<Item = &Source> {
        let entries = [&self.tables, &self.types, &self.names, &self.predicates].into_iter().flatten();
        entries.flat_map(|entry| entry.value.links())
    }

    fn read(mut self, text: &str) -> Result<Description, OpenError> {
        // Curly quotes may be meant, inside SQL; they are straightened only if the text is no TOML as it is.
        let straight: String = text.chars().map(straighten).collect();
        let (text, document) = match DeTable::parse(text) {
            Ok(document) => (text, document),
            Err(_) => match DeTable::parse(&straight) {
                Ok(document) => (straight.as_str(), document),
                Err(error) => {
                    let line = error.span().map(|span| line_at(&straight, span.start));
                    let text = line.and_then(|line| straight.lines().nth(line as usize - 1));
                    return Err(OpenError::new(
                        &self.path,
                        line,
                        advice(error.message(), text.unwrap_or("")),
                    ));
                }
            },
        };
        for (section, value) in document.get_ref() {
            let mut entries = Vec::new();
            flatten(value, &mut Vec::new(), text, &mut entries);
            let section_line = line_at(text, section.span().start);
            for entry in entries {
                self.add(section.get_ref(), section_line, entry)?;
            }
        }
        Ok(self)
    }

    fn add(&mut self, section: &str, section_line: u64, entry: Entry<&DeValue<'_>>) -> Result<(), OpenError> {
        let Entry { key, value, line } = entry;
        let wrong =
            |shape: &str| OpenError::new(&self.path, Some(line), format!("in [{section}], write {shape}"));
        let source = value.as_str().and_then(Source::read);
        let rows = source.clone().filter(|source| {
            key.len() == 1 && !matches!(source, Source::Alias(_) | Source::Chain(_) | Source::Sum(_))
        });
        let (list, value) = match section {
            "tables" => {
                let select = rows.filter(|source| matches!(source, Source::Select(_)));
                (&mut self.tables, select.ok_or_else(|| wrong("NAME = \"SELECT …\""))?)
            }
            "types" | "names" => (
                if section == "types" { &mut self.types } else { &mut self.names },
                rows.ok_or_else(|| wrong("TYPE = \"table(name)\", \"table(key, name)\" or \"SELECT …\""))?,
            ),
            "predicates" => (
                &mut self.predicates,
                source.filter(|_| !key.is_empty()).ok_or_else(|| {
                    wrong("PREDICATE = \"table(column, …)\", \"table(a, b) -> table(b, c)\", \"sum of table(a, b)\", \"SELECT …\" or the name of another predicate")
                })?,
            ),
            "units" => {
                let factor = number(value).filter(|factor| key.len() == 2 && factor.is_normal());
                let value =
                    factor.ok_or_else(|| wrong("PREDICATE.UNIT = how many of the unit a stored 1 is"))?;
                self.units.push(Entry { key, value, line });
                return Ok(());
            }
            "csv" => {
                match (key.join(".").as_str(), value.as_str()) {
                    ("decimal", Some(mark @ ("." | ","))) => self.settings.decimal = mark.chars().next(),
                    ("dates", Some("day-first")) => self.settings.dates = Some(DateOrder::DayFirst),
                    ("dates", Some("month-first")) => self.settings.dates = Some(DateOrder::MonthFirst),
                    _ => return Err(wrong("decimal = \".\" or \",\", or dates = \"day-first\" or \"month-first\"")),
                }
                return Ok(());
            }
            _ => {
                let known = "[types], [names], [predicates], [units], [tables] and [csv]";
                return Err(self.error(section_line, format!("`{section}` is no section; there are {known}")));
            }
        };
        list.push(Entry { key, value, line });
        Ok(())
    }
}

impl Source {
    /// The links of a chain, or else itself.
    pub fn links(&self) -> &[Source] {
        match self {
            Source::Chain(links) => links,
            Source::Sum(rows) => rows.links(),
            _ => std::slice::from_ref(self),
        }
    }

    fn read(text: &str) -> Option<Source> {
        let text = text.trim();
        let (first, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        if !rest.is_empty()
            && ["SELECT", "WITH", "VALUES"].iter().any(|word| first.eq_ignore_ascii_case(word))
        {
            return Some(Source::Select(text.trim_end_matches(';').to_owned()));
        }
        if let Some(rows) = text.strip_prefix("sum of ") {
            return Source::pairs(rows).map(|rows| Source::Sum(Box::new(rows)));
        }
        if split(text, "->").len() > 1 {
            return Source::pairs(text);
        }
        if !text.contains('(') {
            return (!text.is_empty() && rest.is_empty()).then(|| Source::Alias(text.to_owned()));
        }
        Source::columns(text)
    }

    fn pairs(text: &str) -> Option<Source> {
        let is_pair = |link: &Source| matches!(link, Source::Columns { columns, .. } if columns.len() == 2);
        let links = split(text, "->").into_iter().map(|link| Source::columns(link).filter(is_pair));
        links.collect::<Option<_>>().map(Source::Chain)
    }

    fn columns(text: &str) -> Option<Source> {
        let (table, columns) = parts(text)?;
        let is_whole = !table.is_empty() && !columns.contains(&"");
        is_whole.then(|| Source::Columns {
            table: table.to_owned(),
            columns: columns.into_iter().map(str::to_owned).collect(),
        })
    }
}

/// The name and the parts of `name(part, …)`, without their double quotes. The name may be empty.
pub(crate) fn parts(text: &str) -> Option<(&str, Vec<&str>)> {
    fn bare(name: &str) -> &str {
        name.trim().strip_prefix('"').and_then(|name| name.strip_suffix('"')).unwrap_or(name.trim())
    }
    let text = text.trim();
    let name = text.strip_prefix('"').and_then(|rest| rest.find('"')).map_or(0, |length| length + 1);
    let (name, list) = text.split_at(name + text[name..].find('(')?);
    Some((bare(name), split(list[1..].strip_suffix(')')?, ",").into_iter().map(bare).collect()))
}

/// Splits at each `mark` that is outside brackets and double quotes.
fn split<'t>(text: &'t str, mark: &str) -> Vec<&'t str> {
    let (mut pieces, mut start, mut depth, mut is_quoted) = (Vec::new(), 0, 0, false);
    for (at, c) in text.char_indices() {
        match c {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '(' => depth += 1,
            ')' => depth -= 1,
            _ if depth == 0 && text[at..].starts_with(mark) => {
                pieces.push(&text[start..at]);
                start = at + mark.len();
            }
            _ => {}
        }
    }
    pieces.push(&text[start..]);
    pieces
}

/// What to do about a `line` that the TOML reader rejects with `message`.
fn advice(message: &str, line: &str) -> String {
    let (key, value) =
        line.split_once('=').map_or((line.trim(), ""), |(key, value)| (key.trim(), value.trim()));
    let first = key.split('.').next().unwrap_or(key);
    if message.contains("duplicate") && key.starts_with('[') {
        format!("the section {key} is there twice; join the two")
    } else if message.contains("duplicate") || message.contains("cannot extend") {
        format!(
            "`{first}` is described twice for the same types, or once with more types than elsewhere; name as many \
             types each time, and give several tables as a list: [\"a(x, y)\", \"b(x, y)\"]"
        )
    } else if key.starts_with('[') {
        "a section's heading stands alone on its line, as in [predicates]".to_owned()
    } else if value.is_empty() {
        "a line is a name, = and a value, as in length = \"books(id, pages)\"; a comment starts with #"
            .to_owned()
    } else if key.contains(|c: char| !c.is_ascii_alphanumeric() && !"_-.\"".contains(c)) {
        format!("`{key}` must be words joined by dots; one with a space or an accent goes in double quotes")
    } else if !value.starts_with(['"', '\'', '[']) {
        format!("the value needs double quotes: {key} = \"{value}\"")
    } else {
        "a quote or bracket is not closed, or something follows it; SQL that has double quotes or several lines \
         goes between ''' and '''"
            .to_owned()
    }
}

/// Lists the values under dotted keys; an array gives several entries with one key.
fn flatten<'a>(
    value: &'a Spanned<DeValue<'a>>,
    key: &mut Vec<String>,
    text: &str,
    entries: &mut Vec<Entry<&'a DeValue<'a>>>,
) {
    match value.get_ref() {
        DeValue::Table(table) => {
            for (name, inner) in table {
                key.push(name.get_ref().to_string());
                flatten(inner, key, text, entries);
                key.pop();
            }
        }
        DeValue::Array(items) => items.iter().for_each(|item| flatten(item, key, text, entries)),
        leaf => {
            entries.push(Entry { key: key.clone(), value: leaf, line: line_at(text, value.span().start) })
        }
    }
}

fn number(value: &DeValue<'_>) -> Option<f64> {
    match value {
        DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|n| n as f64),
        DeValue::Float(real) => real.as_str().parse().ok(),
        _ => None,
    }
}

fn straighten(c: char) -> char {
    match c {
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        '\u{a0}' | '\u{202f}' => ' ',
        _ => c,
    }
}

fn line_at(text: &str, offset: usize) -> u64 {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count() as u64
}
