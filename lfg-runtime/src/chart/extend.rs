//! Extending an edge with a daughter: the chart's inner loop.

use super::Chart;
use super::descent::{MANY, Shape};
use super::graph::{NONE, Task, Vertex};
use crate::forest::{Below, Way};
use crate::steps::{Item, Joiner, Successor};

impl Chart {
    /// Makes a vertex of each distinct reading of each word.
    pub(super) fn add_entries(&mut self) {
        for position in 0..self.words.positions.len() {
            let (first, (start, end)) =
                (self.graph.vertices.len() as u32, self.words.positions[position].arcs);
            for arc in start..end {
                let ((from, to), end) = (self.words.readings(arc), self.lattice.arcs[arc as usize].to);
                let (may_end, mut last) = (self.words.positions[end as usize].next.folded[1], None);
                for &Successor { needs, item, label, step, detail, .. } in
                    &self.steps.successors[from as usize..to as usize]
                {
                    if needs & may_end == 0 {
                        continue;
                    } else if last.replace(item) != Some(item) {
                        self.graph.vertices.push(Vertex {
                            item,
                            end,
                            memo: NONE,
                            label,
                            links: NONE,
                            next: NONE,
                        });
                    }
                    let vertex = self.graph.vertices.len() as u32 - 1;
                    self.graph
                        .link(vertex, Way { left: Below::NOTHING, right: Below::arc(arc), step, detail });
                }
                if !self.spend((to - from) as usize) {
                    break;
                }
            }
            self.words.positions[position].entries = (first, self.graph.vertices.len() as u32);
        }
        self.graph.words = self.graph.vertices.len();
    }

    #[inline]
    pub(super) fn join_found<S: Shape>(&mut self, edge: &Task, memo: u32) {
        let mut found = self.graph.memos[memo as usize].found;
        loop {
            if S::SCREENED {
                found = self.pass_screened(edge.item, found);
            }
            let Some(&Vertex { item, end, next, .. }) = self.graph.vertices.get(found as usize) else {
                return;
            };
            self.extend::<S>(edge, Joiner::constituent(item), Below::node(found), end);
            found = next;
        }
    }

    /// The first constituent of a list that the screen does not rule out.
    #[inline(always)]
    fn pass_screened(&mut self, part: Item, mut found: u32) -> u32 {
        let mut passed = 0;
        if let Some(rules_out) = self.steps.screen_of(part) {
            while let Some(vertex) = self.graph.vertices.get(found as usize).filter(|one| rules_out(one.item))
            {
                (found, passed) = (vertex.next, passed + 1);
            }
        }
        self.steps.solver().budget.work += passed;
        found
    }

    /// Hands a new phrase of a left-recursive category to the edges that wait for one.
    #[inline(never)]
    pub(super) fn grow_seed<S: Shape>(&mut self, phrase: &Task) {
        self.list(phrase.vertex.index(), phrase.mother.memo);
        let mut waiting = self.graph.memos[phrase.mother.memo as usize].waiting;
        while waiting != NONE {
            let edge;
            (edge, waiting) = self.graph.waiting[waiting as usize];
            self.join::<S>(&edge, phrase.vertex.index());
        }
    }

    #[inline]
    fn list(&mut self, vertex: u32, memo: u32) {
        self.graph.vertices[vertex as usize].next =
            std::mem::replace(&mut self.graph.memos[memo as usize].found, vertex);
    }

    /// Extends the edge with a constituent.
    #[inline(always)]
    pub(super) fn join<S: Shape>(&mut self, edge: &Task, daughter: u32) {
        let Vertex { item, end, .. } = self.graph.vertices[daughter as usize];
        if S::SCREENED && self.steps.screen_of(edge.item).is_some_and(|rules_out| rules_out(item)) {
            self.steps.solver().budget.work += 1;
        } else {
            self.extend::<S>(edge, Joiner::constituent(item), Below::node(daughter), end);
        }
    }

    #[inline(always)]
    pub(super) fn extend<S: Shape>(&mut self, edge: &Task, daughter: Joiner, right: Below, end: u32) {
        if self.outline.is_known
            && !self.outline.allows(&self.graph.place(
                edge.label.state(),
                edge.mother.memo,
                [edge.end, end],
                right,
            ))
        {
            self.steps.solver().budget.work += 1;
            return;
        }
        let successors = self.steps.join(&self.program, edge.item, daughter);
        self.joins += 1;
        if !self.spend(1 + successors.len()) {
            return;
        }
        for index in successors {
            let successor = &self.steps.successors[index];
            let (next, is_whole) = (&self.words.positions[end as usize].next, successor.label.is_whole());
            let open = u32::from(edge.mother.controllers);
            let is_useless = successor.needs & next.folded[usize::from(is_whole)] == 0
                || S::GAPS && successor.gaps > open && open < MANY
                || S::WIDE && is_whole && !self.words.may_end(next, edge.mother.category);
            if is_useless {
                continue;
            }
            let &Successor { item, label, step, detail, .. } = successor;
            let memo = edge.mother.memo;
            let (vertex, is_new) =
                self.graph.intern(Vertex { item, end, memo, label, links: NONE, next: NONE });
            self.graph.link(vertex, Way { left: edge.vertex, right, step, detail });
            match (is_new, is_whole && !edge.mother.is_left_recursive) {
                (false, _) => {}
                (true, true) => self.list(vertex, memo),
                (true, false) => self.agenda.push(Task {
                    item,
                    label,
                    end,
                    vertex: Below::node(vertex),
                    mother: edge.mother,
                }),
            }
        }
    }

    /// Whether the limits allow more. Once they do not, the agenda is emptied and all calls return.
    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> bool {
        let budget = &mut self.steps.solver().budget;
        budget.work += work as u64;
        budget.work < budget.chart_review_at || self.review()
    }

    #[cold]
    fn review(&mut self) -> bool {
        self.check_crowding();
        self.consider_outline();
        let solver = self.steps.solver();
        solver.budget.chart_bytes = self.graph.bytes()
            + self.outline.bytes()
            + self.words.bytes()
            + self.agenda.capacity() * size_of::<Task>();
        let within = solver.budget.review(solver.store.bytes());
        solver.budget.chart_review_at = solver.budget.review_at.min(2 * solver.budget.work);
        if !within {
            self.agenda.clear();
        }
        within
    }
}
