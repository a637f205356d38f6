//! Builds one analysis of a forest, by running its steps again with nothing left out.

use super::packed::{Among, Below, Forest, Search, Way};
use super::paths::choose_paths;
use crate::program::{Block, Origin, Program, Schema, Symbol};
use crate::result::{Annotated, NodeData};
use crate::solver::budget::Budget;
use crate::solver::frame::OWN_NODE;
use crate::solver::trace::Site;
use crate::solver::{Failure, Mode, Outcome, Purpose, Schemata, Solver, Value};
use crate::steps::{KEPT_BYTES, Steps};
use crate::words::WordArc;
use crate::{Grammar, Limit, LimitError, Limits, Shortcuts};
use std::sync::Arc;

/// How deep the building may recurse between two checks of the stack.
const UNCHECKED: u32 = 32;

pub(crate) struct Replay<'a> {
    pub grammar: &'a Grammar,
    pub program: &'a Program,
    pub forest: &'a Forest,
    pub sentence: &'a str,
    pub solver: Solver,
    /// The tree in preorder, and the f-structure of each category in it.
    pub nodes: Vec<NodeData>,
    pub values: Vec<Option<Value>>,
    pub daughters: Vec<u32>,
    /// The structure of each category that stands for its node, where the grammar mentions nodes.
    pub tree_nodes: Vec<(u32, Value)>,
    /// The ways of the daughters that are still to come, the next last.
    coming: Vec<Way>,
    last_word: Option<usize>,
    limits: Option<Limits>,
}

impl Forest {
    /// What `%stem` stands for in the word's entries.
    #[inline]
    pub(super) fn stem(&self, solver: &mut Solver, arc: &WordArc) -> Symbol {
        match arc.stem {
            Some(stem) => solver.intern(&self.stems[stem as usize]),
            None => solver.program.lexicon.symbols[arc.headword as usize],
        }
    }
}

