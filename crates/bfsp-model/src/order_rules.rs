//! Precedence constraints and pinned positions, and the orders that obey them.
//!
//! With positions for times, this is one machine with unit jobs, release dates, deadlines and
//! precedence. Once each job's deadline is tightened to lie before those of its successors, the
//! earliest-deadline rule finds an order if there is any, and the beginning of an order can be
//! completed exactly if no deadline has more waiting jobs than positions are left up to it.

use std::collections::BTreeSet;

use crate::JobId;

/// The deadline of a job that no pin depends on.
const NO_DEADLINE: usize = usize::MAX;

/// Rules on the order of the jobs `0..n`, which some order obeys. Positions count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OrderRules {
    predecessors: Vec<Vec<JobId>>,
    successors: Vec<Vec<JobId>>,
    /// Each job's pin, and the job that is pinned to each position.
    pins: Vec<Option<usize>>,
    pinned: Vec<Option<JobId>>,
    /// The last position that each job can take: its pin, or before those of its successors.
    deadlines: Vec<usize>,
    /// The jobs that have a deadline, in the order of those.
    by_deadline: Vec<JobId>,
    /// Every job, behind its predecessors.
    topological: Vec<JobId>,
}

/// Why no order obeys some rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Conflict {
    /// Each of these jobs comes after the next, and the last after the first.
    Circle(Vec<JobId>),
    /// No position ahead of the pinned `job` is left for its `predecessor`.
    NoRoomAhead { job: JobId, predecessor: JobId },
    /// Every job that could take a position ahead of the pinned `job` must wait for a pinned one.
    NoRoomBehind { job: JobId, successor: JobId },
}

/// The first rule that an order breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Breach {
    Pin { job: JobId, position: usize },
    Precedence { job: JobId, predecessor: JobId },
}

impl OrderRules {
    /// Takes each job's predecessors and pin. The pins must be distinct positions.
    pub(crate) fn new(
        predecessors: Vec<Vec<JobId>>,
        pins: Vec<Option<usize>>,
    ) -> Result<Self, Conflict> {
        let rules = Self::unchecked(predecessors, pins)?;
        rules.list_schedule(|job| rules.deadlines[job], false)?;
        Ok(rules)
    }

    fn unchecked(
        predecessors: Vec<Vec<JobId>>,
        pins: Vec<Option<usize>>,
    ) -> Result<Self, Conflict> {
        let count = pins.len();
        let (mut successors, mut pinned) = (vec![Vec::new(); count], vec![None; count]);
        for job in 0..count {
            predecessors[job].iter().for_each(|&ahead| successors[ahead].push(job));
            pins[job].inspect(|&position| pinned[position] = Some(job));
        }
        let topological = topological_order(&predecessors, &successors)?;
        let mut deadlines = vec![NO_DEADLINE; count];
        for &job in topological.iter().rev() {
            let behind = successors[job].iter().map(|&it| deadlines[it]).min();
            let behind = behind.filter(|&it| it != NO_DEADLINE).map(|it| it.saturating_sub(1));
            deadlines[job] = pins[job].or(behind).unwrap_or(NO_DEADLINE);
        }
        let mut by_deadline = Vec::from_iter((0..count).filter(|&it| deadlines[it] != NO_DEADLINE));
        by_deadline.sort_by_key(|&job| deadlines[job]);
        Ok(Self { predecessors, successors, pins, pinned, deadlines, by_deadline, topological })
    }

    /// The rules among some jobs that some order has in a row, from the position `first` on. The job
    /// `jobs[index]` is called `index`, and positions count from `first`.
    #[must_use]
    pub fn among(&self, jobs: &[JobId], first: usize) -> Self {
        let mut indices = vec![None; self.pins.len()];
        jobs.iter().enumerate().for_each(|(index, &job)| indices[job] = Some(index));
        let ahead =
            |&job: &JobId| self.predecessors[job].iter().filter_map(|&it| indices[it]).collect();
        let pins = jobs.iter().map(|&job| Some(self.pins[job]? - first)).collect();
        Self::unchecked(jobs.iter().map(ahead).collect(), pins).expect("a part has no new circle")
    }

