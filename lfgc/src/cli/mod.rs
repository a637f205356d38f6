//! The `lfgc` command. Each subcommand has a file of its name.

mod ask;
mod check;
mod compile;
mod completions;
mod destination;
mod formats;
mod generate;
mod input;
mod lsp;
mod new;
mod options;
mod output;
mod parse;
mod pipeline;
mod repl;
mod solve;
mod stats;
mod status;
mod test;

use clap::{Parser, Subcommand};
use status::Status;
use std::ffi::OsString;

/// A compiler from Lexical Functional Grammar to Rust, and a workbench for grammar writers
#[derive(Parser)]
#[command(name = "lfgc", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
To begin:  lfgc new toy  and then  lfgc parse toy.lfg \"the dog sleeps\"

The exit status is 0 for success, 1 when a sentence has no analysis or a test fails,
and 2 for a bad grammar, a bad call or a limit.";

#[derive(Subcommand)]
enum Command {
    /// Parse sentences, and say why those that fail do
    Parse(parse::Args),
    /// Print the sentences that have an f-structure
    Generate(generate::Args),
    /// Parse sentences, and print all that have the same f-structure
    Regenerate(generate::AgainArgs),
    /// Run test suites, native or XLE's
    Test(test::Args),
    /// Report a grammar's errors and likely mistakes
    Check(check::Args),
    /// Try sentences while you edit the grammar
    Repl(repl::Args),
    /// Print a grammar's parser as Rust
    Compile(compile::Args),
    /// Solve equations: print the minimal f-structure, or the clash
    Solve(solve::Args),
    /// Answer questions from a database
    Ask(ask::Args),
    /// Write a starter grammar and suite
    New(new::Args),
    /// Serve an editor as a language server
    Lsp(lsp::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

/// Runs the `lfgc` command, and gives its exit status. The first of the arguments is the program's name.
///
/// It is meant to be all that a process does: it ends the process after `--help` or a bad call, and when
/// its output cannot be written.
pub fn command(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let done = match Cli::parse_from(arguments).command {
        Command::Parse(args) => parse::run(args),
        Command::Generate(args) => generate::run(args),
        Command::Regenerate(args) => generate::run_again(args),
        Command::Test(args) => test::run(args),
        Command::Check(args) => check::run(args),
        Command::Repl(args) => repl::run(args),
        Command::Compile(args) => compile::run(args),
        Command::Solve(args) => solve::run(args),
        Command::Ask(args) => ask::run(args),
        Command::New(args) => new::run(args),
        Command::Lsp(args) => lsp::run(args),
        Command::Completions(args) => completions::run(args),
    };
    let status = done.unwrap_or_else(|error| {
        output::report(&error);
        Status::Error
    });
    status as u8
}
