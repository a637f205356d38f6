//! What the generator works out once about a grammar.

use super::schemata::{adds_member, each_designator, each_schema, is_bare, is_constant};
use crate::program::{Base, CategoryId, Daughter, Designator, Program, Schema, SchemaKind, Symbol, Way};
use crate::words::OPEN_CLASSES;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

pub(super) struct Lexeme {
    pub headword: u32,
    /// Its `PRED` is named after its headword, in some disjunct.
    pub named_by_stem: bool,
    pub mentions_stem: bool,
    /// An atom that it always gives to `↑`.
    pub feature: Option<(Symbol, Symbol)>,
    schemata: OnceCell<Vec<Schema>>,
}

/// The entries of one category.
#[derive(Clone, Default)]
pub(super) struct Entries {
    pub all: Vec<u32>,
    /// Those that no name of a `PRED` leads to.
    pub unnamed: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Index {
    pub annotations: Vec<Vec<Schema>>,
    pub lexemes: Vec<Lexeme>,
    pub entries: Vec<Entries>,
    /// The entries that always give `↑` a `PRED`, under each name that it may have.
    pub named: FxHashMap<(Symbol, CategoryId), Vec<u32>>,
    pub open_classes: Vec<u32>,
    /// The categories that may hold a controllee.
    pub holds_gap: Vec<bool>,
    pub instances: FxHashSet<Symbol>,
    /// The attributes whose value some schemata give a second name.
    aliased: FxHashSet<Symbol>,
    aliases_any: bool,
    /// Some schema makes `↑` a value, so a daughter may share its own f-structure with anything.
    pub aliases_up: bool,
    /// Some defining schema starts from a node of the tree.
    pub defines_nodes: bool,
    /// Subsumption or restriction carries attributes to structures that no schema names.
    pub copies: bool,
    atoms: FxHashMap<Symbol, Vec<Symbol>>,
    /// The attributes that some path has one after the other.
    followed: FxHashSet<(Symbol, Symbol)>,
    holders: FxHashSet<Symbol>,
    /// For each annotation, whether all that ties the daughter to the rest is that a part of it is a member.
    pub tied_by_member: Vec<bool>,
    equated: FxHashSet<(Symbol, Symbol)>,
    /// The attributes whose values may be other than those in `atoms`.
    unbounded: FxHashSet<Symbol>,
}

impl Index {
    pub fn new(program: &Program) -> Index {
        let categories = program.categories.len();
        let mut index = Index {
            entries: vec![Entries::default(); categories],
            holds_gap: vec![false; categories],
            open_classes: OPEN_CLASSES
                .iter()
                .filter_map(|class| program.vocabulary.headwords.find(class))
                .collect(),
            ..Index::default()
        };
        let annotations = program.transitions.iter().map(|step| step.annotation + 1).max().unwrap_or(0);
        let mut has_gap = Vec::new();
        for annotation in 0..annotations {
            let schemata = program.schemata(annotation);
            has_gap.push(index.survey(program, &schemata).0);
            index.annotations.push(schemata);
        }
        for headword in 0..program.vocabulary.headwords.len() as u32 {
            program.lexicon.entries_of(headword).for_each(|entry| index.add_entry(program, headword, entry));
        }
        let pairs = program.paths.iter().flat_map(|path| path.windows(2));
        index.followed = pairs.map(|pair| (pair[0], pair[1])).collect();
        index.holders = index.followed.iter().map(|pair| pair.0).collect();
        let is_atomic =
            |attribute: &Symbol| index.atoms.contains_key(attribute) && !index.is_holder(*attribute);
        index.tied_by_member = index
            .annotations
            .iter()
            .map(|schemata| is_tied_by_member(program, schemata, is_atomic))
            .collect();
        if program.devices.gaps {
            index.spread_gaps(program, &has_gap);
        }
        index
    }

