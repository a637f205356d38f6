//! Structures that the input does not show, such as the signs of a head-driven grammar or a restricted `↓`.
//!
//! Whether such a value is a node of the input is guessed by the first schema that goes through it. What is kept
//! here only holds later schemata to the same guesses, so any of it may be forgotten.

use super::index::Index;
use super::input::Val;
use crate::program::{Local, Symbol};

/// The schemata cannot hold of the input, with the choices made.
pub(super) struct Fail;
pub(super) type Try<T = ()> = Result<T, Fail>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// It may yet be anything.
    Blank,
    /// It is no node of the input.
    Apart,
    /// A semantic form that is not the input's.
    Form,
    Merged(Val),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Outer {
    pub kind: Kind,
    /// Nothing that it leads to is the input's.
    pub is_isolated: bool,
    /// The structure of the input with which it shares all attributes but these.
    pub base: Option<(u32, Vec<Symbol>)>,
    pub edges: Vec<(Symbol, Val)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Store(pub Vec<Outer>);

impl Store {
    pub fn add(&mut self, kind: Kind, is_isolated: bool) -> Val {
        self.0.push(Outer { kind, is_isolated, base: None, edges: Vec::new() });
        Val::Outer(self.0.len() as u32 - 1)
    }

    #[inline]
    pub fn find(&self, mut value: Val) -> Val {
        while let Val::Outer(node) = value
            && let Kind::Merged(other) = self.0[node as usize].kind
        {
            value = other;
        }
        value
    }

    pub fn get(&self, value: Val) -> Option<&Outer> {
        if let Val::Outer(node) = self.find(value) { self.0.get(node as usize) } else { None }
    }

    /// The value of an attribute, which is made if need be.
    pub fn edge(&mut self, node: u32, attribute: Symbol) -> Val {
        let holder = &self.0[node as usize];
        if let Some(edge) = holder.edges.iter().find(|edge| edge.0 == attribute) {
            return self.find(edge.1);
        }
        let value = self.add(Kind::Blank, holder.is_isolated);
        self.0[node as usize].edges.push((attribute, value));
        value
    }

    #[inline]
    pub fn unify(&mut self, one: Val, other: Val) -> Try {
        match (self.find(one), self.find(other)) {
            (one, other) if one == other => Ok(()),
            (Val::Outer(node), other) | (other, Val::Outer(node)) => crate::deep(|| self.merge(node, other)),
            (one, other) => agree(one, other),
        }
    }

    fn merge(&mut self, node: u32, other: Val) -> Try {
        let gone = &mut self.0[node as usize];
        let kept = match (gone.kind, other) {
            (_, Val::Outer(kept)) => kept as usize,
            (Kind::Blank, Val::Atom(_) | Val::Node(_)) | (Kind::Apart, Val::Atom(_))
                if gone.kind == Kind::Blank || gone.edges.is_empty() =>
            {
                gone.kind = Kind::Merged(other);
                return Ok(());
            }
            (Kind::Blank, _) => return Ok(()),
            _ => return if other.is_outside() { Ok(()) } else { Err(Fail) },
        };
        let blank = Outer { kind: Kind::Merged(other), is_isolated: false, base: None, edges: Vec::new() };
        let Outer { kind, is_isolated, base, edges } = std::mem::replace(gone, blank);
        let kept = &mut self.0[kept];
        kept.kind = if kind == Kind::Form || kept.kind == Kind::Blank { kind } else { kept.kind };
        (kept.is_isolated, kept.base) = (kept.is_isolated && is_isolated, kept.base.take().or(base));
        edges.into_iter().try_for_each(|(attribute, value)| {
            let Val::Outer(kept) = self.find(other) else { return Ok(()) };
            let known = self.edge(kept, attribute);
            self.unify(known, value)
        })
    }
}

/// The attributes under which structures outside the input may hold parts of it. Inside-out paths need to know
/// them before they are all found, so the grammar is specialised again if one was missed.
#[derive(Default)]
pub(super) struct Hidden {
    attributes: Vec<Symbol>,
    is_any: bool,
    /// Those that a path has taken not to be among them.
    denied: Vec<Symbol>,
}

impl Hidden {
    pub fn add(&mut self, attribute: Symbol) {
        if !self.attributes.contains(&attribute) {
            self.attributes.push(attribute);
        }
    }

    /// Adds those of a run that has succeeded.
    pub fn add_all(&mut self, store: &Store, copies: bool) {
        for outer in
            store.0.iter().filter(|outer| !outer.is_isolated && !matches!(outer.kind, Kind::Merged(_)))
        {
            self.is_any |= copies;
            for &(attribute, value) in &outer.edges {
                if store.get(value).is_none_or(|value| value.kind == Kind::Blank) {
                    self.add(attribute);
                }
            }
        }
    }

    pub fn has(&mut self, attribute: Symbol) -> bool {
        let has = self.is_any || self.attributes.contains(&attribute);
        if !has && !self.denied.contains(&attribute) {
            self.denied.push(attribute);
        }
        has
    }

    /// Whether one was denied and has been found since. The denials are then forgotten.
    pub fn was_missed(&mut self) -> bool {
        std::mem::take(&mut self.denied).iter().any(|denied| self.is_any || self.attributes.contains(denied))
    }
}

/// Fails unless the two, of which nothing more is kept, may be one value.
pub(super) fn agree(one: Val, other: Val) -> Try {
    let fits = |one: Val, other| one.is_outside() && !matches!(other, Val::Node(_) | Val::Each(_));
    if one == other || fits(one, other) || fits(other, one) { Ok(()) } else { Err(Fail) }
}

/// The local names of a constituent, and its `↑` and `↓` if they are outside the input.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub up: Option<Val>,
    pub down: Option<Val>,
    pub locals: Vec<(Local, Val)>,
    pub store: Store,
}

