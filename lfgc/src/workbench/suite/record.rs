//! Writing counts back into a suite's file.

use super::item::{Item, Notation};
use super::{Count, SuiteError, native, xle};
use std::path::Path;

/// A count to be written for an item.
#[derive(Clone, Copy, Debug)]
pub struct Recount {
    line: u64,
    notation: Notation,
    count: Count,
}

impl Recount {
    /// The count for the line on which the item has its own.
    pub fn new(item: &Item, count: Count) -> Self {
        Recount { line: item.count_line, notation: item.notation, count }
    }
}

/// Writes counts, given in the file's order, and returns how many lines changed. Every other byte stays.
pub fn record(path: &Path, recounts: &[Recount]) -> Result<usize, SuiteError> {
    let failed = |error| SuiteError::new(&path.display().to_string(), None, error);
    let (mut recounts, mut changed) = (recounts.iter().peekable(), 0);
    let bytes = lfg_text::edit_lines(&lfg_text::read_bytes(path).map_err(failed)?, |number, line| {
        let recount = recounts.next_if(|recount| recount.line == number)?;
        let new = match recount.notation {
            Notation::Native => native::with_count(line, recount.count),
            Notation::Xle => xle::with_count(line, recount.count),
        };
        changed += usize::from(new != line);
        Some(new)
    })
    .map_err(failed)?;
    if changed > 0 {
        lfg_text::write_atomically(path, &bytes).map_err(|error| failed(error.into()))?;
    }
    Ok(changed)
}
