//! Saying why a statement cannot be read, in the words of someone who writes grammars.

use super::build::Rule;
use super::head::{self, KEYWORDS, Kind};
use super::{Reader, SectionKind, spelling};
use crate::diagnostic::{Problem, Span, did_you_mean, quote};

impl Reader<'_> {
    pub fn missing_period(&mut self, statement: Span) {
        let length = self.text(statement).trim_ascii_end().len();
        let message = "a period is missing at the end of this statement";
        self.problems.push(Problem::error(statement.part(length..length), message));
    }

    /// Reports `problem`, unless its cause is a missing period: then the rest is read on its own.
    pub(super) fn recover(&mut self, mut span: Span, section: Option<SectionKind>, mut problem: Problem) {
        loop {
            if head::kind(self.text(span), section) == Kind::Definition {
                let name = spelling::name(head::first_word(self.text(span))).into_owned();
                self.broken.insert(self.names.intern(&name));
            }
            let Some(next) = self.next_statement(span, section, problem.span.start) else {
                let problem = self.reworded(span, problem);
                return self.problems.push(problem);
            };
            self.missing_period(Span { end: next, ..span });
            span.start = next;
            // Only errors are wanted now, and a file without any periods must not take quadratic time.
            let window = self.text(span).match_indices('\n').nth(200);
            let end = window.map_or(span.end, |(length, _)| span.start + length as u32);
            match self.attempt(Span { end, ..span }, section) {
                Err(later) if end == span.end || later.span.start + 100 < end => problem = later,
                _ => {
                    let name = spelling::name(head::first_word(self.text(span))).into_owned();
                    self.broken.insert(self.names.intern(&name));
                    return;
                }
            }
        }
    }

    /// The start of a line at or just before an error, where a whole statement has ended and another begins.
    fn next_statement(&mut self, span: Span, section: Option<SectionKind>, error: u32) -> Option<u32> {
        let text = self.text(span);
        let error = text.floor_char_boundary(error.saturating_sub(span.start) as usize);
        let starts = text[..error].rmatch_indices('\n').take(3).filter_map(|(at, _)| {
            let line = text[at + 1..].split('\n').next()?;
            let words = line.trim_ascii_start();
            head::starts_statement(words, section)
                .then(|| span.start + (at + 1 + line.len() - words.len()) as u32)
        });
        let starts: Vec<u32> = starts.collect();
        starts.into_iter().rev().find(|&end| self.attempt(Span { end, ..span }, section).is_ok())
    }
}

/// The error for a statement that is of no known kind.
pub(super) fn unknown_statement(text: &str, span: Span) -> Problem {
    let word = head::first_word(text);
    let after = text[word.len()..].trim_start();
    let hint = did_you_mean(word, KEYWORDS);
    let message = if text.is_empty() {
        "this period ends no statement; a headword with a period needs quotes, as in `\".\": PUNCT.`".into()
    } else if text.starts_with('#') || text.starts_with('%') {
        "a comment starts with `//`".into()
    } else if !hint.is_empty() {
        format!("no statement starts with {}{hint}", quote(word))
    } else if after
        .split_once(':')
        .is_some_and(|(_, entry)| entry.trim_start().starts_with(char::is_alphabetic))
    {
        "a headword that is not a plain name needs quotes, as in `\"how many\": DET.`".into()
    } else if after.contains("(1.0)")
        || after.split_whitespace().take(2).any(|word| word == "*" || word == "XLE")
    {
        "this is XLE's notation, but the file does not start with a section header such as \
         `DEMO ENGLISH CONFIG (1.0)`; a native entry is written `girl: N, (↑ NUM)=SG.`"
            .into()
    } else {
        format!("after {}, expected `→` for a rule, `:` for an entry or `=` for a template", quote(word))
    };
    Problem::error(span.part(0..word.len()), message)
}

