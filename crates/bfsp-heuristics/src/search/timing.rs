//! How an order advances the front's *mean time*, the weighted mean of its departure times.

use bfsp_eval::internal::Front;
use bfsp_model::{JobId, Time};

use crate::control::{Stoppable, WorkCounter};
use crate::search::scaled::ScaledProblem;

/// Times are in the [`ScaledProblem`]'s mean job times, except for the completions.
pub(super) struct Timing {
    /// How far each position moves the mean time, waits for a release date aside.
    pub advances: Vec<f64>,
    pub completions: Vec<Time>,
    /// How far the mean time is behind the last machine, on average.
    pub lag: f64,
}

impl Timing {
    pub fn new(
        scaled: &ScaledProblem<'_>,
        front: &Front,
        order: &[JobId],
        counter: &mut WorkCounter<'_>,
    ) -> Stoppable<Self> {
        let (mut front, count) = (front.clone(), order.len());
        let last = front.len() - 1;
        let (advances, completions) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut timing = Self { advances, completions, lag: 0.0 };
        let mut mean_time = scaled.mean_time(&front);
        for &job in order {
            let wait = scaled.time((scaled.problem.release(job) - front[0]).max(0));
            scaled.problem.append(&mut front, job);
            let next = scaled.mean_time(&front);
            timing.advances.push((next - mean_time - wait).max(scaled.work[job].into()));
            timing.completions.push(front[last]);
            timing.lag += (scaled.time(front[last]) - next) / count as f64;
            mean_time = next;
            counter.charge(20 + 4 * front.len())?;
        }
        // Filling an empty line says nothing about the job that happens to come first.
        timing.advances[0] = timing.advances[0].min(f64::from(scaled.work[order[0]]) + 0.5);
        Ok(timing)
    }

    pub fn mean_advance(&self) -> f64 {
        self.advances.iter().sum::<f64>() / self.advances.len() as f64
    }
}
