//! Simulated annealing on a window. A vector screens the moves, and exact arithmetic decides.

mod exchange;
mod screen;
mod sketch;
#[cfg(test)]
mod tests;
mod timeline;

use std::sync::LazyLock;

use bfsp_eval::internal::dispatch;
use bfsp_model::{Cost, JobId};
use fearless_simd::{f32x16, i16x16, prelude::*};
use fearless_simd_macros::simd;
use rand::{Rng, SeedableRng, seq::SliceRandom};

use self::exchange::Exchange;
use self::screen::Screen;
use self::sketch::Sketch;
use self::timeline::Timeline;
use super::meter::{Meter, Ticks};
use super::shop::Shop;
use super::window::Window;
use super::{LANES, Random};
use crate::control::StopReason;

/// The longest window.
pub(super) const MOST_JOBS: usize = 512;

/// Vectors of moves between two changes of the temperature.
const BATCHES_PER_STEP: usize = 32;

/// A delay is taken to cost this many typical weights more than it does, so that a sequence with
/// few late jobs still has a temperature.
const EXTRA_SLOPE: f64 = 3.0;

/// The jobs that the screen times behind a change: one, and this many for each machine.
const LOOK_AHEAD: f64 = 0.1;

/// The screen times a gap job by job up to three jobs more, and this many for each machine.
const WIDEST_GAP: f64 = 0.6;

/// The gap of a move has at most this many bits.
const REACH: u32 = 7;

/// The same with release dates, where no gap can be skipped: a wait in it would absorb the delay.
const REACH_WITH_RELEASE_DATES: u32 = 5;

const ALLOWANCE_COUNT: usize = 1024;

/// Quantiles of the exponential distribution, shuffled: what a move may cost at temperature 1.
static ALLOWANCES: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let count = ALLOWANCE_COUNT + LANES;
    let quantile = |rank: usize| -((rank as f32 + 0.5) / count as f32).ln();
    let mut allowances: Vec<f32> = (0..count).map(quantile).collect();
    allowances.shuffle(&mut Random::seed_from_u64(0));
    allowances
});

/// How to anneal. Temperatures are in typical processing times of delay at an average position.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cooling {
    pub hot: f64,
    pub cold: f64,
    pub length: Ticks,
    /// A cost that is good enough.
    pub target: Cost,
}

/// Gives a window of at most [`MOST_JOBS`] the best order seen, also when it is stopped.
pub(super) fn anneal(
    shop: &Shop<'_>,
    window: &mut Window,
    cooling: Cooling,
    random: &mut Random,
    meter: &mut Meter<'_>,
) -> Result<(), StopReason> {
    let mut annealing = Annealing::new(shop, window);
    let ending = annealing.run(cooling, random, meter);
    window.jobs = annealing.best;
    ending
}

struct Annealing<'a> {
    shop: &'a Shop<'a>,
    timeline: Timeline<'a>,
    sketch: Box<Sketch>,
    best: Vec<JobId>,
    best_cost: Cost,
}

impl<'a> Annealing<'a> {
    fn new(shop: &'a Shop<'a>, window: &'a Window) -> Self {
        let timeline = Timeline::new(shop.problem, window, shop.has_release_dates);
        let sketch = Sketch::new(&timeline, shop.typical_time, shop.has_release_dates);
        Self { shop, best: window.jobs.clone(), best_cost: timeline.cost, timeline, sketch }
    }

    fn run(
        &mut self,
        cooling: Cooling,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let (began, jobs) = (meter.spent(), self.best.len());
        meter.charge(1000 + (60 + 6 * jobs) * self.sketch.tracks.len())?;
        let slope = self.sketch.slopes[..jobs].iter().sum::<f32>() / self.costly_positions() as f32;
        let scale =
            self.shop.typical_time * (f64::from(slope) + EXTRA_SLOPE * self.shop.typical_weight);
        while meter.spent() - began < cooling.length && self.best_cost > cooling.target && jobs > 1
        {
            let progress = (meter.spent() - began) as f64 / cooling.length as f64;
            let temperature = scale * cooling.hot * (cooling.cold / cooling.hot).powf(progress);
            dispatch!(self.shop.level, simd => self.hold(simd, temperature, random, meter))?;
        }
        Ok(())
    }

    /// The positions up to the last that costs anything. Moves behind it would gain nothing, and
    /// most of them would be accepted, which is slow.
    fn costly_positions(&self) -> usize {
        let slopes = &self.sketch.slopes[..self.best.len()];
        slopes.iter().rposition(|&slope| slope > 0.0).unwrap_or(0) + 1
    }

    /// Makes moves at one temperature.
    #[simd]
    fn hold<S: Simd>(
        &mut self,
        simd: S,
        temperature: f64,
        random: &mut Random,
        meter: &mut Meter<'_>,
    ) -> Result<(), StopReason> {
        let (jobs, machines) = (self.best.len(), self.sketch.tracks.len());
        let look_ahead = (1.0 + LOOK_AHEAD * machines as f64).min(8.0) as usize;
        let (widest_gap, reach) = match self.shop.has_release_dates {
            true => (usize::MAX, REACH_WITH_RELEASE_DATES),
            false => (
                look_ahead + (3.0 + WIDEST_GAP * machines as f64).min(30.0) as usize,
                REACH.min(jobs.ilog2() + 2),
            ),
        };
        let costly = self.costly_positions();
        let mut front = vec![i16x16::splat(simd, 0); machines];
        let (allowances, heat) = (&ALLOWANCES[..], (temperature / self.sketch.step()) as f32);
        for batch in 0..BATCHES_PER_STEP {
            let bits = random.next_u64();
            let exchange = Exchange::draw(bits, jobs, reach, LANES);
            if exchange.start >= costly {
                meter.charge(10)?;
                continue;
            }
            let allowances = &allowances[(bits >> 44) as usize % ALLOWANCE_COUNT..][..LANES];
            let mut screen = Screen::new(simd, &self.sketch, &mut front, look_ahead, widest_gap);
            let changes = screen.estimate(exchange);
            let mut ticks = 40 + screen.rows * (8 + machines) * 3 / 4;
            let limits = f32x16::from_slice(simd, allowances) * heat + 0.5;
            let mut lanes = changes.simd_le(limits).to_bitmask() as u16;
            // Now and then a move skips the screen, so that no error of the sketch bars it for ever.
            let turn = (bits >> 60) as u32;
            lanes |= u16::from(batch == 0 && bits >> 58 & 3 == 0) << turn;
            lanes &= u16::MAX >> (LANES - 1).saturating_sub(jobs - exchange.span().end);
            lanes = lanes.rotate_right(turn);
            while lanes != 0 {
                let lane = (lanes.trailing_zeros() + turn) as usize % LANES;
                lanes &= lanes - 1;
                let exchange = Exchange { start: exchange.start + lane, ..exchange };
                let (cost, timed) = self.timeline.try_move(exchange);
                ticks += 40 + timed * (8 + machines) * 3 / 2 + jobs;
                if (cost - self.timeline.cost) as f64 <= temperature * f64::from(allowances[lane]) {
                    ticks += 60 + self.commit(exchange) * (3 + machines) * 5 / 4 + 2 * jobs;
                    break;
                }
            }
            meter.charge(ticks)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn commit(&mut self, exchange: Exchange) -> usize {
        let timed = self.timeline.commit();
        if self.timeline.cost < self.best_cost {
            self.best_cost = self.timeline.cost;
            self.best.copy_from_slice(&self.timeline.order);
        }
        self.sketch.update(&self.timeline, exchange.span(), timed)
    }
}
