//! Changing some lines of a file, and no other byte.

use super::TextError;
use super::encoding::{Legacy, Wide};

/// The bytes of `original` with each line replaced for which `edit`, given its number and text,
/// returns a new text. The encoding, the byte-order marks and each line's own end are kept.
///
/// ```
/// let number = |number, line: &str| (number == 2).then(|| format!("1: {line}"));
/// let edited = lfg_text::edit_lines(b"# a\rcaf\xe9\r\n", number).unwrap();
/// assert_eq!(edited, b"# a\r1: caf\xe9\r\n");
/// ```
pub fn edit_lines(
    original: &[u8],
    mut edit: impl FnMut(u64, &str) -> Option<String>,
) -> Result<Vec<u8>, TextError> {
    let wide = Wide::detect(original);
    let mut narrowed = Vec::new();
    let mut rest = wide.map_or(original, |wide| {
        wide.narrow(original, true, &mut narrowed);
        &narrowed
    });
    let (mut out, mut text, mut number) = (Vec::with_capacity(rest.len()), String::new(), 0);
    while !rest.is_empty() {
        number += 1;
        let end = rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len());
        let next = rest.len().min(end + if rest[end..].starts_with(b"\r\n") { 2 } else { 1 });
        let start = if rest.starts_with(MARK) { MARK.len() } else { 0 };
        let line = rest[start..end].strip_suffix(b"\x1a").unwrap_or(&rest[start..end]);
        if line.contains(&0) {
            return Err(TextError::Binary { line: number });
        }
        text.clear();
        Legacy::default().decode_line(line, number, &mut text)?;
        out.extend_from_slice(&rest[..start]);
        match edit(number, &text) {
            Some(new) if text.as_bytes() == line => out.extend_from_slice(new.as_bytes()),
            Some(new) => match encoding_rs::WINDOWS_1252.encode(&new) {
                (bytes, _, false) => out.extend_from_slice(&bytes),
                _ => out.extend_from_slice(new.as_bytes()),
            },
            None => out.extend_from_slice(line),
        }
        out.extend_from_slice(&rest[start + line.len()..next]);
        rest = &rest[next..];
    }
    Ok(match wide {
        Some(wide) => widen(wide, &String::from_utf8_lossy(&out)),
        None => out,
    })
}

const MARK: &[u8] = "\u{feff}".as_bytes();

fn widen(Wide { width, big_endian }: Wide, text: &str) -> Vec<u8> {
    let units: Vec<u32> = match width {
        2 => text.encode_utf16().map(u32::from).collect(),
        _ => text.chars().map(u32::from).collect(),
    };
    let byte = |unit: u32, index| (unit >> (8 * if big_endian { width - 1 - index } else { index })) as u8;
    units.into_iter().flat_map(|unit| (0..width).map(move |index| byte(unit, index))).collect()
}
