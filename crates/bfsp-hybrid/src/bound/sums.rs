//! Bounds on the goals that add up a cost of each job.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use bfsp_eval::internal::Goal;
use bfsp_model::{Cost, Objective, Time};

use super::{Group, MOST_CASES, Relaxation, Visit, least_share, sorted};

/// A goal that sums `weight * cost(finish - due)` over the jobs, where the cost is the tardiness or 1 for any. The flow
/// time is that with due dates of 0.
pub(super) struct Sum {
    counts_jobs: bool,
    /// By job. A weight is 0 if the job is done or does not count.
    dues: Vec<Time>,
    weights: Vec<Cost>,
    /// What the job costs at its earliest finish, without the weight.
    least: Vec<Cost>,
}

impl Sum {
    pub(super) fn new(Relaxation { shop, finishes, .. }: &Relaxation, goal: Goal) -> Self {
        let objective =
            if let Goal::Objective(objective) = goal { objective } else { Objective::Tardiness };
        let zeros = || vec![0; shop.job_count()];
        let mut sum = Self {
            counts_jobs: objective.counts_jobs(),
            dues: zeros(),
            weights: zeros(),
            least: zeros(),
        };
        for &(job, finish) in
            finishes.iter().filter(|it| goal != Goal::FirmDates || shop.is_firm(it.0))
        {
            let Some(due) = (if objective.uses_due_dates() { shop.due(job) } else { Some(0) })
            else {
                continue;
            };
            // No plan ends after 2^60, and sums of such dates fit.
            sum.dues[job] = shop.working_time(due).min(1 << 60);
            sum.weights[job] = if objective.uses_weights() { shop.weight(job) } else { 1 };
            sum.least[job] =
                (finish - sum.dues[job]).clamp(0, if sum.counts_jobs { 1 } else { Time::MAX });
        }
        sum
    }

    pub(super) fn alone(&self) -> Cost {
        self.weights.iter().zip(&self.least).map(|(weight, least)| weight * least).sum()
    }

    /// What a group's jobs pay beyond their own least. A weighted sum is that of the plain sums over the jobs of at
    /// least each weight, times the step from the weight below. To skip a level rounds weights down, which is safe
    /// since no job pays less than its own least.
    pub(super) fn surplus(&self, group: &Group) -> Cost {
        let weights = BTreeSet::from_iter(
            group.visits.iter().map(|it| self.weights[it.job]).filter(|&it| it > 0),
        );
        let (mut below, step) = (0, weights.len().div_ceil(MOST_CASES).max(1));
        let level = |weight: Cost| {
            let visits =
                Vec::from_iter(group.visits.iter().filter(|it| self.weights[it.job] >= weight));
            let least: Cost = visits.iter().map(|visit| self.least[visit.job]).sum();
            (weight - std::mem::replace(&mut below, weight))
                * (self.shared(&visits, group.machines) - least).max(0)
        };
        weights.into_iter().step_by(step).map(level).sum()
    }

    /// The least plain sum of jobs that share so many machines.
    fn shared(&self, visits: &[&Visit], machines: usize) -> Cost {
        let (mut heads, times) =
            (sorted(visits.iter().map(|it| it.head)), sorted(visits.iter().map(|it| it.time)));
        heads.truncate(machines);
        let dues = sorted(visits.iter().map(|visit| self.dues[visit.job] - visit.tail));
        let totals = times.iter().scan(0, |total, time| {
            *total += time;
            Some(*total)
        });
        let finishes = Vec::from_iter(
            totals
                .zip(1..)
                .map(|(total, count)| least_share(total, heads.iter().copied().take(count))),
        );
        if self.counts_jobs {
            // The `i`-th of the jobs that are on time finishes by the `i`-th of their due dates.
            let on_time =
                dues.iter().fold(0, |count, &due| count + usize::from(finishes[count] <= due));
            return (dues.len() - on_time) as Cost;
        }
        // The shortest job first, on the machine that is free first, gives the least sum of finishes. Less the sum of
        // the due dates, that bounds the total lateness, and no job's tardiness is below its lateness.
        let (mut free, mut lateness) = (BinaryHeap::from_iter(heads.into_iter().map(Reverse)), 0);
        for (time, &due) in times.iter().zip(&dues) {
            let mut first = free.peek_mut().expect("there is a machine");
            first.0 += time;
            lateness += i128::from(first.0 - due);
        }
        // Tardiness is convex in `finish - due`, so no pairing of the two costs less than that in sorted order.
        let tardiness: Cost =
            finishes.iter().zip(&dues).map(|(finish, due)| (finish - due).max(0)).sum();
        lateness.max(tardiness.into()) as Cost
    }
}
