//! Both back ends agree with the reference solver on random grammars.
//!
//! `LFG_SEEDS=0..100000` tries other grammars, and `LFG_COMPILED=300` compiles more of them.

use lfg_runtime::{Explanation, Limits, Parser};
use lfg_tests::canonical::Graph;
use lfg_tests::random::{self, Grammar, Name};
use lfg_tests::reference::{self, Analysis};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

const SEEDS: Range<u64> = 0..150;

/// The most candidates that the reference lists for one sentence.
const CANDIDATES: usize = 300;

/// Enough for all but a few of the sentences that the reference can answer. To refuse one is no wrong
/// answer, but a parser that loops would refuse many.
const WORK: u64 = 1_000_000;
const REFUSED: &str = "refused";

/// Each must take part in some analysis, or else the comparison says nothing about it.
const DEVICES: [&str; 16] = [
    "direct left recursion",
    "indirect left recursion",
    "hidden left recursion",
    "empty phrase",
    "constraint",
    "argument",
    "attribute named by a value",
    "set",
    "re-entrant member",
    "cyclic member",
    "distribution",
    "uncertain loop",
    "controller",
    "two controllers",
    "linking equation",
    "several roots",
];

/// How the parser's answer for a sentence differs from the `expected` analyses.
fn difference(
    parser: &mut Parser,
    grammar: &Grammar,
    words: &[Name],
    expected: &[Analysis],
) -> Option<String> {
    let mut limits = Limits::default();
    limits.work = WORK;
    parser.set_limits(limits);
    let check = AssertUnwindSafe(|| {
        wrong_analyses(parser, words, expected)
            .or_else(|| expected.is_empty().then(|| wrong_explanation(parser, grammar, words))?)
    });
    catch_unwind(check).unwrap_or(Some("the parser panicked".to_owned()))
}

/// A sentence without analyses must be given a reason of the right kind.
fn wrong_explanation(parser: &mut Parser, grammar: &Grammar, words: &[Name]) -> Option<String> {
    let has_tree = reference::has_tree(grammar, words, CANDIDATES).ok()?;
    let explanation = parser.explain(&words.join(" "));
    let is_right = match &explanation {
        Explanation::UnknownWords(_) | Explanation::NoTree(_) => !has_tree,
        Explanation::NoFStructure(misses) => {
            has_tree && misses.first().is_some_and(|nearest| !nearest.faults.is_empty())
        }
        other => matches!(other, Explanation::OverBudget(_)),
    };
    (!is_right).then(|| {
        format!(
            "the reference has {} tree, but the explanation is: {explanation}",
            if has_tree { "a" } else { "no" }
        )
    })
}

fn wrong_analyses(parser: &mut Parser, words: &[Name], expected: &[Analysis]) -> Option<String> {
    let with_arguments = expected.iter().all(|analysis| analysis.fstructure.has_all_arguments());
    let line = |tree: &str, graph: &Graph| format!("{tree}  {}", graph.canonical(with_arguments));
    let parses = match parser.parse(&words.join(" ")) {
        Ok(parses) => parses,
        Err(_) => return Some(REFUSED.to_owned()),
    };
    let (count, listed) = (parses.count(), parses.iter().take(4 * CANDIDATES + 1));
    let found = listed.map(|analysis| line(&analysis.tree().to_string(), &Graph::from(&analysis)));
    let mut surplus: BTreeMap<String, i64> = BTreeMap::new();
    found.for_each(|line| *surplus.entry(line).or_default() += 1);
    for analysis in expected {
        *surplus.entry(line(&analysis.tree, &analysis.fstructure)).or_default() -= 1;
    }
    surplus.retain(|_, surplus| *surplus != 0);
    (count != expected.len() as u128 || !surplus.is_empty()).then(|| {
        let lines: String =
            surplus.iter().take(6).map(|(line, surplus)| format!("\n{surplus:+} {line}")).collect();
        format!("the reference has {} analyses and the parser {count}{lines}", expected.len())
    })
}

/// The first difference on these sentences, which share one interpreting parser and so its caches.
fn first_difference(grammar: &Grammar, sentences: &[Vec<Name>]) -> Option<String> {
    let mut parser = lfgc::Grammar::from_text(&grammar.to_string()).ok()?.parser();
    sentences.iter().find_map(|words| {
        let expected = reference::analyses(grammar, words, CANDIDATES).ok()?;
        let difference = difference(&mut parser, grammar, words, &expected)?;
        (difference != REFUSED).then(|| format!("{:?}: {difference}", words.join(" ")))
    })
}

