//! Subsumption: a map from the values of one f-structure to those of another that loses nothing.

use super::{FStructure, Value, ValueData};
use rustc_hash::{FxHashMap, FxHashSet};

/// A value of the general f-structure, and one of the specific.
type Pair<'a> = (Value<'a>, Value<'a>);

impl FStructure {
    /// Whether `other` has all the information of this f-structure: its attributes, atoms and sharing,
    /// and a member for each member of a set.
    ///
    /// Semantic forms match by name and arguments, and distinct forms need distinct matches. Finding
    /// matches for set members is a search, which backtracks only among members that look alike.
    pub fn subsumes(&self, other: &FStructure) -> bool {
        let roots = (self.root(), other.root());
        let viable = viable_pairs(roots);
        viable.contains(&roots) && has_instances_for(self, other) && Search::default().run(roots, &viable)
    }
}

/// What it takes for a pair to match: one pair out of each list. `None` if nothing can make it match.
fn demands<'a>((general, specific): Pair<'a>) -> Option<Vec<Vec<Pair<'a>>>> {
    match (general.data(), specific.data()) {
        _ if !general.is_defined() => Some(Vec::new()),
        (ValueData::Atom(one), ValueData::Atom(two)) => (one == two).then(Vec::new),
        (ValueData::Form(one), ValueData::Form(two)) if one.is_like(two) => {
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
fn viable_pairs(roots: Pair<'_>) -> FxHashSet<Pair<'_>> {
    let mut viable = FxHashSet::from_iter([roots]);
    // For each demand, whose it is and how many of its candidates are left; and the demands on each pair.
    let mut open: Vec<(Pair, usize)> = Vec::new();
    let mut wanted_by: FxHashMap<Pair, Vec<usize>> = FxHashMap::default();
    let (mut unseen, mut failed) = (vec![roots], Vec::new());
    while let Some(pair) = unseen.pop() {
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
    viable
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

#[derive(Default)]
struct Search<'a> {
    images: FxHashMap<Value<'a>, Value<'a>>,
    taken_instances: FxHashSet<Value<'a>>,
    trail: Vec<Pair<'a>>,
    /// The candidates for each set member met so far.
    choices: Vec<Vec<Pair<'a>>>,
}

impl<'a> Search<'a> {
    fn run(mut self, roots: Pair<'a>, viable: &FxHashSet<Pair<'a>>) -> bool {
        self.choices.push(vec![roots]);
        // For each choice made: its candidate, and the lengths of the trail and the choices before it.
        let mut made: Vec<(usize, usize, usize)> = Vec::new();
        let mut candidate = 0;
        while let Some(candidates) = self.choices.get(made.len()) {
            if let Some(&pair) = candidates.get(candidate) {
                made.push((candidate, self.trail.len(), self.choices.len()));
                if viable.contains(&pair) && self.map(pair) {
                    candidate = 0;
                    continue;
                }
            }
            let Some((tried, trail, choices)) = made.pop() else { return false };
            for (general, specific) in self.trail.drain(trail..) {
                self.images.remove(&general);
                if general.data().is_instance() {
                    self.taken_instances.remove(&specific);
                }
            }
            self.choices.truncate(choices);
            candidate = tried + 1;
        }
        true
    }

    /// Maps a pair and all that it forces, and leaves the rest as choices.
    fn map(&mut self, pair: Pair<'a>) -> bool {
        let mut forced = vec![pair];
        while let Some(pair @ (general, specific)) = forced.pop() {
            if let Some(&image) = self.images.get(&general) {
                let same_atom =
                    image.atom().is_some() && !image.data().is_instance() && image.atom() == specific.atom();
                if image != specific && !same_atom {
                    return false;
                }
                continue;
            }
            let Some(demands) = demands(pair) else { return false };
            if general.data().is_instance() && !self.taken_instances.insert(specific) {
                return false;
            }
            self.images.insert(general, specific);
            self.trail.push(pair);
            for candidates in demands {
                match candidates[..] {
                    [only] => forced.push(only),
                    _ => self.choices.push(candidates),
                }
            }
        }
        true
    }
}
