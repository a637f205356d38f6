//! Analyses as linguists draw them.
