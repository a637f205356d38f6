//! Summaries: sealed descriptions in a canonical form. Analyses with the same summary are packed.

use super::formula::{Cell, Constraint};
use super::frame::{Domain, Frame, Gap, Metavariable};
use super::state::{Goal, Solver};
use super::store::{Datum, Edge, Flags, Node, Value};
use super::task::Task;
use super::visibility::{Context, SetKind, Visibility};
use crate::program::Symbol;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Summary(u32);

impl Summary {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The words that begin a summary. Then come the rest of its frame, its edges, its nodes, and its constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Head {
    pub covering: u8,
    pub faults: u8,
    pub doubts: u8,
    /// What it is on the way to, if a fork is due.
    pub unfinished: Option<Goal>,
    up: u32,
    locals: u32,
    pub gaps: u32,
    domains: u32,
    same_span: u32,
    /// From 1, an index into [`Summaries::tasks`].
    tasks: u32,
    /// Where these start among its words.
    edges: u32,
    nodes: u32,
    constraints: u32,
}

impl Head {
    /// Whether it holds anything that lasts only until the end of the rule.
    pub fn is_partial(&self) -> bool {
        self.locals + self.domains + self.same_span > 0 || self.covering > 1
    }
}

const UNNUMBERED: u32 = u32::MAX;

/// All summaries so far, each once.
#[derive(Debug, Default)]
pub(crate) struct Summaries {
    words: Vec<u32>,
    heads: Vec<(Head, u32, u32)>,
    index: HashTable<(Summary, u32)>,
    /// For those that have been asked about, a bit for the context of each guard, modulo 64.
    sketches: Vec<u64>,
    tasks: Vec<Vec<Task>>,
    task_index: HashTable<u32>,
    task_bytes: usize,
}

/// A node as a summary has it: its flags, its number of edges, its datum and its context.
pub(super) type NodeWords = [u32; 4];

/// The parts of a summary.
struct Parts<'a> {
    head: &'a Head,
    frame: &'a [u32],
    edges: &'a [[u32; 2]],
    nodes: &'a [NodeWords],
    constraints: &'a [u32],
}

impl Summaries {
    pub fn bytes(&self) -> usize {
        self.words.capacity() * 4
            + self.heads.capacity() * size_of::<(Head, u32, u32)>()
            + self.index.capacity() * 9
            + self.sketches.capacity() * 8
            + self.task_bytes
    }

    #[inline]
    pub fn head(&self, summary: Summary) -> &Head {
        &self.heads[summary.index()].0
    }

    #[inline]
    fn get(&self, summary: Summary) -> (&Head, &[u32]) {
        let (head, start, end) = &self.heads[summary.index()];
        (head, &self.words[*start as usize..*end as usize])
    }

