//! Places the nodes of a tree, in whole units of any size: a terminal's columns, or pixels.

use lfg_runtime::{Node, Tree};

/// Each subtree has a strip to itself, so the words stay in order. The vectors are indexed by node.
pub(super) struct Layout {
    pub centres: Vec<usize>,
    pub depths: Vec<usize>,
    pub width: usize,
    pub levels: usize,
}

impl Layout {
    pub fn new(tree: &Tree, gap: usize, label_width: impl Fn(Node) -> usize) -> Layout {
        let count = tree.nodes().len();
        // How far each strip reaches on either side of its node's centre, and each centre from its mother's.
        let (mut reaches, mut offsets) = (vec![(0, 0); count], vec![0; count]);
        for node in tree.nodes().rev() {
            let mut end = 0;
            for daughter in node.daughters().map(Node::id) {
                offsets[daughter] = end + reaches[daughter].0;
                end = offsets[daughter] + reaches[daughter].1 + gap as isize;
            }
            let outer = node.daughters().next().zip(node.daughters().next_back());
            let centre = outer.map_or(0, |(first, last)| (offsets[first.id()] + offsets[last.id()]) / 2);
            node.daughters().for_each(|daughter| offsets[daughter.id()] -= centre);
            let own = label_width(node).max(1) as isize;
            reaches[node.id()] = (centre.max(own / 2), (end - gap as isize - centre).max(own - own / 2));
        }
        let (left, right) = reaches[0];
        let (mut centres, mut depths) = (vec![left as usize; count], vec![0; count]);
        for node in tree.nodes() {
            for daughter in node.daughters().map(Node::id) {
                centres[daughter] = centres[node.id()].saturating_add_signed(offsets[daughter]);
                depths[daughter] = depths[node.id()] + 1;
            }
        }
        let levels = depths.iter().max().map_or(0, |deepest| deepest + 1);
        Layout { centres, depths, width: (left + right) as usize, levels }
    }
}
