//! A native suite or an XLE test file.

#![no_main]

use lfgc::suite::Reader;

lfg_macros::lfg_grammar!(mod kb82, file = "../tests/cases/kb82.lfg");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parser = lfg_fuzz::limited(kb82::parser());
    for item in Reader::new("suite", bytes).take(8) {
        let outcome = item.map_err(|error| error.to_string());
        drop(outcome.and_then(|item| item.run(&mut parser).map_err(|failure| failure.to_string())));
    }
});
