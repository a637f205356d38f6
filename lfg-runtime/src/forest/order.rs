//! The order of analyses: by their trees, then by their disjuncts, then by their uncertain paths.
//!
//! How the forest is packed depends on what the parser has met before, so the order cannot be that of its
//! ways. Each decision is made for all the nodes that could stand in one place of the tree at once, and
//! each of those is weighted by the number of ways in which the rest of the analysis can go with it.

use super::packed::{Among, Below, Forest, Way, product};
use crate::program::Program;

/// A way, with its node and the weight of that.
#[derive(Clone, Copy)]
struct Candidate {
    node: usize,
    outside: u128,
    way: Way,
}

struct Narrowing<'a> {
    program: &'a Program,
    from: &'a Forest,
    among: Among,
    /// Whether disjuncts are chosen too, or only the tree.
    has_disjuncts: bool,
    to: Forest,
    /// Among the analyses that agree with all decisions so far.
    index: u128,
}

impl Forest {
    /// The analyses that have the same tree as this one, and its index among them. With `has_disjuncts`
    /// the forest must have only one tree, and they have the same disjuncts as well.
    pub(super) fn narrow(
        &self,
        program: &Program,
        among: Among,
        has_disjuncts: bool,
        index: u128,
    ) -> (Forest, u128) {
        let mut narrowing =
            Narrowing { program, from: self, among, has_disjuncts, to: Forest::default(), index };
        let room = self.nodes.len().min(64);
        narrowing.to.nodes.reserve(room);
        narrowing.to.ways.reserve(room);
        narrowing.pick(&[(self.top().index() as usize, 1)]);
        (narrowing.to, narrowing.index)
    }
}

