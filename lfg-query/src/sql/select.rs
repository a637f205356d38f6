//! Conjunctions as joins, and as tests.

use super::scope::{Conditions, Scope};
use super::split::{self, Item};
use super::writer::{Result, Writer, unbounded};
use crate::logic::{Relation, Term, Var};
use crate::simplify::{Block, Goal, add};
use crate::spelling::quoted;

/// A query without its list of columns.
#[derive(Default)]
pub(super) struct Select<'g> {
    pub from: String,
    pub conditions: Conditions,
    pub scope: Scope<'g>,
    /// Whether no two rows agree in the needed variables.
    pub is_distinct: bool,
}

impl Select<'_> {
    /// `FROM` and `WHERE`, each after `gap`.
    pub fn clauses(&self, gap: &str) -> String {
        let (mut sql, conditions) = (String::new(), self.conditions.all());
        if !self.from.is_empty() {
            sql.extend([gap, "FROM ", &self.from]);
        }
        if !conditions.is_empty() {
            sql.extend([gap, "WHERE ", &conditions.join(if gap == " " { " AND " } else { "\n  AND " })]);
        }
        sql
    }

    pub fn join(&mut self, table: &str, alias: &str) {
        self.from.extend([if self.from.is_empty() { "" } else { ", " }, table, " ", alias]);
    }

    pub fn left_join(&mut self, table: &str, alias: &str, on: &str) {
        self.from.extend([
            if self.from.is_empty() { "(SELECT 1)" } else { "" },
            " LEFT JOIN ",
            table,
            " ",
            alias,
            " ON ",
            on,
        ]);
    }
}

