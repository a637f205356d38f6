//! Places that a reader of the textbooks would understand otherwise than a grammar without their conventions.

use super::{Checker, category, has_string};
use crate::diagnostic::Span;
use crate::expanded::{Base, Name, Relation, SchemaKind, Step};
use crate::textbook::{self, STATEMENT};
use crate::visit;
use lfg_runtime::words::Conventions;
use rustc_hash::{FxHashMap, FxHashSet};

/// How a grammar uses its attributes.
#[derive(Default)]
struct Uses {
    /// Where each is first used, and where it is first defined.
    first: FxHashMap<Name, Span>,
    defined: FxHashMap<Name, Span>,
    /// Those that another step follows, and those that lead to an argument of a semantic form.
    followed: FxHashSet<Name>,
    governed: FxHashSet<Name>,
    has_forms: bool,
}

impl Checker<'_> {
    pub(super) fn conventions(&mut self) {
        if self.grammar.is_textbook || self.grammar.conventions == Conventions::Xle {
            return;
        }
        self.empty_phrases();
        let (grammar, mut uses) = (self.grammar, Uses::default());
        visit::schemata(grammar, |schema, negated| {
            if !matches!(schema.kind, SchemaKind::Not(_) | SchemaKind::Or(_)) {
                let builds =
                    matches!(schema.kind, SchemaKind::Relation(Relation::Define | Relation::Member, ..));
                visit::mentions(std::slice::from_ref(schema), |designator| {
                    uses.note(&designator.base, &designator.path, builds && !negated, schema.span);
                    false
                });
            }
        });
        for (&name, &span) in &uses.first {
            let (text, quoted) = (grammar.names.get(name), self.quoted(name));
            let capitals = textbook::capitalised(text);
            let is_governable = match &grammar.governable {
                Some(declared) => declared.is_empty() || declared.contains(&name),
                None => uses.governed.contains(&name),
            };
            let in_both_cases =
                |it: &String| grammar.names.find(it).is_some_and(|it| uses.first.contains_key(&it));
            let (span, now, then) =
                if let Some(projections) = textbook::projections(text).filter(|_| !text.is_ascii()) {
                    (
                        span,
                        "is a plain attribute".to_owned(),
                        format!("a subscript is the projection `{}`", projections.concat()),
                    )
                } else if text.ends_with('_') && uses.followed.contains(&name) {
                    (
                        span,
                        "is an attribute by itself".to_owned(),
                        "braces after `_` enclose a subscript".to_owned(),
                    )
                } else if let Some(capitals) =
                    capitals.as_ref().filter(|it| text == "pred" && uses.has_forms || in_both_cases(it))
                {
                    (span, format!("is not `{capitals}`"), "it is".to_owned())
                } else if let Some(&span) = uses.defined.get(&name)
                    && textbook::is_governable(capitals.as_deref().unwrap_or(text))
                    && uses.has_forms
                    && !is_governable
                {
                    (span, "is not governable, so any predicate may have it".to_owned(), "it is".to_owned())
                } else {
                    continue;
                };
            self.warn(span, format!("{quoted} {now}; under {STATEMENT} {then}"));
        }
    }

    fn empty_phrases(&mut self) {
        let mut is_daughter: Vec<bool> = self.table();
        for rule in &self.grammar.rules {
            visit::daughters(&rule.right, &mut |it| {
                category(it).into_iter().for_each(|it| is_daughter[it as usize] = true)
            });
        }
        for rule in &self.grammar.rules {
            if is_daughter[rule.category as usize] && has_string(&rule.right, &|_| false) {
                let message = format!(
                    "this rule can build {} over no daughters, which may add analyses; under {STATEMENT} that takes an `e`",
                    self.quoted(rule.category)
                );
                self.warn(rule.span, message);
            }
        }
    }
}

impl Uses {
    fn note(&mut self, base: &Base, path: &[Step], defines: bool, span: Span) {
        if let Base::Form(form) = base {
            self.has_forms = true;
            let steps = form.arguments().flat_map(|argument| &argument.path);
            self.governed.extend(
                steps.filter_map(|it| if let Step::Attribute(name) = it { Some(*name) } else { None }),
            );
        }
        for (index, step) in path.iter().enumerate() {
            let mut inner = |path, defines| lfg_runtime::deep(|| self.note(&Base::Up, path, defines, span));
            match step {
                &Step::Attribute(name) | &Step::Outward(Some(name)) => {
                    self.first.entry(name).or_insert(span);
                    if defines && matches!(step, Step::Attribute(_)) {
                        self.defined.entry(name).or_insert(span);
                    }
                    self.followed.extend((index + 1 < path.len()).then_some(name));
                }
                Step::OffPath(step, _) => inner(std::slice::from_ref(step), defines),
                Step::Union(paths) => paths.iter().for_each(|path| inner(path, defines)),
                Step::Star(path) => inner(path, false),
                _ => {}
            }
        }
    }
}
