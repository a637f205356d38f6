//! Reads what a database declares about its tables, and finds the keys that it does not declare.

use super::connection::Database;
use super::table::{Column, Origin, Table};
use crate::spelling::quoted;
use crate::{Refusal, Value};

/// A table of at most this many rows is cheap enough to index and to search for keys.
const SMALL: i64 = 20_000;

/// A declared foreign key.
pub(crate) struct Reference {
    pub columns: Vec<String>,
    pub table: String,
    /// Empty for the table's primary key.
    pub targets: Vec<String>,
}

impl Database {
    /// The names of the database's own tables and views.
    pub fn table_names(&self) -> Result<Vec<String>, Refusal> {
        let sql = "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY 1";
        Ok(self.list(sql, &[])?.iter().map(|row| row[0].to_string()).collect())
    }

    /// The table or view called `name`, with what its declaration says.
    pub fn table(&self, name: &str) -> Result<Option<Table>, Refusal> {
        let yes = |value: &Value| *value == Value::Integer(1);
        let sql =
            "SELECT name, type = 'view', wr, schema = 'temp' FROM pragma_table_list(?1) ORDER BY 4 DESC";
        let Some(found) = self.about(sql, name)?.into_iter().next() else { return Ok(None) };
        let (is_view, is_temporary) = (yes(&found[1]), yes(&found[3]));
        let has_rowid = !is_view && !yes(&found[2]);
        let source = found[0].to_string();
        let mut table =
            Table { name: source.clone(), source, is_view, has_rowid, is_temporary, ..Table::default() };
        let mut primary = Vec::new();
        for row in self.about(
            "SELECT name, upper(type) = 'INTEGER', \"notnull\", pk > 0 FROM pragma_table_xinfo(?1)",
            name,
        )? {
            primary.extend(yes(&row[3]).then_some((table.columns.len(), yes(&row[1]))));
            table.columns.push(Column {
                name: row[0].to_string(),
                not_null: yes(&row[2]),
                ..Column::default()
            });
        }
        table.primary = primary.iter().map(|part| part.0).collect();
        if let [(rowid, true)] = primary[..] {
            (table.columns[rowid].not_null, table.columns[rowid].is_indexed) = (true, true);
            table.keys.push(vec![rowid]);
        }
        for index in
            self.about("SELECT name, \"unique\" FROM pragma_index_list(?1) WHERE NOT partial", name)?
        {
            let parts =
                self.about("SELECT name FROM pragma_index_info(?1) ORDER BY seqno", &index[0].to_string())?;
            let columns: Vec<_> = parts.iter().map(|part| table.column(&part[0].to_string())).collect();
            if let Some(&Some(first)) = columns.first() {
                table.columns[first].is_indexed = true;
            }
            table.keys.extend(columns.into_iter().collect::<Option<Vec<_>>>().filter(|_| yes(&index[1])));
        }
        Ok(Some(table))
    }

    pub fn references(&self, table: &str) -> Result<Vec<Reference>, Refusal> {
        let sql = "SELECT id, \"table\", \"from\", \"to\" FROM pragma_foreign_key_list(?1) ORDER BY id, seq";
        let names = |rows: &[Vec<Value>], at: usize| {
            rows.iter().filter(|row| row[at] != Value::Null).map(|row| row[at].to_string()).collect()
        };
        let reference = |rows: &[Vec<Value>]| Reference {
            columns: names(rows, 2),
            table: rows[0][1].to_string(),
            targets: names(rows, 3),
        };
        Ok(self.about(sql, table)?.chunk_by(|a, b| a[0] == b[0]).map(reference).collect())
    }

    /// Prepares `table` for a relation over `columns`: finds its keys and, if the table is our own, indexes it.
    /// A large table is spared this, but for the key of a type (`is_key`).
    pub fn study(&self, table: &mut Table, columns: &[usize], is_key: bool) -> Result<(), Refusal> {
        // A year shares its name with the column of dates, which may be a key although the year is none.
        let has_period =
            columns.iter().any(|&column| matches!(table.columns[column].origin, Origin::Period(..)));
        if has_period
            || table.is_view && !is_key
            || table.is_key(columns) && !(self.in_memory || table.is_temporary)
        {
            return Ok(());
        }
        let name = quoted(&table.source);
        let is_small = self.value(&format!("SELECT 1 FROM {name} LIMIT 1 OFFSET {SMALL}"))? == Value::Null;
        if !(is_small || is_key || table.is_temporary) {
            return Ok(());
        }
        for candidate in columns.chunks(1).chain([columns]) {
            let list = table.list(candidate);
            let repeats = |rows: i64| {
                let sql = format!(
                    "SELECT 1 FROM (SELECT {list} FROM {name} LIMIT {rows}) GROUP BY {list} HAVING count(*) > 1"
                );
                Ok::<_, Refusal>(self.value(&format!("{sql} LIMIT 1"))? != Value::Null)
            };
            if !table.is_key(candidate) && !repeats(SMALL)? && (is_small || !repeats(-1)?) {
                table.keys.push(candidate.to_vec());
            }
        }
        if !table.is_view && (self.in_memory || table.is_temporary) {
            let mut order = columns.to_vec();
            order.retain(|&column| table.columns[column].origin != Origin::Rowid);
            for _ in 0..order.len() {
                let (list, unique) = (table.list(&order), if table.is_key(&order) { "UNIQUE" } else { "" });
                let index = quoted(&format!("{}({})", table.source, list.replace('"', "")));
                self.value(&format!("CREATE {unique} INDEX IF NOT EXISTS {index} ON {name} ({list})"))?;
                table.columns[order[0]].is_indexed = true;
                order.rotate_left(1);
            }
        }
        Ok(())
    }

    /// Gives the planner statistics on our own tables. Those of a file are as its owner left them.
    pub fn analyse(&self) -> Result<(), Refusal> {
        self.value("PRAGMA analysis_limit = 10000")?;
        self.value(if self.in_memory { "ANALYZE main" } else { "SELECT 1" })?;
        self.value("ANALYZE temp").map(drop)
    }

    fn about(&self, sql: &str, name: &str) -> Result<Vec<Vec<Value>>, Refusal> {
        self.list(sql, &[Value::Text(name.to_owned())])
    }
}
