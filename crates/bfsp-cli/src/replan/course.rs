//! A saved plan in the terms of the shop that is planned anew.

use bfsp_model::{Instance, JobId, Operation, State, Time};

use crate::plan::{EarlierJob, Slot};

/// What a saved plan has happen, in the shop's ticks and counted from the shop's start.
pub struct Course {
    /// First to last.
    pub jobs: Vec<PlannedJob>,
    /// None if the plan began with an empty line at its start.
    pub beginning: Option<Beginning>,
}

pub struct PlannedJob {
    /// As the shop spells it, if it has the job.
    pub name: String,
    /// None if the shop no longer has it.
    pub id: Option<JobId>,
    pub family: Option<String>,
    pub tardiness: Time,
    /// In the order of the line. What was past and not known shows as the beginning's `now`.
    pub operations: Vec<Operation>,
    /// Where it was at the beginning; none if it had not started.
    pub at_beginning: Option<Position>,
}

/// The state of the line from which a saved plan began.
pub struct Beginning {
    pub now: Time,
    /// The [`State::Done`] facts in the order of completion, without their pasts.
    pub done: Vec<State>,
    /// For each machine with a setting of its own: the job or family, and the time left.
    pub settings: Vec<Option<(String, Time)>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Done,
    On {
        machine: usize,
        /// The time left, if it did not follow from the job's start and its planned time.
        reported_left: Option<Time>,
    },
}

impl Course {
    /// The family that a job had, in the sequence or among those that were done before.
    pub fn family_of(&self, name: &str) -> Option<&str> {
        let planned = self.jobs.iter().map(|job| (&job.name, &job.family));
        let done = self.beginning.iter().flat_map(|it| &it.done).filter_map(|fact| match fact {
            State::Done { job, family, .. } => Some((job, family)),
            _ => None,
        });
        planned.chain(done).find(|(job, _)| *job == name)?.1.as_deref()
    }

    pub fn earlier_jobs(&self, shop: &Instance) -> Vec<EarlierJob> {
        let job = |(position, job): (usize, &PlannedJob)| {
            let (start, finish, tardiness) = (job.start(), job.finish(), job.tardiness);
            let slot = Slot { position, start, finish, tardiness };
            let operations = if shop.is_hybrid() { job.operations.clone() } else { Vec::new() };
            EarlierJob { name: job.name.clone(), id: job.id, slot, operations }
        };
        self.jobs.iter().enumerate().map(job).collect()
    }
}

impl PlannedJob {
    pub fn start(&self) -> Time {
        self.operations[0].start
    }

    pub fn finish(&self) -> Time {
        self.operations[self.operations.len() - 1].departure
    }

    /// How many of its operations had begun when the saved plan began.
    pub fn entered_at_beginning(&self) -> usize {
        match self.at_beginning {
            None => 0,
            Some(Position::On { machine, .. }) => {
                self.operations.partition_point(|it| it.machine <= machine)
            }
            Some(Position::Done) => self.operations.len(),
        }
    }

    /// The time that it was reported to have left on this machine when the saved plan began.
    pub fn reported_left(&self, on: usize) -> Option<Time> {
        match self.at_beginning? {
            Position::On { machine, reported_left } if machine == on => reported_left,
            _ => None,
        }
    }
}
