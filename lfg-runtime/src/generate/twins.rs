//! Members of a set that the grammar cannot tell apart, such as the adjectives of one noun.
//!
//! Their n! orders and 2ⁿ subsets would all be items. Instead they are used in one order only, and each
//! candidate stands for all its permutations.

use super::input::{Input, Val};
use super::leaves::{Leaves, Role};
use super::reach::Live;
use super::skeleton::{Setting, Skeleton, Source};
use crate::program::{MEMBER, Symbol};
use rustc_hash::FxHashMap;

/// Smaller sets cost less than looking for twins does.
const LEAST: usize = 4;

/// A value, fact or argument of a member, told by its place in the member if it is the member's own.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Part {
    Own(usize),
    Other(Option<Val>),
    Fact(u32),
    Attribute(Symbol, bool),
    Claim(Symbol, super::claims::Claim),
}

/// One use of an entry that gives a member its semantic form.
type Usage = (Setting, Vec<Part>, Role, u64, u32);

struct Member {
    form: u32,
    shape: Vec<Part>,
    /// Each with its live step.
    usages: Vec<(Usage, usize)>,
}

/// Of one class: the name of each member's form, and for each usage the members with their leaves.
type Words = (Vec<Symbol>, Vec<Vec<(usize, u32)>>);

#[derive(Default)]
pub(super) struct Twins {
    /// The resources of each class's forms.
    pub classes: Vec<Vec<u32>>,
    words: Vec<Words>,
}

impl Twins {
    /// Finds the classes, and puts a leaf that stands for the whole class in the place of each member's.
    pub fn find(input: &Input, skeleton: &Skeleton, live: &mut Live, leaves: &mut Leaves) -> Twins {
        let mut twins = Twins::default();
        let sets: Vec<_> =
            input.nodes.iter().map(|node| node.members()).filter(|members| members.len() >= LEAST).collect();
        if sets.is_empty() {
            return twins;
        }
        let settings: FxHashMap<u32, Setting> = skeleton.entries.iter().copied().collect();
        let mut users: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
        for (number, step) in live.steps.iter().enumerate() {
            let resources =
                skeleton.facts(step.effect).iter().filter(|fact| input.resources().contains(fact));
            resources.for_each(|&resource| users.entry(resource).or_default().push(number));
        }
        let mut arguments: FxHashMap<Val, Vec<u32>> = FxHashMap::default();
        for (number, form) in
            (0..).zip(&input.nodes).filter_map(|(number, node)| Some((number, node.form.as_ref()?)))
        {
            form.arguments
                .iter()
                .flatten()
                .for_each(|&argument| arguments.entry(argument).or_default().push(number));
        }
        for set in sets {
            let survey = Survey {
                input,
                skeleton,
                live,
                leaves,
                settings: &settings,
                users: &users,
                arguments: &arguments,
            };
            let mut members: Vec<Member> = set.filter_map(|edge| survey.member(edge)).collect();
            let key = |member: &Member| {
                let mut usages: Vec<Usage> = member.usages.iter().map(|usage| usage.0.clone()).collect();
                usages.dedup();
                (member.shape.clone(), usages)
            };
            members.sort_by_cached_key(key);
            for class in members.chunk_by(|one, other| key(one) == key(other)).filter(|class| class.len() > 1)
            {
                twins.add(class, input, live, leaves);
            }
        }
        twins
    }

    fn add(&mut self, members: &[Member], input: &Input, live: &mut Live, leaves: &mut Leaves) {
        let (class, mut words, mut stand_ins) = (self.classes.len() as u32, Vec::new(), Vec::new());
        for (index, member) in members.iter().enumerate() {
            for (usage, alike) in member.usages.chunk_by(|one, other| one.0 == other.0).enumerate() {
                if index == 0 {
                    words.push(Vec::new());
                    let model = live.steps[alike[0].1].leaf;
                    stand_ins.push(leaves.stand_in(model, class, usage as u32));
                }
                for &(_, step) in alike {
                    live.steps[step].source = Source::Twin;
                    words[usage]
                        .push((index, std::mem::replace(&mut live.steps[step].leaf, stand_ins[usage])));
                }
                words[usage].dedup();
            }
        }
        let forms = members.iter().map(|member| input.node(member.form));
        self.classes.push(forms.clone().filter_map(|form| form.resource).collect());
        self.words.push((forms.filter_map(|form| Some(form.form.as_ref()?.name)).collect(), words));
    }

