//! Compiles the large grammars, if they are asked for and at hand.

use std::env;
use std::path::PathBuf;

fn main() -> Result<(), lfgc::BuildError> {
    println!("cargo::rustc-check-cfg=cfg(large)");
    println!("cargo::rerun-if-env-changed=LFG_CORPORA");
    let corpora = env::var_os("LFG_CORPORA").filter(|_| env::var_os("CARGO_FEATURE_LARGE").is_some());
    let Some(folder) = corpora.map(|corpora| PathBuf::from(corpora).join("large")) else { return Ok(()) };
    println!("cargo::rustc-cfg=large");
    let mut build = lfgc::Build::new();
    for name in ["alvey.lfg", "atis.lfg", "commandtalk.lfg"] {
        build.file(folder.join(name));
    }
    build.compile()
}
