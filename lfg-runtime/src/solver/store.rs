//! The arena of f-structures under construction: union-find over nodes with sorted edges.

use super::visibility::{Aspect, Context, Reason, SetKind};
use crate::program::{MEMBER, Symbol};
use std::ops::Range;

/// An atom, or a node of the store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(u32);

impl Value {
    /// What a clash leaves when faults are tolerated. It agrees with everything.
    pub(crate) const WILD: Value = Value(u32::MAX);

    #[inline]
    pub const fn atom(symbol: Symbol) -> Value {
        Value(symbol << 1 | 1)
    }

    #[inline]
    pub(crate) fn node(index: usize) -> Value {
        Value((index as u32) << 1)
    }

    #[inline]
    pub(crate) fn is_atom(self) -> bool {
        self.0 & 1 != 0
    }

    /// The node's index or the atom's symbol.
    #[inline]
    pub(crate) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    pub(crate) fn to_word(self) -> u32 {
        self.0
    }

    /// The value of a summary's word, in a store where the summary starts at node `offset`.
    #[inline]
    pub(crate) fn from_word(word: u32, offset: usize) -> Value {
        Value(word + (!word & 1) * ((offset as u32) << 1))
    }
}

bitflags::bitflags! {
    /// What is known of a node.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Flags: u32 {
        const DEFINED = 1;
        const FORM = 1 << 1;
        /// An atom with an identity: one that may be an instantiated symbol, or any while faults are traced.
        const SYMBOL = 1 << 2;
        const INSTANCE = 1 << 3;
        /// What a traced clash leaves.
        const CLASH = 1 << 4;
        const SET = 1 << 5;
        /// The value of an equation, not just a stop on a path; a set's members share it.
        const ANCHORED = 1 << 6;
        /// A stop on a path from a set. Unless anchored, it only says what the members must have.
        const PATTERN = 1 << 7;
        /// Its `PRED` has named all its local arguments.
        const GOVERNOR = 1 << 8;
        /// The value of an attribute that inside-out paths follow.
        const HELD = 1 << 9;

        // What completeness and coherence ask of it once it is final.
        const NEEDS_PRED = 1 << 10;
        const NEEDS_VALUE = 1 << 11;
        /// The value of a governable attribute that nothing governs.
        const NEEDS_NOTHING = 1 << 12;
        const NEEDS = Self::NEEDS_PRED.bits() | Self::NEEDS_VALUE.bits() | Self::NEEDS_NOTHING.bits();

        // Guards: each stands for a guess, and whatever would prove it wrong is a breach.
        /// Stands for a value that was left out.
        const SEALED = 1 << 13;
        /// Some of the attributes that its context does not show were left out.
        const PARTIAL = 1 << 14;
        /// It was taken never to get an attribute that its context does not show.
        const CLOSED = 1 << 15;
        /// It was taken never to get another holder.
        const PASSED = 1 << 16;
        /// A member of a merged set that may stand for others like it.
        const STANDS_IN = 1 << 17;
        const SEALED_HOLDERS = 1 << 18;
        const SEALED_MEMBERS = 1 << 19;
        /// Its members may be those of nested sets, and each may stand for several.
        const MERGED_MEMBERS = 1 << 20;
        /// Even where there were several alike, it keeps one.
        const SINGLE_MEMBERS = 1 << 21;
        /// The guards that depend on the node's context.
        const IN_CONTEXT =
            Self::PARTIAL.bits() | Self::CLOSED.bits() | Self::PASSED.bits();
        const OF_MEMBERS =
            Self::SEALED_MEMBERS.bits() | Self::MERGED_MEMBERS.bits() | Self::SINGLE_MEMBERS.bits();
        const GUARDS =
            Self::SEALED.bits() | Self::SEALED_HOLDERS.bits() | Self::IN_CONTEXT.bits() | Self::OF_MEMBERS.bits();

        // What is known of a value that was left out.
        const HIDES_ATOM = 1 << 22;
        const HIDES_FORM = 1 << 23;
        const HIDES_PRED = 1 << 24;
        /// It might yet get a `PRED` through a structure that it shares.
        const MAY_HIDE_PRED = 1 << 25;

        /// The value of a function that the `PRED` of its holder rules out, so no analysis defines it.
        const BARRED = 1 << 26;
    }
}

