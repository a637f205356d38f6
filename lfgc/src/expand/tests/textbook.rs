use super::{clean, complain, expand_to, load, load_files, written};

#[test]
fn parentheses_make_schemata_optional_and_group_an_operand() {
    expand_to(&[
        ("x: A, ((↑ P)='pro') ((↑ A) (↑ B)=b).", "x: A, { (↑ P)='pro' } { (↑ A) (↑ B)=b }."),
        (
            "x: A, ¬((↑ A)=a (↑ B)=b) (¬(↑ C)) (({(↑ D)=d})).",
            "x: A, ¬[ (↑ A)=a (↑ B)=b ] { ¬(↑ C) } { { { (↑ D)=d } } }.",
        ),
        ("S → A: (↓∈(↑ ADJ)) ¬(↓ $ ↑) (Rare ∈ o::*).", "S → A: { ↓∈(↑ ADJ) } ¬↓∈↑ { Rare ∈ o::* }."),
        (
            "T = (↑ A)=a. x: A, (@T) ¬(@T @T) (↑ B) ⇒ (@T).",
            "x: A, { (↑ A)=a } ¬[ (↑ A)=a (↑ A)=a ] { ¬(↑ B) | ¬¬(↑ B) (↑ A)=a }.",
        ),
        ("x: A, ((↑ C: (-> A)=a; B)=b).", "x: A, { (↑ C: (-> A)=c a; B)=b }."),
        // These stay designators.
        (
            "D = (↑ A). x: A, (@D) ((↑ A) (↑ B)) (ADJ ∈ ↑) (ADJ ∈ (↑ A)).",
            "x: A, (↑ A) (↑ A (↑ B)) (ADJ $ ↑) (ADJ $ (↑ A)).",
        ),
        ("x: A, ((C: (-> A)=a; ↑) B).", "x: A, ((C: (-> A)=c a; ↑) B)."),
        ("x: A, ¬(DAT ∈ (↑ CASE)). y: A, DAT ∈ (↑ CASE).", "x: A, ¬DAT ∈ (↑ CASE). y: A, DAT ∈ (↑ CASE)."),
    ]);
    complain(&[
        ("S → A: (↑ SUBJ=↓).", &["1:15 found `=`"]),
        ("S → A: (↑ (↓ A)=↓).", &["1:9 closes before the sign"]),
        ("A B RULES (1.0) S --> A: ((^ A)=a).\n----", &["1:26 not XLE's notation"]),
    ]);
}

#[test]
fn a_conditional_tests_one_schema_and_asserts_another() {
    expand_to(&[
        (
            "x: A, (↑ A)=a (↑ B)=c b => (↑ C)=d (↑ D).",
            "x: A, (↑ A)=a { ¬(↑ B)=c b | ¬¬(↑ B)=c b (↑ C)=d } (↑ D).",
        ),
        (
            "x: A, ((↑ A) (↑ B)=b) ⇒ (↑ C) ⇒ ((↑ D)=d).",
            "x: A, { ¬[ (↑ A) (↑ B)=b ] | ¬¬[ (↑ A) (↑ B)=b ] { ¬(↑ C) | ¬¬(↑ C) (↑ D)=d } }.",
        ),
        ("T(_n) = _n=a ⇒ (↑ A)=_n. x: A, @(T a) @(T b) (↑ B) ⇒ FALSE.", "x: A, (↑ A)=a ¬(↑ B)."),
    ]);
}

#[test]
fn a_subscript_c_constrains_unless_it_is_a_parameter() {
    expand_to(&[
        (
            "x: A, (↑ A) =_c a (↑ B)=_{c} (↑ C) ↑ ∈_c (↑ D) (↑ E)=_c.",
            "x: A, (↑ A)=c a (↑ B)=c (↑ C) ↑ ∈c (↑ D) (↑ E)=_c.",
        ),
        ("T(_c) = (↑ CASE)=_c (↑ DEF). x: A, @(T nom).", "x: A, (↑ CASE)=nom (↑ DEF)."),
        ("S → N[a]. N[_c] → A: (↑ CASE)=_c (↑ DEF).", "S → N[a]. N[a] → A: (↑ CASE)=a (↑ DEF)."),
    ]);
}

