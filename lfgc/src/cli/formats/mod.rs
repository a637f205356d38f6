//! From one sentence to its output, in each format. `lfgc parse` and `lfgc repl` share this.

mod correct;
mod format;
mod json;
mod pictures;
mod text;

pub use format::Format;
pub use pictures::Pictures;

use crate::cli::destination::Writer;
use crate::cli::input::Sentence;
use crate::cli::output::{self, abridged, counted};
use crate::cli::pipeline::Sharing;
use crate::cli::status::Status;
use lfg_runtime::{Analysis, Explanation, Limit, LimitError, Parser, Parses};
use lfgc::render::{self, Report};
use lfgc::suite::Count;
use std::fmt::Display;
use std::path::Path;
use std::time::Instant;

/// How many analyses of a sentence are shown unless the user says otherwise.
const FEW: usize = 5;
/// What `--all` means in the formats that must hold a sentence's analyses in memory together.
const ALL_IN_A_DOCUMENT: usize = 1_000;

/// What to show of a sentence.
#[derive(Clone, clap::Args)]
pub struct View {
    /// How to show the results [default: text, or by the extension of the output file]
    #[arg(short, long)]
    pub format: Option<Format>,
    /// How many analyses of a sentence to show; in the xle format, 1000 by default
    #[arg(short, long, value_name = "N", default_value_t = FEW, default_value_if("format", "xle", "1000"))]
    pub max: usize,
    /// Show every analysis
    #[arg(short, long, conflicts_with = "max")]
    pub all: bool,
    /// After the optimal analyses, show those that optimality marks put behind
    #[arg(long)]
    dispreferred: bool,
    /// Replace each unknown word by the nearest known spelling
    #[arg(long)]
    correct: bool,
    /// Do not look for the reason why a sentence has no analysis
    #[arg(long)]
    no_explain: bool,
    /// Show on standard error what each sentence took, and which categories grew most
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    pub pictures: Pictures,
    /// Whether the results go to a file, whatever standard output is.
    #[arg(skip)]
    to_file: bool,
}

/// What one thread has to remember of its sentences.
#[derive(Default)]
pub struct Shown {
    pub status: Status,
    /// For the picture, with the number of each sentence.
    reports: Vec<(u64, Report)>,
}

/// A sentence that was parsed within the limits.
struct Parsed<'a> {
    typed: &'a str,
    /// Each misspelling with the word that it was read as.
    corrections: Vec<(String, String)>,
    parses: Parses,
    explanation: Option<Explanation>,
    /// The lines that `--stats` asks for.
    stats: Option<String>,
}

impl Parsed<'_> {
    /// `2`, `2+3`, or a lower bound.
    fn count(&self) -> String {
        match Count::of(&self.parses) {
            Some(count) => count.to_string(),
            None => format!("at least {}", self.parses.count()),
        }
    }
}

fn lacked_memory(parsed: &Result<Parsed, LimitError>) -> bool {
    match parsed {
        Err(error) | Ok(Parsed { explanation: Some(Explanation::OverBudget(error)), .. }) => {
            error.limit == Limit::Memory
        }
        Ok(_) => false,
    }
}

impl View {
    /// The view for writing to `path`, whose extension gives the format if the user gave none.
    pub fn for_file(self, path: &Path) -> View {
        View { format: self.format.or_else(|| Format::of_file(path)), to_file: true, ..self }
    }

    pub fn format(&self) -> Format {
        self.format.unwrap_or(Format::Text)
    }

    /// Refuses options that the format would ignore.
    pub fn check(&self) -> anyhow::Result<()> {
        anyhow::ensure!(
            self.format().is_picture() || self.pictures == Pictures::default(),
            "--annotations, --correspondence, --predicates-only, --hide and --width are for the formats \
             text, html, svg and latex"
        );
        Ok(())
    }

    /// Parses a sentence and writes what there is to say of it.
    pub fn show(
        &self,
        parser: &mut Parser,
        sharing: Sharing,
        sentence: &Sentence,
        shown: &mut Shown,
        out: &mut dyn Writer,
    ) {
        let parse = |text| (text, sharing.run(parser, out, |parser| self.parse(parser, text), lacked_memory));
        let status = match sentence.text.as_deref().map(parse) {
            Ok((_, Ok(parsed))) => {
                let status = self.show_parsed(&parsed, parser.grammar(), sentence, shown, out);
                parsed.stats.into_iter().for_each(|lines| out.message(lines));
                status
            }
            Ok((text, Err(limit))) => {
                self.show_report(|| Report::refused(&abridged(text), limit), sentence, shown, out);
                self.show_error(sentence, &limit, Some(limit), out)
            }
            Err(error) => self.show_error(sentence, error, None, out),
        };
        shown.status = shown.status.max(status);
    }

