//! The text format: a heading, then trees and matrices or the reason why there are none.

use super::{FEW, Parsed, View};
use crate::cli::destination::Writer;
use crate::cli::output::{self, BAD, BOLD, GOOD, counted, styled};
use clap::builder::styling::Style;
use lfg_runtime::Analysis;
use lfgc::render;

/// How many analyses are compared with each other.
const COMPARED: usize = 2 * FEW;

pub(super) fn write(view: &View, parsed: &Parsed, out: &mut dyn Writer) {
    let parses = &parsed.parses;
    let paint = |style: Style, text: &str| if view.to_file { text.to_owned() } else { styled(style, text) };
    let verdict = match parses.count() {
        0 => paint(BAD, "no analysis"),
        _ => paint(GOOD, &counted(parsed.count(), "analysis", "analyses")),
    };
    out.result(&format!("\"{}\": {verdict}\n", paint(BOLD, parses.sentence())));
    if let Some(explanation) = &parsed.explanation {
        out.result(&format!("{explanation}\n"));
    }

    let mut pictures = view.pictures.view();
    pictures.width = pictures.width.or(output::terminal_columns().filter(|_| !view.to_file));
    let (available, mut shown, mut compared) = (view.available(parses), 0, Vec::new());
    for analysis in view.analyses(parses) {
        shown += 1;
        let remarks = remarks(&analysis);
        if available > 1 || !remarks.is_empty() {
            out.result(&format!("\n{}{remarks}\n", paint(BOLD, &format!("analysis {shown}"))));
        }
        out.result(&format!("\n{}", render::text(&analysis, &pictures)));
        if compared.len() < COMPARED {
            compared.push(analysis);
        }
    }
    let differences = if compared.len() > 1 { render::differences(&compared) } else { Vec::new() };
    if !differences.is_empty() {
        let which = if available > compared.len() as u128 {
            format!("first {} ", compared.len())
        } else {
            String::new()
        };
        let heading = paint(BOLD, &format!("where the {which}analyses differ"));
        out.result(&format!("\n{heading}\n{}\n", differences.join("\n")));
    }
    if shown > 0 && shown < available {
        out.result(&format!("\n{shown} of {} analyses shown; --max N shows more\n", parsed.count()));
    }
    out.result("\n");
}

/// What optimality marks say of an analysis.
fn remarks(analysis: &Analysis) -> String {
    let mut remarks = Vec::new();
    remarks.extend((!analysis.is_optimal()).then(|| "dispreferred".to_owned()));
    remarks.extend(analysis.is_ungrammatical().then(|| "ungrammatical".to_owned()));
    let marks: Vec<&str> = analysis.marks().collect();
    remarks.extend((!marks.is_empty()).then(|| format!("marks: {}", marks.join(" "))));
    if remarks.is_empty() { String::new() } else { format!(" ({})", remarks.join("; ")) }
}
