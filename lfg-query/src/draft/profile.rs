//! What the name and the first cells of a column suggest.

use super::vocabulary::{ABBREVIATIONS, DETAILS, KEYS, UNITS, is_among, items};
use crate::database::{Database, Form, Table};
use crate::spelling::{is_missing, key};
use crate::{Refusal, Value, english};
use rustc_hash::FxHashSet;

/// Longer text is prose, and no name.
const LONGEST_NAME: usize = 60;
pub(super) const YES: [&str; 5] = ["1", "true", "yes", "y", "t"];
const NO: [&str; 5] = ["0", "false", "no", "n", "f"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Number,
    Date,
    /// Whole numbers that are years.
    Year,
    /// Yes or no.
    Flag,
    /// Names, and codes even if they are digits.
    Text,
    Prose,
    Bytes,
}

pub(super) struct Profile {
    pub name: String,
    /// Its name as words, without the unit.
    pub phrase: String,
    /// The list in [`UNITS`] for the unit that its name or its cells give.
    pub unit: Option<&'static str>,
    pub content: Content,
    /// The [`key`] of each cell of the sample; empty for one that is missing.
    pub cells: Vec<String>,
    pub distinct: FxHashSet<String>,
    /// The first spelling of each different value.
    pub spellings: Vec<String>,
}

/// The words of a name in full.
pub(super) fn phrase(name: &str) -> String {
    let words = english::words(name);
    let in_full = words
        .iter()
        .map(|word| ABBREVIATIONS.iter().find(|pair| pair.0 == word).map_or(&**word, |pair| pair.1));
    in_full.collect::<Vec<_>>().join(" ")
}

impl Profile {
    pub fn new(
        table: &Table,
        column: usize,
        rows: &[Vec<Value>],
        database: &Database,
    ) -> Result<Profile, Refusal> {
        let values = || rows.iter().map(|row| &row[column]).filter(|cell| !is_missing(&cell.to_string()));
        let text = |row: &Vec<Value>| Some(row[column].to_string()).filter(|cell| !is_missing(cell));
        let cells: Vec<String> = rows.iter().map(|row| key(&text(row).unwrap_or_default())).collect();
        let mut distinct = FxHashSet::default();
        let firsts =
            rows.iter().zip(&cells).filter(|(_, cell)| !cell.is_empty() && distinct.insert((*cell).clone()));
        let spellings = firsts.filter_map(|(row, _)| text(row)).collect();
        let (name, survey) = (table.columns[column].name.clone(), database.survey(table, column, true)?);
        let mut phrase = phrase(&name);
        let is_year = |cell: &String| cell.parse().is_ok_and(|year: u32| (1000..2200).contains(&year));
        let is_dated = phrase
            .split(' ')
            .any(|word| ["year", "born", "built", "date"].contains(&word) || word.ends_with("ed"));
        let all_in = |list: &[[&str; 5]]| {
            distinct.iter().all(|cell| list.iter().any(|list| list.contains(&cell.as_str())))
        };
        let is_asked = phrase.starts_with("is ") || phrase.starts_with("has ");
        let content = match survey.form {
            _ if values().any(|cell| matches!(cell, Value::Blob(_))) => Content::Bytes,
            _ if all_in(&[YES, NO])
                && !is_among(&phrase, KEYS)
                && (is_asked || !all_in(&[YES]) && !all_in(&[NO])) =>
            {
                Content::Flag
            }
            form if form.is_date() => Content::Date,
            _ if is_among(&phrase, KEYS) && !phrase.starts_with("num")
                || is_among(&phrase, DETAILS) && survey.form != Form::Text =>
            {
                Content::Text
            }
            Form::Stored | Form::Numerals(_)
                if is_dated && !distinct.is_empty() && distinct.iter().all(is_year) =>
            {
                Content::Year
            }
            Form::Stored | Form::Numerals(_) => Content::Number,
            _ if values().map(|cell| cell.to_string().len()).sum::<usize>()
                > LONGEST_NAME * values().count() =>
            {
                Content::Prose
            }
            _ => Content::Text,
        };
        let signed = survey.signs.first().and_then(|sign| "$€£%".chars().position(|other| other == *sign));
        let mut unit = signed.map(|index| UNITS[index]);
        if let Some((start, last)) =
            phrase.rsplit_once(' ').filter(|(start, _)| content == Content::Number && !start.ends_with("per"))
            && let Some(named) = UNITS.into_iter().find(|list| items(list).skip(1).any(|word| word == last))
        {
            (phrase, unit) = (start.trim_end_matches(" in").to_owned(), Some(named));
        }
        Ok(Profile { name, phrase, unit, content, cells, distinct, spellings })
    }

    pub fn is_unique(&self) -> bool {
        self.distinct.len() == self.cells.len()
    }

    /// The share of its different values that `other` has too.
    pub fn share_in(&self, other: &Profile) -> f64 {
        self.distinct.intersection(&other.distinct).count() as f64 / self.distinct.len().max(1) as f64
    }

    /// What it would refer to: "customer" for `customer_id` and `customer_name`.
    pub fn role(&self) -> String {
        let role = match self.phrase.rsplit_once(' ') {
            Some((start, last)) if is_among(last, KEYS) || last == "name" => start,
            // "customerid".
            _ => self
                .phrase
                .strip_suffix("id")
                .filter(|start| start.len() > 4 && !start.contains(' '))
                .unwrap_or(&self.phrase),
        };
        let role = role.strip_prefix("id ").or(role.strip_prefix("fk ")).unwrap_or(role);
        if role == "reports to" { "manager".to_owned() } else { english::singular(role) }
    }
}
