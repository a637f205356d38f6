//! Builds one analysis of a forest, by running its steps again with nothing left out.

use super::{Among, Forest, Way};
use crate::chart::ENTRY;
use crate::chart::graph::{ARC, NONE};
use crate::program::{Origin, Program};
use crate::result::NodeData;
use crate::solver::trace::Site;
use crate::solver::{Mode, Solver, Value};
use crate::{Grammar, Limits};

pub(crate) struct Replay<'a> {
    grammar: &'a Grammar,
    pub program: &'a Program,
    forest: &'a Forest,
    among: Among,
    pub sentence: &'a str,
    pub solver: Solver,
    /// The tree in preorder, and the f-structure of each category in it.
    pub nodes: Vec<NodeData>,
    pub values: Vec<Option<Value>>,
    /// The steps in the order of the sentence.
    pub steps: Vec<u32>,
    pub is_optimal: bool,
    last_word: Option<usize>,
}

impl<'a> Replay<'a> {
    pub fn new(grammar: &'a Grammar, forest: &'a Forest, sentence: &'a str, among: Among) -> Replay<'a> {
        let mut solver = Solver::new(grammar.program.clone(), Mode::Tolerate(0));
        solver.replaying = true;
        let (nodes, values, steps, program) = (Vec::new(), Vec::new(), Vec::new(), &*grammar.program);
        Replay {
            grammar,
            program,
            forest,
            among,
            sentence,
            solver,
            nodes,
            values,
            steps,
            is_optimal: true,
            last_word: None,
        }
    }

    /// Records the schemata that are run and the faults that they cause.
    pub fn traced(mut self) -> Self {
        self.solver.trace = Some(Box::default());
        self
    }

    /// For a forest of near misses. A real analysis needs no limit: it has been through all its steps
    /// within the limits already.
    pub fn tolerant(mut self, limits: &Limits) -> Self {
        self.solver.mode = Mode::Tolerate(u8::MAX);
        self.solver.budget = crate::solver::budget::Budget::new(limits, 0);
        self.traced()
    }

    pub fn run(mut self, index: u128) -> Self {
        let (way, index) = self.take(self.forest.top(), index);
        self.constituent(way.right, index);
        // A replay tolerates all faults, so its steps fail only when a near miss uses up its budget.
        let _ = self.solver.settle();
        self
    }

    fn take(&mut self, node: u32, index: u128) -> (Way, u128) {
        let (way, index) = self.forest.way(node, index, self.among);
        self.is_optimal &= self.forest.allows(way, Among::Optimal);
        (self.forest.ways[way as usize], index)
    }

    /// Leaves the constituent in the solver's frame.
    fn constituent(&mut self, mut node: u32, mut index: u128) {
        let mut daughters = Vec::new();
        while node != NONE {
            let (way, within) = self.take(node, index);
            let rights = self.forest.count(way.right, self.among);
            daughters.push((way, within % rights));
            (node, index) = (way.left, within / rights);
        }
        let (program, step) = (self.program, daughters[0].0.step);
        let category = match step & ENTRY {
            0 => program.states[program.transitions[step as usize].target as usize].category,
            _ => program.lexicon.entries[(step - ENTRY) as usize].category,
        };
        let _ = self.solver.begin();
        let mother = self.add_node(program.category_name(category), Some(self.solver.up()));
        for (way, index) in daughters.into_iter().rev() {
            self.daughter(mother, way, index);
        }
        let _ = self.solver.end(program, category);
    }

    fn daughter(&mut self, mother: usize, way: Way, index: u128) {
        let (program, daughter) = (self.program, (way.right != NONE).then_some(self.nodes.len()));
        self.steps.push(way.step);
        if way.right & ARC == 0 {
            let frame = std::mem::take(&mut self.solver.frame);
            crate::deep(|| self.constituent(way.right, index));
            self.solver.daughter = std::mem::replace(&mut self.solver.frame, frame);
        } else if way.right != NONE {
            self.word(way.right - ARC);
        }
        if let Some(daughter) = daughter {
            let span = self.nodes[daughter].span.clone();
            let node = &mut self.nodes[mother];
            node.daughters.push(daughter);
            if !span.is_empty() {
                node.span = if node.span.is_empty() { span } else { node.span.start..span.end };
            }
        }
        let (packed, listed, _) = self.forest.detail(&way);
        self.solver.choices.replay(packed, listed);
        let _ = if way.step & ENTRY == 0 {
            let transition = &program.transitions[way.step as usize];
            self.stand_at(mother, daughter, false, transition.origin);
            let compiled = if self.solver.trace.is_some() { &[] } else { self.grammar.code.annotations };
            self.solver.add_daughter(program, transition, compiled)
        } else {
            let entry = &program.lexicon.entries[(way.step - ENTRY) as usize];
            self.solver.stem = self.solver.intern(&self.nodes[self.nodes.len() - 1].label);
            self.stand_at(mother, daughter, true, entry.origin);
            self.solver.add_entry(program, &program.lexicon.schemata_of(entry))
        };
        // Uncertain paths make choices as they settle, so they must settle when they did in the chart.
        if !program.routes.is_empty() || self.solver.trace.is_some() {
            let _ = self.solver.settle();
        }
    }

    fn word(&mut self, arc: u32) {
        let arc = &self.forest.arcs[arc as usize];
        let headword = self.program.vocabulary.headwords.get(arc.headword);
        let word = self.add_node(arc.stem.map_or(headword, |stem| &self.forest.stems[stem as usize]), None);
        self.nodes[word].span = arc.source.0 as usize..arc.source.1 as usize;
        self.last_word = Some(word);
    }

    fn add_node(&mut self, label: &str, value: Option<Value>) -> usize {
        let here = self.last_word.map_or(0, |word| self.nodes[word].span.end);
        self.nodes.push(NodeData {
            label: label.to_owned(),
            daughters: Vec::new(),
            span: here..here,
            value: None,
        });
        self.values.push(value);
        self.nodes.len() - 1
    }

    fn stand_at(&mut self, mother: usize, daughter: Option<usize>, is_entry: bool, origin: Origin) {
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
    }
}
