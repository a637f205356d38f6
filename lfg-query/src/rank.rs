//! The order in which a question's analyses are tried.

use crate::domain::{Domain, NAME, Sort};
use lfg_runtime::Analysis;
use std::cmp::Reverse;

/// Lower is better. The fields are compared in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    is_dispreferred: bool,
    /// A name of several words is taken whole.
    words: usize,
    /// Late closure: for each word from the left, where the phrase starts that joins it to the word before.
    attachments: Vec<Reverse<usize>>,
    /// Minimal attachment.
    nodes: usize,
    /// A name that things of several types bear is of the type that is described first.
    kinds: Vec<Option<usize>>,
}

pub(crate) fn rank(analysis: &Analysis, domain: &Domain) -> Rank {
    let (tree, mut joints, mut kinds) = (analysis.tree(), Vec::new(), Vec::new());
    for node in tree.nodes() {
        let mut starts = node
            .daughters()
            .map(|daughter| daughter.span())
            .filter(|span| !span.is_empty())
            .map(|span| span.start);
        if let Some(first) = starts.next() {
            joints.extend(starts.map(|start| (start, Reverse(first))));
        }
        if let Some(name) = analysis.phi(node).filter(|_| node.label() == NAME) {
            let sort = Sort::of(name.get("TYPE"));
            kinds.push(domain.kinds.iter().position(|kind| kind.sort == sort));
        }
    }
    joints.sort_unstable();
    Rank {
        is_dispreferred: !analysis.is_optimal(),
        words: tree.words().count(),
        attachments: joints.into_iter().map(|(_, start)| start).collect(),
        nodes: tree.nodes().len(),
        kinds,
    }
}
