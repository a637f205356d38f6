use super::{clean, expand_to, load, load_files, written};

#[test]
fn every_spelling_of_a_symbol_means_the_same() {
    let expected = "S' → NP: (↑ SUBJ)=↓ ↓=⇓[-wh in S']; [[S']]: ↓∈(↑ ADJ) (↑ A)≠- ¬(↑ B) ⇑=⇓. \
                    \"it's\": V, (↑ PRED)='BE<(↑ SUBJ)>' ↑=⇑[-wh].";
    expand_to(&[
        (expected, expected),
        (
            "S'-->NP:(^SUBJ)=! !=!![-wh in S'];[[S']]:!$(^ADJ),(^A)~=-,~(^B)^^=!!.it's:V (^PRED)='BE<(^SUBJ)>'^=^^[-wh].",
            expected,
        ),
        (
            "S’\u{a0}⟶ NP: (↑\u{a0}SUBJ) = ↓ ↓ = ⇓[−wh in S′]; [[S’]]: ↓ ∈ (↑ ADJ) (↑ A) ≠ − ¬(↑ B) ⇑ = ⇓.\r\n\
             “it’s”: V, (↑ PRED)=‘BE\u{a0}〈(↑ SUBJ)〉’ ↑=⇑[–wh].\u{200b}",
            expected,
        ),
    ]);
}

