//! The exit status.

/// How a command ended. The worst of several is their `max`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success = 0,
    /// A sentence has no analysis, or a test failed.
    Failure = 1,
    /// A bad grammar, a bad call or a limit.
    Error = 2,
}
