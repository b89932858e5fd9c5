//! The relaxed state graph. A node is a *profile*, the shape of a front, and each job is an arc to
//! another profile that takes some cells of time. Timing does not depend on the clock, so one set of
//! arcs serves every time.

use bfsp_eval::internal::dispatch;
use bfsp_heuristics::internal::Stoppable;
use bfsp_model::JobId;
use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::grid::{Cell, Grid};
use super::nearest::PARTS;
use super::profiles::{LastJobs, Mark, Profiles, Query};
use crate::exact::job_set::JobSet;
use crate::exact::settings::Settings;

/// The profiles that are linked between two looks at the clock.
const LINK_CHUNK: usize = 256;

/// A profile at a time. It stands for every front of its jobs that is nowhere earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct State {
    pub profile: u32,
    pub cell: usize,
}

/// Behind a profile at time `t`, the job leaves a front that is nowhere earlier than the profile `to`
/// at `t + advance`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Arc {
    pub to: u32,
    pub advance: i16,
    /// The rounding error: the cells by which the true front is later, summed over the stations.
    pub loss: u16,
}

impl Arc {
    /// Stands for no arc. A job cannot follow a profile that remembers it.
    const BARRED: Self = Self { to: u32::MAX, advance: i16::MAX, loss: u16::MAX };

    #[inline(always)]
    pub fn is_barred(self) -> bool {
        self.to == Self::BARRED.to
    }
}

/// Where the states of one profile and slot are [delayed](super::delays) to. That lies in the same slot or later.
#[derive(Clone, Copy)]
pub(super) struct Delay {
    pub profile: u32,
    pub cell: u32,
    /// The rounding error, as that of an [`Arc`].
    pub loss: u16,
}

impl Delay {
    pub fn to(self) -> State {
        State { profile: self.profile, cell: self.cell as usize }
    }
}

/// Lengthens each arc by a fraction of its rounding error, so that a coarse network behaves like a finer
/// one. Unless that fraction is 0, the values are then only an estimate, and no bound.
#[derive(Clone, Copy)]
pub(super) struct Refund {
    /// In 1/4096 of a cell for each unit of loss.
    rate: usize,
    reach: usize,
}

impl Refund {
    pub const NONE: Self = Self { rate: 0, reach: usize::MAX };

    pub fn new(part: f64, grid: &Grid) -> Self {
        Self { rate: (part * 4096.0 / grid.width() as f64) as usize, reach: grid.reach }
    }

    /// The cells that an arc of a linked network takes: at least 1, and at most the grid's reach.
    #[inline(always)]
    pub fn advance(self, arc: Arc) -> usize {
        self.reach.min(arc.advance as usize + (self.rate * usize::from(arc.loss) + 2048) / 4096)
    }
}

pub(super) struct Network {
    pub grid: Grid,
    pub profiles: Profiles,
    /// For each job, the state that it leaves if it goes first.
    pub firsts: Vec<State>,
    /// For each job whose release date may hold a route up, the earliest state that it leaves anywhere.
    pub earliest: Vec<Option<State>>,
    /// For each profile that has been linked, an arc for each job.
    arcs: Vec<Arc>,
    /// The profiles that the arcs were chosen from.
    linked: Mark,
    /// For each profile that has been linked, an entry for each [slot](super::delays::slots).
    pub delays: Vec<Option<Delay>>,
}

impl Network {
    /// A network with a profile for each job, and no arcs yet.
    pub fn new(grid: Grid, settings: &Settings<'_>) -> Self {
        let mut profiles = Profiles::new(grid.jobs(), grid.width());
        let (linked, mut query) = (profiles.mark(), Query::new(grid.width()));
        let mut state_of = |job: JobId, front: Vec<Cell>| {
            (query.front, query.taken) = (front, JobSet::default().with(job));
            let cell = usize::try_from(query.centre()).ok().map(|cell| cell.min(grid.horizon - 1));
            let jobs = LastJobs::only(job);
            let profile = dispatch!(settings.simd, simd => profiles.insert(simd, jobs, &query));
            Some(State { profile, cell: cell? })
        };
        let earliest = (0..grid.jobs())
            .map(|job| state_of(job, grid.earliest_front(job)).filter(|_| grid.has_release(job)))
            .collect();
        let firsts = (0..grid.jobs())
            .map(|job| {
                state_of(job, grid.first_front(job)).expect("time starts at the first front")
            })
            .collect();
        Self { grid, profiles, firsts, earliest, arcs: Vec::new(), linked, delays: Vec::new() }
    }

