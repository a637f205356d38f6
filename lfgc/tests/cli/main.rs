//! Tests of the `lfgc` command, run as a user runs it.

mod docs;
mod files;
mod generate;
mod limits;
mod lsp;
mod parse;
mod pictures;
mod repl;
mod streams;
mod suites;
mod support;
mod tools;