#[test]
fn a_bare_argument_is_a_function_of_the_predicate_s_structure() {
    expand_to(&[
        ("x: A, (↑ PRED)='see⟨SUBJ, OBJ⟩'.", "x: A, (↑ PRED)='see<(↑ SUBJ)(↑ OBJ)>'."),
        ("x: A, (↑ PRED)='see<SUBJ ∅ OBJ>X'.", "x: A, (↑ PRED)='see<(↑ SUBJ) NULL (↑ OBJ)>(↑ X)'."),
        ("x: A, (↑ PRED)='rely<SUBJ, OBL OBJ>'.", "x: A, (↑ PRED)='rely<(↑ SUBJ)(↑ OBL OBJ)>'."),
        ("S → A: (↓ X PRED)='of<OBJ>'.", "S → A: (↓ X PRED)='of<(↓ X OBJ)>'."),
        ("T(_f) = (↑ PRED)='p<_f>'. x: A, @(T OBJ).", "x: A, (↑ PRED)='p<(↑ OBJ)>'."),
    ]);
    expand_to(&[("x: A, (↑ PRED)='see<(SUBJ)(TO OBJ)>'.", "x: A, (↑ PRED)='see<(↑ SUBJ)(↑ TO OBJ)>'.")]);
    complain(&[
        ("x: A, (↑ PRED)='see<_, OBJ>'.", &["1:21 is a designator"]),
        ("x: A, (↑ PRED)='eat<SUBJ, (OBJ)>'.", &["1:27 cannot be optional"]),
    ]);
}

#[test]
fn braces_are_a_set_unless_the_grammar_uses_them_as_a_choice() {
    expand_to(&[
        ("x: A, (↑ C)={a, b}.", "x: A, a ∈ (↑ C) b ∈ (↑ C) (↑ C) ⊆ {a, b}."),
        ("x: A, (↑ C)=c {a} (↑ D)={}.", "x: A, (↑ C)=c {a} (↑ D)=(↑ D) ¬(↑ D)."),
        (
            "x: A, {a} ⊆ (↑ C) (↑ C) <= {a, b} (↑ D) ⊇ (↑ C).",
            "x: A, a ∈ (↑ C) (↑ C) ⊆ {a, b} (↑ C) << (↑ D).",
        ),
        ("conventions textbook. x: A, (↑ C)≠{a b}.", "x: A, ¬(↑ C)=c {a, b}."),
        ("S ≡ {a}. x: A, (↑ C)=S (↑ D) =c ∅.", "x: A, a ∈ (↑ C) (↑ C) ⊆ {a} ¬(↑ D)."),
        ("x: A, (↑ C)={a}. y: A, (↑ C)=b.", "x: A, (↑ C)=a. y: A, (↑ C)=b."),
    ]);
    for text in ["x: A, (↑ C)={a b}. y: A, (↑ C)=c a.", "x: A, (↑ C)={a, b}. y: A, (↑ C)=c a."] {
        assert_eq!(written(&load(text).0), "x: A, { (↑ C)=a | (↑ C)=b }. y: A, (↑ C)=c a.");
        complain(&[(text, &["1:13 a choice of one atom"])]);
    }
}

