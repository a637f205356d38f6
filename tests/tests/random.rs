//! Both back ends agree with the reference solver on random grammars, and changes to a grammar that mean
//! nothing change no count.
//!
//! `LFG_SEEDS=0..100000` tries other grammars, and `LFG_COMPILED=300` compiles more of them.

use lfg_runtime::{Explanation, Limits, Parser};
use lfg_tests::canonical::Graph;
use lfg_tests::random::{self, Grammar, Name};
use lfg_tests::reference::{self, Analysis, Skip, Standing};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

const SEEDS: Range<u64> = 0..200;

/// Those of the tests that need no reference.
const FEW_SEEDS: Range<u64> = 0..40;

/// The most candidates that the reference lists for one sentence.
const CANDIDATES: usize = 300;

/// Enough for all but a few of the sentences that the reference can answer. To refuse one is no wrong
/// answer, but a parser that loops would refuse many.
const WORK: u64 = 1_000_000;

/// Each must take part in some analysis, or else the comparison says nothing about it.
const DEVICES: &[&str] = &[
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
    "nested distribution",
    "negated group over a set",
    "uncertain loop",
    "inside-out step",
    "inside-out loop",
    "off-path constraint",
    "subsumption",
    "restriction",
    "uneven restriction",
    "instantiated symbol",
    "optimality mark",
    "set of atoms",
    "f-precedence",
    "controller",
    "two controllers",
    "linking equation",
    "several roots",
];

type Sentences = [Vec<Name>];

/// How many sentences were of each kind.
type Tally = BTreeMap<&'static str, usize>;

fn seeds(default: Range<u64>) -> Range<u64> {
    std::env::var("LFG_SEEDS").map_or(default, |range| {
        let (first, end) = range.split_once("..").expect("LFG_SEEDS is a range such as 0..1000");
        first.parse().unwrap()..end.parse().unwrap()
    })
}

fn limit(parser: &mut Parser, work: u64) {
    let mut limits = Limits::default();
    limits.work = work;
    parser.set_limits(limits);
}

/// Shrinking can leave a grammar that does not load.
fn interpreter(grammar: &Grammar) -> Option<Parser> {
    Some(lfgc::Grammar::from_text(&grammar.to_string()).ok()?.parser())
}

