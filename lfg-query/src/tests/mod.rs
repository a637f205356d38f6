//! Answers on random messy tables must be those of a plain evaluator on the facts that the tables were made from.

mod evaluator;
mod tables;

use crate::{Asker, Description, Value};
use evaluator::Facts;

const LEXICON: &str = r#"
include "lfgc:questions".
type entity > state river town.
"-state": NAME, @(NAMES state).  "-river": NAME, @(NAMES river).  "-town": NAME, @(NAMES town).
state: NOUN, @(KIND state).  river: NOUN, @(KIND river).  town: NOUN, @(KIND town).
length: NOUN, @(ATTRIBUTE length river quantity).  long: ADJECTIVE, @(MORE length river).  short: ADJECTIVE, @(LESS length river).
budget: NOUN, @(ATTRIBUTE budget town quantity).
founded: A, @(PREPOSITIONAL founded town in quantity).
in: P, @(RELATION have entity entity).
"#;

const DESCRIPTION: &str = r#"
[types]
state = "states(name)"
river = "rivers(name)"
town = "towns(id, name)"
[predicates]
have.river.state = "rivers(name, state)"
have.town.state = "towns(id, state)"
length = "rivers(name, length)"
budget = "towns(id, budget)"
founded = "towns(id, founded)"
latest.town = "founded"
"#;

const QUESTIONS: [&str; 30] = [
    "How many rivers are there?",
    "What states are there?",
    "How many towns are there in East Mark?",
    "How many rivers does each state have?",
    "Which states have no rivers?",
    "Which states have the most towns?",
    "Which rivers are in more than one state?",
    "Which rivers are not in East Mark or Norland?",
    "Is there a river in every state?",
    "What percentage of rivers are in Norland?",
    "What is the total length of the rivers?",
    "What is the average length of the rivers in each state?",
    "What is the total length of the rivers in Norland or East Mark?",
    "What are the lengths of the rivers?",
    "Which is the longest river?",
    "Which is the second shortest river?",
    "What are the two longest rivers?",
    "What is the shortest river in each state?",
    "Which rivers are longer than Long Water?",
    "Which rivers are longer than every river in Norland?",
    "How many rivers have a length under 1000?",
    "Which rivers have no length?",
    "What is the total budget per state?",
    "Which state has the highest average budget?",
    "Which towns have a budget between 90 and 1200?",
    "How many towns are called Ash?",
    "Which towns were founded in 2021?",
    "How many towns were founded after March 2021?",
    "Which towns were not founded before 15 March 2021?",
    "Which is the latest town?",
];

#[test]
fn answers_agree_with_a_plain_evaluator() {
    let grammar = lfgc::Grammar::from_text(LEXICON).unwrap();
    let (mut compared, mut rows_seen) = (0, 0);
    for seed in 0..12 {
        let (mut random, folder) = (fastrand::Rng::with_seed(seed), tempfile::tempdir().unwrap());
        let (facts, tables) = tables::random(&mut random);
        let path = if seed % 3 == 0 {
            tables::as_csv(&tables, folder.path())
        } else {
            tables::as_sqlite(&tables, folder.path(), &mut random)
        };
        let mut asker =
            Asker::open(grammar.parser(), Description::from_text(DESCRIPTION).unwrap(), path).unwrap();
        for question in QUESTIONS {
            let context = format!("seed {seed}: {question}\n{tables:?}");
            let reading = asker.reading(question).unwrap_or_else(|refusal| panic!("{refusal}\n{context}"));
            let answer = asker.answer(&reading).unwrap();
            let mut expected = Facts::answer(&facts, &reading.logic);
            expected.iter_mut().for_each(|row| row.truncate(answer.columns.len().max(1)));
            assert_eq!(comparable(&answer.rows), comparable(&expected), "{context}\n{}", reading.sql());
            (compared, rows_seen) = (compared + 1, rows_seen + expected.len());
        }
    }
    assert!(rows_seen > compared, "the answers are mostly empty");
}

fn comparable(rows: &[Vec<Value>]) -> Vec<Vec<String>> {
    let cell = |cell: &Value| {
        cell.as_number().map_or(evaluator::plain(&cell.to_string()), |number| format!("{number:.6}"))
    };
    let mut rows: Vec<Vec<String>> = rows.iter().map(|row| row.iter().map(cell).collect()).collect();
    rows.sort();
    rows
}
