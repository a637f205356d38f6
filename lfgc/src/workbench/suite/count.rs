//! Numbers of analyses, found and expected.

use lfg_runtime::Parses;
use std::fmt;

/// A number of analyses, written `2`, or `2+3` when optimality marks put some behind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Count {
    /// The optimal analyses.
    pub optimal: u128,
    /// Those that lost the ranking.
    pub dispreferred: u128,
}

impl Count {
    /// The count of `parses`, unless it is too large to be exact.
    pub fn of(parses: &Parses) -> Option<Count> {
        let count = Count { optimal: parses.count(), dispreferred: parses.dispreferred() };
        (!parses.is_saturated()).then_some(count)
    }

    pub(super) fn parse(text: &str) -> Option<Count> {
        let number = |text: &str| {
            let text = text.trim();
            text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
        };
        let (optimal, dispreferred) = text.split_once('+').unwrap_or((text, "0"));
        Some(Count { optimal: number(optimal)?, dispreferred: number(dispreferred)? })
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.dispreferred {
            0 => write!(f, "{}", self.optimal),
            behind => write!(f, "{}+{behind}", self.optimal),
        }
    }
}

/// How many analyses a sentence should have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expected {
    /// At least one.
    Some,
    /// This many optimal analyses, and this many behind them.
    Exactly(Count),
    /// This many optimal analyses, and any number behind them: XLE's `2!`.
    Optimal(u128),
}

impl Expected {
    pub(super) const NONE: Expected = Expected::Exactly(Count { optimal: 0, dispreferred: 0 });

    /// Whether a count meets the demand; `None` stands for more analyses than can be counted.
    pub fn allows(self, found: Option<Count>) -> bool {
        match self {
            Expected::Some => found.is_none_or(|found| found.optimal > 0),
            Expected::Exactly(count) => found == Some(count),
            Expected::Optimal(optimal) => found.is_some_and(|found| found.optimal == optimal),
        }
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expected::Some => f.write_str("at least 1"),
            Expected::Exactly(count) => count.fmt(f),
            Expected::Optimal(optimal) => write!(f, "{optimal} optimal"),
        }
    }
}
