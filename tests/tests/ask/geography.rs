//! Real people's questions: those of GeoQuery whose recorded rows are not in doubt.

use crate::support::*;
use lfg_query::{Asker, Description};
use serde_json::Value as Json;

#[test]
fn geoquery_is_answered() {
    let Some(corpora) = lfg_skip::corpora() else { return };
    let parser = lfgc::Grammar::load(grammars("geography/geography.lfg")).unwrap().parser();
    let description = Description::load(grammars("geography/geography.toml")).unwrap();
    let mut asker = Asker::open(parser, description, corpora.join("geoquery/geography.sqlite")).unwrap();
    let (mut right, mut wrong, mut refused) = (0, Vec::new(), Vec::new());
    for line in std::fs::read_to_string(corpora.join("geoquery/train.jsonl")).unwrap().lines() {
        let case: Json = serde_json::from_str(line).unwrap();
        let (Some(question), Some(rows), None) =
            (case["question"].as_str(), case["rows"].as_array(), case.get("doubt"))
        else {
            continue;
        };
        let text = |cell: &Json| cell.as_str().map_or(cell.to_string(), str::to_owned);
        let expected = canonical(rows.iter().map(|row| row.as_array().unwrap().iter().map(text).collect()));
        let width = expected.first().map_or(1, Vec::len);
        match answer(&mut asker, question) {
            Ok(found) if as_set(&found, width) == as_set(&expected, width) => right += 1,
            Ok(_) => wrong.push(question.to_owned()),
            Err(_) => refused.push(question.to_owned()),
        }
    }
    println!("{right} right; wrong: {wrong:?}; refused: {refused:?}");
    assert!(right >= 578 && wrong.len() <= 2, "{right} right; wrong: {wrong:?}; refused: {refused:?}");
}

/// The corpus has no repeated rows, no order of columns, and no column that says whose each value is.
fn as_set(
    rows: &[Vec<String>],
    width: usize,
) -> std::collections::BTreeSet<std::collections::BTreeSet<&String>> {
    rows.iter().map(|row| row.iter().rev().take(width).collect()).collect()
}
