//! What parsing a sentence took.

/// What parsing a sentence took, for finding what is slow in a grammar. The figures depend on the
/// sentences that the parser has met before, and may change with each release.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// In the units of [`Limits::work`](crate::Limits::work).
    pub work: u64,
    /// The constituents and beginnings of constituents in the chart. Those that cover the same words
    /// and look the same from outside are one.
    pub vertices: u64,
    /// The ways in which those were made.
    pub links: u64,
    /// How often a daughter was tried after its sisters.
    pub steps: u64,
    /// How often the result of that was known already.
    pub cache_hits: u64,
    /// How often the sentence was parsed again, to show more of its f-structures or to change strategy.
    pub reparses: u64,
    /// Whether disjunctions were put off, because trying them at once crowded the chart.
    pub is_factored: bool,
    /// Each category with the number of its summaries, from the most. A summary is what the rest of
    /// the sentence can see of an f-structure.
    pub summaries: Vec<(String, u64)>,
}
