use std::sync::Arc;

use crate::names::NameIndex;
use crate::order_rules::{Breach, OrderRules};
use crate::{Instance, JobId, Operation, Schedule};

/// An order of a shop's jobs, with each exactly once, but for the [completed](Instance::completed)
/// ones. The frozen jobs come first, and the order obeys all predecessors and pins.
///
/// On a [hybrid](Instance::is_hybrid) line this is the order in which the jobs enter. The sequence of a solution
/// there also remembers that solution's operations, so timing it gives the same plan again.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequence {
    jobs: Vec<JobId>,
    /// For each job of the shop, its operations in a plan; none for a job that the plan lacks.
    operations: Option<Arc<Vec<Vec<Operation>>>>,
}

/// Why a list of jobs is not a [`Sequence`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SequenceError {
    /// The shop has no job of this name.
    #[error("the sequence names job {0:?}, which the shop does not have")]
    UnknownName(String),
    /// The shop has no job with this index.
    #[error("the sequence has the job index {0}, which the shop does not have")]
    UnknownId(JobId),
    /// This job stands twice.
    #[error("the sequence has job {0:?} twice")]
    Repeated(String),
    /// Jobs are left out.
    #[error("the sequence lacks {count} of the shop's jobs, first {first:?}")]
    Missing {
        /// How many.
        count: usize,
        /// The name of the first.
        first: String,
    },
    /// The sequence does not begin with the frozen jobs.
    #[error("job {job:?} is frozen at position {}, but the sequence has {found:?} there", .position + 1)]
    FrozenMoved {
        /// The first frozen job that is out of its place.
        job: String,
        /// The position at which `job` is frozen, from 0.
        position: usize,
        /// The job that the sequence has at that position.
        found: String,
    },
    /// A pinned job is out of its place.
    #[error("job {job:?} is pinned to position {}, but the sequence has {found:?} there", .position + 1)]
    PinMoved {
        /// The pinned job.
        job: String,
        /// Its position, from 0.
        position: usize,
        /// The job that the sequence has at that position.
        found: String,
    },
    /// A job stands ahead of one that it comes after.
    #[error("job {job:?} comes after {predecessor:?}, but the sequence has it ahead")]
    AheadOfPredecessor {
        /// The job.
        job: String,
        /// Its predecessor.
        predecessor: String,
    },
}

/// The index in the sorted `list` of each of the jobs that is in it.
fn indices_among(list: &[JobId], jobs: impl IntoIterator<Item = JobId>) -> Vec<usize> {
    jobs.into_iter().filter_map(|job| list.binary_search(&job).ok()).collect()
}

impl Sequence {
    /// The frozen jobs, then the others in the order in which the shop lists them, as far as
    /// predecessors and pins allow.
    pub fn file_order(instance: &Instance) -> Self {
        Self::nearest(instance, instance.free().iter().copied())
    }

    /// The sequence that keeps closest to an order. That must hold each job that is left to order
    /// once, and may hold the others.
    #[doc(hidden)]
    pub fn nearest(instance: &Instance, jobs: impl IntoIterator<Item = JobId>) -> Self {
        let free = instance.free();
        let mut order = indices_among(free, jobs);
        assert_eq!(order.len(), free.len(), "each free job stands once");
        if let Some(rules) = instance.order_rules() {
            order = rules.nearest(&order);
        }
        let jobs = instance.frozen().iter().copied().chain(order.into_iter().map(|it| free[it]));
        Self { jobs: jobs.collect(), operations: None }
    }

    /// This order with the operations of a plan, by job, unless the line keeps the jobs' order.
    #[doc(hidden)]
    #[must_use]
    pub fn with_operations(
        self,
        instance: &Instance,
        plan: impl IntoIterator<Item = (JobId, Vec<Operation>)>,
    ) -> Self {
        let operations = instance.is_hybrid().then(|| {
            let mut all = vec![Vec::new(); instance.job_count()];
            plan.into_iter().for_each(|(job, own)| all[job] = own);
            Arc::new(all)
        });
        Self { operations, ..self }
    }

