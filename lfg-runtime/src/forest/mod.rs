//! The packed forest of a sentence's analyses, and how one of them is picked and built.

mod disjuncts;
mod export;
mod order;
mod packed;
mod paths;
mod ranking;
pub(crate) mod replay;

pub(crate) use packed::{Among, Below, Forest, Search, Way, product};
