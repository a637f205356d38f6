//! Specialises the grammar to the input, from the root down: an Earley chart whose goals are a category
//! at a node of the input. It does not yet ask whether the facts add up.

use super::budget::Budget;
use super::constraints::Bindings;
use super::domains::{self, Controlled, Domain, Open, Taken};
use super::evaluate::{Control, Controller, Evaluator, Site};
use super::input::Val;
use super::leaves::{Leaves, Models, Order, Position, Role};
use super::outside::{Frame, Kind};
use super::paths::Found;
use super::ranking::Costs;
use super::skeleton::{Effect, Setting, Skeleton, Source, Step};
use super::table::{NONE, Table};
use crate::program::{CategoryId, Daughter, Program, Schema, StateId, Transition};
use crate::{Limit, LimitError};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// How deep a daughter is told of its `↑`. More would only make more goals.
const HANDED_DOWN: usize = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Goal {
    category: CategoryId,
    up: Val,
    at: Position,
    /// The number of its open controllers.
    open: u32,
    /// What is known of `↑`, if that is outside the input.
    context: u32,
}

/// A constituent, whole or in part.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Vertex {
    goal: u32,
    /// `NONE` when it is whole.
    state: StateId,
    context: u32,
    at: Position,
    taken: Taken,
    covers: bool,
}

/// What few constituents have.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Context {
    frame: Frame,
    domains: Vec<Domain>,
    /// The categories of one cycle that cover the same words.
    same_span: Vec<CategoryId>,
}

/// One way for an annotation or entry to hold.
#[derive(Clone, PartialEq)]
struct Way {
    effect: u32,
    down: Option<Val>,
    stem: Option<Val>,
    frame: Frame,
    controls: Vec<Control>,
}

/// A part of a constituent with its next annotation done, to which only the daughter remains to be added.
#[derive(Clone, Copy)]
struct Waiter {
    left: u32,
    so_far: Vertex,
    transition: u32,
    effect: u32,
    own: Option<Controller>,
}

pub(super) struct Chart<'a> {
    program: &'a Program,
    pub evaluator: Evaluator<'a>,
    order: Order<'a>,
    models: &'a Models,
    leaves: &'a mut Leaves,
    costs: &'a mut Costs,
    budget: &'a mut Budget,
    /// How deep structures outside the input are remembered.
    depth: usize,
    skeleton: Skeleton,
    goals: Table<Goal>,
    vertices: Table<Vertex>,
    contexts: Table<Context>,
    opens: Table<Vec<Open>>,
    ways: Vec<Way>,
    /// By annotation, `↑`, context, and whether there is a daughter and an open controller.
    annotated: FxHashMap<(u32, Val, u32, u8), Range<u32>>,
    /// The latest whole constituent and the latest waiter of each goal. Each item names the one before.
    latest: Vec<[u32; 2]>,
    wholes: Vec<(u32, u32)>,
    waiters: Vec<(Waiter, u32)>,
}

