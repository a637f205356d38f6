//! Building and editing f-structures.

use crate::result::{FormData, ValueData};
use crate::{Attribute, FStructure, Value};

/// Attributes in a row: `SUBJ`, `[SUBJ, NUM]` or `"SUBJ NUM"`. The path `""` leads to the structure itself.
pub trait Path {
    /// The attributes.
    fn steps(&self) -> Vec<&str>;
}

impl Path for Attribute {
    fn steps(&self) -> Vec<&str> {
        vec![self.0]
    }
}

impl Path for &str {
    fn steps(&self) -> Vec<&str> {
        self.split_whitespace().collect()
    }
}

impl<T: AsRef<str>> Path for &[T] {
    fn steps(&self) -> Vec<&str> {
        self.iter().map(AsRef::as_ref).collect()
    }
}

impl<T: AsRef<str>, const N: usize> Path for [T; N] {
    fn steps(&self) -> Vec<&str> {
        self.iter().map(AsRef::as_ref).collect()
    }
}

/// An f-structure in the making. Wherever it takes a value, a string is an atom.
///
/// ```
/// use lfg_runtime::generate::Builder;
///
/// let girl = Builder::pred("GIRL").set("NUM", "SG").member("ADJ", Builder::pred("SMALL"));
/// let clause = Builder::pred("SLEEP").argument("SUBJ", girl).set("TENSE", "PAST").build();
/// let plural = clause.edit().set("SUBJ NUM", "PL").remove("SUBJ ADJ").build();
/// assert_eq!(plural.path(["SUBJ", "NUM"]).unwrap().atom(), Some("PL"));
/// assert_eq!(plural.root().pred().unwrap().arguments().next().unwrap(), plural.get("SUBJ"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    parts: Vec<Part>,
    root: usize,
}

/// A value, whose own values are numbers in a list of parts.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Part {
    Atom(String),
    Form { name: String, thematic: Vec<Option<usize>>, nonthematic: Vec<Option<usize>> },
    Structure { attributes: Vec<(String, usize)>, members: Vec<usize> },
}

impl Default for Part {
    fn default() -> Part {
        Part::Structure { attributes: Vec::new(), members: Vec::new() }
    }
}

impl Part {
    /// The values that it leads to.
    pub fn links(&mut self) -> Vec<&mut usize> {
        match self {
            Part::Atom(_) => Vec::new(),
            Part::Form { thematic, nonthematic, .. } => {
                thematic.iter_mut().chain(nonthematic).flatten().collect()
            }
            Part::Structure { attributes, members } => {
                attributes.iter_mut().map(|pair| &mut pair.1).chain(members).collect()
            }
        }
    }

    /// Its attributes and members. An atom or a form gives way to a structure.
    pub fn open(&mut self) -> (&mut Vec<(String, usize)>, &mut Vec<usize>) {
        match self {
            Part::Structure { attributes, members } => (attributes, members),
            _ => (*self = Part::default(), self.open()).1,
        }
    }
}

impl Default for Builder {
    fn default() -> Builder {
        Builder::from_parts(vec![Part::default()], 0)
    }
}

impl Builder {
    /// A structure with nothing in it.
    pub fn new() -> Builder {
        Builder::default()
    }

    /// A structure with a `PRED` of this name, which has no arguments yet.
    pub fn pred(name: impl AsRef<str>) -> Builder {
        Builder::new().rename("", name)
    }

    /// Gives this name to the `PRED` of the structure at the end of a path. It keeps its arguments.
    pub fn rename(mut self, path: impl Path, name: impl AsRef<str>) -> Builder {
        name.as_ref().clone_into(self.form(&path.steps()).0);
        self
    }

    /// Gives a function its value, and makes that the next thematic argument of the `PRED`.
    pub fn argument(mut self, function: impl Path, value: impl Into<Builder>) -> Builder {
        let value = self.put(&function.steps(), value.into());
        self.form(&[]).1.push(Some(value));
        self
    }

    /// Makes the next thematic argument of the `PRED` a suppressed one, as in a passive.
    pub fn null_argument(mut self) -> Builder {
        self.form(&[]).1.push(None);
        self
    }

    /// As [`Builder::argument`], for one that is written after the `>`.
    pub fn nonthematic(mut self, function: impl Path, value: impl Into<Builder>) -> Builder {
        let value = self.put(&function.steps(), value.into());
        self.form(&[]).2.push(Some(value));
        self
    }

    /// Puts a value at the end of a path, which is made if need be. Whatever shared a structure that was
    /// there shares the new value.
    pub fn set(mut self, path: impl Path, value: impl Into<Builder>) -> Builder {
        self.put(&path.steps(), value.into());
        self
    }

