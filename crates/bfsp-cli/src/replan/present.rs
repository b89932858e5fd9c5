//! Reads the state of the line off a saved plan, which is taken to have been followed until now.
//!
//! What a job has left behind keeps its saved times. What is under way takes the shop's time, less
//! the open time since its saved start, so a breakdown or a corrected time delays it.

use std::collections::{HashMap, HashSet};

use bfsp_model::files::Document;
use bfsp_model::{Instance, InstanceError, Operation, Stage, State, Time};

use super::course::{Course, PlannedJob, Position};

/// Where a saved plan's jobs are at `now`, which is not before the plan's beginning.
pub struct Present<'a> {
    document: &'a Document,
    pub shop: &'a Instance,
    pub course: &'a Course,
    pub now: Time,
    /// For each job that has started, the number of machines that it has entered.
    entered: Vec<usize>,
}

/// The job or family that a machine is set for, and the time until it is.
type Setting = Option<(String, Time)>;

impl<'a> Present<'a> {
    pub fn new(document: &'a Document, course: &'a Course, now: Time) -> Self {
        let entered = course.jobs.iter().map(|job| {
            job.operations.partition_point(|stay| stay.start < now).max(job.entered_at_beginning())
        });
        let entered = entered.take_while(|&machines| machines > 0).collect();
        let mut present = Self { document, shop: document.instance(), course, now, entered };
        while present.is_last_only_waiting() {
            present.entered.pop();
        }
        present
    }

    /// The jobs that have started, each with the number of machines that it has entered.
    pub fn started(&self) -> impl DoubleEndedIterator<Item = (&'a PlannedJob, usize)> {
        self.course.jobs.iter().zip(self.entered.iter().copied())
    }

    /// Whether the last job to enter has only passed machines on which it takes no time, and loses
    /// nothing by passing them again. Then it has not started, and another may overtake it.
    fn is_last_only_waiting(&self) -> bool {
        let Some((job, entered)) = self.started().next_back().filter(|_| !self.shop.is_hybrid())
        else {
            return false;
        };
        let (shop, now, stays) = (self.shop, self.now, &job.operations[..entered]);
        let is_idle = stays.iter().all(|stay| stay.start == stay.end)
            && !shop.stages()[..entered].iter().any(Stage::has_waits)
            && job.id.is_none_or(|id| shop.times(id)[..entered].iter().all(|&time| time == 0));
        let behind = self.course.jobs.get(self.entered.len()).map(|it| &it.operations[..entered]);
        let is_changed_over =
            behind.into_iter().flatten().any(|stay| self.changeover_under_way(stay).is_some());
        // It passes them all at once when they open, if that is before it is to move on.
        let opens = shop.calendar(0).open(now);
        let mut moves = job.operations.iter().flat_map(|stay| [stay.start, stay.departure]);
        let can_catch_up = (0..entered).all(|machine| shop.calendar(machine).open(now) == opens)
            && !moves.any(|moment| (now..opens).contains(&moment));
        let is_new = job.at_beginning.is_none() && !self.is_done(job, entered);
        is_new && is_idle && !is_changed_over && can_catch_up
    }

    /// The saved changeover for this stay, if it began before now.
    fn changeover_under_way(&self, stay: &Operation) -> Option<(Time, Time)> {
        stay.changeover.filter(|&(start, _)| start < self.now)
    }

    pub fn is_done(&self, job: &PlannedJob, entered: usize) -> bool {
        let is_through = entered == job.operations.len() && job.finish() <= self.now;
        job.at_beginning == Some(Position::Done) || is_through && self.left(job, entered - 1) == 0
    }

    /// The working time that a job still needs for an operation that it has begun.
    fn left(&self, job: &PlannedJob, step: usize) -> Time {
        let stay @ Operation { machine, .. } = job.operations[step];
        let Some(id) = job.id.filter(|_| stay.departure >= self.now) else { return 0 };
        let (time, since) = match job.reported_left(machine).zip(self.course.beginning.as_ref()) {
            Some((left, beginning)) => (left, beginning.now),
            None => (self.shop.times(id)[machine], stay.start),
        };
        (time - self.shop.worked(machine, since..self.now)).max(0)
    }

    /// The shop in this state, and the machines whose settings its changeovers no longer know.
    pub fn to_shop(&self) -> Result<(Instance, Vec<(usize, String)>), InstanceError> {
        let mut unknown = Vec::new();
        let mut known = |machine: usize, setting: Setting| {
            let (name, left) = setting?;
            let found = self.name_to_set_for(&name);
            unknown.extend(found.is_none().then_some((machine, name)));
            Some((found?, left))
        };
        let machines = 0..self.shop.machine_count();
        let mut settings = Vec::from_iter(machines.map(|it| known(it, self.last_setting(it))));
        let job_states = self.job_states();
        let build = |settings: &[Setting]| {
            let facts = self.shop.machine_names().iter().zip(settings);
            let facts = facts.filter_map(|(machine, setting)| {
                setting.as_ref().map(|(to, left)| State::set_for(machine, to, *left))
            });
            self.document
                .builder_with_state(self.now, job_states.iter().cloned().chain(facts).collect())
                .build()
        };
        // This shop says how long each machine's next changeover takes in all.
        let unbegun = build(&settings)?;
        for (machine, setting) in settings.iter_mut().enumerate() {
            if let Some(new) = known(machine, self.next_setting(machine, setting, &unbegun)) {
                *setting = Some(new);
            }
        }
        Ok((build(&settings)?, unknown))
    }

