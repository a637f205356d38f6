//! The files that an editor has open, and the grammars that they belong to.

use super::document::{Document, Notation};
use super::project::{Finding, Project};
use super::{Place, Range, Role};
use crate::diagnostic::Excerpt;
use crate::disk::{Disk, identity};
use crate::syntax::Kind;
use crate::{Grammar, GrammarLimits, Severity};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// In how many folders, from a file's own upwards, its grammar's main file is looked for.
const FOLDERS_SEARCHED: usize = 3;

/// How much of a file is searched for a sign that it reads others.
const SEARCHED: usize = 1 << 20;

/// Files with unsaved text. All else is read from disk, and is loaded again only when it is needed.
#[derive(Default)]
pub struct Workspace {
    pub(super) disk: Disk,
    pub(super) limits: GrammarLimits,
    chosen: Option<PathBuf>,
    /// By main file.
    projects: FxHashMap<PathBuf, Rc<Project>>,
    mains: FxHashMap<PathBuf, PathBuf>,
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
        self.mains.clear();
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

    /// The main file of the grammar that reads this file, or that this suite tests; or else the file itself.
    pub fn main_of(&mut self, path: &Path) -> PathBuf {
        let path = identity(path);
        if let Some(main) = self.mains.get(&path) {
            return main.clone();
        }
        let main = if is_named_as_suite(&path) { self.tested_by(&path) } else { self.reader_of(&path) };
        let main = main.or_else(|| self.is_xle_suite(&path)).unwrap_or_else(|| path.clone());
        self.mains.insert(path, main.clone());
        main
    }

    /// Of the grammars that read a file, the chosen one, or else the one that reads most.
    fn reader_of(&mut self, path: &Path) -> Option<PathBuf> {
        if let Some(chosen) = self.chosen.clone().filter(|main| self.project(main).number_of(path).is_some())
        {
            return Some(chosen);
        }
        if self.contains(path, "CONFIG")
            && self.text(path).is_some_and(|it| Notation::of(&it) == Notation::Xle)
        {
            return Some(path.into());
        }
        path.ancestors().skip(1).take(FOLDERS_SEARCHED).find_map(|folder| {
            let mut mains = self.grammar_files(folder);
            mains.retain(|main| main != path && self.may_read_others(main));
            mains.retain(|main| self.project(main).number_of(path).is_some());
            self.largest(mains)
        })
    }

    /// `x.lfg` for `x.suite` and `x.long.suite`, or else the largest grammar nearby.
    fn tested_by(&mut self, suite: &Path) -> Option<PathBuf> {
        let stem = |path: &Path| path.file_prefix().map(ToOwned::to_owned);
        let beside = self.grammar_files(suite.parent()?);
        let namesake = beside.iter().find(|path| stem(path) == stem(suite) && self.has_rules(path)).cloned();
        namesake.map(|path| self.main_of(&path)).or_else(|| self.chosen.clone()).or_else(|| {
            suite.ancestors().skip(1).take(FOLDERS_SEARCHED).find_map(|folder| {
                let mut mains = self.grammar_files(folder);
                mains.retain(|main| self.contains(main, "CONFIG") || self.has_rules(main));
                self.largest(mains)
            })
        })
    }

    /// XLE's test files are called `.lfg` too. They have no rules, and stand by a grammar that does not read them.
    fn is_xle_suite(&mut self, path: &Path) -> Option<PathBuf> {
        let is_plain = self.text(path).is_some_and(|text| Notation::of(&text) == Notation::Native);
        let is_other = !is_plain || self.has_rules(path) || self.contains(path, "include");
        if is_other { None } else { self.tested_by(path).filter(|main| self.project(main).is_xle) }
    }

    /// Whether a file is a suite, and no part of a grammar.
    pub fn is_suite(&mut self, path: &Path) -> bool {
        let main = self.main_of(path);
        is_named_as_suite(path) || self.project(&main).number_of(&identity(path)).is_none()
    }

    fn largest(&mut self, mains: Vec<PathBuf>) -> Option<PathBuf> {
        mains.into_iter().rev().max_by_key(|main| self.project(main).files.len())
    }

    /// Of some files, the likeliest main file: the grammar that reads the most.
    pub fn likeliest_main(&mut self, mut paths: Vec<PathBuf>) -> Option<PathBuf> {
        paths.retain(|path| !is_named_as_suite(path) && (self.may_read_others(path) || self.has_rules(path)));
        self.largest(paths)
    }

    fn grammar_files(&self, folder: &Path) -> Vec<PathBuf> {
        let mut paths = self.disk.list(folder);
        paths.retain(|path| path.extension().is_some_and(|it| it == "lfg" || it == "glue"));
        paths
    }

    fn may_read_others(&self, path: &Path) -> bool {
        self.contains(path, "CONFIG") || self.contains(path, "include")
    }

    fn contains(&self, path: &Path, word: &str) -> bool {
        // Without its zero bytes, UTF-16 spells the word too.
        let mut start = self.disk.start(path, SEARCHED).unwrap_or_default();
        start.retain(|&byte| byte != 0);
        String::from_utf8_lossy(&start).contains(word)
    }

    fn has_rules(&self, path: &Path) -> bool {
        self.text(path).is_some_and(|text| Document::new(&text, Notation::of(&text)).has(Kind::Rule))
    }

    /// A file's text as an editor would show it, or `None` if it is no text.
    pub fn text(&self, path: &Path) -> Option<String> {
        let bytes = self.disk.read(path).ok()?;
        if let Some(text) = str::from_utf8(&bytes).ok().filter(|text| !text.contains('\0')) {
            return Some(text.trim_start_matches('\u{feff}').into());
        }
        let mut files = self.projects.values().flat_map(|project| &project.files);
        let declared =
            files.find(|file| file.has_statements && file.path == path).map(|file| file.text.clone());
        declared.or_else(|| Some(lfg_text::decode(&bytes).ok()?.text))
    }

    pub(super) fn document(&mut self, path: &Path) -> Rc<Document> {
        let path = identity(path);
        let main = self.main_of(&path);
        let project = self.project(&main);
        let notation = match project.number_of(&path) {
            Some(number) if !is_named_as_suite(&path) && project.files[number].has_statements => {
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
        self.project(&identity(main)).grammar.clone()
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
        let findings = project.diagnostics.iter().map(|diagnostic| {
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

fn is_named_as_suite(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "suite" || extension == "new")
}
