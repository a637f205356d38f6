//! Look-up in a large analyser, beside `flookup`.

use crate::timing::{medians, show, time};
use anyhow::{Context, Result, ensure};
use lfg_runtime::words::{AddedWords, Lattice};
use lfg_runtime::{Limits, codegen};
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

const STEMS: usize = 100_000;
const WORDS: usize = 200_000;
const ENDINGS: [(&str, &str); 6] =
    [("+N+Sg", ""), ("+N+Pl", "s"), ("+V+Bare", ""), ("+V+Sg", "s"), ("+V+Past", "ed"), ("+V+Prog", "ing")];

pub fn run() -> Result<()> {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("words");
    fs::create_dir_all(&folder)?;
    let mut random = fastrand::Rng::with_seed(1);
    let stems: Vec<String> =
        (0..STEMS).map(|_| (0..random.usize(4..12)).map(|_| random.lowercase()).collect()).collect();
    let words: Vec<String> =
        (0..WORDS).map(|_| stems[random.usize(..STEMS)].clone() + ENDINGS[random.usize(..6)].1).collect();
    fs::write(folder.join("words"), words.join("\n") + "\n")?;
    fs::write(folder.join("none"), "")?;
    let grammar = analyser(&folder, &stems)?;

    let load = || lfgc::Loader::new().folder(&folder).from_text(&grammar);
    let (loaded, sentences) = (load()?, words.chunks(10).map(|words| words.join(" ")).collect::<Vec<_>>());
    let (vocabulary, added, limits) =
        (&codegen::program(loaded.runtime()).vocabulary, AddedWords::default(), Limits::default());
    let mut lattice = Lattice::default();
    let mut look_up = || {
        let is_known = |sentence: &&String| {
            lattice.read(vocabulary, &added, sentence, &limits).is_ok() && lattice.unknown.is_empty()
        };
        assert_eq!(sentences.iter().filter(is_known).count(), sentences.len());
    };
    let flookup = |input: &str| {
        let input = File::open(folder.join(input)).expect("it has just been written");
        let mut command = Command::new("flookup");
        time(|| {
            assert!(
                command
                    .arg(folder.join("words.stack"))
                    .stdin(input)
                    .stdout(std::process::Stdio::null())
                    .status()
                    .is_ok_and(|it| it.success())
            )
        })
    };
    let [ours, our_loading, theirs, their_loading] =
        medians([&mut || time(&mut look_up), &mut || time(load), &mut || flookup("words"), &mut || {
            flookup("none")
        }]);
    let (ours, theirs) = (ours / WORDS as f64, (theirs - their_loading) / WORDS as f64);
    println!("| Work | lfgc | flookup | Ratio |\n|---|---|---|---|");
    println!("| One word | {} | {} | {:.2} |", show(ours), show(theirs), ours / theirs);
    println!(
        "| Loading | {} | {} | {:.2} |",
        show(our_loading),
        show(their_loading),
        our_loading / their_loading
    );
    Ok(())
}

/// Has foma build the analyser, and gives a grammar that uses it.
fn analyser(folder: &Path, stems: &[String]) -> Result<String> {
    let mut tags: Vec<_> =
        ENDINGS.iter().flat_map(|(tags, _)| tags[1..].split('+')).map(|tag| format!("+{tag}")).collect();
    tags.sort();
    tags.dedup();
    let entries: String = stems.iter().map(|stem| format!("{stem} Ending;\n")).collect();
    let endings: String = ENDINGS.iter().map(|(tags, ending)| format!("{tags}:{ending}0 #;\n")).collect();
    let lexc =
        format!("Multichar_Symbols {}\nLEXICON Root\n{entries}LEXICON Ending\n{endings}", tags.join(" "));
    fs::write(folder.join("words.lexc"), lexc)?;
    let mut foma = Command::new("foma");
    foma.args(["-e", "read lexc words.lexc", "-e", "save stack words.stack", "-s"]).current_dir(folder);
    let output = foma.output().context("this benchmark needs foma")?;
    ensure!(output.status.success(), "foma failed");
    let said = String::from_utf8_lossy(&output.stdout);
    println!("The analyser: {}\n", said.lines().find(|line| line.contains(" states")).unwrap_or_default());
    let entries: String = tags.iter().map(|tag| format!("{tag}: T_BASE. ")).collect();
    Ok(format!("analyser \"words.stack\". S → [W_BASE T_BASE+]+. -unknown: W_BASE. {entries}"))
}
