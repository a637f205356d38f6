//! Factoring: a disjunction that is put off stays in the summary as a task, so that independent choices
//! add up in size and do not multiply the summaries.

use super::state::{Outcome, Solver};
use super::store::Value;
use super::task::{Site, Task};
use crate::program::{Base, Block, Disjunction};
use std::sync::Arc;

impl Solver {
    /// Puts off the disjunction at `place`, if it can be.
    pub(super) fn put_off(&mut self, block: &Arc<Block>, place: usize, disjunction: &Disjunction) -> bool {
        let is_free = self.odometer.meet(disjunction.ends.len() as u32);
        // A form that is made late would seem to be that of a later word.
        let Some(footprint) =
            disjunction.footprint.as_ref().filter(|_| is_free && !self.program.devices.order)
        else {
            return false;
        };
        let (stem, category) = (self.stem, self.category);
        let site =
            *self.site_index.entry((Arc::as_ptr(block).addr(), place, stem, category)).or_insert_with(|| {
                let mut roots = vec![Base::Up];
                footprint
                    .iter()
                    .for_each(|path| roots.extend((!roots.contains(&path.base)).then(|| path.base.clone())));
                self.sites.push(Site { block: block.clone(), place, stem, category, roots });
                self.sites.len() as u32 - 1
            });
        let bases = self.sites[site as usize].roots.clone();
        let value = |base: &Base| match *base {
            Base::Down => self.down(),
            Base::Local(name) => self.local(name),
            _ => self.up(),
        };
        let roots = bases.iter().map(value).collect();
        self.wait(Task::Choice { site, roots });
        true
    }

    /// Runs one disjunct of a disjunction that was put off, in the setting in which it was met.
    pub(super) fn take_disjunct(&mut self, site: u32, roots: &[Value], index: u32) -> Outcome {
        let (program, site) = (self.program.clone(), &self.sites[site as usize]);
        let (block, range) = (site.block.clone(), site.disjunction().disjunct(site.place, index as usize));
        let outer = (std::mem::replace(&mut self.frame.up, roots[0]), std::mem::take(&mut self.frame.locals));
        for (base, &value) in site.roots.iter().zip(roots) {
            match *base {
                Base::Down => self.down = Some(value),
                Base::Local(name) => self.frame.locals.push((name, value)),
                _ => {}
            }
        }
        let word = (
            std::mem::replace(&mut self.stem, site.stem),
            std::mem::replace(&mut self.category, site.category),
        );
        // The disjunctions inside are put off in turn, even in a step whose first choices are held fixed.
        let odometer = std::mem::take(&mut self.odometer);
        let outcome = self.interpret(&program, &block, range);
        debug_assert!(self.odometer.made().is_empty());
        (self.odometer, (self.stem, self.category), (self.frame.up, self.frame.locals)) =
            (odometer, word, outer);
        outcome
    }

    /// How many paths of a disjunction are not there yet. Deciding those with the fewest first keeps
    /// few choices in sight at once.
    pub(super) fn novelty(&mut self, site: u32, roots: &[Value]) -> usize {
        let (store, program) = (&mut self.store, &self.program);
        let is_new = |&(root, path): &(usize, u32)| {
            let start = store.find(roots[root]);
            let step = |holder: Value, &attribute| {
                if holder.is_atom() { None } else { store.get(holder, attribute) }
            };
            program.path(path).iter().try_fold(start, step).is_none()
        };
        self.sites[site as usize].paths().filter(is_new).count()
    }
}
