//! Equations in, the minimal solution or the clash out.

use crate::{analyses, grammar, hostile, inline};
use lfgc::Grammar;
use lfgc::render;
use lfgc::runtime::FStructure;
use lfgc::solve::{Outcome, SolveError};

fn try_solve(text: &str) -> Result<Outcome, SolveError> {
    lfgc::solve::solve("in", text, Default::default(), Default::default())
}

fn solve(text: &str) -> Outcome {
    try_solve(text).unwrap_or_else(|error| panic!("{error}"))
}

fn solution(text: &str) -> FStructure {
    solve(text).solutions()[0].fstructure().clone()
}

fn is_same(one: &FStructure, other: &FStructure) -> bool {
    one.subsumes(other).unwrap() && other.subsumes(one).unwrap()
}

/// Tătar and Avram's "Raluca privește marea": what the tree says, and then what each word does.
const RALUCA: [&str; 4] = [
    "(f1 subj)=f2  f2=f3  f1=f4  f4=f5  (f4 obj)=f6  f6=f7\n",
    "(f3 pred)='Raluca'  (f3 pers)=3  (f3 nr)=sing\n",
    "(f5 pred)='privește'  (f5 pers)=3  (f5 nr)=sing\n",
    "(f7 pred)='marea'  (f7 pers)=3  (f7 nr)=sing\n",
];

#[test]
fn a_sentences_description_has_its_minimal_solution() {
    let expected = "\
⎡ pred  'privește'         ⎤
⎢ nr    sing               ⎥
⎢ pers  3                  ⎥
⎢ obj   ⎡ pred  'marea' ⎤  ⎥
⎢       ⎢ nr    sing    ⎥  ⎥
⎢       ⎣ pers  3       ⎦  ⎥
⎢ subj  ⎡ pred  'Raluca' ⎤ ⎥
⎢       ⎢ nr    sing     ⎥ ⎥
⎣       ⎣ pers  3        ⎦ ⎦
f1 = f4 = f5 is the root
f2 = f3 = (f1 subj)
f6 = f7 = (f1 obj)";
    assert_eq!(solve(&RALUCA.concat()).to_string(), expected);
}

#[test]
fn the_solution_of_a_conjunction_is_the_unification_of_the_solutions() {
    let whole = solution(&RALUCA.concat());
    let parts = RALUCA[1..].iter().map(|word| solution(&format!("{}{word}", RALUCA[0])));
    let parts =
        parts.inspect(|part| assert!(part.subsumes(&whole).unwrap() && !whole.subsumes(part).unwrap()));
    assert!(is_same(&parts.reduce(|one, other| one.unify(&other).unwrap()).unwrap(), &whole));
    let clash = whole.unify(&solution("(f1 obj nr)=plur")).unwrap_err();
    assert_eq!(clash.to_string(), "obj nr cannot be both sing and plur");
}

#[test]
fn a_clash_or_an_unmet_constraint_is_given_with_its_lines() {
    let outcome = solve("(f1 A)=x\n.\n(f1 SUBJ)=f2\n(f2 NUM)=SG\n(f1 SUBJ NUM)=PL");
    assert!(!outcome.is_solved());
    let expected =
        "no solution\n  clash: NUM is both SG and PL\n    in:4: (f2 NUM)=SG\n    in:5: (f1 SUBJ NUM)=PL";
    assert!(outcome.to_string().ends_with(expected), "{outcome}");
    assert_eq!(
        solve("(f1 A)=x\n(f1 B)=c y").to_string(),
        "no solution\n  unmet constraint\n    in:2: (f1 B)=c y"
    );
}

