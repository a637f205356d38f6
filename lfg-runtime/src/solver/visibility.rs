//! How far into an f-structure the rest of a sentence is expected to reach.
//!
//! The first guess is that a value is reached only along the paths that the grammar writes. A step that
//! reaches further widens the guess and has the sentence parsed again, so the guess decides how well
//! analyses pack, and never what they are.

use crate::program::{MEMBER, Program, Symbol, Way};
use rustc_hash::FxHashMap;

/// The place from which a structure is seen, such as "the value of `SUBJ`". It decides which of the
/// structure's attributes a summary shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Context(u32);

impl Context {
    /// Only a constraint mentions it. Reaching into such a structure turns sealing off.
    pub const UNREACHED: Context = Context(0);
    /// Schemata can name it, so it shows everything.
    pub const ROOT: Context = Context(1);
    /// An uncertain path stands on it or may climb to it.
    pub const WALKED: Context = Context(2);
    /// Only the disjunctions that are being decided can reach it.
    pub const DECIDED: Context = Context(3);
    /// It is out of sight, and an uncertain path passes it.
    pub const PASSED: Context = Context(4);
    const FIXED: usize = 5;
    const EXTENDED: u32 = 1 << 31;

    /// That of `↑`, with one of the program's outlooks.
    pub fn outlook(index: u32) -> Context {
        Context(Context::FIXED as u32 + index)
    }

    /// Its index among the contexts that extend another.
    fn extension(self) -> Option<usize> {
        self.0.checked_sub(Context::EXTENDED).map(|index| index as usize)
    }

    pub fn to_word(self) -> u32 {
        self.0
    }

    pub fn from_word(word: u32) -> Context {
        Context(word)
    }
}

bitflags::bitflags! {
    /// What a context shows besides the values of attributes.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Aspect: u8 {
        /// The structure itself, in place of a seal.
        const STRUCTURE = 1;
        /// Which attributes it has.
        const NAMES = 1 << 1;
        /// That it may yet get more holders.
        const NEW_HOLDERS = 1 << 2;
        /// The structures that hold it under this attribute.
        const HOLDERS = 1 << 3;
        /// Of members: whether there is one of a kind, or more.
        const PLURALITY = 1 << 4;
        /// Of members: each one, and how they nest.
        const IDENTITY = 1 << 5;
    }
}

/// What sets a context of members apart: the attribute whose value their set is, and the category whose rule or
/// entry made it. So what is said of all the adjuncts of a noun keeps none of a verb's in sight. Two kinds may share
/// a number, which only makes the guess coarser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SetKind(u32);

impl SetKind {
    const ATTRIBUTE_BITS: u32 = 20;

    /// Without an attribute, the set is the f-structure of the category.
    pub fn new(attribute: Option<Symbol>, category: Symbol) -> SetKind {
        SetKind(
            SetKind::of(attribute.unwrap_or(category)).0 | (1 + category % 4095) << SetKind::ATTRIBUTE_BITS,
        )
    }

    /// That of no category, which the others start from.
    pub fn of(attribute: Symbol) -> SetKind {
        SetKind(attribute % (1 << SetKind::ATTRIBUTE_BITS))
    }

    pub fn to_word(self) -> u32 {
        self.0
    }

    pub fn from_word(word: u32) -> SetKind {
        SetKind(word)
    }
}

/// What a step needed and a summary had left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reason {
    Attribute(Context, Symbol),
    /// The attribute was only tested.
    Reading(Context, Symbol),
    Aspect(Context, Aspect),
}

impl Reason {
    pub fn context(self) -> Context {
        let (Reason::Attribute(context, _) | Reason::Reading(context, _) | Reason::Aspect(context, _)) = self;
        context
    }
}

/// What a row says of an attribute: that it is shown, and that a structure may also yet get it.
const SHOWN: u64 = 0b01;
const OPEN: u64 = 0b11;

#[derive(Clone, Debug, Default)]
struct Row {
    /// Two bits for each attribute, from where [`Visibility::bits`] says.
    attributes: Vec<u64>,
    aspects: Aspect,
}

/// Contexts by symbol.
#[derive(Clone, Debug, Default)]
struct Table(Vec<Option<Context>>);

