//! Constraints, tested on the input. What cannot be told there is let through, for the parser to judge.

use super::claims::{Claim, Slot};
use super::input::Val;
use super::outside::{Fail, Try};
use super::paths::{Found, Paths};
use crate::program::{Base, Designator, Local, Predicate, Route, Symbol, Test, Way};

/// What the variables of an annotation stand for.
#[derive(Clone, Debug)]
pub(super) struct Bindings {
    pub up: Val,
    pub down: Option<Val>,
    pub stem: Option<Val>,
    pub locals: Vec<(Local, Val)>,
}

impl Bindings {
    /// The value of a variable or a constant. `None` for one that is not bound, and for any other base.
    #[inline]
    pub fn get(&self, base: &Base) -> Option<Val> {
        match *base {
            Base::Up => Some(self.up),
            Base::Down => self.down,
            Base::Stem => self.stem,
            Base::Atom(symbol) | Base::Instance(symbol) => Some(Val::Atom(symbol)),
            Base::Local(name) => self.locals.iter().find(|local| local.0 == name).map(|local| local.1),
            _ => None,
        }
    }
}

/// Where a designator leads.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Value(Val),
    Slot(Slot),
    Missing,
    Unknown,
}

/// What `<-`, `->` and the captured designators stand for in an off-path constraint.
#[derive(Clone, Copy)]
pub(super) struct OffPath<'a> {
    pub source: End,
    pub target: End,
    pub captured: &'a [End],
}

impl<'a> OffPath<'a> {
    /// `<-` is the holder and `->` the value, whichever way the step is taken.
    pub fn along(way: Way, from: End, to: End, captured: &'a [End]) -> Self {
        let (source, target) = if matches!(way, Way::Outward(_)) { (to, from) } else { (from, to) };
        OffPath { source, target, captured }
    }
}

impl Paths<'_> {
    /// What a step leaves from. On a set that is each member in turn, which is left to the parser.
    pub fn bearer(&mut self, value: Val, way: Way) -> End {
        match way {
            Way::Attribute(attribute) if matches!(self.lookup(value, attribute), Found::Spread(_)) => {
                End::Unknown
            }
            _ => End::Value(value),
        }
    }
}

pub(super) struct Tester<'p, 'a> {
    pub paths: &'p mut Paths<'a>,
    pub bindings: &'p Bindings,
    /// The literal is in a disjunction. That holds of each member of a set, so the literal need only hold of one.
    pub is_disjunct: bool,
    /// How many sets and uncertain paths the designator in hand has branched at.
    pub branches: u32,
    /// The other side has branched. The solver decides in which order the two count.
    pub is_second: bool,
}

type Then<'t, 'p, 'a> = &'t mut dyn FnMut(&mut Tester<'p, 'a>, End) -> Try<bool>;

/// The most work for one run. The constraints past it are let through.
const MOST_WORK: usize = 1 << 20;

impl<'p, 'a> Tester<'p, 'a> {
    /// Whether the test may have this truth value.
    pub fn may_be(&mut self, wanted: bool, test: &Test, scope: Option<OffPath>) -> Try<bool> {
        let (tests, is_conjunction) = match test {
            Test::All(tests) => (tests, wanted),
            Test::Any(tests) => (tests, !wanted),
            Test::Literal(truth, predicate, left, right) => {
                let before = (std::mem::take(&mut self.branches), std::mem::take(&mut self.is_second));
                let holds = self.literal(*truth == wanted, *predicate, left, right.as_ref(), scope);
                (self.branches, self.is_second) = before;
                return holds;
            }
        };
        let outer = self.is_disjunct;
        for test in tests {
            self.is_disjunct = outer || !is_conjunction && tests.len() > 1;
            let holds = crate::deep(|| self.may_be(wanted, test, scope))?;
            self.is_disjunct = outer;
            if holds != is_conjunction {
                return Ok(holds);
            }
        }
        Ok(is_conjunction)
    }

    fn literal(
        &mut self,
        truth: bool,
        predicate: Predicate,
        left: &Designator,
        right: Option<&Designator>,
        scope: Option<OffPath>,
    ) -> Try<bool> {
        let is_route = |side: &Designator| matches!(side.base, Base::Route(..));
        if predicate == Predicate::WeaklyEqual && (is_route(left) || right.is_some_and(is_route)) {
            return Ok(true);
        }
        self.walk(left, truth, scope, &mut |tester, left| {
            let Some(right) = right else { return tester.exists(truth, left) };
            tester.is_second = tester.branches > 0;
            let holds = tester.walk(right, truth, scope, &mut |tester, right| {
                tester.compare(truth, predicate, left, right)
            });
            tester.is_second = false;
            holds
        })
    }