impl Writer<'_> {
    /// The join that gives the values of `needed`.
    pub(super) fn select<'g>(
        &mut self,
        mut goals: Vec<&'g Goal>,
        needed: &[Var],
        outer: &Scope<'g>,
    ) -> Result<Select<'g>> {
        let tables = &self.domain.tables;
        let mut select = Select { scope: outer.clone(), ..Select::default() };
        self.absorb(&mut goals, &mut select.scope, &mut select.conditions)?;
        let (core, tests) = split::split(split::items(goals, &select.scope), needed, tables);
        select.is_distinct = split::is_distinct(&core, needed, tables);

        let mut waiting = Vec::new();
        for item in &core {
            match item.goal {
                Goal::Row(row) => {
                    let (table, alias) = (&tables[row.table], self.alias());
                    select.join(&quoted(&table.source), &alias);
                    self.match_row(row, &alias, &mut select.scope, &mut select.conditions)?;
                    select.scope.rows.push((row, alias));
                }
                _ => waiting.push(item),
            }
        }
        // The other goals are written as the values that they need become known.
        while !waiting.is_empty() {
            let is_ready = |item: &&Item<'_>| {
                let unknown =
                    item.vars.iter().filter(|&&var| !select.scope.has(var) && !item.supplied.contains(&var));
                unknown.count() <= usize::from(matches!(item.goal, Goal::Compare(Relation::Equal, ..)))
            };
            let item = waiting.remove(waiting.iter().position(is_ready).ok_or_else(unbounded)?);
            lfg_runtime::deep(|| match item.goal {
                Goal::Or(branches) if item.is_source => self.union(branches, item, outer, &mut select),
                Goal::Aggregate(aggregate) if item.is_source => self.join_aggregate(aggregate, &mut select),
                Goal::Percentage([result, part, whole]) => {
                    let ratio = format!(
                        "100.0 * {} / {}",
                        self.term(part, &select.scope)?,
                        self.term(whole, &select.scope)?
                    );
                    self.unify(result, ratio, true, &mut select.scope, &mut select.conditions)
                }
                goal => {
                    let mut rest = vec![goal];
                    self.absorb(&mut rest, &mut select.scope, &mut select.conditions)?;
                    rest.into_iter()
                        .try_for_each(|goal| self.filter(goal, &select.scope, &mut select.conditions))
                }
            })?;
        }
        let is_narrow = core.iter().any(has_constant);
        for group in tests {
            self.semi_join(group, is_narrow, &select.scope, &mut select.conditions)?;
        }
        Ok(select)
    }

    /// An expression that is true if the goals can be met, and else false or null.
    pub(super) fn test<'g>(&mut self, mut goals: Vec<&'g Goal>, outer: &Scope<'g>) -> Result<String> {
        let (mut scope, mut conditions) = (outer.clone(), Conditions::default());
        self.absorb(&mut goals, &mut scope, &mut conditions)?;
        for group in split::components(split::items(goals, &scope), None) {
            lfg_runtime::deep(|| match &group[..] {
                [item] if !item.is_source => self.filter(item.goal, &scope, &mut conditions),
                _ => self.semi_join(group, false, &scope, &mut conditions),
            })?;
        }
        let tests = conditions.all();
        Ok(if tests.is_empty() { "TRUE".to_owned() } else { tests.join(" AND ") })
    }

    /// Adds a goal whose variables all have values.
    fn filter<'g>(&mut self, goal: &'g Goal, scope: &Scope<'g>, conditions: &mut Conditions) -> Result<()> {
        match goal {
            Goal::Compare(relation, a, b) => {
                conditions.compare(&self.term(a, scope)?, relation.symbol(), &self.term(b, scope)?)
            }
            Goal::Aggregate(aggregate) => {
                let result = self.term(&aggregate.result, scope)?;
                conditions.compare(
                    &result,
                    "=",
                    &format!("({})", self.aggregate(aggregate, &[], &Scope::default())?),
                );
            }
            _ if goal.free().into_iter().any(|var| !scope.has(var)) => return Err(unbounded()),
            Goal::Not(block) => conditions
                .tests
                .push(format!("({}) IS NOT TRUE", self.test(block.goals.iter().collect(), scope)?)),
            Goal::Or(branches) => {
                let tests = branches.iter().map(|branch| self.test(branch.goals.iter().collect(), scope));
                let tests = tests.collect::<Result<Vec<_>>>()?;
                conditions.tests.push(if tests.is_empty() {
                    "FALSE".to_owned()
                } else {
                    format!("({})", tests.join(" OR "))
                });
            }
            Goal::Row(_) | Goal::Percentage(_) => return Err(unbounded()),
        }
        Ok(())
    }

    /// Adds the test that an independent group of goals can be met. A correlated `EXISTS` runs once for each
    /// row, so where no index makes that cheap, the test is written to run once in all.
    fn semi_join<'g>(
        &mut self,
        mut group: Vec<Item<'g>>,
        is_narrow: bool,
        scope: &Scope<'g>,
        conditions: &mut Conditions,
    ) -> Result<()> {
        let mut links = Vec::new();
        group
            .iter()
            .flat_map(|item| item.goal.free())
            .filter(|&var| scope.has(var))
            .for_each(|var| add(&mut links, var));
        let goals = |group: &[Item<'g>]| group.iter().map(|item| item.goal).collect();
        if let [link] = links[..] {
            let (own, outside) = (self.term(&Term::Var(link), scope)?, Scope::default());
            if let Some((at, relation, other)) = split::bound(&group, link) {
                group.remove(at);
                let select = self.select(goals(&group), &[other], &outside)?;
                let easiest =
                    if matches!(relation, Relation::Greater | Relation::AtLeast) { "min" } else { "max" };
                let other = self.term(&Term::Var(other), &select.scope)?;
                conditions.compare(
                    &own,
                    relation.symbol(),
                    &format!("(SELECT {easiest}({other}){})", select.clauses(" ")),
                );
                return Ok(());
            }
            let is_listed = group.iter().any(|item| item.is_source && item.goal.supplies(link));
            if is_listed && !self.is_quick_to_probe(&group, link, is_narrow) {
                let select = self.select(goals(&group), &[link], &outside)?;
                let listed = self.term(&Term::Var(link), &select.scope)?;
                conditions.compare(&own, "IN", &format!("(SELECT {listed}{})", select.clauses(" ")));
                return Ok(());
            }
        }
        let select = self.select(goals(&group), &[], scope)?;
        conditions.tests.push(format!("EXISTS (SELECT 1{})", select.clauses(" ")));
        Ok(())
    }

    /// Whether an index leads from `link` into a short chain, and no constant makes its other end the better start.
    fn is_quick_to_probe(&self, group: &[Item<'_>], link: Var, is_narrow: bool) -> bool {
        let is_indexed = |item: &Item<'_>| {
            let Goal::Row(row) = item.goal else { return false };
            row.cells.iter().any(|(column, term)| {
                *term == Term::Var(link) && self.domain.tables[row.table].columns[*column].is_indexed
            })
        };
        let sources = || group.iter().filter(|item| item.is_source);
        sources().count() <= 2 && sources().any(is_indexed) && (is_narrow || !group.iter().any(has_constant))
    }

    /// Joins a disjunction that lists values. Its branches see the enclosing queries, but not this one.
    fn union<'g>(
        &mut self,
        branches: &'g [Block],
        item: &Item<'g>,
        outer: &Scope<'g>,
        select: &mut Select<'g>,
    ) -> Result<()> {
        if item.goal.free().into_iter().any(|var| !outer.has(var) && !item.goal.supplies(var)) {
            return Err(unbounded());
        }
        let vars: Vec<Var> = item.goal.free().into_iter().filter(|&var| !outer.has(var)).collect();
        let mut arms = Vec::new();
        for branch in branches {
            let arm = self.select(branch.goals.iter().collect(), &vars, outer)?;
            let terms: Vec<Term> = vars.iter().copied().map(Term::Var).collect();
            arms.push(format!(
                "SELECT {}{}",
                self.numbered(&terms, &arm.scope)?.join(", "),
                arm.clauses(" ")
            ));
        }
        let alias = self.alias();
        select.join(&format!("({})", arms.join(" UNION ")), &alias);
        for (var, column) in vars.into_iter().zip(1..) {
            self.unify(
                &Term::Var(var),
                format!("{alias}.c{column}"),
                false,
                &mut select.scope,
                &mut select.conditions,
            )?;
        }
        Ok(())
    }

    /// The terms as columns called `c1`, `c2`, ….
    pub(super) fn numbered(&mut self, terms: &[Term], scope: &Scope<'_>) -> Result<Vec<String>> {
        terms.iter().zip(1..).map(|(term, n)| Ok(format!("{} AS c{n}", self.term(term, scope)?))).collect()
    }
}

fn has_constant(item: &Item<'_>) -> bool {
    let is_choice =
        |branch: &Block| matches!(branch.goals[..], [Goal::Compare(Relation::Equal, _, Term::Value(_))]);
    match item.goal {
        Goal::Row(row) => row.cells.iter().any(|cell| matches!(cell.1, Term::Value(_))),
        Goal::Or(branches) => branches.iter().all(is_choice),
        _ => false,
    }
}
