//! Prolog and SVG, each read back by the program that it is meant for.

use crate::{HOSTILE, hostile, inline, kb82, report, run};
use lfgc::render;

/// Loads the text, and prints each solution `X` of the goal, in which `F` has all the term's facts.
fn ask_prolog(text: &str, goal: &str) -> Option<String> {
    let goal = format!(
        "consult(out), set_stream(user_output, encoding(utf8)), \
         forall((fstructure(_,_,_,_,A,B), append(A,B,F), {goal}), writeln(X))"
    );
    run("swipl", &["--on-error=status", "--on-warning=status", "-g", &goal, "-t", "halt"], ("out.pl", text))
}

#[test]
fn prolog_has_xles_facts() {
    let text = render::prolog(&report(&inline("S → N: (↑ SUBJ)=↓; V.  é: N, (↑ N)=3.  va: V."), "é va"));
    for fact in [
        "fstructure('é va',",
        "cf(1,eq(attr(var(0),'SUBJ'),var(1)))",
        "cf(1,eq(attr(var(1),'N'),'3'))",
        "cf(1,subtree(6,'S',-,2))",
        "cf(1,subtree(1,'S',6,4))",
        "cf(1,phi(2,var(1)))",
        "cf(1,terminal(5,'va',[5]))",
        "cf(1,surfaceform(5,'va',4,6))",
    ] {
        assert!(text.contains(fact), "{fact} is not in\n{text}");
    }
}

#[test]
fn swipl_follows_control_through_the_term() {
    let sentences = ["who did the girl see", "a girls sleep", "the girl persuaded the baby to sleep"];
    let text = sentences.map(|sentence| render::prolog(&report(&kb82(), sentence))).concat();
    let goal = "member(cf(1,eq(_,semform(P,_,[S|_],_))),F), member(cf(1,eq(attr(S,'PRED'),semform(N,_,[],_))),F), X=P-N";
    if let Some(found) = ask_prolog(&text, goal) {
        assert_eq!(found, "SEE-GIRL\nPERSUADE-GIRL\nSLEEP-BABY\n");
    }
}

#[test]
fn hostile_words_stay_atoms_in_prolog() {
    let (grammar, sentence) = hostile();
    let text =
        render::prolog(&report(&grammar, &sentence)) + &render::prolog(&report(&grammar, "x\n:- halt(1)."));
    assert!(text.contains(r"'a\\b'") && text.contains(r"'\');--'") && !text.contains("\n:-"));
    if let Some(found) = ask_prolog(&text, "member(cf(1,eq(attr(_,'FORM'),X)),F)") {
        assert_eq!(found.lines().collect::<Vec<_>>(), HOSTILE);
    }
}

#[test]
fn hostile_words_stay_text_in_svg() {
    let (grammar, sentence) = hostile();
    let text = render::svg(&[report(&grammar, &sentence), report(&grammar, "\u{1}<")]);
    assert!(text.contains("&lt;/script&gt;&lt;b&gt;") && !text.contains("<b>") && !text.contains('\u{1}'));
    let goal = "use_module(library(xpath)), load_xml('out.svg',D,[max_errors(1)]), \
                forall((xpath:xpath(D,//(text),element(_,A,[X])), member(class=word,A)), writeln(X))";
    if let Some(found) = run("swipl", &["-g", goal, "-t", "halt"], ("out.svg", &text)) {
        assert_eq!(found.lines().collect::<Vec<_>>(), HOSTILE);
    }
}
