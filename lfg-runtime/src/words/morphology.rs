//! Applying a grammar's tokenizers and analysers.

use super::budget::Budget;
use super::determinise::{leading_to, left_to_right};
use super::graph::Graph;
use super::tokens::{Token, Tokens};
use super::transducer::{NAMED, Symbol, Transducer, character, symbol};
use super::typed::Typed;
use crate::strings::Strings;
use crate::wire::wire;
use crate::{Limit, LimitError};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Transducers of which each reads what the one before it wrote.
pub type Cascade = Vec<Transducer>;

/// The grammar's tokenizers and analysers.
#[derive(Clone, Debug, Default)]
pub struct Morphology {
    /// Each gives its own ways to cut the sentence. With none, the built-in tokenizer does.
    pub tokenizers: Vec<Cascade>,
    /// `USEFIRST`: the first of these that analyses a token is the only one that counts.
    pub first: Vec<Cascade>,
    /// `USEALL`: these always count.
    pub all: Vec<Cascade>,
    /// The tag that follows a multiword headword.
    pub multiword_tag: Option<String>,
    /// The grammar names a tokenizer that could not be read.
    pub tokenizer_missing: bool,
}
wire!(struct Morphology { tokenizers, first, all, multiword_tag, tokenizer_missing });

/// A stem or a tag.
pub(super) struct Morpheme {
    pub text: String,
    pub is_tag: bool,
}

fn apply(
    cascade: &Cascade,
    text: &str,
    names: &mut Strings,
    budget: &mut Budget,
) -> Result<Graph, LimitError> {
    let Some(reader) = cascade.first() else { return Ok(Graph::default()) };
    budget.spend(text.len() * (1 + reader.named_inputs.len()), 40 * text.len())?;
    let graph = Graph::of(text, reader, names);
    cascade.iter().try_fold(graph, |graph, transducer| graph.through(transducer, names, budget))
}

/// What a cascade writes between tokens: `TB` as in XLE, `@` as in its older grammars, a line feed as
/// for Xerox's `tokenize`, or else a space.
fn boundary(cascade: &Cascade, names: &mut Strings) -> Symbol {
    if cascade.iter().any(|transducer| transducer.names.find("TB").is_some()) {
        return NAMED + names.intern("TB");
    }
    let written = |&c: &char| cascade.iter().any(|transducer| transducer.inserts(c));
    symbol(['@', '\n'].into_iter().find(written).unwrap_or(' '))
}

fn push_symbol(text: &mut String, symbol: Symbol, names: &Strings) {
    match symbol {
        NAMED.. => text.push_str(names.get(symbol - NAMED)),
        _ => text.extend(character(symbol)),
    }
}

/// Cuts an analysis at its tags. A named symbol is a tag unless it is a letter, such as `ch`.
fn morphemes(symbols: &[Symbol], names: &Strings, headwords: &Strings) -> Vec<Morpheme> {
    let is_letter = |name: &str| name.chars().all(|c| c.is_lowercase() || is_combining_mark(c));
    let is_tag = |name: &str| !is_letter(name) || headwords.find(name).is_some();
    let in_stem = |&symbol: &Symbol| match symbol {
        NAMED.. => !is_tag(names.get(symbol - NAMED)),
        _ => character(symbol).is_some(),
    };
    let morpheme = |run: &[Symbol]| {
        let mut text = String::new();
        run.iter().for_each(|&symbol| push_symbol(&mut text, symbol, names));
        (!text.is_empty()).then(|| Morpheme { text: text.nfc().collect(), is_tag: !in_stem(&run[0]) })
    };
    symbols.chunk_by(|left, right| in_stem(left) && in_stem(right)).filter_map(morpheme).collect()
}

impl Morphology {
    pub(super) fn has_analysers(&self) -> bool {
        !(self.first.is_empty() && self.all.is_empty())
    }

    pub(super) fn has_transducers(&self) -> bool {
        self.has_analysers() || !self.tokenizers.is_empty()
    }

    /// The analyses of one token. Two lines may give the same.
    pub(super) fn analyse(
        &self,
        token: &str,
        headwords: &Strings,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Morpheme>>, LimitError> {
        let (mut names, mut analyses) = (Strings::default(), Vec::new());
        for (index, cascade) in self.first.iter().chain(&self.all).enumerate() {
            if cascade.is_empty() || index < self.first.len() && !analyses.is_empty() {
                continue;
            }
            let strings = apply(cascade, token, &mut names, budget)?.strings(0, None, budget)?;
            budget.spend(0, strings.iter().map(|string| 64 * string.symbols.len()).sum())?;
            analyses.extend(strings.iter().map(|string| morphemes(&string.symbols, &names, headwords)));
        }
        Ok(analyses)
    }

    /// Fills `tokens` with all the ways to cut the text; with none, if the tokenizers refuse it.
    pub(super) fn tokenise(
        &self,
        typed: &Typed,
        tokens: &mut Tokens,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        // Position 0 is the start and, until they are put in order, position 1 is the end.
        let mut count = 2;
        for cascade in self.tokenizers.iter().filter(|cascade| !cascade.is_empty()) {
            let mut names = Strings::default();
            let graph = apply(cascade, &typed.text[..typed.text.len() - 1], &mut names, budget)?;
            let boundary = boundary(cascade, &mut names);
            let (first, mut ending) = (tokens.list.len(), Vec::new());
            let (mut positions, mut pending) = (FxHashMap::from_iter([(0, 0)]), vec![(0, 0)]);
            while let Some((node, from)) = pending.pop() {
                for string in graph.strings(node, Some(boundary), budget)? {
                    if string.symbols.is_empty() {
                        ending.push(from);
                        continue;
                    }
                    let to = string.next.map_or(1, |next| {
                        *positions.entry(next).or_insert_with(|| {
                            pending.push((next, count));
                            count += 1;
                            count - 1
                        })
                    });
                    let start = tokens.text.len() as u32;
                    string.symbols.iter().for_each(|&symbol| push_symbol(&mut tokens.text, symbol, &names));
                    let spelling = (start, tokens.text.len() as u32);
                    budget.spend(1, 2 * (size_of::<Token>() + (spelling.1 - start) as usize))?;
                    let source =
                        typed.source(typed.visible((graph.nodes[node as usize].offset, string.offset)));
                    tokens.list.push(Token { from, to, spelling, source, attached: false });
                }
            }
            // A token after which nothing more need be written is a last token too.
            ending.sort_unstable();
            let last = tokens.list[first..].iter().filter(|token| ending.binary_search(&token.to).is_ok());
            let last: Vec<_> = last.map(|&token| Token { to: 1, ..token }).collect();
            tokens.list.extend(last);
        }
        put_in_order(tokens, count, budget)
    }
}

/// Drops the tokens that lead nowhere, and numbers the positions from left to right.
fn put_in_order(tokens: &mut Tokens, count: u32, budget: &Budget) -> Result<(), LimitError> {
    let edge = |token: &Token| (token.from, token.to);
    let live = leading_to(tokens.list.iter().map(edge), [1], count);
    tokens.list.retain(|token| live[token.to as usize]);
    tokens.list.sort_by_key(edge);
    let edges: Vec<_> = tokens.list.iter().map(edge).collect();
    let order = left_to_right(&edges, count).ok_or(budget.passed(Limit::Work))?;
    for token in &mut tokens.list {
        (token.from, token.to) = (order[token.from as usize], order[token.to as usize]);
    }
    tokens.list.sort_by_key(edge);
    tokens.end = order[1];
    Ok(())
}
