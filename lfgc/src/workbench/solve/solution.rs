//! A minimal solution, and where each variable lies in it.

use lfg_runtime::{FStructure, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::fmt;

/// The smallest f-structure that satisfies a description, for one choice at each of its disjunctions.
#[derive(Clone, Debug)]
pub struct Solution {
    fstructure: FStructure,
    /// Each with the number of its value.
    variables: Vec<(String, usize)>,
}

impl Solution {
    /// `all` has an attribute for each variable.
    pub(super) fn new(all: &FStructure, variables: &[String]) -> Solution {
        let ids: FxHashMap<&str, usize> =
            all.root().attributes().map(|(name, value)| (name, value.id())).collect();
        let known = variables.iter().filter_map(|name| Some((name.clone(), *ids.get(&*format!("%{name}"))?)));
        let mut variables: Vec<(String, usize)> = known.collect();
        let root = variables.first().map_or(0, |&(_, id)| id);
        variables.iter_mut().filter(|(_, id)| *id == root).for_each(|(_, id)| *id = 0);
        variables.sort_by_cached_key(|(name, _)| (name.chars().next(), name.len(), name.clone()));
        Solution { fstructure: all.clone().with_root(root), variables }
    }

    /// The value of `f1`, or if there is no `f1`, of the first variable.
    pub fn fstructure(&self) -> &FStructure {
        &self.fstructure
    }

    /// The value of a variable, within [`Solution::fstructure`].
    pub fn variable(&self, name: &str) -> Option<Value<'_>> {
        self.fstructure.value(self.variables.iter().find(|(known, _)| known == name)?.1)
    }
}

/// The matrix, then a line for each value that has variables: `f2 = f3 = (f1 SUBJ)`.
impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.fstructure.fmt(f)?;
        let mut names: FxHashMap<usize, Vec<&str>> = FxHashMap::default();
        self.variables.iter().for_each(|(name, id)| names.entry(*id).or_default().push(name));
        let mut seen = FxHashSet::default();
        let tops = [0].into_iter().chain(self.variables.iter().map(|&(_, id)| id));
        for top in tops.filter_map(|id| self.fstructure.value(id)) {
            let place = match top.id() {
                0 => " is the root".into(),
                _ if top.attributes().len() > 0 || top.is_set() => " is not connected to the root".into(),
                _ => format!(" = {top}"),
            };
            // Each value comes with the words for its place, and a path to it from the nearest variable.
            let mut queue = VecDeque::from([(top, place, String::new())]);
            while let Some((value, place, mut path)) = queue.pop_front() {
                if !seen.insert(value) {
                    continue;
                }
                if let Some(names) = names.get(&value.id()) {
                    write!(f, "\n{}{place}", names.join(" = "))?;
                    path = names[0].into();
                }
                for (attribute, part) in value.attributes() {
                    queue.push_back((
                        part,
                        format!(" = ({path} {attribute})"),
                        format!("{path} {attribute}"),
                    ));
                }
                let set = if names.contains_key(&value.id()) { path.clone() } else { format!("({path})") };
                queue
                    .extend(value.members().map(|member| (member, format!(" ∈ {set}"), format!("{path} $"))));
            }
        }
        Ok(())
    }
}
