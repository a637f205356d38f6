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
