//! Compiles the XLE grammars under `LFG_CORPORA`, and lists them for the tests. Without it the list is empty.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

const GRAMMARS: [(&str, &str); 12] = [
    ("french3", "basic-french.lfg"),
    ("french4", "basic-french.lfg"),
    ("french6", "basic-french.lfg"),
    ("italian", "final_gram.lfg"),
    ("turkish", "bati_turkish_grammar.lfg"),
    ("dutch", "project_dutch.lfg"),
    ("fracas", "main_fracas_grammar.lfg.glue"),
    ("valex", "config.lfg"),
    ("brgram", "config.lfg"),
    ("mandarin", "restructuring.lfg"),
    ("malagasy", "grammar/malagasy.lfg"),
    ("starter", "eng-pargram.lfg"),
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=LFG_CORPORA");
    let (out, mut modules, mut list) = (PathBuf::from(env::var("OUT_DIR")?), String::new(), String::new());
    if let Some(corpora) = env::var_os("LFG_CORPORA").filter(|folder| !folder.is_empty()) {
        for (name, main) in GRAMMARS {
            let (folder, code) = (Path::new(&corpora).join("xle").join(name), out.join(format!("{name}.rs")));
            // `Build` would show these grammars' own warnings at every build of the workspace.
            let grammar = lfgc::Grammar::load(folder.join(main))?;
            grammar.files().iter().for_each(|file| println!("cargo::rerun-if-changed={}", file.display()));
            fs::write(&code, grammar.to_rust())?;
            writeln!(modules, "mod {name} {{ include!({code:?}); }}")?;
            writeln!(
                list,
                "Corpus {{ name: {name:?}, folder: {folder:?}, main: {main:?}, generated: {name}::parser }},"
            )?;
        }
    }
    Ok(fs::write(out.join("corpora.rs"), format!("{modules}const CORPORA: &[Corpus] = &[{list}];"))?)
}