    /// Moves on to the next way to fill a candidate's stand-ins, and gives its leaves. `picks` starts empty.
    pub fn permute(&self, candidate: &[u32], leaves: &Leaves, picks: &mut Vec<usize>) -> Option<Vec<u32>> {
        let options = |leaf: u32| match leaves.all[leaf].role {
            Role::Twin { class, usage, .. } => Some((class, &self.words[class as usize].1[usage as usize])),
            _ => None,
        };
        let slots: Vec<_> = candidate.iter().filter_map(|&leaf| options(leaf)).collect();
        let mut from = picks.pop().map_or(0, |last| last + 1);
        while let Some(&(class, words)) = slots.get(picks.len()) {
            let names = &self.words[class as usize].0;
            let mut is_used = vec![false; names.len()];
            slots
                .iter()
                .zip(&*picks)
                .filter(|pair| pair.0.0 == class)
                .for_each(|(slot, &pick)| is_used[slot.1[pick].0] = true);
            // Of members with one name, which gives the same strings, only the first that is left is tried.
            let is_next = |member: usize| {
                !is_used[member] && (0..member).all(|other| is_used[other] || names[other] != names[member])
            };
            match (from..words.len()).find(|&pick| is_next(words[pick].0)) {
                Some(pick) => (picks.push(pick), from = 0).1,
                None => from = picks.pop()? + 1,
            }
        }
        let mut picked = slots.iter().zip(&*picks).map(|(slot, &pick)| slot.1[pick].1);
        Some(
            candidate.iter().map(|&leaf| options(leaf).and_then(|_| picked.next()).unwrap_or(leaf)).collect(),
        )
    }
}

struct Survey<'a> {
    input: &'a Input,
    skeleton: &'a Skeleton,
    live: &'a Live,
    leaves: &'a Leaves,
    settings: &'a FxHashMap<u32, Setting>,
    /// The live steps that use each resource, and the forms that have each value for an argument.
    users: &'a FxHashMap<u32, Vec<usize>>,
    arguments: &'a FxHashMap<Val, Vec<u32>>,
}

impl Survey<'_> {
    /// `None` unless the member has just one form, which only entries supply and nothing else refers to.
    fn member(&self, edge: u32) -> Option<Member> {
        let input = self.input;
        let own_node = |value| {
            if let Val::Node(node) = value { (input.node(node).holders == 1).then_some(node) } else { None }
        };
        let (mut nodes, mut facts, mut shape, mut next) =
            (vec![own_node(input.edge(edge).value)?], Vec::new(), Vec::new(), 0);
        while let Some(node) = nodes.get(next).map(|&node| input.node(node)) {
            next += 1;
            let mut edges: Vec<u32> = node.edges.clone().collect();
            edges.sort_unstable_by_key(|&edge| input.edge(edge).attribute);
            facts.extend(node.resource);
            shape.push(Part::Own(edges.len()));
            for number in edges {
                let edge = Some(input.edge(number)).filter(|edge| edge.attribute != MEMBER)?;
                facts.extend([number].into_iter().chain(edge.instance.map(|instance| instance.0)));
                nodes.extend(own_node(edge.value));
                let value = Part::Other(Some(edge.value).filter(|&value| own_node(value).is_none()));
                shape.extend([Part::Attribute(edge.attribute, edge.instance.is_some()), value]);
            }
        }
        let forms: Vec<u32> = nodes.iter().copied().filter(|&node| input.node(node).form.is_some()).collect();
        let [form] = forms[..] else { return None };
        let mut referrers = nodes.iter().filter_map(|&node| self.arguments.get(&Val::Node(node))).flatten();
        if self.skeleton.singled_out.contains(&form) || referrers.any(|&other| other != form) {
            return None;
        }
        let place = |value: Option<Val>| {
            nodes
                .iter()
                .position(|&node| Some(Val::Node(node)) == value)
                .map_or(Part::Other(value), Part::Own)
        };
        let written = input.node(form).form.as_ref()?;
        shape.extend([place(Some(Val::Node(form))), Part::Own(written.thematic)]);
        shape.extend(written.arguments.iter().map(|&argument| place(argument)));
        let mut usages = Vec::new();
        for &number in self.users.get(&input.node(form).resource?)? {
            let (step, mut setting) =
                (self.live.steps[number], *self.settings.get(&self.live.numbers[number])?);
            let describe = |&fact: &u32| match fact
                .checked_sub(input.facts)
                .map(|claim| self.skeleton.claims[claim as usize])
            {
                Some((slot, claim)) => [place(Some(slot.holder)), Part::Claim(slot.attribute, claim)],
                None => [
                    facts.iter().position(|&own| own == fact).map_or(Part::Fact(fact), Part::Own),
                    Part::Own(0),
                ],
            };
            let mut supplied: Vec<[Part; 2]> =
                self.skeleton.facts(step.effect).iter().map(describe).collect();
            supplied.sort_unstable();
            let up = place(Some(std::mem::replace(&mut setting.up, Val::Void)));
            let role = Some(self.leaves.all[step.leaf].role)
                .filter(|role| !matches!(role, Role::Twin { .. } | Role::Any))?;
            let supplied = supplied.into_iter().flatten().chain([up]).collect();
            usages.push((
                (
                    setting,
                    supplied,
                    role,
                    self.leaves.words(step.leaf),
                    self.skeleton.effects[step.effect as usize].cost,
                ),
                number,
            ));
        }
        usages.sort_unstable();
        Some(Member { form, shape, usages })
    }
}