impl<'a> Replay<'a> {
    #[inline]
    pub fn new(grammar: &'a Grammar, forest: &'a Forest, sentence: &'a str) -> Replay<'a> {
        // Uncertain paths are chosen by their constraints.
        let is_checked =
            grammar.program.devices.walks || !forest.shortcuts.contains(Shortcuts::UNCHECKED_BUILDING);
        let purpose = if is_checked { Purpose::Build } else { Purpose::BuildUnchecked };
        let mut solver = Solver::new(
            grammar.program.clone(),
            Mode::Tolerate(0),
            purpose,
            forest.shortcuts - Shortcuts::SCREEN,
        );
        let words = forest.arcs.len().min(64) + 2;
        solver.store.nodes.reserve(6 * words);
        solver.store.edges.reserve(24 * words);
        let (nodes, values, daughters) =
            (Vec::with_capacity(4 * words), Vec::with_capacity(4 * words), Vec::with_capacity(4 * words));
        let (program, coming) = (&*grammar.program, Vec::with_capacity(16));
        Replay {
            grammar,
            program,
            forest,
            sentence,
            solver,
            nodes,
            values,
            daughters,
            coming,
            tree_nodes: Vec::new(),
            last_word: None,
            limits: None,
        }
    }

    /// Records the schemata that are run and the faults that they cause.
    pub fn trace(&mut self) {
        (self.solver.trace, self.solver.purpose) = (Some(Box::default()), Purpose::Build);
    }

    /// For a forest of near misses. A real analysis has been through all its steps within the limits already.
    pub fn tolerate(&mut self, limits: &Limits) {
        (self.solver.mode, self.solver.budget, self.limits) =
            (Mode::Tolerate(u8::MAX), Budget::new(limits, 0), Some(*limits));
        self.trace();
    }

    /// Builds the analysis with this index.
    #[inline]
    pub fn run(&mut self, among: Among, index: u128) -> Result<(), LimitError> {
        self.pick_and_build(among, index).map_err(|Failure| {
            debug_assert!(self.solver.budget.passed.is_some(), "building tolerates all faults");
            self.limits.unwrap_or_default().passed(self.solver.budget.passed.unwrap_or(Limit::Work))
        })
    }

    fn pick_and_build(&mut self, among: Among, mut index: u128) -> Outcome {
        let (forest, program) = (self.forest, self.program);
        let may_keep = self.solver.is_exact() && forest.shortcuts.contains(Shortcuts::LASTING_CACHE);
        let keeper = forest.search.as_ref().filter(|_| may_keep).map(|search| &search.kept);
        let (mut picked, mut kept) = (None, keeper.and_then(|keeper| keeper.lock().ok()?.take()));
        kept.iter().for_each(|steps| self.solver.number_like(&steps.endings.solver));
        if program.devices.ranking || forest.count(forest.top(), among) > 1 || forest.is_factored() {
            let (mut tree, mut within) = forest.narrow(program, among, false, index);
            if let Some(search) = forest.search.as_ref().filter(|search| search.is_factored) {
                (tree, within) = self.searching(search, Purpose::Factor, &mut None, |steps| {
                    forest.choose_disjuncts(&tree, steps, among, within)
                })?;
                self.solver.reset();
            } else if tree.count(tree.top(), Among::All) > 1 {
                (tree, within) = tree.narrow(program, Among::All, true, within);
            }
            (picked, index) = (Some(tree), within);
        }
        let tree = picked.as_ref().unwrap_or(forest);
        let root = tree.first_way(tree.top()).right;
        match self.solver.checks() || program.devices.tree_nodes {
            true => self.constituent::<true>(tree, root, None, 0)?,
            false => self.constituent::<false>(tree, root, None, 0)?,
        }
        self.solver.close_root()?;
        self.solver.settle()?;
        if let Some(search) = forest.search.as_ref().filter(|_| self.solver.has_walks()) {
            let index = if self.solver.is_exact() { index } else { 0 };
            self.searching(search, Purpose::Build, &mut kept, |steps| choose_paths(steps, index))?;
        }
        if let Some(mut keeper) = keeper.and_then(|keeper| keeper.lock().ok()) {
            *keeper = kept.filter(|steps| steps.endings.bytes() < KEPT_BYTES);
        }
        if cfg!(debug_assertions) && self.solver.is_exact() && self.solver.checks() {
            debug_assert_eq!(self.solver.accept()?, 0, "an analysis that was counted is well formed");
        }
        Ok(())
    }

    /// Lends the solver to the cache of steps that was kept, or to a new one, which it leaves there.
    #[cold]
    fn searching<T>(
        &mut self,
        search: &Search,
        purpose: Purpose,
        kept: &mut Option<Box<Steps>>,
        work: impl FnOnce(&mut Steps) -> Outcome<T>,
    ) -> Outcome<T> {
        let steps = kept.get_or_insert_with(|| {
            let mut spare =
                Solver::new(self.grammar.program.clone(), self.solver.mode, purpose, self.solver.shortcuts);
            spare.visibility.clone_from(&search.visibility);
            Box::new(Steps::new(spare, self.grammar.code.blocks))
        });
        let trace = self.solver.trace.take_if(|_| purpose == Purpose::Factor);
        let outer = std::mem::replace(&mut self.solver.purpose, purpose);
        self.solver.budget = Budget::new(self.limits.get_or_insert(search.limits), 0);
        let trade = |own: &mut Solver, other: &mut Solver| {
            std::mem::swap(own, other);
            std::mem::swap(&mut own.visibility, &mut other.visibility);
        };
        trade(&mut self.solver, steps.solver());
        let outcome = work(steps);
        trade(&mut self.solver, steps.solver());
        steps.solver().number_like(&self.solver);
        (self.solver.purpose, self.solver.trace) = (outer, trace.or(self.solver.trace.take()));
        outcome
    }

    /// Leaves the constituent in the solver's frame. `FULL` is as for the solver's steps.
    fn constituent<const FULL: bool>(
        &mut self,
        tree: &Forest,
        mut node: Below,
        up: Option<Value>,
        depth: u32,
    ) -> Outcome {
        if depth == UNCHECKED {
            return self.deeper::<FULL>(tree, node, up);
        }
        let (program, floor, mut count) = (self.program, self.coming.len(), 0);
        let first = loop {
            let way = *tree.first_way(node);
            count += u32::from(way.right != Below::NOTHING);
            if way.left == Below::NOTHING {
                break way;
            }
            self.coming.push(way);
            node = way.left;
        };
        let category = match first.step.transition() {
            Some(id) => program.states[program.transitions[id].target as usize].category,
            None => first.step.category(),
        };
        self.solver.begin::<FULL>(up)?;
        let (mother, start) = (
            self.add_node(program.categories[category as usize].name, Some(self.solver.up())),
            self.daughters.len(),
        );
        if FULL {
            self.tree_nodes.extend(self.solver.frame.local(OWN_NODE).map(|node| (mother as u32, node)));
        }
        self.daughters.extend(std::iter::repeat_n(0, count as usize));
        self.nodes[mother].daughters = (start as u32, start as u32);
        let mut next = Some(first);
        while let Some(way) = next {
            self.daughter::<FULL>(tree, mother, &way, depth)?;
            next = if self.coming.len() > floor { self.coming.pop() } else { None };
        }
        self.solver.end::<FULL>(program, category)
    }

    #[cold]
    fn deeper<const FULL: bool>(&mut self, tree: &Forest, node: Below, up: Option<Value>) -> Outcome {
        crate::deep(|| self.constituent::<FULL>(tree, node, up, 0))
    }

    #[inline(always)]
    fn daughter<const FULL: bool>(&mut self, tree: &Forest, mother: usize, way: &Way, depth: u32) -> Outcome {
        let (program, blocks, node) = (self.program, self.grammar.code.blocks, self.nodes.len());
        let transition = way.step.transition().map(|id| (id as u32, &program.transitions[id]));
        let arc = way.right.as_arc().map(|arc| &self.forest.arcs[arc]);
        if let Some(arc) = arc {
            self.word(arc);
        } else if way.right != Below::NOTHING {
            let is_head = !(FULL && self.solver.checks())
                && transition.is_some_and(|(_, transition)| transition.is_head);
            let (up, covering) = (self.solver.frame.up, self.solver.frame.covering);
            // Most frames hold nothing else, and need not be set aside.
            let frame = (!self.solver.frame.is_bare()).then(|| std::mem::take(&mut self.solver.frame));
            self.constituent::<FULL>(tree, way.right, is_head.then_some(up), depth + 1)?;
            self.solver.make_daughter(up, covering);
            frame.into_iter().for_each(|frame| self.solver.frame = frame);
        }
        let (first, later) = tree.details.choices(way.detail);
        self.solver.recorded.load(first, later);
        let node = (way.right != Below::NOTHING).then_some(node);
        if let Some((id, transition)) = transition {
            self.hang(mother, node, Annotated::Daughter(id));
            let annotation = transition.annotation;
            if FULL && self.solver.trace.is_some() {
                let block = self.stand_at(
                    mother,
                    node,
                    false,
                    transition.origin,
                    &program.annotations[annotation as usize],
                );
                return self
                    .solver
                    .add_daughter::<FULL>(program, transition, Schemata::Interpreted(&block))
                    .and_then(|()| self.solver.settle());
            }
            return self.solver.add_daughter::<FULL>(
                program,
                transition,
                self.solver.schemata(program, blocks.annotation(annotation), annotation),
            );
        }
        let (category, arc) = (way.step.category(), arc.ok_or(Failure)?);
        let index =
            program.lexicon.choose(arc.headword, arc.analysed, category, |count| self.solver.choose(count));
        let entry = &program.lexicon.entries[index as usize];
        self.hang(mother, node, Annotated::Entry(index));
        self.solver.own_name = entry.name;
        if FULL && self.solver.trace.is_some() {
            let block = self.stand_at(mother, node, true, entry.origin, &program.entry_schemata(index));
            self.solver.add_entry::<FULL>(program, category, Schemata::Interpreted(&block))?;
            self.solver.settle()?;
        } else {
            let schemata =
                self.solver.schemata(program, blocks.frame(entry.frame), program.frame_block(entry.frame));
            self.solver.add_entry::<FULL>(program, category, schemata)?;
        }
        // In an entry, `*` is the word's own node.
        self.tree_nodes
            .extend(node.zip(self.solver.node).filter(|_| FULL).map(|(word, value)| (word as u32, value)));
        Ok(())
    }

    /// Makes a node the next daughter of its mother.
    #[inline(always)]
    fn hang(&mut self, mother: usize, node: Option<usize>, annotated: Annotated) {
        let Some(node) = node else { return };
        let own = &mut self.nodes[node];
        (own.annotated, own.choices) = (annotated, self.solver.recorded.peek());
        let (span, mother) = (own.span, &mut self.nodes[mother]);
        self.daughters[mother.daughters.1 as usize] = node as u32;
        mother.daughters.1 += 1;
        if span.0 < span.1 {
            mother.span = if mother.span.0 < mother.span.1 { (mother.span.0, span.1) } else { span };
        }
    }

    #[inline(always)]
    fn word(&mut self, arc: &WordArc) {
        self.solver.stem = self.forest.stem(&mut self.solver, arc);
        let word = self.add_node(self.solver.stem, None);
        (self.nodes[word].span, self.last_word) = (arc.source, Some(word));
    }

    #[inline(always)]
    fn add_node(&mut self, label: Symbol, value: Option<Value>) -> usize {
        let here = self.last_word.map_or(0, |word| self.nodes[word].span.1);
        self.nodes.push(NodeData {
            label,
            daughters: (0, 0),
            span: (here, here),
            value: None,
            annotated: Annotated::Root,
            choices: 0,
        });
        self.values.push(value);
        self.nodes.len() - 1
    }

    /// Tells the trace where the schemata stand, and gives their instructions.
    #[cold]
    fn stand_at(
        &mut self,
        mother: usize,
        daughter: Option<usize>,
        is_entry: bool,
        origin: Origin,
        schemata: &[Schema],
    ) -> Arc<Block> {
        if let Some(trace) = &mut self.solver.trace {
            trace.site = Site {
                mother,
                daughter,
                is_entry,
                stem: self.solver.stem,
                origin,
                last_word: self.last_word,
            };
        }
        Arc::new(Block::traced(self.program, schemata))
    }

    /// The category or the word of a node.
    pub fn label(&self, node: usize) -> &str {
        self.solver.name(self.nodes[node].label)
    }
}
