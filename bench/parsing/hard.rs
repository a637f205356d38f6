//! Constructions that tend to blow up: their suites as whole processes, and how time grows with their size.

use crate::peers;
use crate::timing::{medians, show, time};
use anyhow::{Result, ensure};
use std::path::Path;

pub fn run() -> Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/hard");
    for name in ["choices", "cluster", "coordination", "inside-out"] {
        let [grammar, suite] = ["lfg", "suite"].map(|extension| folder.join(name).with_extension(extension));
        let peak = peers::test(&grammar, &suite)?;
        let [whole] = medians([&mut || time(|| peers::test(&grammar, &suite))]);
        println!("{name}: {}, peak {peak:.0} MiB", show(whole));
    }
    let [english, inside_out] =
        ["coordination.lfg", "inside-out.lfg"].map(|name| lfgc::Grammar::load(folder.join(name)));
    let (english, inside_out) = (english?, inside_out?);
    let verbs = |count: usize| {
        ["slept", "laughed", "barked", "walked", "ate", "read", "sang", "left"]
            .into_iter()
            .cycle()
            .take(count)
            .collect::<Vec<_>>()
    };
    doubling("verbs in a list", &english, |count| format!("she {} and left", verbs(count - 1).join(", ")))?;
    doubling("verbs joined by \"and\"", &english, |count| format!("she {}", verbs(count).join(" and ")))?;
    doubling("inside-out paths", &inside_out, |count| {
        format!("each otter helps each otter{}", " near each otter".repeat(count - 2))
    })?;

    let words = |count: usize| (0..count).map(|word| format!("w{word} ")).collect::<String>();
    let each = |count: usize, schema: &str| {
        (0..count).map(|word| schema.replace('#', &word.to_string())).collect::<String>()
    };
    let mut choices = "S → W+.".to_owned() + &each(64, "w#: W, { (↑ F#)=A | (↑ F#)=B }. ");
    for count in SIZES {
        choices += &format!("all{count}: W, {}. ", each(count, "{ (↑ F#)=A | (↑ F#)=B } "));
        choices += &format!("test{count}: W, {}. ", each(count, "(↑ F#)=c A "));
    }
    let choices = lfgc::Grammar::from_text(&choices)?;
    doubling("choices in one entry", &choices, |count| format!("all{count}"))?;
    doubling("choices across words, all tested", &choices, |count| format!("{}test{count}", words(count)))
}

const SIZES: [usize; 4] = [6, 12, 24, 48];

/// Prints the time that a new parser takes to count the analyses of a sentence of each size.
fn doubling(name: &str, grammar: &lfgc::Grammar, sentence: impl Fn(usize) -> String) -> Result<()> {
    let mut times = Vec::new();
    for sentence in SIZES.map(sentence) {
        ensure!(grammar.parser().parse(&sentence)?.count() > 0, "`{sentence}` has no analysis");
        times.extend(medians([&mut || time(|| grammar.parser().parse(&sentence))]));
    }
    let growth: Vec<String> = times.windows(2).map(|pair| format!("{:.1}", pair[1] / pair[0])).collect();
    let times: Vec<String> = times.into_iter().map(show).collect();
    println!(
        "{SIZES:?} {name}: {}; each doubling takes {} times as long",
        times.join(", "),
        growth.join(", ")
    );
    Ok(())
}
