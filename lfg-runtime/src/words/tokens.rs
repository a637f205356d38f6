//! A sentence cut into tokens.

use super::lookup::Lookup;
use super::spelling::is_stop;
use super::typed::Typed;
use super::{Bytes, slice};
use crate::LimitError;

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

    fn is_unknown_stop(&self, token: &Token, lookup: &mut Lookup) -> Result<bool, LimitError> {
        let spelling = self.spelling(token);
        Ok(spelling.chars().all(is_stop) && !lookup.knows(spelling)?)
    }

    /// Where a single path ends without its unknown stops. They stay, since a multiword may end in one.
    pub fn before_final_stops(&self, lookup: &mut Lookup) -> Result<u32, LimitError> {
        for token in self.list.iter().rev() {
            if !self.is_unknown_stop(token, lookup)? {
                return Ok(token.to);
            }
        }
        Ok(0)
    }

    /// Lets every path end before its unknown stops, and gives the last position.
    pub fn skip_final_stops(&mut self, lookup: &mut Lookup) -> Result<u32, LimitError> {
        let (mut may_end, mut kept) = (vec![false; self.end as usize + 1], Vec::new());
        for token in self.list.iter().rev() {
            let before_stops = may_end[token.to as usize];
            if before_stops || token.to == self.end {
                if self.is_unknown_stop(token, lookup)? {
                    may_end[token.from as usize] = true;
                } else {
                    kept.push(Token { to: self.end, ..*token });
                }
            }
            kept.extend((token.to < self.end).then_some(token));
        }
        kept.reverse();
        self.list = kept;
        Ok(self.end)
    }

    pub fn most_on_a_path(&self) -> usize {
        let mut most = vec![0; self.end as usize + 1];
        for token in &self.list {
            most[token.to as usize] = most[token.to as usize].max(most[token.from as usize] + 1);
        }
        most[self.end as usize]
    }
}
