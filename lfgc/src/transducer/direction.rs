//! Which side of a transducer reads the text. Xerox and foma put it below, and HFST and Apertium above.

use lfg_runtime::strings::Strings;
use lfg_runtime::words::{Cascade, Label, Morphology, Symbol, SymbolKind, Transducer};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// What is known of a transducer's direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// It reads the right side.
    Settled,
    /// Its format has the text below, unless the grammar's tags show otherwise.
    Usual,
    /// Its format is written both ways.
    Either,
}

/// Turns round each transducer that reads the tags which it should write. `directions` has an item for each.
pub(crate) fn orient(
    morphology: &mut Morphology,
    directions: &mut [Direction],
    is_tag: impl Fn(&str) -> bool,
) {
    let Morphology { names, transducers, parsing, generation, .. } = morphology;
    let mut line = |line: &Cascade, is_tag: &dyn Fn(&str) -> bool| {
        // Once tags have been written, a transducer may well be there to read them.
        let mut has_tags = false;
        for &number in line {
            let transducer = &mut transducers[number as usize];
            let (mut read, mut written) = tags(transducer, names, is_tag);
            let is_upside_down = match std::mem::replace(&mut directions[number as usize], Direction::Settled)
            {
                Direction::Settled => false,
                _ if !has_tags && read != written => read > written,
                Direction::Usual => false,
                Direction::Either => looks_upside_down(transducer, names),
            };
            if is_upside_down {
                *transducer = Arc::new(transducer.inverse(names));
                std::mem::swap(&mut read, &mut written);
            }
            has_tags |= written > 0;
        }
    };
    for lines in [parsing, generation] {
        lines.tokenizers.iter().for_each(|tokenizer| line(tokenizer, &|name| name == "TB"));
        lines.analysers().for_each(|analyser| line(analyser, &is_tag));
    }
}

/// How many different tags it reads, and how many it writes.
fn tags(transducer: &Transducer, names: &Strings, is_tag: &dyn Fn(&str) -> bool) -> (usize, usize) {
    let count = |side: fn(&Label) -> Symbol| {
        let symbols: FxHashSet<_> = transducer.labels().iter().map(side).collect();
        symbols
            .iter()
            .filter(|it| matches!(it.kind(), SymbolKind::Named(name) if is_tag(names.get(name))))
            .count()
    };
    (count(|label| label.input), count(|label| label.output))
}

/// It reads what look like tags, and writes none. One that copies unknown symbols may be a filter.
fn looks_upside_down(transducer: &Transducer, names: &Strings) -> bool {
    let (read, written) = tags(transducer, names, &|name| !name.chars().all(char::is_lowercase));
    read > 0 && written == 0 && transducer.labels().iter().all(|label| label.input != Symbol::IDENTITY)
}
