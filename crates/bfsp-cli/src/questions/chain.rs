//! The chain of events that fixes a job's finish: a critical path, walked backwards through the timing.
//!
//! A job entered a machine when it arrived or when the machine became free, whichever was later, so the
//! walk follows either the job itself or the one ahead of it. The time that the one ahead stood finished
//! there counts as blocking, and the walk goes on from the end of its work. So it never moves down the line.
//! For the same reason, a start that is held back for a greatest wait is a cause of its own.

use bfsp_model::{Instance, JobId, Operation, Schedule, Time};

use crate::plan::Waiting;

/// What a part of the time before a job's finish went to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinkCause {
    /// The job's own processing.
    OwnWork,
    /// The processing of a job ahead of it.
    JobsAhead,
    /// A changeover, for it or for a job ahead.
    Changeover,
    /// A job ahead stood finished on a machine.
    Blocking,
    /// A machine was closed, or about to close before an operation that cannot pause would end.
    Closed,
    /// The job was not yet released.
    Release,
    /// A job ahead was not yet released.
    ReleaseAhead,
    /// A stage's least wait, of the job or of one ahead.
    Cooling,
    /// The job or one ahead started later, so as to keep to a greatest wait further on.
    HeldBack,
    /// On a hybrid line, the job or one ahead could have started, but kept to the order of entry or to the plan's times.
    Turn,
}

impl LinkCause {
    /// In a planner's words.
    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::OwnWork => "its own work",
            Self::JobsAhead => "the jobs ahead",
            Self::Changeover => "changeovers",
            Self::Blocking => "blocking",
            Self::Closed => "closed time",
            Self::Release => "its release",
            Self::ReleaseAhead => "the release of a job ahead",
            Self::Cooling => "least waits, such as cooling",
            Self::HeldBack => "starts held back for a wait further on",
            Self::Turn => "waiting for a turn to enter or to go on",
        }
    }

    /// Every cause.
    pub const ALL: &[Self] = &[
        Self::OwnWork,
        Self::JobsAhead,
        Self::Changeover,
        Self::Blocking,
        Self::Closed,
        Self::Release,
        Self::ReleaseAhead,
        Self::Cooling,
        Self::HeldBack,
        Self::Turn,
    ];

    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::OwnWork => "own_work",
            Self::JobsAhead => "jobs_ahead",
            Self::Changeover => "changeovers",
            Self::Blocking => "blocking",
            Self::Closed => "closed",
            Self::Release => "release",
            Self::ReleaseAhead => "release_ahead",
            Self::Cooling => "cooling",
            Self::HeldBack => "held_back",
            Self::Turn => "turn",
        }
    }
}

/// One span of the chain that leads to a job's finish. Each begins where the one before ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// What the span's open time went to.
    pub cause: LinkCause,
    /// The job that was processed, changed over for, blocked or waited for.
    pub job: JobId,
    /// The machine at which that happened.
    pub machine: usize,
    /// For blocking and holding back, the machine further down the line that held it up.
    pub held_by: Option<usize>,
    /// When the span begins.
    pub from: Time,
    /// When it ends.
    pub to: Time,
    /// For how much of it the machine was closed; for blocking, the one that held it up.
    pub closed: Time,
}

impl Link {
    /// How much of the span went to this cause.
    pub fn time_for(&self, cause: LinkCause) -> Time {
        match cause {
            LinkCause::Closed => self.closed,
            _ if cause == self.cause => self.to - self.from - self.closed,
            _ => 0,
        }
    }
}

/// How much of these spans went to a cause.
pub fn time_for(links: &[Link], cause: LinkCause) -> Time {
    links.iter().map(|link| link.time_for(cause)).sum()
}

/// The links from the plan's beginning to the job's finish; none if the job is done.
pub fn chain(shop: &Instance, schedule: &Schedule, job: JobId) -> Vec<Link> {
    let Some(last) = schedule.jobs().iter().position(|it| it.job() == job) else {
        return Vec::new();
    };
    let beginning = shop.now().unwrap_or(0);
    let (time, links) = (schedule.jobs()[last].finish(), Vec::new());
    let mut walk = Walk { shop, schedule, beginning, time, links };
    let (mut position, mut machine) =
        (last, schedule.jobs()[last].operations(shop).last().map_or(0, |it| it.machine));
    // At the top, the walk stands at the end of this position's work on this machine.
    while walk.time > beginning {
        let (stay, is_own) = (walk.stay(position, machine), position == last);
        let work = if is_own { LinkCause::OwnWork } else { LinkCause::JobsAhead };
        walk.back_to(stay.start, work, position, machine);
        let [arrived, free] = walk.entry_conditions(position, machine);
        let (rule, ready) = (&shop.stage_rules()[machine], arrived.max(free).max(beginning));
        if rule.max_wait.is_some() {
            let held = walk.waits(position).find(|it| it.0 == machine).map(|it| it.1.held.start);
            walk.back_to(held.unwrap_or(stay.start), LinkCause::HeldBack, position, machine);
        }
        if shop.is_hybrid() && ready < walk.time {
            let time = shop.times(schedule.jobs()[position].job())[machine];
            walk.back_to(
                rule.stay(shop.calendar(machine), ready, time).0,
                LinkCause::Turn,
                position,
                machine,
            );
        }
        walk.back_to(ready, LinkCause::Closed, position, machine);
        match walk.before(position, machine) {
            None if arrived >= free => {
                let release = if is_own { LinkCause::Release } else { LinkCause::ReleaseAhead };
                walk.back_to(beginning, release, position, machine);
            }
            Some(before) if arrived >= free => {
                machine = before.machine;
                walk.back_to(before.end, LinkCause::Cooling, position, machine);
            }
            _ => {
                let left = walk.left_before(position, machine);
                walk.back_to(left, LinkCause::Changeover, position, machine);
                let Some(ahead) = schedule.ahead(position, &stay) else { break };
                position = ahead;
                walk.back_to(walk.cooled(ahead, machine), LinkCause::Blocking, ahead, machine);
                walk.back_to(walk.stay(ahead, machine).end, LinkCause::Cooling, ahead, machine);
            }
        }
    }
    walk.links.reverse();
    walk.links
}

