//! Reads transducers: Xerox's plain binary files, foma's saved stacks, and four kinds of text.

mod att;
mod builder;
mod direction;
mod foma;
mod formats;
mod lines;
mod lists;
mod prolog;
#[cfg(test)]
mod tests;
mod xerox;

pub(crate) use direction::{Direction, orient};
pub(crate) use formats::{Format, Refusal, stand_ins, unpacked};

use crate::GrammarLimits;
use crate::diagnostic::{Problem, Span};
use builder::Builder;
use lfg_runtime::strings::Strings;
use lfg_runtime::words::Transducer;
use lines::{Line, Report};

/// The transducers of a binary file, in the order in which they apply. `names` gets their named symbols.
pub(crate) fn from_binary(
    format: Format,
    bytes: &[u8],
    names: &mut Strings,
    limits: &GrammarLimits,
) -> Result<Vec<Transducer>, Refusal> {
    match format {
        Format::Xerox => xerox::read(bytes, Builder::new(names, limits)).map(|transducer| vec![transducer]),
        Format::Foma => foma::read(bytes, names, limits).map_err(Refusal::Damaged),
        other => Err(Refusal::Unsupported(other)),
    }
}

/// The transducer in `text`, which is the source numbered `file`. Its first line tells the format.
pub(crate) fn from_text(
    text: &str,
    file: u32,
    names: &mut Strings,
    limits: &GrammarLimits,
    problems: &mut Vec<Problem>,
) -> Option<(Transducer, Direction)> {
    let lines = Line::all(text, file);
    let mut content = lines.clone().filter(|line| !line.is_blank() && !line.text.starts_with(['#', '%']));
    let Some(first) =
        content.next().or_else(|| lines.clone().find(|line| !line.is_blank() && !line.is_comment()))
    else {
        problems.push(Problem::error(Span::new(file, 0..0), "this file has no transducer in it"));
        return None;
    };
    let (mut builder, mut report) = (Builder::new(names, limits), Report { problems, errors: 0 });
    let mut direction = Direction::Usual;
    if prolog::begins(first.text) {
        prolog::read(lines, &mut builder, &mut report);
    } else if att::begins(first.text, content.next().map(|line| line.text)) {
        att::read(lines, &mut builder, &mut report);
        direction = Direction::Either;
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
    (report.errors == 0).then(|| (builder.finish(), direction))
}
