//! A picture of trees and matrices, in SVG that needs no style sheet, so that slides can import it.

mod matrix;
pub(super) mod tree;

use super::Report;
use super::escape::xml;
use unicode_width::UnicodeWidthChar;

/// The fonts that have the widths of Times, which [`text_width`] assumes.
pub(super) const FONT: &str =
    r#"font-family="Times New Roman, Liberation Serif, Times, serif" font-size="16""#;
const MARGIN: usize = 16;
const LINE: usize = 22;
/// From the top of a line to its baseline.
const ASCENT: usize = 16;
const FAULT_COLOUR: &str = "#c62828";

/// SVG elements, with their origin at the top left.
#[derive(Default)]
pub(super) struct Drawing {
    pub body: String,
    pub width: usize,
    pub height: usize,
}

impl Drawing {
    fn text(text: &str, attributes: &str) -> Drawing {
        let body = format!("<text y=\"{ASCENT}\"{attributes}>{}</text>\n", xml(text));
        Drawing { body, width: text_width(text), height: LINE }
    }

    fn place(&mut self, x: usize, y: usize, part: Drawing) {
        match (x, y) {
            (0, 0) => self.body += &part.body,
            _ => put!(self.body, "<g transform=\"translate({x} {y})\">{}</g>", part.body.trim_end()),
        }
        self.width = self.width.max(x + part.width);
        self.height = self.height.max(y + part.height);
    }

    fn beside(&mut self, gap: usize, part: Drawing) {
        self.place(if self.width == 0 { 0 } else { self.width + gap }, 0, part);
    }

    fn below(&mut self, gap: usize, part: Drawing) {
        self.place(0, if self.height == 0 { 0 } else { self.height + gap }, part);
    }
}

/// A generous estimate in pixels, since the fonts are the viewer's.
pub(super) fn text_width(text: &str) -> usize {
    let each = text.chars().map(|character| match character {
        'i' | 'j' | 'l' | 't' | ' ' | '.' | ',' | ':' | ';' | '\'' | '‘' | '’' => 5,
        'f' | 'r' | 'I' | 'J' | '-' | '(' | ')' | '[' | ']' => 6,
        'm' | 'w' | '%' | '&' => 13,
        'M' | 'W' | '@' => 15,
        'E' | 'F' | 'L' | 'P' | 'S' | 'T' | 'Z' | '+' | '=' | '<' | '>' => 10,
        'A'..='Z' => 12,
        _ if character.is_ascii() => 8,
        _ if character.is_uppercase() => 13,
        _ if character.is_lowercase() || matches!(character, '⟨' | '⟩') => 9,
        _ => [0, 12, 17][character.width().unwrap_or(1).min(2)],
    });
    each.sum()
}

/// One picture with every analysis and near miss of the reports, one below the other.
pub fn svg(reports: &[Report]) -> String {
    let mut all = Drawing::default();
    for report in reports {
        let figures = report.figures();
        for figure in figures.iter().map(Some).chain(figures.is_empty().then_some(None)) {
            all.below(2 * LINE, Drawing::text(&report.sentence, " font-style=\"italic\""));
            let colour = if report.has_failed() { FAULT_COLOUR } else { "#555" };
            for line in report.legend(figure) {
                all.below(0, Drawing::text(&line, &format!(" fill=\"{colour}\"")));
            }
            if let Some(figure) = figure {
                let mut pair = tree::draw(figure.analysis);
                pair.beside(2 * LINE, matrix::draw(figure));
                all.below(LINE / 2, pair);
            }
        }
    }
    let (width, height) = (all.width + 2 * MARGIN, all.height + 2 * MARGIN);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" {FONT}>\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n\
         <g transform=\"translate({MARGIN} {MARGIN})\">\n{}</g>\n</svg>\n",
        all.body
    )
}
