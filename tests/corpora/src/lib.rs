//! Grammars written for XLE, unchanged, through the interpreter and through generated code.
//! This is a crate of its own so that the other tests do not wait for a dozen more parsers to build.

#![cfg(test)]

use lfg_runtime::{Generator, Parser};
use lfgc::suite::{Expected, Item, Suite};
use std::path::Path;

struct Corpus {
    name: &'static str,
    folder: &'static str,
    main: &'static str,
    generated: fn() -> Parser,
}

include!(concat!(env!("OUT_DIR"), "/corpora.rs"));

impl Corpus {
    fn find(name: &str) -> Option<&'static Corpus> {
        lfg_skip::corpora()?;
        Some(CORPORA.iter().find(|corpus| corpus.name == name).expect("build.rs lists it"))
    }

    fn parsers(&self) -> [Parser; 2] {
        [lfgc::Grammar::load(Path::new(self.folder).join(self.main)).unwrap().parser(), (self.generated)()]
    }

    fn suite(&self, file: &str) -> Suite {
        Suite::load(Path::new(self.folder).join(file)).unwrap()
    }

    /// The count of each sentence, on which the back ends must agree.
    fn counts<'s>(&self, sentences: impl IntoIterator<Item = &'s str>) -> Vec<u128> {
        let mut parsers = self.parsers();
        let count = |sentence| {
            let [interpreted, generated] =
                parsers.each_mut().map(|parser| parser.parse(sentence).unwrap().count());
            assert_eq!(interpreted, generated, "{sentence}");
            generated
        };
        sentences.into_iter().map(count).collect()
    }
}

#[test]
fn every_count_that_xle_recorded_is_matched() {
    let french = &["testfile.lfg.new", "negative-test.lfg.new"][..];
    for (name, files, records) in [
        ("french3", french, 36),
        ("french4", french, 38),
        ("french6", french, 31),
        ("italian", &["final_test.lfg.new"], 66),
        ("turkish", &["bati_testsuite.lfg"], 48),
        ("dutch", &["testsuite_dutch.lfg"], 11),
        ("fracas", &["fracas_quantifiers_testsuite.lfg.new"], 116),
    ] {
        let Some(corpus) = Corpus::find(name) else { return };
        let suites: Vec<Suite> = files.iter().map(|file| corpus.suite(file)).collect();
        let items = suites.iter().flat_map(Suite::items);
        assert_eq!(
            items.filter(|item| matches!(item.expected(), Expected::Exactly(_))).count(),
            records,
            "{name}"
        );
        for mut parser in corpus.parsers() {
            suites.iter().for_each(|suite| suite.assert_passes(&mut parser));
        }
    }
}

#[test]
fn brgram_parses_its_sentences_through_its_transducers() {
    let Some(corpus) = Corpus::find("brgram") else { return };
    let counts = corpus.counts(corpus.suite("testfile.lfg").items().iter().map(|item| item.sentence()));
    assert_eq!((counts.len(), counts.iter().position(|&count| count == 0)), (102, None));
}

#[test]
fn valex_parses_a_sample_of_its_sentences() {
    let Some(corpus) = Corpus::find("valex") else { return };
    let suite = corpus.suite("tests/development-set.lfg");
    let counts = corpus.counts(suite.items().iter().step_by(100).map(|item| item.sentence()));
    assert_eq!((counts.len(), counts.iter().position(|&count| count == 0)), (18, None));
}

#[test]
#[ignore = "too slow without --release"]
fn valex_parses_nearly_all_the_sentences_that_it_was_developed_on() {
    let Some(corpus) = Corpus::find("valex") else { return };
    let suite = corpus.suite("tests/development-set.lfg");
    for mut parser in corpus.parsers() {
        let parses = |item: &&Item| parser.parse(item.sentence()).is_ok_and(|parses| parses.count() > 0);
        let (parsed, all) = (suite.items().iter().filter(parses).count(), suite.items().len());
        assert!(all == 1_767 && parsed >= 1_751, "{parsed} of {all}");
    }
}

