//! The files that an editor has open, and the grammars that they belong to.

use super::document::{Document, Notation};
use super::project::{Finding, Project};
use super::{Place, Range, Role};
use crate::diagnostic::Excerpt;
use crate::disk::{Disk, identity};
use crate::{Grammar, GrammarLimits, Severity};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Files with unsaved text. All else is read from disk, and is loaded again only when it is needed.
#[derive(Default)]
pub struct Workspace {
    pub(super) disk: Disk,
    pub(super) limits: GrammarLimits,
    /// By main file.
    projects: FxHashMap<PathBuf, Rc<Project>>,
    pub(super) chosen: Option<PathBuf>,
    /// The main file that each file of a grammar was last found to have.
    pub(super) mains: FxHashMap<PathBuf, PathBuf>,
    documents: FxHashMap<PathBuf, Rc<Document>>,
}

impl Workspace {
    /// A workspace whose grammars have these limits.
    pub fn new(limits: GrammarLimits) -> Workspace {
        Workspace { limits, ..Workspace::default() }
    }

    /// The one name by which results know a file.
    pub fn identity(path: &Path) -> PathBuf {
        identity(path)
    }

    /// Holds a file's contents in place of what is on disk, or with `None` lets go of them.
    pub fn set(&mut self, path: &Path, contents: Option<&[u8]>) {
        let path = identity(path);
        let is_new = !self.disk.exists(&path);
        match contents {
            Some(contents) => self.disk.hold(&path, contents.into()),
            None => self.disk.release(&path),
        }
        self.projects.retain(|_, project| !is_new && project.number_of(&path).is_none());
        self.documents.remove(&path);
        // It may now read a file that has stood alone.
        self.mains.retain(|file, main| file != main || *file == path);
    }

    /// Forgets all that was read, since files on disk may have changed.
    pub fn refresh(&mut self) {
        (self.projects, self.mains, self.documents) = Default::default();
    }

    /// Names the main file, so that none is searched for where this one will do.
    pub fn choose_main(&mut self, path: &Path) {
        if self.chosen.as_deref() != Some(path) {
            self.chosen = Some(identity(path));
            self.mains.clear();
        }
    }

    pub(super) fn project(&mut self, main: &Path) -> Rc<Project> {
        let load = || Rc::new(Project::load(main, &self.disk, &self.limits));
        self.projects.entry(main.into()).or_insert_with(load).clone()
    }

    /// A file's text as an editor would show it, or `None` if it is no text.
    pub fn text(&self, path: &Path) -> Option<String> {
        let bytes = self.disk.read(path).ok();
        if let Some(text) =
            bytes.as_deref().and_then(|it| str::from_utf8(it).ok()).filter(|text| !text.contains('\0'))
        {
            return Some(text.trim_start_matches('\u{feff}').into());
        }
        let mut files = self.projects.values().flat_map(|project| &project.files);
        let declared =
            files.find(|file| file.has_statements && file.path == path).map(|file| file.text.clone());
        declared.or_else(|| Some(lfg_text::decode(&bytes?).ok()?.text))
    }

    pub(super) fn document(&mut self, path: &Path) -> Rc<Document> {
        let path = identity(path);
        let main = self.main_of(&path);
        let project = self.project(&main);
        let notation = match project.number_of(&path) {
            Some(number) if !self.is_suite(&path) && project.files[number].has_statements => {
                if project.is_xle { Notation::Xle } else { Notation::Native }
            }
            _ => Notation::Suite,
        };
        self.document_in(&path, notation)
    }

    fn document_in(&mut self, path: &Path, notation: Notation) -> Rc<Document> {
        if let Some(known) = self.documents.get(path).filter(|known| known.notation == notation) {
            return known.clone();
        }
        let document = Rc::new(Document::new(&self.text(path).unwrap_or_default(), notation));
        self.documents.insert(path.into(), document.clone());
        document
    }

    /// All the files with statements of the grammar that a file belongs to.
    pub(super) fn documents(&mut self, path: &Path) -> Vec<(PathBuf, Rc<Document>)> {
        let main = self.main_of(path);
        let project = self.project(&main);
        let notation = if project.is_xle { Notation::Xle } else { Notation::Native };
        let files = project.files.iter().filter(|file| file.has_statements);
        files.map(|file| (file.path.clone(), self.document_in(&file.path, notation))).collect()
    }

    /// The grammar with this main file, unless it has errors.
    pub fn grammar(&mut self, main: &Path) -> Option<Grammar> {
        self.project(&identity(main)).grammar.as_ref().ok().cloned()
    }

    /// Whether the grammar with this main file is in XLE's notation.
    pub fn is_xle(&mut self, main: &Path) -> bool {
        self.project(&identity(main)).is_xle
    }

    /// The errors and warnings in all the files of the grammar with this main file.
    pub fn findings(&mut self, main: &Path) -> Vec<Finding> {
        let (project, mut texts) = (self.project(&identity(main)), FxHashMap::default());
        let mut place = |excerpt: &Excerpt| {
            let (file, line, columns) = excerpt.columns();
            let (path, text) = texts.entry(file.to_owned()).or_insert_with(|| {
                let path = identity(Path::new(file));
                let text = super::position::Text::new(&self.text(&path).unwrap_or_default());
                (path, text)
            });
            let [start, end] = [columns.start, columns.end].map(|column| text.after_composed(line, column));
            Place { path: path.clone(), range: text.range(&(start..end)) }
        };
        let findings = project.diagnostics().iter().map(|diagnostic| {
            let (at, notes) = diagnostic.excerpts();
            Finding {
                place: place(at),
                is_error: diagnostic.severity() == Severity::Error,
                message: diagnostic.message().into(),
                related: notes.iter().map(|(at, label)| (place(at), label.clone())).collect(),
            }
        });
        findings.collect()
    }

    /// What each stretch of a file is, in order. None goes past the end of its line.
    pub fn highlight(&mut self, path: &Path) -> Vec<(Range, Role)> {
        let document = self.document(path);
        document.tokens.iter().map(|token| (document.text.range(&token.range), token.role)).collect()
    }
}
