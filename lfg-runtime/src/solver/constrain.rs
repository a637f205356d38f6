//! Makes constraints of tests, and keeps those that are still open.

use super::formula::{Cell, Constraint, Hop, Hops, Kind, Term, close_group, formulas, split_captured};
use super::state::{Outcome, Purpose, Solver};
use super::store::Value;
use super::task::Task;
use super::trace::Flaw;
use crate::program::{Base, BlockId, Condition, Designator, Program, RouteStep, Test, Way, attribute};

/// What the bases of a test stand for.
struct Scope<'a> {
    /// The values that the constraint captures.
    values: &'a [Value],
    /// In a schema, the designators of those values.
    operands: &'a [Designator],
    /// In an off-path constraint: `<-`, `->`, and which of the values the route captures.
    off_path: (Term, Term, Hops),
    /// If `<-` is a set, it is the members that have the step's attribute.
    is_spread: bool,
}

impl Solver {
    /// Whether constraints need testing.
    #[inline]
    pub(crate) fn checks(&self) -> bool {
        self.purpose != Purpose::BuildUnchecked
    }

    /// Adds the block's condition with this index, and fails at once if it is already false.
    #[inline]
    pub fn require(&mut self, block: BlockId, index: usize, operands: &[Value]) -> Outcome {
        if self.checks() { self.require_now(block, index, operands) } else { Ok(()) }
    }

    fn require_now(&mut self, block: BlockId, index: usize, operands: &[Value]) -> Outcome {
        let program = self.program.clone();
        self.constrain(&program, &program.block(block).conditions[index], operands)
    }

    pub(super) fn constrain(
        &mut self,
        program: &Program,
        condition: &Condition,
        values: &[Value],
    ) -> Outcome {
        for &name in &condition.names {
            let name = self.anchor(values[name as usize]);
            self.wait(Task::Name { name, operands: values.to_vec() });
        }
        let mut cells = std::mem::take(&mut self.scratch.cells);
        cells.clear();
        let scope = Scope {
            values,
            operands: &condition.operands,
            off_path: (Term::NONE, Term::NONE, Hops::NONE),
            is_spread: false,
        };
        self.instantiate(program, &condition.test, true, &scope, &mut cells);
        let outcome = self.demand(if condition.has_captures { values } else { &[] }, &cells, false);
        self.scratch.cells = cells;
        outcome
    }

    /// Writes the off-path constraint of a step, if it has one, or its negation.
    pub(super) fn write_off_path(
        &mut self,
        step: &RouteStep,
        truth: bool,
        (from, to, captures): (Term, Term, Hops),
        values: &[Value],
        cells: &mut Vec<Cell>,
    ) {
        if let Some(test) = &step.off_path {
            let off_path =
                if matches!(step.way, Way::Outward(_)) { (to, from, captures) } else { (from, to, captures) };
            let is_spread = self.program.devices.sets
                && matches!(step.way, Way::Attribute(one) if !self.program.is(one, attribute::NONDISTRIBUTIVE));
            self.instantiate(
                &self.program.clone(),
                test,
                truth,
                &Scope { values, operands: &[], off_path, is_spread },
                cells,
            );
        }
    }

    fn instantiate(
        &mut self,
        program: &Program,
        test: &Test,
        truth: bool,
        scope: &Scope,
        cells: &mut Vec<Cell>,
    ) {
        match test {
            Test::Literal(asserted, predicate, left, right) => {
                let left = self.term(program, left, scope);
                let right = right.as_ref().map_or(Term::NONE, |right| self.term(program, right, scope));
                cells.push(Cell::literal(*asserted == truth, *predicate, left, right));
            }
            Test::All(parts) | Test::Any(parts) => {
                let head = cells.len();
                cells.push(Cell::group(Kind::All(0)));
                for part in parts {
                    match part {
                        Test::Literal(..) => self.instantiate(program, part, truth, scope, cells),
                        _ => crate::deep(|| self.instantiate(program, part, truth, scope, cells)),
                    }
                }
                close_group(
                    cells,
                    head,
                    if matches!(test, Test::All(_)) == truth { Kind::All } else { Kind::Any },
                );
            }
        }
    }

