//! A transducer in any format, as an analyser and as a tokenizer.

#![no_main]

use lfg_fuzz::{exercise, folder, limited, loader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A Xerox file starts with its length, which a mutation would seldom keep right.
    let mut bytes = bytes.to_vec();
    if let ([0, 0, ..], length @ 4..) = (&bytes[..], bytes.len()) {
        bytes[..4].copy_from_slice(&(length as u32).to_be_bytes());
    }
    std::fs::write(folder().join("words.txt"), bytes).expect("a temporary file");
    for role in ["analyser", "tokenizer"] {
        let text = format!("{role} \"words.txt\".  S → {{ W | W_BASE }}+.  -unknown: W; W_BASE.");
        match loader().from_text(&text) {
            Ok(grammar) => _ = exercise(&mut limited(grammar.parser()), "a dogs unlocks ab"),
            Err(error) => return drop(error.to_string()),
        }
    }
});
