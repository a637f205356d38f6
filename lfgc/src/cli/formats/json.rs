//! The JSON format: one object on one line for each sentence. Analyses are written as they are made.

use super::Parsed;
use crate::cli::destination::Writer;
use lfg_runtime::{Analysis, LimitError};
use serde::Serialize;
use std::fmt::Display;

pub(super) fn write(parsed: &Parsed, analyses: impl Iterator<Item = Analysis>, out: &mut dyn Writer) {
    let parses = &parsed.parses;
    out.result(&format!("{{\"sentence\":{}", encoded(parsed.typed)));
    if !parsed.corrections.is_empty() {
        field("corrected", parses.sentence(), out);
    }
    field("count", parses.count(), out);
    field("dispreferred", parses.dispreferred(), out);
    field("saturated", parses.is_saturated(), out);
    field("unknown_words", parses.unknown_words().collect::<Vec<_>>(), out);
    if let Some(explanation) = &parsed.explanation {
        field("explanation", explanation, out);
        field("message", explanation.to_string(), out);
    }
    out.result(",\"analyses\":[");
    for (index, analysis) in analyses.enumerate() {
        out.result(if index > 0 { "," } else { "" });
        out.result(&encoded(analysis));
    }
    out.result("]}\n");
}

/// There is no `count`, since nothing is known of the analyses.
pub(super) fn write_error(
    sentence: Option<&str>,
    error: &dyn Display,
    limit: Option<LimitError>,
    out: &mut dyn Writer,
) {
    out.result(&format!("{{\"sentence\":{}", encoded(sentence)));
    field("error", error.to_string(), out);
    if let Some(limit) = limit {
        field("limit", limit.limit, out);
        field("value", limit.value, out);
    }
    out.result("}\n");
}

fn field(name: &str, value: impl Serialize, out: &mut dyn Writer) {
    out.result(&format!(",\"{name}\":{}", encoded(value)));
}

fn encoded(value: impl Serialize) -> String {
    serde_json::to_string(&value).expect("the results' keys are all strings")
}
