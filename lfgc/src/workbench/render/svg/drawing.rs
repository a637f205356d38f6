//! Pieces of SVG that know their size.

use crate::render::escape::xml;
use unicode_width::UnicodeWidthChar;

/// The fonts that have the widths of Times, which [`text_width`] assumes.
pub(in crate::workbench::render) const FONT: &str =
    r#"font-family="Times New Roman, Liberation Serif, Times, serif" font-size="16""#;
pub(super) const LINE: usize = 22;
/// From the top of a line to its baseline.
pub(super) const ASCENT: usize = 16;
pub(super) const FAULT_COLOUR: &str = "#c62828";

/// For the names of f-structures; each can be read on white and on black.
const COLOURS: [&str; 6] = ["#b8600a", "#1b8a5a", "#9b59d0", "#d1437b", "#1687b8", "#7f7f12"];

/// SVG elements, with their origin at the top left.
#[derive(Default)]
pub(in crate::workbench::render) struct Drawing {
    pub body: String,
    pub width: usize,
    pub height: usize,
    /// Where arrows may start or end, each with the number in the name of its f-structure.
    pub anchors: Vec<(usize, usize, usize)>,
}

impl Drawing {
    pub fn text(text: &str, attributes: &str) -> Drawing {
        let body = format!("<text y=\"{ASCENT}\"{attributes}>{}</text>\n", xml(text));
        Drawing { body, width: text_width(text), height: LINE, anchors: Vec::new() }
    }

    pub fn place(&mut self, x: usize, y: usize, part: Drawing) {
        match (x, y) {
            (0, 0) => self.body += &part.body,
            _ => put!(self.body, "<g transform=\"translate({x} {y})\">{}</g>", part.body.trim_end()),
        }
        self.anchors.extend(part.anchors.into_iter().map(|(name, left, top)| (name, x + left, y + top)));
        self.width = self.width.max(x + part.width);
        self.height = self.height.max(y + part.height);
    }

    pub fn beside(&mut self, gap: usize, part: Drawing) {
        self.place(if self.width == 0 { 0 } else { self.width + gap }, 0, part);
    }

    pub fn below(&mut self, gap: usize, part: Drawing) {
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
        '↑' | '↓' => 10,
        _ if character.is_ascii() => 8,
        _ if character.is_uppercase() => 13,
        _ if character.is_lowercase() || matches!(character, '⟨' | '⟩') => 9,
        _ => [0, 12, 17][character.width().unwrap_or(1).min(2)],
    });
    each.sum()
}

/// The name of an f-structure, for the inside of a `text`.
pub(super) fn name(number: usize) -> String {
    format!("<tspan font-style=\"italic\">f</tspan><tspan font-size=\"11\" dy=\"3\">{number}</tspan>")
}

/// With a colon.
pub(super) fn name_width(number: usize) -> usize {
    11 + 6 * number.to_string().len()
}

pub(in crate::workbench::render) fn colour(name: usize) -> &'static str {
    COLOURS[(name - 1) % COLOURS.len()]
}
