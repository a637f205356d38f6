//! The spellings that word processors and escapes give to one and the same name.

use std::borrow::Cow;

/// White space, and characters that show as nothing.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// A single quote, which may also be a prime or an apostrophe.
pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '\'' | '‘' | '’' | '‚' | '‛' | '′' | '＇')
}

pub(crate) fn opens_string(c: char) -> bool {
    matches!(c, '"' | '“' | '„' | '”')
}

/// Curly quotes are plain text between straight ones.
pub(crate) fn closes_string(open: char, c: char) -> bool {
    c == '"' || open != '"' && matches!(c, '”' | '“')
}

/// Full-width punctuation, each with as many bytes of ASCII. A sign that can end a schema keeps its end.
const FULL_WIDTH: [(&str, &str); 27] = [
    ("－－＞", "-->      "),
    ("－＞", "->    "),
    ("＝＞", "=>    "),
    ("～＝", "~=    "),
    ("：：", "::    "),
    ("＜＜", "<<    "),
    ("＞＞", ">>    "),
    ("（", "(  "),
    ("）", "  )"),
    ("［", "[  "),
    ("］", "  ]"),
    ("｛", "{  "),
    ("｝", "  }"),
    ("＜", "  <"),
    ("＞", "  >"),
    ("：", ":  "),
    ("；", "  ;"),
    ("，", ",  "),
    ("、", ",  "),
    ("＝", "  ="),
    ("｜", "|  "),
    ("＊", "  *"),
    ("＋", "  +"),
    ("＠", "@  "),
    ("～", "~  "),
    ("！", "  !"),
    ("＄", "  $"),
];

/// The full-width punctuation that `text` starts with, in ASCII of the same length.
pub(super) fn narrow(text: &str) -> Option<&'static str> {
    FULL_WIDTH.iter().find(|(wide, _)| text.starts_with(wide)).map(|&(_, narrow)| narrow)
}

/// A name without its backquotes, and with plain hyphens and primes.
pub(crate) fn name(written: &str) -> Cow<'_, str> {
    if !written.bytes().any(|byte| matches!(byte, b'`' | 0xe2)) {
        return written.into();
    }
    let (mut name, mut chars) = (String::new(), written.chars());
    while let Some(c) = chars.next() {
        match c {
            '`' => name.push(chars.next().unwrap_or('`')),
            '\u{2010}'..='\u{2014}' | '−' => name.push('-'),
            '’' | '′' => name.push('\''),
            '″' => name.push_str("''"),
            _ => name.push(c),
        }
    }
    name.into()
}

/// A headword of one character is punctuation, and is meant as it stands.
pub(crate) fn headword(written: &str) -> Cow<'_, str> {
    if written.chars().nth(1).is_none() { written.into() } else { name(written) }
}

/// The text between double quotes. `\"` is a quote and `\\` a backslash.
pub(super) fn unquoted(written: &str) -> Cow<'_, str> {
    let mut chars = written.chars();
    chars.next();
    chars.next_back();
    if !chars.as_str().contains('\\') {
        return chars.as_str().into();
    }
    let (mut text, mut chars) = (String::new(), chars.peekable());
    while let Some(c) = chars.next() {
        text.push(chars.next_if(|&next| c == '\\' && matches!(next, '\\' | '"')).unwrap_or(c));
    }
    text.into()
}

/// A quoted headword or literal, with straight apostrophes and single plain spaces.
pub(crate) fn word(written: &str) -> Cow<'_, str> {
    let text = unquoted(written);
    let unusual = |c: char| c == '’' || is_blank(c);
    if text.chars().nth(1).is_none() || !text.contains(unusual) {
        return text;
    }
    let parts: Vec<&str> = text.split(is_blank).filter(|part| !part.is_empty()).collect();
    parts.join(" ").replace('’', "'").into()
}
