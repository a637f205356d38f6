//! A sentence cut into tokens.

use super::bytes::{Bytes, slice};
use super::typed::Typed;

/// The ways to cut a sentence into tokens: paths from position 0 to position `end`.
#[derive(Clone, Debug, Default)]
pub(super) struct Tokens {
    pub text: String,
    /// Ordered by `from`.
    pub list: Vec<Token>,
    pub end: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub from: u32,
    pub to: u32,
    /// In [`Tokens::text`].
    pub spelling: Bytes,
    pub source: Bytes,
    /// Whether it was split off the token before it.
    pub attached: bool,
}

impl Tokens {
    pub fn spelling(&self, token: &Token) -> &str {
        slice(&self.text, token.spelling)
    }

    pub fn starting_at(&self, position: u32) -> &[Token] {
        let rest = &self.list[self.list.partition_point(|token| token.from < position)..];
        &rest[..rest.iter().take_while(|token| token.from == position).count()]
    }

    /// Appends these bytes of the typed text, which is also the text of the tokens.
    pub fn push(&mut self, typed: &Typed, spelling: Bytes) {
        let attached = self.list.last().is_some_and(|last| last.spelling.1 == spelling.0);
        let (from, source) = (self.end, typed.source(spelling));
        self.end += 1;
        self.list.push(Token { from, to: self.end, spelling, source, attached });
    }

    pub fn most_on_a_path(&self) -> usize {
        let mut most = vec![0; self.end as usize + 1];
        for token in &self.list {
            most[token.to as usize] = most[token.to as usize].max(most[token.from as usize] + 1);
        }
        most[self.end as usize]
    }
}
