//! How work grows on the constructions that tend to blow up, and what is said when it grows too far.

use crate::parser;
use lfg_runtime::{Limits, Parser};

fn hard(name: &str) -> Parser {
    lfgc::Grammar::load(format!("hard/{name}.lfg")).unwrap().parser()
}

/// Fails if doubling the size multiplies the work of a new parser by more than this power of two.
fn assert_degree(degree: u32, mut parser: Parser, sentence: impl Fn(usize) -> String) {
    let [small, large] = [10, 20].map(|size| {
        parser.clear_caches();
        assert!(parser.parse(&sentence(size)).unwrap().count() > 0);
        parser.stats().work
    });
    assert!(large <= small << degree, "the work grows from {small} to {large}");
}

#[test]
fn coordination_is_polynomial() {
    assert_degree(3, hard("coordination"), |size| format!("she slept{}", " and barked".repeat(size)));
    assert_degree(3, hard("coordination"), |size| format!("she slept{} and left", ", ate".repeat(size)));
    let waiting = "S → N: (↑ SUBJ)=↓; VP.  VP → { V | VP: ↓∈↑; VP: ↓∈↑ }.  n: N, (↑ PRED)='N' (↑ NUM)=PL.
                   v: V, (↑ PRED)='V<(↑ SUBJ)>' { (↑ SUBJ NUM)=c PL | ¬[(↑ SUBJ NUM)=SG (↑ SUBJ PERS)=3] }.";
    assert_degree(3, parser(waiting), |size| format!("n{}", " v".repeat(size)));
}

#[test]
fn inside_out_paths_are_polynomial() {
    assert_degree(4, hard("inside-out"), |size| {
        format!("each otter helps each otter{}", " near each otter".repeat(size))
    });
}

const BINDING: &str = "
    S → NP: (↑ SUBJ)=↓; VP.
    VP → { V (NP: (↑ OBJ)=↓) (S: (↑ COMP)=↓) | VP: ↓∈↑; C VP: ↓∈↑ }.
    NP → { (D) N PP*: ↓∈(↑ ADJ) | NP: ↓∈↑; C NP: ↓∈↑ }.
    PP → P NP: (↑ OBJ)=↓.
    and: C.  in: P, (↑ PRED)='IN<(↑ OBJ)>'.  kim: N, (↑ PRED)='KIM' (↑ NUM)=SG.
    any: D, (({COMP|OBJ|ADJ|$}+ ↑) NEG)=c +.
    self: N, (↑ PRED)='PRO' (↑ ANTE)=(({COMP|OBJ|ADJ|$}+ ↑) SUBJ) (↑ ANTE NUM)=c SG.
    sees: V, (↑ PRED)='SEE<(↑ SUBJ)(↑ OBJ)>'.  denies: V, (↑ PRED)='DENY<(↑ SUBJ)(↑ COMP)>' (↑ NEG)=+.";

#[test]
fn constraints_that_climb_out_of_nested_conjuncts_are_polynomial() {
    let joined = |conjunct: &str, size: usize| vec![conjunct; size].join(" and ");
    assert_degree(3, parser(BINDING), |size| format!("kim denies kim sees {}", joined("any kim", size)));
    assert_degree(3, parser(BINDING), |size| format!("kim denies kim {}", joined("sees any kim", size)));
    let counts = ["kim sees any kim and any kim", "kim sees any kim and denies kim sees any kim"];
    assert_eq!(counts.map(|sentence| parser(BINDING).parse(sentence).unwrap().count()), [0, 0]);
}

#[test]
fn anaphors_do_not_stop_where_an_antecedent_would_be_incoherent() {
    for link in [" and ", " in "] {
        assert_degree(5, parser(BINDING), |size| {
            format!("kim sees {}", vec!["self"; size / 2 + 1].join(link))
        });
    }
}

#[test]
fn clauses_with_fillers_are_polynomial() {
    let grammar = "S → { N: (↑ SUBJ)=↓; V (S: (↑ COMP)=↓) | S: ↓∈↑; C S: ↓∈↑ | T: (↑ TOPIC)=↓ (↑ {COMP|XCOMP}* OBJ)=↓; S }.
                   and: C.  kim: N, (↑ PRED)='KIM'.  dogs: T, (↑ PRED)='DOG'.
                   sees: V, (↑ PRED)='SEE<(↑ SUBJ)(↑ OBJ)>'.  thinks: V, (↑ PRED)='THINK<(↑ SUBJ)(↑ COMP)>'.
                   tries: V, (↑ PRED)='TRY<(↑ SUBJ)(↑ XCOMP)>'.";
    assert_degree(3, parser(grammar), |size| vec!["dogs kim thinks kim sees"; size].join(" and "));
}