#[test]
fn abbreviations_and_differences_are_written_out() {
    let path = |written: &str| format!("GF ≡ {{SUBJ | OBJ | COMP}}. P=={{A,B}}. x: A, (↑ {written})=%x.");
    let entry = |expanded: &str| format!("x: A, (↑ {expanded})=%x.");
    let cases = [
        ("P* GF \"GF\" GF-FORM", "{A | B}* {SUBJ | OBJ | COMP} GF GF-FORM"),
        ("A [GF − SUBJ] B", "A {OBJ | COMP} B"),
        ("GF - SUBJ - {OBJ | X}", "COMP"),
        ("(GF–COMP) [GF -OBJ]*", "{SUBJ | OBJ} {SUBJ | COMP}*"),
        ("[P P] − [A B]", "{A A | B {A | B}}"),
        ("A* − A", "{A A A* | }"),
        ("[P: (-> X)] − A", "B: (-> X);"),
    ]
    .map(|(written, expanded)| (path(written), entry(expanded)));
    expand_to(&cases.each_ref().map(|(text, expected)| (text.as_str(), expected.as_str())));
    expand_to(&[(
        "XP ≡ {A | B}. OBJ ≡ A: (↑ OBJ)=↓. S → XP OBJ. a≡b: A.",
        "S → { A | B } A: (↑ OBJ)=↓. \"a≡b\": A.",
    )]);
    expand_to(&[("ME ≡ (↑ SUBJ). x: A, (ME NUM)=SG (↑ OBJ)=ME.", "x: A, (↑ SUBJ NUM)=SG (↑ OBJ)=(↑ SUBJ).")]);
    expand_to(&[("COMP = {A | B}. S → COMP: (↑ COMP)=↓.", "S → { A: (↑ COMP)=↓ | B: (↑ COMP)=↓ }.")]);
    complain(&[
        ("GF = {A | B}. x: A, (↑ GF)=a (↑ GF)=b.", &["1:24 write `@` before it"]),
        ("x: A, (OBJ: ¬(-> A) ↑).", &["1:7 only after the `;`"]),
        ("x: A, (↑ A − A).", &["1:10 leaves no path"]),
        ("x: A, (↑ A − B*).", &["1:14 can be subtracted"]),
        ("G ≡ {A | G}. x: A, (↑ G).", &["1:10 calls itself"]),
    ]);
}

#[test]
fn full_width_punctuation_is_syntax_outside_words() {
    expand_to(&[
        (
            "S－－＞NP＊：（↑ SUBJ）＝↓；｛V｜＂｝。".replace('＂', "\"，\"").as_str(),
            "S → NP*: (↑ SUBJ)=↓; { V | \"，\" }.",
        ),
        (
            "睡：V，（↑ PRED）＝'睡（觉）＜SUBJ、OBJ＞'，（↑ A）＝c －。",
            "睡: V, (↑ PRED)='\"睡（觉）\"<(↑ SUBJ)(↑ OBJ)>' (↑ A)=c -.",
        ),
        ("。: P. ，： P。 a，b: N.", "\"。\": P. \"，\": P. \"a，b\": N."),
    ]);
}

#[test]
fn the_conventions_respell_attributes_and_subscripts() {
    let text = "x: A, (↑ pred)='comp<subj, OBL_{goal}>' (↑ OBLgoal pcase)=obl_goal (↑ case)=obl \
                (↑σ object)=((objθ ↑_{σ}) X)_σ (A ↑σι) (↑_s B).";
    let expected = "x: A, (↑ PRED)='comp<(↑ SUBJ)(↑ OBL_goal)>' (↑ OBL_goal pcase)=OBL_goal (↑ case)=obl \
                    (σ::↑ object)=σ::((OBJθ σ::↑) X) (A ι::σ::↑) (s::↑ B).";
    let files =
        [("main.lfg", "include \"a.lfg\". conventions textbook.".as_bytes()), ("a.lfg", text.as_bytes())];
    assert_eq!(written(&clean(load_files(&files))), expected);
    expand_to(&[("x: A, (↑σ subj)=(↑ OBL_{goal}).", "x: A, (↑ σ subj)=(↑ OBL_ goal).")]);
    complain(&[
        ("x: A, (↑ A)=(↑ B)σ.", &["1:18 only under `conventions textbook.`"]),
        ("x: A, (↑ PRED)='p<OBL_{to}>'.", &["1:16 subscript only under `conventions textbook.`"]),
        ("conventions xle. x: A.", &["1:13 the only conventions"]),
    ]);
}

#[test]
fn the_conventions_add_to_the_governable_functions() {
    let grammar = clean(load(
        "conventions textbook. governable poss. nondistributive adj. \
         x: A, (↑ ADJ PRED)='p<VCOMP>' (↑ OBJ2) (↑ obl-ag) (↑ XCOMP) (↑ OBLIGATION) (↑ TOPIC).",
    ));
    let mut found: Vec<_> =
        grammar.governable.iter().flatten().map(|&name| grammar.names.get(name)).collect();
    found.sort_unstable();
    assert_eq!(found, ["OBJ2", "OBL-ag", "POSS", "VCOMP", "XCOMP"]);
    assert_eq!(grammar.names.get(grammar.nondistributives[0]), "ADJ");
}

