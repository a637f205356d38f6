//! One CSV file, as a person or a spreadsheet saved it.

use super::numbers::{self, Evidence};
use super::totals::{self, Foot};
use crate::OpenError;
use crate::spelling::{fold, quoted};
use csv::StringRecord;
use rusqlite::Connection;
use std::path::Path;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// How many rows are searched for the header.
const PREAMBLE: usize = 50;

/// What the description expects of a file.
pub(super) struct Wanted<'a> {
    /// The columns that it names for this table.
    pub columns: Vec<&'a str>,
    /// Spellings that a header is changed to, if it differs only in case and spacing.
    pub words: &'a [&'a str],
    pub decimal: Option<char>,
    /// Whether a word is one for a total.
    pub is_total: &'a mut dyn FnMut(&str) -> bool,
}

pub(super) struct Sheet {
    text: String,
    delimiter: u8,
    /// The number of rows up to and with the header.
    skipped: usize,
    /// Where in `text` the data end: before a row of totals.
    end: u64,
    columns: Vec<Column>,
}

struct Column {
    name: String,
    /// The decimal mark, for a column of numbers.
    decimal: Option<char>,
    /// Its type in SQL.
    declared: &'static str,
    signs: Vec<char>,
}

impl Sheet {
    pub fn read(path: &Path, wanted: &mut Wanted<'_>, notes: &mut Vec<String>) -> Result<Sheet, OpenError> {
        let decoded = lfg_text::read(path).map_err(|error| OpenError::new(path, None, error))?;
        notes.extend(decoded.note.map(|note| format!("{}: {note}", path.display())));
        let (delimiter, skipped, header) = find_header(&decoded.text, wanted)
            .ok_or_else(|| OpenError::new(path, None, "the file is empty"))?;
        let mut sheet = Sheet { text: decoded.text, delimiter, skipped, end: u64::MAX, columns: Vec::new() };
        let at_line = |(line, message): (u64, String)| OpenError::new(path, Some(line), message);
        let (mut evidence, last) = sheet.survey(&header).map_err(at_line)?;
        if let Some(position) = last.position() {
            let place = format!("{}:{}: the last row", path.display(), position.line());
            match totals::judge(&last, &evidence, wanted.is_total) {
                Foot::Data => {}
                Foot::Doubtful(sign) => {
                    notes.push(format!("{place} {sign}; it is read as data, so delete it if it is not"));
                }
                Foot::Totals => {
                    notes.push(format!("{place} holds totals, so it is left out"));
                    sheet.end = position.byte();
                    (evidence, _) = sheet.survey(&header).map_err(at_line)?;
                }
            }
        }
        for (number, (heading, column)) in header.iter().zip(&evidence).enumerate() {
            let spelt = wanted.columns.iter().chain(wanted.words).find(|word| fold(word) == fold(heading));
            let mut name = spelt.map_or(heading.as_str(), |word| word).to_owned();
            if name.is_empty() || sheet.columns.iter().any(|other| other.name.eq_ignore_ascii_case(&name)) {
                if spelt.is_some() && !name.is_empty() {
                    return Err(OpenError::new(path, None, format!("two columns are headed \"{heading}\"")));
                }
                name = format!("{heading} ({})", number + 1);
            }
            let mut decimal = None;
            if column.is_numeric() && (spelt.is_some() || wanted.words.is_empty()) {
                let mark = column.decimal_mark(&evidence, delimiter == b',', wanted.decimal);
                decimal = Some(mark.map_err(at_line)?);
                // A cell such as "007" shows a column of codes, not a number that is missing.
                let words =
                    column.text.iter().filter(|(_, cell)| !cell.bytes().all(|byte| byte.is_ascii_digit()));
                notes.extend(words.map(|(line, cell)| {
                    let place = path.display();
                    format!("{place}:{line}: \"{cell}\" is no number, so sums and comparisons of {name} leave it out")
                }));
            }
            sheet.columns.push(Column {
                name,
                decimal,
                declared: if decimal.is_some() { column.declared_type() } else { "TEXT" },
                signs: if decimal.is_some() { column.signs.clone() } else { Vec::new() },
            });
        }
        Ok(sheet)
    }

    /// Checks the width of each row, and notes what each column holds. Gives the last row too.
    fn survey(&self, header: &[String]) -> Result<(Vec<Evidence>, StringRecord), (u64, String)> {
        let mut evidence = vec![Evidence::default(); header.len()];
        let last = self.each_row(|row| {
            let line = row.position().map_or(0, csv::Position::line);
            if row.len() < header.len() || row.iter().skip(header.len()).any(|cell| !cell.trim().is_empty()) {
                let advice = match row.len() > header.len() {
                    true => {
                        format!("a cell that holds {:?} must be in double quotes", self.delimiter as char)
                    }
                    false => "look for a missing cell, an unclosed quote or a footnote".to_owned(),
                };
                return Err((
                    line,
                    format!("the row has {} cells and the header {}; {advice}", row.len(), header.len()),
                ));
            }
            evidence.iter_mut().zip(row).for_each(|(column, cell)| column.note(cell.trim(), line));
            Ok(())
        })?;
        Ok((evidence, last))
    }

