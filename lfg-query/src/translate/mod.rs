//! From an f-structure alone to logic, after Simpkins (1988), section 3.3.
//!
//! A noun phrase gives a variable and puts its quantifier in a store. A clause fills its store in the
//! order of its grammatical functions and wraps it round its predicate; what must scope higher is handed
//! up. The question grammar's `templates.lfg` lists the attributes that are read here.

mod clause;
mod degree;
mod determiner;
mod layout;
mod noun;
mod number;
mod phrase;
mod place;
mod question;
mod reader;
mod scope;
mod store;
mod translation;
mod translator;

pub(crate) use question::{is_polar, translate};
pub(crate) use translation::{Check, Layout, Options, Translation};
