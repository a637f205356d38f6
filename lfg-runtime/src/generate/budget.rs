//! Counts the generator's work and memory against the limits on a sentence.

use crate::{Limit, LimitError, Limits};

pub(super) struct Budget {
    pub limits: Limits,
    pub work: u64,
    /// The work limit, or the part of it that a lesser task has.
    pub most: u64,
    pub bytes: u64,
}

impl Budget {
    pub fn new(limits: Limits) -> Budget {
        Budget { limits, work: 0, most: limits.work, bytes: 0 }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), LimitError> {
        self.work += work as u64;
        if self.work > self.most { Err(self.limits.passed(Limit::Work)) } else { Ok(()) }
    }

    /// Counts bytes that are kept, twice over, since the vectors that hold them grow by doubling.
    #[inline]
    pub fn keep(&mut self, bytes: usize) -> Result<(), LimitError> {
        self.bytes += 2 * bytes as u64;
        if self.bytes >> 20 >= self.limits.memory.min(12 << 10) {
            return Err(self.limits.passed(Limit::Memory));
        }
        self.spend(bytes / 8)
    }
}
