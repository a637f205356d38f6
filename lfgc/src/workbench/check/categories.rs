//! Undefined, unreachable and unproductive categories.

use super::{Checker, category, closure, has_string, members};
use crate::diagnostic::Span;
use crate::expanded::{Name, Right, Symbol};
use crate::graph::Graph;
use crate::visit;
use lfg_runtime::deep;
use lfg_runtime::words::Conventions;

impl Checker<'_> {
    pub(super) fn categories(&mut self) {
        let grammar = self.grammar;
        // Each category's first rule, or else its first entry.
        let mut places: Vec<Option<(Span, &str)>> = self.table();
        let entries = grammar.entries.iter().map(|entry| (entry.category, entry.span(), "entries"));
        for (name, span, what) in
            grammar.rules.iter().map(|rule| (rule.category, rule.span, "rules")).chain(entries)
        {
            places[name as usize].get_or_insert((span, what));
        }
        let defined: Vec<bool> = places.iter().map(Option::is_some).collect();
        let (mut edges, mut uses): (Vec<Vec<Name>>, Vec<(Name, Span)>) = (self.table(), Vec::new());
        uses.extend(grammar.start_span.map(|span| (grammar.start, span)));
        for rule in &grammar.rules {
            visit::daughters(&rule.right, &mut |daughter| {
                edges[rule.category as usize].extend(category(daughter));
                if let Symbol::Category(name) | Symbol::Any(Some(name)) = daughter.symbol {
                    uses.push((name, daughter.span));
                }
            });
        }

        let reached =
            Graph::from_lists(&edges).reachable(grammar.fallback.into_iter().chain([grammar.start]));
        let takes_any =
            grammar.rules.iter().any(|rule| reached[rule.category as usize] && has_wildcard(&rule.right));
        // An undefined category has its own warning, which would only be repeated for all above it.
        let mut given = self.undefined(&uses, &defined);
        grammar.entries.iter().for_each(|entry| given[entry.category as usize] = true);
        let productive = closure(grammar, given, |_| true);
        let (start, mut in_use) = (self.quoted(grammar.start), members(&reached));
        in_use.retain(|&name| defined[name as usize]);
        for (name, (span, what)) in
            places.iter().enumerate().filter_map(|(name, place)| Some((name, (*place)?)))
        {
            let quoted = self.quoted(name as Name);
            if !reached[name] && !takes_any && defined[grammar.start as usize] {
                let hint = self.suggest(name as Name, if what == "entries" { &in_use } else { &[] });
                self.warn(
                    span,
                    format!(
                        "the category {quoted} is unreachable: no tree from {start} can use its {what}{hint}"
                    ),
                );
            }
            if !productive[name] {
                self.warn(
                    span,
                    format!("the category {quoted} is unproductive: its rules never get down to words"),
                );
            }
        }
        for rule in grammar.rules.iter().filter(|rule| !has_string(&rule.right, &|_| true)) {
            self.warn(rule.span, "this rule can never succeed, for a test in it is always false".into());
        }
    }

    /// Warns of each undefined category where it is first used, and returns them.
    fn undefined(&mut self, uses: &[(Name, Span)], defined: &[bool]) -> Vec<bool> {
        let (mut undefined, candidates): (Vec<bool>, _) = (self.table(), members(defined));
        // Entries for stems are not even read then, and the lack of an analyser has its own warning.
        let lacks_stems = self.grammar.conventions == Conventions::Xle && !self.grammar.has_analyser();
        for &(name, span) in uses.iter().filter(|&&(name, _)| !defined[name as usize]) {
            let is_new = !std::mem::replace(&mut undefined[name as usize], true);
            if is_new && !(lacks_stems && self.grammar.names.get(name).contains("_BASE")) {
                let hint = match self.grammar.names.get(name) {
                    "ε" | "ϵ" | "∅" | "epsilon" => "; the empty string is written `e`".to_owned(),
                    _ => self.suggest(name, &candidates),
                };
                let quoted = self.quoted(name);
                self.warn(
                    span,
                    format!("the category {quoted} is undefined: it has no rule and no entry{hint}"),
                );
            }
        }
        undefined
    }
}

/// Whether a `?` can match a category that the rule does not name.
fn has_wildcard(right: &Right) -> bool {
    let has = |part: &Right| deep(|| has_wildcard(part));
    match right {
        Right::Daughter(daughter) => matches!(daughter.symbol, Symbol::Any(_)),
        Right::Sequence(parts) | Right::Shuffle(parts) | Right::Union(parts) => parts.iter().any(has),
        Right::Repeat(inner, ..) | Right::Difference(inner, _) => has(inner),
        Right::Ignore(left, right) => has(left) || has(right),
        Right::Intersection(left, right) => has(left) && has(right),
    }
}
