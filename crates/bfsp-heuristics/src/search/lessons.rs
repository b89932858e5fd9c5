//! What one pass of the beam teaches the next: each job's price, and its place in the guide.

use bfsp_model::{Cost, JobId};

use super::meter::{Meter, Ticks};
use super::prices::Prices;
use super::relaxation::Relaxation;
use super::shop::Shop;
use super::task::Outcome;
use super::trace::Trace;
use crate::control::StopReason;

/// How far a job's place moves towards its position in a new sequence.
const PLACE_RATE: f64 = 0.4;

/// How far it moves towards the one-machine order: all the way at first, then less from pass to
/// pass, down to a least rate.
const RELAXED_DECAY: f64 = 0.7;
const LEAST_RELAXED_RATE: f64 = 0.25;

/// The first one-machine order expects the beam to take this share of the start's time.
const FIRST_OPTIMISM: f64 = 0.75;

/// The passes of a round all had the same prices, so heeding many of them would overshoot.
const MOST_PASSES_HEARD: usize = 2;

/// A finished pass of the beam over the whole shop.
pub(super) struct Pass {
    pub order: Vec<JobId>,
    pub trace: Trace,
    /// By position.
    pub expected_waste: Vec<f32>,
    pub ticks: Ticks,
}

pub(super) struct Lessons {
    pub prices: Prices,
    /// Each job's recent positions, averaged.
    places: Vec<f64>,
    /// The sequence that was last learned from.
    pub latest: Vec<JobId>,
    /// The least cost of any sequence that was learned from.
    least_cost: Cost,
    rounds: i32,
    passes: u32,
}

impl Lessons {
    pub fn new(
        shop: &Shop<'_>,
        start: &[JobId],
        cost: Cost,
        meter: &mut Meter<'_>,
    ) -> Result<Self, StopReason> {
        let (prices, places) = (Prices::new(shop, meter)?, vec![0.0; start.len()]);
        let mut lessons =
            Self { prices, places, latest: start.to_vec(), least_cost: cost, rounds: 0, passes: 0 };
        let trace = Trace::new(shop, &vec![0; shop.problem.machine_count()], start, meter)?;
        lessons.relax(shop, start, &trace, meter)?;
        Ok(lessons)
    }

    /// The order in which the beam expects the jobs that it has not placed.
    pub fn guide(&self) -> Vec<JobId> {
        let mut order = self.latest.clone();
        // The bits of positive floats sort as their values do.
        order.sort_by_cached_key(|&job| self.places[job].to_bits());
        order
    }

    /// Takes note of the incumbent if it is better than anything seen so far, whoever found it.
    pub fn heed(&mut self, best: &[JobId], cost: Cost) {
        if cost < self.least_cost {
            self.adopt(best, cost);
        }
    }

    /// Learns from the passes of a round, the best first.
    pub fn learn(
        &mut self,
        shop: &Shop<'_>,
        outcomes: &[Outcome],
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let passes = || {
            outcomes
                .iter()
                .filter_map(|outcome| Some((outcome.pass.as_ref()?, outcome)))
                .take(MOST_PASSES_HEARD)
        };
        let Some((best_pass, best)) = passes().next() else { return Ok(()) };
        for (pass, _) in passes() {
            self.prices.learn(shop, pass, &self.places, self.passes);
            self.passes += 1;
            meter.charge(60 * pass.order.len())?;
        }
        self.adopt(&best.sequence, best.cost);
        self.rounds += 1;
        self.relax(shop, &best_pass.order, &best_pass.trace, meter)
    }

    fn adopt(&mut self, sequence: &[JobId], cost: Cost) {
        self.follow(sequence, if self.rounds < 2 { 1.0 } else { PLACE_RATE });
        self.latest.copy_from_slice(sequence);
        self.least_cost = self.least_cost.min(cost);
    }

    /// Draws the places towards the one-machine order, which can move a job farther than a pass.
    fn relax(
        &mut self,
        shop: &Shop<'_>,
        order: &[JobId],
        trace: &Trace,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let optimism = if self.rounds == 0 { FIRST_OPTIMISM } else { 1.0 };
        let relaxed =
            Relaxation::new(shop, order, trace, &self.prices.values, optimism).solve(meter)?;
        self.follow(&relaxed, RELAXED_DECAY.powi(self.rounds).max(LEAST_RELAXED_RATE));
        Ok(())
    }

    fn follow(&mut self, sequence: &[JobId], rate: f64) {
        for (position, &job) in sequence.iter().enumerate() {
            self.places[job] = (1.0 - rate) * self.places[job] + rate * position as f64;
        }
    }
}
