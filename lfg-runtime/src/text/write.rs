//! Writing files so that a failed run leaves the old one whole.

use super::encoding::Wide;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Replaces the file at `path`, or at the end of its symbolic links, in one step, and keeps its
/// permissions. A device or pipe, such as `/dev/stdout`, is simply written to.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        old => Some(old?),
    };
    let target = follow_links(path).filter(|_| old.as_ref().is_none_or(fs::Metadata::is_file));
    let Some(target) = target else {
        return OpenOptions::new().append(true).open(path)?.write_all(bytes);
    };
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let (temporary, mut file) = create_beside(&target)?;
    let written = (|| {
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        file.write_all(bytes)?;
        file.sync_all()?;
        drop(file);
        fs::rename(&temporary, &target)
    })();
    if written.is_err() {
        let _ = fs::remove_file(&temporary);
    }
    written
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

/// Encodes an edited `text` with the encoding, byte-order mark and line ends of the `original` file.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let wide = Wide::detect(original);
    let mut narrowed = Vec::new();
    let narrow = wide.map_or(original, |wide| {
        wide.narrow(original, true, &mut narrowed);
        &narrowed
    });
    let line_end = match narrow.iter().position(|&byte| byte == b'\n' || byte == b'\r') {
        Some(at) if narrow[at..].starts_with(b"\r\n") => "\r\n",
        Some(at) if narrow[at] == b'\r' => "\r",
        _ => "\n",
    };
    let marked = narrow.starts_with("\u{feff}".as_bytes());
    let text = format!("{}{}", if marked { "\u{feff}" } else { "" }, text.replace('\n', line_end));
    if let Some(Wide { width, big_endian }) = wide {
        let units: Vec<u32> = match width {
            2 => text.encode_utf16().map(u32::from).collect(),
            _ => text.chars().map(u32::from).collect(),
        };
        let byte =
            |unit: u32, index| (unit >> (8 * if big_endian { width - 1 - index } else { index })) as u8;
        return units.into_iter().flat_map(|unit| (0..width).map(move |index| byte(unit, index))).collect();
    }
    if str::from_utf8(original).is_err()
        && let (bytes, _, false) = encoding_rs::WINDOWS_1252.encode(&text)
    {
        return bytes.into_owned();
    }
    text.into_bytes()
}
