//! What the comparison wants to know of a solution.

use super::description::{Event, Kind, Move, Term, Test};
use super::solution::Solution;
use super::store::{Id, Leaf};
use crate::canonical::{Graph, Value};
use crate::random::Relation;

impl Solution<'_> {
    pub fn graph(&self) -> Graph {
        let value = |id| match self.store.leaf(id) {
            Some(Leaf::Atom(name, None)) => Value::Atom(name.to_owned()),
            Some(Leaf::Atom(name, Some(_))) => Value::Atom(format!("{name}_")),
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
        let description = self.description;
        let roots = |controller| {
            let is_root = move |event: &&Event| matches!(event, Event::Enter { controllers, .. } if controllers.contains(controller));
            description.events.iter().filter(is_root).count()
        };
        let kinds = || description.equations.iter().map(|equation| &equation.kind);
        let steps =
            || description.equations.iter().flat_map(|equation| &equation.sides).flat_map(|side| &side.path);
        let used = [
            ("constraint", !description.tests.is_empty()),
            ("argument", description.forms.iter().any(|form| !form.thematic.is_empty())),
            ("attribute named by a value", steps().any(|step| matches!(step, Move::Named(_)))),
            ("controller", !description.controllers.is_empty()),
            ("two controllers", description.controllers.len() > 1),
            ("linking equation", description.controllers.values().any(Option::is_none)),
            ("several roots", description.controllers.keys().any(|controller| roots(controller) > 1)),
            ("set", !members.is_empty()),
            ("re-entrant member", members.iter().any(|&member| is_value(member))),
            ("cyclic member", members.iter().any(is_cyclic)),
            ("distribution", all.iter().any(|&set| self.store.has_distributed(set))),
            ("nested distribution", members.iter().any(|&set| self.store.has_distributed(set))),
            ("subsumption", kinds().any(|kind| *kind == Kind::Subsume)),
            ("restriction", kinds().any(|kind| matches!(kind, Kind::Restrict(_)))),
            (
                "uneven restriction",
                kinds().any(|kind| matches!(kind, Kind::Restrict([one, other]) if one != other)),
            ),
            (
                "instantiated symbol",
                description.leaves.values().any(|leaf| matches!(leaf, Leaf::Atom(_, Some(_)))),
            ),
            ("optimality mark", !description.marks.is_empty()),
            ("uncertain loop", self.crossings.iter().any(|step| step.in_loop && !step.arc.outward)),
            ("inside-out step", self.crossings.iter().any(|step| step.arc.outward)),
            ("inside-out loop", self.crossings.iter().any(|step| step.in_loop && step.arc.outward)),
            ("off-path constraint", self.crossings.iter().any(|step| !step.arc.off_path.is_empty())),
            ("set of atoms", members.iter().any(|&member| self.store.atom(member).is_some())),
            (
                "f-precedence",
                description.tests.iter().any(|test| matches!(test, Test::Relation(_, Relation::Precede, _))),
            ),
            ("negated group over a set", self.negates_a_group_over_a_set()),
        ];
        used.into_iter().filter_map(|(device, used)| used.then_some(device)).collect()
    }
}
