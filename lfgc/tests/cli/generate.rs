//! `lfgc generate`, `lfgc regenerate` and `lfgc test --regenerate`.

use crate::support::{Folder, repository};

const GIRL: &str = "(f1 PRED)='SLEEP<(f1 SUBJ)>' (f1 TENSE)=PRES (f1 SUBJ PRED)='GIRL' (f1 SUBJ CASE)=NOM (f1 SUBJ SPEC)=THE";

fn with_grammar(text: &str) -> Folder {
    let folder = Folder::empty();
    folder.write("g.lfg", text);
    folder
}

#[test]
fn what_parse_prints_is_read_back() {
    let folder = Folder::new();
    for sentence in ["the girl persuaded the baby to sleep", "which toy did the girl see", "it rains"] {
        for format in ["json", "prolog", "equations"] {
            let printed = folder.run(&format!("parse kb82.lfg -f {format}"), &[sentence]).out;
            folder.pipe("generate kb82.lfg -q", printed).status(0).prints(&format!("{sentence}\n"));
        }
    }
}

#[test]
fn json_does_not_tell_whether_instances_are_shared() {
    let folder = with_grammar(
        r#"S → ("not": (↑ NEG)=+_) V: ↓∈↑; "and" V: ↓∈↑.  a: V, (↑ PRED)='A'.  b: V, (↑ PRED)='B'."#,
    );
    let printed = folder.run("parse g.lfg -f json", &["not a and b"]).out;
    folder.pipe("generate g.lfg", printed).status(0).prints("not a and b\nnot b and a\n");
}

#[test]
fn attributes_are_added_and_dropped() {
    let folder = Folder::new();
    folder.run("generate kb82.lfg --add NUM", &[GIRL]).status(0).prints("the girl sleeps\nthe girls sleep\n");
    folder
        .run("regenerate kb82.lfg --drop SPEC --add SPEC", &["a girl sleeps"])
        .prints("a girl sleeps\nthe girl sleeps\n");
    let written = r#"{"PRED": "SEE<SUBJ, OBJ>", "SUBJ": {"PRED": "SHE"}, "OBJ": {"PRED": "SHE"}}"#;
    folder.pipe("generate kb82.lfg --add-any", written).status(0).prints("she saw her\n");
}

#[test]
fn a_packed_term_gives_each_reading() {
    let term = "fstructure('', [], [choice([A1,A2], 1)], [], [
        cf(1, eq(attr(var(0),'PRED'), semform('N',1,[],[]))), cf(1, eq(attr(var(0),'NUM'), var(1))),
        cf(A1, eq(var(1), 'SG')), cf(or(A2), eq(var(1), 'PL'))], []).";
    let folder = with_grammar("S → N.  n: N, (↑ PRED)='N' (↑ NUM)=SG.  ns: N, (↑ PRED)='N' (↑ NUM)=PL.");
    folder.pipe("generate g.lfg", term).status(0).prints("n\n\nns\n");
}

