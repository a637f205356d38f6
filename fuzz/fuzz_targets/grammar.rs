//! A grammar in either notation, then a form feed, then sentences, one a line.

#![no_main]

use lfg_fuzz::{exercise, limited, loader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = lfg_text::decode(bytes) else { return };
    let (text, sentences) = decoded.text.split_once('\u{c}').unwrap_or((&decoded.text, ""));
    let grammar = match loader().from_text(text) {
        Ok(grammar) => grammar,
        Err(error) => return drop(error.to_string()),
    };
    grammar.check().iter().for_each(|warning| drop(warning.to_string()));
    // Formatting is slow, and adds little from one input to the next.
    if bytes.len().is_multiple_of(8) {
        assert!(grammar.to_rust().contains("pub fn parse("), "the generated code is not Rust");
    }
    let mut seasoned = limited(grammar.parser());
    for sentence in sentences.lines().take(6) {
        let fresh =
            limited(grammar.parser()).parse(sentence).map(|parses| (parses.count(), parses.dispreferred()));
        if let (Ok(counts), Ok(fresh)) = (exercise(&mut seasoned, sentence), fresh) {
            assert_eq!(counts, fresh, "earlier sentences changed the count of {sentence:?}");
        }
    }
});
