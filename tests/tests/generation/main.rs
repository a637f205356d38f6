//! Generation, as a program uses it.

mod api;
mod random;