#[test]
fn an_endless_set_is_cut_and_marked() {
    let folder = with_grammar(r#"S → "um"* V.  go: V, (↑ PRED)='GO'."#);
    let ran = folder.pipe("regenerate g.lfg -f json --max 2", "um um go\nstop\n");
    ran.status(1).err_has(&["line 2 has no analysis"]).prints(concat!(
        "{\"sentence\":\"um um go\",\"generated\":[\"go\",\"um go\"],\"complete\":false}\n",
        "{\"sentence\":\"stop\",\"generated\":[],\"complete\":true}\n"
    ));
    folder.run("regenerate g.lfg --max 1", &["go"]).status(0).prints("go\n").err_has(&["incomplete"]);
}

#[test]
fn nothing_comes_with_a_reason() {
    let folder = Folder::new();
    for (equations, reason) in [
        (GIRL.replace("GIRL", "GRIL"), "no entry has the predicate 'GRIL'; the grammar has 'GIRL'"),
        (GIRL.replace("<(f1 SUBJ)>", ""), "'SLEEP' with 0 arguments"),
        (format!("{GIRL} (f1 SUBJ NUM)=DUAL"), "no word or rule supplies (↑ SUBJ NUM)=DUAL"),
        (format!("{GIRL} (f1 SUBJ NUM)=SG (f1 SUBJ PLACE)=+"), "(↑ SUBJ PLACE)=+ together with the rest"),
        (GIRL.to_owned(), "the grammar needs (↑ SUBJ NUM)=SG, which the input lacks"),
    ] {
        folder.run("generate kb82.lfg -q", &[&equations]).status(1).prints("").err_has(&[reason]);
    }
}

#[test]
fn bad_input_and_limits_are_errors() {
    let folder = Folder::new();
    for (input, error) in [
        ("{\"A\": {\"$ref\": 3}}", "no such \"$id\""),
        ("\n{\"A\": ,}", "standard input:2: bad JSON"),
        ("{\"A\": [", "bad JSON"),
        ("fstructure(a, b).", "expected fstructure("),
        ("(f1 SUBJ=", "error"),
    ] {
        folder.pipe("generate kb82.lfg -q", input).status(2).err_has(&[error]);
    }
    folder.run("generate kb82.lfg --add NUM --max-work 100", &[GIRL]).status(2).err_has(&["--max-work"]);
}

#[test]
fn marks_for_generation_forbid_and_prefer() {
    let rules = r#"S → A (",": Comma ∈ o::*) B ("!": Stop ∈ o::*).  a: A.  b: B."#;
    with_grammar(rules).run("regenerate g.lfg", &["a b"]).prints("a b\na, b\na b!\na, b!\n");
    let folder = with_grammar(&format!("generation Comma NOGOOD +Stop.  {rules}"));
    folder.run("regenerate g.lfg", &["a, b"]).status(0).prints("a b!\n");
    let ran = folder.pipe("test g.lfg - --regenerate", "1: a b!\n1: a, b\n");
    ran.status(1).out_has(&["a, b\n  it is not generated", "1 passed, 1 failed"]);
    let xle = "A B CONFIG (1.0) ROOTCAT S. RULES (A B). LEXENTRIES (A B). GENOPTIMALITYORDER Odd.\n----\n\
               A B RULES (1.0)\nS --> N.\n----\nA B LEXICON (1.0)\nok N * .\nodd N * Odd $ o::*.\n----\n";
    with_grammar(xle).run("regenerate g.lfg -q", &["odd"]).status(0).prints("ok\n");
}

#[test]
fn analysers_and_tokenizers_run_downwards() {
    let grammar = repository().join("tests/morphology/english.lfg");
    let suite = grammar.with_extension("suite");
    Folder::empty()
        .run("test --regenerate", &[&grammar.to_string_lossy(), &suite.to_string_lossy()])
        .status(0);
    let folder = with_grammar(
        "A B CONFIG (1.0) ROOTCAT S. RULES (A B). LEXENTRIES (A B). MORPHOLOGY (A B).\n----\n\
         A B RULES (1.0)\nS --> N N.\n----\nA B LEXICON (1.0)\na N * .\n----\n\
         A B MORPHOLOGY (1.0)\nTOKENIZE:\nG!join.att\n----\n",
    );
    folder.write("join.att", "0\t1\ta\ta\n1\t2\tTB\t+\n2\t3\ta\ta\n3\t4\tTB\t@0@\n4\n");
    folder.run("regenerate g.lfg -q", &["a a"]).status(0).prints("a+a\n");
}

#[test]
fn a_stem_is_spelt_whether_or_not_its_letters_are_one_symbol() {
    let entries = "chat: W_BASE, (↑ PRED)='%stem'.  chin: W_BASE, (↑ PRED)='%stem'.  +N: T_BASE.";
    let folder = with_grammar(&format!("analyser \"w.spaced\".  S → W_BASE T_BASE.  {entries}"));
    folder.write("w.spaced", "ch a t +N\nc h a t\n\nc h i n +N\nc h i n\n");
    folder.run("regenerate g.lfg -q", &["chat", "chin"]).status(0).prints("chat\n\nchin\n");
}

#[test]
fn the_repl_generates() {
    let script =
        format!("a girl sleeps\n:regenerate --drop SPEC --add SPEC\n:generate {GIRL} (f1 SUBJ NUM)=PL\n");
    Folder::new()
        .pipe("repl kb82.lfg -q -f count", script)
        .prints("1\na girl sleeps\nthe girl sleeps\nthe girls sleep\n");
}
