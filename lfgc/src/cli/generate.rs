//! `lfgc generate` and `lfgc regenerate`: the sentences of f-structures, read or parsed.

use crate::cli::input::{Sentence, Sentences};
use crate::cli::options::{GrammarArgs, ParserArgs};
use crate::cli::output::{self, counted};
use crate::cli::status::Status;
use anyhow::anyhow;
use lfg_runtime::generate::{Generated, Obstacle, Options};
use lfg_runtime::{Generator, LimitError, Parser};
use lfg_text::{Lines, TextError};
use lfgc::read::{Input, ReadError, Reader, Record};
use lfgc::solve::SolveError;
use serde::Serialize;
use std::ffi::OsString;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// F-structures as JSON, as XLE's Prolog or as equations, or the equations themselves in quotes; with
    /// neither, standard input
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    wanted: Wanted,
    #[command(flatten)]
    parser: ParserArgs,
}

#[derive(clap::Args)]
pub struct AgainArgs {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Each in quotes; with none, each line of standard input is a sentence
    #[arg(value_name = "SENTENCE")]
    sentences: Vec<OsString>,
    #[command(flatten)]
    wanted: Wanted,
    #[command(flatten)]
    parser: ParserArgs,
}

// Which sentences are printed, and how.
#[derive(clap::Parser)]
pub struct Wanted {
    /// How to print the sentences
    #[arg(short, long, value_enum, default_value_t)]
    pub format: Format,
    /// The most sentences for one input
    #[arg(short, long, value_name = "N", default_value_t = 100)]
    max: usize,
    /// Print every sentence, however many there are
    #[arg(short, long, conflicts_with = "max")]
    all: bool,
    /// Let the grammar supply these attributes
    #[arg(long, value_name = "ATTRIBUTE,…", value_delimiter = ',')]
    add: Vec<String>,
    /// Let the grammar supply every attribute but PRED
    #[arg(long)]
    add_any: bool,
    /// Take these attributes out of the input first
    #[arg(long, value_name = "ATTRIBUTE,…", value_delimiter = ',')]
    drop: Vec<String>,
}

impl Wanted {
    /// The options at the start of a line of the repl, and the rest of it.
    pub fn before(mut line: &str) -> anyhow::Result<(Wanted, &str)> {
        let (mut options, mut is_value) = (vec!["generate"], false);
        while !line.is_empty() && (is_value || line.starts_with("--")) {
            let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
            is_value = matches!(word, "--add" | "--drop" | "--max" | "--format");
            options.push(word);
            line = rest.trim_start();
        }
        let wanted = clap::Parser::try_parse_from(options);
        Ok((
            wanted.map_err(|_| anyhow!("the options are --add A,B, --add-any, --drop A,B and --max N"))?,
            line,
        ))
    }
}

#[derive(clap::ValueEnum, Clone, Copy, Default, PartialEq)]
pub enum Format {
    /// One sentence a line, and a blank line between inputs
    #[default]
    Text,
    /// One object a line for each input
    Json,
}

#[derive(Serialize)]
struct Printed<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    sentence: Option<&'a str>,
    generated: &'a [String],
    complete: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    let grammar = args.grammar.load()?;
    let mut printer = Printer::new(args.parser.parser(&grammar)?, args.wanted);
    let standard = [PathBuf::from("-")];
    for input in if args.inputs.is_empty() { &standard } else { &args.inputs[..] } {
        printer.read(input, &args.grammar, &args.parser)?;
    }
    Ok(printer.status)
}

pub fn run_again(args: AgainArgs) -> anyhow::Result<Status> {
    let grammar = args.grammar.load()?;
    let mut printer = Printer::new(args.parser.parser(&grammar)?, args.wanted);
    let mut sentences = Sentences::new(args.sentences, args.parser.limits.line);
    sentences.by_ref().for_each(|sentence| printer.regenerate(&sentence));
    sentences.error.map_or(Ok(printer.status), |error| Err(anyhow!("standard input: {error}")))
}

pub struct Printer {
    generator: Generator,
    options: Options,
    format: Format,
    max: usize,
    inputs: u64,
    status: Status,
}

impl Printer {
    pub fn new(parser: Parser, wanted: Wanted) -> Printer {
        let generator = Generator::new(parser);
        let names =
            |lists: &[String]| lists.join(" ").split_whitespace().map(str::to_owned).collect::<Vec<_>>();
        let (added, dropped) = (names(&wanted.add), names(&wanted.drop));
        let symbols = &lfg_runtime::codegen::program(generator.parser().grammar()).symbols;
        for name in added.iter().filter(|name| symbols.find(name).is_none()) {
            output::note(format_args!("the grammar has no attribute `{name}` to add"));
        }
        let options = if wanted.add_any { Options::new().add_any() } else { Options::new() };
        let options = dropped.iter().fold(added.iter().fold(options, Options::add), Options::drop);
        let max = if wanted.all { usize::MAX } else { wanted.max };
        Printer { generator, options, format: wanted.format, max, inputs: 0, status: Status::Success }
    }

