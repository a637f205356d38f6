//! Merges the paths of a lattice that spell the same, and numbers its positions from left to right.

use super::WordArc;
use super::budget::Budget;
use super::unknown::leaving;
use crate::{Limit, LimitError};
use rustc_hash::FxHashMap;

fn label(arc: &WordArc) -> (u32, bool, Option<u32>) {
    (arc.headword, arc.analysed, arc.stem)
}

/// Replaces `arcs`, which are ordered by `from` and have a path to `end`, and gives the new end.
pub(super) fn determinise(
    arcs: &mut Vec<WordArc>,
    end: u32,
    positions: u32,
    budget: &mut Budget,
) -> Result<u32, LimitError> {
    let live = leading_to(arcs.iter().map(|arc| (arc.from, arc.to)), [end], positions);
    arcs.retain(|arc| live[arc.to as usize]);
    let mut subsets = vec![vec![0], vec![end]];
    let mut numbers: FxHashMap<Vec<u32>, u32> = subsets.iter().cloned().zip(0..).collect();
    let (mut merged, mut from) = (Vec::new(), 0);
    while let Some(subset) = subsets.get(from as usize) {
        let mut next: Vec<WordArc> = subset.iter().flat_map(|&at| leaving(arcs, at)).copied().collect();
        budget.spend(next.len(), 2 * size_of_val(&next[..]))?;
        next.sort_unstable_by_key(|arc| (label(arc), arc.to));
        next.dedup_by_key(|arc| (label(arc), arc.to));
        for same in next.chunk_by(|left, right| label(left) == label(right)) {
            // A path that ends and one that goes on part here, since there is only one last position.
            let (ending, going_on): (Vec<&WordArc>, Vec<_>) = same.iter().partition(|arc| arc.to == end);
            for group in [ending, going_on].iter().filter(|group| !group.is_empty()) {
                budget.entry()?;
                let targets = group.iter().map(|arc| arc.to).collect();
                let to = *numbers.entry(targets).or_insert_with_key(|targets| {
                    subsets.push(targets.clone());
                    subsets.len() as u32 - 1
                });
                merged.push(WordArc { from, to, ..*group[0] });
            }
        }
        from += 1;
    }
    let edges: Vec<_> = merged.iter().map(|arc| (arc.from, arc.to)).collect();
    let order = left_to_right(&edges, from).ok_or(budget.passed(Limit::Work))?;
    let renumbered =
        |arc: WordArc| WordArc { from: order[arc.from as usize], to: order[arc.to as usize], ..arc };
    *arcs = merged.into_iter().map(renumbered).collect();
    arcs.sort_by_key(|arc| arc.from);
    Ok(order[1])
}

/// Which of `count` nodes have a path to one of `ends`.
pub(super) fn leading_to(
    edges: impl Iterator<Item = (u32, u32)>,
    ends: impl IntoIterator<Item = u32>,
    count: u32,
) -> Vec<bool> {
    let mut backward: Vec<_> = edges.map(|(from, to)| (to, from)).collect();
    backward.sort_unstable();
    let (mut live, mut pending) = (vec![false; count as usize], Vec::from_iter(ends));
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut live[node as usize], true) {
            pending.extend(targets(&backward, node));
        }
    }
    live
}

fn targets(edges: &[(u32, u32)], node: u32) -> impl Iterator<Item = u32> {
    let rest = &edges[edges.partition_point(|edge| edge.0 < node)..];
    rest.iter().take_while(move |edge| edge.0 == node).map(|edge| edge.1)
}

/// New numbers for the nodes that node 0 reaches, so that each edge rises; `None` if there is a cycle.
/// The edges are ordered by their sources, and node 0 reaches them all.
pub(super) fn left_to_right(edges: &[(u32, u32)], count: u32) -> Option<Vec<u32>> {
    let mut waiting = vec![0_u32; count as usize];
    edges.iter().for_each(|edge| waiting[edge.1 as usize] += 1);
    let (mut order, mut next) = (vec![0; count as usize], 0);
    let mut ready = Vec::from_iter((waiting[0] == 0).then_some(0));
    while let Some(node) = ready.pop() {
        order[node as usize] = next;
        next += 1;
        for to in targets(edges, node) {
            waiting[to as usize] -= 1;
            if waiting[to as usize] == 0 {
                ready.push(to);
            }
        }
    }
    waiting.iter().all(|&edges| edges == 0).then_some(order)
}
