//! The prefixes of one length, stored so that sixteen of them fill a vector.

use bfsp_eval::internal::append_lanes;
use fearless_simd::{f32x16, prelude::*};
use fearless_simd_macros::simd;

use super::pool::Pool;
use super::selection::Child;
use crate::search::LANES;
use crate::search::row::Row;

pub(super) struct Layer {
    machines: usize,
    words: usize,
    /// A row for each block and machine.
    fronts: Vec<Row<f32>>,
    /// A row for each block and 32 slots of the pool. Lanes past the last prefix have no free job.
    free: Vec<Row<u32>>,
    /// What each prefix costs more than the first.
    pub costs: Vec<Row<f32>>,
    /// The sum of the keys of each prefix's jobs.
    pub keys: Vec<u64>,
}

impl Layer {
    /// The empty prefix, with no free job yet.
    pub fn root(front: &[f32], slots: usize) -> Self {
        let words = slots.div_ceil(32);
        Self {
            machines: front.len(),
            words,
            fronts: front.iter().map(|&time| Row([time; LANES])).collect(),
            free: vec![Row::default(); words],
            costs: vec![Row::default()],
            keys: vec![0],
        }
    }

    pub fn blocks(&self) -> usize {
        self.costs.len()
    }

    #[inline(always)]
    pub fn fronts(&self, block: usize) -> &[Row<f32>] {
        &self.fronts[block * self.machines..][..self.machines]
    }

    #[inline(always)]
    pub fn free(&self, block: usize) -> &[Row<u32>] {
        &self.free[block * self.words..][..self.words]
    }

    /// The slots that at least one prefix has free.
    pub fn free_anywhere(&self) -> Vec<u32> {
        let mut union = vec![0; self.words];
        for block in self.free.chunks_exact(self.words) {
            for (word, row) in union.iter_mut().zip(block) {
                *word = row.0.iter().fold(*word, |all, bits| all | bits);
            }
        }
        union
    }

    pub fn free_everywhere(&mut self, slot: u32) {
        for prefix in 0..self.keys.len() {
            self.free[prefix / LANES * self.words + slot as usize / 32].0[prefix % LANES] |=
                1 << (slot % 32);
        }
    }

    /// The prefix that costs least if the jobs behind it take `tail` and each unit `delay_cost`.
    pub fn cheapest(&self, tail: &[f32], delay_cost: f32) -> usize {
        let cost = |prefix: usize| {
            let (block, lane) = (prefix / LANES, prefix % LANES);
            let ends = self.fronts(block).iter().zip(tail).map(|(row, tail)| row.0[lane] + tail);
            self.costs[block].0[lane] + delay_cost * ends.fold(f32::MIN, f32::max)
        };
        let costs = (0..self.keys.len()).map(|prefix| (cost(prefix), prefix));
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, prefix)| prefix)
    }

    /// Becomes the layer of `children`. Returns how far the origin of its times has moved.
    #[simd]
    pub fn descend<S: Simd>(
        &mut self,
        simd: S,
        parents: &Self,
        pool: &Pool,
        children: &[Child],
    ) -> f32 {
        let (machines, words, blocks) = (self.machines, self.words, children.len().div_ceil(LANES));
        self.fronts.resize(blocks * machines, Row::default());
        self.free.resize(blocks * words, Row::default());
        self.costs.resize(blocks, Row::default());
        self.keys.clear();
        let mut times = vec![Row::<f32>::default(); machines];
        let mut before = times.clone();
        let (mut origin, mut least_cost) = (0.0, 0.0);
        for (block, group) in children.chunks(LANES).enumerate() {
            let free = &mut self.free[block * words..][..words];
            free.fill(Row::default());
            let [mut release, mut due, mut weight, mut cost] = [Row::<f32>::default(); 4];
            for (lane, child) in group.iter().enumerate().take(LANES) {
                let (parent, entry) = (child.parent as usize, &pool.entries[child.entry as usize]);
                let (from, from_lane) = (parent / LANES, parent % LANES);
                for (new, old) in before.iter_mut().zip(parents.fronts(from)) {
                    new.0[lane] = old.0[from_lane];
                }
                for (row, &time) in times.iter_mut().zip(pool.times(entry.slot)) {
                    row.0[lane] = time;
                }
                for (new, old) in free.iter_mut().zip(parents.free(from)) {
                    new.0[lane] = old.0[from_lane];
                }
                free[entry.slot as usize / 32].0[lane] &= !(1 << (entry.slot % 32));
                (release.0[lane], due.0[lane]) = (entry.release, entry.due);
                (weight.0[lane], cost.0[lane]) = (entry.weight, parents.costs[from].0[from_lane]);
                self.keys.push(parents.keys[parent].wrapping_add(entry.key));
            }
            if block == 0 {
                origin = before[0].0[0].max(release.0[0]);
            }
            let fronts = &mut self.fronts[block * machines..][..machines];
            let completion = append_lanes(
                machines,
                release.load(simd),
                #[inline(always)]
                |machine| times[machine].load(simd),
                #[inline(always)]
                |machine| before[machine].load(simd),
                #[inline(always)]
                |machine, time: f32x16<S>| (time - origin).store_array(&mut fronts[machine].0),
            );
            let cost = cost.load(simd) + weight.load(simd) * (completion - due.load(simd)).max(0.0);
            if block == 0 {
                least_cost = cost[0];
            }
            (cost - least_cost).store_array(&mut self.costs[block].0);
        }
        origin
    }
}
