//! A main file with all that it reads, as it was when last loaded.

use super::Place;
use crate::diagnostic::Sources;
use crate::disk::{Disk, identity};
use crate::expand::{self, Input};
use crate::{Diagnostic, Error, Grammar, GrammarLimits};
use serde::Serialize;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};

pub(super) struct Project {
    pub grammar: Result<Grammar, Error>,
    /// The search for them waits until they are asked for, since parsing needs none.
    warnings: OnceCell<Vec<Diagnostic>>,
    /// In the order of their numbers in spans.
    pub files: Vec<File>,
    pub is_xle: bool,
}

pub(super) struct File {
    pub path: PathBuf,
    /// Whether it is grammar, and not a transducer.
    pub has_statements: bool,
    /// In the encoding that the grammar declares. A built-in file has no other text.
    pub text: String,
}

/// An error or warning, at its place in the editor's text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Finding {
    /// Where it is.
    #[serde(flatten)]
    pub place: Place,
    /// False for a warning.
    #[serde(rename = "isError")]
    pub is_error: bool,
    /// What is wrong.
    pub message: String,
    /// Other places that bear on it.
    pub related: Vec<(Place, String)>,
}

impl Project {
    pub fn load(main: &Path, disk: &Disk, limits: &GrammarLimits) -> Project {
        let (mut sources, mut problems) = (Sources::default(), Vec::new());
        let expanded = expand::read(Input::File(main), disk, limits, &mut sources, &mut problems);
        let files = sources.files.iter().map(|source| File {
            path: identity(source.path.as_deref().unwrap_or(source.name.as_ref())),
            has_statements: source.has_statements,
            text: if source.has_statements { source.text.clone() } else { String::new() },
        });
        let (files, is_xle) = (files.collect(), crate::syntax::is_xle(&sources.files[0].text));
        let grammar = Grammar::new(expanded, sources, problems, limits);
        Project { grammar, warnings: OnceCell::new(), files, is_xle }
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &self.grammar {
            Ok(grammar) => self.warnings.get_or_init(|| grammar.check_all()),
            Err(error) => error.diagnostics(),
        }
    }

    pub fn number_of(&self, path: &Path) -> Option<usize> {
        self.files.iter().position(|file| file.path == path)
    }
}
