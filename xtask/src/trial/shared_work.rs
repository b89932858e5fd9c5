//! How the search shares its work among threads. The work is counted, so the answer holds for a
//! machine with a core for each thread, whichever machine it is made on.

use std::time::{Duration, Instant};

use anyhow::Result;
use bfsp_eval::internal::Problem;
use bfsp_heuristics::internal::{Incumbent, Search, Stop, construct_best};
use bfsp_model::Instance;

use super::record::TrialResult;
use super::settings::Trial;

/// Searches for as much `work` as one core does in that time.
pub(super) fn measure(trial: &Trial, shop: &Instance, work: Duration) -> Result<TrialResult> {
    let (problem, stop) = (Problem::new(shop, trial.objective.parse()?), Stop::default());
    let (mut incumbent, started) = (Incumbent::new(&problem, None), Instant::now());
    construct_best(shop, &problem, &mut incumbent, &stop);
    // The starting rules run on one thread and count no work; a unit is about a microsecond.
    let start = started.elapsed().as_micros() as f64;
    let mut search = Search::new(&problem, 0, trial.threads);
    search.run(&mut incumbent, Some(work.as_micros() as u64), &stop);
    let [all, serial, span] = search.work_profile().map(|units| units as f64 + start);
    Ok(TrialResult {
        seconds: started.elapsed().as_secs_f64(),
        sequence: incumbent.sequence().map(|sequence| problem.to_shop(sequence)),
        sharing: Some((serial / all, all / span)),
        ..TrialResult::default()
    })
}