    /// The done jobs in the order of completion, then the shop's jobs that are on the line.
    fn job_states(&self) -> Vec<State> {
        let done = |job: &PlannedJob| match (job.id, &job.family) {
            (Some(_), _) => State::done(&job.name, job.finish()).with_past(job.operations.clone()),
            (None, Some(family)) => State::done_as(&job.name, family, job.finish()),
            (None, None) => State::done(&job.name, job.finish()),
        };
        let planned: HashMap<_, _> = self.started().map(|(job, _)| (&job.name, job)).collect();
        let long_done = self.course.beginning.iter().flat_map(|beginning| &beginning.done);
        let mut states = Vec::from_iter(long_done.map(|fact| match fact {
            State::Done { job, .. } if let Some(job) = planned.get(job) => done(job),
            _ => fact.clone(),
        }));
        for (job, entered) in self.started().filter(|it| it.0.at_beginning != Some(Position::Done))
        {
            if self.is_done(job, entered) {
                states.push(done(job));
            } else if job.id.is_some() {
                let machine = &self.shop.machine_names()[job.operations[entered - 1].machine];
                let state = State::on(&job.name, machine, self.left(job, entered - 1));
                states.push(state.with_past(job.operations[..entered].to_vec()));
            }
        }
        // Of the done jobs that are gone, only the last still decides a changeover. A hybrid line has its settings
        // said outright, and its jobs in their order of entry.
        let held: HashSet<_> = self.shop.job_ids().map(|job| self.shop.job_name(job)).collect();
        let last_done = states.iter().rposition(|fact| matches!(fact, State::Done { .. }));
        let last_done = last_done.filter(|_| !self.shop.is_hybrid());
        if self.shop.is_hybrid() {
            let positions: HashMap<_, _> =
                self.course.jobs.iter().map(|job| &job.name).zip(0..).collect();
            states.sort_by_key(|fact| match fact {
                State::Done { job, .. } | State::OnLine { job, .. } => positions.get(job).copied(),
                _ => None,
            });
        }
        let matters = |(index, fact): &(usize, State)| {
            !matches!(fact, State::Done { job, .. } if !held.contains(&**job))
                || Some(*index) == last_done
        };
        states.into_iter().enumerate().filter(matters).map(|(_, fact)| fact).collect()
    }

    /// The operations on a machine that have begun, or else the others: a key that orders them, the job, and the index
    /// among its own.
    fn stays_on(
        &self,
        machine: usize,
        have_begun: bool,
    ) -> impl Iterator<Item = (impl Ord + Copy, &'a PlannedJob, usize)> {
        self.course.jobs.iter().enumerate().filter_map(move |(position, job)| {
            let step = job.operations.binary_search_by_key(&machine, |stay| stay.machine).ok()?;
            let (stay, entered) =
                (job.operations[step], self.entered.get(position).copied().unwrap_or(0));
            let turn = self.shop.is_hybrid().then_some((stay.start, stay.departure, stay.turn));
            ((step < entered) == have_begun).then_some(((turn, position), job, step))
        })
    }

    /// A machine's setting before its next changeover, unless the jobs' states imply it.
    fn last_setting(&self, machine: usize) -> Setting {
        let last =
            self.stays_on(machine, true).max_by_key(|it| it.0).map(|(_, job, step)| (job, step));
        let is_untouched = last.is_none_or(|(job, step)| job.entered_at_beginning() > step);
        let beginning = self.course.beginning.as_ref().filter(|_| is_untouched);
        beginning.and_then(|beginning| beginning.settings[machine].clone()).or_else(|| {
            let (job, step) = last?;
            let entered = self.started().find(|it| it.0.name == job.name)?.1;
            let is_done = self.is_done(job, entered);
            let is_implied = match self.shop.is_hybrid() {
                true => {
                    !self.shop.has_changeovers()
                        || job.id.is_some()
                            && !is_done
                            && step + 1 == entered
                            && job.operations[step].departure >= self.now
                }
                false => job.id.is_some() || is_done,
            };
            Some((if is_implied { None } else { self.name_to_set_for(&job.name) }?, 0))
        })
    }

    /// What a machine is set for, if its next changeover has begun.
    fn next_setting(&self, machine: usize, last: &Setting, unbegun: &Instance) -> Setting {
        let (_, job, step) = self.stays_on(machine, false).min_by_key(|it| it.0)?;
        let (start, end) = self.changeover_under_way(&job.operations[step])?;
        let calendar = self.shop.calendar(machine);
        let spent = calendar.open_time(start..self.now);
        // The saved plan first finishes the changeover that was under way when it began.
        if let Some((to, left)) = last.as_ref().filter(|(_, left)| *left >= spent) {
            return Some((to.clone(), left - spent));
        }
        let left = match job.id {
            Some(id) => (unbegun.changeover_time(machine, None, id) - spent).max(0),
            None => calendar.open_time(self.now..end.max(self.now)),
        };
        Some((job.name.clone(), left))
    }

    /// What a setting calls the job or family of this name. For a job that is gone, or that has a
    /// family's name, that is its family. None if neither a job nor a changeover has the name.
    fn name_to_set_for(&self, name: &str) -> Option<String> {
        let shop = self.shop;
        let is_family = |name: &str| shop.job_ids().any(|job| shop.family(job) == Some(name));
        let is_known = |name: &&str| {
            let state = vec![State::set_for(&shop.machine_names()[0], *name, 0)];
            is_family(name) || self.document.builder_with_state(0, state).build().is_ok()
        };
        let found = match shop.job_ids().find(|&job| shop.job_name(job) == name) {
            Some(job) => shop.family(job).filter(|_| is_family(name)).or(Some(name)),
            None => [self.course.family_of(name), Some(name)].into_iter().flatten().find(is_known),
        };
        found.map(str::to_owned)
    }
}
