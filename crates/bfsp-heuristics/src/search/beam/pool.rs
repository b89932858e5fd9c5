//! The jobs that a layer's prefixes choose from.

use std::hash::BuildHasher;

use bfsp_eval::internal::Problem;
use bfsp_model::JobId;
use rustc_hash::FxBuildHasher;

use super::forecast::Forecast;
use super::layer::Layer;
use crate::search::shop::Shop;

/// How far off the forecast may be for the next job.
const BLUR: f32 = 3.0;

/// How much that grows with each job in between.
const BLUR_GROWTH: f32 = 0.1;

/// What a delay costs even if no job is expected to be late, so that slack is not wasted.
const HASTE: f32 = 0.6;

/// A job in the pool. Its dates count from the layer's origin.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    /// The job's position in the guide.
    pub position: u32,
    /// Its row of times, and its bit in each prefix's set of free jobs.
    pub slot: u32,
    /// A hash of its times and weight. A family shares it, or its permutations would fill the beam.
    pub key: u64,
    pub weight: f32,
    pub advance: f32,
    /// How much more than `advance` it moves the clock at best; mostly negative.
    pub least_delay: f32,
    pub due: f32,
    pub release: f32,
    /// The clock after the job at which it is expected to be just on time.
    pub due_clock: f32,
    /// How far off that expectation may be.
    pub blur: f32,
    pub half_over_blur: f32,
}

/// The first jobs of the guide that some prefix has not scheduled, in the guide's order.
///
/// A job that every prefix has scheduled hands its slot to the next one, so the cost of a layer does
/// not grow with the shop.
pub(super) struct Pool {
    pub entries: Vec<Entry>,
    machines: usize,
    times: Vec<f32>,
    /// The guide's first position that has not been in the pool.
    next: usize,
    /// What it costs to delay the jobs behind the pool by one unit.
    pub delay_cost: f32,
    /// How far the clock is ahead of the first machine.
    pub lead: f32,
}

impl Pool {
    pub fn new(slots: usize, machines: usize, lead: f32) -> Self {
        Self {
            entries: Vec::new(),
            machines,
            times: vec![0.0; slots * machines],
            next: 0,
            lead,
            delay_cost: 0.0,
        }
    }

    #[inline(always)]
    pub fn times(&self, slot: u32) -> &[f32] {
        &self.times[slot as usize * self.machines..][..self.machines]
    }

    /// Replaces the jobs that no prefix of `layer` has left.
    pub fn refill(&mut self, shop: &Shop<'_>, forecast: &Forecast, layer: &mut Layer) {
        let wanted = layer.free_anywhere();
        let is_wanted = |slot: u32| wanted[slot as usize / 32] >> (slot % 32) & 1 == 1;
        self.entries.retain(|entry| is_wanted(entry.slot));
        let slots = (self.times.len() / self.machines) as u32;
        for (outlook, slot) in
            forecast.outlooks[self.next..].iter().zip((0..slots).filter(|&slot| !is_wanted(slot)))
        {
            let row = &mut self.times[slot as usize * self.machines..][..self.machines];
            for (scaled, &time) in row.iter_mut().zip(shop.problem.times(outlook.job)) {
                *scaled = shop.time(time) as f32;
            }
            layer.free_everywhere(slot);
            self.entries.push(Entry {
                position: self.next as u32,
                slot,
                key: key(shop.problem, outlook.job),
                weight: outlook.weight,
                advance: outlook.advance,
                least_delay: outlook.least_advance - outlook.advance,
                ..Entry::default()
            });
            self.next += 1;
        }
    }

    /// Restates the dates for a layer of `depth` jobs whose times count from `origin`.
    pub fn update(&mut self, forecast: &Forecast, depth: usize, origin: f64) {
        for (rank, entry) in self.entries.iter_mut().enumerate() {
            let position = entry.position as usize;
            let outlook = &forecast.outlooks[position];
            let drift = forecast.drift[position.max(depth)] - forecast.drift[depth];
            entry.due = (outlook.due - origin) as f32;
            entry.release = (outlook.release - origin) as f32;
            entry.due_clock = entry.due - outlook.lag - drift;
            entry.blur = (BLUR + BLUR_GROWTH * rank as f32) * forecast.temper.blur;
            entry.half_over_blur = 0.5 / entry.blur;
        }
        self.delay_cost = forecast.delay_costs[self.next] + HASTE * forecast.temper.haste;
    }
}

fn key(problem: &Problem, job: JobId) -> u64 {
    // The hasher is nearly linear, so without more mixing different sets would have equal sums.
    let hash = FxBuildHasher.hash_one((problem.times(job), problem.weight(job)));
    (hash ^ hash >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9).rotate_left(32)
}
