//! Chooses the disjuncts of an analysis whose forest was factored, and so does not record them. Each
//! choice in turn is held fixed, and the analyses of the one tree are counted again.

use super::packed::{Among, Below, Forest, Way, product};
use crate::program::Program;
use crate::solver::{Outcome, choices};
use crate::steps::{Item, Joiner, Label, Step, Steps, Successor};

/// An item that a node of the tree may have, with its marks and its count. That is 0 if it is doomed.
type Tally = (Item, Vec<u32>, u128);

struct Recount<'a> {
    program: &'a Program,
    forest: &'a Forest,
    among: Among,
    steps: &'a mut Steps,
    /// The ways of the tree, each after those that it is made of, with whether it ends a constituent.
    ways: Vec<(Way, bool)>,
    fixed: Vec<Vec<(u32, u32)>>,
    /// Those of each way, as far as they are known with the choices that are fixed.
    tallies: Vec<Option<Vec<Tally>>>,
}

impl Forest {
    /// The one analysis of `tree` with this index, but for its uncertain paths, and its index among those.
    pub(super) fn choose_disjuncts(
        &self,
        tree: &Forest,
        steps: &mut Steps,
        among: Among,
        mut index: u128,
    ) -> Outcome<(Forest, u128)> {
        let (program, mut ways) = (steps.solver().program.clone(), Vec::new());
        list(tree, tree.top(), false, &mut ways);
        let (fixed, tallies) = (vec![Vec::new(); ways.len()], vec![None; ways.len()]);
        let mut recount = Recount { program: &program, forest: self, among, steps, ways, fixed, tallies };
        let (mut chosen, mut words) = (Forest::default(), Vec::new());
        for at in 0..recount.ways.len() {
            while let Some(alternatives) = recount.next_choice(at)? {
                recount.fixed[at].push((0, alternatives));
                for choice in 1..alternatives {
                    let Some(rest) = index.checked_sub(recount.count(at)?) else { break };
                    index = rest;
                    recount.fixed[at].last_mut().into_iter().for_each(|last| last.0 = choice);
                }
            }
            choices::record(&recount.fixed[at], &mut words);
            let detail = chosen.details.add(&words, &[], 1);
            chosen.add(&[Way { detail, ..recount.ways[at].0 }], 1, 0);
        }
        Ok((chosen, index))
    }
}

fn list(tree: &Forest, below: Below, is_whole: bool, ways: &mut Vec<(Way, bool)>) -> Below {
    if below.as_node().is_none() {
        return below;
    }
    let way = *tree.first_way(below);
    let [left, right] = [(way.left, false), (way.right, true)]
        .map(|(below, role)| crate::deep(|| list(tree, below, role, ways)));
    ways.push((Way { left, right, ..way }, is_whole));
    Below::node(ways.len() as u32 - 1)
}

impl Recount<'_> {
    /// Runs `work` until it breaches no guard, with the way at `changed` and those above it not yet tallied.
    fn settled<T>(&mut self, changed: usize, work: impl Fn(&mut Self) -> T) -> Outcome<T> {
        let mut stale = Below::node(changed as u32);
        for (at, (way, _)) in self.ways.iter().enumerate().skip(changed) {
            if at == changed || [way.left, way.right].contains(&stale) {
                (self.tallies[at], stale) = (None, Below::node(at as u32));
            }
        }
        loop {
            let result = work(self);
            self.steps.solver().spend(self.ways.len())?;
            if self.steps.endings.breaches.is_empty() {
                return Ok(result);
            } else if self.steps.widen().is_none() {
                self.steps.flush();
            }
            self.tallies.fill(None);
        }
    }

    /// The alternatives of the first choice of the way that is not fixed.
    fn next_choice(&mut self, at: usize) -> Outcome<Option<u32>> {
        self.settled(at, |this| {
            (0..at).for_each(|earlier| _ = this.tally(earlier, true));
            this.tally(at, true)
        })
    }

    /// The analyses that agree with the choices that are fixed, of which the last were those of this way.
    fn count(&mut self, changed: usize) -> Outcome<u128> {
        self.settled(changed, |this| {
            (0..this.ways.len()).for_each(|at| _ = this.tally(at, at <= changed));
            let roots = this.tallies.last().into_iter().flatten().flatten();
            roots
                .filter(|root| this.forest.admits(this.program, &root.1, this.among))
                .fold(0, |sum: u128, root| sum.saturating_add(root.2))
        })
    }

    /// Tallies the way unless that is done, and gives the alternatives of its first free choice.
    fn tally(&mut self, at: usize, is_fixed: bool) -> Option<u32> {
        if self.tallies[at].is_some() {
            return None;
        }
        let (program, (way, is_whole), mut all, mut first_free) =
            (self.program, self.ways[at], Vec::new(), None);
        let transition = way.step.transition().map(|id| (id as u32, &program.transitions[id]));
        let mother = transition.map(|(_, transition)| program.states[transition.target as usize].category);
        let beginning = mother
            .and_then(|mother| self.steps.beginning(program, mother))
            .map_or(Item(0), |beginning| beginning.item);
        let below = |below: Below| {
            below.as_node().map_or(vec![(beginning, Vec::new(), 1)], |node| {
                self.tallies[node].clone().unwrap_or_default()
            })
        };
        let (lefts, rights, arc) =
            (below(way.left), below(way.right), way.right.as_arc().map(|arc| self.forest.arcs[arc]));
        for (left, right) in lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right))) {
            let (start, steps, daughter) =
                (self.steps.successors.len(), &mut *self.steps, way.right.as_node().map(|_| right.0));
            steps.solver().odometer.first_free = None;
            let range = match (transition, arc) {
                _ if way.step == Step::ROOT => steps.accept(right.0),
                (Some(_), _) if !is_fixed => {
                    let joiner =
                        daughter.map(Joiner::constituent).or(arc.map(|arc| Joiner::literal(arc.headword)));
                    steps.join(program, left.0, joiner.unwrap_or(Joiner::EMPTY))
                }
                (Some((id, _)), _) => {
                    (
                        steps.add_daughter(program, left.0, id, daughter, Some(&self.fixed[at])),
                        start..steps.successors.len(),
                    )
                        .1
                }
                (None, Some(arc)) => {
                    let stem = self.forest.stem(steps.solver(), &arc);
                    steps.add_word(
                        program,
                        (arc.headword, arc.analysed, way.step.category()),
                        stem,
                        &self.fixed[at],
                    );
                    start..steps.successors.len()
                }
                (None, None) => unreachable!("a step that is no transition reads a word"),
            };
            first_free = first_free.or(steps.solver().odometer.first_free.filter(|_| way.step != Step::ROOT));
            let label =
                transition.filter(|_| !is_whole).map(|(_, transition)| Label::part(transition.target));
            for &Successor { item, label: own, step, detail, .. } in &steps.successors[range] {
                if label.map_or(own.is_whole(), |label| label == own)
                    && [way.step, Step::DOOMED].contains(&step)
                {
                    let details = &steps.endings.details;
                    let mut marks = [&left.1, &right.1, details.marks(detail)].concat();
                    marks.sort_unstable();
                    all.push((
                        item,
                        marks,
                        if step == Step::DOOMED {
                            0
                        } else {
                            product(product(left.2, right.2), details.ways(detail))
                        },
                    ));
                }
            }
        }
        all.sort_unstable();
        all.dedup_by(|later, kept| {
            (later.0, &later.1) == (kept.0, &kept.1) && (kept.2 = kept.2.saturating_add(later.2), true).1
        });
        self.tallies[at] = Some(all);
        first_free
    }
}
