//! The shortest paths of the route bound, by backward dynamic programming over time. A state's *value* is
//!
//! ```text
//! value(profile, t) = charge(its last job, its completion)
//!                   + min(the cost of ending here, min over arcs of value(arc.to, t + arc.advance))
//! ```
//!
//! The arcs are the same at all times, so one vector solves a [`BLOCK`] of 32 times at once.
//!
//! Values need more than 16 bits, but those near one time do not. So each block has a *base*, and its
//! values lie from 32,768 below that up to it; a higher one is cut off, which only weakens the bound. A
//! profile's row holds them modulo 2^16, so that a vector may be read across two blocks and have any
//! base taken off. Bases never rise towards the start, so a reading can only wrap downwards.

use std::ops::Range;

use bfsp_eval::internal::dispatch;
use bfsp_heuristics::internal::Stoppable;
use fearless_simd::{i16x32, prelude::*};
use fearless_simd_macros::simd;
use memmap2::MmapMut;

use super::charges::{Charges, Points};
use super::delays::SLOT;
use super::grid::{BLOCK, Grid};
use super::network::{Network, Refund, State};
use crate::exact::memory;
use crate::exact::settings::Settings;

/// A block's base lies this far above the least value of the block after it.
const HEADROOM: Points = 16_384;

/// The jobs whose arcs are followed together, so that the rows which they lead to stay in the cache.
const TILE: usize = 8;

/// A thread's share of a block is at least so many arcs, which pays for waking it.
const LEAST_SHARE: usize = if cfg!(test) { 64 } else { 60_000 };

/// The soft minimum `-T ln(exp(-a / T) + exp(-b / T))` is taken for
/// `min(a, b) - max(0, SOFTNESS * T - |a - b|) / 4`, which is exact in a tie.
const SOFTNESS: f64 = 4.0 * std::f64::consts::LN_2;

type Block = [i16; BLOCK];

pub(super) struct Values {
    /// A row that no route takes, and then one for each profile.
    rows: MmapMut,
    row_length: usize,
    bases: Vec<Points>,
}

/// One thread's run of profiles, with their arcs. An arc is stored as an index into [`Values::rows`]: that
/// of the value which it reads at time 0.
#[derive(Default)]
struct Share {
    /// The first profile of the run.
    first: u32,
    /// Sorted by last job: profiles with one last job read much the same rows, which then stay cached.
    profiles: Vec<Source>,
    /// The *long* arcs, of a [`BLOCK`] or more, which read only values that are final. There is an entry
    /// for each [`TILE`] of jobs and profile. A job without a long arc has 0, the row that no route takes.
    long_arcs: Vec<[u32; TILE]>,
    /// The *short* arcs, each with the profile that it leaves. They read values of the block in hand, so
    /// they are relaxed again and again until nothing changes.
    short_arcs: Vec<(Source, u32)>,
    /// Each profile's values in the block in hand, and the least of them less the base.
    blocks: Vec<Block>,
    least: i16,
}

/// A profile, with what its charges depend on.
#[derive(Clone, Copy)]
struct Source {
    profile: u32,
    job: u32,
    completion: u32,
}

/// What is needed to solve one block of time, which begins at the cell `start`.
struct Step<'a> {
    network: &'a Network,
    charges: &'a Charges,
    row_length: usize,
    start: usize,
    base: Points,
    /// The cost of the makespan less the base, for completions from `start` on.
    ending: &'a [i16],
    /// [`SOFTNESS`] times the temperature, in points.
    softness: i16,
}

impl Values {
    /// An odd number of cache lines, so that the rows spread over the cache.
    pub fn row_length(grid: &Grid) -> usize {
        (grid.horizon + grid.reach + BLOCK) | BLOCK
    }

