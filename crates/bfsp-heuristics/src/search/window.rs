//! A stretch of a sequence as a problem of its own.

use std::ops::Range;

use bfsp_eval::internal::{Problem, append};
use bfsp_model::{Cost, JobId, Time};

use super::meter::Meter;
use crate::control::StopReason;

/// Jobs to reorder between a fixed beginning and a fixed end.
///
/// The end is summed up in `tail` and `delay_cost`. That is exact for a window with nothing behind
/// it, and for makespan without release dates. Otherwise it is an estimate, and a new order must be
/// checked on the whole sequence.
#[derive(Clone, Debug)]
pub(super) struct Window {
    /// The position of the first job.
    pub start: usize,
    pub jobs: Vec<JobId>,
    /// The front that the jobs before the window leave.
    pub front: Vec<Time>,
    /// How long the jobs behind the window take, at least, once each machine is free for them.
    pub tail: Vec<Time>,
    /// What it costs to delay those jobs by one unit.
    pub delay_cost: Cost,
}

impl Window {
    pub fn whole(problem: &Problem, sequence: &[JobId]) -> Self {
        let zeros = vec![0; problem.machine_count()];
        let delay_cost = problem.makespan_weight();
        Self { start: 0, jobs: sequence.to_vec(), front: zeros.clone(), tail: zeros, delay_cost }
    }

    /// Cuts `positions` out of a sequence. Jobs behind them that are early by less than `margin`
    /// count as partly late.
    pub fn cut(
        problem: &Problem,
        sequence: &[JobId],
        positions: Range<usize>,
        margin: f64,
        meter: &mut Meter<'_>,
    ) -> Result<Self, StopReason> {
        let machines = problem.machine_count();
        let mut window = Self::whole(problem, &sequence[positions.clone()]);
        window.start = positions.start;
        for &job in &sequence[..positions.start] {
            problem.append(&mut window.front, job);
            meter.charge(machines + 4)?;
        }
        let mut front = window.front.clone();
        let (mut late_weight, mut waited) = (0.0, 0.0);
        for (position, &job) in sequence.iter().enumerate().skip(positions.start) {
            let wait = (problem.release(job) - front[0]).max(0);
            problem.append(&mut front, job);
            if position >= positions.end {
                // Waiting for a release date absorbs a delay.
                waited += wait as f64;
                let lateness = (front[machines - 1] - problem.due(job)) as f64;
                let share = (0.5 + 0.5 * lateness / margin).clamp(0.0, 1.0);
                late_weight += problem.weight(job) as f64 * share * margin / (margin + waited);
            }
            meter.charge(machines + 8)?;
        }
        window.delay_cost += late_weight.ceil() as Cost;

        // Read backwards, a blocking line is again a blocking line.
        let mut times = vec![0; machines];
        for &job in sequence[positions.end..].iter().rev() {
            times.copy_from_slice(problem.times(job));
            times.reverse();
            append(&mut window.tail, &times, 0);
            meter.charge(machines + 12)?;
        }
        window.tail.reverse();
        Ok(window)
    }

    /// What the jobs behind the window cost, up to a constant, if it leaves `front`.
    #[inline]
    pub fn closing_cost(&self, front: &[Time]) -> Cost {
        let ends = front.iter().zip(&self.tail).map(|(free, tail)| free + tail);
        self.delay_cost * ends.max().unwrap_or(0)
    }

    /// The cost of the window's jobs in this order.
    pub fn cost(&self, problem: &Problem, order: &[JobId]) -> Cost {
        let mut front = self.front.clone();
        let jobs: Cost = order.iter().map(|&job| problem.append(&mut front, job)).sum();
        jobs + self.closing_cost(&front)
    }
}