    /// An end that is a value is defined, and one that is a slot is open.
    fn settle(&self, end: End) -> End {
        match end {
            End::Slot(slot) => self.paths.settled(slot).map_or(end, |value| self.settle(End::Value(value))),
            End::Value(value) if value != self.paths.store.find(value) => {
                self.settle(End::Value(self.paths.store.find(value)))
            }
            End::Value(Val::Empty) => End::Missing,
            End::Value(Val::Node(node)) if !self.paths.input.node(node).is_defined => {
                if self.paths.adds_nothing() { End::Missing } else { End::Unknown }
            }
            End::Value(Val::Node(_) | Val::Atom(_)) | End::Missing => end,
            End::Value(_) | End::Unknown => End::Unknown,
        }
    }

    fn exists(&mut self, truth: bool, end: End) -> Try<bool> {
        match self.settle(end) {
            End::Value(_) => Ok(truth),
            End::Missing => Ok(!truth),
            End::Unknown => Ok(true),
            End::Slot(slot) => self.assume(slot, if truth { Claim::WantsAny } else { Claim::RefusesAny }),
        }
    }

    /// Makes the claim in one run, and leaves the constraint to its other parts in the next.
    fn assume(&mut self, slot: Slot, claim: Claim) -> Try<bool> {
        if self.paths.choose(2)? == 1 {
            return Ok(false);
        }
        self.paths.claim(slot, claim).map(|()| true)
    }

    fn compare(&mut self, truth: bool, predicate: Predicate, left: End, right: End) -> Try<bool> {
        let is_weak = predicate == Predicate::WeaklyEqual;
        match (self.settle(left), self.settle(right)) {
            (End::Missing, _) | (_, End::Missing) => Ok(is_weak == truth),
            _ if predicate == Predicate::Precedes => Ok(true),
            (End::Value(left), End::Value(right)) => Ok((left == right) == truth),
            (End::Slot(slot), End::Value(value @ Val::Atom(_)))
            | (End::Value(value @ Val::Atom(_)), End::Slot(slot)) => {
                let claim = if truth { Claim::Wants(value) } else { Claim::Refuses(value) };
                Ok(self.assume(slot, claim)? || truth && is_weak && self.assume(slot, Claim::RefusesAny)?)
            }
            _ => Ok(true),
        }
    }

    /// Whether `then` holds where the designator leads: in each member of a set, and on some uncertain
    /// path, or on all if the literal is negative.
    fn walk(
        &mut self,
        designator: &Designator,
        truth: bool,
        scope: Option<OffPath>,
        then: Then<'_, 'p, 'a>,
    ) -> Try<bool> {
        let program = self.paths.program;
        let path = program.path(designator.path);
        let start = match (&designator.base, scope) {
            (Base::Source, Some(scope)) => scope.source,
            (Base::Target, Some(scope)) => scope.target,
            (Base::Captured(index), Some(scope)) => scope.captured[*index as usize],
            (Base::Named(holder, name), _) => {
                return self.walk(name, truth, scope, &mut |tester, name| match tester.settle(name) {
                    End::Value(Val::Atom(name)) => crate::deep(|| {
                        tester.walk(holder, truth, scope, &mut |tester, holder| {
                            tester.steps(holder, &[&[name], path].concat(), then)
                        })
                    }),
                    End::Value(_) | End::Missing => Err(Fail),
                    _ => Ok(true),
                });
            }
            (Base::Route(from, route), _) => {
                let route = &program.routes[*route as usize];
                let captured: Vec<End> =
                    route.captures.iter().map(|capture| self.start(&capture.base, scope)).collect();
                let mut search = Search { route, truth, captured: &captured, visited: Vec::new() };
                return crate::deep(|| {
                    self.walk(from, truth, scope, &mut |tester, from| {
                        tester.branch(&mut |tester| {
                            search.from(tester, 0, from, &mut |tester, end| tester.steps(end, path, then))
                        })
                    })
                });
            }
            (base, _) => self.start(base, None),
        };
        self.steps(start, path, then)
    }

    fn start(&self, base: &Base, scope: Option<OffPath>) -> End {
        match (base, scope) {
            (Base::Source, Some(scope)) => scope.source,
            (Base::Target, Some(scope)) => scope.target,
            (Base::Captured(index), Some(scope)) => scope.captured[*index as usize],
            _ => self.bindings.get(base).map_or(End::Unknown, End::Value),
        }
    }

