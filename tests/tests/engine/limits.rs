use crate::{attachment, parser, phrases};
use lfg_runtime::{Limit, Limits};

fn limits(change: impl Fn(&mut Limits)) -> Limits {
    let mut limits = Limits::default();
    change(&mut limits);
    limits
}

#[test]
fn each_limit_is_named_and_leaves_the_parser_usable() {
    let cases = [
        (limits(|limits| limits.words = 20), Limit::Words, "words limit of 20;"),
        (limits(|limits| limits.work = 2_000), Limit::Work, "work limit of 2000;"),
        (limits(|limits| limits.memory = 1), Limit::Memory, "memory limit of 1 MiB;"),
    ];
    for (limits, limit, message) in cases {
        let mut parser = attachment::parser();
        parser.set_limits(limits);
        let error = parser.parse(&phrases(90)).unwrap_err();
        assert_eq!(error.limit, limit);
        assert!(error.to_string().contains(message), "{error}");
        assert_eq!(parser.parse(&phrases(2)).unwrap().count(), 5);
    }
}

#[test]
fn no_work_limit_gives_a_partial_count() {
    let mut parser = crate::kb82::parser();
    let mut outcomes = [0, 0];
    for work in (0..6_000).step_by(37) {
        parser.clear_caches();
        parser.set_limits(limits(|limits| limits.work = work));
        let count = parser.parse("did she play the sonata on the stage").map(|parses| parses.count());
        assert!(matches!(count, Ok(2) | Err(_)), "{count:?} with {work}");
        outcomes[usize::from(count.is_ok())] += 1;
    }
    assert!(outcomes[0] > 0 && outcomes[1] > 0, "{outcomes:?}");
}

#[test]
fn structures_that_grow_for_ever_are_stopped() {
    for schemata in ["(↑ A)=X ↑ << (↑ B)", "(↑ A)=X %y∈↑ ↑∈(%y B) (↑ B C)=X ↑ << (↑ B)"]
    {
        let mut parser = parser(&format!("S → W.  w: W, {schemata}."));
        parser.set_limits(limits(|limits| limits.work = 200_000));
        assert!(parser.parse("w").is_err(), "{schemata}");
    }
}

#[test]
fn the_longest_sentence_is_safe_on_a_small_stack() {
    let grammars = [
        "S → W: (↑ HEAD)=↓; (T: (↑ REST)=↓).  T → U.  U → S.  S → \"end\".  w: W, (↑ PRED)='W'.",
        "S → (S: (↑ REST)=↓) W: (↑ HEAD)=↓.  w: W, (↑ PRED)='W'.",
        "S → W+: ↓∈(↑ ALL).  w: W, (↑ PRED)='W'.",
    ];
    let work = move || {
        for grammar in grammars {
            let parses = parser(grammar).parse(&"w ".repeat(Limits::default().words as usize)).unwrap();
            let analysis = parses.get(0).unwrap();
            assert_eq!(parses.count(), 1);
            assert_eq!(analysis.tree().to_string().matches("(W w)").count(), 1_000);
            assert_eq!(analysis.fstructure().to_string().matches("'W'").count(), 1_000);
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn an_automaton_past_the_states_limit_is_refused() {
    let text = "S → {A | B}* A {A | B}#12.  a: A.  b: B.";
    let mut limits = lfgc::GrammarLimits::default();
    limits.states = 1_000;
    let error = lfgc::Loader::new().limits(limits).from_text(text).unwrap_err().to_string();
    assert!(error.contains("the automaton of `S` passes the states limit of 1000"), "{error}");
    assert_eq!(parser(text).parse(&"a ".repeat(13)).unwrap().count(), 1);
}
