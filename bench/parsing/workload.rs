//! A grammar in both back ends, with a suite.

use crate::timing::{medians, show, time};
use anyhow::{Result, ensure};
use lfg_runtime::{Grammar, Parser};
use lfgc::suite::Suite;
use std::path::Path;
use std::time::Duration;

pub struct Workload {
    name: String,
    pub generated: &'static Grammar,
    pub interpreted: Grammar,
    pub sentences: Vec<String>,
}

impl Workload {
    /// Fails unless both back ends pass the suite: the time for a wrong answer is worth nothing.
    pub fn new(generated: fn() -> &'static Grammar, grammar: &Path, suite: &Path) -> Result<Workload> {
        let name = suite.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let loading =
            [time(generated), time(|| lfgc::Grammar::load(grammar))].map(|time| show(time.as_secs_f64()));
        let generated = generated();
        let (interpreted, suite) = (lfgc::Grammar::load(grammar)?.runtime().clone(), Suite::load(suite)?);
        for (back_end, grammar) in [("generated", generated), ("interpreted", &interpreted)] {
            let failures: Vec<String> =
                suite.run(&mut grammar.parser()).iter().map(ToString::to_string).collect();
            ensure!(failures.is_empty(), "{name} fails when {back_end}:\n{}", failures.join("\n"));
        }
        let sentences: Vec<String> = suite.items().iter().map(|item| item.sentence().to_owned()).collect();
        println!("{name}: all {} sentences pass in both back ends", sentences.len());
        println!("  loading, once: generated {}, interpreted {}", loading[0], loading[1]);
        Ok(Workload { name, generated, interpreted, sentences })
    }

    /// The time to parse and count each sentence, from the raw string.
    pub fn pass(&self, parser: &mut Parser) -> Duration {
        let count = |sentence: &String| parser.parse(sentence).map_or(0, |parses| parses.count());
        time(|| self.sentences.iter().map(count).max())
    }

    /// Prints the time of a new parser of each back end, and gives the seconds of the generated one.
    pub fn compare(&self) -> f64 {
        let [generated, interpreted] =
            medians([&mut || self.pass(&mut self.generated.parser()), &mut || {
                self.pass(&mut self.interpreted.parser())
            }]);
        let (each, ratio) = (show(generated / self.sentences.len() as f64), interpreted / generated);
        println!(
            "  {}: generated {} ({each} a sentence), interpreted {}, {ratio:.2} times",
            self.name,
            show(generated),
            show(interpreted)
        );
        generated
    }
}
