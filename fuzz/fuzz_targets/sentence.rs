//! A sentence for generated parsers, which must agree with the interpreter. The first byte picks the
//! grammar, and whether the others are text or the numbers of headwords.

#![no_main]

use lfg_fuzz::{exercise, limited};
use lfg_runtime::Parser;
use std::cell::RefCell;

macro_rules! grammars {
    ($($name:ident $file:literal),*) => {
        $(lfg_macros::lfg_grammar!(mod $name, file = $file);)*

        fn parsers() -> Vec<[Parser; 2]> {
            let load = |file: &str| lfgc::Grammar::load(format!("{}/{file}", env!("CARGO_MANIFEST_DIR")));
            vec![$([$name::parser(), load($file).expect("a sound grammar").parser()].map(limited)),*]
        }
    };
}

grammars!(
    kb82 "../tests/cases/kb82.lfg",
    constraints "../tests/cases/constraints.lfg",
    coordination "../tests/cases/coordination.lfg",
    relations "../tests/cases/relations.lfg",
    uncertainty "../tests/cases/uncertainty.lfg",
    morphology "../tests/morphology/english.lfg",
    english "../grammars/english.lfg"
);

thread_local!(static PARSERS: RefCell<Vec<[Parser; 2]>> = RefCell::new(parsers()));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&first, rest)) = bytes.split_first() else { return };
    PARSERS.with_borrow_mut(|parsers| {
        let index = usize::from(first / 2) % parsers.len();
        let [generated, interpreted] = &mut parsers[index];
        let words: Vec<&str> = generated.grammar().headwords().collect();
        let sentence = match first % 2 {
            0 => String::from_utf8_lossy(rest).into_owned(),
            _ => rest
                .iter()
                .map(|&byte| words[usize::from(byte) % words.len()])
                .collect::<Vec<&str>>()
                .join(" "),
        };
        if let (Ok(counts), Ok(parses)) = (exercise(generated, &sentence), interpreted.parse(&sentence)) {
            assert_eq!(counts, (parses.count(), parses.dispreferred()), "{sentence:?}");
        }
    });
});
