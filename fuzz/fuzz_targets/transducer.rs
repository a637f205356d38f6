//! A transducer in any text form, as an analyser and as a tokenizer.

#![no_main]

use lfg_fuzz::{exercise, folder, limited, loader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    std::fs::write(folder().join("words.txt"), bytes).expect("a temporary file");
    for role in ["analyser", "tokenizer"] {
        let text = format!("{role} \"words.txt\".  S → {{ W | W_BASE }}+.  -unknown: W; W_BASE.");
        match loader().from_text(&text) {
            Ok(grammar) => _ = exercise(&mut limited(grammar.parser()), "a dogs unlocks ab"),
            Err(error) => return drop(error.to_string()),
        }
    }
});
