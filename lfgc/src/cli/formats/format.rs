//! The formats, and what stands before and after their sentences.

use super::Shown;
use clap::ValueEnum;
use lfgc::render;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// Trees and matrices, or why there are none
    Text,
    /// One bracketed tree a line
    Tree,
    /// One number a sentence
    Count,
    /// One object a sentence
    Json,
    /// One self-contained page
    Html,
    /// One picture
    Svg,
    /// A document for forest and langsci-avm
    Latex,
    /// XLE's fstructure term, one an analysis
    Prolog,
    /// XLE's packed fstructure term, one a sentence
    Xle,
    /// The f-description, which `lfgc solve` reads
    Equations,
}

impl Format {
    pub fn of_file(path: &Path) -> Option<Format> {
        Some(match path.extension()?.to_ascii_lowercase().to_str()? {
            "json" | "jsonl" => Format::Json,
            "html" | "htm" => Format::Html,
            "svg" => Format::Svg,
            "tex" => Format::Latex,
            "pl" => Format::Prolog,
            _ => return None,
        })
    }

    pub fn head(self) -> String {
        match self {
            Format::Html => render::html::head(),
            Format::Latex => render::latex::head(),
            _ => String::new(),
        }
    }

    /// What follows the last sentence. A picture is drawn only now, for its size must come first.
    pub fn foot<'a>(self, shown: impl Iterator<Item = &'a mut Shown>) -> String {
        match self {
            Format::Html => render::html::foot(),
            Format::Latex => render::latex::foot(),
            Format::Svg => {
                let mut reports: Vec<_> = shown.flat_map(|shown| shown.reports.drain(..)).collect();
                reports.sort_unstable_by_key(|&(index, _)| index);
                render::svg(&reports.into_iter().map(|(_, report)| report).collect::<Vec<_>>())
            }
            _ => String::new(),
        }
    }

    pub(super) fn is_picture(self) -> bool {
        matches!(self, Format::Text | Format::Html | Format::Svg | Format::Latex)
    }

    pub(super) fn is_document(self) -> bool {
        matches!(self, Format::Html | Format::Svg | Format::Latex | Format::Prolog | Format::Xle)
    }
}
