//! Which steps can be part of a sentence, and which facts the rest of a sentence can supply around each vertex.

use super::bits::{self, Rows};
use super::budget::Budget;
use super::skeleton::{Skeleton, Step};
use super::table::NONE;
use crate::LimitError;

/// The steps that lead to a root, with their vertices numbered afresh. The parts of a step come before it,
/// except in a cycle.
pub(super) struct Live {
    pub steps: Vec<Step>,
    pub roots: Vec<u32>,
    pub vertices: usize,
    pub is_cyclic: bool,
    /// The facts of each step.
    pub facts: Rows,
    /// The number that each step had in the skeleton.
    pub numbers: Vec<u32>,
}

impl Live {
    pub fn new(skeleton: &Skeleton, width: usize, budget: &mut Budget) -> Result<Live, LimitError> {
        let (mut latest, mut earlier) = (vec![NONE; skeleton.vertices], vec![NONE; skeleton.steps.len()]);
        for (number, step) in skeleton.steps.iter().enumerate().rev() {
            earlier[number] = std::mem::replace(&mut latest[step.target as usize], number as u32);
        }
        // A vertex is entered, and numbered when all its parts are.
        const ENTERED: u32 = NONE - 1;
        let mut names = vec![NONE; skeleton.vertices];
        let (mut numbers, mut vertices, mut is_cyclic) = (Vec::with_capacity(64), 0, false);
        let mut stack: Vec<(u32, bool)> = Vec::with_capacity(64);
        stack.extend(skeleton.roots.iter().map(|&root| (root, false)));
        while let Some((vertex, is_done)) = stack.pop() {
            let first = Some(latest[vertex as usize]);
            let steps = std::iter::successors(first, |&step| {
                Some(earlier[step as usize]).filter(|&next| next != NONE)
            });
            if is_done {
                names[vertex as usize] = vertices as u32;
                vertices += 1;
                numbers.extend(steps);
            } else if names[vertex as usize] == NONE {
                names[vertex as usize] = ENTERED;
                stack.push((vertex, true));
                let parts =
                    steps.map(|step| skeleton.steps[step as usize]).flat_map(|step| [step.left, step.right]);
                stack.extend(parts.filter(|&part| part != NONE).map(|part| (part, false)));
            } else {
                is_cyclic |= names[vertex as usize] == ENTERED;
            }
        }
        budget.keep((numbers.len() + 4 * vertices) * 8 * width)?;
        let name = |vertex: u32| names.get(vertex as usize).copied().unwrap_or(NONE);
        let mut facts = Rows::new(numbers.len(), width);
        let rename = |(&number, row): (&u32, u32)| {
            let step = skeleton.steps[number as usize];
            skeleton.facts(step.effect).iter().for_each(|&fact| bits::set(facts.row_mut(row), fact));
            Step { target: name(step.target), left: name(step.left), right: name(step.right), ..step }
        };
        let steps = numbers.iter().zip(0..).map(rename).collect();
        Ok(Live {
            steps,
            roots: skeleton.roots.iter().map(|&root| name(root)).collect(),
            vertices,
            is_cyclic,
            facts,
            numbers,
        })
    }

    /// Runs a pass over the steps until it changes nothing.
    fn settle(&self, budget: &mut Budget, mut pass: impl FnMut() -> bool) -> Result<(), LimitError> {
        loop {
            budget.spend(self.steps.len() * (1 + self.facts.width / 4))?;
            if !(pass() && self.is_cyclic) {
                return Ok(());
            }
        }
    }

    /// The facts that the rest of a sentence may supply around each vertex. With a resource and the resources
    /// that each vertex always uses, it is the rest of a sentence in which the vertex has used that one.
    pub fn around(&self, used: Option<(u32, &Rows)>, budget: &mut Budget) -> Result<Rows, LimitError> {
        self.outside(used, true, budget)
    }

    /// Those that may be supplied to the left of each vertex.
    pub fn before(&self, budget: &mut Budget) -> Result<Rows, LimitError> {
        self.outside(None, false, budget)
    }

    fn outside(
        &self,
        used: Option<(u32, &Rows)>,
        has_right: bool,
        budget: &mut Budget,
    ) -> Result<Rows, LimitError> {
        let width = self.facts.width;
        let is_free = |vertex: u32| {
            vertex == NONE || used.is_none_or(|(resource, always)| !bits::has(always.row(vertex), resource))
        };
        let allows =
            |number: u32| used.is_none_or(|(resource, _)| !bits::has(self.facts.row(number), resource));
        let (mut inside, mut row) = (Rows::new(self.vertices, width), vec![0; width]);
        self.settle(budget, || {
            let mut changed = false;
            for (number, step) in (0..).zip(&self.steps) {
                if allows(number) && is_free(step.left) && is_free(step.right) {
                    row.copy_from_slice(self.facts.row(number));
                    for part in [step.left, step.right].into_iter().filter(|&part| part != NONE) {
                        bits::add(&mut row, inside.row(part));
                    }
                    changed |= bits::add(inside.row_mut(step.target), &row);
                }
            }
            changed
        })?;
        let (mut outside, mut reached) = (Rows::new(self.vertices, width), vec![false; self.vertices]);
        self.roots.iter().for_each(|&root| reached[root as usize] = true);
        self.settle(budget, || {
            let mut changed = false;
            for (number, step) in (0..self.steps.len() as u32).zip(&self.steps).rev() {
                let right = if has_right { step.right } else { NONE };
                for (part, other) in [(step.left, right), (step.right, step.left)] {
                    if part != NONE && reached[step.target as usize] && allows(number) && is_free(other) {
                        row.copy_from_slice(self.facts.row(number));
                        bits::add(&mut row, outside.row(step.target));
                        if other != NONE {
                            bits::add(&mut row, inside.row(other));
                        }
                        changed |= bits::add(outside.row_mut(part), &row)
                            | !std::mem::replace(&mut reached[part as usize], true);
                    }
                }
            }
            changed
        })?;
        Ok(outside)
    }

    /// Narrows [`Live::around`]. A loop over the members of a set may take one member twice, and so seems
    /// able to supply whatever that member leaves out; but not if both would use one resource.
    pub fn sharpen(
        &self,
        around: &mut Rows,
        resources: &[u64],
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        let (mut always, mut row) =
            (Rows { width: resources.len(), words: resources.repeat(self.vertices) }, resources.to_vec());
        self.settle(budget, || {
            let mut changed = false;
            for (number, step) in (0..).zip(&self.steps) {
                row.copy_from_slice(self.facts.row(number));
                for part in [step.left, step.right].into_iter().filter(|&part| part != NONE) {
                    bits::add(&mut row, always.row(part));
                }
                bits::keep(&mut row, always.row(step.target));
                changed |= row != always.row(step.target);
                always.row_mut(step.target).copy_from_slice(&row);
            }
            changed
        })?;
        let mut from = 0;
        while let Some(resource) = bits::next(resources, from) {
            from = resource + 1;
            budget.spend(self.vertices)?;
            let users = (0..self.vertices as u32).filter(|&vertex| bits::has(always.row(vertex), resource));
            if users.clone().any(|vertex| bits::has(around.row(vertex), resource)) {
                let narrow = self.around(Some((resource, &always)), budget)?;
                users.for_each(|vertex| bits::keep(around.row_mut(vertex), narrow.row(vertex)));
            }
        }
        Ok(())
    }
}