    fn branch(&mut self, branches: &mut dyn FnMut(&mut Self) -> Try<bool>) -> Try<bool> {
        if self.is_second || self.paths.work > MOST_WORK {
            return Ok(true);
        }
        self.branches += 1;
        let holds = crate::deep(|| branches(self));
        self.branches -= 1;
        holds
    }

    /// The value that further steps start from.
    fn enter(&mut self, end: End) -> End {
        let slot = match end {
            End::Slot(slot) => slot,
            End::Value(value) => return End::Value(self.paths.store.find(value)),
            _ => return end,
        };
        match self.paths.settled(slot) {
            Some(value) => End::Value(value),
            None if self.paths.aliases(slot, self.paths.program.devices.gaps).is_empty() => {
                End::Value(self.paths.added_value(slot))
            }
            None => End::Unknown,
        }
    }

    fn steps(&mut self, mut at: End, path: &[Symbol], then: Then<'_, 'p, 'a>) -> Try<bool> {
        for (index, &attribute) in path.iter().enumerate() {
            at = self.enter(at);
            let End::Value(holder) = at else { break };
            at = match self.paths.lookup(holder, attribute) {
                Found::Edge(edge) => End::Value(self.paths.input.edge(edge).value),
                Found::Value(value) => End::Value(value),
                Found::Slot(slot) => End::Slot(slot),
                Found::Unknown(_) | Found::Open(..) => End::Unknown,
                Found::Missing => End::Missing,
                Found::Spread(holders) => {
                    return self.branch(&mut |tester| {
                        let one_will_do = tester.is_disjunct;
                        for &holder in &holders {
                            if tester.steps(End::Value(holder), &path[index..], then)? == one_will_do {
                                return Ok(one_will_do);
                            }
                        }
                        Ok(!one_will_do || holders.is_empty())
                    });
                }
            };
        }
        then(self, at)
    }
}

/// A search along an uncertain path.
struct Search<'s> {
    route: &'s Route,
    truth: bool,
    captured: &'s [End],
    visited: Vec<(u32, Val)>,
}

impl Search<'_> {
    fn from<'p, 'a>(
        &mut self,
        tester: &mut Tester<'p, 'a>,
        state: u32,
        at: End,
        then: Then<'_, 'p, 'a>,
    ) -> Try<bool> {
        let (route, truth) = (self.route, self.truth);
        let node = match tester.enter(at) {
            End::Missing => return Ok(!truth),
            End::Value(node) if tester.paths.work <= MOST_WORK => node,
            _ => return Ok(true),
        };
        tester.paths.work += 1 + self.visited.len() / 4;
        if self.visited.contains(&(state, node)) {
            return Ok(!truth);
        } else if route.states[state as usize].accepts && then(tester, at)? == truth {
            return Ok(truth);
        }
        self.visited.push((state, node));
        let mut holds = !truth;
        for step in &route.states[state as usize].steps {
            let mut onward = |tester: &mut Tester<'p, 'a>, target| {
                let scope =
                    OffPath::along(step.way, tester.paths.bearer(node, step.way), target, self.captured);
                let guard = step.off_path.as_ref().map(|test| tester.may_be(truth, test, Some(scope)));
                if guard.transpose()? == Some(!truth) {
                    return Ok(!truth);
                }
                crate::deep(|| self.from(tester, step.target, target, then))
            };
            let targets = match step.way {
                Way::Attribute(attribute) => {
                    holds = tester.steps(End::Value(node), &[attribute], &mut onward)?;
                    Some(Vec::new())
                }
                Way::Outward(attribute) if truth && tester.paths.may_be_held_unseen(node, attribute) => None,
                // An atom is held by the attribute of every structure that has it, or by none, as the solver sees fit.
                Way::Outward(_) if !matches!(node, Val::Node(_)) => Some(Vec::new()),
                Way::Outward(attribute) => Some(tester.paths.holders(node, attribute)),
                Way::Member | Way::NewMember => {
                    tester.paths.members(node).filter(|_| !matches!(node, Val::Each(_)))
                }
            };
            holds |= targets.is_none() && truth;
            for target in targets.into_iter().flatten() {
                if holds != truth {
                    holds = onward(tester, End::Value(target))?;
                }
            }
            if holds == truth {
                break;
            }
        }
        self.visited.pop();
        Ok(holds)
    }
}
