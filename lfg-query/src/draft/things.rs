//! The things that each table lists: what they are called, and what tells them apart.

use super::profile::{Content, Profile, phrase};
use super::vocabulary::{CLASSES, DETAILS, ENDS, KEYS, NAMES, PEOPLE, QUALITIES, is_among, items};
use crate::database::{Database, SAMPLE, Table};
use crate::spelling::quoted;
use crate::{Refusal, english};
use rustc_hash::FxHashMap;

/// How many columns show a row that has neither a key nor a name.
const SHOWN: usize = 4;

pub(super) struct Things {
    pub table: Table,
    pub noun: String,
    pub columns: Vec<Profile>,
    /// None for the row's number.
    pub key: Vec<usize>,
    /// Why that is the key.
    pub reason: &'static str,
    /// The columns that make up the name; none if the key is all there is.
    pub name: Vec<usize>,
    pub links: Vec<Link>,
}

/// Some columns that refer to the things of another table.
pub(super) struct Link {
    pub columns: Vec<usize>,
    pub target: usize,
    pub targets: Vec<usize>,
    /// What the target is to the row: "customer", "manager".
    pub role: String,
    pub reason: &'static str,
}

/// The tables, or the views if there are only views. Those with names come first, as a name is more often theirs.
pub(super) fn read(database: &Database) -> Result<Vec<Things>, Refusal> {
    let mut tables = Vec::new();
    for name in database.table_names()? {
        tables.extend(database.table(&name)?);
    }
    let has_tables = tables.iter().any(|table| !table.is_view);
    // A description has no way to write a double quote inside a name.
    tables.retain(|table| table.is_view != has_tables && !table.name.contains('"'));
    let nouns: Vec<String> = tables.iter().map(|table| noun(&table.name)).collect();
    let mut all: Vec<Things> = Vec::new();
    for (table, noun) in tables.into_iter().zip(&nouns) {
        let stored = table.list(&(0..table.columns.len()).collect::<Vec<_>>());
        let rows =
            database.list(&format!("SELECT {stored} FROM {} LIMIT {SAMPLE}", quoted(&table.name)), &[])?;
        let columns = (0..table.columns.len()).map(|column| Profile::new(&table, column, &rows, database));
        let columns = columns.collect::<Result<_, _>>()?;
        let is_taken = all.iter().any(|other| other.noun == *noun);
        let noun = if is_taken { format!("{noun} {}", all.len() + 1) } else { noun.clone() };
        let mut things =
            Things { table, noun, columns, key: Vec::new(), reason: "", name: Vec::new(), links: Vec::new() };
        things.name = things.find_name(&nouns);
        (things.key, things.reason) = things.find_key(&nouns);
        all.push(things);
    }
    all.sort_by_key(|things| things.name.is_empty());
    Ok(all)
}

fn noun(table: &str) -> String {
    let phrase = phrase(table);
    let is_word = |word: &&str| {
        !["tbl", "tb", "dim", "fact", "table", "data", "export"].contains(word)
            && word.parse::<u64>().is_err()
    };
    let words: Vec<&str> = phrase.split(' ').filter(is_word).collect();
    if words.concat().is_empty() { "row".to_owned() } else { english::singular(&words.join(" ")) }
}

impl Things {
    /// A column's words without the table's noun before them: "date" for `order_date`.
    pub fn short(&self, column: usize) -> &str {
        let phrase = &self.columns[column].phrase;
        phrase.strip_prefix(&self.noun).and_then(|rest| rest.strip_prefix(' ')).unwrap_or(phrase)
    }

    /// The noun that heads a column's words: "unit price" for `unit_price_per_kg`.
    pub fn head(&self, column: usize) -> String {
        let short = self.short(column);
        let end = [" per ", " of ", " in ", " at "].iter().filter_map(|word| short.find(word)).min();
        english::singular(&short[..end.unwrap_or(short.len())])
    }

    pub fn written_name(&self) -> String {
        identifier(&self.table.name)
    }

    pub fn is_whole(&self) -> bool {
        (self.columns[0].cells.len() as u64) < SAMPLE
    }

    /// The columns that a description can name.
    pub fn usable(&self) -> impl Iterator<Item = usize> + Clone {
        let is_usable = |column: &Profile| {
            column.content != Content::Bytes
                && column.phrase.contains(char::is_alphabetic)
                && !column.name.contains('"')
        };
        (0..self.columns.len()).filter(move |&column| is_usable(&self.columns[column]))
    }

