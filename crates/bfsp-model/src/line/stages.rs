//! The stages, checked and in the order of the line.

use std::collections::HashMap;
use std::ops::Range;

use super::calendars::Calendars;
use super::fault::{LineError, LineFault, LinePart};
use super::parts::LineParts;
use super::spans::merged;
use super::stage::{Mode, Stage};
use super::stage_rule::StageRule;
use super::state::LineState;
use crate::Time;
use crate::job::Job;
use crate::limits::{MAX_CALENDAR_WINDOWS, MAX_TOTAL};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stages {
    /// One of each for each machine.
    pub list: Vec<Stage>,
    pub rules: Vec<StageRule>,
    /// The index of each among those that were given.
    rows: Vec<Option<usize>>,
    /// Whether no stage says more than its name.
    pub is_plain: bool,
}

impl Stages {
    pub fn new(parts: &LineParts, machines: &[String]) -> Result<Self, LineError> {
        let indices: HashMap<&String, usize> = machines.iter().zip(0..).collect();
        let (mut list, last) =
            (Vec::from_iter(machines.iter().map(Stage::new)), machines.len() - 1);
        let mut rows = vec![None; machines.len()];
        for (row, stage) in parts.stages.iter().enumerate() {
            let (name, fault) =
                (stage.name.clone(), |it: LineFault| Err(it.at(LinePart::Stages, row)));
            let Some(&index) = indices.get(&name) else {
                return fault(LineFault::UnknownStage(name));
            };
            if let Some(other) = rows[index].replace(row) {
                return fault(LineFault::RepeatedStage { name, other });
            } else if stage.min_wait.min(stage.max_wait.unwrap_or(0)) < 0 {
                return fault(LineFault::NegativeTime);
            } else if index == last && stage.has_waits() {
                return fault(LineFault::WaitBehindLast(name));
            } else if stage.max_wait.is_some_and(|most| most < stage.min_wait) {
                return fault(LineFault::WaitsContradict(name));
            } else if parts.is_no_wait && stage.min_wait > 0 {
                return fault(LineFault::WaitOnNoWaitLine(name));
            }
            list[index] = stage.clone();
        }
        for stage in list[..last].iter_mut().filter(|_| parts.is_no_wait) {
            stage.max_wait = Some(0);
        }
        let rule = |stage: &Stage| {
            let closures = parts.downtime.iter().filter(|_| stage.mode == Mode::Unattended);
            let own = closures.filter(|row| row.machine.as_ref() == Some(&stage.name));
            StageRule {
                mode: stage.effective_mode(),
                min_wait: stage.min_wait,
                // No plan is longer than this, and sums of such times cannot overflow.
                max_wait: stage.max_wait.map(|most| most.min(MAX_TOTAL)),
                own_closures: merged(own.map(|row| row.from..row.to).collect()),
            }
        };
        let (rules, is_plain) = (list.iter().map(rule).collect(), list.iter().all(Stage::is_plain));
        Ok(Self { list, rules, rows, is_plain })
    }

    /// Checks that every job can pass the stages that it has yet to enter, however late it comes. So only
    /// the hours that repeat count. The line's horizon must be known to fit.
    pub fn check_passages(
        &self,
        calendars: &Calendars,
        state: &LineState,
        jobs: &[Job],
    ) -> Result<(), LineError> {
        if self.is_plain || calendars.is_always_open() {
            return Ok(());
        }
        let (machines, (settled, period)) = (self.list.len(), calendars.repetition());
        // A transition may walk through all of those windows.
        if calendars.most_windows(settled) > MAX_CALENDAR_WINDOWS as u128 {
            return Err(LineFault::CalendarTooLong.in_part(LinePart::Downtime));
        }
        let mut firsts = vec![0; jobs.len()];
        state.started.iter().for_each(|it| firsts[it.job] = machines.min(it.machine + 1));
        state.completed.iter().for_each(|&(job, _)| firsts[job] = machines);
        let longest = |machine: usize| {
            let (calendar, length) = (calendars.of(machine), |it: Range<Time>| it.end - it.start);
            let is_limited = self.rules[machine].mode == Mode::Whole && calendar.period() > 1;
            calendar.windows(settled..settled + 2 * period).map(length).max().filter(|_| is_limited)
        };
        let (longest, mut stays) = (Vec::from_iter((0..machines).map(longest)), Vec::new());
        for (job, mut first) in jobs.iter().zip(firsts) {
            let is_too_long = |&it: &usize| longest[it].is_some_and(|most| job.times[it] > most);
            if let Some(machine) = (first..machines).find(is_too_long) {
                let Stage { name, mode, .. } = &self.list[machine];
                let (job, stage, is_for_wait) =
                    (job.name.clone(), name.clone(), *mode != Mode::Whole);
                return Err(self.at(machine, LineFault::FitsNoOpening { job, stage, is_for_wait }));
            }
            // Only a greatest wait ties a start to the next, so each run of such stages stands alone.
            while first < machines {
                let tied = self.rules[first..].iter().take_while(|it| it.max_wait.is_some());
                let run = first..first + tied.count() + 1;
                stays.clear();
                stays.resize(run.len(), (settled, 0));
                let (rules, times) = (&self.rules[run.clone()], &job.times[run.clone()]);
                let open = |stage: usize| calendars.of(first + stage);
                if run.len() > 1
                    && !StageRule::earliest_stays(rules, open, times, &mut stays, settled + period)
                {
                    let stages = [first, run.end - 1].map(|it| self.list[it].name.clone());
                    return Err(
                        self.at(first, LineFault::NeverPasses { job: job.name.clone(), stages })
                    );
                }
                first = run.end;
            }
        }
        Ok(())
    }

    fn at(&self, machine: usize, fault: LineFault) -> LineError {
        LineError { part: LinePart::Stages, row: self.rows[machine], fault }
    }

    /// Calls `visit` with all that a schedule's value depends on; with nothing if they are plain.
    pub fn for_each_number(&self, visit: &mut impl FnMut(i64)) {
        for rule in self.rules.iter().filter(|_| !self.is_plain) {
            let StageRule { mode, min_wait, max_wait, own_closures } = rule;
            let counts =
                [*mode as i64, *min_wait, max_wait.unwrap_or(-1), own_closures.len() as i64];
            let bounds = own_closures.iter().flat_map(|closure| [closure.start, closure.end]);
            [i64::MIN + 1].into_iter().chain(counts).chain(bounds).for_each(&mut *visit);
        }
    }
}
