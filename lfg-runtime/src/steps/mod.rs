//! The results of steps, remembered by summary. They hold for every sentence, so the cache outlives one.

mod cache;
mod code;
mod detail;
mod endings;
mod ids;
mod items;
mod repeats;
mod screen;
mod valency;

pub(crate) use cache::{Steps, Successor};
pub use code::Blocks;
pub(crate) use detail::{Detail, Details};
pub(crate) use ids::{Item, Joiner, Label, Step};
pub use screen::is_screened;

/// Caches that hold more than this are not kept for the next sentence or analysis.
pub(crate) const KEPT_BYTES: usize = 32 << 20;
