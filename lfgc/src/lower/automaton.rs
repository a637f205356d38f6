//! Finite automata over numbered labels, for right sides and for uncertain paths.

use crate::graph::Graph;
use rustc_hash::FxHashMap;

/// An automaton passed the states limit.
#[derive(Clone, Copy, Debug)]
pub(super) struct TooLarge;

/// The work that all of a grammar's automata may take, for each state that one of them may have.
const WORK_PER_STATE: u64 = 100;

#[derive(Debug)]
pub(super) struct Room {
    states: u64,
    work: u64,
}

impl Room {
    pub fn new(states: u64) -> Room {
        Room { states, work: states.saturating_mul(WORK_PER_STATE) }
    }

    pub fn spend(&mut self, work: usize) -> Result<(), TooLarge> {
        self.work = self.work.checked_sub(work as u64).ok_or(TooLarge)?;
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Arc {
    /// Labels that say the same have one class, wherever they are written.
    pub class: u32,
    pub label: u32,
    /// Whether it is only for a daughter that covers words, or only for one that covers none.
    pub covers: Option<bool>,
    pub target: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    pub arcs: Vec<Arc>,
    /// The states that it leads to without a label.
    pub jumps: Vec<u32>,
    /// It is final for each of these rules.
    pub accepts: Vec<u32>,
}

/// It starts in state 0, and nothing leads back there.
#[derive(Clone, Debug)]
pub(super) struct Automaton {
    pub states: Vec<State>,
}

impl std::ops::Index<u32> for Automaton {
    type Output = State;

    fn index(&self, state: u32) -> &State {
        &self.states[state as usize]
    }
}

impl std::ops::IndexMut<u32> for Automaton {
    fn index_mut(&mut self, state: u32) -> &mut State {
        &mut self.states[state as usize]
    }
}

impl Automaton {
    pub fn new() -> Automaton {
        Automaton { states: vec![State::default()] }
    }

    pub fn add_state(&mut self, room: &mut Room) -> Result<u32, TooLarge> {
        room.spend(8)?;
        self.states.push(State::default());
        if self.states.len() as u64 > room.states { Err(TooLarge) } else { Ok(self.states.len() as u32 - 1) }
    }

    /// A new state that all the given ones jump to.
    pub fn join(&mut self, from: &[u32], room: &mut Room) -> Result<u32, TooLarge> {
        let joined = self.add_state(room)?;
        from.iter().for_each(|&state| self[state].jumps.push(joined));
        Ok(joined)
    }

    /// Puts a copy of `inner` after `from`, and gives the state after it.
    pub fn embed(&mut self, from: u32, inner: &Automaton, room: &mut Room) -> Result<u32, TooLarge> {
        let end = self.add_state(room)?;
        self[from].jumps.push(end + 1);
        for state in &inner.states {
            room.spend(2 * state.arcs.len())?;
            let copy = self.add_state(room)?;
            self[copy].arcs =
                state.arcs.iter().map(|&arc| Arc { target: end + 1 + arc.target, ..arc }).collect();
            let jumps = state.jumps.iter().map(|target| end + 1 + target);
            self[copy].jumps = jumps.chain((!state.accepts.is_empty()).then_some(end)).collect();
        }
        Ok(end)
    }

    /// The automaton of all that can be reached from `start`, whose states stand for keys. `expand` gives
    /// whether a key is final, and its arcs, each with the key that it leads to.
    pub fn explore<K: Clone + Eq + std::hash::Hash>(
        start: K,
        room: &mut Room,
        mut expand: impl FnMut(&K, &mut Vec<(Arc, K)>) -> bool,
    ) -> Result<Automaton, TooLarge> {
        let (mut automaton, mut keys, mut arcs) = (Automaton::new(), vec![start], Vec::new());
        let mut numbers: FxHashMap<K, u32> = FxHashMap::default();
        let mut next = 0;
        while let Some(key) = keys.get(next as usize) {
            if expand(key, &mut arcs) {
                automaton[next].accepts.push(0);
            }
            room.spend(4 * arcs.len())?;
            for (arc, key) in arcs.drain(..) {
                let target = *numbers.entry(key.clone()).or_insert(keys.len() as u32);
                if target as usize == keys.len() {
                    automaton.add_state(room)?;
                    keys.push(key);
                }
                automaton[next].arcs.push(Arc { target, ..arc });
            }
            next += 1;
        }
        Ok(automaton)
    }

    /// The subset construction. Each string of classes then has one path, with the first label of each.
    pub fn determinise(&self, room: &mut Room) -> Result<Automaton, TooLarge> {
        let mut subsets = Subsets {
            source: self,
            numbers: FxHashMap::default(),
            all: Vec::new(),
            seen: vec![0; self.states.len()],
            round: 0,
        };
        let start = subsets.closure(vec![0], room)?;
        subsets.all.push(start);
        let (mut result, mut arcs, mut next) = (Automaton::new(), Vec::new(), 0);
        while let Some(subset) = subsets.all.get_mut(next as usize).map(std::mem::take) {
            arcs.clear();
            arcs.extend(subset.iter().flat_map(|&state| &self[state].arcs));
            arcs.sort_unstable();
            room.spend(4 * arcs.len())?;
            result[next].accepts = subset.iter().flat_map(|&state| &self[state].accepts).copied().collect();
            for class in arcs.chunk_by(|one: &Arc, other| one.class == other.class) {
                let cases: &[Option<bool>] = match class.iter().all(|arc| arc.covers.is_none()) {
                    true => &[None],
                    false => &[Some(false), Some(true)],
                };
                for &covers in cases {
                    let taken = class.iter().filter(|arc| arc.covers.is_none() || arc.covers == covers);
                    let reached = subsets.closure(taken.map(|arc| arc.target).collect(), room)?;
                    if !reached.is_empty() {
                        let target = subsets.number(reached, &mut result, room)?;
                        result[next].arcs.push(Arc { covers, target, ..class[0] });
                    }
                }
            }
            next += 1;
        }
        Ok(result)
    }

    /// Drops the arcs from which no final state can be reached.
    pub fn trim(&mut self) {
        let states = self.states.iter().zip(0..);
        let backwards =
            states.clone().flat_map(|(state, id)| state.arcs.iter().map(move |arc| (arc.target, id)));
        let finals = states.filter(|(state, _)| !state.accepts.is_empty()).map(|(_, id)| id);
        let useful = Graph::new(self.states.len(), backwards).reachable(finals);
        self.states.iter_mut().for_each(|state| state.arcs.retain(|arc| useful[arc.target as usize]));
    }
}

struct Subsets<'a> {
    source: &'a Automaton,
    numbers: FxHashMap<Vec<u32>, u32>,
    all: Vec<Vec<u32>>,
    /// The last round in which each state was seen.
    seen: Vec<u32>,
    round: u32,
}

impl Subsets<'_> {
    /// The states that jumps lead to, without those that only jump on.
    fn closure(&mut self, mut stack: Vec<u32>, room: &mut Room) -> Result<Vec<u32>, TooLarge> {
        self.round += 1;
        let mut closure = Vec::new();
        while let Some(id) = stack.pop() {
            room.spend(1)?;
            if std::mem::replace(&mut self.seen[id as usize], self.round) != self.round {
                let state = &self.source[id];
                stack.extend(&state.jumps);
                closure.extend((!state.arcs.is_empty() || !state.accepts.is_empty()).then_some(id));
            }
        }
        closure.sort_unstable();
        Ok(closure)
    }

    fn number(&mut self, subset: Vec<u32>, result: &mut Automaton, room: &mut Room) -> Result<u32, TooLarge> {
        if let Some(&number) = self.numbers.get(&subset) {
            return Ok(number);
        }
        let number = result.add_state(room)?;
        self.all.push(subset.clone());
        self.numbers.insert(subset, number);
        Ok(number)
    }
}
