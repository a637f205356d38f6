//! What a question is taken to mean, and its answer.

use crate::Value;
use crate::logic::{Logic, Pole};
use crate::sql::Statement;
use crate::translate::Layout;
use lfg_runtime::Analysis;
use std::cmp::Ordering;

/// One meaning of a question, at each stage from f-structure to SQL.
#[derive(Clone, Debug)]
pub struct Reading {
    pub(crate) analysis: Analysis,
    pub(crate) logic: Logic,
    pub(crate) plan: Plan,
    pub(crate) notes: Vec<String>,
    pub(crate) rivals: Vec<Rival>,
}

/// All that decides the rows of an answer.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Plan {
    pub statement: Statement,
    pub layout: Layout,
    pub is_polar: bool,
}

/// Another reading that is as natural as the best.
#[derive(Clone, Debug)]
pub(crate) struct Rival {
    pub analysis: Analysis,
    pub plan: Plan,
}

impl Reading {
    /// The tree and the f-structure.
    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// The logic, for people to read. A quantifier has three branches: its variable, restriction and scope.
    pub fn logic(&self) -> String {
        self.logic.to_string()
    }

    /// The SQL. No word of the question is in it; names and numbers are [parameters](Reading::parameters).
    pub fn sql(&self) -> &str {
        &self.plan.statement.sql
    }

    /// The values of `?1`, `?2` and so on.
    pub fn parameters(&self) -> &[Value] {
        &self.plan.statement.parameters
    }
}

/// A table. That for a yes/no question has one cell, a [`Value::Boolean`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// A heading for each column: the name of a predicate or type. None for a yes/no question.
    pub columns: Vec<String>,
    /// In no particular order, unless the question asks for one.
    pub rows: Vec<Vec<Value>>,
    /// Whether the question asks for the order of the rows: "sorted by", "top 5".
    pub is_sorted: bool,
    /// What was assumed, left out or in doubt. Show these with the rows.
    pub notes: Vec<String>,
}

impl Answer {
    pub(crate) fn laid_out(mut rows: Vec<Vec<Value>>, layout: &Layout) -> Answer {
        if let Some((column, factor)) = layout.conversion.filter(|(_, factor)| *factor != 1.0) {
            for row in &mut rows {
                row[column] =
                    row[column].as_number().map_or(Value::Null, |number| Value::Real(number * factor));
            }
        }
        if let Some((column, first)) = layout.order {
            let uncased = |cell: &Value| {
                if let Value::Text(text) = cell { Value::Text(text.to_lowercase()) } else { cell.clone() }
            };
            rows.sort_by(|a, b| {
                let order = order(&uncased(&a[column]), &uncased(&b[column]));
                if first == Pole::High { order.reverse() } else { order }.then_with(|| row_order(a, b))
            });
            rows.iter_mut().filter(|_| layout.hides_last).for_each(|row| drop(row.pop()));
        }
        Answer { columns: Vec::new(), rows, is_sorted: layout.order.is_some(), notes: Vec::new() }
    }

    /// Sorts the rows by their cells from the left, unless the question asks for an order.
    pub fn sort(&mut self) {
        if !self.is_sorted {
            self.rows.sort_by(|a, b| row_order(a, b));
        }
    }

    /// The rows in a form that is equal for equal answers. Sums in another order differ in their last digits.
    pub(crate) fn canonical(&self) -> Vec<Vec<String>> {
        let cell = |cell: &Value| {
            cell.as_number().map_or_else(|| cell.to_string(), |number| format!("{number:.11e}"))
        };
        let mut rows: Vec<Vec<String>> = self.rows.iter().map(|row| row.iter().map(cell).collect()).collect();
        rows.sort_unstable();
        rows
    }

    /// Yes or no, if that is the answer.
    pub fn truth(&self) -> Option<bool> {
        match self.rows.first()?.first()? {
            Value::Boolean(truth) => Some(*truth),
            _ => None,
        }
    }
}

fn row_order(a: &[Value], b: &[Value]) -> Ordering {
    a.iter().zip(b).map(|(a, b)| order(a, b)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

/// Numbers by size, and then all else.
fn order(a: &Value, b: &Value) -> Ordering {
    match (a.as_number(), b.as_number()) {
        (Some(a), Some(b)) => a.total_cmp(&b),
        (None, None) => a.partial_cmp(b).unwrap_or(Ordering::Equal),
        (a, b) => a.is_none().cmp(&b.is_none()),
    }
}
