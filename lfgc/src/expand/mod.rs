//! From a grammar's files to its rules and entries, with every abbreviation written out.

mod atom_sets;
mod builtins;
mod calls;
mod categories;
mod conventions;
mod definitions;
mod designator;
mod difference;
mod discourse;
mod empty;
mod expander;
mod files;
mod form;
mod inflect;
mod library;
mod native;
mod path;
mod precedence;
mod rewrite;
mod right;
mod rules;
mod schemata;
mod sets;
mod settings;
mod sharing;
#[cfg(test)]
mod tests;
mod transducers;
mod types;
mod watch;
mod xle;

use crate::GrammarLimits;
use crate::diagnostic::{Problem, Sources, Span};
use crate::disk::Disk;
use crate::expanded::{Grammar, Schema};
use crate::limits::with_stack;
use crate::syntax::{self, Reader};
use definitions::Definitions;
use expander::{Expander, Scope};
use files::Files;
use lfg_runtime::strings::Strings;
use std::path::Path;

/// The error for a path that starts from nothing, outside a rule.
pub(crate) const NO_ANCHOR: &str = "a designator needs `↑`, as in `(↑ SUBJ)`";

/// Where a grammar comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Input<'a> {
    File(&'a Path),
    /// Files that the text names are looked for in `folder`.
    Text {
        text: &'a str,
        folder: &'a Path,
    },
}

/// Reads a grammar in either notation. The result means nothing if `problems` gains an error.
pub(crate) fn read(
    input: Input<'_>,
    disk: &Disk,
    limits: &GrammarLimits,
    sources: &mut Sources,
    problems: &mut Vec<Problem>,
) -> Grammar {
    let mut reader = Reader::new(limits, sources, problems);
    let (mut files, main) = Files::open(input, disk, &mut reader);
    let mut grammar = Grammar::default();
    if let Some(main) = main {
        reader.xle = syntax::is_xle(&reader.sources.files[main as usize].text);
        let read = if reader.xle { xle::read } else { native::read };
        with_stack(limits, || read(main, &mut files, &mut reader, &mut grammar));
    }
    if reader.problems.iter().any(Problem::is_limit) {
        // What was expanded up to the limit may be huge, and later passes would only waste time on it.
        (grammar.rules, grammar.entries, grammar.models) = Default::default();
    }
    Grammar { names: reader.finish().into(), ..grammar }
}

/// Reads schemata in the native notation. A period may follow any of them.
pub(crate) fn read_schemata(
    text: &str,
    names: &mut Strings,
    limits: &GrammarLimits,
    sources: &mut Sources,
    problems: &mut Vec<Problem>,
) -> Vec<Schema> {
    let mut reader = Reader::new(limits, sources, problems);
    let Some(file) = files::add_text(text, "<schemata>", &mut reader) else { return Vec::new() };
    reader.names = std::mem::take(names);
    let (pieces, definitions) = (reader.pieces(file), Definitions::default());
    reader.read_subscripts();
    let mut expander = Expander::new(&mut reader, &definitions);
    let mut schemata = Vec::new();
    for piece in pieces {
        let fragment = syntax::ast::Fragment { span: piece.span, ..Default::default() };
        if let Some(written) = expander.reader.schemata(&fragment) {
            let expanded = with_stack(limits, || expander.annotation(written, &Scope::TOP, piece.span));
            schemata.append(&mut expanded.unwrap_or_else(|| never(piece.span)));
        }
    }
    *names = reader.finish();
    schemata
}

/// Schemata that nothing satisfies.
fn never(span: Span) -> Vec<Schema> {
    vec![Schema { kind: crate::expanded::SchemaKind::Or(Vec::new()), span }]
}
