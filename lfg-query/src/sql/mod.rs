//! From goals to one SQL statement with bound parameters.
//!
//! What Warren's planner did for Chat-80 is shared with SQLite: here the independent sub-goals are set
//! apart as tests ([`split`]), and SQLite orders the joins that remain.

mod aggregate;
mod scope;
mod select;
mod split;

use crate::domain::{Domain, Sort};
use crate::logic::{Term, Var};
use crate::simplify::Query;
use crate::{Refusal, Value};
use scope::Scope;

type Result<T> = std::result::Result<T, Refusal>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Statement {
    pub sql: String,
    pub parameters: Vec<Value>,
}

struct Writer<'a> {
    domain: &'a Domain,
    sorts: &'a [Sort],
    /// The variables that only hold a name to show, which may be null.
    names: Vec<Var>,
    parameters: Vec<Value>,
    /// Subqueries that stand in the `WITH` clause, so that one that is needed twice is run once.
    shared: Vec<String>,
    aliases: usize,
}

pub(crate) fn write(queries: &[Query], domain: &Domain) -> Result<Statement> {
    let mut writer = Writer {
        domain,
        sorts: &[],
        names: Vec::new(),
        parameters: Vec::new(),
        shared: Vec::new(),
        aliases: 0,
    };
    let mut arms = Vec::new();
    for query in queries {
        writer.sorts = &query.sorts;
        writer.names =
            query.shown.iter().filter(|term| !query.keys.contains(term)).filter_map(Term::var).collect();
        arms.push(writer.answer(query)?);
    }
    let shared: Vec<String> =
        writer.shared.iter().zip(1..).map(|(sql, n)| format!("g{n} AS ({sql})")).collect();
    let with = if shared.is_empty() { String::new() } else { format!("WITH {}\n", shared.join(",\n     ")) };
    Ok(Statement { sql: with + &arms.join("\nUNION ALL\n"), parameters: writer.parameters })
}

impl Writer<'_> {
    fn answer(&mut self, query: &Query) -> Result<String> {
        let goals = query.block.goals.iter().collect();
        if query.keys.is_empty() {
            return Ok(format!("SELECT {}", self.test(goals, &Scope::default())?));
        }
        let needed: Vec<Var> = query.keys.iter().chain(&query.shown).filter_map(Term::var).collect();
        let select = self.select(goals, &needed, None, &Scope::default())?;
        let mut list = |terms: &[Term]| {
            let columns = terms.iter().map(|term| self.stored(term, &select.scope));
            columns.collect::<Result<Vec<_>>>().map(|columns| columns.join(", "))
        };
        let (shown, rest) = (list(&query.shown)?, select.clauses("\n"));
        Ok(match select.is_distinct {
            true => format!("SELECT {shown}{rest}"),
            false if query.keys == query.shown => format!("SELECT DISTINCT {shown}{rest}"),
            // Two things with one name are two rows.
            false => format!("SELECT {shown}{rest}\nGROUP BY {}", list(&query.keys)?),
        })
    }

    fn parameter(&mut self, value: &Value) -> String {
        let index = self.parameters.iter().position(|other| other == value).unwrap_or(self.parameters.len());
        self.parameters.extend((index == self.parameters.len()).then(|| value.clone()));
        format!("?{}", index + 1)
    }

    fn alias(&mut self) -> String {
        self.aliases += 1;
        format!("t{}", self.aliases)
    }

    /// Writes a subquery that refers to nothing outside it, and gives its name. Its aliases start afresh,
    /// so that equal subqueries have equal text.
    fn share(&mut self, write: impl FnOnce(&mut Self) -> Result<String>) -> Result<String> {
        let aliases = std::mem::take(&mut self.aliases);
        let sql = write(self)?;
        self.aliases = aliases;
        let index = self.shared.iter().position(|other| *other == sql).unwrap_or(self.shared.len());
        self.shared.extend((index == self.shared.len()).then_some(sql));
        Ok(format!("g{}", index + 1))
    }
}

fn unbounded() -> Refusal {
    Refusal::because("nothing in the question limits the values of one of its phrases")
}
