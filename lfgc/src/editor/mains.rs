//! Which grammar a file belongs to. Nothing in a lexicon or a suite says so.

use super::Workspace;
use super::document::{Document, Notation};
use super::tokens::Role;
use crate::disk::identity;
use crate::syntax::Kind;
use std::path::{Path, PathBuf};

/// In how many folders, from a file's own upwards, its grammar's main file is looked for.
const FOLDERS_SEARCHED: usize = 3;

/// How much of a file is searched for a sign that it reads others.
const SEARCHED: usize = 1 << 20;

impl Workspace {
    /// The main file of the grammar that reads this file, or that this suite tests; or else the file itself.
    pub fn main_of(&mut self, path: &Path) -> PathBuf {
        let path = identity(path);
        if is_named_as_suite(&path) {
            return self.tested_by(&path).unwrap_or(path);
        }
        let known =
            self.mains.get(&path).or(self.chosen.as_ref()).cloned().filter(|main| self.reads(main, &path));
        let main = known.or_else(|| self.reader_of(&path)).or_else(|| self.xle_tested_by(&path));
        let main = main.unwrap_or_else(|| path.clone());
        self.mains.insert(path, main.clone());
        main
    }

    /// Whether a file is a suite, and no part of a grammar.
    pub fn is_suite(&mut self, path: &Path) -> bool {
        let main = self.main_of(path);
        is_named_as_suite(path) || !self.reads(&main, &identity(path))
    }

    /// Of some files, the likeliest main file: the grammar that reads the most.
    pub fn likeliest_main(&mut self, mut paths: Vec<PathBuf>) -> Option<PathBuf> {
        let has_usual_name = paths.iter().any(|path| is_named_as_grammar(path));
        paths.retain(|path| (is_named_as_grammar(path) || !has_usual_name) && self.may_be_main(path));
        paths.into_iter().rev().max_by_key(|main| self.project(main).files.len())
    }

    fn reads(&mut self, main: &Path, path: &Path) -> bool {
        self.project(main).number_of(path).is_some()
    }

    /// An XLE file with a configuration is its own main file.
    fn reader_of(&mut self, path: &Path) -> Option<PathBuf> {
        if self.contains(path, "CONFIG") && self.may_be_main(path) && self.project(path).is_xle {
            return Some(path.into());
        }
        self.nearest(path, |this, main| {
            main != path
                && (this.contains(main, "CONFIG") || this.contains(main, "include"))
                && this.reads(main, path)
        })
    }

    /// `x.lfg` for `x.suite` and `x.long.suite`, or else the largest grammar nearby.
    fn tested_by(&mut self, suite: &Path) -> Option<PathBuf> {
        let mut beside = self.disk.list(suite.parent()?).into_iter().filter(|path| is_named_as_grammar(path));
        let namesake =
            beside.find(|path| path.file_prefix() == suite.file_prefix() && self.may_be_main(path));
        let named = namesake.map(|path| self.main_of(&path));
        named.or_else(|| self.chosen.clone()).or_else(|| self.nearest(suite, |_, _| true))
    }

    /// XLE's test files are called `.lfg` too. They have neither sections nor rules.
    fn xle_tested_by(&mut self, path: &Path) -> Option<PathBuf> {
        let is_other = Notation::of(&self.text(path)?) == Notation::Xle || self.may_be_main(path);
        if is_other { None } else { self.tested_by(path).filter(|main| self.project(main).is_xle) }
    }

    fn nearest(&mut self, path: &Path, fits: impl Fn(&mut Self, &Path) -> bool) -> Option<PathBuf> {
        path.ancestors().skip(1).take(FOLDERS_SEARCHED).find_map(|folder| {
            let mut mains = self.disk.list(folder);
            mains.retain(|main| is_named_as_grammar(main) && fits(self, main));
            self.likeliest_main(mains)
        })
    }

    fn contains(&self, path: &Path, word: &str) -> bool {
        // Without its zero bytes, UTF-16 spells the word too.
        let mut start = self.disk.start(path, SEARCHED).unwrap_or_default();
        start.retain(|&byte| byte != 0);
        String::from_utf8_lossy(&start).contains(word)
    }

    /// Whether it has an XLE configuration, or native rules or includes.
    fn may_be_main(&self, path: &Path) -> bool {
        let Some(text) = self.text(path).filter(|_| !is_named_as_suite(path)) else { return false };
        if Notation::of(&text) == Notation::Xle {
            let document = Document::new(if text.contains("CONFIG") { &text } else { "" }, Notation::Xle);
            return document.sections.iter().any(|(header, _)| document.written(header).contains("CONFIG"));
        }
        let document = Document::new(&text, Notation::Native);
        let mut files = document.tokens.iter().filter(|token| token.role == Role::File);
        document.has(Kind::Rule) || files.any(|token| document.written(&token.range).ends_with('"'))
    }
}

fn is_named_as_suite(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "suite" || extension == "new")
}

fn is_named_as_grammar(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "lfg" || extension == "glue")
}
