//! Summaries: sealed frames in a canonical form. Analyses with the same summary are packed.

use super::Solver;
use super::frame::{Frame, Unsettled};
use super::store::{Edge, Node, Store, Value, flag};
use crate::program::{MEMBER, Symbol};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

pub(crate) type SummaryId = u32;

/// The words that begin a summary; its locals and then its nodes follow.
const LABEL: usize = 0;
const COUNTERS: usize = 1;
const UNSETTLED: usize = 2;
const UP: usize = 3;
const LOCALS: usize = 4;
const HEAD: usize = 5;

const UNNUMBERED: u32 = u32::MAX;

/// How many nodes of a member decide its place in a set.
const OUTLINED: u32 = 64;

/// All summaries so far, each once.
#[derive(Debug, Default)]
pub(crate) struct Summaries {
    words: Vec<u32>,
    spans: Vec<(u32, u32)>,
    index: HashTable<(SummaryId, u32)>,
    unsettled: Vec<Unsettled>,
    unsettled_index: HashTable<u32>,
    unsettled_bytes: usize,
}

/// The flags, payload and edges of each node that the words hold.
#[inline]
fn nodes(mut words: &[u32]) -> impl Iterator<Item = (u32, [u32; 2], &[[u32; 2]])> {
    std::iter::from_fn(move || {
        let [flags, len, after @ ..] = words else { return None };
        let (payload, after) = match after {
            [first, second, after @ ..] if flags & flag::PAYLOAD != 0 => ([*first, *second], after),
            _ => ([0; 2], after),
        };
        let edges;
        (edges, words) = after.split_at(2 * *len as usize);
        Some((*flags, payload, edges.as_chunks().0))
    })
}

impl Summaries {
    /// For each summary, whether it leaves out anything from a value of one of these attributes.
    pub fn hiding_from(&self, contexts: &[Symbol]) -> Vec<bool> {
        let hides = |id: SummaryId| {
            let words = self.words(id);
            nodes(&words[HEAD + 2 * words[LOCALS] as usize..]).any(|(flags, [context, _], _)| {
                flags & (flag::SEALED | flag::SEALED_MEMBERS | flag::ABRIDGED) != 0
                    && contexts.contains(&context)
            })
        };
        (0..self.spans.len() as SummaryId).map(hides).collect()
    }

    pub fn bytes(&self) -> usize {
        self.words.capacity() * 4
            + self.spans.capacity() * 8
            + self.index.capacity() * 9
            + self.unsettled_bytes
    }

    #[inline]
    fn words(&self, id: SummaryId) -> &[u32] {
        let (start, end) = self.spans[id as usize];
        &self.words[start as usize..end as usize]
    }

    /// The state of a part of a constituent, or the category of a whole one.
    pub fn label(&self, id: SummaryId) -> u32 {
        self.words(id)[LABEL]
    }

    pub fn covers_words(&self, id: SummaryId) -> bool {
        self.words(id)[COUNTERS].to_le_bytes()[0] > 0
    }

    /// Keeps the words from `start` on, unless they repeat a summary.
    fn intern(&mut self, start: usize) -> SummaryId {
        // Entries keep half their hash, so that growing the table does not read every summary again.
        let short = FxBuildHasher.hash_one(&self.words[start..]) as u32;
        let long = |short: u32| u64::from(short).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(20);
        let is_same =
            |&(id, hash): &(SummaryId, u32)| hash == short && self.words(id) == &self.words[start..];
        if let Some(&(id, _)) = self.index.find(long(short), is_same) {
            self.words.truncate(start);
            return id;
        }
        let id = self.spans.len() as SummaryId;
        self.spans.push((start as u32, self.words.len() as u32));
        self.index.insert_unique(long(short), (id, short), |entry| long(entry.1));
        id
    }

    /// The number, from 1, of what is unsettled.
    fn intern_unsettled(&mut self, open: &Unsettled, values: usize) -> u32 {
        let hash = FxBuildHasher.hash_one(open);
        if let Some(&index) =
            self.unsettled_index.find(hash, |&index| self.unsettled[index as usize] == *open)
        {
            return index + 1;
        }
        self.unsettled.push(open.clone());
        self.unsettled_bytes += 2 * size_of::<Unsettled>() + 96 * values;
        let rehash = |&index: &u32| FxBuildHasher.hash_one(&self.unsettled[index as usize]);
        self.unsettled_index.insert_unique(hash, self.unsettled.len() as u32 - 1, rehash);
        self.unsettled.len() as u32
    }

    /// Adds the summary's structures to the store, and makes `frame` its frame.
    pub fn thaw(&self, id: SummaryId, store: &mut Store, frame: &mut Frame) {
        let (words, offset) = (self.words(id), store.nodes.len());
        [frame.covering, frame.faults, frame.doubts, _] = words[COUNTERS].to_le_bytes();
        frame.up = Value(words[UP]).shifted(offset);
        let (locals, rest) = words[HEAD..].split_at(2 * words[LOCALS] as usize);
        frame
            .locals
            .extend(locals.as_chunks().0.iter().map(|&[name, value]| (name, Value(value).shifted(offset))));
        if let Some(index) = words[UNSETTLED].checked_sub(1) {
            frame.open.clone_from(&self.unsettled[index as usize]);
            frame.open.each_value(&mut |value| *value = value.shifted(offset));
        }
        for (flags, payload, edges) in nodes(rest) {
            let len = edges.len() as u32;
            let (forward, start) = (Value::node(store.nodes.len()), store.edges.len() as u32);
            store.nodes.push(Node { forward, flags, start, len, room: len, payload });
            let edges = edges.iter();
            store.edges.extend(edges.map(|&[key, value]| Edge { key, value: Value(value).shifted(offset) }));
            if flags & flag::SET != 0 {
                store.sets.push(forward);
            }
        }
    }
}

