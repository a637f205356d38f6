//! Subsumption: a map from the values of one f-structure to those of another that loses nothing.

use super::{FStructure, Value, ValueData};
use crate::{Limit, LimitError, Limits};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// The units of work for looking at a pair of values. It bounds the memory for the pairs too.
const WORK_PER_PAIR: u64 = 32;

/// A value of the general f-structure, and one of the specific.
type Pair<'a> = (Value<'a>, Value<'a>);

impl FStructure {
    /// Whether `other` has all the information of this f-structure: its attributes, atoms and sharing,
    /// and a member for each member of a set.
    ///
    /// Semantic forms match by name and arguments, and distinct forms need distinct matches.
    ///
    /// # Errors
    /// Matching set members that look alike is NP-hard, and the search stops at the default work limit.
    pub fn subsumes(&self, other: &FStructure) -> Result<bool, LimitError> {
        self.subsumes_within(other, &Limits::default())
    }

    /// As [`FStructure::subsumes`], with other limits.
    ///
    /// # Errors
    /// When the search passes [`Limits::work`].
    pub fn subsumes_within(&self, other: &FStructure, limits: &Limits) -> Result<bool, LimitError> {
        self.subsumes_spending(other, &mut { limits.work }).ok_or(limits.passed(Limit::Work))
    }

    /// `None` once `work` is used up.
    #[doc(hidden)]
    pub fn subsumes_spending(&self, other: &FStructure, work: &mut u64) -> Option<bool> {
        let roots = (self.root(), other.root());
        let viable = viable_pairs(roots, work)?;
        let is_possible = viable.contains(&roots) && has_instances_for(self, other);
        Some(is_possible && Search::default().run(roots, &viable, work)?)
    }
}

fn spend(work: &mut u64, pairs: usize) -> Option<()> {
    *work = work.saturating_sub(WORK_PER_PAIR.saturating_mul(pairs as u64));
    (*work > 0).then_some(())
}

/// The pair, and those that it can demand.
fn size((general, specific): Pair<'_>) -> usize {
    let members = general.members().len().saturating_mul(specific.members().len());
    members.saturating_add(1 + general.attributes().count())
}

/// What it takes for a pair to match: one pair out of each list. `None` if nothing can make it match.
fn demands<'a>((general, specific): Pair<'a>) -> Option<Vec<Vec<Pair<'a>>>> {
    match (general.data(), specific.data()) {
        _ if !general.is_defined() => Some(Vec::new()),
        (ValueData::Atom(one), ValueData::Atom(two)) => (one == two).then(Vec::new),
        (ValueData::Form(one), ValueData::Form(two)) if one.is_like(&two) => {
            let [one, two] =
                [general.form()?, specific.form()?].map(|form| form.arguments().chain(form.nonthematic()));
            Some(one.flatten().zip(two.flatten()).map(|pair| vec![pair]).collect())
        }
        (ValueData::Structure { .. }, ValueData::Structure { .. }) => {
            let attributes = general.attributes().map(|(name, part)| Some(vec![(part, specific.get(name)?)]));
            let members = general.members().map(|member| {
                specific.is_set().then(|| specific.members().map(|candidate| (member, candidate)).collect())
            });
            attributes.chain(members).collect()
        }
        _ => None,
    }
}

/// The pairs that match if sharing is ignored.
fn viable_pairs<'a>(roots: Pair<'a>, work: &mut u64) -> Option<FxHashSet<Pair<'a>>> {
    let mut viable = FxHashSet::from_iter([roots]);
    // For each demand, whose it is and how many of its candidates are left; and the demands on each pair.
    let mut open: Vec<(Pair, usize)> = Vec::new();
    let mut wanted_by: FxHashMap<Pair, Vec<usize>> = FxHashMap::default();
    let (mut unseen, mut failed) = (vec![roots], Vec::new());
    while let Some(pair) = unseen.pop() {
        spend(work, size(pair))?;
        let Some(demands) = demands(pair) else {
            failed.push(pair);
            continue;
        };
        for candidates in demands {
            for &candidate in &candidates {
                wanted_by.entry(candidate).or_default().push(open.len());
                unseen.extend(viable.insert(candidate).then_some(candidate));
            }
            open.push((pair, candidates.len()));
        }
    }
    while let Some(pair) = failed.pop() {
        viable.remove(&pair);
        for demand in wanted_by.remove(&pair).unwrap_or_default() {
            let (owner, left) = &mut open[demand];
            *left -= 1;
            failed.extend((*left == 0).then_some(*owner));
        }
    }
    Some(viable)
}

