//! Memoised recursive descent: what the function of a category calls.

use super::graph::{Memo, NONE, Task};
use super::{Chart, Descend};
use crate::forest::Below;
use crate::program::{CategoryId, Controllers, Program, StateId};
use crate::steps::{Joiner, Label};
use std::marker::PhantomData;

/// The number of open controllers that stands for any number.
pub(super) const MANY: u32 = 3;

/// How deep calls may nest between two checks of the stack.
const UNCHECKED: u32 = 4;

/// What a grammar may need of the chart. Generated code says, and the tests for the rest fall away.
pub trait Shape: Copy {
    /// It has controllers or controllees.
    const GAPS: bool;
    /// Its lookahead sets take more than 64 bits.
    const WIDE: bool;
    /// Its daughters are screened before they are unified.
    const SCREENED: bool;
}

/// The shape of a grammar that is not known until it is loaded.
#[derive(Clone, Copy, Debug)]
pub struct AnyShape;

impl Shape for AnyShape {
    const GAPS: bool = true;
    const WIDE: bool = true;
    const SCREENED: bool = true;
}

/// One call of a category's function.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    category: CategoryId,
    /// The agenda below this belongs to callers.
    floor: u32,
}

/// The daughters found so far, and the word after them.
#[derive(Clone, Copy, Debug)]
pub struct Edge<S> {
    pub(super) task: Task,
    offset: u32,
    first: u64,
    /// The folded bits of the daughters that it can take.
    needs: u64,
    shape: PhantomData<S>,
}

impl<S> Edge<S> {
    #[inline]
    pub fn state(&self) -> StateId {
        self.task.label.state()
    }
}

/// The function of a category that has no rules.
pub fn lexical(_: &mut Chart, _: Call) {}

impl Chart {
    #[inline]
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The next edge to extend, as long as there is one for this call.
    #[inline]
    pub fn next_edge<S: Shape>(&mut self, call: Call) -> Option<Edge<S>> {
        loop {
            let &task = self.agenda.get(call.floor as usize..)?.last()?;
            if task.mother.category != call.category {
                return None;
            }
            self.agenda.pop();
            if !task.label.is_whole() {
                let next = &self.words.positions[task.end as usize].next;
                let needs = self.steps.needs(task.item);
                return Some(Edge {
                    task,
                    offset: next.offset,
                    first: next.first & needs,
                    needs,
                    shape: PhantomData,
                });
            }
            self.grow_seed::<S>(&task);
        }
    }

    /// The lookahead bits of the 64 categories in one block.
    #[inline]
    pub fn lookahead<S>(&self, edge: &Edge<S>, block: u32) -> u64 {
        if block == 0 { edge.first } else { self.words.sets[(edge.offset + block) as usize] & edge.needs }
    }

    /// Whether the category can start at the next word.
    #[inline]
    pub fn sees<S>(&self, edge: &Edge<S>, category: CategoryId) -> bool {
        self.lookahead(edge, category / 64) >> (category % 64) & 1 != 0
    }

    /// Extends the edge with each entry of the category for the next word.
    #[inline(never)]
    pub fn word<S: Shape>(&mut self, edge: &Edge<S>, category: CategoryId) {
        let (start, end) = self.words.positions[edge.task.end as usize].entries;
        self.steps.solver().budget.work += u64::from(end - start) / 4;
        for vertex in start..end {
            if self.graph.vertices[vertex as usize].label == Label::whole(category) {
                self.join::<S>(&edge.task, vertex);
            }
        }
    }

    /// Extends the edge with each phrase of the category that starts where it ends.
    #[inline(never)]
    pub fn phrase<S: Shape>(
        &mut self,
        edge: &Edge<S>,
        category: CategoryId,
        controllers: Controllers,
        function: Descend,
    ) {
        let controllers = self.open_controllers(edge, controllers);
        if controllers == 0
            && category < 64
            && self.words.positions[edge.task.end as usize].next.only_gaps >> category & 1 != 0
        {
            return;
        }
        let memo = self.call::<S>(category, edge.task.end, controllers, function);
        self.join_found::<S>(&edge.task, memo);
    }

    /// As [`Chart::phrase`], where a call might lead back to the caller without reading a word. Then
    /// the edge waits, and grows each phrase of the category as it is found.
    #[inline(never)]
    pub fn left_corner<S: Shape>(
        &mut self,
        edge: &Edge<S>,
        category: CategoryId,
        controllers: Controllers,
        function: Descend,
    ) {
        let start = edge.task.end;
        if start > self.graph.memos[edge.task.mother.memo as usize].start {
            return self.phrase(edge, category, controllers, function);
        }
        let controllers = self.open_controllers(edge, controllers);
        let slot = self.slot::<S>(category, start, controllers);
        let memo = match self.graph.memo_index[slot] {
            0 => self.predict(slot, category, start, controllers),
            known => known - 1,
        };
        let waiting = &mut self.graph.memos[memo as usize].waiting;
        self.graph.waiting.push((edge.task, *waiting));
        *waiting = self.graph.waiting.len() as u32 - 1;
        self.join_found::<S>(&edge.task, memo);
    }

