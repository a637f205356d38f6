//! The module `lfgc._lfgc`. `python/lfgc/_lfgc.pyi` has its types.

#![forbid(unsafe_code)]

mod analysis;
mod convert;
mod fstructure;
mod generate;
mod grammar;
mod parsers;
mod parses;
mod pool;
mod suite;
mod threads;
mod tree;

#[pyo3::pymodule]
mod _lfgc {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        analysis::Analysis,
        fstructure::{FStructure, SemanticForm},
        grammar::Grammar,
        parses::{Explanation, Parses},
        suite::{Failure, Suite},
        tree::Tree,
    };

    #[pymodule_export]
    #[allow(non_upper_case_globals)]
    const __version__: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `lfgc` command, which may end the process, and gives its exit status.
    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| lfgc::command(arguments))
    }
}
