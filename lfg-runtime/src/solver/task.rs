//! Defining schemata that are not done with yet.

use super::formula::Term;
use super::store::Value;
use crate::program::{Base, Block, Designator, Disjunction, Instruction, PathId, Symbol};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Task {
    /// Waits for `name` to become an atom.
    Named {
        holder: Value,
        name: Value,
        target: Value,
        governed: bool,
    },
    /// The same for a constraint, whose operands stay in sight until then.
    Name {
        name: Value,
        operands: Vec<Value>,
    },
    Concat {
        parts: Vec<Value>,
        target: Value,
    },
    /// These two keep structures in step, and so are never done.
    Subsume {
        general: Value,
        specific: Value,
    },
    Restrict {
        left: Value,
        right: Value,
        except: PathId,
    },
    /// These two have alternatives, and wait as long as the structures that they are about are in sight.
    Walk(Box<Walk>),
    /// A disjunction, by its index among the solver's sites, with the values of the site's roots.
    Choice {
        site: u32,
        roots: Vec<Value>,
    },
}

/// An uncertain path of a defining schema, part of the way along.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Walk {
    pub route: u32,
    pub state: u32,
    /// The path so far. It is created only at the end, since it may lead through the members of a set.
    pub at: Term,
    pub target: Value,
    pub captured: Vec<Value>,
    pub governed: bool,
    /// Once it has waited where it stands: the steps that it declined in favour of one to come, each
    /// with the member or holder that it led to.
    pub declined: Option<Vec<(u32, Option<Value>)>>,
    /// Where its loops have been, and in which state; it must not come round again.
    pub visited: Vec<(u32, Term)>,
    /// It has passed over an alternative on a guess.
    pub assumed: bool,
}

/// One thing that a walk can do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Stop,
    /// The index of a step of its state, and the member or holder that it leads to.
    Step(u32, Option<Value>),
    /// Declines all the others, in favour of a step that is not yet possible.
    Wait,
    /// Stands in for the alternatives that were passed over, so that a breach of that guess is seen.
    GiveUp,
}

/// What a walk may pass over.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Skipping {
    Nothing,
    /// The alternatives that are expected to fail.
    Expected,
    /// The same, where nothing comes after it that could breach a guess.
    Last,
}

impl Task {
    /// Visits the values that it may add to.
    pub fn each_value(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        match self {
            Task::Named { holder, name, target, .. } => [holder, name, target].into_iter().for_each(visit),
            Task::Name { name: one, operands: more } | Task::Concat { parts: more, target: one } => {
                more.iter_mut().chain([one]).for_each(visit);
            }
            Task::Subsume { general: left, specific: right } | Task::Restrict { left, right, .. } => {
                [left, right].into_iter().for_each(visit);
            }
            Task::Walk(walk) => {
                walk.captured.iter_mut().chain([&mut walk.at.start, &mut walk.target]).for_each(visit)
            }
            Task::Choice { roots, .. } => roots.iter_mut().for_each(visit),
        }
    }

    /// Visits those, and the ones that it only compares.
    pub fn each_mention(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        self.each_value(visit);
        if let Task::Walk(walk) = self {
            walk.visited.iter_mut().for_each(|(_, term)| visit(&mut term.start));
            walk.declined.iter_mut().flatten().filter_map(|(_, value)| value.as_mut()).for_each(visit);
        }
    }

    /// Whether an analysis fails if this is still waiting at the end.
    pub fn must_finish(&self) -> bool {
        !matches!(self, Task::Subsume { .. } | Task::Restrict { .. })
    }

    /// The values that must become atoms first.
    pub fn awaited(&self) -> &[Value] {
        match self {
            Task::Named { name, .. } | Task::Name { name, .. } => std::slice::from_ref(name),
            Task::Concat { parts, .. } => parts,
            _ => &[],
        }
    }
}

/// A disjunction that has been put off somewhere, with what it needs to be run later.
#[derive(Debug)]
pub(crate) struct Site {
    pub block: Arc<Block>,
    pub place: usize,
    pub stem: Symbol,
    pub category: Symbol,
    /// `↑`, and then the other bases of its footprint.
    pub roots: Vec<Base>,
}

impl Site {
    pub fn disjunction(&self) -> &Disjunction {
        match &self.block.instructions[self.place] {
            Instruction::Choose(disjunction) => disjunction,
            _ => unreachable!("a site is the place of a disjunction"),
        }
    }

    /// Each path of the footprint, with the index of its root.
    pub fn paths(&self) -> impl Iterator<Item = (usize, PathId)> {
        let index =
            |path: &Designator| Some((self.roots.iter().position(|root| *root == path.base)?, path.path));
        self.disjunction().footprint.iter().flatten().filter_map(index)
    }
}