    /// Whether a job has a pin, a predecessor or a pinned job that depends on it.
    #[inline]
    pub fn binds(&self, job: JobId) -> bool {
        self.deadlines[job] != NO_DEADLINE || !self.predecessors[job].is_empty()
    }

    /// The jobs that must come before this one, not counting theirs.
    #[inline]
    pub fn predecessors(&self, job: JobId) -> &[JobId] {
        &self.predecessors[job]
    }

    /// The position that a job must take.
    #[inline]
    pub fn pin(&self, job: JobId) -> Option<usize> {
        self.pins[job]
    }

    /// Whether any job is pinned.
    #[inline]
    pub fn has_pins(&self) -> bool {
        !self.by_deadline.is_empty()
    }

    /// The first rule that an order of all jobs breaks.
    pub fn breach(&self, order: &[JobId]) -> Option<Breach> {
        let positions = positions_in(order);
        order.iter().find_map(|&job| {
            let pin = self.pins[job].filter(|&position| position != positions[job]);
            let late = self.predecessors[job].iter().find(|&&it| positions[it] > positions[job]);
            let late = late.map(|&predecessor| Breach::Precedence { job, predecessor });
            pin.map(|position| Breach::Pin { job, position }).or(late)
        })
    }

    /// A precedence that an order of some jobs breaks, be it by way of jobs that it lacks.
    pub(crate) fn breach_of_some(&self, order: &[JobId]) -> Option<Breach> {
        // The last position that each job or any that it must follow has.
        let mut last = vec![None; self.pins.len()];
        order.iter().enumerate().for_each(|(position, &job)| last[job] = Some(position));
        for &job in &self.topological {
            let ahead = self.predecessors[job].iter().filter_map(|&it| last[it]).max();
            match (last[job], ahead) {
                (Some(own), Some(ahead)) if ahead > own => {
                    return Some(Breach::Precedence { job, predecessor: order[ahead] });
                }
                (own, _) => last[job] = own.or(ahead),
            }
        }
        None
    }

    /// Tells whether a waiting job may take `position`, so that the order can still be completed. That
    /// must be so for the jobs before it, which are those that do not wait.
    #[inline]
    pub fn admits(
        &self,
        position: usize,
        is_waiting: impl Fn(JobId) -> bool,
    ) -> impl Fn(JobId) -> bool {
        let pinned = self.pinned[position];
        let tight =
            if pinned.is_some() { position } else { self.tightest(position, &is_waiting).0 };
        move |job| match pinned {
            Some(pinned) => job == pinned,
            None => {
                self.deadlines[job] <= tight
                    && self.pins[job].is_none()
                    && !self.predecessors[job].iter().any(|&ahead| is_waiting(ahead))
            }
        }
    }

    /// The first deadline whose waiting jobs need every position from `position` up to it; or else
    /// [`NO_DEADLINE`], and the fewest positions that any deadline has to spare.
    fn tightest(&self, position: usize, is_waiting: impl Fn(JobId) -> bool) -> (usize, usize) {
        let mut spare = usize::MAX;
        for (&job, last) in self.by_deadline.iter().filter(|&&it| is_waiting(it)).zip(position..) {
            if last >= self.deadlines[job] {
                return (self.deadlines[job], 0);
            }
            spare = spare.min(self.deadlines[job] - last);
        }
        (NO_DEADLINE, spare)
    }

    /// An order that obeys the rules and keeps close to this one, which it is if that obeys them. A
    /// predecessor moves up to just before the job that needs it.
    pub fn nearest(&self, order: &[JobId]) -> Vec<JobId> {
        let mut ranks = positions_in(order);
        for &job in self.topological.iter().rev() {
            let behind = self.successors[job].iter().filter(|&&it| self.pins[it].is_none());
            ranks[job] = behind.fold(ranks[job], |rank, &it| rank.min(ranks[it]));
        }
        self.list_schedule(|job| ranks[job], true).expect("some order obeys the rules")
    }

