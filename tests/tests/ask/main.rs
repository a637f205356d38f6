//! Questions to databases, checked against SQL that is written separately.

mod drafted;
mod files;
mod geography;
mod notes;
mod scope;
mod support;

use lfg_query::{Asker, Description, Limit, Limits, Refusal};
use rusqlite::Connection;
use serde_json::Value as Json;
use support::*;

lfg_macros::lfg_grammar!(mod compiled, file = "../grammars/world/world.lfg");

fn check_world(mut asker: Asker) {
    let reference = Connection::open_in_memory().unwrap();
    import_world(&reference, "NUMERIC");
    let closure = "CREATE TABLE ins AS WITH RECURSIVE c(part, whole) AS
        (SELECT * FROM within UNION SELECT w.part, c.whole FROM within w JOIN c ON c.part = w.whole) SELECT * FROM c";
    reference.execute_batch(closure).unwrap();
    check(&mut asker, &reference, include_str!("world.txt"));
}

#[test]
fn world_through_the_interpreter() {
    check_world(world(&grammars("world/db")));
}

#[test]
fn world_through_generated_code() {
    check_world(Asker::open(compiled::parser(), world_description(), grammars("world/db")).unwrap());
}

#[test]
fn world_in_a_file_whose_numbers_are_text() {
    let file = tempfile::NamedTempFile::new().unwrap();
    import_world(&Connection::open(file.path()).unwrap(), "TEXT");
    check_world(world(file.path()));
}

#[test]
fn chat80_gives_its_recorded_rows() {
    let Some(corpora) = lfg_skip::corpora() else { return };
    let mut asker = world(&corpora.join("chat80/db"));
    let recorded = std::fs::read_to_string(corpora.join("chat80/questions.jsonl")).unwrap();
    assert_eq!(recorded.lines().count(), 23);
    for line in recorded.lines() {
        let case: Json = serde_json::from_str(line).unwrap();
        let question = case["question"].as_str().unwrap();
        let text = |cell: &Json| cell.as_str().map_or(cell.to_string(), str::to_owned);
        let expected = case["rows"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| row.as_array().unwrap().iter().map(text).collect());
        let cut = |cell: &lfg_query::Value| {
            cell.as_number().map_or(cell.to_string(), |number| number.trunc().to_string())
        };
        let rows = asker.ask(question).unwrap_or_else(|refusal| panic!("{question}: {refusal}")).rows;
        assert_eq!(
            canonical(rows.iter().map(|row| row.iter().map(cut).collect())),
            canonical(expected),
            "{question}"
        );
    }
}

#[test]
fn staff_with_keys_late_names_and_changes() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let reference = Connection::open(file.path()).unwrap();
    let script = std::fs::read_to_string(grammars("staff/staff.sql")).unwrap();
    reference.execute_batch(&script.replace("LIMIT 1000000", "LIMIT 12000")).unwrap();
    let parser = lfgc::Grammar::load(grammars("staff/staff.lfg")).unwrap().parser();
    let mut asker =
        Asker::open(parser, Description::load(grammars("staff/staff.toml")).unwrap(), file.path()).unwrap();
    check(&mut asker, &reference, include_str!("staff.txt"));
    // The index puts these names last. The first is found through it, and the second by reading them all.
    check(&mut asker, &reference, "Who is E9995's manager?\n SELECT 'E999'");
    check(&mut asker, &reference, "Who is the manager of e9985?\n SELECT 'E998'");
    check(&mut asker, &reference, "What is the total budget of the employees?\n ! `member`");
    // Namesakes stay apart, and a name stays text.
    reference.execute_batch("UPDATE employees SET name = 'O''Neil; --', age = 99 WHERE id < 3").unwrap();
    let namesakes = "Who is the oldest employee?\n SELECT name FROM employees WHERE age = 99\nHow old is O'Neil; --\n SELECT 99";
    check(&mut asker, &reference, namesakes);
}

#[test]
fn the_lowest_attachment_is_first() {
    let mut asker = world(&grammars("world/db"));
    let question = "What are the cities in countries with a population over 20 million?";
    let readings = asker.readings(question).unwrap();
    let sizes: Vec<usize> =
        readings.iter().map(|reading| asker.answer(reading).unwrap().rows.len()).collect();
    assert_eq!(sizes, [17, 2]);
    assert_eq!(asker.reading(question).unwrap().sql(), readings[0].sql());
}

#[test]
fn each_limit_is_named() {
    let passed = |set: fn(&mut Limits), question: &str| {
        let mut limits = Limits::default();
        set(&mut limits);
        let mut asker =
            Asker::open_with_limits(world_parser(), world_description(), grammars("world/db"), limits)
                .unwrap();
        match asker.ask(question) {
            Err(Refusal::Limit(error)) => error.limit,
            other => panic!("{other:?}"),
        }
    };
    let stacked = format!("What is a country{}?", " bordering a country".repeat(12));
    assert_eq!(passed(|_| {}, &stacked), Limit::Readings);
    assert_eq!(passed(|limits| limits.goals = 3, "Which is the largest Asian country?"), Limit::Goals);
    assert_eq!(passed(|limits| limits.rows = 2, "What seas are there?"), Limit::Rows);

    let endless = "[tables]\nall_numbers = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n'";
    let mut limits = Limits::default();
    limits.seconds = 0;
    let opened = Asker::open_with_limits(
        world_parser(),
        Description::from_text(endless).unwrap(),
        grammars("world/db"),
        limits,
    );
    assert!(opened.unwrap_err().to_string().contains("seconds limit of 0"));
}
