//! The connection to SQLite, and the loading of CSV files into it.

use super::sheet::{Sheet, Wanted};
use super::survey::define_functions;
use crate::description::{Settings, Source, parts};
use crate::spelling::{fold, quoted};
use crate::{Description, Limit, Limits, OpenError, Refusal, Value};
use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags, params_from_iter};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

/// How many prepared statements are kept. They hold no results.
const STATEMENTS: usize = 128;
/// How many steps SQLite takes between two looks at the clock.
const STEPS: i32 = 20_000;
/// A SQLite file of at most so many bytes is small.
const SMALL: u64 = 16 << 20;

pub(crate) struct Database {
    connection: Connection,
    opened: Instant,
    /// When the running statement must stop, in milliseconds after `opened`.
    deadline: Arc<AtomicU64>,
    /// Whether the tables are our own copies, which may be indexed and do not change.
    pub in_memory: bool,
    /// Whether it costs little more than opening to look through all the columns that are described.
    pub is_small: bool,
    pub limits: Limits,
    pub settings: Settings,
    /// The table, the column and the sign, for the money and percentages that were stored as plain numbers.
    pub(super) signs: Vec<(String, String, char)>,
}

impl Database {
    /// Of CSV files it reads those that the description mentions, or all if it mentions none.
    /// `is_total` knows the words that mark a row of totals in a CSV file.
    pub fn open(
        path: &Path,
        description: &Description,
        limits: Limits,
        is_total: &mut dyn FnMut(&str) -> bool,
        notes: &mut Vec<String>,
    ) -> Result<Database, OpenError> {
        let fail = |message: &dyn std::fmt::Display| OpenError::new(path, None, message);
        let in_memory = path.is_dir() || path.is_file() && is_sheet(path);
        let connection = match in_memory {
            true => Connection::open_in_memory(),
            false if !path.exists() => return Err(fail(&"no such file or folder")),
            // A path from the root cannot be mistaken for one of SQLite's `file:` addresses.
            false => Connection::open_with_flags(
                path.canonicalize().map_err(|error| fail(&error))?,
                OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX,
            ),
        };
        let database = connection.and_then(|connection| Database::new(connection, in_memory, limits));
        let mut database = database.map_err(|error| match error.sqlite_error_code() {
            Some(ErrorCode::NotADatabase) => {
                fail(&"this is not a SQLite file, a .csv file or a folder of them")
            }
            _ => fail(&error),
        })?;
        database.is_small = in_memory || path.metadata().is_ok_and(|file| file.len() <= SMALL);
        database.settings = description.settings;
        if in_memory {
            database.load_sheets(path, description, is_total, notes)?;
        }
        Ok(database)
    }

