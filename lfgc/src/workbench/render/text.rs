//! A tree in plain text.

use super::escape;
use super::layout::Layout;
use lfg_runtime::{Node, Tree};
use unicode_width::UnicodeWidthStr;

/// An outline is indented no further than this; deeper lines give their level as a number.
const MAX_INDENT: usize = 40;

/// The tree drawn from the top down if that fits in `columns`, and otherwise as an indented outline.
pub fn tree(tree: &Tree, columns: usize) -> String {
    labelled(tree, columns, &|node| node.label().into())
}

pub(super) fn labelled(tree: &Tree, columns: usize, label: &dyn Fn(Node) -> String) -> String {
    let labels: Vec<String> = tree.nodes().map(|node| escape::line(&label(node))).collect();
    let layout = Layout::new(tree, 2, |node| labels[node.id()].width());
    if layout.width <= columns { drawn(tree, &labels, &layout) } else { outline(tree, &labels, &layout) }
}

/// A line that is filled from left to right.
#[derive(Clone, Default)]
struct Line {
    text: String,
    width: usize,
}

impl Line {
    fn put(&mut self, fill: char, column: usize, text: &str) {
        self.text.extend(std::iter::repeat_n(fill, column.saturating_sub(self.width)));
        self.text += text;
        self.width = self.width.max(column) + text.width();
    }
}

fn drawn(tree: &Tree, labels: &[String], layout: &Layout) -> String {
    let mut lines = vec![Line::default(); 2 * layout.levels - 1];
    for node in tree.nodes() {
        let (label, centre, row) =
            (&labels[node.id()], layout.centres[node.id()], 2 * layout.depths[node.id()]);
        lines[row].put(' ', centre - label.width() / 2, label);
        let columns: Vec<usize> = node.daughters().map(|daughter| layout.centres[daughter.id()]).collect();
        match &columns[..] {
            [] => {}
            [only] => lines[row + 1].put(' ', *only, "│"),
            [first, inner @ .., last] => {
                let mut joints: Vec<(usize, &str)> = inner.iter().map(|&column| (column, "┬")).collect();
                match inner.binary_search(&centre) {
                    Ok(place) => joints[place].1 = "┼",
                    Err(place) => joints.insert(place, (centre, "┴")),
                }
                let line = &mut lines[row + 1];
                line.put(' ', *first, "┌");
                joints.into_iter().for_each(|(column, joint)| line.put('─', column, joint));
                line.put('─', *last, "┐");
            }
        }
    }
    lines.into_iter().map(|line| line.text + "\n").collect()
}

fn outline(tree: &Tree, labels: &[String], layout: &Layout) -> String {
    let mut is_last = vec![true; labels.len()];
    for node in tree.nodes() {
        node.daughters().rev().skip(1).for_each(|daughter| is_last[daughter.id()] = false);
    }
    let mut out = String::new();
    // What each ancestor below the root leaves in the margin.
    let mut margin: Vec<&str> = Vec::new();
    let mut nodes = tree.nodes();
    while let Some(node) = nodes.next() {
        let depth = layout.depths[node.id()];
        if depth > 0 {
            margin.truncate(depth - 1);
            out.extend(margin.iter().take(MAX_INDENT).copied());
            if margin.len() > MAX_INDENT {
                out += &format!("({depth}) ");
            }
            out += if is_last[node.id()] { "└─ " } else { "├─ " };
            margin.push(if is_last[node.id()] { "   " } else { "│  " });
        }
        out += &labels[node.id()];
        if node.daughters().len() == 1 && node.daughters().all(Node::is_word) {
            out.extend(nodes.next().map(|word| format!("  {}", labels[word.id()])));
        }
        out.push('\n');
    }
    out
}
