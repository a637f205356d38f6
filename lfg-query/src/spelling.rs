//! Which spellings count as one, and how a name is written in SQL.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// What a name keeps whatever its letter case, its accents and the marks between its words.
pub(crate) fn fold(name: &str) -> String {
    if name.is_ascii() {
        return name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
    }
    without_accents(name).chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(crate) fn without_accents(name: &str) -> String {
    let is_accent = |c: char| is_combining_mark(c) && c < '\u{370}';
    name.nfd().filter(|&c| !is_accent(c)).nfc().collect()
}

/// A table or column as an SQL identifier.
pub(crate) fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
