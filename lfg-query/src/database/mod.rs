//! The database: a SQLite file that is opened read-only, or CSV tables in memory.

mod connection;
mod contents;
mod copy;
pub(crate) mod dates;
mod numbers;
mod schema;
mod sheet;
mod survey;
mod table;
mod totals;

pub(crate) use connection::Database;
pub(crate) use contents::SAMPLE;
pub(crate) use copy::Respelling;
pub(crate) use schema::Reference;
pub(crate) use survey::Form;
pub(crate) use table::{Column, Origin, Table};
