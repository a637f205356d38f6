//! Bounded domination. Controllees travel up the tree, in order, until a domain root takes one.

use super::frame::{Domain, Gap, Metavariable};
use super::state::{Failure, Outcome, Solver};
use super::store::{Flags, Value};
use super::trace::Flaw;
use crate::program::{CategoryId, Daughter, Symbol, Transition};

impl Solver {
    /// `⇑[subscript]`.
    pub fn controllee(&mut self, subscript: Symbol) -> Value {
        let controllee = self.metavariable(Some(subscript));
        self.frame.gaps.push(Gap { controllee, crossed: 0 });
        controllee.value
    }

    /// `⇓[subscript in roots]`.
    pub fn controller(&mut self, subscript: Symbol, roots: Option<CategoryId>) -> Outcome<Value> {
        let controller = self.metavariable(Some(subscript));
        self.open_domain(controller, roots)?;
        Ok(controller.value)
    }

    /// `⇑=⇓[in roots]`.
    pub fn link(&mut self, roots: Option<CategoryId>) -> Outcome {
        let both = self.metavariable(None);
        self.frame.gaps.push(Gap { controllee: both, crossed: 0 });
        self.open_domain(both, roots)
    }

    fn metavariable(&mut self, subscript: Option<Symbol>) -> Metavariable {
        let subscript = subscript.map_or_else(|| self.fresh(Flags::empty()), Value::atom);
        Metavariable { subscript, value: self.fresh(Flags::ANCHORED), event: self.event }
    }

    fn open_domain(&mut self, controller: Metavariable, roots: Option<CategoryId>) -> Outcome {
        let Some(label) = roots else {
            return self
                .own_controller
                .replace(controller)
                .map_or(Ok(()), |first| self.fault(Flaw::NoControllee(first)));
        };
        let domains = &mut self.frame.domains;
        let Some(domain) = domains.iter_mut().find(|domain| domain.label == label) else {
            domains.push(Domain { label, controller: Some(controller), written: true, has_root: false });
            return Ok(());
        };
        let Some(foreseen) = domain.controller.filter(|_| !domain.written) else {
            return self.fault(Flaw::NoControllee(controller));
        };
        (domain.controller, domain.written) = (Some(controller), true);
        self.unify(foreseen.subscript, controller.subscript)?;
        self.unify(foreseen.value, controller.value)
    }

    /// Matches the daughter's controllees with its controller, and hands the others to the mother.
    #[inline]
    pub(super) fn pass_gaps(&mut self, transition: Option<&Transition>) -> Outcome {
        let is_idle = self.own_controller.is_none()
            && self.frame.domains.is_empty()
            && transition
                .is_none_or(|transition| self.daughter.gaps.is_empty() && !transition.awaits_controller);
        if is_idle { Ok(()) } else { self.match_gaps(transition) }
    }

    fn match_gaps(&mut self, transition: Option<&Transition>) -> Outcome {
        let own = self.own_controller.take();
        let Some(&Transition { daughter: Daughter::Category(label), bounding, awaits_controller, .. }) =
            transition
        else {
            return own.map_or(Ok(()), |controller| self.fault(Flaw::NoControllee(controller)));
        };
        let domains = &self.frame.domains;
        let mut index = domains.iter().position(|domain| domain.label == label);
        if index.is_none() && awaits_controller {
            index = Some(domains.len());
            let is_root = own.is_none() && !self.daughter.gaps.is_empty() && self.choose(2) == 1;
            let controller = is_root.then(|| self.metavariable(None));
            self.frame.domains.push(Domain { label, controller, written: false, has_root: true });
        }
        let by_label = index.and_then(|index| {
            let domain = &mut self.frame.domains[index];
            domain.has_root = true;
            domain.controller
        });
        if let (Some(_), Some(second)) = (own, by_label) {
            self.fault(Flaw::NoControllee(second))?;
        }
        if let Some(controller) = own.or(by_label) {
            self.take_gap(controller)?;
        }
        for index in 0..self.daughter.gaps.len() {
            let gap = self.daughter.gaps[index];
            if bounding {
                self.fault(Flaw::Island(gap.controllee, label))?;
            }
            self.frame.gaps.push(gap);
        }
        Ok(())
    }

    fn take_gap(&mut self, controller: Metavariable) -> Outcome {
        let (wanted, limit) = (self.store.find(controller.subscript), self.program.crossing);
        let gaps = &mut self.daughter.gaps;
        gaps.iter_mut().for_each(|gap| gap.controllee.subscript = self.store.find(gap.controllee.subscript));
        // The controllees before the one that is taken pass over this controller.
        let crosses_too_many = |gaps: &[Gap], index: usize| {
            let subscript = gaps[index].controllee.subscript;
            gaps[..index].iter().any(|gap| gap.controllee.subscript == subscript && gap.crossed >= limit)
        };
        let lenient = self.tolerance() > 0;
        let may_take = |gaps: &[Gap], index: usize| {
            (!wanted.is_atom() || gaps[index].controllee.subscript == wanted)
                && (lenient || !crosses_too_many(gaps, index))
        };
        let all = 0..self.daughter.gaps.len();
        let choice =
            self.choose(all.clone().filter(|&index| may_take(&self.daughter.gaps, index)).count() as u32);
        let gaps = &self.daughter.gaps;
        let Some(index) = all.filter(|&index| may_take(gaps, index)).nth(choice as usize) else {
            return self.fault(Flaw::NoControllee(controller));
        };
        if crosses_too_many(gaps, index) {
            self.fault(Flaw::Crossing(controller))?;
        }
        let taken = self.daughter.gaps.remove(index).controllee;
        let passed = self.daughter.gaps[..index].iter_mut();
        passed.filter(|gap| gap.controllee.subscript == taken.subscript).for_each(|gap| gap.crossed += 1);
        if let Some(trace) = &mut self.trace {
            trace.pairs.push((taken, controller));
            self.event = controller.event;
        }
        self.unify(controller.subscript, taken.subscript)?;
        self.unify(controller.value, taken.value)
    }

    /// At the end of a rule, each controller must have had a root, and each root a controller.
    pub(super) fn close_domains(&mut self) -> Outcome {
        while let Some(domain) = self.frame.domains.pop() {
            match domain.controller {
                Some(_) if !domain.written && !self.is_building() => return Err(Failure),
                Some(controller) if !domain.has_root => self.fault(Flaw::NoControllee(controller))?,
                _ => {}
            }
        }
        Ok(())
    }
}
