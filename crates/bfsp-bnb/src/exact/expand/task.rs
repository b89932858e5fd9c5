//! What the steps of an expansion share.

use bfsp_eval::internal::{Family, GoalCosts, MAX_GOALS};
use bfsp_model::Cost;

use crate::exact::frontier::{Layout, Word};
use crate::exact::job_set::JobSet;
use crate::exact::route::{Position, RouteBound, Waiting};
use crate::exact::rules::Rules;
use crate::exact::table::{SetIndex, Table};

/// What all workers of a round share.
pub(in crate::exact) struct Task<'a> {
    pub rules: &'a Rules<'a>,
    pub table: Option<&'a Table>,
    pub other_tables: [Option<&'a Table>; MAX_GOALS],
    pub route: Option<RouteBound<'a>>,
    /// Only sequences that cost less are wanted.
    pub cutoff: Cost,
    /// The most that they may cost under each goal.
    pub limits: GoalCosts,
    pub layout: Layout,
}

impl Task<'_> {
    /// The family of a prefix's last job.
    #[inline(always)]
    pub(super) fn last_family<W: Word>(&self, record: &[W]) -> Family {
        let problem = self.rules.problem;
        self.layout.last_job(record).map_or(problem.start().family, |job| problem.family(job))
    }
}

/// One set of scheduled jobs, seen from the jobs that wait.
pub(super) struct SetContext {
    pub scheduled: JobSet,
    pub waiting: JobSet,
    /// The weight of the waiting jobs and of the makespan.
    pub weight: Cost,
    /// The waiting jobs that may go next.
    pub next: JobSet,
    /// Where the waiting jobs are in the table, if there is one.
    pub place: SetIndex,
    /// The waiting jobs with the sum of their prices in the route bound, if there is one.
    pub priced: Waiting,
}

impl SetContext {
    #[inline(always)]
    pub fn new(task: &Task<'_>, scheduled: JobSet) -> Self {
        let waiting = task.rules.all_jobs().without(scheduled);
        let place = task.table.map_or(SetIndex::default(), |table| table.place(waiting));
        let priced = task.route.map_or(Waiting::default(), |route| route.waiting(waiting));
        let problem = task.rules.problem;
        let weights = waiting.iter().map(|job| problem.job_cost(job).linear().weight);
        let weight = weights.sum::<Cost>() + problem.makespan_weight();
        Self { scheduled, waiting, weight, next: task.rules.eligible(waiting), place, priced }
    }
}

/// A prefix that survived, with the best bound known for it.
pub(super) struct Parent<'a, W> {
    pub record: &'a [W],
    pub cost: Cost,
    pub bound: Cost,
    pub family: Family,
    /// The prefix's state in the route bound, and the jobs that the bounds let go next.
    pub position: Option<Position>,
    pub next: JobSet,
}
