//! Makes one join of alternatives that differ only in a name, as in "works in Sales or Legal".
//!
//! Left apart, each alternative is tested for every row. As one join with a choice of names, SQLite can
//! start from the names.

use super::goal::{Block, Goal};
use super::simplifier::Simplifier;
use crate::Value;
use crate::domain::Sort;
use crate::logic::{Relation, Term};

impl Simplifier<'_> {
    /// One conjunction that means the same as the disjunction of `branches`, if there is one.
    pub(super) fn factor(&mut self, branches: &[Block]) -> Option<Block> {
        let (first, rest @ [_, ..]) = branches.split_first()? else { return None };
        let rest = rest.iter().map(|branch| self.renamed(branch, first)).collect::<Option<Vec<_>>>()?;
        let place = difference(first, &rest[0])?;
        let choice = Term::Var(self.sorts.len());
        let (mut shared, mut names) = (None, Vec::new());
        for mut branch in [first.clone()].into_iter().chain(rest) {
            let Goal::Row(row) = branch.goals.get_mut(place.0)? else { return None };
            let name = std::mem::replace(&mut row.cells.get_mut(place.1)?.1, choice.clone());
            if !matches!(name, Term::Value(Value::Text(_))) || *shared.get_or_insert(branch.clone()) != branch
            {
                return None;
            }
            let is_chosen = Goal::Compare(Relation::Equal, choice.clone(), name);
            names.push(Block { locals: Vec::new(), goals: vec![is_chosen] });
        }
        let mut shared = shared?;
        self.sorts.push(Sort::default());
        shared.locals.extend(choice.var());
        shared.goals.push(Goal::Or(names));
        Some(shared)
    }

    /// `branch` with the variables of `model` for its own, if they have the same types.
    fn renamed(&self, branch: &Block, model: &Block) -> Option<Block> {
        let sorts = |block: &Block| block.locals.iter().map(|&var| &self.sorts[var]).collect::<Vec<_>>();
        (sorts(branch) == sorts(model)).then(|| {
            let mut renamed = Block { locals: model.locals.clone(), goals: branch.goals.clone() };
            for (&own, &new) in branch.locals.iter().zip(&model.locals) {
                renamed.substitute(own, &Term::Var(new));
            }
            renamed
        })
    }
}

/// The first row, and the cell in it, in which two conjunctions differ.
fn difference(a: &Block, b: &Block) -> Option<(usize, usize)> {
    a.goals.iter().zip(&b.goals).enumerate().find_map(|(at, goals)| match goals {
        (Goal::Row(a), Goal::Row(b)) => Some((at, a.cells.iter().zip(&b.cells).position(|(a, b)| a != b)?)),
        _ => None,
    })
}
