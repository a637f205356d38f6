//! `lfgc compile`: the generated parser as Rust.

use crate::cli::destination::{Destination, Writer};
use crate::cli::options::GrammarArgs;
use crate::cli::output;
use crate::cli::status::Status;
use std::mem::ManuallyDrop;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let grammar = ManuallyDrop::new(args.grammar.load_silently()?);
    let mut destination = Destination::open(args.output.as_deref(), &grammar)?;
    if !args.grammar.quiet {
        output::few_warnings(&grammar.check());
    }
    destination.result(&grammar.to_rust());
    destination.finish()?;
    Ok(Status::Success)
}
