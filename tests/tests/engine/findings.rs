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

#[test]
fn a_holder_that_was_left_out_is_found_though_the_one_in_sight_clashes() {
    let grammar = "S → NP: (↑ SUBJ)=↓; VP.  NP → N.  VP → { VT NP: (↑ OBJ)=↓ | VX VP: (↑ COMP)=↓ }.
        n: N, (↑ PRED)='N' ((SUBJ ↑) NUM)=PL.  z: N, (↑ PRED)='Z'.  t: VT, (↑ PRED)='T<(↑ SUBJ)(↑ OBJ)>'.
        x: VX, (↑ PRED)='X<(↑ SUBJ)(↑ COMP)>' (↑ SUBJ)=(↑ COMP SUBJ) (↑ NUM)=SG.";
    assert_eq!(count(grammar, "n x t z"), 1);
}

#[test]
fn subsumption_reaches_conjuncts_that_are_out_of_sight() {
    let grammar = "S → N: (↑ SUBJ)=↓; VP.  VP → { V | VX VP: (↑ COMP)=↓ | VP: ↓∈↑; VP: ↓∈↑ }.
        n: N, (↑ PRED)='N'.  v: V, (↑ PRED)='V<(↑ SUBJ)>'.
        x: VX, (↑ PRED)='X<(↑ SUBJ)(↑ COMP)>' (↑ SUBJ) << (↑ COMP SUBJ).";
    assert_eq!(["n x v v v", "n x x v v"].map(|sentence| count(grammar, sentence)), [5, 3]);
}

#[test]
fn a_restriction_of_a_set_does_not_make_its_members_share() {
    let grammar = r"S → T: ↑\CASE=↓\CASE (↑ OBJ NUM)=SG.  T → X: ↓∈↑; X: ↓∈↑.
        p: X, (↑ OBJ PERS)=1.  q: X, (↑ OBJ PERS)=2.";
    assert_eq!(count(grammar, "p q"), 1);
}

#[test]
fn an_off_path_constraint_on_a_set_is_about_the_members() {
    let grammar = "nondistributive NUM.  S → V: ↓∈↑ (↑ [SUBJ: (<- NUM)≠SG;]* F)=X; V: ↓∈↑.
        sg: V, (↑ NUM)=SG (↑ SUBJ A)=B.  pl: V, (↑ NUM)=PL (↑ SUBJ A)=B.";
    assert_eq!(["pl pl", "pl sg", "sg pl"].map(|sentence| count(grammar, sentence)), [2, 1, 1]);
}

#[test]
fn a_membership_from_a_local_name_may_be_optional() {
    assert_eq!(count("S → X: ((%x COMP) ∈ (↓ ADJ)).  x: X.", "x"), 2);
}

#[test]
fn a_structure_that_has_a_node_but_is_undefined_precedes_anything() {
    let grammar = "S → X: (↑ SUBJ) <f ↑ (↑ SUBJ)=↓.  bare: X.  full: X, (↑ NUM)=SG.";
    assert_eq!(["bare", "full"].map(|sentence| count(grammar, sentence)), [1, 0]);
}

#[test]
fn two_inside_out_paths_do_not_find_each_other() {
    assert_eq!(count("S → Z+.  s: Z, ((OBJ ↑) OBJ)=↑.", "s s"), 0);
}
