//! `lfgc completions`: a completion script for a shell.

use crate::cli::output;
use crate::cli::status::Status;
use clap::CommandFactory;

#[derive(clap::Args)]
pub struct Args {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::cli::Cli::command(), "lfgc", &mut script);
    output::print(&String::from_utf8(script)?);
    Ok(Status::Success)
}
