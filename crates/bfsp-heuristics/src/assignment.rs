//! The linear assignment problem, by the Hungarian method with shortest augmenting paths.
//! Bounds and neighbour lists need its dual solution, which the crates that solve it do not return.

use bfsp_model::Time;

use crate::control::Stop;

/// A successor for each node, and numbers with `leaving[a] + entering[b] <= distance(a, b)` for all
/// `a != b`. If every node has a successor, their sum is the least total distance.
#[allow(missing_docs, reason = "the lines above name them")]
pub struct Assignment {
    pub leaving: Vec<Time>,
    pub entering: Vec<Time>,
    pub successors: Vec<Option<usize>>,
}

impl Assignment {
    /// Solves it by shortest augmenting paths, for two or more nodes. `distances` has a row for each.
    /// If it is stopped, the numbers hold all the same.
    pub fn new(distances: &[Time], nodes: usize, stop: &Stop<'_>) -> Self {
        let others = |node: usize| (0..nodes).filter(move |&other| other != node);
        let least_into = |to| others(to).map(|from| distances[from * nodes + to]).min();
        let entering: Vec<Time> = (0..nodes).filter_map(least_into).collect();
        let mut assignment =
            Self { leaving: vec![0; nodes], entering, successors: vec![None; nodes] };
        let mut predecessors = vec![None; nodes];
        for node in (0..nodes).take_while(|_| stop.check().is_ok()) {
            assignment.augment(distances, node, &mut predecessors);
        }
        assignment
    }

    /// Gives `root` a successor by Dijkstra's method on the reduced distances, which stay at least 0.
    fn augment(&mut self, distances: &[Time], root: usize, predecessors: &mut [Option<usize>]) {
        let nodes = predecessors.len();
        let mut open: Vec<(usize, Time, usize)> =
            (0..nodes).map(|to| (to, Time::MAX, root)).collect();
        let (mut closed, mut reached_from) = (Vec::new(), vec![root; nodes]);
        let (mut from, mut length) = (root, 0);
        let mut end = loop {
            let (row, offset) = (&distances[from * nodes..][..nodes], length - self.leaving[from]);
            let mut nearest = (Time::MAX, 0);
            for (index, (to, least, before)) in open.iter_mut().enumerate() {
                let through = offset + row[*to] - self.entering[*to];
                if through < *least && *to != from {
                    (*least, *before) = (through, from);
                }
                if *least < nearest.0 {
                    nearest = (*least, index);
                }
            }
            let to;
            (to, length, reached_from[to]) = open.swap_remove(nearest.1);
            let Some(next) = predecessors[to] else { break to };
            closed.push((to, next, length));
            from = next;
        };
        self.leaving[root] += length;
        for (to, from, reached_at) in closed {
            self.entering[to] -= length - reached_at;
            self.leaving[from] += length - reached_at;
        }
        loop {
            predecessors[end] = Some(reached_from[end]);
            let Some(before) = self.successors[reached_from[end]].replace(end) else { break };
            end = before;
        }
    }
}

#[cfg(test)]
mod tests {
    use bfsp_eval::testing::{for_each_order, seeded};
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn the_duals_hold_and_sum_to_the_least_total(nodes in 2..=6_usize, distances in vec(0..20_i64, 36)) {
            let found = Assignment::new(&distances, nodes, &Stop::default());
            let mut least = Time::MAX;
            for_each_order(&Vec::from_iter(0..nodes), |order| {
                if order.iter().enumerate().all(|(from, &to)| from != to) {
                    least = least.min((0..nodes).map(|from| distances[from * nodes + order[from]]).sum());
                }
            });
            prop_assert_eq!(found.leaving.iter().chain(&found.entering).sum::<Time>(), least);
            for pair in (0..nodes * nodes).filter(|pair| pair / nodes != pair % nodes) {
                prop_assert!(found.leaving[pair / nodes] + found.entering[pair % nodes] <= distances[pair]);
            }
        }
    }
}
