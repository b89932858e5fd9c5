use crate::{Cost, Time};

/// One job, as it is handed to [`InstanceBuilder::job`](crate::InstanceBuilder::job).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Job {
    pub(crate) name: String,
    pub(crate) times: Vec<Time>,
    /// The machines that it cannot use, ascending.
    pub(crate) skipped: Vec<usize>,
    pub(crate) due: Option<Time>,
    pub(crate) weight: Cost,
    pub(crate) release: Time,
    pub(crate) family: Option<String>,
    pub(crate) is_firm: bool,
    pub(crate) after: Vec<String>,
}

impl Job {
    /// A job with one processing time for each machine, no due date, weight 1 and release date 0.
    pub fn new(name: impl Into<String>, times: impl IntoIterator<Item = Time>) -> Self {
        Self {
            name: name.into(),
            times: times.into_iter().collect(),
            skipped: Vec::new(),
            due: None,
            weight: 1,
            release: 0,
            family: None,
            is_firm: false,
            after: Vec::new(),
        }
    }

    /// Sets the indices of the machines that the job cannot use, whose times then count as 0. It passes by
    /// a stage at which it can use none.
    #[must_use]
    pub fn skip(mut self, machines: impl IntoIterator<Item = usize>) -> Self {
        self.skipped = machines.into_iter().collect();
        self.skipped.sort_unstable();
        self.skipped.dedup();
        self
    }

    pub(crate) fn can_use(&self, machine: usize) -> bool {
        !self.skipped.contains(&machine)
    }

    /// Sets the due date, which may be negative. A job without one is never late.
    #[must_use]
    pub fn due(mut self, due: impl Into<Option<Time>>) -> Self {
        self.due = due.into();
        self
    }

    /// Sets what one unit of this job's tardiness costs under weighted tardiness: zero or more.
    #[must_use]
    pub fn weight(mut self, weight: Cost) -> Self {
        self.weight = weight;
        self
    }

    /// Sets the earliest time at which the job may enter the first machine: zero or more.
    #[must_use]
    pub fn release(mut self, release: Time) -> Self {
        self.release = release;
        self
    }

    /// Sets the product family, by which [changeovers](crate::Changeover) are given.
    #[must_use]
    pub fn family(mut self, family: impl Into<String>) -> Self {
        self.family = Some(family.into());
        self
    }

    /// Makes the due date firm, or not. Before any objective, the firm jobs' total tardiness is least.
    #[must_use]
    pub fn firm(mut self, is_firm: bool) -> Self {
        self.is_firm = is_firm;
        self
    }

    /// Sets the names of the jobs that come before this one in every sequence.
    #[must_use]
    pub fn after(mut self, jobs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.after = jobs.into_iter().map(Into::into).collect();
        self
    }

    /// Replaces the processing times.
    #[must_use]
    pub fn times(mut self, times: impl IntoIterator<Item = Time>) -> Self {
        self.times = times.into_iter().collect();
        self
    }
}
