//! The steps that build a constituent: beginning it, adding a daughter or an entry, and ending it.

use super::frame::{LAST_DAUGHTER, OWN_NODE};
use super::store::{Value, flag};
use super::trace::Flaw;
use super::{Annotation, Failure, Mode, Outcome, Solver};
use crate::program::{CategoryId, Daughter, Program, Schema, Symbol, Transition};

impl Solver {
    /// Makes the frame that of a constituent with no daughters yet.
    pub(crate) fn begin(&mut self) -> Outcome {
        self.frame.clear();
        self.frame.up = self.store.add(flag::ANCHORED);
        if self.program.devices.tree_nodes {
            let node = self.store.add(flag::ANCHORED | flag::DEFINED);
            self.frame.locals.push((OWN_NODE, node));
            self.relate(node, self.program.known.phi, self.frame.up)?;
        }
        Ok(())
    }

    /// Adds the daughter frame, a literal or an `e`.
    pub(crate) fn add_daughter(
        &mut self,
        program: &Program,
        transition: &Transition,
        compiled: &[Annotation],
    ) -> Outcome {
        (self.down, self.node, self.own_controller) = (None, None, None);
        match transition.daughter {
            Daughter::Category(category) => self.adopt(program, category, transition)?,
            Daughter::Literal(_) => self.cover(),
            Daughter::Empty => {}
        }
        if self.mode != Mode::IgnoreSchemata {
            self.link_nodes(transition.daughter != Daughter::Empty)?;
            match compiled.get(transition.annotation as usize) {
                Some(annotation) => annotation(self)?,
                None => self.interpret(program, &program.annotations[transition.annotation as usize])?,
            }
            if program.devices.gaps {
                self.pass_gaps(Some(transition))?;
            }
        }
        let state = &program.states[transition.target as usize];
        self.frame.locals.retain(|(name, _)| state.live.contains(name) || *name >= LAST_DAUGHTER);
        if program.categories[state.category as usize].cycle.is_none() {
            self.frame.covering = self.frame.covering.min(1);
        }
        Ok(())
    }

    pub(crate) fn add_entry(&mut self, program: &Program, schemata: &[Schema]) -> Outcome {
        (self.down, self.node, self.own_controller) = (None, None, None);
        self.cover();
        if self.mode != Mode::IgnoreSchemata {
            self.link_nodes(true)?;
            self.interpret(program, schemata)?;
            self.pass_gaps(None)?;
        }
        Ok(())
    }

    fn cover(&mut self) {
        self.frame.covering = 2.min(self.frame.covering + 1);
        self.frame.open.same_span.clear();
    }

    fn adopt(&mut self, program: &Program, category: CategoryId, transition: &Transition) -> Outcome {
        (self.down, self.node) = (Some(self.daughter.up), self.daughter.local(OWN_NODE));
        let stands_alone = self.frame.covering == 0;
        if self.daughter.covering > 0 {
            self.cover();
        }
        let (frame, daughter) = (&mut self.frame, &mut self.daughter);
        if stands_alone && !daughter.open.same_span.is_empty() {
            let mother = program.states[transition.target as usize].category;
            if program.categories[mother as usize].cycle == program.categories[category as usize].cycle {
                frame.open.same_span.append(&mut daughter.open.same_span);
                frame.open.same_span.sort_unstable();
                frame.open.same_span.dedup();
            }
        }
        frame.open.constraints.append(&mut daughter.open.constraints);
        frame.open.pending.append(&mut daughter.open.pending);
        frame.doubts = frame.doubts.saturating_add(daughter.doubts);
        frame.faults = frame.faults.saturating_add(daughter.faults);
        if self.frame.faults <= self.tolerance() || self.replaying { Ok(()) } else { Err(Failure) }
    }

    /// Tree nodes are structures like any other, with the links that the grammar mentions.
    fn link_nodes(&mut self, is_in_tree: bool) -> Outcome {
        if !self.program.devices.tree_nodes {
            return Ok(());
        }
        let (node, mother, known) = (self.node(), self.mother(), &self.program.known);
        let (upward, leftward, rightward) = (known.mother, known.left_sister, known.right_sister);
        self.relate(node, upward, mother)?;
        if let Some(sister) = self.frame.local(LAST_DAUGHTER) {
            self.relate(node, leftward, sister)?;
            self.relate(sister, rightward.filter(|_| is_in_tree), node)?;
        }
        if is_in_tree && leftward.or(rightward).is_some() {
            self.frame.locals.retain(|local| local.0 != LAST_DAUGHTER);
            self.frame.locals.push((LAST_DAUGHTER, node));
        }
        Ok(())
    }

    fn relate(&mut self, node: Value, link: Option<Symbol>, other: Value) -> Outcome {
        link.map_or(Ok(()), |link| self.set(node, link, other))
    }

    /// Leaves out attributes of `↑` that nothing else in the sentence mentions.
    pub(crate) fn drop_attributes(&mut self, attributes: impl Iterator<Item = Symbol>) {
        let up = self.store.find(self.frame.up);
        for attribute in attributes.filter(|_| !up.is_atom()) {
            if let Ok(index) = self.store.locate(up, attribute) {
                let end = self.store.range(up).end;
                self.store.edges.copy_within(index + 1..end, index);
                self.store[up].len -= 1;
            }
        }
    }

    /// Makes the frame that of a whole constituent.
    pub(crate) fn end(&mut self, program: &Program, id: CategoryId) -> Outcome {
        let (category, frame) = (&program.categories[id as usize], &mut self.frame);
        if frame.covering == 0 && !program.empty_phrases {
            return Err(Failure);
        }
        if category.cycle.is_some() {
            let Err(place) = frame.open.same_span.binary_search(&id) else { return Err(Failure) };
            frame.open.same_span.insert(place, id);
        }
        frame.covering = frame.covering.min(1);
        frame.locals.retain(|local| local.0 == OWN_NODE);
        self.relate(self.frame.up, category.tag, Value::atom(category.name))?;
        self.close_domains()
    }

    /// Checks the frame as the root of an analysis, and gives the weight of its faults.
    pub(crate) fn accept(&mut self) -> Outcome<u8> {
        while let Some(gap) = self.frame.open.gaps.pop() {
            self.fault(Flaw::NoController(gap.controllee))?;
        }
        self.closing = true;
        self.check_final()?;
        Ok(self.frame.faults.saturating_add(self.frame.doubts))
    }
}
