//! Reading each file of a grammar once.

use super::Input;
use crate::diagnostic::{Problem, Span, quote};
use crate::disk::{Disk, identity};
use crate::syntax::Reader;
use crate::syntax::ast::Word;
use lfg_text::{Decoded, TextError};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

pub(super) struct Files {
    pub disk: Disk,
    /// The main file's folder.
    folder: PathBuf,
    /// The encoding that an XLE grammar declares.
    encoding: Option<String>,
    by_real_path: FxHashMap<PathBuf, u32>,
}

impl Files {
    /// Reads the main file or text.
    pub fn open(input: Input<'_>, disk: &Disk, reader: &mut Reader<'_>) -> (Files, Option<u32>) {
        let folder = match input {
            Input::File(path) => path.parent().unwrap_or(Path::new("")),
            Input::Text { folder, .. } => folder,
        };
        let mut files = Files {
            disk: disk.clone(),
            folder: folder.into(),
            encoding: None,
            by_real_path: FxHashMap::default(),
        };
        let main = match input {
            Input::Text { text, .. } => add_text(text, "<grammar>", reader),
            Input::File(path) => {
                let read = files.read(path, reader);
                let unreadable = |error| {
                    let file = reader.sources.add(Some(path.into()), files.name(path), String::new());
                    let message = format!("cannot read {}: {error}", path.display());
                    reader.problems.push(Problem::error(Span::new(file, 0..0), message));
                };
                read.map_err(unreadable).ok()
            }
        };
        (files, main)
    }

    /// Where the file is that `written` names, relative to the file in which it is written.
    pub fn locate(&self, written: &Word, reader: &Reader<'_>) -> PathBuf {
        let within = reader.sources.files[written.span.file as usize].path.as_deref();
        within.and_then(Path::parent).unwrap_or(&self.folder).join(&written.text)
    }

    pub fn has_read(&self, path: &Path) -> bool {
        self.known(path).is_some()
    }

    fn known(&self, path: &Path) -> Option<u32> {
        self.by_real_path.get(&identity(path)).copied()
    }

    /// Reads the file at `path`, which `written` asks for, or reports why not.
    pub fn require(&mut self, path: &Path, written: &Word, reader: &mut Reader<'_>) -> Option<u32> {
        let read = self.known(path).map_or_else(|| self.read(path, reader), Ok);
        let unreadable = |error| {
            let message = format!("cannot read {}: {error}", quote(&written.text));
            reader.problems.push(Problem::error(written.span, message));
        };
        read.map_err(unreadable).ok()
    }

    fn read(&mut self, path: &Path, reader: &mut Reader<'_>) -> Result<u32, TextError> {
        let decode = |bytes: &[u8], label: Option<&str>| match label {
            Some(label) => lfg_text::decode_as(bytes, label),
            None => lfg_text::decode(bytes),
        };
        let decoded = self.decode(&self.disk.read(path)?, decode)?;
        let file = self.add(path, decoded.text, reader);
        reader.problems.extend(decoded.note.map(|note| Problem::warning(Span::new(file, 0..0), note)));
        self.by_real_path.insert(identity(path), file);
        Ok(file)
    }

    /// Applies `decode`, with the encoding that is declared if the bytes are not plainly Unicode.
    pub fn decode(
        &self,
        bytes: &[u8],
        decode: fn(&[u8], Option<&str>) -> Result<Decoded, TextError>,
    ) -> Result<Decoded, TextError> {
        match decode(bytes, None) {
            guess @ (Ok(Decoded { note: Some(_), .. }) | Err(TextError::Ambiguous { .. })) => {
                match declared_encoding(&String::from_utf8_lossy(bytes)).or(self.encoding.as_deref()) {
                    Some(label) => decode(bytes, Some(label)),
                    None => guess,
                }
            }
            plain => plain,
        }
    }

    /// Makes a file one of the grammar's sources.
    pub fn add(&self, path: &Path, text: String, reader: &mut Reader<'_>) -> u32 {
        reader.sources.add(Some(path.into()), self.name(path), text)
    }

    /// Files that are read from now on are in this encoding, unless they are plainly Unicode.
    pub fn declare_encoding(&mut self, label: &str) {
        self.encoding = Some(label.into());
    }

    fn name(&self, path: &Path) -> String {
        path.strip_prefix(&self.folder).unwrap_or(path).to_string_lossy().replace('\\', "/")
    }
}

/// A file's own declaration, which has to be found before the file can be decoded.
fn declared_encoding(text: &str) -> Option<&str> {
    let in_editor_line = || text.lines().next()?.split_once("-*-")?.1.split_once("oding:");
    let (_, after) = text.split_once("CHARACTERENCODING").or_else(in_editor_line)?;
    after.trim_start().split(|c: char| !c.is_ascii_alphanumeric() && !matches!(c, '-' | '_')).next()
}

/// Adds text that came from no file.
pub(super) fn add_text(text: &str, name: &str, reader: &mut Reader<'_>) -> Option<u32> {
    match lfg_text::decode(text.as_bytes()) {
        Ok(decoded) => Some(reader.sources.add(None, name.into(), decoded.text)),
        Err(error) => {
            let file = reader.sources.add(None, name.into(), String::new());
            reader.problems.push(Problem::error(Span::new(file, 0..0), error.to_string()));
            None
        }
    }
}
