//! Rules by which a category can dominate itself over the same words.

use super::{Checker, category, closure, has_string};
use crate::diagnostic::Span;
use crate::expanded::{Daughter, Name, Right, Symbol};
use crate::graph::Graph;
use lfg_runtime::deep;
use rustc_hash::{FxHashMap, FxHashSet};

impl Checker<'_> {
    pub(super) fn cycles(&mut self) {
        let grammar = self.grammar;
        let is_e = |daughter: &Daughter| daughter.symbol == Symbol::Empty;
        let nullable =
            if grammar.empty_phrases { closure(grammar, self.table(), is_e) } else { self.table() };
        let is_empty = |daughter: &Daughter| {
            is_e(daughter) || category(daughter).is_some_and(|name| nullable[name as usize])
        };
        let (mut edges, mut places) = (self.table::<Vec<Name>>(), Vec::new());
        for rule in &grammar.rules {
            for (daughter, span) in sole_daughters(&rule.right, &is_empty) {
                edges[rule.category as usize].push(daughter);
                places.push((rule.category, daughter, span));
            }
        }
        // Categories that all lead to each other get one warning, however many cycles they have.
        let (cycles, mut seen) = (Graph::from_lists(&edges).cycles(), FxHashSet::default());
        for (mother, daughter, span) in places {
            let cycle = cycles[mother as usize];
            if cycle.is_some() && cycle == cycles[daughter as usize] && seen.insert(cycle) {
                // Spelling out the cycle costs a search, which a grammar of thousands of them is spared.
                let way = if seen.len() <= 100 { shortest(&edges, daughter, mother) } else { vec![daughter] };
                let way: Vec<&str> =
                    [mother].into_iter().chain(way).map(|name| grammar.names.get(name)).collect();
                let message = format!(
                    "the cycle {} lets {} dominate itself over the same span of words; such trees are cut",
                    if way.len() > 12 {
                        format!("{} → …", way[..12].join(" → "))
                    } else {
                        way.join(" → ")
                    },
                    self.quoted(mother)
                );
                self.warn(span, message);
            }
        }
    }
}

/// The categories that can cover all the words of the rule, their sisters being empty.
fn sole_daughters(right: &Right, is_empty: &impl Fn(&Daughter) -> bool) -> Vec<(Name, Span)> {
    let (sole, nullable) =
        (|part| deep(|| sole_daughters(part, is_empty)), |part| has_string(part, is_empty));
    match right {
        Right::Daughter(daughter) => {
            category(daughter).map(|name| (name, daughter.span)).into_iter().collect()
        }
        Right::Union(parts) => parts.iter().flat_map(sole).collect(),
        Right::Sequence(parts) | Right::Shuffle(parts) => {
            let mut solid = parts.iter().filter(|part| !nullable(part));
            match (solid.next(), solid.next()) {
                (None, _) => parts.iter().flat_map(sole).collect(),
                (Some(only), None) => sole(only),
                _ => Vec::new(),
            }
        }
        Right::Repeat(inner, least, most)
            if *most != Some(0) && (*least < 2 || most.is_some() && nullable(inner)) =>
        {
            sole(inner)
        }
        Right::Repeat(..) => Vec::new(),
        Right::Ignore(kept, inserted) if nullable(kept) => [sole(kept), sole(inserted)].concat(),
        Right::Ignore(kept, _) => sole(kept),
        Right::Intersection(left, right) => {
            let both = |(name, _): &(Name, Span)| {
                is_alone(left, *name, is_empty) && is_alone(right, *name, is_empty)
            };
            [sole(left), sole(right)].concat().into_iter().filter(both).collect()
        }
        Right::Difference(left, right) => {
            sole(left).into_iter().filter(|&(name, _)| !is_alone(right, name, is_empty)).collect()
        }
    }
}

/// Whether `name`, with empty sisters or none, is one of the strings.
fn is_alone(right: &Right, name: Name, is_empty: &impl Fn(&Daughter) -> bool) -> bool {
    let (alone, nullable) =
        (|part| deep(|| is_alone(part, name, is_empty)), |part| has_string(part, is_empty));
    match right {
        Right::Daughter(daughter) => match daughter.symbol {
            Symbol::Any(except) => except != Some(name),
            symbol => symbol == Symbol::Category(name),
        },
        Right::Union(parts) => parts.iter().any(alone),
        Right::Sequence(parts) | Right::Shuffle(parts) => {
            let mut solid = parts.iter().filter(|part| !nullable(part));
            solid.next().map_or_else(|| parts.iter().any(alone), |only| solid.next().is_none() && alone(only))
        }
        Right::Repeat(inner, least, most) => {
            *most != Some(0) && (*least < 2 || nullable(inner)) && alone(inner)
        }
        Right::Ignore(kept, inserted) => alone(kept) || nullable(kept) && alone(inserted),
        Right::Intersection(left, right) => alone(left) && alone(right),
        Right::Difference(left, right) => alone(left) && !alone(right),
    }
}

/// The shortest way between two nodes of one component, with both its ends.
fn shortest(edges: &[Vec<Name>], from: Name, to: Name) -> Vec<Name> {
    let (mut came_from, mut open) =
        (FxHashMap::from_iter([(from, None)]), std::collections::VecDeque::from([from]));
    while let Some(node) = open.pop_front().filter(|&node| node != to) {
        for &next in &edges[node as usize] {
            came_from.entry(next).or_insert_with(|| {
                open.push_back(next);
                Some(node)
            });
        }
    }
    let mut way: Vec<Name> = std::iter::successors(Some(to), |node| *came_from.get(node)?).collect();
    way.reverse();
    way
}
