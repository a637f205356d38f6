//! What a column holds, and the SQL that reads it as numbers or dates.
//!
//! SQLite would rank any text above every number, and "90" above "1200". So a column that has text is
//! read through a function, which gives null for a cell that is neither.

use super::dates::{self, DateOrder};
use super::numbers;
use crate::Value;
use crate::spelling::{is_blank, is_missing};
use rusqlite::Connection;
use rusqlite::functions::{Context, FunctionFlags};
use rusqlite::types::{Value as Cell, ValueRef};

/// After so many cells with neither a number nor a date, a column is text.
const ENOUGH: u64 = 1_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Form {
    /// SQLite's own numbers, or nothing.
    #[default]
    Stored,
    /// Text with this decimal mark.
    Numerals(char),
    Dates(DateOrder),
    /// Seconds since 1970, times this.
    Timestamps(u32),
    /// A spreadsheet's days since 1900.
    Serials,
    /// Mostly neither numbers nor dates.
    Text,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Survey {
    pub form: Form,
    /// How many cells cannot be read, and the first.
    pub strays: Option<(u64, String)>,
    /// The currency and percent signs that its numbers bear.
    pub signs: Vec<char>,
    /// Why it cannot be read at all, as what follows the column's name.
    pub fault: Option<String>,
}

impl Form {
    pub fn is_date(self) -> bool {
        matches!(self, Form::Dates(_) | Form::Timestamps(_) | Form::Serials)
    }

    /// The SQL for the number or date in `cell`.
    pub fn read(self, cell: &str) -> String {
        match self {
            Form::Stored => cell.to_owned(),
            Form::Text => Form::Numerals('.').read(cell),
            Form::Numerals(mark) => format!("read_number({cell}, '{mark}')"),
            Form::Dates(order) => format!("read_date({cell}, {})", u8::from(order == DateOrder::DayFirst)),
            Form::Serials => format!("date(read_number({cell}, '.') + julianday('1899-12-30'))"),
            Form::Timestamps(scale) => format!("datetime({cell} / {scale}, 'unixepoch')"),
        }
    }
}

/// Defines the functions that [`Form::read`] calls.
pub(super) fn define_functions(connection: &Connection) -> rusqlite::Result<()> {
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC;
    connection.create_scalar_function("read_number", 2, flags, |call: &mut Context<'_>| {
        let mark = if call.get_raw(1) == ValueRef::Text(b",") { ',' } else { '.' };
        let number = match Value::from_sql(call.get_raw(0)) {
            Value::Text(text) => numbers::read_quantity(text.trim(), mark),
            other => Some(other),
        };
        Ok(match number {
            Some(Value::Integer(whole)) => Cell::Integer(whole),
            Some(Value::Real(real)) => Cell::Real(real),
            _ => Cell::Null,
        })
    })?;
    connection.create_scalar_function("read_date", 2, flags, |call: &mut Context<'_>| {
        let is_day_first = call.get_raw(1) == ValueRef::Integer(1);
        let order = if is_day_first { DateOrder::DayFirst } else { DateOrder::MonthFirst };
        Ok(date(&Value::from_sql(call.get_raw(0)).to_string(), order))
    })
}

/// A cell of a column of dates, where 20240201 and a bare year are dates too.
pub(super) fn date(cell: &str, order: DateOrder) -> Option<String> {
    match (cell.bytes().all(|byte| byte.is_ascii_digit()), cell.len()) {
        (true, 4) => Some(cell.to_owned()),
        (true, 8) => dates::read(&format!("{}-{}-{}", &cell[..4], &cell[4..6], &cell[6..]), order),
        _ => dates::read(cell, order),
    }
}

/// Gathers what the cells of a column that are text show.
#[derive(Default)]
pub(super) struct Tally {
    numbers: numbers::Evidence,
    pub order: dates::Evidence,
    dates: u64,
    /// The cells that are no date, and the first.
    undated: Option<(u64, String)>,
    /// The cells such as "n/a".
    missing: u64,
}

impl Tally {
    pub fn note(&mut self, cell: &str) {
        let is_plainly_text =
            self.numbers.numbers + self.dates == 0 && self.numbers.texts > self.missing + ENOUGH;
        if is_plainly_text || is_blank(cell) {
            return;
        }
        self.missing += u64::from(is_missing(cell));
        let (cell, texts) = (cell.trim(), self.numbers.texts);
        let is_code = cell.bytes().all(|byte| byte.is_ascii_digit());
        self.numbers.note(if is_code { "0" } else { cell }, 0);
        if self.numbers.texts > texts && self.order.note(cell) {
            self.dates += 1;
        } else if !is_code || date(cell, DateOrder::DayFirst).is_none() {
            self.undated.get_or_insert_with(|| (0, cell.to_owned())).0 += 1;
        }
    }

    /// `stored` is how many cells are SQLite's numbers. `decimal` and `order` settle what the cells do not.
    pub fn survey(self, stored: u64, decimal: Option<char>, order: Option<DateOrder>) -> Survey {
        let Tally { numbers, dates, undated, missing, order: evidence } = self;
        let (figures, words) = (numbers.numbers + stored, numbers.texts.saturating_sub(dates + missing));
        if dates > 0 && dates >= words && dates >= figures / 2 {
            let order = evidence.order().or(order);
            let fault = evidence.ambiguous.filter(|_| order.is_none()).map(|cell| {
                format!(
                    "has dates such as \"{cell}\", which may start with the day or with the month; \
                     give --dates day-first or month-first, or dates = \"day-first\" under [csv] in the description"
                )
            });
            let strays = undated.map(|(count, cell)| (count + stored, cell));
            let form = Form::Dates(order.unwrap_or(DateOrder::DayFirst));
            return Survey { form, strays, signs: Vec::new(), fault };
        }
        let strays = numbers.text.clone().map(|(_, cell)| (numbers.texts, cell));
        let (mark, mut fault) = match numbers.decimal_mark(std::slice::from_ref(&numbers), true, decimal) {
            Ok(mark) => (mark, None),
            Err((_, message)) => ('.', Some(format!("cannot be read as numbers: {message}"))),
        };
        if let (0, Some((_, cell))) = (figures, &strays) {
            fault = Some(format!("holds neither numbers nor dates, but text such as \"{cell}\""));
        }
        let form = if figures > 0 && figures >= words + dates { Form::Numerals(mark) } else { Form::Text };
        Survey { form, strays, signs: numbers.signs, fault }
    }
}