#[test]
fn independent_choices_are_polynomial() {
    assert_degree(3, hard("choices"), |size| {
        (0..2 * size).map(|word| format!("w{word} ")).collect::<String>() + "all"
    });
}

#[test]
fn defaults_are_independent_choices_too() {
    let defaults = |size| -> String {
        (0..size).map(|n| format!("{{ (↑ F{n})=A | (↑ F{n}) (↑ F{n})≠A }} ")).collect()
    };
    let grammar = format!("S → W X.  x: X, (↑ F1)=B.  w10: W, {}.  w20: W, {}.", defaults(10), defaults(20));
    assert_degree(3, parser(&grammar), |size| format!("w{size} x"));
}

#[test]
fn merged_conjuncts_still_have_forms_of_their_own() {
    // The two subjects are one only if there is one verb, however alike the verbs look from outside.
    let grammar = "S → VP: (↑ TOPIC)=(↑ SUBJ).  VP → V+: ↓∈↑.  v: V, (↑ SUBJ PRED)='PRO'.";
    let mut parser = parser(grammar);
    assert_eq!(["v", "v v", "v v v"].map(|sentence| parser.parse(sentence).unwrap().count()), [1, 0, 0]);
}

#[test]
fn a_refusal_names_the_category_and_what_grew() {
    let cause = |mut parser: Parser, sentence: &str| {
        let mut limits = Limits::default();
        limits.work = 20_000;
        parser.set_limits(limits);
        parser.parse(sentence).unwrap_err().cause().map(str::to_owned)
    };
    assert_eq!(
        cause(parser("R → S.\nS → S S.\nw: S."), &"w ".repeat(100)).unwrap(),
        "S grew most, by its rule at <grammar>:2"
    );
    let cluster = cause(hard("cluster"), "n n n n n n swim let let let let let").unwrap();
    assert_eq!(cluster, "S grew most, by the path XCOMP* {SUBJ | OBJ | OBJ2}");
}

#[test]
fn the_statistics_are_those_of_the_latest_sentence() {
    let mut parser = parser("S → W W.  a: W, { (↑ F)=1 | (↑ F)=2 | (↑ F)=3 }.");
    let [first, second] = ["a a"; 2].map(|sentence| parser.parse(sentence).map(|_| parser.stats()).unwrap());
    // Three readings start the rule, each is tried with three more, and the wholes pack, since nothing reaches `F`.
    assert_eq!((first.cache_hits, first.steps), (0, 3 + 9 + 1));
    assert_eq!((second.cache_hits, second.steps, second.vertices), (13, 13, 6 + 3 + 1));
    assert_eq!(second.summaries, [("S".to_owned(), 3 + 1), ("W".to_owned(), 3)]);
}

#[test]
fn a_chain_of_clauses_is_not_shown_for_a_path_that_the_sentence_does_not_use() {
    let grammar = "S → V (S: (↑ COMP)=↓).  S → T: (↑ COMP* OBJ)=↓; S.  t: T.
                   v: V, { (↑ OBJ CASE)=ACC | (↑ OBJ CASE)=DAT }.";
    assert_degree(3, parser(grammar), |size| "v ".repeat(size));
}

#[test]
fn the_frames_of_a_verb_pack_once_its_arguments_are_found() {
    let frames: Vec<String> =
        (0..9).map(|frame| format!("(↑ PRED)='V<(↑ SUBJ)>' (↑ FRAME)={frame}")).collect();
    let mut parser = parser(&format!(
        "S → N: (↑ SUBJ)=↓; VP.  VP → V.  n: N, (↑ PRED)='N'.  v: V, {{ {} }}.",
        frames.join("|")
    ));
    assert_eq!(parser.parse("n v").unwrap().count(), 9);
    assert!(parser.stats().summaries.contains(&("VP".to_owned(), 1)), "{:?}", parser.stats());
}

#[test]
fn what_is_said_of_the_adjuncts_of_a_noun_keeps_none_of_a_verb_in_sight() {
    let mut parser = parser(
        "S → NP: (↑ SUBJ)=↓; VP: (↑ ADJ).  NP → A*: ↓∈(↑ ADJ); N: (↑ ADJ GEND)=F.  VP → V A*: ↓∈(↑ ADJ).
         n: N.  v: V.  a: A, { (↑ GEND)=F | (↑ GEND)=M | (↑ GEND)=N }.",
    );
    assert_eq!(parser.parse("a n v a a a").unwrap().count(), 27);
    // Its parts are with and without adjuncts, and only the longest whole can end the sentence.
    assert!(parser.stats().summaries.contains(&("VP".to_owned(), 3)), "{:?}", parser.stats());
}
