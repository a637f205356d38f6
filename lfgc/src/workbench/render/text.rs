//! Trees and matrices in plain text.

use super::layout::{self, Line, Page, Piece};
use super::picture::Picture;
use super::{View, escape};
use lfg_runtime::{Analysis, Node, Tree};
use unicode_width::UnicodeWidthStr;

/// The width to which a tree is drawn unless the view says otherwise.
const COLUMNS: usize = 120;
/// However narrow the page, an outline is indented so many times. Deeper lines give their level as a number.
const MIN_INDENT: usize = 6;
/// What that number and the branch take up.
const LEVEL_COLUMNS: usize = 10;

/// The tree, an empty line and the matrices. With no width in the view, a matrix may be of any width.
pub fn text(analysis: &Analysis, view: &View) -> String {
    let picture = Picture::new(analysis, view, view.width);
    let tree = fitted(analysis.tree(), view.width.unwrap_or(COLUMNS), view.annotations, &|node| {
        layout::lines(&picture, node)
    });
    format!("{tree}\n{}\n", picture.matrices_as_text())
}

/// The tree drawn from the top down if that fits in `columns`, and otherwise as an indented outline.
pub fn tree(tree: &Tree, columns: usize) -> String {
    labelled(tree, columns, &|node| node.label().into())
}

pub(super) fn labelled(tree: &Tree, columns: usize, label: &dyn Fn(Node) -> String) -> String {
    fitted(tree, columns, false, &|node| vec![Line::Category(escape::line(&label(node)), None)])
}

/// Annotations make even a short sentence's tree wide, so that is drawn in pieces before it becomes an outline.
fn fitted(tree: &Tree, columns: usize, cuts: bool, lines: &dyn Fn(Node) -> Vec<Line>) -> String {
    let width = if cuts { columns } else { usize::MAX };
    let page = Page { width, levels: usize::MAX, gap: 2, line_width: &|line| written(line).width() };
    let pieces = page.pieces(tree.root(), lines);
    if pieces.iter().all(|piece| piece.width <= columns) {
        pieces.iter().map(drawn).collect::<Vec<_>>().join("\n")
    } else {
        outline(tree, columns, lines)
    }
}

fn written(line: &Line) -> String {
    match line {
        Line::Schema(text) | Line::Word(text) | Line::Category(text, None) => text.clone(),
        Line::Category(label, Some(name)) => format!("{label}:f{name}"),
        Line::Piece(number) => format!("({number})"),
    }
}

/// A row that is filled from left to right.
#[derive(Clone, Default)]
struct Row {
    text: String,
    width: usize,
}

impl Row {
    fn put(&mut self, fill: char, column: usize, text: &str) {
        self.text.extend(std::iter::repeat_n(fill, column.saturating_sub(self.width)));
        self.text += text;
        self.width = self.width.max(column) + text.width();
    }
}

fn drawn(piece: &Piece) -> String {
    let (tops, height) = piece.tops(|_| 1, 1);
    let mut rows = vec![Row::default(); height + 1];
    for (spot, top) in piece.spots.iter().zip(tops) {
        for (row, text) in rows[top..].iter_mut().zip(spot.lines.iter().map(written)) {
            row.put(' ', spot.centre - text.width() / 2, &text);
        }
        let row = &mut rows[top + spot.lines.len()];
        match &spot.daughters.iter().map(|&daughter| &piece.spots[daughter]).collect::<Vec<_>>()[..] {
            [] => {}
            [only] => row.put(' ', only.centre, if only.is_roof() { "┊" } else { "│" }),
            [first, inner @ .., last] => {
                let mut joints: Vec<(usize, &str)> = inner.iter().map(|spot| (spot.centre, "┬")).collect();
                match joints.binary_search_by_key(&spot.centre, |&(column, _)| column) {
                    Ok(place) => joints[place].1 = "┼",
                    Err(place) => joints.insert(place, (spot.centre, "┴")),
                }
                row.put(' ', first.centre, "┌");
                joints.into_iter().for_each(|(column, joint)| row.put('─', column, joint));
                row.put('─', last.centre, "┐");
            }
        }
    }
    rows.into_iter().take(height).map(|row| row.text + "\n").collect()
}

fn outline(tree: &Tree, columns: usize, lines: &dyn Fn(Node) -> Vec<Line>) -> String {
    let label = |node: Node| {
        let mut lines = lines(node);
        lines.sort_by_key(|line| matches!(line, Line::Schema(_)));
        lines.iter().map(written).collect::<Vec<_>>().join("  ")
    };
    let is_lexical = |node: Node| node.daughters().len() == 1 && node.daughters().all(Node::is_word);
    let entry = |node: Node| match node.daughters().next().filter(|_| is_lexical(node)) {
        Some(word) => format!("{}  {}", label(node), label(word)),
        None => label(node),
    };
    let mut out = String::new();
    // What each ancestor below the root leaves in the margin.
    let mut margin: Vec<&str> = Vec::new();
    let mut pending = vec![(tree.root(), 0, true)];
    while let Some((node, depth, is_last)) = pending.pop() {
        let entry = entry(node);
        if depth > 0 {
            margin.truncate(depth - 1);
            let max_indent = match 3 * depth + entry.width() <= columns {
                true => depth,
                false => (columns.saturating_sub(entry.width() + LEVEL_COLUMNS) / 3).max(MIN_INDENT),
            };
            out.extend(margin.iter().take(max_indent).copied());
            if margin.len() > max_indent {
                out += &format!("({depth}) ");
            }
            out += if is_last { "└─ " } else { "├─ " };
            margin.push(if is_last { "   " } else { "│  " });
        }
        out += &entry;
        if !is_lexical(node) {
            pending.extend(
                node.daughters().rev().enumerate().map(|(place, node)| (node, depth + 1, place == 0)),
            );
        }
        out.push('\n');
    }
    out
}
