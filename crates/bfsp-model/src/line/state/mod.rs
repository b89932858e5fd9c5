//! The state of the line at the moment at which a plan begins, checked and with its names resolved.

mod hybrid;

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::facts::State;
use super::fault::{LineError, LineFault, LinePart};
use super::parts::{Buffer, LineParts};
use super::stages::Stages;
use crate::job::Job;
use crate::operation::Operation;
use crate::{JobId, Time};

/// No moment of the past is before this, so that all jobs' completions add up within `i64`.
const EARLIEST: Time = -(1 << 43);

/// A job of the sequence that had entered the line by `now`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Started {
    /// The job.
    pub job: JobId,
    /// The last machine that it entered; the number of machines once it has left the line.
    pub machine: usize,
    /// The working time that it still needs there.
    pub left: Time,
    /// Its operations so far, if they are known.
    pub past: Vec<Operation>,
    /// Whether `past` is its true one. Otherwise that is empty, or tells only when it was finished on its machine.
    pub is_past_known: bool,
    /// On a hybrid line, whether it is finished there and has made way for another job.
    pub has_left: bool,
    /// Its index among the [`State`]s.
    pub(super) row: usize,
}

impl Started {
    /// When it was finished on its machine, if that is over by `now`. It counts as `now` unless it is known.
    pub fn finish(&self, now: Time) -> Option<Time> {
        (self.left == 0).then(|| self.past.last().map_or(now, |stay| stay.end.min(now)))
    }
}

/// What a machine was last set for, which decides its first changeover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Setting {
    /// It has not worked yet.
    None,
    /// The job of this row of the state was the last to enter it.
    LastJob(usize),
    /// This row is its own [`State::SetFor`].
    Own(usize),
}

impl Setting {
    pub fn row(self) -> Option<usize> {
        if let Self::LastJob(row) | Self::Own(row) = self { Some(row) } else { None }
    }
}

/// The state with its names resolved.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LineState {
    /// The first jobs of every sequence: furthest along first, unless a hybrid line has them from a plan.
    pub started: Vec<Started>,
    /// The shop's done jobs that are not in the sequence, with their completion times.
    pub completed: Vec<(JobId, Option<Time>)>,
    /// One for each machine; none without a state.
    pub settings: Vec<Setting>,
    /// The machines of a hybrid line of which the state does not tell which job entered them last.
    pub guessed: Vec<usize>,
}

impl LineState {
    pub fn new(
        parts: &LineParts,
        machines: &[String],
        stages: &Stages,
        buffers: &[Buffer],
        jobs: &[Job],
    ) -> Result<Self, LineError> {
        let now = match parts.now {
            None if parts.state.is_empty() => return Ok(Self::default()),
            None => return Err(LineFault::NoPresent.in_part(LinePart::State)),
            Some(..0) => return Err(LineFault::PresentBeforeStart.in_part(LinePart::State)),
            Some(now) => now,
        };
        let mut state = Self { settings: vec![Setting::None; machines.len()], ..Self::default() };
        let ids: HashMap<&String, JobId> = jobs.iter().map(|job| &job.name).zip(0..).collect();
        let (mut rows, mut last_done) = (HashMap::new(), Setting::None);
        for (row, fact) in parts.state.iter().enumerate() {
            if let State::Done { job, .. } | State::OnLine { job, .. } = fact
                && let Some(other) = rows.insert(job, row)
            {
                return Err(
                    LineFault::TwoStates { name: job.clone(), other }.at(LinePart::State, row)
                );
            }
            state
                .add(fact, row, now, (machines, stages), &ids)
                .map_err(|it| it.at(LinePart::State, row))?;
            if matches!(fact, State::Done { .. }) {
                last_done = Setting::LastJob(row);
            }
        }
        if state.completed.len() == jobs.len() {
            return Err(LineFault::AllDone.in_part(LinePart::State));
        }
        if stages.is_hybrid {
            state.fill_stages(parts, (machines, stages), buffers, jobs)?;
            state.guess_settings(parts, stages, jobs, &ids);
            return Ok(state);
        }
        state.started.sort_by_key(|job| Reverse(job.machine));
        let on_line =
            &state.started[state.started.partition_point(|it| it.machine == machines.len())..];
        for at_machine in on_line.chunk_by(|a, b| a.machine == b.machine) {
            let machine = at_machine[0].machine;
            let places = buffers.get(machine).map_or(Some(0), |buffer| buffer.places());
            check_queue(at_machine, places, &machines[machine], jobs)?;
            check_setting(at_machine, state.settings[machine], &parts.state, jobs)?;
        }
        for (machine, setting) in state.settings.iter_mut().enumerate() {
            if *setting == Setting::None {
                let entered = &on_line[..on_line.partition_point(|it| it.machine >= machine)];
                *setting = entered.last().map_or(last_done, |job| Setting::LastJob(job.row));
            }
        }
        Ok(state)
    }

