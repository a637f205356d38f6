//! Counts, sums, averages and extremes.

use super::scope::Scope;
use super::select::Select;
use super::writer::{Result, Writer};
use crate::Value;
use crate::logic::{Function, Pole, Rank, Term, Var};
use crate::simplify::{Aggregate, Goal};

impl Writer<'_> {
    /// Gives `select` the aggregate's result. If it can, it computes the results for all values of the
    /// parameters in one pass, where a correlated subquery would make a pass for each row.
    pub(super) fn join_aggregate<'g>(
        &mut self,
        aggregate: &'g Aggregate,
        select: &mut Select<'g>,
    ) -> Result<()> {
        let may_be_null = aggregate.function != Function::Count;
        if !aggregate.can_group() {
            let result = format!("({})", self.aggregate(aggregate, &[], &select.scope)?);
            return self.unify(
                &aggregate.result,
                result,
                may_be_null,
                &mut select.scope,
                &mut select.conditions,
            );
        }
        let groups = aggregate.parameters();
        let table = self.share(|writer| writer.aggregate(aggregate, &groups, &Scope::default()))?;
        let alias = self.alias();
        let columns = groups.iter().zip(1..).map(|(&var, n)| (Term::Var(var), format!("{alias}.c{n}")));
        let mut result = format!("{alias}.result");
        if aggregate.may_be_empty && !groups.is_empty() {
            let matches =
                columns.map(|(term, column)| Ok(format!("{column} = {}", self.term(&term, &select.scope)?)));
            let matches = matches.collect::<Result<Vec<_>>>()?.join(" AND ");
            select.left_join(&table, &alias, &matches);
            result = format!("coalesce({result}, 0)");
        } else {
            select.join(&table, &alias);
            for (term, column) in columns {
                self.unify(&term, column, false, &mut select.scope, &mut select.conditions)?;
            }
        }
        self.unify(
            &aggregate.result,
            result,
            may_be_null && groups.is_empty(),
            &mut select.scope,
            &mut select.conditions,
        )
    }

    /// A query with the columns `c1`, `c2`, … for `groups`, and then `result`.
    pub(super) fn aggregate<'g>(
        &mut self,
        aggregate: &'g Aggregate,
        groups: &[Var],
        outer: &Scope<'g>,
    ) -> Result<String> {
        if let Some([all, others]) = complement(aggregate) {
            let mut count = |part| self.aggregate(part, &[], &Scope::default());
            return Ok(format!("SELECT ({}) - ({}) AS result", count(&all)?, count(&others)?));
        }
        let Aggregate { function, of, per, body, .. } = aggregate;
        let is_sum = matches!(function, Function::Sum | Function::Average);
        let counts_rows = is_sum || matches!(function, Function::Extreme(_, Rank::Top(_) | Rank::Nth(_)));
        let keys = groups.iter().copied().map(Term::Var).chain([of.clone()]);
        let terms: Vec<Term> = keys.chain(per.clone().filter(|_| counts_rows)).collect();
        let needed: Vec<Var> = terms.iter().filter_map(Term::var).collect();
        let select = self.select(body.goals.iter().collect(), &needed, outer)?;

        // The aggregate reads either the join itself, or a subquery that has prepared its rows.
        let mut columns =
            terms.iter().map(|term| self.term(term, &select.scope)).collect::<Result<Vec<_>>>()?;
        let mut rest = select.clauses(" ");
        let place = match *function {
            Function::Extreme(pole, Rank::Top(n)) => Some((pole, n, true)),
            Function::Extreme(pole, Rank::Nth(n)) => Some((pole, n, false)),
            _ => None,
        };
        if place.is_some() || is_sum && !select.is_distinct {
            let list = self.numbered(&terms, &select.scope)?;
            let rows = format!(
                "SELECT {}{}{rest}",
                if select.is_distinct { "" } else { "DISTINCT " },
                list.join(", ")
            );
            columns = (1..=terms.len()).map(|n| format!("c{n}")).collect();
            rest = match place {
                Some((pole, n, keeps_first)) => {
                    self.ranked(&rows, &columns[..=groups.len()], pole, n, keeps_first)
                }
                None => format!(" FROM ({rows})"),
            };
        }
        let (keys, value) = (&columns[..groups.len()], &columns[groups.len()]);
        let result = match function {
            Function::Count if select.is_distinct => "count(*)".to_owned(),
            Function::Count => format!("count(DISTINCT {value})"),
            Function::Sum => format!("sum({value})"),
            Function::Average => format!("avg({value})"),
            Function::Extreme(pole, _) if (*pole == Pole::High) == place.is_none() => format!("max({value})"),
            Function::Extreme(..) => format!("min({value})"),
        };
        let list: String = keys.iter().zip(1..).map(|(key, n)| format!("{key} AS c{n}, ")).collect();
        let grouping = if keys.is_empty() { String::new() } else { format!(" GROUP BY {}", keys.join(", ")) };
        Ok(format!("SELECT {list}{result} AS result{rest}{grouping}"))
    }

    /// Keeps of each group's `rows` the first `n` in order of the last of `columns`, or only the nth.
    fn ranked(&mut self, rows: &str, columns: &[String], pole: Pole, n: i64, keeps_first: bool) -> String {
        let (keys, value) = (columns[..columns.len() - 1].join(", "), &columns[columns.len() - 1]);
        let order = format!("ORDER BY {value}{}", if pole == Pole::High { " DESC" } else { "" });
        let n = self.parameter(&Value::Integer(n));
        match (keys.is_empty(), keeps_first) {
            (true, true) => format!(" FROM ({rows} {order} LIMIT {n})"),
            (true, false) => format!(" FROM ({rows} {order} LIMIT 1 OFFSET {n} - 1)"),
            (false, _) => format!(
                " FROM (SELECT *, row_number() OVER (PARTITION BY {keys} {order}) AS place FROM ({rows})) WHERE place {} {n}",
                if keeps_first { "<=" } else { "=" }
            ),
        }
    }
}

/// For a count of a table's things that fail a test: the count of them all, and of those that pass it.
/// No index finds what fails, but SQLite counts a whole table quickly, and an index may find what passes.
fn complement(aggregate: &Aggregate) -> Option<[Aggregate; 2]> {
    let (Function::Count, [Goal::Row(things), Goal::Not(test)]) =
        (aggregate.function, &aggregate.body.goals[..])
    else {
        return None;
    };
    let [cell] = &things.cells[..] else { return None };
    if cell.1 != aggregate.of || !aggregate.parameters().is_empty() || test.free() != [cell.1.var()?] {
        return None;
    }
    let mut all = aggregate.clone();
    all.body.goals.truncate(1);
    let mut others = all.clone();
    let is_same =
        |goal: &Goal| matches!(goal, Goal::Row(row) if row.table == things.table && row.cells.contains(cell));
    if test.goals.iter().any(is_same) {
        others.body.goals.clear();
    }
    others.body.locals.extend(&test.locals);
    others.body.goals.extend(test.goals.iter().cloned());
    Some([all, others])
}
