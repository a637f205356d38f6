//! The typed names in a generated module.

use std::fmt;

macro_rules! name {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name(#[doc(hidden)] pub &'static str);

        impl $name {
            /// The name as the grammar writes it.
            pub const fn name(self) -> &'static str {
                self.0
            }
        }

        impl AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                self.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.0)
            }
        }

        impl PartialEq<$name> for &str {
            fn eq(&self, other: &$name) -> bool {
                *self == other.0
            }
        }
    };
}

name! {
    /// A category of a compiled grammar, such as `english::category::NP`.
    Category
}

name! {
    /// An attribute of a compiled grammar, such as `english::attribute::SUBJ`.
    Attribute
}
