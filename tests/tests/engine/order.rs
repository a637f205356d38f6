//! The order of analyses, as docs/notation.md gives it.

use crate::parser;
use lfg_runtime::{Analysis, Parser};

fn each(parser: &mut Parser, sentence: &str, show: impl Fn(&Analysis) -> String) -> Vec<String> {
    parser.parse(sentence).unwrap().iter().map(|analysis| show(&analysis)).collect()
}

fn atoms(analysis: &Analysis, paths: &[&str]) -> String {
    paths
        .iter()
        .map(|path| analysis.fstructure().path(path.split(' ')).and_then(|value| value.atom()).unwrap_or("-"))
        .collect()
}

#[test]
fn earlier_sentences_do_not_change_the_order() {
    let mut parser = parser("S → W.  a: W, { (↑ F)=X | (↑ F)=Y }.  b: W, (↑ F)=Y.  never: W, (↑ F).");
    assert_eq!(each(&mut parser, "b", |one| atoms(one, &["F"])), ["Y"]);
    assert_eq!(each(&mut parser, "a", |one| atoms(one, &["F"])), ["X", "Y"]);
}

#[test]
fn a_longer_last_daughter_comes_first_and_then_the_one_written_first() {
    let trees = |grammar, sentence| each(&mut parser(grammar), sentence, |one| one.tree().to_string());
    assert_eq!(trees("S → S S.  w: S.", "w w w"), ["(S (S w) (S (S w) (S w)))", "(S (S (S w) (S w)) (S w))"]);
    assert_eq!(trees("S → { B | A }.  w: A; B; S.", "w"), ["(S w)", "(S (B w))", "(S (A w))"]);
}

#[test]
fn trees_come_before_disjuncts_and_disjuncts_before_paths() {
    let grammar =
        "S → { A | B }: (↑ {P | Q})=↓ { (↑ G)=3 | (↑ G)=4 }.  w: A, { (↑ F)=1 | (↑ F)=2 }; B, (↑ F)=5.";
    let expected = ["1-3", "-13", "1-4", "-14", "2-3", "-23", "2-4", "-24", "5-3", "-53", "5-4", "-54"];
    assert_eq!(each(&mut parser(grammar), "w", |one| atoms(one, &["P F", "Q F", "G"])), expected);
}

#[test]
fn disjunctions_that_were_put_off_keep_their_order() {
    let names: Vec<String> = (0..30).map(|index| format!("F{index}")).collect();
    let choices: String = names.iter().map(|name| format!("{{ (↑ {name})=0 | (↑ {name})=1 }} ")).collect();
    let mut parser = parser(&format!("S → W.  w: W, {choices}."));
    let (parses, names) = (parser.parse("w").unwrap(), names.iter().map(String::as_str).collect::<Vec<_>>());
    assert!(parser.stats().is_factored);
    for index in [0, 1, 123_456_789, (1 << 30) - 1] {
        assert_eq!(atoms(&parses.get(index).unwrap(), &names), format!("{index:030b}"));
    }
}
