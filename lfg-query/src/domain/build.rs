//! Checks a description against the database and the grammar, and joins the three.

use super::meaning::{Definition, Domain, Kind, POSSESSION, Relation, WHEN, summed};
use super::sort::Sort;
use crate::database::{Database, Origin, Table};
use crate::description::{Entry, Source, parts};
use crate::spelling::fold;
use crate::{Description, OpenError, Refusal};
use lfg_runtime::{Analysis, Parser};

/// The category of names in the question grammar.
pub(crate) const NAME: &str = "NAME";

/// The scale of "latest" and "earliest".
const RECENCY: &str = "latest";
/// What stands between the parts of a key of several columns. No cell has it.
pub(crate) const SEPARATOR: char = '\u{1f}';

/// The headword whose entries the names of a type get.
pub(super) fn model(type_name: &str) -> String {
    format!("-{type_name}")
}

struct Builder<'a> {
    domain: Domain,
    database: &'a Database,
    views: usize,
}

impl Domain {
    pub fn new(
        description: &Description,
        database: &Database,
        parser: &mut Parser,
    ) -> Result<Domain, OpenError> {
        let mut builder = Builder { domain: Domain::default(), database, views: 0 };
        let at = |line: u64| {
            move |refusal: Refusal| match refusal {
                Refusal::Database(message) => description.error(line, message),
                other => description.error(line, other),
            }
        };
        for Entry { key, value, line } in &description.tables {
            if let Source::Select(select) = value {
                database.create("TABLE", &key[0], select).map_err(at(*line))?;
            }
        }
        for entry in &description.types {
            builder.add_kind(entry, true, parser).map_err(at(entry.line))?;
        }
        for entry in &description.names {
            builder.add_kind(entry, false, parser).map_err(at(entry.line))?;
        }
        builder.define_types();
        // TOML gathers the entries of one name where it first stands, so an alias may come before its predicate.
        let all = &description.predicates;
        let is_early = |&at: &usize| {
            let is_later = |other: &String| {
                *other != all[at].key[0] && all[at..].iter().any(|later| later.key[0] == *other)
            };
            matches!(&all[at].value, Source::Alias(other) if is_later(other))
        };
        let (early, timely): (Vec<usize>, Vec<usize>) = (0..all.len()).partition(is_early);
        for entry in timely.into_iter().chain(early).map(|at| &all[at]) {
            builder.define(entry).map_err(at(entry.line))?;
        }
        let mut domain = builder.domain;
        for Entry { key, value, line } in &description.units {
            if !domain.predicates.contains_key(&key[0]) {
                return Err(description.error(*line, format!("`{}` is not under [predicates]", key[0])));
            }
            domain.units.push((key[0].clone(), key[1].clone(), *value));
        }
        let finish = |domain: &mut Domain| {
            domain.prepare_at_once(database)?;
            domain.define_recency(database)?;
            domain.define_totals();
            database.analyse()
        };
        finish(&mut domain).map_err(|refusal| OpenError::new(&description.path, None, refusal))?;
        Ok(domain)
    }