    fn parse<'a>(&self, parser: &mut Parser, typed: &'a str) -> Result<Parsed<'a>, LimitError> {
        let start = self.stats.then(Instant::now);
        let (mut parses, mut corrections) = (parser.parse(typed)?, Vec::new());
        let stats =
            start.map(|start| start.elapsed()).map(|time| crate::cli::stats::lines(&parser.stats(), time));
        if self.correct && parses.unknown_words().next().is_some() {
            (parses, corrections) = correct::nearest(parser, parses)?;
        }
        if self.format() == Format::Equations {
            parses = parses.with_equations();
        }
        let explains = !self.no_explain && (self.format().is_picture() || self.format() == Format::Json);
        let explanation = (explains && parses.count() == 0).then(|| parser.explain(parses.sentence()));
        Ok(Parsed { typed, corrections, parses, explanation, stats })
    }

    fn show_parsed(
        &self,
        parsed: &Parsed,
        grammar: &lfg_runtime::Grammar,
        sentence: &Sentence,
        shown: &mut Shown,
        out: &mut dyn Writer,
    ) -> Status {
        let (parses, format) = (&parsed.parses, self.format());
        let note = |out: &mut dyn Writer, note: &dyn Display| {
            out.message(output::note_line(format_args!("{}: {note}", sentence.place())));
        };
        for (typed, word) in &parsed.corrections {
            note(out, &format_args!("corrected \"{typed}\" to \"{word}\""));
        }
        match format {
            Format::Count => match Count::of(parses) {
                Some(count) => out.result(&format!("{count}\n")),
                None => {
                    let most = u128::MAX;
                    let error =
                        format!("its analyses pass the count limit of {most}; other formats show the first");
                    return self.show_error(sentence, &error, None, out);
                }
            },
            Format::Text => text::write(self, parsed, out),
            Format::Json => json::write(parsed, self.analyses(parses), out),
            Format::Tree => {
                self.analyses(parses).for_each(|analysis| out.result(&format!("{}\n", analysis.tree())))
            }
            Format::Equations => {
                out.result(&format!(
                    "// {}: {}\n",
                    parses.sentence(),
                    counted(parsed.count(), "analysis", "analyses")
                ));
                self.analyses(parses).for_each(|analysis| out.result(&(render::equations(&analysis) + "\n")));
            }
            Format::Html | Format::Svg | Format::Latex | Format::Prolog | Format::Xle => {
                self.show_report(|| self.report(parsed), sentence, shown, out);
            }
        }
        let says_count = matches!(format, Format::Text | Format::Json | Format::Count);
        if parsed.explanation.is_none() && format != Format::Json && parses.unknown_words().next().is_some() {
            note(out, &output::unknown_words(parses.unknown_words(), grammar));
        } else if !says_count && parses.count() == 0 {
            let place = if parsed.explanation.is_some() { "output" } else { "text format" };
            note(out, &format_args!("no analysis; the {place} says why"));
        } else if !says_count && self.available(parses) > self.most() as u128 {
            note(
                out,
                &format_args!("{} of {} analyses shown; --max shows more", self.most(), parsed.count()),
            );
        }
        if parses.count() > 0 { Status::Success } else { Status::Failure }
    }

    fn report(&self, parsed: &Parsed) -> Report {
        let report =
            Report::new(parsed.parses.sentence(), parsed.count(), self.analyses(&parsed.parses).collect())
                .viewed(self.pictures.view());
        match &parsed.explanation {
            Some(explanation) => report.explained(explanation.clone()),
            None => report,
        }
    }

    fn show_report(
        &self,
        report: impl Fn() -> Report,
        sentence: &Sentence,
        shown: &mut Shown,
        out: &mut dyn Writer,
    ) {
        match self.format() {
            Format::Html => out.result(&render::html::section(&report())),
            Format::Latex => out.result(&render::latex::section(&report())),
            Format::Prolog => out.result(&render::prolog(&report())),
            Format::Xle => out.result(&render::xle(&report())),
            Format::Svg => shown.reports.push((sentence.index, report())),
            _ => {}
        }
    }

    fn show_error(
        &self,
        sentence: &Sentence,
        error: &dyn Display,
        limit: Option<LimitError>,
        out: &mut dyn Writer,
    ) -> Status {
        match self.format() {
            Format::Count => out.result("error\n"),
            Format::Json => json::write_error(sentence.text.as_deref().ok(), error, limit, out),
            _ => {}
        }
        out.message(output::error_line(format_args!("{}: {error}", sentence.place())));
        Status::Error
    }

    fn most(&self) -> usize {
        match self.all {
            true if self.format().is_document() => ALL_IN_A_DOCUMENT,
            true => usize::MAX,
            false => self.max,
        }
    }

    /// How many analyses could be shown.
    fn available(&self, parses: &Parses) -> u128 {
        parses.count().saturating_add(if self.dispreferred { parses.dispreferred() } else { 0 })
    }

    fn analyses<'p>(&self, parses: &'p Parses) -> impl Iterator<Item = Analysis> + use<'p> {
        parses.iter_all().take(self.available(parses).min(self.most() as u128) as usize)
    }
}
