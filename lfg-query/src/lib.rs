//! Questions to logic to SQL.
