//! The commands that start with a colon.

use super::Session;
use crate::cli::destination::{Destination, Writer};
use crate::cli::formats::{Format, Shown, View};
use crate::cli::generate::{self, Printer, Wanted};
use crate::cli::input::Sentence;
use crate::cli::output::{self, counted};
use crate::cli::pipeline::Sharing;
use anyhow::{Context, anyhow, bail};
use clap::ValueEnum;
use lfgc::suite;
use std::ops::ControlFlow;
use std::path::Path;

/// Each command with its argument and what it does.
pub const COMMANDS: [(&str, &str, &str); 13] = [
    ("word", "WORD", "show a word's entries, with templates expanded"),
    ("rule", "CATEGORY", "show a category's rules, with templates and macros expanded"),
    ("start", "[CATEGORY]", "parse as this category, or as the grammar's own again"),
    ("format", "FORMAT", "text, tree, count, json, equations or prolog"),
    ("max", "N", "show this many analyses of a sentence, or `all`"),
    ("view", "[OPTIONS]", "draw with --annotations, --correspondence, --predicates-only or --hide A,B"),
    ("save", "FILE", "write the last sentence's analyses to a .html, .svg, .tex, .pl, .json or text file"),
    ("check", "", "show all the grammar's warnings"),
    ("reload", "", "read the grammar again"),
    ("regenerate", "[TEXT]", "print all that has the f-structure of this sentence, or of the last"),
    ("generate", "FILE", "print the sentences of the f-structures in a file, or of equations"),
    ("help", "", "show this list"),
    ("quit", "", "leave; so does Ctrl-D"),
];

/// A command's name and argument. `: a b` is a sentence.
pub fn split(line: &str) -> Option<(&str, &str)> {
    let command =
        line.strip_prefix(':').filter(|rest| rest.starts_with(|c: char| c.is_alphabetic() || c == '?'))?;
    let (name, argument) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
    Some((name, argument.trim()))
}

/// The command that `name` is the start of; of several, the first listed.
pub fn resolve(name: &str) -> Option<&'static str> {
    let name = match name {
        "?" => "help",
        "entry" | "entries" | "lex" => "word",
        "rules" => "rule",
        "exit" => "quit",
        name => name,
    };
    COMMANDS.iter().map(|&(command, ..)| command).find(|command| command.starts_with(name))
}

pub fn check_format(format: Format) -> anyhow::Result<()> {
    if matches!(format, Format::Html | Format::Svg | Format::Latex) {
        bail!("this format makes a file; parse a sentence, and then type :save FILE");
    }
    Ok(())
}

impl Session {
    /// `help`, `quit` and `exit` need no colon, unless the grammar has such a word.
    pub(super) fn bare_command(&self, line: &str) -> Option<(&'static str, &'static str)> {
        let name = ["help", "quit", "exit"].into_iter().find(|name| name.eq_ignore_ascii_case(line))?;
        let is_word = self.loaded.as_ref().is_some_and(|(grammar, _)| grammar.runtime().knows(line));
        (!is_word).then_some((name, ""))
    }

    pub(super) fn command(&mut self, name: &str, argument: &str) -> anyhow::Result<ControlFlow<()>> {
        let name = resolve(name).ok_or_else(|| anyhow!("there is no command :{name}; :help lists them"))?;
        match (name, argument) {
            ("quit", _) => return Ok(ControlFlow::Break(())),
            ("help", _) => help(),
            ("reload", _) => {
                self.errors = None;
                self.reload();
            }
            ("check", _) => {
                let warnings = self.grammar()?.0.check();
                output::diagnostics(&warnings);
                output::note(counted(warnings.len(), "warning", "warnings"));
            }
            ("start", _) => self.set_start(argument)?,
            ("view", _) => self.args.view.pictures = argument.parse()?,
            ("regenerate" | "generate", _) => self.generate(name, argument)?,
            (_, "") => bail!(":{name} needs an argument; :help says which"),
            ("word", word) => self.show_entries(word)?,
            ("rule", category) => self.show_rules(category)?,
            ("format", format) => {
                let format = Format::from_str(format, true)
                    .ok()
                    .context("there is no such format; :help lists them")?;
                check_format(format)?;
                self.args.view.format = Some(format);
            }
            ("max", "all") => self.args.view.all = true,
            ("max", count) => {
                self.args.view.max = count.parse().ok().context(":max takes a number, or `all`")?;
                self.args.view.all = false;
            }
            (_, file) => self.save(Path::new(file))?,
        }
        Ok(ControlFlow::Continue(()))
    }

