//! Flag diacritics: features that a path through a transducer sets and tests.

use crate::wire::wire;

/// A flag diacritic, with a feature and a value by their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Flag {
    /// `@P.F.V@`.
    Set(u32, u32),
    /// `@N.F.V@`.
    SetNot(u32, u32),
    /// `@C.F@`.
    Clear(u32),
    /// `@R.F.V@` or `@R.F@`.
    Require(u32, Option<u32>),
    /// `@D.F.V@` or `@D.F@`.
    Disallow(u32, Option<u32>),
    /// `@U.F.V@`.
    Unify(u32, u32),
    /// `@E.F.G@`: the two features have the same setting.
    Equal(u32, u32),
}
wire!(enum Flag {
    0 Set(f, v), 1 SetNot(f, v), 2 Clear(f), 3 Require(f, v), 4 Disallow(f, v), 5 Unify(f, v), 6 Equal(f, g)
});

/// What a path has said of one feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Setting {
    Unset,
    Is(u32),
    IsNot(u32),
}

impl Setting {
    fn admits(self, value: u32) -> bool {
        self == Setting::Is(value) || matches!(self, Setting::IsNot(other) if other != value)
    }
}

impl Flag {
    /// Its feature and that feature's setting after it, or `None` if it blocks the path.
    #[inline]
    pub(super) fn apply(self, settings: &[Setting]) -> Option<(usize, Setting)> {
        let get = |feature: u32| settings[feature as usize];
        let set = |feature: u32, setting| Some((feature as usize, setting));
        let keep = |feature: u32, passes: bool| passes.then(|| (feature as usize, get(feature)));
        match self {
            Flag::Set(feature, value) => set(feature, Setting::Is(value)),
            Flag::SetNot(feature, value) => set(feature, Setting::IsNot(value)),
            Flag::Clear(feature) => set(feature, Setting::Unset),
            Flag::Require(feature, None) => keep(feature, get(feature) != Setting::Unset),
            Flag::Require(feature, Some(value)) => keep(feature, get(feature) == Setting::Is(value)),
            Flag::Disallow(feature, None) => keep(feature, get(feature) == Setting::Unset),
            Flag::Disallow(feature, Some(value)) => keep(feature, !get(feature).admits(value)),
            Flag::Unify(feature, value) if get(feature) == Setting::Unset || get(feature).admits(value) => {
                set(feature, Setting::Is(value))
            }
            Flag::Unify(..) => None,
            Flag::Equal(feature, other) => keep(feature, get(feature) == get(other)),
        }
    }
}