/// Fails if `check` reports something on the grammar and sentences of a seed, and prints the smallest
/// ones on which `recheck` still does.
fn assert_no_fault(
    seeds: Range<u64>,
    mut check: impl FnMut(u64, &Grammar, &Sentences) -> Option<String>,
    recheck: impl Fn(u64, &Grammar, &Sentences) -> Option<String>,
) {
    let caught = |check: &mut dyn FnMut() -> Option<String>| {
        catch_unwind(AssertUnwindSafe(check)).unwrap_or(Some("there was a panic".to_owned()))
    };
    let mut failed = Vec::new();
    for seed in seeds {
        let grammar = random::grammar(seed);
        let sentences = random::sentences(&grammar, seed, |words| {
            reference::analyses(&grammar, words, CANDIDATES / 10).is_ok_and(|all| !all.is_empty())
        });
        let Some(report) = caught(&mut || check(seed, &grammar, &sentences)) else { continue };
        let whole = format!("{grammar}on {sentences:?}: {report}");
        let shrunk = random::shrink(grammar, sentences, |grammar, sentences| {
            caught(&mut || recheck(seed, grammar, sentences))
        });
        println!("seed {seed}\n{}\n", shrunk.unwrap_or(whole));
        failed.push(seed);
        assert!(failed.len() < 20, "the grammars of these seeds fail, and perhaps more: {failed:?}");
    }
    assert!(failed.is_empty(), "the grammars of these seeds fail: {failed:?}");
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

/// How the parser's answer differs from the `expected` analyses; an error if it passes the work limit.
fn wrong_analyses(
    parser: &mut Parser,
    grammar: &Grammar,
    words: &[Name],
    expected: &[Analysis],
) -> Result<Option<String>, lfg_runtime::LimitError> {
    let with_arguments = expected.iter().all(|analysis| analysis.fstructure.has_all_arguments());
    let line = |tree: &str, graph: &Graph, mut marks: Vec<&str>, standing: Standing| {
        marks.sort_unstable();
        let marks = if marks.is_empty() && standing.is_optimal {
            String::new()
        } else {
            format!("  {marks:?} {standing:?}")
        };
        format!("{tree}  {}{marks}", graph.canonical(with_arguments))
    };
    let parses = parser.parse(&words.join(" "))?;
    let (mut surplus, mut counts) = (BTreeMap::<String, i64>::new(), [0, 0]);
    for found in parses.iter_all().take(4 * CANDIDATES + 1) {
        let standing =
            Standing { is_optimal: found.is_optimal(), is_ungrammatical: found.is_ungrammatical() };
        let line = line(&found.tree().to_string(), &Graph::from(&found), found.marks().collect(), standing);
        *surplus.entry(line).or_default() += 1;
    }
    let standings =
        reference::standings(&grammar.ranking, expected.iter().map(|analysis| &analysis.marks[..]));
    for (analysis, standing) in expected.iter().zip(standings) {
        let Some(standing) = standing else { continue };
        counts[usize::from(!standing.is_optimal)] += 1;
        *surplus
            .entry(line(&analysis.tree, &analysis.fstructure, analysis.marks.clone(), standing))
            .or_default() -= 1;
    }
    surplus.retain(|_, surplus| *surplus != 0);
    let found = [parses.count(), parses.dispreferred()];
    Ok((found != counts || !surplus.is_empty()).then(|| {
        let lines: String =
            surplus.iter().take(6).map(|(line, surplus)| format!("\n{surplus:+} {line}")).collect();
        format!(
            "the reference has {}+{} analyses and the parser {}+{}{lines}",
            counts[0], counts[1], found[0], found[1]
        )
    }))
}

/// The first difference from the reference on these sentences, which share one parser and so its caches.
fn difference(
    mut parser: Parser,
    grammar: &Grammar,
    sentences: &Sentences,
    tally: &mut Tally,
) -> Option<String> {
    limit(&mut parser, WORK);
    sentences.iter().find_map(|words| {
        let (mut kinds, mut difference) = (BTreeSet::from(["all"]), None);
        match reference::analyses(grammar, words, CANDIDATES) {
            Err(Skip::TooMany) => kinds.extend(["too many candidates"]),
            Err(Skip::Unsettled(what)) => kinds.extend(["unsettled", what]),
            Ok(expected) => match wrong_analyses(&mut parser, grammar, words, &expected) {
                Err(_) => kinds.extend(["refused"]),
                Ok(wrong) => {
                    kinds.extend(&["compared", "grammatical", "ambiguous"][..1 + expected.len().min(2)]);
                    kinds.extend(expected.iter().flat_map(|analysis| &analysis.devices));
                    difference = wrong.or_else(|| {
                        expected.is_empty().then(|| wrong_explanation(&mut parser, grammar, words))?
                    });
                }
            },
        }
        kinds.into_iter().for_each(|kind| *tally.entry(kind).or_default() += 1);
        difference
    })
}

/// Compares the parsers for these seeds with the reference. Agreement says little unless many sentences
/// are compared, grammatical and ambiguous, so a sample must have them.
fn compare(
    seeds: Range<u64>,
    is_sample: bool,
    parser: impl Fn(u64, &Grammar) -> Result<Parser, String>,
) -> Tally {
    let (mut tally, mut grammars) = (Tally::new(), 0);
    assert_no_fault(
        seeds,
        |seed, grammar, sentences| {
            grammars += 1;
            let refused = tally.get("refused").copied();
            let parser = parser(seed, grammar);
            let fault = parser.map_or_else(Some, |parser| difference(parser, grammar, sentences, &mut tally));
            if tally.get("refused").copied() != refused {
                println!("seed {seed} has a sentence that passes the work limit");
            }
            fault
        },
        |_, grammar, sentences| difference(interpreter(grammar)?, grammar, sentences, &mut Tally::new()),
    );
    let share = |kind| 100.0 * *tally.get(kind).unwrap_or(&0) as f64 / tally["all"] as f64;
    println!("{tally:#?}");
    println!("{grammars} grammars, {} sentences, {:.1}% compared", tally["all"], share("compared"));
    if is_sample {
        assert!(share("refused") <= 1.0, "too many sentences pass the work limit");
        for (kind, percent) in [("compared", 70.0), ("grammatical", 25.0), ("ambiguous", 12.0)] {
            assert!(share(kind) >= percent, "too few sentences are {kind}");
        }
    }
    tally
}

#[test]
fn the_interpreter_agrees_with_the_reference() {
    let seeds = seeds(SEEDS);
    let is_sample = seeds.end - seeds.start >= SEEDS.end;
    let tally = compare(seeds, is_sample, |_, grammar| {
        Ok(lfgc::Grammar::from_text(&grammar.to_string()).map_err(|error| error.to_string())?.parser())
    });
    if is_sample {
        for device in DEVICES {
            assert!(tally.contains_key(device), "no analysis has this device: {device}");
        }
    }
}

#[test]
fn generated_code_agrees_with_the_reference() {
    compare(0..COMPILED.len() as u64, true, |seed, _| Ok(COMPILED[seed as usize]()));
}

/// Fails unless each grammar's `variant` has the grammar's counts, on its sentences as `arrange` leaves them.
/// This needs no reference, so it also reaches the sentences that the reference leaves out.
fn assert_same_counts(variant: impl Fn(u64, &Grammar) -> Option<Grammar>, arrange: fn(&mut [Name])) {
    let compared = std::cell::Cell::new(0);
    let fault = |seed, grammar: &Grammar, sentences: &Sentences| {
        let variant = variant(seed, grammar)?;
        let (mut one, Some(mut other)) = (interpreter(grammar)?, interpreter(&variant)) else {
            return Some(format!("this does not load:\n{variant}"));
        };
        let counts = |parser: &mut Parser, words: &[Name]| {
            limit(parser, WORK / 10);
            parser.parse(&words.join(" ")).ok().map(|parses| (parses.count(), parses.dispreferred()))
        };
        sentences.iter().find_map(|words| {
            let mut arranged = words.clone();
            arrange(&mut arranged);
            let (before, after) = (counts(&mut one, words)?, counts(&mut other, &arranged)?);
            compared.set(compared.get() + u64::from(before.0 > 0));
            (before != after).then(|| format!("the counts {before:?} become {after:?} in\n{variant}"))
        })
    };
    assert_no_fault(seeds(FEW_SEEDS), fault, fault);
    assert!(compared.get() >= seeds(FEW_SEEDS).count() as u64 / 2, "too few sentences parse");
}

#[test]
fn mirroring_the_rules_and_the_sentence_changes_no_count() {
    assert_same_counts(|_, grammar| grammar.mirrored(), <[Name]>::reverse);
}

#[test]
fn permuting_schemata_changes_no_count() {
    assert_same_counts(|_, grammar| Some(grammar.permuted()), |_| {});
}

#[test]
fn unused_entries_change_no_count() {
    assert_same_counts(|seed, grammar| Some(grammar.with_unused_entries(&random::grammar(!seed))), |_| {});
}

#[test]
fn no_shortcut_changes_the_analyses_or_their_order() {
    let compared = std::cell::Cell::new(0);
    let fault = |_, grammar: &Grammar, sentences: &Sentences| {
        let sentences: Vec<String> = sentences.iter().map(|words| words.join(" ")).collect();
        let agreed = lfg_tests::shortcuts::agree(interpreter(grammar)?.grammar(), &sentences, WORK / 10);
        agreed.map(|count| compared.set(compared.get() + count)).err()
    };
    assert_no_fault(seeds(FEW_SEEDS), fault, fault);
    assert!(compared.get() >= 10 * seeds(FEW_SEEDS).count(), "too few sentences parse");
}
