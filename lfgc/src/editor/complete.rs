//! The names that fit at a position.

use super::document::{Document, Notation};
use super::tokens::Token;
use super::{Position, Range, Role, Workspace};
use crate::syntax::KEYWORDS;
use serde::Serialize;
use std::collections::BTreeMap;
use std::path::Path;

/// The most names that are offered at once.
const MOST: usize = 500;

const BUILT_IN: [&str; 3] = ["CAT", "CONCAT", "COMPLETE"];

/// What could stand for the word that is being typed.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Completions {
    /// What has been typed of it.
    pub range: Range,
    /// The names that start so, in any letter case, each with its role and a template's parameters.
    pub names: Vec<(String, Role, String)>,
    /// Whether there were too many to list.
    pub incomplete: bool,
}

impl Workspace {
    /// The names that the grammar uses in such a place; after `(↑ NUM)=`, the values of `NUM`.
    pub fn completions(&mut self, path: &Path, position: Position) -> Completions {
        let here = self.document(path);
        let offset = here.text.offset(position);
        // With one more letter typed, there is a token here even if nothing was.
        let (before, after) = here.text.text.split_at(offset);
        let typed = Document::new(&format!("{before}x{after}"), here.notation);
        let index = typed.tokens.iter().position(|token| token.range.contains(&offset));
        let (role, start) = match index.map(|index| &typed.tokens[index]) {
            Some(token) => (token.role, token.range.start),
            None if here.notation == Notation::Suite => {
                (Role::Headword, before.trim_end_matches(|c: char| !c.is_whitespace() && c != '*').len())
            }
            None => return Completions::default(),
        };
        let is_head = typed.statement_at(offset).is_some_and(|statement| statement.range.start == start);
        let role = if role == Role::Keyword && !is_head { Role::Category } else { role };
        let attribute =
            index.filter(|_| role == Role::Value).and_then(|index| attribute_before(&typed, index));

        let (mut all, mut fitting) = (BTreeMap::new(), BTreeMap::new());
        for (_, document) in self.documents(path) {
            for (index, token) in document.tokens.iter().enumerate() {
                let is_being_typed = std::ptr::eq(&*document, &*here) && token.range.start == start;
                if !is_being_typed && fits(&document, token, role, is_head) {
                    let found = (token.role, parameters(&document, index));
                    let is_its_value = attribute.is_some() && attribute == attribute_before(&document, index);
                    let list = if is_its_value { &mut fitting } else { &mut all };
                    list.entry(document.written(&token.range).to_owned()).or_insert(found);
                }
            }
        }
        let mut names = if fitting.is_empty() { all } else { fitting };
        let fixed: &[&str] = match role {
            Role::Template if !is_head => &BUILT_IN,
            Role::Keyword if here.notation == Notation::Native => &KEYWORDS,
            _ => &[],
        };
        fixed.iter().for_each(|&name| _ = names.entry(name.into()).or_insert((role, String::new())));

        let prefix = before[start..].to_lowercase();
        let mut names = names.into_iter().filter(|(name, _)| name.to_lowercase().starts_with(&prefix));
        Completions {
            range: here.text.range(&(start..offset)),
            names: names.by_ref().take(MOST).map(|(name, (role, detail))| (name, role, detail)).collect(),
            incomplete: names.next().is_some(),
        }
    }
}

/// Whether a token names something that can stand where a `role` is wanted.
fn fits(document: &Document, token: &Token, role: Role, is_head: bool) -> bool {
    match (role, token.role) {
        // A new statement may give a rule to a category that is only used so far.
        (_, found) if is_head => found == Role::Category,
        (Role::Category, Role::Template) => token.defines && document.is_macro(token),
        (Role::Template, Role::Template) => token.defines,
        (Role::Category | Role::Headword | Role::Attribute | Role::Value, found) => found == role,
        _ => false,
    }
}

/// The attribute in `(↑ NUM)=SG`, given the value.
fn attribute_before(document: &Document, value: usize) -> Option<&str> {
    let mut before = document.tokens[..value].iter().rev().peekable();
    before.next_if(|token| token.role == Role::Operator)?;
    let attribute = before.find(|token| token.role != Role::Operator)?;
    (attribute.role == Role::Attribute).then(|| document.written(&attribute.range))
}

fn parameters(document: &Document, head: usize) -> String {
    let after = document.tokens[head + 1..].iter();
    let names = after.take_while(|token| token.role == Role::Parameter && token.defines);
    names.map(|token| document.written(&token.range)).collect::<Vec<_>>().join(" ")
}
