//! Predicts how long the outputs will take, so that the time limit can hold for the whole command.

use std::time::{Duration, Instant};

use bfsp_model::files::Document;
use bfsp_model::{Instance, Objective, Sequence};

use super::Form;
use crate::plan::Plan;

const FEWEST_OPERATIONS: usize = 1_000;
const MARGIN_FOR_THE_DISK: f64 = 1.25;

/// About where a chart stops drawing single jobs. Past it, a chart only passes over the operations,
/// which takes less time than writing them as CSV.
const MOST_DRAWN_JOBS: usize = 1_200;

/// Writes the first few jobs to memory, and scales that time up. A small shop takes no time.
pub fn estimate_time(
    forms: impl Iterator<Item = Form>,
    document: &Document,
    objective: Objective,
) -> Duration {
    let (shop, jobs) = (document.instance(), document.instance().job_count());
    let count = FEWEST_OPERATIONS.div_ceil(shop.machine_count()).max(jobs / 200).max(8);
    if jobs < 4 * count {
        return Duration::ZERO;
    }
    let first_jobs = (0..count).map(|job| shop.job(job).clone());
    let Ok(part) = Instance::builder(shop.machine_names()).jobs(first_jobs).build() else {
        return Duration::ZERO;
    };
    let started = Instant::now();
    let schedule = bfsp_eval::schedule(&part, &Sequence::file_order(&part));
    let plan = Plan::of(document, &part, objective, &schedule);
    // The solver times its result after its deadline.
    let timing = started.elapsed().mul_f64(jobs as f64 / count as f64);
    let time_for = |form: Form, jobs: usize| {
        let rehearse = || {
            let started = Instant::now();
            // An error here will recur, and be reported, when it counts.
            let _ = form.write(&plan, &mut Vec::new());
            started.elapsed()
        };
        // The shorter of two is seldom inflated by a cold cache or by another process.
        rehearse().min(rehearse()).mul_f64(jobs as f64 / count as f64)
    };
    let times = forms.map(|form| match form {
        Form::Chart | Form::Report => {
            time_for(form, jobs.min(MOST_DRAWN_JOBS)) + time_for(Form::Csv, jobs)
        }
        _ => time_for(form, jobs),
    });
    (timing + times.sum::<Duration>()).mul_f64(MARGIN_FOR_THE_DISK)
}
