//! Guesses which attributes of `↑` the rest of a sentence can still reach, from each state and each category.
//! The runtime checks the guess, so it may be rough.

use super::Lowering;
use lfg_runtime::program::{
    Base, Daughter, Designator, Program, Schema, SchemaKind, Symbol, Test, Transition, Way, attribute,
};
use rustc_hash::FxHashMap;

/// A set of attributes. Past 128, several share a bit.
type Bits = u128;

/// Deeper grammars go without the guess.
const MOST_SWEEPS: usize = 64;

/// The attributes that some schemata name.
#[derive(Clone, Copy, Default)]
struct Named {
    up: Bits,
    down: Bits,
    /// Further along a path, or from any other base.
    deep: Bits,
    /// In some disjunct, `↓` is `↑` or agrees with it; it is a member of `↑`.
    is_head: bool,
    is_conjunct: bool,
}

struct Reader<'a> {
    program: &'a Program,
    /// The bit of each symbol that is an attribute.
    places: Vec<Option<u8>>,
    functions: Bits,
}

impl<'a> Reader<'a> {
    fn new(program: &'a Program, attributes: &[Symbol]) -> Reader<'a> {
        let (mut places, mut functions) = (vec![None; program.symbols.len()], 0);
        for (&one, place) in attributes.iter().zip((0..Bits::BITS as u8).cycle()) {
            places[one as usize] = Some(place);
            functions |= Bits::from(program.is(one, attribute::GOVERNABLE)) << place;
        }
        Reader { program, places, functions }
    }

    fn bit(&self, attribute: Symbol) -> Bits {
        self.places.get(attribute as usize).copied().flatten().map_or(0, |place| 1 << place)
    }

    fn schemata(&self, schemata: &[Schema], named: &mut Named) {
        for schema in schemata {
            match &schema.kind {
                SchemaKind::Define(one, other)
                | SchemaKind::Member(one, other)
                | SchemaKind::Subsume(one, other)
                | SchemaKind::Restrict(one, other, _) => {
                    let is_bare = |base: Base| [one, other].contains(&&Designator { base, path: 0 });
                    let is_member = matches!(schema.kind, SchemaKind::Member(..));
                    *(if is_member { &mut named.is_conjunct } else { &mut named.is_head }) |=
                        is_bare(Base::Up) && is_bare(Base::Down);
                    [one, other].into_iter().for_each(|side| self.designator(side, named));
                }
                SchemaKind::Concat(parts, whole) => {
                    parts.iter().chain([whole]).for_each(|part| self.designator(part, named));
                }
                SchemaKind::Require(test) => self.test(test, named),
                SchemaKind::Choose(disjuncts) => {
                    disjuncts
                        .iter()
                        .for_each(|disjunct| lfg_runtime::deep(|| self.schemata(disjunct, named)));
                }
                SchemaKind::Link(_) | SchemaKind::Mark(_) => {}
            }
        }
    }

    fn test(&self, test: &Test, named: &mut Named) {
        match test {
            Test::Literal(_, _, one, other) => {
                other.iter().chain([one]).for_each(|side| self.designator(side, named));
            }
            Test::All(parts) | Test::Any(parts) => {
                parts.iter().for_each(|part| lfg_runtime::deep(|| self.test(part, named)));
            }
        }
    }

    fn designator(&self, designator: &Designator, named: &mut Named) {
        for (index, &attribute) in self.program.path(designator.path).iter().enumerate() {
            *match (index, &designator.base) {
                (0, Base::Up) => &mut named.up,
                (0, Base::Down) => &mut named.down,
                _ => &mut named.deep,
            } |= self.bit(attribute);
        }
        match &designator.base {
            Base::Form(form) => {
                let arguments = form.thematic.iter().chain(&form.nonthematic).flatten();
                arguments.for_each(|argument| lfg_runtime::deep(|| self.designator(argument, named)));
            }
            Base::Named(holder, name) => {
                [holder, name]
                    .into_iter()
                    .for_each(|part| lfg_runtime::deep(|| self.designator(part, named)));
                *(if **holder == (Designator { base: Base::Up, path: 0 }) {
                    &mut named.up
                } else {
                    &mut named.deep
                }) |= self.functions;
            }
            Base::Route(from, _) => lfg_runtime::deep(|| self.designator(from, named)),
            _ => {}
        }
    }
}

/// A transition, with the state that it leaves and what its annotation names.
struct Arc<'a> {
    source: usize,
    transition: &'a Transition,
    named: Named,
}

impl Arc<'_> {
    fn daughter(&self) -> Option<usize> {
        if let Daughter::Category(id) = self.transition.daughter { Some(id as usize) } else { None }
    }

    fn head(&self) -> Option<usize> {
        self.daughter().filter(|_| self.named.is_head)
    }

    /// What the daughter and its annotation give to `↑`, or ask of it.
    fn own(&self, inside: &[Bits]) -> Bits {
        self.named.up | self.head().map_or(0, |head| self.named.down | inside[head])
    }
}

/// Repeats `raise` over the arcs, forwards and backwards in turn, until it changes nothing.
fn close<T: Clone + PartialEq>(
    arcs: &[Arc],
    values: &mut Vec<T>,
    raise: impl Fn(&Arc, &mut [T]),
) -> Option<()> {
    (0..MOST_SWEEPS).find_map(|_| {
        let before = values.clone();
        arcs.iter().chain(arcs.iter().rev()).for_each(|arc| raise(arc, values));
        (before == *values).then_some(())
    })
}