    #[inline]
    fn parts(&self, summary: Summary) -> Parts<'_> {
        let (head, words) = self.get(summary);
        let (words, constraints) = words.split_at(head.constraints as usize);
        let (words, nodes) = words.split_at(head.nodes as usize);
        let (frame, edges) = words.split_at(head.edges as usize);
        Parts { head, frame, edges: edges.as_chunks().0, nodes: nodes.as_chunks().0, constraints }
    }

    /// For each summary, whether it has a guard in one of these contexts.
    pub fn guarded_in(&mut self, contexts: &[Context], visibility: &mut Visibility) -> Vec<bool> {
        let bit = |context: Context| 1_u64 << (context.to_word() % 64);
        for index in self.sketches.len()..self.heads.len() {
            let mut sketch = 0;
            self.each_guard(Summary(index as u32), visibility, |context| sketch |= bit(context));
            self.sketches.push(sketch);
        }
        let wanted = contexts.iter().fold(0, |all, &context| all | bit(context));
        let is_guarded = |(index, &sketch): (u32, &u64)| {
            let mut is_found = false;
            if sketch & wanted != 0 {
                self.each_guard(Summary(index), visibility, |context| {
                    is_found |= contexts.contains(&context)
                });
            }
            is_found
        };
        (0..).zip(&self.sketches).map(is_guarded).collect()
    }

    /// Visits the context of each guard.
    #[inline]
    fn each_guard(&self, summary: Summary, visibility: &mut Visibility, mut visit: impl FnMut(Context)) {
        for &[flags, _, kind, context] in self.parts(summary).nodes {
            let flags = Flags::from_bits_retain(flags);
            if flags.intersects(Flags::SEALED | Flags::IN_CONTEXT) {
                visit(visibility.base(Context::from_word(context)));
            }
            if flags.intersects(Flags::OF_MEMBERS) {
                visit(visibility.of_members(SetKind::from_word(kind)));
            }
        }
    }

    /// The flags, the context and the edges of the summary's `↑`, unless that is an atom.
    #[inline]
    pub fn up(&self, summary: Summary) -> Option<(Flags, Context, impl Iterator<Item = Edge>)> {
        let Parts { head, nodes, edges, .. } = self.parts(summary);
        let up = Some(Value::from_word(head.up, 0)).filter(|up| !up.is_atom())?.index();
        let ([flags, len, _, context], start) =
            (*nodes.get(up)?, nodes[..up].iter().map(|node| node[1] as usize).sum());
        let edges = edges[start..][..len as usize].iter().map(|&words| Edge::from_words(words, 0));
        Some((Flags::from_bits_retain(flags), Context::from_word(context), edges))
    }

    #[inline]
    pub fn is_defined(&self, summary: Summary, value: Value) -> bool {
        value.is_atom()
            || Flags::from_bits_retain(self.parts(summary).nodes[value.index()][0]).contains(Flags::DEFINED)
    }

    /// Whether the summary's `↑` is already as the context, which hides some attributes, would leave it.
    #[inline]
    pub fn is_narrowed(&self, summary: Summary, context: Context, hides: impl Fn(Symbol) -> bool) -> bool {
        self.up(summary).filter(|up| !up.0.contains(Flags::SET)).is_none_or(|(flags, own, mut edges)| {
            if flags.contains(Flags::PARTIAL) {
                own == context
            } else {
                !edges.any(|edge| hides(edge.attribute()))
            }
        })
    }

    /// The route of an uncertain path that waits in the summary.
    pub fn route(&self, summary: Summary) -> Option<u32> {
        let tasks = self.tasks.get(self.head(summary).tasks.checked_sub(1)? as usize)?;
        tasks.iter().find_map(|task| if let Task::Walk(walk) = task { Some(walk.route) } else { None })
    }

    /// Keeps the words from `start` on, unless they repeat a summary.
    fn intern(&mut self, head: Head, start: usize) -> Summary {
        // Entries keep half their hash, so that growing the table does not read every summary again.
        let short = FxBuildHasher.hash_one((&self.words[start..], head.tasks, head.covering)) as u32;
        let long = |short: u32| u64::from(short).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(20);
        let is_same = |&(known, hash): &(Summary, u32)| {
            hash == short && self.get(known) == (&head, &self.words[start..])
        };
        if let Some(&(known, _)) = self.index.find(long(short), is_same) {
            self.words.truncate(start);
            return known;
        }
        let summary = Summary(self.heads.len() as u32);
        self.heads.push((head, start as u32, self.words.len() as u32));
        self.index.insert_unique(long(short), (summary, short), |entry| long(entry.1));
        summary
    }

    fn intern_tasks(&mut self, tasks: Vec<Task>) -> u32 {
        let hash = FxBuildHasher.hash_one(&tasks);
        if let Some(&index) = self.task_index.find(hash, |&index| self.tasks[index as usize] == tasks) {
            return index + 1;
        }
        self.task_bytes += 64 + 192 * tasks.len();
        self.tasks.push(tasks);
        let rehash = |&index: &u32| FxBuildHasher.hash_one(&self.tasks[index as usize]);
        self.task_index.insert_unique(hash, self.tasks.len() as u32 - 1, rehash);
        self.tasks.len() as u32
    }
}

