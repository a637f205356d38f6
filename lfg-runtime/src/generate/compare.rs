//! Whether an analysis has the input for its f-structure, but for the names of nodes and what may be added.

use super::budget::Budget;
use super::input::{Input, Val};
use super::options::Options;
use super::table::NONE;
use crate::program::Program;
use crate::{FStructure, LimitError, Value};
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::hash::BuildHasher;

pub(super) struct Comparison<'a> {
    program: &'a Program,
    input: &'a Input,
    options: &'a Options,
    /// The value of each node of the input, and the node of each value.
    images: Vec<Option<Value<'a>>>,
    sources: Vec<u32>,
    trail: Vec<u32>,
    /// The instantiated symbols that have been matched, by their numbers on each side.
    instances: Vec<(usize, usize)>,
    /// The member edges of the input that are yet to be matched, each with the set to look in.
    members: Vec<(u32, Value<'a>)>,
    added: Vec<Value<'a>>,
    work: usize,
}

/// The value that each node of the input has in the f-structure, if the two are the same.
pub(super) fn images<'a>(
    (program, input, options): (&'a Program, &'a Input, &'a Options),
    fstructure: &'a FStructure,
    budget: &mut Budget,
) -> Result<Option<Vec<Option<Value<'a>>>>, LimitError> {
    let size = fstructure.values().len();
    let mut comparison = Comparison {
        program,
        input,
        options,
        images: vec![None; input.nodes.len()],
        sources: vec![NONE; size],
        trail: Vec::with_capacity(input.nodes.len()),
        instances: Vec::new(),
        members: Vec::new(),
        added: Vec::new(),
        work: 0,
    };
    // This stands for building the analysis too.
    budget.spend(100 + 20 * size)?;
    let is_same =
        comparison.pair(input.root, None, fstructure.root()) && comparison.match_members(0, 0, budget)?;
    Ok(is_same.then_some(comparison.images))
}

impl<'a> Comparison<'a> {
    /// Matches two values and all that their attributes lead to, and leaves their members for later.
    fn pair(&mut self, wanted: Val, instance: Option<usize>, found: Value<'a>) -> bool {
        let (program, input) = (self.program, self.input);
        self.work += 2;
        let number = match wanted {
            Val::Node(node) => node,
            Val::Atom(atom) => return self.same_atom(input.name(program, atom), instance, found),
            _ => return false,
        };
        let node = input.node(number);
        if let Some(image) = self.images[number as usize] {
            return image == found;
        } else if self.sources[found.id()] != NONE
            || found.atom().is_some()
            || node.members().len() != found.members().len()
        {
            return false;
        }
        (self.images[number as usize], self.sources[found.id()]) = (Some(found), number);
        self.trail.push(number);
        match (&node.form, found.form()) {
            (Some(wanted), Some(form)) => {
                let arguments = || form.arguments().chain(form.nonthematic());
                return input.name(program, wanted.name) == form.name()
                    && (wanted.thematic, wanted.arguments.len())
                        == (form.arguments().len(), arguments().count())
                    && wanted.arguments.iter().zip(arguments()).all(|pair| match pair {
                        (Some(Val::Atom(atom)), Some(found)) => {
                            let name = input.name(program, *atom);
                            found
                                .atom()
                                .is_some_and(|found| found == name || found.strip_suffix('_') == Some(name))
                        }
                        (Some(wanted), Some(found)) => crate::deep(|| self.pair(*wanted, None, found)),
                        (wanted, found) => wanted.is_none() && found.is_none(),
                    });
            }
            (None, None) => {}
            _ => return false,
        }
        let mut matched = 0;
        for (name, part) in found.attributes() {
            let mut edges = (node.edges.start..node.first_member).map(|edge| input.edge(edge));
            match edges.find(|edge| input.name(program, edge.attribute) == name) {
                Some(edge)
                    if crate::deep(|| {
                        self.pair(edge.value, edge.instance.map(|instance| instance.1), part)
                    }) =>
                {
                    matched += 1
                }
                None if self.options.adds(name) => self.added.push(part),
                _ => return false,
            }
        }
        self.members.extend(node.members().map(|edge| (edge, found)));
        matched == node.first_member - node.edges.start
    }

    fn same_atom(&mut self, name: &str, instance: Option<usize>, found: Value<'a>) -> bool {
        let Some(instance) = instance else { return found.atom() == Some(name) };
        let is_one_to_one = |pair: &(usize, usize)| (pair.0 == instance) == (pair.1 == found.id());
        let agrees = self.options.untold_instances || self.instances.iter().all(is_one_to_one);
        self.instances.push((instance, found.id()));
        agrees && found.atom().and_then(|found| found.strip_suffix('_')) == Some(name)
    }

    /// Matches the members from `next` on. `after` is one more than the index that the last one took.
    fn match_members(&mut self, next: usize, after: usize, budget: &mut Budget) -> Result<bool, LimitError> {
        let Some(&(number, set)) = self.members.get(next) else { return Ok(self.adds_no_predicate()) };
        let (edge, last) = (self.input.edge(number), next.checked_sub(1).map(|last| self.members[last]));
        // Members that are the same in all respects need not be tried in both orders.
        let is_repeated = last.is_some_and(|(last, of)| {
            of == set
                && self
                    .shape(edge.value, 0)
                    .is_some_and(|shape| Some(shape) == self.shape(self.input.edge(last).value, 0))
        });
        let sizes = (self.trail.len(), self.instances.len(), self.members.len(), self.added.len());
        for (index, member) in set.members().enumerate().skip(if is_repeated { after } else { 0 }) {
            budget.spend(std::mem::take(&mut self.work))?;
            if self.pair(edge.value, edge.instance.map(|instance| instance.1), member)
                && crate::deep(|| self.match_members(next + 1, index + 1, budget))?
            {
                return Ok(true);
            }
            for node in self.trail.drain(sizes.0..) {
                self.images[node as usize].take().inspect(|image| self.sources[image.id()] = NONE);
            }
            self.instances.truncate(sizes.1);
            self.members.truncate(sizes.2);
            self.added.truncate(sizes.3);
        }
        Ok(false)
    }

    /// A hash of a small value that shares nothing and that no form has for an argument.
    fn shape(&self, value: Val, depth: usize) -> Option<u64> {
        let Val::Node(number) = value else { return Some(FxBuildHasher.hash_one(value)) };
        let node = Some(self.input.node(number)).filter(|node| node.holders == 1 && depth < 4)?;
        let mut forms = self.input.nodes.iter().filter_map(|node| node.form.as_ref());
        if node.form.as_ref().is_some_and(|form| !form.arguments.is_empty())
            || forms.any(|form| form.arguments.contains(&Some(value)))
        {
            return None;
        }
        let edges = node.edges.clone().map(|edge| self.input.edge(edge));
        let parts = edges.map(|edge| {
            Some((edge.attribute, self.shape(edge.value, depth + 1).filter(|_| edge.instance.is_none())?))
        });
        Some(
            FxBuildHasher
                .hash_one((node.form.as_ref().map(|form| form.name), parts.collect::<Option<Vec<_>>>()?)),
        )
    }

    fn adds_no_predicate(&self) -> bool {
        if self.added.is_empty() || self.options.adds("PRED") {
            return true;
        }
        let (mut pending, mut seen) = (self.added.clone(), FxHashSet::default());
        while let Some(value) = pending.pop() {
            if self.sources[value.id()] == NONE && seen.insert(value) {
                if value.get("PRED").is_some() {
                    return false;
                }
                pending.extend(value.attributes().map(|attribute| attribute.1).chain(value.members()));
            }
        }
        true
    }
}
