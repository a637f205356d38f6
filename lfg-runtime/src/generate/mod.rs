//! Generation: from an f-structure to every sentence that has it.
//!
//! ```
//! use lfg_runtime::generate::{Builder, Options};
//!
//! # let grammar = lfgc::Grammar::from_text("
//! #     S → N: (↑ SUBJ)=↓;  V.
//! #     dog:   N, (↑ PRED)='DOG' (↑ NUM)=SG.     dogs: N, (↑ PRED)='DOG' (↑ NUM)=PL.
//! #     barks: V, (↑ PRED)='BARK<(↑ SUBJ)>' (↑ SUBJ NUM)=SG.
//! #     bark:  V, (↑ PRED)='BARK<(↑ SUBJ)>' (↑ SUBJ NUM)=PL.").unwrap();
//! let mut generator = grammar.generator();
//! let clause = Builder::pred("BARK").argument("SUBJ", Builder::pred("DOG"));
//!
//! let plural = clause.clone().set("SUBJ NUM", "PL").build();
//! assert_eq!(generator.generate(&plural).next().transpose()?.unwrap(), "dogs bark");
//!
//! let paradigm = generator.generate_with(&clause.build(), &Options::new().add("NUM")).up_to(10);
//! assert_eq!(paradigm.sentences, ["dog barks", "dogs bark"]);
//! assert!(paradigm.complete);
//! # Ok::<(), lfg_runtime::LimitError>(())
//! ```

// The passes, in order: `input`, `specialise`, `reach`, `twins`, `cover`, `shortest`, and `search`, which has
// the parser judge each candidate. Those before it may let too much through, and never too little.
mod bits;
mod budget;
mod builder;
mod claims;
mod compare;
mod constraints;
mod cover;
mod diagnose;
mod domains;
mod evaluate;
mod generator;
mod guess;
mod index;
mod input;
mod intersect;
mod leaves;
mod obstacle;
mod options;
mod outside;
mod paths;
mod ranking;
mod reach;
mod schemata;
mod search;
mod shortest;
mod skeleton;
mod spacing;
mod specialise;
mod table;
mod twins;

pub use builder::{Builder, Part, Path};
pub use generator::{Generated, Generator, Sentences, ThreadGenerator};
pub use obstacle::Obstacle;
pub use options::Options;