/// The smallest grammar and sentences that can be found on which the interpreter still differs.
fn shrink(mut grammar: Grammar, mut sentences: Vec<Vec<Name>>) -> Option<String> {
    loop {
        let report = first_difference(&grammar, &sentences)?;
        let without = |index: usize| [&sentences[..index], &sentences[index + 1..]].concat();
        let mut shorter: Vec<_> = (0..sentences.len()).map(without).collect();
        if let [words] = &sentences[..] {
            shorter
                .extend((0..words.len()).map(|index| vec![[&words[..index], &words[index + 1..]].concat()]));
        }
        if let Some(shorter) =
            shorter.into_iter().find(|shorter| first_difference(&grammar, shorter).is_some())
        {
            sentences = shorter;
        } else if let Some(smaller) =
            grammar.smaller().into_iter().find(|smaller| first_difference(smaller, &sentences).is_some())
        {
            grammar = smaller;
        } else {
            return Some(format!("{grammar}with {sentences:?}, on {report}"));
        }
    }
}

/// Compares the parsers for these seeds with the reference, and gives how many sentences were of each kind.
fn compare(seeds: Range<u64>, parser: impl Fn(u64, &Grammar) -> Parser) -> BTreeMap<&'static str, usize> {
    let (mut tally, mut failed) = (BTreeMap::new(), Vec::new());
    for seed in seeds {
        let grammar = random::grammar(seed);
        let (mut parser, sentences) = (parser(seed, &grammar), random::sentences(&grammar, seed));
        for (index, words) in sentences.iter().enumerate() {
            let mut kinds = BTreeSet::from(["all"]);
            if let Ok(expected) = reference::analyses(&grammar, words, CANDIDATES) {
                kinds.extend(&["compared", "grammatical", "ambiguous"][..1 + expected.len().min(2)]);
                kinds.extend(expected.iter().flat_map(|analysis| &analysis.devices));
                let difference = difference(&mut parser, &grammar, words, &expected);
                if difference.as_deref() == Some(REFUSED) {
                    println!("seed {seed}: {words:?} passes the work limit");
                    kinds.insert(REFUSED);
                } else if let Some(difference) = difference {
                    let shrunk = shrink(grammar.clone(), sentences[..=index].to_vec());
                    println!(
                        "seed {seed}\n{}\n",
                        shrunk.unwrap_or(format!("{grammar}on {words:?}: {difference}"))
                    );
                    failed.push(seed);
                    break;
                }
            }
            kinds.into_iter().for_each(|kind| *tally.entry(kind).or_default() += 1);
        }
        assert!(failed.len() < 20, "the grammars of these seeds differ, and perhaps more: {failed:?}");
    }
    println!("{tally:?}");
    assert!(failed.is_empty(), "the grammars of these seeds differ: {failed:?}");
    tally
}

/// Agreement says little unless many sentences are compared, grammatical and ambiguous.
fn assert_searching(tally: &BTreeMap<&str, usize>) {
    assert!(500 * tally.get(REFUSED).unwrap_or(&0) <= tally["all"], "too many sentences pass the work limit");
    for (kind, percent) in [("compared", 70), ("grammatical", 25), ("ambiguous", 12)] {
        assert!(100 * tally[kind] >= percent * tally["all"], "too few sentences are {kind}");
    }
}

#[test]
fn the_interpreter_agrees_with_the_reference() {
    let seeds = std::env::var("LFG_SEEDS").map_or(SEEDS, |range| {
        let (first, end) = range.split_once("..").expect("LFG_SEEDS is a range such as 0..1000");
        first.parse().unwrap()..end.parse().unwrap()
    });
    let is_sample = seeds.end - seeds.start >= SEEDS.end;
    let tally = compare(seeds, |seed, grammar| match lfgc::Grammar::from_text(&grammar.to_string()) {
        Ok(loaded) => loaded.parser(),
        Err(error) => panic!("seed {seed}\n{grammar}{error}"),
    });
    if is_sample {
        assert_searching(&tally);
        for device in DEVICES {
            assert!(tally.contains_key(device), "no analysis has this device: {device}");
        }
    }
}

#[test]
fn generated_code_agrees_with_the_reference() {
    assert_searching(&compare(0..COMPILED.len() as u64, |seed, _| COMPILED[seed as usize]()));
}
