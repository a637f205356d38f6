//! Parses a lattice into a packed chart.

mod descent;
mod extend;
mod extract;
mod graph;
mod growth;
mod outline;
mod progress;
mod words;

pub use descent::{AnyShape, Call, Edge, Shape, lexical};

use crate::forest::{Below, Forest, Search, Way};
use crate::program::{CategoryId, Program};
use crate::solver::budget::Budget;
use crate::solver::trace::STRAY_GAP;
use crate::solver::visibility::Visibility;
use crate::solver::{Mode, Purpose, Solver};
use crate::steps::{Blocks, KEPT_BYTES, Label, Steps};
use crate::words::Lattice;
use crate::{Limit, LimitError, Limits, Shortcuts, Stats};
use descent::MANY;
use graph::{Graph, NONE, Task};
use outline::Outline;
use std::sync::Arc;
use words::{Sight, Words};

/// The share of the work limit to spend on a sentence with what other sentences made visible.
const INHERITED_SHARE: u64 = 4;

/// The summaries of one cell that count as a crowd at first, and how many times as many attempts at one step.
const FIRST_CROWD: usize = 128;
const ATTEMPTS_PER_SUMMARY: usize = 4;

/// The function of a category: it extends edges until the call has no more.
pub type Descend = fn(&mut Chart, Call);

/// A grammar as code.
#[derive(Clone, Copy, Debug)]
pub struct Code {
    pub function: fn(CategoryId) -> Descend,
    pub blocks: Blocks,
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
    /// The ways to take a constituent as an analysis of the sentence.
    roots: Vec<Way>,
    extraction: extract::Scratch,
    outline: Outline,
    /// The solver's visibility, for the forests that need to search; `None` once it has changed.
    shared_visibility: Option<Arc<Visibility>>,
    depth: u32,
    /// The summaries of one cell that count as a crowd, and the size of the chart at which to look next.
    crowd: usize,
    /// It grows with each sentence that factoring did not help.
    first_crowd: usize,
    next_check: usize,
    joins: u64,
    reparses: u64,
    /// Whether bounding nodes may cut the search short; not when looking for faults.
    obeys_bounds: bool,
    prunes_gaps: bool,
    /// Of the program, kept at hand for the inner loop.
    categories: usize,
    has_gaps: bool,
}

impl Chart {
    pub(crate) fn new(program: &Arc<Program>, code: Code, mode: Mode, shortcuts: Shortcuts) -> Chart {
        let mut solver = Solver::new(program.clone(), mode, Purpose::Summarise, shortcuts);
        solver.visibility = Visibility::new(program, !shortcuts.contains(Shortcuts::SEALING));
        let sight = match mode {
            Mode::IgnoreSchemata => Sight::Calls,
            _ if shortcuts.contains(Shortcuts::LOOKAHEAD) => Sight::Everything,
            _ => Sight::Nothing,
        };
        Chart {
            program: program.clone(),
            code,
            lattice: Lattice::default(),
            words: Words::new(program, sight),
            steps: Steps::new(solver, code.blocks),
            graph: Graph::default(),
            agenda: Vec::new(),
            roots: Vec::new(),
            extraction: extract::Scratch::default(),
            outline: Outline::default(),
            first_crowd: FIRST_CROWD,
            shared_visibility: None,
            depth: 0,
            crowd: usize::MAX,
            next_check: usize::MAX,
            joins: 0,
            reparses: 0,
            obeys_bounds: mode == Mode::Tolerate(0),
            prunes_gaps: shortcuts.contains(Shortcuts::GAP_PRUNING),
            categories: program.categories.len(),
            has_gaps: program.devices.gaps,
        }
    }

    fn solver(&self) -> &Solver {
        &self.steps.endings.solver
    }

    pub(crate) fn shortcuts(&self) -> Shortcuts {
        self.solver().shortcuts
    }

