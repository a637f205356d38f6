//! Memoised recursive descent: what the function of a category calls.

use super::graph::{ARC, Link, Memo, NONE, Vertex};
use super::steps::{EMPTY, LITERAL, Successor, WHOLE};
use super::{Chart, Descend};
use crate::program::{CategoryId, Controllers, Program, StateId};

/// The number of open controllers that stands for any number.
pub(super) const MANY: u32 = 3;

/// How deep calls may nest between two checks of the stack.
const UNCHECKED: u32 = 4;

/// One call of a category's function.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    category: CategoryId,
    /// The agenda below this belongs to callers.
    floor: u32,
}

/// The daughters found so far, and the word after them.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub state: StateId,
    vertex: u32,
    memo: u32,
    end: u32,
    offset: u32,
    first: u64,
}

/// The function of a category that has no rules.
pub fn lexical(_: &mut Chart, _: Call) {}

impl Chart {
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The next edge to extend, as long as there is one for this call.
    #[inline]
    pub fn next_edge(&mut self, call: Call) -> Option<Edge> {
        loop {
            let &(vertex, category) = self.agenda.get(call.floor as usize..)?.last()?;
            if category != call.category {
                return None;
            }
            self.agenda.pop();
            let Vertex { label, memo, end, .. } = self.graph.vertices[vertex as usize];
            if label & WHOLE == 0 {
                let next = &self.words.positions[end as usize].next;
                return Some(Edge {
                    state: label,
                    vertex,
                    memo,
                    end,
                    offset: next.offset,
                    first: next.first,
                });
            }
            self.grow_seed(vertex, memo);
        }
    }

    /// The lookahead bits of the 64 categories in one block.
    #[inline]
    pub fn lookahead(&self, edge: &Edge, block: u32) -> u64 {
        if block == 0 { edge.first } else { self.words.sets[(edge.offset + block) as usize] }
    }

    /// Whether the category can start at the next word.
    #[inline]
    pub fn sees(&self, edge: &Edge, category: CategoryId) -> bool {
        self.lookahead(edge, category / 64) >> (category % 64) & 1 != 0
    }

    /// Extends the edge with each constituent of the category that starts where it ends.
    pub fn daughter(
        &mut self,
        edge: &Edge,
        category: CategoryId,
        controllers: Controllers,
        function: Descend,
    ) {
        let controllers = self.open_controllers(edge, controllers);
        let memo = self.call(category, edge.end, controllers, function);
        self.extend_with_found(edge, memo);
    }

    /// As [`Chart::daughter`], for a category that has no rules.
    pub fn word(&mut self, edge: &Edge, category: CategoryId) {
        let slot = self.slot(category, edge.end, MANY);
        let memo = match self.graph.memo_index[slot] {
            0 => self.predict(slot, category, edge.end, MANY),
            known => known - 1,
        };
        self.extend_with_found(edge, memo);
    }

    /// As [`Chart::daughter`], where a call might lead back to the caller without reading a word. Then
    /// the edge waits, and grows each constituent of the category as it is found.
    pub fn left_corner(
        &mut self,
        edge: &Edge,
        category: CategoryId,
        controllers: Controllers,
        function: Descend,
    ) {
        if edge.end > self.graph.memos[edge.memo as usize].start {
            return self.daughter(edge, category, controllers, function);
        }
        let controllers = self.open_controllers(edge, controllers);
        let slot = self.slot(category, edge.end, controllers);
        let memo = match self.graph.memo_index[slot] {
            0 => self.predict(slot, category, edge.end, controllers),
            known => known - 1,
        };
        let waiting = &mut self.graph.memos[memo as usize].waiting;
        self.graph.waiting.push((edge.vertex, *waiting));
        *waiting = self.graph.waiting.len() as u32 - 1;
        self.extend_with_found(edge, memo);
    }

    /// Extends the edge with the next word, if it is one of these headwords, which are in order.
    pub fn literal(&mut self, edge: &Edge, headwords: &[u32]) {
        self.literal_if(edge, |_, headword| headwords.binary_search(&headword).is_ok());
    }

