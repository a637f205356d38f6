//! A picture of trees and matrices, in SVG that needs no style sheet, so that slides can import it.

pub(super) mod drawing;
pub(super) mod matrix;
pub(super) mod tree;

use super::picture::Picture;
use super::report::Figure;
use super::{Report, View};
use drawing::{Drawing, FAULT_COLOUR, FONT, LINE, colour};
use rustc_hash::FxHashSet;

const MARGIN: usize = 16;
/// The pixels that a character of a view's width stands for.
const COLUMN: usize = 9;
/// The width of a picture or a page, in characters, unless the view says otherwise.
pub(super) const COLUMNS: usize = 150;

/// What the view shows on a page of so many characters, and the width of that page in pixels.
pub(super) fn picture<'a>(figure: &Figure<'a>, view: &View, columns: usize) -> (Picture<'a>, usize) {
    let columns = view.width.unwrap_or(columns);
    (Picture::new(figure.analysis, view, Some(columns)), columns.saturating_mul(COLUMN))
}

/// One picture with every analysis and near miss of the reports, one below the other.
pub fn svg(reports: &[Report]) -> String {
    let mut all = Drawing::default();
    for report in reports {
        let figures = report.figures();
        for figure in figures.iter().map(Some).chain(figures.is_empty().then_some(None)) {
            let (sentence, legend) = report.heading(figure, COLUMNS);
            for (number, line) in sentence.iter().enumerate() {
                all.below(
                    if number == 0 { 2 * LINE } else { 0 },
                    Drawing::text(line, " font-style=\"italic\""),
                );
            }
            let colour = if report.has_failed() { FAULT_COLOUR } else { "#555" };
            for line in legend {
                all.below(0, Drawing::text(&line, &format!(" fill=\"{colour}\"")));
            }
            if let Some(figure) = figure {
                all.below(LINE / 2, analysis(figure, &report.view));
            }
        }
    }
    let (width, height) = (all.width + 2 * MARGIN, all.height + 2 * MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" style=\"max-width:100%;height:auto\" {FONT}>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n\
         <g transform=\"translate({MARGIN} {MARGIN})\">\n{}</g>\n</svg>\n",
        all.body
    )
}

/// The matrices stand beside the tree if there is room, and otherwise below it.
fn analysis(figure: &Figure, view: &View) -> Drawing {
    let (picture, width) = picture(figure, view, COLUMNS);
    let (pieces, matrices) = (tree::pieces(&picture, width), matrix::draw(&picture, figure));
    let mut all = Drawing::default();
    pieces.iter().for_each(|piece| all.below(LINE, tree::draw(&picture, piece)));
    let (left, nodes) = (all.width + 3 * LINE, std::mem::take(&mut all.anchors));
    if left + matrices.width <= width {
        all.place(left, 0, matrices);
        all.body.insert_str(0, &arrows(&nodes, &all.anchors, left));
    } else {
        all.below(LINE, matrices);
    }
    all
}

/// From the highest node of each f-structure to its matrix. From `left` on, an arrow is level, and so passes
/// between the rows of the outer matrices.
fn arrows(nodes: &[(usize, usize, usize)], matrices: &[(usize, usize, usize)], left: usize) -> String {
    let (mut out, mut drawn) = (String::new(), FxHashSet::default());
    for &(name, x, y) in nodes.iter().filter(|&&(name, ..)| drawn.insert(name)) {
        let Some(&(_, end, level)) = matrices.iter().find(|matrix| matrix.0 == name) else { continue };
        let (bend, colour) = ((x + left) / 2, colour(name));
        put!(
            out,
            "<path class=\"phi\" d=\"M{x} {y}C{bend} {y} {bend} {level} {left} {level}H{end}\" fill=\"none\" \
             stroke=\"{colour}\" stroke-dasharray=\"4 3\" opacity=\"0.6\"/>\
             <path d=\"M{end} {level}l-7 -3v6z\" fill=\"{colour}\"/>"
        );
    }
    out
}
