//! The SQL expressions that variables stand for.

use super::writer::{Result, Writer, unbounded};
use crate::database::Origin;
use crate::logic::{Relation, Term, Var};
use crate::simplify::{Goal, Query, Row};
use crate::spelling::quoted;

#[derive(Clone, Default)]
pub(super) struct Scope<'g> {
    bindings: Vec<Binding>,
    /// The rows that the enclosing queries have in hand, with their aliases.
    pub rows: Vec<(&'g Row, String)>,
}

#[derive(Clone)]
struct Binding {
    var: Var,
    expression: String,
}

impl Scope<'_> {
    pub fn has(&self, var: Var) -> bool {
        self.binding(var).is_some()
    }

    fn binding(&self, var: Var) -> Option<&Binding> {
        self.bindings.iter().find(|binding| binding.var == var)
    }
}

/// The `WHERE` clause of one query.
#[derive(Default)]
pub(super) struct Conditions {
    pub tests: Vec<String>,
    /// Expressions that must not be null, for an empty cell states no fact. A comparison makes sure anyway.
    nullable: Vec<String>,
}

impl Conditions {
    pub fn compare(&mut self, a: &str, operator: &str, b: &str) {
        self.nullable.retain(|expression| expression != a && expression != b);
        self.tests.push(format!("{a} {operator} {b}"));
    }

    pub fn all(&self) -> Vec<String> {
        self.tests
            .iter()
            .cloned()
            .chain(self.nullable.iter().map(|expression| format!("{expression} IS NOT NULL")))
            .collect()
    }
}

impl Writer<'_> {
    pub(super) fn term(&mut self, term: &Term, scope: &Scope<'_>) -> Result<String> {
        match term {
            Term::Var(var) => {
                scope.binding(*var).map(|binding| binding.expression.clone()).ok_or_else(unbounded)
            }
            Term::Value(value) => Ok(self.parameter(value)),
            Term::Any => Err(unbounded()),
        }
    }

    /// Makes `term` equal to `expression`: by binding it if it is new, and else by a condition.
    pub(super) fn unify(
        &mut self,
        term: &Term,
        expression: String,
        may_be_null: bool,
        scope: &mut Scope<'_>,
        conditions: &mut Conditions,
    ) -> Result<()> {
        match term {
            Term::Var(var) if !scope.has(*var) => {
                conditions
                    .nullable
                    .extend((may_be_null && !self.names.contains(var)).then(|| expression.clone()));
                scope.bindings.push(Binding { var: *var, expression });
            }
            Term::Any => conditions.nullable.extend(may_be_null.then_some(expression)),
            _ => {
                let other = self.term(term, scope)?;
                if other != expression {
                    conditions.compare(&expression, "=", &other);
                }
            }
        }
        Ok(())
    }

    /// Unifies the cells of `row` with the columns of `alias`.
    pub(super) fn match_row(
        &mut self,
        row: &Row,
        alias: &str,
        scope: &mut Scope<'_>,
        conditions: &mut Conditions,
    ) -> Result<()> {
        for (column, term) in &row.cells {
            let column = &self.domain.tables[row.table].columns[*column];
            let cell = format!("{alias}.{}", quoted(&column.name));
            let survey = column.survey.as_ref().filter(|_| {
                matches!(column.origin, Origin::Period(..)) || Query::is_quantity(self.sorts, term)
            });
            let value = survey.map_or_else(|| cell.clone(), |survey| survey.form.read(&cell));
            let value = match column.origin {
                Origin::Period(_, 4) => format!("(substr({value}, 1, 4) + 0)"),
                Origin::Period(_, length) => format!("substr({value}, 1, {length})"),
                _ => value,
            };
            let may_be_null = !column.not_null || value != cell;
            self.unify(term, value, may_be_null, scope, conditions)?;
        }
        Ok(())
    }

    /// Takes from `goals` those that need no table of their own: equations with something known, and
    /// goals about a row that is in hand.
    pub(super) fn absorb(
        &mut self,
        goals: &mut Vec<&Goal>,
        scope: &mut Scope<'_>,
        conditions: &mut Conditions,
    ) -> Result<()> {
        let mut at = 0;
        while let Some(&goal) = goals.get(at) {
            at += 1;
            let is_known = |term: &Term| term.var().is_none_or(|var| scope.has(var));
            match goal {
                Goal::Compare(Relation::Equal, a, b) if is_known(a) != is_known(b) => {
                    let (known, new) = if is_known(a) { (a, b) } else { (b, a) };
                    let expression = self.term(known, scope)?;
                    self.unify(new, expression, false, scope, conditions)?;
                }
                Goal::Row(row) => {
                    let keys = &self.domain.tables[row.table].keys;
                    let same = scope
                        .rows
                        .iter()
                        .find(|(other, _)| other.table == row.table && row.shares_key(&other.cells, keys));
                    let Some(alias) = same.map(|(_, alias)| alias.clone()) else { continue };
                    self.match_row(row, &alias, scope, conditions)?;
                }
                _ => continue,
            }
            goals.remove(at - 1);
            at = 0;
        }
        Ok(())
    }
}
