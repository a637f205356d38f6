//! Standard output for results, standard error for all else, and colour only on a terminal.

use crate::cli::status::Status;
use clap::builder::styling::{AnsiColor, Style};
use lfgc::Diagnostic;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, process};

pub const BOLD: Style = Style::new().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
const NOTE: Style = AnsiColor::Cyan.on_default().bold();

/// How many of a grammar's warnings a command other than `check` shows.
const FEW_WARNINGS: usize = 5;

static FAILED: AtomicBool = AtomicBool::new(false);

/// Prints a result. If nobody reads any more, the process ends quietly.
pub fn print(text: &str) {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Ok(()) => {}
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => {
            process::exit(
                if FAILED.load(Ordering::Relaxed) { Status::Failure } else { Status::Success } as i32
            )
        }
        Err(cause) => {
            error(format_args!("cannot write the results: {cause}"));
            process::exit(Status::Error as i32)
        }
    }
}

/// From now on a closed pipe ends the process with a failure, so that `| head` cannot pass a failed test.
pub fn remember_failure() {
    FAILED.store(true, Ordering::Relaxed);
}

pub fn eprint(text: &str) {
    // There is nowhere left to report a failure of this stream.
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn note(message: impl Display) {
    eprint(&note_line(message));
}

pub fn warning(message: impl Display) {
    let style = if colour_err() { NOTE } else { Style::new() };
    eprint(&format!("{style}warning{style:#}: {message}\n"));
}

pub fn error(message: impl Display) {
    eprint(&error_line(message));
}

pub fn note_line(message: impl Display) -> String {
    let style = if colour_err() { NOTE } else { Style::new() };
    format!("{style}note{style:#}: {message}\n")
}

pub fn error_line(message: impl Display) -> String {
    let style = if colour_err() { BAD } else { Style::new() };
    format!("{style}error{style:#}: {message}\n")
}

/// Shows the error that ended a command; a grammar's errors come with their source lines.
pub fn report(cause: &anyhow::Error) {
    match cause.downcast_ref::<lfgc::Error>() {
        Some(errors) => diagnostics(errors.diagnostics()),
        None => error(format_args!("{cause:#}")),
    }
}

pub fn diagnostics(diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        let text = if colour_err() { diagnostic.coloured() } else { diagnostic.to_string() };
        eprint(&format!("{}\n\n", text.trim_end()));
    }
}

/// Shows the first warnings, so that they do not bury the results.
pub fn few_warnings(warnings: &[Diagnostic]) {
    let (shown, rest) = warnings.split_at(warnings.len().min(FEW_WARNINGS));
    diagnostics(shown);
    if !rest.is_empty() {
        note(format_args!("`lfgc check` shows {} more", counted(rest.len(), "warning", "warnings")));
    }
}

pub fn terminal_columns() -> Option<usize> {
    static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal());
    IS_TERMINAL.then(|| console::Term::stdout().size_checked())?.map(|(_, columns)| columns.into())
}

pub fn colour_out() -> bool {
    static COLOUR: LazyLock<bool> = LazyLock::new(|| io::stdout().is_terminal() && colour_wanted());
    *COLOUR
}

fn colour_err() -> bool {
    static COLOUR: LazyLock<bool> = LazyLock::new(|| io::stderr().is_terminal() && colour_wanted());
    *COLOUR
}

fn colour_wanted() -> bool {
    env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

/// `text` in `style`, if standard output has colour.
pub fn styled(style: Style, text: impl Display) -> String {
    let style = if colour_out() { style } else { Style::new() };
    format!("{style}{text}{style:#}")
}

/// `1 warning`, `2 warnings`.
pub fn counted(count: impl Display, one: &str, many: &str) -> String {
    let count = count.to_string();
    format!("{count} {}", if count == "1" { one } else { many })
}

/// The start of a sentence that is too long for a message.
pub fn abridged(sentence: &str) -> String {
    match sentence.char_indices().nth(200) {
        Some((end, _)) => format!("{}…", &sentence[..end]),
        None => sentence.to_owned(),
    }
}

/// `unknown words "grils", "slep"`, each named once.
pub fn unknown_words<'a>(words: impl Iterator<Item = &'a str>, grammar: &lfg_runtime::Grammar) -> String {
    let mut quoted: Vec<String> = Vec::new();
    for word in words.map(|word| format!("\"{}\"", abridged(word))) {
        if !quoted.contains(&word) {
            quoted.push(word);
        }
    }
    let mut text = format!("unknown word{} {}", if quoted.len() == 1 { "" } else { "s" }, quoted.join(", "));
    if let left_out @ [_, ..] = grammar.left_out() {
        text += &format!(" (the analyser {} could not be read)", left_out.join(" or "));
    }
    text
}
