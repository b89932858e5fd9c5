use std::ops::Range;

use bfsp_model::{Cost, Instance, JobId, Objective, Time};

use crate::kernel::append;

/// A shop and an objective in the one form that every algorithm works on:
///
/// ```text
/// cost = sum over jobs of weight * max(0, completion - due) + makespan_weight * last completion
/// ```
///
/// Flow time is tardiness against due dates of 0, and makespan gives every job the weight 0. Times
/// and weights are divided by their common factors, so a shop in milliseconds is the same problem
/// as that shop in minutes. [`Problem::value`] turns a cost back into the objective's value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    machines: usize,
    /// A row a job.
    times: Vec<Time>,
    dues: Vec<Time>,
    weights: Vec<Cost>,
    releases: Vec<Time>,
    makespan_weight: Cost,
    horizon: Time,
    value_of_one: Cost,
    value_of_zero: Cost,
}

impl Problem {
    /// Reduces a shop and an objective. Jobs keep their indices.
    pub fn new(instance: &Instance, objective: Objective) -> Self {
        let jobs = instance.job_ids();
        let mut times: Vec<Time> =
            jobs.clone().flat_map(|job| instance.times(job)).copied().collect();
        let mut releases: Vec<Time> = jobs.clone().map(|job| instance.release(job)).collect();
        let horizon = horizon(instance);
        let (mut dues, mut weights, mut value_of_zero) = (Vec::new(), Vec::new(), 0);
        for job in jobs {
            let (due, weight) = match (objective, instance.due(job)) {
                (Objective::FlowTime, _) => (0, 1),
                (Objective::Tardiness, Some(due)) => (due, 1),
                (Objective::WeightedTardiness, Some(due)) => (due, instance.weight(job)),
                _ => (horizon, 0),
            };
            let can_cost = weight > 0 && due < horizon;
            // Tardiness before time 0 is the same in every sequence.
            value_of_zero -= weight * due.min(0);
            dues.push(if can_cost { due.max(0) } else { horizon });
            weights.push(if can_cost { weight } else { 0 });
        }
        let time_unit = divide_by_common_factor(&mut [&mut times, &mut releases, &mut dues]);
        let weight_unit = divide_by_common_factor(&mut [&mut weights]);
        Self {
            machines: instance.machine_count(),
            times,
            dues,
            weights,
            releases,
            makespan_weight: Cost::from(objective == Objective::Makespan),
            horizon: horizon / time_unit,
            value_of_one: time_unit * weight_unit,
            value_of_zero,
        }
    }

    /// The problem of only these jobs, numbered in the order given. Its costs are in the same units.
    pub fn restricted_to(&self, jobs: &[JobId]) -> Self {
        let times: Vec<Time> = jobs.iter().flat_map(|&job| self.times(job)).copied().collect();
        let releases: Vec<Time> = jobs.iter().map(|&job| self.release(job)).collect();
        let horizon = times.iter().sum::<Time>() + releases.iter().max().unwrap_or(&0);
        let weight = |&job: &JobId| if self.due(job) < horizon { self.weight(job) } else { 0 };
        Self {
            times,
            dues: jobs.iter().map(|&job| self.due(job).min(horizon)).collect(),
            weights: jobs.iter().map(weight).collect(),
            releases,
            horizon,
            ..*self
        }
    }

    /// The number of jobs.
    #[inline]
    pub fn job_count(&self) -> usize {
        self.dues.len()
    }

    /// The number of machines.
    #[inline]
    pub fn machine_count(&self) -> usize {
        self.machines
    }

    /// Every job.
    #[inline]
    pub fn jobs(&self) -> Range<JobId> {
        0..self.job_count()
    }

    /// A job's time on each machine.
    #[inline]
    pub fn times(&self, job: JobId) -> &[Time] {
        &self.times[job * self.machines..][..self.machines]
    }

    /// A job's due date, from 0 to the horizon. It is the horizon if the weight is 0.
    #[inline]
    pub fn due(&self, job: JobId) -> Time {
        self.dues[job]
    }

    /// What one unit of a job's tardiness costs; 0 if the job cannot be late.
    #[inline]
    pub fn weight(&self, job: JobId) -> Cost {
        self.weights[job]
    }

    /// A job's release date.
    #[inline]
    pub fn release(&self, job: JobId) -> Time {
        self.releases[job]
    }

    /// What one unit of the last completion time costs: 0 or 1.
    #[inline]
    pub fn makespan_weight(&self) -> Cost {
        self.makespan_weight
    }

    /// Whether any job is released after time 0.
    pub fn has_release_dates(&self) -> bool {
        self.releases.iter().any(|&release| release > 0)
    }

    /// A time that no departure of any sequence, whole or partial, exceeds.
    #[inline]
    pub fn horizon(&self) -> Time {
        self.horizon
    }

    /// What a job costs if it finishes at `completion`.
    #[inline]
    pub fn job_cost(&self, job: JobId, completion: Time) -> Cost {
        self.weights[job] * (completion - self.dues[job]).max(0)
    }

    /// Appends a job behind `front`, in place, and returns what the job costs there.
    #[inline]
    pub fn append(&self, front: &mut [Time], job: JobId) -> Cost {
        append(front, self.times(job), self.releases[job]);
        self.job_cost(job, front[self.machines - 1])
    }

    /// The cost of a sequence, by the plain scalar recurrence.
    pub fn cost(&self, sequence: &[JobId]) -> Cost {
        let mut front = vec![0; self.machines];
        let jobs: Cost = sequence.iter().map(|&job| self.append(&mut front, job)).sum();
        jobs + self.makespan_weight * front[self.machines - 1]
    }

    /// The objective's value, in the shop's own units, of a cost or a lower bound.
    pub fn value(&self, cost: Cost) -> Cost {
        cost * self.value_of_one + self.value_of_zero
    }

    /// The greatest cost whose [value](Problem::value) is at most `value`, or else 0.
    pub fn cost_of(&self, value: Cost) -> Cost {
        value.saturating_sub(self.value_of_zero).max(0) / self.value_of_one
    }
}

/// No departure is later than this.
///
/// A departure is a release date plus the times along a path through the grid of positions and
/// machines. No cell is on a path twice, so the last release date plus all work is enough.
fn horizon(instance: &Instance) -> Time {
    let work: Time = instance.job_ids().flat_map(|job| instance.times(job)).sum();
    work + instance.job_ids().map(|job| instance.release(job)).max().unwrap_or(0)
}

/// Divides values of zero or more by their greatest common divisor, and returns it.
fn divide_by_common_factor(lists: &mut [&mut [i64]]) -> i64 {
    let mut factor = 0;
    for &value in lists.iter().flat_map(|list| list.iter()) {
        let mut other = value;
        while other != 0 {
            (factor, other) = (other, factor % other);
        }
        if factor == 1 {
            return 1;
        }
    }
    let factor = factor.max(1);
    lists.iter_mut().flat_map(|list| list.iter_mut()).for_each(|value| *value /= factor);
    factor
}
