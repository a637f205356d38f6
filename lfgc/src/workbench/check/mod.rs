//! Warnings about a grammar that runs, but probably not as its writer means.

mod categories;
mod conflicts;
mod controllers;
mod conventions;
mod cycles;
mod features;
mod marks;
#[cfg(test)]
mod tests;

use crate::diagnostic::{Problem, Span, did_you_mean, quote};
use crate::expanded::{Daughter, Grammar, Name, Right, Symbol};
use crate::visit::{self, annotations};
use lfg_runtime::deep;

/// How many comparisons of names go into suggestions, so that a huge broken grammar is checked quickly.
const SUGGESTION_WORK: usize = 2_000_000;

pub(crate) fn warnings(grammar: &Grammar) -> Vec<Problem> {
    let mut checker = Checker { grammar, problems: Vec::new(), suggestion_work: 0 };
    checker.categories();
    checker.cycles();
    checker.features();
    checker.conflicts();
    checker.controllers();
    checker.marks();
    checker.conventions();
    checker.problems
}

struct Checker<'g> {
    grammar: &'g Grammar,
    problems: Vec<Problem>,
    suggestion_work: usize,
}

impl<'g> Checker<'g> {
    fn warn(&mut self, span: Span, message: String) {
        self.problems.push(Problem::warning(span, message));
    }

    fn quoted(&self, name: Name) -> String {
        quote(self.grammar.names.get(name))
    }

    fn suggest(&mut self, name: Name, candidates: &[Name]) -> String {
        self.suggestion_work += candidates.len();
        if self.suggestion_work > SUGGESTION_WORK {
            return String::new();
        }
        let names = &self.grammar.names;
        did_you_mean(names.get(name), candidates.iter().map(|&candidate| names.get(candidate)))
    }

    /// A table with a place for each name.
    fn table<T: Clone + Default>(&self) -> Vec<T> {
        vec![T::default(); self.grammar.names.len()]
    }
}

/// The names that are set in a table.
fn members(table: &[bool]) -> Vec<Name> {
    (0..table.len() as Name).filter(|&name| table[name as usize]).collect()
}

fn category(daughter: &Daughter) -> Option<Name> {
    if let Symbol::Category(name) = daughter.symbol { Some(name) } else { None }
}

/// Whether a right side may have a string whose daughters all pass `test`. It errs towards yes.
fn has_string(right: &Right, test: &impl Fn(&Daughter) -> bool) -> bool {
    let has = |part: &Right| deep(|| has_string(part, test));
    match right {
        Right::Daughter(daughter) => test(daughter),
        Right::Sequence(parts) | Right::Shuffle(parts) => parts.iter().all(has),
        Right::Union(parts) => parts.iter().any(has),
        Right::Repeat(inner, least, _) => *least == 0 || has(inner),
        Right::Ignore(inner, _) | Right::Difference(inner, _) => has(inner),
        Right::Intersection(left, right) => has(left) && has(right),
    }
}

/// The least set of categories that holds `known`, and each that has a string of such categories
/// and of daughters that pass `other`.
fn closure(grammar: &Grammar, mut known: Vec<bool>, other: impl Fn(&Daughter) -> bool) -> Vec<bool> {
    let mut users = vec![Vec::new(); known.len()];
    for (index, rule) in grammar.rules.iter().enumerate() {
        visit::daughters(&rule.right, &mut |daughter| {
            let users = category(daughter).map(|name| &mut users[name as usize]);
            users
                .into_iter()
                .filter(|users| users.last() != Some(&index))
                .for_each(|users| users.push(index));
        });
    }
    let mut open: std::collections::VecDeque<usize> = (0..grammar.rules.len()).collect();
    let mut waiting = vec![true; open.len()];
    while let Some(index) = open.pop_front() {
        let rule = &grammar.rules[index];
        waiting[index] = false;
        let passes = |daughter: &Daughter| {
            category(daughter).map_or_else(|| other(daughter), |name| known[name as usize])
        };
        if !known[rule.category as usize] && has_string(&rule.right, &passes) {
            known[rule.category as usize] = true;
            let users = users[rule.category as usize].iter();
            open.extend(users.filter(|&&user| !std::mem::replace(&mut waiting[user], true)));
        }
    }
    known
}
