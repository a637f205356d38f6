//! Words and morphology, through both back ends.

use lfg_runtime::Parser;
use lfgc::Grammar;
use lfgc::suite::Suite;
use std::fs;

lfg_macros::lfg_grammar!(mod analysed, file = "morphology/english.lfg");
lfg_macros::lfg_grammar!(mod typed, file = "morphology/typed.lfg");

fn suite(name: &str) -> Suite {
    Suite::load(format!("morphology/{name}.suite")).unwrap()
}

fn interpreted(name: &str) -> Parser {
    Grammar::load(format!("morphology/{name}.lfg")).unwrap().parser()
}

#[test]
fn sentences_as_people_type_them() {
    suite("typed").assert_passes(&mut typed::parser());
    suite("typed").assert_passes(&mut interpreted("typed"));
}

#[test]
fn an_analyser_that_foma_wrote_as_att() {
    suite("english").assert_passes(&mut analysed::parser());
    suite("english").assert_passes(&mut interpreted("english"));
}

/// Loads english.lfg with this text as the form that stands beside a missing english.fst.
fn with_transducer(name: &str, text: &str) -> Result<Grammar, lfgc::Error> {
    let folder = tempfile::tempdir().unwrap();
    let grammar = fs::read_to_string("morphology/english.lfg").unwrap().replace("english.att", "english.fst");
    fs::write(folder.path().join("english.lfg"), grammar).unwrap();
    fs::write(folder.path().join(name), text).unwrap();
    Grammar::load(folder.path().join("english.lfg"))
}

#[test]
fn an_analyser_that_foma_wrote_as_prolog() {
    let grammar = with_transducer("english.pl", &fs::read_to_string("morphology/english.pl").unwrap());
    suite("english").assert_passes(&mut grammar.unwrap().parser());
}

#[test]
fn a_fault_in_a_transducer_names_its_file_and_line() {
    let error = with_transducer("english.att", "0\t1\ta\ta\n1\tx\tb\tb\n1\n").err().unwrap().to_string();
    assert!(error.contains("english.att:2") && error.contains("a state must be a number"), "{error}");
}

#[test]
fn an_added_word_may_be_an_analyser_s_stem() {
    for mut parser in [analysed::parser(), interpreted("english")] {
        assert_eq!(parser.parse("dog watches").unwrap().count(), 0);
        parser.add_word("watch", "lock", "watch").unwrap();
        assert_eq!(parser.parse("dog watches").unwrap().count(), 1);
    }
}
