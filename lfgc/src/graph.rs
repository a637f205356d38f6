//! Directed graphs over numbered nodes.

pub(crate) struct Graph {
    /// Where each node's targets start, and where the last one's end.
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Graph {
    pub fn new(nodes: usize, edges: impl IntoIterator<Item = (u32, u32)>) -> Graph {
        let mut edges: Vec<(u32, u32)> = edges.into_iter().collect();
        edges.sort_unstable();
        edges.dedup();
        let mut starts = vec![0; nodes + 1];
        edges.iter().for_each(|&(from, _)| starts[from as usize + 1] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        Graph { starts, targets: edges.into_iter().map(|edge| edge.1).collect() }
    }

    /// From the targets of each node in turn.
    pub fn from_lists(lists: &[Vec<u32>]) -> Graph {
        let edges =
            lists.iter().zip(0..).flat_map(|(targets, from)| targets.iter().map(move |&to| (from, to)));
        Graph::new(lists.len(), edges)
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn targets(&self, node: u32) -> &[u32] {
        &self.targets[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    pub fn reachable(&self, from: impl IntoIterator<Item = u32>) -> Vec<bool> {
        let (mut stack, mut reached): (Vec<u32>, _) = (from.into_iter().collect(), vec![false; self.len()]);
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut reached[node as usize], true) {
                stack.extend(self.targets(node));
            }
        }
        reached
    }

    /// For each node, in order, the items that start at it or at a node that leads to it.
    pub fn spread(&self, seeds: impl IntoIterator<Item = (u32, u32)>) -> Vec<Vec<u32>> {
        let mut stack: Vec<(u32, u32)> = seeds.into_iter().collect();
        stack.sort_unstable_by_key(|&(_, item)| std::cmp::Reverse(item));
        let mut items: Vec<Vec<u32>> = vec![Vec::new(); self.len()];
        while let Some((node, item)) = stack.pop() {
            if items[node as usize].last() != Some(&item) {
                items[node as usize].push(item);
                stack.extend(self.targets(node).iter().map(|&target| (target, item)));
            }
        }
        items
    }

    /// For each node that lies on a cycle, a number that its strongly connected component shares.
    pub fn cycles(&self) -> Vec<Option<u32>> {
        // Kosaraju's algorithm: finishing order, and then the reversed graph.
        let (mut finished, mut seen) = (Vec::new(), vec![false; self.len()]);
        let mut stack: Vec<(u32, bool)> = (0..self.len() as u32).map(|node| (node, false)).collect();
        while let Some((node, is_done)) = stack.pop() {
            if is_done {
                finished.push(node);
            } else if !std::mem::replace(&mut seen[node as usize], true) {
                stack.push((node, true));
                stack.extend(self.targets(node).iter().map(|&target| (target, false)));
            }
        }
        let backwards =
            (0..self.len() as u32).flat_map(|from| self.targets(from).iter().map(move |&to| (to, from)));
        let (reversed, mut component) = (Graph::new(self.len(), backwards), vec![None; self.len()]);
        for &leader in finished.iter().rev() {
            let mut stack = vec![leader];
            while let Some(node) = stack.pop() {
                if component[node as usize].is_none() {
                    component[node as usize] = Some(leader);
                    stack.extend(reversed.targets(node));
                }
            }
        }
        let leads_back = |node: usize| {
            self.targets(node as u32).iter().any(|&to| component[to as usize] == component[node])
        };
        (0..self.len()).map(|node| component[node].filter(|_| leads_back(node))).collect()
    }
}
