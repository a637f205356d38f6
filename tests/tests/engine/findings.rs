//! What the comparison with the reference solver has found, each on its smallest grammar.

use super::count;

#[test]
fn a_right_side_that_leads_nowhere_builds_nothing() {
    assert_eq!(count("S → [e#2: (↑ A)=B]*.", ""), 1);
    assert_eq!(count("S → X [e: (↑ A)=B]+. x: X.", "x"), 0);
}

#[test]
fn an_uncertain_path_does_not_come_round_to_its_start() {
    assert_eq!(count("S → X: (↑ COMP)=↑. x: X, (↑ COMP* NUM)=PL.", "x"), 1);
}

#[test]
fn an_uncertain_path_through_a_packed_set_ends() {
    let grammar = "S → T: (↓ COMP* CASE)=ACC. T → X: ↓∈↑; X: ↓∈↑. x: X. y: X, (↑ COMP NUM)=SG.";
    assert_eq!(["x x", "x y", "y y"].map(|sentence| count(grammar, sentence)), [1, 1, 2]);
}

#[test]
fn an_uncertain_path_passes_a_set_that_is_its_own_member() {
    let grammar = "S → X: ↓∈↑ ↑∈↑; Y. x: X, (↑ OBJ NUM)=SG (↑ OBJ CASE)=NOM. y: Y, (↑ OBJ* CASE)=ACC.";
    assert_eq!(count(grammar, "x y"), 1);
}

#[test]
fn an_argument_that_a_summary_left_out_still_governs() {
    let grammar = "S → X: (↑ OBJ)=↓; T: (↑ OBJ)=↓. T → X: (↑ COMP)=↓.
        s: X, (↑ NUM)=SG. r: X, (↑ PRED)='P<>(↑ COMP)'.";
    assert_eq!(count(grammar, "r s"), 1);
}

#[test]
fn the_off_path_arrows_mean_the_same_on_an_inside_out_path() {
    let grammar =
        "S → N: (↑ SUBJ)=↓; V N: (↑ OBJ)=↓. a: N, (↑ PRED)='A'. v: V, (↑ PRED)='V<(↑ SUBJ)(↑ OBJ)>'.
        r: N, (↑ PRED)='R' (↑ B)=((OBJ: (<- SUBJ) ¬(-> SUBJ); ↑) SUBJ).";
    assert_eq!(count(grammar, "a v r"), 1);
}

#[test]
fn an_inside_out_step_does_not_find_what_its_own_equation_makes() {
    assert_eq!(count("S → X. s: X, ↑=((COMP ↑) COMP).", "s"), 0);
}

#[test]
fn a_structure_that_later_becomes_a_set_is_no_holder() {
    assert_eq!(count("S → Y: (↑ COMP)=↓; X: ↓∈↑. p: X. r: Y, (%x NUM)=((COMP+ ↑) CASE).", "r p"), 1);
}

#[test]
fn an_instance_outlasts_a_plain_atom_in_either_order() {
    let mut parser = super::parser("S → W+. i: W, (↑ C)=X_. p: W, (↑ C)=X.");
    for sentence in ["i p", "p i"] {
        let analysis = parser.parse(sentence).unwrap().get(0).unwrap();
        assert_eq!(analysis.fstructure().get("C").unwrap().atom(), Some("X_"));
    }
}

#[test]
fn a_restriction_with_uneven_sides_and_an_uncertain_path_is_refused() {
    let error = lfgc::Grammar::from_text(r"S → X: (↑ {A | B})\C=↓\D. x: X.").unwrap_err().to_string();
    assert!(error.contains("must leave out the same attributes on both sides"), "{error}");
}
