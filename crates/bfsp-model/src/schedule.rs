use crate::{Cost, Instance, JobId, Objective, Time};

/// A sequence with its times. `bfsp_eval::schedule` makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    jobs: Vec<TimedJob>,
}

/// One job's way through the line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TimedJob {
    job: JobId,
    due: Option<Time>,
    weight: Cost,
    blocked: Time,
    start: Time,
    departures: Vec<Time>,
}

/// One job's stay on one machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operation {
    /// When the job enters the machine.
    pub start: Time,
    /// When processing ends. From here to `departure` the job blocks the machine.
    pub end: Time,
    /// When the job leaves the machine.
    pub departure: Time,
}

impl TimedJob {
    /// For `bfsp-eval`, which alone knows the recurrence.
    #[doc(hidden)]
    pub fn new(instance: &Instance, job: JobId, start: Time, departures: Vec<Time>) -> Self {
        let work: Time = instance.times(job).iter().sum();
        let blocked = departures[departures.len() - 1] - start - work;
        Self {
            job,
            due: instance.due(job),
            weight: instance.weight(job),
            blocked,
            start,
            departures,
        }
    }

    /// Which job this is.
    pub fn job(&self) -> JobId {
        self.job
    }

    /// When it enters the first machine.
    pub fn start(&self) -> Time {
        self.start
    }

    /// When it leaves the last machine.
    pub fn finish(&self) -> Time {
        self.departures[self.departures.len() - 1]
    }

    /// Its due date, if it has one.
    pub fn due(&self) -> Option<Time> {
        self.due
    }

    /// Its finish less its due date: negative when it is early.
    pub fn lateness(&self) -> Option<Time> {
        self.due.map(|due| self.finish() - due)
    }

    /// How late it is; zero when it is on time or has no due date.
    pub fn tardiness(&self) -> Time {
        self.lateness().map_or(0, |lateness| lateness.max(0))
    }

    /// How long it waits on machines that have finished with it.
    pub fn blocked(&self) -> Time {
        self.blocked
    }

    /// Its stay on each machine of the shop that it was timed for.
    pub fn operations<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = Operation> {
        let starts = std::iter::once(&self.start).chain(&self.departures);
        starts
            .zip(&self.departures)
            .zip(instance.times(self.job))
            .map(|((&start, &departure), &time)| Operation { start, end: start + time, departure })
    }
}

impl Schedule {
    /// For `bfsp-eval`, which alone knows the recurrence.
    #[doc(hidden)]
    pub fn new(jobs: Vec<TimedJob>) -> Self {
        Self { jobs }
    }

    /// The jobs, first to last.
    pub fn jobs(&self) -> &[TimedJob] {
        &self.jobs
    }

    /// The schedule's value under an objective.
    pub fn value(&self, objective: Objective) -> Cost {
        let jobs = self.jobs.iter();
        match objective {
            Objective::Tardiness => jobs.map(TimedJob::tardiness).sum(),
            Objective::WeightedTardiness => jobs.map(|job| job.weight * job.tardiness()).sum(),
            Objective::FlowTime => jobs.map(TimedJob::finish).sum(),
            Objective::Makespan => self.jobs.last().map_or(0, TimedJob::finish),
        }
    }

    /// The sum of the jobs' tardiness.
    pub fn total_tardiness(&self) -> Cost {
        self.value(Objective::Tardiness)
    }

    /// When the last job finishes.
    pub fn makespan(&self) -> Time {
        self.value(Objective::Makespan)
    }
}
