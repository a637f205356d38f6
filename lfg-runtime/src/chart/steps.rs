//! The results of steps, remembered by summary. They hold for every sentence, so the cache outlives one.

use super::screen::Screen;
use crate::program::{CategoryId, Daughter, Program, StateId};
use crate::solver::summary::{Summaries, SummaryId};
use crate::solver::visibility::{Reason, Visibility};
use crate::solver::{Annotation, Mode, Outcome, Solver};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// Marks the label of a whole constituent, which is a category and not a state.
pub(super) const WHOLE: u32 = 1 << 31;
/// Marks a step that is an entry and not a transition.
pub(crate) const ENTRY: u32 = 1 << 31;
/// In place of a step that leaves a fault behind a seal. It gives no analysis, but its result is parsed
/// on, since only that can show whether something reaches in and mends the fault.
pub(super) const DOOMED: u32 = u32::MAX;
/// In place of a daughter's summary: a literal, with its headword, and an `e`.
pub(super) const LITERAL: u32 = 1 << 31;
pub(super) const EMPTY: u32 = u32::MAX;

/// One result of a step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Successor {
    /// Folded lookahead bits: one must be among the next word's, or among those that it can follow.
    pub needs: u64,
    pub summary: SummaryId,
    pub label: u32,
    pub gaps: u32,
    pub step: u32,
    /// The packed choices, doubled; or an index into [`Steps::details`], doubled, plus one.
    pub detail: u32,
}

/// A phrase with no daughters yet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Beginning {
    pub summary: SummaryId,
    pub state: StateId,
    pub is_left_recursive: bool,
}

#[derive(Debug)]
pub(super) struct Steps {
    pub solver: Solver,
    pub summaries: Summaries,
    pub successors: Vec<Successor>,
    /// The number of choices, the choices, the number of ranked marks, the marks; and so on.
    pub details: Vec<u32>,
    /// Why the sealed structures that this sentence reached into were sealed.
    pub touched: Vec<Reason>,
    pub screen: Option<Screen>,
    annotations: &'static [Annotation],
    results: FxHashMap<u64, (u32, u32)>,
    /// The keys of the results that lack successors, because a step touched something.
    spoilt: Vec<u64>,
    beginnings: Vec<Option<Beginning>>,
    verdicts: FxHashMap<SummaryId, Option<u8>>,
}

