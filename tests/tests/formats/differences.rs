//! Where analyses differ.

use crate::{analyses, inline};
use lfgc::render::differences;

/// The differences without the analyses' numbers, whose order is the parser's business.
fn readings(grammar: &str, sentence: &str) -> Vec<Vec<String>> {
    let items = differences(&analyses(&inline(grammar), sentence));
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
fn analyses_that_look_alike_are_said_to() {
    let found = readings("S → N: (↑ A)=x.  n: N, { (↑ A)=x | (↑ A) }.", "n");
    assert!(found.len() == 1 && found[0][0].starts_with("analyses 1, 2 look alike"), "{found:?}");
}