    /// Extends the edge with the next word, if it is one of these headwords, which are in order.
    #[inline(never)]
    pub fn literal<S: Shape>(&mut self, edge: &Edge<S>, headwords: &[u32]) {
        self.literal_if(edge, |_, headword| headwords.binary_search(&headword).is_ok());
    }

    /// As [`Chart::literal`], with the headwords that the program lists for the edge's state.
    pub fn any_literal<S: Shape>(&mut self, edge: &Edge<S>) {
        self.literal_if(edge, |program, word| {
            program.states[edge.state() as usize].literals.binary_search(&word).is_ok()
        });
    }

    #[inline]
    fn literal_if<S: Shape>(&mut self, edge: &Edge<S>, is_wanted: impl Fn(&Program, u32) -> bool) {
        let (start, end) = self.words.positions[edge.task.end as usize].arcs;
        for index in start..end {
            let arc = &self.lattice.arcs[index as usize];
            if !arc.analysed && is_wanted(&self.program, arc.headword) {
                self.extend::<S>(&edge.task, Joiner::literal(arc.headword), Below::arc(index), arc.to);
            }
        }
    }

    /// Extends the edge with an `e`.
    #[inline(never)]
    pub fn empty<S: Shape>(&mut self, edge: &Edge<S>) {
        let Task { vertex, mother, .. } = edge.task;
        // A category that is empty only as a gap needs an open controller to start with an `e`.
        if S::GAPS
            && mother.controllers == 0
            && vertex == Below::NOTHING
            && self.program.categories[mother.category as usize].is_gap
        {
            return;
        }
        self.extend::<S>(&edge.task, Joiner::EMPTY, Below::NOTHING, edge.task.end);
    }

    #[inline]
    fn open_controllers<S: Shape>(&self, edge: &Edge<S>, controllers: Controllers) -> u32 {
        let open = u32::from(edge.task.mother.controllers);
        match controllers {
            _ if !S::GAPS || !self.prunes_gaps => MANY,
            Controllers::Irrelevant => MANY,
            Controllers::None if self.obeys_bounds => 0,
            Controllers::One if self.obeys_bounds => 1,
            Controllers::Linked if self.obeys_bounds => open.min(1),
            Controllers::None | Controllers::Linked | Controllers::Same => open,
            Controllers::One | Controllers::OneMore => MANY.min(open + 1),
        }
    }

    #[inline]
    fn slot<S: Shape>(&self, category: CategoryId, start: u32, controllers: u32) -> usize {
        let place = start as usize * self.categories + category as usize;
        if S::GAPS && self.has_gaps { place * (MANY as usize + 1) + controllers as usize } else { place }
    }

    /// The memo of the category, with all its phrases.
    #[inline]
    pub(super) fn call<S: Shape>(
        &mut self,
        category: CategoryId,
        start: u32,
        controllers: u32,
        function: Descend,
    ) -> u32 {
        let slot = self.slot::<S>(category, start, controllers);
        if let Some(memo) = self.graph.memo_index[slot].checked_sub(1) {
            return memo;
        }
        let call = Call { category, floor: self.agenda.len() as u32 };
        let memo = self.predict(slot, category, start, controllers);
        self.depth += 1;
        match self.depth % UNCHECKED {
            0 => crate::deep(|| self.descend(call, function)),
            _ => self.descend(call, function),
        }
        self.depth -= 1;
        memo
    }

    #[inline]
    fn descend(&mut self, call: Call, function: Descend) {
        function(self, call);
        // What is left belongs to the categories that are left-recursive together with this one.
        while let Some(task) = self.agenda.get(call.floor as usize..).and_then(<[_]>::last) {
            let category = task.mother.category;
            (self.code.function)(category)(self, Call { category, ..call });
        }
    }

    /// Starts a memo, and puts the edge with no daughters on the agenda.
    #[inline]
    fn predict(&mut self, slot: usize, category: CategoryId, start: u32, controllers: u32) -> u32 {
        let memo = self.graph.memos.len() as u32;
        self.graph.memos.push(Memo { category, start, found: NONE, waiting: NONE, slot: slot as u32 });
        self.graph.memo_index[slot] = memo + 1;
        if let Some(beginning) = self.steps.beginning(&self.program, category).filter(|_| self.spend(2)) {
            let mother = super::graph::Mother {
                memo,
                category,
                controllers: controllers as u8,
                is_left_recursive: beginning.is_left_recursive,
            };
            self.agenda.push(Task {
                item: beginning.item,
                label: Label::part(beginning.state),
                end: start,
                vertex: Below::NOTHING,
                mother,
            });
        }
        memo
    }
}
