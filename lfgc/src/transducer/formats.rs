//! Telling a transducer's format by its first bytes, and what to do about one that is not read.

use std::io::Read;
use std::path::{Path, PathBuf};

/// The extensions under which a readable form is looked for.
const EXTENSIONS: [&str; 7] = ["att", "pl", "prolog", "spaced", "txt", "text", "stack"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Foma,
    Xerox,
    ScrambledXerox,
    /// Not scrambled, but with a layout that is not known.
    OtherXerox,
    Hfst,
    OpenFst,
    Apertium,
    Zip,
    Unknown,
}

/// Why a file gives no transducer.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Missing,
    Unsupported(Format),
    /// What is wrong with it, or the limit that it passes.
    Damaged(String),
}

impl Format {
    pub fn of(bytes: &[u8]) -> Format {
        let start = &bytes[..bytes.len().min(1024)];
        match start {
            _ if start.starts_with(b"##foma-net") => Format::Foma,
            [b'H', b'F', b'S', b'T', 0, ..] | [b'H', b'F', b'S', b'T', b'3', 0, ..] => Format::Hfst,
            [0xd6, 0xfd, 0xb2, 0x7e, ..] => Format::OpenFst,
            [b'L', b'T', b'T', b'B', 0, ..] => Format::Apertium,
            [b'P', b'K', 3, 4, ..] => Format::Zip,
            // The date of a Xerox file follows these bytes.
            _ if let Some(&[0, 0, kind @ (1..), key, 0, 0, 0, b'0'..=b'z']) = start.get(13..21) => {
                if (kind, key) == (1, 0) { Format::Xerox } else { Format::ScrambledXerox }
            }
            // The first bytes may end inside a character, so only UTF-16 is left to the decoder.
            _ if !start.contains(&0) || lfg_text::decode(start).is_ok() => Format::Text,
            _ => Format::Unknown,
        }
    }
}

/// The content of a gzip file, as foma's are; any other file as it is.
pub(crate) fn unpacked(bytes: Vec<u8>) -> Result<Vec<u8>, Refusal> {
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(bytes);
    }
    let (mut content, most) = (Vec::new(), lfg_text::MAX_FILE << 20);
    match flate2::bufread::MultiGzDecoder::new(&bytes[..]).take(most).read_to_end(&mut content) {
        Ok(length) if (length as u64) < most => Ok(content),
        Ok(_) => Err(Refusal::Damaged(format!("unpacked, it has more than {} MiB", lfg_text::MAX_FILE))),
        Err(_) => Err(Refusal::Damaged("its compressed data is cut short or corrupt".into())),
    }
}

/// The files that may stand in for `x.fst`: `x.att` and so on, and then `x.fst.att`.
pub(crate) fn stand_ins(path: &Path) -> impl Iterator<Item = PathBuf> {
    let replaced = EXTENSIONS.iter().map(|extension| path.with_extension(extension));
    let added = EXTENSIONS.iter().map(|extension| path.with_added_extension(extension));
    replaced.chain(added).filter(move |other| other != path)
}

impl Refusal {
    /// What is wrong with the file, as the end of a sentence that starts with its name.
    pub fn reason(&self) -> String {
        let kind = match self {
            Refusal::Missing => return "is not there".into(),
            Refusal::Damaged(what) => return format!("cannot be read: {what}"),
            Refusal::Unsupported(Format::ScrambledXerox) => "a scrambled Xerox file",
            Refusal::Unsupported(Format::OtherXerox) => "a Xerox file of an unknown layout",
            Refusal::Unsupported(Format::Hfst) => "in HFST's binary format",
            Refusal::Unsupported(Format::OpenFst) => "in OpenFst's binary format",
            Refusal::Unsupported(Format::Apertium) => "in Apertium's binary format",
            Refusal::Unsupported(Format::Zip) => "a zip archive",
            Refusal::Unsupported(_) => "a binary file of an unknown kind",
        };
        format!("is {kind}, which lfgc does not read")
    }

    /// How to make a file that can stand in for the one at `path`.
    pub fn advice(&self, path: &Path) -> String {
        let beside = |extension| {
            let replaced = path.with_extension(extension);
            if replaced == path { path.with_added_extension(extension) } else { replaced }
        };
        let (file, att) = (for_shell(path), for_shell(&beside("att")));
        let script =
            |command: &str, path: &Path| for_shell(Path::new(&format!("{command} {}", path.display())));
        let compile = format!("`foma -l SCRIPT -e {} -s`", script("save stack", &beside("stack")));
        match self {
            Refusal::Missing => format!("if you have its xfst script, compile that with {compile}"),
            Refusal::Damaged(_) => "copy or build it again".into(),
            Refusal::Unsupported(Format::ScrambledXerox | Format::OtherXerox) => format!(
                "only Xerox's own xfst can export it, with `xfst -e {} -e {} -stop`; or, if you have its script, \
                 compile that with {compile}",
                script("load", path),
                script("write prolog >", &beside("pl"))
            ),
            Refusal::Unsupported(Format::Hfst) => format!("run `hfst-fst2txt {file} > {att}`"),
            Refusal::Unsupported(Format::OpenFst) => {
                format!("if it has its symbol tables, run `fstprint {file} > {att}`")
            }
            Refusal::Unsupported(Format::Apertium) => format!("run `lt-print {file} > {att}`"),
            Refusal::Unsupported(Format::Zip) => "unpack it, and name the transducer inside".into(),
            Refusal::Unsupported(_) => format!("have the program that made it write AT&T text to {att}"),
        }
    }
}

fn for_shell(path: &Path) -> String {
    let text = path.display().to_string();
    match text.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c)) {
        true => text,
        false => format!("'{}'", text.replace('\'', "'\\''")),
    }
}