/// Whether `specific` has enough forms of each name. The search would try every way to fit too many.
fn has_instances_for(general: &FStructure, specific: &FStructure) -> bool {
    let mut spare: FxHashMap<String, isize> = FxHashMap::default();
    for (fstructure, change) in [(general, -1), (specific, 1)] {
        for value in fstructure.root().to_fstructure().values().filter(|value| value.data().is_instance()) {
            *spare.entry(value.to_string()).or_default() += change;
        }
    }
    spare.values().all(|&spare| spare >= 0)
}

/// A choice that has been made, and what to restore when it is taken back.
struct Made {
    candidate: usize,
    trail: usize,
    choices: usize,
    /// The earlier choices that ruled out its earlier candidates.
    culprits: BTreeSet<usize>,
}

/// Chooses a match for each set member. At a dead end it goes straight back to the latest choice that
/// had a part in it, so members that have nothing to do with the failure are not tried again.
#[derive(Default)]
struct Search<'a> {
    /// These two also give the choice that added each value.
    images: FxHashMap<Value<'a>, (Value<'a>, usize)>,
    taken_instances: FxHashMap<Value<'a>, usize>,
    trail: Vec<Pair<'a>>,
    /// The candidates for each set member met so far, and the choice that led to it.
    choices: Vec<(Vec<Pair<'a>>, Option<usize>)>,
}

impl<'a> Search<'a> {
    fn run(mut self, roots: Pair<'a>, viable: &FxHashSet<Pair<'a>>, work: &mut u64) -> Option<bool> {
        self.choices.push((vec![roots], None));
        let mut made: Vec<Made> = Vec::new();
        let (mut candidate, mut culprits) = (0, BTreeSet::new());
        while let Some((candidates, cause)) = self.choices.get(made.len()) {
            spend(work, 1 + culprits.len() / 8)?;
            let (trail, choices) = (self.trail.len(), self.choices.len());
            match candidates.get(candidate) {
                Some(pair) if !viable.contains(pair) => candidate += 1,
                Some(&pair) => match self.map(pair, made.len(), work)? {
                    Ok(()) => {
                        made.push(Made {
                            candidate,
                            trail,
                            choices,
                            culprits: std::mem::take(&mut culprits),
                        });
                        candidate = 0;
                    }
                    Err(culprit) => {
                        culprits.extend(culprit.filter(|&culprit| culprit < made.len()));
                        self.undo(trail, choices);
                        candidate += 1;
                    }
                },
                None => {
                    culprits.extend(*cause);
                    let Some(back) = culprits.pop_last().and_then(|latest| made.drain(latest..).next())
                    else {
                        return Some(false);
                    };
                    self.undo(back.trail, back.choices);
                    culprits.extend(back.culprits);
                    candidate = back.candidate + 1;
                }
            }
        }
        Some(true)
    }

    fn undo(&mut self, trail: usize, choices: usize) {
        for (general, specific) in self.trail.drain(trail..) {
            self.images.remove(&general);
            if general.data().is_instance() {
                self.taken_instances.remove(&specific);
            }
        }
        self.choices.truncate(choices);
    }

    /// Maps a pair and all that it forces, and leaves the rest as choices. An error gives the choice that
    /// stands in the way, if one does.
    fn map(&mut self, pair: Pair<'a>, choice: usize, work: &mut u64) -> Option<Result<(), Option<usize>>> {
        let mut forced = vec![pair];
        while let Some(pair @ (general, specific)) = forced.pop() {
            if let Some(&(image, earlier)) = self.images.get(&general) {
                let same_atom =
                    image.atom().is_some() && !image.data().is_instance() && image.atom() == specific.atom();
                if image != specific && !same_atom {
                    return Some(Err(Some(earlier)));
                }
                continue;
            }
            spend(work, size(pair))?;
            let Some(demands) = demands(pair) else { return Some(Err(None)) };
            if general.data().is_instance() {
                if let Some(&earlier) = self.taken_instances.get(&specific) {
                    return Some(Err(Some(earlier)));
                }
                self.taken_instances.insert(specific, choice);
            }
            self.images.insert(general, (specific, choice));
            self.trail.push(pair);
            for candidates in demands {
                match candidates[..] {
                    [only] => forced.push(only),
                    _ => self.choices.push((candidates, Some(choice))),
                }
            }
        }
        Some(Ok(()))
    }
}
