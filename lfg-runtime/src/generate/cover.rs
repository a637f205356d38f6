//! Adds up the facts, from the words to the root. An item is a vertex with the facts supplied under it, and
//! is kept only if the rest of the sentence can supply all the others.

use super::bits::{self, Rows};
use super::budget::Budget;
use super::claims::Claim;
use super::input::Input;
use super::ranking::Costs;
use super::reach::Live;
use super::skeleton::{Skeleton, Source};
use super::table::NONE;
use crate::LimitError;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// A way to make an item: the item `left`, then the item `right` or a leaf. Each may be `NONE`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub target: u32,
    pub left: u32,
    pub right: u32,
    pub leaf: u32,
    pub source: Source,
}

/// All the candidate sentences, as a context-free grammar.
#[derive(Default)]
pub(super) struct Forest {
    pub items: usize,
    pub links: Vec<Link>,
    /// Each root item with its cost.
    pub roots: Vec<(u32, u32)>,
}

#[derive(Clone, Copy)]
struct Item {
    vertex: u32,
    cost: u32,
    /// The item of the same vertex before it.
    earlier: u32,
}

/// How the facts bear on one another.
struct Rules<'a> {
    required: Vec<u64>,
    resources: Vec<u64>,
    first_claim: u32,
    /// For each claim: those that it excludes, those that meet it if it is a want, and all on its slot.
    excluded: Rows,
    meeting: Rows,
    related: Rows,
    is_want: Vec<bool>,
    /// The resources of members that are alike, which are used only in this order.
    twins: &'a [Vec<u32>],
    /// If there are twins, the facts that may be supplied to the left of each vertex.
    before: Rows,
}

impl<'a> Rules<'a> {
    fn new(input: &Input, skeleton: &Skeleton, width: usize, twins: &'a [Vec<u32>], before: Rows) -> Self {
        let (claims, first_claim) = (&skeleton.claims, input.facts);
        let rows = || Rows::new(claims.len(), width);
        let is_want = claims.iter().map(|claim| claim.1.is_want()).collect();
        let (required, resources) = (vec![0; width], vec![0; width]);
        let mut rules = Rules {
            required,
            resources,
            first_claim,
            excluded: rows(),
            meeting: rows(),
            related: rows(),
            is_want,
            twins,
            before,
        };
        input.required().for_each(|fact| bits::set(&mut rules.required, fact));
        input.resources().for_each(|fact| bits::set(&mut rules.resources, fact));
        let mut order: Vec<(_, Claim, u32)> =
            claims.iter().zip(0..).map(|(claim, row)| (claim.0, claim.1, row)).collect();
        order.sort_unstable();
        for alike in order.chunk_by(|one, other| one.0 == other.0) {
            for (&(_, claim, row), &(_, other, bit)) in
                alike.iter().flat_map(|one| alike.iter().map(move |other| (one, other)))
            {
                bits::set(rules.related.row_mut(row), first_claim + bit);
                if other.meets(claim) && claim.is_want() {
                    bits::set(rules.meeting.row_mut(row), first_claim + bit);
                } else if claim.excludes(other) {
                    let mask =
                        if row == bit { &mut rules.resources[..] } else { rules.excluded.row_mut(row) };
                    bits::set(mask, first_claim + bit);
                }
            }
        }
        rules
    }

    /// Adds the facts of the next part, unless that uses a resource twice or out of turn.
    #[inline]
    fn append(&self, facts: &mut [u64], next: &[u64]) -> bool {
        if facts
            .iter()
            .zip(next)
            .zip(&self.resources)
            .any(|((one, other), resources)| one & other & resources != 0)
        {
            return false;
        }
        for class in self.twins {
            if let Some(last) = class.iter().rposition(|&twin| bits::has(facts, twin))
                && class.iter().position(|&twin| bits::has(next, twin)).is_some_and(|first| first != last + 1)
            {
                return false;
            }
        }
        bits::add(facts, next);
        true
    }

    /// Whether the twin that comes before the first of these facts, in each class, can stand to their left.
    #[inline]
    fn is_in_turn(&self, facts: &[u64], vertex: u32) -> bool {
        self.twins.iter().all(|class| {
            let first = class.iter().position(|&twin| bits::has(facts, twin)).unwrap_or(0);
            first == 0 || bits::has(self.before.row(vertex), class[first - 1])
        })
    }

    /// Whether the facts can be those of a part of a sentence. Forgets the claims that no longer matter.
    #[inline]
    fn admit(&self, facts: &mut [u64], around: &[u64]) -> bool {
        if facts
            .iter()
            .zip(around)
            .zip(&self.required)
            .any(|((own, around), required)| required & !(own | around) != 0)
        {
            return false;
        }
        let mut from = self.first_claim;
        while let Some(bit) = bits::next(facts, from) {
            let claim = bit - self.first_claim;
            let is_open = self.is_want[claim as usize] && !bits::meet(self.meeting.row(claim), facts);
            if bits::meet(self.excluded.row(claim), facts)
                || is_open && !bits::meet(self.meeting.row(claim), around)
            {
                return false;
            }
            from = bit + 1;
        }
        from = self.first_claim;
        while let Some(bit) = bits::next(facts, from) {
            if !bits::meet(self.related.row(bit - self.first_claim), around) {
                bits::clear(facts, bit);
            }
            from = bit + 1;
        }
        true
    }
}

