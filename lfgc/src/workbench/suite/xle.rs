//! The lines of an XLE test file.

use super::native::STARS;
use super::{Count, Expected};

/// A line that ends in XLE's `(solutions seconds subtrees)`.
pub(super) struct Annotated<'a> {
    pub sentence: &'a str,
    /// The author's `2!`, without its mark.
    wanted: Option<&'a str>,
    solutions: &'a str,
    /// Where `solutions` starts in the line.
    at: usize,
}

pub(super) fn annotated(line: &str) -> Option<Annotated<'_>> {
    let (sentence, fields) = line.trim_end().strip_suffix(')')?.rsplit_once('(')?;
    let (wanted, rest) = match fields.split_once('!') {
        Some((wanted, rest)) => (Some(wanted.trim()), rest.trim_start()),
        None => (None, fields.trim_start()),
    };
    let numeric = |field: &str| {
        field.ends_with(|c: char| c.is_ascii_digit())
            && field.chars().all(|c| c.is_ascii_digit() || "+-*~.,eE".contains(c))
    };
    let mut results = rest.split_whitespace();
    let solutions = results.clone().next().unwrap_or_default();
    let complete = results.clone().count() == 3 || wanted.is_some() && rest.is_empty();
    let at = sentence.len() + 1 + fields.len() - rest.len();
    (complete && results.all(numeric) && wanted.is_none_or(numeric)).then_some(Annotated {
        sentence,
        wanted,
        solutions,
        at,
    })
}

impl Annotated<'_> {
    pub fn expected(&self) -> Result<Expected, String> {
        let text = self.wanted.unwrap_or(self.solutions);
        // XLE gave up or skimmed, so its number is not a count.
        if text.contains(['-', '~']) {
            return Ok(Expected::Some);
        }
        match Count::parse(&text.replace('*', "")) {
            Some(count) if self.wanted.is_some() && !text.contains('+') => {
                Ok(Expected::Optimal(count.optimal))
            }
            Some(count) => Ok(Expected::Exactly(count)),
            None => Err(format!("`{text}` is not a count; write one such as `2` or `2+3`")),
        }
    }
}

/// What an item with no recorded result demands, and its sentence.
pub(super) fn unannotated(text: &str) -> (Expected, &str) {
    match text.strip_prefix(STARS) {
        Some(sentence) => (Expected::NONE, sentence.trim_start()),
        None => (Expected::Some, text),
    }
}

/// Writers put glosses between double quotes, as they do comments in a grammar.
pub(super) fn is_comment(line: &str) -> bool {
    const QUOTES: [char; 3] = ['"', '“', '”'];
    let inside = line.strip_prefix(QUOTES).and_then(|rest| rest.strip_suffix(QUOTES));
    line.starts_with('#') || inside.is_some_and(|inside| !inside.contains(QUOTES))
}

/// The last line of an item with `count` as its result. The author's `2!` and XLE's timings stay.
pub(super) fn with_count(line: &str, count: Count) -> String {
    let Some(Annotated { solutions, at, .. }) = annotated(line) else {
        let (text, space) = line.split_at(line.trim_end().len());
        return format!("{text} ({count} 0 0){space}");
    };
    let (before, after) = (&line[..at], &line[at + solutions.len()..]);
    match Count::parse(&solutions.replace('*', "")) {
        Some(old) if old == count => line.to_owned(),
        _ if solutions.is_empty() => format!("{before} {count} 0 0{after}"),
        _ => format!("{before}{count}{after}"),
    }
}
