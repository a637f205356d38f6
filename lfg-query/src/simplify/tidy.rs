//! Tidies a conjunction once all its goals are known.

use super::goal::{Block, Goal};
use super::simplifier::{Result, Simplifier, either, row};
use crate::Refusal;
use crate::logic::{Relation, Term};

impl Simplifier<'_> {
    pub(super) fn finish(&mut self, block: &mut Block, terms: &mut [Term]) -> Result<()> {
        self.solve_equations(block, terms);
        // A variable that is only tested, as in "what does not border France", ranges over its type.
        for var in block.locals.clone() {
            let is_used = || {
                terms.contains(&Term::Var(var)) || block.goals.iter().any(|goal| goal.free().contains(&var))
            };
            if !block.supplies(var) && is_used() {
                let sort = &self.sorts[var];
                let members =
                    sort.lineage().find_map(|above| self.domain.definitions(above.name(), &[sort]).ok());
                let members = members.ok_or_else(|| {
                    Refusal::because(format!("nothing in the question limits the values of a {sort}"))
                })?;
                either(
                    members.iter().map(|definition| row(&definition.links[0], &[Term::Var(var)])).collect(),
                    block,
                );
            }
        }
        self.merge_rows(block);
        Ok(())
    }

    fn solve_equations(&mut self, block: &mut Block, terms: &mut [Term]) {
        let mut at = 0;
        while let Some(goal) = block.goals.get(at) {
            let local = |term: &Term| term.var().filter(|var| block.locals.contains(var));
            let solution = match goal {
                Goal::Compare(Relation::Equal, a, b) => {
                    local(b).map(|var| (var, a.clone())).or(local(a).map(|var| (var, b.clone())))
                }
                _ => None,
            };
            let Some((var, by)) = solution else {
                at += 1;
                continue;
            };
            block.goals.remove(at);
            if by == Term::Var(var) {
                continue;
            }
            if let Some(other) = local(&by).filter(|&other| self.sorts[var].is_a(&self.sorts[other])) {
                self.sorts[other] = self.sorts[var].clone();
            }
            block.substitute(var, &by);
            block.locals.retain(|&other| other != var);
            terms.iter_mut().filter(|term| **term == Term::Var(var)).for_each(|term| *term = by.clone());
        }
    }

    fn merge_rows(&self, block: &mut Block) {
        let mut merged: Vec<Goal> = Vec::with_capacity(block.goals.len());
        for goal in std::mem::take(&mut block.goals) {
            if let Goal::Row(row) = &goal {
                let keys = &self.domain.tables[row.table].keys;
                let same = merged.iter_mut().find_map(|other| match other {
                    Goal::Row(other) if other.table == row.table && row.shares_key(&other.cells, keys) => {
                        Some(other)
                    }
                    _ => None,
                });
                if let Some(same) = same {
                    let new: Vec<_> =
                        row.cells.iter().filter(|cell| !same.cells.contains(cell)).cloned().collect();
                    same.cells.extend(new);
                    continue;
                }
            }
            merged.push(goal);
        }
        block.goals = merged;
    }
}
