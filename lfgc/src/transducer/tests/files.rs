//! Binary files: whole, damaged, and of kinds that are not read.

use super::*;
use std::io::Write;

fn number(value: usize, out: &mut Vec<u8>) {
    match value {
        ..0x40 => out.push(value as u8),
        _ => out.extend([0x80 | (value >> 7) as u8, value as u8 & 0x7f]),
    }
}

fn string(text: &str, out: &mut Vec<u8>) {
    number(text.encode_utf16().count(), out);
    out.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
}

/// A Xerox file for `[?+ +N:0 | o x +N:0 (+Pl:s)]`, with `q` in its alphabet.
fn xerox(version: u8) -> Vec<u8> {
    let mut body = vec![6, 7, 0x1b, 1];
    string("TOOLVERSIONS", &mut body);
    body.extend([5, 1, 5, 1, 2]);
    string("a tool", &mut body);
    body.extend([6, if version == 8 { 0x43 } else { 2 }]);
    let symbols = ["KEYWORD", "o", "x", "+N", "+Pl", "s", "q"];
    symbols[usize::from(version != 8)..].iter().for_each(|symbol| string(symbol, &mut body));
    body.extend([5, 2, 2, 2, 3, 3, 4, 0, 5, 6, 1, 1]);
    // o, x, +N:0 to a final state and +Pl:s to state 4; then ?, its loop on state 5, and +N:0 to state 4.
    body.extend([0x40, 0x61, 0x72, 0x73, 4, 0x64, 0x44, 5, 0x72, 4]);
    number(body.len() + 2, &mut body);
    let mut file =
        [&[0, 0, 0, 0, version, 0, 24, 1, 2, 3, 4, 0, 26, 0, 0, 1, 0, 0, 0, 0][..], b"May\0c\0"].concat();
    file.extend(if version == 8 { &[][..] } else { &[0, 0, 0, 30] });
    file.extend(body);
    file[3] = file.len() as u8;
    file
}

/// As foma saves `?+ +N:0`, with `q` and a line feed in its alphabet.
const FOMA: &str = "##foma-net 1.0##\n##props##\n2 3 3 5 1 -1 1 1 1 1 0 2 n\n##sigma##\n0 @_EPSILON_SYMBOL_@\n\
    2 @_IDENTITY_SYMBOL_@\n3 +N\n4 q\n5 \n\n##states##\n0 2 1 0\n1 2 1 0\n3 0 2\n2 -1 -1 1\n-1 -1 -1 -1 -1\n##end##\n";

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn problem(file: impl AsRef<[u8]>) -> String {
    let mut found = problems(file, &GrammarLimits::default());
    assert_eq!(found.len(), 1, "{found:?}");
    found.remove(0).1
}

#[test]
fn xerox_files_and_foma_stacks_keep_their_alphabets() {
    for file in [xerox(8), xerox(0x13)] {
        check(&analyser(file), &[("ox oxs", "ox +N ox +N +Pl"), ("жу", "жу +N"), ("жq", "?жq")]);
    }
    for file in [gzip(FOMA), FOMA.into()] {
        check(&analyser(file), &[("жу", "жу +N"), ("жq", "?жq")]);
    }
    check(&analyser(gzip(&att("0 1 x x; 1"))), &[("x", "x")]);
}

#[test]
fn a_damaged_file_says_what_is_wrong() {
    let file = xerox(0x13);
    let changed = |at: usize, byte| [&file[..at], &[byte], &file[at + 1..]].concat();
    for (bytes, what) in [
        (file[..60].to_vec(), "it has 60 bytes, but its header says"),
        (changed(30, 9), "it has 6 states and 7 arcs, but its header says 9 and 7"),
        (changed(file.len() - 3, 9), "a state that is not there"),
        (changed(file.len() - 4, 0x62), "disagree on whether a state is final"),
        (changed(file.len() - 1, 0), "does not end where"),
        (gzip(FOMA)[..50].to_vec(), "cut short or corrupt"),
        (gzip(&FOMA.replace("##end##\n", "")), "ends too soon"),
        (gzip(&FOMA.replace("3 0 2\n", "")), "has 2 arcs, but its header says 3"),
        (gzip(&FOMA.replace("3 0 2", "9 0 2")), "its line 14 should be an arc with symbols of the alphabet"),
    ] {
        let message = problem(&bytes);
        assert!(
            message.starts_with("the transducer `1` cannot be read: ") && message.contains(what),
            "{message}"
        );
        let xle = loader(&[bytes]).from_text(&format!("{XLE_WORDS} T X MORPHOLOGY (1.0)\nANALYZE: 1\n----"));
        assert!(xle.is_err(), "{what}");
    }
}

#[test]
fn no_change_of_a_binary_file_makes_a_reader_panic() {
    let mut random = fastrand::Rng::with_seed(12);
    for whole in [xerox(8), xerox(0x13), FOMA.into()] {
        for _ in 0..300 {
            let mut file = whole.clone();
            for _ in 0..random.usize(1..4) {
                file[random.usize(4..whole.len())] = *random
                    .choice(&[random.clone().u8(..), whole[random.clone().usize(..whole.len())]])
                    .unwrap();
            }
            if let Ok(grammar) = loader(&[file]).from_text(&format!("analyser \"1\". {WORDS}")) {
                drop(lattice(&grammar, "ox oxs жу"));
            }
        }
    }
}

#[test]
fn a_file_that_is_not_read_is_named_by_its_kind() {
    let mut scrambled = xerox(0x15);
    scrambled[16] = 0xd1;
    for (bytes, kind, advice) in [
        (
            &scrambled[..],
            "a scrambled Xerox file",
            "xfst -e 'load /nowhere/1' -e 'write prolog > /nowhere/1.pl'",
        ),
        (b"HFST\0\x01\0\0\0\x7f\x02", "HFST's", "`hfst-fst2txt /nowhere/1 > /nowhere/1.att`"),
        (b"\xd6\xfd\xb2\x7e\x06\0\0\0vector", "OpenFst's", "`fstprint "),
        (b"LTTB\0\0\0\0\0\0\0\0\x01", "Apertium's", "`lt-print "),
        (b"a\x01\0\0\0\x02\x03\0\xff\xfe\x01", "an unknown kind", "AT&T text"),
    ] {
        let message = problem(bytes);
        assert!(message.contains(kind) && message.contains(advice), "{message}");
    }
}

#[test]
fn a_file_beside_it_stands_in_or_else_unknown_words_name_it() {
    let text = format!("{XLE_WORDS} T X MORPHOLOGY (1.0)\nANALYZE: x.fst\n----");
    let loader = Loader::new().folder("/nowhere").file("/nowhere/x.fst", &b"HFST\0\x01\0"[..]);
    for (name, bytes) in [("x.att", att("0 1 z z; 1 2 +N @0@; 2").into()), ("x.fst.stack", gzip(FOMA))] {
        let grammar = loader.clone().file(format!("/nowhere/{name}"), bytes).from_text(&text).unwrap();
        assert!(grammar.warnings().is_empty());
        check(&grammar, &[("z", "z +N")]);
    }
    let grammar = loader.from_text(&text).unwrap();
    assert_eq!(grammar.warnings().len(), 1);
    assert_eq!(
        grammar.parser().explain("z").to_string(),
        "unknown word \"z\" (the analyser x.fst could not be read, and may know it)"
    );
}
