use super::{complain, load, load_files};

#[test]
fn a_missing_period_is_named_where_it_belongs() {
    complain(&[
        ("S → NP VP\nNP → N.", &["1:10 period is missing"]),
        ("S → NP: (↑ SUBJ)=↓\nNP → N.", &["1:19 period is missing"]),
        ("S → NP VP\ngirl: N, (↑ NUM)=SG.", &["1:10 period is missing"]),
        (
            "a: D, (↑ N)=SG // why\n\n\"b\": D\nc: D, (↑ N)=.",
            &["1:15 period is missing", "3:7 period is missing", "4:13 a value"],
        ),
        ("start S\nS → A.", &["1:8 period is missing"]),
        ("start S\na: S.", &["1:8 period is missing"]),
        ("T = (↑ A)=b\nU = @T.\nx: A, @U @T.", &["1:12 period is missing"]),
        ("S → A.\na: A", &["2:5 period is missing"]),
    ]);
}

#[test]
fn common_slips_get_their_own_words() {
    complain(&[
        ("S → NP: (↑ SUBJ)=↓ VP.", &["1:20 end the schemata before it with `;`"]),
        ("S → NP: (↑ SUBJ)=↓ VP: ↑=↓.", &["1:20 end the schemata before it with `;`"]),
        ("S → NP: (↑ SUBJ)=↓ (VP).", &["1:20 end the schemata before it with `;`"]),
        ("S → NP: (↑ SUBJ=↓; VP.", &["1:9 `(` is never closed"]),
        ("S → { A | B.", &["1:5 `{` is never closed"]),
        ("S → A B).", &["1:8 closes no bracket"]),
        ("S → A | B.", &["1:7 only inside braces"]),
        ("S → NP (↑ SUBJ)=↓.", &["1:9 follow a colon"]),
        ("S → .", &["1:4 no right side"]),
        ("S NP VP.", &["1:1 expected `→`"]),
        ("strat S. S → A.", &["1:1 did you mean `start`"]),
        ("how many: D.", &["1:1 needs quotes"]),
        ("girl N * (^ NUM)=sg.", &["1:1 XLE's notation"]),
        ("# words\nS → A.", &["1:1 a comment starts with"]),
        ("x: N, (↑ PRED)='X (↑ N)=SG.\ny: N.", &["1:16 closing `'`"]),
        ("x: N, (↑ PRED)='X.\ny: N, (↑ PRED)='Y'.", &["1:16 closing `'`"]),
        ("x: N, (↑ PRED)='X<(↑ SUBJ)'.", &["1:16 lacks the `>`"]),
        ("x: N, (↑ A)==b.", &["1:13 an equation is written"]),
        ("x: N, (NUM)=SG.", &["1:7 needs `↑`"]),
        ("x: N, NUM=SG.", &["1:7 compares two atoms"]),
        ("x: N, (↓ A)=b.", &["1:8 only in a rule"]),
        ("x: N, ↑=⇑.", &["1:9 needs a subscript"]),
        ("x: (↑ A)=b.", &["1:4 expected a category"]),
        ("S → \"to: ↑=↓.", &["1:5 not closed"]),
        ("S → A. /* note", &["1:8 never ends"]),
        ("x: A, (↑ ?* B).", &["1:10 not supported in a path"]),
        ("S ==> A. a: A; (↑ B)=b.", &["1:4 the arrow of a rule", "1:16 schemata follow a comma"]),
        ("S → A: (↑ B)!=b.", &["1:13 write `≠`"]),
        ("x: A, (↑ B)!=b.", &["1:12 write `≠`"]),
        ("S → A B? ?.", &["1:8 an optional one is written `(A)`"]),
        ("S → A: ↓∈(↑ ADJ)*.", &["1:17 comes before the colon"]),
        ("S → A: ↓ ε (↑ ADJ).", &["1:10 membership is written"]),
        ("S → 'to' A.", &["1:5 takes double quotes"]),
        ("x: V, (↑ PRED)=“SEE<(↑ SUBJ)>”.", &["1:16 takes single quotes"]),
        ("x: V, (↑ A) ∨ (↑ B).", &["1:13 a disjunction is"]),
        ("\"The rules\"\nS → A.", &["2:1 a comment starts with"]),
        ("S → A#3#2.", &["1:6 smaller count"]),
        ("S → A § B.", &["1:7 found `§`"]),
        ("S → A[_x].", &["1:5 declared on the left side"]),
        ("crossing many. include nouns. S → A.", &["1:10 whole number", "1:24 in quotes"]),
        ("start A. start B. A → B.", &["1:10 given twice"]),
        ("type a > b. type b > a. type c > b. S → A.", &["1:22 subtype of itself", "1:34 two parents"]),
        ("// nothing", &["1:1 no rule"]),
    ]);
}

