//! `lfgc new`: a starter grammar and suite.

use crate::cli::output;
use crate::cli::status::Status;
use anyhow::{Context, bail};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

const GRAMMAR: &str = include_str!("starter/grammar.lfg");
const SUITE: &str = include_str!("starter/grammar.suite");

#[derive(clap::Args)]
pub struct Args {
    /// Writes NAME.lfg and NAME.suite; for a folder, grammar.lfg and grammar.suite in it
    #[arg(default_value = "grammar")]
    name: PathBuf,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let mut stem = args.name;
    if stem.is_dir()
        || stem.file_name().is_none()
        || stem.to_string_lossy().ends_with(std::path::is_separator)
    {
        stem.push("grammar");
    } else if stem.extension().is_some_and(|extension| extension == "lfg") {
        stem.set_extension("");
    }
    let (grammar, suite) = (stem.with_added_extension("lfg"), stem.with_added_extension("suite"));
    if let Some(taken) = [&grammar, &suite].into_iter().find(|path| path.symlink_metadata().is_ok()) {
        bail!("{} already exists, so nothing was written; choose another name", taken.display());
    }
    if let Some(folder) = stem.parent() {
        fs::create_dir_all(folder).with_context(|| format!("cannot make the folder {}", folder.display()))?;
    }
    create(&grammar, GRAMMAR)?;
    create(&suite, SUITE).inspect_err(|_| drop(fs::remove_file(&grammar)))?;
    let (grammar, suite) = (for_shell(&grammar), for_shell(&suite));
    output::eprint(&format!(
        "Wrote {grammar} and {suite}. Try:\n  lfgc parse {grammar} \"the dog sleeps\"\n  \
         lfgc test {grammar} {suite}\n  lfgc repl {grammar}\n"
    ));
    Ok(Status::Success)
}

/// Fails if the file exists, even if it came after the check above, and leaves no half file.
fn create(path: &Path, text: &str) -> anyhow::Result<()> {
    let write = |mut file: File| file.write_all(text.as_bytes()).inspect_err(|_| drop(fs::remove_file(path)));
    File::create_new(path).and_then(write).with_context(|| format!("cannot write {}", path.display()))
}

fn for_shell(path: &Path) -> String {
    let path = path.display().to_string();
    let plain = path.chars().all(|c| c.is_alphanumeric() || "._-/\\:".contains(c));
    if plain { path } else { format!("'{}'", path.replace('\'', r"'\''")) }
}
