//! The work and memory that reading one sentence has used.

use crate::{Limit, LimitError, Limits};

/// The units of work and the bytes that one entry of a hash table is charged.
const ENTRY: (usize, usize) = (20, 96);

/// A final stop that is dropped is no word, so this many tokens are let past the words limit
/// until the sentence has been read to its end.
const STOPS: usize = 8;

pub(super) struct Budget {
    limits: Limits,
    work: u64,
    bytes: u64,
}

impl Budget {
    pub fn new(limits: &Limits) -> Self {
        Budget { limits: *limits, work: 0, bytes: 0 }
    }

    #[inline]
    pub fn spend(&mut self, work: usize, bytes: usize) -> Result<(), LimitError> {
        self.work += work as u64;
        self.bytes += bytes as u64;
        if self.work > self.limits.work {
            return Err(self.passed(Limit::Work));
        }
        // Offsets and positions are 32 bits wide, however high the limit is set.
        if self.bytes >> 20 >= self.limits.memory.clamp(1, 4 << 10) {
            return Err(self.passed(Limit::Memory));
        }
        Ok(())
    }

    /// Pays for one state of a search.
    pub fn entry(&mut self) -> Result<(), LimitError> {
        self.spend(ENTRY.0, ENTRY.1)
    }

    pub fn words(&self, count: usize) -> Result<(), LimitError> {
        if count as u64 > self.limits.words { Err(self.passed(Limit::Words)) } else { Ok(()) }
    }

    /// As [`Budget::words`], for tokens of which the last may yet be dropped.
    pub fn tokens(&self, count: usize) -> Result<(), LimitError> {
        self.words(count.saturating_sub(STOPS))
    }

    pub fn passed(&self, limit: Limit) -> LimitError {
        self.limits.passed(limit)
    }
}
