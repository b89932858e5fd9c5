//! Divides a time limit between the solver and the rest of a command, for which it predicts how long
//! the outputs will take.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bfsp_model::files::Document;
use bfsp_model::{Changeover, Instance, InstanceError, Objective, Sequence};

use crate::output::PlanFormat;
use crate::plan::Plan;

/// Undoing the moves that gain nothing has a budget of 20 million operations, at 3 ns each.
const STABILISING: Duration = Duration::from_millis(60);

/// Comparing a new plan with the saved one takes about as long as timing so many: those of both orders
/// and of the steadied one, that step's own problem, and the list of changes in each output.
const TIMINGS_AFTER_REPLANNING: u32 = 12;

/// The fewest operations in the sample that is written to predict the time. With fewer, the fixed
/// cost of a file would be scaled up with them.
const FEWEST_OPERATIONS: usize = 1_000;

/// A factor on the predicted time, since the sample goes to memory and the outputs to a disk.
const MARGIN_FOR_THE_DISK: f64 = 1.25;

/// About where a chart stops drawing single jobs. Past it, a chart only passes over the operations,
/// which takes less time than writing them as CSV.
const MOST_DRAWN_JOBS: usize = 1_200;

/// What reading and writing leave of the time limit.
pub fn solver_share(limit: Duration, reading: Duration, writing: Duration) -> Duration {
    let left = limit.saturating_sub(reading);
    // If the output cannot fit anyway, a good schedule is worth more than a prompt one.
    left - writing.min(left.mul_f64(0.75))
}

/// The time that is kept for what follows the solver when replanning.
pub fn stabilising_time(shop: &Instance) -> Duration {
    let started = Instant::now();
    std::hint::black_box(bfsp_eval::schedule(shop, &Sequence::file_order(shop)));
    STABILISING + started.elapsed() * TIMINGS_AFTER_REPLANNING
}

/// Predicts the time for the outputs: writes a sample of the first jobs to memory, and scales that
/// time up. A small shop counts as 0.
pub fn write_time(formats: &[PlanFormat], document: &Document, objective: Objective) -> Duration {
    let (shop, jobs) = (document.instance(), document.instance().job_count());
    let count = FEWEST_OPERATIONS.div_ceil(shop.machine_count()).max(jobs / 200).max(8);
    if jobs < 4 * count {
        return Duration::ZERO;
    }
    let Ok(sample) = first_jobs(shop, count) else {
        return Duration::ZERO;
    };
    let sample = Arc::new(document.clone().with_instance(sample));
    let started = Instant::now();
    let plan = Plan::timed(&sample, objective, &Sequence::file_order(sample.instance()));
    // The solver times its result after its deadline.
    let timing = started.elapsed().mul_f64(jobs as f64 / count as f64);
    let time_for = |format, jobs: usize| {
        let measure = || {
            let started = Instant::now();
            // An error here will recur, and be reported, when the real plan is written.
            let _ = plan.write_as_sample(shop, format, &mut Vec::new());
            started.elapsed()
        };
        // The shorter of two is seldom inflated by a cold cache or by another process.
        measure().min(measure()).mul_f64(jobs as f64 / count as f64)
    };
    let times = formats.iter().map(|&format| match format {
        PlanFormat::Chart | PlanFormat::Report => {
            time_for(format, jobs.min(MOST_DRAWN_JOBS)) + time_for(PlanFormat::Csv, jobs)
        }
        _ => time_for(format, jobs),
    });
    (timing + times.sum::<Duration>()).mul_f64(MARGIN_FOR_THE_DISK)
}

/// A shop of the first jobs, on a line that takes as long to write.
fn first_jobs(shop: &Instance, count: usize) -> Result<Instance, InstanceError> {
    // The shop's changeovers name jobs and families that the sample lacks, so one stands for all.
    const FAMILY: &str = "sample";
    // So do its predecessors, which change no output's size.
    let jobs = (0..count).map(|job| shop.job(job).clone().after([""; 0]));
    let mut builder = shop.line_builder().jobs(jobs);
    if shop.has_changeovers() {
        let changeover = Changeover::new(FAMILY, FAMILY, 1);
        builder = builder.map_jobs(|_, job| job.family(FAMILY)).changeover(changeover);
    }
    let frozen = (0..count.min(shop.frozen().len())).map(|job| shop.job_name(job));
    builder.frozen(frozen).build()
}

#[cfg(test)]
mod tests {
    use bfsp_model::{Buffer, Job, Shift};

    use super::*;

    #[test]
    fn the_solver_gets_the_time_that_reading_and_writing_leave() {
        let share = |times: [u64; 3]| {
            let [limit, reading, writing] = times.map(Duration::from_secs);
            solver_share(limit, reading, writing).as_secs()
        };
        assert_eq!(share([10, 1, 2]), 7);
        assert_eq!(share([10, 2, 60]), 2);
        assert_eq!(share([10, 11, 1]), 0);
    }

    #[test]
    fn the_sample_keeps_the_line_without_the_jobs_that_it_names() {
        let shop = Instance::builder(["cut", "weld"])
            .jobs(["a", "b", "c"].map(|name| Job::new(name, [1, 2])))
            .changeover(Changeover::new("b", "c", 5))
            .shift(Shift::new(6, 14, 24))
            .buffers([Buffer::Unlimited])
            .frozen(["c"]);
        let sample = first_jobs(&shop.build().unwrap(), 2).unwrap();
        assert!(sample.has_changeovers() && sample.has_calendar() && sample.has_buffers());
        assert_eq!((sample.job_count(), sample.frozen().len()), (2, 1));
    }
}
