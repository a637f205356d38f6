//! A set of strings as a graph, so that a transducer's alternatives are never multiplied out.

use super::budget::Budget;
use super::determinise::leading_to;
use super::spelling::straight;
use super::transducer::{EPSILON, IDENTITY, NAMED, Settings, Symbol, Transducer, UNKNOWN, symbol};
use crate::strings::Strings;
use crate::{Limit, LimitError};
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub from: u32,
    pub symbol: Symbol,
    pub to: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// How many bytes of the text have been read on the way here.
    pub offset: u32,
    pub is_final: bool,
}

/// Its strings lead from node 0 to a final node, and each edge is part of one.
#[derive(Debug, Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// Ordered by `from`.
    pub edges: Vec<Edge>,
}

/// Values numbered in order of arrival.
struct Numbered<T> {
    values: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    fn new(first: T) -> Self {
        Numbered { values: vec![first.clone()], numbers: FxHashMap::from_iter([(first, 0)]) }
    }

    fn number(&mut self, value: T) -> u32 {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() as u32 - 1
        })
    }
}

impl Graph {
    /// The one string `text`, cut into the symbols that `reader` reads. `names` numbers the named
    /// symbols of all the graphs that come of it.
    pub fn of(text: &str, reader: &Transducer, names: &mut Strings) -> Graph {
        let (mut graph, mut offset) = (Graph::default(), 0);
        while let Some(c) = text[offset..].chars().next() {
            let mut named = reader.named_inputs.iter().map(|&input| reader.names.get(input - NAMED));
            let (symbol, length) = match named.find(|name| text[offset..].starts_with(name)) {
                Some(name) => (NAMED + names.intern(name), name.len()),
                None if reader.has(symbol(c)) => (symbol(c), c.len_utf8()),
                None => (symbol(straight(c)), c.len_utf8()),
            };
            let from = graph.nodes.len() as u32;
            graph.nodes.push(Node { offset: offset as u32, is_final: false });
            graph.edges.push(Edge { from, symbol, to: from + 1 });
            offset += length;
        }
        graph.nodes.push(Node { offset: offset as u32, is_final: true });
        graph
    }

    fn leaving(&self, node: u32) -> impl Iterator<Item = &Edge> {
        let rest = &self.edges[self.edges.partition_point(|edge| edge.from < node)..];
        rest.iter().take_while(move |edge| edge.from == node)
    }

    /// All that `transducer` writes for these strings.
    pub fn through(
        &self,
        transducer: &Transducer,
        names: &mut Strings,
        budget: &mut Budget,
    ) -> Result<Graph, LimitError> {
        let (mut states, mut settings) = (Numbered::new((0, 0, 0)), Numbered::new(Settings::new()));
        let (mut graph, mut from) = (Graph::default(), 0);
        while let Some(&(node, state, flags)) = states.values.get(from as usize) {
            let Node { offset, is_final } = self.nodes[node as usize];
            graph.nodes.push(Node { offset, is_final: is_final && transducer.is_final(state) });
            let stay = Edge { from: node, symbol: EPSILON, to: node };
            for (index, edge) in [&stay].into_iter().chain(self.leaving(node)).enumerate() {
                budget.entry()?;
                if index > 0 && edge.symbol == EPSILON {
                    graph.edges.push(Edge {
                        from,
                        symbol: EPSILON,
                        to: states.number((edge.to, state, flags)),
                    });
                    continue;
                }
                let input = match edge.symbol {
                    EPSILON => Some(EPSILON),
                    NAMED.. => transducer.names.find(names.get(edge.symbol - NAMED)).map(|name| NAMED + name),
                    _ => Some(edge.symbol).filter(|&input| transducer.has(input)),
                };
                let (first, last) = input.map_or((IDENTITY, UNKNOWN), |input| (input, input));
                for arc in transducer.reading(state, first, last) {
                    budget.entry()?;
                    let mut flags = flags;
                    if let Some(flag) = arc.flag {
                        let before = &settings.values[flags as usize];
                        budget.spend(before.len(), 2 * size_of_val(&before[..]))?;
                        let Some(after) = flag.apply(before) else { continue };
                        flags = settings.number(after);
                    }
                    let symbol = match arc.output {
                        IDENTITY => edge.symbol,
                        UNKNOWN => symbol('?'),
                        NAMED.. => NAMED + names.intern(transducer.names.get(arc.output - NAMED)),
                        output => output,
                    };
                    graph.edges.push(Edge { from, symbol, to: states.number((edge.to, arc.to, flags)) });
                }
            }
            from += 1;
        }
        let finals = (0..from).filter(|&node| graph.nodes[node as usize].is_final);
        let live = leading_to(graph.edges.iter().map(|edge| (edge.from, edge.to)), finals, from);
        graph.edges.retain(|edge| live[edge.to as usize]);
        Ok(graph)
    }

    /// The strings from `start` to a final node, or to an edge with `boundary`, each with that
    /// edge's end. Endlessly many pass the work limit, whatever it is.
    pub fn strings(
        &self,
        start: u32,
        boundary: Option<Symbol>,
        budget: &mut Budget,
    ) -> Result<Vec<Spelt>, LimitError> {
        // Each string is a shorter one and a symbol, and knows its length.
        let mut strings = Numbered::new((0, EPSILON, 0));
        let (mut seen, mut pending) = (FxHashSet::from_iter([(start, 0)]), vec![(start, 0)]);
        let mut ends = Vec::new();
        while let Some((node, string)) = pending.pop() {
            let length = strings.values[string as usize].2;
            if length > self.nodes.len() {
                return Err(budget.passed(Limit::Work));
            }
            let offset = self.nodes[node as usize].offset;
            if self.nodes[node as usize].is_final {
                ends.push((string, None, offset));
            }
            for edge in self.leaving(node) {
                budget.entry()?;
                let longer = match edge.symbol {
                    EPSILON => string,
                    symbol if Some(symbol) != boundary => strings.number((string, symbol, length + 1)),
                    // Boundaries with nothing between them count as one.
                    _ if length == 0 => string,
                    _ => {
                        ends.push((string, Some(edge.to), self.nodes[edge.to as usize].offset));
                        continue;
                    }
                };
                if seen.insert((edge.to, longer)) {
                    pending.push((edge.to, longer));
                }
            }
        }
        ends.sort_unstable();
        ends.dedup();
        let spell = |(mut string, next, offset): (u32, Option<u32>, u32)| {
            let length = strings.values[string as usize].2;
            budget.spend(length, 16 * length)?;
            let mut symbols = vec![EPSILON; length];
            for symbol in symbols.iter_mut().rev() {
                (string, *symbol, _) = strings.values[string as usize];
            }
            Ok(Spelt { symbols, next, offset })
        };
        ends.into_iter().map(spell).collect()
    }
}

/// A string of a graph.
pub(super) struct Spelt {
    pub symbols: Vec<Symbol>,
    /// The node after its boundary; `None` if it ends at a final node.
    pub next: Option<u32>,
    /// How many bytes of the text have been read at its end.
    pub offset: u32,
}
