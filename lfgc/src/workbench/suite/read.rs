//! Reading a suite item by item, in constant memory.

use super::has::Constraints;
use super::item::{Check, CheckKind, Item, Notation};
use super::native::{self, Line};
use super::{Expected, SuiteError, xle};
use crate::GrammarLimits;
use lfg_text::{Lines, TextError};
use std::collections::VecDeque;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

/// How many lines, and how many bytes, may be read ahead to tell the notation.
const SAMPLE: (usize, u64) = (1_000, 1 << 20);

/// The items of a suite, read as they are needed. Reading goes on after a malformed line.
#[derive(Debug)]
pub struct Reader<R> {
    file: Arc<str>,
    lines: Lines<R>,
    ahead: VecDeque<Result<(u64, String), SuiteError>>,
    ended: bool,
    notation: Option<Notation>,
    limits: GrammarLimits,
}

impl Reader<File> {
    /// Opens a suite's file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, SuiteError> {
        let name = path.as_ref().display().to_string();
        match File::open(path) {
            Ok(file) => Ok(Reader::new(&name, file)),
            Err(error) => Err(SuiteError::new(&name, None, TextError::from(error))),
        }
    }
}

impl<R: Read> Reader<R> {
    /// Reads a suite from `input`. Messages call it `name`.
    pub fn new(name: &str, input: R) -> Self {
        Reader {
            file: name.into(),
            lines: Lines::new(input),
            ahead: VecDeque::new(),
            ended: false,
            notation: None,
            limits: GrammarLimits::default(),
        }
    }

    /// Sets the limits on the schemata of `has` lines, and the length of the longest line in MiB.
    pub fn with_limits(mut self, schemata: GrammarLimits, line: u64) -> Self {
        self.limits = schemata;
        self.lines = self.lines.with_limit(line);
        self
    }

    /// Which legacy encoding has been assumed so far, if one has.
    pub fn note(&self) -> Option<&str> {
        self.lines.note()
    }

    fn error(&self, line: u64, message: impl std::fmt::Display) -> SuiteError {
        SuiteError::new(&self.file, Some(line), message)
    }

    /// Reads one more line into `ahead`, unless the input has ended.
    fn read_ahead(&mut self) -> bool {
        if self.ended {
            return false;
        }
        let line = match self.lines.next_line().map(|line| line.map(str::to_owned)) {
            Ok(Some(line)) => Ok((self.lines.number(), line)),
            Ok(None) => {
                self.ended = true;
                return false;
            }
            Err(error) => {
                self.ended = !matches!(error, TextError::LineTooLong { .. });
                Err(SuiteError::new(&self.file, None, error))
            }
        };
        self.ahead.push_back(line);
        true
    }

    fn next_line(&mut self) -> Option<Result<(u64, String), SuiteError>> {
        if self.ahead.is_empty() {
            self.read_ahead();
        }
        self.ahead.pop_front()
    }

    /// The first count decides. Bare sentences are XLE's if the file is named and spaced as XLE's are.
    fn tell_notation(&mut self) -> Notation {
        let extension = Path::new(&*self.file).extension().unwrap_or_default().to_ascii_lowercase();
        if extension == "suite" {
            return Notation::Native;
        }
        let (mut blank_before, mut sentences, mut spaced) = (false, 0, false);
        while self.ahead.len() < SAMPLE.0 && self.lines.bytes_read() < SAMPLE.1 && self.read_ahead() {
            let Some(Ok((_, line))) = self.ahead.back() else { continue };
            if line.trim().is_empty() {
                blank_before = sentences > 0;
            } else if line.trim_start().starts_with('#') {
                continue;
            } else if native::is_typical(line) {
                return Notation::Native;
            } else if xle::annotated(line).is_some() {
                return Notation::Xle;
            } else {
                sentences += 1;
                spaced |= blank_before;
            }
        }
        if spaced && (extension == "lfg" || extension == "new") { Notation::Xle } else { Notation::Native }
    }

    fn item(&self, notation: Notation, line: u64, expected: Expected, sentence: &str) -> Item {
        let (file, sentence) = (self.file.clone(), sentence.to_owned());
        Item { file, line, count_line: line, notation, sentence, expected, checks: Vec::new() }
    }

    fn native_item(&mut self) -> Result<Option<Item>, SuiteError> {
        let mut item = loop {
            let Some((number, line)) = self.next_line().transpose()? else { return Ok(None) };
            match native::classify(&line) {
                Ok(Line::Nothing) => {}
                Ok(Line::Sentence(expected, text)) => {
                    break self.item(Notation::Native, number, expected, text);
                }
                Ok(_) => return Err(self.error(number, "this indented line has no sentence above it")),
                Err(message) => {
                    // What is indented below belongs to the malformed line, and is no further error.
                    let _ = self.checks();
                    return Err(self.error(number, message));
                }
            }
        };
        item.checks = self.checks()?;
        Ok(Some(item))
    }

    /// Reads the `tree` and `has` lines below a sentence.
    fn checks(&mut self) -> Result<Vec<Check>, SuiteError> {
        let mut written: Vec<(u64, bool, String)> = Vec::new();
        while let Some(next) = self.next_line() {
            let line =
                next.as_ref().ok().and_then(|(number, line)| Some((*number, native::classify(line).ok()?)));
            match (line, written.last_mut()) {
                (Some((_, Line::Nothing)), _) => {}
                (Some((number, Line::Tree(text))), _) => written.push((number, true, text.to_owned())),
                (Some((number, Line::Has(text))), _) => written.push((number, false, text.to_owned())),
                (Some((_, Line::Continued(more))), Some((_, _, text))) => text.extend([" ", more]),
                _ => {
                    self.ahead.push_front(next);
                    break;
                }
            }
        }
        let check = |(line, is_tree, text): (u64, bool, String)| {
            let kind = match is_tree {
                true if text.starts_with('(') && text.ends_with(')') => Ok(CheckKind::Tree),
                true => Err("a tree is written in brackets, as in `tree (S (N dogs) (V bark))`".to_owned()),
                false => Constraints::read(&text, &self.limits).map(CheckKind::Has),
            };
            Ok(Check { line, text, kind: kind.map_err(|message| self.error(line, message))? })
        };
        written.into_iter().map(check).collect()
    }

    fn xle_item(&mut self) -> Result<Option<Item>, SuiteError> {
        let (mut text, mut first, mut last, mut recorded) = (String::new(), None, 0, None);
        while let Some((number, line)) = self.next_line().transpose()? {
            let line = line.trim();
            if line.is_empty() || xle::is_comment(line) {
                if first.is_some() {
                    break;
                }
                continue;
            }
            first.get_or_insert(number);
            last = number;
            let annotated = xle::annotated(line);
            text.extend([annotated.as_ref().map_or(line, |annotated| annotated.sentence), " "]);
            if let Some(annotated) = annotated {
                recorded = Some(annotated.expected().map_err(|message| self.error(number, message))?);
                break;
            }
        }
        let Some(first) = first else { return Ok(None) };
        let (judged, sentence) = xle::unannotated(text.trim());
        let item = self.item(Notation::Xle, first, recorded.unwrap_or(judged), sentence);
        Ok(Some(Item { count_line: last, ..item }))
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Item, SuiteError>;

    fn next(&mut self) -> Option<Self::Item> {
        let notation = self.notation.unwrap_or_else(|| self.tell_notation());
        self.notation = Some(notation);
        match notation {
            Notation::Native => self.native_item().transpose(),
            Notation::Xle => self.xle_item().transpose(),
        }
    }
}
