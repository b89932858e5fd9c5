//! The finishes that a new plan must keep, and the copies of the shop that say so to the solver.

use bfsp_model::{Instance, Job, JobId, Schedule, Time};

/// For each job, the latest finish that it may have, if any. They count in working time, as due dates do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Deadlines(Vec<Option<Time>>);

impl Deadlines {
    /// No job that `is_kept` becomes late, or later than it is in `plan`.
    pub fn keeping(shop: &Instance, plan: &Schedule, is_kept: impl Fn(JobId) -> bool) -> Self {
        let mut deadlines = vec![None; shop.job_count()];
        for timed in plan.jobs().iter().filter(|timed| is_kept(timed.job())) {
            deadlines[timed.job()] =
                if timed.tardiness() > 0 { Some(timed.finish()) } else { timed.due() };
        }
        Self(deadlines)
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(Option::is_none)
    }

    pub fn with(&self, job: JobId, deadline: Time) -> Self {
        let mut deadlines = self.clone();
        deadlines.0[job] = Some(deadline);
        deadlines
    }

    /// These with the jobs' own due dates in their place, where an order can still change the finish.
    pub fn at_due_dates(&self, shop: &Instance) -> Self {
        let mut deadlines = self.clone();
        let overtakable = shop.frozen().iter().filter(|_| shop.is_hybrid());
        shop.free()
            .iter()
            .chain(overtakable)
            .for_each(|&job| deadlines.0[job] = self.0[job].and(shop.due(job)));
        deadlines
    }

    pub fn hold_in(&self, shop: &Instance, schedule: &Schedule) -> bool {
        schedule.jobs().iter().all(|timed| {
            let finish = shop.working_time(timed.finish());
            self.0[timed.job()].is_none_or(|deadline| finish <= shop.working_time(deadline))
        })
    }

    /// The shop with these as its only firm dates. So they hold exactly if its firm tardiness is 0.
    pub fn as_firm_dates(&self, shop: &Instance) -> Instance {
        self.copy(shop, |_, job| job)
    }

    /// Likewise, but its weighted tardiness is only how long after `target` this job finishes.
    pub fn aiming_at(&self, shop: &Instance, job: JobId, target: Time) -> Instance {
        self.copy(shop, |id, it| if id == job { it.due(target).weight(1) } else { it.weight(0) })
    }

    fn copy(&self, shop: &Instance, change: impl Fn(JobId, Job) -> Job) -> Instance {
        let copy = shop.to_builder().map_jobs(|id, job| {
            change(id, job.due(self.0[id].or(shop.due(id))).firm(self.0[id].is_some()))
        });
        copy.build().expect("only a larger weight or a new date before 0 could pass a limit")
    }
}
