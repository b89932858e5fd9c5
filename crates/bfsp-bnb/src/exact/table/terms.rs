//! The shop as the game sees it.

use bfsp_eval::internal::Problem;
use bfsp_model::{Cost, JobId, Time};

use super::Shape;
use crate::bound::Target;

pub(super) struct Terms<'a> {
    pub problem: &'a Problem,
    pub targets: Vec<Target>,
    /// The most weight that may be counted for each job. Less than the true weight is safe.
    pub weights: Vec<Cost>,
    /// Whether each job is late in the guide.
    pub is_late: Vec<bool>,
    /// The earliest departure of any job from each machine. Fronts are measured from here, which
    /// keeps the intercepts small.
    pub origins: Vec<Time>,
    surcharges: Vec<Cost>,
}

impl<'a> Terms<'a> {
    pub fn new(problem: &'a Problem, guide: &[JobId], shape: Shape) -> Self {
        let mut front = vec![0; problem.machine_count()];
        let mut is_late = vec![false; guide.len()];
        for &job in guide {
            is_late[job] = problem.append(&mut front, job) > 0;
        }
        // A due date far past the end would stretch the range of the intercepts and gain nothing.
        let end = front[front.len() - 1];
        let weight = |job| if problem.due(job) > end + end / 8 { 0 } else { problem.weight(job) };
        let origin = |machine: usize| {
            let head = |job| problem.times(job)[..=machine].iter().sum();
            problem.jobs().map(head).min().unwrap_or(0)
        };
        Self {
            problem,
            targets: Target::of_all(problem),
            weights: problem.jobs().map(weight).collect(),
            is_late,
            origins: (0..front.len()).map(origin).collect(),
            surcharges: surcharges(problem, guide, shape.pooled()),
        }
    }

    /// What playing a job costs on top of its tardiness. A set's surcharges come off its bound
    /// again, so any values are safe.
    pub fn surcharge(&self, job: JobId) -> Cost {
        self.surcharges[job]
    }

    /// How late a job is at the least if it enters a machine at that machine's origin.
    pub fn lateness_from(&self, job: JobId, machine: usize) -> Time {
        let rest: Time = self.problem.times(job)[machine..].iter().sum();
        self.origins[machine] + rest - self.targets[job].due
    }
}

/// Makes the pooled jobs equally dear, so that the scheduler gains little by playing the cheapest
/// again and again. A job is as dear as its best insertion among the keys.
fn surcharges(problem: &Problem, guide: &[JobId], pooled: usize) -> Vec<Cost> {
    let (pool, keys) = guide.split_at(pooled);
    let mut start = vec![0; problem.machine_count()];
    for &job in &pool[..pooled.saturating_sub(1)] {
        problem.append(&mut start, job);
    }
    let insertion = |job: JobId, position: usize| {
        let mut front = start.clone();
        let order = keys[..position].iter().chain([&job]).chain(&keys[position..]);
        let cost: Cost = order.map(|&job| problem.append(&mut front, job)).sum();
        cost + problem.makespan_weight() * front[front.len() - 1]
    };
    let price = |&job: &JobId| (0..=keys.len()).map(|position| insertion(job, position)).min();
    let prices: Vec<Cost> = pool.iter().filter_map(price).collect();
    let dearest = prices.iter().copied().max().unwrap_or(0);
    // The cap keeps every sum of surcharges within the range of a cost.
    let cap = bfsp_model::limits::MAX_TOTAL / guide.len() as Cost;
    let mut surcharges = vec![0; guide.len()];
    for (&job, price) in pool.iter().zip(prices) {
        surcharges[job] = (dearest - price).min(cap);
    }
    surcharges
}
