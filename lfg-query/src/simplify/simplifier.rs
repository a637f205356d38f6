//! What the steps of simplification share.

use super::goal::{Block, Goal, Row};
use crate::Refusal;
use crate::domain::{Domain, Relation, Sort};
use crate::logic::{Term, Var};

pub(super) type Result<T> = std::result::Result<T, Refusal>;

pub(super) struct Simplifier<'a> {
    pub domain: &'a Domain,
    pub sorts: Vec<Sort>,
    /// The variables whose quantifiers are open.
    pub open: Vec<Var>,
}

impl Simplifier<'_> {
    /// A new variable of `block`.
    pub fn local(&mut self, sort: Sort, block: &mut Block) -> Var {
        self.sorts.push(sort);
        block.locals.push(self.sorts.len() - 1);
        self.sorts.len() - 1
    }
}

pub(super) fn row(relation: &Relation, terms: &[Term]) -> Block {
    let cells = relation.columns.iter().copied().zip(terms.iter().cloned()).collect();
    Block { locals: Vec::new(), goals: vec![Goal::Row(Row { table: relation.table, cells })] }
}

pub(super) fn either(mut branches: Vec<Block>, block: &mut Block) {
    branches.retain(|branch| !branch.is_false());
    match <[Block; 1]>::try_from(branches) {
        Ok([only]) => {
            block.locals.extend(only.locals);
            block.goals.extend(only.goals);
        }
        Err(branches) => block.goals.push(Goal::Or(branches)),
    }
}
