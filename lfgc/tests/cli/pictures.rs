//! The options for pictures, and the files that they go to.

use crate::support::{Folder, assert_has};

#[test]
fn each_option_reaches_each_format() {
    let folder = Folder::new();
    for format in ["text", "html", "svg", "latex"] {
        let show = |options: &str| {
            folder
                .run(
                    &format!("parse kb82.lfg -f {format}{options}"),
                    &["the girl persuaded the baby to sleep"],
                )
                .out
        };
        let plain = show("");
        for options in
            [" --annotations", " --correspondence", " --predicates-only", " --hide CASE,NUM", " --width 20"]
        {
            assert_ne!(show(options), plain, "{format}{options}");
        }
        assert!(plain.contains("NUM") && !show(" --hide SPEC,NUM").contains("NUM"));
    }
    folder.run("parse kb82.lfg -f json --hide NUM", &["it rains"]).status(2).err_has(&["--hide", "latex"]);
}

#[test]
fn the_repl_changes_its_view() {
    let ran = Folder::new()
        .pipe("repl kb82.lfg", ":view --correspondence\nit rains\n:view\nit rains\n:view --hid\n");
    assert_eq!(ran.out.matches("ROOT:f1").count(), 1, "{}", ran.out);
    ran.err_has(&["'--hid'"]);
}

#[test]
fn a_picture_says_why_a_sentence_fails() {
    let folder = Folder::new();
    for file in ["out.svg", "out.tex"] {
        folder
            .run(&format!("parse kb82.lfg -o {file}"), &["a girls sleep", "the grils", "the the"])
            .status(1);
        assert_has(&folder.read(file), &["NUM is both SG", "kb82.lfg:29", "unknown word", "no rule allows"]);
    }
}

#[test]
fn text_never_goes_under_the_name_of_a_pdf_or_an_image() {
    let folder = Folder::new();
    let before = folder.names();
    for options in ["-o x.pdf", "-o x.PNG", "-o x.jpg", "-f svg -o x.png"] {
        folder
            .run(&format!("parse kb82.lfg {options}"), &["it rains"])
            .status(2)
            .err_has(&["does not make", "x.svg"]);
    }
    folder.pipe("repl kb82.lfg", "it rains\n:save x.pdf\n").err_has(&["lualatex x.tex"]);
    assert_eq!(folder.names(), before);
}
