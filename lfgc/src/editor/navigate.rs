//! Definitions, references and the outline.

use super::document::{Document, Statement};
use super::tokens::Token;
use super::{Place, Position, Range, Role, Workspace};
use crate::disk::identity;
use crate::syntax::Kind;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// A line of a file's outline.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// What the statement defines or declares, or a section's header.
    pub name: String,
    /// What that is; `None` for a section.
    pub role: Option<Role>,
    /// All of it.
    pub range: Range,
    /// Its name.
    pub selection: Range,
    /// The statements of a section.
    pub children: Vec<Symbol>,
}

/// A token with its file.
pub(super) struct Occurrence {
    path: PathBuf,
    pub document: Rc<Document>,
    pub token: Token,
}

impl Occurrence {
    pub fn statement(&self) -> Option<&Statement> {
        self.document.statement_at(self.token.range.start)
    }

    pub fn is_in(&self, kind: Kind) -> bool {
        self.statement().is_some_and(|statement| statement.kind == kind)
    }
}

/// What is the same in all the tokens that mean one thing.
fn key(document: &Document, token: &Token) -> (Role, String) {
    let mut name = document.name(token);
    if token.role == Role::Category && name.ends_with("_BASE") {
        // An XLE rule says `N_BASE` for the entries that say `N XLE`.
        name.truncate(name.len() - "_BASE".len());
    }
    // A metacategory is defined as a macro is, and used as a category is.
    (if token.role == Role::Template { Role::Category } else { token.role }, name)
}

impl Workspace {
    /// Everywhere that the grammar has the name at a position.
    pub(super) fn occurrences(&mut self, path: &Path, position: Position) -> Vec<Occurrence> {
        let here = self.document(path);
        let offset = here.text.offset(position);
        let Some(token) = here.token_at(offset) else { return Vec::new() };
        let (documents, within) = match token.role {
            Role::Comment | Role::Keyword | Role::Operator | Role::File => return Vec::new(),
            Role::Parameter | Role::Variable => {
                (vec![(identity(path), here.clone())], here.statement_at(offset).map(|it| &it.range))
            }
            _ => (self.documents(path), None),
        };
        let (wanted, mut found) = (key(&here, token), Vec::new());
        for (path, document) in documents {
            let same = document.tokens.iter().filter(|other| {
                (other.role == wanted.0 || other.role == Role::Template)
                    && within.is_none_or(|statement| statement.contains(&other.range.start))
                    && key(&document, other) == wanted
            });
            let occurrence = |token: &Token| Occurrence {
                path: path.clone(),
                document: document.clone(),
                token: token.clone(),
            };
            found.extend(same.map(occurrence));
        }
        found
    }

    /// A call leads to its template or macro; a category to its rules or metacategory, or else to its entries.
    pub(super) fn defining(&mut self, path: &Path, position: Position) -> Vec<Occurrence> {
        let here = self.document(path);
        let is_call = here.token_at(here.text.offset(position)).is_some_and(|it| it.role == Role::Template);
        let mut found = self.occurrences(path, position);
        found.retain(|it| match it.token.role {
            Role::Template => it.token.defines && (is_call || it.document.is_macro(&it.token)),
            _ => it.token.defines && !is_call,
        });
        if !found.iter().all(|it| it.is_in(Kind::Entry)) {
            found.retain(|it| !it.is_in(Kind::Entry));
        }
        found
    }

    /// Where the name at a position is defined. The name of a file leads to that file.
    pub fn definitions(&mut self, path: &Path, position: Position) -> Vec<Place> {
        let here = self.document(path);
        match here.token_at(here.text.offset(position)) {
            Some(token) if token.role == Role::File => {
                let path = identity(&path.with_file_name(here.name(token).trim_start_matches(['+', '-'])));
                Vec::from_iter(self.disk.exists(&path).then(|| Place { path, range: Range::default() }))
            }
            _ => {
                let found = self.defining(path, position);
                self.places(found)
            }
        }
    }

    /// Where the name at a position is used, and if asked where it is defined.
    pub fn references(&mut self, path: &Path, position: Position, with_definitions: bool) -> Vec<Place> {
        let here = self.document(path);
        let is_template = |it: &Occurrence| it.token.role == Role::Template;
        let mut found = self.occurrences(path, position);
        // A template may have the name of a category, and has nothing to do with it.
        if found.iter().any(|it| is_template(it) && it.token.defines && !it.document.is_macro(&it.token)) {
            let asked = here.token_at(here.text.offset(position)).map(|token| token.role);
            found.retain(|it| Some(it.token.role) == asked);
        }
        found.retain(|it| with_definitions || !it.token.defines);
        self.places(found)
    }

    /// An editor cannot open a built-in file.
    fn places(&self, found: Vec<Occurrence>) -> Vec<Place> {
        let files = found.chunk_by(|a, b| a.path == b.path).filter(|all| self.disk.exists(&all[0].path));
        let place =
            |it: &Occurrence| Place { path: it.path.clone(), range: it.document.text.range(&it.token.range) };
        files.flatten().map(place).collect()
    }

    /// The statements of a file, within their sections if it has any.
    pub fn outline(&mut self, path: &Path) -> Vec<Symbol> {
        let document = self.document(path);
        let symbols = |statements: &[Statement]| -> Vec<Symbol> {
            let each = statements.iter().filter_map(|statement| {
                let head = document.head(statement)?;
                Some(Symbol {
                    name: document.written(&head.range).into(),
                    role: Some(head.role),
                    range: document.text.range(&statement.range),
                    selection: document.text.range(&head.range),
                    children: Vec::new(),
                })
            });
            each.collect()
        };
        let sections = document.sections.iter().map(|(header, numbers)| {
            let statements = &document.statements[numbers.clone()];
            let end = statements.last().map_or(header.end, |last| last.range.end);
            Symbol {
                name: document.written(header).split_whitespace().take(3).collect::<Vec<_>>().join(" "),
                role: None,
                range: document.text.range(&(header.start..end)),
                selection: document.text.range(header),
                children: symbols(statements),
            }
        });
        if document.sections.is_empty() { symbols(&document.statements) } else { sections.collect() }
    }
}
