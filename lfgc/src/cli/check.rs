//! `lfgc check`: a grammar's errors and likely mistakes.

use crate::cli::options::GrammarArgs;
use crate::cli::output::{self, counted};
use crate::cli::status::Status;
use std::mem::ManuallyDrop;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// End with status 2 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    /// Show every warning, and not only three of each kind
    #[arg(short, long)]
    all: bool,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let grammar = ManuallyDrop::new(args.grammar.load_silently()?);
    let warnings = if args.all { grammar.check_all() } else { grammar.check() };
    if !args.grammar.quiet {
        output::diagnostics(&warnings);
    }
    let (file, count) = (args.grammar.path.display(), counted(warnings.len(), "warning", "warnings"));
    if warnings.is_empty() {
        output::eprint(&format!("{file}: ok\n"));
    } else if args.deny_warnings {
        anyhow::bail!("{file}: {count}, and --deny-warnings allows none");
    } else {
        output::eprint(&format!("{file}: {count}\n"));
    }
    Ok(Status::Success)
}
