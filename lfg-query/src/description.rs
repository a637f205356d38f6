//! The description file, which says what the lexicon's types and predicates are in the database.

use crate::OpenError;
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
    /// The decimal mark of the CSV tables, if it is stated.
    pub(crate) decimal: Option<char>,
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
                    return Err(OpenError::new(&self.path, line, error.message()));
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
        let rows = source
            .clone()
            .filter(|source| key.len() == 1 && !matches!(source, Source::Alias(_) | Source::Chain(_)));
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
                    wrong("PREDICATE = \"table(column, …)\", \"table(a, b) -> table(b, c)\", \"SELECT …\" or the name of another predicate")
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
                let mark = value.as_str().filter(|mark| key == ["decimal"] && matches!(*mark, "." | ","));
                self.decimal = mark.ok_or_else(|| wrong("decimal = \".\" or \",\""))?.chars().next();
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
        if let Source::Chain(links) = self { links } else { std::slice::from_ref(self) }
    }

    fn read(text: &str) -> Option<Source> {
        let text = text.trim();
        let (first, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        if !rest.is_empty()
            && ["SELECT", "WITH", "VALUES"].iter().any(|word| first.eq_ignore_ascii_case(word))
        {
            return Some(Source::Select(text.trim_end_matches(';').to_owned()));
        }
        if text.contains(") -> ") {
            let pair = |text| {
                Source::read(text)
                    .filter(|link| matches!(link, Source::Columns { columns, .. } if columns.len() == 2))
            };
            return text.split(" -> ").map(pair).collect::<Option<_>>().map(Source::Chain);
        }
        let Some((table, columns)) = text.split_once('(') else {
            return (!text.is_empty() && rest.is_empty()).then(|| Source::Alias(text.to_owned()));
        };
        let name =
            |text: &str| Some(text.trim().trim_matches('"').to_owned()).filter(|name| !name.is_empty());
        let columns = columns.strip_suffix(')')?.split(',').map(name).collect::<Option<_>>()?;
        Some(Source::Columns { table: name(table)?, columns })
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