    fn add_entry(&mut self, program: &Program, headword: u32, entry: u32) {
        let (category, schemata) =
            (program.lexicon.entries[entry as usize].category, program.entry_schemata(entry));
        let (has_gap, mentions_stem) = self.survey(program, &schemata);
        self.holds_gap[category as usize] |= has_gap;
        let mut names = Vec::new();
        let is_named = !self.open_classes.contains(&headword) && predicates(program, &schemata, &mut names);
        let entries = &mut self.entries[category as usize];
        entries.all.push(entry);
        if !is_named {
            entries.unnamed.push(entry);
            names.clear();
        }
        names.sort_unstable();
        names.dedup();
        names.iter().flatten().for_each(|&name| self.named.entry((name, category)).or_default().push(entry));
        let feature = schemata.iter().find_map(|schema| match &schema.kind {
            SchemaKind::Define(
                Designator { base: Base::Up, path },
                Designator { base: Base::Atom(atom), .. },
            ) => <[Symbol; 1]>::try_from(program.path(*path)).ok().map(|[attribute]| (attribute, *atom)),
            _ => None,
        });
        let named_by_stem = names.contains(&None);
        self.lexemes.push(Lexeme {
            headword,
            named_by_stem,
            mentions_stem,
            feature,
            schemata: OnceCell::new(),
        });
    }

    fn spread_gaps(&mut self, program: &Program, has_gap: &[bool]) {
        let (mut mothers, mut found) = (vec![Vec::new(); program.categories.len()], Vec::new());
        for step in &program.transitions {
            let mother = program.states[step.target as usize].category as usize;
            found.extend(has_gap[step.annotation as usize].then_some(mother));
            if let Daughter::Category(daughter) = step.daughter {
                mothers[daughter as usize].push(mother);
            }
        }
        found.extend((0..mothers.len()).filter(|&category| self.holds_gap[category]));
        while let Some(category) = found.pop() {
            self.holds_gap[category] = true;
            found.append(&mut mothers[category]);
        }
    }

    /// Notes how the schemata use each attribute. Gives whether they have a controllee, and `%stem`.
    fn survey(&mut self, program: &Program, schemata: &[Schema]) -> (bool, bool) {
        let (mut has_gap, mut has_stem, shares_down) = (false, false, links(schemata) > 1);
        each_schema(schemata, &mut |schema| {
            each_designator(program, schema, &mut |designator| {
                match designator.base {
                    Base::Controllee(_) => has_gap = true,
                    Base::Stem => has_stem = true,
                    Base::Node | Base::Mother => {
                        self.defines_nodes |= !matches!(schema, SchemaKind::Require(_))
                    }
                    Base::Instance(symbol) => drop(self.instances.insert(symbol)),
                    _ => {}
                }
                self.unbounded.extend(program.path(designator.path).iter().rev().skip(1));
            });
            match schema {
                SchemaKind::Define(left, right) => {
                    self.survey_side(program, left, right, shares_down);
                    self.survey_side(program, right, left, shares_down);
                }
                SchemaKind::Member(member, set) => {
                    self.aliases_up |= is_bare(member, &Base::Up);
                    self.alias(program, member);
                    self.unbounded
                        .extend([member, set].iter().filter_map(|side| program.path(side.path).last()));
                }
                SchemaKind::Concat(_, whole) => self.unbounded.extend(program.path(whole.path).last()),
                SchemaKind::Subsume(..) | SchemaKind::Restrict(..) => self.copies = true,
                SchemaKind::Link(_) => has_gap = true,
                _ => {}
            }
        });
        (has_gap, has_stem)
    }

    fn survey_side(&mut self, program: &Program, side: &Designator, other: &Designator, shares_down: bool) {
        let is_down = is_bare(other, &Base::Down);
        if !is_constant(other) && (shares_down || !is_down) {
            self.alias(program, side);
        }
        let is_gap = other.path == 0 && matches!(other.base, Base::Controllee(_));
        self.aliases_up |=
            is_bare(side, &Base::Up) && side != other && !(is_down || is_gap || is_constant(other));
        for attribute in ends(program, side) {
            match (&other.base, program.path(other.path).last()) {
                (_, Some(&last)) => drop(self.equated.insert((attribute, last))),
                (&Base::Atom(atom), None) => {
                    let atoms = self.atoms.entry(attribute).or_default();
                    match atoms.len() {
                        MOST_ATOMS.. => drop(self.unbounded.insert(attribute)),
                        _ if atoms.contains(&atom) => {}
                        _ => atoms.push(atom),
                    }
                }
                _ => drop(self.unbounded.insert(attribute)),
            }
        }
    }

    fn alias(&mut self, program: &Program, designator: &Designator) {
        self.aliases_any |= designator.path == 0 && matches!(designator.base, Base::Named(..));
        self.aliased.extend(ends(program, designator));
    }

    pub fn follows(&self, first: Symbol, second: Symbol) -> bool {
        self.followed.contains(&(first, second))
    }

