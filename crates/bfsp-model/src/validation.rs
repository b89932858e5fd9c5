use std::collections::HashSet;

use crate::job::Job;
use crate::limits::{MAX_JOBS, MAX_MACHINES, MAX_TOTAL};
use crate::line::{Line, LineError, LineFault, LinePart};
use crate::{JobId, Time};

/// Why a shop is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and fields mean")]
pub enum InstanceError {
    #[error("the shop has no machines")]
    NoMachines,
    #[error("the shop has no jobs")]
    NoJobs,
    #[error("the shop has {0} machines; the limit is {MAX_MACHINES}")]
    TooManyMachines(usize),
    #[error("the shop has {0} jobs; the limit is {MAX_JOBS}")]
    TooManyJobs(usize),
    #[error("two machines are named {0:?}")]
    RepeatedMachine(String),
    #[error("two jobs are named {0:?}")]
    RepeatedJob(String),
    #[error("job number {} has no name", .0 + 1)]
    UnnamedJob(JobId),
    #[error("job {job:?} has {times} processing times, but the shop has {machines} machines")]
    WrongTimeCount { job: String, times: usize, machines: usize },
    #[error("job {job:?} has a negative time on machine {machine:?}")]
    NegativeTime { job: String, machine: String },
    #[error(
        "job {job:?} skips the machine with the index {index}, but the shop has {machines} machines"
    )]
    UnknownSkippedMachine { job: String, index: usize, machines: usize },
    #[error("job {0:?} skips every machine, and must be able to use at least one")]
    NoUsableMachine(String),
    #[error("job {0:?} has a negative weight")]
    NegativeWeight(String),
    #[error("job {0:?} has a negative release date")]
    NegativeRelease(String),
    #[error("times and weights are so large that a total could pass 2^60; use a coarser unit")]
    TotalTooLarge,
    #[error(transparent)]
    Line(#[from] LineError),
}

pub(crate) fn check_jobs(machines: &[String], jobs: &[Job]) -> Result<(), InstanceError> {
    match (machines.len(), jobs.len()) {
        (0, _) => return Err(InstanceError::NoMachines),
        (_, 0) => return Err(InstanceError::NoJobs),
        (count, _) if count > MAX_MACHINES => return Err(InstanceError::TooManyMachines(count)),
        (_, count) if count > MAX_JOBS => return Err(InstanceError::TooManyJobs(count)),
        _ => {}
    }
    if let Some(name) = first_repeat(machines.iter()) {
        return Err(InstanceError::RepeatedMachine(name));
    }
    for (id, job) in jobs.iter().enumerate() {
        check_job(machines, id, job)?;
    }
    if let Some(name) = first_repeat(jobs.iter().map(|job| &job.name)) {
        return Err(InstanceError::RepeatedJob(name));
    }
    Ok(())
}

pub(crate) fn check_totals(jobs: &[Job], line: &Line) -> Result<(), InstanceError> {
    let fits = |horizon| worst_total(jobs, horizon) <= i128::from(MAX_TOTAL);
    let horizon = line_horizon(jobs, line);
    let last_closure = line.parts.downtime.iter().enumerate().max_by_key(|(_, row)| row.to);
    match last_closure {
        _ if fits(horizon) => Ok(()),
        Some((index, row)) if fits(horizon - i128::from(row.to)) => {
            Err(LineFault::NeverOpens.at(LinePart::Downtime, index).into())
        }
        _ => Err(InstanceError::TotalTooLarge),
    }
}

fn check_job(machines: &[String], id: JobId, job: &Job) -> Result<(), InstanceError> {
    let name = || job.name.clone();
    if job.name.is_empty() {
        Err(InstanceError::UnnamedJob(id))
    } else if job.times.len() != machines.len() {
        let (times, machines) = (job.times.len(), machines.len());
        Err(InstanceError::WrongTimeCount { job: name(), times, machines })
    } else if let Some(machine) = job.times.iter().position(|&time| time < 0) {
        Err(InstanceError::NegativeTime { job: name(), machine: machines[machine].clone() })
    } else if let Some(&index) = job.skipped.last().filter(|&&it| it >= machines.len()) {
        Err(InstanceError::UnknownSkippedMachine { job: name(), index, machines: machines.len() })
    } else if job.skipped.len() == machines.len() {
        Err(InstanceError::NoUsableMachine(name()))
    } else if job.weight < 0 {
        Err(InstanceError::NegativeWeight(name()))
    } else if job.release < 0 {
        Err(InstanceError::NegativeRelease(name()))
    } else {
        Ok(())
    }
}

fn first_repeat<'a>(mut names: impl Iterator<Item = &'a String>) -> Option<String> {
    let mut seen = HashSet::new();
    names.find(|&name| !seen.insert(name)).cloned()
}

/// A time that no departure exceeds in any sequence of these jobs on a line that never closes. Each
/// is given as its times, its longest changeovers, and the earliest moment at which it can have the
/// line to itself.
///
/// A departure is such a moment plus the work along a path through the grid of positions and
/// machines. No cell is on a path twice, so the last of the moments plus all work is enough.
pub fn horizon<'a>(jobs: impl Iterator<Item = (&'a [Time], i128, Time)>) -> i128 {
    let (work, latest) = jobs.fold((0, 0), |(work, latest), (times, changeovers, earliest)| {
        let times: i128 = times.iter().copied().map(i128::from).sum();
        (work + times + changeovers, earliest.max(latest))
    });
    work + i128::from(latest)
}

/// The [`horizon`] with the line's calendars.
pub(crate) fn line_horizon(jobs: &[Job], line: &Line) -> i128 {
    let changeovers = line.families.iter().map(|&family| line.changeovers.longest_into(family));
    let work = horizon(jobs.iter().zip(changeovers).map(|(job, most)| (&job.times[..], most, 0)));
    let work = work + line.state.started.iter().map(|job| i128::from(job.left)).sum::<i128>();
    let waits: i128 = line.stages.rules.iter().map(|rule| i128::from(rule.min_wait)).sum();
    let work = work + waits * jobs.len() as i128;
    let release = jobs.iter().map(|job| job.release).chain(line.parts.now).max().unwrap_or(0);
    // A path has at most `jobs + machines` operations, and for each job one changeover and one wait
    // for the next machine. Without shifts, nothing waits past the last closure.
    // With modes, waits or a choice of machines, each job in turn could have the line to itself. Once the calendars repeat, it
    // then needs a changeover, a wait of at most a period beyond the least, and an operation on each machine.
    let steps = match line.stages.is_plain && !line.stages.is_hybrid {
        true => 3 * jobs.len() + line.buffers.len() + 2,
        false => 3 * (jobs.len() + 1) * (line.buffers.len() + 1),
    };
    line.calendars.latest_end(release, work, steps)
}

/// No objective, and no sum of weights, exceeds this if no job ends after `horizon`.
fn worst_total(jobs: &[Job], horizon: i128) -> i128 {
    jobs.iter().fold(0, |total: i128, job| {
        let tardiness = horizon.max(1).saturating_sub(job.due.unwrap_or(0).min(0).into());
        total.saturating_add(tardiness.saturating_mul(job.weight.max(1).into()))
    })
}
