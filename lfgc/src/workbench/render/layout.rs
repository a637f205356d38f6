//! Places the nodes of a tree, in whole units of any size: a terminal's columns, or pixels. A tree that
//! is too large for its page is cut into pieces.

use super::escape;
use super::picture::Picture;
use lfg_runtime::Node;

/// One line of what stands at a node.
#[derive(Clone)]
pub(super) enum Line {
    Schema(String),
    /// With the number in the name of its f-structure.
    Category(String, Option<usize>),
    Word(String),
    /// The number of a piece: under a roof where it was cut off, and above its root.
    Piece(usize),
}

/// What stands at a node, from the top down.
pub(super) fn lines(picture: &Picture, node: Node) -> Vec<Line> {
    let (label, schemata) =
        (escape::line(node.label()), picture.schemata(node).into_iter().map(Line::Schema));
    match picture.analysis.phi(node) {
        Some(value) => schemata.chain([Line::Category(label, picture.name(value.id()))]).collect(),
        None => [Line::Word(label)].into_iter().chain(schemata).collect(),
    }
}

/// A node in its place.
pub(super) struct Spot<'a> {
    pub node: Node<'a>,
    pub lines: Vec<Line>,
    pub centre: usize,
    pub daughters: Vec<usize>,
}

impl Spot<'_> {
    /// Whether this stands for the daughters of its mother, which are in another piece.
    pub fn is_roof(&self) -> bool {
        matches!(self.lines[..], [Line::Piece(_)])
    }
}

/// Each subtree has a strip to itself, so the words stay in order. The spots are in preorder.
pub(super) struct Piece<'a> {
    pub spots: Vec<Spot<'a>>,
    pub width: usize,
}

impl Piece<'_> {
    /// The top of each spot, and the height of the piece, given the height of a line and of a branch.
    pub fn tops(&self, line: impl Fn(&Line) -> usize, branch: usize) -> (Vec<usize>, usize) {
        let (mut tops, mut height) = (vec![0; self.spots.len()], 0);
        for (place, spot) in self.spots.iter().enumerate() {
            let bottom = tops[place] + spot.lines.iter().map(&line).sum::<usize>();
            spot.daughters.iter().for_each(|&daughter| tops[daughter] = bottom + branch);
            height = height.max(bottom);
        }
        (tops, height)
    }
}

/// How a format measures.
pub(super) struct Page<'p> {
    pub width: usize,
    pub levels: usize,
    /// Between two strips.
    pub gap: usize,
    pub line_width: &'p dyn Fn(&Line) -> usize,
}

/// How far a strip reaches to the left and to the right of its node's centre.
type Reach = (isize, isize);

impl Page<'_> {
    /// The tree, and then each piece that was cut from it. A node with very many daughters may still be too wide.
    pub fn pieces<'a>(&self, root: Node<'a>, lines: &dyn Fn(Node) -> Vec<Line>) -> Vec<Piece<'a>> {
        let lines: Vec<Vec<Line>> = root.descendants().map(lines).collect();
        let is_cut = self.cuts(root, &lines);
        let (mut roots, mut pieces) = (vec![root], Vec::new());
        while let Some(&root) = roots.get(pieces.len()) {
            let mut spots: Vec<Spot> = Vec::new();
            let mut pending = vec![(root, None::<usize>)];
            while let Some((node, mother)) = pending.pop() {
                let (place, mut lines) = (spots.len(), lines[node.id()].clone());
                match mother {
                    Some(mother) => spots[mother].daughters.push(place),
                    // Its annotation stands where it was cut off.
                    None if !pieces.is_empty() => {
                        drop(lines.splice(..lines.len() - 1, [Line::Piece(pieces.len())]))
                    }
                    None => {}
                }
                spots.push(Spot { node, lines, centre: 0, daughters: Vec::new() });
                if is_cut[node.id()] && node.id() != root.id() {
                    spots[place].daughters.push(place + 1);
                    spots.push(Spot {
                        node,
                        lines: vec![Line::Piece(roots.len())],
                        centre: 0,
                        daughters: Vec::new(),
                    });
                    roots.push(node);
                } else {
                    pending.extend(node.daughters().rev().map(|daughter| (daughter, Some(place))));
                }
            }
            pieces.push(self.placed(spots));
        }
        pieces
    }

    /// From the words upward, a phrase that outgrows the page loses its widest daughters.
    fn cuts(&self, root: Node, lines: &[Vec<Line>]) -> Vec<bool> {
        let (mut is_cut, mut reaches, mut levels) =
            (vec![false; lines.len()], vec![(0, 0); lines.len()], vec![1; lines.len()]);
        let roof = self.reach(&[Line::Piece(lines.len())], &[]).0;
        let width = |(left, right): Reach| (left + right) as usize;
        for node in root.descendants().rev() {
            let reach = |reaches: &[Reach]| {
                let daughters: Vec<Reach> = node.daughters().map(|daughter| reaches[daughter.id()]).collect();
                self.reach(&lines[node.id()], &daughters).0
            };
            let mut excess = width(reach(&reaches)).saturating_sub(self.width);
            let mut phrases: Vec<usize> =
                node.daughters().map(Node::id).filter(|&id| levels[id] > 2).collect();
            phrases.sort_by_key(|&id| std::cmp::Reverse(width(reaches[id])));
            for id in phrases {
                let stump = self.reach(&lines[id], &[roof]).0;
                let gain = width(reaches[id]).saturating_sub(width(stump));
                if (excess > 0 && gain > 0) || levels[id] >= self.levels {
                    (is_cut[id], reaches[id], levels[id]) = (true, stump, 2);
                    excess = excess.saturating_sub(gain);
                }
            }
            reaches[node.id()] = reach(&reaches);
            levels[node.id()] = 1 + node.daughters().map(|daughter| levels[daughter.id()]).max().unwrap_or(0);
        }
        is_cut
    }

    /// The reach of a node, and the distance from its centre to that of each daughter.
    fn reach(&self, lines: &[Line], daughters: &[Reach]) -> (Reach, Vec<isize>) {
        let (mut offsets, mut end) = (Vec::new(), 0);
        for (left, right) in daughters {
            offsets.push(end + left);
            end += left + right + self.gap as isize;
        }
        let centre = offsets.first().zip(offsets.last()).map_or(0, |(first, last)| (first + last) / 2);
        offsets.iter_mut().for_each(|offset| *offset -= centre);
        let own = lines.iter().map(self.line_width).max().unwrap_or(0).max(1) as isize;
        ((centre.max(own / 2), (end - self.gap as isize - centre).max(own - own / 2)), offsets)
    }

    fn placed<'a>(&self, mut spots: Vec<Spot<'a>>) -> Piece<'a> {
        let (mut reaches, mut offsets) = (vec![(0, 0); spots.len()], vec![Vec::new(); spots.len()]);
        for (place, spot) in spots.iter().enumerate().rev() {
            let daughters: Vec<Reach> = spot.daughters.iter().map(|&daughter| reaches[daughter]).collect();
            (reaches[place], offsets[place]) = self.reach(&spot.lines, &daughters);
        }
        let (left, right) = reaches[0];
        spots[0].centre = left as usize;
        for (place, offsets) in offsets.into_iter().enumerate() {
            for (daughter, offset) in spots[place].daughters.clone().into_iter().zip(offsets) {
                spots[daughter].centre = spots[place].centre.saturating_add_signed(offset);
            }
        }
        Piece { spots, width: (left + right) as usize }
    }
}
