//! What one side of a transducer's arc reads or writes.

use crate::strings::Strings;
use crate::wire::Wire;

/// A [`SymbolKind`] in 32 bits. Symbols are ordered as the kinds are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

/// The kinds of symbol. Those that read nothing come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// Nothing.
    Epsilon,
    /// An index into its transducer's flag diacritics. It is obeyed when read, and is nothing when written.
    Flag(u32),
    /// On both sides of an arc: any symbol outside the alphabet, copied.
    Identity,
    /// Any symbol outside the alphabet. It is written as `?`.
    Unknown,
    /// Parts two stems of an analysis.
    Break,
    /// One character.
    Character(char),
    /// Several characters, by their number in the names that a grammar's transducers share.
    Named(u32),
}

const FLAGS: u32 = 1;
/// A file of the largest size that is read has room for fewer flags or names than this.
const IDENTITY: u32 = 1 << 30;
const UNKNOWN: u32 = IDENTITY + 1;
const BREAK: u32 = IDENTITY + 2;
const CHARACTERS: u32 = IDENTITY + 3;
const NAMED: u32 = CHARACTERS + char::MAX as u32 + 1;

#[allow(missing_docs, reason = "each makes the kind of its name")]
impl Symbol {
    pub const EPSILON: Symbol = Symbol(0);
    pub const IDENTITY: Symbol = Symbol(IDENTITY);
    pub const UNKNOWN: Symbol = Symbol(UNKNOWN);
    pub const BREAK: Symbol = Symbol(BREAK);

    pub fn flag(index: u32) -> Symbol {
        Symbol(FLAGS + index)
    }

    #[inline]
    pub fn character(c: char) -> Symbol {
        Symbol(CHARACTERS + c as u32)
    }

    pub fn named(name: u32) -> Symbol {
        Symbol(NAMED + name)
    }
}

impl Symbol {
    /// What it is.
    #[inline]
    pub fn kind(self) -> SymbolKind {
        match self.0 {
            0 => SymbolKind::Epsilon,
            FLAGS..IDENTITY => SymbolKind::Flag(self.0 - FLAGS),
            IDENTITY => SymbolKind::Identity,
            UNKNOWN => SymbolKind::Unknown,
            BREAK => SymbolKind::Break,
            CHARACTERS..NAMED => SymbolKind::Character(char::from_u32(self.0 - CHARACTERS).unwrap_or('?')),
            NAMED.. => SymbolKind::Named(self.0 - NAMED),
        }
    }

    /// Whether it takes no place in a string.
    #[inline]
    pub(super) fn is_silent(self) -> bool {
        self < Symbol::IDENTITY
    }

    /// What an arc with this output writes when it reads `input`.
    #[inline]
    pub(super) fn written(self, input: Symbol) -> Symbol {
        match self {
            Symbol::IDENTITY => input,
            Symbol::UNKNOWN => Symbol::character('?'),
            _ if self.is_silent() => Symbol::EPSILON,
            _ => self,
        }
    }

    /// Appends its characters.
    #[inline]
    pub(super) fn spell(self, names: &Strings, text: &mut String) {
        match self.kind() {
            SymbolKind::Character(c) => text.push(c),
            SymbolKind::Named(name) => text.push_str(names.get(name)),
            _ => {}
        }
    }
}

impl Wire for Symbol {
    fn put(&self, out: &mut Vec<u8>) {
        self.0.put(out);
    }

    fn take(input: &mut &[u8]) -> Self {
        Symbol(Wire::take(input))
    }
}