impl Steps {
    pub fn new(program: &Arc<Program>, annotations: &'static [Annotation], mode: Mode) -> Steps {
        let mut solver = Solver::new(program.clone(), mode);
        solver.visibility = Visibility::new(program);
        Steps {
            summaries: Summaries::default(),
            successors: Vec::new(),
            details: Vec::new(),
            touched: Vec::new(),
            screen: if solver.is_exact() { Screen::new(program) } else { None },
            solver,
            annotations,
            results: FxHashMap::default(),
            spoilt: Vec::new(),
            beginnings: vec![None; program.categories.len()],
            verdicts: FxHashMap::default(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.summaries.bytes()
            + self.successors.capacity() * size_of::<Successor>()
            + self.details.capacity() * 4
            + self.screen.as_ref().map_or(0, Screen::bytes)
            + (self.results.capacity() + self.verdicts.capacity()) * 20
    }

    /// Forgets all results, and gives their memory back.
    pub fn flush(&mut self) {
        (self.summaries, self.successors, self.details, self.results, self.verdicts) = Default::default();
        (self.solver.new_symbols, self.solver.store) = Default::default();
        self.screen.iter_mut().for_each(Screen::flush);
        self.beginnings.fill(None);
        self.touched.clear();
        self.spoilt.clear();
        self.solver.budget.cache_bytes = 0;
    }

    /// Shows what was touched from now on. Gives the summaries that no step may lead to any more, or
    /// `None` if that may be any of them.
    pub fn widen(&mut self) -> Option<Vec<bool>> {
        self.touched.iter().for_each(|&reason| self.solver.visibility.widen(reason));
        let mut contexts: Vec<_> = self.touched.drain(..).map(|reason| reason.context).collect();
        contexts.sort_unstable();
        contexts.dedup();
        self.solver.budget.work += (self.summaries.bytes() / 256 + self.results.len() / 4) as u64;
        let stale = (!self.solver.visibility.is_total).then(|| self.summaries.hiding_from(&contexts))?;
        for key in self.spoilt.drain(..) {
            self.results.remove(&key);
        }
        self.results.retain(|_, &mut (start, end)| {
            self.successors[start as usize..end as usize]
                .iter()
                .all(|successor| !stale[successor.summary as usize])
        });
        self.verdicts.clear();
        self.beginnings.fill(None);
        Some(stale)
    }

    /// `None` for a category without rules.
    #[inline]
    pub fn beginning(&mut self, program: &Program, category: CategoryId) -> Option<Beginning> {
        self.beginnings[category as usize].or_else(|| self.make_beginning(program, category))
    }

    #[cold]
    fn make_beginning(&mut self, program: &Program, id: CategoryId) -> Option<Beginning> {
        let category = &program.categories[id as usize];
        let state = category.start?;
        self.solver.reset();
        // Only a limit can fail here, and then the summary is flushed unused.
        let _ = self.solver.begin().and_then(|()| self.solver.seal());
        let (summary, is_left_recursive) = (self.freeze(program, state), category.left_recursive);
        Some(*self.beginnings[id as usize].insert(Beginning { summary, state, is_left_recursive }))
    }

    /// Whether it is plain at a glance that the constituent cannot join the part.
    #[inline]
    pub fn rules_out(&self, part: SummaryId, daughter: SummaryId) -> bool {
        self.screen.as_ref().is_some_and(|screen| screen.print(part).excludes(screen.print(daughter)))
    }

    /// The successors of part of a constituent, when the daughter joins it.
    #[inline]
    pub fn join(&mut self, program: &Program, part: SummaryId, daughter: u32) -> Range<usize> {
        let key = u64::from(part) << 32 | u64::from(daughter);
        let (start, end) = match self.results.get(&key) {
            Some(&range) => range,
            None => self.work_out(program, key, part, daughter),
        };
        start as usize..end as usize
    }

    #[inline(never)]
    fn work_out(&mut self, program: &Program, key: u64, part: SummaryId, daughter: u32) -> (u32, u32) {
        if self.solver.budget.passed.is_some() {
            return (0, 0);
        }
        let (kind, covers) = match daughter {
            EMPTY => (Daughter::Empty, false),
            LITERAL.. => (Daughter::Literal(daughter - LITERAL), true),
            _ => (
                Daughter::Category(self.summaries.label(daughter) - WHOLE),
                self.summaries.covers_words(daughter),
            ),
        };
        let (state, start) = (self.summaries.label(part), self.successors.len() as u32);
        let touched = self.touched.len();
        let (first, transitions) = (program.states[state as usize].transitions.0, program.transitions(state));
        let skipped = transitions.partition_point(|transition| transition.daughter < kind);
        let matching = transitions[skipped..].iter().take_while(|transition| transition.daughter == kind);
        for (transition, step) in matching.zip(first + skipped as u32..) {
            let is_screened = |screen: &Screen| {
                screen
                    .demand(part, (step - first) as usize, transitions.len())
                    .excludes(screen.print(daughter))
            };
            if transition.covers == Some(!covers)
                || daughter < LITERAL && self.screen.as_ref().is_some_and(is_screened)
            {
                continue;
            }
            self.each_choice(|steps| {
                let Steps { solver, summaries, .. } = steps;
                summaries.thaw(part, &mut solver.store, &mut solver.frame);
                if daughter < LITERAL {
                    summaries.thaw(daughter, &mut solver.store, &mut solver.daughter);
                }
                solver.add_daughter(program, transition, steps.annotations)?;
                solver.settle()?;
                steps.arrive(program, transition.target, step)
            });
        }
        let range = (start, self.successors.len() as u32);
        self.results.insert(key, range);
        self.spoilt.extend((self.touched.len() > touched).then_some(key));
        range
    }

    /// Makes an attempt for each combination of the choices that it meets.
    pub fn each_choice(&mut self, mut attempt: impl FnMut(&mut Steps) -> Outcome) {
        self.solver.choices.begin();
        loop {
            self.solver.reset();
            if attempt(self).is_ok() && self.solver.is_exact() {
                self.touched.append(&mut self.solver.touched);
            }
            self.solver.budget.cache_bytes = self.bytes();
            if self.solver.spend(4).is_err() || !self.solver.choices.advance() {
                return;
            }
        }
    }

    /// Records the solver's frame as a part that can go on, as a whole constituent, or as both.
    fn arrive(&mut self, program: &Program, id: StateId, mut step: u32) -> Outcome {
        let state = &program.states[id as usize];
        if state.transitions.0 < state.transitions.1 {
            let mut needs = u64::from(state.empty) << ((program.categories.len() + 1) % 64);
            state.wanted.iter().for_each(|wanted| needs |= 1 << (wanted.category % 64));
            needs |= u64::from(!state.literals.is_empty()) << (program.categories.len() % 64);
            let Some(part) = self.record(program, id, needs, step)? else { return Ok(()) };
            if state.completes.is_empty() {
                return Ok(());
            }
            self.solver.clear_structures();
            self.summaries.thaw(part.summary, &mut self.solver.store, &mut self.solver.frame);
            step = part.step;
        }
        self.complete(program, state.category, step)
    }

    pub fn complete(&mut self, program: &Program, category: CategoryId, step: u32) -> Outcome {
        self.solver.end(program, category)?;
        self.record(program, WHOLE | category, 1 << (category % 64), step).map(drop)
    }

    /// `None` if the step reached into a sealed structure, and so has no result to trust.
    fn record(&mut self, program: &Program, label: u32, needs: u64, step: u32) -> Outcome<Option<Successor>> {
        self.solver.seal()?;
        if !self.solver.touched.is_empty() && self.solver.is_exact() {
            return Ok(None);
        }
        let is_doomed = self.solver.is_exact() && std::mem::take(&mut self.solver.frame.doubts) > 0;
        let step = if is_doomed { DOOMED } else { step };
        let (gaps, detail) = (self.solver.frame.open.gaps.len() as u32, self.detail());
        let summary = self.freeze(program, label);
        self.successors.push(Successor { needs, summary, label, gaps, step, detail });
        Ok(self.successors.last().copied())
    }

    fn freeze(&mut self, program: &Program, label: u32) -> SummaryId {
        let summary = self.solver.freeze(label, &mut self.summaries);
        if let Some(screen) = &mut self.screen {
            screen.note(program, &mut self.solver, summary, (label & WHOLE == 0).then_some(label));
        }
        summary
    }

    fn detail(&mut self) -> u32 {
        let Solver { choices, marks, program, .. } = &mut self.solver;
        marks.retain(|&mark| program.marks[mark as usize].rank.is_some());
        if let Some(packed) = choices.packed().filter(|_| marks.is_empty()) {
            return packed << 1;
        }
        let index = self.details.len() as u32;
        self.details.push(choices.listed().len() as u32);
        self.details.extend(choices.listed());
        self.details.push(marks.len() as u32);
        self.details.extend_from_slice(marks);
        index << 1 | 1
    }

    /// The weight of the constituent's faults as a root, if that is tolerable.
    #[inline]
    pub fn verdict(&mut self, whole: SummaryId) -> Option<u8> {
        self.verdicts.get(&whole).copied().unwrap_or_else(|| self.judge(whole))
    }

    #[inline(never)]
    fn judge(&mut self, whole: SummaryId) -> Option<u8> {
        self.solver.reset();
        self.summaries.thaw(whole, &mut self.solver.store, &mut self.solver.frame);
        let weight = self.solver.accept().ok();
        if weight.is_some() && self.solver.is_exact() {
            self.touched.append(&mut self.solver.touched);
        }
        *self.verdicts.entry(whole).or_insert(weight.filter(|&weight| weight <= self.solver.tolerance()))
    }
}