impl Frame {
    pub fn is_empty(&self) -> bool {
        self.up.is_none() && self.down.is_none() && self.locals.is_empty()
    }

    /// Numbers the values afresh, and forgets those that lie deeper than `depth` or that no schema looks for.
    pub fn tidy(mut self, store: &Store, index: &Index, depth: usize) -> Frame {
        // Each value that is kept, with its depth and the attribute that first led to it.
        let mut queue: Vec<(u32, usize, Option<Symbol>)> = Vec::new();
        let number = |queue: &mut Vec<(u32, _, _)>, value: Val, depth: usize, attribute: Option<Symbol>| {
            let Val::Outer(node) = store.find(value) else { return store.find(value) };
            let place = queue.iter().position(|kept| kept.0 == node);
            Val::Outer(
                place.unwrap_or_else(|| (queue.push((node, depth, attribute)), queue.len() - 1).1) as u32
            )
        };
        self.locals.sort_unstable();
        let locals = self.locals.iter_mut().map(|local| &mut local.1);
        self.up
            .iter_mut()
            .chain(&mut self.down)
            .chain(locals)
            .for_each(|root| *root = number(&mut queue, *root, 0, None));
        self.store = Store::default();
        while let Some(&(node, below, before)) = queue.get(self.store.0.len()) {
            let mut outer = store.0[node as usize].clone();
            outer.edges.retain(|&(attribute, value)| {
                let is_telling = match store.find(value) {
                    Val::Atom(_) => index.has_few_atoms(attribute),
                    _ => index.is_holder(attribute),
                };
                let is_sought = before.is_none_or(|before| is_telling && index.follows(before, attribute));
                below < depth && queue.len() < MOST_VALUES && is_sought
            });
            outer.edges.sort_unstable();
            outer
                .edges
                .iter_mut()
                .for_each(|edge| edge.1 = number(&mut queue, edge.1, below + 1, Some(edge.0)));
            self.store.0.push(outer);
        }
        self
    }

    /// Adds what a whole daughter has found out about `↓`.
    pub fn adopt(mut self, daughter: &Frame, index: &Index, depth: usize) -> Try<Frame> {
        let (mut store, down) = (std::mem::take(&mut self.store), self.down.take());
        let offset = store.0.len() as u32;
        let moved = |value| if let Val::Outer(node) = value { Val::Outer(node + offset) } else { value };
        for mut outer in daughter.store.0.iter().cloned() {
            outer.edges.iter_mut().for_each(|edge| edge.1 = moved(edge.1));
            store.0.push(outer);
        }
        down.zip(daughter.up).map_or(Ok(()), |(down, up)| store.unify(down, moved(up)))?;
        Ok(self.tidy(&store, index, depth))
    }
}

/// The most values of a frame whose attributes are kept.
const MOST_VALUES: usize = 64;
