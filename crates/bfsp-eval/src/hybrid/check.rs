//! Checks a plan against the conditions of a hybrid line. It shares no timing with the code that makes plans.

use bfsp_model::internal::Started;
use bfsp_model::limits::MAX_TOTAL;
use bfsp_model::{Instance, JobId, Mode, Operation, Time};

/// The first condition that a plan breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlanFault {
    /// The job at fault.
    pub job: JobId,
    /// The machine of its operation that is, if one is.
    pub machine: Option<usize>,
    /// A sentence that names both.
    pub cause: String,
}

type Checked = Result<(), PlanFault>;

/// A plan, and how to word its moments and durations.
pub struct Checker<'a> {
    pub shop: &'a Instance,
    /// The order of entry, which must be a sequence of the shop.
    pub order: &'a [JobId],
    /// By job, the operations that are not past. The first of a job on the line is the one that it is at.
    pub rows: &'a [Vec<Operation>],
    pub moment: &'a dyn Fn(Time) -> String,
    pub duration: &'a dyn Fn(Time) -> String,
}

impl Checker<'_> {
    pub fn check(&self) -> Checked {
        let (shop, now) = (self.shop, self.shop.now().unwrap_or(0));
        let mut queues = vec![Vec::new(); shop.machine_count()];
        let (mut free, mut buffered) =
            (vec![now; queues.len()], vec![Vec::new(); shop.buffers().len()]);
        for (position, &job) in self.order.iter().enumerate() {
            let (started, row) = (shop.started().get(position), &self.rows[job][..]);
            if started.is_some_and(|it| it.machine == shop.machine_count()) {
                continue;
            }
            self.check_route(job, started)?;
            for (step, stay) in row.iter().enumerate() {
                let current = started.filter(|_| step == 0);
                if let Some(started) = current {
                    self.check_current(started, stay)?;
                    free[stay.machine] = free[stay.machine].max(stay.departure);
                } else {
                    self.check_work(job, stay)?;
                    queues[stay.machine].push((job, stay));
                }
                self.check_wait(job, stay, row.get(step + 1), current.is_some())?;
                let span = row.get(step + 1).map(|next| stay.departure.max(now)..next.start);
                if let Some(span) = span.filter(|span| !span.is_empty()) {
                    let events = [(span.start, true, job, stay), (span.end, false, job, stay)];
                    buffered[shop.stage_of(stay.machine)].extend(events);
                }
            }
        }
        self.check_entries()?;
        queues
            .into_iter()
            .zip(free)
            .try_for_each(|(queue, free)| self.check_machine(queue, free))?;
        buffered
            .into_iter()
            .enumerate()
            .try_for_each(|(stage, events)| self.check_buffer(stage, events))?;
        self.check_totals()
    }

    fn fault(&self, job: JobId, machine: Option<usize>, cause: impl std::fmt::Display) -> Checked {
        let on = machine
            .map(|it| format!(" on {:?}", self.shop.machine_names()[it]))
            .unwrap_or_default();
        Err(PlanFault {
            job,
            machine,
            cause: format!("job {:?}{on} {cause}", self.shop.job_name(job)),
        })
    }

    /// A job visits its stages in order, each on a machine that it can use.
    fn check_route(&self, job: JobId, started: Option<&Started>) -> Checked {
        let (shop, row) = (self.shop, &self.rows[job]);
        if row.iter().any(|stay| stay.machine >= shop.machine_count()) {
            return self.fault(job, None, "has an operation on a machine that the shop lacks");
        } else if let Some(stay) = row.iter().find(|stay| !shop.can_use(job, stay.machine)) {
            return self.fault(
                job,
                Some(stay.machine),
                "has an operation, but cannot use that machine",
            );
        } else if let Some(pair) =
            row.windows(2).find(|it| shop.stage_of(it[0].machine) >= shop.stage_of(it[1].machine))
        {
            let before = &shop.machine_names()[pair[0].machine];
            let cause = format!("follows its operation on {before:?}, but is not at a later stage");
            return self.fault(job, Some(pair[1].machine), cause);
        }
        let mut stages = shop.stages_of(job, started.map_or(0, |it| shop.stage_of(it.machine)));
        match stages.find(|&stage| row.iter().all(|stay| shop.stage_of(stay.machine) != stage)) {
            Some(stage) => self.fault(
                job,
                None,
                format!("has no operation at {:?}", shop.stages()[stage].name),
            ),
            None => Ok(()),
        }
    }

    /// The operation that a job on the line is at goes on as the state says.
    fn check_current(&self, started: &Started, stay: &Operation) -> Checked {
        let (shop, now, machine) = (self.shop, self.shop.now().unwrap_or(0), started.machine);
        let running =
            || shop.stage_rules()[machine].finish(shop.calendar(machine), now, started.left);
        let end = started.finish(now).unwrap_or_else(running);
        let cause = if stay.machine != machine {
            format!("contradicts the progress, which has it on {:?}", shop.machine_names()[machine])
        } else if stay.end != end {
            format!(
                "ends at {}, but by the progress at {}",
                (self.moment)(stay.end),
                (self.moment)(end)
            )
        } else if stay.departure < now && !started.has_left {
            format!(
                "leaves at {}, but the progress still has it there",
                (self.moment)(stay.departure)
            )
        } else {
            return Ok(());
        };
        self.fault(started.job, Some(stay.machine), cause)
    }

    /// An operation starts on an open machine, and ends as its mode says.
    fn check_work(&self, job: JobId, stay: &Operation) -> Checked {
        let (shop, &Operation { machine, start, end, .. }) = (self.shop, stay);
        let (calendar, rule, time) =
            (shop.calendar(machine), &shop.stage_rules()[machine], shop.times(job)[machine]);
        let refuse = |cause: &str| {
            self.fault(job, Some(machine), format!("starts at {}, {cause}", (self.moment)(start)))
        };
        if start < shop.now().unwrap_or(0) {
            return refuse("before the plan begins");
        } else if start.max(stay.departure) > MAX_TOTAL {
            return refuse("and reaches past the time 2^60");
        } else if start < shop.release(job) {
            return refuse(&format!("before its release at {}", (self.moment)(shop.release(job))));
        } else if calendar.open(start) != start {
            return refuse("when the machine is closed");
        }
        let paused = calendar.work(start, time);
        let meets_closure =
            || rule.own_closures.iter().any(|it| it.start < start + time && start < it.end);
        match rule.mode {
            Mode::Whole if paused != start + time => {
                refuse("and would be paused, which its stage does not allow")
            }
            Mode::Unattended if meets_closure() => {
                refuse("and would run unattended into the machine's downtime")
            }
            mode => match if mode == Mode::Unattended { start + time } else { paused } {
                due if due == end => Ok(()),
                due => refuse(&format!(
                    "and so ends at {}, not at {}",
                    (self.moment)(due),
                    (self.moment)(end)
                )),
            },
        }
    }

    /// A job leaves between its finish and its next start, which keeps to the waits. The state wins over the
    /// greatest wait of the operation that a job on the line is at.
    fn check_wait(
        &self,
        job: JobId,
        stay: &Operation,
        next: Option<&Operation>,
        is_current: bool,
    ) -> Checked {
        let (rule, moment) = (&self.shop.stage_rules()[stay.machine], self.moment);
        let leaves = |cause: String| {
            self.fault(
                job,
                Some(stay.machine),
                format!("leaves at {}, {cause}", moment(stay.departure)),
            )
        };
        if stay.departure < stay.end {
            return leaves(format!("before its end at {}", moment(stay.end)));
        }
        let Some(next) = next else {
            let is_prompt = stay.departure <= stay.end.max(self.shop.now().unwrap_or(0));
            return if is_prompt {
                Ok(())
            } else {
                leaves(format!(
                    "but must leave its last stage when it ends, at {}",
                    moment(stay.end)
                ))
            };
        };
        let wait = next.start.saturating_sub(stay.end);
        let (limit, which) = match rule.max_wait.filter(|_| !is_current) {
            _ if next.start < stay.departure => {
                return leaves(format!("after its next start at {}", moment(next.start)));
            }
            _ if wait < rule.min_wait => (rule.min_wait, "least"),
            Some(most) if wait > most => (most, "greatest"),
            _ => return Ok(()),
        };
        let [wait, limit] = [wait, limit].map(self.duration);
        self.fault(
            job,
            Some(stay.machine),
            format!("waits {wait} for its next start, but the {which} wait is {limit}"),
        )
    }

    fn check_entries(&self) -> Checked {
        let entry = |job: JobId| self.rows[job][0];
        let waiting = &self.order[self.shop.started().len()..];
        let Some(pair) =
            waiting.windows(2).find(|pair| entry(pair[1]).start < entry(pair[0]).start)
        else {
            return Ok(());
        };
        let cause = format!(
            "enters before {:?}, which is ahead of it in the sequence",
            self.shop.job_name(pair[0])
        );
        self.fault(pair[1], Some(entry(pair[1]).machine), cause)
    }

    /// Between two jobs on a machine, there is open time for their changeover.
    fn check_machine(&self, mut queue: Vec<(JobId, &Operation)>, mut free: Time) -> Checked {
        queue.sort_by_key(|(_, stay)| (stay.start, stay.departure, stay.turn));
        let mut ahead = None;
        for (job, &Operation { machine, start, departure, .. }) in queue {
            let changeover = self.shop.changeover_time(machine, ahead, job);
            let ready = self.shop.calendar(machine).work(free, changeover);
            if start < ready {
                let other = ahead.map_or("the job on it".to_owned(), |it| {
                    format!("{:?}", self.shop.job_name(it))
                });
                let cause = match start < free {
                    true => format!("{other} holds that machine until {}", (self.moment)(free)),
                    false => format!(
                        "its changeover of {} lasts until {}",
                        (self.duration)(changeover),
                        (self.moment)(ready)
                    ),
                };
                return self.fault(
                    job,
                    Some(machine),
                    format!("starts at {}, but {cause}", (self.moment)(start)),
                );
            }
            (ahead, free) = (Some(job), departure);
        }
        Ok(())
    }

    /// `events` has each moment at which a job comes into the buffer or goes. A place that is given up can be taken
    /// at the same moment.
    fn check_buffer(
        &self,
        stage: usize,
        mut events: Vec<(Time, bool, JobId, &Operation)>,
    ) -> Checked {
        let Some(places) = self.shop.buffers()[stage].places() else { return Ok(()) };
        events.sort_by_key(|&(time, comes, ..)| (time, comes));
        let mut waiting = 0;
        for (time, comes, job, stay) in events {
            waiting = if comes { waiting + 1 } else { waiting - 1 };
            if waiting > places {
                let (time, stage) = ((self.moment)(time), &self.shop.stages()[stage].name);
                let buffer = if places == 0 {
                    "there is no buffer".to_owned()
                } else {
                    format!("the buffer of {places} is full")
                };
                return self.fault(
                    job,
                    Some(stay.machine),
                    format!("leaves at {time} to wait, but behind {stage:?} {buffer}"),
                );
            }
        }
        Ok(())
    }

    /// A plan may idle for any time, so the shop's own limits do not keep its objectives within a `Cost`.
    fn check_totals(&self) -> Checked {
        let mut total = 0;
        for &job in self.order {
            let finish = self.rows[job].last().map_or(0, |stay| stay.departure.max(0));
            let lateness = i128::from(finish) - i128::from(self.shop.due(job).unwrap_or(0).min(0));
            total += lateness * i128::from(self.shop.weight(job).max(1));
            if total > i128::from(MAX_TOTAL) {
                return self.fault(job, None, "finishes so late that a total could pass 2^60");
            }
        }
        Ok(())
    }
}
