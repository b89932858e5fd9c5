//! The profiles that stand in for all fronts.
//!
//! A *profile* is a front less the whole part of its mean, with its last job and a *memory*: jobs that
//! may not go next, the last one among them. That rules out short cycles, as in the ng-routes of Baldacci,
//! Mingozzi and Roberti (2011). A profile may also name the job before its last. It then serves only
//! fronts that end in those two jobs, which keeps each search for the nearest profile short.

use bfsp_model::JobId;
use fearless_simd::prelude::*;

use super::grid::{Cell, mean};
use super::nearest::{ProfileIndex, Score, clip, word_count, words};
use crate::exact::job_set::JobSet;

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
}

/// A front to look up. Once it is *centred*, it holds the front's times less their mean, both exactly
/// and clipped to 16 bits for the index.
pub(in crate::exact) struct Query {
    pub(super) front: Vec<Cell>,
    clipped: Vec<i16>,
    /// Jobs that are known to have been taken, the last one too.
    pub(super) taken: JobSet,
}

impl Query {
    pub fn new(width: usize) -> Self {
        Self { front: vec![0; width], clipped: vec![0; width], taken: JobSet::default() }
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

/// How many profiles each index held at some moment, which tells the newer ones from the older.
pub(super) struct Mark(Vec<usize>);

pub(super) struct Profiles {
    width: usize,
    job_count: usize,
    /// A row for each profile.
    times: Vec<Cell>,
    jobs: Vec<LastJobs>,
    memories: Vec<JobSet>,
    /// The profiles sorted by their [`LastJobs`], so that a search looks only at those that can serve
    /// a front. See [`Profiles::slot`] for the order.
    indexes: Vec<ProfileIndex>,
}

impl Profiles {
    pub fn new(job_count: usize, width: usize) -> Self {
        let indexes = vec![ProfileIndex::default(); job_count * (job_count + 1)];
        Self {
            width,
            job_count,
            times: Vec::new(),
            jobs: Vec::new(),
            memories: Vec::new(),
            indexes,
        }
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
    pub fn memory(&self, id: u32) -> JobSet {
        self.memories[id as usize]
    }

    /// The best profile for a query among those of one place in `indexes`, from the `first` on.
    #[inline(always)]
    fn best<S: Simd>(
        &self,
        simd: S,
        slot: usize,
        query: &Query,
        first: usize,
    ) -> Option<(Score, u32)> {
        let barred = words(JobSet::first(self.job_count).without(query.taken));
        self.indexes[slot].best(
            simd,
            (&query.clipped, &barred[..word_count(self.job_count)]),
            first,
        )
    }

    /// The place in `indexes` of the profiles with these last jobs. Each last job has `job_count + 1`
    /// places in a row: one for each previous job, and then one for the profiles that name none.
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

    /// The profile of a centred front that remembers just its taken jobs, which is added unless it is there.
    #[inline(always)]
    pub fn insert<S: Simd>(&mut self, simd: S, jobs: LastJobs, query: &Query) -> u32 {
        let slot = self.slot(jobs);
        let nearest = self.nearest(simd, jobs, query, None);
        let is_same = |&id: &u32| self.times(id) == query.front && self.memory(id) == query.taken;
        nearest.filter(is_same).unwrap_or_else(|| {
            let id = self.len() as u32;
            self.indexes[slot].push(id, &query.front, query.taken, self.job_count);
            self.memories.push(query.taken);
            self.times.extend(&query.front);
            self.jobs.push(jobs);
            id
        })
    }

    /// The profile that loses least of a centred front, and remembers only jobs that are taken. With a mark, only the profiles added `since`
    /// then need take part.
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
        let mut best = self.best(simd, shared, query, first(shared));
        if own != shared
            && let Some(found) = self.best(simd, own, query, first(own))
            && best.is_none_or(|(score, _)| found.0 >= score)
        {
            best = Some(found);
        }
        best.map(|(_, id)| id)
    }

    /// [`Profiles::latest_under`] a front, and the cells by which that is then later, summed over the stations.
    #[inline(always)]
    pub fn rounded(&self, id: u32, front: &[Cell]) -> (Cell, u16) {
        let shift = self.latest_under(id, front.iter().copied());
        let later = front.iter().zip(self.times(id)).map(|(time, own)| time - own);
        let loss: i64 = later.map(|later| i64::from(later - shift)).sum();
        (shift, loss.min(u16::MAX.into()) as u16)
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
