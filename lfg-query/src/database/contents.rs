//! Looks through the cells of a column.

use super::connection::Database;
use super::dates::{self, DateOrder};
use super::survey::{Form, Survey, Tally, date};
use super::table::{Origin, Table};
use crate::english::{speaks_of_time, words};
use crate::spelling::quoted;
use crate::{Refusal, Value};

/// How many rows are looked at, where a guess will do.
pub(crate) const SAMPLE: u64 = 20_000;
/// Text sorts above all numbers, so an index finds the cells that pass this test.
const IS_TEXT: &str = ">= '' COLLATE BINARY";

impl Database {
    /// How a column reads as a quantity, going by all its cells or by a sample.
    pub fn survey(&self, table: &Table, column: usize, is_sample: bool) -> Result<Survey, Refusal> {
        let (name, source) = (&table.columns[column].name, quoted(&table.source));
        let cell = quoted(name);
        let rows =
            if is_sample { format!("(SELECT {cell} FROM {source} LIMIT {SAMPLE})") } else { source.clone() };
        let mut tally = None::<Tally>;
        self.each_row(&format!("SELECT {cell} FROM {rows} WHERE {cell} {IS_TEXT}"), &[], |row| {
            tally.get_or_insert_default().note(&row[0].to_string());
            Ok(())
        })?;
        let mut survey = Survey::default();
        if let Some(tally) = tally {
            let stored = self.count(&format!("SELECT count(*) FROM {rows} WHERE NOT {cell} {IS_TEXT}"))?;
            let order = match self.settings.dates {
                None if tally.order.ambiguous.is_some() && tally.order.is_silent() => {
                    self.date_order(table)?
                }
                stated => stated,
            };
            survey = tally.survey(stored, self.settings.decimal.filter(|_| !self.in_memory), order);
        }
        let lost = self.signs.iter().filter(|sign| sign.0 == table.name && sign.1 == *name);
        survey.signs.extend(lost.map(|sign| sign.2));
        if matches!(survey.form, Form::Stored | Form::Numerals(_)) && speaks_of_time(name) {
            let number = survey.form.read(&cell);
            let range = self.rows(&format!("SELECT min({number}), max({number}) FROM {rows}"), &[])?;
            let lie_in =
                |low, high| range[0].iter().all(|end| end.as_number().is_some_and(|n| low <= n && n < high));
            survey.form = match survey.form {
                _ if lie_in(18e6, 22e6) && is_dated(&range[0]) => Form::Dates(DateOrder::DayFirst),
                _ if lie_in(2e4, 7e4) && words(name).contains(&"date".to_owned()) => Form::Serials,
                Form::Stored if lie_in(3e8, 5e9) => Form::Timestamps(1),
                Form::Stored if lie_in(3e11, 5e12) => Form::Timestamps(1000),
                other => other,
            };
        }
        if let Origin::Period(..) = table.columns[column].origin
            && !survey.form.is_date()
        {
            survey.fault.get_or_insert("holds no dates, so it has no year or month".to_owned());
        }
        Ok(survey)
    }

    /// The order of day and month that the other dates of a table show.
    fn date_order(&self, table: &Table) -> Result<Option<DateOrder>, Refusal> {
        let mut evidence = dates::Evidence::default();
        self.each_row(&format!("SELECT * FROM {} LIMIT {SAMPLE}", quoted(&table.source)), &[], |row| {
            row.iter().for_each(|cell| _ = evidence.note(&cell.to_string()));
            Ok(())
        })?;
        Ok(evidence.order())
    }

    /// Whether a column starts with dates. It costs no pass over the table.
    pub fn looks_dated(&self, table: &Table, column: usize) -> Result<bool, Refusal> {
        let sql = format!("SELECT {} FROM {} LIMIT 20", table.list(&[column]), quoted(&table.source));
        let mut evidence = dates::Evidence::default();
        Ok(self
            .list(&sql, &[])?
            .iter()
            .any(|row| matches!(&row[0], Value::Text(cell) if evidence.note(cell))))
    }

    /// The different texts in a column. None if a large file has too many for them to be compared.
    pub fn texts(&self, table: &Table, column: usize) -> Result<Vec<String>, Refusal> {
        let (cell, most) = (table.list(&[column]), if self.is_small { -1 } else { SAMPLE as i64 });
        let sql = format!(
            "SELECT DISTINCT {cell} COLLATE BINARY FROM {} WHERE {cell} {IS_TEXT} LIMIT {most}",
            quoted(&table.source)
        );
        let rows = self.list(&sql, &[])?;
        let is_whole = rows.len() as i64 != most;
        let text = |cell| if let Value::Text(text) = cell { Some(text) } else { None };
        Ok(rows.into_iter().flatten().filter(|_| is_whole).filter_map(text).collect())
    }
}

/// Whether all of some numbers are of the form 20240201.
fn is_dated(numbers: &[Value]) -> bool {
    numbers.iter().all(|number| date(&number.to_string(), DateOrder::DayFirst).is_some())
}
