//! `lfgc solve`: the minimal solution of an f-description, or its clash.

use crate::cli::options::{GrammarLimitArgs, SentenceLimits};
use crate::cli::output;
use crate::cli::status::Status;
use anyhow::anyhow;
use lfg_text::{Decoded, Lines, TextError};
use lfgc::solve::{SolveError, solve};
use std::io;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// A file of equations, or the equations themselves in quotes; with neither, standard input
    #[arg(value_name = "FILE|EQUATIONS", value_hint = clap::ValueHint::FilePath)]
    equations: Vec<PathBuf>,
    #[command(flatten)]
    grammar_limits: GrammarLimitArgs,
    #[command(flatten)]
    limits: SentenceLimits,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let is_equation =
        |argument: &Path| !argument.exists() && argument.to_string_lossy().contains(['=', '(', '∈']);
    let (name, decoded) = match args.equations.as_slice() {
        [] => ("standard input".to_owned(), read_input(args.limits.line)),
        [path] if path == "-" => ("standard input".to_owned(), read_input(args.limits.line)),
        [path] if !is_equation(path) => (path.display().to_string(), lfg_text::read(path)),
        equations => {
            if let Some(file) = equations.iter().find(|argument| argument.is_file()) {
                anyhow::bail!("{} is a file; give one file, or else only equations", file.display());
            }
            let lines: Vec<_> = equations.iter().map(|text| text.as_os_str().as_encoded_bytes()).collect();
            ("the arguments".to_owned(), lfg_text::decode(&lines.join(&b'\n')))
        }
    };
    let Decoded { text, note } = decoded.map_err(|error| anyhow!("{name}: {error}"))?;
    if let Some(note) = note {
        output::note(format_args!("{name}: {note}"));
    }
    let outcome = match solve(&name, &text, args.grammar_limits.limits(), args.limits.limits()) {
        Err(SolveError::Invalid(errors)) => return Err(errors.into()),
        outcome => outcome?,
    };
    output::print(&format!("{}\n", outcome.to_string().trim_end()));
    Ok(if outcome.is_solved() { Status::Success } else { Status::Failure })
}

fn read_input(line_limit: u64) -> Result<Decoded, TextError> {
    let (mut lines, mut text) = (Lines::new(io::stdin()).with_limit(line_limit), String::new());
    while let Some(line) = lines.next_line()? {
        text.extend([line, "\n"]);
        if text.len() as u64 > lfg_text::MAX_FILE << 20 {
            return Err(TextError::FileTooLarge { limit: lfg_text::MAX_FILE });
        }
    }
    Ok(Decoded { text, note: lines.note().map(str::to_owned) })
}
