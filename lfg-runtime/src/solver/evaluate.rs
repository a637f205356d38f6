//! Decides constraints as early as they can be decided.
//!
//! A constraint is true, false or still open. What an open one says of final structures is worked out
//! and dropped, so that it mentions only those that go into the summary.

use super::formula::{Cell, Claim, Hop, Hops, Kind, Term, close_group, formulas, split_captured};
use super::state::{Outcome, Solver};
use super::store::{EdgeFlags, Few, Flags, Value};
use super::visibility::{Aspect, Reason};
use crate::Shortcuts;
use crate::program::{MEMBER, Predicate, Symbol, Way, attribute};

/// What may be taken never to change.
#[derive(Clone, Copy, PartialEq)]
enum Finality {
    Nothing,
    /// All that is not visible, and the attributes that a visible node's context does not show.
    Hidden,
    /// Only the latter, with the second value in place of the first.
    Supposing(Value, Value),
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Decided(bool),
    /// What is left of the formula has been written.
    Open,
    /// The formula as a whole must hold of each member of this set.
    Split(Value),
}

/// Where a term leads.
#[derive(Clone, Copy, PartialEq)]
enum End {
    Defined(Value),
    Undefined,
    NotYet,
    /// To a set that distributes the next attribute.
    Set(Value),
    /// To the start of these hops, of which the first is an uncertain path.
    Route(Term),
}

struct Evaluation<'a> {
    solver: &'a mut Solver,
    captured: &'a [Value],
    rest: &'a mut Vec<Cell>,
    finality: Finality,
    /// The member that stands for each set; `None` for one to come.
    bindings: Few<(Value, Option<Value>)>,
    /// Outside all disjunctions, each conjunct can go through the members of a set on its own.
    disjunctions: u32,
    /// The places on uncertain paths that are being unfolded, with the side of the literal.
    unfolding: Few<(Term, usize)>,
    /// Finality has decided something.
    guessed: bool,
}

impl Solver {
    /// The truth of a formula, and whether it rests on a guess. If it is open, what is left goes to `rest`.
    pub(super) fn decide(
        &mut self,
        captured: &[Value],
        formula: &[Cell],
        is_final: bool,
        rest: &mut Vec<Cell>,
    ) -> Outcome<(Option<bool>, bool)> {
        Evaluation::run(
            self,
            captured,
            formula,
            if is_final { Finality::Hidden } else { Finality::Nothing },
            rest,
        )
    }

    /// Whether some constraint on `unknown` is expected to fail if that turns out to be `value`.
    pub(super) fn would_fail(&mut self, unknown: Value, value: Value) -> Outcome<bool> {
        let (constraints, breaches) = (std::mem::take(&mut self.constraints), self.breaches.len());
        let mut verdict = Ok(false);
        for constraint in &constraints.list {
            let (captured, formula) = split_captured(constraints.cells_of(constraint));
            if formula.iter().flat_map(|cell| &cell.terms).any(|term| self.store.find(term.start) == unknown)
            {
                let supposing = Finality::Supposing(unknown, value);
                verdict = Evaluation::run(self, &captured, formula, supposing, &mut Vec::new())
                    .map(|v| v.0 == Some(false));
                if !matches!(verdict, Ok(false)) {
                    break;
                }
            }
        }
        // What was out of sight only left the question open.
        self.breaches.truncate(breaches);
        self.constraints = constraints;
        self.spend(self.constraints.list.len() / 4).and(verdict)
    }

    /// The members of a node, or the structures that hold it.
    pub(super) fn neighbours(&mut self, node: Value, way: Way) -> Few<Value> {
        let Way::Outward(attribute) = way else {
            self.breach(node, Flags::SEALED_MEMBERS | Flags::MERGED_MEMBERS);
            self.budget.work += u64::from(self.store[node].len);
            return self.store.members(node);
        };
        if self.store.has(node, Flags::SEALED_HOLDERS) {
            let context = self.visibility.of_value(attribute);
            if !self.visibility.shows_aspect(context, Aspect::HOLDERS) {
                self.breaches.push(Reason::Aspect(context, Aspect::HOLDERS));
            }
        }
        self.budget.work += self.store.nodes.len() as u64 / 8;
        let mut holders = self.store.holders(attribute, node);
        // A set only passes a distributive attribute on to its members.
        holders.retain(|&holder| {
            !self.store.is_pattern(holder) && (attribute == MEMBER || !self.distributes(holder, attribute))
        });
        for index in 0..if holders.is_empty() { 0 } else { self.store.sets.len() } {
            let set = self.store.find(self.store.sets[index]);
            if self.store.has(set, Flags::MERGED_MEMBERS) {
                // A holder inside a merged member may stand for several. The member just added cannot be one.
                let mut members = self.store.members(set);
                members.retain(|&mut member| self.store.has(member, Flags::STANDS_IN));
                if self.store.leads_to(&members, |_, inner| holders.contains(&inner)) {
                    self.breach(set, Flags::MERGED_MEMBERS);
                }
            }
        }
        holders.into()
    }

