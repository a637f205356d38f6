//! The file system as a grammar sees it: files held in memory stand before those on disk.

use lfg_text::TextError;
use rustc_hash::FxHashMap;
use std::io::{ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// Every file of a grammar is found and read through this, so that editors and browsers can supply it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Disk {
    held: FxHashMap<PathBuf, Arc<[u8]>>,
}

impl Disk {
    pub fn hold(&mut self, path: &Path, bytes: Arc<[u8]>) {
        self.held.insert(identity(path), bytes);
    }

    fn held(&self, path: &Path) -> Option<&[u8]> {
        if self.held.is_empty() { None } else { self.held.get(&identity(path)).map(|bytes| &**bytes) }
    }

    pub fn exists(&self, path: &Path) -> bool {
        self.held(path).is_some() || path.exists()
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>, TextError> {
        match self.held(path) {
            Some(bytes) => Ok(bytes.to_vec()),
            // A browser has no other files.
            None if cfg!(target_family = "wasm") => Err(TextError::Io(ErrorKind::NotFound.into())),
            None => lfg_text::read_bytes(path),
        }
    }

    /// At most `length` bytes from the start of an ordinary file.
    pub fn start(&self, path: &Path, length: usize) -> Option<Vec<u8>> {
        if let Some(bytes) = self.held(path) {
            return Some(bytes[..length.min(bytes.len())].to_vec());
        }
        let (file, mut start) = (path.is_file().then(|| std::fs::File::open(path))?.ok()?, Vec::new());
        file.take(length as u64).read_to_end(&mut start).ok().map(|_| start)
    }
}

#[cfg(feature = "editor")]
impl Disk {
    pub fn release(&mut self, path: &Path) {
        self.held.remove(&identity(path));
    }

    /// The files in a folder, in order.
    pub fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let saved = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let held = self.held.keys().filter(|path| path.parent() == Some(folder)).cloned();
        let all: std::collections::BTreeSet<_> = saved.filter(|path| path.is_file()).chain(held).collect();
        all.into_iter().collect()
    }
}

/// A path that is the same for all the names of a file, whether or not it is on disk.
pub(crate) fn identity(path: &Path) -> PathBuf {
    let mut found = PathBuf::new();
    for part in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if found.file_name().is_some() => drop(found.pop()),
            _ => {
                found.push(part);
                found = found.canonicalize().unwrap_or(found);
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use crate::Loader;

    #[test]
    fn held_files_stand_before_the_disk() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        std::fs::write(path("main.lfg"), "include \"new/../words.lfg\". include \"new/more.lfg\". S → N.")
            .unwrap();
        std::fs::write(path("words.lfg"), "saved: N.").unwrap();
        let loader = Loader::new().file(path("words.lfg"), "typed: N.").file(path("new/more.lfg"), "new: N.");
        let grammar = loader.load(path("main.lfg")).unwrap();
        assert_eq!(["saved", "typed", "new"].map(|word| grammar.entries(word).len()), [0, 1, 1]);
    }
}
