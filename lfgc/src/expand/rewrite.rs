//! Lexical rules. Only the disjunctions that hold a rewrite are multiplied out, and only over the
//! schemata that a rewrite can touch.

use super::expander::{Expander, Scope};
use crate::diagnostic::Span;
use crate::expanded::{Base, Designator, Schema, SchemaKind, Step};
use crate::visit;

#[derive(Clone)]
pub(super) struct Rewrite {
    pub from: Designator,
    /// `None` suppresses.
    pub to: Option<Designator>,
}

/// Schemata that may have rewrites still to be applied.
#[derive(Clone, Default)]
pub(super) struct Conjunction {
    pub schemata: Vec<Schema>,
    pub rewrites: Vec<Rewrite>,
    /// The disjunctions that have a rewrite in some branch.
    pub choices: Vec<(Vec<Conjunction>, Span)>,
    pub is_false: bool,
}

/// The lengths of a conjunction's lists at some time.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize, usize, usize);

impl Conjunction {
    #[inline]
    pub fn push(&mut self, kind: SchemaKind, span: Span) {
        self.schemata.push(Schema { kind, span });
    }

    pub fn extend(&mut self, kinds: impl IntoIterator<Item = SchemaKind>, span: Span) {
        self.schemata.extend(kinds.into_iter().map(|kind| Schema { kind, span }));
    }

    pub fn append(&mut self, mut other: Conjunction) {
        self.schemata.append(&mut other.schemata);
        self.rewrites.append(&mut other.rewrites);
        self.choices.append(&mut other.choices);
        self.is_false |= other.is_false;
    }

    /// Conjoins a disjunction.
    pub fn choose(&mut self, mut branches: Vec<Conjunction>, span: Span) {
        if branches.len() < 2 {
            self.append(branches.pop().unwrap_or(Conjunction { is_false: true, ..Conjunction::default() }));
        } else if branches.iter().any(Conjunction::has_rewrites) {
            self.choices.push((branches, span));
        } else {
            // A large lexicon is mostly short branches, whose spare capacity would double its size.
            branches.iter_mut().for_each(|branch| branch.schemata.shrink_to_fit());
            let mut branches: Vec<_> = branches.into_iter().map(|branch| branch.schemata).collect();
            branches.shrink_to_fit();
            self.push(SchemaKind::Or(branches), span);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.schemata.len(), self.rewrites.len(), self.choices.len())
    }

    pub fn has_rewrites(&self) -> bool {
        self.has_rewrites_since(Mark(0, 0, 0))
    }

    pub fn has_rewrites_since(&self, mark: Mark) -> bool {
        self.rewrites.len() > mark.1 || self.choices.len() > mark.2
    }

    /// This conjunction and all those within its choices.
    fn parts(&self) -> Vec<&Conjunction> {
        let (mut parts, mut next) = (vec![self], 0);
        while let Some(&part) = parts.get(next) {
            parts.extend(part.choices.iter().flat_map(|(branches, _)| branches));
            next += 1;
        }
        parts
    }
}

impl Expander<'_, '_> {
    /// Applies the rewrites that a template added after `start` to what else it added. If it has no
    /// frame to rewrite, neither a form nor schemata passed to it, they are left for its caller.
    pub fn close_template(
        &mut self,
        start: Mark,
        scope: &Scope<'_>,
        span: Span,
        out: &mut Conjunction,
    ) -> Option<()> {
        if !out.has_rewrites_since(start) {
            return Some(());
        }
        let mut own = Conjunction {
            schemata: out.schemata.split_off(start.0),
            rewrites: out.rewrites.split_off(start.1),
            choices: out.choices.split_off(start.2),
            is_false: false,
        };
        let is_frame =
            |value: &Designator| matches!(&value.base, Base::Form(form) if form.arguments().next().is_some());
        let has_frame = scope.spliced.is_some_and(std::cell::Cell::get)
            || own.parts().iter().any(|part| visit::mentions(&part.schemata, is_frame));
        if has_frame {
            own = Conjunction { schemata: self.rewritten(own, span, scope)?, ..Conjunction::default() };
        }
        out.append(own);
        Some(())
    }

