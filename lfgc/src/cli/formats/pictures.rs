//! The options that choose what a picture shows.

use lfgc::render;

const PICTURES: &str = "Pictures (text, html, svg, latex)";

#[derive(Clone, Default, PartialEq, Eq, clap::Args)]
pub struct Pictures {
    /// Write each node's schemata on the tree
    #[arg(long, help_heading = PICTURES)]
    annotations: bool,
    /// Give a node and its f-structure the same name: f1, f2, …
    #[arg(long, help_heading = PICTURES)]
    correspondence: bool,
    /// Show only semantic forms, and the attributes that lead to them
    #[arg(long, help_heading = PICTURES)]
    predicates_only: bool,
    /// Leave out these attributes, separated by commas
    #[arg(long, value_name = "ATTRIBUTES", value_delimiter = ',', help_heading = PICTURES)]
    hide: Vec<String>,
    /// The width of the page in characters; a wider tree or matrix is drawn in pieces
    #[arg(long, value_name = "N", help_heading = PICTURES, value_parser = clap::value_parser!(u32).range(20..))]
    width: Option<u32>,
}

impl Pictures {
    pub(super) fn view(&self) -> render::View {
        render::View {
            annotations: self.annotations,
            correspondence: self.correspondence,
            predicates_only: self.predicates_only,
            hidden: self.hide.iter().flat_map(|names| names.split_whitespace()).map(String::from).collect(),
            width: self.width.map(|width| width as usize),
        }
    }
}