impl<'a> Chart<'a> {
    pub fn new(
        evaluator: Evaluator<'a>,
        (order, models, leaves): (Order<'a>, &'a Models, &'a mut Leaves),
        costs: &'a mut Costs,
        budget: &'a mut Budget,
        depth: usize,
    ) -> Self {
        let size = (16 * evaluator.paths.input.nodes.len()).min(1 << 12);
        let mut chart = Chart {
            program: evaluator.paths.program,
            evaluator,
            order,
            models,
            leaves,
            costs,
            budget,
            depth,
            skeleton: Skeleton {
                steps: Vec::with_capacity(size),
                effects: Vec::with_capacity(size),
                facts: Vec::with_capacity(2 * size),
                ..Skeleton::default()
            },
            goals: Table::with_capacity(size),
            vertices: Table::with_capacity(size),
            contexts: Table::default(),
            opens: Table::default(),
            ways: Vec::with_capacity(size),
            annotated: FxHashMap::with_capacity_and_hasher(size, Default::default()),
            latest: Vec::with_capacity(size),
            wholes: Vec::with_capacity(size),
            waiters: Vec::with_capacity(size),
        };
        chart.contexts.insert(Context::default());
        chart.opens.insert(Vec::new());
        chart
    }

    pub fn run(&mut self, starts: impl Iterator<Item = CategoryId>) -> Result<Skeleton, LimitError> {
        let up = self.evaluator.paths.input.root;
        let goal = |category| self.goal(Goal { category, up, at: Position::default(), open: 0, context: 0 });
        let goals = starts.map(goal).collect::<Result<Vec<u32>, _>>()?;
        let end = Position { word: 0, leaf: self.order.guide.map_or(0, <[_]>::len) as u32 };
        let mut next = 0;
        while let Some(&vertex) = self.vertices.all.get(next as usize) {
            if vertex.state != NONE {
                self.extend(next, vertex)?;
            } else {
                self.finish(next, vertex)?;
                self.skeleton
                    .roots
                    .extend((goals.contains(&vertex.goal) && vertex.at == end).then_some(next));
            }
            next += 1;
        }
        let (mut skeleton, paths) = (std::mem::take(&mut self.skeleton), &mut self.evaluator.paths);
        skeleton.vertices = self.vertices.all.len();
        skeleton.claims = std::mem::take(&mut paths.claims.all);
        skeleton.singled_out = std::mem::take(&mut paths.singled_out);
        Ok(skeleton)
    }

    pub fn has_outers(&self) -> bool {
        self.ways.iter().any(|way| !way.frame.store.0.is_empty())
    }

    fn goal(&mut self, goal: Goal) -> Result<u32, LimitError> {
        let (id, is_new) = self.goals.insert(goal);
        if is_new {
            self.budget.keep(size_of::<Goal>() + size_of::<Vertex>())?;
            self.latest.push([NONE; 2]);
            let category = &self.program.categories[goal.category as usize];
            if let Some(state) = category.start {
                self.vertices.insert(Vertex {
                    goal: id,
                    state,
                    context: goal.context,
                    at: goal.at,
                    taken: 0,
                    covers: false,
                });
            }
            if category.has_entries {
                self.entries(id, goal)?;
            }
        }
        Ok(id)
    }

    fn context(&mut self, context: Context) -> Result<u32, LimitError> {
        if context.frame.is_empty() && context.domains.is_empty() && context.same_span.is_empty() {
            return Ok(0);
        }
        let size = size_of::<Context>() + 12 * context.frame.locals.len() + 128 * context.frame.store.0.len();
        let (id, is_new) = self.contexts.insert(context);
        if is_new { self.budget.keep(size) } else { self.budget.spend(size / 8) }.map(|()| id)
    }

    /// The context with which a goal starts, or a whole constituent ends, whose `↑` is this value of a frame.
    fn own_frame(&self, frame: &Frame, up: Option<Val>, depth: usize) -> Frame {
        match up {
            Some(_) => Frame { up, ..Frame::default() }.tidy(&frame.store, self.evaluator.paths.index, depth),
            None => Frame::default(),
        }
    }

    /// Appends the ways for schemata to hold.
    fn evaluate(
        &mut self,
        schemata: &'a [Schema],
        (up, stem, context): (Val, Option<Val>, u32),
        site: Site,
    ) -> Result<Range<u32>, LimitError> {
        let Chart { program, evaluator, skeleton, ways, costs, budget, contexts, depth, .. } = self;
        let (first, before) = (ways.len(), &contexts[context].frame);
        evaluator.each_way(schemata, (up, stem, before), site, budget, &mut |run| {
            let Some(cost) = costs.of_marks(program, run.marks.iter().copied()) else { return 0 };
            let (Bindings { down, stem, locals, .. }, store) = (&run.bindings, &run.paths.store);
            let [down, stem] = [down, stem].map(|value| value.map(|value| store.find(value)));
            let outer = down.filter(|down| site.has_daughter && matches!(down, Val::Outer(_)));
            let locals = if site.is_entry { &[][..] } else { locals };
            let frame = Frame { up: before.up, down: outer, locals: locals.to_vec(), ..Frame::default() };
            let frame = if frame.is_empty() { frame } else { frame.tidy(store, run.paths.index, *depth) };
            let down = outer.map(|_| Val::Outer(0)).or(down);
            let is_same = |way: &Way| {
                (way.down, way.stem, skeleton.effects[way.effect as usize].cost) == (down, stem, cost)
                    && (skeleton.facts(way.effect), &way.frame, &way.controls)
                        == (&run.paths.facts[..], &frame, &run.controls)
            };
            if ways[first..].iter().rev().take(16).any(is_same) {
                return 0;
            }
            let (effect, start) = (skeleton.effects.len() as u32, skeleton.facts.len() as u32);
            skeleton.facts.extend(&run.paths.facts);
            skeleton.effects.push(Effect { facts: start..skeleton.facts.len() as u32, cost });
            let size =
                size_of::<Way>() + 4 * run.paths.facts.len() + 12 * locals.len() + 128 * frame.store.0.len();
            ways.push(Way { effect, down, stem, frame, controls: run.controls.clone() });
            size
        })?;
        Ok(first as u32..ways.len() as u32)
    }

    fn extend(&mut self, id: u32, vertex: Vertex) -> Result<(), LimitError> {
        let (program, index, goal) = (self.program, self.evaluator.paths.index, self.goals[vertex.goal]);
        let left =
            if program.categories[goal.category as usize].start == Some(vertex.state) { NONE } else { id };
        let (first, end) = program.states[vertex.state as usize].transitions;
        self.budget.spend((end - first) as usize)?;
        let has_domains = !self.contexts[vertex.context].domains.is_empty();
        for number in first..end {
            let transition = &program.transitions[number as usize];
            let daughter =
                if let Daughter::Category(category) = transition.daughter { Some(category) } else { None };
            let in_domain = (goal.open != 0 || has_domains || transition.awaits_controller)
                && daughter.is_some_and(|daughter| index.holds_gap[daughter as usize]);
            let key = (
                transition.annotation,
                goal.up,
                vertex.context,
                u8::from(daughter.is_some()) + u8::from(in_domain) + 4 * u8::from(goal.open != 0),
            );
            let ways = match self.annotated.get(&key) {
                Some(ways) => ways.clone(),
                None => {
                    let (annotation, is_controlled) = (transition.annotation as usize, goal.open != 0);
                    let site = Site {
                        has_daughter: daughter.is_some(),
                        is_entry: false,
                        in_domain,
                        is_controlled,
                        is_tied_by_member: index.tied_by_member[annotation],
                    };
                    let ways =
                        self.evaluate(&index.annotations[annotation], (goal.up, None, vertex.context), site)?;
                    self.budget.keep(32)?;
                    self.annotated.insert(key, ways.clone());
                    ways
                }
            };
            for way in ways {
                let Way { effect, down, ref frame, ref controls, .. } = self.ways[way as usize];
                let waiter = Waiter { left, so_far: vertex, transition: number, effect, own: None };
                if vertex.context == 0
                    && frame.is_empty()
                    && controls.is_empty()
                    && !transition.awaits_controller
                {
                    self.add_daughter(waiter, down)?;
                    continue;
                }
                let (live, before) =
                    (&program.states[transition.target as usize].live, &self.contexts[vertex.context]);
                let locals = frame.locals.iter().copied().filter(|local| live.contains(&local.0)).collect();
                let frame = Frame { up: frame.up, down: frame.down, locals, ..Frame::default() }.tidy(
                    &frame.store,
                    index,
                    self.depth,
                );
                let (same_span, domains) = (before.same_span.clone(), before.domains.clone());
                let control = Controlled { taken: vertex.taken, domains, own: None };
                for Controlled { taken, domains, own } in
                    control.after(controls, &self.opens[goal.open], Some(transition))
                {
                    self.budget.spend(16)?;
                    let context = self.context(Context {
                        frame: frame.clone(),
                        domains,
                        same_span: same_span.clone(),
                    })?;
                    self.add_daughter(
                        Waiter { so_far: Vertex { context, taken, ..vertex }, own, ..waiter },
                        down,
                    )?;
                }
            }
        }
        Ok(())
    }

    fn add_daughter(&mut self, waiter: Waiter, down: Option<Val>) -> Result<(), LimitError> {
        let (program, so_far) = (self.program, waiter.so_far);
        let transition = &program.transitions[waiter.transition as usize];
        let category = match transition.daughter {
            Daughter::Category(category) => category,
            Daughter::Empty => return self.advance(&waiter, so_far, NONE, NONE),
            Daughter::Literal(headword) => {
                let text = program.vocabulary.headwords.get(headword);
                let context =
                    self.context(Context { same_span: Vec::new(), ..self.contexts[so_far.context].clone() })?;
                let next = self.leaves_after(so_far.at, (text, text), false)?;
                return next.into_iter().flatten().try_for_each(|(leaf, at)| {
                    self.advance(&waiter, Vertex { at, context, covers: true, ..so_far }, NONE, leaf)
                });
            }
        };
        let (outer, holds_gap) =
            (self.goals[so_far.goal].open, self.evaluator.paths.index.holds_gap[category as usize]);
        let open = match waiter.own {
            Some(_) if !holds_gap => return Ok(()),
            None if outer == 0 || transition.bounding || !holds_gap => 0,
            None if so_far.taken == 0 => outer,
            own => {
                let inherited =
                    domains::untaken(&self.opens[outer], so_far.taken).filter(|_| !transition.bounding);
                let open = domains::inside(inherited.map(|open| open.1).collect(), own);
                if open.len() > Taken::BITS as usize {
                    return Err(self.budget.limits.passed(Limit::Work));
                }
                self.opens.number(open)
            }
        };
        let frame = &self.contexts[so_far.context].frame;
        let frame = self.own_frame(frame, frame.down, self.depth.min(HANDED_DOWN));
        let context = self.context(Context { frame, ..Context::default() })?;
        let goal =
            self.goal(Goal { category, up: down.unwrap_or(Val::Void), at: so_far.at, open, context })?;
        let [mut whole, earlier] = self.latest[goal as usize];
        self.budget.keep(size_of::<Waiter>())?;
        self.latest[goal as usize][1] = self.waiters.len() as u32;
        self.waiters.push((waiter, earlier));
        while let Some(&(right, before)) = self.wholes.get(whole as usize) {
            self.adopt(&waiter, right)?;
            whole = before;
        }
        Ok(())
    }

    /// Hands a whole constituent to those that wait for it.
    fn finish(&mut self, id: u32, vertex: Vertex) -> Result<(), LimitError> {
        let [earlier, mut waiter] = self.latest[vertex.goal as usize];
        self.latest[vertex.goal as usize][0] = self.wholes.len() as u32;
        self.wholes.push((id, earlier));
        while let Some(&(mother, before)) = self.waiters.get(waiter as usize) {
            self.adopt(&mother, id)?;
            waiter = before;
        }
        Ok(())
    }

    fn adopt(&mut self, waiter: &Waiter, right: u32) -> Result<(), LimitError> {
        let (program, daughter, mut next) = (self.program, self.vertices[right], waiter.so_far);
        let transition: &Transition = &program.transitions[waiter.transition as usize];
        let (mother, inner) = (self.goals[next.goal], self.goals[daughter.goal]);
        if transition.covers.is_some_and(|covers| covers != daughter.covers) {
            return Ok(());
        }
        if next.context != 0 || daughter.context != 0 {
            let (mut context, found) =
                (self.contexts[next.context].clone(), &self.contexts[daughter.context]);
            if daughter.covers {
                context.same_span.clear();
            }
            let cycle = |goal: Goal| program.categories[goal.category as usize].cycle;
            if !next.covers && cycle(mother) == cycle(inner) {
                context.same_span.extend(&found.same_span);
                context.same_span.sort_unstable();
                context.same_span.dedup();
            }
            if context.frame.down.is_some() {
                self.budget.spend(16 * (context.frame.store.0.len() + found.frame.store.0.len()))?;
                let Ok(frame) = context.frame.adopt(&found.frame, self.evaluator.paths.index, self.depth)
                else {
                    return Ok(());
                };
                context.frame = frame;
            }
            next.context = self.context(context)?;
        }
        (next.at, next.covers) = (daughter.at, next.covers || daughter.covers);
        let (outer, inner) =
            ((&self.opens[mother.open][..], next.taken), (&self.opens[inner.open][..], daughter.taken));
        let Some([least, most]) = domains::returned(outer, inner, waiter.own) else { return Ok(()) };
        if most != least {
            self.advance(waiter, Vertex { taken: most, ..next }, right, NONE)?;
        }
        self.advance(waiter, Vertex { taken: least, ..next }, right, NONE)
    }

    fn advance(&mut self, waiter: &Waiter, next: Vertex, right: u32, leaf: u32) -> Result<(), LimitError> {
        let target = self.program.transitions[waiter.transition as usize].target;
        let (state, source) = (&self.program.states[target as usize], Source::Daughter(waiter.transition));
        let step = Step { target: NONE, left: waiter.left, right, leaf, effect: waiter.effect, source };
        if state.transitions.0 < state.transitions.1 {
            self.add_step(Vertex { state: target, ..next }, step)?;
        }
        if state.completes.is_empty() { Ok(()) } else { self.add_whole(next, step) }
    }

    fn add_whole(&mut self, vertex: Vertex, step: Step) -> Result<(), LimitError> {
        let (category, context) = (self.goals[vertex.goal].category, &self.contexts[vertex.context]);
        if !(vertex.covers || self.program.empty_phrases) || !context.domains.iter().all(Domain::is_settled) {
            return Ok(());
        }
        let mut same_span = Vec::new();
        if self.program.categories[category as usize].cycle.is_some() {
            let Err(place) = context.same_span.binary_search(&category) else { return Ok(()) };
            same_span.clone_from(&context.same_span);
            same_span.insert(place, category);
        }
        let frame = self.own_frame(&context.frame, context.frame.up, self.depth);
        let context = self.context(Context { frame, same_span, domains: Vec::new() })?;
        self.add_step(Vertex { state: NONE, context, ..vertex }, step)
    }

    fn add_step(&mut self, vertex: Vertex, step: Step) -> Result<(), LimitError> {
        self.skeleton.steps.push(Step { target: self.vertices.number(vertex), ..step });
        self.budget.keep(size_of::<Step>() + size_of::<Vertex>())
    }

    fn leaves_after(
        &mut self,
        at: Position,
        word: (&str, &str),
        analysed: bool,
    ) -> Result<[Option<(u32, Position)>; 4], LimitError> {
        let (mut found, mut count) = ([None; 4], 0);
        self.order.next(at, word, analysed, self.budget, &mut |role, next| {
            found[count] = Some((self.leaves.add(word.0, role), next));
            count += 1;
        })?;
        Ok(found)
    }
}

/// The lexicon.
impl<'a> Chart<'a> {
    fn entries(&mut self, id: u32, goal: Goal) -> Result<(), LimitError> {
        let (program, index, models) = (self.program, self.evaluator.paths.index, self.models);
        let (lexicon, entries, paths) =
            (&program.lexicon, &index.entries[goal.category as usize], &mut self.evaluator.paths);
        let of_category = |entry: &u32| lexicon.entries[*entry as usize].category == goal.category;
        paths.store.clone_from(&self.contexts[goal.context].frame.store);
        paths.facts.clear();
        match paths.peek(goal.up, program.known.pred) {
            Ok(pred)
                if pred
                    .is_none_or(|pred| paths.store.get(pred).is_some_and(|pred| pred.kind != Kind::Form)) =>
            {
                entries.all.iter().try_for_each(|&entry| self.listed_entry(id, goal, entry))?
            }
            pred => {
                let name = pred.ok().flatten().and_then(|pred| paths.input.form(pred)).map(|form| form.name);
                let named = name
                    .and_then(|name| index.named.get(&(name, goal.category)))
                    .map_or(&[][..], Vec::as_slice);
                let headword =
                    name.and_then(|name| program.vocabulary.headwords.find(paths.input.name(program, name)));
                let by_stem =
                    headword.map_or(0..0, |headword| lexicon.entries_of(headword)).filter(of_category);
                let by_stem = by_stem
                    .filter(|entry| index.lexemes[*entry as usize].named_by_stem && !named.contains(entry));
                for entry in named.iter().chain(&entries.unnamed).copied().chain(by_stem) {
                    self.listed_entry(id, goal, entry)?;
                }
            }
        }
        for (model, spellings) in &models.0 {
            for entry in lexicon.entries_of(*model).filter(of_category) {
                for way in self.entry(goal, entry, None)? {
                    let mut words: Vec<(&String, &Vec<String>)> = match self.stem(way) {
                        Some(stem) => spellings.get_key_value(&stem).into_iter().collect(),
                        None => spellings.iter().collect(),
                    };
                    words.sort_unstable();
                    for (stem, spellings) in words {
                        spellings
                            .iter()
                            .try_for_each(|text| self.add_word(id, (entry, way), Some((text, stem))))?;
                    }
                }
            }
        }
        Ok(())
    }

