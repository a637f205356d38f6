//! The library as a program uses it.

mod api;
mod explanations;
mod findings;
mod generated_code;
mod growth;
mod limits;
mod order;
mod packing;
mod words;

use lfg_runtime::Parser;

lfg_macros::lfg_grammar!(mod kb82, file = "cases/kb82.lfg");
lfg_macros::lfg_grammar!(mod attachment, file = "cases/attachment.lfg");

fn parser(grammar: &str) -> Parser {
    lfgc::Grammar::from_text(grammar).unwrap_or_else(|error| panic!("{error}")).parser()
}

fn count(grammar: &str, sentence: &str) -> u128 {
    parser(grammar).parse(sentence).unwrap().count()
}

fn phrases(count: usize) -> String {
    format!("the man sees the dog{}", " in the park".repeat(count))
}
