//! The names in the database, which become words of the grammar.

use super::build::model;
use super::{Domain, Relation, Sort};
use crate::database::Database;
use crate::spelling::{fold, quoted, without_accents};
use crate::{Refusal, Value};
use lfg_runtime::Parser;
use rustc_hash::FxHashMap;

/// How many rows of each column of names are read when the database is opened. The rest wait for a
/// question that has no reading without them, so that a million names do not delay one that needs none.
const AT_ONCE: u64 = 10_000;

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
            for relation in &kind.names {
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
            let model = model(sort.name());
            let has_subtypes = domain.kinds.iter().any(|kind| kind.sort != *sort && kind.sort.is_a(sort));
            let is_taken = |name: &str| {
                self.first.get(&fold(name)).is_some_and(|alike| is_among(name, sort, alike, domain))
            };
            database.each_row(&select(domain, relation), &[], |row| match &row[0] {
                Value::Text(name) if !(has_subtypes && is_taken(name)) => add(parser, name, &model),
                _ => Ok(()),
            })?;
        }
        self.all_read = true;
        Ok(true)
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

fn select(domain: &Domain, relation: &Relation) -> String {
    let table = &domain.tables[relation.table];
    let column = &table.columns[relation.columns[relation.columns.len() - 1]];
    format!("SELECT {} FROM {}", quoted(&column.name), quoted(&table.name))
}

fn add(parser: &mut Parser, name: &str, model: &str) -> Result<(), Refusal> {
    // A mark that stands for a missing value must not take the place of the question mark.
    if !name.contains(char::is_alphanumeric) {
        return Ok(());
    }
    let plain = (!name.is_ascii()).then(|| without_accents(name));
    for spelling in [name].into_iter().chain(plain.as_deref()) {
        parser.add_word(spelling, model, name).map_err(|error| Refusal::because(error.to_string()))?;
    }
    Ok(())
}