    /// The literal that a holder must meet, since it may yet turn into a set or a pattern.
    pub(super) fn holding(&self, truth: bool, way: Way, holder: Value) -> Option<Cell> {
        let Way::Outward(attribute) = way else { return None };
        let is_kept = attribute == MEMBER || self.program.is(attribute, attribute::NONDISTRIBUTIVE);
        let kind = Kind::Literal(truth, if is_kept { Claim::Holds } else { Claim::HoldsAlone });
        self.program.devices.sets.then_some(Cell { kind, terms: [Term::new(holder), Term::NONE] })
    }
}

impl Evaluation<'_> {
    fn run(
        solver: &mut Solver,
        captured: &[Value],
        formula: &[Cell],
        finality: Finality,
        rest: &mut Vec<Cell>,
    ) -> Outcome<(Option<bool>, bool)> {
        let (bindings, unfolding) = (Few::new(), Few::new());
        let mut evaluation = Evaluation {
            solver,
            captured,
            rest,
            finality,
            bindings,
            disjunctions: 0,
            unfolding,
            guessed: false,
        };
        let truth = match evaluation.scope(formula)? {
            Verdict::Decided(truth) => Some(truth),
            _ => None,
        };
        Ok((truth, evaluation.guessed))
    }

    /// Whether nothing can change the node any more, short of breaching a guard.
    #[inline]
    fn is_final(&self, node: Value) -> bool {
        self.finality == Finality::Hidden && !self.solver.sealing.is_visible(node)
    }

    /// Decides a formula for each member of the sets that it goes through.
    #[inline]
    fn scope(&mut self, formula: &[Cell]) -> Outcome<Verdict> {
        match self.formula(formula)? {
            Verdict::Split(set) => crate::deep(|| self.split(formula, set)),
            verdict => Ok(verdict),
        }
    }

    fn split(&mut self, formula: &[Cell], set: Value) -> Outcome<Verdict> {
        self.solver.breach(set, Flags::SEALED_MEMBERS);
        let mut members = self.solver.store.members(set);
        members.retain(|&mut member| member != set && self.bindings.iter().all(|bound| bound.0 != member));
        let (start, is_final) = (self.rest.len(), self.is_final(set));
        let with = |this: &mut Self, member: Option<Value>| {
            this.bindings.push((set, member));
            let verdict = this.scope(formula);
            this.bindings.pop();
            verdict
        };
        let verdict = self.group(false, members, |this, member| with(this, Some(member)))?;
        self.guessed |= is_final && verdict != Verdict::Decided(false);
        if verdict == Verdict::Decided(false)
            || is_final && !self.solver.store.has(set, Flags::SEALED_MEMBERS)
        {
            return Ok(verdict);
        }
        self.rest.truncate(start);
        with(self, None)
    }

    /// Decides a conjunction or disjunction, which a part with the `decisive` truth value settles.
    #[inline]
    fn group<T>(
        &mut self,
        decisive: bool,
        parts: impl IntoIterator<Item = T>,
        mut decide: impl FnMut(&mut Self, T) -> Outcome<Verdict>,
    ) -> Outcome<Verdict> {
        let (head, mut open, mut split) = (self.rest.len(), 0, None);
        self.rest.push(Cell::group(Kind::All(0)));
        for part in parts {
            match decide(self, part)? {
                Verdict::Decided(truth) if truth == decisive => {
                    self.rest.truncate(head);
                    return Ok(Verdict::Decided(decisive));
                }
                Verdict::Decided(_) => {}
                Verdict::Open => open += 1,
                verdict => split = split.or(Some(verdict)),
            }
        }
        if open == 0 || split.is_some() {
            self.rest.truncate(head);
            return Ok(split.unwrap_or(Verdict::Decided(!decisive)));
        } else if open == 1 {
            self.rest.remove(head);
        } else {
            close_group(self.rest, head, if decisive { Kind::Any } else { Kind::All });
        }
        Ok(Verdict::Open)
    }

    #[inline]
    fn formula(&mut self, cells: &[Cell]) -> Outcome<Verdict> {
        self.solver.spend(2)?;
        match cells[0].kind {
            Kind::Literal(truth, Claim::Written(predicate)) => self.literal(cells[0], truth, predicate),
            Kind::Literal(truth, claim) => Ok(self.holder(cells[0], truth, claim)),
            kind => self.parts(matches!(kind, Kind::Any(_)), &cells[1..]),
        }
    }

    fn parts(&mut self, is_disjunction: bool, cells: &[Cell]) -> Outcome<Verdict> {
        self.disjunctions += u32::from(is_disjunction);
        let decide = if self.disjunctions == 0 { Self::scope } else { Self::formula };
        let verdict = self.group(is_disjunction, formulas(cells), |this, part| match part {
            [_] => decide(this, part),
            _ => crate::deep(|| decide(this, part)),
        });
        self.disjunctions -= u32::from(is_disjunction);
        verdict
    }

    fn holder(&mut self, mut cell: Cell, truth: bool, claim: Claim) -> Verdict {
        let node = self.solver.store.find(cell.terms[0].start);
        let (store, is_final) = (&self.solver.store, self.is_final(node));
        if node.is_atom() || claim == Claim::HoldsAlone && store.has(node, Flags::SET) {
            return Verdict::Decided(!truth);
        } else if claim == Claim::Holds && store.has(node, Flags::ANCHORED) {
            return Verdict::Decided(truth);
        } else if is_final {
            self.guessed = true;
            return Verdict::Decided(store.is_pattern(node) != truth);
        }
        cell.terms[0].start = node;
        self.rest.push(cell);
        Verdict::Open
    }

    fn literal(&mut self, mut cell: Cell, truth: bool, predicate: Predicate) -> Outcome<Verdict> {
        let left = self.reach(&mut cell.terms[0]);
        let right = match cell.terms[1] {
            Term { start, hops: Hops::NONE } if start.is_atom() => End::Defined(start),
            _ => self.reach(&mut cell.terms[1]),
        };
        let holds = match [left, right] {
            [End::Undefined, _] | [_, End::Undefined] => Some(predicate == Predicate::WeaklyEqual),
            [End::Defined(left), End::Defined(right)] => {
                match [left, right].map(|value| self.solver.store.is_wild(value)) {
                    [false, false] => self.compare(predicate, left, right),
                    _ => Some(truth),
                }
            }
            [End::Route(one), End::Route(other)]
                if !self.is_final(one.start) && self.is_final(other.start) =>
            {
                return crate::deep(|| self.unfold(cell, truth, 1, other));
            }
            [End::Route(place), _] => return crate::deep(|| self.unfold(cell, truth, 0, place)),
            [_, End::Route(place)] => return crate::deep(|| self.unfold(cell, truth, 1, place)),
            [End::Set(set), _] | [_, End::Set(set)] => return Ok(Verdict::Split(set)),
            _ => None,
        };
        self.rest.extend(holds.is_none().then_some(cell));
        Ok(holds.map_or(Verdict::Open, |holds| Verdict::Decided(holds == truth)))
    }

    /// Follows a term, and moves its start past what cannot change.
    #[inline]
    fn reach(&mut self, term: &mut Term) -> End {
        term.start = self.solver.store.find(term.start);
        let Term { start: mut value, mut hops } = *term;
        if let Finality::Supposing(unknown, supposed) = self.finality
            && value == unknown
        {
            match self.solver.hops.split(hops).and_then(|(hop, _)| hop.attribute()) {
                Some(attribute) if self.solver.store.locate(unknown, attribute).is_err() => value = supposed,
                _ => return End::NotYet,
            }
        }
        loop {
            let store = &self.solver.store;
            let Some((hop, later)) = self.solver.hops.split(hops).filter(|_| !store.is_wild(value)) else {
                if let Some(symbol) = store.symbol(value) {
                    *term = Term::new(Value::atom(symbol));
                }
                return if store.is_defined(value) { End::Defined(value) } else { self.absent(value) };
            };
            let attribute = match hop {
                Hop::Attribute(attribute) | Hop::Looping(attribute) => attribute,
                Hop::Conjunct if store.has(value, Flags::SET) => {
                    match self.member_of(value) {
                        Ok(member) => value = member,
                        Err(end) => return end,
                    }
                    *term = Term { start: value, hops };
                    continue;
                }
                Hop::Conjunct => {
                    // Until it is final, it may turn into a set.
                    if self.solver.breach(value, Flags::SEALED)
                        || !value.is_atom() && self.absent(value) == End::NotYet
                    {
                        return End::NotYet;
                    }
                    *term = Term { start: value, hops: later };
                    hops = later;
                    continue;
                }
                Hop::Route { .. } => return End::Route(Term { start: value, hops }),
                Hop::Named(slot) => {
                    let name = self.solver.store.find(self.captured[slot as usize]);
                    match self.solver.store.symbol(name) {
                        Some(attribute) => attribute,
                        None => return self.absent(name),
                    }
                }
            };
            let solver = &mut *self.solver;
            solver.budget.work += 1;
            if solver.breach(value, Flags::SEALED) {
                return End::NotYet;
            } else if solver.store.symbol(value).is_some() {
                return End::Undefined;
            }
            let edge = solver.store.locate(value, attribute).ok().map(|index| solver.store.edges[index]);
            let next = edge.map(|edge| solver.store.find(edge.value));
            let is_common = || {
                edge.zip(next).is_some_and(|(edge, next)| {
                    solver.store.is_shared(next) && !edge.flags().contains(EdgeFlags::LOOPING)
                })
            };
            if solver.distributes(value, attribute) && !is_common() {
                match self.member_of(value) {
                    Ok(member) => value = member,
                    Err(end) => return end,
                }
                *term = Term { start: value, hops };
                continue;
            }
            let Some(next) = next else { return self.lacking(value, attribute) };
            if self.is_final(value) {
                *term = Term { start: next, hops: later };
            }
            (value, hops) = (next, later);
        }
    }

    /// The member that stands for a set.
    fn member_of(&self, set: Value) -> Result<Value, End> {
        self.bindings.iter().find(|bound| bound.0 == set).ok_or(End::Set(set))?.1.ok_or(End::NotYet)
    }

    fn lacking(&mut self, holder: Value, attribute: Symbol) -> End {
        let (is_final, solver) = (self.is_final(holder), &mut *self.solver);
        let is_projection = solver.program.is(attribute, attribute::PROJECTION);
        if solver.breach_by_reading(holder, attribute, !self.bindings.is_empty()) {
            return End::NotYet;
        } else if solver.store.has(holder, Flags::FORM | Flags::BARRED) && !is_projection {
            return End::Undefined;
        } else if self.finality != Finality::Nothing
            && !is_final
            && let Some(context) =
                solver.narrow_context(holder).filter(|&context| solver.closes(context, attribute))
        {
            match self.finality {
                Finality::Hidden => solver.sealing.guards.push((holder, Flags::CLOSED, context)),
                _ => solver.guard(holder, Flags::CLOSED, context),
            }
            self.guessed = true;
            return End::Undefined;
        }
        self.guessed |= is_final;
        if is_final { End::Undefined } else { End::NotYet }
    }

    fn absent(&mut self, value: Value) -> End {
        if self.solver.store.has(value, Flags::BARRED) {
            return End::Undefined;
        }
        self.guessed |= self.is_final(value);
        if self.is_final(value) { End::Undefined } else { End::NotYet }
    }

    fn compare(&mut self, predicate: Predicate, left: Value, right: Value) -> Option<bool> {
        let is_form = |value: Value| self.solver.store.has(value, Flags::FORM | Flags::HIDES_FORM);
        match predicate {
            Predicate::Exists => Some(true),
            Predicate::Precedes => Some(is_form(left) && is_form(right) && left.index() < right.index()),
            _ if left == right => Some(true),
            _ => match [left, right].map(|value| self.solver.store.symbol(value)) {
                [Some(one), Some(other)] => Some(one == other),
                _ => (!self.may_become_one(left, right)).then_some(false),
            },
        }
    }

    /// Whether it is too early to tell two defined values apart.
    fn may_become_one(&mut self, left: Value, right: Value) -> bool {
        let solver = &mut *self.solver;
        if let Some(sealed) =
            [left, right].into_iter().find(|&value| solver.store.has(value, Flags::HIDES_ATOM))
        {
            return solver.breach(sealed, Flags::SEALED);
        } else if solver.store.symbol(left).or(solver.store.symbol(right)).is_some() {
            return false;
        }
        let (store, pred) = (&mut solver.store, solver.program.known.pred);
        let forms = [left, right].map(|value| {
            let form = if store.has(value, Flags::FORM) { Some(value) } else { store.get(value, pred) };
            form.filter(|&form| store.has(form, Flags::FORM))
        });
        if matches!(forms, [Some(one), Some(other)] if one != other) {
            return false;
        }
        let stay_apart = self.is_final(left) || self.is_final(right);
        self.guessed |= stay_apart;
        !stay_apart
    }

    /// Decides a literal by the ways in which one of its terms can go a step along an uncertain path, or stop.
    fn unfold(&mut self, cell: Cell, truth: bool, side: usize, place: Term) -> Outcome<Verdict> {
        self.solver.spend(4 + self.unfolding.len() / 8)?;
        if self.unfolding.contains(&(place, side)) {
            return Ok(Verdict::Decided(!truth));
        }
        let (node, start) = (place.start, self.rest.len());
        if !self.solver.breach(node, Flags::SEALED) {
            let mut branches = self.solver.scratch.branches.pop().unwrap_or_default();
            let may_grow = self.branches(cell, truth, (side, place), &mut branches);
            self.unfolding.push((place, side));
            let verdict = self.parts(truth, &branches)?;
            branches.clear();
            self.solver.scratch.branches.push(branches);
            self.unfolding.pop();
            let is_open = may_grow
                && matches!(verdict, Verdict::Open | Verdict::Decided(_))
                && verdict != Verdict::Decided(truth);
            let is_final = self.is_final(node) || node.is_atom() || is_open && self.passes(place);
            self.guessed |= may_grow && is_final && verdict != Verdict::Decided(truth);
            if is_final
                || matches!(verdict, Verdict::Split(_))
                || verdict == Verdict::Decided(truth)
                || verdict != Verdict::Open && !may_grow
            {
                return Ok(verdict);
            }
        }
        self.rest.truncate(start);
        self.rest.push(cell);
        Ok(Verdict::Open)
    }

    /// Takes it that a visible structure gets no more holders, so that a path which only climbs need not wait there.
    fn passes(&mut self, place: Term) -> bool {
        let solver = &mut *self.solver;
        let Some((Hop::Route { route, state, .. }, _)) = solver.hops.split(place.hops) else { return false };
        let steps = &solver.program.routes[route as usize].states[state as usize].steps;
        let may_pass = self.finality == Finality::Hidden
            && solver.is_exact()
            && solver.shortcuts.contains(Shortcuts::SKIPPING)
            && steps.iter().all(|step| matches!(step.way, Way::Outward(_)));
        let context = may_pass.then(|| solver.passing_context(place.start)).flatten();
        solver.sealing.guards.extend(context.map(|context| (place.start, Flags::PASSED, context)));
        context.is_some()
    }

    /// Writes the literal's branches, and says whether more may come.
    fn branches(
        &mut self,
        cell: Cell,
        truth: bool,
        (side, place): (usize, Term),
        cells: &mut Vec<Cell>,
    ) -> bool {
        let (solver, node) = (&mut *self.solver, place.start);
        let Some((Hop::Route { route, state, captures }, later)) = solver.hops.split(place.hops) else {
            unreachable!("the place is the start of an uncertain path")
        };
        let program = solver.program.clone();
        let route_states = &program.routes[route as usize].states;
        let state = &route_states[state as usize];
        let from = |term: Term| Cell {
            terms: std::array::from_fn(|at| if at == side { term } else { cell.terms[at] }),
            ..cell
        };
        let mut may_grow = false;
        if state.accepts {
            cells.push(from(Term { start: node, hops: later }));
        }
        let steps =
            if solver.store.symbol(node).is_some() || node.is_atom() { &[][..] } else { &state.steps };
        for step in steps {
            let mut targets = Few::new();
            match step.way {
                Way::Attribute(attribute) => {
                    targets.push(solver.hops.extended(Term::new(node), Hop::Attribute(attribute)))
                }
                way => {
                    may_grow = true;
                    solver.neighbours(node, way).into_iter().for_each(|one| targets.push(Term::new(one)));
                }
            }
            let is_last = route_states[step.target as usize].is_last();
            let onward = match is_last {
                true => later,
                false => solver.hops.prepend(Hop::Route { route, state: step.target, captures }, later),
            };
            for &target in &targets {
                let (next, holding) = (
                    from(Term { hops: solver.hops.join(target.hops, onward), ..target }),
                    solver.holding(truth, step.way, target.start),
                );
                if holding.is_none() && step.off_path.is_none() {
                    cells.push(next);
                    continue;
                }
                let head = cells.len();
                cells.push(Cell::group(Kind::All(0)));
                cells.extend(holding);
                solver.write_off_path(step, truth, (Term::new(node), target, captures), self.captured, cells);
                cells.push(next);
                close_group(cells, head, if truth { Kind::All } else { Kind::Any });
            }
        }
        may_grow
    }
}
