//! A tree in SVG, for a picture and for a page.

use super::drawing::{ASCENT, Drawing, LINE, colour, name, name_width, text_width};
use crate::render::escape::{angled, xml};
use crate::render::layout::{self, Line, Page, Piece};
use crate::render::picture::Picture;

const BRANCH: usize = 22;
/// On either side of a label.
const PADDING: usize = 3;
/// The size of a schema's letters, where a label's is 16.
const SCHEMA_SIZE: usize = 13;
/// A deeper tree is cut, like a wider one.
const MAX_LEVELS: usize = 28;
/// Half the width of the triangle above the number of a piece.
const ROOF: usize = 14;

/// The tree in pieces of at most `width` pixels, if it can be cut so.
pub(in crate::workbench::render) fn pieces<'a>(picture: &Picture<'a>, width: usize) -> Vec<Piece<'a>> {
    let page = Page { width, levels: MAX_LEVELS, gap: 6, line_width: &line_width };
    page.pieces(picture.analysis.tree().root(), &|node| layout::lines(picture, node))
}

fn line_width(line: &Line) -> usize {
    2 * PADDING
        + match line {
            Line::Schema(schema) => text_width(schema) * SCHEMA_SIZE / 16,
            Line::Category(label, name) => text_width(label) + name.map_or(0, name_width),
            Line::Word(word) => text_width(word),
            Line::Piece(number) => text_width(&format!("({number})")).max(2 * ROOF),
        }
}

fn line_height(line: &Line) -> usize {
    if matches!(line, Line::Schema(_)) { SCHEMA_SIZE + 3 } else { LINE }
}

/// Each node is a group whose `data-f` is the number of its f-structure; a word has its mother's.
pub(in crate::workbench::render) fn draw(picture: &Picture, piece: &Piece) -> Drawing {
    let (tops, height) = piece.tops(line_height, BRANCH);
    let (mut branches, mut labels, mut anchors) = (String::new(), String::new(), Vec::new());
    let mut values = vec![0; piece.spots.len()];
    for (place, spot) in piece.spots.iter().enumerate() {
        let (x, mut y) = (spot.centre, tops[place]);
        let value = picture.analysis.phi(spot.node).map_or(values[place], |value| value.id());
        let (width, height) = (
            spot.lines.iter().map(line_width).max().unwrap_or(0),
            spot.lines.iter().map(line_height).sum::<usize>(),
        );
        labels += &format!(
            "<g data-f=\"{value}\"><rect x=\"{}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"4\" fill=\"none\"/>",
            x - width / 2
        );
        for line in &spot.lines {
            let (style, content) = match line {
                Line::Schema(schema) => {
                    (format!(" font-size=\"{SCHEMA_SIZE}\" class=\"schema\""), xml(&angled(schema)))
                }
                Line::Category(label, None) => (String::new(), xml(label)),
                Line::Category(label, Some(number)) => {
                    anchors.push((*number, x + line_width(line) / 2, y + LINE / 2));
                    (
                        String::new(),
                        format!(
                            "{}<tspan fill=\"{}\">:{}</tspan>",
                            xml(label),
                            colour(*number),
                            name(*number)
                        ),
                    )
                }
                Line::Word(word) => {
                    (" font-style=\"italic\" fill=\"#1a56a0\" class=\"word\"".into(), xml(word))
                }
                Line::Piece(number) => (String::new(), format!("({number})")),
            };
            let baseline = y + ASCENT * line_height(line) / LINE;
            labels += &format!("<text x=\"{x}\" y=\"{baseline}\"{style}>{content}</text>");
            y += line_height(line);
        }
        labels += "</g>\n";
        for &daughter in &spot.daughters {
            values[daughter] = value;
            branches += &match &piece.spots[daughter] {
                roof if roof.is_roof() => format!("M{x} {y}l{ROOF} {BRANCH}h-{}z", 2 * ROOF),
                daughter => format!("M{x} {y}L{} {}", daughter.centre, y + BRANCH),
            };
        }
    }
    let body = format!(
        "<path d=\"{branches}\" fill=\"none\" stroke=\"#777\"/>\n<g text-anchor=\"middle\">\n{labels}</g>\n"
    );
    Drawing { body, width: piece.width, height, anchors }
}
