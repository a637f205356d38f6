//! Optimality marks that seem to be misspelt.

use super::{Checker, annotations};
use crate::diagnostic::Span;
use crate::expanded::{Name, Schema, SchemaKind};
use lfg_runtime::deep;

impl Checker<'_> {
    /// To leave a mark unranked is usual, so it is suspect only beside a like one that is never given.
    pub(super) fn marks(&mut self) {
        let (grammar, mut given) = (self.grammar, self.table());
        annotations(grammar, |schemata| note_marks(schemata, &mut given));
        let ranked = grammar
            .ranking
            .iter()
            .chain(&grammar.generation.0)
            .flat_map(|rank| &rank.marks)
            .map(|mark| mark.name);
        let mut idle: Vec<Name> =
            ranked.chain(grammar.nogood.iter().chain(&grammar.generation.1).copied()).collect();
        let ranked = idle.clone();
        idle.retain(|&mark| given[mark as usize].is_none());
        ranked.into_iter().for_each(|mark| given[mark as usize] = None);
        for (mark, span) in (0..).zip(given).filter_map(|(mark, span)| Some((mark, span?))) {
            let (quoted, hint) = (self.quoted(mark), self.suggest(mark, &idle));
            if !hint.is_empty() {
                self.warn(
                    span,
                    format!("the optimality mark {quoted} is not ranked, so it has no effect{hint}"),
                );
            }
        }
    }
}

/// Notes where each mark is first given.
fn note_marks(schemata: &[Schema], given: &mut [Option<Span>]) {
    for schema in schemata {
        match &schema.kind {
            &SchemaKind::Mark(mark) => _ = given[mark as usize].get_or_insert(schema.span),
            SchemaKind::Or(branches) => deep(|| branches.iter().for_each(|branch| note_marks(branch, given))),
            _ => {}
        }
    }
}
