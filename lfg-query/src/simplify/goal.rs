//! What simplification leaves: conjunctions of rows and tests, with no quantifiers.

use crate::domain::{self, Need, Sort};
use crate::logic::{Function, Relation, Term, Var};

/// The goals for one typing of a question. The answer is the rows of all its typings.
pub(crate) struct Query {
    pub block: Block,
    pub sorts: Vec<Sort>,
    /// What tells the rows of the answer apart.
    pub keys: Vec<Term>,
    /// What is shown for each key.
    pub shown: Vec<Shown>,
}

#[derive(PartialEq)]
pub(crate) enum Shown {
    Key,
    /// The name in this variable, which may be null.
    Name(Var),
    /// The name that the first of these tables has for the key, or else the key.
    Sought(Vec<domain::Relation>),
}

impl Query {
    /// Whether a cell that holds `term` is read as a number or date.
    pub fn is_quantity(sorts: &[Sort], term: &Term) -> bool {
        match term {
            Term::Var(var) => sorts[*var].is_quantity(),
            Term::Value(value) => value.as_number().is_some(),
            Term::Any => false,
        }
    }

    /// Each column that its goals read, with the term in it.
    pub fn cells(&self) -> Vec<(Need, &Term)> {
        let (mut cells, mut waiting) = (Vec::new(), vec![&self.block]);
        while let Some(block) = waiting.pop() {
            for goal in &block.goals {
                match goal {
                    Goal::Row(Row { table, cells: own }) => cells.extend(own.iter().map(|(column, term)| {
                        let is_quantity = Query::is_quantity(&self.sorts, term);
                        (Need { table: *table, column: *column, is_quantity }, term)
                    })),
                    Goal::Not(inner) => waiting.push(inner),
                    Goal::Or(branches) => waiting.extend(branches),
                    Goal::Aggregate(aggregate) => waiting.push(&aggregate.body),
                    Goal::Compare(..) | Goal::Percentage(_) => {}
                }
            }
        }
        cells
    }

    pub fn needs(&self) -> Vec<Need> {
        let mut needs: Vec<Need> = self.cells().into_iter().map(|cell| cell.0).collect();
        for shown in &self.shown {
            let Shown::Sought(tables) = shown else { continue };
            needs.extend(tables.iter().map(|names| Need {
                table: names.table,
                column: names.columns[0],
                is_quantity: false,
            }));
        }
        needs
    }
}

/// A conjunction. It holds if some values of its own variables make all its goals hold.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Block {
    pub locals: Vec<Var>,
    pub goals: Vec<Goal>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Goal {
    Row(Row),
    Compare(Relation, Term, Term),
    Not(Block),
    /// False when empty.
    Or(Vec<Block>),
    Aggregate(Box<Aggregate>),
    /// The first is the second as a percentage of the third.
    Percentage([Term; 3]),
}

/// Some row of a table has these terms in these columns.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Row {
    pub table: usize,
    pub cells: Vec<(usize, Term)>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Aggregate {
    pub function: Function,
    pub of: Term,
    pub per: Option<Term>,
    pub body: Block,
    pub result: Term,
    /// Whether there is a result even if nothing meets the body: a count that may be zero.
    pub may_be_empty: bool,
}

pub(crate) fn add(vars: &mut Vec<Var>, var: Var) {
    if !vars.contains(&var) {
        vars.push(var);
    }
}

impl Row {
    /// Whether this must be the same row as one with the cells `other`, because they agree in a key.
    pub fn shares_key(&self, other: &[(usize, Term)], keys: &[Vec<usize>]) -> bool {
        let agree = |column: &usize| {
            self.cells.iter().any(|cell| cell.0 == *column && cell.1 != Term::Any && other.contains(cell))
        };
        keys.iter().any(|key| key.iter().all(agree))
    }
}

impl Block {
    pub fn is_false(&self) -> bool {
        self.goals.iter().any(|goal| matches!(goal, Goal::Or(branches) if branches.is_empty()))
    }

    /// The variables that it shares with what surrounds it.
    pub fn free(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        self.goals
            .iter()
            .flat_map(Goal::free)
            .filter(|var| !self.locals.contains(var))
            .for_each(|var| add(&mut vars, var));
        vars
    }

    /// Whether its goals list the values of `var`, and do not merely test them.
    pub fn supplies(&self, var: Var) -> bool {
        self.goals.iter().any(|goal| goal.supplies(var))
    }

    pub fn substitute(&mut self, var: Var, by: &Term) {
        let put = |term: &mut Term| {
            if *term == Term::Var(var) {
                *term = by.clone();
            }
        };
        for goal in &mut self.goals {
            lfg_runtime::deep(|| match goal {
                Goal::Row(row) => row.cells.iter_mut().for_each(|cell| put(&mut cell.1)),
                Goal::Compare(_, a, b) => [a, b].into_iter().for_each(put),
                Goal::Not(block) => block.substitute(var, by),
                Goal::Or(branches) => branches.iter_mut().for_each(|branch| branch.substitute(var, by)),
                Goal::Aggregate(aggregate) => {
                    [&mut aggregate.of, &mut aggregate.result]
                        .into_iter()
                        .chain(&mut aggregate.per)
                        .for_each(put);
                    aggregate.body.substitute(var, by);
                }
                Goal::Percentage(terms) => terms.iter_mut().for_each(put),
            });
        }
    }
}

impl Aggregate {
    /// The outer variables on which the result depends.
    pub fn parameters(&self) -> Vec<Var> {
        let mut vars = self.body.free();
        let own = [&self.of].into_iter().chain(&self.per).filter_map(Term::var);
        own.filter(|var| !self.body.locals.contains(var)).for_each(|var| add(&mut vars, var));
        vars
    }

    /// Whether all the results can be had in one pass, by grouping on the parameters.
    pub fn can_group(&self) -> bool {
        self.parameters().into_iter().all(|var| self.body.supplies(var))
    }
}

impl Goal {
    pub fn free(&self) -> Vec<Var> {
        let mut vars = Vec::new();
        let mut note = |var| add(&mut vars, var);
        lfg_runtime::deep(|| match self {
            Goal::Row(row) => row.cells.iter().filter_map(|cell| cell.1.var()).for_each(note),
            Goal::Compare(_, a, b) => [a, b].into_iter().filter_map(Term::var).for_each(note),
            Goal::Not(block) => block.free().into_iter().for_each(note),
            Goal::Or(branches) => branches.iter().flat_map(Block::free).for_each(note),
            Goal::Aggregate(aggregate) => {
                aggregate.parameters().into_iter().chain(aggregate.result.var()).for_each(note)
            }
            Goal::Percentage(terms) => terms.iter().filter_map(Term::var).for_each(&mut note),
        });
        vars
    }

    pub fn supplies(&self, var: Var) -> bool {
        let term = Term::Var(var);
        lfg_runtime::deep(|| match self {
            Goal::Row(row) => row.cells.iter().any(|cell| cell.1 == term),
            Goal::Compare(Relation::Equal, a, b) => a != b && (*a == term || *b == term),
            Goal::Compare(..) | Goal::Not(_) => false,
            Goal::Or(branches) => branches.iter().all(|branch| branch.supplies(var)),
            Goal::Aggregate(aggregate) => {
                aggregate.result == term
                    || !aggregate.may_be_empty
                        && aggregate.parameters().contains(&var)
                        && aggregate.can_group()
            }
            Goal::Percentage([result, ..]) => *result == term,
        })
    }
}
