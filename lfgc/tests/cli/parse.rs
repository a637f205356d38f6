//! `lfgc parse`: formats, options, explanations and exit statuses.

use crate::support::{Folder, assert_has, attachments};
use serde_json::{Value, json};

const SLEEPS: &str = "(ROOT (S (NP (DET the) (N girl)) (VP (V sleeps))))\n";

#[test]
fn text_has_the_tree_and_the_matrix_without_colour() {
    let ran = Folder::new().run("parse kb82.lfg", &["the girl sleeps"]);
    ran.status(0).is_quiet().out_has(&[
        "\"the girl sleeps\": 1 analysis\n",
        "DET",
        "'SLEEP<",
        "TENSE",
        "PRES",
    ]);
    assert!(!ran.out.contains('\x1b'));
}

#[test]
fn count_has_one_line_a_sentence_and_names_unknown_words_apart() {
    let sentences = ["the girl sleeps", "the grils sleep", "did she play the sonata on the stage"];
    let ran = Folder::new().run("parse kb82.lfg --format count", &sentences);
    ran.status(1).prints("1\n0\n2\n").err_has(&["unknown word \"grils\""]);
}

#[test]
fn a_sentence_without_quotes_gets_a_hint() {
    Folder::new().run("parse kb82.lfg -f count it rains", &[]).status(1).err_has(&["in quotes"]);
    Folder::new().run("parse kb82.lfg -f count -s NP it she", &[]).status(0).is_quiet();
}

#[test]
fn a_schema_from_a_template_is_placed_in_the_template_and_the_entry() {
    let folder = Folder::empty();
    folder.write("g.lfg", "T = (↑ A)=x.\nS → W: (↑ A)=y.\nw: W, @T.");
    let ran = folder.run("parse g.lfg w", &[]);
    ran.status(1).out_has(&["g.lfg:1: (↑ A)=x in the W entry of \"w\" at g.lfg:3\n", "in the S rule\n"]);
}

#[test]
fn tree_has_nothing_but_trees() {
    let ran = Folder::new().run("parse kb82.lfg --format tree", &["the girl sleep", "the girl sleeps"]);
    ran.status(1).prints(SLEEPS).err_has(&["\"the girl sleep\": no analysis"]);
}

#[test]
fn json_has_one_object_a_sentence() {
    let sentences = ["the girl sleeps", "the \"grils\" \\", "a a a a a a a"];
    let ran = Folder::new().run("parse kb82.lfg --format json --max-words 6", &sentences);
    let objects: Vec<Value> =
        ran.status(2).out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(objects.iter().map(|object| &object["sentence"]).collect::<Vec<_>>(), sentences);
    assert_eq!(objects[0]["count"], 1);
    assert_eq!(objects[0]["analyses"][0]["fstructure"]["SUBJ"]["NUM"], "SG");
    assert_eq!((&objects[1]["count"], &objects[1]["analyses"]), (&json!(0), &json!([])));
    assert_eq!(objects[1]["explanation"]["reason"], "unknown_words");
    assert_eq!((&objects[2]["limit"], &objects[2]["count"]), (&json!("words"), &Value::Null));
}

#[test]
fn a_few_of_many_analyses_are_shown_and_all_are_counted() {
    let (folder, sentence) = (Folder::new(), attachments(30));
    let ran = folder.run("parse attachment.lfg", &[&sentence]);
    ran.status(0).out_has(&[
        "14544636039226909 analyses\n",
        "analysis 5\n",
        "5 of 14544636039226909 analyses shown",
    ]);
    let trees = |options: &str, sentence: &str| {
        let ran = folder.run(&format!("parse attachment.lfg --format tree {options}"), &[sentence]);
        ran.status(0).out.lines().collect::<std::collections::HashSet<_>>().len()
    };
    assert_eq!(trees("--max 10", &sentence), 10);
    assert_eq!(trees("--all", &attachments(4)), 42);
}

#[test]
fn ambiguity_is_located() {
    let ran = Folder::new().run("parse attachment.lfg", &[&attachments(1)]);
    assert_has(ran.status(0).out.split_once("where the analyses differ").unwrap().1, &["in the park"]);
}

