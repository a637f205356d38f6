//! One memory limit for all threads, with results that do not depend on their number.
//!
//! Each thread parses within a share of the limit. A sentence that passes its share is parsed again with
//! the whole when its output is next in line, which is true of one thread at a time.

use crate::cli::destination::Writer;
use lfg_runtime::Parser;

/// In MiB. With less, most sentences would be parsed twice.
const SMALLEST_SHARE: u64 = 8;

/// How many threads share the memory limit of a parser. The default is one.
#[derive(Clone, Copy, Default)]
pub struct Sharing {
    others: u64,
}

impl Sharing {
    /// Among as many of the `wanted` threads as `memory` allows.
    pub fn new(wanted: usize, memory: u64) -> Sharing {
        Sharing { others: (wanted as u64).min(memory / SMALLEST_SHARE).saturating_sub(1) }
    }

    pub fn threads(self) -> usize {
        self.others as usize + 1
    }

    /// Runs `attempt` within the thread's share, and again with the whole if it `wants_more`.
    pub fn run<T>(
        self,
        parser: &mut Parser,
        out: &mut dyn Writer,
        mut attempt: impl FnMut(&mut Parser) -> T,
        wants_more: impl FnOnce(&T) -> bool,
    ) -> T {
        if self.others == 0 {
            return attempt(parser);
        }
        let (whole, mut share) = (parser.limits(), parser.limits());
        share.memory /= self.others + 1;
        parser.set_limits(share);
        let first = attempt(parser);
        parser.set_limits(whole);
        if !wants_more(&first) {
            return first;
        }
        drop(first);
        parser.clear_caches();
        out.wait_for_turn();
        let second = attempt(parser);
        parser.clear_caches();
        second
    }
}
