//! The travelling salesman's graph. Its nodes are the jobs, and one more for the start and the end.

use bfsp_eval::internal::Problem;
use bfsp_model::Time;

use crate::assignment::Assignment;
use crate::control::{Stop, Stoppable, Ticks};
use crate::search::parameters::NEIGHBOURS;

pub(super) type Node = u16;

pub(super) struct Graph {
    pub nodes: usize,
    /// Each distance less the assignment's duals of its two ends. That takes the same from every tour, and
    /// leaves how badly two jobs fit, whatever their lengths.
    reduced: Vec<Time>,
    /// The sum of all duals.
    pub least_length: Time,
    /// Each node's successor in the assignment.
    pub assignment: Vec<Node>,
    /// Each node's nearest successors.
    pub neighbours: Vec<Vec<Node>>,
}

impl Graph {
    pub fn new(problem: &Problem, stop: &Stop<'_>) -> Stoppable<Self> {
        let (jobs, nodes) = (problem.job_count(), problem.job_count() + 1);
        let mut distances = Vec::with_capacity(nodes * nodes);
        for from in problem.jobs() {
            stop.check()?;
            distances
                .extend(problem.jobs().map(|to| problem.no_wait_distance(from, to)).chain([0]));
        }
        distances.extend(problem.jobs().map(|first| problem.cost(&[first])).chain([0]));
        let Assignment { leaving, entering, successors } = Assignment::new(&distances, nodes, stop);
        stop.check()?;
        let mut neighbours = Vec::new();
        for (from, row) in distances.chunks_mut(nodes).enumerate() {
            row.iter_mut()
                .zip(&entering)
                .for_each(|(it, entering)| *it -= leaving[from] + entering);
            let mut others =
                Vec::from_iter((0..=jobs as Node).filter(|&to| usize::from(to) != from));
            let count = NEIGHBOURS.min(jobs);
            others.select_nth_unstable_by_key(count - 1, |&to| row[usize::from(to)]);
            neighbours.push(others[..count].to_vec());
        }
        Ok(Self {
            nodes,
            reduced: distances,
            least_length: leaving.iter().chain(&entering).sum(),
            assignment: successors.into_iter().flatten().map(|node| node as Node).collect(),
            neighbours,
        })
    }

    /// The work of making it.
    pub fn ticks(&self) -> Ticks {
        (self.nodes * self.nodes * (40 + self.nodes / 16)) as Ticks
    }

    /// The reduced distance.
    #[inline(always)]
    pub fn distance(&self, from: Node, to: Node) -> Time {
        self.reduced[usize::from(from) * self.nodes + usize::from(to)]
    }
}
