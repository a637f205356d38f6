//! The framing of XLE files: sections between a header and four dashes.

use super::scan::{Piece, Scanner};
use super::spelling::{is_blank, opens_string};
use crate::diagnostic::{Problem, Span, did_you_mean, quote};

#[derive(Debug)]
pub(crate) struct Section {
    pub name: [String; 2],
    pub kind: SectionKind,
    pub header: Span,
    /// Statements, or the lines of a MORPHOLOGY section.
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SectionKind {
    Config,
    Rules,
    Templates,
    Lexicon,
    Features,
    Morphology,
}

const KINDS: [(&str, SectionKind); 6] = [
    ("CONFIG", SectionKind::Config),
    ("RULES", SectionKind::Rules),
    ("TEMPLATES", SectionKind::Templates),
    ("LEXICON", SectionKind::Lexicon),
    ("FEATURES", SectionKind::Features),
    ("MORPHOLOGY", SectionKind::Morphology),
];

impl SectionKind {
    pub fn keyword(self) -> &'static str {
        KINDS.iter().find(|(_, kind)| *kind == self).map_or("", |(keyword, _)| keyword)
    }
}

/// Whether the first text after any comments is a section header.
pub(crate) fn is_xle(text: &str) -> bool {
    let mut scanner = Scanner::new(text, 0, true);
    skip_dashes(&mut scanner);
    header(scanner.rest()).is_some()
}

/// The three words of a header such as `PETS ENGLISH RULES (1.0)`, and its length.
fn header(text: &str) -> Option<([&str; 3], usize)> {
    let open = text.bytes().take(200).position(|byte| matches!(byte, b'(' | b'.' | b'*' | b'"' | b'/'))?;
    let close = open + text[open..].strip_prefix('(')?.bytes().take(12).position(|byte| byte == b')')? + 1;
    let (major, minor) = text[open + 1..close].trim().split_once('.')?;
    if major.parse::<u8>().is_err() || minor.parse::<u8>().is_err() {
        return None;
    }
    let words: Vec<&str> = text[..open].split(is_blank).filter(|word| !word.is_empty()).collect();
    Some((words.try_into().ok()?, close + 1))
}

/// The length of the dashes that end a section. Before a header or the end of the file they may be fewer
/// than four, or the long ones that a word processor makes of them.
fn closing_dashes(text: &str) -> Option<usize> {
    let after = text.trim_start_matches(['-', '–', '—', '−']);
    let ends = || {
        let next = after.trim_start_matches(is_blank);
        next.is_empty() || next.len() < after.len() && header(next).is_some()
    };
    (text.starts_with("----") || after.len() < text.len() && ends()).then_some(text.len() - after.len())
}

fn skip_dashes(scanner: &mut Scanner<'_>) -> bool {
    while scanner.skip_space() {
        if let Some(length) = closing_dashes(scanner.rest()) {
            scanner.at += length;
        } else if !scanner.native_comment() {
            return true;
        }
    }
    false
}

pub(super) fn sections(scanner: &mut Scanner<'_>) -> Vec<Section> {
    let (mut sections, mut lost) = (Vec::new(), false);
    while skip_dashes(scanner) {
        let start = scanner.at;
        let Some(([first, second, keyword], length)) = header(scanner.rest()) else {
            while scanner.at < scanner.text.len() && !scanner.rest().starts_with('\n') {
                if !scanner.comment() {
                    scanner.at += scanner.rest().chars().next().map_or(1, char::len_utf8);
                }
            }
            if !std::mem::replace(&mut lost, true) {
                let message = "this text is outside any section, and is not read; \
                               a section starts with a header such as `DEMO ENGLISH RULES (1.0)`";
                scanner.problems.push(Problem::warning(scanner.piece(start, false).span, message));
            }
            continue;
        };
        scanner.at += length;
        let header = scanner.piece(start, false).span;
        lost = true;
        let Some(&(_, kind)) = KINDS.iter().find(|(known, _)| *known == keyword) else {
            let hint = did_you_mean(keyword, KINDS.map(|(known, _)| known));
            let message = format!("sections of the type {} are not supported{hint}", quote(keyword));
            scanner.problems.push(Problem::error(header, message));
            continue;
        };
        lost = false;
        let pieces = std::iter::from_fn(|| piece(scanner, kind)).collect();
        sections.push(Section { name: [first.into(), second.into()], kind, header, pieces });
    }
    sections
}

fn piece(scanner: &mut Scanner<'_>, kind: SectionKind) -> Option<Piece> {
    loop {
        while scanner.space() {}
        let rest = scanner.rest();
        if kind == SectionKind::Morphology && rest.starts_with('#') {
            scanner.blank(rest.find('\n').unwrap_or(rest.len()));
        } else if kind == SectionKind::Lexicon && rest.starts_with("`\n") {
            let span = Span::new(scanner.file, scanner.at..scanner.at + 1);
            scanner.problems.push(Problem::warning(span, "this backquote escapes nothing, and is skipped"));
            scanner.blank(1);
        } else if kind == SectionKind::Lexicon && is_quote_entry(rest) || !scanner.comment() {
            break;
        }
    }
    let (start, rest) = (scanner.at, scanner.rest());
    if rest.is_empty() || closing_dashes(rest).is_some() || header(rest).is_some() {
        return None;
    }
    Some(match kind {
        SectionKind::Config => field(scanner),
        SectionKind::Morphology => {
            let line = &rest[..rest.find('\n').unwrap_or(rest.len())];
            scanner.at += line.find(['#', '"']).unwrap_or(line.len());
            scanner.piece(start, true)
        }
        SectionKind::Lexicon => {
            headword(scanner);
            scanner.statement(start)
        }
        _ => scanner.statement(start),
    })
}

/// A curly quote that is a headword, and not the start of a pasted comment.
fn is_quote_entry(text: &str) -> bool {
    let mut words = text.split_ascii_whitespace();
    text.starts_with(['“', '”', '„'])
        && words.next().is_some_and(|word| word.chars().nth(1).is_none())
        && words.nth(1).is_some_and(|word| word.starts_with('*') || word.starts_with("XLE"))
}

/// A headword may be any punctuation, so only space or a comment ends it.
fn headword(scanner: &mut Scanner<'_>) {
    let start = scanner.at;
    while let Some(c) = scanner.rest().chars().next() {
        match c {
            '`' => scanner.escape(),
            _ if is_blank(c) && !scanner.is_inside_word() || opens_string(c) && scanner.at > start => break,
            _ => scanner.at += c.len_utf8(),
        }
    }
}

/// A CONFIG field ends at a period that is not inside a file name.
fn field(scanner: &mut Scanner<'_>) -> Piece {
    let start = scanner.at;
    while scanner.skip_space() && !scanner.rest().starts_with("----") {
        let rest = scanner.rest();
        let ends = |after: &str| {
            after.starts_with("----") || after.chars().next().is_none_or(|c| is_blank(c) || opens_string(c))
        };
        if rest.strip_prefix('.').is_some_and(ends) {
            scanner.at += 1;
            return Piece { span: Span::new(scanner.file, start..scanner.at - 1), closed: true };
        }
        match rest.chars().next() {
            Some('`') => scanner.escape(),
            other => scanner.at += other.map_or(1, char::len_utf8),
        }
    }
    scanner.piece(start, false)
}
