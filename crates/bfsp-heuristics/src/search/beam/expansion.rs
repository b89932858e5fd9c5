//! Scores every child of sixteen prefixes at once.

use bfsp_eval::internal::departure;
use fearless_simd::{f32x16, prelude::*, u32x16};
use fearless_simd_macros::simd;

use super::forecast::Forecast;
use super::layer::{Layer, Row};
use super::pool::{Entry, Pool};
use super::selection::{Child, Selection};
use crate::search::LANES;
use crate::search::shop::Shop;

/// How fast waiting for release dates uses up a delay, for each unit of the wait.
const ABSORPTION: f32 = 0.2;

pub(super) struct Expansion<'a> {
    shares: &'a [f32],
    /// How far the clock is ahead of the first machine, if there are release dates.
    lead: Option<f32>,
    /// For each job of the pool, what moving it to the front changes in the estimate.
    gains: Vec<Row<f32>>,
    /// The jobs of the pool that are worth timing.
    hopeful: Vec<usize>,
}

struct Estimate<S: Simd> {
    /// The score of a child, less its own terms.
    base: f32x16<S>,
    delay_cost: f32x16<S>,
    clock: f32x16<S>,
}

impl<'a> Expansion<'a> {
    pub fn new(shop: &'a Shop<'_>, forecast: &Forecast) -> Self {
        let lead = shop.has_release_dates.then_some(forecast.lead);
        Self { shares: &shop.shares, lead, gains: Vec::new(), hopeful: Vec::new() }
    }

    /// Offers the promising children of a block. Returns how many jobs were timed.
    #[simd]
    pub fn expand<S: Simd>(
        &mut self,
        simd: S,
        layer: &Layer,
        block: usize,
        pool: &Pool,
        selection: &mut Selection,
    ) -> usize {
        let estimate = if self.lead.is_some() {
            self.estimate::<S, true>(simd, layer, block, pool)
        } else {
            self.estimate::<S, false>(simd, layer, block, pool)
        };
        let fronts = layer.fronts(block);
        self.hopeful.clear();
        let line_is_free = fronts[fronts.len() - 1].load(simd);
        for (index, (entry, gain)) in pool.entries.iter().zip(&self.gains).enumerate() {
            let own_cost = (line_is_free - entry.due).max(0.0) * entry.weight;
            let least = estimate.base
                + gain.load(simd)
                + own_cost
                + estimate.delay_cost * entry.least_delay;
            if least.simd_lt(selection.cutoff).any_true() {
                self.hopeful.push(index);
            }
        }
        // Two jobs at a time, since each step of one job waits for the step before.
        for pair in self.hopeful.chunks(2) {
            let indices = [pair[0], pair[pair.len() - 1]];
            let entries = [&pool.entries[indices[0]], &pool.entries[indices[1]]];
            let (completions, clocks) = self.append_pair(simd, fronts, pool, entries);
            for side in 0..2 {
                if side >= pair.len() {
                    break;
                }
                let (index, entry) = (indices[side], entries[side]);
                let own_cost = (completions[side] - entry.due).max(0.0) * entry.weight;
                let delay = clocks[side] - estimate.clock - entry.advance;
                let scores = estimate.base
                    + self.gains[index].load(simd)
                    + own_cost
                    + delay * estimate.delay_cost;
                let is_wanted = scores.simd_lt(selection.cutoff);
                if is_wanted.any_true() {
                    let (mut lanes, scores) = (is_wanted.to_bitmask(), scores.to_array());
                    while lanes != 0 {
                        let lane = lanes.trailing_zeros() as usize % LANES;
                        lanes &= lanes - 1;
                        let parent = (block * LANES + lane) as u32;
                        selection.offer(Child { score: scores[lane], parent, entry: index as u32 });
                    }
                    if selection.is_crowded() {
                        selection.thin(&layer.keys, &pool.entries);
                    }
                }
            }
        }
        self.hopeful.len()
    }

    #[inline(always)]
    fn append_pair<S: Simd>(
        &self,
        simd: S,
        fronts: &[Row<f32>],
        pool: &Pool,
        entries: [&Entry; 2],
    ) -> ([f32x16<S>; 2], [f32x16<S>; 2]) {
        let machines = fronts.len();
        let (first, second) =
            (&pool.times(entries[0].slot)[..machines], &pool.times(entries[1].slot)[..machines]);
        let shares = &self.shares[..machines];
        let free = fronts[0].load(simd);
        let mut times = [free.max(entries[0].release), free.max(entries[1].release)];
        let mut clocks = [f32x16::splat(simd, 0.0); 2];
        for machine in 0..machines - 1 {
            let free = fronts[machine + 1].load(simd);
            times[0] = departure(times[0], f32x16::splat(simd, first[machine]), free);
            times[1] = departure(times[1], f32x16::splat(simd, second[machine]), free);
            clocks[0] += times[0] * shares[machine];
            clocks[1] += times[1] * shares[machine];
        }
        times[0] += first[machines - 1];
        times[1] += second[machines - 1];
        clocks[0] += times[0] * shares[machines - 1];
        clocks[1] += times[1] * shares[machines - 1];
        (times, clocks)
    }

    #[inline(always)]
    fn estimate<S: Simd, const RELEASES: bool>(
        &mut self,
        simd: S,
        layer: &Layer,
        block: usize,
        pool: &Pool,
    ) -> Estimate<S> {
        let (fronts, free) = (layer.fronts(block), layer.free(block));
        let (zero, one, never) = (
            f32x16::splat(simd, 0.0),
            f32x16::splat(simd, 1.0),
            f32x16::splat(simd, f32::INFINITY),
        );
        let mut start = zero;
        for (front, &share) in fronts.iter().zip(self.shares) {
            start += front.load(simd) * share;
        }
        let (mut clock, mut cost, mut delay_cost) = (start, layer.costs[block].load(simd), zero);
        let (mut waited, mut passed_on, mut earliest, mut weight_before) =
            (zero, one, never, zero + pool.delay_cost);
        self.gains.resize(pool.entries.len(), Row::default());
        for (entry, stored) in pool.entries.iter().zip(&mut self.gains) {
            let bits = u32x16::load_array_ref(simd, &free[entry.slot as usize / 32].0);
            let is_taken = (bits & (1 << (entry.slot % 32))).simd_eq(0);
            let mut gain = delay_cost * entry.advance;
            if RELEASES && let Some(lead) = self.lead {
                let wait = is_taken.select(zero, (zero + (entry.release + lead) - clock).max(0.0));
                clock += wait;
                waited += wait;
                passed_on = one / (one + waited * ABSORPTION);
                let needless = zero + (entry.release - 1.0) - earliest.max(fronts[0].load(simd));
                gain += needless.max(0.0) * weight_before;
                earliest = earliest.min(is_taken.select(never, zero + entry.release));
                weight_before += is_taken.select(zero, zero + entry.weight);
            }
            clock += is_taken.select(zero, f32x16::splat(simd, entry.advance));
            if entry.weight > 0.0 {
                let weight = is_taken.select(zero, f32x16::splat(simd, entry.weight));
                let lateness = clock - entry.due_clock;
                let share = (lateness * entry.half_over_blur + 0.5).max(0.0).min(1.0);
                let expected = (share * share * entry.blur).max(lateness) * weight;
                cost += expected;
                gain -= expected;
                delay_cost += share * weight * passed_on;
            }
            is_taken.select(never, gain).store_array(&mut stored.0);
        }
        Estimate {
            base: cost + clock * pool.delay_cost,
            delay_cost: delay_cost + passed_on * pool.delay_cost,
            clock: start,
        }
    }
}
