//! The beam's picture of the jobs that a prefix has left: one clock, which each job moves on.

use bfsp_model::JobId;

use super::{Beam, Temper};
use crate::control::StopReason;
use crate::search::meter::Meter;
use crate::search::shop::Shop;
use crate::search::trace::Trace;
use crate::search::window::Window;

/// How much longer a long job stays in the line, as a share of what its length suggests.
const LAG_SPREAD: f64 = 0.3;

/// The share of the mean waste that even the best fitting job is taken to cause.
const LEAST_WASTE: f64 = 0.55;

/// The drift is averaged over this share of the jobs on either side.
const DRIFT_RADIUS: f64 = 0.1;

/// Jobs behind the pool count as partly late within this time of their due date.
const FAR_MARGIN: f64 = 20.0;

/// Jobs are expected this much later for each square root of the window's length, up to a limit. A
/// job that is left until it is due cannot wait for a place where it fits.
const CAUTION: f64 = 0.25;
const MOST_CAUTION: f64 = 8.0;

/// What is expected of one job. Times count from the window's start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outlook {
    pub job: JobId,
    pub weight: f32,
    pub due: f64,
    pub release: f64,
    /// How far the job moves the clock.
    pub advance: f32,
    /// How far it does at best.
    pub least_advance: f32,
    /// How long after the clock has passed it the job is complete.
    pub lag: f32,
}

/// Each list follows the guide's positions, and is fitted to the window's present order.
pub(super) struct Forecast {
    pub outlooks: Vec<Outlook>,
    /// How far the real clock is ahead of the sum of the advances. The first jobs of a sequence fit
    /// better than the last, since there are more to choose from.
    pub drift: Vec<f32>,
    /// What it costs to delay the jobs from each position on by one unit.
    pub delay_costs: Vec<f32>,
    /// How far the clock is ahead of the first machine.
    pub lead: f32,
    pub temper: Temper,
}

impl Forecast {
    pub fn new(
        beam: &Beam<'_>,
        window: &Window,
        meter: &mut Meter<'_>,
    ) -> Result<Self, StopReason> {
        let (shop, problem, count) = (beam.shop, beam.shop.problem, beam.guide.len() as f64);
        let trace = Trace::new(shop, &window.front, &window.jobs, meter)?;
        let mean_work =
            beam.guide.iter().map(|&job| f64::from(shop.work[job])).sum::<f64>() / count;
        let mean_price = beam.prices.iter().copied().map(f64::from).sum::<f64>() / count;
        let (pace, origin) = (trace.pace(), window.front[0]);
        let caution = (CAUTION * count.sqrt()).min(MOST_CAUTION) * f64::from(beam.temper.caution);
        let outlook = |(&job, &price): (&JobId, &f32)| {
            let work = f64::from(shop.work[job]);
            Outlook {
                job,
                weight: shop.weight(problem.weight(job)),
                due: shop.time(problem.due(job) - origin),
                release: shop.time(problem.release(job) - origin),
                advance: (pace + f64::from(price) - mean_price) as f32,
                least_advance: (work + LEAST_WASTE * (pace - mean_work)) as f32,
                lag: (caution + trace.lag * (1.0 + LAG_SPREAD * (work - mean_work))) as f32,
            }
        };
        let outlooks: Vec<Outlook> = beam.guide.iter().zip(beam.prices).map(outlook).collect();
        meter.charge(80 * outlooks.len())?;
        Ok(Self {
            drift: drift(&trace, &outlooks),
            delay_costs: delay_costs(shop, window, &trace),
            lead: trace.lead as f32,
            temper: beam.temper,
            outlooks,
        })
    }
}

fn drift(trace: &Trace, outlooks: &[Outlook]) -> Vec<f32> {
    let (mut drift, mut sums) = (0.0, vec![0.0]);
    for (advance, outlook) in trace.advances.iter().zip(outlooks) {
        drift += advance - f64::from(outlook.advance);
        sums.push(sums[sums.len() - 1] + drift);
    }
    let radius = (DRIFT_RADIUS * outlooks.len() as f64) as usize;
    let smoothed = |position: usize| {
        let (start, end) =
            (position.saturating_sub(radius), (position + radius + 1).min(outlooks.len()));
        ((sums[end] - sums[start]) / (end - start) as f64) as f32
    };
    (0..outlooks.len()).map(smoothed).collect()
}

fn delay_costs(shop: &Shop<'_>, window: &Window, trace: &Trace) -> Vec<f32> {
    let mut costs = vec![shop.weight(window.delay_cost); window.jobs.len() + 1];
    for (position, &job) in window.jobs.iter().enumerate().rev() {
        let lateness = shop.time(trace.completions[position] - shop.problem.due(job));
        let share = (0.5 + 0.5 * lateness / FAR_MARGIN).clamp(0.0, 1.0) as f32;
        costs[position] = costs[position + 1] + share * shop.weight(shop.problem.weight(job));
    }
    costs
}
