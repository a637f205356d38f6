//! What each type and predicate means in the tables.

use super::sort::Sort;
use super::spellings::Spellings;
use crate::Refusal;
use crate::database::{Origin, Table};
use rustc_hash::FxHashMap;

/// The predicate of possession, which the question grammar uses for genitives too. It holds either way round.
pub(crate) const POSSESSION: &str = "have";
/// The predicate that says which things a group's total is taken over, where that is not possession.
const MEMBERSHIP: &str = "member";
/// The predicate that dates an event, as in "the orders in 2022".
pub(crate) const WHEN: &str = "when";

/// The name under which the totals of a predicate stand, where its numbers belong to other things.
pub(crate) fn summed(predicate: &str) -> String {
    format!("sum({predicate})")
}

#[derive(Debug, Default)]
pub(crate) struct Domain {
    pub tables: Vec<Table>,
    /// The types that have rows or names, in the description's order.
    pub kinds: Vec<Kind>,
    pub(super) predicates: FxHashMap<String, Vec<Definition>>,
    /// A predicate, a unit, and how many of the unit a stored 1 is.
    pub(super) units: Vec<(String, String, f64)>,
    /// All the columns that are described, with their types as far as those are given.
    pub(super) uses: Vec<(Relation, Vec<Sort>)>,
    pub spellings: Spellings,
}

/// Some columns of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Relation {
    pub table: usize,
    pub columns: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Kind {
    pub sort: Sort,
    /// The things of this type: their keys and then, if those are not their names, their names.
    pub rows: Vec<Relation>,
    /// The same for every place that holds names, `rows` included.
    pub names: Vec<Relation>,
}

impl Kind {
    /// Whether its things are known by keys that are not their names.
    pub fn is_keyed(&self) -> bool {
        self.rows.first().is_some_and(|rows| rows.columns.len() == 2)
    }
}

/// What a predicate means for arguments of certain types.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    /// One for each column.
    pub sorts: Vec<Sort>,
    /// One relation, or a chain of pairs of columns.
    pub links: Vec<Relation>,
    /// The predicate that an alias leads to, or else this one.
    pub origin: String,
    pub is_converse: bool,
    /// If its numbers are totals: the column of the last link that tells apart the rows to be added.
    pub addends: Option<usize>,
}

impl Domain {
    /// The definitions whose union `predicate` is for such arguments: the most specific that cover them
    /// or, if the arguments are too general for any, all that they might fall under.
    pub fn definitions(&self, predicate: &str, sorts: &[&Sort]) -> Result<Vec<&Definition>, Refusal> {
        let all = self.predicates.get(predicate).map_or(&[][..], Vec::as_slice);
        let fitting = |fits: fn(&Sort, &Sort) -> bool| {
            let fit = |d: &&Definition| {
                d.sorts.len() == sorts.len() && sorts.iter().zip(&d.sorts).all(|(a, b)| fits(a, b))
            };
            all.iter().filter(fit).collect::<Vec<_>>()
        };
        let mut found = fitting(Sort::is_a);
        if found.len() > 1 {
            let rank = |d: &Definition| (d.sorts.iter().map(Sort::depth).sum::<usize>(), !d.is_converse);
            let best = found.iter().map(|d| rank(d)).max();
            found.retain(|d| Some(rank(d)) == best);
        } else if found.is_empty() {
            found = fitting(Sort::meets);
        }
        if !found.is_empty() {
            return Ok(found);
        }
        Err(Refusal::because(if all.iter().any(|definition| definition.sorts.len() == sorts.len()) {
            let sorts: Vec<&str> = sorts
                .iter()
                .filter(|sort| sort.depth() > 0 && !sort.is_quantity())
                .map(|sort| sort.name())
                .collect();
            let sorts = if sorts.is_empty() { "a number".to_owned() } else { sorts.join(" and ") };
            format!("the description does not say what `{predicate}` means for {sorts}")
        } else {
            format!("the description has no predicate `{predicate}` with {} column(s)", sorts.len())
        }))
    }

    /// The definitions of a predicate that gives things of type `bearer` a value.
    pub fn attribute(&self, predicate: &str, bearer: &Sort) -> Result<Vec<&Definition>, Refusal> {
        self.definitions(predicate, &[bearer, &Sort::default()])
    }

