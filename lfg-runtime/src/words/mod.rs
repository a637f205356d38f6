//! From a sentence as typed to a lattice of headwords.
//!
//! A sentence of plain known words is read in one scan (`plain`). Any other is cleaned
//! (`typed`), cut into tokens (`split`, or the grammar's tokenizers) and looked up (`lookup`).

mod added;
mod budget;
mod determinise;
mod graph;
mod lattice;
mod lookup;
mod morphology;
mod plain;
mod spelling;
mod split;
mod suggest;
#[cfg(test)]
mod tests;
mod tokens;
pub mod transducer;
mod typed;
mod unknown;
mod vocabulary;

pub use added::AddedWords;
pub use lattice::{Lattice, WordArc};
pub use morphology::{Cascade, Morphology};
pub use transducer::Transducer;
pub use vocabulary::{Conventions, OPEN_CLASSES, Uses, Vocabulary};

/// A range of bytes.
type Bytes = (u32, u32);

#[inline]
fn slice(text: &str, (start, end): Bytes) -> &str {
    &text[start as usize..end as usize]
}
