//! A goal as a cost for each job, one for the makespan and one for changeovers.

use std::sync::Arc;

use bfsp_model::{Cost, Instance, JobId, Objective, Schedule, Time};

use crate::goal::Goal;
use crate::job_cost::JobCost;
use crate::properties::Feature;

/// What a sequence costs:
///
/// ```text
/// Σ jobs[job].at(completion) + makespan_weight * last completion + changeover_weight * Σ changeovers
/// ```
///
/// Flow time is tardiness against due dates of 0, and under the makespan every job is free. What all
/// sequences pay alike, and any factor that all costs share, is kept apart, so that costs are small.
#[derive(Clone, Debug)]
pub(super) struct Costs {
    pub jobs: Vec<JobCost>,
    pub makespan_weight: Cost,
    pub changeover_weight: Cost,
    /// Whether a cost counts jobs, so that it does not depend on the unit of time.
    counts_jobs: bool,
    /// The goal's value is `cost * value_of_one + value_of_zero`.
    value_of_one: Cost,
    value_of_zero: Cost,
    /// The part of `value_of_zero` that each of the shop's jobs brings, if it is left to order.
    overdue: Arc<[Cost]>,
}

impl Costs {
    /// The costs of all the shop's jobs in its working time, of which none ends after `horizon`.
    /// `past` holds the jobs that are done or frozen, and `free` the others.
    pub fn new(
        shop: &Instance,
        goal: Goal,
        past: &Schedule,
        free: &[JobId],
        horizon: Time,
    ) -> Self {
        let is = |objective| goal == Goal::Objective(objective);
        let of_job = |job| {
            let due = shop.due(job).map(|due| shop.working_time(due));
            let (objective, due) = match (goal, due) {
                (Goal::Objective(Objective::FlowTime), _) => return JobCost::tardiness(0, 1),
                (Goal::FirmDates, Some(due)) if shop.is_firm(job) => (Objective::Tardiness, due),
                (Goal::Objective(objective), Some(due)) if objective.uses_due_dates() => {
                    (objective, due)
                }
                _ => return JobCost::default(),
            };
            let weight = if objective.uses_weights() { shop.weight(job) } else { 1 };
            match objective.counts_jobs() {
                true => JobCost::lateness_penalty(due, weight),
                false => JobCost::tardiness(due, weight),
            }
        };
        let mut overdue = vec![0; shop.job_count()];
        free.iter().for_each(|&job| overdue[job] = of_job(job).split_at(0).0);
        Self {
            jobs: shop.job_ids().map(|job| of_job(job).split_at(0).1.within(horizon)).collect(),
            makespan_weight: is(Objective::Makespan).into(),
            changeover_weight: (is(Objective::ChangeoverTime) && shop.has_changeovers()).into(),
            counts_jobs: matches!(goal, Goal::Objective(objective) if objective.counts_jobs()),
            value_of_one: 1,
            value_of_zero: overdue.iter().sum::<Cost>()
                + if is(Objective::Makespan) { 0 } else { goal.value(past) },
            overdue: overdue.into(),
        }
    }

    /// Costs under which every sequence of so many jobs has this value.
    pub fn constant(jobs: usize, value: Cost) -> Self {
        Self {
            jobs: vec![JobCost::default(); jobs],
            makespan_weight: 0,
            changeover_weight: 0,
            counts_jobs: true,
            value_of_one: 1,
            value_of_zero: value,
            overdue: vec![0; jobs].into(),
        }
    }

    /// The times at which a cost changes course. A unit of time must divide them.
    pub fn dates(&self) -> impl Iterator<Item = Time> {
        self.jobs.iter().filter(|cost| !cost.is_free()).map(|cost| cost.due())
    }

    /// Counts time in this unit, in which `horizon` is given, and divides out the weights' factor.
    pub fn divided_by(&self, time_unit: Time, horizon: Time) -> Self {
        let weight_unit = common_factor(self.jobs.iter().map(|cost| cost.priority()));
        let divided = |cost: &JobCost| cost.divided_by(time_unit, weight_unit).within(horizon);
        let value_of_one =
            self.value_of_one * weight_unit * if self.counts_jobs { 1 } else { time_unit };
        let overdue = Arc::clone(&self.overdue);
        Self { jobs: self.jobs.iter().map(divided).collect(), value_of_one, overdue, ..*self }
    }

    /// Notes that every sequence pays this much before its first job.
    fn add_fixed(&mut self, cost: Cost) {
        self.value_of_zero = self.value(cost);
    }

    /// Moves time 0 to `origin` for these jobs, which cannot end before it. The others' costs mean
    /// nothing afterwards.
    pub fn count_from(&mut self, origin: Time, jobs: &[JobId]) {
        self.add_fixed(self.makespan_weight * origin);
        for &job in jobs {
            let (overdue, rest) = self.jobs[job].split_at(origin);
            self.add_fixed(overdue);
            Arc::make_mut(&mut self.overdue)[job] += overdue * self.value_of_one;
            self.jobs[job] = rest.counted_from(origin);
        }
    }

    /// The costs of only these jobs, in the order given, if none of them ends after `horizon`.
    pub fn of(&self, jobs: &[JobId], horizon: Time) -> Self {
        let jobs = jobs.iter().map(|&job| self.jobs[job].within(horizon)).collect();
        Self { jobs, overdue: Arc::clone(&self.overdue), ..*self }
    }

    /// For each of the shop's jobs, the value that it adds wherever it stands.
    pub fn overdue(&self) -> &[Cost] {
        &self.overdue
    }

    /// The ways in which these costs differ from total tardiness, each with whether it is present.
    pub fn features(&self) -> [(bool, Feature); 4] {
        [
            (self.jobs.iter().any(|cost| cost.priority() > 1), Feature::WEIGHTS),
            (self.jobs.iter().any(|cost| cost.penalty() > 0), Feature::LATE_JOBS),
            (self.makespan_weight > 0, Feature::MAKESPAN),
            (self.changeover_weight > 0, Feature::CHANGEOVER_TIME),
        ]
    }

    /// The goal's value of a cost, in the shop's own units.
    pub fn value(&self, cost: Cost) -> Cost {
        cost * self.value_of_one + self.value_of_zero
    }

    /// The greatest cost whose value is at most `value`, or else 0.
    pub fn cost_of(&self, value: Cost) -> Cost {
        value.saturating_sub(self.value_of_zero).max(0) / self.value_of_one
    }
}

/// The greatest common divisor of values of zero or more, or 1 if all are 0.
pub(super) fn common_factor(values: impl Iterator<Item = i64>) -> i64 {
    let mut factor = 0;
    for mut value in values {
        while value != 0 {
            (factor, value) = (value, factor % value);
        }
        if factor == 1 {
            break;
        }
    }
    factor.max(1)
}
