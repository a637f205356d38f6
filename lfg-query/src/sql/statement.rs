//! The whole statement, and the columns of its answer.

use super::scope::Scope;
use super::select::Select;
use super::writer::{Result, Writer};
use crate::Value;
use crate::domain::{Domain, Relation};
use crate::logic::{Term, Var};
use crate::simplify::{Query, Shown};
use crate::spelling::quoted;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Statement {
    pub sql: String,
    pub parameters: Vec<Value>,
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
        let name = |shown: &Shown| if let Shown::Name(var) = shown { Some(*var) } else { None };
        writer.names = query.shown.iter().filter_map(name).collect();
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
        let needed: Vec<Var> = query.keys.iter().filter_map(Term::var).chain(self.names.clone()).collect();
        let mut select = self.select(goals, &needed, &Scope::default())?;
        let keys = query.keys.iter().map(|key| self.term(key, &select.scope)).collect::<Result<Vec<_>>>()?;
        let mut columns = Vec::new();
        for (shown, key) in query.shown.iter().zip(&keys) {
            columns.push(match shown {
                Shown::Key => key.clone(),
                Shown::Name(name) => self.term(&Term::Var(*name), &select.scope)?,
                Shown::Sought(tables) => self.seek(key, tables, &mut select),
            });
        }
        let (shown, rest) = (columns.join(", "), select.clauses("\n"));
        Ok(match select.is_distinct {
            true => format!("SELECT {shown}{rest}"),
            false if columns == keys => format!("SELECT DISTINCT {shown}{rest}"),
            // Two things with one name are two rows.
            false => format!("SELECT {shown}{rest}\nGROUP BY {}", keys.join(", ")),
        })
    }

    /// The name of `key`. A key that has no row is shown as it is, so that its thing is not lost.
    fn seek(&mut self, key: &str, tables: &[Relation], select: &mut Select<'_>) -> String {
        let mut names = Vec::new();
        for Relation { table, columns } in tables {
            let (table, alias) = (&self.domain.tables[*table], self.alias());
            let [own, name] = [0, 1].map(|at| format!("{alias}.{}", table.list(&columns[at..=at])));
            select.left_join(&quoted(&table.source), &alias, &format!("{own} = {key}"));
            select.is_distinct &= table.is_key(&columns[..1]);
            names.push(name);
        }
        format!("coalesce({}, {key})", names.join(", "))
    }
}
