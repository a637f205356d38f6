//! An attribute-value matrix in aligned text.

use super::matrix::{self, Argument, Cell, Content, FormCell};
use super::{FStructure, Value};
use std::fmt;
use unicode_width::UnicodeWidthStr;

impl fmt::Display for FStructure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(&matrix::of_fstructure(self), f)
    }
}

/// An atom's name, a semantic form in quotes, or a matrix.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.form() {
            Some(form) => write!(f, "'{}'", form.name()),
            None => write(&matrix::of_value(*self), f),
        }
    }
}

impl fmt::Display for FormCell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |arguments: &[Argument]| {
            let each = arguments.iter().map(|argument| match argument {
                Argument::Name(name) => name.clone(),
                Argument::Tag(tag) => format!("#{tag}"),
            });
            each.collect::<Vec<_>>().join(", ")
        };
        if self.thematic.is_empty() && self.nonthematic.is_empty() {
            return write!(f, "'{}'", self.name);
        }
        write!(f, "'{}<{}>{}'", self.name, list(&self.thematic), list(&self.nonthematic))
    }
}

fn write(cells: &[Cell], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let lines = cells.iter().flat_map(|cell| block(cell).lines);
    for (number, (line, _)) in lines.enumerate() {
        write!(f, "{}{line}", if number == 0 { "" } else { "\n" })?;
    }
    Ok(())
}

/// For a single line, and for the first, a middle and the last of several.
type Brackets = [(char, char); 4];
const SQUARE: Brackets = [('[', ']'), ('⎡', '⎤'), ('⎢', '⎥'), ('⎣', '⎦')];
const CURLY: Brackets = [('{', '}'), ('⎧', '⎫'), ('⎪', '⎪'), ('⎩', '⎭')];

/// Lines of text, each with its width in a terminal's columns.
#[derive(Default)]
struct Block {
    lines: Vec<(String, usize)>,
}

impl Block {
    fn text(text: String) -> Block {
        let width = text.width();
        Block { lines: vec![(text, width)] }
    }

    /// Puts `label` before the first line, in a margin of `margin` columns.
    fn labelled(mut self, label: &str, margin: usize) -> Block {
        for (number, (line, width)) in self.lines.iter_mut().enumerate() {
            let label = if number == 0 { label } else { "" };
            *line = format!("{label}{}{line}", " ".repeat(margin - label.width()));
            *width += margin;
        }
        self
    }

    fn bracketed(mut self, [only, first, middle, last]: Brackets) -> Block {
        let widest = self.lines.iter().map(|&(_, width)| width).max().unwrap_or(0);
        let count = self.lines.len();
        for (number, (line, width)) in self.lines.iter_mut().enumerate() {
            let (left, right) = match (number == 0, number + 1 == count) {
                (true, true) => only,
                (true, false) => first,
                (false, false) => middle,
                (false, true) => last,
            };
            *line = format!("{left} {line}{} {right}", " ".repeat(widest - *width));
            *width = widest + 4;
        }
        self
    }
}

fn block(cell: &Cell) -> Block {
    let tag = cell.tag.map(|tag| format!("#{tag}"));
    let body = match &cell.content {
        Content::Elsewhere => return Block::text(tag.unwrap_or_default()),
        Content::Atom(name) => Block::text(name.to_string()),
        Content::Form(form) => Block::text(form.to_string()),
        Content::Structure { rows, members } => structure(rows, members),
    };
    match tag {
        Some(tag) => body.labelled(&tag, tag.len() + 1),
        None => body,
    }
}

fn structure(rows: &[(&str, Cell)], members: &[Cell]) -> Block {
    let set =
        Block { lines: members.iter().flat_map(|member| block(member).lines).collect() }.bracketed(CURLY);
    let Some(widest) = rows.iter().map(|(name, _)| name.width()).max() else {
        return if members.is_empty() { Block::text("[ ]".into()) } else { set };
    };
    let rows = rows.iter().flat_map(|(name, cell)| block(cell).labelled(name, widest + 2).lines);
    Block { lines: rows.chain(set.lines).collect() }.bracketed(SQUARE)
}