    /// Adds a member to the set at the end of a path.
    pub fn member(mut self, path: impl Path, member: impl Into<Builder>) -> Builder {
        let (set, member) = (self.reach(&path.steps()), self.adopt(member.into()));
        self.parts[set].open().1.push(member);
        self
    }

    /// Makes `path` lead to the very value that `other` leads to, as `(↑ XCOMP SUBJ)=(↑ SUBJ)` does.
    pub fn share(mut self, path: impl Path, other: impl Path) -> Builder {
        let (old, new) = (self.reach(&path.steps()), self.reach(&other.steps()));
        self.replace(old, new)
    }

    /// Takes away the last attribute of a path, if it is there.
    pub fn remove(mut self, path: impl Path) -> Builder {
        let steps = path.steps();
        if let Some((last, before)) = steps.split_last()
            && let Some(holder) = before.iter().try_fold(self.root, |holder, step| self.get(holder, step))
        {
            self = self.cut(holder, Ok(last));
        }
        self
    }

    /// The f-structure.
    pub fn build(&self) -> FStructure {
        let (mut order, mut numbers) = (vec![self.root], vec![None; self.parts.len()]);
        numbers[self.root] = Some(0);
        let (mut values, mut instance) = (Vec::new(), 0);
        while let Some(&id) = order.get(values.len()) {
            let mut part = self.parts[id].clone();
            for link in part.links() {
                let id = *link;
                *link = *numbers[id].get_or_insert_with(|| (order.push(id), order.len() - 1).1);
            }
            values.push(match part {
                Part::Atom(name) => ValueData::Atom(name),
                Part::Form { name, thematic, nonthematic } => {
                    instance += 1;
                    ValueData::Form(FormData { name, thematic, nonthematic, instance })
                }
                Part::Structure { mut attributes, mut members } => {
                    let mut seen = rustc_hash::FxHashSet::default();
                    members.retain(|&member| seen.insert(member));
                    attributes.sort_by_key(|attribute| attribute.0 != "PRED");
                    ValueData::Structure { attributes, members }
                }
            });
        }
        FStructure::from_data(values, self.functions())
    }

    /// The attributes whose values are arguments of their holders' forms.
    fn functions(&self) -> Vec<String> {
        let mut functions = Vec::new();
        for (id, part) in self.parts.iter().enumerate() {
            if let (Part::Structure { attributes, .. }, Some(pred)) = (part, self.get(id, "PRED"))
                && let Part::Form { thematic, nonthematic, .. } = &self.parts[pred]
            {
                for argument in thematic.iter().chain(nonthematic).flatten() {
                    let names = attributes.iter().filter(|pair| pair.1 == *argument).map(|pair| &pair.0);
                    // A value that is a topic too is named by its grammatical function.
                    functions.extend(
                        names
                            .max_by_key(|name| {
                                ["SUBJ", "OBJ", "OBL", "COMP"].iter().any(|kind| name.contains(kind))
                            })
                            .cloned(),
                    );
                }
            }
        }
        functions.sort_unstable();
        functions.dedup();
        functions
    }

    #[doc(hidden)]
    pub fn from_parts(parts: Vec<Part>, root: usize) -> Builder {
        Builder { parts, root }
    }

    fn get(&self, holder: usize, name: &str) -> Option<usize> {
        let Part::Structure { attributes, .. } = &self.parts[holder] else { return None };
        attributes.iter().find(|pair| pair.0 == name).map(|pair| pair.1)
    }

    fn reach(&mut self, steps: &[&str]) -> usize {
        steps.iter().fold(self.root, |holder, &step| {
            self.get(holder, step).unwrap_or_else(|| {
                let value = self.parts.len();
                self.parts.push(Part::default());
                self.parts[holder].open().0.push((step.to_owned(), value));
                value
            })
        })
    }

    fn adopt(&mut self, other: Builder) -> usize {
        let offset = self.parts.len();
        for mut part in other.parts {
            part.links().into_iter().for_each(|link| *link += offset);
            self.parts.push(part);
        }
        other.root + offset
    }

    fn put(&mut self, steps: &[&str], value: Builder) -> usize {
        let (place, first) = (self.reach(steps), self.parts.len());
        let value = self.adopt(value);
        self.parts.swap(place, value);
        for id in [place].into_iter().chain(first..self.parts.len()) {
            self.parts[id].links().into_iter().filter(|link| **link == value).for_each(|link| *link = place);
        }
        place
    }

