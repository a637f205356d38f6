//! Telling what a statement is from its first words, without parsing it.

use super::SectionKind;
use super::spelling::{closes_string, opens_string};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Rule,
    Entry,
    Definition,
    Declaration,
    Feature,
}

/// The first words of native declarations.
pub(crate) const KEYWORDS: [&str; 16] = [
    "start",
    "governable",
    "crossing",
    "include",
    "inflect",
    "nondistributive",
    "nondistributives",
    "ranking",
    "generation",
    "fallback",
    "tokenizer",
    "analyser",
    "analyzer",
    "type",
    "conventions",
    "discourse",
];

pub(super) fn kind(text: &str, section: Option<SectionKind>) -> Kind {
    match section {
        Some(SectionKind::Config | SectionKind::Morphology) => Kind::Declaration,
        Some(SectionKind::Lexicon) => Kind::Entry,
        Some(SectionKind::Features) => Kind::Feature,
        Some(SectionKind::Templates) => Kind::Definition,
        Some(SectionKind::Rules) if by_sign(text) == Some(Kind::Definition) => Kind::Definition,
        Some(SectionKind::Rules) => Kind::Rule,
        None => by_sign(text).unwrap_or(Kind::Declaration),
    }
}

/// The kind that the sign after the first word tells.
fn by_sign(text: &str) -> Option<Kind> {
    if text.starts_with(opens_string) {
        return Some(Kind::Entry);
    }
    let word = first_word(text);
    let mut rest = text[word.len()..].trim_ascii_start();
    if rest.starts_with('≡') || !rest.starts_with(':') && word.contains('≡') {
        return Some(Kind::Definition);
    }
    for (open, close) in [('[', ']'), ('(', ')')] {
        if rest.starts_with(open) {
            rest = rest[rest.find(close)? + 1..].trim_ascii_start();
        }
    }
    match rest.as_bytes().first()? {
        b':' => Some(Kind::Entry),
        b'=' => Some(Kind::Definition),
        _ if rest.starts_with('≡') => Some(Kind::Definition),
        _ => is_arrow(rest).then_some(Kind::Rule),
    }
}

fn is_arrow(text: &str) -> bool {
    let shaft = text.trim_start_matches(['-', '–', '—', '−']);
    text.starts_with(['→', '⟶', '➔', '➜', '➝', '➞', '\u{f0ae}', '\u{f0e0}', '\u{1f86a}'])
        || shaft.len() < text.len() && shaft.starts_with('>')
}

pub(super) fn first_word(text: &str) -> &str {
    &text[..text.len() - after_word(text).len()]
}

/// The length of the headword that `text` starts with, which may hold full-width punctuation; or 0.
pub(super) fn headword_length(text: &str) -> usize {
    let text = &text[..text.floor_char_boundary(1_000)];
    let first = text.ceil_char_boundary(1);
    if after_word(text).trim_ascii_start().starts_with(':') {
        first_word(text).len()
    } else if text[first..].trim_start().starts_with('：') {
        first
    } else {
        0
    }
}

fn after_word(text: &str) -> &str {
    let bytes = text.as_bytes();
    let mut at = 0;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b' ' | b'\n' | b'\t' | b':' | b'=' | b'(' | b'[' => break,
            b'-' if bytes[at..].starts_with(b"->") || bytes[at..].starts_with(b"-->") => break,
            0xe2 | 0xef | 0xf0 if is_arrow(&text[at..text.ceil_char_boundary(at + 7)]) => break,
            b'`' => at += 2,
            _ => at += 1,
        }
    }
    &text[text.ceil_char_boundary(at)..]
}

/// Whether a line looks more like the start of a statement than like the middle of one.
pub(super) fn starts_statement(line: &str, section: Option<SectionKind>) -> bool {
    let mut words = line.split_ascii_whitespace();
    let after_head = match line.chars().next() {
        Some(open) if opens_string(open) => {
            line[open.len_utf8()..].split_once(|c| closes_string(open, c)).map_or("", |(_, after)| after)
        }
        Some(c) if section == Some(SectionKind::Lexicon) || c.is_alphanumeric() || "_+-".contains(c) => {
            after_word(line)
        }
        _ => return false,
    };
    match section {
        Some(SectionKind::Lexicon) => {
            let is_code = |word: &str| word.starts_with('*') || word.starts_with("XLE");
            words.nth(1).is_some_and(|category| category.ends_with('*') || words.next().is_some_and(is_code))
        }
        Some(SectionKind::Features) => true,
        _ => match by_sign(line) {
            Some(Kind::Entry) => {
                let after_colon = after_head.trim_start().trim_start_matches(':').trim_start();
                section.is_none() && after_colon.starts_with(char::is_alphabetic)
            }
            Some(_) => true,
            None => section.is_none() && KEYWORDS.contains(&first_word(line)),
        },
    }
}
