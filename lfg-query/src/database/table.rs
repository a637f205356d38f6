//! What is known of a table: its columns, keys and indexes.

use super::survey::Survey;
use crate::spelling::{fold, quoted};

/// SQLite's name for the number of a row.
pub(crate) const ROWID: &str = "_rowid_";

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub name: String,
    /// The table that queries read: this one, or a tidied copy.
    pub source: String,
    pub columns: Vec<Column>,
    /// Sets of columns in which no two rows agree.
    pub keys: Vec<Vec<usize>>,
    /// The columns of its declared primary key.
    pub primary: Vec<usize>,
    pub is_view: bool,
    pub has_rowid: bool,
    /// Whether the source was computed for this connection.
    pub is_temporary: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Column {
    pub name: String,
    pub origin: Origin,
    pub not_null: bool,
    /// Whether some index begins with it.
    pub is_indexed: bool,
    /// How it reads as a quantity, once that has been needed.
    pub survey: Option<Survey>,
    /// Whether each of its names has one spelling.
    pub is_tidy: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    #[default]
    Stored,
    Rowid,
    /// These columns, with this between them. Only a copy holds it.
    Joined(Vec<usize>, char),
    /// So many characters from the start of a column of dates: the year, or the month.
    Period(usize, usize),
}

impl Table {
    pub fn column(&self, name: &str) -> Option<usize> {
        let exact = self.stored().find(|(_, column)| column.name.eq_ignore_ascii_case(name));
        exact
            .or_else(|| self.stored().find(|(_, column)| fold(&column.name) == fold(name)))
            .map(|found| found.0)
    }

    pub fn stored(&self) -> impl Iterator<Item = (usize, &Column)> {
        self.columns.iter().enumerate().filter(|(_, column)| column.origin == Origin::Stored)
    }

    /// The column that is computed so, which is added if it is new.
    pub fn computed(&mut self, origin: Origin) -> usize {
        if let Some(known) = self.columns.iter().position(|column| column.origin == origin) {
            return known;
        }
        let name = match &origin {
            Origin::Joined(parts, mark) => {
                let parts: Vec<&str> = parts.iter().map(|&part| &*self.columns[part].name).collect();
                format!("({})", parts.join(if *mark == ' ' { " " } else { ", " }))
            }
            Origin::Period(dates, _) => self.columns[*dates].name.clone(),
            Origin::Stored | Origin::Rowid => ROWID.to_owned(),
        };
        let is_rowid = origin == Origin::Rowid;
        self.keys.extend(is_rowid.then(|| vec![self.columns.len()]));
        self.columns.push(Column {
            name,
            origin,
            not_null: is_rowid,
            is_indexed: is_rowid,
            ..Column::default()
        });
        self.columns.len() - 1
    }

    /// Whether the source is yet to be given the columns that only a copy can hold.
    pub fn needs_copy(&self) -> bool {
        let is_lacking = |column: &Column| match column.origin {
            Origin::Joined(..) => true,
            Origin::Rowid => !self.has_rowid,
            Origin::Stored | Origin::Period(..) => false,
        };
        self.source == self.name && self.columns.iter().any(is_lacking)
    }

    pub fn is_key(&self, columns: &[usize]) -> bool {
        self.keys.iter().any(|key| key.iter().all(|column| columns.contains(column)))
    }

    pub fn list(&self, columns: &[usize]) -> String {
        columns.iter().map(|&column| quoted(&self.columns[column].name)).collect::<Vec<_>>().join(", ")
    }

    /// A column as a message names it.
    pub fn place(&self, column: usize) -> String {
        format!("column `{}` of `{}`", self.columns[column].name, self.name)
    }
}