    /// This order with the operations of a schedule of these jobs.
    #[doc(hidden)]
    #[must_use]
    pub fn following(self, instance: &Instance, plan: &Schedule) -> Self {
        let jobs = plan.jobs().iter();
        self.with_operations(instance, jobs.map(|it| (it.job(), it.operations(instance).collect())))
    }

    /// The operations that it remembers, for each job of the shop.
    #[doc(hidden)]
    pub fn operations(&self) -> Option<&[Vec<Operation>]> {
        self.operations.as_deref().map(Vec::as_slice)
    }

    /// A sequence from job indices. Completed jobs may be among them, and are left out.
    ///
    /// # Errors
    /// Names the first job that is unknown, repeated, missing, or out of its place.
    pub fn new(
        instance: &Instance,
        jobs: impl IntoIterator<Item = JobId>,
    ) -> Result<Self, SequenceError> {
        Self::checked(instance, jobs.into_iter().collect(), true)
            .map(|jobs| Self { jobs, operations: None })
    }

    /// Checks a *partial* sequence: the frozen jobs, then some of the others, none of which is ahead of
    /// one that it must follow. Pins do not count, since jobs may yet be inserted.
    #[doc(hidden)]
    pub fn partial(instance: &Instance, jobs: Vec<JobId>) -> Result<Vec<JobId>, SequenceError> {
        Self::checked(instance, jobs, false)
    }

    fn checked(
        instance: &Instance,
        mut jobs: Vec<JobId>,
        is_whole: bool,
    ) -> Result<Vec<JobId>, SequenceError> {
        let name = |job| instance.job_name(job).to_owned();
        let mut seen = vec![false; instance.job_count()];
        for &job in &jobs {
            let seen = seen.get_mut(job).ok_or(SequenceError::UnknownId(job))?;
            if std::mem::replace(seen, true) {
                return Err(SequenceError::Repeated(name(job)));
            }
        }
        if !is_whole {
            instance.free().iter().for_each(|&job| seen[job] = true);
        }
        instance.completed().iter().for_each(|&(job, _)| seen[job] = true);
        if let Some(job) = seen.iter().position(|&seen| !seen) {
            let count = seen.iter().filter(|&&seen| !seen).count();
            return Err(SequenceError::Missing { count, first: name(job) });
        }
        instance.completed().iter().for_each(|&(job, _)| seen[job] = false);
        jobs.retain(|&job| seen[job]);
        let (frozen, free) = (instance.frozen(), instance.free());
        if let Some(position) = frozen.iter().zip(&jobs).position(|(frozen, job)| frozen != job) {
            let (job, found) = (name(frozen[position]), name(jobs[position]));
            return Err(SequenceError::FrozenMoved { job, position, found });
        }
        let order = || indices_among(free, jobs.iter().copied());
        let breach = if is_whole { OrderRules::breach } else { OrderRules::breach_of_some };
        match instance.order_rules().and_then(|rules| breach(rules, &order())) {
            Some(Breach::Pin { job, position }) => {
                let position = frozen.len() + position;
                let (job, found) = (name(free[job]), name(jobs[position]));
                Err(SequenceError::PinMoved { job, position, found })
            }
            Some(Breach::Precedence { job, predecessor }) => {
                let (job, predecessor) = (name(free[job]), name(free[predecessor]));
                Err(SequenceError::AheadOfPredecessor { job, predecessor })
            }
            None => Ok(jobs),
        }
    }

    /// A sequence from job names. Composed and decomposed Unicode count as the same.
    ///
    /// # Errors
    /// Names the first job that is unknown, repeated, missing, or out of its place.
    pub fn from_names(
        instance: &Instance,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, SequenceError> {
        let ids = NameIndex::new(instance.job_ids().map(|job| (job, instance.job_name(job))));
        let find =
            |name: &str| ids.find(name).ok_or_else(|| SequenceError::UnknownName(name.to_owned()));
        let jobs: Result<Vec<JobId>, _> =
            names.into_iter().map(|name| find(name.as_ref())).collect();
        Self::new(instance, jobs?)
    }

    /// The jobs, first to last.
    pub fn jobs(&self) -> &[JobId] {
        &self.jobs
    }

    /// The jobs' names, first to last.
    pub fn names<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = &'a str> {
        self.jobs.iter().map(|&job| instance.job_name(job))
    }
}