    /// Generates from each f-structure of a file, of standard input, or of the argument itself.
    pub fn read(&mut self, path: &Path, grammar: &GrammarArgs, parser: &ParserArgs) -> anyhow::Result<()> {
        let typed = path.as_os_str().as_encoded_bytes();
        let (name, bytes): (String, Box<dyn Read + '_>) = match File::open(path) {
            _ if path == "-" => ("standard input".to_owned(), Box::new(io::stdin())),
            Ok(file) => (path.display().to_string(), Box::new(file)),
            Err(_) if path.to_string_lossy().contains(['=', '{', '∈']) => {
                ("the argument".to_owned(), Box::new(typed))
            }
            Err(cause) => anyhow::bail!("{}: {}", path.display(), TextError::from(cause)),
        };
        let reader = Reader::new(&name, self.generator.parser().grammar());
        let mut reader = reader.limits(grammar.limits.limits(), parser.limits.limits());
        let (mut lines, before) = (Lines::new(bytes).with_limit(parser.limits.line), self.inputs);
        while let Some(line) = lines.next_line().map_err(|error| anyhow!("{name}: {error}"))? {
            reader.line(line).into_iter().for_each(|record| self.record(&name, record));
        }
        reader.finish().into_iter().for_each(|record| self.record(&name, record));
        if let Some(note) = lines.note() {
            output::note(format_args!("{name}: {note}"));
        }
        if self.inputs == before {
            output::note(format_args!("{name} has no f-structure"));
            self.fail(Status::Failure);
        }
        Ok(())
    }

    fn record(&mut self, name: &str, record: Record) {
        let error = match record {
            Ok(inputs) => return inputs.iter().for_each(|input| self.generate(name, input)),
            Err(error) => error,
        };
        self.begin();
        match &error {
            ReadError::Empty(_) => {
                self.end(None, &Generated::default(), true, None);
                self.nothing(&error);
            }
            _ => {
                self.end(None, &Generated::default(), false, Some(&error));
                self.fail(Status::Error);
                match error {
                    ReadError::Equations(SolveError::Invalid(errors)) => {
                        output::diagnostics(errors.diagnostics())
                    }
                    _ => output::error(error),
                }
            }
        }
    }

    fn generate(&mut self, name: &str, input: &Input) {
        self.begin();
        let (options, place) = (input.options(&self.options), format!("{name}:{}", input.line()));
        let mut sentences = self.generator.generate_with(input.fstructure(), &options);
        // Text is printed as it comes.
        let (early, mut printed, mut limit) =
            (if self.format == Format::Text { self.max } else { 0 }, 0, None);
        for sentence in sentences.by_ref().take(early) {
            match sentence {
                Ok(sentence) => (output::print(&(sentence + "\n")), printed += 1).1,
                Err(error) => limit = Some(error),
            }
        }
        let mut generated = sentences.up_to(self.max - early);
        generated.limit = generated.limit.or(limit);
        let count = printed + generated.sentences.len();
        let is_empty = count == 0 && generated.limit.is_none() && (self.max > 0 || generated.complete);
        self.conclude(&place, None, &generated, count, is_empty);
        if is_empty {
            let obstacle = self.generator.explain(input.fstructure(), &options);
            self.nothing(&format_args!("{place}: {obstacle}"));
        }
    }

    pub fn regenerate(&mut self, sentence: &Sentence) {
        self.begin();
        let place = sentence.place();
        let text = match &sentence.text {
            Ok(text) => text,
            Err(error) => return self.refuse(&place, None, error),
        };
        let parses = match self.generator.parser_mut().parse(text) {
            Ok(parses) => parses,
            Err(error) => return self.refuse(&place, Some(text), &error),
        };
        let generated = self.generator.regenerate(&parses, &self.options, self.max);
        let count = generated.sentences.len();
        let is_empty = count == 0 && generated.limit.is_none() && (self.max > 0 || generated.complete);
        self.conclude(&place, Some(text), &generated, count, is_empty);
        let reason = match parses.get(0).filter(|_| is_empty) {
            Some(analysis) => self.generator.explain(analysis.fstructure(), &self.options),
            None => Obstacle::None,
        };
        match reason {
            _ if !is_empty => {}
            Obstacle::None => {
                let explanation = self.generator.parser_mut().explain(text);
                self.nothing(&format_args!("{place} has no analysis: {explanation}"));
            }
            obstacle => self.nothing(&format_args!("{place}: {obstacle}")),
        }
    }

    fn begin(&mut self) {
        if self.inputs > 0 && self.format == Format::Text {
            output::print("\n");
        }
        self.inputs += 1;
    }

    fn conclude(
        &mut self,
        place: &str,
        sentence: Option<&str>,
        generated: &Generated,
        count: usize,
        is_empty: bool,
    ) {
        let error =
            generated.limit.map(|limit: LimitError| limit.to_string().replace("the sentence", "generation"));
        self.end(
            sentence,
            generated,
            generated.complete && error.is_none(),
            error.as_ref().map(|error| error as _),
        );
        if let Some(error) = error {
            self.fail(Status::Error);
            output::error(format_args!("{place}: {error}"));
        } else if !generated.complete && !is_empty && self.format == Format::Text {
            let why = if count == self.max {
                "--max shows more"
            } else {
                "some have a word that could be any word"
            };
            output::note(format_args!(
                "{place}: incomplete after {}; {why}",
                counted(count, "sentence", "sentences")
            ));
        }
    }

    fn end(
        &self,
        sentence: Option<&str>,
        generated: &Generated,
        complete: bool,
        error: Option<&dyn Display>,
    ) {
        let (generated, error) = (&generated.sentences, error.map(ToString::to_string));
        output::print(&match self.format {
            Format::Text => generated.iter().flat_map(|sentence| [sentence, "\n"]).collect(),
            Format::Json => {
                serde_json::to_string(&Printed { sentence, generated, complete, error }).unwrap_or_default()
                    + "\n"
            }
        });
    }

    fn refuse(&mut self, place: &str, sentence: Option<&str>, error: &dyn Display) {
        self.fail(Status::Error);
        self.end(sentence, &Generated::default(), false, Some(error));
        output::error(format_args!("{place}: {error}"));
    }

    fn nothing(&mut self, reason: &dyn Display) {
        self.fail(Status::Failure);
        output::eprint(&format!("{}\n", reason.to_string().trim_end()));
    }

    fn fail(&mut self, status: Status) {
        self.status = self.status.max(status);
        output::remember_failure();
    }
}
