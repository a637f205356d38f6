//! `lfgc repl`: trying sentences while the grammar is being edited.

mod commands;
mod complete;
mod watch;

use crate::cli::destination::Destination;
use crate::cli::formats::{Shown, View};
use crate::cli::options::{GrammarArgs, ParserArgs};
use crate::cli::output;
use crate::cli::status::Status;
use anyhow::Context;
use complete::Completions;
use lfg_runtime::Parser;
use lfg_text::Lines;
use lfgc::Grammar;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::{env, fs};
use watch::Watch;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    view: View,
    #[command(flatten)]
    parser: ParserArgs,
}

struct Session {
    args: Args,
    /// The last version of the grammar that had no errors.
    loaded: Option<(Grammar, Parser)>,
    watch: Watch,
    /// The errors in the files as they are now, which make `loaded` out of date.
    errors: Option<String>,
    last_sentence: Option<String>,
}

pub fn run(args: Args) -> anyhow::Result<Status> {
    commands::check_format(args.view.format())?;
    let mut session =
        Session { args, loaded: None, watch: Watch::default(), errors: None, last_sentence: None };
    let start = session.args.parser.start.take();
    session.load();
    if session.loaded.is_none() && !session.args.grammar.path.is_file() {
        return Ok(Status::Error);
    }
    session.args.parser.start = start;
    if let Some((grammar, parser)) = &mut session.loaded {
        *parser = session.args.parser.parser(grammar)?;
    }
    if io::stdin().is_terminal() {
        session.converse()?
    } else {
        session.follow_script()?
    }
    Ok(if session.loaded.is_some() { Status::Success } else { Status::Error })
}

impl Session {
    fn converse(&mut self) -> anyhow::Result<()> {
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(1_000)?.build();
        let mut editor = Editor::<Completions, FileHistory>::with_config(config)?;
        // A session works without a history file, so that one cannot be read or written is no error.
        let history = history_file();
        if let Some(history) = &history {
            let _ = editor.load_history(history);
        }
        output::eprint("Type a sentence, or :help. The grammar is read again whenever you save it.\n");
        loop {
            let parser = self.loaded.as_ref().map(|(_, parser)| parser);
            editor.set_helper(Some(Completions(parser.map(|parser| parser.grammar().clone()))));
            let line = match editor.readline(&format!("{}> ", parser.map_or("", Parser::start))) {
                Ok(line) => line,
                Err(ReadlineError::Interrupted) => continue,
                Err(ReadlineError::Eof) => return Ok(()),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    output::error("the terminal did not send UTF-8");
                    continue;
                }
                Err(error) => return Err(error.into()),
            };
            if editor.add_history_entry(line.trim())?
                && let Some(history) = &history
            {
                let _ = editor.append_history(history);
            }
            match lfg_text::decode(line.as_bytes()) {
                // Several lines come at once when they are pasted.
                Ok(typed) if typed.text.split('\n').try_for_each(|line| self.answer(line)).is_break() => {
                    return Ok(());
                }
                Ok(_) => {}
                Err(error) => output::error(error),
            }
        }
    }

    fn follow_script(&mut self) -> anyhow::Result<()> {
        let mut lines = Lines::new(io::stdin()).with_limit(self.args.parser.limits.line);
        while let Some(line) = lines.next_line().context("standard input")? {
            if self.answer(line).is_break() {
                break;
            }
        }
        if let Some(note) = lines.note() {
            output::note(format_args!("standard input: {note}"));
        }
        Ok(())
    }

    fn answer(&mut self, line: &str) -> ControlFlow<()> {
        // Nobody knows all the files of a broken grammar, so it is tried again each time.
        let changed = (self.errors.is_some() || self.watch.has_changed()) && self.reload();
        let line = line.trim();
        let done = match commands::split(line).or_else(|| self.bare_command(line)) {
            Some((name, argument)) => self.command(name, argument),
            None if line.is_empty() && !changed => Ok(ControlFlow::Continue(())),
            None if line.is_empty() => self.again().map(ControlFlow::Continue),
            None => self.parse(line).map(ControlFlow::Continue),
        };
        done.unwrap_or_else(|error| {
            output::report(&error);
            ControlFlow::Continue(())
        })
    }

    /// Whether there is a new grammar.
    fn reload(&mut self) -> bool {
        self.load();
        if self.errors.is_none() {
            output::note(format_args!("reloaded {}", self.args.grammar.path.display()));
        }
        self.errors.is_none()
    }

    /// Reads the grammar. If it has errors, they are shown once and the last good version stays.
    fn load(&mut self) {
        self.watch.look();
        match self.args.grammar.load_silently() {
            Ok(grammar) => {
                self.errors = None;
                self.watch.follow(grammar.files());
                if !self.args.grammar.quiet {
                    output::few_warnings(&grammar.check());
                }
                let parser = self.args.parser.parser(&grammar).or_else(|error| {
                    output::note(format_args!("{error}; parsing as the grammar's start category again"));
                    self.args.parser.start = None;
                    self.args.parser.parser(&grammar)
                });
                self.loaded = parser.ok().map(|parser| (grammar, parser));
            }
            Err(errors) => {
                if self.errors.replace(errors.to_string()) != self.errors {
                    output::diagnostics(errors.diagnostics());
                }
            }
        }
    }

    fn grammar(&mut self) -> anyhow::Result<&mut (Grammar, Parser)> {
        if self.errors.is_some() && self.loaded.is_some() {
            output::note("the grammar has errors, so its last good version is used; :reload shows them");
        }
        self.loaded.as_mut().ok_or_else(|| anyhow::anyhow!("the grammar has errors; mend it and save it"))
    }

    fn again(&mut self) -> anyhow::Result<()> {
        self.last_sentence.clone().map_or(Ok(()), |sentence| self.parse(&sentence))
    }

    fn parse(&mut self, line: &str) -> anyhow::Result<()> {
        self.last_sentence = Some(line.to_owned());
        let view = self.args.view.clone();
        let (grammar, parser) = self.grammar()?;
        commands::show(&view, grammar, parser, line, &mut Shown::default(), &mut Destination::default())
    }
}

/// `lfgc/history` in the system's folder for such state, which is made if need be.
fn history_file() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = variable("XDG_STATE_HOME").or_else(|| variable("LOCALAPPDATA"));
    let folder = state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("lfgc");
    fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