    fn form(&mut self, steps: &[&str]) -> (&mut String, &mut Vec<Option<usize>>, &mut Vec<Option<usize>>) {
        let pred = self.reach(&[steps, &["PRED"]].concat());
        let part = &mut self.parts[pred];
        if !matches!(part, Part::Form { .. }) {
            *part = Part::Form { name: String::new(), thematic: Vec::new(), nonthematic: Vec::new() };
        }
        let Part::Form { name, thematic, nonthematic } = part else {
            unreachable!("it has just been made one")
        };
        (name, thematic, nonthematic)
    }

    /// Makes all that leads to one part lead to another.
    pub(super) fn replace(mut self, old: usize, new: usize) -> Builder {
        self.parts.iter_mut().flat_map(Part::links).filter(|link| **link == old).for_each(|link| *link = new);
        self
    }

    /// Takes away an attribute, or the member with an index.
    pub(super) fn cut(mut self, holder: usize, edge: Result<&str, usize>) -> Builder {
        if let Part::Structure { attributes, members } = &mut self.parts[holder] {
            match edge {
                Ok(name) => attributes.retain(|pair| pair.0 != name),
                Err(index) => drop(members.remove(index)),
            }
        }
        self
    }

    /// Hands the distributive attributes of each set to its members, as the solver does.
    pub(super) fn distribute(mut self, is_distributive: impl Fn(&str) -> bool) -> Builder {
        // Each member gets each attribute once, so a set that holds itself ends too.
        let mut handed = rustc_hash::FxHashSet::default();
        let mut sets: Vec<usize> = (0..self.parts.len()).collect();
        while let Some(set) = sets.pop() {
            let Part::Structure { attributes, members } = self.parts[set].clone() else { continue };
            for (name, value) in
                attributes.into_iter().filter(|pair| !members.is_empty() && is_distributive(&pair.0))
            {
                let fits = |&member: &usize| match (&self.parts[member], self.get(member, &name)) {
                    (Part::Structure { .. }, None) => true,
                    (_, own) => own.is_some_and(|own| match (&self.parts[own], &self.parts[value]) {
                        (Part::Atom(one), Part::Atom(other)) => one == other,
                        (Part::Structure { attributes, members }, _)
                            if attributes.is_empty() && members.is_empty() =>
                        {
                            true
                        }
                        _ => own == value,
                    }),
                };
                if !members.iter().all(fits) {
                    continue;
                }
                self = self.cut(set, Ok(&name));
                for &member in members.iter().filter(|&&member| handed.insert((member, name.clone()))) {
                    match self.get(member, &name) {
                        Some(own) => self = self.replace(own, value),
                        None => self.parts[member].open().0.push((name.clone(), value)),
                    }
                    sets.push(member);
                }
            }
        }
        self
    }
}

impl FStructure {
    /// A copy to be changed.
    pub fn edit(&self) -> Builder {
        self.root().into()
    }
}

impl From<Value<'_>> for Builder {
    fn from(value: Value<'_>) -> Builder {
        let ids =
            |slots: &mut dyn Iterator<Item = Option<Value>>| slots.map(|slot| slot.map(Value::id)).collect();
        let (mut parts, mut pending) = (Vec::<Option<Part>>::new(), vec![value]);
        while let Some(value) = pending.pop() {
            parts.resize(parts.len().max(value.id() + 1), None);
            parts[value.id()].get_or_insert_with(|| match (value.atom(), value.form()) {
                (Some(name), _) => Part::Atom(name.to_owned()),
                (_, Some(form)) => {
                    pending.extend(form.arguments().chain(form.nonthematic()).flatten());
                    Part::Form {
                        name: form.name().to_owned(),
                        thematic: ids(&mut form.arguments()),
                        nonthematic: ids(&mut form.nonthematic()),
                    }
                }
                _ => {
                    pending.extend(value.attributes().map(|pair| pair.1).chain(value.members()));
                    Part::Structure {
                        attributes: value
                            .attributes()
                            .map(|(name, part)| (name.to_owned(), part.id()))
                            .collect(),
                        members: value.members().map(Value::id).collect(),
                    }
                }
            });
        }
        Builder::from_parts(parts.into_iter().map(Option::unwrap_or_default).collect(), value.id())
    }
}

impl From<&FStructure> for Builder {
    fn from(fstructure: &FStructure) -> Builder {
        fstructure.edit()
    }
}

impl From<String> for Builder {
    fn from(atom: String) -> Builder {
        Builder::from_parts(vec![Part::Atom(atom)], 0)
    }
}

impl From<&str> for Builder {
    fn from(atom: &str) -> Builder {
        atom.to_owned().into()
    }
}