#[test]
fn comments_and_periods_are_text_inside_quotes() {
    expand_to(&[
        ("S → /* . */ A. // \"\n\"//\": A. \".\": A. \"/*\": A.", "S → A. \"//\": A. \".\": A. \"/*\": A."),
        ("\"Mr.\": N, (↑ PRED)='Mr. // X' (↑ N)=3.5.", "\"Mr.\": N, (↑ PRED)='\"Mr. // X\"' (↑ N)=\"3.5\"."),
        (r#""a\"b": N. "\\": N. "a\b": N."#, r#""a\"b": N. "\\": N. "a\\b": N."#),
        ("\"\\\": N.\n\"'); --\": N.", r#""\\": N. "'); --": N."#),
        ("x: N, (↑ PRED)='aujourd'hui' (↑ F)=c'P.'.", "x: N, (↑ PRED)='\"aujourd'hui\"' (↑ F)=c '\"P.\"'."),
        ("cafe\u{301}: N. start: V. type → 名詞 नाम.", "type → 名詞 नाम. café: N. start: V."),
    ]);
}

#[test]
fn c_and_w_are_operators_only_before_a_value() {
    expand_to(&[
        ("x: A, (↑ F)=c.", "x: A, (↑ F)= c."),
        ("x: A, (↑ F)= c (↑ G).", "x: A, (↑ F)= c (↑ G)."),
        ("x: A, (↑ F)=c (↑ G).", "x: A, (↑ F)=c (↑ G)."),
        ("x: A, (↑ F)=c (↑ G)=w.", "x: A, (↑ F)= c (↑ G)= w."),
        (
            "x: A, (↑ F)=c+ (↑ G)=w- (↑ H)=cat (↑ I)=c-command.",
            "x: A, (↑ F)=c + (↑ G)=w - (↑ H)=cat (↑ I)=c-command.",
        ),
        ("x: A, { (↑ F)=c | (↑ F)=w } (↑ G)=c ¬(↑ H).", "x: A, { (↑ F)= c | (↑ F)= w } (↑ G)= c ¬(↑ H)."),
        ("x: A, (↑ F)=c {(↑ G)=d}.", "x: A, (↑ F)= c { (↑ G)=d }."),
        ("x: A, (↑ F)=c c (↑ G)=c w (↑ H)=d.", "x: A, (↑ F)=c c (↑ G)=c w (↑ H)=d."),
    ]);
}

#[test]
fn right_sides_bind_as_documented() {
    expand_to(&[
        (
            "S → A#2 B#0#2: ↓∈↑; C#2#* [D E]+ (F)* \"to\" e.",
            "S → A#2 B#0#2: ↓∈↑; C#2#* [ D E ]+ (F)* \"to\" e.",
        ),
        ("S → A B, C / D & E - F.", "S → [ [ A [ B, C ] / D ] & E ] - F."),
        ("S → A: (↑ X)=↓, B: (↑ Y)=↓, (↓ Z)=+, (C).", "S → A: (↑ X)=↓;, B: (↑ Y)=↓ (↓ Z)=+;, (C)."),
        ("S → [A: (↑ X)=↓, (OBJ ↓), B (C)]-D.", "S → [ A: (↑ X)=↓ (OBJ ↓);, B ] (C) - D."),
        ("S → A < B.", "S → ?* - ?* B ?* A ?*."),
        ("S → ~A \\B.", "S → [ ?* - A ] \\B."),
        ("S → [[A B] C] [[D]]*.", "S → A B C [[D]]*."),
        ("S → {A | e | }: (↑ X)=↓.", "S → { A: (↑ X)=↓ | e | e }."),
    ]);
}

#[test]
fn paths_and_relations_are_kept() {
    let same = [
        "x: A, (↑ COMP* {SUBJ | OBJ})=%a ((OBJ ↑) TENSE) (MOD $ ↑) (↑ MOD $ TYPE)=c neg (↑ (↑ CASE))=+_.",
        "x: A, (↑ {COMP: ¬(-> WH); | XCOMP}* OBJ: (<- VOICE)=c active;)=%a (COMP* OBJ ↑).",
        "S → A: ↑\\SUBJ\\PRED=↓\\SUBJ (↑ A) << ↓ ↓ <h (↑ B) ↑ >s ↓ ↓ ∈c (↑ C) (↓ D) ∈c {a b}.",
        "S → A: Rare ∈ o::* (s::↑ INDEX)=s::(↓ OBJ) ¬(* RIGHT_SISTER) @(CAT ↓ {NP VP[fin]}).",
        "x: A, (↑ PRED)='%stem<NULL (↑ SUBJ) %x>(↑ OBJ)' @(CONCAT %stem (↑ A) %r).",
    ];
    expand_to(&same.map(|text| (text, text)));
    expand_to(&[
        (
            "x: A, (↑ A+ (B))=b (↑ C) $ {a b} (↑ D) ~$ {a}.",
            "x: A, (↑ A A* {B | })=b { (↑ C)=a | (↑ C)=b } ¬(↑ D) ∈c {a}.",
        ),
        ("S → A: ↓ >> ↑ ↓ ~<h ↑ ↓ $<h>s ↑ f::M*=f::* LS*.", "S → A: ↑ << ↓ ¬↓ <h ↑ ↓∈↑ ↑=↓ (* LEFT_SISTER)."),
        ("x: A, (↑ A: (-> B)=b)=c d @(CONCAT a - b %r).", "x: A, (↑ A: (-> B)=c b;)=c d %r=a-b."),
        (
            "T(_n) = (_n MOTHER). x: A, (m::M* X)=(m::LS* X) @(T M*) (↑ M* X).",
            "x: A, (m::M* X)=(m::(* LEFT_SISTER) X) (M* MOTHER) (↑ M* X).",
        ),
    ]);
}

#[test]
fn templates_take_any_kind_of_argument() {
    expand_to(&[
        ("x: A, @(T sg) @U. T(_n) = (↑ NUM)=_n. U = @(T pl).", "x: A, (↑ NUM)=sg (↑ NUM)=pl."),
        ("T(P F) = (↑ PRED)='P<(↑ F)>'. x: A, @(T %stem OBJ).", "x: A, (↑ PRED)='%stem<(↑ OBJ)>'."),
        ("T(D V) = { D D≠V | D=V }. x: A, @(T (↑ A) 3).", "x: A, { (↑ A) (↑ A)≠3 | (↑ A)=3 }."),
        ("T(P Q) = { ¬P | Q }. x: A, @(T ¬(↑ A)=c b [(↑ C) (↑ D)]).", "x: A, { ¬¬(↑ A)=c b | (↑ C) (↑ D) }."),
        (
            "T(_p _a) = (_p _a)=+ (_a _p). x: A, @(T (↑ B) {C|D}*).",
            "x: A, (↑ B {C | D}*)=+ ({C | D}* (↑ B)).",
        ),
        ("T(S) = (↑ A) $c S. x: A, @(T {a b}) @(T c).", "x: A, (↑ A) ∈c {a b} (↑ A) ∈c {c}."),
        ("T(A B) = @(U B A). U(A B) = (↑ A)=B. x: A, @(T B A).", "x: A, (↑ A)=B."),
        ("T(X) = X. x: A, @(T @(T (↑ A)=b)).", "x: A, (↑ A)=b."),
        ("GF = {SUBJ | OBJ}. x: A, (↑ COMP* @GF)=%x.", "x: A, (↑ COMP* {SUBJ | OBJ})=%x."),
        ("N = (↑ N)=+. V = @N. S → N V: @V.", "S → N V: (↑ N)=+."),
    ]);
}

#[test]
fn macros_pass_schemata_inside_and_tests_of_parameters_are_decided() {
    expand_to(&[
        ("M = {A | B: (↓ X)=+}. S → M*: ↓∈↑.", "S → { A: ↓∈↑ | B: (↓ X)=+ ↓∈↑ }*."),
        ("P(_C) = _C: ↓∈↑; \"and\" _C. S → @(P [A (B)]).", "S → A: ↓∈↑; (B: ↓∈↑) \"and\" A (B)."),
        ("P(_C _S) = _C: _S. S → @(P A (↑ X)=↓) @(P B* ↓∈↑).", "S → A: (↑ X)=↓; B*: ↓∈↑."),
        ("G(_C _S) = _C: ↓=⇓[_C in _S]; [[_S]]. S → @(G NP S).", "S → NP: ↓=⇓[NP in S]; [[S]]."),
        (
            "METARULEMACRO(_C _B _R) = { _R | e: _B $c {N}; _C C _C }. S → N. N[pl] → A.",
            "S → N. N[pl] → { A | e N[pl] C N[pl] }.",
        ),
        ("M(_x) = A: { _x=a (↑ B)=↓ | _x≠a }. S → @(M b).", "S → A: ↓=↓."),
    ]);
}

#[test]
fn only_reachable_complex_categories_are_made() {
    expand_to(&[
        (
            "S → VP[fin]. VP[_f $ {fin inf ing}] → V[_f] (VP[inf]: _f=fin).",
            "S → VP[fin]. VP[fin] → V[fin] (VP[inf]). VP[inf] → V[inf] e.",
        ),
        ("S → X[a,b] X[a,a]. X[_p,_p] → B. X[a,b] → C.", "S → X[a,b] X[a,a]. X[a,b] → C. X[a,a] → B."),
        ("start X[+wh]. X[_a] → A. X[_b] → B[_b].", "X[+wh] → A. X[+wh] → B[+wh]."),
        ("S → M[a]. M[_x] = { A[_x] | B }.", "S → { A[a] | B }."),
    ]);
}

#[test]
fn lexical_rules_rewrite_their_template_at_once() {
    let passive = "P(F) = F { (↑ V)=act | (↑ OBJ) → (↑ SUBJ) { (↑ SUBJ) → (↑ OBL) | (↑ SUBJ) → NULL } }.";
    expand_to(&[
        (
            &format!(
                "{passive} x: V, @(P [(↑ PRED)='x<(↑ SUBJ)(↑ OBJ)>' (↑ SUBJ A)=+ (↑ T)=+]) (↑ SUBJ N)=sg."
            ),
            "x: V, (↑ T)=+ { (↑ PRED)='x<(↑ SUBJ)(↑ OBJ)>' (↑ SUBJ A)=+ (↑ V)=act | \
             { (↑ PRED)='x<(↑ OBL)(↑ SUBJ)>' (↑ OBL A)=+ | (↑ PRED)='x<NULL (↑ SUBJ)>' } } (↑ SUBJ N)=sg.",
        ),
        (
            "DROP = (↑ OBJ) --> NULL. x: V, (↑ PRED)='x<(↑ OBJ)>' @DROP {(↑ OBJ A)=a | (↑ OBJ A)=b}.",
            "x: V, (↑ PRED)='x<NULL>'.",
        ),
    ]);
    let choices: String = (0..60).map(|n| format!("{{ (↑ SUBJ A{n})=+ | (↑ B{n})=+ }}")).collect();
    let grammar = clean(load(&format!("{passive} x: V, @(P [(↑ PRED)='x<(↑ SUBJ)(↑ OBJ)>' {choices}]).")));
    assert_eq!(written(&grammar).matches("B59").count(), 3);
}

#[test]
fn a_type_is_a_feature_for_each_ancestor() {
    expand_to(&[(
        "type thing > place person. type place > city. x: N, (↑ S)=city (↑ T)=c place (↑ U)≠person (↑ PRED FN)=c city.",
        "x: N, (↑ S type)=thing (↑ S thing)=place (↑ S place)=city (↑ T thing)=c place (↑ U thing)≠person (↑ PRED FN)=c city.",
    )]);
}

#[test]
fn declarations_are_read_in_any_order() {
    let grammar = clean(load(
        "S → A: (↑ OBL-TO)=↓. start A. crossing 2. governable SUBJ OBL-?+. nondistributive NUM. fallback S. \
         ranking Off NEUTRAL Bad NOGOOD *Late STOPPOINT (A B) +Good.",
    ));
    let texts =
        |names: &[u32]| names.iter().map(|&name| grammar.names.get(name)).collect::<Vec<_>>().join(" ");
    assert_eq!(texts(&[grammar.start, grammar.fallback.unwrap()]), "A S");
    assert_eq!((grammar.crossing, texts(grammar.governable.as_ref().unwrap())), (2, "OBL-TO SUBJ".into()));
    assert_eq!((texts(&grammar.nondistributives), texts(&grammar.nogood)), ("NUM".into(), "Bad".into()));
    let ranks = grammar
        .ranking
        .iter()
        .map(|it| (it.marks.len(), it.pass, it.marks[0].preferred, it.marks[0].ungrammatical));
    assert_eq!(ranks.collect::<Vec<_>>(), [(1, 1, false, true), (2, 0, false, false), (1, 0, true, false)]);
    assert_eq!(clean(load("governable. S → A.")).governable, Some(Vec::new()));
}

#[test]
fn a_file_is_included_once_relative_to_its_includer() {
    let grammar = clean(load_files(&[
        ("main.lfg", "include \"sub/a.lfg\". S → N. include \"sub/b.lfg\". crossing 1.".as_bytes()),
        ("sub/a.lfg", "include \"b.lfg\". include \"../main.lfg\". N → M. crossing 2.".as_bytes()),
        ("sub/b.lfg", b"include \"b.lfg\". b: N."),
    ]));
    assert_eq!(written(&grammar), "N → M. S → N. b: N.");
    assert_eq!((grammar.names.get(grammar.start), grammar.crossing), ("S", 1));
}

#[test]
fn every_arrow_of_a_word_processor_makes_a_rule() {
    for arrow in ["➔", "➜", "➝", "➞", "\u{f0ae}", "\u{f0e0}", "\u{1f86a}"] {
        expand_to(&[(&format!("S{arrow}A. a: A, (↑ P)=‛x’."), "S → A. a: A, (↑ P)='x'.")]);
    }
}
