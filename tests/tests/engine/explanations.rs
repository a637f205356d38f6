use crate::{kb82, parser};
use lfg_runtime::{Explanation, Fault, FaultKind, Limits};

fn nearest(explanation: Explanation) -> Vec<Fault> {
    match explanation {
        Explanation::NoFStructure(misses) => misses[0].faults.clone(),
        other => panic!("{other}"),
    }
}

/// The one fault of the nearest miss. The two back ends must agree on it.
fn fault(sentence: &str) -> Fault {
    let faults = nearest(kb82::parser().explain(sentence));
    assert_eq!(faults, nearest(lfgc::Grammar::load("cases/kb82.lfg").unwrap().parser().explain(sentence)));
    assert_eq!(faults.len(), 1, "{faults:?}");
    faults[0].clone()
}

fn culprits(fault: &Fault) -> Vec<(&str, Option<&str>, u32)> {
    fault.schemata.iter().map(|one| (one.schema.as_str(), one.word.as_deref(), one.location.line)).collect()
}

#[test]
fn a_clash_names_the_attribute_and_both_words() {
    let fault = fault("a girls sleep");
    assert_eq!(fault.kind, FaultKind::Clash { attribute: "NUM".into(), values: ["SG".into(), "PL".into()] });
    assert_eq!(fault.word, "girls");
    assert_eq!(culprits(&fault)[..2], [("(↑ NUM)=SG", Some("a"), 29), ("(↑ NUM)=PL", Some("girls"), 40)]);
    assert_eq!(fault.schemata[0].location.file, "kb82.lfg");
}

#[test]
fn a_missing_function_is_incomplete() {
    let fault = fault("the girl saw");
    assert_eq!(fault.kind, FaultKind::Incomplete { predicate: "SEE".into(), function: "OBJ".into() });
    assert_eq!(fault.word, "saw");
}

#[test]
fn a_stray_function_is_incoherent() {
    let fault = fault("the girl sleeps the baby");
    assert_eq!(fault.kind, FaultKind::Incoherent { predicate: Some("SLEEP".into()), function: "OBJ".into() });
    assert_eq!(fault.word, "sleeps");
}

#[test]
fn a_clash_comes_before_a_constraint_that_another_reading_leaves_unmet() {
    let clash = FaultKind::Clash { attribute: "NUM".into(), values: ["SG".into(), "PL".into()] };
    assert_eq!(fault("the girl sleep").kind, clash);
}

#[test]
fn an_unmet_constraint_is_shown() {
    let fault = fault("the girl persuaded the baby sleep");
    assert_eq!((&fault.kind, culprits(&fault)[0].0), (&FaultKind::Unmet, "(↑ VCOMP TO)=c +"));
}

#[test]
fn an_island_names_the_controller_and_the_bounding_node() {
    for sentence in [
        "the girl wondered what the nurse wondered who saw",
        "the girl wondered what the nurse saw the baby that saw",
    ] {
        let fault = fault(sentence);
        assert_eq!(fault.kind, FaultKind::Island { subscript: "NP".into(), bounding_node: "S".into() });
        assert_eq!(culprits(&fault)[0].0, "↓=⇓[NP in S]");
    }
}

#[test]
fn an_unknown_word_gets_the_nearest_spellings() {
    let Explanation::UnknownWords(words) = kb82::parser().explain("the grils sleep") else { panic!() };
    assert_eq!((words[0].word.as_str(), words[0].suggestions[0].as_str()), ("grils", "girls"));
}

#[test]
fn without_a_tree_it_says_how_far_the_rules_got() {
    let Explanation::NoTree(stuck) = kb82::parser().explain("the old the baby") else { panic!() };
    assert_eq!((stuck.read.as_str(), stuck.stuck_at.as_deref()), ("the old", Some("the")));
    assert_eq!(stuck.expected, ["A", "N"]);
    assert_eq!(stuck.constituents.last().unwrap(), &("NP".to_owned(), "the baby".to_owned()));
}

#[test]
fn a_sentence_with_very_many_faults_is_still_explained() {
    let entries: String = (0..9).map(|n| format!("(↑ F{n})=%stem ")).collect();
    let faults = nearest(parser(&format!("S → W W.  a: W, {entries}.  b: W, {entries}.")).explain("a b"));
    assert_eq!(faults.len(), 9);
}

#[test]
fn the_search_has_a_budget_of_its_own() {
    let (mut parser, mut limits) = (kb82::parser(), Limits::default());
    assert!(matches!(parser.explain("it rains"), Explanation::Grammatical));
    parser.parse("the girl saw").unwrap();
    limits.work = 400;
    parser.set_limits(limits);
    assert_eq!(parser.parse("the girl saw").unwrap().count(), 0);
    assert!(matches!(parser.explain("the girl saw"), Explanation::OverBudget(_)));
}

