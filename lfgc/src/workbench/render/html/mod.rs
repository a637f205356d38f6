//! A page that needs no other file. Pointing at a node lights up its f-structure.
//!
//! A page is [`head`], a [`section`] for each sentence, and [`foot`].

use super::escape::xml;
use super::report::Figure;
use super::{Report, differences, svg};
use lfg_runtime::matrix::{self, Argument, Cell, Content};

/// How far a tree may shrink to fit its pane, in percent, before the pane scrolls instead.
const MIN_SCALE: usize = 65;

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
    let differences = differences(&report.analyses);
    if !differences.is_empty() {
        put!(out, "<details open><summary>Where they differ</summary><ul>");
        for difference in differences {
            let lines: Vec<String> = difference.lines().map(xml).collect();
            put!(out, "<li>{}</li>", lines.join("\n"));
        }
        put!(out, "</ul></details>");
    }
    out.extend(report.figures().iter().map(|one| figure(one, report.needs_caption(one))));
    out + "</section>\n"
}

/// The end of the page, with its script.
pub fn foot() -> String {
    format!("<script>\n{}</script>\n</body>\n</html>\n", include_str!("page.js"))
}

fn figure(figure: &Figure, has_caption: bool) -> String {
    let mut out = String::from("<figure>\n");
    if has_caption {
        put!(out, "<figcaption>{}</figcaption>", xml(&figure.caption));
    }
    for fault in figure.faults {
        let value = fault.value.map(|value| format!(" data-f=\"{value}\"")).unwrap_or_default();
        put!(out, "<div class=\"reason\"{value}>{}<ul>", xml(&fault.to_string()));
        for culprit in &fault.schemata {
            put!(out, "<li>{}</li>", xml(&culprit.to_string()));
        }
        put!(out, "</ul></div>");
    }
    let svg::Drawing { body, width, height } = svg::tree::draw(figure.analysis);
    put!(
        out,
        "<div class=\"panes\">\n<div class=\"tree\"><svg role=\"img\" aria-label=\"{}\" viewBox=\"0 0 {width} \
         {height}\" width=\"{width}\" style=\"min-width:{}px\" {}>\n{body}</svg></div>",
        xml(&figure.analysis.tree().to_string()),
        width * MIN_SCALE / 100,
        svg::FONT
    );
    out += "<div class=\"matrices\">";
    for top in matrix::of_fstructure(figure.analysis.fstructure()) {
        cell(&mut out, &top, figure);
    }
    out + "</div>\n</div>\n</figure>\n"
}

fn cell(out: &mut String, this: &Cell, figure: &Figure) {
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
    match &this.content {
        Content::Elsewhere => {}
        Content::Atom(name) => *out += &name_of(name),
        Content::Form(form) if form.thematic.is_empty() && form.nonthematic.is_empty() => {
            *out += &format!("<span>‘{}’</span>", name_of(form.name));
        }
        Content::Form(form) => {
            let (inside, outside) = (arguments(&form.thematic), arguments(&form.nonthematic));
            *out += &format!("<span>‘{}⟨{inside}⟩{outside}’</span>", name_of(form.name));
        }
        Content::Structure { rows, members } if rows.is_empty() && !members.is_empty() => {
            set(out, members, figure)
        }
        Content::Structure { rows, members } => {
            *out += "<div class=\"matrix\">\n";
            for (name, value) in rows {
                *out += &name_of(name);
                cell(out, value, figure);
            }
            if !members.is_empty() {
                set(out, members, figure);
            }
            *out += "</div>";
        }
    }
    *out += "</div>\n";
}

fn set(out: &mut String, members: &[Cell], figure: &Figure) {
    *out += "<div class=\"set\">\n";
    members.iter().for_each(|member| cell(out, member, figure));
    *out += "</div>";
}

/// Isolated, so that a name written from right to left does not reorder its neighbours.
fn name_of(name: &str) -> String {
    format!("<bdi>{}</bdi>", xml(name))
}

fn tag(tag: usize) -> String {
    format!("<span class=\"tag\">{tag}</span>")
}

fn arguments(arguments: &[Argument]) -> String {
    let each = arguments.iter().map(|argument| match argument {
        Argument::Name(name) => name_of(name),
        Argument::Tag(number) => tag(*number),
    });
    each.collect::<Vec<_>>().join(", ")
}
