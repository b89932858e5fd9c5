//! A stretch of a sequence as a problem of its own.

use std::ops::Range;

use bfsp_eval::internal::{Problem, append};
use bfsp_model::{Cost, JobId, Time};

use super::meter::Meter;
use super::shop::Shop;
use crate::control::StopReason;

/// Jobs within this many typical times of their due date count as partly late.
const MARGIN: f64 = 2.0;

/// Jobs to reorder between a fixed beginning and a fixed end.
///
/// The end is summed up in `tail` and `delay_cost`. That is exact for a window with nothing behind
/// it, and for makespan without release dates. Otherwise it is an estimate, and a new order must be
/// checked on the sequence that the window was cut from.
#[derive(Clone, Debug)]
pub(super) struct Window {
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
        Self { jobs: sequence.to_vec(), front: zeros.clone(), tail: zeros, delay_cost }
    }

    /// Cuts a shorter window out of this one.
    pub fn cut(
        &self,
        shop: &Shop<'_>,
        positions: Range<usize>,
        meter: &mut Meter<'_>,
    ) -> Result<Self, StopReason> {
        let (problem, machines) = (shop.problem, self.front.len());
        let (mut front, mut tail) = (self.front.clone(), self.tail.clone());
        for &job in &self.jobs[..positions.start] {
            problem.append(&mut front, job);
            meter.charge(machines + 4)?;
        }
        // Read backwards, a blocking line is again a blocking line.
        let mut times = vec![0; machines];
        tail.reverse();
        for &job in self.jobs[positions.end..].iter().rev() {
            times.copy_from_slice(problem.times(job));
            times.reverse();
            append(&mut tail, &times, 0);
            meter.charge(machines + 12)?;
        }
        tail.reverse();
        let delay_cost =
            self.delay_cost + self.late_weight(shop, &positions, front.clone(), meter)?;
        Ok(Self { jobs: self.jobs[positions].to_vec(), front, tail, delay_cost })
    }

    /// The weight of the jobs behind `positions` that a small delay would make later.
    fn late_weight(
        &self,
        shop: &Shop<'_>,
        positions: &Range<usize>,
        mut front: Vec<Time>,
        meter: &mut Meter<'_>,
    ) -> Result<Cost, StopReason> {
        let (problem, margin) = (shop.problem, MARGIN * shop.typical_time);
        let (mut late_weight, mut waited) = (0.0, 0.0);
        for (position, &job) in self.jobs.iter().enumerate().skip(positions.start) {
            let wait = (problem.release(job) - front[0]).max(0);
            problem.append(&mut front, job);
            if position >= positions.end {
                // Waiting for a release date absorbs a delay.
                waited += wait as f64;
                let lateness = (front[front.len() - 1] - problem.due(job)) as f64;
                let share = (0.5 + 0.5 * lateness / margin).clamp(0.0, 1.0);
                late_weight += problem.weight(job) as f64 * share * margin / (margin + waited);
            }
            meter.charge(front.len() + 8)?;
        }
        Ok(late_weight.ceil() as Cost)
    }

    /// What the jobs behind the window cost, up to a constant, if it leaves `front`.
    #[inline]
    pub fn closing_cost(&self, front: &[Time]) -> Cost {
        let ends = front.iter().zip(&self.tail).map(|(free, tail)| free + tail);
        self.delay_cost * ends.max().unwrap_or(0)
    }

    /// The cost of the window's jobs in their present order.
    pub fn cost(&self, problem: &Problem, meter: &mut Meter<'_>) -> Result<Cost, StopReason> {
        let (mut front, mut cost) = (self.front.clone(), 0);
        for &job in &self.jobs {
            cost += problem.append(&mut front, job);
            meter.charge(front.len() + 4)?;
        }
        Ok(cost + self.closing_cost(&front))
    }
}
