//! Edge assembly. The arcs in which two tours differ fall into cycles that take an arc of each in turn. A
//! child is the first tour with the second's arcs of one such cycle. That gives each node one successor and
//! one predecessor, but may leave subtours, which are then *patched* together at the least cost.

use bfsp_model::Time;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::graph::{Graph, Node};
use crate::control::Ticks;
use crate::search::random::Random;

#[derive(Clone)]
pub(super) struct Tour {
    pub next: Vec<Node>,
    pub length: Time,
}

impl Tour {
    /// Each arc's place in a table with a row for each node.
    pub fn arcs(&self, nodes: usize) -> impl Iterator<Item = usize> {
        self.next.iter().enumerate().map(move |(from, &to)| from * nodes + usize::from(to))
    }
}

/// One thread's scratch space.
pub(super) struct Crossover<'a> {
    graph: &'a Graph,
    /// The child in the making, with each node's predecessor and subtour.
    child: Tour,
    previous: Vec<Node>,
    subtours: Vec<Node>,
    pub ticks: Ticks,
}

impl<'a> Crossover<'a> {
    pub fn new(graph: &'a Graph) -> Self {
        let row = vec![0; graph.nodes];
        let child = Tour { next: row.clone(), length: 0 };
        Self { graph, child, previous: row.clone(), subtours: row, ticks: 0 }
    }

    /// The tour that these successors give, once they are patched.
    pub fn patched(&mut self, next: &[Node]) -> Tour {
        let distances = (0..).zip(next).map(|(from, &to)| self.graph.distance(from, to));
        self.child =
            Tour { next: next.to_vec(), length: self.graph.least_length + distances.sum::<Time>() };
        self.patch();
        self.child.clone()
    }

    /// A random good tour: the nodes in a random order each take a near successor that is still free.
    pub fn greedy(&mut self, random: &mut Random) -> Tour {
        let (graph, nodes) = (self.graph, self.graph.nodes as Node);
        let (mut order, mut free) = (Vec::from_iter(0..nodes), Vec::from_iter(0..nodes));
        order.shuffle(random);
        let mut next = vec![0; graph.nodes];
        for from in order {
            let first = random.random_range(0..free.len());
            let distance =
                |&place: &usize| (free[place] == from, graph.distance(from, free[place]));
            let nearest = (first..free.len()).chain(0..first).min_by_key(distance).unwrap_or(first);
            next[usize::from(from)] = free.swap_remove(nearest);
        }
        self.ticks += (graph.nodes * graph.nodes) as Ticks;
        self.patched(&next)
    }

    /// Of at most so many children, the one that gains most length for the entropy that the population
    /// loses, if it replaces the first parent. `counts` says how many tours hold each arc. `None` if no
    /// child is shorter than that parent.
    pub fn best_child(
        &mut self,
        [first, second]: [&Tour; 2],
        children: usize,
        counts: &[u16],
        random: &mut Random,
    ) -> Option<Tour> {
        let (graph, mut before) = (self.graph, vec![0; self.graph.nodes]);
        (0..).zip(&second.next).for_each(|(from, &to): (Node, _)| before[usize::from(to)] = from);
        let cycle = |start: Node| {
            let step = |node: Node| before[usize::from(first.next[usize::from(node)])];
            std::iter::successors(Some(start), move |&node| {
                Some(step(node)).filter(|&it| it != start)
            })
        };
        let (mut is_seen, mut starts) = (vec![false; graph.nodes], Vec::new());
        for node in 0..graph.nodes {
            if !is_seen[node] && first.next[node] != second.next[node] {
                starts.push(node as Node);
                cycle(node as Node).for_each(|it| is_seen[usize::from(it)] = true);
            }
        }
        self.ticks += 500 + 4 * graph.nodes as Ticks;
        let mut best: Option<(f64, Tour)> = None;
        for &start in &*starts.partial_shuffle(random, children).0 {
            self.child.next.copy_from_slice(&first.next);
            self.child.length = first.length;
            cycle(start).for_each(|node| self.link(node, second.next[usize::from(node)]));
            self.patch();
            if self.child.length < first.length {
                let merit = (first.length - self.child.length) as f64
                    / self.entropy_lost(first, counts).max(1e-9);
                if best.as_ref().is_none_or(|best| merit > best.0) {
                    best = Some((merit, self.child.clone()));
                }
            }
        }
        best.map(|(_, tour)| tour)
    }

    /// By how much `-Σ count ln(count)` falls if the child replaces this tour.
    fn entropy_lost(&self, replaced: &Tour, counts: &[u16]) -> f64 {
        let term = |count: u16| f64::from(count) * f64::from(count.max(1)).ln();
        let arcs = replaced.arcs(self.graph.nodes).zip(self.child.arcs(self.graph.nodes));
        let changed =
            arcs.filter(|(old, new)| old != new).map(|(old, new)| (counts[old], counts[new]));
        changed.map(|(old, new)| term(old - 1) - term(old) + term(new + 1) - term(new)).sum()
    }

    #[inline(always)]
    fn link(&mut self, from: Node, to: Node) {
        let old = std::mem::replace(&mut self.child.next[usize::from(from)], to);
        self.child.length += self.graph.distance(from, to) - self.graph.distance(from, old);
    }

    /// Joins the child's subtours, the smallest first, by trading the successors of two nodes.
    fn patch(&mut self) {
        let (graph, mut open) = (self.graph, Vec::new());
        self.subtours.fill(Node::MAX);
        for start in 0..graph.nodes as Node {
            let (mut node, mut size) = (start, 0);
            while self.subtours[usize::from(node)] == Node::MAX {
                let next = self.child.next[usize::from(node)];
                (self.subtours[usize::from(node)], self.previous[usize::from(next)]) =
                    (start, node);
                (node, size) = (next, size + 1);
            }
            open.extend((size > 0).then_some((size, start)));
        }
        self.ticks += 100 + 2 * graph.nodes as Ticks;
        while open.len() > 1 {
            let (size, start) =
                open.swap_remove((0..open.len()).min_by_key(|&it| open[it]).unwrap_or(0));
            let (next, subtours) = (&self.child.next, &self.subtours);
            let members = std::iter::successors(Some(start), |&node| Some(next[usize::from(node)]));
            let members = Vec::from_iter(members.take(size));
            let trade = |from: Node, to: Node| {
                let (other, own) = (self.previous[usize::from(to)], next[usize::from(from)]);
                let more = graph.distance(from, to) + graph.distance(other, own);
                (
                    more - graph.distance(from, own) - graph.distance(other, to),
                    [from, to, other, own],
                )
            };
            let is_outside = |to: &Node| subtours[usize::from(*to)] != start;
            let near = members.iter().flat_map(|&from| {
                let neighbours = graph.neighbours[usize::from(from)].iter().copied();
                neighbours.filter(is_outside).map(move |to| trade(from, to))
            });
            let any =
                || (0..graph.nodes as Node).filter(is_outside).map(|to| trade(start, to)).min();
            let best = near.min_by_key(|trade| trade.0).or_else(any);
            let (_, [from, to, other, own]) = best.expect("there is another subtour");
            self.link(from, to);
            self.link(other, own);
            (self.previous[usize::from(to)], self.previous[usize::from(own)]) = (from, other);
            let joined = self.subtours[usize::from(to)];
            members.iter().for_each(|&node| self.subtours[usize::from(node)] = joined);
            open.iter_mut().filter(|it| it.1 == joined).for_each(|it| it.0 += size);
            self.ticks += (50 + 3 * size * graph.neighbours[0].len()) as Ticks;
        }
    }
}
