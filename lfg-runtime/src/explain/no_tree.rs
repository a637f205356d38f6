//! How far the rules got in a sentence that has no tree.

use crate::NoTree;
use crate::chart::Chart;
use crate::program::{Daughter, Program, StateId};
use std::collections::BTreeSet;

pub(super) fn describe(chart: &mut Chart, sentence: &str) -> NoTree {
    let (end, states) = chart.frontier();
    let expected = expected(chart.program(), states);
    let arcs = chart.lattice.arcs.clone();
    let starting = |position| arcs.iter().find(|arc| arc.from == position).map(|arc| arc.source);
    let ending = |position| arcs.iter().find(|arc| arc.to == position).map_or(0, |arc| arc.source.1);
    let text =
        |start: u32, end: u32| sentence.get(start as usize..end as usize).unwrap_or("").trim().to_owned();
    let (mut constituents, mut position) = (Vec::new(), 0);
    while position < chart.lattice.end {
        let Some((category, end)) = chart.longest(position) else {
            position += 1;
            continue;
        };
        let words = text(starting(position).map_or(0, |source| source.0), ending(end));
        constituents.push((chart.program().category_name(category).to_owned(), words));
        position = end;
    }
    let stuck = starting(end);
    // With an analyser, the rules may stop in the middle of a word.
    let read = text(0, ending(end).min(stuck.map_or(u32::MAX, |source| source.0)));
    NoTree { read, stuck_at: stuck.map(|(start, end)| text(start, end)), expected, constituents }
}

/// The lexical categories and literals that can come first after one of the states.
fn expected(program: &Program, mut states: Vec<StateId>) -> Vec<String> {
    let (mut categories, mut literals) = (BTreeSet::new(), BTreeSet::new());
    let mut seen = vec![false; program.states.len()];
    while let Some(state) = states.pop() {
        if std::mem::replace(&mut seen[state as usize], true) {
            continue;
        }
        for transition in program.transitions(state) {
            match transition.daughter {
                Daughter::Literal(word) => drop(literals.insert(program.vocabulary.headwords.get(word))),
                Daughter::Empty => states.push(transition.target),
                Daughter::Category(id) => {
                    let category = &program.categories[id as usize];
                    categories.extend(category.has_entries.then(|| program.category_name(id)));
                    states.extend(
                        category.start.into_iter().chain(category.nullable.then_some(transition.target)),
                    );
                }
            }
        }
    }
    categories
        .into_iter()
        .map(str::to_owned)
        .chain(literals.into_iter().map(|word| format!("\"{word}\"")))
        .collect()
}
