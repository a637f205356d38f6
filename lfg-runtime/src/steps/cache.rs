//! The steps of the chart: what a word is, and what a daughter makes of a part.

use super::code::Blocks;
use super::detail::Detail;
use super::endings::{Ending, Endings, Sequel};
use super::ids::{Item, Joiner, Label, Step};
use super::items::{Items, Labelled};
use super::repeats::{Problem, Repeats};
use super::screen::Screen;
use super::valency::Valency;
use crate::Shortcuts;
use crate::program::{
    Block, CategoryId, Daughter, Origin, Program, Schema, SchemaKind, StateId, Symbol, Transition,
};
use crate::solver::summary::Summary;
use crate::solver::visibility::{Aspect, Reason};
use crate::solver::{Failure, Goal, Outcome, Purpose, Schemata, Solver};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;

/// One result of a step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Successor {
    /// Folded lookahead bits: one must be among the next word's, or among those that it can follow.
    pub needs: u64,
    pub item: Item,
    pub label: Label,
    pub gaps: u32,
    pub step: Step,
    pub detail: Detail,
}

/// A phrase with no daughters yet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Beginning {
    pub item: Item,
    pub state: StateId,
    pub is_left_recursive: bool,
}

#[derive(Debug)]
pub(crate) struct Steps {
    pub endings: Endings,
    pub successors: Vec<Successor>,
    /// The most attempts that one step may make before it counts as crowded.
    pub crowd: usize,
    pub misses: u64,
    /// The step that took the most work, how much, and the uncertain path that forked in it.
    pub costliest: (u64, Option<Step>, Option<u32>),
    blocks: Blocks,
    screen: Option<Screen>,
    items: Items,
    /// Ranges of successors, for the solver's present purpose and for the other.
    results: FxHashMap<u64, (u32, u32)>,
    other_results: FxHashMap<u64, (u32, u32)>,
    /// The keys of the results that lack successors, because a step breached a guard.
    incomplete: Vec<u64>,
    /// Those of this sentence.
    repeats: Repeats,
    beginnings: Vec<Option<Beginning>>,
    /// For factoring, the entries of a headword for one category as one block.
    homographs: FxHashMap<(u32, bool, CategoryId), Arc<Block>>,
    buffer: Vec<Ending>,
}

impl Steps {
    pub fn new(solver: Solver, blocks: Blocks) -> Steps {
        let is_screened = solver.is_exact() && solver.shortcuts.contains(Shortcuts::SCREEN);
        Steps {
            screen: if is_screened { Screen::new(&solver.program) } else { None },
            beginnings: vec![None; solver.program.categories.len()],
            endings: Endings::new(solver),
            successors: Vec::new(),
            crowd: usize::MAX,
            misses: 0,
            costliest: (0, None, None),
            blocks,
            items: Items::default(),
            results: FxHashMap::default(),
            other_results: FxHashMap::default(),
            incomplete: Vec::new(),
            repeats: Repeats::default(),
            homographs: FxHashMap::default(),
            buffer: Vec::new(),
        }
    }

    #[inline]
    pub fn solver(&mut self) -> &mut Solver {
        &mut self.endings.solver
    }

    pub fn is_screened(&self) -> bool {
        self.screen.is_some()
    }

    pub fn summary(&self, item: Item) -> Summary {
        self.items[item].summary
    }

    #[inline]
    pub fn needs(&self, item: Item) -> u64 {
        self.items[item].needs
    }

    fn count_bytes(&mut self) {
        self.endings.other_bytes = self.successors.capacity() * size_of::<Successor>()
            + self.screen.as_ref().map_or(0, Screen::bytes)
            + (self.results.capacity() + self.other_results.capacity()) * 20
            + self.items.bytes()
            + self.repeats.bytes()
            + self.homographs.len() * 1024;
    }

