//! Checks a description against the database and the grammar, and joins the three.

use super::{Definition, Domain, Kind, POSSESSION, Relation, Sort};
use crate::database::Database;
use crate::description::{Entry, Source};
use crate::spelling::fold;
use crate::{Description, OpenError, Refusal};
use lfg_runtime::{Analysis, Parser};

/// The category of names in the question grammar.
pub(crate) const NAME: &str = "NAME";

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
        for entry in &description.predicates {
            builder.define(entry).map_err(at(entry.line))?;
        }
        let mut domain = builder.domain;
        for Entry { key, value, line } in &description.units {
            if !domain.predicates.contains_key(&key[0]) {
                return Err(description.error(*line, format!("`{}` is not under [predicates]", key[0])));
            }
            domain.units.push((key[0].clone(), key[1].clone(), *value));
        }
        database.analyse().map_err(|refusal| OpenError::new(&description.path, None, refusal))?;
        Ok(domain)
    }
}

impl Builder<'_> {
    fn add_kind(
        &mut self,
        entry: &Entry<Source>,
        has_rows: bool,
        parser: &mut Parser,
    ) -> Result<(), Refusal> {
        let (name, relation) = (&entry.key[0], self.relation(&entry.key, &entry.value)?);
        if relation.columns.len() > 2 {
            return Err(Refusal::because("give a column of names, or one of keys and one of names"));
        }
        let kinds = &mut self.domain.kinds;
        let index = kinds.iter().position(|kind| kind.sort.name() == name).unwrap_or(kinds.len());
        if index == kinds.len() {
            kinds.push(Kind { sort: sort_of_names(name, parser)?, rows: None, names: Vec::new() });
        }
        let kind = &mut kinds[index];
        if has_rows {
            if kind.rows.replace(relation.clone()).is_some() {
                return Err(Refusal::because("a type has one table; join several with SELECT … UNION …"));
            }
            self.database.study(&mut self.domain.tables[relation.table], &relation.columns[..1], true)?;
        } else if kind.keyed().is_some() && relation.columns.len() == 1 {
            return Err(Refusal::because(format!(
                "`{name}` has keys, so give a column of keys before the names"
            )));
        }
        if relation.columns.len() == 2 {
            self.database.study(&mut self.domain.tables[relation.table], &relation.columns, false)?;
        }
        kind.names.push(relation);
        Ok(())
    }

    /// Each type is a predicate too. One with no table of its own is the union of those below it.
    fn define_types(&mut self) {
        let Domain { kinds, predicates, .. } = &mut self.domain;
        for kind in kinds.iter() {
            let Some(rows) = &kind.rows else { continue };
            let has_rows =
                |sort: &Sort| kinds.iter().any(|other| other.sort == *sort && other.rows.is_some());
            for sort in kind.sort.lineage().take_while(|sort| *sort == kind.sort || !has_rows(sort)) {
                predicates.entry(sort.name().to_owned()).or_default().push(Definition {
                    sorts: vec![kind.sort.clone()],
                    links: vec![Relation { table: rows.table, columns: vec![rows.columns[0]] }],
                    origin: sort.name().to_owned(),
                    is_converse: false,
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
                    "no predicate `{other}` is defined above; a table is written table(column, …)"
                ))
            })?,
            source => {
                let links = source.links().iter().map(|link| self.relation(&entry.key, link));
                let links = links.collect::<Result<Vec<_>, _>>()?;
                for link in &links {
                    self.database.study(&mut self.domain.tables[link.table], &link.columns, false)?;
                }
                let sorts = vec![Sort::default(); links[0].columns.len()];
                vec![Definition { sorts, links, origin: name.clone(), is_converse: false }]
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

    fn relation(&mut self, key: &[String], source: &Source) -> Result<Relation, Refusal> {
        if let Source::Columns { table, columns } = source {
            let index = self.table(table)?;
            let table = &self.domain.tables[index];
            let find = |name: &String| {
                table.column(name).ok_or_else(|| {
                    let known: Vec<&str> = table.columns.iter().map(|column| column.name.as_str()).collect();
                    Refusal::because(format!(
                        "`{}` has no column `{name}`; it has {}",
                        table.name,
                        known.join(", ")
                    ))
                })
            };
            return Ok(Relation {
                table: index,
                columns: columns.iter().map(find).collect::<Result<_, _>>()?,
            });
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
