//! Compiles each grammar that has a suite beside it, and writes two tests for each suite.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

const FOLDERS: [&str; 7] =
    ["cases", "hard", "faults/engine", "faults/xle", "faults/words", "../grammars", "../lfgc/textbook"];

pub fn compile() -> Result<(), Box<dyn Error>> {
    let (out, mut tests) = (PathBuf::from(env::var("OUT_DIR")?).join("suites"), String::new());
    // `cargo package` builds a copy of this crate that has nothing beside it.
    let is_packaged = Path::new("Cargo.toml.orig").exists();
    for (index, folder) in FOLDERS.iter().enumerate().filter(|_| !is_packaged) {
        println!("cargo::rerun-if-changed={folder}");
        let mut files =
            fs::read_dir(folder)?.map(|file| Ok(file?.path())).collect::<std::io::Result<Vec<PathBuf>>>()?;
        files.sort();
        let (suites, out) = (with_extension(&files, "suite"), out.join(index.to_string()));
        fs::create_dir_all(&out)?;
        for suite in &suites {
            let grammar = suite.with_file_name(format!("{}.lfg", name(suite)));
            assert!(files.contains(&grammar), "{} has no grammar", suite.display());
        }
        for grammar in with_extension(&files, "lfg") {
            let own: Vec<&Path> =
                suites.iter().copied().filter(|suite| name(suite) == name(grammar)).collect();
            if !own.is_empty() {
                lfgc::Build::new().file(grammar).out_dir(&out).compile()?;
                // Two folders may have a grammar of one name.
                let module = format!("{}/{}", folder.trim_start_matches("../"), name(grammar))
                    .replace(['-', '/'], "_");
                let code = out.join(format!("{}.rs", name(grammar)));
                writeln!(tests, "both_back_ends!({module}, {code:?}, {grammar:?}, {own:?});")?;
            }
        }
    }
    fs::create_dir_all(&out)?;
    Ok(fs::write(out.join("tests.rs"), tests)?)
}

fn with_extension<'a>(files: &'a [PathBuf], extension: &str) -> Vec<&'a Path> {
    files
        .iter()
        .map(PathBuf::as_path)
        .filter(|file| file.extension().is_some_and(|own| own == extension))
        .collect()
}

/// `attachment.long.suite` belongs to `attachment.lfg`.
fn name(file: &Path) -> &str {
    file.file_name().and_then(|name| name.to_str()?.split('.').next()).unwrap_or_default()
}
