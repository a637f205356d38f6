//! The first sentence of an f-structure, beside parsing that f-structure's sentence and building the analysis.

use crate::timing::{medians, show, time};
use anyhow::{Context, Result};
use lfg_runtime::{FStructure, Grammar};
use lfgc::suite::Suite;
use std::path::Path;

const ADJECTIVES: &str = "the big small old young tall short red green hungry lazy clever quiet dog sleeps";

pub fn run() -> Result<()> {
    let english = Path::new(env!("CARGO_MANIFEST_DIR")).join("../grammars/english");
    let fresh = lfg_skip::corpora().map(|corpora| Path::new(&corpora).join("fresh/fresh"));
    println!(
        "| Sentences | Parse and build | First sentence | Ratio | Making the generator |\n|---|---|---|---|---|"
    );
    for (name, path) in
        [("English suite", english.clone())].into_iter().chain(fresh.map(|path| ("fresh", path)))
    {
        let grammar = lfgc::Grammar::load(path.with_extension("lfg"))?;
        let suite = Suite::load(path.with_extension("suite"))?;
        compare(name, grammar.runtime(), suite.items().iter().map(|item| item.sentence()))?;
    }
    compare("Twelve adjectives", lfgc::Grammar::load(english.with_extension("lfg"))?.runtime(), [ADJECTIVES])
}

/// Each pass has a new parser and a new generator, so neither has seen any of the sentences.
fn compare<'a>(name: &str, grammar: &Grammar, sentences: impl IntoIterator<Item = &'a str>) -> Result<()> {
    let mut parser = grammar.parser();
    let mut first = |sentence| Some((sentence, parser.parse(sentence).ok()?.get(0)?.into_fstructure()));
    let good: Vec<(&str, FStructure)> = sentences.into_iter().filter_map(&mut first).collect();
    good.first().context("no sentence parses")?;
    let [parsing, generating, making] = medians([
        &mut || {
            let mut parser = grammar.parser();
            time(|| {
                good.iter().for_each(|(sentence, _)| {
                    assert!(parser.parse(sentence).is_ok_and(|parses| parses.get(0).is_some()))
                })
            })
        },
        &mut || {
            let mut generator = grammar.generator();
            time(|| {
                good.iter()
                    .for_each(|(_, input)| assert!(matches!(generator.generate(input).next(), Some(Ok(_)))))
            })
        },
        &mut || time(|| grammar.generator()),
    ]);
    let [parse, generate] = [parsing, generating].map(|seconds| show(seconds / good.len() as f64));
    println!(
        "| {name} ({}) | {parse} | {generate} | {:.1} | {} |",
        good.len(),
        generating / parsing,
        show(making)
    );
    Ok(())
}
