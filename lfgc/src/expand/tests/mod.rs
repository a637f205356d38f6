//! Grammars as text in, their expansion or their problems as text out.

mod errors;
mod limits;
mod mutations;
mod native;
mod sharing;
mod textbook;
mod xle;

use super::{Input, read};
use crate::diagnostic::{Diagnostic, Sources};
use crate::expanded::Grammar;
use crate::{GrammarLimits, show};
use std::path::Path;

fn load_with(input: Input<'_>, limits: &GrammarLimits) -> (Grammar, Vec<Diagnostic>) {
    let (mut sources, mut problems) = (Sources::default(), Vec::new());
    let grammar = read(input, &Default::default(), limits, &mut sources, &mut problems);
    (grammar, sources.report(problems))
}

fn load(text: &str) -> (Grammar, Vec<Diagnostic>) {
    load_with(Input::Text { text, folder: Path::new("") }, &GrammarLimits::default())
}

/// Loads the first of some files.
fn load_files(files: &[(&str, &[u8])]) -> (Grammar, Vec<Diagnostic>) {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    load_with(Input::File(&folder.path().join(files[0].0)), &GrammarLimits::default())
}

fn written(grammar: &Grammar) -> String {
    let rules = grammar.rules.iter().map(|rule| show::rule(&grammar.names, rule));
    rules.chain(grammar.entries.iter().map(|entry| show::entry(grammar, entry))).collect::<Vec<_>>().join(" ")
}

fn clean((grammar, diagnostics): (Grammar, Vec<Diagnostic>)) -> Grammar {
    assert!(diagnostics.is_empty(), "{}", crate::Error::new(diagnostics));
    grammar
}

/// Checks each grammar's expansion, and reports all that are wrong.
#[track_caller]
fn expand_to(cases: &[(&str, &str)]) {
    let wrong = cases.iter().filter_map(|(text, expected)| {
        let (grammar, diagnostics) = load(text);
        let found = if diagnostics.is_empty() {
            written(&grammar)
        } else {
            crate::Error::new(diagnostics).to_string()
        };
        (found != *expected).then(|| format!("{text}\nexpected {expected}\n   found {found}\n"))
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// Checks each grammar's problems, given as `line:column words in the message`.
#[track_caller]
fn complain(cases: &[(&str, &[&str])]) {
    let wrong = cases.iter().filter_map(|(text, expected)| {
        let (_, found) = load(text);
        let fits = |(expected, found): (&&str, &Diagnostic)| {
            let (place, words) = expected.split_once(' ').unwrap();
            place == format!("{}:{}", found.line(), found.column()) && found.message().contains(words)
        };
        let right = found.len() == expected.len() && expected.iter().zip(&found).all(fits);
        (!right).then(|| format!("{text}\nexpected {expected:?}\n{}\n", crate::Error::new(found)))
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