#[test]
fn calls_are_checked() {
    complain(&[
        (
            "AGREE = (↑ A)=b. x: N, @AGRE @(AGREE a).",
            &["1:24 did you mean `AGREE`", "1:30 takes 0 arguments"],
        ),
        ("T = (↑ A)=b. S → @T.", &["1:18 not a macro"]),
        ("T = (↑ A)=b. T = (↑ A)=c. S → A.", &["1:14 defined twice"]),
        ("T = (↑ A)=. x: N, @T.", &["1:11 a value"]),
        ("T(X) = X. x: N, @(T (↑ A §)).", &["1:26 found `§`"]),
    ]);
}

#[test]
fn an_error_in_a_template_shows_the_definition_and_the_call() {
    let (_, found) = load("T(_p) = (_p NUM)=SG.\n\ngirl: N, @(T girl).\nboy: N, @(T boy).");
    let expected = "\
error: a designator needs `↑`, as in `(↑ SUBJ)`
 --> <grammar>:1:9
  |
1 | T(_p) = (_p NUM)=SG.
  |         ^^^^^^^^
  |
 ::: <grammar>:3:10
  |
3 | girl: N, @(T girl).
  |          --------- in this call of `T`
  |
 ::: <grammar>:4:9
  |
4 | boy: N, @(T boy).
  |         -------- in this call of `T`";
    assert_eq!(crate::Error::new(found).to_string(), expected);
}

#[test]
fn later_passes_point_at_each_faulty_call_too() {
    let text = "S → N V.\nINNER(_x) = ¬_x.\nMARKED = Rare ∈ o::*.\na: N.\n\
                b: V, @(INNER @MARKED).\nc: V, @MARKED.\nd: V, ¬@MARKED.";
    let error = crate::Grammar::from_text(text).unwrap_err();
    let shown = error.to_string();
    assert_eq!(error.diagnostics().len(), 1, "{shown}");
    assert_eq!([":3:10", ":5:15", ":6:", ":7:8"].map(|at| shown.contains(at)), [true, true, false, true]);

    let text = "LIST(_c) = _c [\",\" _c]*.\nS → @(LIST Nuon) @(LIST V).\na: Noun. b: V.";
    let shown = crate::Grammar::from_text(text).unwrap().check()[0].to_string();
    assert!(shown.contains("`Nuon` is undefined") && shown.contains(":1:12"), "{shown}");
    assert!(shown.contains(":2:5") && shown.matches("in this call of `LIST`").count() == 1, "{shown}");
}

#[test]
fn many_faulty_calls_are_counted() {
    let (_, found) = load(&("T = (A B)=c.\n".to_owned() + &"x: N, @T.\n".repeat(25)));
    assert!(found.len() == 1 && found[0].to_string().contains("and in 15 more calls"));
}

#[test]
fn errors_name_the_file_that_they_are_in() {
    let (_, found) = load_files(&[
        ("main.lfg", b"include \"a.lfg\".\ninclude \"b.lfg\"."),
        ("a.lfg", b"\n\ncaf\xe9: N, @T."),
    ]);
    let found: Vec<_> = found
        .iter()
        .map(|it| (it.file().rsplit(['/', '\\']).next().unwrap(), it.line(), &it.message()[..11]))
        .collect();
    assert_eq!(
        found,
        [("main.lfg", 2, "cannot read"), ("a.lfg", 1, "line 3 is n"), ("a.lfg", 3, "there is no")]
    );
}
