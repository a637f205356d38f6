//! `lfgc compile`, `check`, `solve`, `new` and `completions`.

use crate::support::Folder;

#[test]
fn compile_gives_the_same_bytes_from_anywhere() {
    let (folder, other) = (Folder::new(), Folder::new());
    let printed = folder.run("compile kb82.lfg", &[]);
    printed.status(0).out_has(&["pub fn parse(", "→ P  NP: (↑ OBJ)=↓"]);
    other.run("compile -o parser.rs", &[other.path("kb82.lfg").to_str().unwrap()]).status(0).prints("");
    assert!(other.read("parser.rs") == printed.out);
}

#[test]
fn output_never_replaces_the_grammar() {
    let folder = Folder::new();
    let grammar = folder.read("kb82.lfg");
    folder.run("compile kb82.lfg -o ./kb82.lfg", &[]).status(2).err_has(&["part of the grammar"]);
    folder
        .run("compile kb82.lfg -o absent/parser.rs", &[])
        .status(2)
        .err_has(&["cannot write absent/parser.rs"]);
    assert_eq!(folder.read("kb82.lfg"), grammar);
}

#[test]
fn check_fails_on_warnings_only_when_asked() {
    let folder = Folder::empty();
    folder.write("g.lfg", "S → Noun.\nS → Nuon.\ndogs: Noun.\n");
    folder.run("check g.lfg", &[]).status(0).prints("").err_has(&[
        "warning",
        "g.lfg:2:",
        "did you mean `Noun`",
    ]);
    folder.run("check g.lfg --deny-warnings", &[]).status(2);
    folder.write("g.lfg", "S → (N.").run("check g.lfg", &[]).status(2).err_has(&["error", "g.lfg:1:"]);
}

#[test]
fn solve_reads_a_file_its_arguments_or_its_input() {
    let (folder, equations) = (Folder::empty(), "(f1 SUBJ)=f2\n(f2 NUM)=SG\n");
    let from_file = folder.write("e", equations).run("solve e", &[]);
    from_file.status(0).out_has(&["SUBJ", "NUM", "SG"]);
    folder.pipe("solve", equations).prints(&from_file.out);
    folder.run("solve", &["(f1 SUBJ)=f2", "(f2 NUM)=SG"]).prints(&from_file.out);
    folder.run("solve", &["(f1 NUM)=SG (f1 NUM)=PL"]).status(1).out_has(&["NUM", "SG", "PL"]);
    folder.run("solve", &["(f1 NUM="]).status(2).prints("");
    folder.run("solve absent", &[]).status(2).err_has(&["absent: no such file"]);
}

#[test]
fn solve_asks_for_a_variable_where_a_grammar_would_have_an_arrow() {
    Folder::empty().run("solve", &["(F1 NUM)=SG"]).status(2).err_has(&["needs a variable such as `f1`"]);
}

#[test]
fn solve_takes_back_what_parse_prints() {
    let folder = Folder::new();
    let equations = folder.run("parse kb82.lfg -f equations", &["what did the girl see"]);
    folder.pipe("solve", &equations.status(0).out).status(0).out_has(&["'DO<", "'WHAT'", "FOCUS"]);
}

#[test]
fn a_new_grammar_is_clean_and_wholly_tested() {
    let folder = Folder::empty();
    folder.run("new my/toy.v2", &[]).status(0).err_has(&["my/toy.v2.lfg"]);
    folder.run("check my/toy.v2.lfg --deny-warnings", &[]).status(0);
    let tested = folder.run("test my/toy.v2.lfg my/toy.v2.suite --unused", &[]);
    tested.status(0).prints("every rule and entry was used\n8 passed, 0 failed\n");
}

#[test]
fn each_textbook_grammar_can_be_copied_and_is_clean() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/textbook")).unwrap();
    let files: Vec<String> = files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    let names: Vec<&str> = files.iter().filter_map(|file| file.strip_suffix(".lfg")).collect();
    let folder = Folder::empty();
    for name in &names {
        let hint = &folder.run("new --from", &[name]).status(0).err.clone();
        folder.run(&format!("parse {name}.lfg"), &[hint.split('"').nth(1).unwrap()]).status(0);
        folder.run(&format!("check {name}.lfg --deny-warnings"), &[]).status(0);
        let tested = folder.run(&format!("test {name}.lfg {name}.suite --unused"), &[]);
        tested.status(0).out_has(&["every rule and entry was used"]);
    }
    folder.run("new mine --from Welsh", &[]).status(0);
    assert_eq!(folder.read("mine.lfg"), folder.read("welsh.lfg"));
    folder.run("new --from latin", &[]).status(2).err_has(&names);
}

#[test]
fn new_never_overwrites() {
    let folder = Folder::empty();
    folder
        .write("toy.suite", "mine")
        .run("new toy.lfg", &[])
        .status(2)
        .err_has(&["toy.suite already exists"]);
    assert_eq!((folder.names(), folder.read("toy.suite")), (vec!["toy.suite".into()], "mine".into()));
    folder.run("new .", &[]).status(0);
    assert_eq!(folder.names(), ["grammar.lfg", "grammar.suite", "toy.suite"]);
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        Folder::empty().run("completions", &[shell]).status(0).out_has(&["deny-warnings", "max-work"]);
    }
}