    fn add(
        &mut self,
        fact: &State,
        row: usize,
        now: Time,
        (machines, stages): (&[String], &Stages),
        ids: &HashMap<&String, JobId>,
    ) -> Result<(), LineFault> {
        let index = |name: &String| {
            let index = machines.iter().position(|machine| machine == name);
            index.ok_or_else(|| LineFault::UnknownMachine(name.clone()))
        };
        match fact {
            State::OnLine { left: ..0, .. } | State::SetFor { left: ..0, .. } => {
                return Err(LineFault::NegativeTime);
            }
            State::Done { finish: Some(finish), .. }
            | State::OnLine { finish: Some(finish), .. }
                if *finish > now =>
            {
                return Err(LineFault::EndsAfterNow);
            }
            State::Done { finish: Some(..EARLIEST), .. }
            | State::OnLine { finish: Some(..EARLIEST), .. } => return Err(LineFault::TooLongAgo),
            State::Done { job, finish, past, .. } => match (ids.get(job), past.last()) {
                (None, _) => {}
                (Some(&job), None) => self.completed.push((job, *finish)),
                (Some(_), Some(last)) if last.departure > now => {
                    return Err(LineFault::EndsAfterNow);
                }
                (Some(&job), Some(_)) => {
                    let (machine, past) = (machines.len(), checked(past, None, stages)?);
                    self.started.push(Started {
                        job,
                        machine,
                        left: 0,
                        past,
                        is_past_known: true,
                        has_left: false,
                        row,
                    });
                }
            },
            State::OnLine { job, machine, left, finish, past } => {
                let job = *ids.get(job).ok_or_else(|| LineFault::UnknownJob(job.clone()))?;
                let machine = index(machine)?;
                let mut past = checked(past, Some(machine), stages)?;
                let is_past_known = !past.is_empty();
                // Its earlier moments are not known, and show as its finish.
                if let Some(finish) = finish.filter(|_| past.is_empty()) {
                    let stay = Operation::new(None, finish, finish, finish);
                    past.extend((0..machine).filter(|_| !stages.is_hybrid).map(|it| stay.on(it)));
                    past.push(Operation { departure: now, ..stay.on(machine) });
                }
                self.started.push(Started {
                    job,
                    machine,
                    left: *left,
                    past,
                    is_past_known,
                    has_left: false,
                    row,
                });
            }
            State::SetFor { machine: name, .. } => {
                let before = std::mem::replace(&mut self.settings[index(name)?], Setting::Own(row));
                if let Setting::Own(other) = before {
                    return Err(LineFault::TwoStates { name: name.clone(), other });
                }
            }
        }
        Ok(())
    }

    /// The names of the jobs that are done, whether or not the shop holds them.
    pub fn done_names(parts: &LineParts) -> HashSet<&str> {
        let names = parts.state.iter().filter_map(|fact| match fact {
            State::Done { job, .. } => Some(job.as_str()),
            _ => None,
        });
        names.collect()
    }
}

/// A job's past is nothing, or one stay after the other up to its `last` machine, or else to the end. On a hybrid
/// line the stays name their machines, and those that are not known are missing.
fn checked(
    past: &[Operation],
    last: Option<usize>,
    stages: &Stages,
) -> Result<Vec<Operation>, LineFault> {
    let route: Option<Vec<_>> = past.iter().map(|it| stages.of_machine.get(it.machine)).collect();
    let is_a_route = match stages.is_hybrid {
        true => {
            route.is_some_and(|it| it.is_sorted_by(|one, next| one < next))
                && last.is_none_or(|it| past.last().map(|it| it.machine) == Some(it))
        }
        false => past.len() == last.map_or(stages.list.len(), |it| it + 1),
    };
    let moments = past.iter().flat_map(|stay| [stay.start, stay.end, stay.departure]);
    let has_changeover_first = |stay: &Operation| {
        stay.changeover.is_none_or(|(start, end)| [EARLIEST, start, end, stay.start].is_sorted())
    };
    let is_sound = is_a_route
        && [EARLIEST].into_iter().chain(moments).is_sorted()
        && past.iter().all(has_changeover_first);
    let named = past
        .iter()
        .zip(0..)
        .map(|(&stay, index)| if stages.is_hybrid { stay } else { stay.on(index) });
    if is_sound || past.is_empty() { Ok(named.collect()) } else { Err(LineFault::ImpossiblePast) }
}

/// Of the jobs at one machine only the last can be running, and the others must fit its buffer.
fn check_queue(
    queue: &[Started],
    places: Option<usize>,
    machine: &str,
    jobs: &[Job],
) -> Result<(), LineError> {
    let (name, machine) = (|it: &Started| jobs[it.job].name.clone(), machine.to_owned());
    if let Some([ahead, job]) = queue.windows(2).find(|pair| pair[0].left > 0) {
        let (names, other) = ([name(ahead), name(job)], ahead.row);
        let fault = match job.left {
            0 => LineFault::FinishedBehindRunning { jobs: names, machine, other },
            _ => LineFault::TwoRunning { jobs: names, machine, other },
        };
        return Err(fault.at(LinePart::State, job.row));
    }
    match places.filter(|&places| queue.len() - 1 > places) {
        Some(places) => {
            let (jobs, other) = (queue.iter().map(name).collect(), queue[0].row);
            let fault = LineFault::Overfull { jobs, machine, places, other };
            Err(fault.at(LinePart::State, queue[places + 1].row))
        }
        None => Ok(()),
    }
}

/// A machine that is running a job is set for that one.
fn check_setting(
    queue: &[Started],
    setting: Setting,
    rows: &[State],
    jobs: &[Job],
) -> Result<(), LineError> {
    let (last, job) = (&queue[queue.len() - 1], &jobs[queue[queue.len() - 1].job]);
    if let Setting::Own(row) = setting
        && let State::SetFor { machine, to, left } = &rows[row]
        && last.left > 0
        && (*left > 0 || *to != job.name && Some(to) != job.family.as_ref())
    {
        let (job, machine, other) = (job.name.clone(), machine.clone(), last.row);
        return Err(
            LineFault::ChangingOverWhileRunning { job, machine, other }.at(LinePart::State, row)
        );
    }
    Ok(())
}