impl Solver {
    /// Adds the summary to the description, as the mother or as the daughter.
    pub(crate) fn thaw(&mut self, summaries: &Summaries, summary: Summary, is_daughter: bool) {
        let Parts { head, frame: words, edges, nodes, constraints: mut rest } = summaries.parts(summary);
        let offset = self.store.nodes.len();
        let frame = if is_daughter { &mut self.daughter } else { &mut self.frame };
        (frame.covering, frame.up) = (head.covering, Value::from_word(head.up, offset));
        if !words.is_empty() {
            read_frame(head, words, offset, frame);
        }
        self.faults = self.faults.saturating_add(head.faults);
        self.doubts = self.doubts.saturating_add(head.doubts);
        let store = &mut self.store;
        let mut end = store.edges.len() as u32;
        store.edges.extend(edges.iter().map(|&words| Edge::from_words(words, offset)));
        store.nodes.extend(nodes.iter().enumerate().map(|(index, &[flags, len, datum, context])| {
            let (forward, flags, start) = (Value::node(offset + index), Flags::from_bits_retain(flags), end);
            if flags.contains(Flags::SET) {
                store.sets.push(forward);
            }
            end += len;
            let (datum, context) = (Datum::from_word(datum), Context::from_word(context));
            Node { forward, flags, start, len, room: len, datum, context, age: (offset + index) as u32 }
        }));
        while let [first, after @ ..] = rest {
            let (start, len, cells) = (self.constraints.cells.len() as u32, first >> 1, after.as_chunks().0);
            self.constraints
                .cells
                .extend(cells[..len as usize].iter().map(|&words| Cell::from_words(words, offset)));
            self.constraints.list.push(Constraint {
                start,
                end: start + len,
                assumed: first & 1 != 0,
                event: 0,
            });
            rest = &after[len as usize * Cell::WORDS..];
        }
        for task in head.tasks.checked_sub(1).map_or(&[][..], |index| &summaries.tasks[index as usize]) {
            let mut task = task.clone();
            task.each_mention(&mut |value| *value = Value::from_word(value.to_word(), offset));
            self.tasks.push((task, 0));
        }
    }

    /// The summary of a sealed description.
    pub(crate) fn freeze(&mut self, unfinished: Option<Goal>, summaries: &mut Summaries) -> Summary {
        self.scratch.order.clear();
        self.scratch.numbers.clear();
        self.scratch.numbers.resize(self.store.nodes.len(), UNNUMBERED);
        if self.program.devices.order {
            self.number_forms();
        }
        let (start, up) = (summaries.words.len(), self.number(self.frame.up).to_word());
        self.write_frame(&mut summaries.words);
        let edges = summaries.words.len();
        let mut written = self.write_edges(0, &mut summaries.words);
        let tasks = if self.tasks.is_empty() { 0 } else { summaries.intern_tasks(self.numbered_tasks()) };
        if tasks > 0 || self.program.devices.inside_out || self.visibility.is_total {
            written = self.write_edges(written, &mut summaries.words);
            // No path leads to the holders that are kept for inside-out paths.
            for index in 0..self.sealing.shown.len() {
                self.number(self.sealing.shown[index]);
                written = self.write_edges(written, &mut summaries.words);
            }
        }
        let mut constraints = std::mem::take(&mut self.constraints);
        for constraint in &constraints.list {
            let terms = constraints.cells[constraint.range()].iter_mut().flat_map(|cell| &mut cell.terms);
            terms.for_each(|term| term.start = self.number(term.start));
        }
        self.write_edges(written, &mut summaries.words);
        let nodes = summaries.words.len();
        self.write_nodes(&mut summaries.words);
        let (end, cells) = (summaries.words.len(), &constraints.cells);
        constraints.list.sort_unstable_by_key(|constraint| (&cells[constraint.range()], constraint.assumed));
        constraints.list.dedup_by_key(|constraint| &cells[constraint.range()]);
        for constraint in &constraints.list {
            summaries.words.push((constraint.end - constraint.start) << 1 | u32::from(constraint.assumed));
            cells[constraint.range()].iter().for_each(|cell| summaries.words.extend(cell.to_words()));
        }
        constraints.clear();
        self.constraints = constraints;
        let Frame { covering, locals, gaps, domains, same_span, .. } = &self.frame;
        let head = Head {
            covering: *covering,
            faults: self.faults,
            doubts: self.doubts,
            unfinished,
            up,
            locals: locals.len() as u32,
            gaps: gaps.len() as u32,
            domains: domains.len() as u32,
            same_span: same_span.len() as u32,
            tasks,
            edges: (edges - start) as u32,
            nodes: (nodes - start) as u32,
            constraints: (end - start) as u32,
        };
        summaries.intern(head, start)
    }

