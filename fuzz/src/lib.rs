//! What the fuzz targets share. The limits are low, so that a slow input is a missing check.

use lfg_runtime::{Limit, Limits, Parser};
use lfgc::render::{self, Report};
use lfgc::{GrammarLimits, Loader};
use std::path::PathBuf;

/// An empty folder for the files that a grammar names.
pub fn folder() -> PathBuf {
    let folder = std::env::temp_dir().join(format!("lfg-fuzz-{}", std::process::id()));
    std::fs::create_dir_all(&folder).expect("a temporary folder");
    folder
}

pub fn loader() -> Loader {
    let mut limits = GrammarLimits::default();
    (limits.expansion, limits.states) = (20_000, 2_000);
    Loader::new().limits(limits).folder(folder())
}

pub fn limited(mut parser: Parser) -> Parser {
    let mut limits = Limits::default();
    (limits.words, limits.work, limits.memory) = (30, 200_000, 64);
    parser.set_limits(limits);
    parser
}

/// Parses, shows the result in every format, and gives the counts.
pub fn exercise(parser: &mut Parser, sentence: &str) -> Result<(u128, u128), Limit> {
    let parses = parser.parse(sentence).map_err(|error| error.limit)?.with_equations();
    let analyses: Vec<_> = parses.iter().take(2).collect();
    render::differences(&analyses);
    for analysis in &analyses {
        drop((
            analysis.fstructure().to_string(),
            render::tree(analysis.tree(), 80),
            render::equations(analysis),
        ));
    }
    let mut report = Report::new(sentence, parses.count(), analyses);
    if parses.count() == 0 {
        let explanation = parser.explain(sentence);
        drop(explanation.to_string());
        report = report.explained(explanation);
    }
    drop((render::html::section(&report), render::latex::section(&report), render::prolog(&report)));
    Ok((parses.count(), parses.dispreferred()))
}
