//! From a right side to an automaton.

use super::automaton::{Arc, Automaton, Room, TooLarge};
use super::labels::{Label, Labels};
use super::nullable::Nullable;
use crate::expanded::{Right, Symbol};
use std::borrow::Cow;

pub(super) struct Builder<'a, 'g> {
    pub labels: &'a mut Labels<'g>,
    pub nullable: &'a Nullable,
    pub room: &'a mut Room,
    /// What `?` stands for.
    pub alphabet: Cow<'a, [Symbol]>,
}

impl<'g> Builder<'_, 'g> {
    /// Adds the right side after `from`, and gives the state after it. No arc ever leads back to `from`.
    pub fn add(&mut self, automaton: &mut Automaton, from: u32, right: &'g Right) -> Result<u32, TooLarge> {
        self.room.spend(1)?;
        match right {
            Right::Daughter(daughter) => {
                let end = automaton.add_state(self.room)?;
                let symbols = match daughter.symbol {
                    Symbol::Any(but) => self
                        .alphabet
                        .iter()
                        .copied()
                        .filter(|&s| Some(s) != but.map(Symbol::Category))
                        .collect(),
                    Symbol::Empty if daughter.schemata.is_empty() => return Ok(from),
                    symbol => vec![symbol],
                };
                self.room.spend(8 * symbols.len() + daughter.schemata.len())?;
                for symbol in symbols {
                    let (bounding, schemata) = (daughter.bounding, Cow::Borrowed(&daughter.schemata[..]));
                    automaton[from].arcs.push(
                        self.labels.arc(Label { symbol, bounding, schemata, span: daughter.span }, end),
                    );
                }
                Ok(end)
            }
            Right::Sequence(parts) => {
                parts.iter().try_fold(from, |from, part| self.add_nested(automaton, from, part))
            }
            Right::Union(parts) => {
                let ends: Result<Vec<u32>, _> =
                    parts.iter().map(|part| self.add_nested(automaton, from, part)).collect();
                automaton.join(&ends?, self.room)
            }
            Right::Repeat(inner, least, Some(most)) => {
                let (inner, mut end, mut ends) = (self.whole(inner)?, from, Vec::new());
                for copies in 0..*most {
                    ends.extend((copies >= *least).then_some(end));
                    end = automaton.embed(end, &inner, self.room)?;
                }
                ends.extend((most >= least).then_some(end));
                automaton.join(&ends, self.room)
            }
            Right::Repeat(inner, least, None) => {
                let pass = self.covering(inner)?;
                let end = (0..*least).try_fold(from, |from, _| automaton.embed(from, &pass, self.room))?;
                self.add_loop(automaton, end, &pass)
            }
            _ => {
                let product = lfg_runtime::deep(|| self.product(right))?;
                automaton.embed(from, &product, self.room)
            }
        }
    }

    fn add_nested(
        &mut self,
        automaton: &mut Automaton,
        from: u32,
        right: &'g Right,
    ) -> Result<u32, TooLarge> {
        lfg_runtime::deep(|| self.add(automaton, from, right))
    }

    fn add_loop(&mut self, automaton: &mut Automaton, from: u32, pass: &Automaton) -> Result<u32, TooLarge> {
        let top = automaton.join(&[from], self.room)?;
        let end = automaton.embed(top, pass, self.room)?;
        automaton[end].jumps.push(top);
        automaton.join(&[top], self.room)
    }

    /// The deterministic automaton of the right side alone.
    fn whole(&mut self, right: &'g Right) -> Result<Automaton, TooLarge> {
        let mut automaton = Automaton::new();
        let end = self.add_nested(&mut automaton, 0, right)?;
        automaton[end].accepts.push(0);
        automaton.determinise(self.room)
    }

    /// Those of its strings that cover a word.
    fn covering(&mut self, right: &'g Right) -> Result<Automaton, TooLarge> {
        let inner = self.whole(right)?;
        if !self.nullable.right(right) {
            return Ok(inner);
        }
        Automaton::explore((0, false), self.room, |&(state, covered), arcs| {
            for &arc in &inner[state].arcs {
                let symbol = self.labels.symbol(&arc);
                if covered || symbol == Symbol::Empty || !self.nullable.symbol(symbol) {
                    arcs.push((arc, (arc.target, covered || symbol != Symbol::Empty)));
                } else {
                    let cases = [false, true].into_iter().filter(|&covers| arc.covers != Some(!covers));
                    arcs.extend(
                        cases.map(|covers| (Arc { covers: Some(covers), ..arc }, (arc.target, covers))),
                    );
                }
            }
            covered && !inner[state].accepts.is_empty()
        })
    }

    fn product(&mut self, right: &'g Right) -> Result<Automaton, TooLarge> {
        let mut product = match right {
            Right::Shuffle(parts) => {
                let mut all = Automaton::new();
                all[0].accepts.push(0);
                parts.iter().try_fold(all, |all, part| self.shuffle(&all, part))?
            }
            Right::Ignore(main, ignored) => self.ignore(main, ignored)?,
            Right::Intersection(one, other) => self.intersect(one, other)?,
            Right::Difference(one, other) => self.subtract(one, other)?,
            _ => self.whole(right)?,
        };
        product.trim();
        Ok(product)
    }

    fn shuffle(&mut self, one: &Automaton, other: &'g Right) -> Result<Automaton, TooLarge> {
        let other = self.whole(other)?;
        Automaton::explore((0, 0), self.room, |&(left, right), arcs| {
            arcs.extend(one[left].arcs.iter().map(|&arc| (arc, (arc.target, right))));
            arcs.extend(other[right].arcs.iter().map(|&arc| (arc, (left, arc.target))));
            !one[left].accepts.is_empty() && !other[right].accepts.is_empty()
        })
    }

    fn ignore(&mut self, main: &'g Right, ignored: &'g Right) -> Result<Automaton, TooLarge> {
        let (main, ignored) = (self.whole(main)?, self.covering(ignored)?);
        Automaton::explore((0, 0), self.room, |&(outer, inner), arcs| {
            let is_between = inner == 0 || !ignored[inner].accepts.is_empty();
            arcs.extend(ignored[inner].arcs.iter().map(|&arc| (arc, (outer, arc.target))));
            if is_between {
                arcs.extend(main[outer].arcs.iter().map(|&arc| (arc, (arc.target, 0))));
                arcs.extend(ignored[0].arcs.iter().map(|&arc| (arc, (outer, arc.target))));
            }
            is_between && !main[outer].accepts.is_empty()
        })
    }

    /// Both operands. In the second, `?` need only stand for the daughters of the first.
    fn operands(&mut self, one: &'g Right, other: &'g Right) -> Result<[Automaton; 2], TooLarge> {
        let one = self.whole(one)?;
        let mut symbols: Vec<Symbol> = Vec::new();
        let mut seen = rustc_hash::FxHashSet::from_iter([Symbol::Empty]);
        let used = one.states.iter().flat_map(|state| &state.arcs).map(|arc| self.labels.symbol(arc));
        symbols.extend(used.filter(|&symbol| seen.insert(symbol)));
        let outer = std::mem::replace(&mut self.alphabet, Cow::Owned(symbols));
        let other = self.whole(other);
        self.alphabet = outer;
        Ok([one, other?])
    }

    /// An `e` is no daughter to match, so each side takes its own.
    fn intersect(&mut self, one: &'g Right, other: &'g Right) -> Result<Automaton, TooLarge> {
        let [one, other] = self.operands(one, other)?;
        Automaton::explore((0, 0), self.room, |&(left, right), arcs| {
            let is_empty = |arc: &&Arc| self.labels.symbol(arc) == Symbol::Empty;
            arcs.extend(one[left].arcs.iter().filter(is_empty).map(|&arc| (arc, (arc.target, right))));
            arcs.extend(other[right].arcs.iter().filter(is_empty).map(|&arc| (arc, (left, arc.target))));
            for (first, second) in
                one[left].arcs.iter().flat_map(|a| other[right].arcs.iter().map(move |b| (a, b)))
            {
                let (symbol, covers) = (self.labels.symbol(first), first.covers.or(second.covers));
                if symbol != Symbol::Empty
                    && symbol == self.labels.symbol(second)
                    && second.covers.or(covers) == covers
                {
                    arcs.push((
                        Arc { covers, ..self.labels.conjoin(first, second) },
                        (first.target, second.target),
                    ));
                }
            }
            !one[left].accepts.is_empty() && !other[right].accepts.is_empty()
        })
    }

    fn subtract(&mut self, one: &'g Right, other: &'g Right) -> Result<Automaton, TooLarge> {
        let [one, other] = self.operands(one, other)?;
        let labels = &*self.labels;
        let after = |states: &[u32], symbol: Symbol| {
            let arcs = states.iter().flat_map(|&state| &other[state].arcs);
            arcs.filter(|arc| labels.symbol(arc) == symbol).map(|arc| arc.target).collect::<Vec<u32>>()
        };
        let closed = |mut states: Vec<u32>| loop {
            let before = states.clone();
            states.extend(after(&before, Symbol::Empty));
            states.sort_unstable();
            states.dedup();
            if states == before {
                return states;
            }
        };
        Automaton::explore((0, closed(vec![0])), self.room, |(left, excluded), arcs| {
            arcs.extend(one[*left].arcs.iter().map(|&arc| match labels.symbol(&arc) {
                Symbol::Empty => (arc, (arc.target, excluded.clone())),
                symbol => (arc, (arc.target, closed(after(excluded, symbol)))),
            }));
            !one[*left].accepts.is_empty() && excluded.iter().all(|&state| other[state].accepts.is_empty())
        })
    }
}
