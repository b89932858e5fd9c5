//! Brings a saved plan into a shop's ticks, clock and names, or says why it is of another shop.

use std::collections::{HashMap, HashSet};

use bfsp_model::files::{DateTime, Document, TimeUnit, Units};
use bfsp_model::internal::{NameIndex, composed};
use bfsp_model::{Instance, Operation, State, Time};

use super::course::{Beginning, Course, PlannedJob, Position};
use super::saved_plan::{SavedJob, SavedOperation, SavedPlan, SavedState};
use super::saved_time::{SavedTime, gcd};
use crate::error::Cause;
use crate::list;
use crate::names::shortened;

const TOO_FINE: &str = "its times are too large, or have too many decimals, beside the shop's";

impl SavedPlan {
    /// The shop in ticks that hold every saved time, if the plan is for its line.
    pub fn refined(&self, document: &Document) -> Result<Document, Cause> {
        if self.unit.is_some() != document.units().unit().is_some() {
            Err(other_unit(self.unit, document))?;
        }
        self.check_machines(document.instance().machine_names())?;
        let factor = self.finer_by(document.units()).ok_or(TOO_FINE)?;
        let document = document.clone().in_finer_ticks(factor).or(Err(TOO_FINE))?;
        Ok(self.own_start(document)?.0)
    }

    /// The plan in the terms of a shop whose ticks are at least as fine as [`SavedPlan::refined`] gave.
    pub fn course(&self, document: &Document) -> Result<Course, Cause> {
        let (shop, origin) = (document.instance(), self.own_start(document.clone())?.1);
        let (ticks, per) = self.ticks_per_unit(document.units());
        let fit = Fit {
            shop,
            ids: NameIndex::new(shop.job_ids().map(|job| (job, shop.job_name(job)))),
            ticks_per_unit: (ticks / per).try_into().or(Err(TOO_FINE))?,
            origin,
        };
        let mut jobs = self.jobs.iter().map(|job| fit.job(job)).collect::<Result<Vec<_>, _>>()?;
        let beginning =
            self.state.as_ref().map(|(now, state)| fit.beginning(*now, state, &mut jobs));
        let beginning = beginning.transpose()?;
        check_order(
            &jobs,
            shop,
            self.jobs.iter().flat_map(|job| &job.operations).any(|it| it.machine.is_some()),
        )?;
        if self.job_names().all(|name| fit.ids.find(name).is_none()) {
            let theirs = listed(jobs.iter().map(|job| &job.name));
            let ours = listed(shop.job_ids().map(|job| shop.job_name(job)));
            Err(format!(
                "it has no job in common with the shop: it has {theirs}, and the shop has {ours}"
            ))?;
        }
        // The reader may have chosen another unit for the same durations. If none is the same, the unit
        // of the same numbers has been changed instead.
        if self.unit != document.units().unit() && !jobs.iter().any(|it| takes_as_long(it, shop)) {
            Err(other_unit(self.unit, document))?;
        }
        Ok(Course { jobs, beginning })
    }

    /// The saved times mean nothing on other machines.
    fn check_machines(&self, ours: &[String]) -> Result<(), Cause> {
        let theirs = &self.machines;
        let same =
            theirs.iter().zip(ours).take_while(|it| composed(it.0) == composed(it.1)).count();
        if same < theirs.len().max(ours.len()) {
            // On a long line the first difference would otherwise be cut off.
            let at =
                |names: &[String]| names.get(same).map_or("missing".into(), |it| format!("{it:?}"));
            let (number, theirs, ours) = (same + 1, at(theirs), at(ours));
            Err(format!(
                "it is a plan for other machines: machine {number} is {theirs} there, and {ours} in the shop"
            ))?;
        }
        Ok(())
    }