    pub fn rewritten(&mut self, mut all: Conjunction, span: Span, scope: &Scope<'_>) -> Option<Vec<Schema>> {
        if !all.has_rewrites() {
            return Some(all.schemata);
        }
        let parts = all.parts();
        let size =
            parts.iter().map(|part| 1 + part.rewrites.len() + visit::size(&part.schemata)).sum::<usize>();
        let sources: Vec<Designator> =
            parts.iter().flat_map(|part| &part.rewrites).map(|rule| rule.from.clone()).collect();
        self.spend(size * (1 + sources.len() / 16), span, scope)?;
        let Some((branches, span)) = all.choices.pop() else {
            return Some(apply(all.schemata, &all.rewrites));
        };
        let is_source = |value: &Designator| sources.iter().any(|from| starts_with(value, from));
        let touched = |schema: &Schema| visit::mentions(std::slice::from_ref(schema), is_source);
        let (inside, mut outside): (Vec<_>, Vec<_>) =
            std::mem::take(&mut all.schemata).into_iter().partition(touched);
        all.schemata = inside;
        let branch = |branch| {
            let mut whole = all.clone();
            whole.append(branch);
            self.spend(size, span, scope)?;
            self.nested(span, scope, |this| this.rewritten(whole, span, scope))
        };
        outside.push(Schema {
            kind: SchemaKind::Or(branches.into_iter().map(branch).collect::<Option<_>>()?),
            span,
        });
        Some(outside)
    }
}

fn starts_with(designator: &Designator, prefix: &Designator) -> bool {
    designator.base == prefix.base && designator.path.starts_with(&prefix.path)
}

/// All the rewrites at once. A schema about a suppressed function vanishes.
fn apply(schemata: Vec<Schema>, rules: &[Rewrite]) -> Vec<Schema> {
    let schema = |mut schema: Schema| {
        let has_caption = schema.kind.caption().is_some();
        let kept = match &mut schema.kind {
            // It stands or falls as a whole, and its caption no longer fits once it is rewritten.
            SchemaKind::Not(inner) if has_caption => {
                let rewritten = apply(inner.clone(), rules);
                let is_whole = !visit::mentions(inner, |value| !designator(&mut value.clone(), rules));
                if is_whole && rewritten != *inner {
                    *inner = rewritten[1..].to_vec();
                }
                is_whole
            }
            SchemaKind::Relation(_, left, right) => designator(left, rules) && designator(right, rules),
            SchemaKind::Exists(value) | SchemaKind::Among(value, _) | SchemaKind::Cat(value, _) => {
                designator(value, rules)
            }
            SchemaKind::Concat(parts, whole) => {
                parts.iter_mut().chain([whole]).all(|part| designator(part, rules))
            }
            SchemaKind::Not(inner) => {
                *inner = apply(std::mem::take(inner), rules);
                !inner.is_empty()
            }
            SchemaKind::Or(branches) => {
                // Branches that differed only about a suppressed function are no longer alternatives.
                let (mut whole, mut cut) = (Vec::new(), Vec::new());
                for branch in std::mem::take(branches) {
                    let (size, branch) = (branch.len(), apply(branch, rules));
                    if branch.len() == size { &mut whole } else { &mut cut }.push(branch);
                }
                for branch in cut {
                    if !whole.contains(&branch) {
                        whole.push(branch);
                    }
                }
                *branches = whole;
                *branches != [Vec::new()]
            }
            SchemaKind::Link(_) | SchemaKind::Mark(_) => true,
        };
        kept.then_some(schema)
    };
    lfg_runtime::deep(|| schemata.into_iter().filter_map(schema).collect())
}

/// Rewrites a designator by the longest prefix that has a rule. False if it is suppressed.
fn designator(value: &mut Designator, rules: &[Rewrite]) -> bool {
    match &mut value.base {
        Base::Form(form) => {
            for argument in form.thematic.iter_mut().chain(&mut form.nonthematic) {
                argument.take_if(|argument| !designator(argument, rules));
            }
            return true;
        }
        Base::Restricted(whole, _) => return designator(whole, rules),
        _ => {}
    }
    let fitting = rules.iter().filter(|rule| starts_with(value, &rule.from));
    let rule = fitting.max_by_key(|rule| rule.from.path.len());
    if !value
        .path
        .iter_mut()
        .all(|step| if let Step::Named(name) = step { designator(name, rules) } else { true })
    {
        return false;
    }
    let Some(Rewrite { from, to }) = rule else { return true };
    let Some(to) = to else { return false };
    value.base = to.base.clone();
    value.path.splice(..from.path.len(), to.path.iter().cloned());
    true
}
