//! Scores every child of sixteen prefixes at once.

use bfsp_eval::internal::departure;
use fearless_simd::{f32x16, prelude::*};
use fearless_simd_macros::simd;

use super::estimate::Estimate;
use super::layer::Layer;
use super::pool::{Entry, Pool};
use super::selection::{Child, Selection};
use crate::search::LANES;
use crate::search::row::Row;
use crate::search::shop::Shop;

pub(super) struct Expansion {
    /// For each job of the pool, what moving it to the front changes in the estimate.
    changes: Vec<Row<f32>>,
    /// The jobs of the pool that are worth timing.
    hopeful: Vec<usize>,
}

impl Expansion {
    pub fn new(slots: usize) -> Self {
        Self { changes: vec![Row::default(); slots], hopeful: vec![0; slots] }
    }

    /// Offers the promising children of a block. Returns how many jobs were timed.
    #[simd]
    pub fn expand<S: Simd>(
        &mut self,
        simd: S,
        shop: &Shop<'_>,
        layer: &Layer,
        block: usize,
        pool: &Pool,
        selection: &mut Selection,
    ) -> usize {
        let fronts = layer.fronts(block);
        let mut clock = f32x16::splat(simd, 0.0);
        for (front, &share) in fronts.iter().zip(&shop.shares) {
            clock += front.load(simd) * share;
        }
        let estimate = match shop.has_release_dates {
            true => Estimate::new::<true>(layer, block, pool, clock, &mut self.changes),
            false => Estimate::new::<false>(layer, block, pool, clock, &mut self.changes),
        };
        let (line_is_free, mut count) = (fronts[fronts.len() - 1].load(simd), 0);
        for (index, (entry, change)) in pool.entries.iter().zip(&self.changes).enumerate() {
            let least = score(
                &estimate,
                entry,
                change,
                line_is_free,
                f32x16::splat(simd, entry.least_delay),
            );
            self.hopeful[count] = index;
            count += usize::from(least.simd_lt(selection.cutoff).any_true());
        }
        // Two jobs at a time, since each step of one job waits for the step before.
        for pair in self.hopeful[..count].chunks(2) {
            let entries = [&pool.entries[pair[0]], &pool.entries[pair[pair.len() - 1]]];
            let (completions, clocks) =
                Self::append_pair(simd, &shop.shares, fronts, pool, entries);
            for side in 0..2 {
                let (Some(&index), entry) = (pair.get(side), entries[side]) else { break };
                let delay = clocks[side] - clock - entry.advance;
                let scores =
                    score(&estimate, entry, &self.changes[index], completions[side], delay);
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
        count
    }

    /// The completion times of two jobs behind the fronts, and the clocks that they leave.
    #[inline(always)]
    fn append_pair<S: Simd>(
        simd: S,
        shares: &[f32],
        fronts: &[Row<f32>],
        pool: &Pool,
        entries: [&Entry; 2],
    ) -> ([f32x16<S>; 2], [f32x16<S>; 2]) {
        let last = fronts.len() - 1;
        let times = [&pool.times(entries[0].slot)[..=last], &pool.times(entries[1].slot)[..=last]];
        let (shares, free) = (&shares[..=last], fronts[0].load(simd));
        let mut leaves = [free.max(entries[0].release), free.max(entries[1].release)];
        let mut clocks = [f32x16::splat(simd, 0.0); 2];
        for machine in 0..last {
            let free = fronts[machine + 1].load(simd);
            for side in 0..2 {
                leaves[side] =
                    departure(leaves[side], f32x16::splat(simd, times[side][machine]), free);
                clocks[side] += leaves[side] * shares[machine];
            }
        }
        for side in 0..2 {
            leaves[side] += times[side][last];
            clocks[side] += leaves[side] * shares[last];
        }
        (leaves, clocks)
    }
}

/// The expected cost of the whole window if a job comes next, ends at `completion`, and moves the
/// clock by `delay` more than was forecast.
#[inline(always)]
fn score<S: Simd>(
    estimate: &Estimate<S>,
    entry: &Entry,
    change: &Row<f32>,
    completion: f32x16<S>,
    delay: f32x16<S>,
) -> f32x16<S> {
    let own_cost = (completion - entry.due).max(0.0) * entry.weight;
    estimate.cost + change.load(completion.simd) + own_cost + delay * estimate.delay_cost
}
