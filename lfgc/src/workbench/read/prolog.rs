//! F-structures in XLE's Prolog term, one for each way through its choices.

use super::term::{self, Fault, Term};
use lfg_runtime::FStructure;
use lfg_runtime::generate::{Builder, Part};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most f-structures that one packed term may stand for.
const READINGS: usize = 1000;

/// An error comes with its line.
pub(super) fn read(text: &str) -> Result<Vec<FStructure>, (usize, String)> {
    let all = term::read(text).and_then(|term| readings(&term));
    all.map_err(|(offset, message)| {
        (1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count(), message)
    })
}

fn fault<T>(term: &Term, message: impl Into<String>) -> Result<T, Fault> {
    Err((term.offset, message.into()))
}

fn readings(term: &Term) -> Result<Vec<FStructure>, Fault> {
    let ("fstructure", [_, _, choices, equivalences, constraints, ..]) = (&*term.name, &term.parts[..])
    else {
        return fault(
            term,
            "expected fstructure(Sentence, Properties, Choices, Equivalences, Constraints, CStructure)",
        );
    };
    let (mut defined, mut selected) = (Vec::new(), FxHashSet::default());
    for equivalence in &equivalences.parts {
        match (&*equivalence.name, &equivalence.parts[..]) {
            ("define", [name, context]) => defined.push((&*name.name, context)),
            ("select", [choice, _]) => drop(selected.insert(&*choice.name)),
            (name, _) => return fault(equivalence, format!("the equivalence `{name}` is not supported")),
        }
    }
    // The alternative that each choice takes, and how many it has in this reading.
    let (mut picks, mut all) = (vec![(0, 0); choices.parts.len()], Vec::new());
    loop {
        let mut holding = Holding {
            chosen: FxHashSet::from_iter(["1"]),
            defined: defined.iter().copied().collect(),
            known: FxHashMap::default(),
        };
        for (choice, pick) in choices.parts.iter().zip(&mut picks) {
            let ("choice", [alternatives, context]) = (&*choice.name, &choice.parts[..]) else {
                return fault(choice, "expected choice([Alternatives], Context)");
            };
            let mut names: Vec<&str> =
                alternatives.parts.iter().map(|alternative| &*alternative.name).collect();
            if names.iter().any(|name| selected.contains(name)) {
                names.retain(|name| selected.contains(name));
            }
            pick.1 = if holding.holds(context) { names.len() } else { 0 };
            holding.chosen.extend(names.get(pick.0).filter(|_| pick.1 > 0));
        }
        all.push((constraints, holding));
        let Some(last) = picks.iter().rposition(|pick| pick.0 + 1 < pick.1) else { break };
        picks[last].0 += 1;
        picks[last + 1..].fill((0, 0));
        if all.len() == READINGS {
            return fault(
                choices,
                format!("the choices pass the fixed limit of {READINGS} f-structures; select some"),
            );
        }
    }
    all.into_iter().map(|(constraints, mut holding)| fstructure(constraints, &mut holding)).collect()
}

/// The contexts that hold in one reading.
struct Holding<'a> {
    chosen: FxHashSet<&'a str>,
    defined: FxHashMap<&'a str, &'a Term>,
    known: FxHashMap<&'a str, bool>,
}

impl<'a> Holding<'a> {
    fn holds(&mut self, context: &'a Term) -> bool {
        let (name, mut parts) = (&*context.name, context.parts.iter());
        lfg_runtime::deep(|| match name {
            "or" => parts.any(|part| self.holds(part)),
            "and" => parts.all(|part| self.holds(part)),
            "not" => !parts.all(|part| self.holds(part)),
            _ if let Some(definition) = self.defined.remove(name) => {
                let holds = self.holds(definition);
                *self.known.entry(name).or_insert(holds)
            }
            _ => self.chosen.contains(name) || self.known.get(name) == Some(&true),
        })
    }
}

