//! Resolves domain roots and bounding nodes.

use super::Lowering;
use super::graph::Graph;
use lfg_runtime::program::{Controllers, Daughter, Transition, Wanted};

impl Lowering<'_> {
    pub(super) fn domains(&mut self) {
        let (holds_gaps, later, earlier) =
            (self.holders_of_gaps(), self.ahead(|mentions| &mentions.roots), self.roots_so_far());
        let program = &mut self.program;
        for state in &mut program.states {
            let transitions =
                &mut program.transitions[state.transitions.0 as usize..state.transitions.1 as usize];
            for alike in transitions.chunk_by_mut(|one, other| one.daughter == other.daughter) {
                let Daughter::Category(category) = alike[0].daughter else { continue };
                let (mut may_be_root, mut is_linked, mut inherits) = (false, false, false);
                for transition in alike {
                    let target = transition.target as usize;
                    transition.awaits_controller = later[target].contains(&category);
                    may_be_root |= transition.awaits_controller
                        || earlier[target].contains(&category)
                        || self.annotations[transition.annotation as usize].roots_itself;
                    is_linked |= self.annotations[transition.annotation as usize].links_itself;
                    inherits |= !transition.bounding;
                }
                let controllers = match (may_be_root, inherits) {
                    _ if !holds_gaps[category as usize] => Controllers::Irrelevant,
                    (false, false) if is_linked => Controllers::Linked,
                    (false, false) => Controllers::None,
                    (true, false) => Controllers::One,
                    // A linking equation takes one controller as it hands one on.
                    (false, true) => Controllers::Same,
                    (true, true) => Controllers::OneMore,
                };
                state.wanted.push(Wanted { category, controllers, left_recursive: false });
            }
        }
    }

    /// For each state, the labels that the controllers before it name as their roots.
    fn roots_so_far(&self) -> Vec<Vec<u32>> {
        let own = |arc: &Transition| self.annotations[arc.annotation as usize].roots.iter();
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
