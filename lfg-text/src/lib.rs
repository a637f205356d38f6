//! Reading text files as people save them: grammars, suites, sentences and tables all come this way.

#![forbid(unsafe_code)]

mod edit;
mod encoding;
mod error;
mod lines;
#[cfg(test)]
mod tests;
mod write;

pub use edit::edit_lines;
pub use error::TextError;
pub use lines::Lines;
pub use write::{Replacement, write_atomically};

use encoding::{Legacy, Wide};
use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The largest file that is read whole, in MiB.
pub const MAX_FILE: u64 = 512;

/// A text with LF line ends, in NFC, without byte-order marks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decoded {
    /// The text.
    pub text: String,
    /// Which legacy encoding was assumed, if one was. It does not name the file.
    pub note: Option<String>,
}

/// Reads and decodes a file. The error does not name the file.
pub fn read(path: &Path) -> Result<Decoded, TextError> {
    decode_cow(read_bytes(path)?.into()).map(composed)
}

/// Reads a file for [`decode`] or [`decode_as`], refusing one that has no end.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, TextError> {
    let file = File::open(path)?;
    let (metadata, most) = (file.metadata()?, MAX_FILE << 20);
    if metadata.is_dir() {
        return Err(TextError::Folder);
    }
    let mut bytes = Vec::new();
    if metadata.len() <= most {
        bytes.reserve(metadata.len() as usize);
        (&file).take(most).read_to_end(&mut bytes)?;
    }
    if metadata.len() > most || bytes.len() as u64 == most {
        return Err(TextError::FileTooLarge { limit: MAX_FILE });
    }
    Ok(bytes)
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252.
///
/// ```
/// let decoded = lfg_text::decode(b"caf\xe9\r\n").unwrap();
/// assert_eq!(decoded.text, "café\n");
/// assert!(decoded.note.unwrap().contains("Windows-1252"));
/// ```
pub fn decode(bytes: &[u8]) -> Result<Decoded, TextError> {
    decode_verbatim(bytes, None).map(composed)
}

/// Decodes a file that declares the encoding `label`. Bytes that are plainly Unicode outrank the
/// label, since an editor that saves a file anew does not change its declaration.
pub fn decode_as(bytes: &[u8], label: &str) -> Result<Decoded, TextError> {
    decode_verbatim(bytes, Some(label)).map(composed)
}

/// As [`decode`], or [`decode_as`] with a label, but not in NFC: a transducer's symbols must stay as they are.
pub fn decode_verbatim(bytes: &[u8], label: Option<&str>) -> Result<Decoded, TextError> {
    let Some(label) = label else { return decode_cow(bytes.into()) };
    let declared = encoding::by_label(label).ok_or_else(|| TextError::UnknownEncoding(label.into()))?;
    let unicode = declared.output_encoding() == encoding_rs::UTF_8;
    if unicode || Wide::detect(bytes).is_some() || str::from_utf8(bytes).is_ok() {
        return decode_cow(bytes.into());
    }
    let text = declared.decode_without_bom_handling_and_without_replacement(bytes);
    decode_cow(text.ok_or(TextError::NotAsDeclared(declared.name()))?.as_bytes().into())
}

fn decode_cow(mut bytes: Cow<[u8]>) -> Result<Decoded, TextError> {
    encoding::refuse_documents(&bytes)?;
    if let Some(wide) = Wide::detect(&bytes) {
        let mut narrow = Vec::with_capacity(bytes.len() / 2);
        wide.narrow(&bytes, true, &mut narrow);
        bytes = narrow.into();
    }
    if bytes.contains(&b'\r') {
        bytes = with_line_feeds(&bytes).into();
    }
    if bytes.contains(&0) {
        let line = bytes.iter().take_while(|&&byte| byte != 0).filter(|&&byte| byte == b'\n').count();
        return Err(TextError::Binary { line: line as u64 + 1 });
    }
    let mut legacy = Legacy::default();
    let mut text = match String::from_utf8(bytes.into_owned()) {
        Ok(text) => text,
        Err(error) => {
            let mut text = String::new();
            for (line, number) in error.as_bytes().split_inclusive(|&byte| byte == b'\n').zip(1..) {
                legacy.decode_line(line, number, &mut text)?;
            }
            text
        }
    };
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    Ok(Decoded { text, note: legacy.note })
}

fn composed(mut decoded: Decoded) -> Decoded {
    normalise(&mut decoded.text);
    decoded
}

fn with_line_feeds(bytes: &[u8]) -> Vec<u8> {
    let mut out = Vec::with_capacity(bytes.len());
    for (index, piece) in bytes.split(|&byte| byte == b'\r').enumerate() {
        if index > 0 && piece.first() != Some(&b'\n') {
            out.push(b'\n');
        }
        out.extend_from_slice(piece);
    }
    out
}

/// Composes to NFC, and drops byte-order marks (joined files have them inside) and DOS's end mark.
fn normalise(text: &mut String) {
    if text.ends_with('\x1a') {
        text.pop();
    }
    if !is_normal(text) {
        *text = text.chars().filter(|&c| c != '\u{feff}').nfc().collect();
    }
}

fn is_normal(mut text: &str) -> bool {
    while !text.is_empty() {
        // Nothing composes across the start of an ASCII character.
        let end = text.bytes().skip(256).position(|byte| byte.is_ascii()).map_or(text.len(), |at| at + 256);
        let part;
        (part, text) = text.split_at(end);
        if !is_plain(part.as_bytes())
            && (part.contains('\u{feff}') || is_nfc_quick(part.chars()) != IsNormalized::Yes)
        {
            return false;
        }
    }
    true
}

/// Whether all is below U+0300 or from U+2180 to U+22FF. Latin letters, arrows and set signs are nearly all
/// that a grammar has beyond ASCII. It has no branch, so that it takes many bytes at once.
fn is_plain(bytes: &[u8]) -> bool {
    let pairs = bytes.iter().zip(&bytes[1..]);
    pairs.fold(true, |all, (&first, &next)| {
        all & ((first < 0xcc) | (first == 0xe2) & (next.wrapping_sub(0x86) < 6))
    })
}
