//! Times one order in each lane of a vector.
//!
//! The lanes hold different jobs, and a gather for each machine would cost more than the timing. So a
//! job's numbers are copied eight at a time, next to those of the other lanes, and three rounds of
//! shuffles turn them into one vector for each number.

use std::ops::Range;
use std::slice::ChunksExact;

use bfsp_model::internal::Family;
use bfsp_model::{Cost, JobId};
use fearless_simd::prelude::*;
use prefetch_index::prefetch_index;

use crate::job_cost::LinearCost;
use crate::lanes::Lane;
use crate::problem::Problem;
use crate::properties::Properties;
use crate::transition::{append_buffered, append_with};

/// A lane holds only the last job's front and family, and the linear cost of the next job.
const NEEDS: Properties = Properties::VECTOR_TIMING
    .union(Properties::STARTS_ON_ARRIVAL)
    .union(Properties::MONOTONE_IN_FRONT)
    .union(Properties::LINEAR_ONCE_LATE)
    .union(Properties::COST_OF_COMPLETIONS)
    .union(Properties::ANY_ORDER);

/// The numbers that are copied together.
const GROUP: usize = 8;
type Group<L> = [L; GROUP];

/// The copies of a run of positions take about so many bytes, so that they stay in the first cache.
const STAGE_BYTES: usize = 16 << 10;

const CACHE_LINE_BYTES: usize = 64;

/// A line with more groups of changeovers is timed in scalar code, which needs no copy of them.
const MAX_CHANGEOVER_GROUPS: usize = 1 << 20;

pub(super) struct Kernel<L> {
    /// A row for each job of the shop: its times, due date, release date and weight.
    jobs: Table<L>,
    /// The rows of the line's matrix; no columns without changeovers.
    changeovers: Table<L>,
    family_of: Vec<Family>,
}

/// Rows of numbers, stored as the first group of every row, then the second, and so on.
struct Table<L> {
    rows: usize,
    groups: Vec<Group<L>>,
}

impl<L: Lane> Table<L> {
    fn new(rows: usize, columns: usize) -> Self {
        Self { rows, groups: vec![[L::ZERO; GROUP]; rows * columns.div_ceil(GROUP)] }
    }

    fn set(&mut self, row: usize, numbers: impl Iterator<Item = i64>) {
        for (column, number) in numbers.enumerate() {
            self.groups[column / GROUP * self.rows + row][column % GROUP] = L::narrow(number);
        }
    }

    fn groups_in_a_row(&self) -> usize {
        self.groups.len() / self.rows
    }
}

impl<L: Lane> Kernel<L> {
    /// For a problem whose horizon and weights fit `L`, of a shop with so many jobs. `None` if only
    /// scalar code can time it.
    pub fn new(problem: &Problem, shop_jobs: usize) -> Option<Self> {
        let (line, stations) = (problem.line(), problem.machine_count());
        let pairs = if line.has_changeovers() { line.matrix().rows().len() } else { 0 };
        let is_too_large = pairs.saturating_mul(stations.div_ceil(GROUP)) > MAX_CHANGEOVER_GROUPS;
        if !problem.has(NEEDS) || is_too_large {
            return None;
        }
        let (mut jobs, mut family_of) = (Table::new(shop_jobs, stations + 3), vec![0; shop_jobs]);
        for job in problem.jobs() {
            let LinearCost { due, weight } = problem.job_cost(job).linear();
            let dates = [due, problem.release(job), weight];
            jobs.set(problem.shop_job(job), problem.times(job).iter().copied().chain(dates));
            family_of[problem.shop_job(job)] = problem.family(job);
        }
        let mut changeovers = Table::new(pairs.max(1), if pairs > 0 { stations } else { 0 });
        for (row, times) in line.matrix().rows().take(pairs).enumerate() {
            // Only a changeover that no sequence has can be longer than the horizon.
            changeovers.set(row, line.spread(times).map(|time| time.min(problem.horizon())));
        }
        Some(Self { jobs, changeovers, family_of })
    }

