//! The AT&T format, as foma and HFST write it: `source target upper lower weight`, or `final weight`.

use super::builder::{Builder, Label};
use super::{Line, Report};
use lfg_runtime::words::transducer::{EPSILON, IDENTITY, UNKNOWN};

/// foma writes a space as it stands, so a line with tabs is cut at those alone.
fn fields(line: &str) -> Vec<&str> {
    if line.contains('\t') {
        line.trim_end_matches('\t').split('\t').collect()
    } else {
        line.split_whitespace().collect()
    }
}

/// Whether a file is in this format. Spaced text may begin with digits too, but has no tabs, and no
/// lone number right after them.
pub(super) fn begins(first: &str, second: Option<&str>) -> bool {
    let is_state = |field: &&str| field.parse::<u64>().is_ok();
    let numbers = |line| fields(line).iter().take_while(|field| is_state(field)).count();
    let is_arc = |line| numbers(line) >= 2 && (3..=5).contains(&fields(line).len());
    let is_final = |line| numbers(line) >= 1 && fields(line).len() <= 2;
    numbers(first) >= 1 && first.contains('\t')
        || is_arc(first) && second.is_some_and(|line| is_arc(line) || is_final(line))
        || first.trim() == "0"
}

pub(super) fn read<'a>(lines: impl Iterator<Item = Line<'a>>, builder: &mut Builder, report: &mut Report) {
    let mut lines = lines.filter(|line| !line.is_blank() && !line.text.starts_with('#'));
    while let Some(line) = lines.next() {
        if line.text.trim() == "--" {
            if let Some(next) = lines.next() {
                report.only_the_first(next);
            }
            break;
        }
        if !report.check(line, read_line(line.text, builder)) {
            break;
        }
    }
    builder.turn_tags_up();
}

fn read_line(line: &str, builder: &mut Builder) -> Result<(), String> {
    let fields = fields(line);
    let (from, to, upper, lower, weight) = match fields[..] {
        [state] | [state, _] => {
            check_weight(fields.get(1))?;
            let state = builder.state(state)?;
            builder.set_final(state);
            return Ok(());
        }
        [from, to, both] => (from, to, both, both, None),
        [from, to, upper, lower] | [from, to, upper, lower, _] => (from, to, upper, lower, fields.get(4)),
        _ => {
            return Err(format!(
                "this line has {} columns; an arc has its two states, its two symbols and perhaps a weight",
                fields.len()
            ));
        }
    };
    check_weight(weight)?;
    let (from, to) = (builder.state(from)?, builder.state(to)?);
    let (upper, lower) = (label(upper, builder)?, label(lower, builder)?);
    builder.arc(from, to, upper, lower)
}

/// Weights rank analyses, and the grammar wants them all, so only their form matters.
fn check_weight(weight: Option<&&str>) -> Result<(), String> {
    match weight {
        Some(weight) if weight.trim().replace(',', ".").parse::<f64>().is_err() => {
            Err(format!("a weight must be a number, and `{weight}` is none"))
        }
        _ => Ok(()),
    }
}

fn label(field: &str, builder: &mut Builder) -> Result<Label, String> {
    Ok(match field {
        "@0@" | "@_EPSILON_SYMBOL_@" | "<eps>" => Label::Symbol(EPSILON),
        "@_IDENTITY_SYMBOL_@" => Label::Symbol(IDENTITY),
        "@_UNKNOWN_SYMBOL_@" => Label::Symbol(UNKNOWN),
        _ if field.contains("@_") => builder
            .label(&field.replace("@_SPACE_@", " ").replace("@_TAB_@", "\t").replace("@_COLON_@", ":"))?,
        _ => builder.label(field)?,
    })
}