    /// Gives each position its pinned job, or else the ready one of the least rank. If it
    /// `looks_ahead`, it passes over those that would leave a deadline out of reach.
    fn list_schedule(
        &self,
        rank: impl Fn(JobId) -> usize,
        looks_ahead: bool,
    ) -> Result<Vec<JobId>, Conflict> {
        let count = self.pins.len();
        let mut missing: Vec<usize> = self.predecessors.iter().map(Vec::len).collect();
        let is_ready =
            |missing: &[usize], job: JobId| missing[job] == 0 && self.pins[job].is_none();
        let ready = (0..count).filter(|&job| is_ready(&missing, job));
        let mut ready: BTreeSet<_> = ready.map(|job| (rank(job), job)).collect();
        let (mut order, mut is_waiting, mut next_look) = (Vec::new(), vec![true; count], 0);
        for position in 0..count {
            let job = match self.pinned[position] {
                Some(job) => job,
                None => {
                    let mut tight = NO_DEADLINE;
                    if looks_ahead && position >= next_look {
                        let spare;
                        (tight, spare) = self.tightest(position, |job| is_waiting[job]);
                        next_look = position.saturating_add(spare);
                    }
                    let found = ready.iter().find(|(_, job)| self.deadlines[*job] <= tight);
                    let &(rank, job) = found.ok_or_else(|| self.no_room_behind(&is_waiting))?;
                    ready.remove(&(rank, job));
                    job
                }
            };
            if let Some(&predecessor) = self.predecessors[job].iter().find(|&&it| is_waiting[it]) {
                return Err(Conflict::NoRoomAhead { job, predecessor });
            }
            is_waiting[job] = false;
            order.push(job);
            for &behind in &self.successors[job] {
                missing[behind] -= 1;
                ready.extend(is_ready(&missing, behind).then(|| (rank(behind), behind)));
            }
        }
        Ok(order)
    }

    /// No job is ready for a free position. So the first waiting one without a pin, in topological
    /// order, waits for one that has.
    fn no_room_behind(&self, is_waiting: &[bool]) -> Conflict {
        let is_next = |&&job: &&JobId| is_waiting[job] && self.pins[job].is_none();
        let &successor = self.topological.iter().find(is_next).expect("a position is free");
        let job = self.predecessors[successor].iter().find(|&&job| is_waiting[job]);
        Conflict::NoRoomBehind { job: *job.expect("it is not ready"), successor }
    }
}

fn positions_in(order: &[JobId]) -> Vec<usize> {
    let mut positions = vec![0; order.len()];
    order.iter().enumerate().for_each(|(position, &job)| positions[job] = position);
    positions
}

/// Kahn's algorithm.
fn topological_order(
    predecessors: &[Vec<JobId>],
    successors: &[Vec<JobId>],
) -> Result<Vec<JobId>, Conflict> {
    let mut missing: Vec<usize> = predecessors.iter().map(Vec::len).collect();
    let mut order = Vec::from_iter((0..missing.len()).filter(|&job| missing[job] == 0));
    let mut done = 0;
    while let Some(&job) = order.get(done) {
        done += 1;
        for &behind in &successors[job] {
            missing[behind] -= 1;
            order.extend((missing[behind] == 0).then_some(behind));
        }
    }
    let Some(mut job) = missing.iter().position(|&count| count > 0) else { return Ok(order) };
    // Each job that is left has a predecessor that is left, so a walk along those comes round.
    let (mut walk, mut steps) = (Vec::new(), vec![None; missing.len()]);
    loop {
        if let Some(step) = steps[job].replace(walk.len()) {
            return Err(Conflict::Circle(walk.split_off(step)));
        }
        walk.push(job);
        job = *predecessors[job].iter().find(|&&it| missing[it] > 0).expect("it is left");
    }
}