    /// The predicates that give each thing of `rows` a value from its own row, with their names.
    fn attributes_of<'d>(&'d self, rows: &Relation) -> impl Iterator<Item = (&'d String, &'d Definition)> {
        let all = self.predicates.iter().flat_map(|(name, found)| found.iter().map(move |one| (name, one)));
        all.filter(|(_, one)| match &one.links[..] {
            [Relation { table, columns }] => {
                (*table, columns.len(), columns[0]) == (rows.table, 2, rows.columns[0])
            }
            _ => false,
        })
    }

    /// Where the description does not say what makes a thing the latest, it is `when` or else its only date.
    fn define_recency(&mut self, database: &Database) -> Result<(), Refusal> {
        let mut found = Vec::new();
        for kind in self.kinds.iter().filter(|kind| self.attribute(RECENCY, &kind.sort).is_err()) {
            let mut dates: Vec<&Definition> = self.attribute(WHEN, &kind.sort).unwrap_or_default();
            let is_stated = !dates.is_empty();
            for (_, one) in kind.rows.iter().filter(|_| !is_stated).flat_map(|rows| self.attributes_of(rows))
            {
                let (table, column) = (&self.tables[one.links[0].table], one.links[0].columns[1]);
                let is_stored = table.columns[column].origin == Origin::Stored;
                let is_new = is_stored && dates.iter().all(|other| other.links != one.links);
                if is_new
                    && self.holds_dates(one, 1).map_or_else(|| database.looks_dated(table, column), Ok)?
                {
                    dates.push(one);
                }
            }
            if let [only] = dates[..] {
                found.push(Definition { sorts: vec![kind.sort.clone(), Sort::default()], ..only.clone() });
            }
        }
        self.predicates.entry(RECENCY.to_owned()).or_default().append(&mut found);
        Ok(())
    }

    /// In `invoices(customer, amount)`, if the amount is also described as each invoice's own, the
    /// customer has no amount but their total.
    fn define_totals(&mut self) {
        let mut totals = Vec::new();
        for (name, definitions) in &self.predicates {
            let total = |one: &Definition| {
                let [link @ Relation { table, columns }] = &one.links[..] else { return None };
                let (&[owner, value], None) = (&columns[..], one.addends) else { return None };
                let mut things =
                    self.kinds.iter().flat_map(|kind| &kind.rows).filter(|rows| rows.table == *table);
                let things = things.find(|rows| {
                    self.tables[*table].is_key(&rows.columns[..1])
                        && self.attributes_of(rows).any(|(_, own)| own.links[0].columns[1] == value)
                })?;
                let is_shared = owner != things.columns[0] && !self.tables[link.table].is_key(&[owner]);
                is_shared.then(|| Definition { addends: Some(things.columns[0]), ..one.clone() })
            };
            let found: Vec<Definition> = definitions.iter().filter_map(total).collect();
            totals.extend((!found.is_empty()).then(|| (summed(name), found)));
        }
        self.predicates.extend(totals);
    }
}

