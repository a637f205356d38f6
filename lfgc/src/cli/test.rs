//! `lfgc test`: runs suites, records their counts, and reports what they leave untested.

use crate::cli::destination::{Destination, Writer};
use crate::cli::options::{GrammarArgs, Jobs, ParserArgs};
use crate::cli::output::{self, BAD, GOOD, abridged, counted, styled};
use crate::cli::pipeline::{self, Sharing, Source};
use crate::cli::status::Status;
use lfg_runtime::{Generator, Parser, Parses, Usage};
use lfgc::Grammar;
use lfgc::suite::{self, Count, Failure, Item, Reader, Recount, RunOptions, SuiteError};
use std::fs::File;
use std::io::{self, Read};
use std::mem::{ManuallyDrop, take};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Native suites or XLE test files; - is standard input
    #[arg(value_name = "SUITE", required = true, value_hint = clap::ValueHint::FilePath)]
    suites: Vec<PathBuf>,
    /// Write the counts that are found into the suites
    #[arg(long)]
    record: bool,
    /// Check that each good sentence is generated from its own f-structure
    #[arg(long)]
    regenerate: bool,
    /// List the rules and entries that no analysis used
    #[arg(long, alias = "coverage")]
    unused: bool,
    #[command(flatten)]
    parser: ParserArgs,
    #[command(flatten)]
    jobs: Jobs,
    /// How many analyses are searched for one that satisfies a tree or has line
    #[arg(long = "max-search", value_name = "N", help_heading = "Limits")]
    #[arg(default_value_t = RunOptions::default().search)]
    search: u64,
}

/// One thread's parser, and what it has seen.
struct Worker {
    parser: Parser,
    generator: Option<Generator>,
    sharing: Sharing,
    passed: u64,
    failed: u64,
    malformed: u64,
    status: Status,
    usage: Usage,
    recounts: Vec<(u64, Recount)>,
}

impl<R: Read + Send> Source for Reader<R> {
    fn is_ready(&mut self) -> bool {
        true
    }
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    if args.record && args.suites.iter().any(|path| path == "-" || path.exists() && !path.is_file()) {
        anyhow::bail!("--record writes into a suite, so each must be a file");
    }
    let grammar = ManuallyDrop::new(args.grammar.load()?);
    let sharing = args.jobs.sharing(usize::MAX, &args.parser.limits);
    let workers =
        args.parser.parsers(&grammar, sharing)?.into_iter().map(|parser| Worker::new(parser, sharing));
    let mut workers = ManuallyDrop::new(workers.collect::<Vec<_>>());
    let mut status = Status::Success;
    for path in &args.suites {
        if let Err(error) = run_suite(path, &mut workers, &args) {
            output::report(&error);
            status = Status::Error;
        }
    }
    if args.unused {
        report_unused(&grammar, &mut workers);
    }
    let (passed, failed) = (sum(&workers, |worker| worker.passed), sum(&workers, |worker| worker.failed));
    let status = workers.iter().map(|worker| worker.status).fold(status, Status::max);
    let style = if status == Status::Success { GOOD } else { BAD };
    output::print(&(styled(style, format_args!("{passed} passed, {failed} failed")) + "\n"));
    Ok(status)
}

fn sum(workers: &[Worker], field: impl Fn(&Worker) -> u64) -> u64 {
    workers.iter().map(field).sum()
}

fn run_suite(path: &Path, workers: &mut [Worker], args: &Args) -> anyhow::Result<()> {
    let name = if path == "-" { "standard input".to_owned() } else { path.display().to_string() };
    let input: Box<dyn Read + Send> = match path == "-" {
        true => Box::new(io::stdin()),
        false => Box::new(
            File::open(path)
                .map_err(|cause| anyhow::anyhow!("{name}: {}", lfg_text::TextError::from(cause)))?,
        ),
    };
    let mut reader =
        Reader::new(&name, input).with_limits(args.grammar.limits.limits(), args.parser.limits.line);
    let seen = |workers: &[Worker]| sum(workers, |worker| worker.passed + worker.failed);
    let before = seen(workers);
    pipeline::run(&mut reader, workers, &mut Destination::default(), |worker, item, out| {
        worker.run(item, args, out)
    })?;
    if let Some(note) = reader.note() {
        output::note(format_args!("{name}: {note}"));
    }
    let mut recounts: Vec<_> = workers.iter_mut().flat_map(|worker| take(&mut worker.recounts)).collect();
    let malformed: u64 = workers.iter_mut().map(|worker| take(&mut worker.malformed)).sum();
    if malformed == 0 && seen(workers) == before {
        output::warning(format_args!("{name} has no sentences, so it tests nothing"));
    } else if args.record && malformed > 0 {
        output::note(format_args!("{name} has errors, so nothing was recorded in it"));
    } else if args.record {
        recounts.sort_unstable_by_key(|&(line, _)| line);
        let recounts: Vec<_> = recounts.into_iter().map(|(_, recount)| recount).collect();
        let changed = suite::record(path, &recounts)?;
        output::note(format_args!("recorded {} in {name}", counted(changed, "new count", "new counts")));
    }
    Ok(())
}