/// What a node holds besides its edges. Its flags say which of these it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Datum(u32);

impl Datum {
    /// A symbol's atom, or the number of a traced clash.
    pub fn symbol(symbol: Symbol) -> Datum {
        Datum(symbol)
    }

    pub fn kind(kind: SetKind) -> Datum {
        Datum(kind.to_word())
    }

    /// How many thematic and other arguments a form has.
    pub fn arity(thematic: usize, others: usize) -> Datum {
        Datum((thematic as u32) << 16 | others as u32)
    }

    /// The attribute whose value a seal hides; `None` if no structure is shown in its context.
    pub fn hidden(attribute: Option<Symbol>) -> Datum {
        Datum(attribute.map_or(0, |attribute| attribute + 1))
    }

    pub fn to_word(self) -> u32 {
        self.0
    }

    pub fn from_word(word: u32) -> Datum {
        Datum(word)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// Itself, or what it was unified with.
    pub forward: Value,
    pub flags: Flags,
    pub start: u32,
    pub len: u32,
    pub room: u32,
    pub datum: Datum,
    /// The context in which its guards were set.
    pub context: Context,
    /// The index of the oldest node that it stands for.
    pub age: u32,
}

impl Node {
    pub fn symbol(&self) -> Symbol {
        debug_assert!(self.flags.intersects(Flags::SYMBOL | Flags::CLASH));
        self.datum.0
    }

    pub fn kind(&self) -> SetKind {
        debug_assert!(self.flags.contains(Flags::SET));
        SetKind::from_word(self.datum.0)
    }

    pub fn arity(&self) -> (usize, usize) {
        debug_assert!(self.flags.contains(Flags::FORM));
        (self.datum.0 as usize >> 16, self.datum.0 as usize & 0xffff)
    }

