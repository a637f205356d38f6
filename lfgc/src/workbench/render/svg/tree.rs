//! A tree in SVG, for a picture and for a page.

use super::{ASCENT, Drawing, LINE, text_width};
use crate::render::escape::xml;
use crate::render::layout::Layout;
use lfg_runtime::Analysis;

const LEVEL: usize = 44;
/// On either side of a label.
const PADDING: usize = 3;

/// Each node is a group whose `data-f` is the number of its f-structure; a word has its mother's.
pub(in crate::workbench::render) fn draw(analysis: &Analysis) -> Drawing {
    let tree = analysis.tree();
    let layout = Layout::new(tree, 6, |node| text_width(node.label()) + 2 * PADDING);
    let (mut branches, mut labels) = (String::new(), String::new());
    let mut values = vec![0; tree.nodes().len()];
    for node in tree.nodes() {
        let (x, y) = (layout.centres[node.id()], layout.depths[node.id()] * LEVEL);
        let value = analysis.phi(node).map_or(values[node.id()], |value| value.id());
        for daughter in node.daughters() {
            values[daughter.id()] = value;
            branches += &format!("M{x} {}L{} {}", y + LINE, layout.centres[daughter.id()], y + LEVEL);
        }
        let width = text_width(node.label()) + 2 * PADDING;
        let style =
            if node.is_word() { " font-style=\"italic\" fill=\"#1a56a0\" class=\"word\"" } else { "" };
        put!(
            labels,
            "<g data-f=\"{value}\"><rect x=\"{}\" y=\"{y}\" width=\"{width}\" height=\"{LINE}\" rx=\"4\" \
             fill=\"none\"/><text x=\"{x}\" y=\"{}\"{style}>{}</text></g>",
            x - width / 2,
            y + ASCENT,
            xml(node.label())
        );
    }
    let body = format!(
        "<path d=\"{branches}\" fill=\"none\" stroke=\"#777\"/>\n<g text-anchor=\"middle\">\n{labels}</g>\n"
    );
    Drawing { body, width: layout.width, height: (layout.levels - 1) * LEVEL + LINE }
}
