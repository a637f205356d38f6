//! Every suite in `tests/cases` and `grammars`, through the interpreter and through generated code.

use lfg_runtime::{Grammar, Parser};
use lfgc::suite::Suite;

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
            fn back_ends_agree() {
                super::agree(compiled::parser(), lfgc::Grammar::load($grammar).unwrap().parser(), &$suites);
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/suites/tests.rs"));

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
            let [one, other] = [&mut generated, &mut interpreted].map(|parser| {
                let parses = parser.parse(item.sentence()).unwrap();
                let few = parses.iter().take(if parses.count() <= 8 { 8 } else { 0 });
                let mut shown: Vec<String> =
                    few.map(|one| format!("{}\n{}", one.tree(), one.fstructure())).collect();
                shown.sort();
                (parses.count(), parses.dispreferred(), shown)
            });
            assert_eq!(one, other, "{}", item.sentence());
        }
    }
}
