//! Parses a lattice into a packed chart.

mod descent;
mod extend;
mod extract;
pub(crate) mod graph;
mod progress;
mod screen;
mod steps;
mod words;

pub use descent::{AnyShape, Call, Edge, Shape, lexical};
pub use screen::is_screened;
pub(crate) use steps::ENTRY;

use crate::forest::Forest;
use crate::program::{CategoryId, Program};
use crate::solver::budget::Budget;
use crate::solver::trace::STRAY_GAP;
use crate::solver::visibility::Visibility;
use crate::solver::{Annotation, Mode};
use crate::words::Lattice;
use crate::{Limit, LimitError, Limits};
use descent::MANY;
use graph::{Graph, NONE, Task};
use std::sync::Arc;
use steps::{Steps, WHOLE};
use words::Words;

/// The caches are flushed before a sentence when they hold more than this, and the chart is freed.
const KEPT_BYTES: usize = 32 << 20;

/// The share of the work limit to spend on a sentence with what other sentences made visible.
const INHERITED_SHARE: u64 = 8;

/// The function of a category: it extends edges until the call has no more.
pub type Descend = fn(&mut Chart, Call);

/// A grammar's rules as code.
#[derive(Clone, Copy, Debug)]
pub struct Code {
    pub function: fn(CategoryId) -> Descend,
    /// Those that are missing are interpreted.
    pub annotations: &'static [Annotation],
}

#[derive(Debug)]
pub struct Chart {
    program: Arc<Program>,
    code: Code,
    pub(crate) lattice: Lattice,
    words: Words,
    steps: Steps,
    graph: Graph,
    agenda: Vec<Task>,
    /// The constituents that are analyses of the sentence, each with the weight of its faults.
    roots: Vec<(u32, u8)>,
    extraction: extract::Scratch,
    depth: u32,
    /// Whether bounding nodes may cut the search short; not when looking for faults.
    obeys_bounds: bool,
    /// Of the program, kept at hand for the inner loop.
    categories: usize,
    has_gaps: bool,
}

impl Chart {
    pub(crate) fn new(program: &Arc<Program>, code: Code, mode: Mode) -> Chart {
        Chart {
            program: program.clone(),
            code,
            lattice: Lattice::default(),
            words: Words::new(program, mode != Mode::IgnoreSchemata),
            steps: Steps::new(program, code.annotations, mode),
            graph: Graph::default(),
            agenda: Vec::new(),
            roots: Vec::new(),
            extraction: extract::Scratch::default(),
            depth: 0,
            obeys_bounds: mode == Mode::Tolerate(0),
            categories: program.categories.len(),
            has_gaps: program.devices.gaps,
        }
    }

    /// The analyses of the lattice, if it has any.
    pub(crate) fn parse(&mut self, start: CategoryId, limits: &Limits) -> Result<Option<Forest>, LimitError> {
        let kept = KEPT_BYTES.min((limits.memory.saturating_mul(1 << 20) / 8) as usize);
        if self.steps.solver.budget.cache_bytes + self.words.bytes() > kept {
            self.flush();
        }
        if self.graph.bytes() > kept {
            (self.graph, self.extraction) = Default::default();
        }
        // What an earlier sentence needed to see may keep this one from packing.
        let mut filled = Err(Limit::Work);
        if self.steps.solver.visibility.is_widened {
            filled = self.fill(start, &Limits { work: limits.work / INHERITED_SHARE, ..*limits });
            if filled.is_err() {
                self.steps.solver.visibility = Visibility::new(&self.program);
            }
        }
        filled.or_else(|_| self.fill(start, limits)).map_err(|limit| limits.passed(limit))?;
        Ok(self.extract())
    }

    /// A chart for the same sentence in another mode, which sees as far into f-structures as this one.
    pub(crate) fn in_mode(&self, mode: Mode) -> Chart {
        let mut chart = Chart::new(&self.program, self.code, mode);
        chart.lattice.clone_from(&self.lattice);
        chart.steps.solver.visibility.clone_from(&self.steps.solver.visibility);
        chart.steps.solver.visibility.is_widened = false;
        chart
    }

    pub(crate) fn work(&self) -> u64 {
        self.steps.solver.budget.work
    }

    pub(crate) fn flush(&mut self) {
        self.steps.flush();
        self.words.flush();
    }

    /// Parses until no step reaches into a sealed structure.
    fn fill(&mut self, start: CategoryId, limits: &Limits) -> Result<(), Limit> {
        let budget = &mut self.steps.solver.budget;
        *budget = Budget::new(limits, budget.cache_bytes);
        let places = (self.lattice.end as usize + 1) * self.program.categories.len();
        let slots = places * if self.program.devices.gaps { MANY as usize + 1 } else { 1 };
        if slots as u64 / (1 << 18) >= limits.memory || slots > u32::MAX as usize {
            return Err(Limit::Memory);
        }
        loop {
            self.pass(start, slots);
            if let Some(limit) = self.steps.solver.budget.passed {
                self.flush();
                self.graph = Graph::default();
                return Err(limit);
            } else if self.steps.touched.is_empty() {
                return Ok(());
            }
            match self.steps.widen() {
                Some(stale) => self.words.forget(&self.steps, &stale),
                None => self.flush(),
            }
        }
    }

    fn pass(&mut self, start: CategoryId, slots: usize) {
        self.graph.clear(slots);
        self.agenda.clear();
        self.roots.clear();
        self.words.read(&self.program, &self.lattice, &mut self.steps);
        self.add_entries();
        let controllers = match self.steps.solver.mode {
            Mode::IgnoreSchemata => MANY,
            Mode::Tolerate(weight) => u32::from(weight >= STRAY_GAP),
        };
        self.each_constituent(start, 0, controllers, |chart, root| {
            let vertex = &chart.graph.vertices[root as usize];
            if vertex.end == chart.lattice.end {
                chart.roots.extend(chart.steps.verdict(vertex.summary).map(|weight| (root, weight)));
            }
        });
    }

    /// Visits the vertex of each word and phrase of the category from `start`.
    fn each_constituent(
        &mut self,
        category: CategoryId,
        start: u32,
        controllers: u32,
        mut visit: impl FnMut(&mut Chart, u32),
    ) {
        let (first, last) = self.words.positions[start as usize].entries;
        for vertex in first..last {
            if self.graph.vertices[vertex as usize].label == WHOLE | category {
                visit(self, vertex);
            }
        }
        let memo = self.call::<AnyShape>(category, start, controllers, (self.code.function)(category));
        let mut found = self.graph.memos[memo as usize].found;
        while found != NONE {
            visit(self, found);
            found = self.graph.vertices[found as usize].next;
        }
    }
}
