//! Parses each argument with a parser that was generated while this program was compiled.

use lfg_runtime::LimitError;

lfg_macros::lfg_grammar!(mod english, file = "../grammars/english.lfg");

const SHOWN: usize = 3;

fn main() {
    for sentence in std::env::args().skip(1) {
        match describe(&sentence) {
            Ok(text) => println!("{text}"),
            Err(limit) => eprintln!("{limit}"),
        }
    }
}

fn describe(sentence: &str) -> Result<String, LimitError> {
    let parses = english::parse(sentence)?;
    if parses.count() == 0 {
        return Ok(english::parser().explain(sentence).to_string());
    }
    let show = |analysis: lfg_runtime::Analysis| format!("\n{}\n{}", analysis.tree(), analysis.fstructure());
    Ok(format!("analyses: {}{}", parses.count(), parses.iter().take(SHOWN).map(show).collect::<String>()))
}

#[test]
fn the_first_command_of_the_readme_gives_an_analysis() {
    let command = include_str!("../../README.md").lines().find(|line| line.starts_with("cargo ")).unwrap();
    let arguments = command.strip_prefix("cargo run -p lfg-macros --example english -- ").unwrap();
    let text = describe(arguments.trim_matches('"')).unwrap();
    assert!(
        text.starts_with("analyses: ") && text.contains("(V wondered)") && text.contains("PRED"),
        "{text}"
    );
}