fn report_unused(grammar: &Grammar, workers: &mut [Worker]) {
    let mut usage = Usage::default();
    workers.iter_mut().for_each(|worker| usage.merge(take(&mut worker.usage)));
    let unused = grammar.unused(&usage);
    let lines =
        unused.iter().map(|unused| format!("{}:{}: {}\n", unused.file(), unused.line(), unused.message()));
    output::print(&lines.collect::<String>());
    if unused.is_empty() {
        output::print("every rule and entry was used\n");
    }
}

impl Worker {
    fn new(parser: Parser, sharing: Sharing) -> Self {
        let (status, usage, recounts) = Default::default();
        Worker {
            parser,
            generator: None,
            sharing,
            passed: 0,
            failed: 0,
            malformed: 0,
            status,
            usage,
            recounts,
        }
    }

    fn run(&mut self, item: Result<Item, SuiteError>, args: &Args, out: &mut dyn Writer) {
        let item = match item {
            Ok(item) => item,
            Err(error) => {
                self.malformed += 1;
                self.fail(Status::Error);
                return out.message(output::error_line(error));
            }
        };
        let (mut found, mut unknown, mut good) = (None, Vec::new(), None);
        let options = RunOptions { search: args.search, any_count: args.record };
        let mut inspect = |parses: &Parses| {
            found = Count::of(parses);
            unknown = parses.unknown_words().map(str::to_owned).collect();
            good = (args.regenerate && parses.count() > 0).then(|| parses.clone());
            if args.unused {
                parses.record(&mut self.usage);
            }
        };
        let attempt = |parser: &mut Parser| item.run_with(parser, options, &mut inspect);
        let outcome = self.sharing.run(&mut self.parser, out, attempt, |outcome| {
            outcome.as_ref().is_err_and(Failure::lacked_memory)
        });
        let place = || format!("{}:{}", item.file(), item.line());
        if let Some(count) = found.filter(|_| args.record) {
            self.recounts.push((item.line(), Recount::new(&item, count)));
            if !item.expected().allows(found) {
                let (was, sentence) = (item.expected(), abridged(item.sentence()));
                out.result(&format!("{}: {was} → {count}: {sentence}\n", place()));
            }
        }
        match outcome {
            Ok(()) if let Some((status, reason)) = good.and_then(|parses| self.lost(&parses)) => {
                self.failed += 1;
                self.fail(status);
                let (heading, sentence) = (styled(BAD, "FAIL"), abridged(item.sentence()));
                out.result(&format!("{heading} {}: {sentence}\n  {reason}\n\n", place()));
            }
            Ok(()) => {
                self.passed += 1;
                // A misspelt word would otherwise pass for the fault that the item is meant to test.
                if !unknown.is_empty() && !args.grammar.quiet {
                    let unknown =
                        output::unknown_words(unknown.iter().map(String::as_str), self.parser.grammar());
                    out.message(output::note_line(format_args!("{}: {unknown}", place())));
                }
            }
            Err(failure) => {
                self.failed += 1;
                self.fail(if failure.is_limit() { Status::Error } else { Status::Failure });
                out.result(&format!("{} {failure}\n\n", styled(BAD, "FAIL")));
            }
        }
    }

    /// Why the sentence does not come back from its f-structure, if it does not.
    fn lost(&mut self, parses: &Parses) -> Option<(Status, String)> {
        let generator = self.generator.get_or_insert_with(|| self.parser.grammar().generator());
        generator.parser_mut().set_limits(self.parser.limits());
        let analysis = parses.get(0)?;
        generator.parser_mut().set_start(analysis.tree().root().label()).ok()?;
        match generator.comes_back(parses) {
            Ok(true) => None,
            Ok(false) => {
                let instead = generator.generate(analysis.fstructure()).up_to(3).sentences;
                let reason = match &instead[..] {
                    [] => format!(
                        "nothing is generated: {}",
                        generator.explain(analysis.fstructure(), &Default::default())
                    ),
                    _ => format!("it is not generated; its f-structure gives \"{}\"", instead.join("\", \"")),
                };
                Some((Status::Failure, reason))
            }
            Err(limit) => Some((Status::Error, limit.to_string().replace("the sentence", "generation"))),
        }
    }

    fn fail(&mut self, status: Status) {
        self.status = self.status.max(status);
        output::remember_failure();
    }
}
