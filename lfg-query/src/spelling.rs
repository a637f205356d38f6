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

/// What a name keeps whatever its letter case, its spacing and a final period. Names with one key are one name.
pub(crate) fn key(name: &str) -> String {
    let mut key = String::with_capacity(name.len());
    for word in name.trim_end().trim_end_matches('.').split_whitespace() {
        let is_digit = |c: char| c.is_ascii_digit();
        key.extend((key.ends_with(is_digit) && word.starts_with(is_digit)).then_some(' '));
        key.extend(word.nfkc().flat_map(char::to_lowercase));
    }
    key
}

pub(crate) fn is_blank(cell: &str) -> bool {
    cell.trim().is_empty()
}

/// Whether a cell is one of the usual marks for a missing value.
pub(crate) fn is_missing(cell: &str) -> bool {
    // Null is also a surname.
    ["", "n/a", "N/A", "#N/A", "null", "NULL", "\\N", "-", "--", "–", "—", "?"].contains(&cell.trim())
}
