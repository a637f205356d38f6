//! Options that several subcommands share.

use crate::cli::output;
use crate::cli::pipeline::Sharing;
use lfg_runtime::{Limits, Parser, Shortcuts};
use lfgc::{Grammar, GrammarLimits, Loader};
use std::path::PathBuf;

const LIMITS: &str = "Limits";

/// A grammar's file, with the limits on reading it.
#[derive(clap::Args)]
pub struct GrammarArgs {
    /// The grammar's main file, in the native notation or XLE's
    #[arg(value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    pub path: PathBuf,
    /// Do not show the grammar's warnings
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    pub limits: GrammarLimitArgs,
}

impl GrammarArgs {
    /// Loads the grammar and shows the warnings from reading it.
    pub fn load(&self) -> anyhow::Result<Grammar> {
        let grammar = self.load_silently()?;
        if !self.quiet {
            output::few_warnings(grammar.warnings());
        }
        Ok(grammar)
    }

    pub fn load_silently(&self) -> Result<Grammar, lfgc::Error> {
        Loader::new().limits(self.limits.limits()).load(&self.path)
    }
}

#[derive(clap::Args)]
pub struct GrammarLimitArgs {
    /// How deep brackets, template calls and included files may nest
    #[arg(long = "max-nesting", value_name = "N", help_heading = LIMITS)]
    #[arg(default_value_t = GrammarLimits::default().nesting)]
    nesting: u64,
    /// The largest count in a repetition such as A#2#5
    #[arg(long = "max-repetition", value_name = "N", help_heading = LIMITS)]
    #[arg(default_value_t = GrammarLimits::default().repetition)]
    repetition: u64,
    /// How many schemata and daughters templates, macros and lexical rules may produce
    #[arg(long = "max-expansion", value_name = "N", help_heading = LIMITS)]
    #[arg(default_value_t = GrammarLimits::default().expansion)]
    expansion: u64,
    /// How many states the automaton of one category or path may have; a transducer, 100 times as many
    #[arg(long = "max-states", value_name = "N", help_heading = LIMITS)]
    #[arg(default_value_t = GrammarLimits::default().states)]
    states: u64,
}

impl GrammarLimitArgs {
    pub fn limits(&self) -> GrammarLimits {
        let GrammarLimitArgs { nesting, repetition, expansion, states } = *self;
        GrammarLimits { nesting, repetition, expansion, states }
    }
}

/// The limits on one sentence.
#[derive(clap::Args)]
pub struct SentenceLimits {
    /// The most words in a sentence
    #[arg(long = "max-words", value_name = "N", help_heading = LIMITS)]
    #[arg(default_value_t = Limits::default().words)]
    words: u64,
    /// The most units of work on a sentence
    #[arg(long = "max-work", value_name = "N", help_heading = LIMITS)]
    #[arg(default_value_t = Limits::default().work)]
    work: u64,
    /// The most memory for a sentence; threads share it
    #[arg(long = "max-memory", value_name = "MIB", help_heading = LIMITS)]
    #[arg(default_value_t = Limits::default().memory)]
    memory: u64,
    /// The longest line of input
    #[arg(long = "max-line", value_name = "MIB", help_heading = LIMITS, default_value_t = 16)]
    pub line: u64,
}

impl SentenceLimits {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.words = self.words;
        limits.work = self.work;
        limits.memory = self.memory;
        limits
    }
}

/// How to set up a parser.
#[derive(clap::Args)]
pub struct ParserArgs {
    /// Parse as this category, not as the grammar's start category
    #[arg(short, long, value_name = "CATEGORY")]
    pub start: Option<String>,
    /// Turn off one of the engine's shortcuts, to see whether it is at fault
    #[arg(long, hide = true, value_name = "SHORTCUT", value_parser = without)]
    without: Vec<Shortcuts>,
    #[command(flatten)]
    pub limits: SentenceLimits,
}

/// All the shortcuts but the one with this name.
fn without(name: &str) -> Result<Shortcuts, String> {
    let names = || Shortcuts::each_off().map(|pair| pair.0).collect::<Vec<String>>().join(", ");
    Shortcuts::each_off()
        .find(|pair| pair.0 == name)
        .map(|pair| pair.1)
        .ok_or_else(|| format!("give one of {}", names()))
}

impl ParserArgs {
    pub fn parser(&self, grammar: &Grammar) -> anyhow::Result<Parser> {
        let mut parser = grammar.parser();
        if let Some(shortcuts) = self.without.iter().copied().reduce(Shortcuts::intersection) {
            parser.set_shortcuts(shortcuts);
        }
        parser.set_limits(self.limits.limits());
        if let Some(start) = &self.start {
            parser.set_start(start)?;
        }
        Ok(parser)
    }

    /// One parser for each thread.
    pub fn parsers(&self, grammar: &Grammar, sharing: Sharing) -> anyhow::Result<Vec<Parser>> {
        (0..sharing.threads()).map(|_| self.parser(grammar)).collect()
    }
}

#[derive(clap::Args)]
pub struct Jobs {
    /// The most threads that parse [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl Jobs {
    /// The threads for at most so many sentences. More than the cores would only cost stacks and heaps.
    pub fn sharing(&self, sentences: usize, limits: &SentenceLimits) -> Sharing {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Sharing::new(self.jobs.map_or(cores, usize::from).min(cores).min(sentences), limits.memory)
    }
}
