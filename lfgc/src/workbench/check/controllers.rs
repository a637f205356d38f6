//! Controllers and controllees that can never be matched.

use super::{Checker, category};
use crate::diagnostic::Span;
use crate::expanded::{Base, Daughter, Name, Rule, Schema, SchemaKind};
use crate::graph::Graph;
use crate::visit;
use std::collections::BTreeMap;

/// The controllers and controllees that bear one subscript.
#[derive(Default)]
struct Subscript {
    /// Each with the category of its domain roots.
    controllers: Vec<(Name, Span)>,
    /// Each with the category within which it stands.
    controllees: Vec<(Name, Span)>,
}

impl Checker<'_> {
    pub(super) fn controllers(&mut self) {
        let mut subscripts = BTreeMap::<Name, Subscript>::new();
        // From a category to the daughters in which a controller from above is still open, and back.
        let (mut down, mut up): (Vec<Vec<Name>>, Vec<Vec<Name>>) = (self.table(), self.table());
        for rule in &self.grammar.rules {
            visit::daughters(&rule.right, &mut |daughter| {
                let mut open = Vec::from_iter(category(daughter).filter(|_| !daughter.bounding));
                metavariables(&daughter.schemata, &mut |found, span| match found {
                    Found::Controllee(name) => {
                        subscripts.entry(name).or_default().controllees.push((rule.category, span))
                    }
                    Found::Controller(name, root) => {
                        let root = self.root(root, daughter, rule, span);
                        subscripts.entry(name).or_default().controllers.extend(root.map(|root| (root, span)));
                    }
                    Found::Link(root) => open.extend(self.root(root, daughter, rule, span)),
                });
                open.iter().for_each(|&inner| up[inner as usize].push(rule.category));
                down[rule.category as usize].append(&mut open);
            });
        }
        for entry in &self.grammar.entries {
            metavariables(&self.grammar.models.get(entry.model).schemata, &mut |found, span| {
                if let Found::Controllee(name) = found {
                    subscripts.entry(name).or_default().controllees.push((entry.category, span));
                }
            });
        }
        let (up, down) = (Graph::from_lists(&up), Graph::from_lists(&down));
        let bearing = |has: fn(&Subscript) -> bool| {
            subscripts.iter().filter(|(_, it)| has(it)).map(|(&name, _)| name).collect::<Vec<_>>()
        };
        let (offered, taken) =
            (bearing(|it| !it.controllers.is_empty()), bearing(|it| !it.controllees.is_empty()));
        for (&name, Subscript { controllers, controllees }) in &subscripts {
            let subscript = self.quoted(name);
            let holds_controllee = up.reachable(controllees.iter().map(|&(within, _)| within));
            for &(root, span) in controllers.iter().filter(|&&(root, _)| !holds_controllee[root as usize]) {
                let why = if controllees.is_empty() {
                    format!("no controllee has the subscript {subscript}{}", self.suggest(name, &taken))
                } else {
                    format!(
                        "no controllee with the subscript {subscript} can be reached from {} without crossing a bounding node",
                        self.quoted(root)
                    )
                };
                self.warn(span, format!("this controller can never be matched: {why}"));
            }
            let in_domain = down.reachable(controllers.iter().map(|&(root, _)| root));
            for &(_, span) in controllees.iter().filter(|&&(within, _)| !in_domain[within as usize]) {
                let why = if controllers.is_empty() {
                    format!("no controller has the subscript {subscript}{}", self.suggest(name, &offered))
                } else {
                    format!("it is outside the domain of every controller with the subscript {subscript}")
                };
                self.warn(span, format!("this controllee can never be matched: {why}"));
            }
        }
    }

    /// The category of a controller's roots, unless the rule has no such daughter.
    fn root(&mut self, named: Option<Name>, annotated: &Daughter, rule: &Rule, span: Span) -> Option<Name> {
        let mut daughters = Vec::new();
        visit::daughters(&rule.right, &mut |daughter| daughters.extend(category(daughter)));
        let why = match named.or(category(annotated)) {
            Some(root) if daughters.contains(&root) => return Some(root),
            Some(root) => format!(
                "the rule has no daughter {} to be its root{}",
                self.quoted(root),
                self.suggest(root, &daughters)
            ),
            None => "only a category can be its root; name one, as in `⇓[NP in S]`".into(),
        };
        self.warn(span, format!("this controller can never be matched: {why}"));
        None
    }
}

enum Found {
    Controller(Name, Option<Name>),
    Controllee(Name),
    Link(Option<Name>),
}

fn metavariables(schemata: &[Schema], found: &mut impl FnMut(Found, Span)) {
    for schema in schemata {
        match &schema.kind {
            &SchemaKind::Link(root) => found(Found::Link(root), schema.span),
            SchemaKind::Or(branches) => {
                lfg_runtime::deep(|| branches.iter().for_each(|branch| metavariables(branch, found)))
            }
            _ => {
                visit::mentions(std::slice::from_ref(schema), |designator| {
                    match designator.base {
                        Base::Controller(name, root) => found(Found::Controller(name, root), schema.span),
                        Base::Controllee(name) => found(Found::Controllee(name), schema.span),
                        _ => {}
                    }
                    false
                });
            }
        }
    }
}