    fn find_name(&self, nouns: &[String]) -> Vec<usize> {
        let texts = self
            .usable()
            .filter(|&column| matches!(self.columns[column].content, Content::Text | Content::Prose));
        let called = |names: &[&str]| texts.clone().find(|&column| names.contains(&self.short(column)));
        if let (None, Some(first), Some(last)) = (
            called(&["name", "full name"]),
            called(&["first name", "given name", "forename", "first"]),
            called(&["last name", "family name", "surname", "last"]),
        ) {
            return vec![first, last];
        }
        let is_own = |&column: &usize| {
            let profile = &self.columns[column];
            !nouns.contains(&profile.role())
                && !is_among(&profile.phrase, KEYS)
                && !is_among(&profile.phrase, DETAILS)
        };
        let is_different = |&column: &usize| {
            self.columns[column].distinct.len() * 10 >= self.columns[column].cells.len() * 9
        };
        let named = called(&["name", "full name", &self.noun, &format!("{}name", self.noun)]);
        let mut others = texts.clone().filter(is_own).filter(is_different);
        let named = named.or_else(|| items(NAMES).find_map(|name| called(&[name]).filter(is_different)));
        let named =
            named.or_else(|| others.clone().find(|&column| self.columns[column].phrase.ends_with("name")));
        // Failing a heading, it is text that is different in each row and comes first, or after the key.
        let is_first = |&column: &usize| {
            self.usable()
                .take_while(|&other| other < column)
                .all(|other| is_among(&self.columns[other].phrase, KEYS))
        };
        let is_word = |&column: &usize| {
            let phrase = &self.columns[column].phrase;
            [QUALITIES, CLASSES, PEOPLE, ENDS[0].0, ENDS[1].0].iter().all(|list| !is_among(phrase, list))
        };
        named
            .or_else(|| {
                others.find(|column| is_first(column) && is_word(column) && self.columns[*column].is_unique())
            })
            .into_iter()
            .collect()
    }

    fn find_key(&mut self, nouns: &[String]) -> (Vec<usize>, &'static str) {
        // A key of several columns needs a copy of the table.
        if self.table.primary.len() == 1
            || !self.table.primary.is_empty() && (self.is_whole() || !self.table.has_rowid)
        {
            return (self.table.primary.clone(), "the primary key");
        }
        let is_key = |&column: &usize| {
            let (profile, short) = (&self.columns[column], self.short(column));
            let is_own =
                items(KEYS).any(|key| short == key || profile.phrase == format!("{}{key}", self.noun));
            is_own
                || column == 0
                    && is_among(short, KEYS)
                    && profile.is_unique()
                    && !nouns.contains(&profile.role())
        };
        let keys: Vec<usize> = self
            .usable()
            .filter(is_key)
            .filter(|&column| !self.columns[column].distinct.is_empty())
            .collect();
        if let Some(&key) = keys.iter().find(|&&key| self.determines(&[key], false)) {
            return (vec![key], "it is named like a key");
        }
        if keys.iter().any(|&key| self.columns[key].role() == self.noun) {
            // Its rows are parts of the things that it is named for.
            self.noun.push_str(" line");
        }
        if self.name.len() == 1 && self.determines(&self.name, true) {
            return (self.name.clone(), "rows with one name agree");
        }
        (Vec::new(), "no column tells the things apart, so each row is one")
    }

    /// Whether rows that agree in `key` agree in their numbers and dates, and `also_in_details`.
    fn determines(&self, key: &[usize], also_in_details: bool) -> bool {
        let is_fixed = |column: &&Profile| match column.content {
            Content::Text | Content::Prose => also_in_details && is_among(&column.phrase, DETAILS),
            _ => true,
        };
        self.columns.iter().filter(is_fixed).all(|column| {
            let mut seen = FxHashMap::default();
            let mut filled = column
                .cells
                .iter()
                .zip(&self.columns[key[0]].cells)
                .filter(|(cell, key)| !cell.is_empty() && !key.is_empty());
            filled.all(|(cell, key)| *seen.entry(key).or_insert(cell) == cell)
        })
    }

    /// The columns that show a thing, if its key does not.
    pub fn shown(&self) -> Vec<usize> {
        match &self.name[..] {
            [] if self.key.is_empty() && self.is_whole() => self.usable().take(SHOWN).collect(),
            name if name == self.key => Vec::new(),
            name => name.to_vec(),
        }
    }

    /// Some columns as one column of a description. None are the row's number.
    pub fn written(&self, columns: &[usize]) -> String {
        let names: Vec<String> =
            columns.iter().map(|&column| identifier(&self.columns[column].name)).collect();
        match &names[..] {
            [] => "rowid".to_owned(),
            [name] => name.clone(),
            _ => format!("({})", names.join(", ")),
        }
    }

    /// `table(a, b)`.
    pub fn rows(&self, columns: &[&[usize]]) -> String {
        let columns: Vec<String> = columns.iter().map(|columns| self.written(columns)).collect();
        format!("{}({})", self.written_name(), columns.join(", "))
    }
}

fn identifier(name: &str) -> String {
    if name.chars().all(|c| c.is_alphanumeric() || c == '_') { name.to_owned() } else { quoted(name) }
}
