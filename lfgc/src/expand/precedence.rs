//! F-precedence, as constraints on the nodes that map to an f-structure.

use super::expander::{Expander, Scope};
use super::rewrite::Conjunction;
use crate::diagnostic::Span;
use crate::expanded::{Base, Relation, Schema, SchemaKind, Step};
use crate::show;
use crate::syntax::ast::Term;

impl Expander<'_, '_> {
    /// `first <f second`: no node of `second` is above, below or to the left of a node of `first`.
    pub fn f_precedence(
        &mut self,
        [first, second]: [&Term; 2],
        span: Span,
        scope: &Scope<'_>,
        out: &mut Conjunction,
    ) -> Option<()> {
        let (first, second) = (self.structure(first, scope)?, self.structure(second, scope)?);
        self.spend(16, span, scope)?;
        let [phi, mother, sister] = ["f::", "MOTHER", "LEFT_SISTER"].map(|it| self.reader.names.intern(it));
        let [up, down, left] =
            [Step::Attribute(mother), Step::Outward(Some(mother)), Step::Attribute(sister)]
                .map(|step| Step::Star(vec![step]));
        let leftwards = vec![up.clone(), Step::Attribute(sister), left, down.clone()];
        let reaches = |way: Vec<Step>| {
            let reached =
                first.then([vec![Step::Outward(Some(phi))], way, vec![Step::Attribute(phi)]].concat());
            vec![Schema { kind: SchemaKind::Relation(Relation::Constrain, reached, second.clone()), span }]
        };
        // Nodes are made only in a grammar that mentions one.
        let wrong = [
            SchemaKind::Exists(Base::Mother.into()),
            SchemaKind::Exists(first.clone()),
            SchemaKind::Or([vec![up], vec![down], leftwards].map(reaches).into()),
        ];
        let [first, second] = [&first, &second].map(|side| show::designator(&self.reader.names, side));
        let caption = self.reader.names.intern(&format!("{first} <f {second}"));
        out.push(SchemaKind::captioned(caption, wrong, span), span);
        Some(())
    }
}
