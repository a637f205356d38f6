//! A LaTeX document with a page for each analysis, drawn by `forest` and `langsci-avm`.
//!
//! A document is [`head`], a [`section`] for each sentence, and [`foot`].

use super::Report;
use super::escape::latex as text;
use lfg_runtime::Tree;
use lfg_runtime::matrix::{self, Argument, Cell, Content};

/// Deeper lines of the source are indented no further.
const MAX_INDENT: usize = 20;

/// The preamble.
pub fn head() -> String {
    r"\documentclass[multi=analysis,border=12pt]{standalone}
\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage{lmodern}
\else
  % For a script other than Latin, use lualatex or xelatex and name a font with \setmainfont.
  \usepackage{fontspec}
\fi
\usepackage[linguistics]{forest}
\usepackage{langsci-avm}
\avmsetup{values=\normalfont}
\newenvironment{analysis}{\begin{tabular}{@{}l@{}}}{\end{tabular}}
\newcommand{\hang}[1]{\raisebox{\dimexpr\baselineskip-\height}{#1}}
\begin{document}
"
    .into()
}

/// A page for each analysis or near miss, or one page that says why there is none.
pub fn section(report: &Report) -> String {
    let mut out = String::new();
    let figures = report.figures();
    for figure in figures.iter().map(Some).chain(figures.is_empty().then_some(None)) {
        put!(out, "\n\\begin{{analysis}}\n\\textit{{{}}}\\\\", text(&report.sentence));
        for line in report.legend(figure) {
            put!(out, "\\textsf{{\\small {}}}\\\\", text(&line));
        }
        if let Some(figure) = figure {
            put!(
                out,
                "\\\\\n\\hang{{%\n\\begin{{forest}}\n{}\n\\end{{forest}}}}",
                forest(figure.analysis.tree())
            );
            for cell in matrix::of_fstructure(figure.analysis.fstructure()) {
                put!(out, "\\quad\\hang{{%\n\\avm{{{}}}}}", avm(&cell, 0));
            }
        }
        put!(out, "\\end{{analysis}}");
    }
    out
}

/// The end of the document.
pub fn foot() -> String {
    "\n\\end{document}\n".into()
}

fn new_line(depth: usize) -> String {
    format!("\n{}", "  ".repeat(depth.min(MAX_INDENT)))
}

fn forest(tree: &Tree) -> String {
    let mut out = String::new();
    // `None` closes a bracket.
    let mut pending = vec![Some((tree.root(), 0))];
    while let Some(next) = pending.pop() {
        match next {
            None => out.push(']'),
            Some((word, _)) if word.is_word() => out += &format!(" [{{\\textit{{{}}}}}]", text(word.label())),
            Some((node, depth)) => {
                out += &format!(
                    "{}[{{{}}}",
                    if depth == 0 { String::new() } else { new_line(depth) },
                    text(node.label())
                );
                pending.push(None);
                pending.extend(node.daughters().rev().map(|daughter| Some((daughter, depth + 1))));
            }
        }
    }
    out
}

fn avm(cell: &Cell, depth: usize) -> String {
    let tag = cell.tag.map(|tag| format!("\\tag{{{tag}}} ")).unwrap_or_default();
    let between = format!(" \\\\{}", new_line(depth + 1));
    tag + &match &cell.content {
        Content::Elsewhere => String::new(),
        Content::Atom(name) => format!("{{{}}}", text(name)),
        Content::Form(form) if form.thematic.is_empty() && form.nonthematic.is_empty() => {
            format!("`{{{}}}'", text(form.name))
        }
        Content::Form(form) => {
            let (inside, outside) = (arguments(&form.thematic), arguments(&form.nonthematic));
            format!("`{{{}}}$\\langle${inside}$\\rangle${outside}'", text(form.name))
        }
        Content::Structure { rows, members } => {
            // Without the `&`, langsci-avm makes the braces only as wide as the last member.
            let members: Vec<String> = members.iter().map(|member| avm(member, depth + 1) + " &").collect();
            let set = format!("\\{{ {} \\}}", members.join(&between));
            // The braces keep `\\` from reading a name's `*` as its own.
            let row = |(name, cell): &(&str, Cell)| format!("{{{}}} & {}", text(name), avm(cell, depth + 1));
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

fn arguments(arguments: &[Argument]) -> String {
    let each = arguments.iter().map(|argument| match argument {
        Argument::Name(name) => text(name),
        Argument::Tag(tag) => format!("\\,\\tag{{{tag}}}\\,"),
    });
    each.collect::<Vec<_>>().join(", ")
}
