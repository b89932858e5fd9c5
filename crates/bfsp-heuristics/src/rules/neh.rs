//! NEH: each job in turn goes where the sequence so far costs least.

use bfsp_eval::internal::{Lane, LaneWidth, dispatch};
use bfsp_model::{Instance, JobId};
use fearless_simd::Simd;
use fearless_simd_macros::simd;

use super::draft::Draft;
use super::edd;
use super::insertion::Timetable;
use super::pace::Stoppable;

pub(super) fn build(draft: &mut Draft<'_>, instance: &Instance) -> Stoppable {
    let order = priority_order(draft, instance)?;
    match LaneWidth::holding(draft.problem.horizon()) {
        LaneWidth::I16 | LaneWidth::I32 => {
            dispatch!(draft.level, simd => insert_all::<_, i32>(simd, draft, &order))
        }
        LaneWidth::I64 => dispatch!(draft.level, simd => insert_all::<_, i64>(simd, draft, &order)),
    }
}

/// The order in which the jobs are inserted.
///
/// For makespan the longest job is first. Where every job is late from the start, as for flow time,
/// it is the shortest for its weight. Otherwise it is the earliest due.
pub(super) fn priority_order(draft: &mut Draft<'_>, instance: &Instance) -> Stoppable<Vec<JobId>> {
    let problem = draft.problem;
    let mut jobs: Vec<JobId> = problem.jobs().collect();
    if problem.makespan_weight() > 0 {
        let totals = draft.totals()?;
        jobs.sort_by_key(|&job| -totals[job]);
    } else if problem.jobs().all(|job| problem.due(job) == 0 && problem.weight(job) > 0) {
        let totals = draft.totals()?;
        let cross = |job: JobId, other| totals[job] * problem.weight(other);
        jobs.sort_by(|&left, &right| cross(left, right).cmp(&cross(right, left)));
    } else {
        jobs = edd::order(instance);
        jobs.sort_by_key(|&job| problem.weight(job) == 0);
    }
    Ok(jobs)
}

#[simd]
fn insert_all<S: Simd, L: Lane>(simd: S, draft: &mut Draft<'_>, order: &[JobId]) -> Stoppable {
    let mut timetable = Timetable::<S, L>::new(simd, draft.problem);
    for &job in order {
        let position = timetable.best_position(job, &mut draft.pace)?;
        draft.sequence.insert(position, job);
        timetable.retime(&draft.sequence, position, &mut draft.pace)?;
    }
    Ok(())
}
