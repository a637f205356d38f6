//! Dropping the final stops that a native grammar does not know.

use super::lookup::Lookup;
use super::spelling::is_stop;
use super::tokens::{Token, Tokens};
use crate::LimitError;

impl Tokens {
    fn is_unknown_stop(&self, token: &Token, lookup: &mut Lookup) -> Result<bool, LimitError> {
        let spelling = self.spelling(token);
        // Greek ends a question with a semicolon.
        let is_greek =
            || self.text[..token.spelling.0 as usize].trim_end().ends_with(|c| matches!(c, 'Ά'..='ώ'));
        Ok((spelling.chars().all(is_stop) || spelling == ";" && is_greek()) && !lookup.knows(spelling)?)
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
}
