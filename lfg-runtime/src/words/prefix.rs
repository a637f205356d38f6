//! The upper side of the analysers, as an automaton over stems and tags.

use super::budget::Budget;
use super::flags::Setting;
use super::graph::Graph;
use super::speller::Speller;
use super::symbol::{Symbol, SymbolKind};
use super::transducer::Transducer;
use crate::{LimitError, Limits};
use rustc_hash::FxHashSet;

/// How far some stems and tags lead into the analyses of words. Only the uppermost transducer of each line
/// is asked, so the rest may still refuse them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Prefix {
    /// A transducer, one of its states and the flags there, in order.
    states: Vec<(u32, u32, Vec<Setting>)>,
    /// Whether they may be a whole analysis.
    pub may_end: bool,
}

impl Speller {
    /// Where one more stem or tag leads; the first one, if there is no prefix.
    pub(crate) fn after(
        &self,
        prefix: Option<&Prefix>,
        morpheme: &str,
        limits: &Limits,
    ) -> Result<Option<Prefix>, LimitError> {
        let (mut budget, mut next) = (Budget::new(limits), Prefix { states: Vec::new(), may_end: false });
        for (number, reader) in self.uppermost() {
            let mut pending: Vec<(u32, u32, Vec<Setting>)> = match prefix {
                Some(prefix) => {
                    let own = prefix.states.iter().filter(|state| state.0 == number);
                    own.map(|(_, state, flags)| (0, *state, flags.clone())).collect()
                }
                None => vec![(0, 0, vec![Setting::Unset; reader.features as usize])],
            };
            if pending.is_empty() {
                continue;
            }
            let mut graph = Graph::default();
            graph.start();
            if prefix.is_some() && reader.has(Symbol::BREAK) {
                graph.push_boundary(Symbol::BREAK, true);
            }
            graph.push_written(morpheme, reader, &mut budget)?;
            let mut seen = FxHashSet::default();
            while let Some(at) = pending.pop() {
                budget.entry()?;
                if seen.insert(at.clone()) {
                    let (node, state, flags) = at;
                    step(reader, &graph, (node, state, &flags), &mut pending);
                    if graph.nodes[node as usize].is_final {
                        next.may_end |= reader.is_final(state);
                        next.states.push((number, state, flags));
                    }
                }
            }
        }
        next.states.sort_unstable();
        next.states.dedup();
        Ok(Some(next).filter(|next| !next.states.is_empty()))
    }
}

fn step(
    reader: &Transducer,
    graph: &Graph,
    (node, state, flags): (u32, u32, &[Setting]),
    pending: &mut Vec<(u32, u32, Vec<Setting>)>,
) {
    for (label, to) in reader.arcs(state, reader.silent()) {
        let mut flags = flags.to_vec();
        if let SymbolKind::Flag(flag) = label.input.kind() {
            let Some((feature, setting)) = reader.flags[flag as usize].apply(&flags) else { continue };
            flags[feature] = setting;
        }
        pending.push((node, to, flags));
    }
    for edge in graph.edges.iter().filter(|edge| edge.from == node) {
        match edge.symbol {
            Symbol::EPSILON => pending.push((edge.to, state, flags.to_vec())),
            symbol => pending.extend(
                reader.arcs(state, reader.matching(symbol)).map(|(_, to)| (edge.to, to, flags.to_vec())),
            ),
        }
    }
}