/// For each state, `join` of the `value` of the arcs before it, and of those after it.
fn around<T: Copy + Default + PartialEq>(
    program: &Program,
    arcs: &[Arc],
    value: impl Fn(&Arc) -> T,
    join: fn(T, T) -> T,
) -> Option<Vec<[T; 2]>> {
    let mut sides = vec![[T::default(); 2]; program.states.len()];
    close(arcs, &mut sides, |arc, sides| {
        let (source, target, own) = (arc.source, arc.transition.target as usize, value(arc));
        sides[target][0] = join(sides[target][0], join(sides[source][0], own));
        sides[source][1] = join(sides[source][1], join(sides[target][1], own));
    })?;
    Some(sides)
}

/// The outlook of each category and then of each state; `None` where it would hide nothing.
fn guess(reader: &Reader) -> Option<Vec<Option<Bits>>> {
    let program = reader.program;
    let read = |schemata: &[Schema]| {
        let mut named = Named::default();
        reader.schemata(schemata, &mut named);
        named
    };
    let annotations: Vec<Named> = program.annotations.iter().map(|schemata| read(schemata)).collect();
    if !annotations.iter().any(|named| named.is_head) {
        return None;
    }
    let steps = program.routes.iter().flat_map(|route| &route.states).flat_map(|state| &state.steps);
    let walked = steps.map(|step| if let Way::Attribute(one) = step.way { reader.bit(one) } else { 0 });
    let mut deep =
        annotations.iter().map(|named| named.down | named.deep).chain(walked).fold(0, |all, bits| all | bits);
    let mut arcs = Vec::new();
    for source in 0..program.states.len() {
        let named = |transition: &Transition| annotations[transition.annotation as usize];
        let transitions = program.transitions(source as u32).iter();
        arcs.extend(transitions.map(|transition| Arc { source, transition, named: named(transition) }));
    }
    let mother = |arc: &Arc| program.states[arc.source].category as usize;

    let mut inside = vec![0; program.categories.len()];
    let mut uses: Vec<_> =
        program.lexicon.entries.iter().map(|entry| (entry.frame, entry.category)).collect();
    uses.sort_unstable();
    for alike in uses.chunk_by(|one, other| one.0 == other.0) {
        let named = read(&program.lexicon.frame(alike[0].0));
        deep |= named.deep;
        alike.iter().for_each(|&(_, category)| inside[category as usize] |= named.up);
    }
    close(&arcs, &mut inside, |arc, inside| inside[mother(arc)] |= arc.own(inside))?;
    let sisters = around(program, &arcs, |arc| arc.own(&inside), |one, other| one | other)?;

    // Two structures that have both lost attributes cannot be unified, so only the richest co-head loses any.
    let phrase = |arc: &Arc| arc.head().filter(|&head| program.categories[head].start.is_some());
    let richness = |arc: &Arc| phrase(arc).map_or(0, |head| inside[head].count_ones());
    let rivals = around(program, &arcs, richness, u32::max)?;
    let mut outside = vec![reader.bit(program.known.pred); program.categories.len()];
    close(&arcs, &mut outside, |arc, outside| {
        let (Some(daughter), target) = (arc.daughter(), arc.transition.target as usize) else { return };
        let shared = arc.named.up | sisters[arc.source][0] | sisters[target][1] | outside[mother(arc)];
        outside[daughter] |= match arc.named.is_head {
            true if rivals[arc.source][0].max(rivals[target][1]) >= richness(arc) => Bits::MAX,
            true => arc.named.down | shared,
            false if arc.named.is_conjunct => deep | shared,
            false => deep,
        };
    })?;
    let hiding = |category: usize, seen: Bits| {
        (program.categories[category].start.is_some() && inside[category] & !seen != 0).then_some(seen)
    };
    let needs_all = |arc: &Arc| {
        arc.named.is_conjunct || arc.head().is_some_and(|head| hiding(head, outside[head]).is_some())
    };
    let blocked = around(program, &arcs, needs_all, |one, other| one | other)?;
    let states = program.states.iter().enumerate().map(|(id, state)| {
        let category = state.category as usize;
        hiding(category, sisters[id][1] | outside[category]).filter(|_| !blocked[id][1])
    });
    Some((0..outside.len()).map(|category| hiding(category, outside[category])).chain(states).collect())
}

impl Lowering<'_> {
    pub(super) fn outlooks(&mut self, attributes: &[Symbol]) {
        let reader = Reader::new(&self.program, attributes);
        let (mut numbers, mut outlooks) = (FxHashMap::default(), Vec::new());
        let mut number = |bits: Bits| {
            *numbers.entry(bits).or_insert_with(|| {
                outlooks
                    .push(attributes.iter().copied().filter(|&one| bits & reader.bit(one) != 0).collect());
                outlooks.len() as u32 - 1
            })
        };
        let guesses: Vec<_> =
            guess(&reader).into_iter().flatten().map(|bits| bits.map(&mut number)).collect();
        let program = &mut self.program;
        let categories = program.categories.iter_mut().map(|category| &mut category.outlook);
        let places = categories.chain(program.states.iter_mut().map(|state| &mut state.outlook));
        places.zip(guesses).for_each(|(place, guess)| *place = guess);
        program.outlooks = outlooks;
    }
}
