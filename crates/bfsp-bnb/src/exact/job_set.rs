use bfsp_model::JobId;

/// A set of jobs, a bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct JobSet(u128);

impl JobSet {
    /// The most jobs that a set, and so the engine, can hold.
    pub const CAPACITY: usize = 128;

    /// The jobs `0..count`, for a count of one or more.
    pub fn first(count: usize) -> Self {
        Self(u128::MAX >> (Self::CAPACITY - count))
    }

    /// Reads a set in which job `j` is bit `j % 8` of byte `j / 8`.
    #[inline(always)]
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self(bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u128::from(byte)))
    }

    #[inline(always)]
    pub fn to_bytes(self) -> [u8; Self::CAPACITY / 8] {
        self.0.to_le_bytes()
    }

    #[inline(always)]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline(always)]
    pub fn is_disjoint(self, other: Self) -> bool {
        self.0 & other.0 == 0
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The job, if there is exactly one.
    #[inline(always)]
    pub fn only(self) -> Option<JobId> {
        self.0.is_power_of_two().then(|| self.0.trailing_zeros() as JobId)
    }

    #[inline(always)]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline(always)]
    pub fn with(self, job: JobId) -> Self {
        Self(self.0 | 1 << job)
    }

    #[inline(always)]
    pub fn contains(self, job: JobId) -> bool {
        self.0 >> job & 1 == 1
    }

    /// The jobs that pass a test. It has no branch, so that the tests' reads from memory overlap.
    #[inline(always)]
    pub fn filter(self, passes: impl Fn(JobId) -> bool) -> Self {
        let mut bits = 0;
        for job in self.iter() {
            bits |= u128::from(passes(job)) << job;
        }
        Self(bits)
    }

    /// The jobs, ascending.
    #[inline(always)]
    pub fn iter(self) -> impl Iterator<Item = JobId> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let job = (bits != 0).then(|| bits.trailing_zeros() as JobId)?;
            bits &= bits - 1;
            Some(job)
        })
    }
}

impl FromIterator<JobId> for JobSet {
    fn from_iter<I: IntoIterator<Item = JobId>>(jobs: I) -> Self {
        Self(jobs.into_iter().fold(0, |bits, job| bits | 1 << job))
    }
}
