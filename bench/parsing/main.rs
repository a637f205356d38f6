//! The parsing benchmarks. `bench/run` builds and runs them; docs/performance.md explains the figures.

mod fresh;
mod generation;
mod hard;
mod large;
mod peers;
mod released;
mod small;
mod timing;
mod words;
mod workload;

use anyhow::{Result, bail};

fn main() -> Result<()> {
    match std::env::args().skip(1).find(|argument| argument != "--bench").as_deref() {
        None | Some("small") => small::run(),
        Some("fresh") => fresh::run(),
        Some("hard") => hard::run(),
        Some("released") => released::run(),
        Some("large") => large::run(),
        Some("words") => words::run(),
        Some("generation") => generation::run(),
        Some("counts") => large::check_counts(),
        Some(other) => {
            bail!("there is no benchmark `{other}`; `bench/run help` lists them")
        }
    }
}
