//! The improvement search.

mod annealing;
mod meter;
mod window;

use bfsp_eval::internal::Problem;
use rand::{RngExt, SeedableRng};

use self::annealing::Annealing;
use self::meter::{Meter, TICKS_PER_UNIT, Ticks};
use self::window::Window;
use crate::control::{Incumbent, Stop, StopReason};

type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// The improvement search. It keeps its state between calls of [`Search::run`].
pub struct Search<'a> {
    problem: &'a Problem,
    random: Random,
    spent: Ticks,
    memory_limit: usize,
}

impl<'a> Search<'a> {
    /// A search with `threads` workers, which run on the current rayon pool.
    pub fn new(problem: &'a Problem, seed: u64, _threads: usize) -> Self {
        Self { problem, random: Random::seed_from_u64(seed), spent: 0, memory_limit: 256 << 20 }
    }

    /// Keeps the search's own tables within about this many bytes.
    #[must_use]
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = self.memory_limit.min(bytes);
        self
    }

    /// Improves the incumbent, which must hold a sequence, until it meets the lower bound, `stop`
    /// says so, or `work` more units are spent. A unit is about a microsecond of one core.
    pub fn run(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        work: Option<u64>,
        stop: &Stop<'_>,
    ) -> StopReason {
        let ticks = work.map_or(Ticks::MAX, |work| work.saturating_mul(TICKS_PER_UNIT));
        let end = self.spent.saturating_add(ticks);
        while !incumbent.is_optimal() && self.problem.job_count() > 1 {
            if self.spent >= end {
                return StopReason::WorkLimit;
            }
            let mut meter = Meter::new(*stop);
            let outcome = stop.check().and_then(|()| self.anneal(incumbent, end, &mut meter));
            self.spent += meter.spent();
            if let Err(reason) = outcome {
                return reason;
            }
        }
        StopReason::Completed
    }

    /// The units of work spent so far.
    pub fn work_done(&self) -> u64 {
        self.spent / TICKS_PER_UNIT
    }

    fn anneal(
        &mut self,
        incumbent: &mut Incumbent<'_>,
        end: Ticks,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let problem = self.problem;
        let mut sequence = incumbent.sequence().expect("the search needs a start").to_vec();
        let length = sequence.len().min(200);
        let start = self.random.random_range(0..=sequence.len() - length);
        let mean_time = problem.times(sequence[start]).iter().sum::<i64>().max(1) as f64
            / problem.machine_count() as f64;
        let window = Window::cut(problem, &sequence, start..start + length, mean_time, meter)?;
        let mut annealing = Annealing::new(problem, &window, problem.has_release_dates());
        let scale = mean_time * annealing.mean_delay_cost().max(1.0);
        let ticks = (self.spent / 2).clamp(300_000, 200_000_000).min(end - self.spent);
        let target = if length == sequence.len() { incumbent.lower_bound() } else { -1 };
        let outcome =
            annealing.run((0.3 * scale, 0.03 * scale), ticks, target, &mut self.random, meter);
        if annealing.best_cost < window.cost(problem, &window.jobs) {
            sequence[window.start..][..length].copy_from_slice(&annealing.best);
            incumbent.offer(&sequence);
        }
        outcome
    }
}
