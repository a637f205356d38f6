//! On random grammars, all short strings are parsed and grouped by f-structure. The generator gives just
//! those groups. `LFG_SEEDS=0..100000` tries other grammars.

use lfg_runtime::generate::Options;
use lfg_runtime::{FStructure, Generator, Limits, Value};
use lfg_tests::random;
use std::collections::{BTreeMap, BTreeSet};

const SEEDS: std::ops::Range<u64> = 0..30;
/// Their recursive phrases lie outside the f-structure, and take long to pass the limit. Only `LFG_SEEDS` tries them.
const COSTLY: [u64; 3] = [2, 4, 20];
/// The most strings of a grammar that are listed, and of its f-structures that are generated from.
const STRINGS: usize = 400;
const GROUPS: usize = 12;
const LITTLE_WORK: u64 = 200_000;
const MUCH_WORK: u64 = 10_000_000;

type Groups = Vec<(FStructure, BTreeSet<String>)>;

/// Whether the values of each pair can be made the same, one to one, leaving out an attribute.
fn same<'a>(
    mut pairs: Vec<(Value<'a>, Value<'a>)>,
    mut map: Vec<(Value<'a>, Value<'a>)>,
    hidden: &str,
) -> bool {
    while let Some((one, other)) = pairs.pop() {
        let is_plain = |value: Value| value.atom().is_some_and(|atom| !atom.ends_with('_'));
        if one.atom() != other.atom() {
            return false;
        } else if is_plain(one) || map.contains(&(one, other)) {
            continue;
        } else if map.iter().any(|pair| pair.0 == one || pair.1 == other) {
            return false;
        }
        map.push((one, other));
        let [parts, other_parts] = [one, other].map(|value| parts(value, hidden));
        if !parts.keys().eq(other_parts.keys()) || one.members().len() != other.members().len() {
            return false;
        }
        pairs.extend(parts.into_values().zip(other_parts.into_values()));
    }
    let is_matched = |member: Value, set: Value| match member.atom().filter(|atom| !atom.ends_with('_')) {
        Some(atom) => set.members().any(|other| other.atom() == Some(atom)),
        None => set.members().any(|other| map.contains(&(member, other))),
    };
    let mut members = map.iter().flat_map(|&(one, other)| one.members().map(move |member| (member, other)));
    let Some((member, set)) = members.find(|&(member, set)| !is_matched(member, set)) else { return true };
    set.members().any(|other| same(vec![(member, other)], map.clone(), hidden))
}

fn parts<'a>(value: Value<'a>, hidden: &str) -> BTreeMap<String, Value<'a>> {
    let attributes = value.attributes().filter(|(name, _)| *name != hidden);
    let mut parts: BTreeMap<_, _> = attributes.map(|(name, part)| (name.to_owned(), part)).collect();
    if let Some(form) = value.form() {
        let name = format!("'{}' {} {}", form.name(), form.arguments().len(), form.nonthematic().len());
        let arguments = form.arguments().chain(form.nonthematic()).enumerate();
        parts.extend(arguments.filter_map(|(index, argument)| Some((index.to_string(), argument?))));
        parts.insert(name, value);
    }
    parts
}

/// The groups and the length that they are whole up to; `None` for a grammar that is too ambiguous.
fn groups(generator: &mut Generator, hidden: &str) -> Option<(Groups, usize)> {
    let words: Vec<String> = generator.parser().grammar().headwords().map(str::to_owned).collect();
    let (mut strings, mut longest) = (vec![String::new()], 0);
    while longest < 5 && strings.len() * words.len() <= STRINGS {
        let last = strings.iter().filter(|string| string.split_whitespace().count() == longest);
        let longer: Vec<String> =
            last.flat_map(|start| words.iter().map(move |word| format!("{start} {word}"))).collect();
        strings.extend(longer);
        longest += 1;
    }
    let mut groups = Groups::new();
    for string in strings.iter().map(|string| string.trim()) {
        let parses = generator.parser_mut().parse(string).ok()?;
        if parses.count() + parses.dispreferred() > 40 {
            return None;
        }
        for fstructure in parses.iter_all().map(|analysis| analysis.into_fstructure()) {
            if fstructure
                .values()
                .filter_map(|value| value.get(hidden))
                .any(|value| value.atom().is_none() && value.is_defined())
            {
                return None;
            }
            let known = groups
                .iter()
                .position(|group| same(vec![(group.0.root(), fstructure.root())], Vec::new(), hidden));
            match known {
                Some(group) => drop(groups[group].1.insert(string.to_owned())),
                None if groups.len() < 4 * GROUPS => {
                    groups.push((fstructure, BTreeSet::from([string.to_owned()])))
                }
                None => {}
            }
        }
    }
    let step = groups.len().div_ceil(GROUPS).max(1);
    Some((groups.into_iter().step_by(step).collect(), longest))
}

