//! What is known of a table: its columns, keys and indexes.

use super::Database;
use crate::spelling::{fold, quoted};
use crate::{Refusal, Value};

/// A table of at most this many rows is cheap enough to index and to search for keys.
const SMALL: i64 = 20_000;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub name: String,
    pub columns: Vec<Column>,
    /// Sets of columns in which no two rows agree.
    pub keys: Vec<Vec<usize>>,
    pub is_view: bool,
    pub has_rowid: bool,
    /// Whether the table was computed for this connection.
    pub is_temporary: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub name: String,
    /// Whether a number in it may be stored as text, as SQLite's `.import` leaves it.
    pub is_text: bool,
    pub not_null: bool,
    /// Whether some index begins with it.
    pub is_indexed: bool,
}

impl Table {
    pub fn column(&self, name: &str) -> Option<usize> {
        let exact = self.columns.iter().position(|column| column.name.eq_ignore_ascii_case(name));
        exact.or_else(|| self.columns.iter().position(|column| fold(&column.name) == fold(name)))
    }

    pub fn is_key(&self, columns: &[usize]) -> bool {
        self.keys.iter().any(|key| key.iter().all(|column| columns.contains(column)))
    }

    fn list(&self, columns: &[usize]) -> String {
        columns.iter().map(|&column| quoted(&self.columns[column].name)).collect::<Vec<_>>().join(", ")
    }
}

impl Database {
    /// The names of the database's own tables and views.
    pub fn table_names(&self) -> Result<Vec<String>, Refusal> {
        let sql = "SELECT name FROM pragma_table_list WHERE schema = 'main' AND name NOT GLOB 'sqlite_*' ORDER BY 1";
        Ok(self.list(sql, "")?.iter().map(|row| row[0].to_string()).collect())
    }

    /// The table or view called `name`, with what its declaration says.
    pub fn table(&self, name: &str) -> Result<Option<Table>, Refusal> {
        let yes = |value: &Value| *value == Value::Integer(1);
        let sql =
            "SELECT name, type = 'view', wr, schema = 'temp' FROM pragma_table_list(?1) ORDER BY 4 DESC";
        let Some(found) = self.list(sql, name)?.into_iter().next() else { return Ok(None) };
        let (is_view, is_temporary) = (yes(&found[1]), yes(&found[3]));
        let has_rowid = !is_view && !yes(&found[2]);
        let mut table = Table {
            name: found[0].to_string(),
            columns: Vec::new(),
            keys: Vec::new(),
            is_view,
            has_rowid,
            is_temporary,
        };
        let mut primary = Vec::new();
        for row in
            self.list("SELECT name, upper(type), \"notnull\", pk > 0 FROM pragma_table_xinfo(?1)", name)?
        {
            let declared = row[1].to_string();
            // A column with no type keeps whatever it is given; one that SQL computed is taken as it is.
            let is_text = ["CHAR", "CLOB", "TEXT"].iter().any(|word| declared.contains(word))
                || (declared.is_empty() || declared == "ANY") && !is_view && !is_temporary;
            primary.extend(yes(&row[3]).then_some((table.columns.len(), declared == "INTEGER")));
            table.columns.push(Column {
                name: row[0].to_string(),
                is_text,
                not_null: yes(&row[2]),
                is_indexed: false,
            });
        }
        if let [(rowid, true)] = primary[..] {
            (table.columns[rowid].not_null, table.columns[rowid].is_indexed) = (true, true);
            table.keys.push(vec![rowid]);
        }
        for index in
            self.list("SELECT name, \"unique\" FROM pragma_index_list(?1) WHERE NOT partial", name)?
        {
            let parts =
                self.list("SELECT name FROM pragma_index_info(?1) ORDER BY seqno", &index[0].to_string())?;
            let columns: Vec<_> = parts.iter().map(|part| table.column(&part[0].to_string())).collect();
            if let Some(&Some(first)) = columns.first() {
                table.columns[first].is_indexed = true;
            }
            table.keys.extend(columns.into_iter().collect::<Option<Vec<_>>>().filter(|_| yes(&index[1])));
        }
        Ok(Some(table))
    }

    /// Prepares `table` for a relation over `columns`: finds its keys and, if the table is our own, indexes it.
    /// A large table is spared this, but for the key of a type (`is_key`).
    pub fn study(&self, table: &mut Table, columns: &[usize], is_key: bool) -> Result<(), Refusal> {
        if table.is_view && !is_key || table.is_key(columns) && !(self.in_memory || table.is_temporary) {
            return Ok(());
        }
        let name = quoted(&table.name);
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
            for _ in columns {
                let (list, unique) = (table.list(&order), if table.is_key(&order) { "UNIQUE" } else { "" });
                let index = quoted(&format!("{}({})", table.name, list.replace('"', "")));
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

    /// Rows about the schema, which the limit on an answer's rows does not bound.
    fn list(&self, sql: &str, about: &str) -> Result<Vec<Vec<Value>>, Refusal> {
        let (mut rows, about) = (Vec::new(), [Value::Text(about.to_owned())]);
        self.each_row(sql, &about[..usize::from(sql.contains("?1"))], |row| {
            rows.push(row);
            Ok(())
        })?;
        Ok(rows)
    }
}
