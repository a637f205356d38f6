//! The AT&T format, as foma, HFST and Apertium write it: `source target upper lower weight`, or `final weight`.

use super::builder::Builder;
use super::lines::{Line, Report};
use lfg_runtime::words::Symbol;

const EPSILONS: [&str; 3] = ["@0@", "@_EPSILON_SYMBOL_@", "<eps>"];

/// foma writes a space as it stands, so a line with tabs is cut at those alone.
fn cut<'a>(line: &'a str, fields: &mut Vec<&'a str>) {
    fields.clear();
    match line.contains('\t') {
        true => fields.extend(line.trim_end_matches('\t').split(['\t'])),
        false => fields.extend(line.split_whitespace()),
    }
}

fn fields(line: &str) -> Vec<&str> {
    let mut fields = Vec::new();
    cut(line, &mut fields);
    fields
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

/// Sections between lines of `--` are alternatives, as they are to `lt-proc` and `hfst-lookup`.
pub(super) fn read<'a>(
    lines: impl Iterator<Item = Line<'a>> + Clone,
    builder: &mut Builder,
    report: &mut Report,
) {
    let lines = lines.filter(|line| !line.is_blank() && !line.text.starts_with('#'));
    let is_divider = |line: &Line| line.text.trim_ascii() == "--";
    let mut reader = Reader { builder, is_apertium: is_apertium(lines.clone()), start: None, is_new: true };
    let (has_sections, mut fields) = (lines.clone().any(|line| is_divider(&line)), Vec::new());
    for line in lines {
        if is_divider(&line) {
            reader.builder.forget_numbers();
            reader.is_new = true;
            continue;
        }
        cut(line.text, &mut fields);
        let result =
            reader.enter(fields.first().filter(|_| has_sections)).and_then(|()| reader.line(&fields));
        if !report.check(line, result) {
            break;
        }
    }
}

/// Whether `ε` is nothing, as `lt-print` has it, and not a Greek letter. That program ends its arcs with
/// a tab, but an editor may have trimmed those.
fn is_apertium<'a>(lines: impl Iterator<Item = Line<'a>> + Clone) -> bool {
    let mut texts = lines.map(|line| line.text);
    let has_tabs = texts.clone().next().is_some_and(|first| first.ends_with('\t'));
    let is_other_greek = |c| c != 'ε' && ('α'..='ω').contains(&c);
    let tells_against = |text: &str| {
        EPSILONS.iter().any(|it| text.contains(it)) || !has_tabs && text.contains(is_other_greek)
    };
    let beside_tag = |text: &str| {
        text.contains('ε') && fields(text).iter().skip(2).take(2).any(|it| it.chars().count() > 1)
    };
    !texts.clone().any(tells_against) && (has_tabs || texts.any(beside_tag))
}

struct Reader<'b, 'n> {
    builder: &'b mut Builder<'n>,
    is_apertium: bool,
    /// The state that leads into each section, if there are several.
    start: Option<u32>,
    /// Whether the next line is the first of a section.
    is_new: bool,
}

impl Reader<'_, '_> {
    fn enter(&mut self, first_state: Option<&&str>) -> Result<(), String> {
        let Some(state) = first_state.filter(|_| std::mem::take(&mut self.is_new)) else { return Ok(()) };
        let start = self.start.map_or_else(|| self.builder.new_state(), Ok)?;
        let state = self.builder.state(state)?;
        self.start = Some(start);
        self.builder.arc(start, state, Symbol::EPSILON, Symbol::EPSILON)
    }

    fn line(&mut self, fields: &[&str]) -> Result<(), String> {
        let (from, to, upper, lower, weight) = match *fields {
            [state] | [state, _] => {
                check_weight(fields.get(1))?;
                let state = self.builder.state(state)?;
                self.builder.set_final(state);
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
        let (from, to) = (self.builder.state(from)?, self.builder.state(to)?);
        let (upper, lower) = (self.symbol(upper)?, self.symbol(lower)?);
        self.builder.arc(from, to, upper, lower)
    }

    fn symbol(&mut self, field: &str) -> Result<Symbol, String> {
        Ok(match field {
            _ if EPSILONS.contains(&field) || field == "ε" && self.is_apertium => Symbol::EPSILON,
            "@_IDENTITY_SYMBOL_@" => Symbol::IDENTITY,
            "@_UNKNOWN_SYMBOL_@" => Symbol::UNKNOWN,
            _ if field.len() > 1 && field.contains("@_") => self.builder.symbol(
                &field.replace("@_SPACE_@", " ").replace("@_TAB_@", "\t").replace("@_COLON_@", ":"),
            )?,
            _ => self.builder.symbol(field)?,
        })
    }
}

/// Weights rank analyses, and the grammar wants them all, so only their form matters.
fn check_weight(weight: Option<&&str>) -> Result<(), String> {
    match weight {
        Some(weight)
            if weight.parse::<f64>().is_err() && weight.trim().replace(',', ".").parse::<f64>().is_err() =>
        {
            Err(format!("a weight must be a number, and `{weight}` is none"))
        }
        _ => Ok(()),
    }
}
