//! Which near misses say best what is wrong.

use crate::{Fault, FaultKind, NearMiss};

/// How many misses are given, and how many if the further ones blame the word that the first does.
const GIVEN: usize = 3;
const GIVEN_FOR_A_WORD: usize = 8;

pub(super) struct Miss {
    pub near: NearMiss,
    pub weight: u8,
    /// The annotation of each node, so that smaller trees and earlier daughters can come first.
    pub annotations: Vec<u32>,
    /// The word of each fault.
    pub blamed: Vec<Blamed>,
}

/// Where a word starts, and the entry that the miss uses for it. A literal has none.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Blamed {
    pub start: u32,
    pub entry: Option<u32>,
}

/// How well a fault serves as the reason, from the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Aptness {
    Clash,
    /// A word's frame fits the clause, where its other frames do not, and only a constraint stands in the way.
    FittingFrame,
    /// The phrase is there, and has no meaning.
    Expletive,
    Structure,
    /// A word's constraint that met another value, and one that met none.
    WrongValue,
    MissingValue,
    /// This often shows only that the wrong form of a word was taken.
    RulesConstraint,
    /// The chosen disjuncts of an entry contradict each other, whatever the sentence.
    WithinEntry,
}

impl Miss {
    fn faults(&self) -> impl Iterator<Item = (&Fault, u32)> {
        self.near.faults.iter().zip(self.blamed.iter().map(|word| word.start))
    }

    fn is_like(&self, other: &Miss) -> bool {
        let is_alike =
            |((one, at), (other, place)): ((&Fault, u32), (&Fault, u32))| match (&one.kind, &other.kind) {
                (FaultKind::Unmet, FaultKind::Unmet) => {
                    one.schemata.first().map(|culprit| &culprit.schema)
                        == other.schemata.first().map(|culprit| &culprit.schema)
                }
                // One phrase too many may be tried in several functions.
                (FaultKind::Incoherent { .. }, FaultKind::Incoherent { .. }) if one.phrase.is_some() => {
                    at == place && (one.phrase == other.phrase || one.kind == other.kind)
                }
                (kind, other_kind) => kind == other_kind && one.phrase == other.phrase,
            };
        self.blamed.len() == other.blamed.len() && self.faults().zip(other.faults()).all(is_alike)
    }
}

fn is_within_entry(fault: &Fault) -> bool {
    let [first, others @ ..] = &fault.schemata[..] else { return false };
    matches!(fault.kind, FaultKind::Clash { .. } | FaultKind::Unmet)
        && first.word.is_some()
        && !others.is_empty()
        && others.iter().all(|other| (&other.word, &other.site) == (&first.word, &first.site))
        && fault.found.iter().all(|found| found.source.is_some())
}

/// The best first: the lightest, then by the aptness of their faults, then by their trees.
pub(super) fn ranked(misses: Vec<Miss>) -> Vec<Miss> {
    let is_of_frame =
        |fault: &Fault| matches!(fault.kind, FaultKind::Incoherent { .. } | FaultKind::Incomplete { .. });
    let misfits: Vec<u32> =
        misses.iter().flat_map(Miss::faults).filter(|one| is_of_frame(one.0)).map(|one| one.1).collect();
    let aptness = |(fault, word): (&Fault, u32)| match fault.kind {
        _ if is_within_entry(fault) => Aptness::WithinEntry,
        FaultKind::Clash { .. } => Aptness::Clash,
        FaultKind::Unmet if fault.schemata.first().is_none_or(|culprit| culprit.word.is_none()) => {
            Aptness::RulesConstraint
        }
        FaultKind::Unmet if fault.found.iter().any(|found| found.value.is_some()) => {
            if misfits.contains(&word) { Aptness::FittingFrame } else { Aptness::WrongValue }
        }
        FaultKind::Unmet => Aptness::MissingValue,
        FaultKind::Incomplete { .. } if fault.phrase.is_some() => Aptness::Expletive,
        _ => Aptness::Structure,
    };
    let mut misses: Vec<(Option<Aptness>, Miss)> =
        misses.into_iter().map(|miss| (miss.faults().map(aptness).max(), miss)).collect();
    let is_idle = |worst: Option<Aptness>| worst == Some(Aptness::WithinEntry);
    if !misses.iter().all(|miss| is_idle(miss.0)) {
        misses.retain(|miss| !is_idle(miss.0));
    }
    misses.sort_by_cached_key(|(worst, miss)| {
        (miss.weight, *worst, miss.annotations.len(), miss.annotations.clone())
    });
    misses.into_iter().map(|(_, miss)| miss).collect()
}

/// The best of the ranked misses that each give another reason, or the reason of another entry.
pub(super) fn distinct(ranked: Vec<Miss>) -> Vec<Miss> {
    let mut given: Vec<Miss> = Vec::new();
    for miss in ranked {
        let word = given.first().map(|first| first.blamed[0].start);
        let own = miss.blamed.iter().find(|own| Some(own.start) == word);
        let is_new_entry = own.is_some_and(|own| !given.iter().any(|other| other.blamed.contains(own)));
        let most =
            if miss.blamed.iter().all(|own| Some(own.start) == word) { GIVEN_FOR_A_WORD } else { GIVEN };
        let is_as_light = given.first().is_none_or(|first| miss.weight <= first.weight);
        if given.len() < most
            && (is_as_light || is_new_entry)
            && !given.iter().any(|other| other.is_like(&miss))
        {
            given.push(miss);
        }
    }
    given
}
