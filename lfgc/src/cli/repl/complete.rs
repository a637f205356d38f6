//! What the Tab key offers: commands, categories, formats and the grammar's words.

use super::commands::{self, COMMANDS};
use crate::cli::formats::Format;
use clap::ValueEnum;
use lfg_runtime::Grammar;
use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

/// It has no grammar until one has loaded.
pub struct Completions(pub Option<Grammar>);

impl Completions {
    /// Where the last word of `typed` starts, and all that it could become.
    fn of(&self, typed: &str) -> (usize, Vec<String>) {
        let start = typed.trim_end_matches(|c: char| !c.is_whitespace()).len();
        let (before, word) = typed.split_at(start);
        let matching = |names: &mut dyn Iterator<Item = &str>| -> Vec<String> {
            names.filter(|name| name.starts_with(word)).map(str::to_owned).collect()
        };
        let command = commands::split(before.trim()).and_then(|(name, _)| commands::resolve(name));
        let mut found = match (command, &self.0) {
            _ if before.trim().is_empty() && word.starts_with(':') => {
                matching(&mut COMMANDS.map(|(name, ..)| format!(":{name}")).iter().map(String::as_str))
            }
            (Some("format"), _) => {
                let usable =
                    Format::value_variants().iter().filter(|&&format| commands::check_format(format).is_ok());
                let formats: Vec<_> = usable.filter_map(Format::to_possible_value).collect();
                matching(&mut formats.iter().map(|format| format.get_name()))
            }
            (Some("rule" | "start"), Some(grammar)) => matching(&mut grammar.categories()),
            (Some("word") | None, Some(grammar)) => matching(&mut grammar.headwords()),
            _ => Vec::new(),
        };
        found.sort_unstable();
        if let [only] = found.as_mut_slice() {
            only.push(' ');
        }
        (start, found)
    }
}

impl Completer for Completions {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.of(&line[..cursor]))
    }
}

impl Hinter for Completions {
    type Hint = String;
}

impl Highlighter for Completions {}
impl Validator for Completions {}
impl Helper for Completions {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_place_has_its_own_candidates() {
        let grammar = lfgc::Grammar::from_text("S → NP V. NP → N. dog: N. dogs: N. döst: V.").unwrap();
        let completions = Completions(Some(grammar.runtime().clone()));
        let offered = |typed| {
            let (start, found) = completions.of(typed);
            (start, found.join("|"))
        };
        assert_eq!(offered("do"), (0, "dog|dogs".into()));
        assert_eq!(offered("dog dö"), (4, "döst ".into()));
        assert_eq!(offered(":r"), (0, ":regenerate|:reload|:rule".into()));
        assert_eq!(offered(":rule N"), (6, "N|NP".into()));
        assert_eq!(offered(":format t"), (8, "text|tree".into()));
    }
}
