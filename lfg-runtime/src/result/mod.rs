//! What a parse gives: owned data that knows nothing of the parser.

mod analysis;
mod explanation;
mod fstructure;
#[doc(hidden)]
pub mod matrix;
#[doc(hidden)]
pub mod matrix_text;
#[cfg(feature = "serde")]
mod serialize;
mod spellings;
mod subsume;
#[cfg(test)]
mod tests;
mod tree;
mod unify;
mod value;
mod wording;

pub use analysis::*;
pub use explanation::*;
pub use fstructure::*;
pub(crate) use spellings::Spellings;
pub use tree::*;
pub use unify::Clash;
pub use value::{Form, Value};
