//! Solving an f-description.