#[test]
fn a_schema_from_a_template_is_also_placed_at_its_entry() {
    let explanation = parser("T = (↑ A)=x.\nS → W: (↑ A)=y.\nw: W, @T.").explain("w");
    assert!(explanation.to_string().contains("of \"w\" at <grammar>:3"), "{explanation}");
    let culprit = &nearest(explanation)[0].schemata[0];
    assert_eq!((culprit.location.line, culprit.site.line), (1, 3));
}

fn reasons(explanation: Explanation) -> Vec<String> {
    let Explanation::NoFStructure(misses) = explanation else { panic!("{explanation}") };
    misses
        .iter()
        .map(|miss| miss.faults.iter().map(Fault::to_string).collect::<Vec<_>>().join(" + "))
        .collect()
}

#[test]
fn each_entry_of_a_word_gives_its_reason() {
    let grammar = "S → N: (↑ SUBJ)=↓; V.  n: N, (↑ A)=a (↑ B)=b.
        v: V, (↑ SUBJ A)=c x;  V, (↑ SUBJ B)=c x;  V, (↑ SUBJ C);  V, (↑ SUBJ D).";
    let found = reasons(parser(grammar).explain("n v"));
    let expected = ["is a from \"n\"", "is b from \"n\"", "(↑ SUBJ C) has no", "(↑ SUBJ D) has no"];
    assert_eq!(found.len(), 4, "{found:#?}");
    assert!(found.iter().zip(expected).all(|(found, part)| found.contains(part)), "{found:#?}");
}

#[test]
fn an_entry_with_more_faults_gives_its_reason_too() {
    let grammar = "S → N: (↑ SUBJ)=↓; V.  n: N, (↑ A)=a (↑ B)=b.
        v: V, (↑ SUBJ A)=c x;  V, (↑ SUBJ A)=y (↑ SUBJ B)=y.";
    let found = reasons(parser(grammar).explain("n v"));
    assert!(found.len() == 2 && found[1].contains(" + "), "{found:#?}");
}

#[test]
fn a_constraint_is_shown_as_it_is_written_with_what_it_found() {
    for (written, shown) in [
        ("(↑ A) $c {x y}", "(↑ A) $c {x y} from \"v\"; (↑ A) is a from \"n\""),
        (
            "¬[(↑ A)=a\n  ¬(↑ B)]",
            "¬[(↑ A)=a ¬(↑ B)] from \"v\"; (↑ A) is a from \"n\" and (↑ B) has no value",
        ),
        ("@(NOT A a)", "¬[(↑ A)=a (↑ A)] from \"v\"; (↑ A) is a from \"n\""),
        ("@(CAT ↑ {W})", "@(CAT ↑ {W}) from \"v\""),
        ("¬(↑ C)", "¬(↑ C) from \"v\"; (↑ C) is [w]"),
    ] {
        let grammar = format!(
            "S → N V W: (↑ C)=↓.  NOT(_f _v) = ¬[(↑ _f)=_v (↑ _f)].  n: N, (↑ A)=a.  w: W, (↑ D)=d.  v: V, {written}."
        );
        assert_eq!(
            reasons(parser(&grammar).explain("n v w")),
            [format!("at \"v\", unmet constraint: {shown}")]
        );
    }
}

#[test]
fn english_names_the_real_cause_first() {
    let mut parser = lfgc::Grammar::load("../grammars/english.lfg").unwrap().parser();
    for (sentence, cause) in [
        ("John love Mary", "(↑ SUBJ PERS) is 3 from \"John\", so agreement fails"),
        ("It tried to rain", "the SUBJ \"It\" has no PRED"),
        ("John thinks whether Mary left", "=c DECLARATIVE from \"thinks\"; (↑ COMP CLAUSE) is POLAR"),
    ] {
        let found = reasons(parser.explain(sentence));
        assert!(found[0].contains(cause), "{found:#?}");
    }
}

/// The file has each sentence, and below it the reasons. `UPDATE_EXPECT=1` writes these anew.
#[test]
fn ordinary_mistakes_are_explained_as_in_the_snapshot() {
    let snapshot = expect_test::expect_file!["../../snapshots/explanations.txt"];
    let (mut parser, mut text) =
        (lfgc::Grammar::load("../grammars/english.lfg").unwrap().parser(), String::new());
    for sentence in snapshot.data().lines().filter(|line| !line.starts_with(' ')) {
        let lines = match parser.explain(sentence) {
            no_tree @ Explanation::NoTree(_) => {
                no_tree.to_string().lines().map(|line| line.trim().to_owned()).collect()
            }
            explanation => reasons(explanation),
        };
        text += &format!("{sentence}\n  {}\n", lines.join("\n  "));
    }
    snapshot.assert_eq(&text);
}
