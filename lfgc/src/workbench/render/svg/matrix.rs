//! An attribute-value matrix in SVG.

use super::drawing::{ASCENT, Drawing, FAULT_COLOUR, LINE, colour, name, name_width, text_width};
use crate::render::escape::printed;
use crate::render::picture::Picture;
use crate::render::report::Figure;
use lfg_runtime::matrix::{Cell, Content, FormCell, Token};

/// The width of a bracket with the space inside it.
const BRACKET: usize = 9;
/// Above and below a bracket.
const CLEARANCE: usize = 2;

pub(in crate::workbench::render) fn draw(picture: &Picture, figure: &Figure) -> Drawing {
    let mut all = Drawing::default();
    picture.matrices.iter().for_each(|top| all.below(LINE / 2, cell(top, picture, figure)));
    all
}

fn cell(cell: &Cell, picture: &Picture, figure: &Figure) -> Drawing {
    let mut drawing = cell.tag.map(tag).unwrap_or_default();
    if let Some(number) = picture.name_at(cell) {
        let body = format!("<text y=\"{ASCENT}\" fill=\"{}\">{}</text>\n", colour(number), name(number));
        drawing.beside(4, Drawing { body, width: name_width(number) - 6, height: LINE, anchors: Vec::new() });
    }
    let mut content = match &cell.content {
        Content::Elsewhere => Drawing::default(),
        Content::Atom(name) => Drawing::text(name, ""),
        Content::Form(content) => form(content),
        Content::Structure { rows, members } => {
            structure(rows, members, &|part| self::cell(part, picture, figure))
        }
    };
    // Below the first row, nothing is written to the left of a matrix.
    content.anchors.extend(
        picture.name_at(cell).map(|number| (number, 0, (LINE * 3 / 2).min(content.height - CLEARANCE))),
    );
    if content.width > 0 {
        drawing.beside(4, content);
    }
    if figure.blames(cell.value.id()) {
        let Drawing { width, height, .. } = drawing;
        put!(
            drawing.body,
            "<rect width=\"{width}\" height=\"{height}\" fill=\"{FAULT_COLOUR}\" opacity=\"0.18\"/>"
        );
    }
    drawing
}

fn tag(tag: usize) -> Drawing {
    let width = 8 + 6 * tag.to_string().len();
    let body = format!(
        "<rect x=\"0.5\" y=\"4.5\" width=\"{width}\" height=\"13\" fill=\"none\" stroke=\"black\"/>\
         <text x=\"{}\" y=\"{}\" font-size=\"12\" text-anchor=\"middle\">{tag}</text>\n",
        width / 2,
        ASCENT - 1
    );
    Drawing { body, width: width + 1, height: LINE, anchors: Vec::new() }
}

fn form(form: &FormCell) -> Drawing {
    let mut drawing = Drawing::default();
    // The text since the last tag.
    let mut run = String::new();
    for token in form.tokens() {
        match token {
            Token::Tag(number) => {
                drawing.beside(1, fitted(std::mem::take(&mut run).trim_end()));
                drawing.beside(3, tag(number));
            }
            _ => run += printed(&token),
        }
    }
    drawing.beside(1, Drawing::text(&run, ""));
    drawing
}

/// Text that is spaced out to its estimated width, so that what follows it neither overlaps nor floats.
fn fitted(text: &str) -> Drawing {
    Drawing::text(text, &format!(" textLength=\"{}\"", text_width(text)))
}

fn structure(rows: &[(&str, Cell)], members: &[Cell], cell: &dyn Fn(&Cell) -> Drawing) -> Drawing {
    let column = rows.iter().map(|(name, _)| text_width(name) + 12).max().unwrap_or(0);
    let mut inside = Drawing::default();
    for (name, value) in rows {
        let mut row = Drawing::text(name, "");
        row.place(column, 0, cell(value));
        inside.below(0, row);
    }
    if !members.is_empty() {
        let mut set = Drawing::default();
        members.iter().for_each(|member| set.below(0, cell(member)));
        inside.below(0, bracketed(set, brace));
        if rows.is_empty() {
            return inside;
        }
    }
    bracketed(inside, square)
}

/// `side` gives the path of a bracket of some height from its top, for 1 on the left and -1 on the right.
fn bracketed(inside: Drawing, side: fn(isize, usize) -> String) -> Drawing {
    let (width, height) = (inside.width + 2 * BRACKET, inside.height.max(LINE));
    let (length, tip) = (height - 2 * CLEARANCE + 1, BRACKET - 2);
    let (left, right) = (side(1, length), side(-1, length));
    let body = format!(
        "<path d=\"M{tip}.5 {CLEARANCE}.5{left}M{}.5 {CLEARANCE}.5{right}\" fill=\"none\" stroke=\"black\"/>\n",
        width - tip - 1
    );
    let mut drawing = Drawing { body, width, height: height + CLEARANCE, anchors: Vec::new() };
    drawing.place(BRACKET, 0, inside);
    drawing
}

fn square(direction: isize, length: usize) -> String {
    format!("h{}v{length}h{}", -5 * direction, 5 * direction)
}

fn brace(direction: isize, length: usize) -> String {
    let (inward, outward, straight) = (3 * direction, -3 * direction, (length as f32 - 16.0) / 2.0);
    format!(
        "q{outward} 0 {outward} 4v{straight}q0 4 {outward} 4q{inward} 0 {inward} 4v{straight}q0 4 {inward} 4"
    )
}