#[test]
fn every_kind_of_schema_counts() {
    for (text, solutions) in [
        ("(f1 A)=c x  (f1 A)=x", 1),
        ("(f1 A)=x  ¬(f1 A)", 0),
        ("(f1 A)=(f1 B)  (f1 A)", 0),
        ("(f1 PRED)='GO'  (f1 PRED)='GO'", 0),
        ("(f1 PRED)='SEE<(f1 SUBJ)(f1 OBJ)>'  (f1 OBL A)=x", 1),
        ("{ (f1 A)=x | (f1 A)=y | (f1 A)=z }  (f1 A)≠y", 2),
        ("(f1 PRED)='COST<(f1 PRICE)>'  (f1 PRICE)=3", 1),
        ("(f1 A)=f1  (f1 A A A B)=x  (f1 B)=c x", 1),
        ("(f1 (f2 CASE))=f2  (f2 CASE)=DAT  (f1 DAT)", 1),
        ("(f1 COMP COMP T)=x  (f1 COMP* OBJ)=f2  (f2 N)=1", 3),
        ("f2∈f1  (f2 NUM)=SG  (f1 NUM)=PL", 0),
        ("nondistributive NUM.\nf2∈f1  (f2 NUM)=SG  (f1 NUM)=PL", 1),
        ("(f SUBJ)=g  (g NUM)=SG  (f SUBJ NUM)=c SG  // it's (f1 A)=c b", 1),
        ("(f₁ A)=f_2  (f_2 B)='f3'  (f₁ A B FN)", 1),
    ] {
        assert_eq!(solve(text).solutions().len(), solutions, "{text}");
    }
}

#[test]
fn what_is_no_description_is_refused_where_it_stands() {
    for (text, message, line, column) in [
        ("(f1 A)=x\n.\n(f1 B)=f2 (↑ A)=x", "`↑` has no meaning without a tree", 3, 11),
        ("(f1 A)=f2 f1 <h f2", "head precedence", 1, 11),
        ("(f1 A)=⇑[NP]", "a bounded metavariable", 1, 1),
        ("f1 subj = f2", "a path needs parentheses", 1, 1),
        ("// nothing", "nothing to solve", 1, 1),
    ] {
        let Err(SolveError::Invalid(error)) = try_solve(text) else { panic!("{text} was accepted") };
        let first = &error.diagnostics()[0];
        assert!(first.message().contains(message) && !error.to_string().contains("%f"), "{error}");
        assert_eq!((first.line(), first.column()), (line, column), "{error}");
    }
}

#[test]
fn a_long_description_counts_against_the_work_limit() {
    let chain: String = (1..500).map(|number| format!("(f{number} A)=f{}\n", number + 1)).collect();
    assert!(solve(&chain).is_solved());
    let mut limits = lfgc::runtime::Limits::default();
    limits.work = 10_000;
    let error = lfgc::solve::solve("in", &chain, Default::default(), limits).unwrap_err();
    assert!(error.to_string().starts_with("the description passes the work limit of 10000"), "{error}");
}

fn assert_round_trip(grammar: &Grammar, sentence: &str) {
    for analysis in analyses(grammar, sentence).iter().take(2) {
        let equations = render::equations(analysis);
        let outcome = solve(&equations);
        let is_found = outcome.solutions().iter().any(|one| is_same(one.fstructure(), analysis.fstructure()));
        assert!(is_found, "{equations}\n{outcome}\n{analysis}");
    }
}

#[test]
fn the_equations_of_an_analysis_solve_to_its_fstructure() {
    let shipped = ["english", "german", "french", "head-driven"].map(|name| format!("../grammars/{name}"));
    for name in ["cases/kb82", "cases/constraints", "cases/names"].map(String::from).iter().chain(&shipped) {
        let grammar = grammar(&format!("{name}.lfg"));
        let suite = lfgc::suite::Suite::load(format!("{}/{name}.suite", env!("CARGO_MANIFEST_DIR"))).unwrap();
        suite.items().iter().for_each(|item| assert_round_trip(&grammar, item.sentence()));
    }
    let (grammar, sentence) = hostile();
    assert_round_trip(&grammar, &sentence);
    assert_round_trip(&inline("S → W.  f1: W, (↑ PRED)='f1' (↑ A)=f1 (↑ x2)=x1."), "f1");
}