impl Narrowing<'_> {
    /// Gives the new node of each of the nodes that has any analysis left.
    fn pick(&mut self, nodes: &[(usize, u128)]) -> Vec<(usize, Below)> {
        match *nodes {
            [(node, outside)] => vec![(node, self.pick_one(Below::node(node as u32), outside))],
            _ => self.pick_among(nodes),
        }
    }

    /// The same for one node, which mostly has one way, and so leaves nothing to decide here.
    fn pick_one(&mut self, below: Below, outside: u128) -> Below {
        let (from, among) = (self.from, self.among);
        let Some(node) = below.as_node().filter(|_| from.count(below, among) > 1) else {
            return self.copy(below, 1);
        };
        let mut ways = from.ways_of(node, among);
        let (Some(way), None) = (ways.next(), ways.next()) else {
            return self.pick_among(&[(node, outside)])[0].1;
        };
        let own = from.details.ways(way.detail);
        let (left, right) = crate::deep(|| {
            let left = self.pick_one(way.left, product(product(outside, own), from.count(way.right, among)));
            (left, self.pick_one(way.right, product(product(outside, own), self.to.count(left, Among::All))))
        });
        let count = product(product(self.to.count(left, Among::All), self.to.count(right, Among::All)), own);
        let detail = self.to.details.copy(&from.details, way.detail);
        self.to.add(&[Way { left, right, detail, ..way }], count, from.nodes[node].end)
    }

    fn pick_among(&mut self, nodes: &[(usize, u128)]) -> Vec<(usize, Below)> {
        let (from, among) = (self.from, self.among);
        let each = |&(node, outside): &(usize, u128)| {
            from.ways_of(node, among).map(move |way| Candidate { node, outside, way })
        };
        let mut candidates: Vec<Candidate> = nodes.iter().flat_map(each).collect();
        let count = |below: Below| from.count(below, among);
        let program = self.program;
        self.decide(
            &mut candidates,
            |way| place(program, from, way),
            |_, way| product(count(way.left), count(way.right)),
        );
        self.descend(&mut candidates, |way| &mut way.left, |_, way| count(way.right));
        self.descend(&mut candidates, |way| &mut way.right, |to, way| to.count(way.left, Among::All));
        let inside =
            |to: &Forest, way: &Way| product(to.count(way.left, Among::All), to.count(way.right, Among::All));
        if self.has_disjuncts {
            self.decide(&mut candidates, |way| from.details.choices(way.detail), inside);
        }
        candidates.sort_by_key(|candidate| candidate.node);
        let mut add = |own: &[Candidate]| {
            let counts =
                own.iter().map(|one| product(inside(&self.to, &one.way), from.details.ways(one.way.detail)));
            let count = counts.fold(0, u128::saturating_add);
            let ways: Vec<Way> = own
                .iter()
                .map(|one| Way { detail: self.to.details.copy(&from.details, one.way.detail), ..one.way })
                .collect();
            (own[0].node, self.to.add(&ways, count, from.nodes[own[0].node].end))
        };
        candidates.chunk_by(|one, other| one.node == other.node).map(&mut add).collect()
    }

    /// Copies a node that has one analysis, and so leaves nothing to decide.
    fn copy(&mut self, below: Below, depth: u32) -> Below {
        const UNCHECKED: u32 = 64;
        let Some((node, way)) =
            below.as_node().and_then(|node| Some((node, self.from.ways_of(node, self.among).next()?)))
        else {
            return below;
        };
        if depth == UNCHECKED {
            return crate::deep(|| self.copy(below, 0));
        }
        let (left, right) = (self.copy(way.left, depth + 1), self.copy(way.right, depth + 1));
        let detail = self.to.details.copy(&self.from.details, way.detail);
        self.to.add(&[Way { left, right, detail, ..way }], 1, self.from.nodes[node].end)
    }

    fn weight(&self, candidate: &Candidate, inside: u128) -> u128 {
        product(product(candidate.outside, self.from.details.ways(candidate.way.detail)), inside)
    }

    /// Keeps the candidates with the key that the index falls on.
    fn decide<K: Ord>(
        &mut self,
        candidates: &mut Vec<Candidate>,
        key: impl Fn(&Way) -> K,
        inside: impl Fn(&Forest, &Way) -> u128,
    ) {
        if candidates.len() == 1 {
            return;
        }
        candidates.sort_by_key(|candidate| key(&candidate.way));
        let mut groups = candidates.chunk_by(|one, other| key(&one.way) == key(&other.way)).peekable();
        let mut start = 0;
        while let Some(group) = groups.next() {
            let weights = group.iter().map(|one| self.weight(one, inside(&self.to, &one.way)));
            match self
                .index
                .checked_sub(weights.fold(0, u128::saturating_add))
                .filter(|_| groups.peek().is_some())
            {
                Some(rest) => (self.index, start) = (rest, start + group.len()),
                None => {
                    candidates.truncate(start + group.len());
                    return drop(candidates.drain(..start));
                }
            }
        }
    }

    /// Picks one side of the candidates, given how many analyses the other has.
    fn descend(
        &mut self,
        candidates: &mut Vec<Candidate>,
        side: fn(&mut Way) -> &mut Below,
        other: impl Fn(&Forest, &Way) -> u128,
    ) {
        let weighted = |one: &Candidate| {
            Some((side(&mut { one.way }).as_node()?, self.weight(one, other(&self.to, &one.way))))
        };
        let mut nodes: Vec<(usize, u128)> = candidates.iter().filter_map(weighted).collect();
        if nodes.is_empty() {
            return;
        }
        nodes.sort_unstable();
        nodes.dedup_by(|later, kept| later.0 == kept.0 && (kept.1 = kept.1.saturating_add(later.1), true).1);
        let picked = crate::deep(|| self.pick(&nodes));
        candidates.retain_mut(|candidate| {
            let below = side(&mut candidate.way);
            let found = picked.binary_search_by_key(&below.as_node(), |pair| Some(pair.0));
            found.map(|index| *below = picked[index].1).is_ok()
        });
    }
}

/// A word comes before a phrase; then the last daughter that starts earlier, and then that which is written first.
fn place(program: &Program, forest: &Forest, way: &Way) -> impl Ord + use<> {
    let split = way.left.as_node().map(|left| forest.nodes[left].end);
    let written = way.step.transition().map(|transition| program.transitions[transition].written);
    (split, written, way.right.as_arc())
}
