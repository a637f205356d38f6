//! An analysis's f-description, in the form that [`crate::solve`] reads.

use super::{escape, text};
use lfg_runtime::{Analysis, Node};
use std::collections::BTreeSet;
use unicode_width::UnicodeWidthStr;

const COLUMNS: usize = 97;
/// An equation longer than this does not push the comments of the others to the right.
const MAX_ALIGNED: usize = 60;

/// The tree with the variables `f1`, `f2`, … as a comment, then one equation a line, then a period.
///
/// The analysis must come from `Parses::with_equations`.
pub fn equations(analysis: &Analysis) -> String {
    let categories: Vec<usize> =
        analysis.tree().nodes().filter(|node| !node.is_word()).map(Node::id).collect();
    let label = |node: Node| match categories.binary_search(&node.id()) {
        Ok(number) => format!("{}:f{}", node.label(), number + 1),
        Err(_) => node.label().into(),
    };
    let mut out = String::new();
    for line in text::labelled(analysis.tree(), COLUMNS, &label).lines() {
        put!(out, "// {line}");
    }

    // Without this the solver would hand a coordination's own attributes to its members.
    let sets = analysis.fstructure().values().filter(|value| value.is_set());
    let own = sets.flat_map(|set| set.attributes().map(|(name, _)| name));
    let own: BTreeSet<&str> = own.filter(|name| !name.ends_with("::")).collect();
    if !own.is_empty() {
        put!(out, "nondistributive {}.", own.into_iter().collect::<Vec<_>>().join(" "));
    }

    let widths = analysis.equations().iter().map(|equation| equation.text.width());
    let column = widths.filter(|&width| width <= MAX_ALIGNED).max().unwrap_or(0);
    for equation in analysis.equations() {
        let padding = " ".repeat(column.saturating_sub(equation.text.width()));
        put!(out, "{}{padding}  // {}", equation.text, escape::line(&equation.location.to_string()));
    }
    out + ".\n"
}
