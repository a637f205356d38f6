//! The `lfg_grammar!` macro.
