//! What replanning needs of a saved plan, in that plan's own terms, and how its JSON is read.

use std::collections::HashSet;

use bfsp_model::Objective;
use bfsp_model::files::{DateTime, TimeUnit};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use super::saved_time::SavedTime;
use crate::error::Cause;
use crate::schedule_json::SavedSchedule;
use crate::settings::Then;

pub struct SavedPlan {
    pub machines: Vec<String>,
    pub unit: Option<TimeUnit>,
    /// The date from which its times count.
    pub start: Option<DateTime>,
    /// First to last.
    pub jobs: Vec<SavedJob>,
    /// The moment at which it began, and the state of the line then.
    pub state: Option<(SavedTime, SavedState)>,
    /// The jobs of the plans before it that its shop no longer held, the oldest first.
    pub former_jobs: Vec<String>,
    pub objectives: Option<(Objective, Option<Then>)>,
}

#[derive(Deserialize)]
pub struct SavedJob {
    pub job: String,
    start: SavedTime,
    finish: SavedTime,
    pub tardiness: SavedTime,
    pub family: Option<String>,
    pub operations: Vec<SavedOperation>,
}

#[derive(Deserialize)]
pub struct SavedOperation {
    /// From version 5 on.
    pub machine: Option<String>,
    #[serde(default)]
    pub turn: usize,
    pub start: SavedTime,
    pub end: SavedTime,
    pub leave: SavedTime,
    pub changeover_start: Option<SavedTime>,
    pub changeover_end: Option<SavedTime>,
}

#[derive(Deserialize)]
pub struct SavedState {
    pub done: Vec<SavedDone>,
    pub on_line: Vec<SavedOnLine>,
    pub set_for: Vec<SavedSetting>,
}

#[derive(Deserialize)]
pub struct SavedDone {
    pub job: String,
    pub family: Option<String>,
    pub finish: Option<SavedTime>,
}

#[derive(Deserialize)]
pub struct SavedOnLine {
    pub job: String,
    pub machine: String,
    pub left: SavedTime,
    pub as_planned: bool,
}

#[derive(Deserialize)]
pub struct SavedSetting {
    pub machine: String,
    pub to: String,
    pub left: SavedTime,
}

#[derive(Default, Deserialize)]
struct SavedChanges {
    former_jobs: Vec<String>,
}

#[derive(Deserialize)]
struct SavedMachine {
    name: String,
}

impl SavedPlan {
    pub fn from_json(text: &str) -> Result<Self, Cause> {
        let saved = parse(text)?;
        let machines: Vec<SavedMachine> = saved.get("machines")?;
        let start = saved.get::<Option<String>>("start_date")?.map(|date| date.parse::<DateTime>());
        // Only a damaged plan is read a second time, job by job, to find the place.
        let jobs = saved.get::<Vec<SavedJob>>("schedule").ok();
        let jobs =
            match jobs.filter(|jobs| jobs.iter().all(|job| job.check(machines.len()).is_ok())) {
                Some(jobs) => jobs,
                None => {
                    let entries = saved.get::<Vec<&RawValue>>("schedule")?.into_iter().enumerate();
                    let jobs = entries.map(|(index, entry)| {
                        SavedJob::from_json(entry, machines.len())
                            .map_err(|cause| format!("it is damaged: schedule[{index}]: {cause}"))
                    });
                    jobs.collect::<Result<_, _>>()?
                }
            };
        if !saved.get::<Vec<String>>("sequence")?.iter().eq(jobs.iter().map(|job| &job.job)) {
            Err("it is damaged: its \"sequence\" and its \"schedule\" differ in their jobs")?;
        }
        let state = || Ok::<_, String>((saved.get("now")?, saved.get("state")?));
        Ok(Self {
            machines: machines.into_iter().map(|machine| machine.name).collect(),
            unit: saved.get("unit")?,
            start: start.transpose().map_err(|why| format!("the key \"start_date\": {why}"))?,
            jobs,
            state: saved.has("state").then(state).transpose()?,
            former_jobs: former_jobs(&saved),
            objectives: saved.objectives().ok(),
        })
    }

    /// The [known jobs](SavedPlan::known_jobs) of a plan, without reading their times.
    pub fn known_jobs_in(text: &str) -> Result<Vec<String>, Cause> {
        let saved = parse(text)?;
        let state = saved.has("state").then(|| saved.get::<SavedState>("state")).transpose()?;
        let done = state.into_iter().flat_map(|state| state.done).map(|done| done.job);
        let names = former_jobs(&saved).into_iter().chain(done);
        let mut seen = HashSet::new();
        Ok(names
            .chain(saved.get::<Vec<String>>("sequence")?)
            .filter(|it| seen.insert(it.clone()))
            .collect())
    }

    /// The jobs that were done when it began, and those of its sequence.
    pub fn job_names(&self) -> impl Iterator<Item = &str> {
        let done = self.state.iter().flat_map(|(_, state)| &state.done).map(|done| &done.job);
        done.chain(self.jobs.iter().map(|job| &job.job)).map(String::as_str)
    }

    /// Every job that it remembers, once, and the oldest first.
    pub fn known_jobs(&self) -> impl Iterator<Item = &str> {
        let mut seen = HashSet::new();
        let names = self.former_jobs.iter().map(String::as_str).chain(self.job_names());
        names.filter(move |&name| seen.insert(name))
    }

    /// Every time that replanning uses.
    pub fn times(&self) -> impl Iterator<Item = SavedTime> {
        let of_jobs = self.jobs.iter().flat_map(|job| {
            let stays = job.operations.iter().flat_map(|it| {
                let changeover = it.changeover_start.into_iter().chain(it.changeover_end);
                changeover.chain([it.start, it.end, it.leave])
            });
            stays.chain([job.tardiness])
        });
        let of_state = self.state.iter().flat_map(|(now, state)| {
            let done = state.done.iter().filter_map(|done| done.finish);
            let on_line = state.on_line.iter().map(|job| job.left);
            done.chain(on_line).chain(state.set_for.iter().map(|it| it.left)).chain([*now])
        });
        of_jobs.chain(of_state)
    }
}

fn parse(text: &str) -> Result<SavedSchedule<'_>, Cause> {
    if text.trim().is_empty() {
        Err("the file is empty, where a schedule in JSON should be")?;
    }
    SavedSchedule::parse(text)
}

/// An error has no line and column, which would count from the start of the entry.
pub fn entry_of<T: DeserializeOwned>(entry: &RawValue) -> Result<T, String> {
    serde_json::from_str(entry.get()).map_err(|error| {
        let cause = error.to_string();
        cause.rsplit_once(" at line ").map_or(&*cause, |(cause, _)| cause).to_owned()
    })
}

fn former_jobs(saved: &SavedSchedule<'_>) -> Vec<String> {
    saved.get::<SavedChanges>("replan").unwrap_or_default().former_jobs
}

impl SavedJob {
    fn from_json(entry: &RawValue, machines: usize) -> Result<Self, String> {
        let job: Self = entry_of(entry)?;
        job.check(machines).map(|()| job)
    }

    fn check(&self, machines: usize) -> Result<(), String> {
        let (stays, count) = (&self.operations, self.operations.len());
        if count == 0 || count != machines && stays.iter().any(|stay| stay.machine.is_none()) {
            Err(format!("the operations number {count}, and the machines {machines}"))
        } else if (self.start, self.finish) != (stays[0].start, stays[count - 1].leave) {
            Err(format!("job {:?} starts or finishes apart from its operations", self.job))
        } else {
            Ok(())
        }
    }
}
