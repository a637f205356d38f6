//! What schemata say of the attributes that the grammar may add. A claim is a fact beyond the input's own,
//! and the claims of one sentence must agree.

use super::input::Val;
use crate::program::Symbol;

/// An attribute that a structure lacks in the input, and may get.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Slot {
    pub holder: Val,
    pub attribute: Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Claim {
    Gives(Val),
    /// It gives some value, or none.
    MayGive,
    /// It makes the value a structure.
    Enters,
    /// It gives a semantic form or an instantiated symbol, which only one schema may.
    Instantiates,
    Wants(Val),
    WantsAny,
    Refuses(Val),
    RefusesAny,
}

impl Claim {
    pub fn is_want(self) -> bool {
        matches!(self, Claim::Wants(_) | Claim::WantsAny)
    }

    pub fn meets(self, want: Claim) -> bool {
        match (self, want) {
            (Claim::Gives(given), Claim::Wants(wanted)) => given == wanted,
            (Claim::MayGive, _)
            | (Claim::Gives(_) | Claim::Enters | Claim::Instantiates, Claim::WantsAny) => true,
            _ => false,
        }
    }

    /// Whether the two cannot both be made of one slot.
    pub fn excludes(self, other: Claim) -> bool {
        use Claim::{Enters, Gives, Instantiates, Refuses, RefusesAny, Wants, WantsAny};
        let one_way = |one, other| match (one, other) {
            (Gives(one) | Wants(one), Gives(other) | Wants(other)) => one != other,
            (Gives(one) | Wants(one), Refuses(other)) => one == other,
            (Gives(Val::Atom(_)) | Wants(Val::Atom(_)), Enters | RefusesAny) => true,
            (Enters | Instantiates | WantsAny, RefusesAny) | (Instantiates, Instantiates) => true,
            _ => false,
        };
        one_way(self, other) || one_way(other, self)
    }
}
