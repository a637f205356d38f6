//! Packed ambiguity, and the English grammar in both back ends.

use crate::peers;
use crate::timing::{medians, show, time};
use crate::workload::Workload;
use anyhow::{Context, Result};
use lfg_runtime::Grammar;
use std::path::Path;

lfg_macros::lfg_grammar!(mod attachment, file = "../tests/cases/attachment.lfg");
lfg_macros::lfg_grammar!(mod english, file = "../grammars/english.lfg");

pub fn run() -> Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let load = |generated: fn() -> &'static Grammar, grammar: &str, suite: &str| {
        Workload::new(generated, &root.join(grammar), &root.join(suite))
    };
    let grammar = "tests/cases/attachment.lfg";
    packing(&load(attachment::grammar, grammar, "tests/cases/attachment.long.suite")?, &root.join(grammar))?;
    load(english::grammar, "grammars/english.lfg", "grammars/english.suite")?.compare();
    Ok(())
}

fn packing(workload: &Workload, grammar: &Path) -> Result<()> {
    workload.compare();
    let has_analyses =
        |sentence: &&String| attachment::parse(sentence).is_ok_and(|parses| parses.count() > 0);
    let longest = workload.sentences.iter().filter(has_analyses).max_by_key(|sentence| sentence.len());
    let longest = longest.context("no sentence has an analysis")?;
    let first = |sentence: &str, wanted: usize| {
        time(|| attachment::parser().parse(sentence).map(|parses| parses.iter().take(wanted).count()))
    };
    let [one, ten] = medians([&mut || first(longest, 1), &mut || first(longest, 10)]).map(show);
    println!("  the longest sentence, cold: {one} with its first analysis, {ten} with its first ten");
    let times = [8, 16, 32, 64, 128, 256].map(|phrases| {
        let sentence = format!("the man sees the dog{}", " in the park".repeat(phrases));
        medians([&mut || first(&sentence, 0)])[0]
    });
    let growth: Vec<String> = times.windows(2).map(|pair| format!("{:.1}", pair[1] / pair[0])).collect();
    println!("  8, 16, 32, 64, 128 and 256 phrases: {}", times.map(show).join(", "));
    println!("  each doubling multiplies the time by {}; cubic growth is 8", growth.join(", "));
    match peers::peak(&peers::own_command()?, grammar, &workload.sentences) {
        Ok(peak) => println!("  peak memory of lfgc parse: {peak:.0} MiB"),
        Err(error) => println!("  peak memory skipped: {error:#}"),
    }
    Ok(())
}
