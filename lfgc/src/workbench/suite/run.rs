//! Running one item against a parser.

use super::item::{Check, CheckKind, Item, Notation};
use super::native::canonical_tree;
use super::{Count, Expected};
use crate::render;
use lfg_runtime::{Analysis, Explanation, Limit, Parser, Parses};
use std::fmt;

/// The work that building an analysis is charged for each node, so that long sentences stop sooner.
const WORK_PER_NODE: u64 = 12;

/// How many analyses a failure shows.
const SHOWN: usize = 3;

/// What `lfgc test` can change about a run.
#[derive(Clone, Copy, Debug)]
pub struct RunOptions {
    /// How many analyses are searched for a `tree` or `has` line.
    pub search: u64,
    /// Whether any count passes, because it is being recorded.
    pub any_count: bool,
}

impl Default for RunOptions {
    fn default() -> Self {
        RunOptions { search: 100_000, any_count: false }
    }
}

/// An item that did not pass. It is displayed with what was expected, what was found, and why.
#[derive(Clone, Debug)]
pub struct Failure {
    file: String,
    line: u64,
    sentence: String,
    reasons: Vec<String>,
    limit: bool,
    lacked_memory: bool,
}

impl Failure {
    /// The line on which the sentence starts, from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The sentence.
    pub fn sentence(&self) -> &str {
        &self.sentence
    }

    /// What was expected, what was found, and why.
    pub fn reason(&self) -> String {
        self.reasons.join("\n")
    }

    /// Whether a limit was passed, so that the item may be right after all.
    pub fn is_limit(&self) -> bool {
        self.limit
    }

    /// Whether the parse or its explanation passed the memory limit.
    #[doc(hidden)]
    pub fn lacked_memory(&self) -> bool {
        self.lacked_memory
    }

    fn at_limit(&mut self, reason: impl ToString) {
        self.limit = true;
        self.reasons.push(reason.to_string());
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = self.sentence.char_indices().nth(400).map_or(self.sentence.len(), |(end, _)| end);
        let more = if end < self.sentence.len() { "…" } else { "" };
        write!(f, "{}:{}: {}{more}", self.file, self.line, &self.sentence[..end])?;
        self.reasons.iter().flat_map(|reason| reason.lines()).try_for_each(|line| match line {
            "" => f.write_str("\n"),
            line => write!(f, "\n  {line}"),
        })
    }
}

impl std::error::Error for Failure {}

/// Splits `NP: the girl` into a category of the parser's grammar and the words to parse as one.
/// Unless `eager`, the text stays whole if it can also be read as the grammar's words.
pub fn split_category<'s>(parser: &Parser, text: &'s str, eager: bool) -> Option<(&'s str, &'s str)> {
    let (category, words) = text.split_once(':')?;
    let grammar = parser.grammar();
    let is_words =
        || grammar.knows(&text[..=category.len()]) || grammar.knows(category) && grammar.knows(":");
    let is_category = !category.contains(' ') && grammar.categories().any(|known| known == category);
    (is_category && (eager || !is_words())).then(|| (category, words.trim_start()))
}

impl Item {
    /// Parses the sentence, and checks the count and the `tree` and `has` lines.
    pub fn run(&self, parser: &mut Parser) -> Result<(), Failure> {
        self.run_with(parser, RunOptions::default(), &mut |_| {})
    }

    /// As [`Item::run`], and shows the parses to `inspect`.
    #[doc(hidden)]
    pub fn run_with(
        &self,
        parser: &mut Parser,
        options: RunOptions,
        inspect: &mut dyn FnMut(&Parses),
    ) -> Result<(), Failure> {
        let Some((category, words)) = split_category(parser, &self.sentence, self.notation == Notation::Xle)
        else {
            return self.judge(&self.sentence, parser, options, inspect);
        };
        let usual = parser.start().to_owned();
        parser.set_start(category).expect("the category is the grammar's");
        let judged = self.judge(words, parser, options, inspect);
        parser.set_start(usual).expect("it was the start category before");
        judged
    }