#[derive(Clone, Debug, Default)]
pub(crate) struct Visibility {
    rows: Vec<Row>,
    /// By symbol, the first bit of each attribute that some row shows. No row has bit 0, which is that of the rest.
    bits: Vec<u32>,
    last_bit: u32,
    of_values: Table,
    of_members: FxHashMap<SetKind, Context>,
    /// Each is a context with some more attributes, for the disjunctions that are about to need them.
    extensions: Vec<(Context, Vec<Symbol>)>,
    extension_index: FxHashMap<(Context, Vec<Symbol>), Context>,
    extension_bytes: usize,
    /// The last resort: nothing is left out.
    pub is_total: bool,
    pub is_widened: bool,
}

/// `MEMBER` is too high a number to be an index.
#[inline(always)]
fn index_of(symbol: Symbol) -> usize {
    if symbol == MEMBER { 0 } else { symbol as usize + 1 }
}

impl Table {
    #[inline]
    fn get(&mut self, symbol: Symbol, rows: &mut Vec<Row>) -> Context {
        let index = index_of(symbol);
        self.0.get(index).copied().flatten().unwrap_or_else(|| self.add(index, rows))
    }

    #[cold]
    fn add(&mut self, index: usize, rows: &mut Vec<Row>) -> Context {
        self.0.resize(self.0.len().max(index + 1), None);
        rows.push(Row::default());
        *self.0[index].insert(Context(rows.len() as u32 - 1))
    }
}

impl Visibility {
    pub fn new(program: &Program, is_total: bool) -> Visibility {
        let mut visibility =
            Visibility { rows: vec![Row::default(); Context::FIXED], ..Visibility::default() };
        for (index, attributes) in (0..).zip(&program.outlooks) {
            visibility.rows.push(Row { aspects: Aspect::STRUCTURE | Aspect::NEW_HOLDERS, ..Row::default() });
            attributes
                .iter()
                .for_each(|&attribute| _ = visibility.show(Context::outlook(index), attribute, OPEN));
        }
        for &(before, attribute) in &program.followed {
            let context = match attribute {
                MEMBER => visibility.of_members(SetKind::of(before)),
                _ => visibility.of_value(before),
            };
            if attribute == MEMBER {
                let inner = program.followed.iter().filter(|pair| pair.0 == MEMBER && pair.1 != MEMBER);
                inner.for_each(|pair| _ = visibility.widen(Reason::Attribute(context, pair.1)));
                visibility.widen(Reason::Aspect(context, Aspect::IDENTITY));
            } else {
                visibility.widen(Reason::Attribute(context, attribute));
            }
        }
        let steps = program.routes.iter().flat_map(|route| &route.states).flat_map(|state| &state.steps);
        for step in steps {
            if let Way::Attribute(attribute) = step.way {
                visibility.widen(Reason::Attribute(Context::WALKED, attribute));
            }
        }
        visibility.widen(Reason::Aspect(Context::WALKED, Aspect::STRUCTURE));
        visibility.widen(Reason::Aspect(Context::DECIDED, Aspect::STRUCTURE));
        Visibility { is_total, is_widened: false, ..visibility }
    }

    /// The context of the attribute's values.
    #[inline]
    pub fn of_value(&mut self, attribute: Symbol) -> Context {
        self.of_values.get(attribute, &mut self.rows)
    }

    /// The context of the members of the sets of one kind.
    #[inline]
    pub fn of_members(&mut self, kind: SetKind) -> Context {
        self.of_members.get(&kind).copied().unwrap_or_else(|| self.add_kind(kind))
    }

    #[cold]
    fn add_kind(&mut self, kind: SetKind) -> Context {
        let first = self.of_members.get(&SetKind::of(kind.0));
        self.rows.push(first.map_or_else(Row::default, |context| self.rows[context.0 as usize].clone()));
        *self.of_members.entry(kind).or_insert(Context(self.rows.len() as u32 - 1))
    }

    /// The context that shows these attributes too.
    pub fn extended(&mut self, context: Context, mut attributes: Vec<Symbol>) -> Context {
        attributes.retain(|&attribute| !self.opens(context, attribute));
        attributes.sort_unstable();
        attributes.dedup();
        if attributes.is_empty() {
            return context;
        }
        *self.extension_index.entry((context, attributes)).or_insert_with_key(|key| {
            self.extension_bytes += 96 + 8 * key.1.len();
            self.extensions.push(key.clone());
            Context(Context::EXTENDED + self.extensions.len() as u32 - 1)
        })
    }

    pub fn bytes(&self) -> usize {
        self.extension_bytes
    }

