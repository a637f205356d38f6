//! `lfgc repl`, driven through a pipe.

use crate::support::{Folder, assert_has};

#[test]
fn commands_show_and_change_things() {
    let script = ":word girls\n:rule PP\n:format tree\nNP: a toy\n:start NP\nthe girl\n:start\nit rains\n:quit\nnever\n";
    let ran = Folder::new().pipe("repl kb82.lfg", script);
    ran.status(0).out_has(&["(↑ NUM)=PL", "PP →", "(NP (DET a) (N toy))\n(NP (DET the) (N girl))\n(ROOT (S"]);
    assert!(!ran.err.contains("never"));
}

#[test]
fn mistakes_do_not_end_the_session() {
    let script =
        ":word grils\n:rule PPP\n:start X\n:frobnicate\n:max many\n:format html\n:save a.svg\nit rains\n";
    let ran = Folder::new().pipe("repl kb82.lfg -q", script);
    ran.status(0).out_has(&["\"it rains\": 1 analysis"]).err_has(&["\"girls\"", "`PP`", ":help"]);
    assert_eq!(ran.err.matches("error: ").count(), 7);
}

#[test]
fn help_and_quit_need_no_colon_unless_they_are_words() {
    let folder = Folder::empty();
    let ran = folder.write("g.lfg", "S → V. help: V.").pipe("repl g.lfg -f tree", "help\nQuit\nhelp\n");
    ran.status(0).prints("(S (V help))\n");
    let ran = folder.write("g.lfg", "S → V. quit: V.").pipe("repl g.lfg -f tree", "quit\nhelp\n");
    ran.status(0).out_has(&["(S (V quit))", ":reload"]);
}

#[test]
fn the_last_sentence_is_saved() {
    let folder = Folder::new();
    folder.pipe("repl kb82.lfg", "it rains\n:save it.tex\n").status(0);
    folder.run("parse kb82.lfg -f latex", &["it rains"]).prints(&folder.read("it.tex"));
}

#[test]
fn edits_are_followed_through_a_broken_one() {
    let folder = Folder::empty();
    folder.write("g.lfg", "S → N. include \"words.lfg\".").write("words.lfg", "dogs: N.");
    let mut repl = folder.start("repl g.lfg -f tree");
    repl.ask("cats", "unknown word");
    folder.write("words.lfg", "dogs: N. cats: N.");
    assert_has(&repl.ask("", "(S (N cats))"), &["reloaded"]);
    folder.write("words.lfg", "dogs: N, (↑ .");
    assert_has(&repl.ask("cats", "(S (N cats))"), &["words.lfg:1:", "last good version"]);
    assert!(!repl.ask("dogs", "(S (N dogs))").contains("words.lfg:1:"));
    folder.write("words.lfg", "birds: N.");
    assert_has(&repl.ask("birds", "(S (N birds))"), &["reloaded"]);
    assert_eq!(repl.finish(), Some(0));
}

#[test]
fn a_session_may_begin_with_a_broken_grammar_but_not_a_missing_one() {
    let folder = Folder::empty();
    folder.pipe("repl g.lfg", "").status(2).err_has(&["no such file"]);
    let mut repl = folder.write("g.lfg", "S → (N.").start("repl g.lfg -f tree");
    repl.ask("dogs", "mend it");
    folder.write("g.lfg", "S → N. dogs: N.");
    repl.ask("dogs", "(S (N dogs))");
    assert_eq!(repl.finish(), Some(0));
}
