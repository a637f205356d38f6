use crate::Grammar;

/// Checks each grammar's warnings, given by some of their words, and reports all that are wrong.
#[track_caller]
fn warn(cases: &[(&str, &[&str])]) {
    let wrong = cases.iter().filter_map(|(text, expected)| {
        let found = Grammar::from_text(text).unwrap().check();
        let fits = found.len() == expected.len()
            && found.iter().zip(*expected).all(|(it, words)| it.message().contains(words));
        (!fits).then(|| format!("{text}\nexpected {expected:?}\n{}\n", crate::Error::new(found)))
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn categories() {
    warn(&[
        (
            "S → NP Verb. a: NP. b: VERB.",
            &[
                "`Verb` is undefined: it has no rule and no entry; did you mean `VERB`?",
                "`VERB` is unreachable",
            ],
        ),
        (
            "start ROTO. ROOT → A. a: A.",
            &["`ROTO` is undefined: it has no rule and no entry; did you mean `ROOT`?"],
        ),
        ("S → Noun Verb. a: Noun. b: Nuon. c: Verb.", &["its entries; did you mean `Noun`?"]),
        ("S → A (X). X → A X. a: A.", &["`X` is unproductive"]),
        ("S → {A | ε}. a: A.", &["the empty string is written `e`"]),
        ("S → A ?. a: A. b: B.", &[]),
        ("S → A & ?. a: A. b: B.", &["`B` is unreachable"]),
        ("S → A. S → e: FALSE. a: A. b: A, FALSE.", &["rule can never succeed", "entry can never succeed"]),
    ]);
}

#[test]
fn cycles() {
    warn(&[
        ("S → S. a: S.", &["the cycle S → S"]),
        ("S → E T (S). T → S E*. E → e. a: T.", &["S → T → S"]),
        ("S → S S. S → S#2 \"b\". a: S.", &[]),
        ("S → [S, A] & S < A. S → S+ - ?. a: S. b: A.", &[]),
    ]);
}

#[test]
fn tested_but_never_defined() {
    warn(&[
        (
            "S → A: (↑ TENSE) ¬(↑ NUMBER). a: A, (↑ TENS)=+.",
            &["`TENSE` is tested, but never defined; did you mean `TENS`?", "`NUMBER`"],
        ),
        (
            "S → A: (↑ T)=c PAST. a: A, (↑ T)=PASt.",
            &["the value `PAST` of `T` is tested, but never defined; did you mean `PASt`?"],
        ),
        ("S → A: (↑ T)≠X. a: A, (↑ T)=Y (↑ U)=X.", &["the value `X` of `T`"]),
        ("S → A: (↑ T)=c X (↑ T)=%v. a: A, (↑ U)=X (↑ U)=%v.", &[]),
        ("S → A: (↑ (↓ P))=↓ (↑ TO) (↓ PRED FN)=c A. a: A, (↑ P)=TO (↑ PRED)='A'.", &[]),
        (
            "S → A: (↑ F)=c a (↑ PRED FN)=c B. a: A, (↑ F)=%stem (↑ PRED)='A<(↑ SBUJ)>'.",
            &["`B` of `FN`", "`SBUJ` is an argument"],
        ),
    ]);
}

#[test]
fn conflicts() {
    warn(&[
        ("a: A, (↑ N)=SG (↑ N)=PL.", &["`(↑ N)=PL` contradicts `(↑ N)=SG`"]),
        (
            "a: A, (↑ N)=SG { (↑ N)≠SG | (↑ N A)=+ | (↑ B)=+ }.",
            &["`(↑ N)≠SG` contradicts", "`(↑ N A)=+` contradicts"],
        ),
        ("a: A, ¬(↑ N) (↑ N A)=+. b: A, (↑ P)='X' (↑ P)='X'.", &["contradicts `¬(↑ N)`", "contradicts"]),
        ("a: A, (↑ N)=w SG ¬(↑ N). b: A, (↑ N)=SG.", &["inconsistent"]),
        ("S → A: (↑ N)=SG (↓ M)=SG; A: (↑ N)=PL (↓ M)=PL. a: A.", &["`(↑ N)=PL` contradicts"]),
        (
            "a: A, (↑ N)=SG (↑ N)=SG. b: A, {(↑ N)=SG | (↑ N)=SG}. c: A. c: A.",
            &["is repeated", "repeats a disjunct", "repeats an earlier"],
        ),
        ("T = (↑ N)=SG. U = { (↑ N)=PL | @T }. a: A, @T @T @U { (↑ A)=+ | (↑ A)=- }.", &[]),
        ("T(_n) = (↑ N)=_n. a: A, @(T SG) @(T PL).", &["contradicts"]),
        ("a: A, (↑ N A)=(↑ B) ¬(↑ N A).", &[]),
    ]);
}

#[test]
fn marks() {
    warn(&[
        (
            "ranking Rare. a: A, { Raer ∈ o::* }.",
            &["`Raer` is not ranked, so it has no effect; did you mean `Rare`?"],
        ),
        ("ranking Rare1 Idle. a: A, Rare1 ∈ o::* Rare2 ∈ o::*.", &[]),
    ]);
}

#[test]
fn controllers() {
    let words = "a: A. G → e: ↑=⇑[NP].";
    let text = |rules| format!("{rules} {words}");
    warn(&[
        (&text("R → A: ↓=⇓[NP in S]; [[S]]. S → A G."), &[]),
        (
            &text("R → A: ↓=⇓[Np in S]; S. S → A G."),
            &["no controllee has the subscript `Np`; did you mean `NP`?", "no controller has"],
        ),
        (
            &text("R → A: ↓=⇓[NP in SS]; S. S → A G."),
            &["no daughter `SS` to be its root; did you mean `S`?", "no controller has"],
        ),
        (
            &text("R → A: ↓=⇓[NP in S]; S. S → A [[T]]. T → A G."),
            &["without crossing a bounding node", "outside the domain"],
        ),
        (&text("R → A: ↓=⇓[NP in S]; S. S → A [[T]]: ⇑=⇓. T → A G."), &[]),
    ]);
}

#[test]
fn the_textbook_conventions_are_named_where_they_would_matter() {
    let cases: [(&str, &[&str]); 6] = [
        ("S → A (A: (↑ OBJ)=↓). a: A, (↑ PRED)='a'.", &["`OBJ` is not governable"]),
        ("S → B. B → (A). a: A.", &["can build `B` over no daughters"]),
        (
            "a: A, (↑ pred)='a' (↑ subj A)=a (↑ SUBJ B)=b (↑ topic)=a.",
            &["not `PRED`", "not `SUBJ`", "`SUBJ` is not governable"],
        ),
        ("a: A, (↑σ A)=a.", &["the projection `σ::`"]),
        ("a: A, (↑ OBL_{to})=a.", &["`OBL_` is an attribute by itself"]),
        ("S → (A: (↑ OBJ)=↓). a: A.", &[]),
    ];
    warn(&cases);
    for (text, _) in cases {
        let found = Grammar::from_text(text).unwrap().check();
        assert!(found.iter().all(|it| it.message().contains("`conventions textbook.`")));
        warn(&[(&format!("conventions textbook. {text}"), &[])]);
    }
}

#[test]
fn repeats_of_one_kind_are_counted() {
    let grammar = crate::Grammar::from_text("S → { W | A | B | C | D | F }. S → S. w: W.").unwrap();
    let (few, all) = (grammar.check(), grammar.check_all());
    assert_eq!((few.len(), all.len()), (4, 6));
    assert!(
        few[2].message().ends_with("(2 more of this kind, for `D`, `F`; `lfgc check --all` lists them)"),
        "{}",
        few[2]
    );
}
