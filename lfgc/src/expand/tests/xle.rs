use super::{clean, complain, expand_to, load, load_files, written};
use crate::Severity;

/// A grammar with the sections `LOW X` and `HIGH X` of one type, listed in that order but written in the other.
fn ranked(kind: &str, field: &str, low: &str, high: &str) -> String {
    format!(
        "A X CONFIG (1.0) {field} (LOW X) (HIGH X). ----\nHIGH X {kind} (1.0) {high} ----\n\
         LOW X {kind} (1.0) {low} ----\nOFF X {kind} (1.0) not read (. ----"
    )
}

#[test]
fn comments_backquotes_and_punctuation_headwords() {
    expand_to(&[
        (
            "\"a. b\" \"\"\"x\"\"\"\n  A X RULES (1.0) S-->N'\"c\":(^A)=\"c\" x;[[V]]. ---- A X LEXICON (1.0)\n\
             . P*. `\" P *. [ P * . ice` cream N * (^ PRED)='a`'b' (^ B)=C +. 's P * %x=^.\n----",
            "S → N': (↑ A)=x; V. \".\": P. \"\\\"\": P. \"[\": P. \
             \"ice cream\": N, (↑ PRED)='\"a'b\"' (↑ B)=c +. \"'s\": P, %x=↑.",
        ),
        (
            "// x\nA X CONFIG (1.0) EPSILON nil. ---- A X RULES (1.0) S --> nil: (^ A)=b; e. ----",
            "S → e: (↑ A)=b; e.",
        ),
    ]);
}

#[test]
fn a_section_may_end_in_too_few_dashes_or_long_ones() {
    for end in ["---", "——", "—-"] {
        let text = format!("A X RULES (1.0)\nS --> P.\n{end}\nA X LEXICON (1.0)\n-- P *.\n{end}\n");
        expand_to(&[(&text, "S → P. --: P.")]);
    }
}

#[test]
fn a_higher_section_replaces_rules_and_definitions() {
    expand_to(&[(&ranked("RULES", "RULES", "S --> A. M = B. T --> M.", "S --> C. M = D."), "T → D. S → C.")]);
    let text = ranked("TEMPLATES", "TEMPLATES", "T = (^ A)=low. U = @T.", "T = (^ A)=high.");
    expand_to(&[(&format!("{text} A X LEXICON (1.0) x N * @U."), "x: N, (↑ A)=high.")]);
    complain(&[("A X RULES (1.0)\nS --> A.\nS --> B.", &["3:1 only this definition counts"])]);
}

#[test]
fn edit_entries_merge_with_lower_ones() {
    let lexicon = |high| ranked("LEXICON", "LEXENTRIES", "x N * (^ A)=1; V *. -unknown A *.", high);
    expand_to(&[
        (&lexicon("x P *."), "x: P. -unknown: A."),
        (&lexicon("x +N *; ETC."), "x: N, (↑ A)=1. x: V. x: N. -unknown: A."),
        (&lexicon("x !N *; ETC."), "x: V. x: N. -unknown: A."),
        (&lexicon("x -V; ETC."), "x: N, (↑ A)=1. -unknown: A."),
        (&lexicon("x =V; +P *; ONLY."), "x: V. x: P. -unknown: A."),
        (
            &lexicon("y P *; ETC. z !A * (^ B)=2; ETC."),
            "x: N, (↑ A)=1. x: V. -unknown: A. y: P. y: A. z: A, (↑ B)=2.",
        ),
    ]);
}

#[test]
fn a_faulty_entry_is_left_out_with_a_warning() {
    let (grammar, found) =
        load("A X TEMPLATES (1.0) T = @U. ---- A X LEXICON (1.0)\na N * (^ A=b.\nb N * @T; V *.\nc N * @T.");
    assert_eq!(written(&grammar), "b: V.");
    assert_eq!(
        found.iter().map(|it| (it.line(), it.severity())).collect::<Vec<_>>(),
        [1, 2].map(|line| (line, Severity::Warning))
    );
    let (_, found) = load("A X TEMPLATES (1.0) T = @T. ---- A X LEXICON (1.0) a N * @T.");
    assert_eq!(found[0].severity(), Severity::Error);
    let (grammar, found) = load("A X LEXICON (1.0)\na N * (^ A)=b\nb N *.\nc N *\n----");
    assert_eq!((written(&grammar).as_str(), found.len()), ("c: N.", 2));
}

#[test]
fn a_faulty_template_is_an_error_only_if_a_rule_calls_it() {
    let severities = |rule: &str| {
        let (_, found) = load(&format!("A X TEMPLATES (1.0) T = (^ A=b. ---- A X RULES (1.0) S --> {rule}."));
        found.iter().map(|it| it.severity()).collect::<Vec<_>>()
    };
    assert_eq!(severities("A"), [Severity::Warning]);
    assert_eq!(severities("A: @T"), [Severity::Warning, Severity::Error]);
}

