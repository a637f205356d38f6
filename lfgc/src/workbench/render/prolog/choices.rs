//! Choices whose alternatives pick out the analyses of a sentence, and the context of each fact.
//!
//! Facts that vary independently get choices of their own, so that `n` such pairs take `n` choices.

use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Choices {
    /// Each as a `choice` term, after the one that has its context.
    pub choices: Vec<String>,
    /// For each fact.
    pub contexts: Vec<String>,
}

/// Some of a list of analyses, by their places in it.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Subset(Vec<u64>);

impl Subset {
    fn new(size: usize, places: impl IntoIterator<Item = usize>) -> Subset {
        let mut words = vec![0; size.div_ceil(64)];
        places.into_iter().for_each(|place| words[place / 64] |= 1 << (place % 64));
        Subset(words)
    }

    fn has(&self, place: usize) -> bool {
        self.0[place / 64] >> (place % 64) & 1 == 1
    }

    fn common(&self, other: &Subset) -> u64 {
        self.0.iter().zip(&other.0).map(|(one, other)| u64::from((one & other).count_ones())).sum()
    }
}

/// Facts, by their numbers, that hold of the same analyses.
struct Class {
    analyses: Subset,
    size: u64,
    facts: Vec<usize>,
}

/// A context that is still to be divided: how many different analyses it has, and the facts that tell them apart.
struct Open {
    context: String,
    count: usize,
    classes: Vec<Class>,
}

impl Choices {
    /// `facts` gives the analyses, out of `count`, of which each fact holds.
    pub fn new<'f>(count: usize, facts: impl Iterator<Item = &'f [usize]>) -> Choices {
        let mut subsets: Vec<_> =
            facts.map(|analyses| Subset::new(count, analyses.iter().copied())).collect();
        let written = subsets.len();
        subsets.extend(copies(count, &subsets));
        let (mut choices, mut contexts) = (Vec::new(), vec![Vec::new(); subsets.len()]);
        let all = classes(subsets.into_iter().zip(0..).map(|(subset, fact)| (subset, vec![fact])));
        let mut pending = vec![Open { context: "1".into(), count, classes: all }];
        while let Some(mut open) = pending.pop() {
            for class in open.classes.extract_if(.., |class| class.size == open.count as u64) {
                class.facts.iter().for_each(|&fact| contexts[fact].push(open.context.clone()));
            }
            if open.classes.is_empty() {
                continue;
            }
            let parts = open.factors().unwrap_or_else(|| open.choose(&mut choices));
            pending.extend(parts.into_iter().rev());
        }
        let context = |any: &Vec<String>| {
            if let [only] = &any[..] { only.clone() } else { format!("or({})", any.join(",")) }
        };
        Choices { choices, contexts: contexts[..written].iter().map(context).collect() }
    }
}

/// Analyses with the same facts still count apart. These subsets are the second of each such kind, the third,
/// and so on.
fn copies(count: usize, facts: &[Subset]) -> Vec<Subset> {
    let (mut seen, mut copies) = (FxHashMap::default(), Vec::<Vec<usize>>::new());
    for analysis in 0..count {
        let earlier = seen.entry(signature(analysis, facts.iter())).or_insert(0);
        copies.resize_with(copies.len().max(*earlier + 1), Vec::new);
        copies[*earlier].push(analysis);
        *earlier += 1;
    }
    copies.into_iter().skip(1).map(|analyses| Subset::new(count, analyses)).collect()
}

/// Which of the subsets have an analysis.
fn signature<'s>(analysis: usize, subsets: impl ExactSizeIterator<Item = &'s Subset>) -> Subset {
    Subset::new(
        subsets.len(),
        subsets.zip(0..).filter(|(subset, _)| subset.has(analysis)).map(|(_, place)| place),
    )
}

