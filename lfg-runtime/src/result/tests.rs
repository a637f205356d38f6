//! Shapes that are easier to build by hand than to parse: cycles, great depth, heavy sharing.

use super::*;
use crate::{Limit, Limits};
use std::ops::Range;

fn atom(name: &str) -> ValueData {
    ValueData::Atom(name.into())
}

fn form(name: &str, arguments: &[usize]) -> ValueData {
    let thematic = arguments.iter().copied().map(Some).collect();
    ValueData::Form(FormData { name: name.into(), thematic, nonthematic: Vec::new(), instance: 0 })
}

fn structure(attributes: &[(&str, usize)]) -> ValueData {
    let attributes = attributes.iter().map(|&(name, id)| (name.into(), id)).collect();
    ValueData::Structure { attributes, members: Vec::new() }
}

fn set(members: impl IntoIterator<Item = usize>) -> ValueData {
    ValueData::Structure { attributes: Vec::new(), members: members.into_iter().collect() }
}

fn of(values: impl IntoIterator<Item = ValueData>) -> FStructure {
    FStructure::from_data(values.into_iter().collect(), Vec::new())
}

#[test]
fn a_matrix_aligns_wide_and_combining_characters_and_tags_sharing() {
    let fstructure = of([
        structure(&[("话题", 1), ("OBJ", 3), ("SUBJ", 1), ("PRED", 2)]),
        structure(&[("N", 4), ("UP", 0)]),
        form("看", &[1, 3]),
        set([4]),
        atom("e\u{301}"),
    ]);
    let expected = "\
#1 ⎡ PRED  '看<#2, OBJ>' ⎤
   ⎢ SUBJ  #2 ⎡ N   e\u{301}  ⎤ ⎥
   ⎢          ⎣ UP  #1 ⎦ ⎥
   ⎢ 话题  #2            ⎥
   ⎣ OBJ   { e\u{301} }         ⎦";
    assert_eq!(fstructure.to_string(), expected);
    assert_eq!(fstructure.path(["SUBJ", "UP", "话题"]), fstructure.get("SUBJ"));
}

#[test]
fn an_unconnected_structure_is_shown_after_the_root() {
    let fstructure = of([structure(&[("A", 1)]), atom("x"), structure(&[("B", 1)]), structure(&[("C", 2)])]);
    assert_eq!(fstructure.to_string(), "[ A  x ]\n[ C  [ B  x ] ]");
}

#[test]
fn depth_and_sharing_cost_neither_stack_nor_space() {
    const DEPTH: usize = 10_000;
    let ladder = |last| of((1..=DEPTH).map(|next| structure(&[("L", next), ("R", next)])).chain([last]));
    let (open, x, y) = (ladder(structure(&[])), ladder(atom("x")), ladder(atom("y")));
    assert!(x.to_string().len() < DEPTH * 2_000);
    assert!(open.subsumes(&x).unwrap() && !x.subsumes(&open).unwrap());
    assert_eq!(x.unify(&y).unwrap_err().path.len(), DEPTH);

    let node = |id: u32| NodeData {
        label: 0,
        daughters: (id, (id + 1).min(DEPTH as u32)),
        span: (0, 1),
        value: (id < DEPTH as u32).then_some(0),
        annotated: Annotated::Root,
        choices: 0,
    };
    let mut names = crate::strings::Strings::default();
    names.intern("X");
    let (nodes, daughters) = ((0..=DEPTH as u32).map(node).collect(), (1..=DEPTH as u32).collect());
    let tree = Tree { nodes, daughters, names: Spellings::own(names) };
    assert_eq!(tree.to_string(), format!("{}X{}", "(X ".repeat(DEPTH), ")".repeat(DEPTH)));
}

