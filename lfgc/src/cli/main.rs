//! The `lfgc` command.

fn main() {}
