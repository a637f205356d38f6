//! From a sentence as typed to a lattice of headwords.
//!
//! A sentence of plain known words is read in one scan (`plain`). Any other is cleaned
//! (`typed`), cut into tokens (`split`, or the grammar's tokenizers) and looked up (`lookup`).

mod added;
mod arc;
mod budget;
mod bytes;
mod determinise;
mod flags;
mod graph;
mod inputs;
pub(crate) mod label;
mod lattice;
mod lookup;
mod morphology;
mod order;
mod plain;
mod prefix;
mod short;
mod speller;
mod spelling;
mod split;
mod stops;
mod suggest;
mod symbol;
#[cfg(test)]
mod tests;
mod tokenise;
mod tokens;
mod transducer;
mod typed;
mod unknown;
mod unspaced;
mod vocabulary;
mod walk;

pub use added::AddedWords;
pub use arc::WordArc;
pub use flags::Flag;
pub use lattice::Lattice;
pub use morphology::{Cascade, Lines, Morphology};
pub(crate) use prefix::Prefix;
pub use speller::Speller;
pub use symbol::{Symbol, SymbolKind};
pub use transducer::{Label, Network, Transducer, Transition};
pub use vocabulary::{Conventions, OPEN_CLASSES, Uses, Vocabulary};