    /// Room for so many profiles, if the system has it.
    pub fn new(grid: &Grid, profiles: usize) -> Option<Self> {
        let row_length = Self::row_length(grid);
        let length = u32::try_from((profiles + 1) * row_length).ok()?;
        let rows = memory::reserve(u64::from(length) * size_of::<i16>() as u64)?;
        Some(Self { rows, row_length, bases: vec![0; row_length / BLOCK] })
    }

    #[inline(always)]
    pub fn at(&self, state: State) -> Points {
        read(bytemuck::cast_slice(&self.rows), self.row_length, &self.bases, state)
    }

    /// Works out all values, from the horizon back. Returns `false` if the charges' scale is too fine.
    ///
    /// At a `temperature` above 0, in points, the minimum over the [`TILE`]s is soft. That is nearly as
    /// smooth as a soft one over all arcs, and nearly free.
    pub fn solve(
        &mut self,
        network: &Network,
        charges: &Charges,
        refund: Refund,
        temperature: f64,
        settings: &Settings<'_>,
    ) -> Stoppable<bool> {
        let (grid, count, row_length) = (&network.grid, network.profiles.len(), self.row_length);
        let size = count.div_ceil(settings.threads).max(LEAST_SHARE / grid.jobs()).max(1);
        let mut shares = Vec::from_iter((0..count.div_ceil(size)).map(|_| Share::default()));
        settings.for_each_chunk(&mut shares, 1, |index, share| {
            let profiles = (index * size) as u32..count.min((index + 1) * size) as u32;
            share[0] = Share::new(network, profiles, row_length, refund);
        })?;

        let softness =
            if temperature > 0.0 { (SOFTNESS * temperature + 2.0).min(4096.0) as i16 } else { 0 };
        let mut base = charges.ending[grid.horizon] + HEADROOM;
        self.bases.fill(base);
        let rows: &mut [i16] = bytemuck::cast_slice_mut(&mut self.rows);
        let rows = &mut rows[..(count + 1) * row_length];
        settings.for_each_chunk(&mut rows[row_length..], size * row_length, |share, rows| {
            for (row, profile) in rows.chunks_exact_mut(row_length).zip(shares[share].first..) {
                fill_past_horizon(network, charges, profile, row);
            }
        })?;
        let mut ending = Vec::new();
        for start in (0..grid.horizon).step_by(BLOCK).rev() {
            self.bases[start / BLOCK] = base;
            let costs = &charges.ending[start..][..charges.ending.len() - grid.horizon];
            let highest = self.bases[(start + grid.reach) / BLOCK];
            if (highest - base).max(base - costs[0]) > i16::MAX.into() {
                return Ok(false);
            }
            ending.clear();
            ending.extend(costs.iter().map(|cost| (cost - base).min(0) as i16));
            let step =
                Step { network, charges, row_length, start, base, ending: &ending, softness };
            let least = step.solve(rows, &mut shares, settings)?;
            if least == i16::MIN {
                return Ok(false);
            }
            step.wait_for_releases(rows, &self.bases);
            step.wait_for_shifts(rows, &self.bases);
            base = base.min(base + Points::from(least) + HEADROOM);
        }
        Ok(true)
    }
}

#[inline(always)]
fn place(profile: u32, row_length: usize) -> usize {
    (profile as usize + 1) * row_length
}

#[inline(always)]
fn read(rows: &[i16], row_length: usize, bases: &[Points], state: State) -> Points {
    let base = bases[state.cell / BLOCK];
    base + Points::from(
        rows[place(state.profile, row_length) + state.cell].wrapping_sub(base as i16),
    )
}

/// Sets the values from which the recursion starts. Past the horizon no charge is negative, so the
/// cheapest route ends at once, and a state is worth its own job's charge. Where the makespan counts,
/// [`Charges::ceiling`] covers such routes, so they get the highest value that a block can hold.
fn fill_past_horizon(network: &Network, charges: &Charges, profile: u32, row: &mut [i16]) {
    let (horizon, profiles) = (network.grid.horizon, &network.profiles);
    if charges.ceiling.is_some() {
        row[horizon..].fill((charges.ending[horizon] + HEADROOM) as i16);
    } else {
        let own =
            charges.from(profiles.jobs(profile).job(), horizon + profiles.completion(profile));
        let length = network.grid.reach + BLOCK;
        row[horizon..][..length].copy_from_slice(&own[..length]);
    }
}

