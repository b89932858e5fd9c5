//! What the answers to both questions consist of.

use std::sync::Arc;
use std::time::Duration;

use bfsp_bnb::StopReason;
use bfsp_model::files::{Document, Units};
use bfsp_model::{Cost, Instance, JobId, Objective, Schedule, Time, TimedJob};

use crate::plan::{Plan, moved};

/// Whether some plan does what is asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reach {
    /// One was found.
    Possible,
    /// It is proven that none does.
    Impossible,
    /// None was found within the limits, but one may exist.
    NotFound,
}

impl Reach {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Possible => "possible",
            Self::Impossible => "impossible",
            Self::NotFound => "not_found",
        }
    }

    pub(super) fn new(is_found: bool, is_ruled_out: bool) -> Self {
        match (is_found, is_ruled_out) {
            (true, _) => Self::Possible,
            (false, true) => Self::Impossible,
            (false, false) => Self::NotFound,
        }
    }
}

/// A plan that an answer puts forward.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proposal {
    /// The plan.
    pub plan: Plan,
    /// When the job finishes in it.
    pub finish: Time,
    /// No plan of its kind finishes the job before this. It is `finish` if that is proven the earliest.
    pub finish_bound: Time,
    /// Whether it is proven best in the objective, among the plans of its kind that finish the job as
    /// early, or on time if that was asked.
    pub is_best: bool,
    /// The best plan that does the same with no other job moved, unless this is one.
    pub(super) one_move: Option<Box<Proposal>>,
}

impl Proposal {
    /// Whether it is proven that no plan of its kind finishes the job earlier.
    pub fn is_earliest(&self) -> bool {
        self.finish == self.finish_bound
    }
}

/// The plan that a question is about, and how the search for its answer ended.
#[derive(Clone, Debug)]
pub struct Basis {
    pub document: Arc<Document>,
    pub job: JobId,
    pub objective: Objective,
    /// For a promise it lacks the job, unless that has started.
    pub schedule: Schedule,
    pub is_given: bool,
    /// The job's finish in the given plan, if that holds it.
    pub planned_finish: Option<Time>,
    /// The value of the best plan known of the same jobs, and whether that is proven the best. What a
    /// proposal adds to it is the price of the job's date; what the plan itself adds is unrelated.
    pub best_value: (Cost, bool),
    pub stop_reason: StopReason,
    pub elapsed: Duration,
    pub warnings: Vec<String>,
}

/// How far a job has got.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Done,
    OnLine,
    Frozen,
    Waiting,
}

impl Standing {
    pub fn of(shop: &Instance, job: JobId) -> Self {
        match shop.started().iter().find(|started| started.job == job) {
            Some(started) if started.machine < shop.machine_count() => Self::OnLine,
            None if shop.frozen().contains(&job) => Self::Frozen,
            None if shop.free().contains(&job) => Self::Waiting,
            _ => Self::Done,
        }
    }

    /// Whether no plan changes the job's finish. On a hybrid line, one that is frozen or on the line may still overtake.
    pub fn is_fixed(self, shop: &Instance) -> bool {
        self == Self::Done || self != Self::Waiting && !shop.is_hybrid()
    }
}

/// A job's times, unless the schedule lacks it or it was done at an unknown moment.
pub fn timed(schedule: &Schedule, job: JobId) -> Option<&TimedJob> {
    schedule.jobs().iter().chain(schedule.completed()).find(|timed| timed.job() == job)
}

/// A job's position in the sequence, from 1.
pub fn position(schedule: &Schedule, job: JobId) -> Option<usize> {
    schedule.jobs().iter().position(|timed| timed.job() == job).map(|index| index + 1)
}

impl Basis {
    pub fn shop(&self) -> &Instance {
        self.document.instance()
    }

    pub fn units(&self) -> &Units {
        self.document.units()
    }

    pub fn standing(&self) -> Standing {
        Standing::of(self.shop(), self.job)
    }

    pub fn value(&self) -> Cost {
        self.schedule.value(self.objective)
    }

    /// The other jobs that a proposal makes late or later, before and after, the worst hit first.
    pub fn payers<'a>(&'a self, proposal: &'a Proposal) -> Vec<[&'a TimedJob; 2]> {
        let pairs = self.pairs(proposal.plan.schedule()).map(|(_, pair)| pair);
        let mut payers =
            Vec::from_iter(pairs.filter(|[old, new]| new.tardiness() > old.tardiness()));
        payers.sort_by_key(|[old, new]| old.tardiness() - new.tardiness());
        payers
    }

    /// The fewest other jobs that must be moved to turn the plan into this one.
    pub fn moves(&self, schedule: &Schedule) -> usize {
        let ranks = Vec::from_iter(self.pairs(schedule).map(|(rank, _)| rank));
        moved(&ranks).into_iter().filter(|&is_moved| is_moved).count()
    }

    /// The other jobs in their new order: the rank of each among them in the plan, and its old and new times.
    fn pairs<'a>(&'a self, new: &'a Schedule) -> impl Iterator<Item = (usize, [&'a TimedJob; 2])> {
        let mut old = vec![None; self.shop().job_count()];
        let others = self.schedule.jobs().iter().filter(|timed| timed.job() != self.job);
        others.enumerate().for_each(|(rank, timed)| old[timed.job()] = Some((rank, timed)));
        new.jobs()
            .iter()
            .filter_map(move |new| old[new.job()].map(|(rank, old)| (rank, [old, new])))
    }
}
