//! The connection to SQLite: a file that is opened read-only, or CSV tables in memory.

mod numbers;
mod schema;
mod sheet;
mod totals;

pub(crate) use schema::{Column, Table};

use crate::description::Source;
use crate::spelling::{fold, quoted};
use crate::{Description, Limit, Limits, OpenError, Refusal, Value};
use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags, params_from_iter};
use sheet::{Sheet, Wanted};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

/// How many prepared statements are kept. They hold no results.
const STATEMENTS: usize = 128;
/// How many steps SQLite takes between two looks at the clock.
const STEPS: i32 = 20_000;

pub(crate) struct Database {
    connection: Connection,
    opened: Instant,
    /// When the running statement must stop, in milliseconds after `opened`.
    deadline: Arc<AtomicU64>,
    /// Whether the tables are our own copies, which may be indexed and do not change.
    pub in_memory: bool,
    pub limits: Limits,
}

impl Database {
    /// `is_total` knows the words that mark a row of totals in a CSV file.
    pub fn open(
        path: &Path,
        description: &Description,
        limits: Limits,
        is_total: &mut dyn FnMut(&str) -> bool,
        notes: &mut Vec<String>,
    ) -> Result<Database, OpenError> {
        let fail = |message: &dyn std::fmt::Display| OpenError::new(path, None, message);
        let in_memory = path.is_dir();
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
        let database = database.map_err(|error| match error.sqlite_error_code() {
            Some(ErrorCode::NotADatabase) => fail(&"this is neither a SQLite file nor a folder of CSV files"),
            _ => fail(&error),
        })?;
        if in_memory {
            database.load_folder(path, description, is_total, notes)?;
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
        Ok(Database { connection, opened, deadline, in_memory, limits })
    }

    /// Loads the CSV files that the description mentions.
    fn load_folder(
        &self,
        folder: &Path,
        description: &Description,
        is_total: &mut dyn FnMut(&str) -> bool,
        notes: &mut Vec<String>,
    ) -> Result<(), OpenError> {
        let listing = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut files: Vec<std::path::PathBuf> =
            listing.map_err(|error| OpenError::new(folder, None, error))?;
        files.retain(|file| {
            file.extension()
                .is_some_and(|end| end.eq_ignore_ascii_case("csv") || end.eq_ignore_ascii_case("tsv"))
        });
        if files.is_empty() {
            return Err(OpenError::new(folder, None, "the folder has no .csv files"));
        }
        files.sort();
        let words = words_of(description);
        for file in files {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            let table = words.iter().find(|word| fold(word) == fold(&stem));
            // Editors and macOS leave such files beside the real ones.
            let Some(table) = table.filter(|_| !stem.starts_with(['.', '~'])) else { continue };
            let columns = description.sources().filter_map(|source| match source {
                Source::Columns { table: name, columns } if fold(name) == fold(table) => Some(columns),
                _ => None,
            });
            let columns = columns.flatten().map(String::as_str).collect();
            let mut wanted = Wanted { columns, words: &words, decimal: description.decimal, is_total };
            let sheet = Sheet::read(&file, &mut wanted, notes)?;
            sheet.store(&self.connection, table).map_err(|error| OpenError::new(&file, None, error))?;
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

/// All that may name a table or a column in the description.
fn words_of(description: &Description) -> Vec<&str> {
    let (mut words, mut in_sql) = (Vec::new(), Vec::new());
    for source in description.sources() {
        match source {
            Source::Columns { table, columns } => {
                words.extend([table].into_iter().chain(columns).map(String::as_str))
            }
            Source::Select(sql) => {
                in_sql.extend(sql.split('"').skip(1).step_by(2));
                in_sql.extend(sql.split(|c: char| !c.is_alphanumeric() && c != '_'));
            }
            Source::Alias(_) | Source::Chain(_) => {}
        }
    }
    words.extend(in_sql.into_iter().filter(|word| !fold(word).is_empty()));
    words
}
