//! `--stats`: what each sentence took.

use crate::cli::output::{counted, note_line};
use lfg_runtime::Stats;
use std::time::Duration;

/// How many categories to name.
const CATEGORIES: usize = 5;

pub fn lines(stats: &Stats, time: Duration) -> String {
    let Stats { work, vertices, links, steps, cache_hits, reparses, .. } = stats;
    let factored = if stats.is_factored { "; disjunctions were put off" } else { "" };
    let mut lines = note_line(format_args!(
        "{:.3} ms, {work} units of work; chart of {} and {}; cache hits in {cache_hits} of {}; {}{factored}",
        time.as_secs_f64() * 1e3,
        counted(vertices, "vertex", "vertices"),
        counted(links, "link", "links"),
        counted(steps, "step", "steps"),
        counted(reparses, "reparse", "reparses"),
    ));
    let most: Vec<String> =
        stats.summaries.iter().take(CATEGORIES).map(|(name, count)| format!("{name} {count}")).collect();
    if !most.is_empty() {
        lines += &note_line(format_args!("most summaries: {}", most.join(", ")));
    }
    lines
}
