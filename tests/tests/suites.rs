//! Every suite in `tests/cases` and `grammars`, through the interpreter and through generated code.

use lfg_runtime::{Grammar, Parser};
use lfg_tests::shortcuts::{self, answer};
use lfgc::suite::{Item, Suite};

/// The good sentences that a grammar does not let be generated.
const FORBIDDEN: [(&str, &str); 1] = [
    // Its flags clash on the side of the analyser that generation reads.
    ("flags-upper.suite", "x"),
];

/// The most words of a sentence that is generated with the grammars that are costly to run.
const SHORT: usize = if cfg!(debug_assertions) { 6 } else { usize::MAX };

macro_rules! both_back_ends {
    ($name:ident, $code:literal, $grammar:literal, $suites:expr) => {
        mod $name {
            mod compiled {
                include!($code);
            }

            #[test]
            fn interpreted() {
                super::passes(lfgc::Grammar::load($grammar).unwrap().runtime(), &$suites);
            }

            #[test]
            fn generated() {
                super::passes(compiled::grammar(), &$suites);
            }

            #[test]
            fn good_sentences_come_back() {
                super::come_back(compiled::grammar(), &$suites);
                super::come_back(lfgc::Grammar::load($grammar).unwrap().runtime(), &$suites);
            }

            #[test]
            fn back_ends_agree() {
                super::agree(compiled::parser(), lfgc::Grammar::load($grammar).unwrap().parser(), &$suites);
            }

            #[test]
            fn shortcuts_change_nothing() {
                super::shortcuts_agree(compiled::grammar(), &$suites);
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/suites/tests.rs"));

fn come_back(grammar: &Grammar, suites: &[&str]) {
    let mut generator = grammar.generator();
    for path in suites {
        let is_costly = path.starts_with("hard/") || path.contains("head-driven");
        let suite = Suite::load(path).unwrap();
        let items =
            suite.items().iter().filter(|item| !is_costly || item.sentence().split(' ').count() <= SHORT);
        let lost: Vec<&str> = items.filter(|item| item.is_lost(&mut generator)).map(Item::sentence).collect();
        let forbidden = FORBIDDEN.iter().filter(|forbidden| path.ends_with(forbidden.0));
        assert_eq!(lost, Vec::from_iter(forbidden.map(|forbidden| forbidden.1)));
    }
}

fn passes(grammar: &Grammar, suites: &[&str]) {
    for suite in suites {
        Suite::load(suite).unwrap().assert_passes(&mut grammar.parser());
    }
}

/// The interpreter keeps starting afresh, so this also shows that no cache changes a result.
fn agree(mut generated: Parser, mut interpreted: Parser, suites: &[&str]) {
    for suite in suites {
        for (index, item) in Suite::load(suite).unwrap().items().iter().enumerate() {
            if index.is_power_of_two() {
                interpreted.clear_caches();
            }
            let [one, other] =
                [&mut generated, &mut interpreted].map(|parser| answer(parser, item.sentence()).unwrap());
            assert_eq!(one, other, "{}", item.sentence());
        }
    }
}

fn shortcuts_agree(grammar: &Grammar, suites: &[&str]) {
    let suites: Vec<Suite> = suites.iter().map(|suite| Suite::load(suite).unwrap()).collect();
    let sentences: Vec<&str> = suites.iter().flat_map(Suite::items).map(|item| item.sentence()).collect();
    shortcuts::agree(grammar, &sentences, 400_000).unwrap_or_else(|difference| panic!("{difference}"));
}
