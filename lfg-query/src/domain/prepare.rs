//! Readies columns for queries: one spelling for each name, and a way to read each number or date.
//!
//! A small database is readied on opening. A column of a view or a large file waits for the first question
//! that needs it.

use super::meaning::{Domain, Relation};
use super::sort::Sort;
use crate::Refusal;
use crate::database::{Database, Form, Origin, Respelling};

/// A column, and how a query reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Need {
    pub table: usize,
    pub column: usize,
    pub is_quantity: bool,
}

impl Domain {
    /// Readies all that opening should, and finds the tables' keys.
    pub(super) fn prepare_at_once(&mut self, database: &Database) -> Result<(), Refusal> {
        let mut needs = Vec::new();
        for (Relation { table, columns }, _) in self.uses.clone() {
            for column in columns {
                let need = |is_quantity| Need { table, column, is_quantity };
                let is_joined = matches!(self.tables[table].columns[column].origin, Origin::Joined(..));
                let mut is_name = is_joined;
                let is_period = matches!(self.tables[table].columns[column].origin, Origin::Period(..));
                if database.is_small && !self.tables[table].is_view && !is_joined || is_period {
                    self.survey(need(true), database)?;
                    let survey = self.tables[table].columns[column].survey.as_ref();
                    is_name = survey.is_some_and(|survey| matches!(survey.form, Form::Text | Form::Stored));
                }
                needs.extend(is_name.then_some(need(false)));
            }
        }
        let copied = self.tidy(&needs, database)?;
        (0..self.tables.len())
            .filter(|table| !copied.contains(table))
            .try_for_each(|table| self.study(table, database))
    }

    /// False if all were ready, so that a query that was made before still holds.
    pub fn prepare(&mut self, needs: &[Need], database: &Database) -> Result<bool, Refusal> {
        let mut is_changed = false;
        for &need in needs.iter().filter(|need| need.is_quantity) {
            is_changed |= self.survey(need, database)?;
        }
        let is_untidy =
            |need: &Need| !need.is_quantity && !self.tables[need.table].columns[need.column].is_tidy;
        let names: Vec<Need> = needs.iter().copied().filter(is_untidy).collect();
        if !names.is_empty() && !self.tidy(&names, database)?.is_empty() {
            database.analyse()?;
        }
        Ok(is_changed || !names.is_empty())
    }

    fn survey(&mut self, Need { table, column, .. }: Need, database: &Database) -> Result<bool, Refusal> {
        let table = &mut self.tables[table];
        let is_new = table.columns[column].survey.is_none();
        if is_new {
            let is_plain = matches!(table.columns[column].origin, Origin::Rowid | Origin::Joined(..));
            let survey = if is_plain { Default::default() } else { database.survey(table, column, false)? };
            table.columns[column].survey = Some(survey);
        }
        Ok(is_new)
    }

    /// Gives the tables that had to be copied.
    fn tidy(&mut self, needs: &[Need], database: &Database) -> Result<Vec<usize>, Refusal> {
        let mut respellings: Vec<Vec<Respelling>> = vec![Vec::new(); self.tables.len()];
        let mut done = Vec::new();
        for &Need { table, column, .. } in needs {
            let parts = match &self.tables[table].columns[column].origin {
                Origin::Stored => vec![column],
                Origin::Joined(parts, _) => parts.clone(),
                Origin::Rowid | Origin::Period(..) => Vec::new(),
            };
            for part in parts {
                if self.tables[table].columns[part].is_tidy || done.contains(&(table, part)) {
                    continue;
                }
                done.push((table, part));
                let (texts, sort) = (database.texts(&self.tables[table], part)?, self.sort_of(table, part));
                let is_key = |rows: &Relation| {
                    rows.table == table && matches!(rows.columns[..], [key, _] if key == part)
                };
                let are_codes = self.tables[table].is_key(&[part])
                    && self.kinds.iter().any(|kind| kind.rows.iter().any(is_key));
                let changes = self.spellings.choose(texts, &sort, are_codes);
                respellings[table].extend((!changes.is_empty()).then_some((part, changes)));
            }
            done.push((table, column));
        }
        let mut copied = Vec::new();
        for (table, respellings) in respellings.iter().enumerate() {
            if !respellings.is_empty() || self.tables[table].needs_copy() {
                database.copy(&mut self.tables[table], respellings)?;
                self.study(table, database)?;
                copied.push(table);
            }
        }
        // Only now, for a limit may have cut the work short.
        done.into_iter().for_each(|(table, column)| self.tables[table].columns[column].is_tidy = true);
        Ok(copied)
    }

    /// The type that the description gives the values of a column, as far as it gives one.
    fn sort_of(&self, table: usize, column: usize) -> Sort {
        let own = self.uses.iter().filter(|(relation, _)| relation.table == table);
        let sorts = own.flat_map(|(relation, sorts)| relation.columns.iter().zip(sorts));
        let known =
            sorts.filter(|(other, sort)| **other == column && sort.depth() > 0).map(|(_, sort)| sort.clone());
        known.reduce(|a, b| a.shared(&b)).unwrap_or_default()
    }

    fn study(&mut self, table: usize, database: &Database) -> Result<(), Refusal> {
        for rows in self.kinds.iter().flat_map(|kind| &kind.rows).filter(|rows| rows.table == table) {
            database.study(&mut self.tables[table], &rows.columns[..1], true)?;
        }
        let mut done = Vec::new();
        for (relation, _) in self.uses.iter().filter(|(relation, _)| relation.table == table) {
            if !done.contains(&relation) {
                database.study(&mut self.tables[table], &relation.columns, false)?;
                done.push(relation);
            }
        }
        Ok(())
    }
}
