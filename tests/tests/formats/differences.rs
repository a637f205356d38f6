//! Where analyses differ.

use crate::{analyses, grammar, inline};
use lfgc::Grammar;
use lfgc::render::differences;

/// The differences without the analyses' numbers, whose order is the parser's business.
fn readings(grammar: &str, sentence: &str) -> Vec<Vec<String>> {
    readings_in(&inline(grammar), sentence)
}

fn readings_in(grammar: &Grammar, sentence: &str) -> Vec<Vec<String>> {
    let items = differences(&analyses(grammar, sentence));
    let lines = |item: &String| {
        let line = |line: &str| {
            line.strip_prefix("  in ").map_or(line, |rest| rest.split_once(": ").unwrap().1).into()
        };
        let mut lines: Vec<String> = item.lines().map(line).collect();
        lines[1..].sort();
        lines
    };
    items.iter().map(lines).collect()
}

const ATTACHMENT: &str = "
    VP → V NP: (↑ OBJ)=↓; PP*: ↓∈(↑ ADJ).   NP → N PP*: ↓∈(↑ ADJ).   PP → P NP: (↑ OBJ)=↓.
    see: V, (↑ PRED)='SEE<(↑ OBJ)>'.   with: P, (↑ PRED)='WITH<(↑ OBJ)>'.
    men: N, (↑ PRED)='MAN'.   hats: N, (↑ PRED)='HAT'.   pins: N, (↑ PRED)='PIN'.";

#[test]
fn a_phrase_attaches_here_or_there() {
    let expected = [
        "\"with hats\"",
        "PP in the NP that starts \"men\", as ADJ of 'MAN'",
        "PP in the VP that starts \"see men\", as ADJ of 'SEE'",
    ];
    assert_eq!(readings(ATTACHMENT, "see men with hats"), [expected]);
    assert!(readings(ATTACHMENT, "see men").is_empty());
}

#[test]
fn five_analyses_come_down_to_two_choices() {
    let found = readings(ATTACHMENT, "see men with hats with pins");
    let summary: Vec<_> = found.iter().map(|lines| (lines[0].as_str(), lines.len() - 1)).collect();
    assert_eq!(summary, [("\"with hats\"", 2), ("\"with pins\"", 3)]);
}

#[test]
fn a_word_has_this_entry_or_that() {
    assert_eq!(readings("S → { N | V }.  duck: N; V.", "duck"), [["\"duck\"", "category N", "category V"]]);
    let senses = "S → N.  bank: N, (↑ PRED)='SHORE'; N, (↑ PRED)='FIRM'.";
    assert_eq!(readings(senses, "bank"), [["PRED of \"bank\"", "'FIRM'", "'SHORE'"]]);
    let number = "S → N.  sheep: N, { (↑ AGR NUM)=SG | (↑ AGR NUM)=PL }.";
    assert_eq!(readings(number, "sheep"), [["AGR NUM of \"sheep\"", "PL", "SG"]]);
}

#[test]
fn a_conjunction_joins_more_or_less() {
    let expected = [
        "what \"and\" joins",
        "[The old men] and [women]",
        "[men] and [women], with \"The old\" before both",
        "[old men] and [women], with \"The\" before both",
    ];
    assert_eq!(readings_in(&grammar("../grammars/english.lfg"), "The old men and women left"), [expected]);
}

#[test]
fn phrases_that_are_not_the_same_are_shown_in_brackets() {
    let expected = ["\"b\"", "[L a b]", "[S a [R b c]]"];
    assert_eq!(readings("S → { L C | A R }.  L → A B.  R → B C.  a: A.  b: B.  c: C.", "a b c"), [expected]);
}

#[test]
fn a_value_is_shared_or_only_alike() {
    let alike = "S → N.  n: N, (↑ X F)=1 (↑ Y F)=1 { (↑ X)=(↑ Y) }.";
    assert_eq!(readings(alike, "n"), [["Y of \"n\"", "not shared", "shared with X of \"n\""]]);
    let binder = "S → N: (↑ A)=↓; N: (↑ B)=↓; P: (↑ C)=↓ { (↓ I)=(↑ A I) | (↓ I)=(↑ B I) }.
                  Kim: N, (↑ I P)=3.  Lee: N, (↑ I P)=3.  she: P.";
    let expected = ["I of \"she\"", "shared with I of \"Kim\"", "shared with I of \"Lee\""];
    assert_eq!(readings(binder, "Kim Lee she"), [expected]);
    assert_eq!(readings(binder, "Kim Kim she")[0][0], expected[0]);
}

#[test]
fn a_difference_lies_in_a_projection_or_where_no_word_is() {
    let projected = "S → N.  n: N, { (s::↑ SORT)=x | (s::↑ SORT)=y }.";
    assert_eq!(readings(projected, "n"), [["s:: SORT of \"n\"", "x", "y"]]);
    let of_node = "S → N.  n: N, { (m::M* FORM)=x | (m::M* FORM)=y }.";
    assert_eq!(readings(of_node, "n"), [["m:: FORM of the N \"n\"", "x", "y"]]);
    let wordless = "S → N: (↑ SUBJ)=↓ { (↑ MOOD)=x | (↑ MOOD)=y }.  n: N.";
    assert_eq!(readings(wordless, "n"), [["MOOD of the S \"n\"", "x", "y"]]);
    let deep = "S → N.  n: N, { (↑ A B C D E F)=x | (↑ A B C D E F)=y }.";
    assert_eq!(readings(deep, "n"), [["A B C D E F of \"n\"", "x", "y"]]);
}

#[test]
fn analyses_that_look_alike_are_said_to() {
    let found = readings("S → N: (↑ A)=x.  n: N, { (↑ A)=x | (↑ A) }.", "n");
    assert!(found.len() == 1 && found[0][0].starts_with("analyses 1, 2 look alike"), "{found:?}");
}