pub(super) fn cover(
    (input, skeleton, live): (&Input, &Skeleton, &Live),
    twins: &[Vec<u32>],
    costs: &mut Costs,
    budget: &mut Budget,
) -> Result<Forest, LimitError> {
    let width = live.facts.width;
    budget.keep(24 * width * skeleton.claims.len())?;
    let before = if twins.is_empty() { Rows::new(0, width) } else { live.before(budget)? };
    let (rules, mut around) = (Rules::new(input, skeleton, width, twins, before), live.around(None, budget)?);
    // Most inputs need no sharper bounds, which cost a pass for each member of a set.
    let mut most = 4 * live.steps.len();
    loop {
        let size = 2 * live.vertices;
        let mut chart = Items {
            items: Vec::with_capacity(size),
            facts: Rows { width, words: Vec::with_capacity(size * width) },
            index: HashTable::with_capacity(size),
            latest: vec![NONE; live.vertices],
            links: Vec::with_capacity(size),
            row: vec![0; width],
        };
        if chart.fill((skeleton, live), (&rules, &around), most, costs, budget)? {
            let is_whole = |item: u32| {
                let mut facts = chart.facts.row(item).to_vec();
                live.roots.contains(&chart.items[item as usize].vertex)
                    && rules.admit(&mut facts, &vec![0; width])
            };
            let items = live.roots.iter().flat_map(|&root| chart.of(root));
            let roots = items
                .filter(|&item| is_whole(item))
                .map(|item| (item, chart.items[item as usize].cost))
                .collect();
            return Ok(Forest { items: chart.items.len(), roots, links: chart.links });
        }
        live.sharpen(&mut around, &rules.resources, budget)?;
        most = usize::MAX;
    }
}

struct Items {
    items: Vec<Item>,
    facts: Rows,
    index: HashTable<u32>,
    /// The latest item of each vertex.
    latest: Vec<u32>,
    links: Vec<Link>,
    row: Vec<u64>,
}

impl Items {
    fn of(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let known = |item: u32| Some(item).filter(|&item| item != NONE);
        std::iter::successors(known(self.latest[vertex as usize]), move |&item| {
            known(self.items[item as usize].earlier)
        })
    }

    /// Makes all the items, unless that takes more than `most` links.
    fn fill(
        &mut self,
        (skeleton, live): (&Skeleton, &Live),
        (rules, around): (&Rules, &Rows),
        most: usize,
        costs: &mut Costs,
        budget: &mut Budget,
    ) -> Result<bool, LimitError> {
        // For each step, how many items there were when it was last taken; `NONE` before that.
        let mut seen = vec![NONE; live.steps.len()];
        let (mut lefts, mut rights) = (Vec::with_capacity(8), Vec::with_capacity(8));
        loop {
            let before = self.items.len();
            budget.spend(live.steps.len())?;
            for (number, step) in (0..).zip(&live.steps) {
                let old = std::mem::replace(&mut seen[number as usize], self.items.len() as u32);
                let is_new = |item: u32| old == NONE || item != NONE && item >= old;
                let newest = |vertex: u32| self.latest.get(vertex as usize).copied().unwrap_or(NONE);
                if !is_new(newest(step.left)) && !is_new(newest(step.right)) {
                    continue;
                }
                for (list, vertex) in [(&mut lefts, step.left), (&mut rights, step.right)] {
                    list.clear();
                    if vertex == NONE { list.push(NONE) } else { list.extend(self.of(vertex)) }
                }
                for &left in &lefts {
                    budget.spend(1 + rights.len() * (1 + self.row.len() / 4 + rules.twins.len()))?;
                    for &right in rights.iter().take_while(|&&right| is_new(left) || is_new(right)) {
                        match left {
                            NONE => self.row.fill(0),
                            _ => self.row.copy_from_slice(self.facts.row(left)),
                        }
                        if rules.append(&mut self.row, live.facts.row(number))
                            && (right == NONE || rules.append(&mut self.row, self.facts.row(right)))
                            && rules.is_in_turn(&self.row, step.target)
                            && rules.admit(&mut self.row, around.row(step.target))
                        {
                            let parts =
                                [left, right].into_iter().filter_map(|part| self.items.get(part as usize));
                            let cost = parts
                                .fold(skeleton.effects[step.effect as usize].cost, |sum, part| {
                                    costs.add(sum, part.cost)
                                });
                            let target = self.item(step.target, cost, budget)?;
                            self.links.push(Link {
                                target,
                                left,
                                right,
                                leaf: step.leaf,
                                source: step.source,
                            });
                            budget.keep(size_of::<Link>())?;
                        }
                    }
                    if self.links.len() > most {
                        return Ok(false);
                    }
                }
            }
            if !live.is_cyclic || self.items.len() == before {
                return Ok(true);
            }
        }
    }

    /// The item with the facts in hand.
    fn item(&mut self, vertex: u32, cost: u32, budget: &mut Budget) -> Result<u32, LimitError> {
        let Items { items, facts, index, latest, row, .. } = self;
        let hash = FxBuildHasher.hash_one((vertex, cost, &row[..]));
        let key = |items: &[Item], id: u32| (items[id as usize].vertex, items[id as usize].cost);
        if let Some(&known) =
            index.find(hash, |&id| key(items, id) == (vertex, cost) && facts.row(id) == &row[..])
        {
            return Ok(known);
        }
        let id = items.len() as u32;
        items.push(Item { vertex, cost, earlier: std::mem::replace(&mut latest[vertex as usize], id) });
        facts.words.extend_from_slice(row);
        index.insert_unique(hash, id, |&id| {
            let (vertex, cost) = key(items, id);
            FxBuildHasher.hash_one((vertex, cost, facts.row(id)))
        });
        budget.keep(40 + 8 * row.len()).map(|()| id)
    }
}
