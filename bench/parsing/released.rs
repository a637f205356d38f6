//! The command against that of the first release, each as a whole process.

use crate::peers;
use crate::timing::{medians, show, time};
use anyhow::{Context, Result};
use lfgc::suite::Suite;
use std::path::{Path, PathBuf};

pub fn run() -> Result<()> {
    let released = PathBuf::from(
        std::env::var_os("LFG_RELEASED").context("LFG_RELEASED must name the released command")?,
    );
    let english = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/released/grammars/english");
    let mut workloads = vec![("English", english.with_extension("lfg"), english.with_extension("suite"))];
    if let Some(corpora) = lfg_skip::corpora() {
        workloads.push(("Alvey", corpora.join("large/alvey.lfg"), corpora.join("large/alvey.suite")));
        workloads.push((
            "VaLexPB",
            corpora.join("xle/valex/config.lfg"),
            corpora.join("xle/valex/tests/development-set.lfg"),
        ));
    }
    for (name, grammar, suite) in workloads {
        let sentences: Vec<String> =
            Suite::load(suite)?.items().iter().map(|item| item.sentence().to_owned()).collect();
        let (own, mut peak) = (peers::own_command()?, Ok(0.0));
        let first = time(|| peak = peers::peak(&own, &grammar, &sentences)).as_secs_f64();
        let summary = format!("{name}, {} sentences: peak {:.0} MiB", sentences.len(), peak?);
        // A long run is timed once, and alone.
        if first > 1.0 {
            println!("{summary}, {} ({} a sentence)", show(first), show(first / sentences.len() as f64));
            continue;
        }
        let run = |command: &Path| time(|| peers::count(command, &grammar, &sentences));
        let [now, before] = medians([&mut || run(&own), &mut || run(&released)]);
        println!(
            "{summary}, {}; the released command takes {}, {:.2} times as long",
            show(now),
            show(before),
            before / now
        );
    }
    Ok(())
}
