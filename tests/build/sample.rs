//! Compiles a sample of the random grammars, as a user's build script compiles a grammar.

use crate::random;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

pub fn compile() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    println!("cargo::rerun-if-env-changed=LFG_COMPILED");
    let count = env::var("LFG_COMPILED").map_or(Ok(random::COMPILED), |count| count.parse())?;
    let (mut modules, mut parsers) = (String::new(), String::new());
    for seed in 0..count {
        let (path, text) = (out.join(format!("seed{seed}.lfg")), random::grammar(seed).to_string());
        // Cargo watches the file, so writing it anew would make every build run this script.
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::write(&path, text)?;
        }
        lfgc::Build::new().file(&path).compile()?;
        writeln!(modules, "mod seed{seed} {{ include!(concat!(env!(\"OUT_DIR\"), \"/seed{seed}.rs\")); }}")?;
        write!(parsers, "seed{seed}::parser, ")?;
    }
    let list = format!("const COMPILED: &[fn() -> lfg_runtime::Parser] = &[{parsers}];");
    Ok(fs::write(out.join("compiled.rs"), modules + &list)?)
}
