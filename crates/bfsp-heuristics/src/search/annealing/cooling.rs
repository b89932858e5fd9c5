//! The schedules of annealing.

use bfsp_model::Cost;

use crate::control::Ticks;
use crate::search::parameters::{
    CHANGEOVER_HEAT, LAST, MAX_FIRST, MIN_FIRST, REPLICA_LAST, SHORT_JOBS,
};
use crate::search::random::{Random, log_uniform};
use crate::search::replicas;
use crate::search::scaled::ScaledProblem;

/// A geometric schedule from the `first` temperature to the `last`. Their unit is the median job
/// time times the mean weight that is late from a position on, which is 1 for the makespan.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Cooling {
    pub first: f64,
    pub last: f64,
    pub length: Ticks,
    /// A cost that is good enough.
    pub target: Cost,
}

impl Cooling {
    /// A schedule that can leave a local optimum.
    pub fn hot(scaled: &ScaledProblem<'_>, length: Ticks, random: &mut Random) -> Self {
        let for_size = 1.0 + SHORT_JOBS / scaled.problem.job_count() as f64;
        let for_line = 1.0 + CHANGEOVER_HEAT * scaled.typical_changeover / scaled.typical_time;
        let first = log_uniform(MIN_FIRST, MAX_FIRST * for_size * for_line, random);
        let last = if replicas::serve(scaled) { scaled.on_line(REPLICA_LAST) } else { LAST };
        Self { first, last, length, target: Cost::MIN }
    }

    /// The temperature after the share `progress` of the schedule.
    pub fn at(&self, progress: f64) -> f64 {
        self.first * (self.last / self.first).powf(progress)
    }
}
