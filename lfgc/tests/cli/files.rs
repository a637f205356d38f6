//! Grammars, included files, suites and sentences as people save and type them.

use crate::support::Folder;
use unicode_normalization::UnicodeNormalization;

const GRAMMAR: &str = "include \"words.lfg\".\nS --> N: (^ SUBJ)=!; (\"'s\") V.\n";
const WORDS: &str = "// Wörter\nZoé: N, (^ PRED)='ZOÉ'.\nträumt: V, (^ PRED)='TRÄUMEN<(^ SUBJ)>'.\n";
const SUITE: &str =
    "1: Zoé träumt\n   has (^ SUBJ PRED FN)=ZOÉ\n   tree (S (N Zoé) (V träumt))\n*träumt Zoé\n";
const SENTENCES: &str = "Zoé träumt\nträumt Zoé\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_results() {
    type Save = fn(&str) -> Vec<u8>;
    let ways: [(&str, Save); 10] = [
        ("byte-order mark", |text| format!("\u{feff}{text}").into()),
        ("UTF-16LE", |text| utf16(&format!("\u{feff}{}", text.replace('\n', "\r\n")), u16::to_le_bytes)),
        ("UTF-16BE", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("unmarked UTF-16", |text| utf16(text, u16::to_le_bytes)),
        ("Latin-1", latin1),
        ("CRLF", |text| text.replace('\n', "\r\n").into()),
        ("CR", |text| text.replace('\n', "\r").into()),
        ("no final newline", |text| text.trim_end().into()),
        ("decomposed", |text| text.nfd().collect::<String>().into()),
        ("word processor", |text| {
            let text = text.replace("='", "=‘").replace('\'', "’").replace(" \"", " “").replace("(\"", "(“");
            let text = text.replace('"', "”").replace("-->", "⟶").replace('<', "〈").replace('>', "〉");
            text.replace(' ', "\u{a0}").into()
        }),
    ];
    for (way, save) in ways {
        let folder = Folder::empty();
        folder.write("g.lfg", save(GRAMMAR)).write("words.lfg", save(WORDS)).write("t.suite", save(SUITE));
        let tested = folder.run("test g.lfg t.suite", &[]);
        let parsed = folder.pipe("parse g.lfg -f count", save(SENTENCES));
        assert_eq!((&*tested.out, &*parsed.out), ("2 passed, 0 failed\n", "1\n0\n"), "{way}\n{}", tested.err);
        if way == "Latin-1" {
            tested.err_has(&["words.lfg", "t.suite: line 1 is not UTF-8, so Windows-1252"]);
            parsed.err_has(&["standard input: line 1 is not UTF-8, so Windows-1252"]);
        } else {
            tested.is_quiet();
        }
    }
}

#[test]
fn sentences_as_they_are_typed() {
    let folder = Folder::empty();
    folder.write("g.lfg", GRAMMAR).write("words.lfg", WORDS);
    let sentences =
        ["ZOÉ TRÄUMT", "  Zoé \t träumt. ", "Zoe\u{301} tra\u{308}umt?", "Zoé’s träumt!", "Zoé\nträumt"];
    folder.run("parse g.lfg -f count", &sentences).status(0).prints(&"1\n".repeat(sentences.len()));
}

#[cfg(unix)]
#[test]
fn an_argument_from_a_latin_1_terminal() {
    use std::os::unix::ffi::OsStringExt;
    let folder = Folder::empty();
    let mut command =
        folder.write("g.lfg", GRAMMAR).write("words.lfg", WORDS).command("parse g.lfg -f count", &[]);
    let output = command.arg(std::ffi::OsString::from_vec(latin1("Zoé träumt"))).output().unwrap();
    assert_eq!(output.stdout, b"1\n");
}

#[test]
fn what_is_not_text_is_named() {
    let folder = Folder::new();
    folder.write("word.docx", b"PK\x03\x04\x14\0\x06\0 and so on").write("paper.pdf", "%PDF-1.7\n");
    folder.run("check word.docx", &[]).status(2).err_has(&["word.docx", "office document"]);
    folder.run("test kb82.lfg paper.pdf", &[]).status(2).err_has(&["paper.pdf", "PDF"]);
    folder
        .pipe("parse kb82.lfg -f count", b"it r\x81ins\nit rains\n")
        .status(2)
        .prints("error\n1\n")
        .err_has(&["0x81"]);
}
