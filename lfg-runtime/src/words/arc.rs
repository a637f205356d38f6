//! The arcs of a lattice.

/// One reading of a stretch of the sentence as a headword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WordArc {
    /// The position at which the reading starts.
    pub from: u32,
    /// Greater than `from`.
    pub to: u32,
    /// An index into [`Vocabulary::headwords`].
    pub headword: u32,
    /// Matches the entries for analysed stems and tags, not those for tokens.
    pub analysed: bool,
    /// An index into [`Lattice::stems`], when `%stem` and the tree's leaf are not the headword.
    pub stem: Option<u32>,
    /// The bytes of the sentence that the token covers.
    pub source: (u32, u32),
}

/// The arcs that leave `position`, of arcs that are ordered by `from`.
pub(super) fn leaving(arcs: &[WordArc], position: u32) -> &[WordArc] {
    let rest = &arcs[arcs.partition_point(|arc| arc.from < position)..];
    &rest[..rest.iter().take_while(|arc| arc.from == position).count()]
}