impl Builder<'_> {
    fn add_kind(
        &mut self,
        entry: &Entry<Source>,
        has_rows: bool,
        parser: &mut Parser,
    ) -> Result<(), Refusal> {
        let (name, relation) = (&entry.key[0], self.relation(&entry.key, &entry.value, true)?);
        if relation.columns.len() > 2 {
            return Err(Refusal::because(
                "give a column of names, or one of keys and one of names; \
                 a key or name of several columns goes in brackets, as in cities((name, state), name)",
            ));
        }
        let kinds = &mut self.domain.kinds;
        let index = kinds.iter().position(|kind| kind.sort.name() == name).unwrap_or(kinds.len());
        if index == kinds.len() {
            kinds.push(Kind { sort: sort_of_names(name, parser)?, rows: Vec::new(), names: Vec::new() });
        }
        let kind = &mut kinds[index];
        if has_rows {
            if kind.rows.iter().any(|rows| rows.columns.len() != relation.columns.len()) {
                return Err(Refusal::because(format!(
                    "either all the tables of `{name}` give keys, or none does"
                )));
            }
            kind.rows.push(relation.clone());
        } else if kind.is_keyed() && relation.columns.len() == 1 {
            return Err(Refusal::because(format!(
                "`{name}` has keys, so give a column of keys before the names"
            )));
        }
        self.domain.uses.push((relation.clone(), vec![kind.sort.clone(); 2]));
        kind.names.push(relation);
        Ok(())
    }

    /// Each type is a predicate too. One with no table of its own is the union of those below it.
    fn define_types(&mut self) {
        let Domain { kinds, predicates, .. } = &mut self.domain;
        for (kind, rows) in kinds.iter().flat_map(|kind| kind.rows.iter().map(move |rows| (kind, rows))) {
            let has_rows =
                |sort: &Sort| kinds.iter().any(|other| other.sort == *sort && !other.rows.is_empty());
            for sort in kind.sort.lineage().take_while(|sort| *sort == kind.sort || !has_rows(sort)) {
                predicates.entry(sort.name().to_owned()).or_default().push(Definition {
                    sorts: vec![kind.sort.clone()],
                    links: vec![Relation { table: rows.table, columns: vec![rows.columns[0]] }],
                    origin: sort.name().to_owned(),
                    is_converse: false,
                    addends: None,
                });
            }
        }
    }

    fn define(&mut self, entry: &Entry<Source>) -> Result<(), Refusal> {
        let name = &entry.key[0];
        let sorts = entry.key[1..].iter().map(|name| self.sort(name)).collect::<Result<Vec<_>, _>>()?;
        let mut definitions = match &entry.value {
            Source::Alias(other) => self.domain.predicates.get(other).cloned().ok_or_else(|| {
                Refusal::because(format!(
                    "no predicate `{other}` is described; a table is written table(column, …)"
                ))
            })?,
            source => {
                let links = source.links().iter().map(|link| self.relation(&entry.key, link, false));
                let links = links.collect::<Result<Vec<_>, _>>()?;
                for (at, link) in links.iter().enumerate() {
                    let mut known = sorts.clone();
                    known.truncate(if at + 1 == links.len() { usize::MAX } else { 1 });
                    known.iter_mut().take(usize::from(at > 0)).for_each(|first| *first = Sort::default());
                    self.domain.uses.push((link.clone(), known));
                }
                let last = &mut self.domain.tables[links[links.len() - 1].table];
                let addends = matches!(source, Source::Sum(_)).then(|| last.computed(Origin::Rowid));
                let sorts = vec![Sort::default(); links[0].columns.len()];
                vec![Definition { sorts, links, origin: name.clone(), is_converse: false, addends }]
            }
        };
        // An alias of an attribute does not take along the type of the same name.
        if definitions.iter().any(|definition| definition.sorts.len() > 1) {
            definitions.retain(|definition| definition.sorts.len() > 1 && !definition.is_converse);
        }
        definitions
            .retain(|d| d.sorts.len() >= sorts.len() && d.sorts.iter().zip(&sorts).all(|(a, b)| a.meets(b)));
        if definitions.is_empty() {
            return Err(Refusal::because("the types before = do not fit the columns after it"));
        }
        for mut definition in definitions {
            for (own, given) in definition.sorts.iter_mut().zip(&sorts).filter(|(own, given)| given.is_a(own))
            {
                *own = given.clone();
            }
            let converse = if name == POSSESSION { Some(converse(&definition)?) } else { None };
            self.domain
                .predicates
                .entry(name.clone())
                .or_default()
                .extend([definition].into_iter().chain(converse));
        }
        Ok(())
    }

    fn sort(&self, name: &str) -> Result<Sort, Refusal> {
        let found =
            self.domain.kinds.iter().flat_map(|kind| kind.sort.lineage()).find(|sort| sort.name() == name);
        found.ok_or_else(|| {
            Refusal::because(format!("`{name}` is neither under [types] nor above a type that is"))
        })
    }

    /// If it `has_names`, they are its last column.
    fn relation(&mut self, key: &[String], source: &Source, has_names: bool) -> Result<Relation, Refusal> {
        if let Source::Columns { table, columns } = source {
            let table = self.table(table)?;
            let columns = columns.iter().zip(1..).map(|(name, place)| {
                let is_name = has_names && place == 2;
                column(&mut self.domain.tables[table], name, if is_name { ' ' } else { SEPARATOR })
            });
            return Ok(Relation { table, columns: columns.collect::<Result<_, _>>()? });
        }
        self.views += 1;
        let view = format!("{}#{}", key.join("."), self.views);
        if let Source::Select(select) = source {
            self.database.create("VIEW", &view, select)?;
            self.database.value(&format!("SELECT * FROM {} LIMIT 0", crate::spelling::quoted(&view)))?;
        }
        let table = self.table(&view)?;
        Ok(Relation { table, columns: (0..self.domain.tables[table].columns.len()).collect() })
    }

    fn table(&mut self, name: &str) -> Result<usize, Refusal> {
        let table = match self.database.table(name)? {
            Some(table) => Some(table),
            None => match self.database.table_names()?.iter().find(|other| fold(other) == fold(name)) {
                Some(other) => self.database.table(other)?,
                None => None,
            },
        };
        let Some(table) = table else {
            return Err(Refusal::because(match self.database.in_memory {
                true => format!("the database's folder has no file {name}.csv"),
                false => format!(
                    "the database has no table `{name}`; it has {}",
                    self.database.table_names()?.join(", ")
                ),
            }));
        };
        let tables = &mut self.domain.tables;
        let index = tables.iter().position(|other| other.name == table.name).unwrap_or(tables.len());
        tables.extend((index == tables.len()).then_some(table));
        Ok(index)
    }
}

