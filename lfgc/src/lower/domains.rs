//! Resolves domain roots and bounding nodes.

use super::Lowering;
use super::schemata::{Mentions, Roots};
use crate::graph::Graph;
use lfg_runtime::program::{Base, Category, Controllers, Daughter, SchemaKind, Transition, Wanted};

/// Picks the roots of an annotation's controllers, or of its linking equations.
type Select = fn(&Mentions) -> &Roots;

impl Lowering<'_> {
    pub(super) fn domains(&mut self) {
        self.find_gaps();
        let holds_gaps = self.holders_of_gaps();
        let [controlled, linked] = [(|own| &own.controllers) as Select, |own| &own.links]
            .map(|roots| (self.roots_so_far(roots), self.ahead(|mentions| &roots(mentions).labels)));
        let program = &mut self.program;
        for state in &mut program.states {
            let transitions =
                &mut program.transitions[state.transitions.0 as usize..state.transitions.1 as usize];
            for alike in transitions.chunk_by_mut(|one, other| one.daughter == other.daughter) {
                let Daughter::Category(category) = alike[0].daughter else { continue };
                let (mut may_be_root, mut is_linked, mut inherits) = (false, false, false);
                for transition in alike {
                    let target = transition.target as usize;
                    let names = |(earlier, later): &(Vec<Vec<u32>>, Vec<Vec<u32>>)| {
                        [earlier, later].map(|labels| labels[target].contains(&category))
                    };
                    let (own, controlled, linked) = (
                        &self.annotations[transition.annotation as usize],
                        names(&controlled),
                        names(&linked),
                    );
                    transition.awaits_controller = controlled[1] || linked[1];
                    may_be_root |= own.controllers.own_daughter || controlled.contains(&true);
                    is_linked |= own.links.own_daughter || linked.contains(&true);
                    inherits |= !transition.bounding;
                }
                let controllers = match (may_be_root, inherits) {
                    _ if !holds_gaps[category as usize] => Controllers::Irrelevant,
                    (false, false) if is_linked => Controllers::Linked,
                    (false, false) => Controllers::None,
                    (true, false) => Controllers::One,
                    (false, true) if !is_linked => Controllers::Same,
                    (_, true) => Controllers::OneMore,
                };
                state.wanted.push(Wanted { category, controllers, left_recursive: false });
            }
        }
    }

    /// Finds the categories whose empty expansions all start with a controllee. They need no call
    /// where no controller is open.
    fn find_gaps(&mut self) {
        let program = &self.program;
        let has_controllee = |arc: &Transition| {
            program.annotations[arc.annotation as usize].iter().any(|schema| {
                matches!(&schema.kind, SchemaKind::Define(left, right)
                    if [left, right].iter().any(|side| matches!(side.base, Base::Controllee(_))))
            })
        };
        let keeps_gap = |arc: &Transition| match arc.daughter {
            Daughter::Category(id) => !program.categories[id as usize].nullable,
            Daughter::Literal(_) => true,
            Daughter::Empty => has_controllee(arc),
        };
        let is_gap = |category: &Category| {
            category.nullable
                && category.start.is_some_and(|start| program.transitions(start).iter().all(keeps_gap))
        };
        let found: Vec<bool> = program.categories.iter().map(is_gap).collect();
        self.program.categories.iter_mut().zip(found).for_each(|(category, is_gap)| category.is_gap = is_gap);
    }

    /// For each state, the labels that the controllers before it name as their roots.
    fn roots_so_far(&self, roots: Select) -> Vec<Vec<u32>> {
        let own = |arc: &Transition| roots(&self.annotations[arc.annotation as usize]).labels.iter();
        let seeds = self.arcs().flat_map(|(_, arc)| own(arc).map(|&label| (arc.target, label)));
        let forwards =
            self.arcs().take_while(|_| self.program.devices.gaps).map(|(state, arc)| (state, arc.target));
        Graph::new(self.program.states.len(), forwards).spread(seeds)
    }

    /// For each category, whether a controllee can stand anywhere in it.
    fn holders_of_gaps(&self) -> Vec<bool> {
        let mother = |state: u32| self.program.states[state as usize].category;
        let arcs = || self.arcs().take_while(|_| self.program.devices.gaps);
        let mothers = arcs().filter_map(|(state, arc)| match arc.daughter {
            Daughter::Category(daughter) => Some((daughter, mother(state))),
            _ => None,
        });
        let own = arcs().filter(|(_, arc)| self.annotations[arc.annotation as usize].has_controllee);
        let seeds = own.map(|(state, _)| mother(state)).chain(self.lexical_gaps.iter().copied());
        Graph::new(self.program.categories.len(), mothers).reachable(seeds)
    }
}
