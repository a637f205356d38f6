//! The proper instantiations of an f-description: which controllee takes which controller.

use super::description::{Description, Event, Variable};
use crate::random::Name;
use std::collections::HashMap;

/// A daughter that the walk is inside.
#[derive(Clone)]
struct Frame {
    /// The controller that it opened, until that is taken.
    open: Option<(Variable, Name)>,
    bounding: bool,
}

#[derive(Clone, Default)]
struct Walk {
    frames: Vec<Frame>,
    /// The subscript that each linking equation has taken.
    linked: HashMap<Variable, Name>,
    pairs: Vec<(Variable, Variable)>,
}

pub fn each(description: &Description, crossing: usize) -> Vec<Vec<(Variable, Variable)>> {
    let is_root = |event: &Event, controller| matches!(event, Event::Enter { controllers, .. } if controllers.contains(controller));
    if !description
        .controllers
        .keys()
        .all(|controller| description.events.iter().any(|event| is_root(event, controller)))
    {
        return Vec::new();
    }
    let mut walks = vec![Walk::default()];
    for event in &description.events {
        walks = walks.into_iter().flat_map(|walk| walk.past(event, description, crossing)).collect();
    }
    walks.into_iter().map(|walk| walk.pairs).collect()
}

impl Walk {
    fn past(mut self, event: &Event, description: &Description, crossing: usize) -> Vec<Walk> {
        match event {
            Event::Enter { controllers, .. } if controllers.len() > 1 => Vec::new(),
            Event::Enter { controllers, bounding } => {
                let subscript = |controller| {
                    description.controllers[&controller].unwrap_or_else(|| self.linked[&controller])
                };
                let open = controllers.first().map(|&controller| (controller, subscript(controller)));
                self.frames.push(Frame { open, bounding: *bounding });
                vec![self]
            }
            Event::Exit => {
                Vec::from_iter(self.frames.pop().is_some_and(|frame| frame.open.is_none()).then_some(self))
            }
            Event::Take(taker, wanted) => {
                let outermost = self.frames.iter().rposition(|frame| frame.bounding).unwrap_or(0);
                let (mut walks, mut passed) = (Vec::new(), Vec::new());
                for index in (outermost..self.frames.len()).rev() {
                    let Some((controller, subscript)) = self.frames[index].open else { continue };
                    let crossed = passed.iter().filter(|&&other| other == subscript).count();
                    passed.push(subscript);
                    if crossed <= crossing && wanted.is_none_or(|wanted| wanted == subscript) {
                        let mut walk = self.clone();
                        walk.frames[index].open = None;
                        walk.linked.insert(*taker, subscript);
                        walk.pairs.push((*taker, controller));
                        walks.push(walk);
                    }
                }
                walks
            }
        }
    }
}
