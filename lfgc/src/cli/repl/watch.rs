//! Noticing that a grammar's files have changed.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// `None` for a file that is missing.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Default)]
pub struct Watch {
    files: BTreeMap<PathBuf, Stamp>,
}

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

impl Watch {
    pub fn has_changed(&self) -> bool {
        self.files.iter().any(|(path, seen)| stamp(path) != *seen)
    }

    /// Notes the files as they are. This comes before reading them, so that no edit falls in between.
    pub fn look(&mut self) {
        self.files.iter_mut().for_each(|(path, seen)| *seen = stamp(path));
    }

    /// Watches these files and no others.
    pub fn follow(&mut self, files: Vec<PathBuf>) {
        self.files.retain(|path, _| files.contains(path));
        for path in files {
            self.files.entry(path).or_insert_with_key(|path| stamp(path));
        }
    }
}
