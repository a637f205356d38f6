//! A quick check that rules most daughters out before any unification, in grammars whose rules test
//! many atomic features.
//!
//! Each of the most tested paths has a byte. A step writes there the code of the atom that it demands,
//! and a constituent the complement of the code of the atom that it has. All codes have four bits set,
//! so the two share a bit only if the atoms differ.

use super::ids::Item;
use crate::program::{Base, Daughter, Local, Program, Schema, SchemaKind, StateId, Symbol};
use crate::solver::{Solver, Value};
use rustc_hash::FxHashMap;

/// With fewer equations that give a daughter an atom, the check costs more than it saves.
const LEAST_TESTS: usize = 200;

const SLOTS: usize = 64;
const NO_SLOT: u8 = u8::MAX;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Print([u64; SLOTS / 8]);

impl Print {
    fn put(&mut self, slot: u8, byte: u8) {
        if slot != NO_SLOT {
            self.0[usize::from(slot / 8)] |= u64::from(byte) << (slot % 8 * 8);
        }
    }

    #[inline(always)]
    pub fn excludes(&self, other: &Print) -> bool {
        self.0.iter().zip(&other.0).fold(0, |shared, (one, other)| shared | one & other) != 0
    }
}

const CODES: [u8; 70] = {
    let (mut codes, mut count, mut byte) = ([0; 70], 0, 0_u8);
    while count < codes.len() {
        if byte.count_ones() == 4 {
            (codes[count], count) = (byte, count + 1);
        }
        byte += 1;
    }
    codes
};

fn code(atom: Symbol) -> u8 {
    CODES[atom as usize % CODES.len()]
}

/// The slots of the paths of one attribute, in row 0, and of two, in the row of the first.
#[derive(Debug)]
struct Slots {
    rows: Vec<Vec<u8>>,
    row_of: Vec<u8>,
}

/// What an annotation demands of its daughter.
#[derive(Debug, Default)]
struct Demand {
    atoms: Print,
    /// The daughter's paths that it equates with a local name: the slot of the path, and its row.
    shared: Vec<(Local, u8, u8)>,
    is_head: bool,
}

#[derive(Debug)]
pub(super) struct Screen {
    slots: Slots,
    demands: Vec<Option<Demand>>,
    /// For each item, where its prints start. A whole constituent has one; a part has one with what
    /// all its transitions demand, and then one for each.
    starts: Vec<u32>,
    prints: Vec<Print>,
}

/// The equations that certainly hold of a daughter: a path from `↓`, and what it is equated with.
fn equations<'a>(
    program: &'a Program,
    schemata: &'a [Schema],
) -> impl Iterator<Item = (&'a [Symbol], &'a Base)> {
    schemata.iter().filter_map(|schema| match &schema.kind {
        SchemaKind::Define(left, right) if left.base == Base::Down && right.path == 0 => {
            Some((program.path(left.path), &right.base))
        }
        SchemaKind::Define(left, right) if right.base == Base::Down && left.path == 0 => {
            Some((program.path(right.path), &left.base))
        }
        _ => None,
    })
}

fn tested_paths(program: &Program) -> impl Iterator<Item = &[Symbol]> {
    let all = program.annotations.iter().flat_map(|schemata| equations(program, schemata));
    all.filter(|(path, value)| matches!((path.len(), value), (1 | 2, Base::Atom(_) | Base::Local(_))))
        .map(|pair| pair.0)
}

pub fn is_screened(program: &Program) -> bool {
    tested_paths(program).nth(LEAST_TESTS).is_some()
}

impl Slots {
    fn get(&self, row: u8, attribute: Symbol) -> u8 {
        self.rows
            .get(usize::from(row))
            .and_then(|row| row.get(attribute as usize))
            .map_or(NO_SLOT, |&slot| slot)
    }

    fn row(&self, attribute: Symbol) -> u8 {
        self.row_of.get(attribute as usize).map_or(NO_SLOT, |&row| row)
    }

    /// The slot of a path, and the row of the paths that extend it.
    fn of(&self, path: &[Symbol]) -> (u8, u8) {
        match *path {
            [only] => (self.get(0, only), self.row(only)),
            [first, second] => (self.get(self.row(first), second), NO_SLOT),
            _ => (NO_SLOT, NO_SLOT),
        }
    }

