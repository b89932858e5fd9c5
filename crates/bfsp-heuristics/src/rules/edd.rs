//! EDD: the earliest due date first.

use bfsp_model::{Instance, JobId};

/// The jobs by due date. Those without one come last.
pub(super) fn order(instance: &Instance) -> Vec<JobId> {
    let mut jobs: Vec<JobId> = instance.job_ids().collect();
    jobs.sort_by_cached_key(|&job| (instance.due(job).is_none(), instance.due(job)));
    jobs
}