#[test]
fn under_the_conventions_only_e_is_empty() {
    let cases = [
        ("(A) B*", "{ A B* | B#1#* }"),
        ("(A) B", "(A) B"),
        ("{ e | (A) }", "{ e | A }"),
        ("(A), (B)", "{ A, (B) | B }"),
        ("[(A) (B)]#2", "{ A (B) | B }#1#2"),
    ]
    .map(|(right, filled)| {
        (format!("conventions textbook. S → {right}."), format!("S → {}.", filled.replace("#1#*", "+")))
    });
    expand_to(&cases.each_ref().map(|(text, expected)| (text.as_str(), expected.as_str())));
}

#[test]
fn layouts_of_print_are_shown_as_they_should_be_written() {
    complain(&[
        ("S →   NP         VP\n   (↑ SUBJ)=↓   ↑=↓.", &["2:5 write `S → NP: (↑ SUBJ)=↓; VP: ↑=↓.`"]),
        (
            "VP → V    (NP)         PP*.\n       (↑ OBJ)=↓    ↓∈(↑ ADJ)\n       (↓ CASE)=ACC\nNP → N.",
            &["2:8 write `VP → V (NP: (↑ OBJ)=↓ (↓ CASE)=ACC) PP*: ↓∈(↑ ADJ).`"],
        ),
        ("(12) S → NP VP.", &["1:1 write `S → NP VP. // (12)`"]),
        ("(3) a. S → NP VP.\nb. NP → N.", &["1:1 write `S → NP VP. // (3) a.`", "2:1 write `NP → N. // b.`"]),
        ("=ne: K, (↑ CASE)=ERG.", &["1:1 write `\"=ne\": K, (↑ CASE)=ERG.`"]),
        ("kitab=ko: N, (↑ CASE)=ACC.", &["1:11 write `\"kitab=ko\": N, (↑ CASE)=ACC.`"]),
        ("girl N (↑ NUM)=SG.", &["1:1 write `girl: N, (↑ NUM)=SG.`"]),
        ("S → V\n  V: ↓|PRED|SUBJ = ↑|_{PRED, OBJ}.", &["2:7 write `V: ↓\\PRED\\SUBJ = ↑\\PRED\\OBJ.`"]),
    ]);
}

#[test]
fn a_lexical_rule_takes_a_device_as_a_whole() {
    let entry = |rule| format!("x: V, (↑ PRED)='x<SUBJ, OBJ>' (↑ OBJ C) ⊆ {{a}} (↑ SUBJ) <f (↑ OBJ) {rule}.");
    expand_to(&[
        (&entry("(↑ OBJ) → NULL"), "x: V, (↑ PRED)='x<(↑ SUBJ) NULL>'."),
        (&entry("(↑ X) → NULL"), "x: V, (↑ PRED)='x<(↑ SUBJ)(↑ OBJ)>' (↑ OBJ C) ⊆ {a} (↑ SUBJ) <f (↑ OBJ)."),
    ]);
    let rewritten = written(&clean(load(&entry("(↑ OBJ) → (↑ OBL)"))));
    assert!(rewritten.contains("¬(↑ OBL C $: ->≠a;)") && !rewritten.contains("OBJ"), "{rewritten}");
}

#[test]
fn an_unmet_device_is_named_as_it_was_written() {
    let text = "discourse TOPIC. S → N: (↑ TOPIC)=↓; V. S → V N: (↑ OBJ)=↓. T(_s) = (↑ OBJ C)=c _s.
        a: N, (↑ PRED)='a' (↑ C)={a}. v: V. w: V, @(T {a, b}). x: V, (↑ OBJ) <f ↑.";
    let mut parser = crate::Grammar::from_text(text).unwrap().parser();
    for (sentence, words) in
        [("a v", "TOPIC is linked"), ("w a", "(↑ OBJ C)=c {a, b}"), ("x a", "(↑ OBJ) <f ↑")]
    {
        let why = parser.explain(sentence).to_string();
        assert!(why.contains(&format!("unmet constraint: {words}")), "{why}");
    }
}
