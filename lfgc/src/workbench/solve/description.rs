//! Turns the text of an f-description into a grammar of one word, whose entry holds the equations.

use super::variables::Marked;
use crate::diagnostic::{Problem, Sources, Span};
use crate::expanded::{self, Base, Designator, Entry, Model, Relation, Schema, SchemaKind, Step};
use crate::lower::lower;
use crate::{Error, GrammarLimits, Severity, expand, interpret, visit};
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;

/// The grammar's word, and its category.
pub(super) const WORD: &str = "description";
const DECLARATION: &str = "nondistributive ";

pub(super) struct Description {
    /// Its f-structure has an attribute for each variable: the name, after `%`.
    pub grammar: lfg_runtime::Grammar,
    /// The root's is first.
    pub variables: Vec<String>,
}

/// The descriptions in a text, at least one, each with the number of lines before it.
pub(super) fn split(text: &str) -> Vec<(usize, String)> {
    let text: String =
        text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n").nfc().collect();
    let mut parts = vec![(0, String::new())];
    for (number, line) in text.lines().enumerate() {
        match parts.last_mut() {
            Some((_, part)) if line.trim() != "." => part.extend([line, "\n"]),
            _ => parts.push((number + 1, String::new())),
        }
    }
    parts.retain(|(_, part)| {
        part.lines().map(str::trim).any(|line| !line.is_empty() && !line.starts_with("//"))
    });
    if parts.is_empty() { vec![(0, text)] } else { parts }
}

impl Description {
    pub fn read(name: &str, text: &str, limits: &GrammarLimits) -> Result<Description, Error> {
        let mut grammar = expanded::Grammar { governable: Some(Vec::new()), ..Default::default() };
        let mut marked = Marked::new(&take_declarations(text, &mut grammar));
        let (mut sources, mut problems) = (Sources::default(), Vec::new());
        let schemata = expand::read_schemata(
            &marked.text,
            Arc::make_mut(&mut grammar.names),
            limits,
            &mut sources,
            &mut problems,
        );
        for problem in problems.iter_mut().filter(|problem| problem.message == expand::NO_ANCHOR) {
            problem.message = "a designator needs a variable such as `f1` or `g`, as in `(f1 SUBJ)`".into();
        }
        problems.extend(schemata.iter().filter_map(unsupported));
        problems.extend(schemata.windows(2).filter_map(|pair| bare_path(pair, &sources)));
        if marked.variables.is_empty() && problems.is_empty() {
            let message =
                "there is nothing to solve; write equations about variables, such as `(f1 SUBJ)=f2`";
            problems.push(Problem::error(Span::default(), message));
        }
        if let Some(root) = marked.variables.iter().position(|variable| variable == "f1") {
            marked.variables[..=root].rotate_right(1);
        }
        add_entry(&mut grammar, schemata);

        let is_sound =
            |problems: &[Problem]| problems.iter().all(|problem| problem.severity != Severity::Error);
        let lowered = is_sound(&problems).then(|| lower(&mut grammar, &sources, limits, &mut problems));
        let Some(mut lowered) = lowered.filter(|_| is_sound(&problems)) else {
            return Err(as_typed(problems, &marked, name, text));
        };
        // This turns off the test of completeness, as the empty list of governable functions does coherence.
        lowered.program.devices.forms = false;
        Ok(Description { grammar: interpret::interpreted(lowered.program), variables: marked.variables })
    }
}

/// Notes the lines that declare nondistributive attributes, and gives the text with them blanked.
fn take_declarations(text: &str, grammar: &mut expanded::Grammar) -> String {
    let line = |line: &str| {
        let declared = line.trim_start().strip_prefix(DECLARATION).and_then(|rest| rest.split_once('.'));
        let Some((attributes, rest)) = declared else { return format!("{line}\n") };
        grammar
            .nondistributives
            .extend(attributes.split_whitespace().map(|name| Arc::make_mut(&mut grammar.names).intern(name)));
        format!("{}{rest}\n", " ".repeat(line.len() - rest.len()))
    };
    text.lines().map(line).collect()
}

fn add_entry(grammar: &mut expanded::Grammar, mut schemata: Vec<Schema>) {
    let span = Span::default();
    let mut locals = Vec::new();
    visit::mentions(&schemata, |designator| {
        locals.extend(if let Base::Local(name) = designator.base { Some(name) } else { None });
        false
    });
    locals.sort_unstable();
    locals.dedup();
    for local in locals {
        let attribute = format!("%{}", grammar.names.get(local).trim_start_matches('%'));
        let slot = Designator {
            base: Base::Up,
            path: vec![Step::Attribute(Arc::make_mut(&mut grammar.names).intern(&attribute))],
        };
        schemata.push(Schema {
            kind: SchemaKind::Relation(Relation::Define, slot, Base::Local(local).into()),
            span,
        });
    }
    let word = Arc::make_mut(&mut grammar.names).intern(WORD);
    grammar.start = word;
    let model = grammar.models.add(Model { schemata, span });
    grammar.entries.push(Entry::new(word, word, false, model, span));
}

/// An error for a schema that has a meaning only on a tree.
fn unsupported(schema: &Schema) -> Option<Problem> {
    let mut what = None;
    match &schema.kind {
        SchemaKind::Not(inner) => return inner.iter().find_map(unsupported),
        SchemaKind::Or(branches) => return branches.iter().flatten().find_map(unsupported),
        SchemaKind::Link(_) => what = Some("the linking equation"),
        SchemaKind::Mark(_) => what = Some("an optimality mark"),
        SchemaKind::Cat(..) => what = Some("`@CAT`"),
        SchemaKind::Relation(Relation::Precedes, ..) => what = Some("head precedence"),
        _ => {}
    }
    visit::mentions(std::slice::from_ref(schema), |designator| {
        what = what.or(match designator.base {
            Base::Up => Some("`↑`"),
            Base::Down => Some("`↓`"),
            Base::Controller(..) | Base::Controllee(_) => Some("a bounded metavariable"),
            Base::Node | Base::Mother => Some("a tree node"),
            Base::Stem => Some("`%stem`"),
            _ => None,
        });
        what.is_some()
    });
    let message =
        format!("{} has no meaning without a tree; a description speaks of variables: f1, f2, …", what?);
    Some(Problem::error(schema.span, message))
}

/// An error for `f1 SUBJ = f2`, which would pass for two schemata.
fn bare_path(pair: &[Schema], sources: &Sources) -> Option<Problem> {
    let [first, second] = pair else { return None };
    let SchemaKind::Exists(Designator { base: Base::Local(_), path }) = &first.kind else { return None };
    let starts_with_atom =
        matches!(&second.kind, SchemaKind::Relation(_, left, _) if left.base.is_constant());
    let is_path =
        path.is_empty() && starts_with_atom && sources.line(first.span) == sources.line(second.span);
    is_path.then(|| Problem::error(first.span, "a path needs parentheses, as in `(f1 SUBJ)=f2`"))
}

/// The problems, pointing into the text as it was before its variables were marked.
fn as_typed(mut problems: Vec<Problem>, marked: &Marked, name: &str, text: &str) -> Error {
    let mut sources = Sources::default();
    sources.add(None, name.into(), text.into());
    let original = |offset| text.floor_char_boundary(marked.original(offset) as usize);
    for problem in &mut problems {
        for span in problem.notes.iter_mut().map(|note| &mut note.0).chain([&mut problem.span]) {
            *span = Span::new(0, original(span.start)..original(span.end));
        }
    }
    Error::new(sources.report(problems))
}