    /// Changes between trying each disjunct at once and putting disjunctions off.
    pub fn set_purpose(&mut self, purpose: Purpose) {
        if std::mem::replace(&mut self.solver().purpose, purpose) != purpose {
            std::mem::swap(&mut self.results, &mut self.other_results);
        }
    }

    /// Few problems come again in a later sentence without their results being known.
    pub fn begin_sentence(&mut self) {
        (self.misses, self.endings.attempts) = (0, 0);
        self.repeats.clear();
    }

    /// Forgets all results, and gives their memory back.
    pub fn flush(&mut self) {
        (self.endings.summaries, self.endings.details, self.endings.breaches) = Default::default();
        (self.successors, self.items, self.homographs) = Default::default();
        (self.results, self.other_results, self.incomplete, self.repeats) = Default::default();
        self.endings.forget_sequels();
        self.screen.iter_mut().for_each(Screen::flush);
        self.beginnings.fill(None);
        (self.endings.other_bytes, self.solver().budget.cache_bytes) = (0, 0);
    }

    /// Shows from now on what the breaches needed. Gives the items that no step may lead to any more,
    /// or `None` if that may be any of them, and the cache must be flushed.
    pub fn widen(&mut self) -> Option<Vec<bool>> {
        let (endings, mut contexts, mut is_new, mut is_local) = (&mut self.endings, Vec::new(), false, true);
        let visibility = &mut endings.solver.visibility;
        debug_assert!(!visibility.is_total, "without sealing there are no guards to breach");
        for reason in endings.breaches.drain(..) {
            let context = reason.context();
            is_new |= visibility.widen(reason);
            is_local &= !matches!(reason, Reason::Aspect(_, Aspect::HOLDERS));
            contexts.extend(Some(visibility.base(context)).filter(|base| !contexts.contains(base)));
        }
        // Each round must show more, or there would be no end to them.
        visibility.is_total |= !is_new;
        endings.solver.budget.work += (endings.summaries.bytes() / 256 + self.results.len() / 4) as u64;
        let guarded = (is_local && !visibility.is_total)
            .then(|| endings.summaries.guarded_in(&contexts, visibility))?;
        let stale: Vec<bool> = self.items.iter().map(|item| guarded[item.summary.index()]).collect();
        for results in [&mut self.results, &mut self.other_results] {
            self.incomplete.iter().for_each(|key| _ = results.remove(key));
            if stale.contains(&true) {
                results.retain(|_, &mut (start, end)| {
                    self.successors[start as usize..end as usize]
                        .iter()
                        .all(|successor| !stale[successor.item.0 as usize])
                });
            }
        }
        (self.incomplete, self.repeats) = Default::default();
        endings.forget_sequels();
        Some(stale)
    }

    /// `None` for a category without rules.
    #[inline]
    pub fn beginning(&mut self, program: &Program, category: CategoryId) -> Option<Beginning> {
        self.beginnings[category as usize].or_else(|| self.make_beginning(program, category))
    }

    #[cold]
    fn make_beginning(&mut self, program: &Program, id: CategoryId) -> Option<Beginning> {
        let (category, mut endings) = (&program.categories[id as usize], Vec::new());
        let state = category.start?;
        self.endings.room = self.crowd;
        self.endings.run(Goal::OPEN, None, &mut endings, |solver, _| solver.begin::<true>(None));
        let item = self.item(program, Label::part(state), endings.first()?.summary);
        Some(*self.beginnings[id as usize].insert(Beginning {
            item,
            state,
            is_left_recursive: category.left_recursive,
        }))
    }

    fn item(&mut self, program: &Program, label: Label, summary: Summary) -> Item {
        self.items.intern(label, summary, || {
            if let Some(screen) = &mut self.screen {
                let Endings { solver, summaries, .. } = &mut self.endings;
                solver.reset();
                solver.thaw(summaries, summary, false);
                screen.note(program, solver, (!label.is_whole()).then(|| label.state()));
            }
            let Endings { solver, summaries, .. } = &self.endings;
            let has_valency = solver.is_exact() && solver.shortcuts.contains(Shortcuts::VALENCY);
            let valency = match has_valency && !program.functions.is_empty() {
                true => Valency::of(summary, summaries, solver),
                false => Valency::ANY,
            };
            let needs = match label.is_whole() {
                true => 1 << (label.category() % 64),
                false => valency.needs(program, label.state()),
            };
            Labelled { label, summary, valency, needs }
        })
    }

