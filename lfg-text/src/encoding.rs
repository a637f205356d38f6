//! Telling encodings apart, and turning them into UTF-8.

use super::TextError;
use encoding_rs::{Encoding, WINDOWS_1252};

/// Names the formats that people take for text files.
pub(super) fn refuse_documents(start: &[u8]) -> Result<(), TextError> {
    const SIGNATURES: [(&[u8], &str); 6] = [
        (b"PK\x03\x04", "a zip archive or an office document"),
        (b"\xd0\xcf\x11\xe0", "a Word or Excel document"),
        (b"%PDF-", "a PDF document"),
        (b"{\\rtf", "a rich text (RTF) document"),
        (b"\x1f\x8b", "a gzip archive"),
        (b"SQLite format 3\0", "a SQLite database"),
    ];
    match SIGNATURES.iter().find(|(signature, _)| start.starts_with(signature)) {
        Some((_, kind)) => Err(TextError::Document(kind)),
        None => Ok(()),
    }
}

/// Knows the web's labels, and Tcl's, which XLE grammars use.
pub(super) fn by_label(label: &str) -> Option<&'static Encoding> {
    let label = label.trim().to_ascii_lowercase();
    let label = match label.as_str() {
        "latin-1" => "latin1",
        "macroman" => "macintosh",
        "maccyrillic" => "x-mac-cyrillic",
        "shiftjis" | "cp932" => "shift_jis",
        "euc-cn" | "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

/// UTF-16 or UTF-32.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Wide {
    /// Bytes in a code unit.
    pub width: usize,
    pub big_endian: bool,
}

impl Wide {
    /// Without a byte-order mark, the zero bytes of spaces, line ends and ASCII tell the order.
    pub fn detect(start: &[u8]) -> Option<Wide> {
        let (width, big_endian) = match start {
            [0xff, 0xfe, 0, 0, ..] | [1..=255, _, 0, 0, 1..=255, _, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, _, 1..=255, 0, 0, _, 1..=255, ..] => (4, true),
            [0xff, 0xfe, ..] => (2, false),
            [0xfe, 0xff, ..] => (2, true),
            _ => {
                let units = start[..start.len().min(4096)].as_chunks::<2>().0;
                let ascii = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
                let big = units.iter().filter(|unit| unit[0] == 0 && ascii(unit[1])).count();
                let little = units.iter().filter(|unit| unit[1] == 0 && ascii(unit[0])).count();
                // A stray zero in narrow text leaves its other units made of two ASCII bytes.
                let narrow = units.iter().filter(|unit| ascii(unit[0]) && ascii(unit[1])).count();
                let most = big.max(little);
                if most <= 2 * big.min(little) || most * 64 < units.len() || narrow * 4 > units.len() * 3 {
                    return None;
                }
                (2, big > little)
            }
        };
        Some(Wide { width, big_endian })
    }

    /// Appends `input` as UTF-8, and returns how many bytes that took; unless the input is the
    /// `last`, half a character is left. Damage becomes a zero byte, which is later reported by line.
    pub fn narrow(self, input: &[u8], last: bool, out: &mut Vec<u8>) -> usize {
        let unit = |at: usize| {
            let bytes = input.get(at..at + self.width)?.iter();
            let shift = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
            Some(if self.big_endian { bytes.fold(0, shift) } else { bytes.rev().fold(0, shift) })
        };
        let mut at = 0;
        while let Some(mut code) = unit(at) {
            if (0xd800..0xdc00).contains(&code) {
                match unit(at + self.width) {
                    Some(low @ 0xdc00..0xe000) => {
                        code = 0x10000 + ((code - 0xd800) << 10) + (low - 0xdc00);
                        at += self.width;
                    }
                    Some(_) => {}
                    None => break,
                }
            }
            at += self.width;
            out.extend_from_slice(char::from_u32(code).unwrap_or('\0').encode_utf8(&mut [0; 4]).as_bytes());
        }
        if last && at < input.len() {
            out.push(0);
            return input.len();
        }
        at
    }
}

/// Decodes lines that may not be UTF-8. Each is judged alone, so that a stream and a whole file
/// agree, and so that a file edited on two systems is read as each of them meant it.
#[derive(Debug, Default)]
pub(super) struct Legacy {
    pub note: Option<String>,
}

impl Legacy {
    pub fn decode_line(&mut self, line: &[u8], number: u64, out: &mut String) -> Result<(), TextError> {
        if let Ok(line) = str::from_utf8(line) {
            out.push_str(line);
            return Ok(());
        }
        if line.iter().any(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=31)) {
            return Err(TextError::Binary { line: number });
        }
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        let (mut valid, mut invalid) = (0, 0);
        for chunk in line.utf8_chunks() {
            valid += chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count();
            invalid += chunk.invalid().len();
        }
        // Legacy text can hold valid UTF-8 by chance, as in „groß“, but not much of it.
        if valid > 2 * invalid {
            for chunk in line.utf8_chunks() {
                out.push_str(chunk.valid());
                windows_1252(chunk.invalid(), number, out)?;
            }
        } else {
            windows_1252(line, number, out)?;
        }
        self.note.get_or_insert_with(|| {
            format!(
                "line {number} is not UTF-8, so Windows-1252 (Latin-1) was assumed; \
                 if its letters look wrong, save it as UTF-8"
            )
        });
        Ok(())
    }
}

fn windows_1252(bytes: &[u8], line: u64, out: &mut String) -> Result<(), TextError> {
    if let Some(&byte) = bytes.iter().find(|byte| matches!(byte, 0x81 | 0x8d | 0x8f | 0x90 | 0x9d)) {
        return Err(TextError::Ambiguous { line, byte });
    }
    out.push_str(&WINDOWS_1252.decode_without_bom_handling(bytes).0);
    Ok(())
}