impl Solver {
    /// The summary of a sealed frame. The frame is of no further use.
    pub(crate) fn freeze(&mut self, label: u32, summaries: &mut Summaries) -> SummaryId {
        self.scratch.order.clear();
        self.scratch.numbers.clear();
        self.scratch.numbers.resize(self.store.nodes.len(), UNNUMBERED);
        self.frame.locals.sort_unstable();
        if self.program.devices.order {
            self.number_by_age();
        }
        let Frame { covering, faults, doubts, up, .. } = self.frame;
        let (start, counters) = (summaries.words.len(), u32::from_le_bytes([covering, faults, doubts, 0]));
        summaries.words.extend([label, counters, 0, self.number(up).0, self.frame.locals.len() as u32]);
        for index in 0..self.frame.locals.len() {
            let (name, value) = self.frame.locals[index];
            summaries.words.extend([name, self.number(value).0]);
        }
        let written = self.write_nodes(0, &mut summaries.words);
        if !self.frame.open.is_empty() {
            let (mut open, mut values) = (std::mem::take(&mut self.frame.open), 0);
            open.each_value(&mut |value| (*value, values) = (self.number(*value), values + 1));
            open.constraints.sort_unstable();
            open.constraints.dedup();
            summaries.words[start + UNSETTLED] = summaries.intern_unsettled(&open, values);
            self.frame.open = open;
            self.write_nodes(written, &mut summaries.words);
        }
        summaries.intern(start)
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

    /// Keeps the order in which nodes arose. That packs less well than numbering them as they are reached.
    fn number_by_age(&mut self) {
        let mut kept: Vec<Value> =
            self.frame.locals.iter().map(|local| local.1).chain([self.frame.up]).collect();
        self.frame.open.each_value(&mut |value| kept.push(*value));
        for &node in &self.scratch.shown {
            kept.push(node);
            kept.extend(self.store.edges_of(node).iter().map(|edge| edge.value));
        }
        kept.iter_mut().for_each(|value| *value = self.store.find(*value));
        kept.sort_unstable();
        for value in kept {
            self.number(value);
        }
    }

    /// Writes the nodes from number `next` on, and those that they lead to; gives the next number.
    fn write_nodes(&mut self, mut next: usize, words: &mut Vec<u32>) -> usize {
        let mut holders = 0;
        loop {
            while let Some(&node) = self.scratch.order.get(next) {
                next += 1;
                if self.store.has(node, flag::SET) && !self.program.devices.order {
                    self.sort_members(node);
                }
                let (flags, Node { len, payload, .. }) = (self.lasting_flags(node), self.store[node]);
                words.extend([flags, len]);
                if flags & flag::PAYLOAD != 0 {
                    words.extend(payload);
                }
                for index in self.store.range(node) {
                    let Edge { key, value } = self.store.edges[index];
                    words.extend([key, self.number(value).0]);
                }
            }
            // No path leads to the holders that are kept for inside-out paths.
            match self.scratch.shown.get(holders).filter(|_| self.program.devices.inside_out) {
                Some(&node) => self.number(node),
                None => return next,
            };
            holders += 1;
        }
    }

    /// Coordinations that differ only in the order of their conjuncts then have one summary.
    fn sort_members(&mut self, set: Value) {
        let range = self.store.range(set);
        let members = self.store.locate(set, MEMBER).unwrap_or(range.end)..range.end;
        if members.len() > 1 {
            let mut edges = self.store.edges[members.clone()].to_vec();
            edges.sort_by_cached_key(|edge| self.outline(edge.value, &mut { OUTLINED }));
            self.store.edges[members].copy_from_slice(&edges);
        }
    }

    /// A hash of a value's attributes, atoms and members, as far as `nodes` lasts.
    fn outline(&mut self, value: Value, nodes: &mut u32) -> u64 {
        let value = self.store.find(value);
        if value.is_atom() || *nodes == 0 {
            return u64::from(value.0) * u64::from(value.is_atom());
        }
        *nodes -= 1;
        self.budget.work += 1;
        self.store.range(value).fold(0, |sum: u64, index| {
            let Edge { key, value } = self.store.edges[index];
            let inner = if key >> 2 == MEMBER || value.is_atom() { self.outline(value, nodes) } else { 0 };
            sum.wrapping_add(FxBuildHasher.hash_one((key, inner.rotate_left(31) ^ inner >> 7)))
        })
    }

    /// The flags that can still make a difference.
    fn lasting_flags(&mut self, node: Value) -> u32 {
        let mut spent = flag::VISIBLE;
        if !self.program.devices.sets {
            spent |= flag::ANCHORED;
        }
        if self.store.has(node, flag::NEEDS) && self.store.is_defined(node) {
            spent |= flag::NEEDS_VALUE | if self.has_own_pred(node) { flag::NEEDS_PRED } else { 0 };
        }
        self.store[node].flags & !spent
    }
}
