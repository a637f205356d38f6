//! `lfgc parse`: parses the arguments, or each line of standard input.

use crate::cli::destination::{Destination, Writer};
use crate::cli::formats::{Shown, View};
use crate::cli::input::Sentences;
use crate::cli::options::{GrammarArgs, Jobs, ParserArgs};
use crate::cli::status::Status;
use crate::cli::{output, pipeline};
use std::ffi::OsString;
use std::mem::ManuallyDrop;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Each in quotes; with none, each line of standard input is a sentence
    #[arg(value_name = "SENTENCE")]
    sentences: Vec<OsString>,
    #[command(flatten)]
    view: View,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    parser: ParserArgs,
    #[command(flatten)]
    jobs: Jobs,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    // Freeing a large grammar and the parsers' caches would only delay the exit.
    let grammar = ManuallyDrop::new(args.grammar.load()?);
    let most = if args.sentences.is_empty() { usize::MAX } else { args.sentences.len() };
    let is_one_word = |sentence: &OsString| !sentence.to_string_lossy().contains(char::is_whitespace);
    let lacks_quotes = args.sentences.len() > 1 && args.sentences.iter().all(is_one_word);
    let sharing = args.jobs.sharing(most, &args.parser.limits);
    let workers =
        args.parser.parsers(&grammar, sharing)?.into_iter().map(|parser| (parser, Shown::default()));
    let mut workers = ManuallyDrop::new(workers.collect::<Vec<_>>());
    let mut sentences = Sentences::new(args.sentences, args.parser.limits.line);
    let view = match &args.output {
        Some(path) => args.view.for_file(path),
        None => args.view,
    };
    view.check()?;
    let mut destination = Destination::open(args.output.as_deref(), &grammar)?;

    destination.result(&view.format().head());
    pipeline::run(&mut sentences, &mut workers, &mut destination, |(parser, shown), sentence, out| {
        view.show(parser, sharing, &sentence, shown, out);
    })?;
    destination.result(&view.format().foot(workers.iter_mut().map(|(_, shown)| shown)));
    if let Some(error) = sentences.error {
        anyhow::bail!("standard input: {error}");
    }
    destination.finish()?;
    let status = workers.iter().map(|(_, shown)| shown.status).max().unwrap_or_default();
    if lacks_quotes && status == Status::Failure {
        output::note("each argument was parsed as a sentence; put a sentence of several words in quotes");
    }
    Ok(status)
}