    /// As [`Chart::literal`], with the headwords that the program lists for the edge's state.
    pub fn any_literal(&mut self, edge: &Edge) {
        self.literal_if(edge, |program, word| {
            program.states[edge.state as usize].literals.binary_search(&word).is_ok()
        });
    }

    #[inline]
    fn literal_if(&mut self, edge: &Edge, is_wanted: impl Fn(&Program, u32) -> bool) {
        let (start, end) = self.words.positions[edge.end as usize].arcs;
        for index in start..end {
            let arc = self.lattice.arcs[index as usize];
            if !arc.analysed && is_wanted(&self.program, arc.headword) {
                self.extend(edge.vertex, LITERAL | arc.headword, ARC | index, arc.to);
            }
        }
    }

    /// Extends the edge with an `e`.
    pub fn empty(&mut self, edge: &Edge) {
        self.extend(edge.vertex, EMPTY, NONE, edge.end);
    }

    #[inline]
    fn open_controllers(&self, edge: &Edge, controllers: Controllers) -> u32 {
        let open = self.graph.memos[edge.memo as usize].controllers;
        match controllers {
            Controllers::Irrelevant => MANY,
            Controllers::None if self.obeys_bounds => 0,
            Controllers::One if self.obeys_bounds => 1,
            Controllers::None | Controllers::Same => open,
            Controllers::One | Controllers::OneMore => MANY.min(open + 1),
        }
    }

    #[inline]
    fn slot(&self, category: CategoryId, start: u32, controllers: u32) -> usize {
        let place = start as usize * self.program.categories.len() + category as usize;
        if self.program.devices.gaps { place * (MANY as usize + 1) + controllers as usize } else { place }
    }

    /// The memo of the category, with all its constituents.
    #[inline]
    pub(super) fn call(
        &mut self,
        category: CategoryId,
        start: u32,
        controllers: u32,
        function: Descend,
    ) -> u32 {
        let slot = self.slot(category, start, controllers);
        if let Some(memo) = self.graph.memo_index[slot].checked_sub(1) {
            return memo;
        }
        let floor = self.agenda.len() as u32;
        let memo = self.predict(slot, category, start, controllers);
        if self.agenda.len() as u32 > floor {
            self.depth += 1;
            match self.depth % UNCHECKED {
                0 => crate::deep(|| self.descend(Call { category, floor }, function)),
                _ => self.descend(Call { category, floor }, function),
            }
            self.depth -= 1;
        }
        memo
    }

    #[inline]
    fn descend(&mut self, call: Call, function: Descend) {
        function(self, call);
        // What is left belongs to the categories that are left-recursive together with this one.
        while let Some(&(_, category)) = self.agenda.get(call.floor as usize..).and_then(<[_]>::last) {
            (self.code.function)(category)(self, Call { category, ..call });
        }
    }

    /// Starts a memo, with the category's entries for the next word and an edge for its rules.
    #[inline]
    fn predict(&mut self, slot: usize, id: CategoryId, start: u32, controllers: u32) -> u32 {
        let memo = self.graph.memos.len() as u32;
        let (found, waiting, slot_index) = (NONE, NONE, slot as u32);
        self.graph.memos.push(Memo { category: id, start, controllers, found, waiting, slot: slot_index });
        self.graph.memo_index[slot] = memo + 1;
        let category = &self.program.categories[id as usize];
        let rules = category.start;
        if category.has_entries {
            self.add_entries(memo, id, start);
        }
        if let Some(label) = rules.filter(|_| self.spend(2)) {
            let summary = self.steps.beginning(&self.program, id, label);
            self.agenda.push((self.graph.vertices.len() as u32, id));
            self.graph.vertices.push(Vertex { summary, end: start, memo, label, links: NONE, next: NONE });
        }
        memo
    }