    /// Each currency or percent sign, with the name of its column.
    pub fn signs(&self) -> impl Iterator<Item = (&str, char)> {
        self.columns.iter().flat_map(|column| column.signs.iter().map(|&sign| (column.name.as_str(), sign)))
    }

    pub fn store(&self, connection: &Connection, table: &str) -> rusqlite::Result<()> {
        let declare = |column: &Column| format!("{} {}", quoted(&column.name), column.declared);
        let (table, columns) = (quoted(table), self.columns.iter().map(declare).collect::<Vec<_>>());
        connection.execute_batch(&format!("BEGIN; CREATE TABLE {table} ({})", columns.join(", ")))?;
        let mut insert = connection
            .prepare(&format!("INSERT INTO {table} VALUES ({})", vec!["?"; columns.len()].join(", ")))?;
        self.each_row(|row| {
            for (index, (column, cell)) in self.columns.iter().zip(row).enumerate() {
                let cell = cell.trim();
                match column.decimal.and_then(|mark| numbers::read(cell, mark)) {
                    _ if cell.is_empty() => insert.raw_bind_parameter(index + 1, rusqlite::types::Null)?,
                    Some(number) => insert.raw_bind_parameter(index + 1, number.to_sql())?,
                    None => insert.raw_bind_parameter(index + 1, cell)?,
                }
            }
            insert.raw_execute().map(drop)
        })?;
        connection.execute_batch("COMMIT")
    }

    /// The rows below the header, but for blank ones. Gives the last.
    fn each_row<E>(&self, mut each: impl FnMut(&StringRecord) -> Result<(), E>) -> Result<StringRecord, E> {
        let mut last = StringRecord::new();
        let (mut reader, mut row, mut number) = (reader(&self.text, self.delimiter), StringRecord::new(), 0);
        // A flexible reader of valid UTF-8 in memory has no errors.
        while reader.position().byte() < self.end && reader.read_record(&mut row).unwrap_or(false) {
            number += 1;
            if number > self.skipped && row.iter().any(|cell| !cell.trim().is_empty()) {
                each(&row)?;
                std::mem::swap(&mut row, &mut last);
            }
        }
        Ok(last)
    }
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
}

/// The delimiter, the header's row number and its cells. The header is the first of the rows that have
/// the most of the description's words.
fn find_header(text: &str, wanted: &Wanted<'_>) -> Option<(u8, usize, Vec<String>)> {
    let folded = |words: &[&str]| words.iter().map(|word| fold(word)).collect::<Vec<_>>();
    let (columns, words) = (folded(&wanted.columns), folded(wanted.words));
    let mut best = None;
    for delimiter in DELIMITERS {
        let rows: Vec<StringRecord> =
            reader(text, delimiter).into_records().flatten().take(PREAMBLE).collect();
        let mut found = None;
        for (number, row) in rows.iter().enumerate() {
            let mut cells: Vec<String> = row.iter().map(|cell| cell.trim().to_owned()).collect();
            cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
            let among = |words: &[String]| cells.iter().filter(|cell| words.contains(&fold(cell))).count();
            let score = (among(&columns), if columns.is_empty() { among(&words) } else { 0 });
            // With nothing to go by, a title is told from the header by being narrower. So is a row with a stray
            // delimiter, by the rows below it.
            let is_usual = rows.get(number + 1).is_none_or(|next| next.len() >= cells.len())
                && number + 1 < rows.len().max(2);
            let width = if is_usual || !words.is_empty() { cells.len() } else { 0 };
            let score = (score, if score == (0, 0) || columns.is_empty() { width } else { 0 });
            if !cells.is_empty() && found.as_ref().is_none_or(|(other, _, _)| score > *other) {
                found = Some((score, number + 1, cells));
            }
        }
        let Some((score, skipped, cells)) = found else { continue };
        // A header of one column has no delimiter; take one that splits none of the rows.
        let fits =
            rows[skipped..].iter().all(|row| row.iter().skip(cells.len()).all(|cell| cell.trim().is_empty()));
        // With no words to go by, the delimiter is that which cuts the most rows alike.
        let width = rows[skipped - 1].len();
        let alike = rows.iter().filter(|row| words.is_empty() && width > 1 && row.len() == width).count();
        let score = (score.0, alike, cells.len(), fits);
        if best.as_ref().is_none_or(|(other, _)| score > *other) {
            best = Some((score, (delimiter, skipped, cells)));
        }
    }
    best.map(|(_, header)| header)
}