impl Share {
    fn new(network: &Network, profiles: Range<u32>, row_length: usize, refund: Refund) -> Self {
        let (first, count) = (profiles.start, profiles.len());
        let mut profiles = Vec::from_iter(profiles.map(|profile| Source {
            profile,
            job: network.profiles.jobs(profile).last.into(),
            completion: network.profiles.completion(profile) as u32,
        }));
        profiles.sort_by_key(|source| source.job);
        let mut long_arcs = vec![[0; TILE]; count * network.grid.jobs().div_ceil(TILE)];
        let mut short_arcs = Vec::new();
        for (index, &source) in profiles.iter().enumerate() {
            let arcs = network.arcs(source.profile).iter().enumerate();
            for (job, &arc) in arcs.filter(|(_, arc)| !arc.is_barred()) {
                let cells = refund.advance(arc);
                let target = (place(arc.to, row_length) + cells) as u32;
                if cells < BLOCK {
                    short_arcs.push((source, target));
                } else {
                    long_arcs[job / TILE * count + index][job % TILE] = target;
                }
            }
        }
        Self { first, profiles, long_arcs, short_arcs, blocks: vec![[0; BLOCK]; count], least: 0 }
    }
}

impl Step<'_> {
    /// Fills the block in every row. Returns its least value less the base, or `i16::MIN` if that
    /// does not fit.
    fn solve(
        &self,
        rows: &mut [i16],
        shares: &mut [Share],
        settings: &Settings<'_>,
    ) -> Stoppable<i16> {
        let Self { start, row_length, .. } = *self;
        rows[start..][..BLOCK].fill(self.base as i16);
        settings.for_each_chunk(shares, 1, |_, share| {
            dispatch!(settings.simd, simd => follow_long_arcs(simd, self, &mut share[0], rows));
        })?;
        let size = shares[0].blocks.len() * row_length;
        settings.for_each_chunk(&mut rows[row_length..], size, |share, rows| {
            let Share { first, profiles, blocks, .. } = &shares[share];
            for (Source { profile, .. }, block) in profiles.iter().zip(blocks) {
                rows[(profile - first) as usize * row_length + start..][..BLOCK]
                    .copy_from_slice(block);
            }
        })?;
        let least = dispatch!(settings.simd, simd => follow_short_arcs(simd, self, shares, rows));
        Ok(shares.iter().map(|share| share.least).fold(least, i16::min))
    }

    /// The charges of a profile's last job in this block.
    #[inline(always)]
    fn charges_of<S: Simd>(&self, simd: S, source: Source) -> i16x32<S> {
        load(
            simd,
            self.charges.from(source.job as usize, self.start + source.completion as usize),
            0,
        )
    }

    /// Raises each state that is [delayed](super::delays), the later ones first.
    fn wait_for_shifts(&self, rows: &mut [i16], bases: &[Points]) {
        let (network, base) = (self.network, self.base as i16);
        for cell in (self.start..self.start + BLOCK).step_by(SLOT).rev() {
            for profile in
                (0..network.profiles.len() as u32).take_while(|_| !network.delays.is_empty())
            {
                let Some(delay) = network.delay(State { profile, cell }) else { continue };
                let floor = (read(rows, self.row_length, bases, delay.to()) - self.base)
                    .clamp(i16::MIN.into(), 0);
                for value in &mut rows[place(profile, self.row_length) + cell..][..SLOT] {
                    *value = value.wrapping_sub(base).max(floor as i16).wrapping_add(base);
                }
            }
        }
    }

    /// Accounts for release dates, which the arcs ignore.
    ///
    /// Wherever a job goes, the true front behind it is no earlier than the job's *earliest state*: the
    /// one that it leaves on an empty line at its release date. So that state's value bounds the rest
    /// of every sequence from this job on, and each state that ends in the job is raised to it. The
    /// sweep runs backwards, so that value is known only for blocks up to the earliest state's own.
    fn wait_for_releases(&self, rows: &mut [i16], bases: &[Points]) {
        let Network { profiles, earliest, .. } = self.network;
        let floor = |state: &Option<State>| {
            let state = state.filter(|state| state.cell >= self.start)?;
            Some((read(rows, self.row_length, bases, state) - self.base).min(0) as i16)
        };
        let floors: Vec<Option<i16>> = earliest.iter().map(floor).collect();
        if floors.iter().all(Option::is_none) {
            return;
        }
        let base = self.base as i16;
        for (row, profile) in rows.chunks_exact_mut(self.row_length).skip(1).zip(0..) {
            if let Some(floor) = floors[profiles.jobs(profile).job()] {
                for value in &mut row[self.start..][..BLOCK] {
                    *value = value.wrapping_sub(base).max(floor).wrapping_add(base);
                }
            }
        }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, values: &[i16], first: usize) -> i16x32<S> {
    i16x32::from_slice(simd, &values[first..first + BLOCK])
}