    fn listed_entry(&mut self, id: u32, goal: Goal, entry: u32) -> Result<(), LimitError> {
        let (vocabulary, paths) = (&self.program.vocabulary, &mut self.evaluator.paths);
        let (lexeme, analysed) =
            (&paths.index.lexemes[entry as usize], self.program.lexicon.entries[entry as usize].analysed);
        let is_refuted = lexeme.feature.filter(|_| goal.context == 0).is_some_and(|(attribute, atom)| {
            match paths.lookup(goal.up, attribute) {
                Found::Edge(edge) => paths.input.edge(edge).value != Val::Atom(atom),
                found => matches!(found, Found::Missing),
            }
        });
        if is_refuted || !analysed && goal.at.word != 0 {
            return self.budget.spend(1);
        }
        let headword = vocabulary.headwords.get(lexeme.headword);
        if !paths.index.open_classes.contains(&lexeme.headword) {
            let stem = lexeme.mentions_stem.then(|| Val::Atom(paths.input.symbol(self.program, headword)));
            return self
                .entry(goal, entry, stem)?
                .try_for_each(|way| self.add_word(id, (entry, way), Some((headword, headword))));
        }
        for way in self.entry(goal, entry, None)? {
            let stem = self.stem(way).or_else(|| self.order.guide?.get(goal.at.leaf as usize).cloned());
            let fits = |stem: &str| match headword {
                "-number" => stem.contains(char::is_numeric),
                "-unknown" if analysed => vocabulary.headwords.find(stem).is_none(),
                "-unknown" => !vocabulary.knows(stem),
                _ => true,
            };
            if stem.as_deref().is_none_or(|stem| !stem.is_empty() && fits(stem)) {
                self.add_word(id, (entry, way), stem.as_deref().map(|stem| (stem, stem)))?;
            }
        }
        Ok(())
    }

