//! What a view shows of an analysis, before any format draws it.

use super::{View, escape};
use lfg_runtime::matrix::{self, Cell, Content, Unfolding};
use lfg_runtime::{Analysis, FStructure, Node, Value, matrix_text};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_width::UnicodeWidthStr;

/// A longer schema is broken into lines.
const SCHEMA_COLUMNS: usize = 34;

pub(super) struct Picture<'a> {
    pub analysis: &'a Analysis,
    pub matrices: Vec<Cell<'a>>,
    annotated: bool,
    /// The number in the name of each f-structure that has both a node and a matrix.
    names: FxHashMap<usize, usize>,
}

impl<'a> Picture<'a> {
    /// A matrix that would be wider than `columns` continues its deepest parts below.
    pub fn new(analysis: &'a Analysis, view: &View, columns: Option<usize>) -> Picture<'a> {
        let fstructure = analysis.fstructure();
        let predicative = view.predicates_only.then(|| predicative(fstructure));
        let shows = |name: &str, value: Value| {
            !view.hidden.iter().any(|hidden| hidden == name || name.strip_suffix("::") == Some(hidden))
                && predicative.as_ref().is_none_or(|values| values.contains(&value.id()))
        };
        let mut unfolding =
            Unfolding { shows: &shows, shows_sources: view.correspondence, ..Unfolding::PICTURE };
        let mut picture = Picture {
            analysis,
            matrices: Vec::new(),
            annotated: view.annotations,
            names: FxHashMap::default(),
        };
        for depth in (1..=matrix::MAX_DEPTH).rev() {
            unfolding.depth = depth;
            picture.matrices = unfolding.fstructure(fstructure);
            if view.correspondence && picture.names.is_empty() {
                picture.name_structures();
            }
            if columns
                .is_none_or(|columns| picture.matrices_as_text().lines().all(|line| line.width() <= columns))
            {
                break;
            }
        }
        picture
    }

    fn name_structures(&mut self) {
        let (mut drawn, mut pending) = (FxHashSet::default(), Vec::from_iter(&self.matrices));
        while let Some(cell) = pending.pop() {
            if let Content::Structure { rows, members } = &cell.content {
                drawn.insert(cell.value);
                pending.extend(rows.iter().map(|(_, cell)| cell).chain(members));
            }
        }
        for value in self.analysis.tree().nodes().filter_map(|node| self.analysis.phi(node)) {
            if drawn.remove(&value) {
                self.names.insert(value.id(), self.names.len() + 1);
            }
        }
    }

    /// The number in the name of the value with this [`Value::id`].
    pub fn name(&self, value: usize) -> Option<usize> {
        self.names.get(&value).copied()
    }

    /// The number in the name that stands before a cell.
    pub fn name_at(&self, cell: &Cell) -> Option<usize> {
        self.name(cell.value.id()).filter(|_| !matches!(cell.content, Content::Elsewhere))
    }

    pub fn matrices_as_text(&self) -> String {
        matrix_text::text(&self.matrices, &|value| self.name(value.id()).map(|name| format!("f{name}")))
    }

    /// The lines of a node's annotation.
    pub fn schemata(&self, node: Node) -> Vec<String> {
        let schemata = if self.annotated { node.annotation() } else { Vec::new() };
        schemata.iter().flat_map(|schema| wrapped(&escape::line(schema))).collect()
    }
}

/// The semantic forms, their arguments, and all that leads to these.
fn predicative(fstructure: &FStructure) -> FxHashSet<usize> {
    let mut holders = vec![Vec::new(); fstructure.values().len()];
    let mut pending = Vec::new();
    for value in fstructure.values() {
        for part in value.attributes().map(|(_, part)| part).chain(value.members()) {
            holders[part.id()].push(value.id());
        }
        if let Some(form) = value.form() {
            let arguments = form.arguments().chain(form.nonthematic()).flatten();
            pending.extend(arguments.filter(|part| part.atom().is_none()).chain([value]).map(Value::id));
        }
    }
    let mut found = FxHashSet::default();
    while let Some(value) = pending.pop() {
        if found.insert(value) {
            pending.extend(&holders[value]);
        }
    }
    found
}

/// Breaks a schema only between its designators, and so never inside a path.
fn wrapped(schema: &str) -> Vec<String> {
    let (mut parts, mut depth) = (vec![String::new()], 0usize);
    for character in schema.chars() {
        let last = parts.len() - 1;
        if depth == 0 && matches!(character, '(' | ' ') && !parts[last].ends_with(['¬', '[']) {
            parts.push(String::new());
        }
        depth =
            if character == '(' { depth + 1 } else { depth.saturating_sub(usize::from(character == ')')) };
        parts.last_mut().into_iter().for_each(|part| part.push(character));
    }
    let mut lines: Vec<String> = Vec::new();
    for part in parts {
        match lines.last_mut() {
            Some(line) if line.trim().is_empty() || line.width() + part.width() <= SCHEMA_COLUMNS => {
                *line += &part
            }
            _ => lines.push(part),
        }
    }
    lines.iter().map(|line| line.trim().into()).filter(|line: &String| !line.is_empty()).collect()
}