    /// Which things have the attribute when a question does not say: those for which it is first defined.
    pub fn usual_bearer(&self, predicate: &str, bearer: &Sort) -> Result<Sort, Refusal> {
        let first = &self.attribute(predicate, bearer)?[0].sorts[0];
        Ok(if first.is_a(bearer) { first } else { bearer }.clone())
    }

    /// The one predicate by which things of type `bearer` are measured on `scale`.
    pub fn scale(&self, scale: &str, bearer: &Sort) -> Result<&str, Refusal> {
        let found = self.attribute(scale, bearer)?;
        match found.iter().find(|definition| definition.origin != found[0].origin) {
            None => Ok(&found[0].origin),
            Some(other) => Err(Refusal::because(format!(
                "`{scale}` is `{}` for {} and `{}` for {}; say which type is meant",
                found[0].origin, found[0].sorts[0], other.origin, other.sorts[0]
            ))),
        }
    }

    /// The predicate between a member and its group, if the description has one.
    pub fn membership(&self) -> Option<&'static str> {
        let is_binary = |definitions: &Vec<Definition>| definitions.iter().any(|d| d.sorts.len() == 2);
        self.predicates.get(MEMBERSHIP).is_some_and(is_binary).then_some(MEMBERSHIP)
    }

    pub fn unit(&self, predicate: &str, unit: &str) -> Option<f64> {
        self.units.iter().find(|entry| entry.0 == predicate && entry.1 == unit).map(|entry| entry.2)
    }

    /// The type that "who" asks for where nothing says more, if the lexicon has one.
    pub fn people(&self) -> Option<Sort> {
        self.kinds.iter().flat_map(|kind| kind.sort.lineage()).find(|sort| sort.name() == "someone")
    }

    /// The predicate that measures things of type `bearer` in `unit`, if there is just one.
    pub fn measured_in(&self, unit: &str, bearer: &Sort) -> Option<&str> {
        let predicates = self.units.iter().filter(|entry| entry.1 == unit).map(|entry| entry.0.as_str());
        let mut fitting = predicates.filter(|predicate| self.attribute(predicate, bearer).is_ok());
        fitting.next().filter(|_| fitting.next().is_none())
    }

    /// Whether the argument `at` of a definition is a date, if its column has been surveyed.
    pub fn holds_dates(&self, definition: &Definition, at: usize) -> Option<bool> {
        let link = if at == 0 { definition.links.first() } else { definition.links.last() }?;
        let column = &self.tables[link.table].columns[link.columns[at]];
        let is_year = matches!(column.origin, Origin::Period(_, 4));
        column.survey.as_ref().map(|survey| survey.form.is_date() && !is_year)
    }

    /// Whether the other arguments of a predicate leave only one value for the argument `at`.
    pub fn determines(&self, predicate: &str, sorts: &[&Sort], at: usize) -> bool {
        let is_determined = |link: &Relation| {
            let others =
                link.columns.iter().enumerate().filter(|(place, _)| *place != at).map(|(_, column)| *column);
            self.tables[link.table].is_key(&others.collect::<Vec<_>>())
        };
        self.definitions(predicate, sorts)
            .is_ok_and(|found| found.iter().all(|one| one.links.iter().all(is_determined)))
    }

    /// The most specific described type of which `sort` is a part.
    pub fn kind(&self, sort: &Sort) -> Option<&Kind> {
        self.kinds.iter().filter(|kind| sort.is_a(&kind.sort)).max_by_key(|kind| kind.sort.depth())
    }

    /// The types that a thing of type `sort` may have, if their keys could be mistaken for each other.
    pub fn rival_kinds(&self, sort: &Sort) -> Vec<&Kind> {
        let with_rows = || self.kinds.iter().filter(|kind| !kind.rows.is_empty());
        let is_keyed = with_rows().any(|kind| kind.is_keyed() && kind.sort.is_a(sort));
        if !is_keyed || with_rows().any(|kind| sort.is_a(&kind.sort)) {
            return Vec::new();
        }
        let is_top =
            |kind: &Kind| !with_rows().any(|other| other.sort != kind.sort && kind.sort.is_a(&other.sort));
        with_rows().filter(|kind| kind.sort.is_a(sort) && is_top(kind)).collect()
    }
}
