//! The parsing benchmarks. `bench/run` builds and runs them; docs/performance.md explains the figures.

mod generation;
mod large;
mod peers;
mod small;
mod timing;
mod words;
mod workload;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    match std::env::args().skip(1).find(|argument| argument != "--bench").as_deref() {
        None | Some("small") => small::run(),
        Some("large") => large::run(),
        Some("words") => words::run(),
        Some("generation") => generation::run(),
        Some("counts") => large::check_counts(),
        Some(other) => {
            bail!("there is no benchmark `{other}`; give `small`, `large`, `words`, `generation` or `counts`")
        }
    }
}