#[test]
fn unification_carries_values_along_sharing_and_cycles() {
    let cycle = of([structure(&[("NEXT", 0)])]);
    let chain = of([structure(&[("NEXT", 1)]), structure(&[("NUM", 2)]), atom("SG")]);
    let both = cycle.unify(&chain).unwrap();
    assert_eq!(both.to_string(), "#1 ⎡ NUM   SG ⎤\n   ⎣ NEXT  #1 ⎦");
    assert!(
        cycle.subsumes(&both).unwrap() && chain.subsumes(&both).unwrap() && !both.subsumes(&chain).unwrap()
    );

    let plural = of([structure(&[("NEXT", 1)]), structure(&[("NUM", 2)]), atom("PL")]);
    assert_eq!(chain.unify(&plural).unwrap_err().to_string(), "NEXT NUM cannot be both SG and PL");
}

#[test]
fn two_forms_of_one_fstructure_never_become_one() {
    let two = of([structure(&[("A", 1), ("B", 2)]), form("GIRL", &[]), form("GIRL", &[])]);
    let shared = of([structure(&[("A", 1), ("B", 1)]), form("GIRL", &[])]);
    assert!(two.unify(&two).is_ok() && two.unify(&shared).is_err());
    assert!(!two.subsumes(&shared).unwrap() && !shared.subsumes(&two).unwrap());
}

#[test]
fn subsumption_finds_the_member_that_keeps_the_sharing() {
    let with_b = |b| {
        let members = [structure(&[("A", 4)]), structure(&[("A", 5)])];
        let rest = [structure(&[]), structure(&[]), structure(&[])];
        of([structure(&[("SET", 1), ("B", b)]), set([2, 3])].into_iter().chain(members).chain(rest))
    };
    let general = of([structure(&[("SET", 1), ("B", 3)]), set([2]), structure(&[("A", 3)]), structure(&[])]);
    assert!(general.subsumes(&with_b(5)).unwrap());
    assert!(!general.subsumes(&with_b(6)).unwrap());

    let olds = |count| of([set(1..=count)].into_iter().chain((0..count).map(|_| form("OLD", &[]))));
    assert!(olds(39).subsumes(&olds(40)).unwrap() && !olds(40).subsumes(&olds(39)).unwrap());
}

/// A set of edges over nodes that only their sharing tells apart.
fn graph(edges: &[(usize, usize)]) -> FStructure {
    let (first, nodes) = (1 + edges.len(), edges.iter().map(|&(from, to)| from.max(to) + 1).max().unwrap());
    let members = edges.iter().map(|&(from, to)| structure(&[("FROM", first + from), ("TO", first + to)]));
    of([set(1..first)].into_iter().chain(members).chain((0..nodes).map(|_| structure(&[]))))
}

fn clique(nodes: Range<usize>) -> Vec<(usize, usize)> {
    nodes
        .clone()
        .flat_map(|from| nodes.clone().filter(move |&to| to != from).map(move |to| (from, to)))
        .collect()
}

#[test]
fn subsumption_does_not_retry_members_that_have_no_part_in_a_failure() {
    let loose = (0..60).map(|n| (2 * n, 2 * n + 1));
    let general = graph(&loose.chain(clique(120..123)).collect::<Vec<_>>());
    assert_eq!(general.subsumes(&graph(&clique(0..2))), Ok(false));
    assert_eq!(general.subsumes(&graph(&clique(0..3))), Ok(true));
}

#[test]
fn subsumption_of_a_triangle_is_three_colouring() {
    let pairs = [(0, 1), (2, 3), (1, 4), (0, 2), (3, 4), (1, 2), (0, 3), (2, 4), (1, 3), (0, 4)];
    for chosen in 1..1 << pairs.len() {
        let edges: Vec<_> = (0..pairs.len()).filter(|n| chosen >> n & 1 == 1).map(|n| pairs[n]).collect();
        let colour = |colouring: usize, node: usize| colouring / 3usize.pow(node as u32) % 3;
        let colourable = (0..243).any(|c| edges.iter().all(|&(from, to)| colour(c, from) != colour(c, to)));
        assert_eq!(graph(&edges).subsumes(&graph(&clique(0..3))), Ok(colourable), "{edges:?}");
    }
}

#[test]
fn subsumption_stops_at_the_work_limit() {
    let limits = Limits { work: 3_000_000, ..Limits::default() };
    let outcome = graph(&clique(0..12)).subsumes_within(&graph(&clique(0..11)), &limits);
    assert_eq!(outcome, Err(limits.passed(Limit::Work)));
}
