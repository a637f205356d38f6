//! The output formats, `solve`, and the results as data.

mod data;
mod differences;
mod documents;
mod latex;
mod packed;
mod page;
mod solve;
mod views;

use lfgc::Grammar;
use lfgc::render::Report;
use lfgc::runtime::Analysis;
use std::path::Path;
use std::process::Command;

/// Words that would end a string, a comment or an element in one format or another.
const HOSTILE: [&str; 9] =
    ["</script><b>", "a\\b", "*/", "50%", "');--", "\"hi\"", "]]>&amp;", "\\end{forest}", "[$#_^~!|(,=]"];

fn grammar(path: &str) -> Grammar {
    Grammar::load(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap_or_else(|error| panic!("{error}"))
}

fn kb82() -> Grammar {
    grammar("cases/kb82.lfg")
}

fn inline(text: &str) -> Grammar {
    Grammar::from_text(text).unwrap_or_else(|error| panic!("{error}"))
}

fn analyses(grammar: &Grammar, sentence: &str) -> Vec<Analysis> {
    grammar.parser().parse(sentence).unwrap().with_equations().iter_all().take(20).collect()
}

fn report(grammar: &Grammar, sentence: &str) -> Report {
    let analyses = analyses(grammar, sentence);
    Report::new(sentence, analyses.len(), analyses).explained(grammar.parser().explain(sentence))
}

/// A grammar in which each hostile word is a headword, an atom and a predicate; and a sentence of them all.
fn hostile() -> (Grammar, String) {
    let quoted = HOSTILE.map(|word| word.replace('\\', "\\\\").replace('"', "\\\""));
    let entries = quoted.map(|word| format!("\"{word}\": W, (↑ PRED)='%stem' (↑ FORM)=%stem.\n"));
    (inline(&format!("S → W*: ↓∈(↑ WORDS).\n{}", entries.concat())), HOSTILE.join(" "))
}

/// Runs a program in a folder that holds `file`, and gives its output; `None` if it is not installed.
fn run(program: &str, arguments: &[&str], (file, text): (&str, &str)) -> Option<String> {
    if !lfg_skip::has_program(program) {
        return None;
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(file), text).unwrap();
    let output = Command::new(program).args(arguments).current_dir(&folder).output().unwrap();
    let [stdout, stderr] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{program} failed:\n{stdout}\n{stderr}");
    Some(stdout.into())
}
