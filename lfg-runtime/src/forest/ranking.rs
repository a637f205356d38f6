//! Optimality ranking. Marks add up over the tree, so the best analyses are made of the best parts.

use super::packed::{Among, Forest, Ranking, Standing, product};
use crate::program::Program;
use std::cmp::Ordering;

impl Forest {
    /// Whether every optimal analysis has a mark of ungrammaticality.
    pub fn is_ungrammatical(&self) -> bool {
        self.ranking.as_ref().is_some_and(|ranking| ranking.is_ungrammatical)
    }

    /// Whether an analysis with just these marks is among these.
    pub fn admits(&self, program: &Program, marks: &[u32], among: Among) -> bool {
        self.ranking.as_ref().is_none_or(|ranking| {
            let mut cost = vec![0; ranking.best.len()];
            add_costs(program, marks, &mut cost);
            marks.iter().all(|&mark| program.marks[mark as usize].pass <= ranking.pass)
                && (among == Among::All || cost == ranking.best)
        })
    }

    /// Ranks the analyses of the first pass that has any.
    pub fn rank(&mut self, program: &Program) {
        let last = program.marks.iter().map(|mark| mark.pass).max().unwrap_or(0);
        for pass in 0..=last {
            self.ranking = Some(Box::new(self.rank_pass(program, pass)));
            if self.count(self.top(), Among::All) > 0 {
                return;
            }
        }
    }

    fn rank_pass(&mut self, program: &Program, pass: u32) -> Ranking {
        let ranks =
            program.marks.iter().filter_map(|mark| mark.rank).max().map_or(0, |rank| rank as usize + 1);
        let mut ranking =
            Ranking { standings: vec![Standing::Withheld; self.ways.len()], pass, ..Ranking::default() };
        let (mut costs, mut flagged): (Vec<i64>, Vec<bool>) = (Vec::new(), Vec::new());
        let (mut cost, mut best) = (vec![0; ranks], vec![0; ranks]);
        for node in 0..self.nodes.len() {
            let (start, end) = self.nodes[node].ways;
            let (mut all, mut optimal, mut all_flagged, mut first_best) = (0_u128, 0_u128, true, start);
            for id in start..end {
                let way = &self.ways[id as usize];
                let (own, ways) = (self.details.marks(way.detail), self.details.ways(way.detail));
                let marks = own.iter().map(|&mark| &program.marks[mark as usize]);
                let count = product(
                    product(self.count(way.left, Among::All), self.count(way.right, Among::All)),
                    ways,
                );
                if count == 0 || marks.clone().any(|mark| mark.pass > pass) {
                    continue;
                }
                let (mut best_count, mut is_flagged) = (ways, marks.clone().any(|mark| mark.ungrammatical));
                cost.fill(0);
                for below in [way.left, way.right].into_iter().filter_map(|below| below.as_node()) {
                    cost.iter_mut().zip(&costs[below * ranks..]).for_each(|(sum, part)| *sum += part);
                    best_count = best_count.saturating_mul(ranking.optimal[below]);
                    is_flagged |= flagged[below];
                }
                add_costs(program, own, &mut cost);
                let order = if all == 0 { Ordering::Less } else { cost.cmp(&best) };
                all = all.saturating_add(count);
                if order == Ordering::Less {
                    let beaten = ranking.standings[first_best as usize..id as usize].iter_mut();
                    beaten
                        .filter(|standing| **standing == Standing::Best)
                        .for_each(|old| *old = Standing::Behind);
                    best.copy_from_slice(&cost);
                    (optimal, all_flagged, first_best) = (0, true, id);
                }
                ranking.standings[id as usize] =
                    if order.is_le() { Standing::Best } else { Standing::Behind };
                if order.is_le() {
                    (optimal, all_flagged) = (optimal.saturating_add(best_count), all_flagged && is_flagged);
                }
            }
            self.nodes[node].count = all;
            ranking.optimal.push(optimal);
            costs.extend(&best);
            flagged.push(all_flagged);
            ranking.is_ungrammatical = all_flagged;
        }
        Ranking { best, ..ranking }
    }
}

fn add_costs(program: &Program, marks: &[u32], cost: &mut [i64]) {
    for mark in marks.iter().map(|&mark| &program.marks[mark as usize]) {
        mark.rank.into_iter().for_each(|rank| cost[rank as usize] += if mark.preferred { -1 } else { 1 });
    }
}
