use super::*;
use std::{fs, io};

const TEXT: &str = "Käse → „groß“ 𝔸\n\nnaïve café\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for text in [text.into(), text.replace('\n', "\r\n"), text.replace('\n', "\r")] {
        for text in [format!("\u{feff}{text}"), text] {
            forms.extend([utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes)]);
            forms.push(text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
            forms.push(text.into_bytes());
        }
    }
    forms
}

/// Gives a few bytes at a time, as a slow pipe does.
struct Drip<'a>(&'a [u8], usize);

impl Read for Drip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..self.1])
    }
}

fn streamed(input: impl Read) -> String {
    let (mut lines, mut text) = (Lines::new(input), String::new());
    while let Some(line) = lines.next_line().unwrap() {
        text += line;
        text.push('\n');
    }
    text
}

#[test]
fn every_saved_form_reads_the_same_whole_and_streamed() {
    for bytes in [saved_forms(TEXT), saved_forms(&TEXT.nfd().collect::<String>())].concat() {
        assert_eq!(decode(&bytes).unwrap(), Decoded { text: TEXT.into(), note: None }, "{bytes:?}");
        for size in [1, 3, 1000] {
            assert_eq!(streamed(Drip(&bytes, size)), TEXT, "{bytes:?}");
        }
    }
}

#[test]
fn utf16_without_a_mark_is_found_in_other_scripts() {
    for text in ["девочка спит\n", "我 想 吃 一个 苹果\n", "a\n"] {
        assert_eq!(decode(&utf16(text, u16::to_le_bytes)).unwrap().text, text);
        assert_eq!(decode(&utf16(text, u16::to_be_bytes)).unwrap().text, text);
    }
}

#[test]
fn legacy_lines_get_a_note() {
    let bytes = b"plain\n\x84gro\xdf\x93\n(\xe2\x86\x91 PRED)='caf\xe9'\n";
    let decoded = decode(bytes).unwrap();
    assert_eq!(decoded.text, "plain\n„groß“\n(↑ PRED)='café'\n");
    assert!(decoded.note.unwrap().starts_with("line 2 is not UTF-8, so Windows-1252"));
    assert_eq!(streamed(&bytes[..]), decoded.text);
}

#[test]
fn a_declared_encoding_yields_to_unicode() {
    assert_eq!(decode_as(b"\xfd\xfe", "iso8859-9").unwrap(), Decoded { text: "ış".into(), note: None });
    assert_eq!(decode_as("ış".as_bytes(), "iso8859-9").unwrap().text, "ış");
    assert!(decode_as(b"caf\xe9", "utf-8").unwrap().note.is_some());
    assert!(matches!(decode_as(b"", "klingon"), Err(TextError::UnknownEncoding(_))));
}

#[test]
fn what_is_not_text_is_named() {
    assert!(matches!(decode(b"PK\x03\x04...."), Err(TextError::Document(_))));
    assert!(matches!(decode(b"the girl\nsleeps\0 soundly\n"), Err(TextError::Binary { line: 2 })));
    assert!(matches!(decode(b"\xff\xfea\0b"), Err(TextError::Binary { line: 1 })));
    assert!(matches!(decode(b"a\n\x81ber"), Err(TextError::Ambiguous { line: 2, byte: 0x81 })));
    assert!(matches!(read(Path::new(".")), Err(TextError::Folder)));
}

#[test]
fn a_long_line_is_refused_and_the_next_is_read() {
    let input = io::repeat(b'a').take(3 << 20).chain(&b"\r\nnext"[..]);
    let mut lines = Lines::new(input).with_limit(1);
    assert!(matches!(lines.next_line(), Err(TextError::LineTooLong { line: 1, limit: 1 })));
    assert_eq!(lines.next_line().unwrap(), Some("next"));
    assert_eq!(lines.number(), 2);
    assert_eq!(lines.next_line().unwrap(), None);
}

#[test]
fn an_edited_text_is_saved_as_its_original_was() {
    for original in saved_forms(TEXT) {
        assert_eq!(edit_lines(&original, |_, line| Some(line.to_owned())).unwrap(), original);
    }
    let counted = |number, line: &str| Some(format!("{number}: {line}"));
    let edited = edit_lines(b"\xef\xbb\xbfe\xcc\x81\r\ncaf\xe9\nend\x1a", counted).unwrap();
    assert_eq!(edited, b"\xef\xbb\xbf1: e\xcc\x81\r\n2: caf\xe9\n3: end\x1a");
}

#[cfg(unix)]
#[test]
fn writing_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = std::env::temp_dir().join(format!("lfg-text-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    let (file, link) = (folder.join("file"), folder.join("link"));
    symlink("file", &link).unwrap();
    write_atomically(&link, b"old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    write_atomically(&link, b"new").unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&file).unwrap(), b"new");
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    fs::remove_dir_all(folder).unwrap();
}