#[test]
fn text_explains_by_default() {
    let folder = Folder::new();
    let explained = [
        ("the grils sleep", &["\"grils\"", "\"girls\""][..]),
        ("the sleeps girl", &["no tree", "\"sleeps\""]),
        ("a girls sleep", &["NUM", "SG", "PL", "\"a\"", "\"girls\"", "kb82.lfg:"]),
        ("the girl saw", &["incomplete", "OBJ"]),
        ("the girl sleeps the baby", &["incoherent", "OBJ"]),
        ("the girl persuaded the baby sleep", &["(↑ VCOMP TO)=c +"]),
        ("the girl wondered what the nurse wondered who saw", &["bounding node", "NP"]),
    ];
    for (sentence, parts) in explained {
        folder.run("parse kb82.lfg", &[sentence]).status(1).out_has(parts);
    }
    folder.run("parse kb82.lfg --no-explain", &["the girl saw"]).prints("\"the girl saw\": no analysis\n\n");
}

#[test]
fn correct_takes_a_spelling_that_parses_and_says_so() {
    let folder = Folder::new();
    let ran = folder.run("parse kb82.lfg --correct --format tree", &["the girs sleeps", "the girs sleep"]);
    ran.status(0).out_has(&[SLEEPS, "(N girls)"]).err_has(&["corrected \"girs\" to \"girl\""]);
    folder.run("parse kb82.lfg --correct -f count", &["the xylophones sleep"]).status(1).prints("0\n");
}

#[test]
fn another_start_category() {
    let folder = Folder::new();
    folder
        .run("parse kb82.lfg --start NP -f tree", &["the girl"])
        .status(0)
        .prints("(NP (DET the) (N girl))\n");
    folder.run("parse kb82.lfg --start NPP", &["the girl"]).status(2).prints("").err_has(&["NPP", "`NP`"]);
}

#[test]
fn a_document_holds_every_sentence_in_order() {
    let folder = Folder::new();
    for (format, once) in [("html", "</html>"), ("latex", "\\end{document}"), ("svg", "</svg>")] {
        let ran = folder.run(&format!("parse kb82.lfg -j 2 -f {format}"), &["it rains", "the girl sleeps"]);
        assert_eq!(ran.status(0).out.matches(once).count(), 1, "{format}");
        assert!(ran.out.find("rains").unwrap() < ran.out.find("sleeps").unwrap(), "{format}");
    }
    folder.run("parse kb82.lfg -f prolog", &["it rains"]).status(0).out_has(&["fstructure('it rains'"]);
    folder.run("parse kb82.lfg -f html", &["a girls sleep"]).status(1).out_has(&["NUM", "kb82.lfg:"]);
}

#[test]
fn an_output_file_gives_the_format() {
    let folder = Folder::new();
    folder.run("parse kb82.lfg -o out.svg", &["it rains"]).status(0).prints("");
    folder.run("parse kb82.lfg -f svg", &["it rains"]).prints(&folder.read("out.svg"));
}

#[test]
fn optimality_marks_show_in_counts() {
    let grammar = "T E CONFIG (1.0)\nROOTCAT S. RULES (T E). LEXENTRIES (T E). OPTIMALITYORDER Rare.\n----\n\
                   T E RULES (1.0)\nS --> {A | B: Rare $ o::*}.\n----\nT E LEXICON (1.0)\nw A *; B *.\n----\n";
    let folder = Folder::empty();
    folder.write("g.lfg", grammar).run("parse g.lfg -f count", &["w"]).status(0).prints("1+1\n");
    folder.run("parse g.lfg -f tree", &["w"]).prints("(S (A w))\n");
    folder.run("parse g.lfg -f tree --dispreferred", &["w"]).prints("(S (A w))\n(S (B w))\n");
    folder.write("t.suite", "1+1: w\n1: w\n").write("t.lfg", "w (1+1 0.01 3)\n\nA: w (1 0 1)\n");
    folder
        .run("test g.lfg t.suite t.lfg", &[])
        .status(1)
        .out_has(&["expected 1, found 1+1", "3 passed, 1 failed"]);
}

#[test]
fn a_bad_grammar_or_call_is_status_2() {
    let folder = Folder::new();
    folder.write("bad.lfg", "S → (A.\nB → {C.\n");
    folder.run("parse bad.lfg", &["a"]).status(2).prints("").err_has(&[
        "bad.lfg:1:",
        "S → (A.",
        "bad.lfg:2:",
    ]);
    folder.run("parse absent.lfg", &["a"]).status(2).prints("").err_has(&["absent.lfg", "no such file"]);
    folder.run("parse kb82.lfg --format pdf", &["a"]).status(2).prints("").err_has(&["pdf", "latex"]);
}
