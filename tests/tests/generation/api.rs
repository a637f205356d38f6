//! Devices that the random grammars lack, and the cases that would blow up.

use lfg_runtime::Generator;
use lfg_runtime::generate::{Builder, Generated, Obstacle, Options};

fn generator(grammar: &str) -> Generator {
    lfgc::Grammar::from_text(grammar).unwrap_or_else(|error| panic!("{error}")).generator()
}

fn regenerate(generator: &mut Generator, sentence: &str, max: usize) -> Generated {
    let parses = generator.parser_mut().parse(sentence).unwrap();
    generator.regenerate(&parses, &Options::new(), max)
}

/// A noun with adjectives `a0`, `a1`, …, of which the odd ones have a feature.
fn adjectives(count: usize, rules: &str) -> (Generator, String) {
    let entry =
        |index| format!("a{index}: A, (↑ PRED)='%stem' {}.", if index % 2 == 1 { "(↑ ODD)=+" } else { "" });
    let entries: String = (0..count).map(entry).collect();
    let words: String = (0..count).map(|index| format!("a{index} ")).collect();
    (generator(&format!("{rules}  n: N, (↑ PRED)='N'.  {entries}")), words + "n")
}

#[test]
fn adjectives_come_in_every_order_and_do_not_multiply_the_work() {
    for rules in ["S → A*: ↓∈(↑ ADJ); N.", "S → { A: ↓∈(↑ ADJ); S | N }."] {
        let (mut generator, sentence) = adjectives(5, rules);
        let all = regenerate(&mut generator, &sentence, 1000);
        assert_eq!((all.sentences.len(), all.complete), (120, true));
        assert_eq!(regenerate(&mut generator, "a0 a0 a0 a0 a2 n", 1000).sentences.len(), 5);

        let (mut generator, sentence) = adjectives(24, rules);
        let some = regenerate(&mut generator, &sentence, 3);
        assert_eq!((some.sentences.len(), some.complete, some.limit), (3, false, None));
    }
}

#[test]
fn added_and_unknown_words_take_their_stems_from_the_input() {
    let mut generator =
        generator("S → N.  Ann: N, (↑ PRED)='%stem' (↑ NAME)=+.  -unknown: N, (↑ PRED)='%stem'.");
    generator.parser_mut().add_word("United_States", "Ann", "us").unwrap();
    let mut all = |input: Builder| generator.generate(&input.build()).up_to(5).sentences;
    assert_eq!(all(Builder::pred("us").set("NAME", "+")), ["United States"]);
    assert_eq!(all(Builder::pred("otter")), ["otter"]);
    assert!(all(Builder::pred("Ann")).is_empty());
}

#[test]
fn a_word_that_could_be_any_word_leaves_the_list_incomplete() {
    let mut generator = generator("S → N.  it: N, (↑ PRED)='IT'.  -unknown: N, (↑ PRED)='IT'.");
    let all = regenerate(&mut generator, "it", 5);
    assert_eq!((all.sentences, all.complete), (vec!["it".to_owned()], false));
}

#[test]
fn sharing_and_cycles_are_part_of_the_input() {
    let mut generator = generator(
        "S → W.  two: W, (↑ A X)=1 (↑ B X)=1.  one: W, (↑ A X)=1 (↑ B)=(↑ A).  loop: W, (↑ A)=↑ (↑ B)=↑ (↑ X)=1.",
    );
    for word in ["one", "two", "loop"] {
        assert_eq!(regenerate(&mut generator, word, 5).sentences, [word]);
    }
    let shared = Builder::new().set("A X", "1").share("B", "A").build();
    assert_eq!(generator.generate(&shared).up_to(5).sentences, ["one"]);
}

#[test]
fn missing_control_is_named() {
    let mut generator = generator(
        "S → N: (↑ SUBJ)=↓; V V: (↑ XCOMP)=↓.  we: N, (↑ PRED)='WE'.  go: V, (↑ PRED)='GO<(↑ SUBJ)>'.
         try: V, (↑ PRED)='TRY<(↑ SUBJ)(↑ XCOMP)>' (↑ XCOMP SUBJ)=(↑ SUBJ).",
    );
    let go = Builder::pred("GO").argument("SUBJ", Builder::new());
    let clause = Builder::pred("TRY").argument("SUBJ", Builder::pred("WE")).argument("XCOMP", go);
    let obstacle = generator.explain(&clause.build(), &Options::new());
    assert!(
        matches!(&obstacle, Obstacle::Lacking { facts, .. } if facts == &["(↑ XCOMP SUBJ)=(↑ SUBJ)"]),
        "{obstacle}"
    );
    assert_eq!(
        generator.generate(&clause.share("XCOMP SUBJ", "SUBJ").build()).up_to(5).sentences,
        ["we try go"]
    );
}

#[test]
fn the_last_of_very_many_analyses_is_found_among_them() {
    let mut generator =
        generator(r#"NP → N PP*: ↓∈(↑ ADJ).  PP → "in" NP.  n: N, (↑ PRED)='N'.  m: N, (↑ PRED)='M'."#);
    let sentence = format!("m{}", " in n".repeat(20));
    let parses = generator.parser_mut().parse(&sentence).unwrap();
    assert!(parses.count() > 1 << 32);
    for index in [0, parses.count() / 3, parses.count() - 1] {
        let input = parses.get(index).unwrap().into_fstructure();
        assert_eq!(generator.generate(&input).next(), Some(Ok(sentence.clone())));
    }
}

#[test]
fn off_path_constraints_look_the_same_way_on_an_inside_out_path() {
    let mut generator =
        generator("S → N: (↑ SUBJ)=↓.  n: N, (↑ PRED)='N' (({SUBJ: ¬(-> SUBJ); | OBJ} ↑) NUM)=SG.");
    assert_eq!(regenerate(&mut generator, "n", 5).sentences, ["n"]);
}

#[test]
fn signs_outside_the_fstructure_are_guessed() {
    let mut generator = lfgc::Grammar::load("../grammars/head-driven.lfg").unwrap().generator();
    let all = regenerate(&mut generator, "the dog sleeps", 5);
    // Nothing that the root leads to records the number.
    assert_eq!(all.sentences, ["the dog sleeps", "the dogs sleep"]);
    assert!(all.complete);
}

#[test]
fn punctuation_and_clitics_are_written_against_their_words() {
    let mut generator = generator(r#"S → "l'" "eau" "," "(" "Ann" "'s" ")" "?"."#);
    assert_eq!(regenerate(&mut generator, "l' eau , ( Ann 's ) ?", 5).sentences, ["l'eau, (Ann's)?"]);
}

#[test]
fn a_restricted_daughter_may_be_a_node_of_a_cyclic_input() {
    let mut generator = generator(
        r#"S → X: ↑\SUBJ=↓\SUBJ (↑ SUBJ NUM)=PL.
           X → W: ↑=↓ (↑ COMP)=↓.
           w: W, (↑ SUBJ)=SELF."#,
    );
    assert_eq!(regenerate(&mut generator, "w", 5).sentences, ["w"]);
}