    fn judge(
        &self,
        words: &str,
        parser: &mut Parser,
        options: RunOptions,
        inspect: &mut dyn FnMut(&Parses),
    ) -> Result<(), Failure> {
        let (file, sentence) = (String::new(), String::new());
        let mut failure = Failure {
            file,
            line: self.line,
            sentence,
            reasons: Vec::new(),
            limit: false,
            lacked_memory: false,
        };
        match parser.parse(words) {
            Err(error) => {
                failure.lacked_memory = error.limit == Limit::Memory;
                failure.at_limit(error);
            }
            Ok(parses) => {
                inspect(&parses);
                let found = Count::of(&parses);
                let allowed = options.any_count && found.is_some() || self.expected.allows(found);
                if !allowed {
                    failure.reasons.push(self.wrong_count(&parses));
                }
                if parses.count() > 0 {
                    search(&self.checks, &parses, options.search, parser.limits().work, &mut failure);
                } else if !allowed || !self.checks.is_empty() {
                    let unmet = self.checks.iter().filter(|_| allowed).map(|check| check.unmet(&parses));
                    failure.reasons.extend(unmet);
                    let explanation = parser.explain(words);
                    failure.lacked_memory =
                        matches!(explanation, Explanation::OverBudget(error) if error.limit == Limit::Memory);
                    failure.reasons.push(explanation.to_string());
                }
            }
        }
        if failure.reasons.is_empty() {
            return Ok(());
        }
        Err(Failure { file: self.file.to_string(), sentence: self.sentence.clone(), ..failure })
    }

    fn wrong_count(&self, parses: &Parses) -> String {
        let found =
            Count::of(parses).map_or("more than can be counted".to_owned(), |count| count.to_string());
        let mut reason = format!("expected {}, found {found}", self.expected);
        let analyses: Vec<Analysis> = parses.iter_all().take(SHOWN).collect();
        for (analysis, number) in analyses.iter().zip(1..) {
            reason += &format!("\n{number}. {}", analysis.tree());
        }
        if self.expected != Expected::NONE {
            reason.extend(render::differences(&analyses).iter().flat_map(|difference| ["\n", difference]));
        }
        reason
    }
}

/// Looks through the optimal analyses until each check has held of one.
fn search(checks: &[Check], parses: &Parses, most: u64, work_limit: u64, failure: &mut Failure) {
    let mut open: Vec<(&Check, String)> =
        checks.iter().map(|check| (check, canonical_tree(&check.text))).collect();
    let mut analyses = parses.iter().take(most.try_into().unwrap_or(usize::MAX));
    let mut work = work_limit;
    while !open.is_empty()
        && work > 0
        && let Some(analysis) = analyses.next()
    {
        work = work.saturating_sub(WORK_PER_NODE * analysis.tree().nodes().len() as u64);
        let mut tree = None;
        open.retain(|(check, wanted)| match &check.kind {
            CheckKind::Tree => {
                wanted != tree.get_or_insert_with(|| canonical_tree(&analysis.tree().to_string()))
            }
            CheckKind::Has(constraints) => constraints.hold_of(&analysis, &mut work) != Some(true),
        });
    }
    for (check, _) in open {
        let line = check.line;
        if work == 0 {
            failure.at_limit(format_args!(
                "testing line {line} passes the work limit of {work_limit}; raise it with --max-work or Limits::work"
            ));
        } else if parses.count() > most.into() {
            failure.at_limit(format_args!(
                "line {line} holds of none of the analyses within the search limit of {most}; \
                 raise it with --max-search, or test a shorter sentence"
            ));
        } else {
            failure.reasons.push(check.unmet(parses));
        }
    }
}

impl Check {
    fn unmet(&self, parses: &Parses) -> String {
        let Check { line, text, kind } = self;
        let (keyword, found): (_, Vec<String>) = match kind {
            CheckKind::Tree => {
                ("tree", parses.iter().take(SHOWN).map(|found| found.tree().to_string()).collect())
            }
            CheckKind::Has(_) => {
                ("has", parses.iter().take(1).map(|found| found.fstructure().to_string()).collect())
            }
        };
        let mut reason = format!("line {line} holds of no analysis\nexpected {keyword} {text}");
        for found in &found {
            let indent = if matches!(kind, CheckKind::Tree) { "tree " } else { "" };
            reason += &format!("\nfound    {indent}{}", found.replace('\n', "\n         "));
        }
        match parses.count() - found.len() as u128 {
            0 => reason,
            others => format!("{reason}\nand {others} more"),
        }
    }
}