    /// Sets the values up to the first vector of orders that holds a bad one, and returns their number.
    /// There is at least one order, and each is longer than the problem's past.
    #[inline(always)]
    pub fn run<S: Simd, I: Copy + Into<i64>>(
        &self,
        simd: S,
        problem: &Problem,
        frozen: &[JobId],
        orders: &[I],
        values: &mut [Cost],
    ) -> usize {
        let (lanes, jobs, length) =
            (L::Vector::<S>::LEN, self.jobs.rows, orders.len() / values.len());
        let groups = self.jobs.groups_in_a_row() + self.changeovers.groups_in_a_row();
        let positions = (STAGE_BYTES / (groups * lanes * size_of::<Group<L>>())).clamp(1, length);
        let mut stage = vec![[L::ZERO; GROUP]; groups * positions * lanes];
        let mut seen = vec![0_u8; jobs];
        let zero = L::Vector::<S>::splat(simd, L::ZERO);
        let mut timing = Timing::<S, L> {
            columns: vec![zero; groups * GROUP],
            front: vec![zero; problem.machine_count()],
            costs: vec![0; lanes],
        };
        let (first_free, mut done) = (jobs - problem.job_count(), 0);
        for values in values.chunks_mut(lanes) {
            let (orders, later) = orders[done * length..].split_at(values.len() * length);
            for order in orders.chunks_exact(length) {
                let is_kept = |(&job, &given): (&JobId, &I)| given.into() == job as i64;
                if !has_distinct_jobs(order, &mut seen) || !frozen.iter().zip(order).all(is_kept) {
                    return done;
                }
            }
            timing.restart(simd, problem);
            for first in (first_free..length).step_by(positions) {
                let end = length.min(first + positions);
                self.copy::<S, I>(
                    problem,
                    orders.chunks_exact(length),
                    first..end,
                    (&mut stage, positions * lanes),
                );
                for position in 0..end - first {
                    // The orders are read in short runs, which the processor's own prefetching misses.
                    let ahead = (first + position) * lanes..(first + position + 1) * lanes;
                    for index in ahead.step_by(CACHE_LINE_BYTES / size_of::<I>()) {
                        prefetch_index(later, index);
                    }
                    timing.load(simd, &stage[position * lanes..], positions * lanes);
                    timing.append(simd, problem, self.jobs.groups_in_a_row() * GROUP);
                }
            }
            let ends = timing.front[problem.machine_count() - 1].as_slice();
            for ((value, cost), end) in values.iter_mut().zip(&timing.costs).zip(ends) {
                *value = problem.value(cost + problem.makespan_weight() * end.widen());
            }
            done += values.len();
        }
        done
    }

    /// Copies the numbers of the jobs at these positions of each order to its lane of the stage, which
    /// has `stride` entries for each group.
    #[inline(always)]
    fn copy<S: Simd, I: Copy + Into<i64>>(
        &self,
        problem: &Problem,
        orders: ChunksExact<'_, I>,
        positions: Range<usize>,
        (stage, stride): (&mut [Group<L>], usize),
    ) {
        let (lanes, jobs) = (L::Vector::<S>::LEN, self.jobs.rows);
        let (of_jobs, of_changeovers) = stage.split_at_mut(self.jobs.groups_in_a_row() * stride);
        for (rows, stage) in
            self.jobs.groups.chunks_exact(jobs).zip(of_jobs.chunks_exact_mut(stride))
        {
            for (position, slots) in positions.clone().zip(stage.chunks_exact_mut(lanes)) {
                for (slot, order) in slots.iter_mut().zip(orders.clone()) {
                    *slot = rows[order[position].into() as usize];
                }
            }
        }
        let (family, first_free) =
            (|job: I| self.family_of[job.into() as usize], jobs - problem.job_count());
        let pairs = self.changeovers.groups.chunks_exact(self.changeovers.rows);
        for (rows, stage) in pairs.zip(of_changeovers.chunks_exact_mut(stride)) {
            for (position, slots) in positions.clone().zip(stage.chunks_exact_mut(lanes)) {
                for (slot, order) in slots.iter_mut().zip(orders.clone()) {
                    let from = match position > first_free {
                        true => family(order[position - 1]),
                        false => problem.start().family,
                    };
                    *slot = rows[problem.line().matrix().row(from, family(order[position]))];
                }
            }
        }
    }
}