    /// What would have shown the value that a seal hides.
    pub fn reason(&self) -> Reason {
        debug_assert!(self.flags.contains(Flags::SEALED));
        match self.datum.0.checked_sub(1) {
            Some(attribute) => Reason::Attribute(self.context, attribute),
            None => Reason::Aspect(self.context, Aspect::STRUCTURE),
        }
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct EdgeFlags: u32 {
        /// On the path of some form's argument.
        const GOVERNED = 1;
        /// A loop's step on a set. It applies only to the members that have the attribute anyway.
        const LOOPING = 2;
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    /// The attribute, above the flags.
    key: u32,
    pub value: Value,
}

impl Edge {
    #[inline]
    pub fn new(attribute: Symbol, flags: EdgeFlags, value: Value) -> Edge {
        Edge { key: attribute << 2 | flags.bits(), value }
    }

    #[inline]
    pub fn attribute(self) -> Symbol {
        self.key >> 2
    }

    #[inline]
    pub fn flags(self) -> EdgeFlags {
        EdgeFlags::from_bits_truncate(self.key)
    }

    /// The edge once it has also been made with these flags.
    #[inline]
    pub fn with(self, flags: EdgeFlags) -> Edge {
        let both = (self.flags() | flags) & EdgeFlags::GOVERNED | self.flags() & flags;
        Edge::new(self.attribute(), both, self.value)
    }

    #[inline]
    pub fn key_word(self) -> u32 {
        self.key
    }

    #[inline]
    pub fn from_words([key, value]: [u32; 2], offset: usize) -> Edge {
        Edge { key, value: Value::from_word(value, offset) }
    }
}

/// A list that is mostly short, and made too often to allocate.
pub(crate) type Few<T> = smallvec::SmallVec<[T; 8]>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Store {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Every node that has had members.
    pub sets: Vec<Value>,
    /// Counts changes, so that a loop can tell when nothing more follows.
    pub version: u64,
}

impl std::ops::Index<Value> for Store {
    type Output = Node;

    #[inline]
    fn index(&self, node: Value) -> &Node {
        debug_assert!(!node.is_atom());
        &self.nodes[node.index()]
    }
}

impl std::ops::IndexMut<Value> for Store {
    #[inline]
    fn index_mut(&mut self, node: Value) -> &mut Node {
        debug_assert!(!node.is_atom());
        &mut self.nodes[node.index()]
    }
}

impl Store {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.edges.clear();
        self.sets.clear();
    }

    pub fn bytes(&self) -> usize {
        self.nodes.capacity() * size_of::<Node>() + self.edges.capacity() * size_of::<Edge>()
    }

    #[inline]
    pub fn add(&mut self, flags: Flags) -> Value {
        let (forward, age) = (Value::node(self.nodes.len()), self.nodes.len() as u32);
        let (datum, context) = Default::default();
        self.nodes.push(Node { forward, flags, start: 0, len: 0, room: 0, datum, context, age });
        forward
    }

    /// The value that stands for all those unified with this one.
    #[inline]
    pub fn find(&mut self, value: Value) -> Value {
        let mut end = value;
        while !end.is_atom() && self[end].forward != end {
            end = self[end].forward;
        }
        if end != value {
            self[value].forward = end;
        }
        end
    }

    /// Whether a found value is a node with one of the flags.
    #[inline]
    pub fn has(&self, value: Value, flags: Flags) -> bool {
        !value.is_atom() && self[value].flags.intersects(flags)
    }

    #[inline]
    pub fn raise(&mut self, node: Value, flags: Flags) {
        self.version += u64::from(!self[node].flags.contains(flags));
        self[node].flags |= flags;
    }

    #[inline]
    pub fn is_defined(&self, value: Value) -> bool {
        value.is_atom() || self[value].flags.contains(Flags::DEFINED)
    }

    #[inline]
    pub fn is_wild(&self, value: Value) -> bool {
        value == Value::WILD || self.has(value, Flags::CLASH)
    }

    pub fn is_pattern(&self, node: Value) -> bool {
        self[node].flags & (Flags::PATTERN | Flags::ANCHORED) == Flags::PATTERN
    }

    /// Whether all the members of a set get this very value of its attribute.
    pub fn is_shared(&self, value: Value) -> bool {
        value.is_atom() || self.has(value, Flags::ANCHORED | Flags::CLASH)
    }

    /// The atom that a found value is, with or without an identity.
    #[inline]
    pub fn symbol(&self, value: Value) -> Option<Symbol> {
        if value.is_atom() {
            (value != Value::WILD).then_some(value.index() as Symbol)
        } else {
            self.has(value, Flags::SYMBOL).then(|| self[value].symbol())
        }
    }

    #[inline]
    pub fn range(&self, node: Value) -> Range<usize> {
        let Node { start, len, .. } = self[node];
        start as usize..(start + len) as usize
    }

    #[inline]
    pub fn edges_of(&self, node: Value) -> &[Edge] {
        &self.edges[self.range(node)]
    }

    /// The indices in `edges` of the node's members, which come last.
    pub fn member_range(&self, node: Value) -> Range<usize> {
        let end = self.range(node).end;
        self.locate(node, MEMBER).unwrap_or(end)..end
    }

    /// The index in `edges` of the node's attribute, or the place among its edges where it belongs.
    #[inline(always)]
    pub fn locate(&self, node: Value, attribute: Symbol) -> Result<usize, usize> {
        self.locate_from(node, attribute, 0)
    }

    /// The same, with a guess at how many edges come before it.
    #[inline(always)]
    pub fn locate_from(&self, node: Value, attribute: Symbol, passed: usize) -> Result<usize, usize> {
        /// Fewer edges are found sooner by a scan.
        const SEARCHED: usize = 12;
        let (edges, is_before) = (self.edges_of(node), |edge: &Edge| edge.key < attribute << 2);
        let place = match edges.len() {
            _ if edges.get(passed.wrapping_sub(1)).is_some_and(is_before) => {
                passed + edges[passed..].iter().take_while(|edge| is_before(edge)).count()
            }
            ..SEARCHED => edges.iter().take_while(|edge| is_before(edge)).count(),
            _ => edges.partition_point(is_before),
        };
        match edges.get(place) {
            Some(edge) if edge.attribute() == attribute => Ok(self[node].start as usize + place),
            _ => Err(place),
        }
    }

    #[inline]
    pub fn get(&mut self, node: Value, attribute: Symbol) -> Option<Value> {
        let index = self.locate(node, attribute).ok()?;
        Some(self.find(self.edges[index].value))
    }

    #[inline(always)]
    pub fn insert(&mut self, node: Value, place: usize, edge: Edge) {
        if self[node].len == self[node].room {
            self.make_room(node, edge);
        }
        let own = &mut self.nodes[node.index()];
        own.len += 1;
        let edges = &mut self.edges[own.start as usize + place..(own.start + own.len) as usize];
        edges.iter_mut().fold(edge, |carried, slot| std::mem::replace(slot, carried));
        self.version += 1;
    }

    /// Gives a new attribute to a node whose edges, if any, are the last of all.
    #[inline(always)]
    pub fn append(&mut self, node: Value, edge: Edge) {
        let own = &mut self.nodes[node.index()];
        debug_assert!(own.len == 0 || (own.start + own.len) as usize == self.edges.len());
        let start = self.edges.len() - own.len as usize;
        (own.start, own.len, own.room) = (start as u32, own.len + 1, own.len + 1);
        self.edges.push(edge);
        let mut place = self.edges.len() - 1;
        while place > start && self.edges[place - 1].key > edge.key {
            self.edges.swap(place - 1, place);
            place -= 1;
        }
        self.version += 1;
    }

    #[inline]
    fn make_room(&mut self, node: Value, filler: Edge) {
        let (range, moved) = (self.range(node), self.edges.len());
        let room = 2 * range.len() + 6;
        if range.is_empty() {
            self.edges.extend_from_slice(&[filler; 6]);
        } else {
            self.edges.extend_from_within(range);
            self.edges.resize(moved + room, filler);
        }
        (self[node].start, self[node].room) = (moved as u32, room as u32);
    }

    /// Gives the node these edges after its own.
    pub fn add_last(&mut self, node: Value, edges: impl Iterator<Item = Edge>) {
        let (start, own) = (self.edges.len() as u32, self.range(node));
        self.edges.extend_from_within(own);
        self.edges.extend(edges);
        let len = self.edges.len() as u32 - start;
        (self[node].start, self[node].len, self[node].room) = (start, len, len);
    }

    /// The distinct members, in the order in which they arose.
    pub fn members(&mut self, set: Value) -> Few<Value> {
        let mut members = Few::new();
        self.member_range(set).for_each(|index| members.push(self.find(self.edges[index].value)));
        if members.len() < 2 {
            return members;
        }
        let plain = |&member: &Value| match self.symbol(member) {
            Some(symbol) if !self.has(member, Flags::INSTANCE) => (0, symbol),
            _ if member.is_atom() => (2, 0),
            _ => (1, self[member].age),
        };
        members.sort_by_key(plain);
        members.dedup_by_key(|member| plain(member));
        members
    }

    /// The structures whose attribute has this value, in the order in which they arose.
    pub fn holders(&mut self, attribute: Symbol, value: Value) -> Vec<Value> {
        let mut holders = Vec::new();
        for node in (0..self.nodes.len()).map(Value::node) {
            let edges = match self.locate(node, attribute) {
                Ok(_) if self[node].forward != node => continue,
                Ok(first) if attribute == MEMBER => first..self.range(node).end,
                Ok(only) => only..only + 1,
                Err(_) => continue,
            };
            if { edges }.any(|index| self.find(self.edges[index].value) == value) {
                holders.push(node);
            }
        }
        holders.sort_by_key(|&holder| self[holder].age);
        holders
    }

    /// Whether a node that `start` leads to, or `start` itself, is wanted.
    pub fn leads_to(&mut self, start: &[Value], mut is_wanted: impl FnMut(&Store, Value) -> bool) -> bool {
        let (mut stack, mut seen) = (start.to_vec(), vec![false; self.nodes.len()]);
        while let Some(value) = stack.pop() {
            let value = self.find(value);
            if !value.is_atom() && !std::mem::replace(&mut seen[value.index()], true) {
                if is_wanted(self, value) {
                    return true;
                }
                stack.extend(self.edges_of(value).iter().map(|edge| edge.value));
            }
        }
        false
    }
}
