//! `lfgc test`.

use crate::support::{Folder, attachments};
use std::fs;

#[test]
fn a_suite_that_passes_prints_only_the_totals() {
    let folder = Folder::new();
    let sentences =
        folder.read("kb82.suite").lines().filter(|line| line.starts_with(char::is_numeric)).count();
    let totals = format!("{} passed, 0 failed\n", 2 * sentences);
    folder.pipe("test kb82.lfg kb82.suite -", folder.read("kb82.suite")).status(0).prints(&totals).is_quiet();
}

#[test]
fn failures_show_expected_found_and_why_in_order() {
    let folder = Folder::new();
    folder.write("t.suite", "a girls sleep\n*it rains\nit rains\n  has (↑ TENSE)=PAST\n1: it rains\n");
    let ran = folder.run("test kb82.lfg t.suite -j 3", &[]);
    let parts = [
        "FAIL t.suite:1: a girls sleep\n  expected at least 1, found 0\n",
        "NUM",
        "FAIL t.suite:2: it rains\n  expected 0, found 1\n  1. (ROOT",
        "FAIL t.suite:3: it rains\n  line 4 holds of no analysis\n  expected has (↑ TENSE)=PAST\n",
        "PRES",
    ];
    ran.status(1).out_has(&parts);
    assert!([0, 2, 3].map(|part| ran.out.find(parts[part])).is_sorted());
    assert!(ran.out.ends_with("\n1 passed, 3 failed\n"));
}

#[test]
fn an_unknown_word_passes_a_star_and_is_named() {
    let ran = Folder::new().pipe("test kb82.lfg -", "*the grils sleeps\n");
    ran.status(0).prints("1 passed, 0 failed\n").err_has(&[":1: unknown word \"grils\""]);
}

#[test]
fn unreadable_suites_and_lines_are_errors_that_stop_nothing_else() {
    let folder = Folder::new();
    folder.write("t.suite", "1: it rains\n  three (S)\n1: it rains\n");
    let ran = folder.run("test kb82.lfg absent.suite t.suite .", &[]);
    ran.status(2).prints("2 passed, 0 failed\n").err_has(&[
        "absent.suite: no such file",
        "t.suite:2: ",
        "folder",
    ]);
}

#[test]
fn a_search_that_is_cut_short_neither_passes_nor_plainly_fails() {
    let (folder, suite) = (Folder::new(), format!("{}\n  has (↑ NOTHING)\n", attachments(3)));
    folder.pipe("test attachment.lfg - --max-search 13", &suite).status(2).out_has(&["search limit of 13"]);
    folder.pipe("test attachment.lfg - --max-search 14", &suite).status(1).out_has(&["holds of no analysis"]);
    let suite = format!("{}\n  has (↑ SUBJ)\n", attachments(30));
    folder.pipe("test attachment.lfg -", suite).status(0);
    let suite = format!("{}\n  tree (S)\n", attachments(10));
    let ran = folder.pipe("test attachment.lfg - --max-work 200000", suite);
    ran.status(2).out_has(&["testing line 2 passes the work limit of 200000"]);
}

#[test]
fn recording_changes_counts_and_nothing_else() {
    let old = "# cafe\u{301}  \r\n2: it rains\n   has (↑ TENSE)\r\n\r\n*it sleeps\r\nthe girls sleep";
    let new = "# cafe\u{301}  \r\n1: it rains\n   has (↑ TENSE)\r\n\r\n*it sleeps\r\n1: the girls sleep";
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
    let files = [
        (old.into(), new.into()),
        (utf16(old), utf16(new)),
        (b"# caf\xe9\r7: caf\xe9\r".into(), b"# caf\xe9\r0: caf\xe9\r".into()),
        (
            b"# x\nit rains (3 0.01 9)\n\nit\nsleeps\n".into(),
            b"# x\nit rains (1 0.01 9)\n\nit\nsleeps (0 0 0)\n".into(),
        ),
    ];
    let folder = Folder::new();
    for (old, new) in files {
        folder.write("t", old).run("test kb82.lfg t --record", &[]).status(0).out_has(&["t:2: ", " → "]);
        assert_eq!(fs::read(folder.path("t")).unwrap(), new);
        folder.run("test kb82.lfg t", &[]).status(0);
    }
}

#[test]
fn nothing_uncertain_is_recorded() {
    let folder = Folder::new();
    folder.write("t", "3: it rains\n  oops\n").run("test kb82.lfg t --record", &[]).status(2);
    assert_eq!(folder.read("t"), "3: it rains\n  oops\n");
    folder
        .write("t", "3: it rains\n3: the girl sleeps\n")
        .run("test kb82.lfg t --record --max-words 2", &[])
        .status(2);
    assert_eq!(folder.read("t"), "1: it rains\n3: the girl sleeps\n");
}

#[test]
fn unused_rules_and_entries_are_listed() {
    let folder = Folder::empty();
    folder.write("g.lfg", "S → N V.\nS → V.\ndogs: N.\ncats: N.\nbirds: N.\nbark: V.\n");
    let ran = folder.pipe("test g.lfg - --unused -j 2", "dogs bark\nbirds bark\n*cats cats\n");
    let places: Vec<_> = ran.status(0).out.lines().filter_map(|line| line.split(": ").next()).collect();
    assert_eq!(places, ["g.lfg:2", "g.lfg:4", "3 passed, 0 failed"]);
}
