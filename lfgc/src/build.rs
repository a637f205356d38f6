//! Compiling grammars from a build script.

use crate::{Error, GrammarLimits, Loader};
use std::path::{Path, PathBuf};
use std::{env, fmt};

/// Compiles grammars from `build.rs`. Each `NAME.lfg` becomes `$OUT_DIR/NAME.rs`, and Cargo is told to
/// run the script again when any of the grammar's files changes.
///
/// ```no_run
/// lfgc::Build::new().file("grammars/english.lfg").compile()?;
/// # Ok::<(), lfgc::BuildError>(())
/// ```
///
/// The crate then has `mod english { include!(concat!(env!("OUT_DIR"), "/english.rs")); }`.
#[derive(Clone, Debug, Default)]
pub struct Build {
    files: Vec<PathBuf>,
    out_dir: Option<PathBuf>,
    limits: GrammarLimits,
}

/// Why [`Build::compile`] failed. `Debug` shows it as `Display` does, since that is what a `main` that
/// returns it prints.
#[non_exhaustive]
pub enum BuildError {
    /// A grammar has errors.
    Grammar(Error),
    /// The generated code could not be written; the text says why.
    Output(String),
}

impl Build {
    /// A build with no grammars yet.
    pub fn new() -> Build {
        Build::default()
    }

    /// Adds a grammar. A relative path starts at the crate's folder.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Build {
        self.files.push(path.as_ref().to_owned());
        self
    }

    /// Writes to this folder in place of `$OUT_DIR`.
    pub fn out_dir(&mut self, folder: impl AsRef<Path>) -> &mut Build {
        self.out_dir = Some(folder.as_ref().to_owned());
        self
    }

    /// Sets the limits on each grammar.
    pub fn limits(&mut self, limits: GrammarLimits) -> &mut Build {
        self.limits = limits;
        self
    }

    /// Compiles the grammars. Their warnings go to Cargo.
    ///
    /// # Errors
    /// When a grammar has errors, or its code cannot be written.
    pub fn compile(&self) -> Result<(), BuildError> {
        let folder = self.out_dir.clone().or_else(|| env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = folder.ok_or_else(|| {
            BuildError::Output("OUT_DIR is not set; outside build.rs, call Build::out_dir".to_owned())
        })?;
        for (index, file) in self.files.iter().enumerate() {
            if let Some(other) = self.files[..index]
                .iter()
                .find(|other| other.file_stem() == file.file_stem() && *other != file)
            {
                let message =
                    format!("{} and {} would be written to the same file", other.display(), file.display());
                return Err(BuildError::Output(message));
            }
            let grammar = Loader::new().limits(self.limits).load(file).map_err(BuildError::Grammar)?;
            // A line break would start another instruction to Cargo.
            let paths =
                grammar.files().into_iter().map(|path| path.display().to_string().replace(['\n', '\r'], " "));
            paths.for_each(|path| println!("cargo::rerun-if-changed={path}"));
            for warning in grammar.warnings() {
                warning.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
            }
            let target = folder.join(Path::new(file.file_name().unwrap_or_default()).with_extension("rs"));
            let written = lfg_text::write_atomically(&target, grammar.to_rust().as_bytes());
            written.map_err(|error| BuildError::Output(error.to_string()))?;
        }
        Ok(())
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            BuildError::Grammar(error) => error.fmt(f),
            BuildError::Output(message) => f.write_str(message),
        }
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for BuildError {}