    /// Writes the codes of the atoms at a path and below it, with the bits of `flip` inverted.
    fn write(&self, solver: &mut Solver, value: Value, (slot, row): (u8, u8), flip: u8, print: &mut Print) {
        let value = solver.store.find(value);
        if value.is_atom() {
            print.put(slot, code(value.index() as Symbol) ^ flip);
        } else if row != NO_SLOT {
            for index in solver.store.range(value) {
                let edge = solver.store.edges[index];
                let place = (
                    self.get(row, edge.attribute()),
                    if row == 0 { self.row(edge.attribute()) } else { NO_SLOT },
                );
                self.write(solver, edge.value, place, flip, print);
            }
        }
    }
}

impl Screen {
    /// `None` when the grammar would gain nothing by it.
    pub fn new(program: &Program) -> Option<Screen> {
        if !is_screened(program) {
            return None;
        }
        let mut tests: FxHashMap<&[Symbol], usize> = FxHashMap::default();
        tested_paths(program).for_each(|path| *tests.entry(path).or_default() += 1);
        let mut paths: Vec<(&[Symbol], usize)> = tests.into_iter().collect();
        paths.sort_unstable_by_key(|&(path, tests)| (std::cmp::Reverse(tests), path));
        paths.truncate(SLOTS);
        let width = paths.iter().flat_map(|(path, _)| *path).max().map_or(0, |&last| last as usize + 1);
        let mut slots = Slots { rows: vec![vec![NO_SLOT; width]], row_of: vec![NO_SLOT; width] };
        for ((path, _), slot) in paths.into_iter().zip(0..) {
            if path.len() == 2 && slots.row(path[0]) == NO_SLOT {
                slots.row_of[path[0] as usize] = slots.rows.len() as u8;
                slots.rows.push(vec![NO_SLOT; width]);
            }
            let row = if path.len() == 2 { slots.row(path[0]) } else { 0 };
            slots.rows[usize::from(row)][path[path.len() - 1] as usize] = slot;
        }
        let demands = program.annotations.iter().map(|_| None).collect();
        Some(Screen { slots, demands, starts: Vec::new(), prints: Vec::new() })
    }

    pub fn bytes(&self) -> usize {
        self.prints.capacity() * size_of::<Print>() + self.starts.capacity() * 4
    }

    pub fn flush(&mut self) {
        (self.starts, self.prints) = Default::default();
    }

    /// The print of a whole constituent, or what all of a part's transitions demand.
    #[inline]
    pub fn print(&self, item: Item) -> &Print {
        &self.prints[self.starts[item.0 as usize] as usize]
    }

    /// What the part's transition with this index demands.
    pub fn demand(&self, part: Item, transition: usize, of: usize) -> &Print {
        &self.prints[self.starts[part.0 as usize] as usize + if of > 1 { 1 + transition } else { 0 }]
    }

    /// Takes the prints of the solver's frame, which is that of the next item. A part has a state.
    pub fn note(&mut self, program: &Program, solver: &mut Solver, state: Option<StateId>) {
        let start = self.prints.len();
        self.starts.push(start as u32);
        let Some(transitions) = state.map(|state| program.transitions(state)) else {
            self.prints.push(Print::default());
            return self.slots.write(solver, solver.up(), (NO_SLOT, 0), u8::MAX, &mut self.prints[start]);
        };
        self.prints.push(Print([u64::MAX; _]));
        for transition in transitions {
            let annotation = transition.annotation as usize;
            let demand =
                self.demands[annotation].get_or_insert_with(|| Demand::new(program, &self.slots, annotation));
            let mut print = demand.atoms;
            for &(name, slot, row) in &demand.shared {
                if let Some(value) = solver.frame.local(name) {
                    self.slots.write(solver, value, (slot, row), 0, &mut print);
                }
            }
            if demand.is_head {
                self.slots.write(solver, solver.up(), (NO_SLOT, 0), 0, &mut print);
            }
            if matches!(transition.daughter, Daughter::Category(_)) {
                self.prints[start].0.iter_mut().zip(print.0).for_each(|(all, own)| *all &= own);
            }
            self.prints.extend((transitions.len() > 1).then_some(print));
        }
    }
}

impl Demand {
    fn new(program: &Program, slots: &Slots, annotation: usize) -> Demand {
        let mut demand = Demand::default();
        for (path, value) in equations(program, &program.annotations[annotation]) {
            let (slot, row) = slots.of(path);
            match *value {
                Base::Atom(atom) => demand.atoms.put(slot, code(atom)),
                Base::Local(name) if (slot, row) != (NO_SLOT, NO_SLOT) => {
                    demand.shared.push((name, slot, row))
                }
                Base::Up => demand.is_head |= path.is_empty(),
                _ => {}
            }
        }
        demand
    }
}
