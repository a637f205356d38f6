use super::{clean, complain, load, written};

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
        assert_eq!(grammar.entries[0].model == grammar.entries[1].model, is_shared, "{second}");
        // An entry of several lines is expanded by itself.
        let apart = clean(load(&format!("{TEMPLATES}x:\n{first}.\ny:\n{second}.")));
        assert!(apart.entries[0].model != apart.entries[1].model);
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

/// The entries of `words`, the warnings and the reasons against a sentence, after so many other entries.
fn after(count: usize, filler: fn(usize) -> String, [head, words]: [&str; 2]) -> (bool, String) {
    let filler: String = (0..count).map(filler).collect();
    let grammar = crate::Grammar::from_text(&format!("{head}\n{filler}\n{words}")).unwrap();
    let warnings = grammar.check_all().iter().map(ToString::to_string).collect();
    let entries = ["a", "b", "c", "d"].map(|word| grammar.entries(word).concat()).concat();
    let why = grammar.parser().explain("a b").to_string();
    (grammar.expanded().models.are_many(), [entries, warnings, why].join("\n"))
}

#[test]
fn a_large_lexicon_means_what_a_small_one_does() {
    let native = [
        "S → N N. discourse TOPIC. T(_x) = (↑ U)=c _x { (↑ V)=_x | ¬(↑ W) }.",
        "a: N, (↑ PRED)='a<(↑ SUBJ) NULL>(↑ OBJ)' @(T p) @(T q) (↑ TOPIC)=(↑ {A | B: (-> F)=f;}* C).
         b: N, (↑ PRED)='b' ((A ↑) (↑ F))=x_ %l ∈ (↑ S) ↑=⇑[N] (↑ G) $c {g h}
            (↑ F)=f (↑ F)=f M $ o::* @(CAT ↑ {N}) (↑ A)\\F=(↑ B)\\F @(CONCAT %stem x %c).",
    ];
    let xle = [
        "A B TEMPLATES (1.0)\nN(P) = (^ PRED)='P' ((A ^) F)={f g}.\n----\nA B RULES (1.0)\nS --> N N.\n----
         A B LEXICON (1.0)",
        "a N * @(N a).\nb N * @(N b).\nc N * @(N %stem).\nd N * @(N d); V * @(N d) @NONE.\nc +N * @(N c).\n----",
    ];
    let fillers: [fn(usize) -> String; 2] =
        [|n| format!("w{n}: N, (↑ K)=k{n}. "), |n| format!("w{n} N * (^ K)=k{n}. ")];
    for (text, filler) in [native, xle].into_iter().zip(fillers) {
        let ((few, small), (many, large)) = (after(1, filler, text), after(10_000, filler, text));
        assert_eq!((few, many), (false, true));
        assert_eq!(small, large);
        assert!(small.contains("PRED)='b'") && small.contains("warning"), "{small}");
    }
}

#[test]
fn entries_of_several_lines_share_in_a_large_lexicon_and_keep_their_lines() {
    let filler: String = (0..10_000).map(|n| format!("w{n}: N, (↑ K)=k{n}. ")).collect();
    let words = "a: N, (↑ F)=f\n(↑ PRED)='A'.\nb: N, (↑ F)=f\n(↑ PRED)='B'.\nc:\nN, (↑ F)=f\n(↑ PRED)='C'.";
    let grammar = crate::Grammar::from_text(&format!("S → N N. {filler}\n{words}")).unwrap();
    let [.., a, b, _] = &grammar.expanded().entries[..] else { panic!() };
    assert_eq!(a.model, b.model);
    let why = ["a b", "a c"].map(|words| grammar.parser().explain(words).to_string()).concat();
    for line in [":3: (↑ PRED)='A'", ":5: (↑ PRED)='B'", ":8: (↑ PRED)='C'"] {
        assert!(why.contains(line), "{why}");
    }
}
