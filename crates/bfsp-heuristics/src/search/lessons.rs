//! What one pass of the beam teaches the next.

use bfsp_model::{Cost, JobId};

use super::meter::{Meter, Ticks};
use super::relaxation::relaxed_order;
use super::shop::Shop;
use super::trace::Trace;
use crate::control::StopReason;

/// A job's first price, as a share of its work. Short jobs waste more time than long ones.
const FIRST_PRICE: f32 = 0.7;

/// How fast a price follows the time that its job was seen to waste.
const WASTE_RATE: f64 = 0.1;

/// The beam hides part of a job's waste by choosing its best neighbours, so it counts more.
const WASTE_FACTOR: f64 = 1.5;

/// A job's share in the waste of the job behind it.
const NEXT_SHARE: f64 = 0.25;

/// How fast a price rises when the beam puts its job off.
const DELAY_RATE: f64 = 0.2;

/// How fast both rates fall from pass to pass.
const RATE_DECAY: f64 = 0.05;

/// How far a job's place moves towards its position in the latest sequence.
const PLACE_RATE: f64 = 0.5;

/// The same for a better sequence that another method found.
const HEED_RATE: f64 = 0.5;

/// How fast the pull of the one-machine order falls from pass to pass.
const RELAXED_DECAY: f64 = 0.7;

/// The pull that it keeps.
const RELAXED_RATE: f64 = 0.0;

/// A finished pass of the beam over the whole shop.
pub(super) struct Pass {
    pub order: Vec<JobId>,
    pub trace: Trace,
    pub ticks: Ticks,
}

/// A beam left to itself takes the jobs that fit well and leaves the awkward ones for the end.
/// Prices make up for that: placing a job earns the time that it is expected to take anywhere.
pub(super) struct Lessons {
    /// How far each job is expected to move the clock, up to a constant.
    pub prices: Vec<f32>,
    /// Each job's recent positions, averaged.
    places: Vec<f64>,
    /// The sequence that was last learned from.
    pub latest: Vec<JobId>,
    /// The least cost of any sequence that was learned from.
    least_cost: Cost,
    passes: u32,
}

impl Lessons {
    pub fn new(
        shop: &Shop<'_>,
        start: &[JobId],
        cost: Cost,
        meter: &mut Meter<'_>,
    ) -> Result<Self, StopReason> {
        let prices = shop.work.iter().map(|work| FIRST_PRICE * work).collect();
        let (places, latest) = (vec![0.0; start.len()], start.to_vec());
        let mut lessons = Self { prices, places, latest, least_cost: cost, passes: 0 };
        let trace = Trace::new(shop, &vec![0; shop.problem.machine_count()], start, meter)?;
        lessons.relax(shop, &trace);
        Ok(lessons)
    }

    /// The order in which the beam expects the jobs that it has not placed.
    pub fn guide(&self) -> Vec<JobId> {
        let mut order = self.latest.clone();
        order.sort_by(|&a, &b| self.places[a].total_cmp(&self.places[b]));
        order
    }

    /// Takes note of the incumbent, if it is better than anything seen so far.
    pub fn heed(&mut self, best: &[JobId], cost: Cost) {
        if cost < self.least_cost {
            self.least_cost = cost;
            self.follow(best, HEED_RATE);
            self.latest = best.to_vec();
        }
    }

    /// Learns from a pass, whose result was then `polished` to `cost`.
    pub fn learn(&mut self, shop: &Shop<'_>, pass: &Pass, polished: &[JobId], cost: Cost) {
        let count = pass.order.len() as f64;
        let waste_at = |position: usize| {
            let position = position.min(pass.order.len() - 1);
            pass.trace.advances[position] - f64::from(shop.work[pass.order[position]])
        };
        let mean_waste = (0..pass.order.len()).map(waste_at).sum::<f64>() / count;
        let premiums =
            self.prices.iter().zip(&shop.work).map(|(price, work)| f64::from(price - work));
        let mean_premium = premiums.sum::<f64>() / count;
        let rate = 1.0 / (1.0 + RATE_DECAY * f64::from(self.passes));
        for (position, &job) in pass.order.iter().enumerate() {
            let waste =
                (1.0 - NEXT_SHARE) * waste_at(position) + NEXT_SHARE * waste_at(position + 1);
            let premium = f64::from(self.prices[job] - shop.work[job]) - mean_premium;
            let surprise = WASTE_FACTOR * (waste - mean_waste) - premium;
            let delay = (position as f64 - self.places[job]) / count;
            self.prices[job] += (rate * (WASTE_RATE * surprise + DELAY_RATE * delay)) as f32;
        }
        self.follow(polished, if self.passes < 2 { 1.0 } else { PLACE_RATE });
        self.least_cost = self.least_cost.min(cost);
        self.latest = polished.to_vec();
        self.passes += 1;
        self.relax(shop, &pass.trace);
    }

    /// Draws the places towards the one-machine order, which can move a job farther than a pass.
    fn relax(&mut self, shop: &Shop<'_>, trace: &Trace) {
        let rate = RELAXED_DECAY.powf(self.passes.into()).max(RELAXED_RATE);
        if self.passes == 0 || rate > 0.01 {
            self.follow(&relaxed_order(shop, &self.latest, &self.prices, trace), rate);
        }
    }

    fn follow(&mut self, sequence: &[JobId], rate: f64) {
        for (position, &job) in sequence.iter().enumerate() {
            self.places[job] += rate * (position as f64 - self.places[job]);
        }
    }
}
