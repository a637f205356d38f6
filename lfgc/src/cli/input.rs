//! The sentences to parse: the arguments, or else the lines of standard input.

use crate::cli::output;
use crate::cli::pipeline::Source;
use lfg_text::{Lines, TextError};
use std::ffi::OsString;
use std::io::{self, IsTerminal, Stdin};

pub struct Sentence {
    /// Its place among the sentences, from 0.
    pub index: u64,
    /// Its line of standard input.
    pub line: Option<u64>,
    pub text: Result<String, TextError>,
}

impl Sentence {
    /// How a message names it.
    pub fn place(&self) -> String {
        match (self.line, &self.text) {
            (Some(line), Ok(_)) => format!("line {line}"),
            (Some(_), Err(_)) => "standard input".to_owned(),
            (None, Ok(text)) => format!("\"{}\"", output::abridged(text)),
            (None, Err(_)) => format!("sentence {}", self.index + 1),
        }
    }
}

pub struct Sentences {
    origin: Origin,
    count: u64,
    noted: bool,
    /// What stopped the reading of standard input.
    pub error: Option<TextError>,
}

enum Origin {
    Arguments(std::vec::IntoIter<OsString>),
    /// With a line that was read ahead, to know that it is not blank.
    Input(Box<Lines<Stdin>>, Option<Sentence>),
    Ended,
}

impl Sentences {
    pub fn new(arguments: Vec<OsString>, line_limit: u64) -> Self {
        let origin = match arguments.is_empty() {
            true => Origin::Input(Box::new(Lines::new(io::stdin()).with_limit(line_limit)), None),
            false => Origin::Arguments(arguments.into_iter()),
        };
        Sentences { origin, count: 0, noted: false, error: None }
    }

    /// Reads one argument or line. A blank line gives nothing.
    fn read(&mut self) -> Option<Sentence> {
        let (line, text, note) = match &mut self.origin {
            Origin::Ended => return None,
            Origin::Arguments(arguments) => {
                match arguments.next().map(|text| lfg_text::decode(text.as_encoded_bytes())) {
                    Some(Ok(decoded)) => (None, Ok(decoded.text.replace('\n', " ")), decoded.note),
                    Some(Err(error)) => (None, Err(error), None),
                    None => return self.end(None),
                }
            }
            Origin::Input(lines, _) => {
                let text = match lines.next_line() {
                    Ok(Some(text)) if text.trim().is_empty() => return None,
                    Ok(Some(text)) => Ok(text.trim().to_owned()),
                    Ok(None) => return self.end(None),
                    Err(error @ (TextError::LineTooLong { .. } | TextError::Ambiguous { .. })) => Err(error),
                    Err(error) => return self.end(Some(error)),
                };
                (Some(lines.number()), text, lines.note().filter(|_| !self.noted).map(str::to_owned))
            }
        };
        if let Some(note) = note.filter(|_| !self.noted) {
            self.noted = true;
            output::note(format_args!(
                "{}: {note}",
                if line.is_some() { "standard input" } else { "an argument" }
            ));
        }
        self.count += 1;
        Some(Sentence { index: self.count - 1, line, text })
    }

    fn end(&mut self, error: Option<TextError>) -> Option<Sentence> {
        (self.origin, self.error) = (Origin::Ended, error);
        None
    }
}

impl Iterator for Sentences {
    type Item = Sentence;

    fn next(&mut self) -> Option<Sentence> {
        loop {
            match &mut self.origin {
                Origin::Ended => return None,
                Origin::Input(_, ahead @ Some(_)) => return ahead.take(),
                _ => {}
            }
            if let Some(sentence) = self.read() {
                return Some(sentence);
            }
        }
    }
}

impl Source for Sentences {
    fn is_ready(&mut self) -> bool {
        while let Origin::Input(lines, None) = &mut self.origin {
            if !lines.is_ready() {
                return false;
            }
            if let (sentence @ Some(_), Origin::Input(_, ahead)) = (self.read(), &mut self.origin) {
                *ahead = sentence;
            }
        }
        true
    }

    fn is_typed(&self) -> bool {
        matches!(self.origin, Origin::Input(..)) && io::stdin().is_terminal()
    }
}
