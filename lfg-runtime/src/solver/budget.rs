//! The work and memory that a sentence has used.

use crate::{Limit, Limits};

/// How much work may pass between two looks at the memory in use.
const INTERVAL: u64 = 1 << 12;

/// The chart looks sooner the first time, to see whether the sentence needs an outline.
const FIRST_INTERVAL: u64 = 1 << 9;

#[derive(Debug)]
pub(crate) struct Budget {
    pub work: u64,
    /// The value of `work` at which to call [`Budget::review`].
    pub review_at: u64,
    /// The same for the chart, which says what it holds when it calls.
    pub chart_review_at: u64,
    most_work: u64,
    most_bytes: u64,
    /// The bytes that the chart and the caches held when they last said.
    pub chart_bytes: usize,
    pub cache_bytes: usize,
    pub passed: Option<Limit>,
    /// The route of the uncertain path that last had alternatives.
    pub route: Option<u32>,
}

impl Budget {
    pub fn new(limits: &Limits, cache_bytes: usize) -> Budget {
        Budget {
            work: 0,
            review_at: limits.work.min(INTERVAL),
            chart_review_at: limits.work.min(FIRST_INTERVAL),
            most_work: limits.work,
            most_bytes: limits.memory.saturating_mul(1 << 20),
            chart_bytes: 0,
            cache_bytes,
            passed: None,
            route: None,
        }
    }

    pub fn unlimited() -> Budget {
        Budget::new(&Limits { words: u64::MAX, work: u64::MAX, memory: u64::MAX }, 0)
    }

    /// Whether to go on. Once it says no, it always does.
    #[cold]
    pub fn review(&mut self, store_bytes: usize) -> bool {
        // Indices are 32 bits wide, less their tags, so no setting allows more than this.
        const ADDRESSABLE: u64 = 12 << 30;
        let bytes = (self.chart_bytes + self.cache_bytes + store_bytes) as u64;
        if self.work > self.most_work {
            self.passed.get_or_insert(Limit::Work);
        } else if bytes > self.most_bytes.min(ADDRESSABLE) {
            self.passed.get_or_insert(Limit::Memory);
        }
        self.review_at = match self.passed {
            Some(_) => 0,
            None => self.most_work.min(self.work.saturating_add(INTERVAL)),
        };
        self.passed.is_none()
    }
}