/// The error for a name that stands where a schema should.
pub(crate) fn stray_name(name: &str, in_rule: bool) -> String {
    let (is_membership, name) = (matches!(name, "ε" | "ϵ" | "є" | "in"), quote(name));
    if is_membership {
        format!("{name} is not a schema; membership is written `∈` or `$`")
    } else if in_rule {
        format!("{name} is not a schema; if it is the next daughter, end the schemata before it with `;`")
    } else {
        format!("{name} is not a schema; a template is called with `@`, and subentries are separated by `;`")
    }
}

/// The error for `text`, which pest could read as far as `at`, where it wanted one of `expected`.
pub(super) fn unexpected(text: &str, span: Span, start: Rule, at: usize, expected: &[Rule]) -> Problem {
    let at = text.len() - text[at..].trim_ascii_start().len();
    let (before, rest) = (text[..at].trim_ascii_end(), &text[at..]);
    let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
    let token = &rest[..rest.ceil_char_boundary(word.max(1))];
    let here = span.part(at..at + token.len());
    let wants = |rule| expected.contains(&rule);
    let line = rest.split('\n').next().unwrap_or(rest);

    if token.starts_with(spelling::opens_string) && line.matches(spelling::opens_string).count() == 1 {
        return Problem::error(here, "this quoted word is not closed on its line");
    }
    if wants(Rule::glue_atom) || wants(Rule::glue_type) || wants(Rule::formula) || wants(Rule::glue_symbol) {
        let message = "a Glue premise is a meaning and a formula in which each resource has a type, as in \
                       `:$ sleep : (s::(^ SUBJ)_e -o s::^_t)`";
        return Problem::error(here, message);
    }
    if let Some(problem) = open_form(text, span, at).or_else(|| brackets(text, span, at)) {
        return problem;
    }
    let found = if rest.is_empty() { "the end of the statement".into() } else { quote(token) };
    let last_word = before.rsplit(|c: char| !c.is_alphanumeric() && !"_-'".contains(c)).next().unwrap_or("");
    let message = if before.ends_with(['⇑', '⇓']) || token.starts_with(['⇑', '⇓']) || rest.starts_with("^^")
    {
        "a controller or controllee needs a subscript, as in `⇓[NP in S]` and `⇑[NP]`; the link is `⇑=⇓`"
            .into()
    } else if token == ":" && !last_word.is_empty() && wants(Rule::equals) {
        let span = span.part(before.len() - last_word.len()..before.len());
        return Problem::error(span, stray_name(last_word, start == Rule::rule_statement));
    } else if token == "=" && before.ends_with(['=', '!']) {
        "an equation is written with `=`, `=c`, `=w` or `≠` (`~=`)".into()
    } else if start == Rule::native_entry && before.ends_with(':') {
        format!("expected a category, as in `girl: N, (↑ NUM)=SG.`, but found {found}")
    } else if wants(Rule::step) && matches!(token, "?" | "\\" | "~" | "&" | "#" | "/") {
        format!("{found} is not supported in a path; list the attributes, as in `(↑ {{COMP | XCOMP}}* OBJ)`")
    } else if start == Rule::native_entry && before.ends_with(';') {
        "a category starts the next subentry after `;`; schemata follow a comma, as in `N, (↑ NUM)=SG`".into()
    } else if before.is_empty() && (rest.starts_with('>') || rest.starts_with("=>")) {
        "the arrow of a rule is written `→` or `-->`".into()
    } else if token.starts_with(spelling::is_quote) && wants(Rule::item) {
        "a literal word takes double quotes, as in `\"to\"`; semantic forms follow a colon".into()
    } else if token.starts_with(['∪', '∩', '⊂']) {
        format!("{found} is not supported; for a union, write `⊆` for each part, as in `(↓ PERS) ⊆ (↑ PERS)`")
    } else if token.starts_with(['∨', '∧']) {
        format!("{found} is not used: adjacent schemata are conjoined, and a disjunction is `{{ p | q }}`")
    } else if start == Rule::native_entry && text.starts_with(spelling::opens_string) && wants(Rule::colon) {
        "a quoted headword is followed by `:`; a comment starts with `//`".into()
    } else if token == "|" {
        "`|` separates alternatives only inside braces, as in `{ A | B }`".into()
    } else if token.starts_with(['↑', '↓', '^', '!']) && wants(Rule::item) {
        format!("{found} can stand only in schemata, which follow a colon, as in `NP: (↑ SUBJ)=↓;`")
    } else if wants(Rule::item) && rest.is_empty() && before.ends_with(['→', '>']) {
        "this rule has no right side; the empty string is written `e`".into()
    } else {
        format!("expected {}, but found {found}", describe(expected))
    };
    Problem::error(here, message)
}