    /// Call it only when no summary is left.
    pub fn forget_extensions(&mut self) {
        (self.extensions, self.extension_index, self.extension_bytes) = Default::default();
    }

    /// The context without its extension.
    #[inline]
    pub fn base(&self, context: Context) -> Context {
        context.extension().map_or(context, |index| self.extensions[index].0)
    }

    /// Shows what was needed from now on, and says whether that is new.
    pub fn widen(&mut self, reason: Reason) -> bool {
        let base = self.base(reason.context());
        self.is_total |= base == Context::UNREACHED;
        self.is_widened = true;
        let (aspects, is_new) = match reason {
            Reason::Aspect(_, Aspect::HOLDERS) => (Aspect::HOLDERS, false),
            Reason::Aspect(_, aspect) => (Aspect::STRUCTURE | aspect, false),
            Reason::Attribute(_, attribute) => (Aspect::STRUCTURE, self.show(base, attribute, OPEN)),
            Reason::Reading(_, attribute) => (Aspect::STRUCTURE, self.show(base, attribute, SHOWN)),
        };
        let own = &mut self.rows[base.0 as usize].aspects;
        !std::mem::replace(own, *own | aspects).contains(aspects) || is_new
    }

    /// Adds an attribute to a row, and says whether it is new there.
    fn show(&mut self, context: Context, attribute: Symbol, degree: u64) -> bool {
        self.bits.resize(self.bits.len().max(index_of(attribute) + 1), 0);
        let bit = &mut self.bits[index_of(attribute)];
        if *bit == 0 {
            self.last_bit += 2;
            *bit = self.last_bit;
        }
        let (row, word) = (&mut self.rows[context.0 as usize].attributes, *bit as usize / 64);
        row.resize(row.len().max(word + 1), 0);
        let before = row[word];
        row[word] |= degree << (*bit % 64);
        row[word] != before
    }

    #[inline(always)]
    fn row_has(&self, context: Context, attribute: Symbol, degree: u64) -> bool {
        let bit = self.bits.get(index_of(attribute)).map_or(0, |&bit| bit as usize);
        let word = self.rows[context.0 as usize].attributes.get(bit / 64);
        word.is_some_and(|word| word >> (bit % 64) & degree == degree)
    }

    #[inline(always)]
    pub fn shows(&self, context: Context, attribute: Symbol) -> bool {
        self.has(context, attribute, SHOWN)
    }

    /// Whether a structure in the context is expected to be able to get the attribute.
    #[inline(always)]
    pub fn opens(&self, context: Context, attribute: Symbol) -> bool {
        self.has(context, attribute, OPEN)
    }

    #[inline(always)]
    fn has(&self, context: Context, attribute: Symbol, degree: u64) -> bool {
        match context.extension() {
            _ if self.is_total || context == Context::ROOT => true,
            None => self.row_has(context, attribute, degree),
            Some(index) => self.extension_has(index, attribute, degree),
        }
    }

    #[inline(never)]
    fn extension_has(&self, index: usize, attribute: Symbol, degree: u64) -> bool {
        let (base, more) = &self.extensions[index];
        self.row_has(*base, attribute, degree) || more.binary_search(&attribute).is_ok()
    }

    #[inline]
    pub fn shows_aspect(&self, context: Context, aspect: Aspect) -> bool {
        self.is_total
            || context == Context::ROOT
            || self.rows[self.base(context).0 as usize].aspects.intersects(aspect)
    }

    /// Whether `wide` shows and opens each attribute that `narrow` does.
    pub fn covers(&self, wide: Context, narrow: Context) -> bool {
        if narrow == Context::ROOT || wide == Context::ROOT || self.is_total {
            return narrow != Context::ROOT;
        }
        let [(own, more), (theirs, their_more)] = [narrow, wide].map(|context| {
            let more = context.extension().map_or(&[][..], |index| &self.extensions[index].1);
            (&self.rows[self.base(context).0 as usize].attributes, more)
        });
        let in_word = |word: usize, &attribute: &Symbol| match self.bits.get(index_of(attribute)) {
            Some(bit) if *bit as usize / 64 == word => OPEN << (bit % 64),
            _ => 0,
        };
        let shown = |word: usize| {
            their_more
                .iter()
                .fold(theirs.get(word).copied().unwrap_or(0), |all, one| all | in_word(word, one))
        };
        own.iter().enumerate().all(|(word, bits)| bits & !shown(word) == 0)
            && more.iter().all(|&attribute| self.opens(wide, attribute))
    }
}
