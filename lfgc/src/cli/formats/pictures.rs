//! The options that choose what a picture shows.

use clap::{Args, Command, FromArgMatches};
use lfgc::render;
use std::str::FromStr;

const PICTURES: &str = "Pictures (text, html, svg, latex)";

#[derive(Clone, Default, PartialEq, Eq, Args)]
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

/// The options as they are typed on the command line.
impl FromStr for Pictures {
    type Err = anyhow::Error;

    fn from_str(options: &str) -> anyhow::Result<Pictures> {
        let command =
            Pictures::augment_args(Command::new(":view").no_binary_name(true).disable_help_flag(true));
        match command.try_get_matches_from(options.split_whitespace()) {
            Ok(matches) => Ok(Pictures::from_arg_matches(&matches)?),
            Err(error) => anyhow::bail!("{}", error.to_string().trim_start_matches("error: ").trim_end()),
        }
    }
}
