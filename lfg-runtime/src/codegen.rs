//! What the compiler and generated code use. Nothing here is stable.

pub use crate::chart::{AnyShape, Call, Chart, Code, Descend, Edge, Shape, lexical};
pub use crate::program::{Controllers, Feature};
pub use crate::solver::{Annotation, Failure, Outcome, Solver, Value};
pub use crate::steps::{Blocks, is_screened};

use crate::program::show::{Names, Shown};
use crate::program::{Program, Schema};
use crate::wire::Wire;
use crate::{Grammar, LimitError, Parser, Parses, Usage};
use std::cell::RefCell;
use std::sync::Arc;

/// Changes whenever code generated before would no longer build or no longer mean the same.
pub const FORMAT: u32 = 4;

pub fn grammar(program: Program, code: Code) -> Grammar {
    Grammar { program: Arc::new(program), code }
}

pub fn program(grammar: &Grammar) -> &Program {
    &grammar.program
}

/// Schemata in the native notation.
pub fn show(program: &Program, schemata: &[Schema]) -> String {
    Shown::new(program, "%stem", Names::AsWritten).schemata(schemata)
}

/// The grammar of a generated module.
pub fn decode(data: &[&[u8]], function: fn(u32) -> Descend, blocks: Blocks) -> Grammar {
    grammar(Program::take(&mut &data.concat()[..]), Code { function, blocks })
}

/// The parser behind a generated module's `parse`.
#[derive(Debug, Default)]
pub struct ThreadParser(RefCell<Option<Parser>>);

impl ThreadParser {
    pub const fn new() -> ThreadParser {
        ThreadParser(RefCell::new(None))
    }

    pub fn parse(&self, grammar: fn() -> &'static Grammar, sentence: &str) -> Result<Parses, LimitError> {
        self.0.borrow_mut().get_or_insert_with(|| grammar().parser()).parse(sentence)
    }
}

/// Whether the rule and the entry with these numbers were used.
pub fn used_rule(usage: &Usage, rule: usize) -> bool {
    usage.rules.contains(&(rule as u32))
}

pub fn used_entry(usage: &Usage, entry: usize) -> bool {
    usage.entries.contains(&(entry as u32))
}
