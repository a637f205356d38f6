//! The names in the database, which become words of the grammar.

use super::build::{SEPARATOR, model};
use super::meaning::{Domain, Relation};
use super::sort::Sort;
use crate::database::{Column, Database, Origin};
use crate::spelling::{fold, quoted, without_accents};
use crate::{Refusal, Value};
use lfg_runtime::Parser;
use rustc_hash::FxHashMap;

/// How many rows of each column of names are read when the database is opened. The rest wait for a
/// question that has no reading without them, so that a million names do not delay one that needs none.
const AT_ONCE: u64 = 10_000;
/// The most words of a name that is sought through an index.
const LONGEST: usize = 5;

#[derive(Debug, Default)]
pub(crate) struct Names {
    /// The names that were read at once, by their [`fold`], each with the number of its kind.
    first: FxHashMap<String, Vec<(usize, String)>>,
    /// The columns that have more, by the numbers of their kinds.
    long: Vec<(usize, Relation)>,
    all_read: bool,
}

impl Names {
    pub fn read(domain: &Domain, database: &Database, parser: &mut Parser) -> Result<Names, Refusal> {
        let mut names = Names::default();
        let mut kinds: Vec<_> = domain.kinds.iter().enumerate().collect();
        kinds.sort_by_key(|(_, kind)| std::cmp::Reverse(kind.sort.depth()));
        for (number, kind) in kinds {
            let model = model(kind.sort.name());
            let is_stored =
                |names: &&Relation| !matches!(column_of_names(domain, names).origin, Origin::Period(..));
            for relation in kind.names.iter().filter(is_stored) {
                let mut rows = 0;
                database.each_row(
                    &format!("{} LIMIT {AT_ONCE}", select(domain, relation)),
                    &[],
                    |mut row| {
                        rows += 1;
                        let Some(Value::Text(name)) = row.pop() else { return Ok(()) };
                        let alike = names.first.entry(fold(&name)).or_default();
                        if !is_among(&name, &kind.sort, alike, domain) {
                            add(parser, &name, &model)?;
                            alike.push((number, name));
                        }
                        Ok(())
                    },
                )?;
                names.long.extend((rows == AT_ONCE).then(|| (number, relation.clone())));
            }
        }
        Ok(names)
    }

    /// Reads those of the names left for later that `question` spells just as they are stored, where an
    /// index finds them at once. False if there were none.
    pub fn read_mentioned(
        &self,
        question: &str,
        domain: &Domain,
        database: &Database,
        parser: &mut Parser,
    ) -> Result<bool, Refusal> {
        let mut found = false;
        for (number, relation) in self.long.iter().filter(|_| !self.all_read) {
            let column = column_of_names(domain, relation);
            if !column.is_indexed {
                continue;
            }
            let sql = format!("{} WHERE {} = ?1 LIMIT 1", select(domain, relation), quoted(&column.name));
            for phrase in phrases(question) {
                database.each_row(&sql, &[Value::Text(phrase.to_owned())], |row| {
                    found = true;
                    self.add_late(&row[0], &domain.kinds[*number].sort, domain, parser)
                })?;
            }
        }
        Ok(found)
    }

    /// Reads the names that were left for later. False if there were none.
    pub fn read_rest(
        &mut self,
        domain: &Domain,
        database: &Database,
        parser: &mut Parser,
    ) -> Result<bool, Refusal> {
        if self.all_read || self.long.is_empty() {
            return Ok(false);
        }
        for (number, relation) in &self.long {
            let sort = &domain.kinds[*number].sort;
            database.each_row(&select(domain, relation), &[], |row| {
                self.add_late(&row[0], sort, domain, parser)
            })?;
        }
        self.all_read = true;
        Ok(true)
    }

    /// Adds a name, unless it was read at once as that of a more specific type.
    fn add_late(
        &self,
        name: &Value,
        sort: &Sort,
        domain: &Domain,
        parser: &mut Parser,
    ) -> Result<(), Refusal> {
        let has_subtypes = domain.kinds.iter().any(|kind| kind.sort != *sort && kind.sort.is_a(sort));
        let is_taken =
            |name: &str| self.first.get(&fold(name)).is_some_and(|alike| is_among(name, sort, alike, domain));
        match name {
            Value::Text(name) if !(has_subtypes && is_taken(name)) => add(parser, name, &model(sort.name())),
            _ => Ok(()),
        }
    }

    /// How the database spells a name that the lexicon gives.
    pub fn stored<'a>(&'a self, name: &'a str, sort: &Sort, domain: &Domain) -> Option<(&'a str, Sort)> {
        let fits = |number: usize| domain.kinds[number].sort.meets(sort);
        let found =
            self.first.get(&fold(name)).and_then(|alike| alike.iter().find(|(number, _)| fits(*number)));
        let found = found.map(|(number, stored)| (stored.as_str(), *number));
        let (name, number) =
            found.or(self.long.iter().find(|(number, _)| fits(*number)).map(|long| (name, long.0)))?;
        Some((name, domain.kinds[number].sort.clone()))
    }
}

/// Whether `name` is already a word of this type, or of a more specific one.
fn is_among(name: &str, sort: &Sort, alike: &[(usize, String)], domain: &Domain) -> bool {
    alike.iter().any(|(number, other)| other == name && domain.kinds[*number].sort.is_a(sort))
}

/// Each run of a few words in `text`, with no punctuation at its ends.
fn phrases(text: &str) -> impl Iterator<Item = &str> {
    let mut words = Vec::new();
    for (at, letter) in text.char_indices().filter(|(_, c)| c.is_alphanumeric()) {
        match words.last_mut() {
            Some((_, end)) if *end == at => *end += letter.len_utf8(),
            _ => words.push((at, at + letter.len_utf8())),
        }
    }
    let count = words.len();
    let runs =
        (0..count).flat_map(move |first| (first..count.min(first + LONGEST)).map(move |last| (first, last)));
    runs.map(move |(first, last)| &text[words[first].0..words[last].1])
}

fn column_of_names<'d>(domain: &'d Domain, relation: &Relation) -> &'d Column {
    &domain.tables[relation.table].columns[relation.columns[relation.columns.len() - 1]]
}

fn select(domain: &Domain, relation: &Relation) -> String {
    let (table, column) = (&domain.tables[relation.table], column_of_names(domain, relation));
    format!("SELECT {} FROM {}", quoted(&column.name), quoted(&table.source))
}

fn add(parser: &mut Parser, name: &str, model: &str) -> Result<(), Refusal> {
    // A mark that stands for a missing value must not take the place of the question mark.
    if !name.contains(char::is_alphanumeric) {
        return Ok(());
    }
    let typed = name.replace(SEPARATOR, " ");
    let plain = (!name.is_ascii()).then(|| without_accents(&typed));
    let undotted = typed.contains(". ").then(|| typed.replace(". ", " "));
    for spelling in [Some(&typed), plain.as_ref(), undotted.as_ref()].into_iter().flatten() {
        parser.add_word(spelling, model, name).map_err(|error| Refusal::because(error.to_string()))?;
    }
    Ok(())
}
