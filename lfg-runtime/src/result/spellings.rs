//! The names in a result. Those that the grammar has are not copied.

use crate::program::{Program, Symbol, attribute};
use crate::strings::Strings;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Spellings {
    program: Option<Arc<Program>>,
    /// Numbered after the program's.
    own: Option<Arc<Strings>>,
}

impl Spellings {
    pub fn new(program: Arc<Program>, own: Option<Arc<Strings>>) -> Spellings {
        Spellings { program: Some(program), own }
    }

    pub fn own(own: Strings) -> Spellings {
        Spellings { program: None, own: Some(Arc::new(own)) }
    }

    pub fn program(&self) -> Option<&Program> {
        self.program.as_deref()
    }

    #[inline]
    pub fn get(&self, symbol: Symbol) -> &str {
        let known = self.program().map(|program| &*program.symbols);
        match (symbol.checked_sub(known.map_or(0, |known| known.len() as Symbol)), &self.own) {
            (Some(index), Some(own)) => own.get(index),
            _ => known.map_or("", |known| known.get(symbol)),
        }
    }

    pub fn is_governable(&self, name: &str) -> bool {
        self.program().is_some_and(|program| {
            program.symbols.find(name).is_some_and(|symbol| program.is(symbol, attribute::GOVERNABLE))
        })
    }
}
