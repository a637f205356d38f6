use super::{clean, complain, load, written};
use std::sync::Arc;

const TEMPLATES: &str = "NOUN(_p _n) = (↑ PRED)='_p' (↑ NUM)=_n.  PREP(_p) = (↑ PRED)='_p' (↑ FORM)=_p.
    ODD(_p) = (↑ PRED)='_p' { _p=a | (↑ ODD)=+ }.  STEM = (↑ S)=%stem.  NAMED = (↑ PRED)='%stem'.
    GO = (↑ PRED)='go<SUBJ>' { (↑ SUBJ) → NULL }.  ONE = (↑ {A | B} F)={a, b}.\n";

/// Each pair of subentries, and whether they share their schemata.
const PAIRS: [(&str, &str, bool); 10] = [
    ("N, (↑ PRED)='a<SUBJ>' (↑ F)=a", "N, (↑ PRED)='b<SUBJ>' (↑ F)=a", true),
    ("N, @(NOUN sg sg)", "N, @(NOUN b sg)", true),
    ("N, @NAMED", "N, @NAMED", true),
    ("N, @(NOUN a sg)", "V, @(NOUN b sg)", false),
    ("N, @(NOUN a sg)", "N, @(NOUN a pl)", false),
    ("N, @(PREP a)", "N, @(PREP b)", false),
    ("N, @(ODD a)", "N, @(ODD b)", false),
    ("N, @STEM @(NOUN a sg)", "N, @STEM @(NOUN b sg)", false),
    ("N, @GO (↑ F)=a", "N, (↑ F)=b @GO ¬@GO", false),
    ("N, @ONE", "N, @ONE @ONE", false),
];

#[test]
fn entries_share_schemata_only_where_that_changes_nothing() {
    for (first, second, is_shared) in PAIRS {
        let grammar = clean(load(&format!("{TEMPLATES}x: {first}.\ny: {second}.")));
        assert_eq!(
            Arc::ptr_eq(&grammar.entries[0].schemata, &grammar.entries[1].schemata),
            is_shared,
            "{second}"
        );
        // An entry of several lines is expanded by itself.
        let apart = clean(load(&format!("{TEMPLATES}x:\n{first}.\ny:\n{second}.")));
        assert!(apart.entries.iter().all(|entry| entry.like.is_none()));
        assert_eq!(written(&grammar), written(&apart));
    }
    let twice = written(&clean(load(&format!("{TEMPLATES}x: N, @ONE @ONE."))));
    assert!(twice.contains("%set·1") && twice.contains("%set·2"), "{twice}");
}

#[test]
fn each_of_them_has_its_own_predicate_and_place() {
    let text =
        "S → N N.\na: N, (↑ PRED)='A'.\nb: N, (↑ PRED)='B'.\nb: N,\n(↑ PRED)='B'.\nb: N, (↑ PRED)='C'.";
    let mut parser = crate::Grammar::from_text(text).unwrap().parser();
    let why = parser.explain("a b").to_string();
    assert!(why.contains(":2: (↑ PRED)='A'") && why.contains(":3: (↑ PRED)='B'"), "{why}");
    parser.set_start("N").unwrap();
    assert_eq!(parser.parse("b").unwrap().count(), 2);
    complain(&[(
        "x: N, (↑ PRED)='a' (A)=b.\ny: N, (↑ PRED)='b' (A)=b.",
        &["1:20 needs `↑`", "2:20 needs `↑`"],
    )]);
}