    #[inline(always)]
    pub fn arcs(&self, profile: u32) -> &[Arc] {
        &self.arcs[profile as usize * self.grid.jobs()..][..self.grid.jobs()]
    }

    /// Sets `query` to the shape of the front that a job leaves behind a profile, and to the jobs that
    /// are then known to be taken. Returns that front's mean.
    #[inline(always)]
    pub fn behind(&self, profile: u32, job: JobId, query: &mut Query) -> Cell {
        let front = (self.profiles.times(profile), self.profiles.jobs(profile).job());
        self.grid.append(front, job, &mut query.front);
        query.taken = self.profiles.memory(profile).with(job);
        query.centre()
    }

    /// Gives every profile its arcs, and points old arcs at new profiles that lose less or remember more.
    ///
    /// Every arc must move time on, or a route could collect prices for ever. Where rounding takes
    /// all of an arc's time, the true front behind it is added as a profile. Returns `false` if the
    /// job itself takes less than a cell, or if that would make more than `most` profiles.
    pub fn link(&mut self, most: usize, settings: &Settings<'_>) -> Stoppable<bool> {
        let (jobs, mut query) = (self.grid.jobs(), Query::new(self.grid.width()));
        while self.profiles.len() <= most {
            let mut arcs = std::mem::take(&mut self.arcs);
            arcs.resize(self.profiles.len() * jobs, Arc::BARRED);
            let outcome = settings.for_each_chunk(&mut arcs, LINK_CHUNK * jobs, |chunk, arcs| {
                let first = (chunk * LINK_CHUNK) as u32;
                dispatch!(settings.simd, simd => link_chunk(simd, self, first, arcs));
            });
            self.arcs = arcs;
            outcome?;
            self.linked = self.profiles.mark();
            let (count, is_still) =
                (self.profiles.len(), |&arc: &usize| self.arcs[arc].advance < 1);
            // One new profile often serves many such arcs, so only a sample gets one at a time.
            let still: Vec<usize> = (0..self.arcs.len()).filter(is_still).collect();
            for &arc in still.iter().step_by(1 + still.len() / (jobs + count / 16)) {
                if self.behind((arc / jobs) as u32, arc % jobs, &mut query) < 1 {
                    return Ok(false);
                }
                let last = LastJobs::only(arc % jobs);
                query.taken = self.profiles.memory(self.arcs[arc].to);
                dispatch!(settings.simd, simd => self.profiles.insert(simd, last, &query));
            }
            if self.profiles.len() == count {
                return Ok(still.is_empty());
            }
        }
        Ok(false)
    }
}

/// Sets the arcs of the profiles from `first` on. New profiles come with every arc barred.
#[simd]
fn link_chunk<S: Simd>(simd: S, network: &Network, first: u32, arcs: &mut [Arc]) {
    let Network { grid, profiles, linked, .. } = network;
    let mut query = Query::new(grid.width());
    // One job at a time, so that its index stays in the cache.
    for job in 0..grid.jobs() {
        let has_new_shared = profiles.has_new(LastJobs::only(job), linked);
        for (arc, profile) in arcs[job..].iter_mut().step_by(grid.jobs()).zip(first..) {
            let (before, is_old) = (profiles.jobs(profile), !arc.is_barred());
            let jobs = before.then(job);
            let may_change = || has_new_shared || profiles.has_new(jobs, linked);
            if profiles.memory(profile).contains(job) || is_old && !may_change() {
                continue;
            }
            let mean = network.behind(profile, job, &mut query);
            let Some(to) = profiles.nearest(simd, jobs, &query, is_old.then_some(linked)) else {
                assert!(is_old, "every job has a profile");
                continue;
            };
            let (shift, loss) = profiles.rounded(to, &query.front);
            let score = |loss: u16, to: u32| {
                (grid.width() * profiles.memory(to).count()) as i64
                    - i64::from(PARTS) * i64::from(loss)
            };
            if !is_old || score(loss, to) > score(arc.loss, arc.to) {
                let advance = (mean + shift).clamp(0, grid.reach as Cell) as i16;
                *arc = Arc { to, advance, loss };
            }
        }
    }
}
