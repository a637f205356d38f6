//! Databases that are asked with no lexicon but the one that is guessed from them.

use crate::support::*;
use lfg_query::{Asker, Description, Draft, Limits, Settings};
use rusqlite::Connection;
use std::path::{Path, PathBuf};

fn drafted(database: &Path) -> Asker {
    let draft = Draft::of(database, Settings::default(), Limits::default()).unwrap();
    let grammar = lfgc::Grammar::from_text(&draft.lexicon).unwrap();
    let mut asker =
        Asker::open(grammar.parser(), Description::from_text(&draft.description).unwrap(), database).unwrap();
    draft.examples.iter().for_each(|example| drop(asker.ask(example).expect(example)));
    asker
}

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ask/drafted").join(name)
}

fn check_script(script: &str, cases: &str) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let reference = Connection::open(file.path()).unwrap();
    reference.execute_batch(script).unwrap();
    check(&mut drafted(file.path()), &reference, cases);
}

#[test]
fn observatory() {
    check_script(include_str!("drafted/observatory.sql"), include_str!("drafted/observatory.txt"));
}

#[test]
fn orchard() {
    check(
        &mut drafted(&folder("orchard")),
        &Connection::open_in_memory().unwrap(),
        include_str!("drafted/orchard.txt"),
    );
}

#[test]
fn shop() {
    check(
        &mut drafted(&folder("shop")),
        &Connection::open_in_memory().unwrap(),
        include_str!("drafted/shop.txt"),
    );
}

#[test]
fn an_order_that_is_asked_for_is_kept() {
    let mut asker = drafted(&folder("shop"));
    for (question, names) in [
        ("list the products sorted by price", ["Green Tea", "Mug", "Coffee", "Teapot"]),
        ("list the products in descending order of stock", ["Mug", "Green Tea", "Teapot", "Coffee"]),
        ("top 4 products by price", ["Teapot", "Coffee", "Mug", "Green Tea"]),
        ("list the products alphabetically", ["Coffee", "Green Tea", "Mug", "Teapot"]),
    ] {
        let mut answer = asker.ask(question).unwrap();
        answer.sort();
        assert_eq!(
            answer.rows.concat().iter().map(ToString::to_string).collect::<Vec<_>>(),
            names,
            "{question}"
        );
    }
}

#[test]
fn odd_names_stay_text() {
    check_script(
        r#"CREATE TABLE "type" ("a, b" INT, "it's" TEXT, "Größe" REAL, "in" TEXT, "x""y", data BLOB, name TEXT, "line
break */ \" TEXT, e INT, have TEXT);
           INSERT INTO "type" VALUES (5, 'x', 1.5, 'IN', 0, x'00', 'O''Neil. // "', 'k', 7, 'is'), (6, 'y', 2.5, 'OF', 0, NULL, 'Bo', 'k', 8, 'a');
           CREATE TABLE "no rows" (id INTEGER PRIMARY KEY, "type" REFERENCES missing);"#,
        "Which type has the highest größe?\n SELECT 'Bo'\nHow many types are there?\n SELECT 2",
    );
}
