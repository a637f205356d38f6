//! The grammar files that are built in, so that an installed compiler needs no checkout.

/// What the name of a built-in file starts with.
pub(super) const PREFIX: &str = "lfgc:";

pub(super) const FILES: [(&str, &str); 6] = [
    ("lfgc:questions", include_str!("../../questions/questions.lfg")),
    ("lfgc:questions/templates", include_str!("../../questions/templates.lfg")),
    ("lfgc:questions/clauses", include_str!("../../questions/clauses.lfg")),
    ("lfgc:questions/phrases", include_str!("../../questions/phrases.lfg")),
    ("lfgc:questions/numbers", include_str!("../../questions/numbers.lfg")),
    ("lfgc:questions/words", include_str!("../../questions/words.lfg")),
];
