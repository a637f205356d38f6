//! Compiles the grammars of the corpora, if they are asked for and at hand.

use std::env;
use std::path::PathBuf;

fn main() -> Result<(), lfgc::BuildError> {
    println!("cargo::rerun-if-env-changed=LFG_CORPORA");
    for (feature, names) in
        [("fresh", &["fresh.lfg"][..]), ("large", &["alvey.lfg", "atis.lfg", "commandtalk.lfg"])]
    {
        println!("cargo::rustc-check-cfg=cfg({feature})");
        let is_wanted = env::var_os(format!("CARGO_FEATURE_{}", feature.to_uppercase())).is_some();
        let Some(corpora) = env::var_os("LFG_CORPORA").filter(|_| is_wanted) else { continue };
        println!("cargo::rustc-cfg={feature}");
        let mut build = lfgc::Build::new();
        for name in names {
            build.file(PathBuf::from(&corpora).join(feature).join(name));
        }
        build.compile()?;
    }
    Ok(())
}
