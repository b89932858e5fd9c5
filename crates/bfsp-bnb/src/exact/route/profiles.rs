//! The profiles that stand in for all fronts.
//!
//! A *profile* is a front less the whole part of its mean, with its last job. It may also name the
//! job before that. It then serves only fronts that end in those two jobs, and bars both from going
//! next.

use bfsp_model::JobId;
use fearless_simd::prelude::*;

use super::grid::{Cell, mean};
use super::nearest::{ProfileIndex, clip};

/// The last job of a front, and the one before it if that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::exact) struct LastJobs {
    pub last: u8,
    pub previous: Option<u8>,
}

impl LastJobs {
    #[inline(always)]
    pub fn only(job: JobId) -> Self {
        Self { last: job as u8, previous: None }
    }

    /// The end of an order, unless that is empty.
    #[inline(always)]
    pub fn of(order: &[u8]) -> Option<Self> {
        let (&last, before) = order.split_last()?;
        Some(Self { last, previous: before.last().copied() })
    }

    #[inline(always)]
    pub fn then(self, job: JobId) -> Self {
        Self { last: job as u8, previous: Some(self.last) }
    }

    #[inline(always)]
    pub fn job(self) -> JobId {
        self.last.into()
    }

    #[inline(always)]
    pub fn holds(self, job: JobId) -> bool {
        self.job() == job || self.previous == Some(job as u8)
    }
}

/// A front as a profile and the time of its mean, in the forms that a search needs.
pub(in crate::exact) struct Query {
    pub(super) front: Vec<Cell>,
    clipped: Vec<i16>,
}

impl Query {
    pub fn new(width: usize) -> Self {
        Self { front: vec![0; width], clipped: vec![0; width] }
    }

    /// Takes the whole part of its mean off the front, and returns that.
    #[inline(always)]
    pub(super) fn centre(&mut self) -> Cell {
        let mean = mean(&self.front);
        for (time, clipped) in self.front.iter_mut().zip(&mut self.clipped) {
            *time -= mean;
            *clipped = clip(*time);
        }
        mean
    }
}

/// How many profiles each index held at some moment.
pub(super) struct Mark(Vec<usize>);

pub(super) struct Profiles {
    width: usize,
    job_count: usize,
    /// A row for each profile.
    times: Vec<Cell>,
    jobs: Vec<LastJobs>,
    /// For each last job, one for each previous job, and a last one for the profiles that name none.
    indexes: Vec<ProfileIndex>,
}

impl Profiles {
    pub fn new(job_count: usize, width: usize) -> Self {
        let indexes = vec![ProfileIndex::default(); job_count * (job_count + 1)];
        Self { width, job_count, times: Vec::new(), jobs: Vec::new(), indexes }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.jobs.len()
    }

    /// How many profiles serve just these jobs.
    pub fn count(&self, jobs: LastJobs) -> usize {
        self.indexes[self.slot(jobs)].len()
    }

    #[inline(always)]
    pub fn times(&self, id: u32) -> &[Cell] {
        &self.times[id as usize * self.width..][..self.width]
    }

    /// How far a profile's last time, which is its job's completion, lies past its mean. A front's
    /// times ascend, so that is not negative.
    #[inline(always)]
    pub fn completion(&self, id: u32) -> usize {
        self.times[(id as usize + 1) * self.width - 1] as usize
    }

    #[inline(always)]
    pub fn jobs(&self, id: u32) -> LastJobs {
        self.jobs[id as usize]
    }

    #[inline(always)]
    fn slot(&self, jobs: LastJobs) -> usize {
        jobs.job() * (self.job_count + 1) + jobs.previous.map_or(self.job_count, usize::from)
    }

    pub fn mark(&self) -> Mark {
        Mark(self.indexes.iter().map(ProfileIndex::len).collect())
    }

    /// Whether a profile that serves just these jobs is newer than the mark.
    #[inline(always)]
    pub fn has_new(&self, jobs: LastJobs, mark: &Mark) -> bool {
        self.count(jobs) > mark.0[self.slot(jobs)]
    }

    /// The profile of a centred front, which is added unless it is there.
    #[inline(always)]
    pub fn insert<S: Simd>(&mut self, simd: S, jobs: LastJobs, query: &Query) -> u32 {
        let slot = self.slot(jobs);
        let nearest = self.indexes[slot].best(simd, &query.clipped, 0).map(|(_, id)| id);
        nearest.filter(|&id| self.times(id) == query.front).unwrap_or_else(|| {
            let id = self.len() as u32;
            self.indexes[slot].push(id, &query.front);
            self.times.extend(&query.front);
            self.jobs.push(jobs);
            id
        })
    }

    /// The profile that loses least of a centred front, mostly among those `since` a mark. In a tie,
    /// one that names the previous job wins, as it bars more.
    #[inline(always)]
    pub fn nearest<S: Simd>(
        &self,
        simd: S,
        jobs: LastJobs,
        query: &Query,
        since: Option<&Mark>,
    ) -> Option<u32> {
        let (shared, own) = (self.slot(LastJobs::only(jobs.job())), self.slot(jobs));
        let first = |slot: usize| since.map_or(0, |mark| mark.0[slot]);
        let mut best = self.indexes[shared].best(simd, &query.clipped, first(shared));
        if own != shared
            && let Some(found) = self.indexes[own].best(simd, &query.clipped, first(own))
            && best.is_none_or(|(score, _)| found.0 >= score)
        {
            best = Some(found);
        }
        best.map(|(_, id)| id)
    }

    /// The latest time at which a profile is nowhere later than `front`.
    #[inline(always)]
    pub fn latest_under(&self, id: u32, front: impl Iterator<Item = Cell>) -> Cell {
        let mut least = Cell::MAX;
        for (time, own) in front.zip(self.times(id)) {
            least = least.min(time - own);
        }
        least
    }
}
