//! Tidied copies of tables. The user's own SQL goes on reading the originals.

use super::connection::Database;
use super::table::{Origin, ROWID, Table};
use crate::spelling::quoted;
use crate::{Refusal, Value};

/// For a column, each spelling that must change, and what it becomes. Null is for a blank.
pub(crate) type Respelling = (usize, Vec<[Value; 2]>);

impl Database {
    /// Makes a copy, with the respellings and the joined columns, the source of `table`. It has no indexes yet.
    pub fn copy(&self, table: &mut Table, respellings: &[Respelling]) -> Result<(), Refusal> {
        let name = if table.source == table.name {
            format!("{} (tidied)", table.name)
        } else {
            format!("{}+", table.source)
        };
        let (from, to) = (quoted(&table.source), quoted(&name));
        let stored = table.list(&table.stored().map(|(index, _)| index).collect::<Vec<_>>());
        self.value(&format!("DROP TABLE IF EXISTS temp.{to}"))?;
        self.value(&format!("CREATE TEMP TABLE {to} AS SELECT {stored} FROM {from} LIMIT 0"))?;
        let kept = if table.has_rowid { format!("{ROWID}, {stored}") } else { stored };
        self.value(&format!("INSERT INTO {to} ({kept}) SELECT {kept} FROM {from}"))?;
        for (column, changes) in respellings {
            let column = table.list(&[*column]);
            self.value(
                "CREATE TEMP TABLE IF NOT EXISTS \"(spellings)\" (old PRIMARY KEY, new) WITHOUT ROWID",
            )?;
            self.value("DELETE FROM \"(spellings)\"")?;
            for change in changes {
                self.rows("INSERT INTO \"(spellings)\" VALUES (?1, ?2)", change)?;
            }
            self.value(&format!(
                "UPDATE {to} SET {column} = s.new FROM \"(spellings)\" s WHERE s.old = +{to}.{column}"
            ))?;
        }
        for (index, column) in table.columns.iter().enumerate() {
            let parts = |parts: &[usize]| parts.iter().map(|&part| table.list(&[part])).collect::<Vec<_>>();
            let joined = match &column.origin {
                // A name may lack a part, and a key may not.
                Origin::Joined(names, ' ') => {
                    format!("nullif(concat_ws(' ', {}), '')", parts(names).join(", "))
                }
                Origin::Joined(keys, mark) => {
                    parts(keys).join(&format!(" || char({}) || ", u32::from(*mark)))
                }
                _ => continue,
            };
            let column = table.list(&[index]);
            self.value(&format!("ALTER TABLE {to} ADD COLUMN {column} TEXT"))?;
            self.value(&format!("UPDATE {to} SET {column} = {joined}"))?;
        }
        table.keys.clear();
        for (index, column) in table.columns.iter_mut().enumerate() {
            let is_rowid = column.origin == Origin::Rowid;
            (column.not_null, column.is_indexed) = (is_rowid, is_rowid);
            table.keys.extend(is_rowid.then(|| vec![index]));
        }
        (table.source, table.is_view, table.has_rowid, table.is_temporary) = (name, false, true, true);
        Ok(())
    }
}
