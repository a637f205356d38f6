//! Folding the repeats of one kind of warning into a count.

use super::{Diagnostic, Severity};
use rustc_hash::FxHashMap;

/// How many warnings of one kind are shown, and how many of the others are named.
const SHOWN: usize = 3;
const NAMED: usize = 5;

/// A message without its names, numbers and advice.
fn kind(message: &str) -> Vec<&str> {
    let unquoted = message.split('`').step_by(2).flat_map(str::split_whitespace);
    let words = unquoted.take_while(|word| !word.contains(';'));
    words.filter(|word| word.bytes().all(|byte| byte.is_ascii_lowercase())).collect()
}

/// Keeps the first few warnings of each kind, the last of which counts the rest, and every error.
pub(crate) fn fold(all: &[Diagnostic]) -> Vec<Diagnostic> {
    let mut kinds: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (index, warning) in all.iter().enumerate().filter(|(_, it)| it.severity() == Severity::Warning) {
        kinds.entry(kind(warning.message())).or_default().push(index);
    }
    let mut kept: Vec<_> = all.iter().cloned().map(Some).collect();
    // A count of one would be no shorter than the warning.
    for same in kinds.values().filter(|same| same.len() > SHOWN + 1) {
        let (rest, mut names) = (&same[SHOWN..], Vec::new());
        for &index in rest {
            kept[index] = None;
            let name = all[index].message().split('`').nth(1).map(|name| format!("`{name}`"));
            names.extend(name.filter(|name| names.len() <= NAMED && !names.contains(name)));
        }
        if names.len() > NAMED {
            names[NAMED] = "…".into();
        }
        let names = if names.is_empty() { String::new() } else { format!(", for {}", names.join(", ")) };
        if let Some(last) = &mut kept[same[SHOWN - 1]] {
            last.append(&format!(
                " ({} more of this kind{names}; `lfgc check --all` lists them)",
                rest.len()
            ));
        }
    }
    kept.into_iter().flatten().collect()
}
