//! Warnings about a grammar that runs, but probably not as meant.
