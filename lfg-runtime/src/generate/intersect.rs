//! Narrows a candidate's analyses to those whose trees the generator has found for the input. A sentence may
//! have more analyses than could ever be built, and few of them have the right tree.

use super::budget::Budget;
use super::cover::Link;
use super::skeleton::Source;
use super::table::NONE;
use crate::forest::{Among, Below, Way, product};
use crate::steps::Step;
use crate::{LimitError, Parses};
use rustc_hash::FxHashMap;

/// The generator's forest, as an automaton that reads a tree from the words up: for each source and last
/// daughter, the earlier daughters and the item that they make.
pub(super) struct Trees(FxHashMap<(Source, u32), Vec<(u32, u32)>>);

impl Trees {
    pub fn new(links: &[Link], budget: &mut Budget) -> Result<Trees, LimitError> {
        budget.keep(size_of_val(links))?;
        let mut trees = Trees(FxHashMap::default());
        for link in links {
            trees.0.entry((link.source, link.right)).or_default().push((link.left, link.target));
        }
        Ok(trees)
    }

    /// Keeps the analyses whose trees make the item `root`. Each node is split by the items that it may be.
    pub fn narrow(&self, parses: &mut Parses, root: u32, budget: &mut Budget) -> Result<(), LimitError> {
        let Some(from) = parses.forest.take() else { return Ok(()) };
        let mut to = from.clone();
        to.nodes.clear();
        to.ways.clear();
        let mut splits: Vec<Vec<(Vec<u32>, Below)>> = Vec::with_capacity(from.nodes.len());
        for (number, node) in from.nodes.iter().enumerate() {
            let mut kept: Vec<(Vec<u32>, Way)> = Vec::new();
            for way in from.ways_of(number, Among::All) {
                let sources = match (way.step.transition(), way.right.as_arc()) {
                    (Some(transition), _) => [Some(Source::Daughter(transition as u32)), None],
                    (None, Some(arc)) => [Some(Source::Entry(from.arcs[arc].headword)), Some(Source::Twin)],
                    (None, None) => [Some(Source::Root), None],
                };
                let plain = [way.left, way.right].map(|below| [(vec![NONE], below)]);
                let parts = |below: Below, plain| below.as_node().map_or(plain, |node| &splits[node][..]);
                for (lefts, left) in parts(way.left, &plain[0][..]) {
                    for (rights, right) in parts(way.right, &plain[1][..]) {
                        let mut items = self.made(sources, lefts, rights, budget)?;
                        items.retain(|&item| way.step != Step::ROOT || item == root);
                        if !items.is_empty() {
                            budget.keep(size_of::<(Vec<u32>, Way)>() + 4 * items.len())?;
                            kept.push((items, Way { left: *left, right: *right, ..way }));
                        }
                    }
                }
            }
            kept.sort_by(|one, other| one.0.cmp(&other.0));
            let add = |alike: &[(Vec<u32>, Way)]| {
                let ways: Vec<Way> = alike.iter().map(|kept| kept.1).collect();
                let count = |way: &Way| {
                    let [left, right] = [way.left, way.right].map(|below| to.count(below, Among::All));
                    product(product(left, right), from.details.ways(way.detail))
                };
                let count = ways.iter().map(count).fold(0, u128::saturating_add);
                (alike[0].0.clone(), to.add(&ways, count, node.end))
            };
            splits.push(kept.chunk_by(|one, other| one.0 == other.0).map(add).collect());
        }
        if splits.last().is_some_and(|top| !top.is_empty()) {
            let program = &parses.grammar.program;
            if program.devices.ranking {
                to.rank(program);
            }
            parses.forest = Some(to);
        }
        Ok(())
    }

    /// The items that a step makes of any of these parts, in order.
    fn made(
        &self,
        sources: [Option<Source>; 2],
        lefts: &[u32],
        rights: &[u32],
        budget: &mut Budget,
    ) -> Result<Vec<u32>, LimitError> {
        let mut items = Vec::new();
        for source in sources.into_iter().flatten() {
            for &right in rights {
                let links = self.0.get(&(source, right)).map_or(&[][..], Vec::as_slice);
                budget.spend(2 + links.len())?;
                items.extend(
                    links.iter().filter(|link| lefts.binary_search(&link.0).is_ok()).map(|link| link.1),
                );
            }
        }
        items.sort_unstable();
        items.dedup();
        Ok(items)
    }
}
