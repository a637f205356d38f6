//! Databases, parsers and files of questions.

use lfg_query::{Asker, Description, Value};
use lfg_runtime::Parser;
use rusqlite::Connection;
use rusqlite::types::ValueRef;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

pub fn grammars(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammars").join(file)
}

pub fn world_parser() -> Parser {
    static GRAMMAR: LazyLock<lfgc::Grammar> =
        LazyLock::new(|| lfgc::Grammar::load(grammars("world/world.lfg")).unwrap());
    GRAMMAR.parser()
}

pub fn world_description() -> Description {
    Description::load(grammars("world/world.toml")).unwrap()
}

pub fn world(database: &Path) -> Asker {
    Asker::open(world_parser(), world_description(), database).unwrap()
}

/// A grammar of `lexicon` and the question grammar.
pub fn parser_for(lexicon: &str) -> Parser {
    let include = grammars("questions/questions.lfg").display().to_string().replace('\\', "/");
    lfgc::Grammar::from_text(&format!("include \"{include}\".\n{lexicon}")).unwrap().parser()
}

/// Copies the world's CSV files into `connection`, with every column of the type `declared`.
pub fn import_world(connection: &Connection, declared: &str) {
    connection.execute_batch("BEGIN").unwrap();
    for file in grammars("world/db").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let (table, text) =
            (file.file_stem().unwrap().to_str().unwrap(), std::fs::read_to_string(&file).unwrap());
        let mut lines = text.lines();
        let columns: Vec<String> =
            lines.next().unwrap().split(',').map(|name| format!("{name} {declared}")).collect();
        connection.execute_batch(&format!("CREATE TABLE {table} ({})", columns.join(", "))).unwrap();
        for line in lines {
            connection
                .execute_batch(&format!("INSERT INTO {table} VALUES ('{}')", line.replace(',', "', '")))
                .unwrap();
        }
    }
    connection.execute_batch("COMMIT").unwrap();
}

/// Rows in a form that can be compared: sorted, with numbers rounded.
pub fn canonical(rows: impl IntoIterator<Item = Vec<String>>) -> Vec<Vec<String>> {
    let cell = |cell: String| cell.parse::<f64>().map_or(cell, |number| format!("{number:.4}"));
    let mut rows: Vec<Vec<String>> =
        rows.into_iter().map(|row| row.into_iter().map(cell).collect()).collect();
    rows.sort();
    rows
}

pub fn answer(asker: &mut Asker, question: &str) -> Result<Vec<Vec<String>>, String> {
    let cell = |value: &Value| {
        if let Value::Boolean(truth) = value { u8::from(*truth).to_string() } else { value.to_string() }
    };
    let answer = asker.ask(question).map_err(|refusal| refusal.to_string())?;
    Ok(canonical(answer.rows.iter().map(|row| row.iter().map(cell).collect())))
}

/// Checks each question in `cases` against its SQL or its refusal, and reports all that differ.
pub fn check(asker: &mut Asker, reference: &Connection, cases: &str) {
    let lines: Vec<&str> = cases.lines().filter(|line| !line.starts_with('#')).collect();
    let mut failures = Vec::new();
    for case in lines.chunks(2) {
        let (found, expected) = (answer(asker, case[0]), case[1].trim());
        let is_right = match expected.strip_prefix("! ") {
            Some(part) => found.as_ref().is_err_and(|refusal| refusal.contains(part)),
            None => found == Ok(select(reference, expected)),
        };
        failures
            .extend((!is_right).then(|| format!("{}\n  expected {expected}\n  found {found:?}", case[0])));
    }
    assert!(!lines.is_empty() && failures.is_empty(), "{}", failures.join("\n"));
}

fn select(connection: &Connection, sql: &str) -> Vec<Vec<String>> {
    let mut statement = connection.prepare(sql).unwrap();
    let width = statement.column_count();
    let cell = |value: ValueRef<'_>| match value {
        ValueRef::Integer(number) => number.to_string(),
        ValueRef::Real(number) => number.to_string(),
        other => other.as_str().unwrap().to_owned(),
    };
    let rows = statement.query_map([], |row| Ok((0..width).map(|at| cell(row.get_ref_unwrap(at))).collect()));
    canonical(rows.unwrap().map(Result::unwrap))
}