    fn generate(&mut self, command: &str, argument: &str) -> anyhow::Result<()> {
        let (mut wanted, input) = Wanted::before(argument)?;
        if self.args.view.format() == Format::Json {
            wanted.format = generate::Format::Json;
        }
        let last = self.last_sentence.clone();
        let grammar = self.grammar()?.0.clone();
        let mut parser = self.args.parser.parser(&grammar)?;
        if command == "generate" {
            anyhow::ensure!(!matches!(input, "" | "-"), ":generate needs a file or equations");
            return Printer::new(parser, wanted).read(
                Path::new(input),
                &self.args.grammar,
                &self.args.parser,
            );
        }
        let line = if input.is_empty() { last.context("parse a sentence first")? } else { input.to_owned() };
        let (start, words) = suite::split_category(&parser, &line, grammar.is_xle()).unzip();
        start.map_or(Ok(()), |start| parser.set_start(start))?;
        let text = Ok(words.unwrap_or(&line).to_owned());
        Printer::new(parser, wanted).regenerate(&Sentence { index: 0, line: None, text });
        Ok(())
    }

    fn set_start(&mut self, category: &str) -> anyhow::Result<()> {
        let (grammar, parser) = self.grammar()?;
        parser.set_start(if category.is_empty() { grammar.runtime().start() } else { category })?;
        output::note(format_args!("parsing as {}", parser.start()));
        self.args.parser.start = (!category.is_empty()).then(|| category.to_owned());
        Ok(())
    }

    fn show_entries(&mut self, word: &str) -> anyhow::Result<()> {
        let (grammar, parser) = self.grammar()?;
        let unquoted = word.strip_prefix('"').and_then(|word| word.strip_suffix('"')).unwrap_or(word);
        let spellings = [word.to_owned(), unquoted.to_owned(), unquoted.to_lowercase()];
        match spellings.iter().map(|word| grammar.entries(word)).find(|entries| !entries.is_empty()) {
            Some(entries) => output::print(&(entries.join("\n") + "\n")),
            None if grammar.runtime().knows(unquoted) => {
                bail!("\"{unquoted}\" has no entry of its own; a rule or the morphology knows it")
            }
            None => match parser.explain(unquoted) {
                unknown @ lfg_runtime::Explanation::UnknownWords(_) => bail!("{unknown}"),
                _ => bail!("\"{unquoted}\" has no entry"),
            },
        }
        Ok(())
    }

    fn show_rules(&mut self, category: &str) -> anyhow::Result<()> {
        let (grammar, _) = self.grammar()?;
        let rules = grammar.rules(category);
        if rules.is_empty() {
            // An unknown category has a better message, with the nearest names.
            grammar.parser().set_start(category)?;
            bail!("{category} has no rule");
        }
        output::print(&(rules.join("\n") + "\n"));
        Ok(())
    }

    fn save(&mut self, path: &Path) -> anyhow::Result<()> {
        let line = self.last_sentence.clone().context("parse a sentence first")?;
        let mut view = self.args.view.clone().for_file(path);
        view.format = Format::of_file(path).or(view.format);
        let (grammar, parser) = self.grammar()?;
        let mut file = Destination::open(Some(path), grammar)?;
        let mut shown = Shown::default();
        file.result(&view.format().head());
        show(&view, grammar, parser, &line, &mut shown, &mut file)?;
        file.result(&view.format().foot(std::iter::once(&mut shown)));
        file.finish()?;
        output::note(format_args!("wrote {}", path.display()));
        Ok(())
    }
}

/// Shows a sentence, or a phrase that comes after its category as in `NP: the girl`.
pub fn show(
    view: &View,
    grammar: &lfgc::Grammar,
    parser: &mut lfg_runtime::Parser,
    line: &str,
    shown: &mut Shown,
    out: &mut Destination,
) -> anyhow::Result<()> {
    let usual = parser.start().to_owned();
    let (start, words) = suite::split_category(parser, line, grammar.is_xle()).unwrap_or((&usual, line));
    parser.set_start(start)?;
    let sentence = Sentence { index: 0, line: None, text: Ok(words.to_owned()) };
    view.show(parser, Sharing::default(), &sentence, shown, out);
    Ok(parser.set_start(usual)?)
}

fn help() {
    let mut text = "Type a sentence to parse it, or `NP: the girl` to parse a phrase. Tab completes words.\n\
                    After you save the grammar, an empty line parses the last sentence again.\n"
        .to_owned();
    for (name, argument, does) in COMMANDS {
        text += &format!("  {:<19} {does}\n", format!(":{name} {argument}"));
    }
    output::print(&text);
}