    fn write_frame(&mut self, words: &mut Vec<u32>) {
        self.frame.locals.sort_unstable();
        for index in 0..self.frame.locals.len() {
            let (name, value) = self.frame.locals[index];
            words.extend([name, self.number(value).to_word()]);
        }
        let numbers = |this: &mut Self, variable: Metavariable| {
            [variable.subscript, variable.value].map(|value| this.number(value).to_word())
        };
        for index in 0..self.frame.gaps.len() {
            let Gap { controllee, crossed } = self.frame.gaps[index];
            words.extend(numbers(self, controllee).into_iter().chain([crossed]));
        }
        for index in 0..self.frame.domains.len() {
            let Domain { label, controller, written, has_root } = self.frame.domains[index];
            words.extend(controller.map_or([0; 2], |controller| numbers(self, controller)));
            words.extend([
                label,
                u32::from_le_bytes([controller.is_some(), written, has_root, false].map(u8::from)),
            ]);
        }
        words.extend(&self.frame.same_span);
    }

    #[inline]
    fn number(&mut self, value: Value) -> Value {
        let value = self.store.find(value);
        if value.is_atom() {
            return value;
        }
        let number = &mut self.scratch.numbers[value.index()];
        if *number == UNNUMBERED {
            *number = self.scratch.order.len() as u32;
            self.scratch.order.push(value);
        }
        Value::node(*number as usize)
    }

    /// Keeps the order in which the forms arose, which is that of their words.
    fn number_forms(&mut self) {
        let cells = self.constraints.list.iter().flat_map(|constraint| self.constraints.cells_of(constraint));
        let mut kept: Vec<Value> = cells.flat_map(|cell| cell.terms).map(|term| term.start).collect();
        for &node in &self.sealing.shown {
            kept.extend(self.store.edges_of(node).iter().map(|edge| edge.value).chain([node]));
        }
        kept.iter_mut().for_each(|value| *value = self.store.find(*value));
        kept.retain(|&value| self.store.has(value, Flags::FORM | Flags::HIDES_FORM));
        kept.sort_unstable();
        kept.into_iter().for_each(|form| _ = self.number(form));
    }

    /// The tasks, in an order that depends as little as can be on the order in which they arose.
    fn numbered_tasks(&mut self) -> Vec<Task> {
        let mut tested: FxHashMap<Value, u64> = FxHashMap::default();
        for cell in self.constraints.list.iter().flat_map(|constraint| self.constraints.cells_of(constraint))
        {
            let sum = tested.entry(self.store.find(cell.terms[0].start)).or_default();
            *sum = sum.wrapping_add(FxBuildHasher.hash_one((cell.kind, cell.terms[0].hops)));
        }
        let mut tasks: Vec<Task> = self.tasks.drain(..).map(|pair| pair.0).collect();
        tasks.sort_by_cached_key(|task| {
            let (mut task, mut outlines) = (task.clone(), Vec::new());
            task.each_mention(&mut |value| {
                let node = self.store.find(*value);
                *value = match self.scratch.numbers.get(node.index()).filter(|_| !node.is_atom()) {
                    Some(&UNNUMBERED) => {
                        let atoms =
                            |edge: &Edge| (edge.key_word(), Some(edge.value).filter(|value| value.is_atom()));
                        let edges: Vec<_> = self.store.edges_of(node).iter().map(atoms).collect();
                        outlines.push((self.store[node].flags, edges, tested.get(&node).copied()));
                        Value::WILD
                    }
                    Some(&number) => Value::node(number as usize),
                    None => node,
                };
            });
            // Disjunctions stay in the order of their words, in which neighbours are likely to be related.
            (
                if let Task::Choice { site, .. } = task { site } else { 0 },
                FxBuildHasher.hash_one((task, outlines)),
            )
        });
        tasks.iter_mut().for_each(|task| task.each_mention(&mut |value| *value = self.number(*value)));
        tasks.dedup_by(|one, other| !one.must_finish() && one == other);
        self.budget.work += 2 * tasks.len() as u64;
        tasks
    }