/// The column that the description writes so. `mark` goes between the parts of one that is joined.
fn column(table: &mut Table, written: &str, mark: char) -> Result<usize, Refusal> {
    let stored = |name: &str| {
        table.column(name).ok_or_else(|| {
            let known: Vec<&str> = table.stored().map(|(_, column)| column.name.as_str()).collect();
            Refusal::because(format!("`{}` has no column `{name}`; it has {}", table.name, known.join(", ")))
        })
    };
    let origin = match parts(written).as_ref().map(|(name, parts)| (*name, &parts[..])) {
        Some(("", parts @ [_, _, ..])) => {
            Origin::Joined(parts.iter().map(|part| stored(part)).collect::<Result<_, _>>()?, mark)
        }
        _ if table.column(written).is_some() => return stored(written),
        Some(("year", [dates])) => Origin::Period(stored(dates)?, "2024".len()),
        Some(("month", [dates])) => Origin::Period(stored(dates)?, "2024-02".len()),
        None if written == "rowid" => Origin::Rowid,
        _ => return stored(written),
    };
    Ok(table.computed(origin))
}

fn converse(definition: &Definition) -> Result<Definition, Refusal> {
    if definition.sorts.len() != 2 || definition.sorts.contains(&Sort::default()) {
        return Err(Refusal::because(format!(
            "`{POSSESSION}` holds either way round, so it needs two columns and the type of each: {POSSESSION}.TYPE.TYPE = …"
        )));
    }
    let mut converse = Definition { is_converse: true, ..definition.clone() };
    converse.sorts.reverse();
    converse.links.reverse();
    converse.links.iter_mut().for_each(|link| link.columns.reverse());
    Ok(converse)
}

/// Learns a type's place in the grammar's hierarchy by parsing the model of its names.
fn sort_of_names(name: &str, parser: &mut Parser) -> Result<Sort, Refusal> {
    let model = model(name);
    let sort = look_up(&model, NAME, parser).map(|analysis| Sort::of(analysis.fstructure().get("TYPE")));
    sort.filter(|sort| sort.name() == name).ok_or_else(|| {
        Refusal::because(format!(
            "the grammar must declare the type `{name}`, and have the entry  \"{model}\": {NAME}, @(NAMES {name})."
        ))
    })
}

/// Whether the grammar has `word` for a total or an average.
pub(crate) fn is_aggregate(word: &str, parser: &mut Parser) -> bool {
    look_up(word, "AGGREGATE", parser).is_some()
}

/// The analysis of one word as a `category`.
fn look_up(word: &str, category: &str, parser: &mut Parser) -> Option<Analysis> {
    let start = parser.start().to_owned();
    parser.set_start(category).ok()?;
    let analysis = parser.parse_tokens(&[word]).ok().and_then(|parses| parses.get(0));
    parser.set_start(start).ok().and(analysis)
}
