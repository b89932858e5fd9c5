use crate::instance::Instance;
use crate::objective::Objective;
use crate::operation::Operation;
use crate::{Cost, JobId, Time};

/// A sequence with its times. `bfsp_eval::schedule` makes one.
///
/// Points in time count plain time from 0. Durations and the objectives count
/// [working time](Instance::working_time), which is the same on a line that never closes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    jobs: Vec<TimedJob>,
    completed: Vec<TimedJob>,
    changeover_time: Time,
    /// The position of the job that finishes last.
    last: usize,
    /// On a hybrid line, the positions of each machine's jobs, first to last.
    queues: Vec<Vec<usize>>,
}

/// One job's way through the line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TimedJob {
    job: JobId,
    due: Option<Time>,
    weight: Cost,
    is_firm: bool,
    blocked: Time,
    buffered: Time,
    start: Time,
    /// The finish and the due date on the working clock.
    working_finish: Time,
    working_due: Option<Time>,
    departures: Vec<Time>,
    /// Empty on the paper's line, where they follow from the departures.
    operations: Vec<Operation>,
}

impl TimedJob {
    /// A job's times on the paper's line. For `bfsp-eval`, which alone knows the recurrence.
    #[doc(hidden)]
    pub fn new(instance: &Instance, job: JobId, start: Time, departures: Vec<Time>) -> Self {
        let (finish, due) = (departures[departures.len() - 1], instance.due(job));
        Self {
            job,
            due,
            weight: instance.weight(job),
            is_firm: instance.is_firm(job),
            blocked: finish - start - instance.times(job).iter().sum::<Time>(),
            buffered: 0,
            start,
            working_finish: instance.working_time(finish),
            working_due: due.map(|due| instance.working_time(due)),
            departures,
            operations: Vec::new(),
        }
    }

    /// A job's times on any line. For `bfsp-eval`, which alone knows the recurrence.
    #[doc(hidden)]
    pub fn with_operations(
        instance: &Instance,
        job: JobId,
        mut operations: Vec<Operation>,
    ) -> Self {
        if !instance.is_hybrid() {
            operations.iter_mut().enumerate().for_each(|(machine, it)| it.machine = machine);
        }
        let departures = operations.iter().map(|operation| operation.departure).collect();
        let timed = Self::new(instance, job, operations[0].start, departures);
        if instance.is_plain_line() {
            return timed;
        }
        let between = |from, to| instance.working_time(to) - instance.working_time(from);
        let blocked = operations.iter().map(|it| between(it.end, it.departure)).sum();
        let buffered = operations.windows(2).map(|it| between(it[0].departure, it[1].start)).sum();
        Self { blocked, buffered, operations, ..timed }
    }

    /// The times of the job at a position of the sequence, if `operations` show the past as the
    /// present. For `bfsp-eval`, which times nothing before that.
    #[doc(hidden)]
    pub fn at_position(
        instance: &Instance,
        position: usize,
        job: JobId,
        mut operations: Vec<Operation>,
    ) -> Self {
        let past = instance.started().get(position).map_or(&[][..], |started| &started.past);
        let recall = |time: Time, past: Time| {
            if Some(time) == instance.now() { past.min(time) } else { time }
        };
        for (stay, past) in operations.iter_mut().zip(past) {
            let (start, end) = (recall(stay.start, past.start), recall(stay.end, past.end));
            let changeover = past.changeover.filter(|&(_, end)| end <= start);
            *stay = Operation::new(changeover, start, end, recall(stay.departure, past.departure));
        }
        Self::with_operations(instance, job, operations)
    }

    /// Which job this is.
    pub fn job(&self) -> JobId {
        self.job
    }

    /// When the job enters the first machine. A moment in the past that is not known shows as
    /// [`now`](Instance::now), here and in its operations.
    pub fn start(&self) -> Time {
        self.start
    }

    /// When the job leaves the last machine.
    pub fn finish(&self) -> Time {
        self.departures[self.departures.len() - 1]
    }

    /// The job's due date, if it has one.
    pub fn due(&self) -> Option<Time> {
        self.due
    }

    /// The working time from the job's due date to its finish: negative when it is early.
    pub fn lateness(&self) -> Option<Time> {
        self.working_due.map(|due| self.working_finish - due)
    }

    /// How late the job is; zero when it is on time or has no due date.
    pub fn tardiness(&self) -> Time {
        self.lateness().map_or(0, |lateness| lateness.max(0))
    }

    /// How long the job waits on machines that have finished with it.
    pub fn blocked(&self) -> Time {
        self.blocked
    }

    /// How long the job waits in buffers.
    pub fn buffered(&self) -> Time {
        self.buffered
    }

    /// The job's stay at each stage of the shop that it was timed for. On a [hybrid](Instance::is_hybrid) line,
    /// a stage that it skips has none, and neither has one that it passed at a time that is not known.
    pub fn operations<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = Operation> {
        (0..self.departures.len()).map(|step| self.step(instance, step))
    }

    /// Its stay on one machine, if it has one.
    #[doc(hidden)]
    pub fn operation(&self, instance: &Instance, machine: usize) -> Option<Operation> {
        let step = match instance.is_hybrid() {
            true => self.operations.binary_search_by_key(&machine, |it| it.machine).ok()?,
            false => machine,
        };
        (step < self.departures.len()).then(|| self.step(instance, step))
    }