    fn entry(&mut self, goal: Goal, entry: u32, stem: Option<Val>) -> Result<Range<u32>, LimitError> {
        let schemata = self.evaluator.paths.index.schemata(self.program, entry);
        self.evaluate(
            schemata,
            (goal.up, stem, goal.context),
            Site { is_entry: true, is_controlled: goal.open != 0, ..Site::default() },
        )
    }

    /// What `%stem` has been found to be.
    fn stem(&self, way: u32) -> Option<String> {
        let Some(Val::Atom(stem)) = self.ways[way as usize].stem else { return None };
        Some(self.evaluator.paths.input.name(self.program, stem).to_owned())
    }

    /// Adds a word, given as its spelling and its label in the tree. `None` is any word.
    fn add_word(
        &mut self,
        id: u32,
        (entry, way): (u32, u32),
        word: Option<(&str, &str)>,
    ) -> Result<(), LimitError> {
        let (goal, analysed) = (self.goals[id], self.program.lexicon.entries[entry as usize].analysed);
        let next = match word {
            Some(word) => self.leaves_after(goal.at, word, analysed)?,
            None if self.order.guide.is_some() => return Ok(()),
            None => {
                let leaf = self.leaves.add("", Role::Any);
                let [whole, stem] =
                    [0, Position::AFTER_ANY].map(|word| Some((leaf, Position { word, leaf: 0 })));
                [whole, stem.filter(|_| analysed), None, None]
            }
        };
        let frame = self.ways[way as usize].frame.clone();
        let context = self.context(Context { frame, ..Context::default() })?;
        let Way { effect, ref controls, .. } = self.ways[way as usize];
        let source = Source::Entry(self.evaluator.paths.index.lexemes[entry as usize].headword);
        let controlled = match controls.is_empty() {
            true => Vec::new(),
            false => Controlled::default().after(controls, &self.opens[goal.open], None),
        };
        let takings = controlled.iter().filter(|way| way.domains.is_empty()).map(|way| way.taken);
        for taken in takings.chain(controls.is_empty().then_some(0)) {
            for (leaf, at) in next.into_iter().flatten() {
                let setting = Setting {
                    category: goal.category,
                    up: goal.up,
                    span: [goal.at, at],
                    controllers: (goal.open, taken),
                    context: goal.context,
                };
                self.skeleton.entries.push((self.skeleton.steps.len() as u32, setting));
                let vertex = Vertex { goal: id, state: NONE, context, at, taken, covers: true };
                self.add_whole(vertex, Step { target: NONE, left: NONE, right: NONE, leaf, effect, source })?;
            }
        }
        Ok(())
    }
}
