//! The source of chance, and what a grammar may use.

use super::grammar::Name;
use fastrand::Rng;

pub const FUNCTIONS: [Name; 3] = ["SUBJ", "OBJ", "COMP"];
pub const FEATURES: [Name; 2] = ["NUM", "CASE"];
pub const SETS: [Name; 2] = ["ADJ", "MOD"];
pub const MARKS: [Name; 4] = ["Ma", "Mb", "Mc", "Md"];
pub const WORDS: [Name; 4] = ["p", "q", "r", "s"];

/// The devices that a grammar may use. Each grammar gets a few: one that has them all has few
/// grammatical sentences, and gives the compiler nothing to leave out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Device {
    /// The rules are those of a small natural language, and not a tangle of recursions.
    Clauses,
    Regular,
    Empty,
    Disjunction,
    /// Several disjunctions about features that little else touches.
    Choices,
    Constraints,
    Forms,
    /// Words that differ only in the name of their predicate.
    Twins,
    Sharing,
    Names,
    Sets,
    Coordination,
    Controllers,
    Uncertainty,
    InsideOut,
    OffPath,
    Subsumption,
    Restriction,
    Instances,
    Marks,
    Conditionals,
    AtomSets,
    Precedence,
    Discourse,
    Textbook,
    /// Atoms, forms, sets and structures turn up in one another's places.
    Misuse,
}

/// The odds of each device, in percent: in a tangle, and in a grammar of clauses.
const ODDS: [(Device, [u32; 2]); 25] = [
    (Device::Regular, [50, 0]),
    (Device::Empty, [35, 0]),
    (Device::Disjunction, [50, 40]),
    (Device::Choices, [20, 30]),
    (Device::Constraints, [60, 70]),
    (Device::Forms, [40, 100]),
    (Device::Twins, [50, 80]),
    (Device::Sharing, [45, 25]),
    (Device::Names, [15, 5]),
    (Device::Sets, [55, 50]),
    (Device::Coordination, [25, 65]),
    (Device::Controllers, [25, 0]),
    (Device::Uncertainty, [25, 50]),
    (Device::InsideOut, [25, 40]),
    (Device::OffPath, [35, 35]),
    (Device::Subsumption, [12, 15]),
    (Device::Restriction, [12, 15]),
    (Device::Instances, [12, 15]),
    (Device::Marks, [15, 15]),
    (Device::Conditionals, [15, 15]),
    (Device::AtomSets, [10, 15]),
    (Device::Precedence, [8, 12]),
    (Device::Discourse, [0, 40]),
    (Device::Textbook, [8, 20]),
    (Device::Misuse, [15, 3]),
];

/// The devices that the grammar of `seed` may use.
pub fn devices(seed: u64) -> Vec<Device> {
    Dice::new(seed).devices
}

pub struct Dice {
    pub rng: Rng,
    devices: Vec<Device>,
    /// Whether the schemata being made may mention `↓`.
    pub has_down: bool,
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let has_clauses = rng.u32(..100) < 40;
        let chosen = ODDS.iter().filter(|odds| rng.u32(..100) < odds.1[usize::from(has_clauses)]);
        let devices = chosen.map(|odds| odds.0).chain(has_clauses.then_some(Device::Clauses)).collect();
        Dice { rng, devices, has_down: false }
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    pub fn has(&self, device: Device) -> bool {
        self.devices.contains(&device)
    }

    /// Whether to use `device` here.
    pub fn uses(&mut self, device: Device, percent: u32) -> bool {
        self.has(device) && self.chance(percent)
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.u32(..items.len() as u32) as usize]
    }

    /// Each of `items` with these odds, and at least one.
    pub fn several(&mut self, items: &[Name], percent: u32) -> Vec<Name> {
        let sure = self.pick(items);
        items.iter().copied().filter(|&item| item == sure || self.chance(percent)).collect()
    }

    pub fn some<T>(&mut self, counts: &[usize], mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.pick(counts)).map(|_| make(self)).collect()
    }
}
