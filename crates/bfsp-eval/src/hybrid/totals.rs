//! What the finished jobs of a plan add up to, under every goal at once.

use bfsp_model::{Cost, Instance, JobId, Objective, Time};

use crate::goal::Goal;

/// Sums over a plan, in working time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    firm_tardiness: Cost,
    tardiness: Cost,
    weighted_tardiness: Cost,
    flow_time: Cost,
    late_jobs: Cost,
    weighted_late_jobs: Cost,
    pub(super) makespan: Time,
    pub(super) changeovers: Time,
    /// By how much the jobs on the line pass their greatest waits. That matters before any goal.
    pub excess_wait: Time,
    /// The sum over the late jobs of `tardiness / (tardiness + a typical time)`. It tells a search which of two
    /// plans is nearer to having one late job less.
    pub late_degree: f64,
    /// When the machines are left for the last time, on average.
    pub mean_end: f64,
}

/// What a job's cost depends on, with its due date in working time.
#[derive(Clone, Copy)]
pub struct Terms {
    due: Time,
    weight: Cost,
    is_firm: bool,
}

impl Terms {
    pub fn new(shop: &Instance, job: JobId) -> Self {
        let due = shop.due(job).map_or(Time::MAX, |due| shop.working_time(due));
        Self { due, weight: shop.weight(job), is_firm: shop.is_firm(job) }
    }
}

impl Totals {
    #[inline]
    pub(super) fn add(
        &mut self,
        Terms { due, weight, is_firm }: Terms,
        finish: Time,
        typical: f64,
    ) {
        self.flow_time += finish;
        self.makespan = self.makespan.max(finish);
        if finish > due {
            let tardiness = finish - due;
            self.tardiness += tardiness;
            self.weighted_tardiness += weight * tardiness;
            self.firm_tardiness += Cost::from(is_firm) * tardiness;
            (self.late_jobs, self.weighted_late_jobs) =
                (self.late_jobs + 1, self.weighted_late_jobs + weight);
            self.late_degree += tardiness as f64 / (tardiness as f64 + typical);
        }
    }

    /// The value under a goal.
    #[inline]
    pub fn value(&self, goal: Goal) -> Cost {
        match goal {
            Goal::FirmDates => self.firm_tardiness,
            Goal::Objective(Objective::Tardiness) => self.tardiness,
            Goal::Objective(Objective::WeightedTardiness) => self.weighted_tardiness,
            Goal::Objective(Objective::FlowTime) => self.flow_time,
            Goal::Objective(Objective::Makespan) => self.makespan,
            Goal::Objective(Objective::LateJobs) => self.late_jobs,
            Goal::Objective(Objective::WeightedLateJobs) => self.weighted_late_jobs,
            Goal::Objective(Objective::ChangeoverTime) => self.changeovers,
            Goal::Objective(other) => unreachable!("{other} has no total"),
        }
    }
}
