//! What a parse gives: owned data that knows nothing of the parser.

mod analysis;
mod explanation;
mod fstructure;
mod tree;

pub use analysis::*;
pub use explanation::*;
pub use fstructure::*;
pub use tree::*;
