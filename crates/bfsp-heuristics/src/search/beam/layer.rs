//! The prefixes of one length, stored so that sixteen of them fill a vector.

use bfsp_eval::internal::{Family, LinearCost, buffered_transition};
use fearless_simd::{f32x16, prelude::*};
use fearless_simd_macros::simd;

use super::candidates::CandidateList;
use super::closures::Closures;
use super::lane::{LaneTiming, moment};
use super::selection::Child;
use crate::search::lanes::{LANES, Lanes, hold_back};
use crate::search::scaled::ScaledProblem;
use crate::search::window::Window;

pub(super) struct Layer {
    machines: usize,
    words: usize,
    /// When each prefix leaves each machine: a row for each block of sixteen prefixes and machine.
    fronts: Vec<Lanes<f32>>,
    /// If machines have calendars of their own: those times as steady times, and the closures behind them.
    steady_fronts: Vec<Lanes<f32>>,
    closures: Vec<Closures>,
    /// The summed times of the jobs that each prefix lacks, laid out like `fronts`.
    loads: Vec<Lanes<f32>>,
    /// A row for each block and 32 slots of the candidate list. Lanes past the last prefix have no free job.
    free: Vec<Lanes<u32>>,
    /// The family of each prefix's last job, unless the line is plain.
    pub families: Vec<[Family; LANES]>,
    /// What each prefix costs more than the first.
    pub costs: Vec<Lanes<f32>>,
    /// In recombination, the value of the parents' pairs of neighbours that each prefix has used or broken.
    pub lost: Vec<Lanes<f32>>,
    /// The sum of the keys of each prefix's jobs.
    pub keys: Vec<u64>,
}

impl Layer {
    /// The empty prefix, with no free job yet.
    pub fn root(front: &[f32], loads: &[f32], family: Family, slots: usize) -> Self {
        let words = slots.div_ceil(32);
        Self {
            machines: front.len(),
            words,
            fronts: front.iter().map(|&time| Lanes([time; LANES])).collect(),
            loads: loads.iter().map(|&time| Lanes([time; LANES])).collect(),
            steady_fronts: Vec::new(),
            closures: Vec::new(),
            lost: vec![Lanes::default()],
            free: vec![Lanes::default(); words],
            families: vec![[family; LANES]],
            costs: vec![Lanes::default()],
            keys: vec![0],
        }
    }

    pub fn blocks(&self) -> usize {
        self.costs.len()
    }

    #[inline(always)]
    pub fn fronts(&self, block: usize) -> &[Lanes<f32>] {
        &self.fronts[block * self.machines..][..self.machines]
    }

    /// The fronts as [steady times](crate::search::steady::SteadyClock).
    #[inline(always)]
    pub fn steady_fronts(&self, block: usize) -> &[Lanes<f32>] {
        self.steady_fronts
            .get(block * self.machines..(block + 1) * self.machines)
            .unwrap_or(self.fronts(block))
    }

    #[inline(always)]
    pub fn closures(&self, block: usize) -> &[Closures] {
        &self.closures[block * self.machines..][..self.machines]
    }

    /// Looks up each front in the machines' own calendars. Times count from the moment `epoch`.
    pub fn read_calendars(&mut self, scaled: &ScaledProblem<'_>, epoch: f64) {
        self.steady_fronts.clone_from(&self.fronts);
        self.closures.resize(self.fronts.len(), Closures::default());
        let unit = scaled.time(1);
        let rows = self.steady_fronts.iter_mut().zip(&mut self.closures);
        for ((times, closures), station) in rows.zip((0..self.machines).cycle()) {
            let Some(open) = scaled.problem.line().availability(station) else { continue };
            for (lane, time) in times.0.iter_mut().enumerate() {
                let (clock, ahead) = open.outlook(moment(scaled, epoch, *time));
                *time = ((scaled.clocks[station].steady_time(clock) - epoch) * unit) as f32;
                closures.set(lane, ahead, unit as f32);
            }
        }
    }

    #[inline(always)]
    pub fn loads(&self, block: usize) -> &[Lanes<f32>] {
        &self.loads[block * self.machines..][..self.machines]
    }

