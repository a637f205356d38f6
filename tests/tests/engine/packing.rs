use crate::{attachment, count, parser, phrases};
use lfg_runtime::{Limits, Parser};
use std::collections::HashSet;

/// Far less work than listing a million analyses would take.
fn frugal(mut parser: Parser) -> Parser {
    let mut limits = Limits::default();
    limits.work = 300_000;
    parser.set_limits(limits);
    parser
}

#[test]
fn any_analysis_of_very_many_is_built_on_its_own() {
    let parses = attachment::parse(&phrases(30)).unwrap();
    assert_eq!(parses.count(), 14_544_636_039_226_909);
    let some = parses.iter().take(10).chain(parses.get(parses.count() - 1));
    assert_eq!(some.map(|analysis| analysis.tree().to_string()).collect::<HashSet<_>>().len(), 11);
    assert!(parses.get(parses.count()).is_none());
}

#[test]
fn each_analysis_is_listed_once() {
    let parses = attachment::parse(&phrases(5)).unwrap();
    assert_eq!(parses.iter().map(|analysis| analysis.tree().to_string()).collect::<HashSet<_>>().len(), 132);
}

#[test]
fn a_count_too_large_to_hold_says_so() {
    let parses = attachment::parse(&phrases(75)).unwrap();
    assert_eq!((parses.count(), parses.is_saturated()), (u128::MAX, true));
    assert_eq!(parses.get(u128::MAX - 1).unwrap().tree().words().count(), 230);
}

#[test]
fn independent_choices_do_not_multiply() {
    let sentence: Vec<String> = (0..20).map(|word| format!("w{word}")).collect();
    let sisters: String = (0..20).map(|word| format!("W: (↑ A{word})=↓; ")).collect();
    let rules = [
        "S → W+.",
        "S → W+: ↓∈(↑ ALL).",
        "S → W+: ↓∈↑.",
        "S → W: (↑ HEAD)=↓; (S: (↑ REST)=↓).",
        "S → (S) W.",
    ];
    let choices = [
        "{ (↑ F#)=A | (↑ F#)=B }",
        "{ (↑ F#)=+ }",
        "{ (↑ F#)=+ | (↑ G#)=+ }",
        "{ (↑ F# G)=A | (↑ F# G)=B }",
        "(↑ F#)=A; W, (↑ KIND)=W (↑ F#)=B",
        "{ (↑ F#)='A' | (↑ F#)='B' }",
    ];
    for rule in rules.map(str::to_owned).into_iter().chain([format!("S → {sisters}.")]) {
        for choice in choices {
            let entries: String = (0..20)
                .map(|word| format!("w#: W, (↑ KIND)=W {choice}.\n").replace('#', &word.to_string()))
                .collect();
            let parses = frugal(parser(&format!("{rule}\n{entries}"))).parse(&sentence.join(" "));
            assert_eq!(parses.map(|parses| parses.count()), Ok(1 << 20), "{rule} {choice}");
        }
    }
}

#[test]
fn a_choice_counts_when_its_word_comes_twice() {
    let grammar = "S → W+.  a: W, { (↑ F)=X | (↑ F)=Y }.  b: W, { (↑ G)=X | (↑ G)=Y }.";
    let mut parser = parser(grammar);
    assert_eq!(["a b", "a b a", "a b"].map(|sentence| parser.parse(sentence).unwrap().count()), [4, 4, 4]);
}

#[test]
fn reaching_into_what_was_sealed_still_gives_the_exact_count() {
    // No schema writes the path from A to C, yet joining the two chains compares the values there.
    let grammar = "S → X: (↑ A)=↓; X: (↑ A)=↓.  X → Y: (↑ B)=↓.  Y → W: (↑ C)=↓.
                   one: W, (↑ V)=1.  two: W, (↑ V)=2.  either: W, { (↑ V)=1 | (↑ V)=2 }.";
    assert_eq!(["one one", "one two", "either either"].map(|sentence| count(grammar, sentence)), [1, 0, 2]);
}

#[test]
fn a_sealed_structure_can_still_be_completed() {
    let grammar = "S → X: (↑ A)=↓; (X: (↑ A)=↓).  X → Y: (↑ B)=↓.  Y → W: (↑ C)=↓.
                   verb: W, (↑ PRED)='V<(↑ OBJ)>'.  noun: W, (↑ OBJ PRED)='N'.";
    assert_eq!(["verb", "noun", "verb noun"].map(|sentence| count(grammar, sentence)), [0, 0, 1]);
}

#[test]
fn distributing_into_a_sealed_member_ends() {
    let grammar = "S → X: (↑ A B C)=V.  X → W: ↓∈↑ (↑ D)=↓.  w: W, (↑ A E)=V.";
    assert_eq!(frugal(parser(grammar)).parse("w").map(|parses| parses.count()), Ok(1));
}

#[test]
fn an_attribute_that_was_left_out_is_not_taken_to_be_absent() {
    // Only the path from A to B is written, so a summary of X does not name C inside A.
    let grammar = "S → X W: (↑ A)=↓.  X → W: (↑ A)=↓ (↑ A B)=V.
                   one: W, (↑ C)=1.  two: W, (↑ C)=2.  some: W, (↑ C).  none: W, ¬(↑ C).";
    let sentences =
        ["one one", "one two", "one some", "some one", "none one", "one none", "none none", "some none"];
    assert_eq!(sentences.map(|sentence| count(grammar, sentence)), [1, 0, 1, 1, 0, 0, 1, 0]);
    let mut parser = parser(grammar);
    assert_eq!(sentences.map(|sentence| parser.parse(sentence).unwrap().count()), [1, 0, 1, 1, 0, 0, 1, 0]);
}

#[test]
fn the_order_of_conjuncts_does_not_keep_coordinations_apart() {
    let mut parser = parser("S → N: (↑ CASE)=NOM.  N → N: ↓∈↑; N: ↓∈↑.  w: N, (↑ PRED)='W'.");
    let mut limits = Limits::default();
    limits.work = 2_000_000;
    parser.set_limits(limits);
    assert_eq!(parser.parse(&"w ".repeat(11)).map(|parses| parses.count()), Ok(16_796));
}

#[test]
fn a_chart_of_very_many_links_keeps_its_count() {
    // Each way to cut the words in four is one analysis, and each span of S has a link for each cut.
    let grammar = "R → S S.  S → A: ↓=↓; A: ↓=↓.  A → W+.  w: W.";
    assert_eq!(count(grammar, &"w ".repeat(130)), 129 * 128 * 127 / 6);
}
