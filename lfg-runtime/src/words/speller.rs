//! A morphology run downwards: from stems and tags to words, and from tokens to a sentence.

use super::budget::Budget;
use super::graph::Graph;
use super::morphology::{Cascade, Morphology};
use super::symbol::Symbol;
use super::transducer::Transducer;
use crate::{LimitError, Limits};
use unicode_normalization::UnicodeNormalization;

/// Runs the lines of [`Morphology::generation`] backwards.
#[derive(Clone, Debug)]
pub struct Speller {
    morphology: Morphology,
    /// By the transducers' numbers.
    inverses: Vec<Option<Transducer>>,
}

impl Speller {
    /// Inverts the transducers, which takes about as long as loading them did.
    pub fn new(morphology: &Morphology) -> Speller {
        let mut morphology = morphology.clone();
        // What the parser reads as these tokens, such as a contraction, is a way to write them.
        if morphology.generation.tokenizers.is_empty() {
            morphology.generation.tokenizers = morphology.parsing.tokenizers.clone();
        }
        let (lines, mut inverses) = (&morphology.generation, vec![None; morphology.transducers.len()]);
        for &number in lines.tokenizers.iter().chain(lines.analysers()).flatten() {
            let transducer = &morphology.transducers[number as usize];
            inverses[number as usize].get_or_insert_with(|| transducer.inverse(&morphology.names));
        }
        Speller { morphology, inverses }
    }

    /// The words that have these stems and tags as an analysis, in order.
    pub fn spell(&self, morphemes: &[&str], limits: &Limits) -> Result<Vec<String>, LimitError> {
        let (lines, mut budget, mut words) = (&self.morphology.generation, Budget::new(limits), Vec::new());
        for (index, line) in lines.analysers().enumerate() {
            if index >= lines.first.len() || words.is_empty() {
                self.run(line, morphemes, Symbol::BREAK, &mut words, &mut budget)?;
            }
        }
        Ok(tidy(words))
    }

    /// The sentences that the tokenizers cut into these tokens, in order; `None` if there is no tokenizer.
    pub fn join(&self, tokens: &[&str], limits: &Limits) -> Result<Option<Vec<String>>, LimitError> {
        let (lines, mut budget, mut texts) = (&self.morphology.generation, Budget::new(limits), Vec::new());
        for line in &lines.tokenizers {
            // The words of a multiword may be tokens of their own, and contract with their neighbours.
            let words: Vec<&str> = tokens.iter().flat_map(|token| token.split(' ')).collect();
            for parts in [tokens].into_iter().chain((words.len() > tokens.len()).then_some(&words[..])) {
                self.run(line, parts, self.morphology.boundary(line), &mut texts, &mut budget)?;
            }
        }
        Ok((!lines.tokenizers.is_empty()).then(|| tidy(texts)))
    }

    /// The inverse that reads the analyses of each line, with its number.
    pub(super) fn uppermost(&self) -> impl Iterator<Item = (u32, &Transducer)> {
        let last = self.morphology.generation.analysers().filter_map(|line| line.last());
        last.filter_map(|&number| Some((number, self.inverses[number as usize].as_ref()?)))
    }

    /// Appends what `line` makes of `parts`; of endlessly many strings, as with repeated spaces, the shortest.
    fn run(
        &self,
        line: &Cascade,
        parts: &[&str],
        boundary: Symbol,
        found: &mut Vec<String>,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        let inverses = line.iter().rev().flat_map(|&number| &self.inverses[number as usize]);
        let Some(reader) = inverses.clone().next() else { return Ok(()) };
        let mut graph = Graph::default();
        graph.start();
        for (index, part) in parts.iter().enumerate() {
            graph.push_written(part, reader, budget)?;
            match boundary {
                Symbol::BREAK if !reader.has(boundary) => {}
                // No break stands beside a tag, and some tokenizers write no boundary at the end.
                _ => graph.push_boundary(boundary, boundary == Symbol::BREAK || index + 1 == parts.len()),
            }
        }
        let graph = graph.through_all(inverses, budget)?;
        let strings = match graph.has_cycle() {
            true => Vec::from_iter(graph.shortest()),
            false => graph.strings(0, None, budget)?.into_iter().map(|string| string.symbols).collect(),
        };
        found.extend(strings.iter().map(|symbols| {
            let mut text = String::new();
            symbols.iter().for_each(|symbol| symbol.spell(&self.morphology.names, &mut text));
            text.trim().nfc().collect()
        }));
        Ok(())
    }
}

fn tidy(mut texts: Vec<String>) -> Vec<String> {
    texts.sort_unstable();
    texts.dedup();
    texts
}