    /// The plan's start on the shop's clock, with the shop in ticks that hold it, and that hold the
    /// changeovers of the families that have left the shop.
    fn own_start(&self, document: Document) -> Result<(Document, Time), Cause> {
        match [self.start, document.units().start()] {
            [None, None] => Ok(document.with_moment("0", None)?),
            [Some(theirs), Some(_)] => Ok(document.with_moment(&theirs.to_string(), None)?),
            starts => {
                let text = |start: Option<DateTime>| start.map(|start| start.to_string());
                let [theirs, ours] = starts.map(|it| text(it).unwrap_or("no date".to_owned()));
                Err(format!("it starts from {theirs}, and the shop from {ours}; both need a date"))?
            }
        }
    }

    /// The factor on the ticks in a unit that makes each saved time a whole number of them.
    fn finer_by(&self, units: &Units) -> Option<Time> {
        let (ticks, per) = self.ticks_per_unit(units);
        let [first, whole] = [ticks, per].map(|it| Time::try_from(it / gcd(ticks, per)).ok());
        let last = self.times().try_fold(first?, |per_unit, time| {
            per_unit.checked_mul(time.finer_by(per_unit, self.unit)?)
        })?;
        whole?.checked_mul(last / first?)
    }

    /// How many of the shop's ticks make one saved unit, as a numerator and a denominator.
    fn ticks_per_unit(&self, units: &Units) -> (i128, i128) {
        let [theirs, ours] =
            [self.unit, units.unit()].map(|it| it.map_or(1, TimeUnit::milliseconds));
        (i128::from(units.ticks_per_unit()) * i128::from(theirs), ours.into())
    }
}

struct Fit<'a> {
    shop: &'a Instance,
    ids: NameIndex<'a>,
    /// The shop's ticks in one of the plan's units.
    ticks_per_unit: Time,
    /// The plan's time 0 on the shop's clock.
    origin: Time,
}

impl Fit<'_> {
    /// Calendars compute with times up to 2^61.
    fn duration(&self, time: SavedTime) -> Result<Time, Cause> {
        let ticks = time.ticks(self.ticks_per_unit);
        Ok(ticks.filter(|ticks| ticks.unsigned_abs() <= 1 << 60).ok_or(TOO_FINE)?)
    }

    fn moment(&self, time: SavedTime) -> Result<Time, Cause> {
        Ok(self.duration(time)?.checked_add(self.origin).ok_or(TOO_FINE)?)
    }

    /// A job's name as the shop spells it.
    fn name(&self, name: &str) -> String {
        self.ids.find(name).map_or(name, |job| self.shop.job_name(job)).to_owned()
    }

    fn machine(&self, name: &str) -> Result<usize, Cause> {
        let index = self.shop.machine_names().iter().position(|it| composed(it) == composed(name));
        Ok(index.ok_or_else(|| format!("it is damaged: it names no machine by {name:?}"))?)
    }

    fn job(&self, job: &SavedJob) -> Result<PlannedJob, Cause> {
        let stay = |(index, stay): (usize, &SavedOperation)| {
            let changeover = match stay.changeover_start.zip(stay.changeover_end) {
                Some((start, end)) => Some((self.moment(start)?, self.moment(end)?)),
                None => None,
            };
            let [start, end, leave] = [stay.start, stay.end, stay.leave].map(|it| self.moment(it));
            let machine = stay.machine.as_ref().map_or(Ok(index), |name| self.machine(name))?;
            let mut operation = Operation::new(changeover, start?, end?, leave?).on(machine);
            operation.turn = if self.shop.is_hybrid() { stay.turn.saturating_sub(1) } else { 0 };
            Ok::<_, Cause>(operation)
        };
        Ok(PlannedJob {
            name: self.name(&job.job),
            id: self.ids.find(&job.job),
            family: job.family.clone(),
            tardiness: self.duration(job.tardiness)?,
            operations: job.operations.iter().enumerate().map(stay).collect::<Result<_, _>>()?,
            at_beginning: None,
        })
    }

    /// Also tells `jobs` where they were.
    fn beginning(
        &self,
        now: SavedTime,
        state: &SavedState,
        jobs: &mut [PlannedJob],
    ) -> Result<Beginning, Cause> {
        let (mut positions, mut done) = (HashMap::new(), Vec::new());
        for job in &state.done {
            let (name, finish) = (self.name(&job.job), job.finish.map(|it| self.moment(it)));
            done.push(match (&job.family, finish.transpose()?) {
                (Some(family), finish) => State::done_as(&name, family, finish),
                (None, finish) => State::done(&name, finish),
            });
            positions.insert(name, Position::Done);
        }
        for job in &state.on_line {
            let machine = self.machine(&job.machine)?;
            let reported_left = Some(self.duration(job.left)?).filter(|_| !job.as_planned);
            positions.insert(self.name(&job.job), Position::On { machine, reported_left });
        }
        jobs.iter_mut().for_each(|job| job.at_beginning = positions.get(&job.name).copied());
        let most = if self.shop.is_hybrid() { 1 } else { usize::MAX };
        if !jobs.iter().rev().map(|job| job.entered_at_beginning().min(most)).is_sorted() {
            Err("it is damaged: its \"state\" and its \"sequence\" differ in their order")?;
        }
        let mut settings = vec![None; self.shop.machine_count()];
        for setting in &state.set_for {
            let left = self.duration(setting.left)?;
            settings[self.machine(&setting.machine)?] = Some((self.name(&setting.to), left));
        }
        Ok(Beginning { now: self.moment(now)?, done, settings })
    }
}

