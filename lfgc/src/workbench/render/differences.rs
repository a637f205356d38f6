//! Where the analyses of one sentence differ.

use super::facts::{self, Fact, Kind};
use lfg_runtime::Analysis;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::hash::Hash;

/// Says what tells the analyses apart, numbering them from 1: a word's category, what a conjunction
/// joins, the place where a phrase attaches, a semantic form, a feature, a shared value. Each item is a
/// subject, and an indented line for each reading of it.
///
/// What merely follows from the differences already given is left out.
pub fn differences(analyses: &[Analysis]) -> Vec<String> {
    numbered_from(1, analyses)
}

pub(super) fn numbered_from(first: u128, analyses: &[Analysis]) -> Vec<String> {
    let numbers = |places: &[usize]| {
        places
            .iter()
            .map(|&place| first.saturating_add(place as u128).to_string())
            .collect::<Vec<_>>()
            .join(", ")
    };
    if analyses.len() < 2 {
        return Vec::new();
    }
    let facts: Vec<_> = analyses.iter().map(facts::of).collect();
    let topics: BTreeSet<_> = facts.iter().flat_map(|facts| facts.keys()).collect();
    let mut items = Vec::new();
    // Analyses have the same class until something tells them apart.
    let (mut classes, mut class_count) = (vec![0; analyses.len()], 1);
    for topic in topics {
        let found: Vec<Option<&Fact>> = facts.iter().map(|facts| facts.get(topic)).collect();
        let claims = || found.iter().map(|fact| fact.map(|fact| fact.key.as_str()));
        let readings = groups(claims());
        let finer = groups(classes.iter().copied().zip(claims()));
        if readings.len() == 1 || (finer.len() == class_count && topic.0 != Kind::Category) {
            continue;
        }
        class_count = finer.len();
        for (class, (_, members)) in finer.into_iter().enumerate() {
            members.into_iter().for_each(|member| classes[member] = class);
        }
        let mut item =
            shortest(found.iter().flatten().map(|fact| &fact.subject)).unwrap_or_default().to_owned();
        let category = |fact: &Option<&Fact>| Some(fact.as_ref()?.phrase.as_ref()?.0.clone());
        let is_one_phrase = found.iter().all(|fact| category(fact) == category(&found[0]));
        for (_, members) in readings {
            let claims = members.iter().filter_map(|&member| found[member]).map(|fact| match &fact.phrase {
                Some((_, bracketing)) if !is_one_phrase => bracketing,
                _ => &fact.claim,
            });
            let absent = match topic.0 {
                Kind::Category | Kind::Attachment => "no phrase of its own",
                Kind::Coordination => "no coordination",
                Kind::Sharing
                    if facts[members[0]].contains_key(&(Kind::Presence, topic.1, topic.2.clone())) =>
                {
                    "not shared"
                }
                _ => "none",
            };
            item += &format!("\n  in {}: {}", numbers(&members), shortest(claims).unwrap_or(absent));
        }
        items.push(item);
    }
    for (_, members) in groups(classes.into_iter()).into_iter().filter(|(_, members)| members.len() > 1) {
        items.push(format!(
            "analyses {} look alike: two entries, annotations or disjuncts give the same result; \
             their equations show which",
            numbers(&members)
        ));
    }
    items
}

/// Each distinct key, in order of first appearance, with the places where it stands.
fn groups<K: Copy + Eq + Hash>(keys: impl Iterator<Item = K>) -> Vec<(K, Vec<usize>)> {
    let mut groups: Vec<(K, Vec<usize>)> = Vec::new();
    let mut index = FxHashMap::default();
    for (place, key) in keys.enumerate() {
        let group = *index.entry(key).or_insert(groups.len());
        if group == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[group].1.push(place);
    }
    groups
}

/// Of several ways to say one thing, the shortest that leaves nothing out.
fn shortest<'a>(texts: impl Iterator<Item = &'a String>) -> Option<&'a str> {
    texts.min_by_key(|text| (text.contains('…'), text.len())).map(String::as_str)
}