/// Joins the facts that hold of the same analyses, and drops those that hold of none.
fn classes(facts: impl Iterator<Item = (Subset, Vec<usize>)>) -> Vec<Class> {
    let (mut classes, mut places) = (Vec::new(), FxHashMap::default());
    for (analyses, mut facts) in facts.filter(|(analyses, _)| analyses.0.iter().any(|&word| word != 0)) {
        let place = *places.entry(analyses).or_insert_with_key(|analyses| {
            classes.push(Class {
                analyses: analyses.clone(),
                size: analyses.common(analyses),
                facts: Vec::new(),
            });
            classes.len() - 1
        });
        classes[place].facts.append(&mut facts);
    }
    classes
}

impl Open {
    /// Some of its classes, seen on some of its analyses.
    fn part<'c>(context: &str, analyses: &[usize], of: impl IntoIterator<Item = &'c Class>) -> Open {
        let seen = |class: &Class| {
            let places = (0..analyses.len()).filter(|&place| class.analyses.has(analyses[place]));
            (Subset::new(analyses.len(), places), class.facts.clone())
        };
        Open { context: context.into(), count: analyses.len(), classes: classes(of.into_iter().map(seen)) }
    }

    /// Groups of facts such that every combination of their alternatives is an analysis, if there are several.
    fn factors(&self) -> Option<Vec<Open>> {
        let (mut rest, mut groups): (Vec<&Class>, Vec<Vec<&Class>>) =
            (self.classes.iter().rev().collect(), Vec::new());
        while let Some(first) = rest.pop() {
            let (mut group, mut done) = (vec![first], 0);
            while let Some(&one) = group.get(done) {
                let depends = |other: &mut &Class| {
                    one.analyses.common(&other.analyses) * self.count as u64 != one.size * other.size
                };
                group.extend(rest.extract_if(.., depends));
                done += 1;
            }
            groups.push(group);
        }
        let factor = |group: &Vec<&Class>| {
            let mut seen = FxHashSet::default();
            let is_new = |&analysis: &usize| {
                seen.insert(signature(analysis, group.iter().map(|class| &class.analyses)))
            };
            Open::part(
                &self.context,
                &(0..self.count).filter(is_new).collect::<Vec<_>>(),
                group.iter().copied(),
            )
        };
        let factors: Vec<Open> = (groups.len() > 1).then(|| groups.iter().map(factor).collect())?;
        let product = factors.iter().try_fold(1_usize, |product, factor| product.checked_mul(factor.count));
        (product == Some(self.count)).then_some(factors)
    }

    /// Adds a choice among classes that exclude each other, and the rest. It starts from the class that
    /// settles the most: one with many facts, and about half of the analyses.
    fn choose(&self, choices: &mut Vec<String>) -> Vec<Open> {
        let mut ranked: Vec<&Class> = self.classes.iter().collect();
        ranked.sort_by_key(|class| {
            std::cmp::Reverse(class.facts.len() as u64 * class.size * (self.count as u64 - class.size))
        });
        let mut chosen: Vec<&Subset> = Vec::new();
        for class in ranked {
            if chosen.iter().all(|other| other.common(&class.analyses) == 0) {
                chosen.push(&class.analyses);
            }
        }
        let mut alternatives = vec![Vec::new(); chosen.len() + 1];
        for analysis in 0..self.count {
            alternatives[chosen.iter().position(|it| it.has(analysis)).unwrap_or(chosen.len())]
                .push(analysis);
        }
        alternatives.retain(|analyses| !analyses.is_empty());
        alternatives.sort_unstable();
        let names: Vec<_> =
            (1..=alternatives.len()).map(|number| format!("{}{number}", letters(choices.len()))).collect();
        choices.push(format!("choice([{}], {})", names.join(","), self.context));
        names
            .iter()
            .zip(alternatives)
            .map(|(name, analyses)| Open::part(name, &analyses, &self.classes))
            .collect()
    }
}

/// `A` to `Z`, then `AA` and so on.
fn letters(number: usize) -> String {
    let last = char::from(b'A' + (number % 26) as u8);
    format!("{}{last}", (number / 26).checked_sub(1).map_or_else(String::new, letters))
}
