//! A page that needs no other file. Pointing at a node lights up its f-structure.
//!
//! A page is [`head`], a [`section`] for each sentence, and [`foot`].

use super::escape::{printed, xml};
use super::picture::Picture;
use super::report::Figure;
use super::svg::drawing::{Drawing, FONT, colour};
use super::{Report, differences, svg};
use lfg_runtime::matrix::{Cell, Content, Token};

/// How far a tree may shrink, in percent, to leave room for the matrices beside it.
const MIN_SCALE: usize = 75;

/// The start of the page, with its style sheet.
pub fn head() -> String {
    format!(
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>LFG analyses</title>\n<style>\n{}</style>\n</head>\n<body>\n",
        include_str!("page.css")
    )
}

/// One sentence: its analyses and where they differ, or why it has none.
pub fn section(report: &Report) -> String {
    let mut out = String::new();
    put!(out, "<section{}>", if report.has_failed() { " class=\"failed\"" } else { "" });
    put!(out, "<h2><bdi>{}</bdi></h2>", xml(&report.sentence));
    put!(out, "<p class=\"summary\">{}</p>", xml(&report.summary()));
    for line in report.reason() {
        put!(out, "<p class=\"reason\">{}</p>", xml(&line));
    }
    let differences = differences::numbered_from(report.first, &report.analyses);
    if !differences.is_empty() {
        put!(out, "<details open><summary>Where they differ</summary><ul>");
        for difference in differences {
            let lines: Vec<String> = difference.lines().map(xml).collect();
            put!(out, "<li>{}</li>", lines.join("\n"));
        }
        put!(out, "</ul></details>");
    }
    out.extend(report.figures().iter().map(|one| figure(one, report)));
    out + "</section>\n"
}

/// The end of the page, with its script.
pub fn foot() -> String {
    format!("<script>\n{}</script>\n</body>\n</html>\n", include_str!("page.js"))
}

fn figure(figure: &Figure, report: &Report) -> String {
    let mut out = String::from("<figure>\n");
    if report.needs_caption(figure) {
        put!(out, "<figcaption>{}</figcaption>", xml(&figure.caption));
    }
    for fault in figure.faults {
        let value = fault.value.map(|value| format!(" data-f=\"{value}\"")).unwrap_or_default();
        put!(out, "<div class=\"reason\"{value}>{}<ul>", xml(&fault.to_string()));
        for culprit in &fault.schemata {
            let (file, line) = (xml(&culprit.location.file), culprit.location.line);
            put!(out, "<li data-file=\"{file}\" data-line=\"{line}\">{}</li>", xml(&culprit.to_string()));
        }
        put!(out, "</ul></div>");
    }
    let (picture, width) = svg::picture(figure, &report.view, svg::COLUMNS);
    let pieces = svg::tree::pieces(&picture, width);
    let widest = pieces.iter().map(|piece| piece.width).max().unwrap_or(0);
    put!(
        out,
        "<div class=\"panes\">\n<div class=\"tree\" role=\"img\" aria-label=\"{}\" \
         style=\"flex-basis:{}px;max-width:{widest}px\">",
        xml(&figure.analysis.tree().to_string()),
        widest * MIN_SCALE / 100
    );
    for piece in &pieces {
        let Drawing { body, width, height, .. } = svg::tree::draw(&picture, piece);
        // All pieces shrink alike.
        let share = 100.0 * width as f32 / widest as f32;
        put!(out, "<svg viewBox=\"0 0 {width} {height}\" width=\"{share:.1}%\" {FONT}>\n{body}</svg>");
    }
    out += "</div>\n<div class=\"matrices\">";
    picture.matrices.iter().for_each(|top| cell(&mut out, top, &picture, figure));
    out + "</div>\n</div>\n</figure>\n"
}

fn cell(out: &mut String, this: &Cell, picture: &Picture, figure: &Figure) {
    let id = this.value.id();
    let fault = if figure.blames(id) { " fault" } else { "" };
    match this.content {
        // Equal atoms may or may not be one value, so lighting them up would say nothing.
        Content::Atom(_) if fault.is_empty() => *out += "<div>",
        Content::Form(_) if fault.is_empty() && this.tag.is_none() => *out += "<div>",
        Content::Elsewhere => *out += &format!("<div class=\"value{fault}\" data-f=\"{id}\">"),
        _ => *out += &format!("<div class=\"value home{fault}\" data-f=\"{id}\">"),
    }
    out.extend(this.tag.map(tag));
    if let Some(name) = picture.name_at(this) {
        *out += &format!(
            "<span class=\"name\" style=\"color:{}\"><i>f</i><sub>{name}</sub></span>",
            colour(name)
        );
    }
    match &this.content {
        Content::Elsewhere => {}
        Content::Atom(name) => *out += &name_of(name),
        Content::Form(form) => {
            let each = form.tokens().into_iter().map(|token| match token {
                Token::Name(name) => name_of(name),
                Token::Tag(number) => tag(number),
                _ => printed(&token).into(),
            });
            *out += &format!("<span>{}</span>", each.collect::<String>());
        }
        Content::Structure { rows, members } if rows.is_empty() && !members.is_empty() => {
            set(out, members, picture, figure)
        }
        Content::Structure { rows, members } => {
            *out += "<div class=\"matrix\">\n";
            for (name, value) in rows {
                *out += &name_of(name);
                cell(out, value, picture, figure);
            }
            if !members.is_empty() {
                set(out, members, picture, figure);
            }
            *out += "</div>";
        }
    }
    *out += "</div>\n";
}

fn set(out: &mut String, members: &[Cell], picture: &Picture, figure: &Figure) {
    *out += "<div class=\"set\">\n";
    members.iter().for_each(|member| cell(out, member, picture, figure));
    *out += "</div>";
}

/// Isolated, so that a name written from right to left does not reorder its neighbours.
fn name_of(name: &str) -> String {
    format!("<bdi>{}</bdi>", xml(name))
}

fn tag(tag: usize) -> String {
    format!("<span class=\"tag\">{tag}</span>")
}