/// Up to `most` sentences of no more than `longest` words, and whether the work limit ended the search.
fn generate(
    generator: &mut Generator,
    (fstructure, options): (&FStructure, &Options),
    (longest, most): (usize, usize),
    work: u64,
) -> (Vec<String>, bool) {
    set_work(generator, work);
    let is_short =
        |sentence: &Result<String, _>| sentence.iter().all(|text| text.split_whitespace().count() <= longest);
    let found: Vec<_> =
        generator.generate_with(fstructure, options).take_while(is_short).take(most).collect();
    let is_cut = found.last().is_some_and(Result::is_err);
    (found.into_iter().flatten().collect(), is_cut)
}

fn set_work(generator: &mut Generator, work: u64) {
    let mut limits = Limits::default();
    limits.work = work;
    generator.parser_mut().set_limits(limits);
}

fn gives_the_groups(hidden: &str) {
    let range = |text: String| -> Option<std::ops::Range<u64>> {
        text.split_once("..").map(|(from, to)| from.parse().unwrap()..to.parse().unwrap())
    };
    let (mut compared, mut refused, mut wrong) = (0, Vec::new(), Vec::new());
    let options = if hidden.is_empty() { Options::new() } else { Options::new().drop(hidden).add(hidden) };
    let asked = std::env::var("LFG_SEEDS").ok().and_then(range);
    for seed in asked.clone().unwrap_or(SEEDS).filter(|seed| asked.is_some() || !COSTLY.contains(seed)) {
        let text = random::grammar(seed).to_string();
        let Some(grammar) = lfgc::Grammar::from_text(&text).ok().filter(|_| text.contains(hidden)) else {
            continue;
        };
        let mut generator = grammar.generator();
        set_work(&mut generator, LITTLE_WORK);
        let Some((groups, longest)) = groups(&mut generator, hidden) else { continue };
        for (fstructure, expected) in groups {
            let input = (&fstructure, &options);
            // The candidates can be endless where the sentences are not, so little is spent on finding the end.
            let (mut found, mut is_cut) = generate(&mut generator, input, (longest, usize::MAX), LITTLE_WORK);
            if is_cut && found.len() < expected.len() {
                (found, is_cut) = generate(&mut generator, input, (longest, expected.len()), MUCH_WORK);
            }
            let is_whole = found.len() == expected.len();
            let is_right = found.iter().all(|sentence| expected.contains(sentence))
                && BTreeSet::from_iter(&found).len() == found.len()
                && found.is_sorted_by_key(|sentence| sentence.split_whitespace().count())
                && (is_whole || is_cut);
            compared += 1;
            if !is_right {
                wrong.push(format!(
                    "seed {seed}\n{text}\n{fstructure}\nexpected {expected:?}\nfound {found:?}"
                ));
            } else if !is_whole {
                refused.push(seed);
                break;
            }
        }
    }
    println!("{compared} groups; the work limit came before the last string with the seeds {refused:?}");
    wrong.sort_by_key(String::len);
    wrong.dedup_by(|one, other| one.lines().next() == other.lines().next());
    assert!(wrong.is_empty(), "{}", wrong[..wrong.len().min(3)].join("\n\n"));
    assert!(compared > 50 && refused.len() <= asked.map_or(0, |_| compared / 40));
}

#[test]
fn the_generator_gives_the_strings_of_each_fstructure() {
    gives_the_groups("");
}

#[test]
fn an_added_attribute_joins_the_groups_that_differ_only_in_it() {
    gives_the_groups("NUM");
}