    /// The test of whether it is plain at a glance that a constituent cannot join the part.
    #[inline(always)]
    pub fn screen_of(&self, part: Item) -> Option<impl Fn(Item) -> bool> {
        let screen = self.screen.as_ref()?;
        let demand = screen.print(part);
        Some(
            #[inline(always)]
            move |daughter| demand.excludes(screen.print(daughter)),
        )
    }

    /// The successors of part of a constituent, when the daughter joins it.
    #[inline]
    pub fn join(&mut self, program: &Program, part: Item, daughter: Joiner) -> Range<usize> {
        let (start, end) = match self.results.get(&daughter.key(part)) {
            Some(&range) => range,
            None => self.remember(daughter.key(part), |steps| steps.join_anew(program, part, daughter)),
        };
        start as usize..end as usize
    }

    /// The ways to take a constituent as the root.
    #[inline]
    pub fn accept(&mut self, whole: Item) -> Range<usize> {
        // No daughter ever joins a whole constituent, so the key is free.
        let key = Joiner::EMPTY.key(whole);
        let (start, end) = match self.results.get(&key) {
            Some(&range) => range,
            None => self.remember(key, |steps| steps.accept_anew(whole)),
        };
        start as usize..end as usize
    }

    #[inline(never)]
    fn remember(&mut self, key: u64, work_out: impl FnOnce(&mut Steps)) -> (u32, u32) {
        let (start, incomplete) = (self.successors.len() as u32, self.endings.incomplete);
        if self.solver().budget.passed.is_none() {
            (self.misses, self.endings.room) = (self.misses + 1, self.crowd);
            work_out(self);
        }
        let range = (start, self.successors.len() as u32);
        if self.solver().budget.passed.is_none() && self.solver().shortcuts.contains(Shortcuts::CACHE) {
            self.results.insert(key, range);
            self.incomplete.extend((self.endings.incomplete > incomplete).then_some(key));
        }
        self.count_bytes();
        range
    }

    /// Runs a step, and notes it if it is the costliest so far.
    fn costed(&mut self, step: Step, run: impl FnOnce(&mut Steps)) {
        let budget = &mut self.solver().budget;
        let before = (budget.work, budget.route = None).0;
        run(self);
        let budget = &self.endings.solver.budget;
        if budget.work - before > self.costliest.0 {
            self.costliest = (budget.work - before, Some(step), budget.route);
        }
    }

    fn accept_anew(&mut self, whole: Item) {
        let Labelled { label, summary, .. } = self.items[whole];
        let first = Ending { summary, detail: Detail::default(), is_doomed: false };
        self.costed(Step::ROOT, |steps| {
            steps.endings.follow(first, Sequel::Accept, |_, Ending { detail, is_doomed, .. }| {
                steps.successors.extend((!is_doomed).then_some(Successor {
                    needs: 0,
                    item: whole,
                    label,
                    gaps: 0,
                    step: Step::ROOT,
                    detail,
                }));
            });
        });
    }