struct Walk<'a> {
    shop: &'a Instance,
    schedule: &'a Schedule,
    beginning: Time,
    /// The links so far cover the time from here to the finish, the last one first.
    time: Time,
    links: Vec<Link>,
}

impl Walk<'_> {
    fn stay(&self, position: usize, machine: usize) -> Operation {
        self.schedule.jobs()[position]
            .operation(self.shop, machine)
            .expect("the job uses the machine")
    }

    /// The job's operation before that on a machine.
    fn before(&self, position: usize, machine: usize) -> Option<Operation> {
        self.schedule.jobs()[position]
            .operations(self.shop)
            .take_while(|it| it.machine < machine)
            .last()
    }

    /// Each of the job's machines, with its waits there.
    fn waits(&self, position: usize) -> impl Iterator<Item = (usize, Waiting)> + use<> {
        let machines = Vec::from_iter(
            self.schedule.jobs()[position].operations(self.shop).map(|it| it.machine),
        );
        machines.into_iter().zip(Waiting::of(self.shop, self.schedule, position))
    }

    /// When a job's least wait behind a machine was over.
    fn cooled(&self, position: usize, machine: usize) -> Time {
        self.stay(position, machine).end + self.shop.stage_rules()[machine].min_wait
    }

    /// When the job ahead of this position left the machine.
    fn left_before(&self, position: usize, machine: usize) -> Time {
        let ahead = self.schedule.ahead(position, &self.stay(position, machine));
        ahead.map_or(self.beginning, |it| self.stay(it, machine).departure)
    }

    /// When a job was ready for a machine, and when the machine was ready for it.
    fn entry_conditions(&self, position: usize, machine: usize) -> [Time; 2] {
        let release = self.shop.release(self.schedule.jobs()[position].job());
        let arrived =
            self.before(position, machine).map_or(release, |it| self.cooled(position, it.machine));
        let changed_over = self.stay(position, machine).changeover.map(|(_, end)| end);
        [arrived, changed_over.unwrap_or_else(|| self.left_before(position, machine))]
    }

    /// The first machine behind this one that kept a finished job there without being blocked itself. On a
    /// hybrid line, that of the job's next operation.
    fn holder(&self, mut position: usize, mut machine: usize) -> usize {
        if self.shop.is_hybrid() {
            let mut stays = self.schedule.jobs()[position].operations(self.shop);
            return stays.find(|it| it.machine > machine).map_or(machine, |it| it.machine);
        }
        loop {
            // The job left when the one so many places ahead of it entered the next machine.
            let places = self.shop.buffers()[machine].places().unwrap_or(0);
            (position, machine) = (position.saturating_sub(places), machine + 1);
            let Some(ahead) = position.checked_sub(1) else { return machine };
            let Operation { end, departure, .. } = self.stay(ahead, machine);
            let is_blocked = departure > end && machine + 1 < self.shop.machine_count();
            if !is_blocked || departure < self.stay(position, machine).start {
                return machine;
            }
            position = ahead;
        }
    }

    /// Adds the link back to `from`, unless it is empty. The past is not looked into.
    fn back_to(&mut self, from: Time, cause: LinkCause, position: usize, machine: usize) {
        let (from, to) = (from.max(self.beginning), self.time);
        if from >= to {
            return;
        }
        let held_by = match cause {
            LinkCause::Blocking => Some(self.holder(position, machine)),
            LinkCause::HeldBack => self
                .waits(position)
                .find(|it| it.0 > machine && it.1.held.is_empty())
                .map(|it| it.0),
            _ => None,
        };
        let open = match cause {
            LinkCause::OwnWork | LinkCause::JobsAhead => self.shop.worked(machine, from..to),
            LinkCause::Cooling => to - from,
            LinkCause::Closed => 0,
            _ => self.shop.calendar(held_by.unwrap_or(machine)).open_time(from..to),
        };
        let closed = to - from - open;
        let job = self.schedule.jobs()[position].job();
        self.links.push(Link { cause, job, machine, held_by, from, to, closed });
        self.time = from;
    }
}
