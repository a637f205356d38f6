//! Cutting a sentence with the grammar's own tokenizers.

use super::budget::Budget;
use super::graph::Graph;
use super::morphology::Morphology;
use super::order::{leading_to, left_to_right};
use super::tokens::{Token, Tokens};
use super::typed::Typed;
use crate::{Limit, LimitError};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

impl Morphology {
    /// Fills `tokens` with all the ways to cut the text; with none, if the tokenizers refuse it.
    pub(super) fn tokenise(
        &self,
        typed: &Typed,
        tokens: &mut Tokens,
        budget: &mut Budget,
    ) -> Result<(), LimitError> {
        // Position 0 is the start and, until they are put in order, position 1 is the end.
        let mut count = 2;
        let (mut typed_text, mut token) = (Graph::default(), String::new());
        for line in &self.parsing.tokenizers {
            let Some(reader) = self.cascade(line).next() else { continue };
            typed_text.start();
            typed_text.push_text(&typed.text[..typed.text.len() - 1], reader, budget)?;
            let (graph, boundary) =
                (typed_text.through_all(self.cascade(line), budget)?, self.boundary(line));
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
                    token.clear();
                    string.symbols.iter().for_each(|symbol| symbol.spell(&self.names, &mut token));
                    tokens.text.extend(token.nfc());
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
    let order = left_to_right(tokens.list.iter().map(edge), count).ok_or(budget.passed(Limit::Work))?;
    for token in &mut tokens.list {
        (token.from, token.to) = (order[token.from as usize], order[token.to as usize]);
    }
    tokens.list.sort_by_key(edge);
    tokens.end = order[1];
    Ok(())
}
