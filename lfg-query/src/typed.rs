//! What is done for a question as it is typed: its dates become words, and its slips are mended.

use crate::database::dates;
use crate::{DateOrder, Refusal, english};
use lfg_runtime::{Grammar, Parser};

/// The headword whose entries a date gets.
const DATE: &str = "-date";
/// The most words of a date: "Tuesday, 1st of March 2022".
const LONGEST_DATE: usize = 5;
/// Slips are not sought in a longer question, for each guess is a parse.
const MOST_WORDS: usize = 30;
const MOST_GUESSES: usize = 120;

/// Adds the dates in `question` to the parser's words.
pub(crate) fn add_dates(
    question: &str,
    order: Option<DateOrder>,
    parser: &mut Parser,
) -> Result<(), Refusal> {
    if !question.contains(|c: char| c.is_ascii_digit()) {
        return Ok(());
    }
    let words: Vec<&str> = question.split_whitespace().collect();
    for run in (1..=LONGEST_DATE).flat_map(|length| words.windows(length)) {
        let run = run.join(" ");
        let typed = run.trim_matches(|c: char| !c.is_alphanumeric());
        let date = match [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| dates::read(typed, order)) {
            [Some(one), Some(other)] if one != other => match order {
                Some(order) => dates::read(typed, order),
                None => {
                    return Err(Refusal::because(format!(
                        "\"{typed}\" may be {one} or {other}; write it as one of those"
                    )));
                }
            },
            [one, other] => one.or(other),
        };
        // A grammar with no entry for dates will say that it does not know the word.
        date.inspect(|date| drop(parser.add_word(typed, DATE, date)));
    }
    Ok(())
}

/// The question with one slip mended, and then with two. The later word is tried first, for a verb follows its subject.
pub(crate) fn mended(question: &str, unknown: &[String], grammar: &Grammar) -> Vec<String> {
    let words: Vec<&str> = question.trim_end_matches(['?', '.', '!', ' ']).split_whitespace().collect();
    let mut changes = Vec::new();
    for (at, word) in words.iter().enumerate().rev().filter(|_| words.len() <= MOST_WORDS) {
        changes.extend(english::slips(word, |form| grammar.knows(form)).into_iter().map(|form| (at, form)));
    }
    let single = changes.iter().map(|change| vec![change]);
    let double = changes.iter().flat_map(|a| changes.iter().filter(|b| b.0 < a.0).map(move |b| vec![a, b]));
    let mends_all = |chosen: &Vec<&(usize, String)>| {
        unknown.iter().all(|unknown| chosen.iter().any(|(at, _)| words[*at].contains(unknown.as_str())))
    };
    let apply = |chosen: Vec<&(usize, String)>| {
        let mut words = words.clone();
        chosen.into_iter().for_each(|(at, form)| words[*at] = form);
        words.join(" ")
    };
    single.chain(double).filter(mends_all).take(MOST_GUESSES).map(apply).collect()
}