/// Each job stands once, and goes from stage to stage. Only on a hybrid line may it skip one, or overtake another job.
fn check_order(jobs: &[PlannedJob], shop: &Instance, was_hybrid: bool) -> Result<(), Cause> {
    let mut seen = HashSet::new();
    for (position, job @ PlannedJob { name, operations, .. }) in jobs.iter().enumerate() {
        if !seen.insert(name) {
            Err(format!("it is damaged: it has job {name:?} twice"))?;
        }
        let ahead = jobs[..position].last().into_iter().flat_map(|job| &job.operations);
        // Progress may tell only when a job was finished, and that moment then stands for all its earlier ones.
        let past = if was_hybrid { 0 } else { job.entered_at_beginning() };
        let overtakes =
            ahead.zip(operations).skip(past).any(|(ahead, own)| own.start < ahead.departure);
        let keeps_order =
            shop.is_hybrid() || !overtakes && operations.len() == shop.machine_count();
        if was_hybrid && !keeps_order {
            Err(format!(
                "job {name:?} skips a stage or overtakes in it, and no job of the shop can any more; give the progress, or keep one such job among the orders"
            ))?;
        }
        if !keeps_order
            || !operations
                .iter()
                .map(|it| shop.stage_of(it.machine))
                .is_sorted_by(|one, next| one < next)
            || !operations.iter().flat_map(|it| [it.start, it.end, it.departure]).is_sorted()
        {
            let cause = "starts after its end, or before the job ahead of it has left";
            Err(format!("it is damaged: schedule[{position}]: job {name:?} {cause}"))?;
        }
    }
    Ok(())
}

/// Whether the job takes some time, and on each machine as long as the shop says.
fn takes_as_long(job: &PlannedJob, shop: &Instance) -> bool {
    let Some(times) = job.id.map(|job| shop.times(job)) else { return false };
    let mut stays = job.operations.iter();
    stays.clone().any(|it| times[it.machine] > 0)
        && stays.all(|it| shop.worked(it.machine, it.start..it.end) == times[it.machine])
}

fn other_unit(saved: Option<TimeUnit>, document: &Document) -> String {
    let [theirs, ours] =
        [saved, document.units().unit()].map(|it| it.map_or("no unit", TimeUnit::name));
    format!("its times are in {theirs}, and the shop's in {ours}; keep the plan's unit")
}

fn listed(names: impl Iterator<Item = impl AsRef<str>>) -> String {
    let list = list::join(names.take(30));
    if list.is_empty() { "none".to_owned() } else { shortened(&list, 40).into_owned() }
}
