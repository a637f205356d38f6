//! Finds left recursion, whether direct, indirect or hidden behind empty daughters; the cycles that the
//! same-span rule cuts; and the relations behind lookahead.

use super::Lowering;
use crate::graph::Graph;
use lfg_runtime::program::{CategoryId, Daughter, Neighbours, Transition};
use std::collections::BTreeMap;

/// A daughter category in a rule.
#[derive(Clone, Copy)]
struct Occurrence {
    mother: CategoryId,
    daughter: CategoryId,
    /// Whether all the sisters on that side can be empty.
    is_first: bool,
    is_last: bool,
}

impl Lowering<'_> {
    pub(super) fn recursion(&mut self) {
        let (program, count) = (&self.program, self.program.categories.len());
        let may_be_empty = |arc: &Transition| match arc.daughter {
            Daughter::Category(id) => program.categories[id as usize].nullable && arc.covers != Some(true),
            daughter => daughter == Daughter::Empty,
        };
        let skips =
            || self.arcs().filter(|(_, arc)| may_be_empty(arc)).map(|(state, arc)| (state, arc.target));
        let forwards = Graph::new(program.states.len(), skips());
        let at_start = forwards.reachable(program.categories.iter().filter_map(|category| category.start));
        let finals =
            (0..).zip(&program.states).filter(|(_, state)| !state.completes.is_empty()).map(|(id, _)| id);
        let at_end = Graph::new(program.states.len(), skips().map(|(from, to)| (to, from))).reachable(finals);
        let category =
            |arc: &Transition| if let Daughter::Category(id) = arc.daughter { Some(id) } else { None };
        let sisters = forwards.spread(self.arcs().filter_map(|(_, arc)| Some((arc.target, category(arc)?))));

        let mut neighbours: BTreeMap<Daughter, Neighbours> = BTreeMap::new();
        let mut occurrences = Vec::new();
        for (state, arc) in self.arcs() {
            let (mother, is_first) = (program.states[state as usize].category, at_start[state as usize]);
            let own = neighbours.entry(arc.daughter).or_default();
            own.begins.extend(is_first.then_some(mother));
            own.follows.extend(&sisters[state as usize]);
            if own.follows.len() > 4 * count {
                tidy(&mut own.follows);
            }
            let is_last = at_end[arc.target as usize];
            occurrences.extend(category(arc).map(|daughter| Occurrence {
                mother,
                daughter,
                is_first,
                is_last,
            }));
        }
        let relation = |holds: fn(&Occurrence) -> bool| {
            Graph::new(
                count,
                occurrences.iter().filter(|&one| holds(one)).map(|one| (one.mother, one.daughter)),
            )
        };
        let left_recursion = relation(|one| one.is_first).cycles();
        let (cycles, right_corners) =
            (relation(|one| one.is_first && one.is_last).cycles(), relation(|one| one.is_last));

        let program = &mut self.program;
        for (id, category) in program.categories.iter_mut().enumerate() {
            (category.left_recursive, category.cycle) = (left_recursion[id].is_some(), cycles[id]);
            category.right_corners = right_corners.targets(id as u32).to_vec();
        }
        for (state, _) in program.states.iter_mut().zip(at_start).filter(|(_, at_start)| *at_start) {
            let group = left_recursion[state.category as usize];
            let wanted = state.wanted.iter_mut().filter(|_| group.is_some());
            wanted
                .for_each(|wanted| wanted.left_recursive = left_recursion[wanted.category as usize] == group);
        }
        for (daughter, mut own) in neighbours {
            tidy(&mut own.begins);
            tidy(&mut own.follows);
            match daughter {
                Daughter::Category(id) => program.categories[id as usize].neighbours = own,
                Daughter::Literal(headword) => program.lexicon.literals.push((headword, own)),
                Daughter::Empty => {}
            }
        }
    }
}

fn tidy(set: &mut Vec<CategoryId>) {
    set.sort_unstable();
    set.dedup();
}
