//! Keeps the writer's words for the constraints that lowering puts into another shape.

use super::Lowering;
use crate::expanded::{Relation, Schema, SchemaKind};
use crate::show;
use lfg_runtime::program::Test;

/// How many wordings are kept for one place in a template. The rest are shown as they were lowered.
const MAX_VARIANTS: usize = 16;

impl Lowering<'_> {
    pub(super) fn keep_wording(&mut self, schema: &Schema, test: &Test) {
        if is_plain(schema) {
            return;
        }
        let (wordings, span) = (&mut self.program.wordings, schema.span);
        let variants = self.worded.entry((span.file, span.start)).or_default();
        if variants.len() < MAX_VARIANTS && !variants.iter().any(|&known| wordings[known].0 == *test) {
            variants.push(wordings.len());
            let (written, expanded) = (self.sources.text(span), show::schema(&self.program.symbols, schema));
            let text = if says_all(written, &expanded) {
                on_one_line(written)
            } else {
                expanded.replace("[ ", "[").replace(" ]", "]")
            };
            wordings.push((test.clone(), text));
        }
    }
}

/// Whether the lowered test reads as the schema does.
fn is_plain(schema: &Schema) -> bool {
    match &schema.kind {
        SchemaKind::Not(negated) => {
            matches!(
                &negated[..],
                [Schema { kind: SchemaKind::Exists(_) | SchemaKind::Relation(Relation::Define, ..), .. }]
            )
        }
        kind => matches!(
            kind,
            SchemaKind::Exists(_) | SchemaKind::Relation(Relation::Constrain | Relation::Weak, ..)
        ),
    }
}

/// Whether no call, parameter, abbreviation, rewrite or comment stands between the text and what it means.
fn says_all(written: &str, expanded: &str) -> bool {
    let names = |text: &str| -> Vec<String> {
        text.split(|c: char| !c.is_alphanumeric() && c != '_').map(str::to_uppercase).collect()
    };
    let own = names(written);
    !written.replace("@(CAT", "").contains(['@', '"', '/'])
        && !own.iter().any(|name| name.starts_with('_'))
        && names(expanded).iter().all(|name| name.is_empty() || name == "C" || own.contains(name))
}

/// With the arrows of the other schemata that it is shown among.
fn on_one_line(written: &str) -> String {
    written.split_whitespace().collect::<Vec<_>>().join(" ").replace('^', "↑").replace('!', "↓")
}
