//! Reads transducers in text form.

mod att;
mod builder;
mod lists;
mod prolog;
#[cfg(test)]
mod tests;

use crate::GrammarLimits;
use crate::diagnostic::{Problem, Span};
use crate::disk::Disk;
use builder::Builder;
use lfg_runtime::words::Transducer;
use std::path::{Path, PathBuf};

/// The extensions under which a text form is looked for.
const EXTENSIONS: [&str; 6] = ["att", "pl", "prolog", "spaced", "txt", "text"];

/// A file with this many faulty lines is in some other format, and more errors would not help.
const MAX_ERRORS: usize = 20;

/// The text form of the transducer `path`: the file itself, or `x.att` or `x.fst.att` beside `x.fst`.
pub(crate) fn find(path: &Path, disk: &Disk) -> Option<PathBuf> {
    let replaced = EXTENSIONS.iter().map(|extension| path.with_extension(extension));
    let added = EXTENSIONS.iter().map(|extension| path.with_added_extension(extension));
    [path.to_owned()]
        .into_iter()
        .chain(replaced)
        .chain(added)
        .find(|path| disk.start(path, 1024).is_some_and(|start| is_text(&start)))
}

/// Xerox's and HFST's binary files have a zero byte early on, and foma's are compressed.
fn is_text(start: &[u8]) -> bool {
    // The first bytes may end inside a character, so only UTF-16 is left to the decoder.
    !start.starts_with(b"\x1f\x8b") && (!start.contains(&0) || lfg_text::decode(start).is_ok())
}

/// The warning for a transducer that has no text form.
pub(crate) fn missing(name: &str) -> String {
    let stem = Path::new(name).with_extension("");
    let stem = stem.display();
    format!(
        "the transducer {name} has no text form, so the built-in tokenizer and the full-form entries stand in \
         for it; to make one, run `xfst -e \"load {name}\" -e \"write prolog > {stem}.pl\" -stop`, \
         `foma -e \"load {name}\" -e \"write att {stem}.att\" -s` or `hfst-fst2txt {name} > {stem}.att`"
    )
}

/// One line of a file, without its end.
#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    span: Span,
}

impl Line<'_> {
    fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    /// A lone `#`, as spaced text has for a word boundary, is no comment.
    fn is_comment(&self) -> bool {
        self.text.trim_start().starts_with("# ")
    }
}

/// The problems of one file.
struct Report<'a> {
    problems: &'a mut Vec<Problem>,
    errors: usize,
}

impl Report<'_> {
    /// Records what is wrong with a line, and says whether to read on.
    fn check(&mut self, line: Line, result: Result<(), String>) -> bool {
        let Err(message) = result else { return true };
        let past_limit = message.contains("GrammarLimits::");
        self.problems.push(Problem::error(line.span, message));
        self.errors += 1;
        self.errors < MAX_ERRORS && !past_limit
    }

    fn only_the_first(&mut self, line: Line) {
        let message = "this file has more than one transducer; only the first is used";
        self.problems.push(Problem::warning(line.span, message));
    }
}

/// Reads the transducer in `text`, which is the source numbered `file`. Its first line tells the format.
pub(crate) fn load(
    text: &str,
    file: u32,
    limits: &GrammarLimits,
    problems: &mut Vec<Problem>,
) -> Option<Transducer> {
    let lines = text.split('\n').scan(0, |start, text| {
        let span = Span::new(file, *start as usize..*start as usize + text.len());
        *start = span.end + 1;
        Some(Line { text, span })
    });
    let mut content = lines.clone().filter(|line| !line.is_blank() && !line.text.starts_with(['#', '%']));
    let Some(first) =
        content.next().or_else(|| lines.clone().find(|line| !line.is_blank() && !line.is_comment()))
    else {
        problems.push(Problem::error(Span::new(file, 0..0), "this file has no transducer in it"));
        return None;
    };
    let (mut builder, mut report) = (Builder::new(limits), Report { problems, errors: 0 });
    if prolog::begins(first.text) {
        prolog::read(lines, &mut builder, &mut report);
    } else if att::begins(first.text, content.next().map(|line| line.text)) {
        att::read(lines, &mut builder, &mut report);
    } else if lists::is_analysis(first.text) {
        lists::read_analyses(lines, &mut builder, &mut report);
    } else {
        lists::read_spaced(lines, &mut builder, &mut report);
    }
    if report.errors == 0 && !builder.has_final_state() {
        report
            .problems
            .push(Problem::warning(first.span, "this transducer has no final state, so it accepts nothing"));
    }
    (report.errors == 0).then(|| builder.finish())
}