    /// Writes the edges of the nodes from number `next` on, and of those that they lead to; gives the next number.
    fn write_edges(&mut self, mut next: usize, words: &mut Vec<u32>) -> usize {
        while let Some(&node) = self.scratch.order.get(next) {
            next += 1;
            for index in self.store.range(node) {
                let edge = self.store.edges[index];
                words.extend([edge.key_word(), self.number(edge.value).to_word()]);
            }
        }
        next
    }

    fn write_nodes(&mut self, words: &mut Vec<u32>) {
        let (start, order) = (words.len(), std::mem::take(&mut self.scratch.order));
        words.resize(start + 4 * order.len(), 0);
        for (words, &node) in words[start..].as_chunks_mut().0.iter_mut().zip(&order) {
            *words = self.node_words(node);
        }
        self.scratch.order = order;
    }

    /// All of a node but its edges that can still make a difference.
    #[inline(always)]
    pub(super) fn node_words(&mut self, value: Value) -> NodeWords {
        let Node { mut flags, len, datum, context, .. } = self.store[value];
        if !self.program.devices.sets && !self.program.devices.inside_out {
            flags -= Flags::ANCHORED;
        }
        if flags.intersects(Flags::NEEDS) && flags.contains(Flags::DEFINED) {
            flags -= Flags::NEEDS_VALUE
                | if self.has_own_pred(value) { Flags::NEEDS_PRED } else { Flags::empty() };
        }
        if flags.contains(Flags::PARTIAL) {
            flags -= Flags::CLOSED;
        }
        let datum =
            if flags.intersects(Flags::SYMBOL | Flags::SET | Flags::SEALED) { datum.to_word() } else { 0 };
        let context = if flags.intersects(Flags::SEALED | Flags::IN_CONTEXT) { context.to_word() } else { 0 };
        [flags.bits(), len, datum, context]
    }
}

fn read_frame(head: &Head, words: &[u32], offset: usize, frame: &mut Frame) {
    let variable = |subscript: u32, value: u32| Metavariable {
        subscript: Value::from_word(subscript, offset),
        value: Value::from_word(value, offset),
        event: 0,
    };
    let (locals, words) = words.split_at(2 * head.locals as usize);
    let (gaps, words) = words.split_at(3 * head.gaps as usize);
    let (domains, words) = words.split_at(4 * head.domains as usize);
    frame
        .locals
        .extend(locals.as_chunks().0.iter().map(|&[name, value]| (name, Value::from_word(value, offset))));
    frame.gaps.extend(
        gaps.as_chunks()
            .0
            .iter()
            .map(|&[subscript, value, crossed]| Gap { controllee: variable(subscript, value), crossed }),
    );
    frame.domains.extend(domains.as_chunks().0.iter().map(|&[subscript, value, label, bits]| {
        let [is_root, written, has_root, _] = bits.to_le_bytes().map(|byte| byte != 0);
        Domain { label, controller: is_root.then(|| variable(subscript, value)), written, has_root }
    }));
    frame.same_span.extend(&words[..head.same_span as usize]);
}
