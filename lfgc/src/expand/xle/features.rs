//! FEATURES sections. A schema that breaks a declaration gets a warning, and keeps its meaning.

use super::config::Config;
use super::soften;
use crate::diagnostic::{Problem, Span, did_you_mean, quote};
use crate::expanded::{Base, Designator, Grammar, Name, Relation, Schema, SchemaKind, Step};
use crate::syntax::ast::{Edit, Feature, Statement};
use crate::syntax::{Reader, SectionKind};
use crate::visit;
use lfg_runtime::strings::Strings;
use rustc_hash::{FxHashMap, FxHashSet};

/// Past so many faults the declarations are plainly not this grammar's, and more would only take time.
const MOST_WARNINGS: usize = 500;

struct Checker<'n> {
    names: &'n Strings,
    features: FxHashMap<Name, Feature>,
    /// Attributes that the CONFIG declares.
    functions: Vec<Name>,
    /// Each fault is reported at its first place only: an attribute, and its value or inner attribute.
    seen: FxHashSet<(Name, Option<Name>)>,
    problems: &'n mut Vec<Problem>,
}

pub(super) fn check(config: &Config, semantic: &[Name], reader: &mut Reader<'_>, grammar: &Grammar) {
    let mut features = FxHashMap::default();
    for section in config.active(SectionKind::Features, reader) {
        for &piece in &section.pieces {
            let before = reader.problems.len();
            match reader.statement(piece, Some(SectionKind::Features)) {
                Some(Statement::Feature(feature)) => declare(&mut features, feature),
                _ => soften(&mut reader.problems[before..], "so the declaration is left out"),
            }
        }
    }
    if features.is_empty() {
        return;
    }
    let mut functions = semantic.to_vec();
    functions.extend(grammar.governable.iter().flatten());
    let mut checker = Checker {
        names: &reader.names,
        features,
        functions,
        seen: FxHashSet::default(),
        problems: reader.problems,
    };
    visit::annotations(grammar, |schemata| checker.schemata(schemata));
}

fn declare(features: &mut FxHashMap<Name, Feature>, new: Feature) {
    let is_empty = |list: &Option<Vec<Name>>| list.as_ref().is_some_and(Vec::is_empty);
    match (new.edit, features.get_mut(&new.name)) {
        (Some(Edit::Remove), _) => _ = features.remove(&new.name),
        _ if is_empty(&new.atoms) && new.attributes.is_none() => _ = features.remove(&new.name),
        (Some(Edit::Add), Some(old)) => {
            for (old, new) in [(&mut old.atoms, new.atoms), (&mut old.attributes, new.attributes)] {
                new.into_iter().for_each(|new| old.get_or_insert_default().extend(new));
            }
        }
        (Some(Edit::Keep), Some(_)) => {}
        // What `&` lists is a subset of the old values, or is meant to be.
        _ => _ = features.insert(new.name, new),
    }
}

impl Checker<'_> {
    fn schemata(&mut self, schemata: &[Schema]) {
        for schema in schemata {
            match &schema.kind {
                SchemaKind::Not(inner) => lfg_runtime::deep(|| self.schemata(inner)),
                SchemaKind::Or(branches) => {
                    lfg_runtime::deep(|| branches.iter().for_each(|branch| self.schemata(branch)))
                }
                kind => {
                    visit::mentions(std::slice::from_ref(schema), |designator| {
                        self.path(designator, schema.span);
                        false
                    });
                    match kind {
                        SchemaKind::Relation(Relation::Define | Relation::Constrain, holder, value) => {
                            if let Base::Atom(atom) | Base::Instance(atom) = value.base {
                                self.value(holder, atom, schema.span);
                            }
                        }
                        SchemaKind::Among(holder, atoms) => {
                            atoms.iter().for_each(|&atom| self.value(holder, atom, schema.span))
                        }
                        _ => {}
                    }
                }
            }
        }
    }

    fn path(&mut self, designator: &Designator, span: Span) {
        if matches!(designator.base, Base::Node | Base::Mother) || self.seen.len() > MOST_WARNINGS {
            return;
        }
        let mut outer = None;
        for step in &designator.path {
            let &Step::Attribute(attribute) = step else {
                outer = None;
                continue;
            };
            let text = self.names.get(attribute);
            let known = self.features.contains_key(&attribute) || self.functions.contains(&attribute);
            if text == "PRED" || text.ends_with("::") {
                return;
            } else if !known && self.seen.insert((attribute, None)) {
                let hint = did_you_mean(text, self.features.keys().map(|&name| self.names.get(name)));
                self.problems.push(Problem::warning(
                    span,
                    format!("the feature {} is not declared{hint}", quote(text)),
                ));
            } else if let Some(outer) = outer {
                self.permitted(outer, attribute, "attribute", span);
            }
            outer = Some(attribute);
        }
    }

    fn value(&mut self, holder: &Designator, atom: Name, span: Span) {
        if let Some(&Step::Attribute(attribute)) = holder.path.last() {
            self.permitted(attribute, atom, "value", span);
        }
    }

    fn permitted(&mut self, outer: Name, inner: Name, what: &str, span: Span) {
        let Some(feature) =
            self.features.get(&outer).filter(|it| it.atoms.is_some() || it.attributes.is_some())
        else {
            return;
        };
        let listed = if what == "value" { &feature.atoms } else { &feature.attributes };
        let (listed, text) =
            (listed.iter().flatten().map(|&name| self.names.get(name)), self.names.get(inner));
        let admits =
            |listed: &str| listed == "%any" || listed == text || listed.strip_suffix('_') == Some(text);
        if !listed.clone().any(admits) && self.seen.insert((outer, Some(inner))) {
            let (outer, hint) = (quote(self.names.get(outer)), did_you_mean(text, listed));
            self.problems.push(Problem::warning(
                span,
                format!("{} is not a declared {what} of {outer}{hint}", quote(text)),
            ));
        }
    }
}