    #[inline(always)]
    pub fn free(&self, block: usize) -> &[Lanes<u32>] {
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

    /// The prefix that costs least with the jobs behind the window.
    pub fn cheapest(&self, scaled: &ScaledProblem<'_>, window: &Window) -> usize {
        let (delay_cost, shortest) =
            (scaled.weight(window.delay_cost), window.tail[self.machines - 1]);
        let cost = |prefix: usize| {
            let (block, lane) = (prefix / LANES, prefix % LANES);
            let tail = window.tail_behind(scaled.problem, self.families[block][lane]);
            let tail = tail.map(|tail| scaled.time(tail - shortest) as f32);
            let ends = self.fronts(block).iter().zip(tail).map(|(row, tail)| row.0[lane] + tail);
            self.costs[block].0[lane] + delay_cost * ends.fold(f32::MIN, f32::max)
        };
        let costs = (0..self.keys.len()).map(|prefix| (cost(prefix), prefix));
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, prefix)| prefix)
    }

    /// Becomes the layer of `children`. The parents' times count from the moment `epoch`, in the
    /// problem's units. Returns how far that origin has moved.
    #[simd]
    pub fn descend<S: Simd, const IS_PLAIN: bool>(
        &mut self,
        simd: S,
        scaled: &ScaledProblem<'_>,
        (parents, epoch): (&Self, f64),
        list: &CandidateList,
        children: &[Child],
    ) -> f32 {
        let (machines, words, blocks) = (self.machines, self.words, children.len().div_ceil(LANES));
        self.fronts.resize(blocks * machines, Lanes::default());
        self.loads.resize(blocks * machines, Lanes::default());
        self.lost.resize(blocks, Lanes::default());
        self.free.resize(blocks * words, Lanes::default());
        self.costs.resize(blocks, Lanes::default());
        self.families.resize(blocks, [0; LANES]);
        self.keys.clear();
        let line = scaled.problem.line();
        let mut times = vec![Lanes::<f32>::default(); machines];
        let (mut before, mut timing) = (times.clone(), LaneTiming::default());
        let (mut origin, mut least_cost) = (0.0, 0.0);
        for (block, group) in children.chunks(LANES).enumerate() {
            let free = &mut self.free[block * words..][..words];
            free.fill(Lanes::default());
            let [mut release, mut cost] = [Lanes::<f32>::default(); 2];
            let mut job_costs = LinearCost::<[f32; LANES]>::FREE;
            for (lane, child) in group.iter().enumerate().take(LANES) {
                let (parent, candidate) =
                    (child.parent as usize, &list.jobs[child.candidate as usize]);
                let (from, from_lane) = (parent / LANES, parent % LANES);
                let (own, before) =
                    (&list.times(candidate.slot)[..machines], &mut before[..machines]);
                let (fronts, loads) = (parents.fronts(from), parents.loads(from));
                let left = &mut self.loads[block * machines..][..machines];
                for k in 0..machines {
                    before[k].0[lane] = fronts[k].0[from_lane];
                    times[k].0[lane] = own[k];
                    left[k].0[lane] = loads[k].0[from_lane]
                        - if IS_PLAIN { own[k] } else { own[k] * scaled.clocks[k].pace };
                }
                let last = if IS_PLAIN { 0 } else { parents.families[from][from_lane] };
                if !IS_PLAIN {
                    self.families[block][lane] = candidate.family;
                }
                if !IS_PLAIN && scaled.problem.needs_scalar_timing() {
                    // The transition below gives these departures, if each station takes from the one before.
                    let leaves = timing.append(scaled, epoch, (before, lane, last), candidate.job);
                    let mut enters = leaves[0];
                    for ((free, time), &leaves) in before.iter_mut().zip(&mut times).zip(leaves) {
                        free.0[lane] = ((enters as f64 - epoch) / scaled.time_unit) as f32;
                        (time.0[lane], enters) = (scaled.time(leaves - enters) as f32, leaves);
                    }
                } else if !IS_PLAIN && line.has_changeovers() {
                    let at = line.changeovers(last, candidate.family);
                    for (station, row) in before.iter_mut().enumerate() {
                        row.0[lane] += scaled.time(at(station)) as f32;
                    }
                }
                for (new, old) in free.iter_mut().zip(parents.free(from)) {
                    new.0[lane] = old.0[from_lane];
                }
                free[candidate.slot as usize / 32].0[lane] &= !(1 << (candidate.slot % 32));
                self.lost[block].0[lane] = parents.lost[from].0[from_lane]
                    + list.pairs.lost(candidate.position, free, lane);
                release.0[lane] = candidate.release;
                cost.0[lane] = parents.costs[from].0[from_lane];
                job_costs.set(lane, candidate.cost);
                self.keys.push(parents.keys[parent].wrapping_add(candidate.key));
            }
            if block == 0 {
                origin = before[0].0[0].max(release.0[0]);
            }
            if !IS_PLAIN && !scaled.problem.needs_scalar_timing() {
                let job = (
                    release.load(simd),
                    #[inline(always)]
                    |station: usize| times[station].load(simd),
                );
                hold_back(simd, &scaled.waits, job, &mut before);
            }
            let fronts = &mut self.fronts[block * machines..][..machines];
            let passage = buffered_transition(
                machines,
                release.load(simd),
                #[inline(always)]
                |machine| times[machine].load(simd),
                #[inline(always)]
                |machine| before[machine].load(simd),
                #[inline(always)]
                |machine| IS_PLAIN || line.blocks()[machine],
                #[inline(always)]
                |machine, time: f32x16<S>| (time - origin).store_array(&mut fronts[machine].0),
            );
            let cost = cost.load(simd) + job_costs.load(simd, 0).at(passage.completion);
            if block == 0 {
                least_cost = cost[0];
            }
            (cost - least_cost).store_array(&mut self.costs[block].0);
        }
        origin
    }
}
