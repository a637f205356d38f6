//! Layouts of the textbooks that are refused, each with the line as this notation writes it.

use super::Reader;
use super::build::Builder;
use super::head::{self, Kind};
use crate::diagnostic::{Problem, Span};
use crate::textbook::STATEMENT;
use std::ops::Range;

/// Longer lines are no one's copy of a book.
const LONGEST_LINE: usize = 400;

/// How many lines of annotations may stand under a rule.
const MOST_ROWS: usize = 10;

const ARROWS: [char; 4] = ['↑', '↓', '^', '!'];

impl Reader<'_> {
    /// The error for the statement at `span`, in better words if it is written as in print.
    pub(super) fn reworded(&mut self, span: Span, problem: Problem) -> Problem {
        if self.xle || problem.is_limit() {
            return problem;
        }
        let first = self.line(span).map(|line| self.text(Span { start: span.start, ..line }).trim_end());
        let found =
            first.and_then(|line| numbered(line).or_else(|| clitic(line)).or_else(|| bare_entry(line)));
        let found =
            found.or_else(|| self.columns(problem.span)).or_else(|| self.restriction(span, problem.span));
        let message = match found {
            Some((reason, line)) => format!("{reason}; write `{line}`"),
            None if self.subscripts.iter().flatten().any(|&subscript| span.contains(subscript)) => {
                format!("{}; braces enclose a subscript only under {STATEMENT}", problem.message)
            }
            None => return problem,
        };
        Problem { message, ..problem }
    }

    /// The line on which `span` starts.
    fn line(&self, span: Span) -> Option<Span> {
        let (before, after) =
            self.sources.files[span.file as usize].text.as_bytes().split_at_checked(span.start as usize)?;
        let length = |bytes: &mut dyn Iterator<Item = &u8>| {
            let length = bytes.take(LONGEST_LINE).take_while(|&&byte| byte != b'\n').count();
            (length < LONGEST_LINE).then_some(length)
        };
        let (start, end) = (length(&mut before.iter().rev())?, length(&mut after.iter())?);
        Some(Span::new(span.file, before.len() - start..before.len() + end))
    }

    /// Annotations on the lines under a rule. Each goes to the nearest category.
    fn columns(&mut self, error: Span) -> Option<Rewording> {
        let above = |line: &Span| self.line(Span { start: line.start.checked_sub(1)?, ..*line });
        let is_rule = |line: &Span| head::kind(self.text(*line).trim_start(), None) == Kind::Rule;
        let rule = std::iter::successors(self.line(error), above).take(MOST_ROWS).find(is_rule)?;
        let text = self.text(rule).trim_end_matches([' ', '\t', '.']).to_owned();
        let daughters = daughters(&text);
        if text.contains(':') || daughters.is_empty() {
            return None;
        }
        let centre = |line: &str, part: Range<usize>| {
            [part.start, part.end]
                .map(|at| line.char_indices().take_while(|it| it.0 < at).count())
                .iter()
                .sum()
        };
        let centres: Vec<usize> = daughters.iter().map(|daughter| centre(&text, daughter.clone())).collect();
        let (mut annotations, mut row) = (vec![String::new(); daughters.len()], rule);
        for _ in 0..MOST_ROWS {
            let Some(next) = self.line(Span { start: row.end + 1, ..row }) else { break };
            let line = self.text(next).trim_end_matches([' ', '\t', '.']).to_owned();
            let Ok(schemata) = self.build(next.part(0..line.len()), |builder| builder.as_schemata()) else {
                break;
            };
            if !line.contains(ARROWS) {
                break;
            }
            for (index, schema) in schemata.iter().enumerate() {
                let part = (schema.span.start - next.start) as usize..(schema.span.end - next.start) as usize;
                let own: usize = centre(&line, part);
                let nearest = (0..centres.len()).min_by_key(|&it| centres[it].abs_diff(own))?;
                let daughter = if schemata.len() == daughters.len() { index } else { nearest };
                annotations[daughter] += &format!(" {}", self.text(schema.span));
            }
            row = next;
        }
        let (mut written, mut from) = (String::new(), 0);
        for (daughter, schemata) in daughters.iter().zip(&annotations).filter(|(_, it)| !it.is_empty()) {
            let is_closed =
                text[daughter.end..].trim_start().chars().next().is_none_or(|c| ")]}|".contains(c));
            written +=
                &format!("{}:{schemata}{}", &text[from..daughter.end], if is_closed { "" } else { ";" });
            from = daughter.end;
        }
        let reason = "schemata stand after their category and a colon, not under it";
        (from > 0).then(|| (reason, tidy(&format!("{written}{}.", &text[from..]))))
    }

    /// `↑|PRED` and `↑|{PRED, SUBJ}`, if the statement is sound once they have backslashes.
    fn restriction(&mut self, span: Span, error: Span) -> Option<Rewording> {
        let (text, line) = (self.text(span), self.line(error)?);
        let row = text
            .bytes()
            .take(line.start.saturating_sub(span.start) as usize)
            .filter(|&it| it == b'\n')
            .count();
        let mut parts = text.split('|');
        let (mut written, mut is_restricted) = (parts.next()?.to_owned(), false);
        for part in parts {
            let bare = part.trim_start_matches([' ', '_']);
            let (names, rest) = match bare.strip_prefix('{') {
                Some(inside) => inside.split_once('}').unwrap_or(("", part)),
                None => bare.split_at(bare.find(|c| !is_in_name(c)).unwrap_or(bare.len())),
            };
            let follows = is_restricted || written.trim_end().ends_with(ARROWS) || written.ends_with(')');
            if follows && !names.is_empty() && names.chars().all(|c| is_in_name(c) || ", ".contains(c)) {
                written.truncate(written.trim_end().len());
                written.extend(names.split([',', ' ']).filter(|it| !it.is_empty()).flat_map(|it| ["\\", it]));
                written += rest;
                is_restricted = rest.is_empty();
            } else {
                written.extend(["|", part]);
                is_restricted = false;
            }
        }
        if written == text {
            return None;
        }
        let mut builder = Builder::new(written.trim_end(), span, &mut self.names, &self.limits, false);
        builder.statement(head::kind(&written, None), None).ok()?;
        let line = tidy((written.trim_end().to_owned() + ".").lines().nth(row)?);
        Some(("restriction is written with a backslash before each attribute", line))
    }
}

