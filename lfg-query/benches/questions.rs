//! Time per question, from words to rows, with the database open: `cargo bench -p lfg-query`.

use lfg_query::{Asker, Description};
use rusqlite::Connection;
use rusqlite::types::Value;
use std::error::Error;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Instant;

lfg_macros::lfg_grammar!(mod world, file = "../grammars/world/world.lfg");
lfg_macros::lfg_grammar!(mod staff, file = "../grammars/staff/staff.lfg");

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let grammars = Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammars");
    match std::env::var_os("LFG_CORPORA") {
        Some(corpora) => chat80(&grammars, &PathBuf::from(corpora).join("chat80"))?,
        None => println!("Chat-80: skipped, for LFG_CORPORA is not set"),
    }
    staff(&grammars)
}

/// Milliseconds.
fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64() * 1e3
}

fn open(parser: lfg_runtime::Parser, description: &Path, database: &Path) -> Result<Asker> {
    Ok(Asker::open(parser, Description::load(description)?, database)?)
}

/// Each figure is the mean over the questions of the best of several runs. A cold run is the first
/// question to a new `Asker`, whose parser and statement caches are empty.
fn chat80(grammars: &Path, corpus: &Path) -> Result<()> {
    let open = || open(world::parser(), &grammars.join("world/world.toml"), &corpus.join("db"));
    let (mut cold, mut new, mut warm) = (0.0, [f64::MAX; 23], 0.0);
    let mut questions = Vec::new();
    for line in std::fs::read_to_string(corpus.join("questions.jsonl"))?.lines() {
        let case: serde_json::Value = serde_json::from_str(line)?;
        questions.push(case["question"].as_str().ok_or("a line has no question")?.to_owned());
    }
    for _ in 0..5 {
        let mut asker = open()?;
        for (question, best) in questions.iter().zip(&mut new) {
            *best = best.min(time(|| asker.ask(question)));
        }
    }
    for question in &questions {
        let mut best = f64::MAX;
        for _ in 0..3 {
            let mut asker = open()?;
            best = best.min(time(|| asker.ask(question)));
        }
        let mut asker = open()?;
        asker.ask(question)?;
        let again = (0..100).map(|_| time(|| asker.ask(question))).fold(f64::MAX, f64::min);
        println!("{best:7.3} {again:7.3}  {question}");
        (cold, warm) = (cold + best, warm + again);
    }
    let count = questions.len() as f64;
    let new = new.iter().sum::<f64>() / count;
    println!(
        "Chat-80, ms a question: cold {:.3}, each once {new:.3}, warm {:.3}\n",
        cold / count,
        warm / count
    );
    Ok(())
}

/// The best of several runs of each question, and of the SQL that the tests check it against. The
/// question's statement is also timed alone; the rest of its time goes on parsing and translating.
fn staff(grammars: &Path) -> Result<()> {
    let file = tempfile::NamedTempFile::new()?;
    let direct = Connection::open(file.path())?;
    direct.execute_batch(&std::fs::read_to_string(grammars.join("staff/staff.sql"))?)?;
    let mut asker = open(staff::parser(), &grammars.join("staff/staff.toml"), file.path())?;
    let lines: Vec<&str> = include_str!("../../tests/tests/ask/staff.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .collect();
    let (mut all_asked, mut all_written) = (0.0, 0.0);
    println!("   asked  its SQL  written  ratio");
    for case in lines.chunks(2) {
        let run = || -> rusqlite::Result<Vec<Vec<Value>>> {
            let mut statement = direct.prepare(case[1])?;
            let width = statement.column_count();
            statement.query_map([], |row| (0..width).map(|column| row.get(column)).collect())?.collect()
        };
        assert_eq!(asker.ask(case[0])?.rows.len(), run()?.len(), "{}", case[0]);
        let reading = asker.reading(case[0])?;
        let [mut asked, mut answered, mut written] = [f64::MAX; 3];
        for _ in 0..if time(run) < 1.0 { 300 } else { 3 } {
            asked = asked.min(time(|| asker.ask(case[0])));
            answered = answered.min(time(|| asker.answer(&reading)));
            written = written.min(time(run));
        }
        println!("{asked:8.3} {answered:8.3} {written:8.3} {:6.2}  {}", asked / written, case[0]);
        (all_asked, all_written) = (all_asked + asked, all_written + written);
    }
    println!(
        "{all_asked:8.0} {all_written:17.0} {:6.2}  ms in all, on a million rows",
        all_asked / all_written
    );
    Ok(())
}