    fn join_anew(&mut self, program: &Program, part: Item, daughter: Joiner) {
        let (own, other) = (self.items[part], daughter.item().map(|item| self.items[item]));
        let (kind, covers) = match (other, daughter.headword()) {
            (Some(Labelled { label, summary, .. }), _) => {
                (Daughter::Category(label.category()), self.endings.summaries.head(summary).covering > 0)
            }
            (_, Some(headword)) => (Daughter::Literal(headword), true),
            _ => (Daughter::Empty, false),
        };
        let (state, valency) = (own.label.state(), other.map_or(Valency::ANY, |other| other.valency));
        let (first, transitions) = (program.states[state as usize].transitions.0, program.transitions(state));
        let skipped = transitions.partition_point(|transition| transition.daughter < kind);
        let matching = transitions[skipped..].iter().take_while(|transition| transition.daughter == kind);
        for (transition, index) in matching.zip(skipped..) {
            let is_screened = |(screen, item): (&Screen, Item)| {
                screen.demand(part, index, transitions.len()).excludes(screen.print(item))
            };
            if transition.covers != Some(!covers)
                && own.valency.admits(transition, valency)
                && !self.screen.as_ref().zip(daughter.item()).is_some_and(is_screened)
            {
                let id = first + index as u32;
                self.costed(Step::daughter(id), |steps| {
                    steps.add_daughter(program, part, id, daughter.item(), None)
                });
            }
        }
    }

    /// Adds the successors by one transition, whose first choices may be held fixed.
    pub fn add_daughter(
        &mut self,
        program: &Program,
        part: Item,
        id: u32,
        daughter: Option<Item>,
        fixed: Option<&[(u32, u32)]>,
    ) {
        let (transition, mut endings) = (&program.transitions[id as usize], std::mem::take(&mut self.buffer));
        let (part, daughter) = (self.summary(part), daughter.map(|item| self.summary(item)));
        let may_repeat = fixed.is_none() && Repeats::pay(self.solver());
        let problem = may_repeat
            .then(|| Problem::new(program, &self.endings.solver, transition, (part, daughter)))
            .flatten();
        if let Some(summary) =
            daughter.filter(|&daughter| self.is_handed_up(program, part, transition, daughter))
        {
            self.solver().odometer.begin(&[]);
            endings.push(Ending { summary, detail: Detail::default(), is_doomed: false });
        } else if let Some(known) = problem.and_then(|problem| self.repeats.get(&problem)) {
            endings.extend_from_slice(known);
            self.endings.solver.budget.work += 1 + known.len() as u64;
        } else {
            let incomplete = self.endings.incomplete;
            let schemata = self.endings.solver.schemata(
                program,
                self.blocks.annotation(transition.annotation),
                transition.annotation,
            );
            let goal = self.solver().goal(program.states[transition.target as usize].outlook);
            self.endings.run(goal, fixed.or(Some(&[])), &mut endings, |solver, summaries| {
                solver.thaw(summaries, part, false);
                daughter.into_iter().for_each(|daughter| solver.thaw(summaries, daughter, true));
                if solver.faults > solver.tolerance() {
                    Err(Failure)
                } else {
                    solver.add_daughter::<true>(program, transition, schemata)
                }
            });
            let is_whole = self.endings.incomplete == incomplete && self.solver().budget.passed.is_none();
            problem
                .filter(|_| is_whole)
                .into_iter()
                .for_each(|problem| self.repeats.insert(problem, &endings));
        }
        let state = &program.states[transition.target as usize];
        let first_free = self.solver().odometer.first_free;
        if state.transitions.0 < state.transitions.1 {
            let label = Label::part(transition.target);
            endings.iter().for_each(|&ending| self.record(program, label, Step::daughter(id), ending));
        }
        if !state.completes.is_empty() {
            self.complete(program, state.category, Step::daughter(id), &mut endings);
        }
        endings.clear();
        (self.buffer, self.solver().odometer.first_free) = (endings, first_free);
    }

    /// Whether the daughter is the first, and a head of which nothing else is said.
    fn is_handed_up(
        &self,
        program: &Program,
        part: Summary,
        transition: &Transition,
        daughter: Summary,
    ) -> bool {
        let (category, head) =
            (program.states[transition.target as usize].category, self.endings.summaries.head(daughter));
        transition.is_head
            && self.endings.solver.shortcuts.contains(Shortcuts::RELABELLING)
            && program.annotations[transition.annotation as usize].len() == 1
            && self.beginnings[category as usize]
                .is_some_and(|beginning| self.summary(beginning.item) == part)
            && !head.is_partial()
            && program.categories[category as usize].cycle.is_none()
            && !transition.awaits_controller
            && (head.gaps == 0 || !transition.bounding)
    }

