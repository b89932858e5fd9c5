//! The ways by which a job can pass the line however late it comes. So only the hours that repeat count.

use std::ops::Range;

use crate::instance::Instance;
use crate::limits::MAX_CALENDAR_WINDOWS;
use crate::line::{LineError, LineFault, LinePart, Mode, StageRule};
use crate::{JobId, Time};

/// A job counts as never passing once so many choices of machines have failed for one run of stages.
const MOST_TRIES: usize = 10_000;

/// Tells which machines, and which ways through the stages, the modes and greatest waits leave a job.
pub struct Passages<'a> {
    shop: &'a Instance,
    /// The moment from which all calendars repeat, and their period.
    settled: Time,
    period: Time,
    /// For each machine that closes and cannot pause, its longest opening.
    longest: Vec<Option<Time>>,
}

impl<'a> Passages<'a> {
    /// Those of a shop.
    pub fn new(shop: &'a Instance) -> Self {
        let (settled, period) = shop.line.calendars.repetition();
        let longest = |machine: usize| {
            let calendar = shop.calendar(machine);
            let is_limited =
                shop.stage_rules()[machine].mode == Mode::Whole && calendar.period() > 1;
            let windows = is_limited.then(|| calendar.windows(settled..settled + 2 * period))?;
            windows.map(|window| window.end - window.start).max()
        };
        Self { shop, settled, period, longest: (0..shop.machine_count()).map(longest).collect() }
    }

    /// Checks that every job can pass the stages that it has yet to enter. The line's horizon must be
    /// known to fit.
    pub(crate) fn check(shop: &'a Instance) -> Result<(), LineError> {
        let (calendars, stages) = (&shop.line.calendars, &shop.line.stages);
        if stages.is_plain || calendars.is_always_open() {
            return Ok(());
        }
        // A transition may walk through all of those windows.
        if calendars.most_windows(calendars.repetition().0) > MAX_CALENDAR_WINDOWS as u128 {
            return Err(LineFault::CalendarTooLong.in_part(LinePart::Downtime));
        }
        let (passages, count) = (Self::new(shop), shop.stages().len());
        let mut firsts = vec![0; shop.job_count()];
        for started in shop.started() {
            firsts[started.job] = stages.of_machine.get(started.machine).map_or(count, |it| it + 1);
        }
        shop.completed().iter().for_each(|&(job, _)| firsts[job] = count);
        for (job, first) in firsts.into_iter().enumerate() {
            let name = || shop.job_name(job).to_owned();
            let is_too_long = |&it: &usize| !shop.machines_of(it).any(|on| passages.fits(job, on));
            if let Some(index) = shop.stages_of(job, first).find(is_too_long) {
                let stage = &shop.stages()[index];
                let (stage, is_for_wait) = (stage.name.clone(), stage.mode != Mode::Whole);
                return Err(
                    stages.at(index, LineFault::FitsNoOpening { job: name(), stage, is_for_wait })
                );
            }
            if let Err(run) = passages.route(job, first) {
                let ends = run.map(|it| shop.stages()[it].name.clone());
                return Err(stages.at(run[0], LineFault::NeverPasses { job: name(), stages: ends }));
            }
        }
        Ok(())
    }

    /// Whether the job can use the machine, and fits one of its openings if it cannot pause there.
    pub fn fits(&self, job: JobId, machine: usize) -> bool {
        let time = self.shop.times(job)[machine];
        self.shop.can_use(job, machine) && self.longest[machine].is_none_or(|most| time <= most)
    }

    /// If a job that comes at `time` has not begun a run of stages by this moment, it never will.
    pub fn latest_start(&self, time: Time) -> Time {
        time.max(self.settled).saturating_add(self.period)
    }

    /// A machine for each stage that the job uses from `first` on, by which it passes.
    ///
    /// # Errors
    /// The first and the last stage of the run that it cannot pass.
    pub fn route(&self, job: JobId, first: usize) -> Result<Vec<usize>, [usize; 2]> {
        let (stages, mut route) = (Vec::from_iter(self.shop.stages_of(job, first)), Vec::new());
        // Only a greatest wait ties a start to the next, so each run of such stages stands alone.
        for run in stages.split_inclusive(|&it| self.shop.stages()[it].max_wait.is_none()) {
            let (begun, mut tries) = (route.len(), 0..MOST_TRIES);
            if !self.extend(job, run, (&mut route, begun), &mut tries) {
                return Err([run[0], run[run.len() - 1]]);
            }
        }
        Ok(route)
    }

    /// Chooses machines for the `rest` of a run, which begins at `route[begun]`.
    fn extend(
        &self,
        job: JobId,
        rest: &[usize],
        (route, begun): (&mut Vec<usize>, usize),
        tries: &mut Range<usize>,
    ) -> bool {
        let Some((&stage, rest)) = rest.split_first() else { return true };
        let machines = self.shop.machines_of(stage);
        // With no choice here, the check at a later stage covers this one.
        let is_checked_later = machines.len() == 1 && !rest.is_empty();
        machines.filter(|&machine| self.fits(job, machine)).any(|machine| {
            route.push(machine);
            let passes = (is_checked_later
                || tries.next().is_some() && self.passes(job, &route[begun..]))
                && self.extend(job, rest, (route, begun), tries);
            route.truncate(route.len() - usize::from(!passes));
            passes
        })
    }

    fn passes(&self, job: JobId, machines: &[usize]) -> bool {
        let (shop, limit) = (self.shop, self.latest_start(0));
        let step = |index: usize| {
            let machine = machines[index];
            (&shop.stage_rules()[machine], shop.calendar(machine), shop.times(job)[machine])
        };
        machines.len() == 1
            || StageRule::earliest_stays(step, &mut vec![(self.settled, 0); machines.len()], limit)
    }
}
