//! Controllers, handed down to the controllees that take them. The crossing limit is left to the parser.

use super::evaluate::{Control, Controller};
use super::outside::agree;
use crate::program::{CategoryId, Transition};

/// The controllers that are open at a node, in order. One that is open `many` times is not counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Open {
    pub controller: Controller,
    pub many: bool,
}

/// A bit for each open controller.
pub(super) type Taken = u64;

/// What the daughters with one label are to a controller of their rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Domain {
    label: CategoryId,
    /// `None` once such a daughter has been taken to be no root.
    controller: Option<Controller>,
    is_written: bool,
    has_root: bool,
}

impl Domain {
    pub fn is_settled(&self) -> bool {
        self.controller.is_none() || self.is_written && self.has_root
    }
}

/// The state of control in a rule, after one more annotation.
#[derive(Clone, Default)]
pub(super) struct Controlled {
    pub taken: Taken,
    pub domains: Vec<Domain>,
    /// The controller whose root the daughter is.
    pub own: Option<Controller>,
}

impl Controlled {
    /// All the ways to carry out the controls of an annotation or entry.
    pub fn after(
        self,
        controls: &[Control],
        open: &[Open],
        transition: Option<&Transition>,
    ) -> Vec<Controlled> {
        let mut ways = vec![self];
        for control in controls {
            ways = ways.into_iter().flat_map(|way| way.apply(*control, open)).collect();
        }
        match transition.map(|transition| (transition.daughter, transition.awaits_controller)) {
            Some((crate::program::Daughter::Category(label), awaits)) => {
                ways.into_iter().flat_map(|way| way.with_root(label, awaits)).collect()
            }
            _ => ways.into_iter().filter(|way| way.own.is_none()).collect(),
        }
    }

    fn apply(self, control: Control, open: &[Open]) -> Vec<Controlled> {
        let (wanted, roots) = match control {
            Control::Controller(controller, roots) => {
                return self.open(controller, roots).into_iter().collect();
            }
            Control::Controllee(wanted) => (wanted, None),
            Control::Link(roots) => (Controller::default(), Some(roots)),
        };
        let take = |(index, open): (usize, &Open)| {
            let Controller { subscript, value } = open.controller;
            let fits = subscript.zip(wanted.subscript).is_none_or(|(one, other)| one == other)
                && value.zip(wanted.value).is_none_or(|(one, other)| agree(one, other).is_ok());
            if !fits || self.taken >> index & 1 == 1 && !open.many {
                return None;
            }
            let way = Controlled { taken: self.taken | 1 << index, ..self.clone() };
            match roots {
                Some(roots) => way.open(open.controller, roots),
                None => Some(way),
            }
        };
        open.iter().enumerate().filter_map(take).collect()
    }

    fn open(mut self, controller: Controller, roots: Option<CategoryId>) -> Option<Controlled> {
        let Some(label) = roots else { return self.own.replace(controller).is_none().then_some(self) };
        match self.domains.iter_mut().find(|domain| domain.label == label) {
            None => self.domains.push(Domain {
                label,
                controller: Some(controller),
                is_written: true,
                has_root: false,
            }),
            Some(domain) if domain.is_written || domain.controller.is_none() => return None,
            Some(domain) => (domain.controller, domain.is_written) = (Some(controller), true),
        }
        Some(self)
    }

    fn with_root(mut self, label: CategoryId, awaits: bool) -> Vec<Controlled> {
        if let Some(domain) = self.domains.iter_mut().find(|domain| domain.label == label) {
            domain.has_root = true;
            if self.own.is_some() && domain.controller.is_some() {
                return Vec::new();
            }
            self.own = self.own.or(domain.controller);
        } else if awaits {
            let foreseen =
                [None].into_iter().chain(self.own.is_none().then_some(Some(Controller::default())));
            let way = |controller: Option<Controller>| {
                let mut way = Controlled { own: self.own.or(controller), ..self.clone() };
                way.domains.push(Domain { label, controller, is_written: false, has_root: true });
                way
            };
            return foreseen.map(way).collect();
        }
        vec![self]
    }
}

/// Those of the mother's controllers that a daughter may still take.
pub(super) fn untaken(open: &[Open], taken: Taken) -> impl Iterator<Item = (usize, Open)> {
    open.iter().copied().enumerate().filter(move |(index, open)| open.many || taken >> index & 1 == 0)
}

/// The controllers that are open inside a daughter, given those that it inherits.
pub(super) fn inside(mut inherited: Vec<Open>, own: Option<Controller>) -> Vec<Open> {
    if let Some(controller) = own {
        match inherited.binary_search_by_key(&controller, |open| open.controller) {
            Ok(index) => inherited[index].many = true,
            Err(index) => inherited.insert(index, Open { controller, many: false }),
        }
    }
    inherited
}

/// What the mother has taken once the daughter has taken its part, at the least and at the most. `None` if
/// the daughter's own controller found no controllee.
pub(super) fn returned(
    (open, taken): (&[Open], Taken),
    (inner, inner_taken): (&[Open], Taken),
    own: Option<Controller>,
) -> Option<[Taken; 2]> {
    let (mut least, mut most, mut is_bound) = (taken, taken, own.is_none());
    for (_, inner) in inner.iter().enumerate().filter(|(index, _)| inner_taken >> index & 1 == 1) {
        let is_own = own == Some(inner.controller);
        is_bound |= is_own;
        let index = open.iter().position(|open| open.controller == inner.controller);
        if let Some(index) = index.filter(|_| !is_own || inner.many) {
            most |= 1 << index;
            least |= Taken::from(!is_own) << index;
        }
    }
    is_bound.then_some([least, most])
}