/// What is wrong, and the line as it should be.
type Rewording = (&'static str, String);

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || "_-'’′".contains(c)
}

fn tidy(line: &str) -> String {
    line.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Where the categories of a rule's right side are, each with its mark of repetition.
fn daughters(rule: &str) -> Vec<Range<usize>> {
    let mut at = rule.len() - rule.trim_start().len() + head::first_word(rule.trim_start()).len();
    let mut found = Vec::new();
    while let Some(skipped) = rule[at..].find(char::is_alphanumeric) {
        let after = rule[at + skipped..].trim_start_matches(|c| is_in_name(c) || "*+\"".contains(c));
        found.push(at + skipped..rule.len() - after.len());
        at = rule.len() - after.len();
    }
    found
}

/// `(12) S → NP VP.`, also with `(12a)`, `(12) a.`, `12.` or `b.`
fn numbered(line: &str) -> Option<Rewording> {
    let is_label = |word: &str| {
        let inside =
            word.strip_prefix('(').and_then(|it| it.strip_suffix(')')).or(word.strip_suffix(['.', ')']));
        inside.is_some_and(|it| {
            it.starts_with(|c: char| c.is_ascii_digit())
                && it.chars().all(|c| c.is_alphanumeric() || c == '.')
                || it.len() == 1 && it.starts_with(|c: char| c.is_ascii_lowercase())
        })
    };
    let line = tidy(line).replace("( ", "(").replace(" )", ")");
    let words: Vec<&str> = line.split(' ').collect();
    let (label, rest) = words.split_at(words.iter().take_while(|word| is_label(word)).count());
    let reason = "an example's number belongs in a comment";
    (!label.is_empty())
        .then(|| (reason, format!("{} // {}", rest.join(" "), label.join(" ")).trim().to_owned()))
}

/// `kitab=ko: N.`
fn clitic(line: &str) -> Option<Rewording> {
    let (headword, rest) = line.split_once(':')?;
    let headword = headword.trim_end();
    let is_word = headword.contains('=') && !headword.contains([' ', '(', '"']) && !rest.starts_with(':');
    is_word.then(|| ("a headword with `=` needs quotes", tidy(&format!("\"{headword}\":{rest}"))))
}

/// `girl N (↑ NUM)=SG`
fn bare_entry(line: &str) -> Option<Rewording> {
    let line = tidy(line);
    let (headword, rest) = line.split_once(' ')?;
    let (category, schemata) = rest.split_once(' ')?;
    let is_entry = [headword, category]
        .iter()
        .all(|word| word.starts_with(char::is_alphabetic) && word.chars().all(is_in_name))
        && schemata.strip_prefix('(').is_some_and(|rest| rest.trim_start().starts_with(ARROWS));
    is_entry
        .then(|| ("a colon follows the headword of an entry", format!("{headword}: {category}, {schemata}")))
}
