//! How a plan differs from the saved one that it replaces.

use std::collections::HashSet;

use bfsp_model::{Instance, JobId, Operation, Schedule, State, Time};
use serde::{Deserialize, Serialize};

use super::moves::moved;

/// A saved plan at the moment of replanning, in the ticks of the new shop.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct EarlierPlan {
    pub now: Time,
    /// First to last.
    pub jobs: Vec<EarlierJob>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct EarlierJob {
    pub name: String,
    /// None if the shop no longer has it.
    pub id: Option<JobId>,
    pub slot: Slot,
    /// Only on a hybrid line, and only until the new plan is made.
    #[serde(skip)]
    pub operations: Vec<Operation>,
}

/// Where a job stands in a plan.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Slot {
    /// The job's place in the sequence, from 0.
    pub position: usize,
    pub start: Time,
    pub finish: Time,
    pub tardiness: Time,
}

/// A job, with its slots in the saved plan and in the new one.
#[derive(Clone, Copy, Debug)]
pub struct Change<'a> {
    pub job: &'a str,
    pub before: Option<Slot>,
    pub after: Option<Slot>,
    /// For a job that moved, the last one that it passed among those that did not.
    pub passed: Option<Passed<'a>>,
}

/// Where a job stands now, towards one that was on its other side.
#[derive(Clone, Copy, Debug)]
pub enum Passed<'a> {
    AheadOf(&'a str),
    Behind(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChangeKind {
    /// The job changed its place among the jobs of both plans. Making room for another is no move.
    Moved,
    BecameLate,
    OnTimeAgain,
    /// The job finishes later than it did, on time or not.
    Delayed,
    Added,
    /// The job was removed from the shop before it was finished.
    Cancelled,
    /// The job was removed from the shop after it was finished.
    Completed,
}

impl EarlierPlan {
    /// The jobs that had entered the line, also those that the shop no longer has.
    pub fn started(&self) -> &[EarlierJob] {
        &self.jobs[..self.jobs.partition_point(|job| job.slot.start < self.now)]
    }

    /// For each job of the shop, its place among the jobs of both plans.
    pub fn ranks(&self, shop: &Instance) -> Vec<Option<usize>> {
        let mut ranks = vec![None; shop.job_count()];
        let kept = self.jobs.iter().filter_map(|job| job.id);
        kept.enumerate().for_each(|(rank, job)| ranks[job] = Some(rank));
        ranks
    }

    /// Every kind of change, with its jobs in the order of their plan.
    pub fn changes<'a>(
        &'a self,
        shop: &'a Instance,
        schedule: &Schedule,
    ) -> [(ChangeKind, Vec<Change<'a>>); 7] {
        let ranks = self.ranks(shop);
        let (kept, removed): (Vec<_>, Vec<_>) = self.jobs.iter().partition(|job| job.id.is_some());
        let (mut both, mut added) = (Vec::new(), Vec::new());
        for (position, timed) in schedule.jobs().iter().enumerate() {
            let (start, finish, tardiness) = (timed.start(), timed.finish(), timed.tardiness());
            let (job, rank) = (shop.job_name(timed.job()), ranks[timed.job()]);
            let (before, after) =
                (rank.map(|rank| kept[rank].slot), Slot { position, start, finish, tardiness });
            let list = if rank.is_some() { &mut both } else { &mut added };
            list.push(Change { job, before, after: Some(after), passed: None });
        }
        // Jobs overtake on a hybrid line, so the order of those on it says nothing of how they entered.
        let has_entered = |change: &Change<'_>| {
            change.before.is_some_and(|slot| slot.start < self.now)
                && change.after.is_some_and(|slot| slot.position < shop.started().len())
        };
        let movable =
            Vec::from_iter(both.iter().copied().filter(|it| !shop.is_hybrid() || !has_entered(it)));
        let those = |applies: fn(Slot, Slot) -> bool| {
            let applies =
                |it: &&Change<'_>| it.before.zip(it.after).is_some_and(|it| applies(it.0, it.1));
            both.iter().filter(applies).copied().collect()
        };
        let done: HashSet<&str> = (shop.state().iter())
            .filter_map(|it| if let State::Done { job, .. } = it { Some(&**job) } else { None })
            .collect();
        let is_done = |change: &Change<'_>| {
            done.contains(change.job) || change.before.is_some_and(|slot| slot.is_over(self.now))
        };
        let (completed, cancelled) = removed
            .iter()
            .map(|job| Change { job: &job.name, before: Some(job.slot), after: None, passed: None })
            .partition(is_done);
        [
            (ChangeKind::Moved, moves(&movable)),
            (ChangeKind::BecameLate, those(|old, new| old.tardiness == 0 && new.tardiness > 0)),
            (ChangeKind::OnTimeAgain, those(|old, new| old.tardiness > 0 && new.tardiness == 0)),
            (ChangeKind::Delayed, those(|old, new| new.finish > old.finish)),
            (ChangeKind::Added, added),
            (ChangeKind::Cancelled, cancelled),
            (ChangeKind::Completed, completed),
        ]
    }
}

/// Those that moved, of the jobs that are in both plans. They come in their new order.
fn moves<'a>(jobs: &[Change<'a>]) -> Vec<Change<'a>> {
    let old_position = |job: &Change<'_>| job.before.map(|slot| slot.position);
    let mut old_positions: Vec<_> = jobs.iter().map(old_position).collect();
    old_positions.sort_unstable();
    let rank = |job| old_positions.partition_point(|&it| it < old_position(job));
    let is_moved = moved(&Vec::from_iter(jobs.iter().map(rank)));
    let (mut staying, mut moves) = (Vec::new(), Vec::new());
    for (job, is_moved) in jobs.iter().zip(is_moved) {
        if is_moved { moves.push((job, staying.len())) } else { staying.push(job) }
    }
    // A job that lay between the same two staying jobs as before would have stayed, too.
    let with_passed = |(job, ahead): (&Change<'a>, usize)| {
        let overtaken = staying.get(ahead).filter(|it| old_position(it) < old_position(job));
        let passed = match overtaken {
            Some(other) => Some(Passed::AheadOf(other.job)),
            None => staying[..ahead].last().map(|other| Passed::Behind(other.job)),
        };
        Change { passed, ..*job }
    };
    moves.into_iter().map(with_passed).collect()
}

impl Slot {
    /// Whether the job has been through the line by `now`.
    pub fn is_over(self, now: Time) -> bool {
        self.start < now && self.finish <= now
    }
}
