//! The templates, macros and metacategories that a grammar defines.

use crate::expanded::Name;
use crate::syntax::ast::{Definition, SchemaKind};
use rustc_hash::FxHashMap;

/// What a call is expected to give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Schemata,
    Right,
    Path,
}

#[derive(Default)]
pub(super) struct Definitions {
    /// By base name, from the lowest rank to the highest.
    by_name: FxHashMap<Name, Vec<Definition>>,
}

impl Definitions {
    pub fn add(&mut self, definition: Definition) {
        self.by_name.entry(definition.name.name).or_default().push(definition);
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.by_name.keys().copied()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Definition> {
        self.by_name.values().flatten()
    }

    /// The definitions of `name`, the highest rank first.
    pub fn all(&self, name: Name) -> impl Iterator<Item = &Definition> {
        self.by_name.get(&name).into_iter().flatten().rev()
    }

    /// Whether the bare name of a definition calls it. `A = @B.` could be either kind, and is what `B` is.
    pub fn is_metacategory<'d>(&'d self, mut definition: &'d Definition) -> bool {
        if !definition.parameters.is_empty() {
            return false;
        }
        for _ in 0..self.by_name.len().min(100) {
            let schemata = definition.body.schemata.get().and_then(Option::as_deref);
            let mut first = schemata.and_then(<[_]>::first);
            while let Some(SchemaKind::Or(branches)) = first.map(|schema| &schema.kind) {
                first = branches[0].first();
            }
            match first.map(|schema| &schema.kind) {
                Some(SchemaKind::Call(call)) if serves(definition, Role::Right) => {
                    let Some(called) = self.all(call.name.name).next() else { return false };
                    definition = called;
                }
                _ => break,
            }
        }
        serves(definition, Role::Right)
    }
}

/// Whether a definition's body can be read in a role.
pub(super) fn serves(definition: &Definition, role: Role) -> bool {
    match role {
        Role::Right => definition.may_be_macro,
        Role::Schemata => definition.body.schemata.get().is_some(),
        Role::Path => true,
    }
}
