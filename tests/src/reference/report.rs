//! What the comparison wants to know of a solution.

use super::description::Term;
use super::solve::Solution;
use super::store::{Id, Leaf};
use crate::canonical::{Graph, Value};

impl Solution<'_> {
    pub fn graph(&self) -> Graph {
        let value = |id| match self.store.leaf(id) {
            Some(Leaf::Atom(name)) => Value::Atom(name.to_owned()),
            Some(Leaf::Form(form)) => {
                let form = &self.description.forms[form];
                let argument = |term: &Term| {
                    let values = self.values(self.start(term), &term.path).ok()?;
                    values.each[0].filter(|_| !values.distributed)
                };
                let arguments = form.thematic.iter().chain(&form.nonthematic).map(argument).collect();
                Value::Form(format!("{}/{}", form.name, form.thematic.len()), arguments)
            }
            None => {
                let attributes = self.store.attributes(id).map(|(name, value)| (name.to_owned(), value));
                Value::Structure(attributes.collect(), self.store.members(id).into_iter().collect())
            }
        };
        Graph {
            nodes: self.description.nodes.iter().map(|&node| self.store.find(node)).collect(),
            values: self.all().into_iter().map(|id| (id, value(id))).collect(),
        }
    }

    pub fn devices(&self) -> Vec<&'static str> {
        let all = self.all();
        let members: Vec<_> = all.iter().flat_map(|&set| self.store.members(set)).collect();
        let is_value =
            |value| all.iter().any(|&owner| self.store.attributes(owner).any(|item| item.1 == value));
        let below = |&id: &Id| {
            self.store.attributes(id).map(|item| item.1).chain(self.store.members(id)).collect::<Vec<_>>()
        };
        let is_cyclic = |member: &Id| {
            let mut levels = std::iter::successors(Some(below(member)), |level| {
                Some(level.iter().flat_map(below).collect())
            });
            levels.by_ref().take(3).any(|level| level.contains(member))
        };
        let used = [
            ("set", !members.is_empty()),
            ("re-entrant member", members.iter().any(|&member| is_value(member))),
            ("cyclic member", members.iter().any(is_cyclic)),
            ("distribution", self.store.has_distributed(None)),
            ("uncertain loop", self.looped),
        ];
        used.into_iter().filter_map(|(device, used)| used.then_some(device)).collect()
    }
}
