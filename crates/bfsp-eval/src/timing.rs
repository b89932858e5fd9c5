use bfsp_model::{Instance, Schedule, Sequence, TimedJob};

use crate::kernel::append;

/// Times a sequence with the plain scalar recurrence: every job moves on as early as it can.
///
/// # Panics
/// If the sequence was made for a shop with another number of jobs.
pub fn schedule(instance: &Instance, sequence: &Sequence) -> Schedule {
    assert_eq!(sequence.jobs().len(), instance.job_count(), "the sequence is for another shop");
    let mut front = vec![0; instance.machine_count()];
    let timed = sequence.jobs().iter().map(|&job| {
        let start = append(&mut front, instance.times(job), instance.release(job));
        TimedJob::new(instance, job, start, front.clone())
    });
    Schedule::new(timed.collect())
}