    /// Whether some path goes on after it.
    pub fn is_holder(&self, attribute: Symbol) -> bool {
        self.holders.contains(&attribute)
    }

    /// Whether its values are more like features than like words.
    pub fn has_few_atoms(&self, attribute: Symbol) -> bool {
        self.atoms.get(&attribute).is_some_and(|atoms| atoms.len() < MOST_ATOMS / 2)
    }

    pub fn is_aliased(&self, attribute: Symbol) -> bool {
        self.aliases_any || self.aliased.contains(&attribute)
    }

    /// The atoms that the attribute can have, if they are few and it can have nothing else.
    pub fn domain(&self, attribute: Symbol) -> Option<Vec<Symbol>> {
        let (mut class, mut next, mut atoms) = (vec![attribute], 0, Vec::new());
        while let Some(&attribute) = class.get(next) {
            next += 1;
            if self.unbounded.contains(&attribute) || self.copies || self.aliases_any {
                return None;
            }
            atoms.extend(self.atoms.get(&attribute).into_iter().flatten());
            for &(one, other) in &self.equated {
                if one == attribute && !class.contains(&other) {
                    class.push(other);
                }
            }
        }
        atoms.sort_unstable();
        atoms.dedup();
        Some(atoms)
    }

    pub fn schemata(&self, program: &Program, entry: u32) -> &[Schema] {
        self.lexemes[entry as usize].schemata.get_or_init(|| program.entry_schemata(entry))
    }
}

/// The most values of an attribute that are tried one by one.
const MOST_ATOMS: usize = 16;

/// The attributes that a designator may end in.
fn ends<'a>(program: &'a Program, designator: &Designator) -> impl Iterator<Item = Symbol> + use<'a> {
    let last = program.path(designator.path).last().copied();
    let states = match designator.base {
        Base::Route(_, route) if last.is_none() && !adds_member(program, designator) => {
            &program.routes[route as usize].states[..]
        }
        _ => &[],
    };
    let steps = states.iter().flat_map(|state| &state.steps);
    steps
        .filter_map(|step| if let Way::Attribute(attribute) = step.way { Some(attribute) } else { None })
        .chain(last)
}

fn is_tied_by_member(program: &Program, schemata: &[Schema], is_atomic: impl Fn(&Symbol) -> bool) -> bool {
    let (mut members, mut ties) = (0, 0);
    each_schema(schemata, &mut |schema| match schema {
        SchemaKind::Member(member, set) if member.base == Base::Down && set.base == Base::Up => members += 1,
        SchemaKind::Require(_) => {}
        _ => each_designator(program, schema, &mut |part| {
            ties += usize::from(
                part.base == Base::Down && !program.path(part.path).last().is_some_and(&is_atomic),
            );
        }),
    });
    (members, ties) == (1, 0)
}

/// The most places that one choice of disjuncts gives to `↓`.
fn links(schemata: &[Schema]) -> usize {
    let is_down = |side: &Designator| is_bare(side, &Base::Down);
    let count = |schema: &Schema| match &schema.kind {
        SchemaKind::Choose(disjuncts) => {
            disjuncts.iter().map(|one| crate::deep(|| links(one))).max().unwrap_or(0)
        }
        SchemaKind::Define(left, right) => usize::from(is_down(left) != is_down(right)),
        SchemaKind::Member(member, _) => usize::from(is_down(member)),
        _ => 0,
    };
    schemata.iter().map(count).sum()
}

/// Whether the schemata always give `↑` a `PRED` with one of the names that this appends. `None` is `%stem`.
fn predicates(program: &Program, schemata: &[Schema], names: &mut Vec<Option<Symbol>>) -> bool {
    let before = names.len();
    schemata.iter().any(|schema| {
        names.truncate(before);
        match &schema.kind {
            SchemaKind::Choose(disjuncts) => {
                disjuncts.iter().all(|disjunct| crate::deep(|| predicates(program, disjunct, names)))
            }
            SchemaKind::Define(
                Designator { base: Base::Up, path },
                Designator { base: Base::Form(form), path: 0 },
            ) if program.path(*path) == [program.known.pred] => {
                match form.name.base {
                    Base::Atom(name) => names.push(Some(name)),
                    Base::Stem => names.push(None),
                    _ => return false,
                }
                true
            }
            _ => false,
        }
    })
}
