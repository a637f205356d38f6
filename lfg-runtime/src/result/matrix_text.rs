//! An attribute-value matrix in aligned text.

use super::matrix::{Cell, Content, FormCell, Token, Unfolding};
use super::{FStructure, Value};
use std::fmt;
use unicode_width::UnicodeWidthStr;

impl fmt::Display for FStructure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&text(&Unfolding::PICTURE.fstructure(self), &|_| None))
    }
}

/// An atom's name, a semantic form in quotes, or a matrix.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.form() {
            Some(form) => write!(f, "'{}'", form.name()),
            None => f.write_str(&text(&Unfolding::PICTURE.value(*self), &|_| None)),
        }
    }
}

impl fmt::Display for FormCell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tokens().into_iter().try_for_each(|token| match token {
            Token::Name(name) => f.write_str(name),
            Token::Tag(tag) => write!(f, "#{tag}"),
            Token::OpenQuote | Token::CloseQuote => f.write_str("'"),
            Token::OpenAngle => f.write_str("<"),
            Token::CloseAngle => f.write_str(">"),
            Token::Comma => f.write_str(", "),
        })
    }
}

/// What to write before the matrix of a value, if anything.
type Names<'n> = &'n dyn Fn(Value) -> Option<String>;

/// The matrices one below the other, with no final newline.
pub fn text(cells: &[Cell], names: Names) -> String {
    let lines = cells.iter().flat_map(|cell| block(cell, names).lines);
    lines.map(|(line, _)| line).collect::<Vec<_>>().join("\n")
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

fn block(cell: &Cell, names: Names) -> Block {
    let tag = cell.tag.map(|tag| format!("#{tag}"));
    let body = match &cell.content {
        Content::Elsewhere => return Block::text(tag.unwrap_or_default()),
        Content::Atom(name) => Block::text(name.to_string()),
        Content::Form(form) => Block::text(form.to_string()),
        Content::Structure { rows, members } => structure(rows, members, names),
    };
    names(cell.value)
        .into_iter()
        .chain(tag)
        .fold(body, |body, label| body.labelled(&label, label.width() + 1))
}

fn structure(rows: &[(&str, Cell)], members: &[Cell], names: Names) -> Block {
    let set = Block { lines: members.iter().flat_map(|member| block(member, names).lines).collect() }
        .bracketed(CURLY);
    let Some(widest) = rows.iter().map(|(name, _)| name.width()).max() else {
        return if members.is_empty() { Block::text("[ ]".into()) } else { set };
    };
    let rows = rows.iter().flat_map(|(name, cell)| block(cell, names).labelled(name, widest + 2).lines);
    Block { lines: rows.chain(set.lines).collect() }.bracketed(SQUARE)
}
