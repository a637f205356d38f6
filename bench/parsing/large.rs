//! Wide-coverage grammars against NLTK.

use crate::peers;
use crate::timing::{medians, show, time};
use crate::workload::Workload;
use anyhow::Result;
use lfg_runtime::Grammar;
use std::path::{Path, PathBuf};

struct Corpus {
    name: &'static str,
    generated: fn() -> &'static Grammar,
    /// The grammar in NLTK's notation, and the stride of the sample of sentences that NLTK gets.
    original: &'static str,
    stride: usize,
}

#[cfg(large)]
const CORPORA: &[Corpus] = {
    mod alvey {
        include!(concat!(env!("OUT_DIR"), "/alvey.rs"));
    }
    mod atis {
        include!(concat!(env!("OUT_DIR"), "/atis.rs"));
    }
    mod commandtalk {
        include!(concat!(env!("OUT_DIR"), "/commandtalk.rs"));
    }
    &[
        Corpus { name: "alvey", generated: alvey::grammar, original: "alvey.fcfg", stride: 12 },
        Corpus { name: "atis", generated: atis::grammar, original: "atis.cfg", stride: 1 },
        Corpus {
            name: "commandtalk",
            generated: commandtalk::grammar,
            original: "commandtalk.cfg",
            stride: 1,
        },
    ]
};

#[cfg(not(large))]
const CORPORA: &[Corpus] = &[];

fn folder() -> Option<PathBuf> {
    let folder = lfg_skip::corpora()?;
    if CORPORA.is_empty() {
        lfg_skip::skip("the feature `large` is off");
        return None;
    }
    Some(folder)
}

impl Corpus {
    fn file(&self, folder: &Path, extension: &str) -> PathBuf {
        folder.join("large").join(self.name).with_extension(extension)
    }

    fn load(&self, folder: &Path) -> Result<Workload> {
        Workload::new(self.generated, &self.file(folder, "lfg"), &self.file(folder, "suite"))
    }
}

/// Runs the suites through both back ends, and times nothing.
pub fn check_counts() -> Result<()> {
    folder().map_or(Ok(()), |folder| CORPORA.iter().try_for_each(|corpus| corpus.load(&folder).map(drop)))
}

pub fn run() -> Result<()> {
    let Some(folder) = folder() else { return Ok(()) };
    for corpus in CORPORA {
        let (workload, grammar) = (corpus.load(&folder)?, corpus.file(&folder, "lfg"));
        let cold = workload.compare();
        let lfgc = peers::own_command()?;
        let peak = peers::peak(&lfgc, &grammar, &workload.sentences)?;
        let [whole, loading] =
            medians([&mut || time(|| peers::count(&lfgc, &grammar, &workload.sentences)), &mut || {
                time(|| peers::count(&lfgc, &grammar, &workload.sentences[..1]))
            }]);
        println!(
            "  lfgc parse, whole process: {} ({} for one sentence), peak {peak:.0} MiB",
            show(whole),
            show(loading)
        );
        let sample: Vec<&str> = workload
            .sentences
            .iter()
            .skip(corpus.stride / 2)
            .step_by(corpus.stride)
            .map(String::as_str)
            .collect();
        match peers::nltk(&folder, corpus.original, &sample) {
            Ok(seconds) => {
                let all = seconds * workload.sentences.len() as f64 / sample.len() as f64;
                println!(
                    "  NLTK: {} for {} sentences, so {} for all",
                    show(seconds),
                    sample.len(),
                    show(all)
                );
                println!(
                    "  against NLTK: cold parsing {:.0} times, whole process {:.0} times",
                    all / cold,
                    all / whole
                );
            }
            Err(error) => println!("  NLTK skipped: {error:#}"),
        }
    }
    Ok(())
}