    #[inline]
    fn add_entries(&mut self, memo: u32, category: CategoryId, start: u32) {
        let (first, last) = self.words.positions[start as usize].arcs;
        for arc in first..last {
            let (from, to) = self.words.of_arcs[arc as usize].readings;
            for index in from..to {
                let reading = self.steps.successors[index as usize];
                if reading.label == WHOLE | category {
                    self.add(memo, &reading, self.lattice.arcs[arc as usize].to, NONE, ARC | arc);
                }
            }
            self.spend((to - from) as usize);
        }
    }

    #[inline]
    fn extend_with_found(&mut self, edge: &Edge, memo: u32) {
        let (mut found, part) =
            (self.graph.memos[memo as usize].found, self.graph.vertices[edge.vertex as usize].summary);
        while found != NONE {
            let Vertex { summary, end, next, .. } = self.graph.vertices[found as usize];
            self.steps.solver.budget.work += 1;
            if !self.steps.rules_out(part, summary) {
                self.extend(edge.vertex, summary, found, end);
            }
            found = next;
        }
    }

    /// Hands a new constituent of a left-recursive category to the edges that wait for one.
    fn grow_seed(&mut self, vertex: u32, memo: u32) {
        self.list(vertex, memo);
        let Vertex { summary, end, .. } = self.graph.vertices[vertex as usize];
        let mut waiting = self.graph.memos[memo as usize].waiting;
        while waiting != NONE {
            let edge;
            (edge, waiting) = self.graph.waiting[waiting as usize];
            self.steps.solver.budget.work += 1;
            if !self.steps.rules_out(self.graph.vertices[edge as usize].summary, summary) {
                self.extend(edge, summary, vertex, end);
            }
        }
    }

    #[inline]
    fn list(&mut self, vertex: u32, memo: u32) {
        self.graph.vertices[vertex as usize].next =
            std::mem::replace(&mut self.graph.memos[memo as usize].found, vertex);
    }

    fn extend(&mut self, left: u32, daughter: u32, right: u32, end: u32) {
        if !self.spend(0) {
            return;
        }
        let Vertex { summary, memo, links, .. } = self.graph.vertices[left as usize];
        let successors = self.steps.join(&self.program, summary, daughter);
        self.steps.solver.budget.work += successors.len() as u64;
        for index in successors {
            let successor = self.steps.successors[index];
            self.add(memo, &successor, end, if links == NONE { NONE } else { left }, right);
        }
    }

    #[inline(always)]
    fn add(&mut self, memo: u32, successor: &Successor, end: u32, left: u32, right: u32) {
        let &Successor { needs, summary, label, gaps, step, detail } = successor;
        let (next, is_whole) = (&self.words.positions[end as usize].next, label & WHOLE != 0);
        let Memo { category, controllers, .. } = self.graph.memos[memo as usize];
        if needs & next.folded[usize::from(is_whole)] == 0 && needs != u64::MAX
            || gaps > controllers && controllers < MANY
            || is_whole && !self.words.may_end(next, category) && self.has_foresight
        {
            return;
        }
        let (vertex, is_new) =
            self.graph.intern(Vertex { summary, end, memo, label, links: NONE, next: NONE });
        let links = &mut self.graph.vertices[vertex as usize].links;
        let next = std::mem::replace(links, self.graph.links.len() as u32);
        self.graph.links.push(Link { left, right, step, detail, next });
        if !is_new {
            return;
        }
        match is_whole && !self.program.categories[category as usize].left_recursive {
            true => self.list(vertex, memo),
            false => self.agenda.push((vertex, category)),
        }
    }

    /// Whether the limits allow more. Once they do not, the agenda is emptied and all calls return.
    #[inline]
    fn spend(&mut self, work: usize) -> bool {
        let budget = &mut self.steps.solver.budget;
        budget.work += work as u64;
        budget.work < budget.chart_review_at || self.review()
    }

    #[cold]
    fn review(&mut self) -> bool {
        let solver = &mut self.steps.solver;
        solver.budget.chart_bytes = self.graph.bytes() + self.words.bytes();
        let within = solver.budget.review(solver.store.bytes());
        solver.budget.chart_review_at = solver.budget.review_at;
        if !within {
            self.agenda.clear();
        }
        within
    }
}
