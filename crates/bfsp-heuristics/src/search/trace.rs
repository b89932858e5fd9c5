//! How the clock moves along an order.

use bfsp_model::{JobId, Time};

use super::meter::Meter;
use super::shop::Shop;
use crate::control::StopReason;

/// Times are in the [`Shop`]'s unit, except for the completions.
pub(super) struct Trace {
    /// How far each position moves the clock, waits for a release date aside.
    pub advances: Vec<f64>,
    pub completions: Vec<Time>,
    /// How far the clock is ahead of the first machine, on average.
    pub lead: f64,
    /// How far it is behind the last machine.
    pub lag: f64,
}

impl Trace {
    pub fn new(
        shop: &Shop<'_>,
        front: &[Time],
        order: &[JobId],
        meter: &mut Meter<'_>,
    ) -> Result<Self, StopReason> {
        let (mut front, count) = (front.to_vec(), order.len());
        let last = front.len() - 1;
        let (advances, completions) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut trace = Self { advances, completions, lead: 0.0, lag: 0.0 };
        let mut clock = shop.clock(&front);
        for &job in order {
            let wait = shop.time((shop.problem.release(job) - front[0]).max(0));
            shop.problem.append(&mut front, job);
            let next = shop.clock(&front);
            trace.advances.push((next - clock - wait).max(shop.work[job].into()));
            trace.completions.push(front[last]);
            trace.lead += (next - shop.time(front[0])) / count as f64;
            trace.lag += (shop.time(front[last]) - next) / count as f64;
            clock = next;
            meter.charge(20 + 4 * front.len())?;
        }
        // Filling an empty line says nothing about the job that happens to come first.
        trace.advances[0] = trace.advances[0].min(f64::from(shop.work[order[0]]) + 0.5);
        Ok(trace)
    }

    /// The mean advance.
    pub fn pace(&self) -> f64 {
        self.advances.iter().sum::<f64>() / self.advances.len() as f64
    }
}