#[simd]
fn follow_long_arcs<S: Simd>(simd: S, step: &Step<'_>, share: &mut Share, rows: &[i16]) {
    let Share { profiles, long_arcs, blocks, .. } = share;
    let (rows, base) = (&rows[step.start..], i16x32::splat(simd, step.base as i16));
    let (count, mut least) = (blocks.len(), i16x32::splat(simd, 0));
    let softness = i16x32::splat(simd, step.softness);
    let last_tile = long_arcs.len() / count - 1;
    for (tile, arcs) in long_arcs.chunks_exact(count).enumerate() {
        for ((block, targets), &source) in blocks.iter_mut().zip(arcs).zip(&*profiles) {
            let rest = match tile {
                0 => load(simd, step.ending, source.completion as usize),
                _ => load(simd, block, 0),
            };
            let mut own = i16x32::splat(simd, 0);
            for &target in targets {
                own = own.min(load(simd, rows, target as usize) - base);
            }
            let mut best = own.min(rest);
            let nearness = softness.saturating_add(best.saturating_sub(own.max(rest))).max(0);
            best = best.saturating_sub(nearness >> 2);
            if tile == last_tile {
                best = best.saturating_add(step.charges_of(simd, source)).min(0);
                (least, best) = (least.min(best), best + base);
            }
            best.store_slice(block);
        }
    }
    share.least = least.reduce_min();
}

/// Lowers values along the arcs that end in their own block, until none falls. Each arc moves time
/// on, so that takes at most a sweep for each cell. Returns the least new value less the base.
#[simd]
fn follow_short_arcs<S: Simd>(simd: S, step: &Step<'_>, shares: &[Share], rows: &mut [i16]) -> i16 {
    let (rows, base) = (&mut rows[step.start..], i16x32::splat(simd, step.base as i16));
    let (mut least, mut has_fallen) = (i16x32::splat(simd, 0), true);
    while std::mem::take(&mut has_fallen) {
        for share in shares {
            for &(source, target) in &share.short_arcs {
                let (own, rest) =
                    (place(source.profile, step.row_length), load(simd, rows, target as usize));
                let new = (rest - base).saturating_add(step.charges_of(simd, source));
                let old = load(simd, rows, own) - base;
                if new.simd_lt(old).any_true() {
                    (least, has_fallen) = (least.min(new), true);
                    (old.min(new) + base).store_slice(&mut rows[own..own + BLOCK]);
                }
            }
        }
    }
    least.reduce_min()
}
