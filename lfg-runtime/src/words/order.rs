//! Reachability and order among numbered nodes.

/// The targets of each node's edges.
struct Successors {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Successors {
    fn new(edges: impl DoubleEndedIterator<Item = (u32, u32)> + Clone, count: u32) -> Self {
        let mut starts = vec![0; count as usize + 1];
        edges.clone().for_each(|(from, _)| starts[from as usize] += 1);
        (1..starts.len()).for_each(|node| starts[node] += starts[node - 1]);
        let mut targets = vec![0; starts[count as usize] as usize];
        for (from, to) in edges.rev() {
            starts[from as usize] -= 1;
            targets[starts[from as usize] as usize] = to;
        }
        Successors { starts, targets }
    }

    fn of(&self, node: u32) -> &[u32] {
        &self.targets[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }
}

/// Which of `count` nodes have a path to one of `ends`.
pub(super) fn leading_to(
    edges: impl DoubleEndedIterator<Item = (u32, u32)> + Clone,
    ends: impl IntoIterator<Item = u32>,
    count: u32,
) -> Vec<bool> {
    let backward = Successors::new(edges.map(|(from, to)| (to, from)), count);
    let (mut live, mut pending) = (vec![false; count as usize], Vec::from_iter(ends));
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut live[node as usize], true) {
            pending.extend_from_slice(backward.of(node));
        }
    }
    live
}

/// New numbers for the nodes that node 0 reaches, so that each edge rises; `None` if there is a cycle.
/// Node 0 reaches all the edges.
pub(super) fn left_to_right(
    edges: impl DoubleEndedIterator<Item = (u32, u32)> + Clone,
    count: u32,
) -> Option<Vec<u32>> {
    let (forward, mut waiting) = (Successors::new(edges, count), vec![0_u32; count as usize]);
    forward.targets.iter().for_each(|&to| waiting[to as usize] += 1);
    let (mut order, mut next) = (vec![0; count as usize], 0);
    let mut ready = Vec::from_iter((waiting[0] == 0).then_some(0));
    while let Some(node) = ready.pop() {
        order[node as usize] = next;
        next += 1;
        for &to in forward.of(node) {
            waiting[to as usize] -= 1;
            if waiting[to as usize] == 0 {
                ready.push(to);
            }
        }
    }
    waiting.iter().all(|&edges| edges == 0).then_some(order)
}
