//! A suite's results, line by line.

use crate::Grammar;
use crate::suite::Reader;
use serde::Serialize;
use std::path::Path;

/// What became of one item of a suite.
#[derive(Clone, Debug, Serialize)]
pub struct Verdict {
    /// The item's first line, from 0.
    pub line: u32,
    /// Empty for a malformed line.
    pub sentence: String,
    /// How many analyses it should have.
    pub expected: String,
    /// What is wrong, if anything is.
    pub failure: Option<String>,
}

/// Runs the suite with this text, one item at a time.
pub fn verdicts<'t>(
    grammar: &Grammar,
    path: &Path,
    text: &'t str,
) -> impl Iterator<Item = Verdict> + use<'t> {
    let (mut parser, name) = (grammar.parser(), path.display().to_string());
    Reader::new(&name, text.as_bytes()).map(move |item| {
        let (line, sentence, expected, failure) = match item {
            Ok(item) => {
                let failure = item.run(&mut parser).err().map(|failure| failure.reason());
                (item.line(), item.sentence().into(), item.expected().to_string(), failure)
            }
            Err(error) => {
                (error.line().unwrap_or(1), String::new(), String::new(), Some(error.message().into()))
            }
        };
        Verdict { line: line as u32 - 1, sentence, expected, failure }
    })
}