    /// Adds the readings of a word as the category. Its first choice is that of an entry, if it has several.
    pub fn add_word(
        &mut self,
        program: &Program,
        word: (u32, bool, CategoryId),
        stem: Symbol,
        fixed: &[(u32, u32)],
    ) {
        let ((headword, analysed, category), blocks, mut endings) = (word, self.blocks, Vec::new());
        let together = (self.solver().purpose == Purpose::Factor).then(|| {
            let block = self.homographs.entry(word).or_insert_with(|| {
                let kind = SchemaKind::Choose(
                    program
                        .lexicon
                        .homographs(headword, analysed, category)
                        .map(|entry| program.entry_schemata(entry))
                        .collect(),
                );
                Arc::new(Block::new(program, &[Schema { kind, origin: Origin::default() }]))
            });
            block.clone()
        });
        (self.solver().stem, self.endings.room) = (stem, self.crowd);
        self.costed(Step::word(category), |steps| {
            steps.endings.run(Goal::OPEN, Some(fixed), &mut endings, |solver, _| {
                solver.begin::<true>(None)?;
                if let Some(block) = &together {
                    return solver.add_entry::<true>(program, category, Schemata::Interpreted(block));
                }
                let entry =
                    &program.lexicon.entries[program
                        .lexicon
                        .choose(headword, analysed, category, |count| solver.choose(count))
                        as usize];
                solver.own_name = entry.name;
                solver.add_entry::<true>(
                    program,
                    category,
                    solver.schemata(program, blocks.frame(entry.frame), program.frame_block(entry.frame)),
                )
            });
        });
        // A near miss is about the sentence, and not about disjuncts of one entry that contradict each other.
        let is_sound = |ending: &Ending| self.endings.summaries.head(ending.summary).faults == 0;
        if !self.endings.solver.is_exact() && endings.iter().any(is_sound) {
            endings.retain(is_sound);
        }
        let first_free = self.solver().odometer.first_free;
        self.complete(program, category, Step::word(category), &mut endings);
        self.solver().odometer.first_free = first_free;
        self.count_bytes();
    }

    fn complete(&mut self, program: &Program, category: CategoryId, step: Step, endings: &mut Vec<Ending>) {
        let parts = endings.len();
        for index in 0..parts {
            self.endings.follow(endings[index], Sequel::End(category), |_, whole| endings.push(whole));
        }
        endings[parts..].iter().for_each(|&whole| self.record(program, Label::whole(category), step, whole));
    }

    fn record(&mut self, program: &Program, label: Label, step: Step, ending: Ending) {
        let (item, gaps) =
            (self.item(program, label, ending.summary), self.endings.summaries.head(ending.summary).gaps);
        let step = if ending.is_doomed { Step::DOOMED } else { step };
        let needs = self.needs(item);
        self.successors.extend((needs != 0).then_some(Successor {
            needs,
            item,
            label,
            gaps,
            step,
            detail: ending.detail,
        }));
    }

    /// How many solutions a description has that is whole. It is loaded again whenever a guess was wrong.
    pub fn count_solutions(&mut self, mut load: impl FnMut(&mut Solver) -> Outcome) -> Outcome<u128> {
        loop {
            let mut endings = Vec::new();
            self.endings.run(Goal::Root, None, &mut endings, |solver, _| load(solver));
            self.solver().spend(0)?;
            if self.endings.breaches.is_empty() {
                let ways = endings
                    .iter()
                    .filter(|ending| !ending.is_doomed)
                    .map(|ending| self.endings.details.ways(ending.detail));
                return Ok(ways.fold(0, u128::saturating_add));
            } else if self.widen().is_none() {
                self.flush();
            }
        }
    }
}
