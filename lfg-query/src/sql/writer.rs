//! What the parts of one statement share: its parameters, aliases and common subqueries.

use crate::domain::{Domain, Sort};
use crate::logic::Var;
use crate::{Refusal, Value};

pub(super) type Result<T> = std::result::Result<T, Refusal>;

pub(super) struct Writer<'a> {
    pub domain: &'a Domain,
    pub sorts: &'a [Sort],
    /// The variables that only hold a name to show, which may be null.
    pub names: Vec<Var>,
    pub parameters: Vec<Value>,
    /// Subqueries that stand in the `WITH` clause, so that one that is needed twice is run once.
    pub shared: Vec<String>,
    pub aliases: usize,
}

impl Writer<'_> {
    pub fn parameter(&mut self, value: &Value) -> String {
        let index = self.parameters.iter().position(|other| other == value).unwrap_or(self.parameters.len());
        self.parameters.extend((index == self.parameters.len()).then(|| value.clone()));
        format!("?{}", index + 1)
    }

    pub fn alias(&mut self) -> String {
        self.aliases += 1;
        format!("t{}", self.aliases)
    }

    /// Writes a subquery that refers to nothing outside it, and gives its name. Its aliases start afresh,
    /// so that equal subqueries have equal text.
    pub fn share(&mut self, write: impl FnOnce(&mut Self) -> Result<String>) -> Result<String> {
        let aliases = std::mem::take(&mut self.aliases);
        let sql = write(self)?;
        self.aliases = aliases;
        let index = self.shared.iter().position(|other| *other == sql).unwrap_or(self.shared.len());
        self.shared.extend((index == self.shared.len()).then_some(sql));
        Ok(format!("g{}", index + 1))
    }
}

pub(super) fn unbounded() -> Refusal {
    Refusal::because("nothing in the question limits the values of one of its phrases")
}
