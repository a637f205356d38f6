//! The serialised shape of trees, f-structures and analyses.
//!
//! A structure is a map from its attributes to their values, and an atom is a string. Keys that begin
//! with `$` are ours: `$id` numbers a value, `$ref` stands for one that is written out elsewhere,
//! `$members` lists a set, `$form` names a semantic form, and `$others` holds the matrices after the first.

use super::matrix::{self, Cell, Content};
use super::{Analysis, FStructure, Node, Tree, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};

impl Serialize for Analysis {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("bracketing", &self.tree.to_string())?;
        map.serialize_entry("tree", &self.tree)?;
        map.serialize_entry("fstructure", &self.fstructure)?;
        map.serialize_entry("marks", &self.marks)?;
        map.serialize_entry("optimal", &self.optimal)?;
        map.serialize_entry("ungrammatical", &self.ungrammatical)?;
        if !self.equations.is_empty() {
            map.serialize_entry("equations", &self.equations)?;
        }
        map.end()
    }
}

impl Serialize for Tree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.root().serialize(serializer)
    }
}

impl Serialize for Node<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        crate::deep(|| {
            let mut map = serializer.serialize_map(None)?;
            map.serialize_entry(if self.is_word() { "word" } else { "category" }, self.label())?;
            map.serialize_entry("span", &self.span())?;
            if let Some(value) = self.data().value {
                map.serialize_entry("fstructure", &value)?;
                map.serialize_entry("daughters", &self.daughters().collect::<Vec<_>>())?;
            }
            map.end()
        })
    }
}

impl Serialize for FStructure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let cells = matrix::of_fstructure(self);
        write(&cells[0], &cells[1..], serializer)
    }
}

impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let cells = matrix::of_value(*self);
        write(&cells[0], &cells[1..], serializer)
    }
}

impl Serialize for Cell<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write(self, &[], serializer)
    }
}

fn write<S: Serializer>(cell: &Cell, others: &[Cell], serializer: S) -> Result<S::Ok, S::Error> {
    if let Content::Atom(name) = cell.content {
        return serializer.serialize_str(name);
    }
    let mut map = serializer.serialize_map(None)?;
    let elsewhere = matches!(cell.content, Content::Elsewhere);
    map.serialize_entry(if elsewhere { "$ref" } else { "$id" }, &cell.value.id())?;
    if let Some(form) = cell.value.form().filter(|_| !elsewhere) {
        map.serialize_entry("$form", form.name())?;
        map.serialize_entry("$arguments", &references(form.arguments()))?;
        map.serialize_entry("$nonthematic", &references(form.nonthematic()))?;
    }
    if let Content::Structure { rows, members } = &cell.content {
        for (name, cell) in rows {
            let escape = if name.starts_with('$') { "$" } else { "" };
            map.serialize_entry(&format!("{escape}{name}"), cell)?;
        }
        if !members.is_empty() {
            map.serialize_entry("$members", members)?;
        }
    }
    if !others.is_empty() {
        map.serialize_entry("$others", others)?;
    }
    map.end()
}

fn references<'a>(arguments: impl Iterator<Item = Option<Value<'a>>>) -> Vec<Option<Cell<'a>>> {
    let content = |value: Value<'a>| value.atom().map_or(Content::Elsewhere, Content::Atom);
    arguments.map(|slot| slot.map(|value| Cell { value, tag: None, content: content(value) })).collect()
}
