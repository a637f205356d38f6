//! The steps that build a constituent: beginning it, adding a daughter or an entry, and ending it.
//!
//! With `FULL` off, a step is of an analysis that is known to be well formed, in a grammar that names no tree node.

use super::frame::{LAST_DAUGHTER, OWN_NODE};
use super::state::{Failure, Mode, Outcome, Schemata, Solver};
use super::store::{Flags, Value};
use super::trace::Flaw;
use crate::program::{CategoryId, Daughter, Local, Program, Symbol, Transition};

impl Solver {
    /// Makes the frame that of a constituent with no daughters yet; a head may share its mother's `↑`.
    #[inline(always)]
    pub(crate) fn begin<const FULL: bool>(&mut self, up: Option<Value>) -> Outcome {
        self.frame.clear();
        self.frame.up = up.unwrap_or_else(|| self.store.add(Flags::ANCHORED));
        if FULL && self.program.devices.tree_nodes { self.begin_node() } else { Ok(()) }
    }

    #[inline(never)]
    fn begin_node(&mut self) -> Outcome {
        let node = self.store.add(Flags::ANCHORED | Flags::DEFINED);
        self.frame.locals.push((OWN_NODE, node));
        self.relate(node, self.program.known.phi, self.frame.up)
    }

    /// Makes the frame the daughter, of a mother that has nothing but these.
    #[inline(always)]
    pub(crate) fn make_daughter(&mut self, up: Value, covering: u8) {
        if !self.frame.is_bare() || !self.daughter.is_bare() {
            std::mem::swap(&mut self.frame, &mut self.daughter);
            self.frame.clear();
        } else {
            (self.daughter.up, self.daughter.covering) = (self.frame.up, self.frame.covering);
        }
        (self.frame.up, self.frame.covering) = (up, covering);
    }

    #[inline]
    fn run(&mut self, program: &Program, schemata: Schemata) -> Outcome {
        match schemata {
            Schemata::Compiled(code) => code(self),
            Schemata::Interpreted(block) => self.interpret(program, block, 0..block.instructions.len()),
        }
    }

    /// Adds the daughter frame, a literal or an `e`.
    #[inline(always)]
    pub(crate) fn add_daughter<const FULL: bool>(
        &mut self,
        program: &Program,
        transition: &Transition,
        schemata: Schemata,
    ) -> Outcome {
        let state = &program.states[transition.target as usize];
        let mother = &program.categories[state.category as usize];
        (self.down, self.node, self.own_controller, self.category) = (None, None, None, mother.name);
        match transition.daughter {
            Daughter::Category(_) if !FULL => self.down = Some(self.daughter.up),
            Daughter::Category(id) => {
                self.adopt(mother.cycle.is_some() && mother.cycle == program.categories[id as usize].cycle)
            }
            Daughter::Literal(_) if FULL => self.cover(),
            _ => {}
        }
        if !FULL || self.mode != Mode::IgnoreSchemata {
            if FULL && program.devices.tree_nodes {
                self.link_nodes(transition.daughter != Daughter::Empty)?;
            }
            self.run(program, schemata)?;
            self.pass_gaps(Some(transition))?;
        }
        self.keep_locals(|name| state.live.contains(&name) || name >= LAST_DAUGHTER);
        if FULL && mother.cycle.is_none() {
            self.frame.covering = self.frame.covering.min(1);
        }
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn add_entry<const FULL: bool>(
        &mut self,
        program: &Program,
        category: CategoryId,
        schemata: Schemata,
    ) -> Outcome {
        (self.down, self.node, self.own_controller) = (None, None, None);
        self.category = program.categories[category as usize].name;
        if FULL {
            self.cover();
        }
        if !FULL || self.mode != Mode::IgnoreSchemata {
            if FULL && program.devices.tree_nodes {
                self.link_nodes(true)?;
            }
            self.run(program, schemata)?;
            self.pass_gaps(None)?;
        }
        self.keep_locals(|name| name == OWN_NODE);
        Ok(())
    }

    #[inline(always)]
    fn keep_locals(&mut self, is_kept: impl Fn(Local) -> bool) {
        if !self.frame.locals.is_empty() {
            self.frame.locals.retain(|local| is_kept(local.0));
        }
    }

    #[inline]
    fn cover(&mut self) {
        self.frame.covering = 2.min(self.frame.covering + 1);
        self.frame.same_span.clear();
    }

    #[inline]
    fn adopt(&mut self, is_in_cycle: bool) {
        (self.down, self.node) = (Some(self.daughter.up), self.daughter.local(OWN_NODE));
        let stands_alone = self.frame.covering == 0;
        if self.daughter.covering > 0 {
            self.cover();
        }
        if stands_alone && is_in_cycle {
            self.frame.same_span.append(&mut self.daughter.same_span);
            self.frame.same_span.sort_unstable();
            self.frame.same_span.dedup();
        }
    }

    /// Tree nodes are structures like any other, with the links that the grammar mentions.
    #[inline(never)]
    fn link_nodes(&mut self, is_in_tree: bool) -> Outcome {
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

    #[inline(never)]
    fn relate(&mut self, node: Value, link: Option<Symbol>, other: Value) -> Outcome {
        link.map_or(Ok(()), |link| self.set(node, link, other))
    }

    /// Makes the frame that of a whole constituent.
    #[inline(always)]
    pub(crate) fn end<const FULL: bool>(&mut self, program: &Program, id: CategoryId) -> Outcome {
        let (category, frame) = (&program.categories[id as usize], &mut self.frame);
        if FULL && frame.covering == 0 && !program.empty_phrases {
            return Err(Failure);
        }
        if FULL && category.cycle.is_some() {
            let Err(place) = frame.same_span.binary_search(&id) else { return Err(Failure) };
            frame.same_span.insert(place, id);
        }
        frame.covering = frame.covering.min(1);
        self.keep_locals(|name| name == OWN_NODE);
        if category.tag.is_some() {
            self.relate(self.frame.up, category.tag, Value::atom(category.name))?;
        }
        if self.frame.domains.is_empty() { Ok(()) } else { self.close_domains() }
    }

    /// Takes the frame as the root of an analysis, which no schema can name any more.
    pub(crate) fn close_root(&mut self) -> Outcome {
        while let Some(gap) = self.frame.gaps.pop() {
            self.fault(Flaw::NoController(gap.controllee))?;
        }
        self.frame.clear();
        self.frame.up = Value::atom(0);
        Ok(())
    }

    /// Checks an analysis that has been built in full, and gives the weight of its faults.
    pub(crate) fn accept(&mut self) -> Outcome<u8> {
        self.sealing.begin(&self.store);
        self.sealing.stalled.extend(0..self.tasks.len());
        self.check_final()?;
        Ok(self.faults.saturating_add(self.doubts))
    }
}
