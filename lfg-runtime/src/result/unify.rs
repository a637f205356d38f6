//! Unification of finished f-structures. The parser has its own, which works in place.

use super::{FStructure, ValueData};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::fmt;

/// Why two f-structures do not unify.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Clash {
    /// The attributes that lead from the root to the clash.
    pub path: Vec<String>,
    /// The values that meet there: an atom, a semantic form's name in quotes, or `a structure`.
    pub values: [String; 2],
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = if self.path.is_empty() { "the root".into() } else { self.path.join(" ") };
        write!(f, "{place} cannot be both {} and {}", self.values[0], self.values[1])
    }
}

impl std::error::Error for Clash {}

impl FStructure {
    /// The f-structure with all the information of both, and no more.
    ///
    /// If one is found to [subsume](FStructure::subsumes) the other, that is the other. If not, sets that
    /// meet pool their members, and nothing is distributed over them. A semantic form unifies with a form of
    /// the other f-structure that has the same name and arguments, but never with another of its own.
    pub fn unify(&self, other: &FStructure) -> Result<FStructure, Clash> {
        if other.subsumes(self) == Ok(true) {
            return Ok(self.root().to_fstructure());
        }
        if self.subsumes(other) == Ok(true) {
            return Ok(other.root().to_fstructure());
        }
        let mut classes = Classes::new(self, other);
        // Each step of a path is an attribute and the step before it.
        let mut steps: Vec<(String, Option<usize>)> = Vec::new();
        let mut agenda = VecDeque::from([(0, self.values().len(), None)]);
        while let Some((left, right, step)) = agenda.pop_front() {
            let parts = classes.merge(left, right).map_err(|values| {
                let backwards = std::iter::successors(step, |&step: &usize| steps[step].1);
                let mut path: Vec<String> = backwards.map(|step| steps[step].0.clone()).collect();
                path.reverse();
                Clash { path, values }
            })?;
            for (name, left, right) in parts {
                agenda.push_back((left, right, Some(steps.len())));
                steps.push((name, step));
            }
        }
        let values = collect(0, |id| classes.find(id), |id| classes.values[id].clone());
        let mut governable = [self.functions(), other.functions()].concat();
        governable.sort_unstable();
        governable.dedup();
        Ok(FStructure::from_data(values, governable))
    }
}

/// Union-find over the values of two f-structures.
struct Classes {
    values: Vec<ValueData>,
    parents: Vec<usize>,
    sizes: Vec<usize>,
    /// For a class that holds an instance, one bit for each f-structure that gave it one.
    sources: Vec<u8>,
}

impl Classes {
    fn new(left: &FStructure, right: &FStructure) -> Classes {
        let instances =
            left.values().filter_map(|value| Some(value.form()?.instance() + 1)).max().unwrap_or(0);
        let mut values = left.to_data().0;
        for mut value in right.to_data().0 {
            value.links_mut().into_iter().for_each(|link| *link += left.values().len());
            if let ValueData::Form(form) = &mut value {
                form.instance += instances;
            }
            values.push(value);
        }
        let source = |(id, value): (usize, &ValueData)| match value.is_instance() {
            true => 1 << u8::from(id >= left.values().len()),
            false => 0,
        };
        let sources = values.iter().enumerate().map(source).collect();
        Classes { parents: (0..values.len()).collect(), sizes: vec![1; values.len()], sources, values }
    }

    fn find(&self, mut id: usize) -> usize {
        while self.parents[id] != id {
            id = self.parents[id];
        }
        id
    }

    /// Joins two classes, and returns the pairs of their parts that must be joined too.
    fn merge(&mut self, left: usize, right: usize) -> Result<Vec<(String, usize, usize)>, [String; 2]> {
        use ValueData::{Atom, Form, Structure};
        let (left, right) = (self.find(left), self.find(right));
        let mut parts = Vec::new();
        if left == right {
            return Ok(parts);
        }
        let empty = || Structure { attributes: Vec::new(), members: Vec::new() };
        let [one, two] = [left, right].map(|id| std::mem::replace(&mut self.values[id], empty()));
        let may_be_one = self.sources[left] & self.sources[right] == 0;
        let merged = match (one, two) {
            (value, placeholder) | (placeholder, value) if placeholder == empty() => value,
            (Atom(one), Atom(two)) if one == two && may_be_one => Atom(one),
            (Form(one), Form(two)) if one.is_like(&two) && may_be_one => {
                let pairs = one.slots().flatten().zip(two.slots().flatten()).enumerate();
                parts.extend(pairs.map(|(number, (one, two))| (format!("ARG{}", number + 1), one, two)));
                Form(one)
            }
            (Structure { mut attributes, mut members }, Structure { attributes: more, members: others }) => {
                for (name, value) in more {
                    match attributes.iter().find(|(known, _)| *known == name) {
                        Some(&(_, known)) => parts.push((name, known, value)),
                        None => attributes.push((name, value)),
                    }
                }
                members.extend(others);
                Structure { attributes, members }
            }
            (one, two) => return Err([describe(one), describe(two)]),
        };
        let (kept, lost) = if self.sizes[left] >= self.sizes[right] { (left, right) } else { (right, left) };
        self.parents[lost] = kept;
        self.sizes[kept] += self.sizes[lost];
        self.sources[kept] |= self.sources[lost];
        self.values[kept] = merged;
        Ok(parts)
    }
}

fn describe(value: ValueData) -> String {
    match value {
        ValueData::Atom(name) => name,
        ValueData::Form(form) => format!("'{}'", form.name),
        ValueData::Structure { .. } => "a structure".into(),
    }
}

/// Copies all that `root` leads to, numbering it afresh. `find` gives the representative of a value.
pub(super) fn collect(
    root: usize,
    find: impl Fn(usize) -> usize,
    data: impl Fn(usize) -> ValueData,
) -> Vec<ValueData> {
    let mut order = vec![find(root)];
    let mut numbers = FxHashMap::from_iter([(order[0], 0)]);
    let mut values = Vec::new();
    while let Some(&id) = order.get(values.len()) {
        let mut value = data(id);
        for link in value.links_mut() {
            let target = find(*link);
            *link = *numbers.entry(target).or_insert_with(|| {
                order.push(target);
                order.len() - 1
            });
        }
        if let ValueData::Structure { members, .. } = &mut value {
            let mut seen = FxHashSet::default();
            members.retain(|&member| seen.insert(member));
        }
        values.push(value);
    }
    values
}
