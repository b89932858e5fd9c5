//! What the pruning rules work out once for a problem.

use bfsp_eval::internal::Problem;

use super::job_set::JobSet;
use super::{ExactOptions, Pruning, precedence};
use crate::bound::{Queue, QueueCost, Target};

pub(super) struct Rules<'a> {
    pub problem: &'a Problem,
    pub options: ExactOptions,
    pub has_release_dates: bool,
    /// For each job, the jobs that go before it.
    predecessors: Vec<JobSet>,
    /// The jobs that have any.
    followers: JobSet,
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
        let followers =
            problem.jobs().filter(|&job| predecessors[job] != JobSet::default()).collect();
        Self { followers, problem, options, has_release_dates, predecessors, queues }
    }

    /// The waiting jobs that need not let another go first.
    #[inline(always)]
    pub fn free_to_go(&self, waiting: JobSet) -> JobSet {
        let held =
            self.followers.iter().filter(|&job| !self.predecessors[job].is_disjoint(waiting));
        waiting.without(held.collect())
    }

    pub fn evaluate_queues(&self, waiting: JobSet, costs: &mut [QueueCost]) {
        let mut waits = [false; JobSet::CAPACITY];
        waiting.iter().for_each(|job| waits[job] = true);
        for (queue, cost) in self.queues.iter().zip(costs) {
            queue.evaluate(|job| waits[job], cost);
        }
    }

    #[inline(always)]
    pub fn all_jobs(&self) -> JobSet {
        JobSet::first(self.problem.job_count())
    }
}
