//! What a question is taken to mean, and its answer.

use crate::Value;
use crate::logic::Logic;
use crate::sql::Statement;
use lfg_runtime::Analysis;

/// One meaning of a question, at each stage from f-structure to SQL.
#[derive(Clone, Debug)]
pub struct Reading {
    pub(crate) analysis: Analysis,
    pub(crate) logic: Logic,
    pub(crate) statement: Statement,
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
        &self.statement.sql
    }

    /// The values of `?1`, `?2` and so on.
    pub fn parameters(&self) -> &[Value] {
        &self.statement.parameters
    }
}

/// A table. That for a yes/no question has one cell, a [`Value::Boolean`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// A heading for each column: the name of a predicate or type. None for a yes/no question.
    pub columns: Vec<String>,
    /// In no particular order.
    pub rows: Vec<Vec<Value>>,
}

impl Answer {
    /// Yes or no, if that is the answer.
    pub fn truth(&self) -> Option<bool> {
        match self.rows.first()?.first()? {
            Value::Boolean(truth) => Some(*truth),
            _ => None,
        }
    }
}