#[test]
fn a_configuration_inherits_and_edits_another() {
    let grammar = clean(load_files(&[
        ("new/main.lfg", b"B X CONFIG (1.0) BASECONFIGFILE ../base.lfg. FILES -b.lfg +c.v2.lfg. ROOTCAT T. ----"),
        ("base.lfg", b"A X CONFIG (1.0) ROOTCAT S. FILES a.lfg b.lfg. LEXENTRIES (all X). CHARACTERENCODING iso8859-9. ----"),
        ("a.lfg", b"A X LEXICON (1.0) \xfeu N *. ---- A Y LEXICON (1.0) no N *. ----"),
        ("b.lfg", b"A X LEXICON (1.0) b N *. ----"),
        ("new/c.v2.lfg", b"C X LEXICON (1.0) c N *. ----"),
    ]));
    assert_eq!((written(&grammar).as_str(), grammar.names.get(grammar.start)), ("şu: N. c: N.", "T"));
    let (_, found) =
        load_files(&[("main.lfg", b"A X CONFIG (1.0) ROOTCAT S. BASECONFIGFILE main.lfg. ----")]);
    assert!(found[0].message().contains("inherits from itself"));
}

#[test]
fn transducers_are_looked_for_beside_their_binaries() {
    let main = "A X CONFIG (1.0) MORPHOLOGY (A X). ---- A X MORPHOLOGY (1.0)\n# a \" comment\nTOKENIZE:\nP!tok.fst G!gen.fst\n\
                ANALYZE USEALL:\nwords.fst\nBuildMultiwordsFromLexicon:\nTag = +MW\nMULTIWORD:\nx.fst\n----\n\
                A X LEXICON (1.0) a N XLE. ----";
    let (grammar, found) = load_files(&[("main.lfg", main.as_bytes()), ("words.att", b"0\t1\ta\ta\n1\n")]);
    assert_eq!(
        found.iter().map(|it| (it.line(), it.severity())).collect::<Vec<_>>(),
        [4, 10].map(|line| (line, Severity::Warning))
    );
    let morphology = &grammar.morphology;
    assert_eq!(
        (
            morphology.parsing.all.len(),
            morphology.parsing.tokenizer_missing,
            morphology.multiword_tag.as_deref()
        ),
        (1, true, Some("+MW"))
    );
    assert_eq!(written(&grammar), "a: N_BASE.");
}

#[test]
fn features_and_fields_are_checked() {
    complain(&[
        (
            "A X CONFIG (1.0) FEATURES (A X) (B X). GOVERNABLERELATIONS SUBJ. ----\n\
             A X FEATURES (1.0) NUM: -> $ {sg}. AGR: {-> << [NUM] | -> $ {%any}}. CASE. GEND. o::. ----\n\
             B X FEATURES (1.0) +NUM: -> $ {pl}. !GEND: -> $ {}. ---- A X LEXICON (1.0)\n\
             a N * (^ SUBJ AGR NUM)=pl_ (^ AGR)=x (^ PRED FN)=c a.\nb N * (^ NUM)=sing.\nc N * (^ AGR CASE)=x.\nd N * (^ GEND).",
            &["5:7 not a declared value", "6:7 not a declared attribute", "7:7 `GEND` is not declared"],
        ),
        ("A X CONFIG (1.0)\nROOTCAT S\nROTCAT S.", &["2:9 takes one category"]),
        (
            "A X CONFIG (1.0)\nROOTCAT S\nRULES (A Y).\nROTCAT S.",
            &["2:10 period is missing", "3:7 no RULES section", "4:1 `ROOTCAT`"],
        ),
        ("A X RULES (1.0) S --> A. ----\nA X LEXICN (1.0)\na A *.", &["2:1 did you mean `LEXICON`"]),
        ("A X RULES (1.0) S --> A. \"open", &["1:26 never ends"]),
    ]);
}

const GLUE: &str =
    "A X TEMPLATES (1.0) LLIMP(N L R) = (N ANT)=L (N CONS)=R. LLATOM(N L T) = (N RES)=L (N TYPE)=T.
    LLCLOSURE(G) = G $ (^ GLUE). GLUE-MEANING(R M) = (R MEANING)=M. ----";

#[test]
fn a_list_of_files_finds_glue_sources() {
    let lexicon = |word: &str| format!("A X LEXICON (1.0) {word} N *. ----");
    let (made, source, main) = (lexicon("made"), lexicon("source"), b"A X CONFIG (1.0) FILES x.lfg. ----");
    for (name, has_result, found) in
        [("a.lfg", false, "source"), ("a.lfg", true, "made"), ("a.lfg.glue", true, "source")]
    {
        let files = [(name, &main[..]), ("x.lfg.glue", source.as_bytes()), ("x.lfg", made.as_bytes())];
        assert_eq!(
            written(&clean(load_files(&files[..2 + usize::from(has_result)]))),
            format!("{found}: N.")
        );
    }
}

#[test]
fn a_premise_has_its_errors_at_its_own_lines() {
    let entry = |premise| format!("{GLUE} A X LEXICON (1.0)\na N * :$ f :\n{premise}.\nb N *.");
    complain(&[
        (&entry("(s::^_e -o s::^)"), &["4:12 each resource has a type"]),
        (&entry("(s::^_e -o (A B)_t)"), &["4:12 a designator needs"]),
        (&entry("s::^_e || insitu"), &["3:7 there is no template `INSITU`"]),
        ("a: N, :$ f : ↑_e.", &["1:7 only in an XLE file"]),
    ]);
}

#[test]
fn a_missing_file_is_reported_without_its_consequences() {
    let rest = "---- A X LEXICON (1.0) a N * @ONE. b N * @TWO.";
    complain(&[
        (&format!("A X CONFIG (1.0) BASECONFIGFILE absent.lfg. RULES (B X). {rest}"), &["1:33 cannot read"]),
        (&format!("A X CONFIG (1.0) FILES absent.lfg. {rest}"), &["1:24 cannot read"]),
    ]);
}