/// Whether the order holds only indices into `seen`, and none twice.
#[inline(always)]
fn has_distinct_jobs<I: Copy + Into<i64>>(order: &[I], seen: &mut [u8]) -> bool {
    let indices = order.iter().map(|&job| job.into() as u64);
    if seen.len() < 64 {
        let bits = indices.fold(0_u64, |bits, job| bits | 1 << job.min(63));
        return bits >> seen.len() == 0 && bits.count_ones() as usize == order.len();
    }
    seen.fill(0);
    for job in indices {
        if job < seen.len() as u64 {
            seen[job as usize] = 1;
        }
    }
    seen.iter().map(|&seen| u32::from(seen)).sum::<u32>() as usize == order.len()
}

/// The state of a vector of orders.
struct Timing<S: Simd, L: Lane> {
    /// The numbers of the jobs at one position, then those of their changeovers.
    columns: Vec<L::Vector<S>>,
    front: Vec<L::Vector<S>>,
    costs: Vec<Cost>,
}

impl<S: Simd, L: Lane> Timing<S, L> {
    #[inline(always)]
    fn restart(&mut self, simd: S, problem: &Problem) {
        self.costs.fill(0);
        for (vector, &time) in self.front.iter_mut().zip(problem.start().iter()) {
            *vector = L::Vector::<S>::splat(simd, L::narrow(time));
        }
    }

    /// Takes the columns from a stage that has `stride` entries for each group.
    #[inline(always)]
    fn load(&mut self, simd: S, stage: &[Group<L>], stride: usize) {
        let lanes = L::Vector::<S>::LEN;
        for (group, columns) in self.columns.chunks_exact_mut(GROUP).enumerate() {
            let numbers = stage[group * stride..][..lanes].as_flattened();
            let mut vectors = [L::Vector::<S>::splat(simd, L::ZERO); GROUP];
            for (vector, numbers) in vectors.iter_mut().zip(numbers.chunks_exact(lanes)) {
                *vector = L::Vector::<S>::from_slice(simd, numbers);
            }
            // A number's index is `lane * 8 + column`. Each round moves its lowest bit to the top.
            for _ in 0..GROUP.ilog2() {
                let old = vectors;
                for pair in 0..GROUP / 2 {
                    (vectors[pair], vectors[pair + GROUP / 2]) =
                        old[2 * pair].deinterleave(old[2 * pair + 1]);
                }
            }
            columns.copy_from_slice(&vectors);
        }
    }

    /// Appends the jobs of the columns, of which the first `job_columns` are no changeovers.
    ///
    /// A lane without an order holds stale jobs, which may overflow, so all sums wrap.
    #[inline(always)]
    fn append(&mut self, simd: S, problem: &Problem, job_columns: usize) {
        let (line, (job, changeovers)) = (problem.line(), self.columns.split_at(job_columns));
        let (times, dates) = job.split_at(self.front.len());
        let (due, release, weight) = (dates[0], dates[1], dates[2]);
        let passage = match problem.is_plain() {
            true => append_with::<(S,), _>(
                &mut self.front,
                release,
                #[inline(always)]
                |station| times[station],
            ),
            false => append_buffered::<(S,), _>(
                &mut self.front,
                release,
                #[inline(always)]
                |station| times[station],
                #[inline(always)]
                |station, left| {
                    if changeovers.is_empty() { left } else { left + changeovers[station] }
                },
                |station| line.blocks()[station],
            ),
        };
        let late = (passage.completion - due).max(L::Vector::<S>::splat(simd, L::ZERO));
        let (late, weight) = (late.as_slice(), weight.as_slice());
        for ((cost, late), weight) in self.costs[..late.len()].iter_mut().zip(late).zip(weight) {
            *cost = cost.wrapping_add(late.widen().wrapping_mul(weight.widen()));
        }
    }
}
