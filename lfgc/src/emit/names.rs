//! Rust identifiers for a grammar's names.

use proc_macro2::{Ident, Span};
use rustc_hash::FxHashSet;
use std::fmt::Write;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A distinct constant's name for each name. One that is already such a name keeps it.
pub(super) fn constants(names: &[&str]) -> Vec<String> {
    let spelt: Vec<String> = names.iter().map(|name| constant(name)).collect();
    let mut taken: FxHashSet<String> =
        spelt.iter().zip(names).filter(|(new, old)| new == *old).map(|pair| pair.0.clone()).collect();
    let distinct = |(index, (new, old)): (usize, (String, &&str))| {
        let mut candidate = new.clone();
        // The index is a last resort, so that many names of one spelling take no quadratic time.
        let mut suffixes = (2..10).chain(index + 10..);
        while new != *old && !taken.insert(candidate.clone()) {
            candidate = format!("{new}_{}", suffixes.next().unwrap_or_default());
        }
        candidate
    };
    spelt.into_iter().zip(names).enumerate().map(distinct).collect()
}

/// In ASCII, since lints on other identifiers cannot be turned off for one module.
fn constant(name: &str) -> String {
    let mut spelt = String::new();
    for c in name.nfd().filter(|&c| !is_combining_mark(c)) {
        match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' => spelt.push(c.to_ascii_uppercase()),
            '\'' => spelt.push_str("_BAR_"),
            '+' => spelt.push_str("_PLUS_"),
            '-' if spelt.is_empty() => spelt.push_str("MINUS_"),
            _ if c.is_alphanumeric() => drop(write!(spelt, "_U{:04X}_", u32::from(c))),
            _ => spelt.push('_'),
        }
    }
    let joined = spelt.split('_').filter(|part| !part.is_empty()).collect::<Vec<&str>>().join("_");
    if joined.starts_with(|c: char| c.is_ascii_alphabetic()) { joined } else { format!("N{joined}") }
}

pub(super) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

#[cfg(test)]
mod tests {
    use super::constants;

    #[test]
    fn awkward_names_become_distinct_constants() {
        let names = ["n", "N", "N'", "N-bar", "N_bar", "Self", "été", "海", "3", "+", "-", "VP[fin]", "_"];
        let expected = [
            "N_2", "N", "N_BAR", "N_BAR_2", "N_BAR_3", "SELF", "ETE", "U6D77", "N3", "PLUS", "MINUS",
            "VP_FIN", "N_3",
        ];
        assert_eq!(constants(&names), expected);
    }
}
