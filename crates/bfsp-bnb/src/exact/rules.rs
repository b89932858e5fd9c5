//! What the pruning rules work out once for a problem.

use bfsp_eval::internal::Problem;

use super::job_set::JobSet;
use super::{ExactOptions, Pruning, precedence};
use crate::bound::{Queue, Target};

pub(super) struct Rules<'a> {
    pub problem: &'a Problem,
    pub options: ExactOptions,
    pub has_release_dates: bool,
    /// For each job, the jobs that go before it.
    pub predecessors: Vec<JobSet>,
    /// One for each machine, or none if that bound is off.
    pub queues: Vec<Queue>,
}

impl<'a> Rules<'a> {
    pub fn new(problem: &'a Problem, mut options: ExactOptions) -> Self {
        let has_release_dates = problem.has_release_dates();
        // A job that waits for its release date gains nothing from a lead.
        options = options.without(if has_release_dates { Pruning::Lead } else { Pruning::Waiting });
        let predecessors = if options.uses(Pruning::Precedence) {
            precedence::predecessors(problem)
        } else {
            vec![JobSet::default(); problem.job_count()]
        };
        let targets = Target::of_all(problem);
        let machines = (0..problem.machine_count()).filter(|_| options.uses(Pruning::Queue));
        let queues = machines.map(|machine| Queue::new(problem, &targets, machine)).collect();
        Self { problem, options, has_release_dates, predecessors, queues }
    }

    #[inline(always)]
    pub fn all_jobs(&self) -> JobSet {
        JobSet::first(self.problem.job_count())
    }
}