    /// The analyses of the lattice, if it has any.
    pub(crate) fn parse(&mut self, start: CategoryId, limits: &Limits) -> Result<Option<Forest>, LimitError> {
        self.tidy(limits);
        // Without attributes there is nothing to solve. Where the screen rules most daughters out, the rules
        // alone allow far too many.
        let has_attributes = self.program.paths.len() > 1;
        let is_outlined =
            self.solver().mode != Mode::IgnoreSchemata && has_attributes && !self.steps.is_screened();
        self.outline.begin(
            start,
            Some(limits).filter(|_| is_outlined && self.shortcuts().contains(Shortcuts::OUTLINE)),
        );
        // What an earlier sentence needed to see may keep this one from packing.
        let is_inherited = self.solver().visibility.is_widened;
        if !is_inherited
            || self.fill(start, &Limits { work: limits.work / INHERITED_SHARE, ..*limits }).is_err()
        {
            if is_inherited {
                self.abandon();
                self.steps.solver().visibility =
                    Visibility::new(&self.program, !self.shortcuts().contains(Shortcuts::SEALING));
                self.shared_visibility = None;
            }
            if let Err(limit) = self.fill(start, limits) {
                let error = limits.passed(limit).because(&self.culprit(start));
                self.abandon();
                return Err(error);
            }
        }
        let mut forest = self.extract();
        let is_factored = self.solver().purpose == Purpose::Factor;
        if let Some(forest) = &mut forest {
            forest.shortcuts = self.shortcuts();
            if is_factored || self.program.devices.walks {
                forest.search = Some(Search {
                    visibility: self.visibility(),
                    limits: *limits,
                    is_factored,
                    kept: Arc::default(),
                });
            }
        }
        Ok(forest)
    }

    /// Frees what has grown too large to keep.
    #[inline]
    fn tidy(&mut self, limits: &Limits) {
        let kept = KEPT_BYTES.min((limits.memory.saturating_mul(1 << 20) / 8) as usize);
        if self.solver().budget.cache_bytes + self.words.bytes() > kept
            || !self.shortcuts().contains(Shortcuts::LASTING_CACHE)
        {
            self.flush();
        }
        if self.graph.bytes() + self.outline.bytes() > kept {
            (self.graph, self.extraction, self.outline) = Default::default();
        }
    }

    fn visibility(&mut self) -> Arc<Visibility> {
        let own = &self.steps.endings.solver.visibility;
        let shared = self.shared_visibility.get_or_insert_with(|| {
            let mut visibility = own.clone();
            visibility.forget_extensions();
            visibility.is_widened = false;
            Arc::new(visibility)
        });
        shared.clone()
    }

    /// A chart for the same sentence in another mode, which sees as far into f-structures as this one.
    pub(crate) fn in_mode(&mut self, mode: Mode) -> Chart {
        let mut chart = Chart::new(&self.program, self.code, mode, self.shortcuts());
        chart.lattice.clone_from(&self.lattice);
        chart.steps.solver().visibility.clone_from(&self.visibility());
        chart
    }

    pub(crate) fn work(&self) -> u64 {
        self.solver().budget.work
    }

    /// Starts the counts of [`Chart::stats`] again.
    #[inline]
    pub(crate) fn begin_sentence(&mut self) {
        (self.joins, self.reparses) = (0, 0);
        self.steps.begin_sentence();
    }

    pub(crate) fn stats(&self) -> Stats {
        let has_parsed = self.joins + self.steps.endings.attempts > 0;
        let mut categories = if has_parsed { self.largest_categories() } else { Vec::new() };
        categories.retain(|category| category.1 > 0);
        Stats {
            work: if has_parsed { self.work() } else { 0 },
            vertices: categories.iter().map(|category| category.2 as u64).sum(),
            links: if has_parsed { self.graph.links.len() as u64 } else { 0 },
            steps: self.joins,
            cache_hits: self.joins.saturating_sub(self.steps.misses),
            reparses: self.reparses,
            is_factored: has_parsed && self.solver().purpose == Purpose::Factor,
            summaries: categories
                .iter()
                .map(|&(id, summaries, _)| (self.program.category_name(id).to_owned(), summaries as u64))
                .collect(),
        }
    }