    fn step(&self, instance: &Instance, step: usize) -> Operation {
        self.operations.get(step).copied().unwrap_or_else(|| {
            let start = step.checked_sub(1).map_or(self.start, |before| self.departures[before]);
            let end = start + instance.times(self.job)[step];
            Operation::new(None, start, end, self.departures[step]).on(step)
        })
    }
}

impl Schedule {
    /// For `bfsp-eval`, which alone knows the recurrence.
    #[doc(hidden)]
    pub fn new(instance: &Instance, mut jobs: Vec<TimedJob>) -> Self {
        let timed = |&(job, finish): &(JobId, Option<Time>)| {
            let stay = Operation::new(None, finish?, finish?, finish?);
            let stays = (0..instance.machine_count()).map(|machine| stay.on(machine));
            Some(TimedJob::with_operations(instance, job, stays.collect()))
        };
        let completed = instance.completed().iter().filter_map(timed).collect();
        let open_time = |stay: &Operation| {
            stay.changeover
                .map(|(start, end)| instance.calendar(stay.machine).open_time(start..end))
        };
        let changeover_time =
            jobs.iter().flat_map(|job| &job.operations).filter_map(open_time).sum();
        let (mut last, mut queues) = (jobs.len().saturating_sub(1), Vec::new());
        if instance.is_hybrid() {
            last = (0..jobs.len()).max_by_key(|&position| jobs[position].finish()).unwrap_or(0);
            queues = number_turns(instance, &mut jobs);
        }
        Self { jobs, completed, changeover_time, last, queues }
    }

    /// How many jobs a machine has.
    #[doc(hidden)]
    pub fn turns(&self, machine: usize) -> usize {
        self.queues.get(machine).map_or(self.jobs.len(), Vec::len)
    }

    /// The position of the job that has this turn on a machine, if there are so many.
    #[doc(hidden)]
    pub fn in_turn(&self, machine: usize, turn: usize) -> Option<usize> {
        (turn < self.turns(machine)).then(|| self.queues.get(machine).map_or(turn, |it| it[turn]))
    }

    /// The position of the job that a machine has before this stay of the job at `position`.
    #[doc(hidden)]
    pub fn ahead(&self, position: usize, stay: &Operation) -> Option<usize> {
        let turn = if self.queues.is_empty() { position } else { stay.turn };
        self.in_turn(stay.machine, turn.checked_sub(1)?)
    }

    /// The jobs, first to last.
    pub fn jobs(&self) -> &[TimedJob] {
        &self.jobs
    }

    /// The [completed](Instance::completed) jobs whose completion times are known. They count in the
    /// objectives. Each has all its times at its finish.
    pub fn completed(&self) -> &[TimedJob] {
        &self.completed
    }

    /// The schedule's value under an objective.
    pub fn value(&self, objective: Objective) -> Cost {
        let jobs = self.completed.iter().chain(&self.jobs);
        match objective {
            Objective::Tardiness => jobs.map(TimedJob::tardiness).sum(),
            Objective::WeightedTardiness => jobs.map(|job| job.weight * job.tardiness()).sum(),
            Objective::FlowTime => jobs.map(|job| job.working_finish).sum(),
            Objective::Makespan => self.jobs.get(self.last).map_or(0, |job| job.working_finish),
            Objective::LateJobs => jobs.filter(|job| job.tardiness() > 0).count() as Cost,
            Objective::WeightedLateJobs => {
                jobs.filter(|job| job.tardiness() > 0).map(|job| job.weight).sum()
            }
            Objective::ChangeoverTime => self.changeover_time,
        }
    }

    /// The sum of the [firm](crate::Job::firm) jobs' tardiness.
    pub fn firm_tardiness(&self) -> Cost {
        let jobs = self.completed.iter().chain(&self.jobs);
        jobs.filter(|job| job.is_firm).map(TimedJob::tardiness).sum()
    }

    /// The sum of the jobs' tardiness.
    pub fn total_tardiness(&self) -> Cost {
        self.value(Objective::Tardiness)
    }

    /// The working time until the last job finishes.
    pub fn makespan(&self) -> Time {
        self.value(Objective::Makespan)
    }

    /// When the last job finishes.
    pub fn end(&self) -> Time {
        self.jobs.get(self.last).map_or(0, TimedJob::finish)
    }
}

/// Numbers each machine's operations from 0. Returns the positions of their jobs.
fn number_turns(instance: &Instance, jobs: &mut [TimedJob]) -> Vec<Vec<usize>> {
    let mut queues = Vec::from_iter((0..instance.machine_count()).map(|_| Vec::new()));
    for (position, job) in jobs.iter_mut().enumerate() {
        job.operations.iter_mut().for_each(|stay| queues[stay.machine].push((position, stay)));
    }
    let number = |mut queue: Vec<(usize, &mut Operation)>| {
        queue.sort_by_key(|(_, stay)| (stay.start, stay.departure, stay.turn));
        queue.iter_mut().enumerate().for_each(|(turn, (_, stay))| stay.turn = turn);
        queue.iter().map(|&(position, _)| position).collect()
    };
    queues.into_iter().map(number).collect()
}