    fn new(mut connection: Connection, in_memory: bool, limits: Limits) -> rusqlite::Result<Database> {
        let (opened, deadline) = (Instant::now(), Arc::new(AtomicU64::new(u64::MAX)));
        let due = Arc::clone(&deadline);
        let is_late = move || opened.elapsed().as_millis() > u128::from(due.load(Ordering::Relaxed));
        connection.progress_handler(STEPS, Some(is_late))?;
        connection.set_prepared_statement_cache_capacity(STATEMENTS);
        // Otherwise SQLite plans a statement anew for each binding of its parameters.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
        // Otherwise a misspelt column in double quotes is taken for a string.
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_DQS_DML, false)?;
        connection.execute_batch("SELECT count(*) FROM sqlite_schema")?;
        define_functions(&connection)?;
        let (settings, signs) = Default::default();
        Ok(Database { connection, opened, deadline, in_memory, is_small: true, limits, settings, signs })
    }

    fn load_sheets(
        &mut self,
        path: &Path,
        description: &Description,
        is_total: &mut dyn FnMut(&str) -> bool,
        notes: &mut Vec<String>,
    ) -> Result<(), OpenError> {
        let words = words_of(description);
        for file in sheets(path)? {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            let table = words.iter().copied().find(|word| fold(word) == fold(&stem));
            let Some(table) = table.or(words.is_empty().then_some(&*stem)) else { continue };
            let columns = description.sources().filter_map(|source| match source {
                Source::Columns { table: name, columns } if fold(name) == fold(table) => Some(columns),
                _ => None,
            });
            let columns = columns.flatten().flat_map(|column| spellings(column)).collect();
            let mut wanted = Wanted { columns, words: &words, decimal: self.settings.decimal, is_total };
            let sheet = Sheet::read(&file, &mut wanted, notes)?;
            sheet.store(&self.connection, table).map_err(|error| OpenError::new(&file, None, error))?;
            self.signs
                .extend(sheet.signs().map(|(column, sign)| (table.to_owned(), column.to_owned(), sign)));
        }
        Ok(())
    }

    /// A number that changes when another program changes the file.
    pub fn version(&self) -> Result<Value, Refusal> {
        if self.in_memory { Ok(Value::Null) } else { self.value("PRAGMA data_version") }
    }

    /// Runs one statement, and hands over its rows one by one.
    pub fn each_row(
        &self,
        sql: &str,
        parameters: &[Value],
        mut each: impl FnMut(Vec<Value>) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let now = self.opened.elapsed().as_millis() as u64;
        self.deadline.store(now.saturating_add(self.limits.seconds.saturating_mul(1000)), Ordering::Relaxed);
        let fail = |error: rusqlite::Error| match error {
            _ if error.sqlite_error_code() == Some(ErrorCode::OperationInterrupted) => {
                Refusal::passed(Limit::Seconds, self.limits.seconds)
            }
            rusqlite::Error::SqlInputError { msg, .. } => Refusal::Database(msg),
            _ => Refusal::Database(error.to_string()),
        };
        let mut statement = self.connection.prepare_cached(sql).map_err(fail)?;
        let width = statement.column_count();
        let mut rows =
            statement.query(params_from_iter(parameters.iter().map(Value::to_sql))).map_err(fail)?;
        while let Some(row) = rows.next().map_err(fail)? {
            let cells = (0..width).map(|column| row.get_ref(column).map(Value::from_sql));
            each(cells.collect::<Result<_, _>>().map_err(fail)?)?;
        }
        Ok(())
    }

    pub fn rows(&self, sql: &str, parameters: &[Value]) -> Result<Vec<Vec<Value>>, Refusal> {
        let mut rows = Vec::new();
        self.each_row(sql, parameters, |row| {
            rows.push(row);
            if rows.len() as u64 > self.limits.rows {
                Err(Refusal::passed(Limit::Rows, self.limits.rows))
            } else {
                Ok(())
            }
        })?;
        Ok(rows)
    }

    /// Runs a statement for its first value, or for its effect.
    pub fn value(&self, sql: &str) -> Result<Value, Refusal> {
        let mut first = None;
        self.each_row(sql, &[], |row| {
            first = first.take().or(row.into_iter().next());
            Ok(())
        })?;
        Ok(first.unwrap_or(Value::Null))
    }

    pub fn count(&self, sql: &str) -> Result<u64, Refusal> {
        Ok(self.value(sql)?.as_number().unwrap_or(0.0) as u64)
    }

    /// Rows for our own use, which the limit on an answer's rows does not bound.
    pub fn list(&self, sql: &str, parameters: &[Value]) -> Result<Vec<Vec<Value>>, Refusal> {
        let mut rows = Vec::new();
        self.each_row(sql, parameters, |row| {
            rows.push(row);
            Ok(())
        })?;
        Ok(rows)
    }

    /// Makes a view or table that only this connection sees.
    pub fn create(&self, kind: &str, name: &str, select: &str) -> Result<(), Refusal> {
        self.value(&format!("CREATE TEMP {kind} {} AS {select}", quoted(name))).map(drop)
    }

    /// SQLite's plan for a statement, as an indented outline.
    pub fn plan(&self, sql: &str, parameters: &[Value]) -> Result<String, Refusal> {
        let (mut lines, mut open) = (Vec::new(), Vec::new());
        self.each_row(&format!("EXPLAIN QUERY PLAN {sql}"), parameters, |row| {
            if let [id, parent, _, step] = &row[..] {
                open.truncate(open.iter().position(|other| other == parent).map_or(0, |depth| depth + 1));
                lines.push(format!("{}{step}", "  ".repeat(open.len())));
                open.push(id.clone());
            }
            Ok(())
        })?;
        Ok(lines.join("\n"))
    }
}

fn is_sheet(file: &Path) -> bool {
    file.extension().is_some_and(|end| end.eq_ignore_ascii_case("csv") || end.eq_ignore_ascii_case("tsv"))
}

/// The CSV files in a folder, or the one file.
fn sheets(path: &Path) -> Result<Vec<PathBuf>, OpenError> {
    if path.is_file() {
        return Ok(vec![path.to_owned()]);
    }
    let listing = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = listing.map_err(|error| OpenError::new(path, None, error))?;
    // Editors and macOS leave such files beside the real ones.
    let is_hidden =
        |file: &Path| file.file_name().is_some_and(|name| name.to_string_lossy().starts_with(['.', '~']));
    files.retain(|file| is_sheet(file) && !is_hidden(file));
    files.sort();
    if files.is_empty() { Err(OpenError::new(path, None, "the folder has no .csv files")) } else { Ok(files) }
}

/// The headings that a column of the description may refer to.
fn spellings(column: &str) -> impl Iterator<Item = &str> {
    let inner = parts(column).map(|(_, inner)| inner).unwrap_or_default();
    (!column.starts_with('(')).then_some(column).into_iter().chain(inner)
}

/// All that may name a table or a column in the description.
fn words_of(description: &Description) -> Vec<&str> {
    let (mut words, mut in_sql) = (Vec::new(), Vec::new());
    for source in description.sources() {
        match source {
            Source::Columns { table, columns } => words.extend(
                [table.as_str()].into_iter().chain(columns.iter().flat_map(|column| spellings(column))),
            ),
            Source::Select(sql) => {
                in_sql.extend(sql.split('"').skip(1).step_by(2));
                in_sql.extend(sql.split(|c: char| !c.is_alphanumeric() && c != '_'));
            }
            Source::Alias(_) | Source::Chain(_) | Source::Sum(_) => {}
        }
    }
    words.extend(in_sql.into_iter().filter(|word| !fold(word).is_empty()));
    words
}
