//! Pareto dominance among the prefixes of one set and last family. A prefix `a` makes `b` unnecessary if
//!
//! ```text
//! cost(a) + (weight of the waiting jobs) * max(0, max over k of front(a, k) - front(b, k)) <= cost(b)
//! ```
//!
//! The prefixes that no earlier one dominates are the *survivors*.

use bfsp_model::Cost;
use fearless_simd::prelude::*;

use crate::exact::frontier::Word;
use crate::exact::options::{ActiveRules, Pruning};

/// A prefix is compared with at most this many survivors. The later ones rarely dominate.
const MAX_COMPARED: usize = 512;

/// Fronts and costs in blocks of one vector a row, the costs last, so that a block is compared or extended at once.
/// A block's unused lanes repeat its first prefix.
pub(super) struct Survivors<W> {
    machines: usize,
    rows: Vec<W>,
    count: usize,
    /// The first survivor of the family in hand.
    first: usize,
    /// What one unit of lag costs at most.
    lag_cost: W,
    /// At this lag the cost reaches the cutoff. Clamping to it keeps the products within a lane.
    longest_lag: W,
}

impl<W: Word> Survivors<W> {
    pub fn new(machines: usize) -> Self {
        Self {
            machines,
            rows: Vec::new(),
            count: 0,
            first: 0,
            lag_cost: W::ZERO,
            longest_lag: W::ZERO,
        }
    }

    /// Starts on a set whose costs are all below `cutoff`. The lanes must hold the cutoff plus
    /// `waiting_weight`, which is the weight of the remaining jobs and of the makespan.
    #[inline(always)]
    pub fn reset(&mut self, active: ActiveRules, waiting_weight: Cost, cutoff: Cost) {
        (self.count, self.first) = (0, 0);
        let lag_cost =
            if active.contains(Pruning::Lag) { waiting_weight } else { cutoff.max(waiting_weight) };
        self.lag_cost = W::narrow(lag_cost);
        self.longest_lag = W::narrow((cutoff as u64).div_ceil(lag_cost.max(1) as u64) as Cost);
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.count
    }

    /// Goes on to prefixes with another last family, which those so far cannot dominate.
    #[inline(always)]
    pub fn next_family(&mut self) {
        self.first = self.count;
    }

    /// Whether a survivor makes this prefix of the same jobs and last family unnecessary.
    ///
    /// Let `lag` be the most that the survivor's front is behind on any machine. If delays do not
    /// grow, every later departure is behind by at most `lag`, so any suffix costs the survivor at
    /// most `lag * waiting_weight` more. Without that rule, any lag counts as the whole cutoff.
    #[inline(always)]
    pub fn dominates<S: Simd>(&self, simd: S, front: &[W], cost: Cost) -> bool {
        // Without changeovers there is one family, and the constant spares its loop all that follows.
        match self.first {
            0 => self.any_dominates(simd, 0, front, cost),
            first => first < self.count && self.any_dominates(simd, first, front, cost),
        }
    }

    /// Whether a survivor from the index `first` on dominates the prefix.
    #[inline(always)]
    fn any_dominates<S: Simd>(&self, simd: S, first: usize, front: &[W], cost: Cost) -> bool {
        let lanes = W::Vector::<S>::LEN;
        let splat = |value| W::Vector::<S>::splat(simd, value);
        let load = |row: &[W]| W::Vector::<S>::from_slice(simd, row);
        let (lag_cost, longest_lag) = (splat(self.lag_cost), splat(self.longest_lag));
        let end = self.count.min(first + MAX_COMPARED);
        let mut rest = &self.rows[first / lanes * (front.len() + 1) * lanes..];
        for block in first / lanes..end.div_ceil(lanes) {
            let (fronts, costs);
            (fronts, rest) = rest.split_at(front.len() * lanes);
            (costs, rest) = rest.split_at(lanes);
            let mut lag = splat(W::ZERO);
            for (theirs, &ours) in fronts.chunks_exact(lanes).zip(front) {
                lag = lag.max(load(theirs) - splat(ours));
            }
            let advantage = splat(W::narrow(cost)) - load(costs);
            let beats = (lag.min(longest_lag) * lag_cost).simd_le(advantage);
            if beats.any_true() {
                // The family's first block may begin with another family, which its end then repeats.
                let Some(others @ 1..) = first.checked_sub(block * lanes) else { return true };
                if (beats.to_bitmask() >> others).trailing_zeros() < (end - first).min(lanes) as u32
                {
                    return true;
                }
            }
        }
        false
    }

    #[inline(always)]
    pub fn push<S: Simd>(&mut self, front: &[W], cost: Cost) {
        let lanes = W::Vector::<S>::LEN;
        let size = (self.machines + 1) * lanes;
        let (start, lane) = (self.count / lanes * size, self.count % lanes);
        if self.rows.len() < start + size {
            self.rows.resize(start + size, W::ZERO);
        }
        let (fronts, costs) = self.rows[start..][..size].split_at_mut(self.machines * lanes);
        let set = |rows: &mut [W], values: &[W]| {
            for (row, &value) in rows.chunks_exact_mut(lanes).zip(values) {
                if lane == 0 {
                    row.fill(value);
                } else {
                    row[lane] = value;
                }
            }
        };
        set(fronts, front);
        set(costs, &[W::narrow(cost)]);
        self.count += 1;
    }

    /// The fronts of one block, a vector for each machine.
    #[inline(always)]
    pub fn fronts<S: Simd>(&self, block: usize) -> &[W] {
        let lanes = W::Vector::<S>::LEN;
        &self.rows[block * (self.machines + 1) * lanes..][..self.machines * lanes]
    }
}