fn fstructure<'a>(constraints: &'a Term, holding: &mut Holding<'a>) -> Result<FStructure, Fault> {
    let mut graph = Graph::default();
    let root = graph.named("var", "0", Part::default());
    for constraint in &constraints.parts {
        let ("cf", [context, fact]) = (&*constraint.name, &constraint.parts[..]) else {
            return fault(constraint, "expected cf(Context, Fact)");
        };
        if !holding.holds(context) {
            continue;
        }
        match (&*fact.name, &fact.parts[..]) {
            // Optimality marks are no part of an f-structure.
            ("eq", [left, _])
                if left.name == "proj" && left.parts.get(1).is_some_and(|name| name.name == "o::") => {}
            ("eq", [left, right]) => {
                let (left, right) = (graph.value(left)?, graph.value(right)?);
                graph.unify(left, right).or_else(|()| fault(fact, "this fact contradicts an earlier one"))?;
            }
            ("in_set", [member, set]) => {
                let (member, holder) = (graph.value(member)?, graph.value(set)?);
                graph.structure(holder, set)?.1.push(member);
            }
            // What subsumption copies is written out too, and the scope of members is not tested.
            ("subsume" | "scopes", [_, _]) => {}
            (name, _) => return fault(fact, format!("the fact `{name}` is not supported")),
        }
    }
    let (root, ids) = (graph.find(root), 0..graph.parts.len());
    let places: Vec<usize> = ids.map(|id| graph.find(id)).collect();
    graph.parts.iter_mut().flat_map(Part::links).for_each(|link| *link = places[*link]);
    Ok(Builder::from_parts(graph.parts, root).build())
}

#[derive(Default)]
struct Graph<'a> {
    parts: Vec<Part>,
    parents: Vec<usize>,
    /// Variables by their numbers, and forms by their names and numbers.
    names: FxHashMap<(&'a str, &'a str), usize>,
}

type Opened<'p> = (&'p mut Vec<(String, usize)>, &'p mut Vec<usize>);

impl<'a> Graph<'a> {
    fn add(&mut self, part: Part) -> usize {
        self.parents.push(self.parts.len());
        self.parts.push(part);
        self.parts.len() - 1
    }

    fn named(&mut self, kind: &'a str, number: &'a str, part: Part) -> usize {
        let id = self.names.get(&(kind, number)).copied().unwrap_or_else(|| self.add(part));
        *self.names.entry((kind, number)).or_insert(id)
    }

    fn find(&mut self, mut id: usize) -> usize {
        while self.parents[id] != id {
            self.parents[id] = self.parents[self.parents[id]];
            id = self.parents[id];
        }
        id
    }

    fn structure(&mut self, id: usize, term: &Term) -> Result<Opened<'_>, Fault> {
        let id = self.find(id);
        match &mut self.parts[id] {
            Part::Structure { attributes, members } => Ok((attributes, members)),
            _ => fault(term, "an atom or a semantic form has no attributes or members"),
        }
    }

    fn value(&mut self, term: &'a Term) -> Result<usize, Fault> {
        Ok(match (&*term.name, &term.parts[..]) {
            (name, []) if term.is_quoted || name != "[" => self.add(Part::Atom(name.to_owned())),
            ("var", [number]) => self.named("var", &number.name, Part::default()),
            ("attr" | "proj", [holder, name]) => {
                let (id, fresh) = (self.value(holder)?, self.add(Part::default()));
                let attributes = self.structure(id, term)?.0;
                let known = attributes.iter().find(|pair| pair.0 == name.name).map(|pair| pair.1);
                known.unwrap_or_else(|| (attributes.push((name.name.clone(), fresh)), fresh).1)
            }
            ("semform", [name, number, thematic, others]) => {
                let mut slots = |list: &'a Term| -> Result<Vec<Option<usize>>, Fault> {
                    list.parts
                        .iter()
                        .map(|slot| (slot.name != "NULL").then(|| self.value(slot)).transpose())
                        .collect()
                };
                let form = Part::Form {
                    name: name.name.clone(),
                    thematic: slots(thematic)?,
                    nonthematic: slots(others)?,
                };
                self.named(&number.name, &name.name, form)
            }
            (name, _) => return fault(term, format!("the value `{name}` is not supported")),
        })
    }

    fn unify(&mut self, left: usize, right: usize) -> Result<(), ()> {
        let mut pairs = vec![(left, right)];
        while let Some((left, right)) = pairs.pop() {
            let (left, right) = (self.find(left), self.find(right));
            if left == right {
                continue;
            }
            self.parents[right] = left;
            let is_blank = |part: &Part| matches!(part, Part::Structure { attributes, members } if attributes.is_empty() && members.is_empty());
            match (std::mem::take(&mut self.parts[right]), &mut self.parts[left]) {
                (part, blank) if is_blank(blank) => *blank = part,
                (blank, _) if is_blank(&blank) => {}
                (Part::Atom(one), Part::Atom(other)) if one == *other => {}
                (
                    Part::Structure { attributes: more, members: others },
                    Part::Structure { attributes, members },
                ) => {
                    members.extend(others);
                    for (name, value) in more {
                        match attributes.iter().find(|pair| pair.0 == name) {
                            Some(known) => pairs.push((known.1, value)),
                            None => attributes.push((name, value)),
                        }
                    }
                }
                _ => return Err(()),
            }
        }
        Ok(())
    }
}
