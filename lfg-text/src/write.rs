//! Writing files so that a failed run leaves the old one whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Replaces the file at `path` in one step, as a [`Replacement`] does.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut replacement = Replacement::of(path)?;
    replacement.write_all(bytes)?;
    replacement.commit()
}

/// New contents for a file. They take its place on [`Replacement::commit`], and are lost if dropped.
#[derive(Debug)]
pub struct Replacement {
    file: File,
    /// The temporary file and its target.
    paths: Option<(PathBuf, PathBuf)>,
}

impl Replacement {
    /// Follows symbolic links and keeps permissions. A device or pipe is simply written to.
    pub fn of(path: &Path) -> io::Result<Replacement> {
        let old = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            old => Some(old?),
        };
        let target = follow_links(path).filter(|_| old.as_ref().is_none_or(fs::Metadata::is_file));
        let Some(target) = target else {
            return Ok(Replacement { file: OpenOptions::new().append(true).open(path)?, paths: None });
        };
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        let (temporary, file) = create_beside(&target)?;
        let replacement = Replacement { file, paths: Some((temporary, target)) };
        if let Some(old) = old {
            replacement.file.set_permissions(old.permissions())?;
        }
        Ok(replacement)
    }

    /// Appends to the new contents.
    pub fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)
    }

    /// Puts the new contents in the file's place.
    pub fn commit(mut self) -> io::Result<()> {
        if let Some((temporary, target)) = &self.paths {
            self.file.sync_all()?;
            fs::rename(temporary, target)?;
            self.paths = None;
        }
        Ok(())
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        if let Some((temporary, _)) = &self.paths {
            let _ = fs::remove_file(temporary);
        }
    }
}

/// `None` if the links lead to an open descriptor: its file must be written, not replaced.
fn follow_links(path: &Path) -> Option<PathBuf> {
    let mut path = path.to_path_buf();
    // The system has already refused a cycle of links; the bound only guards against a race.
    for _ in 0..64 {
        let folder = path.parent().unwrap_or(Path::new(""));
        let real = folder.canonicalize().unwrap_or_default();
        if real.starts_with("/proc") || real == Path::new("/dev/fd") {
            return None;
        }
        match fs::read_link(&path) {
            Ok(link) => path = folder.join(link),
            Err(_) => break,
        }
    }
    Some(path)
}

fn create_beside(target: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0;
    loop {
        let path = target.with_file_name(format!(".lfgc-{}-{attempt}.tmp", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists && attempt < 1000 => attempt += 1,
            file => return Ok((path, file?)),
        }
    }
}
