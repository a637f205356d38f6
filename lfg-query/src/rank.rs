//! The order in which a question's analyses are tried, and how two of them differ.

use crate::domain::{Domain, NAME, Sort};
use crate::translate::is_polar;
use lfg_runtime::{Analysis, Grammar, Node, Value as Fs};
use std::cmp::Reverse;

/// Analyses of one class are equally natural, so an answer says when another of its class disagrees.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Class {
    is_dispreferred: bool,
    /// "Students born in 1999" asks for them sooner than it states that they were.
    is_statement: bool,
    /// A name of several words is taken whole, and so is one with its noun: "the Missouri river".
    words: usize,
    /// The grammar's own marks: each `PREFER -` less each `PREFER +`. Joining a name to another kind of
    /// phrase counts as one too, so that "cities in France and Spain" joins the names.
    penalty: i64,
    /// The totals that are taken over other things than their owners: the salary of employees is their own
    /// sooner than that of their jobs.
    detours: usize,
    /// The names that are also words of the grammar, such as the code IN.
    puns: usize,
}

/// Lower is better. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    class: Class,
    /// Late closure: for each word from the left, where the phrase starts that joins it to the word before.
    attachments: Vec<Reverse<usize>>,
    /// Minimal attachment.
    nodes: usize,
    /// A name that things of several types bear is of the type that is described first.
    kinds: Vec<Option<usize>>,
}

/// The best first. What ties is put in the order of its text, so that the parser's order never matters.
pub(crate) fn ranked(
    analyses: impl Iterator<Item = Analysis>,
    domain: &Domain,
    grammar: &Grammar,
) -> Vec<(Class, Analysis)> {
    let mut ranked: Vec<_> = analyses.map(|analysis| (rank(&analysis, domain, grammar), analysis)).collect();
    ranked.sort_by(|a, b| a.0.cmp(&b.0));
    for tie in ranked.chunk_by_mut(|a, b| a.0 == b.0).filter(|tie| tie.len() > 1) {
        tie.sort_by_cached_key(|(_, analysis)| {
            let phrases = || analysis.tree().nodes().filter_map(|node| analysis.phi(node));
            let kinds = |name| phrases().filter_map(|fs| kind(fs.get(name)?, domain)).collect::<Vec<_>>();
            let texts = (analysis.tree().to_string(), analysis.fstructure().to_string());
            (kinds("TYPE"), kinds("BEARER"), texts)
        });
    }
    ranked.into_iter().map(|(rank, analysis)| (rank.class, analysis)).collect()
}

fn kind(sort: Fs<'_>, domain: &Domain) -> Option<usize> {
    let sort = Sort::of(Some(sort));
    domain.kinds.iter().position(|kind| kind.sort == sort)
}

fn rank(analysis: &Analysis, domain: &Domain, grammar: &Grammar) -> Rank {
    let (tree, mut joints, mut kinds) = (analysis.tree(), Vec::new(), Vec::new());
    let mut class = Class {
        is_dispreferred: !analysis.is_optimal(),
        is_statement: tree.root().daughters().any(|node| node.label() == "S")
            && is_polar(analysis.fstructure()),
        words: tree.words().count(),
        penalty: 0,
        detours: 0,
        puns: 0,
    };
    for node in tree.nodes() {
        let spans = node.daughters().map(|daughter| daughter.span());
        let mut starts = spans.filter(|span| !span.is_empty()).map(|span| span.start);
        if let Some(first) = starts.next() {
            joints.extend(starts.map(|start| (start, Reverse(first))));
        }
        if let Some(name) = analysis.phi(node).filter(|_| node.label() == NAME) {
            kinds.push(name.get("TYPE").and_then(|sort| kind(sort, domain)));
            class.words -= usize::from(name.get("CLASSIFIER").is_some());
            class.puns +=
                usize::from(name.get("STORED").is_some() && node.words().any(|word| grammar.knows(word)));
        }
    }
    for mark in analysis.fstructure().values().filter_map(|fs| fs.get("PREFER")?.atom()) {
        class.penalty += if mark == "+" { -1 } else { 1 };
    }
    for conjuncts in analysis.fstructure().values().filter_map(|fs| fs.get("CONJUNCTS")) {
        let is_name = |member: Fs<'_>| member.get("QUANT").and_then(Fs::atom) == Some("NAME");
        class.penalty += i64::from(conjuncts.members().any(is_name) && !conjuncts.members().all(is_name));
    }
    let totals = analysis.fstructure().values().filter(|fs| fs.get("AGGREGATE").is_some());
    class.detours = totals.filter(|fs| !Sort::of(fs.get("BEARER")).meets(&Sort::of(fs.get("OWNER")))).count();
    joints.sort_unstable();
    Rank {
        class,
        kinds,
        attachments: joints.into_iter().map(|(_, start)| start).collect(),
        nodes: tree.nodes().len(),
    }
}

/// What sets the analysis that was `taken` apart from its `rival`, in the words of the question.
pub(crate) fn contrast(taken: &Analysis, rival: &Analysis) -> String {
    let text = |node: Node<'_>| node.words().collect::<Vec<_>>().join(" ");
    let meanings = |analysis: &Analysis| -> Vec<(String, String)> {
        let words =
            analysis.tree().nodes().filter(|node| !node.is_word() && node.daughters().all(Node::is_word));
        let meaning = |node: Node<'_>| {
            let fs = analysis.phi(node).filter(|_| [NAME, "N", "NOUN", "NOUN-S"].contains(&node.label()))?;
            let sort = Sort::of(fs.get("TYPE"));
            Some((
                text(node),
                if sort.is_quantity() {
                    format!("{}'s", Sort::of(fs.get("BEARER")))
                } else {
                    sort.to_string()
                },
            ))
        };
        words.filter_map(meaning).collect()
    };
    let others = meanings(rival);
    let differ = |(own, other): &(&(String, String), &(String, String))| {
        own.0.eq_ignore_ascii_case(&other.0) && own.1 != other.1
    };
    if let Some(((word, own), (_, other))) = meanings(taken).iter().zip(&others).find(differ) {
        return format!("\"{word}\" is taken as the {own}, not the {other}");
    }
    let phrases: Vec<String> = rival.tree().nodes().map(text).collect();
    let own =
        taken.tree().nodes().map(text).filter(|phrase| phrase.contains(' ') && !phrases.contains(phrase));
    match own.min_by_key(String::len) {
        Some(phrase) => format!("\"{phrase}\" is taken as one phrase"),
        None => "the first of the meanings of its words is taken".to_owned(),
    }
}
