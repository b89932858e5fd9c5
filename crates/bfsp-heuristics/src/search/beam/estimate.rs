//! What the jobs that sixteen prefixes have left are expected to cost.
//!
//! They are timed once, on one clock and in the guide's order. Moving a job to the front delays only
//! those before it, so that single walk prices every child to first order.

use fearless_simd::{f32x16, mask32x16, prelude::*};

use super::layer::Layer;
use super::pool::{Entry, Pool};
use crate::search::row::Row;

/// How fast waiting for release dates uses up a delay, for each unit of the wait.
const ABSORPTION: f32 = 0.2;

pub(super) struct Estimate<S: Simd> {
    /// The cost of each prefix and of the jobs that it has left.
    pub cost: f32x16<S>,
    /// What it costs to delay those jobs by one unit.
    pub delay_cost: f32x16<S>,
}

impl<S: Simd> Estimate<S> {
    /// Walks the pool from `clock`. Each job's row of `changes` receives what moving it to the front
    /// changes for the others, less its own expected cost; or infinity where it is not free.
    #[inline(always)]
    pub fn new<const HAS_RELEASE_DATES: bool>(
        layer: &Layer,
        block: usize,
        pool: &Pool,
        mut clock: f32x16<S>,
        changes: &mut [Row<f32>],
    ) -> Self {
        let simd = clock.simd;
        let (zero, never) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, f32::INFINITY));
        let (mut cost, mut delay_cost) = (layer.costs[block].load(simd), zero);
        let mut waits = Waits::new(layer.fronts(block)[0].load(simd), pool);
        let free = layer.free(block);
        for (entry, stored) in pool.entries.iter().zip(changes) {
            let is_taken =
                (free[entry.slot as usize / 32].load(simd) & (1 << (entry.slot % 32))).simd_eq(0);
            let mut change = delay_cost * entry.advance;
            if HAS_RELEASE_DATES {
                change += waits.meet(entry, is_taken, &mut clock);
            }
            clock += is_taken.select(zero, f32x16::splat(simd, entry.advance));
            if entry.weight > 0.0 {
                // Tardiness, with its corner rounded off as if the clock were off by up to `blur`.
                let weight = is_taken.select(zero, f32x16::splat(simd, entry.weight));
                let lateness = clock - entry.due_clock;
                let chance = (lateness * entry.half_over_blur + 0.5).max(0.0).min(1.0);
                let expected = (chance * chance * entry.blur).max(lateness) * weight;
                cost += expected;
                change -= expected;
                delay_cost += if HAS_RELEASE_DATES {
                    chance * weight * waits.passed_on
                } else {
                    chance * weight
                };
            }
            is_taken.select(never, change).store_array(&mut stored.0);
        }
        Self {
            cost: cost + clock * pool.delay_cost,
            delay_cost: delay_cost + waits.passed_on * pool.delay_cost,
        }
    }
}

/// What release dates add to the walk.
struct Waits<S: Simd> {
    /// How far the clock is ahead of the first machine.
    lead: f32,
    first_machine_is_free: f32x16<S>,
    waited: f32x16<S>,
    /// The share of a delay at the front that is left after those waits.
    passed_on: f32x16<S>,
    /// The earliest release date of the free jobs so far, and their weight.
    earliest: f32x16<S>,
    weight: f32x16<S>,
}

impl<S: Simd> Waits<S> {
    #[inline(always)]
    fn new(first_machine_is_free: f32x16<S>, pool: &Pool) -> Self {
        let simd = first_machine_is_free.simd;
        Self {
            lead: pool.lead,
            first_machine_is_free,
            waited: f32x16::splat(simd, 0.0),
            passed_on: f32x16::splat(simd, 1.0),
            earliest: f32x16::splat(simd, f32::INFINITY),
            weight: f32x16::splat(simd, pool.delay_cost),
        }
    }

    /// Lets the clock wait for a job. Returns the charge for waiting for it now, while a job before
    /// it could start: the first-order estimate would take that wait for free.
    #[inline(always)]
    fn meet(&mut self, entry: &Entry, is_taken: mask32x16<S>, clock: &mut f32x16<S>) -> f32x16<S> {
        let simd = clock.simd;
        let (zero, release) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, entry.release));
        let wait = is_taken.select(zero, (release + self.lead - *clock).max(0.0));
        *clock += wait;
        self.waited += wait;
        self.passed_on = f32x16::splat(simd, 1.0) / (self.waited * ABSORPTION + 1.0);
        let needless = release - 1.0 - self.earliest.max(self.first_machine_is_free);
        let charge = needless.max(0.0) * self.weight;
        self.earliest = is_taken.select(self.earliest, self.earliest.min(release));
        self.weight += is_taken.select(zero, f32x16::splat(simd, entry.weight));
        charge
    }
}
