//! Which machines hold up the jobs that a prefix has left.
//!
//! A front's weighted *mean time* misses that a machine with more than its share of the remaining
//! work must not fall behind. For the next `h` jobs, a *horizon*, each machine gives the bound
//!
//! ```text
//! when it is free + the share of its remaining load that those jobs take + the way to the exit
//! ```
//!
//! The jobs end at about a soft maximum of these bounds: the more jobs and waste, the softer. A
//! prefix is charged the *excess* of that maximum over the bounds' mean, and its children are
//! scored with its slopes.

use fearless_simd::{f32x16, prelude::*};

use super::forecast::Forecast;
use crate::search::Components;
use crate::search::lanes::{LANES, Lanes};
use crate::search::parameters::{
    CLOSURE_SOFTNESS, LOAD_POWER, QUANTILES, SOFTNESS, TAIL_FACTOR, WASTE_SOFTNESS,
};
use crate::search::scaled::ScaledProblem;
use crate::search::window::Window;

#[derive(Clone, Copy, Debug)]
pub(super) struct Horizon {
    /// The share of the cost of a delay that falls on the jobs of this horizon.
    pub weight: f32,
    /// The share of each machine's remaining load that lies within the horizon.
    pub load_share: f32,
    pub softness: f32,
    /// Whether the horizon reaches to the window's end.
    pub is_last: bool,
}

/// Times are in mean job times, and each list has a value for each machine.
pub(super) struct Balance {
    pub horizons: Vec<Horizon>,
    /// The way to the exit for a job within the window, and for its last one.
    pub tails: [Vec<f32>; 2],
    /// For the block last weighed: how much a machine's front moves the mean time plus the excess,
    /// and how much taking work off the machine moves it back.
    pub shares: Vec<Lanes<f32>>,
    pub credits: Vec<Lanes<f32>>,
    rows: Vec<Lanes<f32>>,
}

impl Balance {
    /// `loads` are those of all the window's jobs.
    pub fn new(scaled: &ScaledProblem<'_>, window: &Window, loads: &[f32]) -> Self {
        let mut mean_tail = vec![0.0; loads.len()];
        for machine in (1..loads.len()).rev() {
            mean_tail[machine - 1] = mean_tail[machine] + loads[machine] / window.jobs.len() as f32;
        }
        let within = mean_tail.iter().map(|tail| TAIL_FACTOR * tail).collect();
        let relative = |tail| scaled.time(tail - window.tail[loads.len() - 1]) as f32;
        let last = match window.next_family {
            Some(_) => window.tail.iter().map(relative).collect(),
            None => mean_tail,
        };
        let rows = vec![Lanes::default(); loads.len()];
        let (shares, credits) = (rows.clone(), rows.clone());
        Self { horizons: Vec::new(), tails: [within, last], shares, credits, rows }
    }

    /// Chooses the horizons for the prefixes of `depth` jobs.
    pub fn look_ahead(&mut self, scaled: &ScaledProblem<'_>, forecast: &Forecast, depth: usize) {
        self.horizons.clear();
        if !scaled.components.contains(Components::BALANCE) {
            return;
        }
        let costs = &forecast.delay_costs[depth..];
        let left = costs.len() - 1;
        let (within, behind) = (costs[0] - costs[left], costs[left] + forecast.base_delay_cost);
        let (power, factor) =
            (scaled.on_line(LOAD_POWER) as f32, scaled.with_closures(CLOSURE_SOFTNESS));
        let [base, of_waste] =
            [SOFTNESS, WASTE_SOFTNESS].map(|it| (factor * scaled.on_line(it)) as f32);
        let mut add = |jobs: usize, weight: f32, is_last| {
            let length = jobs as f32 + 0.5;
            self.horizons.push(Horizon {
                weight: weight / (within + behind),
                load_share: (jobs as f32 / left as f32).powf(power),
                softness: base * length.sqrt() + of_waste * forecast.waste * length,
                is_last,
            });
        };
        add(left, behind, true);
        for quantile in QUANTILES.into_iter().filter(|_| within > 0.0) {
            let jobs = costs.partition_point(|&cost| cost > costs[0] - quantile * within);
            add(jobs, within / QUANTILES.len() as f32, false);
        }
    }

    /// Returns the excess of sixteen prefixes, and leaves its slopes in `shares` and `credits`.
    ///
    /// With `y = 1 + (bound - largest) / (8 softness)`, the soft maximum is
    /// `largest + 8 softness ((Σ prior y⁸)^⅛ - 1)`: the log-sum-exp, without an exponential. Its
    /// slopes are in proportion to `prior y⁷`, and add up to 1, so a delay of all machines counts in full.
    #[inline(always)]
    pub fn weigh<S: Simd>(
        &mut self,
        simd: S,
        scaled: &ScaledProblem<'_>,
        fronts: &[Lanes<f32>],
        loads: &[Lanes<f32>],
    ) -> f32x16<S> {
        let (machines, zero) = (fronts.len(), f32x16::splat(simd, 0.0));
        let (means, priors) = (&scaled.shares[..machines], &scaled.priors[..machines]);
        let (shares, credits) = (&mut self.shares[..machines], &mut self.credits[..machines]);
        let (rows, loads, mut excess) = (&mut self.rows[..machines], &loads[..machines], zero);
        let unclaimed = 1.0 - self.horizons.iter().map(|it| it.weight).sum::<f32>();
        let credited: f32 = self.horizons.iter().map(|it| it.weight * it.load_share).sum();
        for k in 0..machines {
            shares[k] = Lanes([unclaimed * means[k]; LANES]);
            credits[k] = Lanes([-credited * means[k]; LANES]);
        }
        for &Horizon { weight, load_share, softness, is_last } in &self.horizons {
            let tails = &self.tails[usize::from(is_last)][..machines];
            let (mut largest, mut mean) = (f32x16::splat(simd, f32::MIN), zero);
            let (mut sum, mut slopes) = (zero, zero);
            for k in 0..machines {
                let bound = fronts[k].load(simd) + loads[k].load(simd) * load_share + tails[k];
                bound.store_array(&mut rows[k].0);
                largest = largest.max(bound);
                mean += bound * means[k];
            }
            for k in 0..machines {
                let y = ((rows[k].load(simd) - largest) * (0.125 / softness) + 1.0).max(0.01);
                let square = y * y;
                let slope = square * square * square * y * priors[k];
                slope.store_array(&mut rows[k].0);
                sum += slope * y;
                slopes += slope;
            }
            let norm = sum.sqrt().sqrt().sqrt();
            excess += (largest - mean + (norm - 1.0) * (8.0 * softness)) * weight;
            let scale = f32x16::splat(simd, weight) / slopes;
            for k in 0..machines {
                let share = rows[k].load(simd) * scale;
                (shares[k].load(simd) + share).store_array(&mut shares[k].0);
                (credits[k].load(simd) + share * load_share).store_array(&mut credits[k].0);
            }
        }
        excess
    }
}
