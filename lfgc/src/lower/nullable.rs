//! Which categories may cover no words. It is safe to think so of too many.

use crate::expanded::{Grammar, Name, Right, Symbol};
use crate::visit;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct Nullable(FxHashSet<Name>);

impl Nullable {
    pub fn new(grammar: &Grammar) -> Nullable {
        let mut nullable = Nullable::default();
        let is_seed = |&rule: &usize| grammar.empty_phrases && nullable.right(&grammar.rules[rule].right);
        let mut to_check: Vec<usize> = (0..grammar.rules.len()).filter(is_seed).collect();
        // The rules that mention each category; under `None`, those with a `?`.
        let mut users: FxHashMap<Option<Name>, Vec<usize>> = FxHashMap::default();
        for (index, rule) in grammar.rules.iter().enumerate().filter(|_| !to_check.is_empty()) {
            visit::daughters(&rule.right, &mut |daughter| match daughter.symbol {
                Symbol::Category(name) => users.entry(Some(name)).or_default().push(index),
                Symbol::Any(_) => users.entry(None).or_default().push(index),
                _ => {}
            });
        }
        while let Some(rule) = to_check.pop().map(|index| &grammar.rules[index]) {
            if !nullable.0.contains(&rule.category) && nullable.right(&rule.right) {
                nullable.0.insert(rule.category);
                to_check
                    .extend([Some(rule.category), None].iter().filter_map(|key| users.remove(key)).flatten());
            }
        }
        nullable
    }

    pub fn symbol(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Category(name) => self.0.contains(&name),
            Symbol::Literal(_) => false,
            Symbol::Empty => true,
            Symbol::Any(_) => !self.0.is_empty(),
        }
    }

    pub fn right(&self, right: &Right) -> bool {
        let inner = |part: &Right| lfg_runtime::deep(|| self.right(part));
        match right {
            Right::Daughter(daughter) => self.symbol(daughter.symbol),
            Right::Sequence(parts) | Right::Shuffle(parts) => parts.iter().all(inner),
            Right::Union(parts) => parts.iter().any(inner),
            Right::Repeat(part, least, most) => *least == 0 || most.is_some() && inner(part),
            Right::Ignore(part, _) | Right::Difference(part, _) => inner(part),
            Right::Intersection(one, other) => inner(one) && inner(other),
        }
    }
}
