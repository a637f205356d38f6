//! The arena of f-structures under construction: union-find over nodes with sorted edges.

use crate::program::{MEMBER, Symbol};
use std::ops::Range;

/// An atom, or a node of the store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub(crate) u32);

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

    /// The same value in a store where its summary starts at node `offset`.
    #[inline]
    pub(crate) fn shifted(self, offset: usize) -> Value {
        Value(self.0 + (!self.0 & 1) * ((offset as u32) << 1))
    }
}

/// The flags of a node.
pub(crate) mod flag {
    pub const DEFINED: u32 = 1;
    pub const FORM: u32 = 1 << 1;
    /// An atom with an identity: an instantiated symbol, or any atom while faults are traced.
    pub const SYMBOL: u32 = 1 << 2;
    pub const INSTANCE: u32 = 1 << 3;
    /// What a traced clash leaves.
    pub const CLASH: u32 = 1 << 4;
    pub const SET: u32 = 1 << 5;
    /// The value of an equation, not just a stop on a path; a set's members share it.
    pub const ANCHORED: u32 = 1 << 6;
    /// A stop on a path from a set. Unless anchored, it only says what the members must have.
    pub const PATTERN: u32 = 1 << 7;
    /// Its `PRED` has named all its local arguments.
    pub const GOVERNOR: u32 = 1 << 8;
    pub const NEEDS_PRED: u32 = 1 << 9;
    pub const NEEDS_VALUE: u32 = 1 << 10;
    /// The value of a governable attribute that nothing governs.
    pub const NEEDS_NOTHING: u32 = 1 << 11;
    /// Stands for something that was left out of a summary.
    pub const SEALED: u32 = 1 << 12;
    pub const SEALED_MEMBERS: u32 = 1 << 13;
    pub const HIDES_ATOM: u32 = 1 << 14;
    pub const HIDES_PRED: u32 = 1 << 15;
    /// What was left out might yet get a `PRED` through a structure that it shares.
    pub const MAY_HIDE_PRED: u32 = 1 << 16;
    /// Goes into the summary that is being made.
    pub const VISIBLE: u32 = 1 << 17;

    /// Some of its attributes were left out, of those that its context does not show.
    pub const ABRIDGED: u32 = 1 << 18;

    /// A constraint has taken the lack of such an attribute as final, so it must be abridged.
    pub const TO_ABRIDGE: u32 = 1 << 19;

    pub const HIDES_FORM: u32 = 1 << 20;

    pub const NEEDS: u32 = NEEDS_PRED | NEEDS_VALUE | NEEDS_NOTHING;
    /// Those with which the payload means something in a summary.
    pub const PAYLOAD: u32 = SYMBOL | SEALED | SEALED_MEMBERS | ABRIDGED;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// Itself, or what it was unified with.
    pub forward: Value,
    pub flags: u32,
    pub start: u32,
    pub len: u32,
    pub room: u32,
    /// A symbol's atom or a form's arities, then the event that made it; or why it is sealed.
    pub payload: [u32; 2],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    /// The attribute, above the two flags.
    pub key: u32,
    pub value: Value,
}

impl Edge {
    /// On the path of some form's argument.
    pub const GOVERNED: u32 = 1;
    /// Its value goes into the summary that is being made.
    pub const OPEN: u32 = 2;

    #[inline]
    pub fn new(attribute: Symbol, value: Value) -> Edge {
        Edge { key: attribute << 2, value }
    }

    #[inline]
    pub fn attribute(self) -> Symbol {
        self.key >> 2
    }
}

#[derive(Debug, Default)]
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
        &self.nodes[node.index()]
    }
}

impl std::ops::IndexMut<Value> for Store {
    #[inline]
    fn index_mut(&mut self, node: Value) -> &mut Node {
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
    pub fn add(&mut self, flags: u32) -> Value {
        let forward = Value::node(self.nodes.len());
        self.nodes.push(Node { forward, flags, start: 0, len: 0, room: 0, payload: [0; 2] });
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

    /// The nodes that stand for themselves.
    pub fn representatives(&self) -> impl Iterator<Item = Value> {
        (0..self.nodes.len()).map(Value::node).filter(|&node| self[node].forward == node)
    }

    /// Whether a found value is a node with one of the flags.
    #[inline]
    pub fn has(&self, value: Value, flags: u32) -> bool {
        !value.is_atom() && self[value].flags & flags != 0
    }

    #[inline]
    pub fn raise(&mut self, node: Value, flags: u32) {
        self.version += u64::from(self[node].flags & flags != flags);
        self[node].flags |= flags;
    }

    #[inline]
    pub fn is_defined(&self, value: Value) -> bool {
        value.is_atom() || self[value].flags & flag::DEFINED != 0
    }

    #[inline]
    pub fn is_wild(&self, value: Value) -> bool {
        value == Value::WILD || self.has(value, flag::CLASH)
    }

    /// The atom that a found value is, with or without an identity.
    #[inline]
    pub fn symbol(&self, value: Value) -> Option<Symbol> {
        if value.is_atom() {
            (value != Value::WILD).then_some(value.index() as Symbol)
        } else {
            self.has(value, flag::SYMBOL).then(|| self[value].payload[0])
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

    /// The index in `edges` of the node's attribute, or the place among its edges where it belongs.
    #[inline]
    pub fn locate(&self, node: Value, attribute: Symbol) -> Result<usize, usize> {
        let edges = self.edges_of(node);
        let place = edges.partition_point(|edge| edge.key < attribute << 2);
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

    pub fn insert(&mut self, node: Value, place: usize, edge: Edge) {
        let Node { start, len, room, .. } = self[node];
        let (mut start, len) = (start as usize, len as usize);
        if len == room as usize {
            let (moved, room) = (self.edges.len(), 2 * len + 6);
            self.edges.extend_from_within(start..start + len);
            self.edges.resize(moved + room, edge);
            start = moved;
            (self[node].start, self[node].room) = (start as u32, room as u32);
        }
        if place < len {
            self.edges.copy_within(start + place..start + len, start + place + 1);
        }
        self.edges[start + place] = edge;
        self[node].len += 1;
        self.version += 1;
    }

    /// The distinct members, in the order in which they arose.
    pub fn members(&mut self, set: Value) -> Vec<Value> {
        let range = self.range(set);
        let first = self.locate(set, MEMBER).unwrap_or(range.end);
        let mut members: Vec<Value> = (first..range.end).map(|i| self.find(self.edges[i].value)).collect();
        let plain = |&member: &Value| match self.symbol(member) {
            Some(symbol) if !self.has(member, flag::INSTANCE) => (0, symbol as usize),
            _ => (1, member.index()),
        };
        members.sort_by_key(plain);
        members.dedup_by_key(|member| plain(member));
        members
    }

    /// The structures whose attribute has this value, in the order in which they arose.
    pub fn holders(&mut self, attribute: Symbol, value: Value) -> Vec<Value> {
        let mut holders: Vec<Value> = self.representatives().collect();
        holders.retain(|&node| {
            self.range(node)
                .any(|i| self.edges[i].attribute() == attribute && self.find(self.edges[i].value) == value)
        });
        holders
    }

    pub fn is_pattern(&self, node: Value) -> bool {
        self[node].flags & (flag::PATTERN | flag::ANCHORED) == flag::PATTERN
    }
}
