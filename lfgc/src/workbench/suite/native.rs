//! The lines of a native suite.

use super::{Count, Expected};

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Line<'a> {
    /// Blank, or a comment.
    Nothing,
    Sentence(Expected, &'a str),
    Tree(&'a str),
    Has(&'a str),
    /// More of the `tree` or `has` line above.
    Continued(&'a str),
}

pub(super) fn classify(line: &str) -> Result<Line<'_>, String> {
    let text = line.trim();
    if text.is_empty() || text.starts_with('#') {
        return Ok(Line::Nothing);
    }
    if let Some((count, sentence)) = split_count(text) {
        return match Count::parse(count) {
            Some(count) => Ok(Line::Sentence(Expected::Exactly(count), sentence.trim())),
            None => Err(format!("`{}` is not a count; write one such as `2:` or `2+3:`", count.trim())),
        };
    }
    if let Some(sentence) = text.strip_prefix(STARS) {
        return Ok(Line::Sentence(Expected::NONE, sentence.trim()));
    }
    let (keyword, rest) = text.split_at(text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len()));
    let rest = rest.trim();
    match (line.starts_with(char::is_whitespace), keyword) {
        (true, "tree") => Ok(Line::Tree(rest)),
        (true, "has") => Ok(Line::Has(rest)),
        (true, "") if text.starts_with(['(', ')', '{', '}', '[', ']', '|', '¬', '~', '%']) => {
            Ok(Line::Continued(text))
        }
        (true, _) => {
            Err("an indented line starts with `tree` or `has`, and a sentence is not indented".into())
        }
        (false, "tree") if rest.starts_with('(') && rest.ends_with(')') => Err(not_indented(keyword)),
        (false, "has") if rest.contains("(↑") || rest.contains("(^") => Err(not_indented(keyword)),
        (false, _) => Ok(Line::Sentence(Expected::Some, text)),
    }
}

/// The asterisk, as typed and as a typeset paper has it.
pub(super) const STARS: [char; 3] = ['*', '∗', '＊'];

fn not_indented(keyword: &str) -> String {
    format!("a `{keyword}` line must be indented below its sentence")
}

/// Splits at the colon after something that is meant as a count. `12:30 is late` has none.
fn split_count(text: &str) -> Option<(&str, &str)> {
    let end = text.find(|c: char| !(c.is_ascii_digit() || c.is_whitespace() || "+-.,".contains(c)))?;
    let (count, rest) = text.split_at(end);
    let sentence = rest.strip_prefix([':', '：'])?;
    let digit = |c: char| c.is_ascii_digit();
    (count.contains(digit) && !sentence.starts_with(digit)).then_some((count, sentence))
}

/// Whether only a native suite would have this line.
pub(super) fn is_typical(line: &str) -> bool {
    split_count(line.trim()).is_some() || matches!(classify(line), Ok(Line::Tree(_) | Line::Has(_)))
}

/// The line of a sentence with `count` as its demand. A star stays while it is right.
pub(super) fn with_count(line: &str, count: Count) -> String {
    let (indent, text) = line.split_at(line.len() - line.trim_start().len());
    match (split_count(text), text.strip_prefix(STARS)) {
        (Some((old, _)), _) => format!("{indent}{count}{}", &text[old.trim_end().len()..]),
        (None, Some(_)) if count.optimal == 0 => line.to_owned(),
        (None, starred) => format!("{indent}{count}: {}", starred.unwrap_or(text).trim_start()),
    }
}

/// A bracketing in one spelling, whatever its spacing and however its primes were typed.
pub(super) fn canonical_tree(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut spaced = false;
    for c in text.chars() {
        if c.is_whitespace() {
            spaced = true;
            continue;
        }
        if spaced && !matches!(c, '(' | ')') && !out.is_empty() && !out.ends_with(['(', ')']) {
            out.push(' ');
        }
        spaced = false;
        match c {
            '’' | '‘' | '′' | 'ʼ' => out.push('\''),
            '“' | '”' => out.push('"'),
            '″' => out.push_str("''"),
            '−' | '‐' | '‑' => out.push('-'),
            c => out.push(c),
        }
    }
    out
}
