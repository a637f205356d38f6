//! Keeps what one call stands for, for an editor that points at it.

use super::expander::{Expander, Scope};
use super::rewrite::Conjunction;
use crate::expanded::{Right, Rule};
use crate::show;
use crate::syntax::ast::Call;

/// A call in a definition is expanded for each use of that; so many different results are kept.
const MOST: usize = 8;

impl Expander<'_, '_> {
    #[inline]
    pub fn is_watched(&self, call: &Call) -> bool {
        let (sources, name) = (&self.reader.sources, call.name.span);
        sources.watched == Some((name.file, name.start)) && sources.written_out.len() < MOST
    }

    pub fn watch_template(&mut self, call: &Call, scope: &Scope<'_>, out: &mut Conjunction) -> Option<()> {
        let mut own = Conjunction::default();
        self.template(call, scope, &mut own)?;
        // A lexical rule that waits for its caller's frame has no schemata to show yet.
        if !own.has_rewrites() {
            let lines = own.schemata.iter().map(|schema| show::schema(&self.reader.names, schema));
            let text = if own.is_false { "FALSE".into() } else { lines.collect::<Vec<_>>().join("\n") };
            self.keep(if text.is_empty() { "TRUE".into() } else { text });
        }
        out.append(own);
        Some(())
    }

    pub fn watch_macro(&mut self, call: &Call, right: Right) -> Right {
        if !self.is_watched(call) {
            return right;
        }
        let rule = Rule { category: call.name.name, right, span: call.span };
        self.keep(show::rule(&self.reader.names, &rule));
        rule.right
    }

    fn keep(&mut self, text: String) {
        if !self.reader.sources.written_out.contains(&text) {
            self.reader.sources.written_out.push(text);
        }
    }
}