/// Every sentence in a release build, and otherwise a sample of the large grammars'.
#[test]
fn good_sentences_come_back() {
    let french = &["testfile.lfg.new", "negative-test.lfg.new"][..];
    for (name, files, step) in [
        ("french3", french, 1),
        ("french4", french, 1),
        ("french6", french, 1),
        ("italian", &["final_test.lfg.new"], 1),
        ("turkish", &["bati_testsuite.lfg"], 1),
        ("dutch", &["testsuite_dutch.lfg"], 1),
        ("mandarin", &["testsuite.lfg"], 1),
        ("brgram", &["testfile.lfg"], 4),
        ("fracas", &["fracas_quantifiers_testsuite.lfg.new"], 30),
        ("valex", &["tests/development-set.lfg"], 400),
    ] {
        let Some(corpus) = Corpus::find(name) else { return };
        let suites: Vec<Suite> = files.iter().map(|file| corpus.suite(file)).collect();
        let items =
            suites.iter().flat_map(Suite::items).step_by(if cfg!(debug_assertions) { step } else { 1 });
        for mut generator in corpus.parsers().map(Generator::new) {
            let lost = items.clone().filter(|item| item.is_lost(&mut generator)).map(Item::sentence);
            // Two sentences of VaLexPB have its tokenizer's own mark between words, where the generator has a space.
            let lost = lost.filter(|sentence| !sentence.contains('@'));
            assert_eq!(Vec::from_iter(lost), [""; 0], "{name}");
        }
    }
}

/// Each pair of files must give the same entries, but for the local names that stand for parts of premises.
#[test]
fn glue_files_mean_what_xle_glue_made_of_them() {
    let Some(corpora) = lfg_skip::corpora() else { return };
    let (folder, common) = (corpora.join("xle/glue-pairs"), "../fracas/templates/common.templates.lfg");
    let entries = |extension: &str| {
        let files = ["glue_fracas_grammar", "templates_fracas", "adj_adv_lex_fracas", "detpronlex_fracas"];
        let text = format!(
            "T X CONFIG (1.0) ROOTCAT D. FILES {common} {}. ----
             T X LEXICON (1.0) verb V * @(DITRANS-EV give) @(OPT-TRANS eat) @(PREP-SEM on) @ATTITUDE. ----",
            files.map(|file| format!("{file}.{extension}")).join(" ")
        );
        let grammar = lfgc::Loader::new().folder(&folder).from_text(&text).unwrap();
        let entries = grammar.runtime().headwords().flat_map(|word| grammar.entries(word));
        entries.map(|entry| renumbered(&entry)).collect::<Vec<_>>()
    };
    let (read, made) = (entries("lfg.glue"), entries("lfg"));
    assert!(read.len() == made.len() && made.concat().matches("MEANING").count() >= 30);
    read.iter().zip(&made).for_each(|(read, made)| assert_eq!(read, made));
}

/// With each local name replaced by the place at which it first stands among them.
fn renumbered(entry: &str) -> String {
    let (mut parts, mut names) = (entry.split('%'), Vec::new());
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let (name, rest) = part.split_at(part.find([' ', ')', '=', '∈', '.']).unwrap_or(part.len()));
        names.push(name);
        format!("{text}%{}{rest}", names.iter().position(|other| *other == name).unwrap_or_default())
    })
}

#[test]
fn mandarin_rejects_just_the_sentences_whose_glosses_are_starred() {
    let Some(corpus) = Corpus::find("mandarin") else { return };
    let text = std::fs::read_to_string(Path::new(corpus.folder).join("testsuite.lfg")).unwrap();
    let good: Vec<bool> =
        text.lines().filter_map(|line| line.strip_prefix('"')).map(|gloss| !gloss.starts_with('*')).collect();
    let counts = corpus.counts(corpus.suite("testsuite.lfg").items().iter().map(|item| item.sentence()));
    assert_eq!(counts.len(), 13);
    assert_eq!(counts.iter().map(|&count| count > 0).collect::<Vec<_>>(), good);
}

/// Their analysers are not there as text, so only their full-form entries and `-token` can match.
#[test]
fn malagasy_and_the_starter_grammar_run_without_their_analysers() {
    let (Some(malagasy), Some(starter)) = (Corpus::find("malagasy"), Corpus::find("starter")) else { return };
    for (corpus, root, phrase) in [(malagasy, "DP", "izy"), (starter, "FRAGMENTS", "otters swim")] {
        for mut parser in corpus.parsers() {
            parser.set_start(root).unwrap();
            assert!(parser.parse(phrase).unwrap().count() > 0, "{phrase}");
        }
    }
}