    fn flush(&mut self) {
        self.steps.flush();
        self.steps.solver().forget();
        self.words.flush();
    }

    /// Gives back the memory of a parse that passed a limit.
    fn abandon(&mut self) {
        self.flush();
        self.graph = Graph::default();
    }

    /// Parses until no step breaches a guard. When choices crowd the chart, it changes between trying
    /// them at once and putting them off, and is more patient each time round.
    fn fill(&mut self, start: CategoryId, limits: &Limits) -> Result<(), Limit> {
        let (shortcuts, solver) = (self.shortcuts(), self.steps.solver());
        solver.budget = Budget::new(limits, solver.budget.cache_bytes);
        let may_factor =
            self.program.devices.choices && solver.is_exact() && shortcuts.contains(Shortcuts::FACTORING);
        let is_patient = shortcuts.contains(Shortcuts::PATIENCE);
        self.steps.set_purpose(if may_factor && !is_patient { Purpose::Factor } else { Purpose::Summarise });
        (self.crowd, self.steps.costliest) =
            (if may_factor && is_patient { self.first_crowd } else { usize::MAX }, (0, None, None));
        let places = (self.lattice.end as usize + 1) * self.program.categories.len();
        let slots = places * if self.program.devices.gaps { MANY as usize + 1 } else { 1 };
        if slots as u64 / (1 << 18) >= limits.memory || slots > u32::MAX as usize {
            self.graph = Graph::default();
            return Err(Limit::Memory);
        }
        loop {
            (self.steps.crowd, self.next_check) =
                (self.crowd.saturating_mul(ATTEMPTS_PER_SUMMARY), self.crowd.saturating_mul(2));
            self.pass(start, slots);
            let (is_crowded, budget) =
                (std::mem::take(&mut self.steps.endings.is_crowded), &mut self.steps.solver().budget);
            if is_crowded {
                budget.passed = None;
            } else if let Some(limit) = budget.passed {
                return Err(limit);
            }
            if !self.steps.endings.breaches.is_empty() {
                self.shared_visibility = None;
                match self.steps.widen() {
                    Some(stale) => self.words.forget(&self.steps, &stale),
                    None => self.flush(),
                }
            } else if !is_crowded {
                return Ok(());
            }
            if is_crowded {
                self.words.forget(&self.steps, &[]);
                let was_factored = self.solver().purpose == Purpose::Factor;
                if was_factored {
                    self.crowd = self.crowd.saturating_mul(8);
                    self.first_crowd = (2 * self.first_crowd).min(16 * FIRST_CROWD);
                }
                self.steps.set_purpose(if was_factored { Purpose::Summarise } else { Purpose::Factor });
            }
            self.reparses += 1;
        }
    }

    fn pass(&mut self, start: CategoryId, slots: usize) {
        self.graph.clear(slots);
        self.agenda.clear();
        self.roots.clear();
        self.words.read(&self.program, &self.lattice, &mut self.steps);
        self.add_entries();
        let controllers = match self.solver().mode {
            Mode::Tolerate(weight) if self.prunes_gaps => u32::from(weight >= STRAY_GAP),
            _ => MANY,
        };
        self.each_constituent(start, 0, controllers, |chart, root| {
            let vertex = &chart.graph.vertices[root as usize];
            if vertex.end == chart.lattice.end {
                chart.joins += 1;
                for index in chart.steps.accept(vertex.item) {
                    let successor = &chart.steps.successors[index];
                    let way = Way {
                        left: Below::NOTHING,
                        right: Below::node(root),
                        step: successor.step,
                        detail: successor.detail,
                    };
                    chart.roots.push(way);
                }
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
            if self.graph.vertices[vertex as usize].label == Label::whole(category) {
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
