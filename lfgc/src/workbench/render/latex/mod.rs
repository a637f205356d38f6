//! A LaTeX document with a page for each analysis, drawn by `forest` and `langsci-avm`.
//!
//! A document is [`head`], a [`section`] for each sentence, and [`foot`].

mod text;

use super::escape::angled;
use super::layout::{Line, Piece};
use super::picture::Picture;
use super::report::Figure;
use super::{Report, View, svg};
use lfg_runtime::matrix::{Cell, Content, Token};
use text::{in_avm, text};

/// Deeper lines of the source are indented no further.
const MAX_INDENT: usize = 20;
/// The width of a page, in characters, unless the view says otherwise: 17 cm.
const COLUMNS: usize = 100;
/// The width of a character, and the greatest length that TeX has room for.
const COLUMN_POINTS: f32 = 4.8;
const MAX_POINTS: f32 = 16000.0;

/// The preamble.
pub fn head() -> String {
    include_str!("preamble.tex").into()
}

/// A page for each analysis or near miss, or one page that says why there is none.
pub fn section(report: &Report) -> String {
    let mut out = String::new();
    let figures = report.figures();
    for figure in figures.iter().map(Some).chain(figures.is_empty().then_some(None)) {
        let (sentence, legend) = report.heading(figure, COLUMNS);
        put!(out, "\n\\begin{{analysis}}");
        sentence.iter().for_each(|line| put!(out, "\\textit{{{}}}\\\\", text(line)));
        legend.iter().for_each(|line| put!(out, "\\textsf{{\\small {}}}\\\\", text(line)));
        out.extend(figure.map(|figure| analysis(figure, &report.view)));
        put!(out, "\\end{{analysis}}");
    }
    out
}

/// TeX's trees and matrices are about as wide as those in SVG, which decide where to cut and what fits beside what.
fn analysis(figure: &Figure, view: &View) -> String {
    let (picture, width) = svg::picture(figure, view, COLUMNS);
    let points = (view.width.unwrap_or(COLUMNS) as f32 * COLUMN_POINTS).min(MAX_POINTS);
    let hung = |body: String| format!("\\hang{{{points:.0}pt}}{{%\n{body}}}");
    let pieces = svg::tree::pieces(&picture, width);
    let is_beside = pieces.len() == 1
        && picture.matrices.len() == 1
        && pieces[0].width + svg::matrix::draw(&picture, figure).width <= width * 4 / 5;
    let trees =
        pieces.iter().map(|piece| format!("\\begin{{forest}}\n{}\n\\end{{forest}}", forest(piece, 0, 0)));
    let matrices = picture.matrices.iter().map(|cell| format!("\\avm{{{}}}", avm(cell, &picture, 0)));
    let parts: Vec<String> = trees.chain(matrices).map(hung).collect();
    format!("\\\\\n{}\n", parts.join(if is_beside { "\n\\quad" } else { "\\\\\n\\\\\n" }))
}

/// The end of the document.
pub fn foot() -> String {
    "\n\\end{document}\n".into()
}

fn new_line(depth: usize) -> String {
    format!("\n{}", "  ".repeat(depth.min(MAX_INDENT)))
}

/// A piece has few levels, so this does not recurse far.
fn forest(piece: &Piece, place: usize, depth: usize) -> String {
    let spot = &piece.spots[place];
    let lines = spot.lines.iter().map(|line| match line {
        Line::Schema(schema) => format!("\\footnotesize {}", text(&angled(schema))),
        Line::Category(label, None) => text(label),
        Line::Category(label, Some(name)) => format!("{}:$f_{{{name}}}$", text(label)),
        Line::Word(word) => format!("\\textit{{{}}}", text(word)),
        Line::Piece(number) => format!("({number})"),
    });
    let mut label = lines.map(|line| format!("{{{line}}}")).collect::<Vec<_>>().join("\\\\");
    if spot.lines.len() > 1 {
        label = format!("{{{label}}}");
    }
    let before = match depth {
        0 => String::new(),
        _ if spot.node.is_word() || spot.is_roof() => " ".into(),
        _ => new_line(depth),
    };
    let daughters: String =
        spot.daughters.iter().map(|&daughter| forest(piece, daughter, depth + 1)).collect();
    format!("{before}[{label}{}{daughters}]", if spot.is_roof() { ", roof" } else { "" })
}

fn avm(cell: &Cell, picture: &Picture, depth: usize) -> String {
    let mut labels = cell.tag.map(|tag| format!("\\tag{{{tag}}} ")).unwrap_or_default();
    labels.extend(picture.name_at(cell).map(|name| format!("$f\\sb{{{name}}}$ ")));
    let between = format!(" \\\\{}", new_line(depth + 1));
    labels
        + &match &cell.content {
            Content::Elsewhere => String::new(),
            Content::Atom(name) => format!("{{{}}}", in_avm(name)),
            Content::Form(form) => form.tokens().iter().map(token).collect(),
            Content::Structure { rows, members } => {
                // Without the `&`, langsci-avm makes the braces only as wide as the last member.
                let members: Vec<String> =
                    members.iter().map(|member| avm(member, picture, depth + 1) + " &").collect();
                let set = format!("\\{{ {} \\}}", members.join(&between));
                // The braces keep `\\` from reading a name's `*` as its own.
                let row = |(name, cell): &(&str, Cell)| {
                    format!("{{{}}} & {}", in_avm(name), avm(cell, picture, depth + 1))
                };
                let mut rows: Vec<String> = rows.iter().map(row).collect();
                match (rows.is_empty(), members.is_empty()) {
                    (true, true) => "[ ~ ]".into(),
                    (true, false) => set,
                    (false, no_members) => {
                        rows.extend((!no_members).then(|| format!("& {set}")));
                        format!("[ {} ]", rows.join(&between))
                    }
                }
            }
        }
}

fn token(token: &Token) -> String {
    match token {
        Token::Name(name) => format!("{{{}}}", in_avm(name)),
        Token::Tag(tag) => format!("\\,\\tag{{{tag}}}\\,"),
        Token::OpenQuote => "`".into(),
        Token::CloseQuote => "'".into(),
        Token::OpenAngle => "$\\langle$".into(),
        Token::CloseAngle => "$\\rangle$".into(),
        Token::Comma => ", ".into(),
    }
}
