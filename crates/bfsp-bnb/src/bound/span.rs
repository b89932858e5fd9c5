//! How long two neighbouring machines need for all jobs, blocking included.

use bfsp_eval::internal::{Problem, Properties};
use bfsp_model::Time;

pub(crate) const SPAN_NEEDS: Properties = Properties::ONE_JOB_AT_A_TIME.union(Properties::BLOCKING);

/// The least time from when the first job enters the one machine until the last leaves the next,
/// given each job's time on both.
///
/// A job leaves the first machine no sooner after the job before it than its own time there, or that
/// job's time on the second. The first job's first time and the last job's second time come on top.
/// So any order pairs each first time with a second time and takes at least the larger of each
/// pair, and the sum of those is least when both are sorted.
fn span(times: impl Iterator<Item = (Time, Time)>) -> Time {
    let (mut first, mut second): (Vec<Time>, Vec<Time>) = times.unzip();
    first.sort_unstable();
    second.sort_unstable();
    first.iter().zip(&second).map(|(first, second)| *first.max(second)).sum()
}

/// A time before which no sequence ends, from `machine` and the next.
pub(crate) fn least_makespan(problem: &Problem, machine: usize) -> Time {
    let head = |job| problem.release(job) + problem.times(job)[..machine].iter().sum::<Time>();
    let tail = |job| problem.times(job)[machine + 2..].iter().sum::<Time>();
    let times =
        problem.jobs().map(|job| (problem.times(job)[machine], problem.times(job)[machine + 1]));
    problem.jobs().map(head).min().unwrap_or(0)
        + span(times)
        + problem.jobs().map(tail).min().unwrap_or(0)
}
