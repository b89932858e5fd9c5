//! A problem and its scales, so that no parameter depends on its units.

use bfsp_eval::internal::{Level, Problem};
use bfsp_model::{Cost, Time};

use super::meter::Meter;
use crate::control::StopReason;

/// A machine's share in the clock grows with this power of its load.
const LOAD_POWER: f64 = 2.0;

/// How much smaller the share is at either end of the line.
const EDGE_DISCOUNT: f64 = 0.45;

pub(super) struct Shop<'a> {
    pub problem: &'a Problem,
    pub level: Level,
    pub has_release_dates: bool,
    /// How far an average job moves the clock. The beam counts time in this unit.
    pub time_unit: f64,
    /// The same for the median job, which a few huge jobs do not change.
    pub typical_time: f64,
    /// The mean weight of the jobs that have one. The beam counts weight in this unit.
    pub weight_unit: f64,
    /// Their median weight.
    pub typical_weight: f64,
    /// Each machine's share in the clock. They add up to 1.
    pub shares: Vec<f32>,
    /// How far each job moves the clock if it causes no idle or blocked time.
    pub work: Vec<f32>,
}

impl<'a> Shop<'a> {
    pub fn new(
        problem: &'a Problem,
        level: Level,
        meter: &mut Meter<'_>,
    ) -> Result<Self, StopReason> {
        let mut loads = vec![0; problem.machine_count()];
        for job in problem.jobs() {
            loads.iter_mut().zip(problem.times(job)).for_each(|(load, time)| *load += time);
            meter.charge(loads.len())?;
        }
        let shares = shares(&loads);
        let weights = problem.jobs().map(|job| problem.weight(job) as f64);
        let weights: Vec<f64> = weights.filter(|&weight| weight > 0.0).collect();
        let mut shop = Self {
            problem,
            level,
            has_release_dates: problem.has_release_dates(),
            time_unit: weighted_sum(&loads, &shares).max(1.0) / problem.job_count() as f64,
            typical_time: 0.0,
            weight_unit: weights.iter().sum::<f64>().max(1.0) / weights.len().max(1) as f64,
            typical_weight: median(weights).unwrap_or(0.0),
            shares,
            work: Vec::with_capacity(problem.job_count()),
        };
        for job in problem.jobs() {
            shop.work.push(shop.clock(problem.times(job)) as f32);
            meter.charge(10 + 2 * loads.len())?;
        }
        let work = shop.work.iter().map(|&work| f64::from(work)).filter(|&work| work > 0.0);
        shop.typical_time = shop.time_unit * median(work.collect()).unwrap_or(1.0);
        Ok(shop)
    }

    #[inline]
    pub fn time(&self, time: Time) -> f64 {
        time as f64 / self.time_unit
    }

    #[inline]
    pub fn weight(&self, weight: Cost) -> f32 {
        (weight as f64 / self.weight_unit) as f32
    }

    /// One number for how far a front has come: the mean of its times, by the machines' shares.
    pub fn clock(&self, front: &[Time]) -> f64 {
        weighted_sum(front, &self.shares) / self.time_unit
    }
}

/// Busy machines set the pace, and those in the middle of the line more than those at its ends.
fn shares(loads: &[Time]) -> Vec<f32> {
    let heaviest = loads.iter().copied().max().unwrap_or(0).max(1) as f64;
    let importance = |(machine, &load): (usize, &Time)| {
        let off_centre = (2 * machine + 1) as f64 / loads.len() as f64 - 1.0;
        (load.max(1) as f64 / heaviest).powf(LOAD_POWER)
            * (1.0 - EDGE_DISCOUNT * off_centre * off_centre)
    };
    let raw: Vec<f64> = loads.iter().enumerate().map(importance).collect();
    let total: f64 = raw.iter().sum();
    raw.iter().map(|share| (share / total) as f32).collect()
}

fn weighted_sum(times: &[Time], shares: &[f32]) -> f64 {
    times.iter().zip(shares).map(|(&time, &share)| time as f64 * f64::from(share)).sum()
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
