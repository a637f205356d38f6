//! The text of the two files. Whatever a database calls things stays text in them.

use super::vocabulary::items;
use crate::{DateOrder, Settings};
use rustc_hash::FxHashSet;

/// A type's name is a type wherever it is a value, so none may be a value that the question grammar has.
const NO_TYPES: &str = "type, thing, entity, quantity, someone, e, c, w, in, on, at, by, for, from, to, of, into, through, \
    under, with, within, about, against";
/// The predicates that mean something to the translation.
const NO_PREDICATES: &str = "have, member, size, when, latest, name, where";

#[derive(Default)]
pub(super) struct Files {
    /// The declarations of types, and the entries.
    lines: Vec<String>,
    settings: Settings,
    /// Each type with its tables, and a comment.
    kinds: Vec<(String, Vec<String>, String)>,
    pub names: String,
    predicates: String,
    units: String,
    /// The lines of the lexicon and the keys of the predicates, none of which is written twice.
    written: FxHashSet<String>,
}

/// Some words as the name of a type.
pub(super) fn atom(words: &str) -> String {
    avoiding(NO_TYPES, words)
}

/// Some words as the name of a predicate.
pub(super) fn predicate(words: &str) -> String {
    avoiding(NO_PREDICATES, words)
}

fn avoiding(reserved: &'static str, words: &str) -> String {
    let start = if words.starts_with(char::is_alphabetic) { "" } else { "n" };
    let end = if items(reserved).any(|name| name == words) { "_value" } else { "" };
    format!("{start}{}{end}", words.replace(' ', "_"))
}

/// A string of TOML.
pub(super) fn string(text: &str) -> String {
    if !text.contains(['\'', '\\']) && text.contains('"') && !text.contains(char::is_control) {
        return format!("'{text}'");
    }
    let escaped = text.chars().map(|c| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

/// `a.b = "rows"`, with a list for several sources.
pub(super) fn entry(key: &[&str], sources: &[String], comment: &str) -> String {
    let sources: Vec<String> = sources.iter().map(|source| string(source)).collect();
    let value = if let [only] = &sources[..] { only.clone() } else { format!("[{}]", sources.join(", ")) };
    format!(
        "{} = {value}{}{}\n",
        dotted(key),
        if comment.is_empty() { "" } else { "  # " },
        one_line(comment)
    )
}

fn dotted(key: &[&str]) -> String {
    key.iter()
        .map(|part| if part.is_ascii() { (*part).to_owned() } else { string(part) })
        .collect::<Vec<_>>()
        .join(".")
}

fn one_line(comment: &str) -> String {
    comment.replace(char::is_control, " ")
}

impl Files {
    pub fn new(settings: Settings) -> Files {
        Files { settings, ..Files::default() }
    }

    /// Starts a part of both files.
    pub fn heading(&mut self, comment: &str) {
        self.lines.push(format!("\n// {}", one_line(comment)));
        self.predicates += &format!("\n# {}\n", one_line(comment));
    }

    pub fn comment(&mut self, comment: &str) {
        self.lines.push(format!("// {}", one_line(comment)));
    }

    /// A line of the lexicon, unless it has it already.
    pub fn line(&mut self, line: String) {
        self.lines.extend(self.written.insert(line.clone()).then_some(line));
    }

    pub fn word(&mut self, headword: &str, entry: &str) {
        let is_plain = headword.chars().all(|c| c.is_ascii_lowercase()) && headword.len() > 1;
        let mark = if is_plain { "" } else { "\"" };
        self.line(format!("{mark}{headword}{mark}: {entry}."));
    }

    /// Gives a type some tables, or some more.
    pub fn kind(&mut self, name: &str, mut sources: Vec<String>, comment: &str) {
        match self.kinds.iter_mut().find(|kind| kind.0 == name) {
            Some(kind) => kind.1.append(&mut sources),
            None => self.kinds.push((name.to_owned(), sources, comment.to_owned())),
        }
    }

    /// Describes a predicate for some types, unless it is described for them already. False if it was.
    pub fn describe(&mut self, key: &[&str], sources: &[String], comment: &str) -> bool {
        let is_new = self.written.insert(key.join("."));
        if is_new {
            self.predicates += &entry(key, sources, comment);
        }
        is_new
    }

    pub fn unit(&mut self, predicate: &str, unit: &str, comment: &str) {
        let start = format!("\n{} = 1", dotted(&[predicate, unit]));
        if !self.units.contains(&start) {
            self.units += &format!("{start}  # {comment}");
        }
    }

    pub fn lexicon(&self) -> String {
        let start = "// The words for a database, guessed from its tables. The description beside this file says what they mean.\n\
                     // A NOUN, VERB or ADJECTIVE gets its other forms by rule. For a synonym, copy a line and change its word.\n\
                     include \"lfgc:questions\".";
        format!("{start}\n{}\n", self.lines.join("\n"))
    }

    pub fn description(&self) -> String {
        let Files { names, predicates, units, .. } = self;
        let types: String =
            self.kinds.iter().map(|(name, sources, comment)| entry(&[name], sources, comment)).collect();
        let mut text = format!(
            "# What the words of the lexicon are in the tables. It is guessed from them, so check the comments.\n\n\
             [types]\n{types}\n[names]\n{names}\n[predicates]{predicates}\n[units]{units}\n\n[csv]\n"
        );
        text.extend(self.settings.decimal.map(|mark| format!("decimal = \"{mark}\"\n")));
        let first = |order| if order == DateOrder::DayFirst { "day" } else { "month" };
        text.extend(self.settings.dates.map(|order| format!("dates = \"{}-first\"\n", first(order))));
        text
    }
}
