//! Completeness, coherence and extended coherence.

use super::Skip;
use super::description::Move;
use super::solution::Solution;
use super::store::{Id, Leaf};
use crate::random::{Base, Grammar, Name, Step, designators};
use std::collections::BTreeSet;

pub fn governable(grammar: &Grammar) -> Vec<Name> {
    let mut attributes = grammar.governable.clone().unwrap_or_default();
    if grammar.is_textbook {
        attributes.extend(["SUBJ", "OBJ", "COMP"]);
    } else if grammar.governable.is_some() {
        return attributes;
    }
    for designator in grammar.annotations().flat_map(designators) {
        let Base::Form(form) = &designator.base else { continue };
        for step in form.thematic.iter().chain(&form.nonthematic).flat_map(|argument| &argument.path) {
            if let Step::Attribute(name) = step {
                attributes.push(*name);
            }
        }
    }
    attributes
}

impl Solution<'_> {
    pub fn is_complete(&self) -> Result<bool, Skip> {
        let mut complete = true;
        for form in &self.description.forms {
            for argument in &form.thematic {
                let (start, path) = (self.start(argument), &argument.path);
                let values = self.values(start, path)?.each;
                if values.into_iter().flatten().any(|value| self.is_or_holds_form(value)) {
                    return Err(Skip::Unsettled("a semantic form as an argument, as in a complex predicate"));
                }
                complete &= self.is_defined(start, &[&path[..], &[Move::Attribute("PRED")]].concat())?;
            }
            for argument in &form.nonthematic {
                complete &= self.is_defined(self.start(argument), &argument.path)?;
            }
        }
        Ok(complete)
    }

    fn is_or_holds_form(&self, value: Id) -> bool {
        let bearers = self.store.bearers(value, "PRED").unwrap_or_default();
        bearers.into_iter().any(|bearer| matches!(self.store.leaf(bearer), Some(Leaf::Form(_))))
    }

    fn is_defined(&self, from: Id, path: &[Move]) -> Result<bool, Skip> {
        Ok(self.values(from, path)?.each.into_iter().all(|value| self.defined(value).is_some()))
    }

    pub fn is_coherent(&self, governable: &[Name]) -> Result<bool, Skip> {
        let governed = self.governed()?;
        let is_stray = |owner, (attribute, value)| {
            governable.contains(&attribute)
                && self.store.is_defined(value)
                && !governed.contains(&(owner, attribute))
        };
        Ok(self
            .all()
            .into_iter()
            .all(|owner| !self.store.attributes(owner).any(|item| is_stray(owner, item))))
    }

    /// Whether the value of each discourse function is linked.
    pub fn is_linked(&self, discourse: &[Name]) -> bool {
        if discourse.is_empty() {
            return true;
        }
        let items = self.all().into_iter().flat_map(|owner| self.store.attributes(owner));
        let (wanted, others): (Vec<_>, Vec<_>) = items.partition(|item| discourse.contains(&item.0));
        let is_linked =
            |value| others.iter().any(|item| item.1 == value || self.store.members(item.1).contains(&value));
        wanted.into_iter().all(|(_, value)| {
            let members = self.store.members(value);
            is_linked(value) || (!members.is_empty() && members.into_iter().all(is_linked))
        })
    }

    /// The attributes that lie on the path of an argument, and their copies.
    fn governed(&self) -> Result<BTreeSet<(Id, Name)>, Skip> {
        let mut pending = Vec::new();
        for argument in
            self.description.forms.iter().flat_map(|form| form.thematic.iter().chain(&form.nonthematic))
        {
            for (index, step) in argument.path.iter().enumerate() {
                let Move::Attribute(attribute) = *step else { unreachable!("arguments have plain paths") };
                for owner in
                    self.values(self.start(argument), &argument.path[..index])?.each.into_iter().flatten()
                {
                    pending.extend(
                        self.store.bearers(owner, attribute)?.into_iter().map(|bearer| (bearer, attribute)),
                    );
                }
            }
        }
        let mut governed = BTreeSet::new();
        while let Some(place) = pending.pop() {
            if governed.insert(place) {
                let copies = self.copies.iter().filter(|copy| (copy.from, copy.attribute) == place);
                pending.extend(copies.map(|copy| (copy.to, copy.attribute)));
            }
        }
        Ok(governed)
    }
}