fn describe(expected: &[Rule]) -> String {
    use Rule::*;
    const PHRASES: [(&[Rule], &str); 13] = [
        (&[arrow], "an arrow (`→` or `-->`)"),
        (&[morphcode], "the morphcode `*` or `XLE`"),
        (&[number], "a number"),
        (&[right, sequence, item, branch], "a category"),
        (&[schema, schemata], "a schema such as `(↑ NUM)=SG`"),
        (&[term], "a value or a designator"),
        (&[step], "an attribute"),
        (&[form_name], "the name of the semantic form"),
        (&[bare_name, thematic, nonthematic], "an argument such as `(↑ SUBJ)`"),
        (&[argument], "an argument"),
        (&[category, native_sub, xle_sub], "a category"),
        (&[colon], "`:`"),
        (&[equals], "`=`"),
    ];
    let phrase = PHRASES.iter().find(|(rules, _)| rules.iter().any(|rule| expected.contains(rule)));
    match phrase {
        Some((_, phrase)) if expected.contains(&EOI) => format!("{phrase} or the final period"),
        Some((_, phrase)) => (*phrase).into(),
        None if expected.contains(&EOI) => "the final period".into(),
        None if expected.contains(&target) || expected.contains(&atoms) => "`-> $ {…}` or `-> << […]`".into(),
        None => "a name".into(),
    }
}

/// A semantic form that is still open at `at`, or that closed before its `>`.
fn open_form(text: &str, span: Span, at: usize) -> Option<Problem> {
    let opens = |&(at, _): &(usize, &str)| text[..at].trim_end_matches([' ', 'c']).ends_with('=');
    let (open, mark) = text[..at].rmatch_indices(spelling::is_quote).next().filter(opens)?;
    let inside = &text[open + mark.len()..at];
    let unclosed = inside.contains(['<', '⟨']) && !inside.contains(['>', '⟩']);
    if inside.matches('(').count() != inside.matches(')').count() || inside.trim().is_empty() {
        return None;
    }
    let message = if unclosed {
        "this semantic form lacks the `>` after its arguments"
    } else {
        "this semantic form lacks its closing `'`"
    };
    Some(Problem::error(span.part(open..at), message))
}

/// The first bracket without a partner, if it is before the error at `at` or is the error.
fn brackets(text: &str, span: Span, at: usize) -> Option<Problem> {
    let (mut open, mut quoted, mut bytes) = (Vec::new(), false, text.bytes().enumerate());
    let partner = |bracket: u8| char::from(if bracket == b'(' { b')' } else { bracket + 2 });
    let never_closed = |(start, bracket): (usize, u8)| {
        let message = format!("this `{}` is never closed by `{}`", char::from(bracket), partner(bracket));
        Problem::error(span.part(start..start + 1), message)
    };
    while let Some((index, byte)) = bytes.next() {
        match byte {
            b'`' => _ = bytes.next(),
            b'"' => quoted = !quoted,
            b'(' | b'[' | b'{' if !quoted => open.push((index, byte)),
            b')' | b']' | b'}' if !quoted => {
                let here = span.part(index..index + 1);
                match open.pop() {
                    Some((_, bracket)) if partner(bracket) == char::from(byte) => {}
                    Some(first) if first.0 <= at => {
                        return Some(never_closed(first).note(here, "this bracket is of another kind"));
                    }
                    None if index <= at => {
                        let message = format!("this `{}` closes no bracket", char::from(byte));
                        return Some(Problem::error(here, message));
                    }
                    _ => return None,
                }
            }
            _ => {}
        }
    }
    open.into_iter().rfind(|&(start, _)| start <= at).map(never_closed)
}
