//! Code that was generated when `FORMAT` last changed still builds, and still means the same.
//!
//! If this fails to build or to pass, raise `lfg_runtime::codegen::FORMAT`, and run
//! `UPDATE_EXPECT=1 cargo test -p lfg-tests --test engine snapshot`.

use lfg_runtime::Parser;
use lfgc::suite::Suite;

mod stored {
    include!("../snapshots/format.rs");
}

#[test]
fn stored_code_still_works_or_else_format_must_be_raised() {
    let suite = Suite::load("snapshots/format.suite").unwrap();
    let (mut old, mut new) =
        (stored::parser(), lfgc::Grammar::load("snapshots/format.lfg").unwrap().parser());
    suite.assert_passes(&mut old);
    for item in suite.items() {
        assert_eq!(results(&mut old, item.sentence()), results(&mut new, item.sentence()));
    }
}

/// The equations show the data that parsing alone does not read, such as the schemata's places.
fn results(parser: &mut Parser, sentence: &str) -> Vec<String> {
    let parses = parser.parse(sentence).unwrap().with_equations();
    let mut results: Vec<_> =
        parses.iter_all().map(|analysis| serde_json::to_string(&analysis).unwrap()).collect();
    results.sort();
    results
}
