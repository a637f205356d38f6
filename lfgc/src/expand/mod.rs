//! Syntax trees to one expanded grammar.
