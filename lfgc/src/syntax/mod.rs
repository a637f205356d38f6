//! Text to syntax trees, for the native notation and for XLE's.
