//! A set of strings as a graph, so that a transducer's alternatives are never multiplied out.

use super::budget::Budget;
use super::flags::Setting;
use super::order::{leading_to, left_to_right};
use super::spelling::straight;
use super::symbol::{Symbol, SymbolKind};
use super::transducer::Transducer;
use crate::{Limit, LimitError};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

const EPSILON: Symbol = Symbol::EPSILON;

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
#[derive(Clone, Debug, Default)]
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
    /// Makes it the empty string. What is pushed then goes on from its last node, the only final one.
    pub fn start(&mut self) {
        self.nodes.clear();
        self.edges.clear();
        self.nodes.push(Node { offset: 0, is_final: true });
    }

    /// Appends `text`, in each way in which the symbols that `reader` reads can spell it.
    pub fn push_text(
        &mut self,
        text: &str,
        reader: &Transducer,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        self.push_cut(text, reader, false, budget)
    }

    /// The same for what the parser's transducer has written. It may have written a symbol of several letters
    /// one letter at a time, so the longest match is not the only one.
    pub fn push_written(
        &mut self,
        text: &str,
        reader: &Transducer,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        self.push_cut(text, reader, true, budget)
    }

    #[inline]
    fn push_cut(
        &mut self,
        mut text: &str,
        reader: &Transducer,
        is_written: bool,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        budget.spend(text.len() * reader.inputs.cost(), 40 * text.len())?;
        while let Some(c) = text.chars().next() {
            let (named, letter) = (reader.inputs.named(text), reader.inputs.variable_letter(text));
            let letter = letter.filter(|letter| named.as_ref().is_none_or(|named| named.1 <= letter.len()));
            let forms = letter.map_or_else(Vec::new, |letter| reader.inputs.forms(letter));
            let length = match (named, letter) {
                (_, Some(letter)) if !forms.is_empty() => {
                    budget.spend(forms.len(), 160 * forms.len())?;
                    self.push_forms(&forms, letter.len())
                }
                (Some((symbols, length)), _)
                    if is_written
                        && text[..length]
                            .chars()
                            .all(|c| c.is_alphabetic() && reader.has(Symbol::character(c))) =>
                {
                    let letters = text[..length].chars().map(Symbol::character).collect();
                    let forms: Vec<_> = symbols.map(|symbol| vec![symbol]).chain([letters]).collect();
                    self.push_forms(&forms, length)
                }
                (Some((symbols, length)), _) => self.push_symbols(symbols, length),
                _ if straight(c) == c || reader.has(Symbol::character(c)) => {
                    self.push_symbols([Symbol::character(c)], c.len_utf8())
                }
                _ => self.push_symbols([Symbol::character(straight(c))], c.len_utf8()),
            };
            text = &text[length..];
        }
        Ok(())
    }

    pub fn push_boundary(&mut self, boundary: Symbol, is_optional: bool) {
        self.push_symbols([boundary].into_iter().chain(is_optional.then_some(EPSILON)), 0);
    }

    /// Appends a choice of symbols for `length` bytes of the text, and gives that length.
    #[inline]
    fn push_symbols(&mut self, symbols: impl IntoIterator<Item = Symbol>, length: usize) -> usize {
        let from = self.nodes.len() as u32 - 1;
        self.edges.extend(symbols.into_iter().map(|symbol| Edge { from, symbol, to: from + 1 }));
        self.push_end(from, length)
    }

    /// As [`Graph::push_symbols`], for a choice of strings.
    fn push_forms(&mut self, forms: &[Vec<Symbol>], length: usize) -> usize {
        let (start, first) = (self.nodes.len() as u32 - 1, self.edges.len());
        let end = start + 1 + forms.iter().map(|form| form.len() as u32 - 1).sum::<u32>();
        for form in forms {
            let mut from = start;
            for &symbol in &form[..form.len() - 1] {
                self.edges.push(Edge { from, symbol, to: self.nodes.len() as u32 });
                from = self.nodes.len() as u32;
                self.nodes.push(Node { is_final: false, ..self.nodes[start as usize] });
            }
            self.edges.push(Edge { from, symbol: form[form.len() - 1], to: end });
        }
        self.edges[first..].sort_by_key(|edge| edge.from);
        self.push_end(start, length)
    }

    #[inline]
    fn push_end(&mut self, earlier_end: u32, length: usize) -> usize {
        let earlier = &mut self.nodes[earlier_end as usize];
        earlier.is_final = false;
        let offset = earlier.offset + length as u32;
        self.nodes.push(Node { offset, is_final: true });
        length
    }

    /// The symbols that have been pushed, if there was never a choice.
    pub fn only_string(&self) -> Option<impl Iterator<Item = Symbol>> {
        (self.edges.len() + 1 == self.nodes.len()).then(|| self.edges.iter().map(|edge| edge.symbol))
    }

    fn leaving(&self, node: u32) -> impl Iterator<Item = &Edge> {
        let rest = &self.edges[self.edges.partition_point(|edge| edge.from < node)..];
        rest.iter().take_while(move |edge| edge.from == node)
    }

    /// All that a cascade writes for these strings.
    pub fn through_all<'t>(
        &self,
        mut cascade: impl Iterator<Item = &'t Transducer>,
        budget: &mut Budget,
    ) -> Result<Graph, LimitError> {
        let first = cascade.next().map_or_else(|| Ok(self.clone()), |first| self.through(first, budget))?;
        cascade.try_fold(first, |graph, transducer| graph.through(transducer, budget))
    }

    fn through(&self, transducer: &Transducer, budget: &mut Budget) -> Result<Graph, LimitError> {
        let mut settings = Numbered::new(vec![Setting::Unset; transducer.features as usize]);
        let (mut states, mut graph, mut from) = (Numbered::new((0, 0, 0)), Graph::default(), 0);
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
                let labels = if index == 0 { transducer.silent() } else { transducer.matching(edge.symbol) };
                for (label, to) in transducer.arcs(state, labels) {
                    budget.entry()?;
                    let mut flags = flags;
                    if let SymbolKind::Flag(flag) = label.input.kind() {
                        let before = &settings.values[flags as usize];
                        let Some((feature, setting)) = transducer.flags[flag as usize].apply(before) else {
                            continue;
                        };
                        if before[feature] != setting {
                            budget.spend(before.len(), 2 * size_of_val(&before[..]))?;
                            let mut after = before.clone();
                            after[feature] = setting;
                            flags = settings.number(after);
                        }
                    }
                    let symbol = label.output.written(edge.symbol);
                    graph.edges.push(Edge { from, symbol, to: states.number((edge.to, to, flags)) });
                }
            }
            from += 1;
        }
        let finals = (0..from).filter(|&node| graph.nodes[node as usize].is_final);
        let live = leading_to(graph.edges.iter().map(|edge| (edge.from, edge.to)), finals, from);
        graph.edges.retain(|edge| live[edge.to as usize]);
        Ok(graph)
    }

    pub fn has_cycle(&self) -> bool {
        left_to_right(self.edges.iter().map(|edge| (edge.from, edge.to)), self.nodes.len() as u32).is_none()
    }

    /// One of the strings with the fewest symbols; of those, one with the fewest capitals and odd spaces.
    pub fn shortest(&self) -> Option<Vec<Symbol>> {
        let (mut ways, mut pending) =
            (vec![None; self.nodes.len()], BinaryHeap::from([Reverse(((0, 0), 0, None))]));
        while let Some(Reverse(((length, odd), node, way))) = pending.pop() {
            let way = way.map(|edge: usize| &self.edges[edge]);
            if ways[node as usize].is_some() {
                continue;
            }
            ways[node as usize] = Some(way);
            if self.nodes[node as usize].is_final {
                let back = std::iter::successors(way, |edge| ways[edge.from as usize].flatten());
                let mut symbols: Vec<_> = back.map(|edge| edge.symbol).filter(|&it| it != EPSILON).collect();
                symbols.reverse();
                return Some(symbols);
            }
            let first = self.edges.partition_point(|edge| edge.from < node);
            for (number, edge) in (first..).zip(self.leaving(node)) {
                let is_odd = |c: char| c.is_uppercase() || c.is_whitespace() && c != ' ';
                let is_odd = matches!(edge.symbol.kind(), SymbolKind::Character(c) if is_odd(c));
                let cost = (length + u32::from(edge.symbol != EPSILON), odd + u32::from(is_odd));
                pending.push(Reverse((cost, edge.to, Some(number))));
            }
        }
        None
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
