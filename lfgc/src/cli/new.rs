//! `lfgc new`: a grammar and a suite to start from.

use crate::cli::output;
use crate::cli::status::Status;
use anyhow::{Context, bail};
use clap::builder::{PossibleValue, PossibleValuesParser};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

/// A grammar with its suite.
struct Example {
    name: &'static str,
    grammar: &'static str,
    suite: &'static str,
}

macro_rules! example {
    ($folder:literal, $name:literal) => {
        Example {
            name: $name,
            grammar: include_str!(concat!($folder, $name, ".lfg")),
            suite: include_str!(concat!($folder, $name, ".suite")),
        }
    };
}

const STARTER: Example = example!("starter/", "grammar");

const TEXTBOOK: [Example; 10] = [
    example!("../../textbook/", "warlpiri"),
    example!("../../textbook/", "chichewa"),
    example!("../../textbook/", "dutch"),
    example!("../../textbook/", "icelandic"),
    example!("../../textbook/", "welsh"),
    example!("../../textbook/", "islands"),
    example!("../../textbook/", "binding"),
    example!("../../textbook/", "resolution"),
    example!("../../textbook/", "indeterminacy"),
    example!("../../textbook/", "urdu"),
];

impl Example {
    /// The name, with the grammar's first line as its help.
    fn choice(&self) -> PossibleValue {
        let title = self.grammar.lines().next().unwrap_or_default();
        PossibleValue::new(self.name).help(title.trim_start_matches("// ").trim_end_matches('.'))
    }

    /// The suite's first sentence that has a count.
    fn sentence(&self) -> &str {
        let mut items = self.suite.lines().filter_map(|line| line.split_once(": "));
        items.find(|(count, _)| count.parse::<u32>().is_ok()).unwrap_or_default().1
    }
}

#[derive(clap::Args)]
pub struct Args {
    /// Writes NAME.lfg and NAME.suite; by default, or in a folder, they are named `grammar` or after the example
    name: Option<PathBuf>,
    /// Copies this classic analysis in place of the starter grammar
    #[arg(long, value_name = "EXAMPLE", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(TEXTBOOK.iter().map(Example::choice)))]
    from: Option<String>,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let chosen = args.from.and_then(|from| TEXTBOOK.iter().find(|it| it.name.eq_ignore_ascii_case(&from)));
    let example = chosen.unwrap_or(&STARTER);
    let mut stem = args.name.unwrap_or_else(|| example.name.into());
    if stem.is_dir()
        || stem.file_name().is_none()
        || stem.to_string_lossy().ends_with(std::path::is_separator)
    {
        stem.push(example.name);
    } else if stem.extension().is_some_and(|extension| extension == "lfg") {
        stem.set_extension("");
    }
    let (grammar, suite) = (stem.with_added_extension("lfg"), stem.with_added_extension("suite"));
    create_both([(&grammar, example.grammar), (&suite, example.suite)])?;
    let (grammar, suite) = (for_shell(&grammar), for_shell(&suite));
    output::eprint(&format!(
        "Wrote {grammar} and {suite}. Try:\n  lfgc parse {grammar} \"{}\"\n  \
         lfgc test {grammar} {suite}\n  lfgc repl {grammar}\n",
        example.sentence()
    ));
    Ok(Status::Success)
}

/// Writes two new files in one folder, or neither.
pub fn create_both([first, second]: [(&Path, &str); 2]) -> anyhow::Result<()> {
    if let Some(taken) = [first.0, second.0].into_iter().find(|path| path.symlink_metadata().is_ok()) {
        bail!("{} already exists, so nothing was written; choose another name", taken.display());
    }
    if let Some(folder) = first.0.parent() {
        fs::create_dir_all(folder).with_context(|| format!("cannot make the folder {}", folder.display()))?;
    }
    create(first.0, first.1)?;
    create(second.0, second.1).inspect_err(|_| drop(fs::remove_file(first.0)))
}

/// Fails if the file exists, even if it came after the check above, and leaves no half file.
fn create(path: &Path, text: &str) -> anyhow::Result<()> {
    let write = |mut file: File| file.write_all(text.as_bytes()).inspect_err(|_| drop(fs::remove_file(path)));
    File::create_new(path).and_then(write).with_context(|| format!("cannot write {}", path.display()))
}

pub fn for_shell(path: &Path) -> String {
    let path = path.display().to_string();
    let plain = path.chars().all(|c| c.is_alphanumeric() || "._-/\\:".contains(c));
    if plain { path } else { format!("'{}'", path.replace('\'', r"'\''")) }
}
