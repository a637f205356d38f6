use crate::{kb82, parser};
use lfg_runtime::{Analysis, Parser, Parses, Usage};

#[test]
fn typed_names_reach_categories_and_attributes() {
    use kb82::attribute::{NUM, SUBJ};
    let analysis = kb82::parse("the girl sleeps").unwrap().get(0).unwrap();
    assert_eq!(analysis.fstructure().path([SUBJ, NUM]).and_then(|value| value.atom()), Some("SG"));
    let mut parser = kb82::parser();
    parser.set_start(kb82::category::VP_BAR).unwrap();
    assert_eq!(parser.start(), "VP'");
    parser.set_start(kb82::category::NP).unwrap();
    assert_eq!(parser.parse("the old girl").unwrap().count(), 1);
    assert_eq!(parser.parse("the girl sleeps").unwrap().count(), 0);
}

#[test]
fn an_unknown_start_category_gets_a_suggestion() {
    let error = kb82::parser().set_start("np").unwrap_err();
    assert_eq!(error.to_string(), "the grammar has no category `np`; did you mean `NP`?");
}

#[test]
fn results_are_owned_and_can_be_sent() {
    fn sendable<T: Send + 'static>(value: T) -> T {
        value
    }
    let (parser, parses): (Parser, Parses) = sendable((kb82::parser(), kb82::parse("it rains").unwrap()));
    drop(parser);
    let analysis: Analysis = std::thread::spawn(move || parses.get(0).unwrap()).join().unwrap();
    assert_eq!(analysis.tree().to_string(), "(ROOT (S (NP (PRO it)) (VP (V rains))))");
}

#[test]
fn ready_made_tokens_are_not_split() {
    let mut parser = parser(r#"S → A B.  "x y": A.  z: B."#);
    assert_eq!(parser.parse_tokens(&["x y", "z"]).unwrap().count(), 1);
    let parses = parser.parse_tokens(&["x y", "z z"]).unwrap();
    assert_eq!(parses.unknown_words().collect::<Vec<_>>(), ["z z"]);
}

#[test]
fn added_words_take_the_entries_of_their_model() {
    let mut parser =
        parser("S → N V.  name: N, (↑ SUBJ PRED)='%stem'.  sleeps: V, (↑ PRED)='SLEEP<(↑ SUBJ)>'.");
    parser.add_word("Upper Volta", "name", "upper_volta").unwrap();
    let analysis = parser.parse("upper volta sleeps").unwrap().get(0).unwrap();
    assert_eq!(analysis.fstructure().get("SUBJ").unwrap().pred().unwrap().name(), "upper_volta");
    parser.remove_added_words();
    assert_eq!(parser.parse("upper volta sleeps").unwrap().count(), 0);
    assert!(parser.add_word("x", "nmae", "x").unwrap_err().to_string().contains("did you mean `name`"));
}

#[test]
fn usage_shows_what_no_analysis_needed() {
    let grammar = lfgc::Grammar::from_text("S → A B.\nS → A.\nS → A B B.\na: A.\nb: B.\nb: A.\n").unwrap();
    let mut usage = Usage::default();
    grammar.parser().parse("a b").unwrap().record(&mut usage);
    assert_eq!(grammar.unused(&usage).iter().map(|warning| warning.line()).collect::<Vec<_>>(), [2, 3, 6]);
}

#[test]
fn the_f_description_has_the_chosen_disjunct_only() {
    let mut parser = parser("S → N: (↑ SUBJ)=↓ (↓ NUM)=PL.\nsheep: N, { (↑ NUM)=SG | (↑ NUM)=PL }.");
    let analysis = parser.parse("sheep").unwrap().with_equations().get(0).unwrap();
    let lines: Vec<_> =
        analysis.equations().iter().map(|one| (one.text.as_str(), one.location.line)).collect();
    assert_eq!(lines, [("(f1 SUBJ)=f2", 1), ("(f2 NUM)=PL", 1), ("(f2 NUM)=PL", 2)]);
}
