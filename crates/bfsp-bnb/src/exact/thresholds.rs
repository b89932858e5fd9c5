//! Iterative deepening (Korf 1985): chooses the threshold of each pass. Work is in units of about a
//! microsecond.
//!
//! A pass that finds nothing below its threshold proves that threshold as a lower bound. Work grows
//! about exponentially with the threshold, so passes that each take several times the one before
//! cost little together, and a proof that is cut short still leaves a good bound.

use bfsp_model::Cost;

/// The step is set so that a pass takes `GROWTH` times the work of the one before.
const GROWTH: f64 = 6.0;

/// A pass is given up when it takes `OVERSHOOT` times the work of the longest one so far.
const OVERSHOOT: u64 = 50;

/// Passes of less work say nothing about the growth.
const MEASURABLE_WORK: u64 = 100;

/// The first step is `(best cost - lower bound) / FIRST_STEP`.
const FIRST_STEP: Cost = 12;

/// The last pass is tried at once only if its forecast is within `MAX_LEAP` times the longest pass.
const MAX_LEAP: u64 = 2000;

pub(super) struct Thresholds {
    /// How far past the lower bound the next threshold lies.
    pub step: Cost,
    /// The threshold and work of the last finished pass with the current bounds.
    last: Option<(Cost, u64)>,
    /// By how much the logarithm of the work rises with each unit of the threshold.
    rate: Option<f64>,
    longest: u64,
}

/// A pass to make.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub threshold: Cost,
    /// The work after which a lower threshold is the better choice.
    pub work_limit: u64,
}

impl Thresholds {
    pub fn new(gap: Cost) -> Self {
        Self::with_step(gap / FIRST_STEP)
    }

    pub fn with_step(step: Cost) -> Self {
        Self { step: step.max(1), last: None, rate: None, longest: 10 * MEASURABLE_WORK }
    }

    /// Notes that passes get cheaper from now on.
    pub fn change_bounds(&mut self, gap: Cost) {
        (self.last, self.rate) = (None, None);
        self.step = self.step.clamp(gap / FIRST_STEP, gap / 3).max(1);
    }

    /// The work of a pass that ends the proof. It errs high, since the growth slows down.
    pub fn forecast(&self, best: Cost) -> Option<f64> {
        let ((threshold, work), rate) = self.last.zip(self.rate)?;
        Some(work as f64 * (rate * (best - threshold) as f64).exp())
    }

    pub fn next(&self, lower_bound: Cost, best: Cost, affordable: u64) -> Attempt {
        let within_reach = affordable.min(self.longest.saturating_mul(MAX_LEAP));
        // Giving up only protects the lower bound, so a pass that is cheap for the run goes on.
        let work_limit = self.longest.saturating_mul(OVERSHOOT).max(within_reach / 8);
        let is_cheap = self.forecast(best).is_some_and(|forecast| forecast <= within_reach as f64);
        let is_near = best - lower_bound <= self.step.saturating_add(self.step / 2);
        let threshold = if is_cheap || is_near { best } else { lower_bound + self.step };
        // A pass that would end the proof is given longer, since it would have to be repeated.
        let work_limit = match threshold {
            _ if is_cheap => work_limit.max(within_reach.saturating_mul(2)).max(affordable / 2),
            _ if threshold == lower_bound + 1 => u64::MAX,
            _ if is_near => work_limit.max(affordable / 2),
            _ => work_limit,
        };
        Attempt { threshold, work_limit }
    }

    pub fn finished(&mut self, threshold: Cost, work: u64) {
        let mut step = 2.0 * self.step as f64;
        if let Some((before, less)) = self.last.filter(|&(before, _)| before < threshold)
            && less >= MEASURABLE_WORK
            && work > less
        {
            self.rate = Some((work as f64 / less as f64).ln() / (threshold - before) as f64);
        }
        if let Some(rate) = self.rate.filter(|_| work >= MEASURABLE_WORK) {
            step = step.min(GROWTH.ln() / rate);
        }
        self.step = (step as Cost).max(1);
        self.last = Some((threshold, work));
        self.longest = self.longest.max(work);
    }

    pub fn overshot(&mut self) {
        self.step = (self.step / 4).max(1);
        self.longest = self.longest.saturating_mul(2);
        self.rate = None;
    }
}