    fn term(&mut self, program: &Program, designator: &Designator, scope: &Scope) -> Term {
        let start = match &designator.base {
            Base::Atom(symbol) => Term::new(Value::atom(*symbol)),
            Base::Source => {
                // A distributive attribute goes to the members by itself.
                let first = program.path(designator.path).first();
                match scope.is_spread
                    && first.is_none_or(|&first| program.is(first, attribute::NONDISTRIBUTIVE))
                {
                    true => self.hops.extended(scope.off_path.0, Hop::Conjunct),
                    false => scope.off_path.0,
                }
            }
            Base::Target => scope.off_path.1,
            Base::Named(holder, name) => {
                let holder = crate::deep(|| self.term(program, holder, scope));
                self.hops.extended(holder, Hop::Named(self.slot(&name.base, name.path, scope)))
            }
            Base::Route(from, route) => {
                let from = crate::deep(|| self.term(program, from, scope));
                let captures =
                    program.routes[*route as usize].captures.iter().rfold(Hops::NONE, |rest, capture| {
                        self.hops.prepend(Hop::Named(self.slot(&capture.base, capture.path, scope)), rest)
                    });
                self.hops.extended(from, Hop::Route { route: *route, state: 0, captures })
            }
            base => Term::new(scope.values[self.slot(base, 0, scope) as usize]),
        };
        let path = self.hops.of_path(program, designator.path);
        Term { hops: self.hops.join(start.hops, path), ..start }
    }

    /// The index of a designator's value in the scope.
    #[inline]
    fn slot(&self, base: &Base, path: u32, scope: &Scope) -> u32 {
        let slot = match *base {
            Base::Captured(index) => match self.hops.iter(scope.off_path.2).nth(index as usize) {
                Some(Hop::Named(slot)) => Some(slot as usize),
                _ => None,
            },
            _ if scope.operands.len() == 1 => Some(0),
            _ => scope.operands.iter().position(|operand| operand.path == path && operand.base == *base),
        };
        slot.expect("lowering lists every operand and capture") as u32
    }

    /// Adds a constraint for each formula, and fails at once if one is already false.
    pub(super) fn demand(&mut self, captured: &[Value], cells: &[Cell], assumed: bool) -> Outcome {
        formulas(cells).try_for_each(|formula| self.keep_open(captured, formula, assumed, false))
    }

    /// Tries all constraints again, with what is not visible taken as final.
    pub(super) fn check_constraints(&mut self) -> Outcome {
        let old = std::mem::replace(&mut self.constraints, std::mem::take(&mut self.scratch.constraints));
        self.constraints.clear();
        let outcome = old.list.iter().try_for_each(|constraint| {
            let (captured, formula) = split_captured(old.cells_of(constraint));
            self.event = constraint.event;
            self.keep_open(&captured, formula, constraint.assumed, true)
        });
        self.scratch.constraints = old;
        while let Some((node, guard, context)) = self.sealing.guards.pop() {
            self.guard(node, guard, context);
        }
        outcome
    }

    /// Decides a formula as far as can be, and keeps the rest. Conjuncts are kept apart, so that equal
    /// ones become one.
    fn keep_open(&mut self, captured: &[Value], formula: &[Cell], assumed: bool, is_final: bool) -> Outcome {
        let mut cells = std::mem::take(&mut self.constraints.cells);
        let start = cells.len();
        let verdict = self.decide(captured, formula, is_final, &mut cells);
        self.constraints.cells = cells;
        match verdict? {
            (Some(true), _) => {}
            (Some(false), guessed) if assumed || guessed => self.doubt(Flaw::Unmet),
            (Some(false), _) => self.fault(Flaw::Unmet)?,
            (None, guessed) => self.keep(captured, start, assumed || guessed),
        }
        Ok(())
    }

    /// Makes constraints of the cells from `start` on.
    fn keep(&mut self, captured: &[Value], mut start: usize, assumed: bool) {
        let (end, event) = (self.constraints.cells.len(), self.event);
        while start < end {
            let first = self.constraints.cells[start];
            if matches!(first.kind, Kind::All(_)) {
                start += 1;
                continue;
            }
            let mut range = start..start + first.extent();
            start = range.end;
            let mentions = |term: &Term| self.hops.iter(term.hops).any(|hop| hop.attribute().is_none());
            if !captured.is_empty()
                && self.constraints.cells[range.clone()].iter().flat_map(|cell| &cell.terms).any(mentions)
            {
                let moved = self.constraints.cells.len();
                for &value in captured {
                    let value = self.store.find(value);
                    self.constraints
                        .cells
                        .push(Cell::captured(self.store.symbol(value).map_or(value, Value::atom)));
                }
                self.constraints.cells.extend_from_within(range);
                range = moved..self.constraints.cells.len();
            }
            self.constraints.list.push(Constraint {
                start: range.start as u32,
                end: range.end as u32,
                assumed,
                event,
            });
        }
    }
}
